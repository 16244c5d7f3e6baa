//! The lowest eigenvalues of the Laplacian, and the spectral drawing in k dimensions.

use std::{fmt, io};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use toroidal_core::{Graph, Subject};
use toroidal_io::{Data, Export, Scene, Style};
use toroidal_spectral::Spectrum;
use toroidal_spectral::unstable::solver_on;

use crate::summary::{counted, serialize_as_json, size};
use crate::{AsSubject, Drawer, Error, Reason};

const DEFAULT_COUNT: usize = 10;

/// How much of the spectrum to find. Start from the default and change fields.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SpectrumOptions {
    /// How many eigenvalues, zeros and repeats included; 10 by default. A drawing may need more.
    pub count: Option<usize>,
    /// The dimensions of the spectral drawing, if one is wanted.
    pub dimensions: Option<usize>,
}

/// The lowest eigenpairs of a graph, and the drawing that they make.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SpectrumResult {
    /// The eigenpairs, or why the work stopped.
    pub spectrum: Result<Spectrum, Reason>,
    /// The dimensions of the drawing, if one was wanted.
    pub dimensions: Option<usize>,
    subject: Subject,
}

impl Drawer {
    /// The `count` lowest eigenpairs of the Laplacian, with this drawer's seed, backend and limits.
    pub fn spectrum(&self, graph: &Graph, count: usize) -> Result<Spectrum, Error> {
        self.spectrum_of(&graph.clone().into(), count)
    }

    /// The same for a graph that may have weights, which [`Options::weights`](crate::Options) asks for.
    pub fn spectrum_of(&self, subject: &Subject, count: usize) -> Result<Spectrum, Error> {
        let mut solver = solver_on(&self.engine);
        solver.seed = self.options.seed;
        solver.control = self.control();
        Ok(Spectrum::of(&self.options.laplacian(subject)?, count, &solver)?)
    }

    /// The same as a result that can be shown and saved, with the spectral drawing if it is `wanted`.
    pub fn list_spectrum(
        &self,
        graph: &impl AsSubject,
        wanted: SpectrumOptions,
    ) -> Result<SpectrumResult, Error> {
        let subject = graph.as_subject()?.into_owned();
        // The drawing leaves out the first eigenvector, and the one beyond it tells if it is symmetric.
        let needed = wanted.dimensions.map_or(0, |dimensions| dimensions.saturating_add(2));
        let count = wanted.count.unwrap_or(DEFAULT_COUNT).max(needed);
        let spectrum = match self.spectrum_of(&subject, count) {
            Err(Error::Spectral(toroidal_spectral::Error::Stopped(_))) => {
                Err(Reason::stopped(&self.options.control))
            }
            other => Ok(other?),
        };
        Ok(SpectrumResult { spectrum, dimensions: wanted.dimensions, subject })
    }
}

impl SpectrumResult {
    /// Says so if the drawing puts several vertices on one point.
    pub fn warning(&self) -> Option<String> {
        let points = self.spectrum.as_ref().ok()?.distinct_points(self.dimensions?);
        let vertices = self.subject.graph.vertex_count();
        (points < vertices).then(|| {
            let points = counted(points as u64, "point", "points");
            format!(
                "the drawing puts {vertices} vertices on {points}; more dimensions tell them apart"
            )
        })
    }

    fn object(&self) -> Value {
        let Ok(spectrum) = &self.spectrum else {
            return json!({"verdict": "unknown", "eigenvalues": [], "residual": null});
        };
        let mut object = json!({
            "eigenvalues": spectrum.eigenvalues(),
            "multiplicities": Vec::from_iter(spectrum.eigenspaces().iter().map(|space| space.len())),
            "residual": spectrum.residual(),
        });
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

impl Export for SpectrumResult {
    fn write_json(&self, out: &mut dyn io::Write) -> io::Result<()> {
        writeln!(out, "{}", self.object())
    }

    fn data(&self) -> Data<'_> {
        Data::new(&self.subject)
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
            Err(reason) => return write!(out, "reason: {reason}"),
        };
        writeln!(out, "{:>16}  times", "eigenvalue")?;
        for space in spectrum.eigenspaces() {
            match spectrum.eigenvalues()[space.start] {
                tiny if tiny > 0.0 && tiny < 1e-3 => {
                    writeln!(out, "{tiny:>16.7e}  {}", space.len())?
                }
                value => writeln!(out, "{value:>16.9}  {}", space.len())?,
            }
        }
        let (count, residual) = (spectrum.eigenvalues().len(), spectrum.residual());
        write!(out, "the lowest {count}; residual {residual:.1e}")?;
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
