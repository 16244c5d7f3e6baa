//! One end of the spectrum with its eigenvectors, and the spectral drawing in k dimensions.

use std::sync::Arc;
use std::{fmt, io};

use serde_json::{Value, json};
use toroidal_core::{Annotation, Setting, Subject};
use toroidal_io::{Data, Export, FileKind, Scene, Style};
use toroidal_spectral::{Laplacian, Spectrum};

use super::ramanujan::Degree;
use super::table::{Table, object_of_estimates, write_estimates};
use super::{DEFAULT_COUNT, DEFAULT_DIMENSIONS, Estimates, SpectrumOptions, sorted};
use crate::answer::{Place, Status, Targets, TaskResult, is_json};
use crate::drawer::Drawer;
use crate::reason::Reason;
use crate::summary::{counted, serialize_as_json, size};
use crate::{AsSubject, Error};

pub(super) const MISSED: &str = "the eigensolver missed its tolerance, so these are only estimates";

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
    /// Whether a regular graph of degree 3 or more is Ramanujan, if that was settled.
    pub is_ramanujan: Option<bool>,
    wanted: SpectrumOptions,
    subject: Subject,
}

impl Drawer {
    /// The `count` lowest eigenpairs of the Laplacian, for work that has no use for less.
    pub(crate) fn eigenpairs(&self, subject: &Subject, count: usize) -> Result<Spectrum, Error> {
        Ok(self.solve(
            subject,
            self.symmetric_laplacian(subject)?,
            count,
            false,
            &Estimates::default(),
        )?)
    }

    pub(super) fn symmetric_laplacian(&self, subject: &Subject) -> Result<Laplacian, Error> {
        Ok(self.options.laplacian(subject)?.with_symmetries(&subject.symmetries))
    }

    fn solve(
        &self,
        subject: &Subject,
        laplacian: Laplacian,
        count: usize,
        is_highest: bool,
        estimates: &Estimates,
    ) -> Result<Spectrum, toroidal_spectral::Error> {
        let find = if is_highest { Spectrum::highest } else { Spectrum::of };
        let vertices = subject.graph.vertex_count() as u64;
        self.with_solver(vertices, estimates, move |solver| find(&laplacian, count, solver))
    }

    /// Whether `subject` is Ramanujan, where one end of its `laplacian` is `known`.
    fn is_ramanujan(
        &self,
        subject: &Subject,
        laplacian: &Laplacian,
        known: &Spectrum,
        may_solve: bool,
    ) -> Option<bool> {
        let degree = Degree::of(&subject.graph, &self.options)?;
        let values = |own: &Spectrum| {
            let values = own.eigenvalues().iter().map(|value| value * degree.unit(&self.options));
            own.is_accurate().then(|| values.collect())
        };
        degree.is_ramanujan(known.is_highest(), |is_highest| {
            let count = known.eigenvalues().len();
            if (is_highest == known.is_highest() && count >= 2)
                || count == subject.graph.vertex_count()
            {
                return values(known);
            }
            may_solve.then_some(())?;
            values(
                &self
                    .solve(subject, laplacian.clone(), 2, is_highest, &Estimates::default())
                    .ok()?,
            )
        })
    }

    /// One end of the spectrum of the Laplacian, with the spectral drawing if it is `wanted`. The options of
    /// the drawer say which Laplacian.
    pub fn list_spectrum(
        &self,
        graph: &impl AsSubject,
        wanted: SpectrumOptions,
    ) -> Result<SpectrumResult, Error> {
        let (subject, drawer) = (graph.as_subject()?, self.timed_from_now());
        let (laplacian, so_far) = (self.symmetric_laplacian(&subject)?, Estimates::default());
        let (origin, matrix) = match wanted.adjacency.then(|| laplacian.clone().negated_adjacency())
        {
            Some((origin, matrix)) => (Some(origin), matrix),
            None => (None, laplacian.clone()),
        };
        // The drawing leaves out the first eigenvector, and the one beyond it tells if it is symmetric.
        let needed = wanted.dimensions.map_or(0, |dimensions| dimensions.saturating_add(2));
        let count =
            if wanted.all { usize::MAX } else { wanted.count.unwrap_or(DEFAULT_COUNT).max(needed) };
        let is_highest = wanted.is_at_high_end_of_laplacian();
        let solved =
            drawer.unless_stopped(drawer.solve(&subject, matrix, count, is_highest, &so_far))?;
        let second = solved.as_ref().ok().and_then(|own| own.eigenvalues().get(1).copied());
        let is_ramanujan = |own| drawer.is_ramanujan(&subject, &laplacian, own, wanted.ramanujan);
        let estimates = || sorted(&so_far, |value| origin.map_or(value, |origin| origin - value));
        Ok(SpectrumResult {
            is_ramanujan: solved.as_ref().ok().and_then(is_ramanujan),
            estimates: if solved.is_ok() { Vec::new() } else { estimates() },
            spectrum: solved.map(|own| origin.into_iter().fold(own, Spectrum::subtracted_from)),
            dimensions: wanted.dimensions,
            gap: second.filter(|_| !is_highest && laplacian.is_regular()),
            wanted,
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
        if spectrum.components() > 1 && !spectrum.is_highest() && !self.wanted.adjacency {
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
            notes.push(MISSED.into());
        }
        notes
    }

    fn object(&self) -> Value {
        let Ok(spectrum) = &self.spectrum else { return object_of_estimates(&self.estimates) };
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
        if let Some(is_ramanujan) = self.is_ramanujan {
            object["ramanujan"] = is_ramanujan.into();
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
        } else if self.dimensions.is_none()
            && !self.wanted.adjacency
            && targets.has(FileKind::is_view)
        {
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
            Err(reason) => return write_estimates(&self.estimates, reason, out),
        };
        let spaces = spectrum.eigenspaces().into_iter();
        Table {
            distinct: &Vec::from_iter(
                spaces.map(|own| (spectrum.eigenvalues()[own.start], own.len() as u64)),
            ),
            wanted: self.wanted,
            is_cut: spectrum.is_cut(),
            is_accurate: spectrum.is_accurate(),
            residual: Some(spectrum.residual()),
            gap: self.gap,
            is_ramanujan: self.is_ramanujan,
        }
        .fmt(out)?;
        let Some(dimensions) = self.dimensions else { return Ok(()) };
        let kind = if spectrum.is_symmetric_in(dimensions) {
            "keeps every symmetry"
        } else {
            "cuts through an eigenspace"
        };
        write!(out, "\nthe drawing in {} dimensions {kind}", spectrum.drawing(dimensions).len())
    }
}

serialize_as_json!(SpectrumResult, |result| result);
