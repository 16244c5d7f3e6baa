//! `toroidal planes`.

use std::io::Write;

use serde_json::json;
use toroidal::io::printable;
use toroidal::spectral::Planes;
use toroidal::{Drawer, Subject};

use crate::arguments::{self, Shared, automorphism};
use crate::failure::{Failure, Status};
use crate::stream::Batches;
use crate::{summary, watch};

/// Cycles of more vertices than this are no use to read.
const LONGEST_SHOWN: usize = 200;

pub(crate) fn planes(
    arguments: &arguments::Planes,
    shared: &Shared,
    out: &mut impl Write,
) -> Result<Status, Failure> {
    for batch in Batches::new(arguments.input.open(shared, false)?) {
        let batch = batch?;
        for (index, subject) in batch.subjects.iter().enumerate() {
            let find = || {
                let mut options = shared.options();
                options.automorphism = automorphism(arguments.automorphism.as_deref(), subject)?;
                Drawer::new(options)?.planes(subject)
            };
            let planes = find();
            watch::check()?;
            let planes = planes.map_err(|cause| Failure::new(batch.about(index, cause)))?;
            if shared.json {
                writeln!(out, "{}", as_json(&planes, subject, arguments.count))?;
            } else {
                writeln!(out, "{}", printable(&batch.about(index, summary::size(&subject.graph))))?;
                tabulate(&planes, subject, arguments.count, out)?;
            }
        }
    }
    Ok(Status::Answered)
}

fn as_json(planes: &Planes, subject: &Subject, count: usize) -> serde_json::Value {
    let generators = planes.automorphisms();
    let plane = |index: usize| {
        let (eigenvalue, turns) =
            (planes.eigenvalue(index), &planes.turns(index)[..generators.len()]);
        json!({"number": index + 1, "eigenvalue": eigenvalue, "turns": turns, "rotational": planes.is_rotational(index)})
    };
    let cycles = Vec::from_iter(generators.iter().map(|g| g.cycles(|v| subject.labels.get(v))));
    json!({"automorphisms": cycles, "planes": Vec::from_iter((0..planes.len().min(count)).map(plane))})
}

fn tabulate(
    planes: &Planes,
    subject: &Subject,
    count: usize,
    out: &mut impl Write,
) -> std::io::Result<()> {
    for generator in planes.automorphisms() {
        let order = generator.order().map_or("beyond 64 bits".into(), |order| order.to_string());
        let is_short = subject.graph.vertex_count() <= LONGEST_SHOWN;
        let cycles = if is_short {
            format!(": {}", generator.cycles(|v| subject.labels.get(v)))
        } else {
            String::new()
        };
        writeln!(out, "automorphism of order {order}{}", printable(&cycles))?;
    }
    writeln!(out, "plane      eigenvalue  turned by")?;
    for index in 0..planes.len().min(count) {
        let turns = planes.turns(index).map(|turn| format!("{:.3}°", 360.0 * turn));
        let turns = turns[..planes.automorphisms().len()].join(", ");
        writeln!(out, "{:>5}  {:>14.9}  {turns}", index + 1, planes.eigenvalue(index))?;
    }
    writeln!(
        out,
        "{} of {} planes; draw from two with --planes I,J",
        planes.len().min(count),
        planes.len()
    )
}
