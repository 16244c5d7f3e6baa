//! Drawings and embeddings, each as one line of JSON. They are streamed, and numbers read back bit for bit.

use std::io::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};
use toroidal_core::{Map, Subject, Verdict, Wrap};

use super::{EmbeddingReport, Report};

pub(crate) const DRAWING_FORMAT: &str = "toroidal-drawing";
pub(crate) const DRAWING_VERSION: u32 = 1;

/// Serialises what an iterator gives as an array, without collecting it.
struct Lazy<F>(F);

impl<I: Iterator<Item: Serialize>, F: Fn() -> I> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// Writes the drawing, and a line break.
pub fn write_json(report: &Report, mut out: impl Write) -> io::Result<()> {
    let Report { subject, drawing, certificate, .. } = *report;
    let graph = drawing.graph();
    let edge = |edge| {
        let ([u, v], Wrap(a, b)) = (graph.ends(edge), drawing.wraps()[edge]);
        (u.0, v.0, a, b)
    };
    let bends = drawing.bent_edges().map(|edge| (edge.0, drawing.bends(edge)));
    let mut serializer = serde_json::Serializer::new(&mut out);
    let mut object = serializer.serialize_map(None)?;
    object.serialize_entry("format", DRAWING_FORMAT)?;
    object.serialize_entry("version", &DRAWING_VERSION)?;
    write_verdict(&mut object, subject, report.verdict, report.reason)?;
    object.serialize_entry("method", report.method)?;
    object.serialize_entry("backend", report.backend)?;
    object.serialize_entry("crossing_free", &certificate.is_crossing_free())?;
    object.serialize_entry("crossings", &certificate.crossings())?;
    object.serialize_entry("cell", &drawing.cell().sides())?;
    object.serialize_entry("labels", &Lazy(|| graph.vertices().map(|v| subject.labels.get(v))))?;
    object.serialize_entry("positions", drawing.positions().values())?;
    object.serialize_entry("edges", &Lazy(|| graph.edges().map(edge)))?;
    object.serialize_entry("bends", &std::collections::BTreeMap::from_iter(bends))?;
    object.end()?;
    out.write_all(b"\n")
}

/// Writes the answer, and a line break.
pub fn write_embedding_json(report: &EmbeddingReport, mut out: impl Write) -> io::Result<()> {
    let (subject, graph) = (report.subject, &report.subject.graph);
    let mut serializer = serde_json::Serializer::new(&mut out);
    let mut object = serializer.serialize_map(None)?;
    write_verdict(&mut object, subject, report.verdict, report.reason)?;
    object.serialize_entry("labels", &Lazy(|| graph.vertices().map(|v| subject.labels.get(v))))?;
    object.serialize_entry("edges", &Lazy(|| graph.edges().map(|e| graph.ends(e).map(|v| v.0))))?;
    if let Some(map) = report.map {
        object.serialize_entry("rotation", &rotation(map))?;
    }
    if let Some(maps) = report.embeddings {
        object.serialize_entry("embeddings", &Lazy(|| maps.iter().map(rotation)))?;
    }
    if let Some(edges) = report.obstruction {
        object.serialize_entry("obstruction", &Lazy(|| edges.iter().map(|edge| edge.0)))?;
    }
    object.end()?;
    out.write_all(b"\n")
}

fn rotation(map: &Map) -> impl Serialize {
    Lazy(move || {
        map.graph().vertices().map(move |v| Lazy(move || map.rotation(v).map(|d| d.edge().0)))
    })
}

fn write_verdict<M: SerializeMap>(
    object: &mut M,
    subject: &Subject,
    verdict: Verdict,
    reason: Option<&str>,
) -> Result<(), M::Error> {
    subject.name.iter().try_for_each(|name| object.serialize_entry("name", name))?;
    object.serialize_entry("verdict", verdict.as_str())?;
    reason.into_iter().try_for_each(|reason| object.serialize_entry("reason", reason))
}
