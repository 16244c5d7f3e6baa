//! Output for people: a few lines for one graph, and totals for many.

use std::collections::BTreeMap;
use std::io::{self, Write};

use toroidal::io::printable;
use toroidal::{Graph, Map, Verdict};

use crate::stream::Batch;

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

/// The verdict on the only graph of `batch`.
pub(crate) fn headline(
    batch: &Batch,
    verdict: Verdict,
    reason: Option<&str>,
    out: &mut impl Write,
) -> io::Result<()> {
    let line = batch.about(0, format!("{verdict}; {}", size(&batch.subjects[0].graph)));
    writeln!(out, "{}", printable(&line))?;
    reason.map_or(Ok(()), |reason| writeln!(out, "reason: {reason}"))
}

/// Such as "5 faces: 4 of length 3, 1 of length 8".
pub(crate) fn faces(map: &Map) -> String {
    let mut lengths = BTreeMap::new();
    map.faces().for_each(|face| *lengths.entry(map.boundary(face).count()).or_insert(0) += 1);
    let total = counted(map.face_count() as u64, "face", "faces");
    let kinds =
        Vec::from_iter(lengths.iter().map(|(length, count)| format!("{count} of length {length}")));
    if (1..=8).contains(&kinds.len()) { format!("{total}: {}", kinds.join(", ")) } else { total }
}
