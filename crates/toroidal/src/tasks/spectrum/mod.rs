//! The spectrum of the Laplacian or the adjacency matrix: one end with its eigenvectors, or eigenvalues alone.

mod eigenpairs;
mod eigenvalues;
mod ramanujan;
mod table;

use std::sync::{Arc, Mutex};

use serde::{Deserialize, Serialize};
use toroidal_core::unstable::GroupForm;
use toroidal_core::{Setting, Subject, named_graph};
use toroidal_io::{FileKind, Listing};
use toroidal_spectral::Solver;
use toroidal_spectral::unstable::solver_on;

use crate::Error;
use crate::answer::Answer;
use crate::drawer::{Drawer, abandonable};
use crate::question::{Context, FileNeeds, Question, SharedOptions, Value};
use crate::reason::Reason;
pub use eigenpairs::SpectrumResult;
pub use eigenvalues::EigenvalueResult;

/// A file of the drawing has so many dimensions, unless others are asked for.
const DEFAULT_DIMENSIONS: usize = 3;
const DEFAULT_COUNT: usize = 10;
/// From this many vertices on, one step of an eigensolver may outlast a time limit.
const ABANDONABLE_FROM: u64 = 1500;

/// The eigenvalues as far as they have converged.
type Estimates = Arc<Mutex<Vec<f64>>>;

/// How much of the spectrum to find. Start from the default and change fields.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SpectrumOptions {
    /// How many eigenvalues, zeros and repeats included; 10 by default. A drawing may need more.
    pub count: Option<usize>,
    /// The dimensions of the spectral drawing, if one is wanted.
    pub dimensions: Option<usize>,
    /// Whether the highest eigenvalues are wanted, and not the lowest.
    pub highest: bool,
    /// Whether every eigenvalue is wanted. A request then gives an [`EigenvalueResult`].
    pub all: bool,
    /// Whether those of the adjacency matrix are wanted, and not those of the Laplacian.
    pub adjacency: bool,
    /// Whether a further solve may be spent to tell if a regular graph is Ramanujan.
    pub ramanujan: bool,
}

impl SpectrumOptions {
    /// The highest eigenvalues of the Laplacian are the lowest of the adjacency matrix.
    fn is_at_high_end_of_laplacian(self) -> bool {
        self.highest != self.adjacency
    }

    fn without_vectors(self, subject: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        let shared = context.shared;
        let result = context.drawer.eigenvalues(&*subject, self, shared.orbit.as_deref())?;
        let wants_vectors = !self.all && !shared.files.is_empty();
        let note =
            wants_vectors.then(|| "the group is not listed, so there are no eigenvectors".into());
        let mut answer = result.into_answer(subject);
        answer.notes.extend(note);
        Ok(answer)
    }
}

impl Question for SpectrumOptions {
    fn answer(&self, subject: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        if self.all || context.shared.orbit.is_some() {
            return self.without_vectors(subject, context);
        }
        let result = context.drawer.list_spectrum(&*subject, *self)?;
        let (notes, stop) = (result.notes(), result.spectrum.as_ref().err());
        let warning = result.warning().or(stop.map(Reason::to_string));
        Ok(Answer { notes, warning, ..Answer::new(subject, result) })
    }

    fn answer_group(&self, group: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        let form = group.unlisted_group.as_ref().map(|own| own.form());
        let (Some(GroupForm::Presented(_)), Some(name)) = (form, group.name.clone()) else {
            return self.without_vectors(group, context);
        };
        // A presentation has no representations here, so it is listed after all.
        let limit = context.shared.reading.size_limit;
        match abandonable(&context.drawer.control(), move || named_graph(&name, limit)) {
            Ok(listed) => self.answer(listed?.into(), context),
            Err(_) => {
                Ok(EigenvalueResult::stopped(Reason::stopped(&context.drawer.options.control))
                    .into_answer(group))
            }
        }
    }

    fn set(&mut self, value: Value) -> Result<bool, Error> {
        match value.setting {
            Setting::Count => self.count = Some(value.whole_number()?),
            Setting::Highest => self.highest = value.switch()?,
            Setting::Dimensions => self.dimensions = Some(value.whole_number()?),
            Setting::All => self.all = value.switch()?,
            Setting::Adjacency => self.adjacency = value.switch()?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn set_defaults(&self, shared: &mut SharedOptions) {
        shared.reading.ignore_embedding = true;
    }

    fn takes_orbit(&self) -> bool {
        true
    }

    fn prepare(&mut self, shared: &mut SharedOptions) -> Result<Option<String>, Error> {
        use Setting::{
            Adjacency, All, Count, Dimensions, Highest, Normalised, Orbit, Simplify, Subgroup,
        };
        let (has_orbit, has_subgroup) = (shared.orbit.is_some(), shared.reading.subgroup.is_some());
        let conflicts = [
            (All, self.all, Count, self.count.is_some()),
            (All, self.all, Highest, self.highest),
            (All, self.all, Dimensions, self.dimensions.is_some()),
            (Adjacency, self.adjacency, Dimensions, self.dimensions.is_some()),
            (Orbit, has_orbit, Dimensions, self.dimensions.is_some()),
            (Orbit, has_orbit, Subgroup, has_subgroup),
            (Orbit, has_orbit, Simplify, shared.reading.simplify),
            (Orbit, has_orbit, Normalised, shared.options.normalised),
        ];
        if let Some((one, _, other, _)) = conflicts.into_iter().find(|own| own.1 && own.3) {
            return Err(Error::usage(one, format_args!("{one} cannot be used with {other}")));
        }
        let files = |holds: &dyn Fn(FileKind) -> bool| shared.files.iter().all(|&kind| holds(kind));
        let is_table = |kind| matches!(kind, FileKind::Json | FileKind::Csv);
        let refusal = if self.all && !files(&|kind| is_table(kind) || kind.is_picture()) {
            Some((All, "the eigenvalues are written as .csv, .json or a picture".into()))
        } else if !self.all && has_orbit && !files(&is_table) {
            Some((
                Orbit,
                format!("the eigenvalues are written as .csv or .json; {All} draws their density"),
            ))
        } else if !self.all
            && self.adjacency
            && !files(&|kind| is_table(kind) || kind.holds_eigenvectors())
        {
            Some((
                Adjacency,
                format!("there is no spectral drawing; {All} draws the density of the eigenvalues"),
            ))
        } else {
            None
        };
        if let Some((setting, cause)) = refusal {
            return Err(Error::usage(setting, format_args!("with {setting}, {cause}")));
        }
        if has_orbit || (self.all && !has_subgroup && !shared.options.weights) {
            shared.reading.listing = Listing::IfNeeded;
        } else if self.dimensions.is_none() && files(&is_table) && !shared.options.weights {
            shared.reading.listing = Listing::WithinLimit;
        }
        let has_no_drawing = self.all || self.adjacency || has_orbit;
        if !has_no_drawing && !files(&FileKind::holds_eigenvectors) {
            self.dimensions = self.dimensions.or(Some(DEFAULT_DIMENSIONS));
        }
        self.ramanujan |= self.adjacency || !shared.wants_json;
        Ok(None)
    }

    fn notes_on(&self, subject: &Subject, shared: &SharedOptions) -> Vec<String> {
        shared.options.notes_on(subject)
    }

    fn advice_on_size(&self) -> Option<String> {
        self.dimensions.map(|_| "its eigenvalues alone need no list".into())
    }

    fn file_needs(&self) -> FileNeeds<'_> {
        FileNeeds { has_eigenvectors: true, ..FileNeeds::default() }
    }
}

impl Drawer {
    /// Gives `work` on so many `vertices` a solver, which keeps its `estimates` up to date.
    fn with_solver<T: Send + 'static>(
        &self,
        vertices: u64,
        estimates: &Estimates,
        work: impl FnOnce(&Solver) -> Result<T, toroidal_spectral::Error> + Send + 'static,
    ) -> Result<T, toroidal_spectral::Error> {
        let (engine, seed, control) = (Arc::clone(&self.engine), self.options.seed, self.control());
        let (waiting, estimates) = (control.clone(), Arc::clone(estimates));
        let work = move || {
            let keep =
                |values: &[f64]| estimates.lock().map_or((), |mut own| *own = values.to_vec());
            let mut solver = solver_on(Some(&*engine)).telling(Some(&keep));
            (solver.seed, solver.control) = (seed, control);
            work(&solver)
        };
        if vertices < ABANDONABLE_FROM { work() } else { abandonable(&waiting, work)? }
    }

    /// The same, with all its work under one time limit that starts now.
    fn timed_from_now(&self) -> Self {
        self.with(crate::options::Options { control: self.control(), ..self.options.clone() })
    }

    /// A stop is no error, but a reason.
    fn unless_stopped<T>(
        &self,
        result: Result<T, toroidal_spectral::Error>,
    ) -> Result<Result<T, Reason>, Error> {
        match result {
            Err(toroidal_spectral::Error::Stopped(_)) => {
                Ok(Err(Reason::stopped(&self.options.control)))
            }
            other => Ok(Ok(other?)),
        }
    }
}

/// The `estimates` as they are `shown`, ascending.
fn sorted(estimates: &Estimates, shown: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut values =
        estimates.lock().map_or(Vec::new(), |own| own.iter().map(|&value| shown(value)).collect());
    values.sort_by(f64::total_cmp);
    values
}
