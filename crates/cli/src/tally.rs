//! Counts the verdicts of a stream, and passes on the graphs that `--keep` asks for.

use std::io::{self, Write};

use crate::arguments::Shared;
use crate::batches::{Batch, Batches};
use crate::failure::Status;
use crate::progress;

pub(crate) const GENUS: [&str; 4] = ["planar", "toroidal", "not-toroidal", "unknown"];

/// Such as "1 graph" or "7 graphs".
pub(crate) fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

pub(crate) struct Tally {
    /// Each verdict, with its count and whether it is kept.
    rows: Vec<(String, u64, bool)>,
    is_json: bool,
    passes_through: bool,
    is_single: bool,
}

impl Tally {
    /// A filter begins its output as its input began.
    pub(crate) fn new(
        verdicts: &[&'static str],
        keep: &[String],
        shared: &Shared,
        batches: &Batches,
        out: &mut impl Write,
    ) -> io::Result<Self> {
        let is_kept = |verdict| keep.is_empty() || keep.iter().any(|kept| kept == verdict);
        let rows = verdicts.iter().map(|&verdict| (verdict.into(), 0, is_kept(verdict))).collect();
        let passes_through = !keep.is_empty() && !shared.json;
        out.write_all(if passes_through { batches.header() } else { &[] })?;
        Ok(Self { rows, is_json: shared.json, passes_through, is_single: false })
    }

    /// Adds a verdict that ends in a number, unless it is there. Those come first, in order.
    pub(crate) fn expect(&mut self, verdict: &str, is_kept: bool) {
        let is_numbered = |own: &str| own.ends_with(|last: char| last.is_ascii_digit());
        let place = self.rows.partition_point(|(own, ..)| {
            is_numbered(own) && (own.len(), own.as_str()) < (verdict.len(), verdict)
        });
        if self.rows.get(place).is_none_or(|row| row.0 != verdict) {
            self.rows.insert(place, (verdict.into(), 0, is_kept));
        }
    }

    /// Whether the only graph of `batch` is to be described in full.
    pub(crate) fn describes(&self, batch: &Batch) -> bool {
        batch.is_single && !self.is_json && !self.passes_through
    }

    /// Counts the graph with these bytes, and tells whether it is kept.
    pub(crate) fn add_record(
        &mut self,
        verdict: &str,
        record: &[u8],
        out: &mut impl Write,
    ) -> io::Result<bool> {
        let Some((_, count, is_kept)) = self.rows.iter_mut().find(|row| row.0 == verdict) else {
            return Ok(true);
        };
        *count += 1;
        if *is_kept && self.passes_through {
            out.write_all(record)?;
        }
        Ok(*is_kept)
    }

    /// Counts the graph at `index`, and tells whether it is kept.
    pub(crate) fn add(
        &mut self,
        verdict: &str,
        batch: &Batch,
        index: usize,
        out: &mut impl Write,
    ) -> io::Result<bool> {
        self.is_single = self.describes(batch);
        self.add_record(verdict, &batch.records[index], out)
    }

    /// Writes the totals of many graphs, and then any `further` line.
    pub(crate) fn finish(
        &self,
        further: Option<String>,
        out: &mut impl Write,
    ) -> io::Result<Status> {
        let graphs = counted(self.rows.iter().map(|row| row.1).sum(), "graph", "graphs");
        let counts = self.rows.iter().map(|(verdict, count, _)| format!("{verdict}: {count}"));
        let lines = Vec::from_iter([graphs].into_iter().chain(counts).chain(further)).join("\n");
        if self.passes_through {
            out.flush()?;
            let _ = progress::aside(|| writeln!(io::stderr(), "{lines}"));
        } else if !self.is_json && !self.is_single {
            writeln!(out, "{lines}")?;
        }
        let is_open =
            self.rows.iter().any(|(verdict, count, _)| verdict == "unknown" && *count > 0);
        Ok(if is_open { Status::Unknown } else { Status::Answered })
    }
}
