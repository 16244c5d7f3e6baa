//! The totals that stand for many graphs in output for people.

use std::collections::BTreeMap;
use std::io::{self, Write};

use toroidal::{Graph, Verdict};

const VERDICTS: [Verdict; 4] =
    [Verdict::Planar, Verdict::Toroidal, Verdict::NotToroidal, Verdict::Unknown];

#[derive(Default)]
pub(crate) struct Totals(BTreeMap<Verdict, usize>);

impl Totals {
    pub(crate) fn add(&mut self, verdict: Verdict) {
        *self.0.entry(verdict).or_default() += 1;
    }

    pub(crate) fn count(&self, verdict: Verdict) -> usize {
        self.0.get(&verdict).copied().unwrap_or(0)
    }

    pub(crate) fn graphs(&self) -> usize {
        self.0.values().sum()
    }

    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "{}", counted(self.graphs() as u64, "graph", "graphs"))?;
        VERDICTS.iter().try_for_each(|&verdict| writeln!(out, "{verdict}: {}", self.count(verdict)))
    }
}

pub(crate) fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

pub(crate) fn size(graph: &Graph) -> String {
    let vertices = counted(graph.vertex_count() as u64, "vertex", "vertices");
    format!("{vertices}, {}", counted(graph.edge_count() as u64, "edge", "edges"))
}

pub(crate) fn crossings(count: Option<u64>) -> String {
    match count {
        Some(0) => "crossing-free (certified)".into(),
        Some(count) => counted(count, "crossing", "crossings"),
        None => "crossings, too many to count".into(),
    }
}
