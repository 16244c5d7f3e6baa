//! One end of the spectrum of the Laplacian, and the spectral drawing in k dimensions.

use std::sync::{Arc, Mutex};
use std::{fmt, io};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use toroidal_core::{Annotation, Setting, Subject};
use toroidal_io::{Data, Export, FileKind, Scene, Style};
use toroidal_spectral::unstable::solver_on;
use toroidal_spectral::{Laplacian, Spectrum};

use crate::answer::{Answer, Place, Status, Targets, TaskResult, is_json};
use crate::drawer::{Drawer, abandonable};
use crate::question::{Context, FileNeeds, Question, SharedOptions, Value as SettingValue};
use crate::reason::Reason;
use crate::summary::{counted, serialize_as_json, size};
use crate::{AsSubject, Error};

/// A file of the drawing has so many dimensions, unless others are asked for.
const DEFAULT_DIMENSIONS: usize = 3;

const DEFAULT_COUNT: usize = 10;
/// From this many vertices on, one step of an eigensolver may outlast a time limit.
const ABANDONABLE_FROM: usize = 1500;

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
}

impl Question for SpectrumOptions {
    fn answer(&self, subject: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        let result = context.drawer.list_spectrum(&*subject, *self)?;
        let (notes, stop) = (result.notes(), result.spectrum.as_ref().err());
        let warning = result.warning().or(stop.map(Reason::to_string));
        Ok(Answer { notes, warning, ..Answer::new(subject, result) })
    }

    fn set(&mut self, value: SettingValue) -> Result<bool, Error> {
        match value.setting {
            Setting::Count => self.count = Some(value.whole_number()?),
            Setting::Highest => self.highest = value.switch()?,
            Setting::Dimensions => self.dimensions = Some(value.whole_number()?),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn set_defaults(&self, shared: &mut SharedOptions) {
        shared.reading.ignore_embedding = true;
    }

    fn prepare(&mut self, shared: &mut SharedOptions) -> Result<Option<String>, Error> {
        let is_drawn = shared.files.iter().any(|kind| !kind.holds_eigenvectors());
        self.dimensions = self.dimensions.or(is_drawn.then_some(DEFAULT_DIMENSIONS));
        Ok(None)
    }

    fn notes_on(&self, subject: &Subject, shared: &SharedOptions) -> Vec<String> {
        shared.options.notes_on(subject)
    }

    fn file_needs(&self) -> FileNeeds<'_> {
        FileNeeds { has_eigenvectors: true, ..FileNeeds::default() }
    }
}

/// Some eigenpairs of a graph, and the drawing that they make.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SpectrumResult {
    /// The eigenpairs, or why the work stopped.
    pub spectrum: Result<Spectrum, Reason>,
    /// The dimensions of the drawing, if one was wanted.
    pub dimensions: Option<usize>,
    /// The spectral gap, which is the second lowest eigenvalue, if that was found and the graph is regular.
    pub gap: Option<f64>,
    /// If the work stopped, the eigenvalues as far as they had come, ascending. They prove nothing.
    pub estimates: Vec<f64>,
    subject: Subject,
}

impl Drawer {
    /// The `count` lowest eigenpairs of the Laplacian, for work that has no use for less.
    pub(crate) fn eigenpairs(&self, subject: &Subject, count: usize) -> Result<Spectrum, Error> {
        let wanted = SpectrumOptions { count: Some(count), ..SpectrumOptions::default() };
        Ok(self.solve(subject, self.symmetric_laplacian(subject)?, wanted, Estimates::default())?)
    }

    fn symmetric_laplacian(&self, subject: &Subject) -> Result<Laplacian, Error> {
        Ok(self.options.laplacian(subject)?.with_symmetries(&subject.symmetries))
    }

    fn solve(
        &self,
        subject: &Subject,
        laplacian: Laplacian,
        wanted: SpectrumOptions,
        estimates: Estimates,
    ) -> Result<Spectrum, toroidal_spectral::Error> {
        // The drawing leaves out the first eigenvector, and the one beyond it tells if it is symmetric.
        let needed = wanted.dimensions.map_or(0, |dimensions| dimensions.saturating_add(2));
        let count = wanted.count.unwrap_or(DEFAULT_COUNT).max(needed);
        let (engine, seed, control) = (Arc::clone(&self.engine), self.options.seed, self.control());
        let waiting = control.clone();
        let work = move || {
            let keep =
                |values: &[f64]| estimates.lock().map_or((), |mut own| *own = values.to_vec());
            let mut solver = solver_on(Some(&*engine)).telling(Some(&keep));
            (solver.seed, solver.control) = (seed, control);
            let find = if wanted.highest { Spectrum::highest } else { Spectrum::of };
            find(&laplacian, count, &solver)
        };
        if subject.graph.vertex_count() < ABANDONABLE_FROM {
            work()
        } else {
            abandonable(&waiting, work)?
        }
    }

    /// One end of the spectrum of the Laplacian, with the spectral drawing if it is `wanted`. The options of
    /// the drawer say which Laplacian.
    pub fn list_spectrum(
        &self,
        graph: &impl AsSubject,
        wanted: SpectrumOptions,
    ) -> Result<SpectrumResult, Error> {
        let subject = graph.as_subject()?;
        let (laplacian, so_far) = (self.symmetric_laplacian(&subject)?, Estimates::default());
        let spectrum = match self.solve(&subject, laplacian.clone(), wanted, Arc::clone(&so_far)) {
            Err(toroidal_spectral::Error::Stopped(_)) => {
                Err(Reason::stopped(&self.options.control))
            }
            other => Ok(other?),
        };
        let second = spectrum.as_ref().ok().and_then(|own| own.eigenvalues().get(1).copied());
        let gap = second.filter(|_| !wanted.highest && laplacian.is_regular());
        let so_far = so_far.lock().ok().filter(|_| spectrum.is_err());
        let mut estimates = so_far.map_or(Vec::new(), |own| own.clone());
        estimates.sort_by(f64::total_cmp);
        Ok(SpectrumResult {
            spectrum,
            estimates,
            dimensions: wanted.dimensions,
            gap,
            subject: subject.into_owned(),
        })
    }
}

impl SpectrumResult {
    /// Says so if the drawing puts several vertices on one point.
    pub fn warning(&self) -> Option<String> {
        let points = self.spectrum.as_ref().ok()?.distinct_points(self.dimensions?);
        let vertices = self.subject.graph.vertex_count();
        let is_connected = self.spectrum.as_ref().is_ok_and(|own| own.components() == 1);
        (points < vertices).then(|| {
            let points = counted(points as u64, "point", "points");
            let advice = if is_connected { "; more dimensions tell them apart" } else { "" };
            format!("the drawing puts {vertices} vertices on {points}{advice}")
        })
    }

    /// What the user should know of the eigenvalues, each in one line.
    pub fn notes(&self) -> Vec<String> {
        let (Ok(spectrum), mut notes) = (&self.spectrum, Vec::new()) else { return Vec::new() };
        if spectrum.components() > 1 && !spectrum.is_highest() {
            let advice = if self.subject.graph.is_connected() {
                "edges of weight 0 join nothing"
            } else {
                &format!("{} takes only the largest", Setting::LargestComponent)
            };
            let count = spectrum.components();
            notes.push(format!(
                "the graph has {count} components, and so {count} eigenvalues 0; {advice}"
            ));
        }
        let rounding = spectrum.rounding();
        if spectrum.eigenvalues().iter().any(|&value| value > 0.0 && value < rounding) {
            notes.push(format!(
                "eigenvalues below {rounding:.1e} are within rounding of 0, beside the heaviest weights"
            ));
        }
        if !spectrum.is_accurate() {
            notes.push("the eigensolver missed its tolerance, so these are only estimates".into());
        }
        notes
    }

    fn object(&self) -> Value {
        let Ok(spectrum) = &self.spectrum else {
            let mut object = json!({"verdict": "unknown", "eigenvalues": [], "residual": null});
            if !self.estimates.is_empty() {
                object["estimates"] = self.estimates.clone().into();
            }
            return object;
        };
        let mut object = json!({
            "eigenvalues": spectrum.eigenvalues(),
            "multiplicities": Vec::from_iter(spectrum.eigenspaces().iter().map(|space| space.len())),
            "residual": spectrum.residual(),
            "cut": spectrum.is_cut(),
        });
        if !spectrum.is_accurate() {
            object["verdict"] = "unknown".into();
        }
        if let Some(gap) = self.gap {
            object["spectral_gap"] = gap.into();
        }
        if let Some(dimensions) = self.dimensions {
            let Subject { graph, labels, .. } = &self.subject;
            let axes = spectrum.drawing(dimensions);
            let point = |v| Value::from_iter(axes.iter().map(|axis| axis[v]));
            object["labels"] = graph.vertices().map(|v| labels.get(v)).collect();
            object["edges"] =
                graph.edges().map(|e| Value::from(graph.ends(e).map(|v| v.0))).collect();
            object["points"] = graph.vertices().map(point).collect();
            object["distinct_points"] = spectrum.distinct_points(dimensions).into();
            object["symmetric"] = spectrum.is_symmetric_in(dimensions).into();
        }
        object
    }
}

impl TaskResult for SpectrumResult {
    fn json(&self, _: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        self.write_json(out)
    }

    fn show(&self, _: &Subject, targets: &mut Targets) -> Result<(), Error> {
        if self.is_empty() {
            targets.write_where(is_json, self)
        } else if self.dimensions.is_none() && targets.has(FileKind::is_view) {
            targets.write(&Self { dimensions: Some(DEFAULT_DIMENSIONS), ..self.clone() })
        } else {
            targets.write(self)
        }
    }

    fn with_annotation(&self, annotation: &Annotation) -> Option<Arc<dyn TaskResult>> {
        let mut anew = self.clone();
        anew.subject.annotation = annotation.clone();
        Some(Arc::new(anew))
    }

    fn status(&self) -> Status {
        if self.spectrum.as_ref().is_ok_and(Spectrum::is_accurate) {
            Status::Answered
        } else {
            Status::Unknown
        }
    }

    fn is_empty(&self) -> bool {
        self.spectrum.is_err()
    }

    fn summary(&self, place: Place) -> Option<String> {
        (self.spectrum.is_ok() || !self.estimates.is_empty()).then(|| place.titled(self))
    }
}

impl Export for SpectrumResult {
    fn write_json(&self, out: &mut dyn io::Write) -> io::Result<()> {
        writeln!(out, "{}", self.object())
    }

    fn data(&self) -> Data<'_> {
        match &self.spectrum {
            Ok(own) => {
                Data::new(&self.subject).with_eigenvectors(own.eigenvalues(), own.eigenvectors())
            }
            Err(_) => Data::new(&self.subject),
        }
    }

    fn scene(&self, _: &Style) -> Option<Scene> {
        Some(Scene::spectral(&self.subject, self.spectrum.as_ref().ok()?.drawing(self.dimensions?)))
    }
}

impl fmt::Display for SpectrumResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}", size(&self.subject.graph))?;
        let spectrum = match &self.spectrum {
            Ok(spectrum) => spectrum,
            Err(reason) => {
                if !self.estimates.is_empty() {
                    writeln!(out, "{:>16}", "estimate so far")?;
                }
                self.estimates.iter().try_for_each(|value| writeln!(out, "{value:>16.3e}"))?;
                return write!(out, "reason: {reason}");
            }
        };
        let heading = if spectrum.is_accurate() { "eigenvalue" } else { "estimate" };
        writeln!(out, "{heading:>16}  times")?;
        let spaces = spectrum.eigenspaces();
        let outermost = if spectrum.is_highest() { spaces.first() } else { spaces.last() };
        for space in &spaces {
            let bound =
                if spectrum.is_cut() && outermost == Some(space) { "at least " } else { "" };
            let value = digits(spectrum.eigenvalues()[space.start]);
            writeln!(out, "{value:>16}  {bound}{}", space.len())?;
        }
        let (count, residual) = (spectrum.eigenvalues().len(), spectrum.residual());
        let end = if spectrum.is_highest() { "highest" } else { "lowest" };
        write!(out, "the {end} {count}; residual {residual:.1e}")?;
        self.gap.map_or(Ok(()), |gap| {
            write!(out, "\nregular, with the spectral gap {}", digits(gap))
        })?;
        let Some(dimensions) = self.dimensions else { return Ok(()) };
        let kind = if spectrum.is_symmetric_in(dimensions) {
            "keeps every symmetry"
        } else {
            "cuts through an eigenspace"
        };
        write!(out, "\nthe drawing in {} dimensions {kind}", spectrum.drawing(dimensions).len())
    }
}

fn digits(value: f64) -> String {
    if value > 0.0 && !(1e-3..1e12).contains(&value) {
        format!("{value:.7e}")
    } else {
        format!("{value:.9}")
    }
}

serialize_as_json!(SpectrumResult, |result| result);
