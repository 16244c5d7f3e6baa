//! `toroidal bench --calibrate`.

use std::io::Write;

use toroidal::Status;
use toroidal::bench::{Comparison, crossover};
use toroidal::io::printable;
use toroidal::tasks::{Crossover, SharedOptions};

use super::Bench;
use super::sweep::or;
use super::tables::duration;
use crate::failure::Failure;
use crate::interrupt;
use crate::progress::tell;
use crate::terminal::unwritable;

const SIZES: [usize; 5] = [10_000, 30_000, 100_000, 300_000, 1_000_000];

impl Bench {
    pub(super) fn calibrate(
        &self,
        shared: &SharedOptions,
        out: &mut impl Write,
    ) -> Result<Status, Failure> {
        let path = Crossover::path()
            .ok_or_else(|| Failure::new("this user has no folder for settings"))?;
        let mut written = Ok(());
        let show = |Comparison { task, vertices, cpu, gpu, .. }| {
            let [cpu, gpu] = [cpu, gpu].map(|time| duration(time.as_secs_f64()));
            if !shared.wants_json && written.is_ok() {
                let task = task.as_str();
                let line =
                    writeln!(out, "{task:<8} {vertices:>9} vertices: CPU {cpu:>7}, GPU {gpu:>7}");
                written = line.and_then(|()| out.flush());
            }
        };
        let (sizes, repeats) = (or(&self.size, &SIZES), self.repeats.into());
        let found = crossover(&sizes, repeats, &shared.options, shared.reading.size_limit, show);
        interrupt::check()?;
        let found = written.map(|()| found)??;
        found.save(&path).map_err(unwritable(&path))?;
        if shared.wants_json {
            writeln!(out, "{}", serde_json::json!(found))?;
        } else {
            let [spectrum, draw] = [found.spectrum, found.draw].map(|least| {
                least.map_or("at none of these sizes".into(), |own| format!("from {own} vertices"))
            });
            let adapter = printable(&found.adapter);
            writeln!(out, "{adapter} pays for spectrum {spectrum}, and for draw {draw}")?;
        }
        tell(format_args!("stored in {}; auto never takes a software adapter", path.display()));
        Ok(Status::Answered)
    }
}
