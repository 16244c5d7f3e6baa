//! A drawing of each embedding of a graph on one surface.

use std::borrow::Cow;
use std::{fmt, io};

use toroidal_core::Subject;

use super::choosing::STEPS;
use super::{SurfaceChoice, SurfaceOptions};
use crate::Error;
use crate::answer::{Answer, Status, Targets, TaskResult};
use crate::question::Context;
use crate::summary::{faces, names_of};
use crate::tasks::embeddings;
use crate::tasks::genus::{GenusOptions, given_map};

/// The answer for each embedding, with what tells it from the others. There is at least one.
pub(in crate::tasks) struct Several {
    pub(in crate::tasks) answers: Vec<Answer>,
    lines: Vec<String>,
    is_complete: bool,
}

/// Draws the embeddings of the `genus` that is named, or else of the least that is found: `all` of them, or one.
pub(in crate::tasks) fn answer(
    wanted: &SurfaceOptions,
    genus: Option<usize>,
    all: bool,
    subject: &Subject,
    context: Context,
) -> Result<Answer, Error> {
    subject.check_listed()?;
    let options = GenusOptions {
        non_orientable: wanted.surface == SurfaceChoice::NonOrientable,
        ..GenusOptions::default()
    };
    let (control, name) = (
        context.drawer.control(),
        if options.non_orientable { "crosscap number" } else { "genus" },
    );
    let (mut warnings, mut lower) = (Vec::new(), None);
    let mut known = given_map(subject, options.non_orientable)?.cloned();
    let genus = match genus.or(known.as_ref().map(|map| map.genus())) {
        Some(genus) => genus,
        None => {
            let time = context.drawer.options.time_limit.map(|limit| limit / 3);
            let found = context.drawer.search_genus(
                subject,
                options,
                time,
                time.is_none().then_some(STEPS),
            )?;
            warnings.extend(
                (found.lower < found.map.genus())
                    .then(|| format!("the least {name} may be as low as {}", found.lower)),
            );
            lower = Some(found.lower);
            known.insert(found.map).genus()
        }
    };
    let most = if all { usize::MAX } else { 1 };
    let (maps, reason) =
        embeddings::listed(&subject.graph, options.surfaces(), genus, most, &control.share(0.5))?;
    let maps =
        known.iter().fold(maps, |maps, known| embeddings::or_known(maps, known, genus, &control));
    let (mut answers, mut lines) = (Vec::new(), Vec::new());
    for (map, description) in &maps {
        if !answers.is_empty() && control.check().is_err() {
            warnings.push(format!(
                "only {} of {} embeddings were drawn in time",
                answers.len(),
                maps.len()
            ));
            break;
        }
        control.report("drawing embeddings", Some(answers.len() as f64 / maps.len() as f64));
        let mut embedded = names_of(subject);
        (embedded.embedding, embedded.colouring) =
            (Some(map.clone().into()), subject.colouring.clone());
        answers.push(super::answer(
            wanted,
            &embedded,
            lower,
            Context { drawer: &context.drawer.within(&control), ..context },
        )?);
        lines.push(format!("{}; {description}", faces(map)));
    }
    let Some(first) = answers.first().cloned() else {
        let none = || format!("the graph has no cellular embedding of {name} {genus}");
        return Err(Error::refusal(reason.map_or_else(none, |own| {
            format!("{own} before an embedding of {name} {genus} was found")
        })));
    };
    if !all {
        return Ok(first);
    }
    warnings.extend(reason.map(|own| format!("there may be more embeddings: {own}")));
    let is_complete = warnings.is_empty();
    let warning = warnings
        .into_iter()
        .chain(answers.iter().find_map(|own| own.warning.clone()))
        .reduce(|one, other| format!("{one}; {other}"));
    Ok(Answer {
        notes: first.notes,
        warning,
        ..Answer::new(first.subject, Several { answers, lines, is_complete })
    })
}

impl fmt::Display for Several {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "{}\nembeddings, up to isomorphism and reflection: {}",
            self.answers[0],
            self.answers.len()
        )?;
        self.lines.iter().try_for_each(|line| write!(out, "\n  {line}"))
    }
}

impl TaskResult for Several {
    fn json(&self, _: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        self.answers.iter().try_for_each(|one| one.write_json(out))
    }

    fn show(&self, _: &Subject, targets: &mut Targets) -> Result<(), Error> {
        self.answers.iter().try_for_each(|one| {
            targets.next_drawing();
            one.result.show(&one.subject, targets)
        })
    }

    fn verdict(&self) -> Option<Cow<'static, str>> {
        self.answers[0].result.verdict()
    }

    fn status(&self) -> Status {
        let own = if self.is_complete { Status::Answered } else { Status::Unknown };
        self.answers.iter().map(Answer::status).fold(own, Status::max)
    }
}
