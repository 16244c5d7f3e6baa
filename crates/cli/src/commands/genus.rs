//! `toroidal genus`.

use std::io::Write;

use clap::Args;
use toroidal::io::Export;
use toroidal::{Backend, Drawer, GenusOptions, Subject};

use crate::arguments::{Input, Shared};
use crate::failure::{Failure, Status};
use crate::progress;
use crate::request::{Request, Task};
use crate::tally::Tally;

const UNKNOWN: &str = "unknown";
/// The verdict of a graph whose search ended since it cannot be kept.
const OTHER: &str = "not kept, and not settled";

#[derive(Args)]
pub(crate) struct GenusCommand {
    /// Count crosscaps, not handles
    #[arg(long)]
    non_orientable: bool,
    /// Pass the graphs of these genera through unchanged, as in 2,4-6 or 3- or unknown; the totals go to standard error
    #[arg(long, value_name = "GENUS,...", value_delimiter = ',', value_parser = kept)]
    keep: Vec<String>,
    #[command(flatten)]
    input: Input,
}

/// The first and the last of `2`, `4-6` or `3-`.
fn range(text: &str) -> Option<[usize; 2]> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let range =
        [first.parse().ok()?, if last.is_empty() { usize::MAX } else { last.parse().ok()? }];
    (range[0] <= range[1]).then_some(range)
}

fn kept(text: &str) -> Result<String, &'static str> {
    (text == UNKNOWN || range(text).is_some())
        .then(|| text.into())
        .ok_or("write a number, a range such as 4-6 or 3-, or unknown")
}

impl GenusCommand {
    fn wanted(&self) -> GenusOptions {
        let mut wanted = GenusOptions::default();
        wanted.non_orientable = self.non_orientable;
        wanted
    }

    pub(crate) fn request(&self, shared: &Shared) -> Request {
        Request::new(Task::Genus(self.wanted()), shared).reading(&self.input, shared, true)
    }

    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let batches = self.input.batches(shared, self.request(shared).reading, &self.keep)?;
        let ranges = Vec::from_iter(self.keep.iter().filter_map(|text| range(text)));
        let mut wanted = self.wanted();
        if ranges.len() == self.keep.len() {
            wanted.between = ranges.iter().copied().reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        }
        let others: &[_] = if wanted.between.is_some() { &[OTHER, UNKNOWN] } else { &[UNKNOWN] };
        let mut tally = Tally::new(others, &self.keep, shared, &batches, out)?;
        let name = if self.non_orientable { "crosscaps" } else { "genus" };
        for batch in batches {
            let (batch, mut options) = (batch?, shared.options());
            options.backend = Backend::Cpu;
            if shared.time_limit.is_none() {
                options.control = progress::advising(options.control);
            }
            let drawer = Drawer::new(options)?;
            let row = |subject: &Subject| {
                let (result, mut text) = (drawer.genus(subject, wanted)?, Vec::new());
                if shared.json {
                    result.report().write_json(&mut text)?;
                } else if tally.describes(&batch) {
                    writeln!(text, "{result}")?;
                }
                Ok::<_, toroidal::Error>(([result.lower, result.upper], text))
            };
            for (index, row) in batch.answers(row).into_iter().enumerate() {
                let ([lower, upper], text) = row.map_err(|cause| batch.failure(index, cause))?;
                let settled = format!("{name} {lower}");
                let verdict = match wanted.between {
                    _ if lower == upper => {
                        let is_kept =
                            ranges.iter().any(|&[first, last]| (first..=last).contains(&lower));
                        tally.expect(&settled, is_kept || self.keep.is_empty());
                        &settled
                    }
                    Some([first, last]) if upper < first || lower > last => OTHER,
                    _ => UNKNOWN,
                };
                if tally.add(verdict, &batch, index, out)? {
                    out.write_all(&text)?;
                }
            }
            out.flush()?;
        }
        Ok(tally.finish(None, out)?)
    }
}
