//! Whether a digraph can be drawn on the torus with every arc rising.

use std::borrow::Cow;
use std::sync::Arc;
use std::{fmt, io};

use serde::{Deserialize, Serialize};
use toroidal_core::{Annotation, Drawing, Pose, Setting, Subject};
use toroidal_io::{Data, Export, Format, Report, write_upward_json};
use toroidal_upward::{Answer as UpwardAnswer, UpwardMethod};

use crate::answer::{Answer, Targets, TaskResult, UNKNOWN, is_json};
use crate::drawer::Drawer;
use crate::options::Backend;
use crate::question::{Context, Question, SharedOptions, Value};
use crate::summary::{counted, headline, serialize_as_json};
use crate::{AsSubject, Error};

/// How an upward drawing is sought. Start from the default and change fields.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct UpwardOptions {
    /// The torus. By default it is horizontal, or as a saved drawing says.
    pub pose: Option<Pose>,
    /// The cheap routes and then the search, or the search alone.
    pub method: UpwardMethod,
    /// Lets a yes that follows from the paper's test come without a drawing, which is quicker.
    pub verdict_only: bool,
}

impl Question for UpwardOptions {
    fn answer(&self, mut subject: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        if let Some(cause) = Self::lack_of_directions(&subject, context.format) {
            return Err(Error::refusal(cause));
        }
        let verdict_only = self.verdict_only || context.shared.wants_only_summary();
        let result = context.drawer.upward(&*subject, Self { verdict_only, ..*self })?;
        if !subject.is_directed {
            Arc::make_mut(&mut subject).is_directed = true;
        }
        Ok(Answer::new(subject, result))
    }

    fn set(&mut self, value: Value) -> Result<bool, Error> {
        match value.setting {
            Setting::Torus => self.pose = Some(value.choice(Pose::NAMES)?),
            Setting::Method => self.method = value.choice(UpwardMethod::NAMES)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Every arc starts low, and so on the side that is hidden.
    fn set_defaults(&self, shared: &mut SharedOptions) {
        shared.style.opacity = 0.5;
    }

    fn prepare(&mut self, shared: &mut SharedOptions) -> Result<Option<String>, Error> {
        shared.options.backend = Backend::Cpu;
        let warning = shared.style.validate_upward(self.pose.unwrap_or_default());
        let swap = Setting::Swap;
        Ok(warning
            .map_err(|cause| Error::usage(swap, format!("{swap}: {cause}")))?
            .map(String::from))
    }

    fn verdicts(&self) -> &'static [&'static str] {
        &["upward", "not-upward", UNKNOWN]
    }
}

/// The answer for one digraph.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UpwardResult {
    /// The digraph, with its arcs in the colours of their classes.
    pub subject: Subject,
    /// The verdict, with its drawing or its proof.
    pub answer: UpwardAnswer,
}

impl Drawer {
    /// Takes each edge as an arc from its first end to its second. A saved drawing that is upward is
    /// kept.
    pub fn upward(
        &self,
        graph: &impl AsSubject,
        wanted: UpwardOptions,
    ) -> Result<UpwardResult, Error> {
        let subject = &*graph.as_subject()?;
        subject.check_listed()?;
        let pose = wanted.pose.or(subject.upward_on).unwrap_or_default();
        let is_auto = wanted.method == UpwardMethod::Auto;
        let saved = subject.drawing.as_ref().filter(|_| is_auto);
        if let Some(kept) = saved.and_then(|drawing| UpwardResult::of_saved(subject, drawing, pose))
        {
            return Ok(kept);
        }
        let answer = if is_auto && wanted.verdict_only {
            toroidal_upward::test(&subject.graph, pose, &self.control())
        } else {
            toroidal_upward::draw_by(wanted.method, &subject.graph, pose, &self.control())
        };
        Ok(UpwardResult { subject: answer.coloured(subject), answer })
    }
}

impl UpwardOptions {
    /// Why the edges of `subject` should not be taken as arcs, if it came in a `format` that does not
    /// order their ends, or with none by its name.
    pub fn lack_of_directions(subject: &Subject, format: Option<Format>) -> Option<String> {
        let cause = match format {
            _ if subject.is_directed || format.is_some_and(Format::orders_ends) => return None,
            None if subject.name.is_none() => "this graph has no directions".into(),
            None => "a graph given by name has no directions".into(),
            Some(Format::Graph6) => "graph6 and sparse6 have no directions".into(),
            Some(other) => format!("this graph, in the format {other}, has no directions"),
        };
        // The reader has named an edge, if only some lack a direction.
        let notes = String::from_iter(subject.notes.iter().map(|note| format!(" ({note})")));
        let advice =
            format!("use {} to take each edge from its first end to its second", Setting::Directed);
        Some(format!("{cause}{notes}; give digraph6 or an edge list, or {advice}"))
    }
}

impl UpwardResult {
    /// A yes that rests on `drawing`, if that is one of `subject`, has no crossing, and rises.
    pub fn of_saved(subject: &Subject, drawing: &Drawing, pose: Pose) -> Option<Self> {
        let answer = UpwardAnswer::of_drawing(drawing, pose)
            .filter(|_| drawing.graph() == &subject.graph)?;
        Some(Self { subject: answer.coloured(subject), answer })
    }

    /// The proof of a no in words, or why nothing was proved.
    pub fn reason(&self) -> Option<String> {
        self.answer.reason(&self.subject.graph, &self.subject.labels)
    }
}

impl TaskResult for UpwardResult {
    fn json(&self, _: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        self.write_json(out)
    }

    fn show(&self, _: &Subject, targets: &mut Targets) -> Result<(), Error> {
        targets.write_where(|kind| is_json(kind) || self.answer.drawing.is_some(), self)
    }

    fn with_annotation(&self, annotation: &Annotation) -> Option<Arc<dyn TaskResult>> {
        let mut anew = self.clone();
        anew.subject.annotation = annotation.clone();
        Some(Arc::new(anew))
    }

    fn verdict(&self) -> Option<Cow<'static, str>> {
        Some(self.answer.verdict().into())
    }
}

impl Export for UpwardResult {
    fn write_json(&self, out: &mut dyn io::Write) -> io::Result<()> {
        write_upward_json(&self.subject, &self.answer, out)
    }

    fn data(&self) -> Data<'_> {
        self.drawing().map_or(Data::new(&self.subject), Data::from)
    }

    fn drawing(&self) -> Option<Report<'_>> {
        Report::upward(&self.subject, &self.answer)
    }
}

impl fmt::Display for UpwardResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let answer = &self.answer;
        headline(&self.subject, answer.verdict(), self.reason().as_deref(), out)?;
        let word =
            |known: Option<bool>| known.map_or("unknown", |is| if is { "yes" } else { "no" });
        let [torus, plane, sphere] =
            [answer.is_upward, answer.in_plane, answer.on_sphere].map(word);
        let pose = answer.pose;
        write!(
            out,
            "\non the {pose} torus: {torus}; in the plane: {plane}; on the sphere: {sphere}"
        )?;
        write!(out, "\nclasses of arcs: {}", answer.classes.count())?;
        match &answer.drawing {
            Some((drawing, _)) => {
                let bends: usize = drawing.bent_edges().map(|arc| drawing.bends(arc).len()).sum();
                let (bends, method) = (counted(bends as u64, "bend", "bends"), answer.method);
                write!(
                    out,
                    "\ndrawing: rising and crossing-free (certified); {bends}; method {method}"
                )
            }
            None if answer.is_upward == Some(true) => {
                write!(out, "\nproved by Theorem 4.5; it is drawn when a file or JSON is asked for")
            }
            None => Ok(()),
        }
    }
}

serialize_as_json!(UpwardResult, |result| result);
