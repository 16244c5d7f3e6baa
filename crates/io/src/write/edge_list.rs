//! Edge lists, with spaces or as CSV. A third column holds the weights.

use std::io::{self, Cursor, Write};

use toroidal_core::Subject;

use super::escape::{field, field_text};
use super::markup::are_distinct;
use crate::read::EDGES_MARK;
use crate::{FileKind, Format, ReadOptions, Reader};

pub(super) fn write(subject: &Subject, kind: FileKind, mut out: impl Write) -> io::Result<()> {
    let (Subject { graph, labels, .. }, is_csv) = (subject, kind == FileKind::Csv);
    if !are_distinct(subject, |label| field_text(label, is_csv))
        || graph.vertices().any(|v| labels.get(v).is_empty())
    {
        return Err(kind.cannot_hold("labels that are empty or the same"));
    }
    if is_csv {
        let weights = if subject.weights_other_than_one().is_some() { ",Weight" } else { "" };
        writeln!(out, "Source,Target{weights}")?;
        return write_rows(subject, true, out);
    }
    let mut rows = Vec::new();
    write_rows(subject, false, &mut rows)?;
    let rows = std::sync::Arc::<[u8]>::from(rows);
    if graph.edge_count() > 0 && !reads_back(subject, rows.clone()) {
        out.write_all(EDGES_MARK.as_bytes())?;
    }
    out.write_all(&rows)
}

fn write_rows(subject: &Subject, is_csv: bool, mut out: impl Write) -> io::Result<()> {
    let (weights, separator) = (subject.weights_other_than_one(), if is_csv { ',' } else { ' ' });
    subject.graph.edges().try_for_each(|edge| {
        let [u, v] = subject.graph.ends(edge).map(|v| subject.labels.get(v));
        write!(out, "{}{separator}{}", field(&u, is_csv), field(&v, is_csv))?;
        match weights.map(|weights| weights.get(edge)) {
            Some(Some(weight)) => writeln!(out, "{separator}{weight:?}"),
            Some(None) if is_csv => writeln!(out, ","),
            _ => writeln!(out),
        }
    })
}

/// Some edge lists look like something else: their first edge like a header, or like the counts of the
/// rest. Only those get a line that says what they are, which other programs take for a comment.
fn reads_back(Subject { graph, labels, .. }: &Subject, rows: std::sync::Arc<[u8]>) -> bool {
    let options = ReadOptions { size_limit: u64::MAX, ..ReadOptions::default() };
    let reader = Reader::new(Cursor::new(rows), "", options).ok();
    let read = reader.filter(|reader| reader.format() == Some(Format::Edges)).map(Reader::first);
    let Some(Ok(read)) = read else { return false };
    let agrees = |edge| {
        let pairs = graph.ends(edge).into_iter().zip(read.graph.ends(edge));
        pairs.into_iter().all(|(own, other)| {
            // A vertex is compared where it first appears, and later ones follow from that.
            read.graph.darts_at(other)[0].edge() != edge
                || read.labels.get(other) == field_text(&labels.get(own), false)
        })
    };
    read.graph.edge_count() == graph.edge_count() && graph.edges().all(agrees)
}
