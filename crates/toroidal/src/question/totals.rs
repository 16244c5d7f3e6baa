//! Counts the verdicts of a batch.

use crate::summary::counted;

pub(crate) struct Totals {
    pub(crate) graphs: u64,
    /// The sum of what each result [counts](crate::answer::TaskResult::count).
    pub(crate) count: u64,
    /// Whether there was one graph, whose summary has said it all.
    pub(crate) is_summarised: bool,
    rows: Vec<(String, u64)>,
}

impl Totals {
    pub(crate) fn new(verdicts: &[&str]) -> Self {
        let rows = verdicts.iter().map(|&verdict| (verdict.into(), 0)).collect();
        Self { graphs: 0, count: 0, is_summarised: false, rows }
    }

    /// Counts one graph. A verdict that is new ends in a number, and those come first, in order.
    pub(crate) fn add(&mut self, verdict: Option<&str>) {
        self.graphs += 1;
        let Some(verdict) = verdict else { return };
        if let Some(row) = self.rows.iter_mut().find(|row| row.0 == verdict) {
            return row.1 += 1;
        }
        let is_numbered = |own: &str| own.ends_with(|last: char| last.is_ascii_digit());
        let place = self.rows.partition_point(|(own, _)| {
            is_numbered(own) && (own.len(), own.as_str()) < (verdict.len(), verdict)
        });
        self.rows.insert(place, (verdict.into(), 1));
    }

    /// How many graphs have this verdict.
    pub(crate) fn of(&self, verdict: &str) -> u64 {
        self.rows.iter().find(|row| row.0 == verdict).map_or(0, |row| row.1)
    }

    /// A line for each verdict, and one for the `count` if it has a name.
    pub(crate) fn lines(&self, name_of_count: Option<&str>) -> Option<String> {
        if self.is_summarised || self.rows.is_empty() {
            return None;
        }
        let rows = self.rows.iter().map(|(verdict, count)| (verdict.as_str(), *count));
        let rows = rows.chain(name_of_count.map(|name| (name, self.count)));
        let lines = String::from_iter(rows.map(|(name, count)| format!("\n{name}: {count}")));
        Some(counted(self.graphs, "graph", "graphs") + &lines)
    }
}
