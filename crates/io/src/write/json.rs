//! Drawings and embeddings, each as one line of JSON. They are streamed, and numbers read back bit for bit.

use std::collections::BTreeMap;
use std::io::{self, Write};

use rayon::prelude::*;
use serde::ser::{Serialize, SerializeMap, Serializer};
use toroidal_core::{Edge, Face, Generator, Map, SpaceDrawing, Subject, Vertex, Wrap};
use toroidal_upward::Answer;

use crate::format::{DRAWING_FORMAT, DRAWING_VERSION};
use crate::{EmbeddingReport, Report};

/// Serialises what an iterator gives as an array, without collecting it.
pub(super) struct Lazy<F>(pub(super) F);

impl<I: Iterator<Item: Serialize>, F: Fn() -> I> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// Writes the drawing, and a line break.
pub fn write_json(report: &Report, mut out: impl Write) -> io::Result<()> {
    let Report { subject, drawing, .. } = *report;
    let graph = drawing.graph();
    let checked = report.checked();
    let mut serializer = serde_json::Serializer::new(&mut out);
    let mut object = serializer.serialize_map(None)?;
    object.serialize_entry("format", DRAWING_FORMAT)?;
    object.serialize_entry("version", &DRAWING_VERSION)?;
    match report.upward.filter(|_| checked.upward_on.is_some()) {
        Some(answer) => write_upward_facts(&mut object, subject, answer)?,
        None => {
            let reason = report.reason.filter(|_| checked.verdict == report.verdict.as_str());
            write_verdict(&mut object, subject, checked.verdict, reason)?
        }
    }
    object.serialize_entry("method", report.method)?;
    object.serialize_entry("backend", report.backend)?;
    object.serialize_entry("crossing_free", &checked.is_crossing_free)?;
    object.serialize_entry("crossings", &checked.crossings)?;
    if let Some(bound) = report.lower_bound {
        object.serialize_entry("lower_bound", &bound)?;
        object.serialize_entry("optimal", &(checked.crossings == Some(bound)))?;
    }
    report.prefer.iter().try_for_each(|aim| object.serialize_entry("prefer", aim))?;
    if let Some([translations, rotation]) = report.symmetry {
        let group = serde_json::json!({"translations": translations, "rotation": rotation});
        object.serialize_entry("symmetry", &group)?;
    }
    subject
        .cosets
        .iter()
        .try_for_each(|cosets| object.serialize_entry("cosets", &cosets.chain()))?;
    object.serialize_entry("cell", &drawing.cell().sides())?;
    write_weights_and_attributes(&mut object, subject)?;
    write_generators(&mut object, subject)?;

    // The long arrays are formatted on all threads, which serde cannot do.
    write_array(&mut out, "labels", graph.vertex_count(), |v, text| {
        if subject.labels.are_numbers() {
            text.push(b'"');
            push_integer(v, text);
            text.push(b'"');
        } else {
            // A vector takes whatever is written to it.
            let _ = serde_json::to_writer(text, &subject.labels.get(Vertex::new(v)));
        }
    })?;
    write_array(&mut out, "positions", graph.vertex_count(), |v, text| {
        push_list(text, drawing.positions()[Vertex::new(v)], push_float);
    })?;
    write_array(&mut out, "edges", graph.edge_count(), |edge, text| {
        let ([u, v], Wrap(a, b)) = (graph.ends(Edge::new(edge)), drawing.wraps()[Edge::new(edge)]);
        push_list(text, [u.0 as i32, v.0 as i32, a, b], push_integer);
    })?;
    if let Some(colouring) = &subject.colouring {
        write_array(&mut out, "edge_generators", graph.edge_count(), |edge, text| {
            push_integer(colouring.of(Edge::new(edge)), text);
        })?;
    }
    if let Some(space) = report.space {
        let map = space.map();
        write!(
            out,
            r#","euler":{},"orientable":{},"twisted":[]"#,
            map.euler(),
            map.is_orientable()
        )?;
        write_rotation(&mut out, map)?;
        write_space(&mut out, space)?;
    } else if (report.lists_rotation || !checked.is_crossing_free)
        && let Some(embedding) = report.embedding(checked.is_crossing_free)
    {
        write_rotation(&mut out, embedding.map())?;
    }
    out.write_all(b",\"bends\":")?;
    let bends = drawing.bent_edges().map(|edge| (edge.0, drawing.bends(edge)));
    serde_json::Serializer::new(&mut out).collect_map(bends)?;
    out.write_all(b"}\n")
}

pub(super) fn push_integer(number: impl itoa::Integer, text: &mut Vec<u8>) {
    text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

pub(super) fn push_float(number: f64, text: &mut Vec<u8>) {
    text.extend_from_slice(zmij::Buffer::new().format_finite(number).as_bytes());
}

pub(super) fn push_list<T>(
    text: &mut Vec<u8>,
    items: impl IntoIterator<Item = T>,
    push: impl Fn(T, &mut Vec<u8>),
) {
    text.push(b'[');
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            text.push(b',');
        }
        push(item, text);
    }
    text.push(b']');
}

/// Writes the further field `rotation`, and `twisted` if the map is not orientable.
pub(super) fn write_rotation(out: &mut impl Write, map: &Map) -> io::Result<()> {
    write_array(out, "rotation", map.graph().vertex_count(), |v, text| {
        push_list(text, map.rotation(Vertex::new(v)).map(|dart| dart.edge().0), push_integer);
    })?;
    if map.is_orientable() {
        return Ok(());
    }
    let twisted = Vec::from_iter(map.graph().edges().filter(|&edge| map.is_twisted(edge)));
    write_array(out, "twisted", twisted.len(), |index, text| push_integer(twisted[index].0, text))
}

/// Writes the further field `space`.
pub(super) fn write_space(out: &mut impl Write, space: &SpaceDrawing) -> io::Result<()> {
    let graph = space.map().graph();
    out.write_all(b",\"space\":{\"vertices\":")?;
    serde_json::Serializer::new(&mut *out)
        .collect_seq(graph.vertices().map(|v| space.vertex(v)))?;
    write_array(out, "paths", graph.edge_count(), |edge, text| {
        push_list(text, space.path(Edge::new(edge)).iter().copied(), push_integer);
    })?;
    write_array(out, "points", space.points().len(), |at, text| {
        push_list(text, space.points()[at], push_float)
    })?;
    write_array(out, "triangles", space.triangles().len(), |at, text| {
        push_list(text, space.triangles()[at], push_integer)
    })?;
    out.write_all(b"}")
}

/// Writes a further field. One batch of items is formatted while the last is written.
pub(super) fn write_array(
    out: &mut impl Write,
    name: &str,
    count: usize,
    item: impl Fn(usize, &mut Vec<u8>) + Sync,
) -> io::Result<()> {
    const RUN: usize = 4096;
    const RUNS_IN_BATCH: usize = 32;
    let format = |first: usize, text: &mut Vec<u8>| {
        text.clear();
        for index in first..count.min(first + RUN) {
            if index > 0 {
                text.push(b',');
            }
            item(index, text);
        }
    };
    write!(out, ",\"{name}\":[")?;
    let mut batches = [(); 2].map(|()| vec![Vec::new(); count.div_ceil(RUN).min(RUNS_IN_BATCH)]);
    for start in (0..count).step_by(RUN * RUNS_IN_BATCH) {
        let [ready, next] = &mut batches;
        let mut fill = || {
            next.par_iter_mut().enumerate().for_each(|(run, text)| format(start + run * RUN, text))
        };
        if start == 0 {
            fill();
        } else {
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| fill());
                ready.iter().try_for_each(|text| out.write_all(text))
            })?;
        }
        batches.swap(0, 1);
    }
    batches[0].iter().try_for_each(|text| out.write_all(text))?;
    out.write_all(b"]")
}

/// Writes the answer, and a line break.
pub fn write_embedding_json(report: &EmbeddingReport, mut out: impl Write) -> io::Result<()> {
    let subject = report.subject;
    let mut serializer = serde_json::Serializer::new(&mut out);
    let mut object = serializer.serialize_map(None)?;
    write_verdict(&mut object, subject, report.verdict.as_str(), report.reason)?;
    write_graph(&mut object, subject)?;
    if let Some(maps) = report.embeddings {
        object.serialize_entry("embeddings", &Lazy(|| maps.iter().map(rotation)))?;
    }
    if let Some(edges) = report.obstruction {
        object.serialize_entry("obstruction", &Lazy(|| edges.iter().map(|edge| edge.0)))?;
    }
    if let Some(map) = report.map {
        write_rotation(&mut out, map)?;
        write_array(&mut out, "faces", map.face_count(), |face, text| {
            let corners = map.boundary(Face::new(face)).map(|dart| map.graph().tail(dart).0);
            push_list(text, corners, push_integer);
        })?;
    }
    out.write_all(b"}\n")
}

pub(super) fn rotation(map: &Map) -> impl Serialize {
    Lazy(move || {
        map.graph().vertices().map(move |v| Lazy(move || map.rotation(v).map(|d| d.edge().0)))
    })
}

pub(super) fn write_verdict<M: SerializeMap>(
    object: &mut M,
    subject: &Subject,
    verdict: &str,
    reason: Option<&str>,
) -> Result<(), M::Error> {
    write_name(object, subject)?;
    object.serialize_entry("verdict", verdict)?;
    reason.into_iter().try_for_each(|reason| object.serialize_entry("reason", reason))
}

pub(super) fn write_name<M: SerializeMap>(
    object: &mut M,
    subject: &Subject,
) -> Result<(), M::Error> {
    subject.name.iter().try_for_each(|name| object.serialize_entry("name", name))?;
    if subject.is_directed { object.serialize_entry("directed", &true) } else { Ok(()) }
}

pub(super) fn write_graph<M: SerializeMap>(
    object: &mut M,
    subject: &Subject,
) -> Result<(), M::Error> {
    let Subject { graph, labels, .. } = subject;
    object.serialize_entry("labels", &Lazy(|| graph.vertices().map(|v| labels.get(v))))?;
    object.serialize_entry("edges", &Lazy(|| graph.edges().map(|e| graph.ends(e).map(|v| v.0))))?;
    write_weights_and_attributes(object, subject)
}

fn write_weights_and_attributes<M: SerializeMap>(
    object: &mut M,
    subject: &Subject,
) -> Result<(), M::Error> {
    let Subject { graph, attributes, .. } = subject;
    if let Some(weights) = subject.weights_other_than_one() {
        object.serialize_entry("weights", &Lazy(|| graph.edges().map(|edge| weights.get(edge))))?;
    }
    if !subject.edge_styles.is_empty() {
        let styles = subject.edge_styles.iter().map(|(edge, own)| (edge.0, &**own));
        object.serialize_entry("edge_styles", &BTreeMap::from_iter(styles))?;
    }
    if !attributes.is_empty() {
        let at = |v| BTreeMap::from_iter(attributes.listed_at(v));
        object.serialize_entry("attributes", &Lazy(|| graph.vertices().map(at)))?;
    }
    Ok(())
}

pub(super) fn write_upward_facts<M: SerializeMap>(
    object: &mut M,
    subject: &Subject,
    answer: &Answer,
) -> Result<(), M::Error> {
    let reason = answer.reason(&subject.graph, &subject.labels);
    write_verdict(object, subject, answer.verdict(), reason.as_deref())?;
    object.serialize_entry("torus", answer.pose.as_str())?;
    object.serialize_entry("plane", &answer.in_plane)?;
    object.serialize_entry("sphere", &answer.on_sphere)?;
    object.serialize_entry(
        "classes",
        &Lazy(|| subject.graph.edges().map(|arc| answer.classes.of(arc))),
    )
}

pub(super) fn write_generators<M: SerializeMap>(
    object: &mut M,
    subject: &Subject,
) -> Result<(), M::Error> {
    if let Some(colouring) = &subject.colouring {
        let describe =
            |g: &Generator| serde_json::json!({"name": g.name, "directed": g.is_directed});
        object
            .serialize_entry("generators", &Lazy(|| colouring.generators().iter().map(describe)))?;
        if !colouring.is_lettered() {
            object.serialize_entry("lettered", &false)?;
        }
    }
    Ok(())
}
