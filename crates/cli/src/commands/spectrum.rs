//! `toroidal spectrum`.

use std::io::Write;

use rayon::prelude::*;
use serde_json::json;
use toroidal::io::printable;
use toroidal::spectral::Error;
use toroidal::{Drawer, Spectrum, Subject};

use crate::arguments::{self, Shared};
use crate::failure::{Failure, Status, tell};
use crate::stream::Batches;
use crate::summary;

pub(crate) fn spectrum(
    arguments: &arguments::Spectrum,
    shared: &Shared,
    out: &mut impl Write,
) -> Result<Status, Failure> {
    let (mut status, drawer) = (Status::Answered, Drawer::new(shared.options())?);
    for batch in Batches::new(arguments.input.open(shared, false)?) {
        let batch = batch?;
        let solve = |subject: &Subject| drawer.spectrum(&subject.graph, arguments.count);
        let spectra: Vec<_> = batch.subjects.par_iter().map(solve).collect();
        for (index, spectrum) in spectra.into_iter().enumerate() {
            match spectrum {
                Ok(spectrum) if shared.json => {
                    let multiplicities: Vec<_> =
                        spectrum.eigenspaces().iter().map(|s| s.len()).collect();
                    let (eigenvalues, residual) = (spectrum.eigenvalues(), spectrum.residual());
                    let object = json!({"eigenvalues": eigenvalues, "multiplicities": multiplicities, "residual": residual});
                    writeln!(out, "{object}")?;
                }
                Ok(spectrum) => {
                    let size = summary::size(&batch.subjects[index].graph);
                    writeln!(out, "{}", printable(&batch.about(index, size)))?;
                    tabulate(&spectrum, out)?;
                }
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
                }
                Err(cause) => return Err(Failure::new(batch.about(index, cause))),
            }
        }
    }
    Ok(status)
}

fn tabulate(spectrum: &Spectrum, out: &mut impl Write) -> std::io::Result<()> {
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
    )
}
