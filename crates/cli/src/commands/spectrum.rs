//! `toroidal spectrum`, and the spectral drawing in k dimensions.

use std::io::Write;

use rayon::prelude::*;
use serde_json::{Value, json};
use toroidal::io::{Scene, printable};
use toroidal::spectral::Error;
use toroidal::{Drawer, Spectrum, Subject};

use crate::arguments::{self, Shared};
use crate::failure::{Failure, Status, tell};
use crate::outputs::Outputs;
use crate::stream::Batches;
use crate::{summary, watch};

const DEFAULT_COUNT: usize = 10;
const DEFAULT_DIMENSIONS: usize = 3;

pub(crate) fn spectrum(
    arguments: &arguments::Spectrum,
    shared: &Shared,
    out: &mut impl Write,
) -> Result<Status, Failure> {
    let dimensions =
        arguments.dimensions.or((!arguments.output.is_empty()).then_some(DEFAULT_DIMENSIONS));
    // One eigenvalue beyond the drawing tells whether it is symmetric.
    let count =
        arguments.count.unwrap_or(DEFAULT_COUNT).max(dimensions.map_or(0, |k| k.saturating_add(2)));
    let mut outputs = Outputs::new(&arguments.output, arguments.looks.style(), false)?;
    let batches = Batches::new(arguments.input.open(shared, false)?);
    let (mut status, drawer) = (Status::Answered, Drawer::new(shared.options())?);
    for batch in batches {
        let batch = batch?;
        outputs.expect(batch.first + batch.subjects.len() - 1)?;
        let spectra: Vec<_> =
            batch.subjects.par_iter().map(|s| drawer.spectrum(&s.graph, count)).collect();
        watch::check()?;
        for (index, (subject, spectrum)) in batch.subjects.iter().zip(spectra).enumerate() {
            let spectrum = match spectrum {
                Ok(spectrum) => spectrum,
                Err(toroidal::Error::Spectral(Error::Stopped(cause))) => {
                    status = Status::Unknown;
                    tell(batch.about(index, cause));
                    if shared.json {
                        writeln!(
                            out,
                            "{}",
                            json!({"verdict": "unknown", "eigenvalues": [], "residual": null})
                        )?;
                    }
                    continue;
                }
                Err(cause) => return Err(Failure::new(batch.about(index, cause))),
            };
            let object = || as_json(&spectrum, subject, dimensions);
            if let Some(dimensions) = dimensions {
                let scene = || Scene::spectral(subject, spectrum.drawing(dimensions));
                outputs
                    .write_scene(batch.first + index, scene, |out| writeln!(out, "{}", object()))?;
            }
            if shared.json {
                writeln!(out, "{}", object())?;
            } else {
                writeln!(out, "{}", printable(&batch.about(index, summary::size(&subject.graph))))?;
                tabulate(&spectrum, dimensions, out)?;
            }
        }
    }
    if status == Status::Answered {
        outputs.finish()?;
    }
    Ok(status)
}

fn as_json(spectrum: &Spectrum, subject: &Subject, dimensions: Option<usize>) -> Value {
    let multiplicities = Vec::from_iter(spectrum.eigenspaces().iter().map(|space| space.len()));
    let (eigenvalues, residual) = (spectrum.eigenvalues(), spectrum.residual());
    let mut object =
        json!({"eigenvalues": eigenvalues, "multiplicities": multiplicities, "residual": residual});
    if let Some(dimensions) = dimensions {
        let (graph, axes) = (&subject.graph, spectrum.drawing(dimensions));
        object["labels"] = graph.vertices().map(|v| subject.labels.get(v)).collect();
        object["edges"] =
            graph.edges().map(|edge| Value::from(graph.ends(edge).map(|v| v.0))).collect();
        object["points"] =
            graph.vertices().map(|v| Value::from_iter(axes.iter().map(|axis| axis[v]))).collect();
        object["symmetric"] = spectrum.is_symmetric_in(dimensions).into();
    }
    object
}

fn tabulate(
    spectrum: &Spectrum,
    dimensions: Option<usize>,
    out: &mut impl Write,
) -> std::io::Result<()> {
    writeln!(out, "{:>16}  times", "eigenvalue")?;
    for space in spectrum.eigenspaces() {
        match spectrum.eigenvalues()[space.start] {
            tiny if tiny > 0.0 && tiny < 1e-3 => writeln!(out, "{tiny:>16.7e}  {}", space.len())?,
            value => writeln!(out, "{value:>16.9}  {}", space.len())?,
        }
    }
    writeln!(
        out,
        "the lowest {}; residual {:.1e}",
        spectrum.eigenvalues().len(),
        spectrum.residual()
    )?;
    let Some(dimensions) = dimensions else { return Ok(()) };
    let kind = if spectrum.is_symmetric_in(dimensions) {
        "keeps every symmetry"
    } else {
        "cuts through an eigenspace"
    };
    writeln!(out, "the drawing in {} dimensions {kind}", spectrum.drawing(dimensions).len())
}
