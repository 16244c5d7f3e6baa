//! `toroidal planes`.

use std::io::Write;

use clap::Args;
use serde_json::json;
use toroidal::io::printable;
use toroidal::{Drawer, Subject, spectral};

use crate::arguments::{Input, Shared, automorphism};
use crate::failure::{Failure, Status};
use crate::{summary, watch};

/// Cycles of more vertices than this are no use to read.
const LONGEST_SHOWN: usize = 200;

#[derive(Args)]
pub(crate) struct Planes {
    /// How many planes, from the lowest eigenvalue up
    #[arg(short = 'k', long = "count", value_name = "N", default_value_t = 12)]
    count: usize,
    /// The automorphism, as cycles of labels [default: found by the program]
    #[arg(long, value_name = "CYCLES")]
    automorphism: Option<String>,
    #[command(flatten)]
    input: Input,
}

impl Planes {
    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        for batch in self.input.batches(shared, false, &[])? {
            let batch = batch?;
            for (index, subject) in batch.subjects.iter().enumerate() {
                let find = || {
                    let mut options = shared.options();
                    options.automorphism = automorphism(self.automorphism.as_deref(), subject)?;
                    Drawer::new(options)?.planes(subject)
                };
                let planes = find();
                watch::check()?;
                let planes = planes.map_err(|cause| Failure::new(batch.about(index, cause)))?;
                if shared.json {
                    writeln!(out, "{}", as_json(&planes, subject, self.count))?;
                } else {
                    writeln!(
                        out,
                        "{}",
                        printable(&batch.about(index, summary::size(&subject.graph)))
                    )?;
                    tabulate(&planes, subject, self.count, out)?;
                }
            }
        }
        Ok(Status::Answered)
    }
}

fn as_json(planes: &spectral::Planes, subject: &Subject, count: usize) -> serde_json::Value {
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
    planes: &spectral::Planes,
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
