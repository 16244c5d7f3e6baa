//! The least genus of a graph, or its least number of crosscaps.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Duration;
use std::{fmt, io};

use serde::{Deserialize, Serialize};
use toroidal_core::unstable::{GenusBounds, GenusEffort, Surfaces, least_genus};
use toroidal_core::{CayleyMap, Map, MapDescription, Setting, Subject};
use toroidal_io::{Export, FileKind, GenusReport};

use super::embeddings;
use crate::answer::{Answer, Status, Targets, TaskResult, UNKNOWN};
use crate::drawer::Drawer;
use crate::options::Backend;
use crate::question::{Context, Question, SharedOptions, Totals, Value, is_condition};
use crate::reason::Reason;
use crate::summary::{faces, headline, names_of, serialize_as_json};
use crate::{AsSubject, Error};

/// The verdict of a graph whose search ended since it cannot be kept.
const NOT_KEPT: &str = "not kept, and not settled";
/// A summary lists so many embeddings.
const MOST_SHOWN: usize = 20;

/// What to seek. Start from the default and change fields.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct GenusOptions {
    /// Count crosscaps, not handles. A planar graph has none.
    pub non_orientable: bool,
    /// End the search as soon as the genus is known to lie outside these two numbers.
    pub between: Option<[usize; 2]>,
    /// List every cellular embedding of least genus, up to isomorphism and reflection.
    pub all: bool,
    /// List those with so many handles or crosscaps instead.
    pub genus: Option<usize>,
    /// Count the rotation systems of each genus.
    pub distribution: bool,
}

impl GenusOptions {
    pub(super) fn surfaces(self) -> Surfaces {
        if self.non_orientable { Surfaces::NonOrientable } else { Surfaces::Orientable }
    }

    fn lists(self) -> bool {
        self.all || self.genus.is_some()
    }
}

/// The first and the last of `2`, `4-6` or `3-`.
fn range(text: &str) -> Option<[usize; 2]> {
    let range = crate::question::range(text).filter(|own| own[0] >= 0)?;
    Some(range.map(|end| end.try_into().unwrap_or(usize::MAX)))
}

impl Question for GenusOptions {
    fn answer(&self, subject: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        let result = context.drawer.genus(&*subject, *self)?;
        Ok(Answer::new(subject, result))
    }

    fn set(&mut self, value: Value) -> Result<bool, Error> {
        match value.setting {
            Setting::NonOrientable => self.non_orientable = value.switch()?,
            Setting::All => self.all = value.switch()?,
            Setting::Genus => self.genus = Some(value.whole_number()?),
            Setting::Distribution => self.distribution = value.switch()?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn prepare(&mut self, shared: &mut SharedOptions) -> Result<Option<String>, Error> {
        shared.options.backend = Backend::Cpu;
        if self.distribution && self.non_orientable {
            let [one, other] = [Setting::Distribution, Setting::NonOrientable];
            return Err(Error::usage(
                one,
                format_args!(
                    "{one} counts orientable embeddings, so it cannot be used with {other}"
                ),
            ));
        }
        self.all |= shared.keeps_by("embeddings");
        let genera = shared.keep.iter().filter(|word| !is_condition(word));
        let ranges = Option::<Vec<_>>::from_iter(genera.map(|text| range(text)));
        let hull = ranges.into_iter().flatten().reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        self.between = self.between.or(hull);
        Ok(None)
    }

    fn verdicts(&self) -> &'static [&'static str] {
        if self.between.is_some() { &[NOT_KEPT, UNKNOWN] } else { &[UNKNOWN] }
    }

    fn notes_on(&self, subject: &Subject, _: &SharedOptions) -> Vec<String> {
        let note = "a graph of several components has no cellular embedding on one surface, so none is listed";
        Vec::from_iter((self.lists() && !subject.graph.is_connected()).then(|| note.into()))
    }

    fn totals(&self, totals: &Totals) -> Option<String> {
        totals.lines(self.lists().then_some("embeddings"))
    }

    fn kept_fields(&self) -> &'static [&'static str] {
        &["embeddings"]
    }

    fn check_kept(&self, word: &str) -> Result<(), Error> {
        let is_sound = |word: &str| (word == UNKNOWN || range(word).is_some()).then_some(());
        Value::new(Setting::Keep, Some(word.as_ref()))
            .read("a number, a range such as 4-6 or 3-, or unknown", is_sound)
    }
}

/// Proved bounds on a genus.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GenusResult {
    /// No embedding has fewer handles, or crosscaps.
    pub lower: usize,
    /// `map` has so many.
    pub upper: usize,
    /// The best embedding that was found.
    pub map: Map,
    /// The embeddings that were asked for, as far as they were found. `None` also if the least genus is not known.
    pub embeddings: Option<Vec<(Map, MapDescription)>>,
    /// The numbers of rotation systems of genus 0, 1, ..., in decimal digits, if they were asked for and found.
    pub distribution: Option<Vec<String>>,
    /// Why the embeddings are not all, or the distribution is missing.
    pub interruption: Option<Reason>,
    reason: Option<String>,
    is_given: bool,
    wanted: GenusOptions,
    names: Subject,
}

/// The map that came with `subject`, if it is on the kind of surface that is asked for.
pub(super) fn given_map(subject: &Subject, is_non_orientable: bool) -> Result<Option<&Map>, Error> {
    subject.check_drawing_shows_embedding()?;
    let Some(map) = subject.embedding.as_ref().map(|own| own.map()) else { return Ok(None) };
    if *map.graph() != subject.graph {
        return Err(Error::Mismatch("the embedding is that of another graph"));
    }
    Ok((map.is_orientable() != is_non_orientable || map.genus() == 0).then_some(map))
}

impl Drawer {
    /// Searches until the bounds meet, or the time runs out. A given embedding of the kind that is asked
    /// for is kept, and judged by its own genus.
    ///
    /// ```
    /// let drawer = toroidal::tasks::Drawer::new(Default::default())?;
    /// assert_eq!(drawer.genus(&toroidal::open("K8")?, Default::default())?.genus(), Some(2));
    /// # Ok::<(), toroidal::Error>(())
    /// ```
    pub fn genus(
        &self,
        graph: &impl AsSubject,
        wanted: GenusOptions,
    ) -> Result<GenusResult, Error> {
        let subject = &*graph.as_subject()?;
        let given = given_map(subject, wanted.non_orientable)?;
        // The embeddings of a named genus, and the distribution, do not wait for the least genus.
        let (control, parts) =
            (self.control(), if wanted.genus.is_some() || wanted.distribution { 2 } else { 1 });
        let GenusBounds { mut lower, map } = match given {
            Some(map) => GenusBounds { lower: map.genus(), map: map.clone() },
            None => self.search_genus(
                subject,
                wanted,
                self.options.time_limit.map(|limit| limit / parts),
                None,
            )?,
        };
        let mut names = names_of(subject);
        names.colouring.clone_from(&subject.colouring);
        let counted = wanted
            .distribution
            .then(|| embeddings::distribution(&subject.graph, &control))
            .transpose();
        let (distribution, mut interruption) =
            counted.map_or_else(|reason| (None, Some(reason)), |own| (own, None));
        lower = lower.max(distribution.iter().flatten().take_while(|count| *count == "0").count());
        let (upper, mut embeddings) = (map.genus(), None);
        if let Some(genus) = wanted.genus.or((wanted.all && lower == upper).then_some(upper)) {
            let (all, reason) =
                embeddings::listed(&subject.graph, wanted.surfaces(), genus, usize::MAX, &control)?;
            (embeddings, interruption) =
                (Some(embeddings::or_known(all, &map, genus, &control)), interruption.or(reason));
        }
        let (reason, is_given) = (interruption.as_ref().map(Reason::to_string), given.is_some());
        Ok(GenusResult {
            lower,
            upper,
            map,
            embeddings,
            distribution,
            interruption,
            reason,
            is_given,
            wanted,
            names,
        })
    }

    /// For the bare graph, within a `time` or so many `steps`.
    pub(super) fn search_genus(
        &self,
        subject: &Subject,
        wanted: GenusOptions,
        time: Option<Duration>,
        steps: Option<u64>,
    ) -> Result<GenusBounds, Error> {
        subject.check_listed()?;
        let (seed, whole) = (self.options.seed, &self.options.control);
        let effort = GenusEffort {
            control: whole.within(time),
            torus_control: whole.within(time.map(|time| time / 2)),
            steps,
            of_interest: wanted.between.map(|[least, most]| least..=most),
            seed,
        };
        let cayley_map =
            CayleyMap::least(subject, !wanted.non_orientable, None, seed, &effort.torus_control)?;
        Ok(least_genus(
            &subject.graph,
            wanted.surfaces(),
            cayley_map.and_then(|own| own.map(subject)),
            &effort,
        ))
    }
}

impl GenusResult {
    /// The least number of handles or crosscaps, if the bounds have met.
    pub fn genus(&self) -> Option<usize> {
        (self.lower == self.upper).then_some(self.lower)
    }

    /// What the writers in [`io`](crate::io) take.
    pub fn report(&self) -> GenusReport<'_> {
        let mut report = GenusReport::new(&self.names, self.lower, &self.map);
        report.embeddings =
            self.embeddings.as_deref().map(|all| (self.wanted.genus.unwrap_or(self.upper), all));
        (report.distribution, report.reason) =
            (self.distribution.as_deref(), self.reason.as_deref());
        report
    }
}

impl TaskResult for GenusResult {
    fn json(&self, _: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        self.report().write_json(out)
    }

    fn show(&self, subject: &Subject, targets: &mut Targets) -> Result<(), Error> {
        targets.write_where(|kind| !kind.is_view(), &self.report())?;
        if !targets.has(FileKind::is_view) {
            return Ok(());
        }
        let mut embedded = self.names.clone();
        embedded.embedding = Some(self.map.clone().into());
        embedded.annotation = subject.annotation.clone();
        let drawn = targets.drawer.draw_on_surface(&embedded, &Default::default())?;
        targets.write_where(FileKind::is_view, &drawn)
    }

    fn verdict(&self) -> Option<Cow<'static, str>> {
        let name = if self.wanted.non_orientable { "crosscaps" } else { "genus" };
        Some(match (self.genus(), self.wanted.between) {
            (Some(genus), _) => format!("{name} {genus}").into(),
            (_, Some([first, last])) if self.upper < first || self.lower > last => NOT_KEPT.into(),
            _ => UNKNOWN.into(),
        })
    }

    fn status(&self) -> Status {
        let is_open =
            self.interruption.is_some() || self.verdict().is_some_and(|own| own == UNKNOWN);
        if is_open { Status::Unknown } else { Status::Answered }
    }

    fn count(&self) -> u64 {
        self.embeddings.as_ref().map_or(0, |all| all.len() as u64)
    }

    fn is_kept(&self, keep: &[String]) -> bool {
        keep.iter().any(|word| match self.genus() {
            Some(genus) => range(word).is_some_and(|[first, last]| (first..=last).contains(&genus)),
            None => word == UNKNOWN,
        })
    }
}

impl fmt::Display for GenusResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = if self.wanted.non_orientable { "crosscap number" } else { "genus" };
        let verdict = match self.genus() {
            Some(genus) => format!("{name} {genus}"),
            None => format!("{name} unknown, from {} to {}", self.lower, self.upper),
        };
        let reason = (self.is_given && self.upper > 0).then(|| {
            let ignore = Setting::IgnoreEmbedding;
            format!("this is the surface of the given map; {ignore} seeks the least of its graph")
        });
        headline(&self.names, verdict, reason.as_deref(), out)?;
        write!(out, "\nembedding: {}", faces(&self.map))?;
        if let Some((genus, all)) = self.report().embeddings {
            let least = if self.interruption.is_some() { "at least " } else { "" };
            write!(
                out,
                "\nembeddings of {name} {genus}, up to isomorphism and reflection: {least}{}",
                all.len()
            )?;
            all.iter()
                .take(MOST_SHOWN)
                .try_for_each(|(map, own)| write!(out, "\n  {}; {own}", faces(map)))?;
            if all.len() > MOST_SHOWN {
                write!(out, "\n  and {} more", all.len() - MOST_SHOWN)?;
            }
        }
        self.distribution.iter().try_for_each(|counts| {
            write!(out, "\nrotation systems of genus 0, 1, ...: {}", counts.join(", "))
        })?;
        self.reason.iter().try_for_each(|reason| write!(out, "\nreason: {reason}"))
    }
}

serialize_as_json!(GenusResult, |result| result.report());
