//! `toroidal spectrum`, and the spectral drawing in k dimensions.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;
use serde_json::{Value, json};
use toroidal::io::{Data, Scene, printable};
use toroidal::spectral::Error;
use toroidal::{Drawer, Subject};

use crate::arguments::{Input, Shared};
use crate::failure::{Failure, Status, tell};
use crate::looks::Looks;
use crate::outputs::Outputs;
use crate::{summary, watch};

const DEFAULT_COUNT: usize = 10;
const DEFAULT_DIMENSIONS: usize = 3;

#[derive(Args)]
pub(crate) struct Spectrum {
    /// How many eigenvalues, zeros and repeats included [default: 10]
    #[arg(short = 'k', long = "count", value_name = "N")]
    count: Option<usize>,
    /// Give the spectral drawing in K dimensions [default with -o: 3]
    #[arg(long, value_name = "K")]
    dimensions: Option<usize>,
    /// Write the spectral drawing as JSON, a picture or a model
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    looks: Looks,
}

impl Spectrum {
    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let dimensions =
            self.dimensions.or((!self.output.is_empty()).then_some(DEFAULT_DIMENSIONS));
        // One eigenvalue beyond the drawing tells whether it is symmetric.
        let count =
            self.count.unwrap_or(DEFAULT_COUNT).max(dimensions.map_or(0, |k| k.saturating_add(2)));
        let mut outputs = Outputs::new(&self.output, self.looks.style(), false)?;
        let batches = self.input.batches(shared, false, &[])?;
        let (mut status, drawer) = (Status::Answered, Drawer::new(shared.options())?);
        for batch in batches {
            let batch = batch?;
            outputs.expect(batch.total)?;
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
                    outputs.write_scene(batch.numbers[index], scene)?;
                    outputs
                        .write_json(batch.numbers[index], |file| writeln!(file, "{}", object()))?;
                    outputs.write_data(batch.numbers[index], &Data::new(subject))?;
                }
                if shared.json {
                    writeln!(out, "{}", object())?;
                } else {
                    writeln!(
                        out,
                        "{}",
                        printable(&batch.about(index, summary::size(&subject.graph)))
                    )?;
                    tabulate(&spectrum, dimensions, out)?;
                }
            }
        }
        if status == Status::Answered {
            outputs.finish()?;
        }
        Ok(status)
    }
}

fn as_json(spectrum: &toroidal::Spectrum, subject: &Subject, dimensions: Option<usize>) -> Value {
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
    spectrum: &toroidal::Spectrum,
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
