//! `toroidal check`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;
use serde_json::json;
use toroidal::io::{Format, Reader, printable};
use toroidal::{Certificate, Edge, Fault, Pose, Subject};

use crate::arguments::{Shared, one_of};
use crate::failure::{Failure, Status};
use crate::stream::Batches;
use crate::{summary, watch};

/// So many arcs that do not rise are named.
const MOST_NAMED: usize = 20;

#[derive(Args)]
pub(crate) struct Check {
    /// A JSON file of drawings, or - for standard input
    #[arg(value_name = "DRAWING.json")]
    drawing: PathBuf,
    /// Also demand that each arc rises on this torus [default: if the file says that it is upward]
    #[arg(long, value_name = "TORUS", num_args = 0..=1, default_missing_value = "horizontal", value_parser = one_of(Pose::NAMES))]
    upward: Option<Pose>,
}

impl Check {
    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let mut options = shared.limits();
        options.format = Some(Format::Json);
        let (mut total, mut faulty) = (0, 0);
        for batch in Batches::new(Reader::open(&self.drawing, options)?) {
            let batch = batch?;
            let certificates: Vec<_> =
                batch.subjects.par_iter().map(|s| certify(s, shared)).collect();
            watch::check()?;
            for (index, (subject, certificate)) in
                batch.subjects.iter().zip(certificates).enumerate()
            {
                let origin = self.drawing.display();
                let certificate = certificate.map_err(|cause| {
                    Failure::new(format!("{origin}: {}", batch.about(index, cause)))
                })?;
                let pose = self.upward.or(subject.upward_on);
                let falling = pose
                    .zip(subject.drawing.as_ref())
                    .map(|(pose, drawing)| drawing.falling_edges(pose));
                let fall = |&edge| format!("{} does not rise", edge_name(edge, subject));
                let faults = certificate.faults().iter().map(|&fault| name(fault, subject));
                let faults = Vec::from_iter(
                    faults.chain(falling.iter().flatten().take(MOST_NAMED).map(fall)),
                );
                total += 1;
                faulty += usize::from(!faults.is_empty());
                if shared.json {
                    let (crossing_free, crossings) =
                        (certificate.is_crossing_free(), certificate.crossings());
                    let mut object = json!({"crossing_free": crossing_free, "crossings": crossings, "faults": faults});
                    if let Some(pose) = pose {
                        (object["upward"], object["torus"]) =
                            (faults.is_empty().into(), pose.as_str().into());
                    }
                    writeln!(out, "{object}")?;
                } else if batch.is_single || !faults.is_empty() {
                    let mut state = summary::crossings(certificate.crossings());
                    if let Some(pose) = pose {
                        state += &format!(
                            ", {}upward on the {} torus",
                            if faults.is_empty() { "" } else { "not " },
                            pose.as_str()
                        );
                    }
                    let line =
                        batch.about(index, format!("{state}; {}", summary::size(&subject.graph)));
                    writeln!(out, "{}", printable(&line))?;
                    faults.iter().try_for_each(|fault| writeln!(out, "  {}", printable(fault)))?;
                }
            }
        }
        if !shared.json && total > 1 {
            writeln!(
                out,
                "{total} drawings: {} crossing-free, {faulty} with faults",
                total - faulty
            )?;
        }
        Ok(if faulty > 0 { Status::Failed } else { Status::Answered })
    }
}

fn certify(subject: &Subject, shared: &Shared) -> Result<Certificate, String> {
    let drawing = subject.drawing.as_ref().ok_or("this is no drawing: it has no positions")?;
    drawing.certify(&shared.control()).map_err(|cause| cause.to_string())
}

fn edge_name(edge: Edge, subject: &Subject) -> String {
    let [u, v] = subject.graph.ends(edge).map(|v| subject.labels.get(v));
    format!("edge {} ({u:?} to {v:?})", edge.0)
}

fn name(fault: Fault, subject: &Subject) -> String {
    let vertex = |v| format!("{:?}", subject.labels.get(v));
    let edge = |edge| edge_name(edge, subject);
    match fault {
        Fault::SamePosition(u, v) => {
            format!("vertices {} and {} share a position", vertex(u), vertex(v))
        }
        Fault::ThroughVertex(e, v) => format!("{} passes through vertex {}", edge(e), vertex(v)),
        Fault::EdgesMeet(e, f) if e == f => format!("{} meets itself", edge(e)),
        Fault::EdgesMeet(e, f) => format!("{} crosses or touches {}", edge(e), edge(f)),
        Fault::ZeroLength(e) => format!("{} has a segment of length zero", edge(e)),
        other => format!("{other:?}"),
    }
}
