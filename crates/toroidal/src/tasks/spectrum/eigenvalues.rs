//! Eigenvalues without eigenvectors: the whole spectrum, or one end of that of a group that is not listed.

use std::sync::Arc;
use std::{fmt, io, iter};

use serde_json::json;
use toroidal_core::unstable::{ConcreteGroup, GroupForm};
use toroidal_core::{Setting, Subject};
use toroidal_groups::representations::Representations;
use toroidal_io::{Data, Export, Figure, Style};
use toroidal_spectral::unstable::{Bands, Eigenvalues, GroupBlocks};

use super::ramanujan::Degree;
use super::table::{Table, object_of_estimates, write_estimates};
use super::{DEFAULT_COUNT, Estimates, SpectrumOptions, sorted};
use crate::answer::{Answer, Place, Status, Targets, TaskResult, is_json};
use crate::drawer::Drawer;
use crate::reason::Reason;
use crate::summary::{counted, size};
use crate::{AsSubject, Error};

/// The most eigenvalues that are given one by one.
const MOST_COUNT: usize = 1_000_000;

/// Some eigenvalues of a graph, or all.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EigenvalueResult {
    /// Each eigenvalue once, ascending, with its multiplicity. Empty if the work stopped.
    pub distinct: Vec<(f64, u64)>,
    /// Whether the innermost has more copies than were asked for.
    pub cut: bool,
    /// The largest ‖Lx − λx‖ for unit x, measured in the blocks. `None` for a whole spectrum.
    pub residual: Option<f64>,
    /// The spectral gap, if that was found and the graph is regular.
    pub gap: Option<f64>,
    /// Whether a regular graph of degree 3 or more is Ramanujan, if that was settled.
    pub is_ramanujan: Option<bool>,
    /// Why the work stopped, if it did.
    pub interruption: Option<Reason>,
    /// If so, the outermost eigenvalues of the blocks that were done. Further ones may lie between them.
    pub estimates: Vec<f64>,
    wanted: SpectrumOptions,
    misses_target: bool,
    /// Its first line.
    size: String,
    /// Ramanujan's, for the matrix that was asked for.
    bounds: Option<[f64; 2]>,
    bands: Option<Bands>,
}

/// Takes the eigenvalues of the matrix that is solved to those that were asked for.
#[derive(Clone, Copy)]
struct Shown {
    origin: f64,
    factor: f64,
}

impl Shown {
    fn value(self, value: f64) -> f64 {
        self.origin + self.factor * value
    }
}

impl Drawer {
    /// Eigenvalues alone: [all](SpectrumOptions::all) of a graph, or one end or all for a group that is not listed, from
    /// [`open_group`](crate::open_group). With an `orbit`, which has a colour for each point and commas between them, the
    /// graph is on the rearrangements of that colouring.
    pub fn eigenvalues(
        &self,
        graph: &impl AsSubject,
        wanted: SpectrumOptions,
        orbit: Option<&str>,
    ) -> Result<EigenvalueResult, Error> {
        let (subject, drawer) = (graph.as_subject()?, self.timed_from_now());
        match subject.unlisted_group.as_ref().map(|own| own.form()) {
            Some(GroupForm::Concrete(group)) if group.subgroup.is_none() => {
                drawer.of_group(group, wanted, orbit)
            }
            _ if orbit.is_some() => {
                Err(Error::usage(Setting::Orbit, "a colouring needs a group of permutations"))
            }
            _ => drawer.all_of_listed(&subject, SpectrumOptions { all: true, ..wanted }),
        }
    }

    fn all_of_listed(
        &self,
        subject: &Subject,
        wanted: SpectrumOptions,
    ) -> Result<EigenvalueResult, Error> {
        let laplacian = self.symmetric_laplacian(subject)?;
        let (is_regular, degree) =
            (laplacian.is_regular(), Degree::of(&subject.graph, &self.options));
        let (origin, matrix) =
            if wanted.adjacency { laplacian.negated_adjacency() } else { (0.0, laplacian) };
        let shown = Shown { origin, factor: if wanted.adjacency { -1.0 } else { 1.0 } };
        let vertices = subject.graph.vertex_count() as u64;
        let found = self.with_solver(vertices, &Estimates::default(), move |solver| {
            Ok((Eigenvalues::all_of(&matrix, &solver.control)?, Bands::of(&matrix)))
        });
        let start =
            EigenvalueResult { wanted, size: size(&subject.graph), ..EigenvalueResult::default() };
        let (values, mut bands) = match self.unless_stopped(found)? {
            Ok(found) => found,
            Err(reason) => return Ok(EigenvalueResult { interruption: Some(reason), ..start }),
        };
        let points = bands.iter_mut().flat_map(|own| &mut own.curves).flatten();
        points.for_each(|[_, value]| *value = shown.value(*value));
        let unit = degree.map_or(1.0, |own| own.unit(&self.options));
        let of_laplacian = || outermost(&values.clone().mapped(0.0, unit));
        Ok(EigenvalueResult {
            gap: second(&values).filter(|_| is_regular),
            is_ramanujan: degree.and_then(|own| own.is_ramanujan(false, |_| Some(of_laplacian()))),
            bounds: degree.map(|own| own.bounds().map(|bound| shown.value(bound / unit))),
            bands,
            ..start.with_values(values, shown)
        })
    }

    fn of_group(
        &self,
        group: &ConcreteGroup,
        wanted: SpectrumOptions,
        orbit: Option<&str>,
    ) -> Result<EigenvalueResult, Error> {
        let (count, control) = (wanted.count.unwrap_or(DEFAULT_COUNT), self.control());
        if count > MOST_COUNT {
            let cause = format!(
                "at most {MOST_COUNT} eigenvalues are given one by one; {} gives all",
                Setting::All
            );
            return Err(Error::usage(Setting::Count, cause));
        }
        let mut start = EigenvalueResult { wanted, ..EigenvalueResult::default() };
        // A dense block costs the cube of its rows.
        let blocks =
            match Representations::of(group, orbit, if wanted.all { 3 } else { 1 }, &control) {
                Ok(representations) => Arc::new(GroupBlocks::new(representations)?),
                Err(halt) => {
                    return Ok(EigenvalueResult::stopped(Reason::of_halt(halt, &control)?));
                }
            };
        let (vertices, top) = (blocks.vertex_count(), blocks.degree() as f64);
        start.size = format!("{} of degree {top}", counted(vertices, "vertex", "vertices"));
        let unit = if self.options.normalised { top.max(1.0) } else { 1.0 };
        let (origin, sign) = if wanted.adjacency { (top, -1.0) } else { (0.0, 1.0) };
        let shown = Shown { origin: origin / unit, factor: sign / unit };
        let (is_highest, so_far) =
            (wanted.is_at_high_end_of_laplacian() && !wanted.all, Estimates::default());
        let extremes = |count, is_highest, limit| {
            let blocks = Arc::clone(&blocks);
            self.with_solver(vertices, &so_far, move |solver| {
                if wanted.all {
                    blocks.all(solver)
                } else {
                    blocks.extremes(count, is_highest, limit, solver)
                }
            })
        };
        let values = match self.unless_stopped(extremes(count, is_highest, None))? {
            Ok(values) => values,
            Err(reason) => {
                let estimates = sorted(&so_far, |value| shown.value(value));
                return Ok(EigenvalueResult { interruption: Some(reason), estimates, ..start });
            }
        };
        let degree = Degree::new(blocks.degree());
        let at_end = |degree: Degree, end: bool| {
            if wanted.all || (end == is_highest && count >= 2) {
                return values.is_accurate.then(|| outermost(&values));
            }
            let limit = wanted.ramanujan.then(|| degree.bounds()[usize::from(end)])?;
            extremes(2, end, Some(limit))
                .ok()
                .filter(|own| own.is_accurate)
                .map(|own| outermost(&own))
        };
        Ok(EigenvalueResult {
            gap: second(&values).filter(|_| !is_highest).map(|gap| gap / unit),
            is_ramanujan: degree
                .and_then(|own| own.is_ramanujan(is_highest, |end| at_end(own, end))),
            bounds: degree.map(|own| own.bounds().map(|bound| shown.value(bound))),
            ..start.with_values(values, shown)
        })
    }
}

/// Each eigenvalue, and twice if it is repeated. So the two at each end are right.
fn outermost(values: &Eigenvalues) -> Vec<f64> {
    values
        .distinct
        .iter()
        .flat_map(|&(value, times)| iter::repeat_n(value, times.min(2) as usize))
        .collect()
}

fn second(values: &Eigenvalues) -> Option<f64> {
    outermost(values).get(1).copied()
}

impl EigenvalueResult {
    fn with_values(self, values: Eigenvalues, shown: Shown) -> Self {
        let Eigenvalues { distinct, residual, is_cut, is_accurate } =
            values.mapped(shown.origin, shown.factor);
        Self { distinct, residual, cut: is_cut, misses_target: !is_accurate, ..self }
    }

    pub(super) fn stopped(reason: Reason) -> Self {
        Self { interruption: Some(reason), ..Self::default() }
    }

    pub(super) fn into_answer(self, subject: Arc<Subject>) -> Answer {
        let notes = Vec::from_iter(self.misses_target.then(|| super::eigenpairs::MISSED.into()));
        let warning = self.interruption.as_ref().map(Reason::to_string);
        Answer { notes, warning, ..Answer::new(subject, self) }
    }

    fn object(&self) -> serde_json::Value {
        if self.interruption.is_some() {
            return object_of_estimates(&self.estimates);
        }
        let (values, multiplicities): (Vec<f64>, Vec<u64>) = self.distinct.iter().copied().unzip();
        let mut object =
            json!({"multiplicities": multiplicities, "residual": self.residual, "cut": self.cut});
        if self.wanted.all {
            object["distinct"] = values.into();
        } else {
            let copies = |&(value, times): &(f64, u64)| iter::repeat_n(value, times as usize);
            object["eigenvalues"] = self.distinct.iter().flat_map(copies).collect();
        }
        if self.misses_target {
            object["verdict"] = "unknown".into();
        }
        self.gap.inspect(|&gap| object["spectral_gap"] = gap.into());
        self.is_ramanujan.inspect(|&is| object["ramanujan"] = is.into());
        object
    }
}

/// A result with the graph that it is about.
struct Report<'a>(&'a EigenvalueResult, &'a Subject);

impl Export for Report<'_> {
    fn write_json(&self, out: &mut dyn io::Write) -> io::Result<()> {
        self.0.json(self.1, out)
    }

    fn data(&self) -> Data<'_> {
        Data::new(self.1).with_eigenvalues(&self.0.distinct)
    }

    fn figure(&self, style: &Style) -> Option<Figure> {
        let EigenvalueResult { distinct, wanted, bounds, bands, .. } = self.0;
        let matrix = if wanted.adjacency { "the adjacency matrix" } else { "the Laplacian" };
        let name = self.1.name.as_ref().map_or(String::new(), |name| format!("{name}: "));
        let title = format!("{name}the spectrum of {matrix}");
        let bands = bands.as_ref().map(|own| (&own.stops[..], &own.curves[..]));
        wanted.all.then(|| Figure::of_spectrum(&title, distinct, *bounds, bands, style))
    }
}

impl TaskResult for EigenvalueResult {
    fn json(&self, _: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        writeln!(out, "{}", self.object())
    }

    fn show(&self, subject: &Subject, targets: &mut Targets) -> Result<(), Error> {
        let report = Report(self, subject);
        if self.is_empty() { targets.write_where(is_json, &report) } else { targets.write(&report) }
    }

    fn status(&self) -> Status {
        if self.is_empty() || self.misses_target { Status::Unknown } else { Status::Answered }
    }

    fn is_empty(&self) -> bool {
        self.interruption.is_some()
    }

    fn summary(&self, place: Place) -> Option<String> {
        (!self.is_empty() || !self.estimates.is_empty()).then(|| place.titled(self))
    }
}

impl fmt::Display for EigenvalueResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}", self.size)?;
        let Self { wanted, cut: is_cut, residual, gap, is_ramanujan, .. } = *self;
        let (distinct, is_accurate) = (&self.distinct, !self.misses_target);
        match &self.interruption {
            Some(reason) => write_estimates(&self.estimates, reason, out),
            None => Table { distinct, wanted, is_cut, is_accurate, residual, gap, is_ramanujan }
                .fmt(out),
        }
    }
}
