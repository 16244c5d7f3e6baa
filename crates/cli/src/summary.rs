//! Output for people: a few lines for one graph.

use std::collections::BTreeMap;
use std::io::{self, Write};

use toroidal::io::printable;
use toroidal::{Graph, Map, Subject};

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

/// The verdict on `subject`, the only graph.
pub(crate) fn headline(
    subject: &Subject,
    verdict: &str,
    reason: Option<&str>,
    out: &mut impl Write,
) -> io::Result<()> {
    let name = subject.name.as_ref().map_or(String::new(), |name| format!("{}: ", printable(name)));
    writeln!(out, "{name}{verdict}; {}", size(&subject.graph))?;
    reason.map_or(Ok(()), |reason| writeln!(out, "reason: {}", printable(reason)))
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
