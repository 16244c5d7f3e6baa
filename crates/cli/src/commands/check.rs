//! `toroidal check`.

use std::io::Write;

use rayon::prelude::*;
use serde_json::json;
use toroidal::io::{Format, ReadOptions, Reader, printable};
use toroidal::{Certificate, Edge, Fault, Subject};

use crate::arguments::{Check, Shared};
use crate::failure::{Failure, Status};
use crate::stream::Batches;
use crate::{summary, watch};

pub(crate) fn check(
    arguments: &Check,
    shared: &Shared,
    out: &mut impl Write,
) -> Result<Status, Failure> {
    let mut options = ReadOptions::default();
    (options.format, options.size_limit) = (Some(Format::Json), shared.max_size);
    let (mut total, mut faulty) = (0, 0);
    for batch in Batches::new(Reader::open(&arguments.drawing, options)?) {
        let batch = batch?;
        let certificates: Vec<_> = batch.subjects.par_iter().map(|s| certify(s, shared)).collect();
        watch::check()?;
        for (index, (subject, certificate)) in batch.subjects.iter().zip(certificates).enumerate() {
            let origin = arguments.drawing.display();
            let certificate = certificate.map_err(|cause| {
                Failure::new(format!("{origin}: {}", batch.about(index, cause)))
            })?;
            let faults: Vec<String> =
                certificate.faults().iter().map(|&f| name(f, subject)).collect();
            total += 1;
            faulty += usize::from(!faults.is_empty());
            if shared.json {
                let (crossing_free, crossings) = (faults.is_empty(), certificate.crossings());
                let object = json!({"crossing_free": crossing_free, "crossings": crossings, "faults": faults});
                writeln!(out, "{object}")?;
            } else if batch.is_single || !faults.is_empty() {
                let state = summary::crossings(certificate.crossings());
                let line =
                    batch.about(index, format!("{state}; {}", summary::size(&subject.graph)));
                writeln!(out, "{}", printable(&line))?;
                faults.iter().try_for_each(|fault| writeln!(out, "  {}", printable(fault)))?;
            }
        }
    }
    if !shared.json && total > 1 {
        writeln!(out, "{total} drawings: {} crossing-free, {faulty} with faults", total - faulty)?;
    }
    Ok(if faulty > 0 { Status::Failed } else { Status::Answered })
}

fn certify(subject: &Subject, shared: &Shared) -> Result<Certificate, String> {
    let drawing = subject.drawing.as_ref().ok_or("this is no drawing: it has no positions")?;
    drawing.certify(&shared.control()).map_err(|cause| cause.to_string())
}

fn name(fault: Fault, subject: &Subject) -> String {
    let vertex = |v| format!("{:?}", subject.labels.get(v));
    let edge = |edge: Edge| {
        let [u, v] = subject.graph.ends(edge).map(vertex);
        format!("edge {} ({u} to {v})", edge.0)
    };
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
