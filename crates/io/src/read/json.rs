//! Our own JSON: drawings, and embeddings given as rotations. A file may hold many objects.
//! Any other JSON is read as a literal.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;
use toroidal_core::unstable::EdgeStyle;
use toroidal_core::{
    Attribute, Cell, Colouring, Drawing, Edge, Generator, Graph, Map, Point, Pose, SpaceDrawing,
    Subject, SurfaceDrawing, Vertex, Wrap, check_size,
};

use super::text::{TextReader, is_content};
use super::{ReadOptions, claims, literal, points, tiles};
use crate::ReadError;
use crate::error::quoted;
use crate::format::{DRAWING_FORMAT, DRAWING_VERSION, SURFACE_FORMAT, TILING_FORMAT};

/// An integer, which some programs save as `1.0`.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "f64")]
struct Whole(i32);

impl TryFrom<f64> for Whole {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        (f64::from(number as i32) == number)
            .then_some(Self(number as i32))
            .ok_or_else(|| format!("{number} is no whole number of 32 bits"))
    }
}

/// Fields that are not listed are ignored, so what the file says of its crossings is never trusted.
#[derive(Deserialize)]
struct Document {
    format: Option<String>,
    version: Option<Whole>,
    name: Option<String>,
    labels: Option<Vec<Value>>,
    cell: Option<[Point; 2]>,
    positions: Option<Vec<Point>>,
    edges: Option<Vec<Vec<Whole>>>,
    bends: Option<BTreeMap<u32, Vec<Point>>>,
    rotation: Option<Vec<Vec<Whole>>>,
    twisted: Option<Vec<Whole>>,
    generators: Option<Vec<GeneratorEntry>>,
    edge_generators: Option<Vec<Whole>>,
    lettered: Option<bool>,
    cosets: Option<Value>,
    verdict: Option<String>,
    torus: Option<String>,
    directed: Option<bool>,
    points: Option<Vec<Vec<f64>>>,
    weights: Option<Vec<Option<f64>>>,
    attributes: Option<Vec<BTreeMap<String, Value>>>,
    edge_styles: Option<BTreeMap<u32, EdgeStyle>>,
    tiles: Option<Vec<tiles::Tile>>,
    first_flags: Option<Vec<usize>>,
    loose_tiles: Option<Vec<usize>>,
    space: Option<SpaceEntry>,
    euler: Option<Value>,
    orientable: Option<Value>,
    upper: Option<Value>,
    embeddings: Option<Value>,
    embeddings_genus: Option<Value>,
}

#[derive(Deserialize)]
struct SpaceEntry {
    points: Vec<[f64; 3]>,
    triangles: Vec<[Whole; 3]>,
    vertices: Vec<Whole>,
    paths: Vec<Vec<Whole>>,
}

#[derive(Deserialize)]
struct GeneratorEntry {
    name: String,
    directed: bool,
}

pub(super) fn read(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let Some((first, object)) = next_object(text)? else { return Ok(None) };
    let has = |key: &str| object.contains(&format!("\"{key}\""));
    let is_ours = has("toroidal-drawing")
        || ["positions", "rotation", "points", "labels"].into_iter().any(has) && !has("nodes");
    let foreign = || {
        let found = literal::read(&object, options).map_err(|error| error.after_lines(first - 1));
        found.map(|found| found.map(|found| found.subject))
    };
    if !is_ours && (!has("edges") || ["nodes", "vertices", "n", "source"].into_iter().any(has)) {
        return foreign();
    }
    match read_ours(&object, first, options) {
        Err(error) if !is_ours && !has("version") => foreign().map_err(|_| error),
        read => read.map(Some),
    }
}

/// `first` is the number of the line on which `object` begins.
fn read_ours(object: &str, first: usize, options: &ReadOptions) -> Result<Subject, ReadError> {
    let document: Document = serde_json::from_str(object.trim_end()).map_err(|error| {
        let line = object.lines().nth(error.line().saturating_sub(1)).unwrap_or("");
        let spot = line.get(error.column().saturating_sub(2)..).unwrap_or("");
        let spot = spot.trim_start_matches(['[', ',', ' ', ':', '-']).to_lowercase();
        let message = error.to_string();
        let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
        let cause = match () {
            () if error.is_eof() => "the JSON is cut short",
            () if spot.starts_with("nan") => "a number is NaN, and must be finite",
            () if spot.starts_with("inf") => "a number is infinite, and must be finite",
            () => message,
        };
        ReadError::at(
            first + error.line().max(1) - 1,
            format!("column {}: {cause}", error.column()),
        )
    })?;
    document.into_subject(options).map_err(|error| error.on_line(first))
}

/// The lines up to the one that closes the first brace, and the number of the first.
fn next_object(text: &mut TextReader) -> Result<Option<(usize, String)>, ReadError> {
    let (mut object, mut first) = (String::new(), None);
    let (mut depth, mut in_string, mut escaped) = (0i64, false, false);
    while let Some((number, line)) = text.next_line()? {
        if !is_content(line.as_bytes()) && !line.starts_with(',') {
            object.extend(first.map(|_| '\n'));
            continue;
        }
        first.get_or_insert(number);
        for byte in line.bytes() {
            match byte {
                _ if escaped => escaped = false,
                b'\\' => escaped = in_string,
                b'"' => in_string = !in_string,
                b'{' if !in_string => depth += 1,
                b'}' if !in_string => depth -= 1,
                _ => {}
            }
        }
        object.push_str(&line);
        if depth <= 0 || in_string {
            break;
        }
        object.push('\n');
    }
    Ok(first.map(|first| (first, object)))
}

impl Document {
    fn into_subject(mut self, options: &ReadOptions) -> Result<Subject, ReadError> {
        let is_unknown = |format: &&String| {
            ![DRAWING_FORMAT, SURFACE_FORMAT, TILING_FORMAT].contains(&format.as_str())
        };
        if let Some(format) = self.format.as_ref().filter(is_unknown) {
            return Err(ReadError::new(format_args!(
                "the format is {}, not {DRAWING_FORMAT:?} or {SURFACE_FORMAT:?}",
                quoted(format)
            )));
        }
        if let Some(Whole(version)) = self.version.filter(|version| version.0 != DRAWING_VERSION) {
            return Err(ReadError::new(format_args!(
                "version {version} is not known; this reads {DRAWING_VERSION}"
            )));
        }
        let whole = |point: &Vec<f64>| {
            let point = <[f64; 3]>::try_from(&point[..]).ok()?;
            point.iter().all(|x| x.fract() == 0.0).then(|| point.map(|x| x as i64))
        };
        let points: Option<Vec<[i64; 3]>> =
            self.points.as_ref().and_then(|points| points.iter().map(whole).collect());
        let mut subject = match (self.edges.take(), &points) {
            (Some(edges), _) => self.with_edges(&edges, options.size_limit)?,
            (None, Some(points)) => points::of_points(points)?,
            (None, None) => return Err(ReadError::new("missing field `edges`")),
        };
        if self.format.as_deref() == Some(TILING_FORMAT) {
            subject
                .notes
                .push("this is only the part of a Cayley graph that a tiling showed".into());
        } else if !options.ignore_embedding {
            subject.surface_drawing = self.surface_drawing(&subject)?;
            subject.space_drawing = self.space_drawing(&subject)?;
        }
        subject.false_claims = self.false_claims(&subject);
        let count = subject.graph.vertex_count();
        match self.labels {
            Some(labels) if labels.len() != count => {
                return Err(ReadError::new(format_args!(
                    "there are {} labels for {count} vertices",
                    labels.len()
                )));
            }
            Some(labels) => {
                let text =
                    |label| if let Value::String(text) = label { text } else { label.to_string() };
                subject.labels = Vec::from_iter(labels.into_iter().map(text)).into();
            }
            None => {}
        }
        if let (Some(generators), Some(of_edge)) = (self.generators, self.edge_generators) {
            let generators =
                generators.into_iter().map(|g| Generator::new(g.name, g.directed)).collect();
            let of_edge =
                of_edge.iter().map(|index| index.0.try_into().unwrap_or(u16::MAX)).collect();
            let colouring =
                Colouring::new(&subject.graph, generators, of_edge).ok_or_else(|| {
                    ReadError::new("edge_generators must name a generator for each edge")
                })?;
            subject.colouring =
                Some(if self.lettered == Some(false) { colouring.unlettered() } else { colouring });
        }
        if let Some(Value::String(chain)) = &self.cosets {
            subject = subject.with_cosets(chain)?;
        }
        subject.name = self.name;
        subject.edge_styles.extend(
            self.edge_styles.into_iter().flatten().map(|(edge, own)| (Edge(edge), own.into())),
        );
        if subject.edge_styles.keys().any(|edge| edge.index() >= subject.graph.edge_count()) {
            return Err(ReadError::new("edge_styles names an edge that does not exist"));
        }
        describe(&mut subject, self.weights, self.attributes.unwrap_or_default())?;
        if self.verdict.as_deref() == Some("upward") && subject.drawing.is_some() {
            let known = Pose::NAMES
                .iter()
                .find(|(name, _)| self.torus.as_deref().is_none_or(|torus| torus == *name));
            subject.upward_on = Some(
                known.ok_or_else(|| ReadError::new("the torus must be horizontal or vertical"))?.1,
            );
        }
        subject.points = points.filter(|points| points.len() == count);
        let surface = subject.points.as_ref().and_then(|points| {
            let axis = |edge| subject.graph.ends(edge).map(|v| points[v.index()]);
            let axes = subject.graph.edges().map(axis).map(|[p, q]| {
                (0..3).find(|&axis| p[usize::from(axis)] != q[usize::from(axis)]).unwrap_or(0)
            });
            toroidal_xyz::Surface::from_matchings(&subject.graph, axes.collect()).ok()
        });
        if let Some(surface) = surface {
            let points = subject.points.take();
            subject = surface.subject(&subject);
            subject.points = points;
        }
        Ok(subject)
    }

    fn false_claims(&self, subject: &Subject) -> Vec<String> {
        let Some(embedding) = subject.embedding.as_ref().filter(|_| subject.drawing.is_none())
        else {
            return Vec::new();
        };
        let by_verdict = ["planar", "toroidal"]
            .iter()
            .position(|&own| self.verdict.as_deref() == Some(own))
            .map(Value::from);
        let genus = self.upper.as_ref().or(by_verdict.as_ref());
        let mut lines =
            claims::of_map(embedding.map(), self.euler.as_ref(), self.orientable.as_ref(), genus);
        lines.extend(self.embeddings.iter().flat_map(|list| {
            claims::of_list(&subject.graph, list, self.embeddings_genus.as_ref().or(genus))
        }));
        lines
    }

    /// The map of `subject`, which a drawing on its surface needs.
    fn map<'a>(&self, subject: &'a Subject, lack: &str) -> Result<&'a Map, ReadError> {
        let map = subject.embedding.as_ref().ok_or_else(|| ReadError::new(lack))?.map();
        let faults = claims::of_map(map, self.euler.as_ref(), self.orientable.as_ref(), None);
        faults.first().map_or(Ok(map), |fault| Err(ReadError::new(fault)))
    }

    fn space_drawing(&mut self, subject: &Subject) -> Result<Option<SpaceDrawing>, ReadError> {
        let Some(SpaceEntry { points, triangles, vertices, paths }) = self.space.take() else {
            return Ok(None);
        };
        let map = self.map(subject, "a drawing in space needs a rotation")?.clone();
        let named = triangles.as_flattened().iter().chain(&vertices).chain(paths.iter().flatten());
        if let Some(point) = named.map(|own| own.0).find(|&own| own < 0) {
            return Err(ReadError::new(format_args!("the mesh has no point {point}")));
        }
        let number = |own: Whole| own.0 as u32;
        let (triangles, vertices) =
            (triangles.into_iter().map(|own| own.map(number)), vertices.into_iter().map(number));
        let paths = paths.into_iter().map(|path| path.into_iter().map(number).collect());
        Ok(Some(SpaceDrawing::new(
            map,
            points,
            triangles.collect(),
            vertices.collect(),
            paths.collect(),
        )?))
    }

    fn surface_drawing(&self, subject: &Subject) -> Result<Option<SurfaceDrawing>, ReadError> {
        let Some(tiles) = &self.tiles else { return Ok(None) };
        let map = self.map(subject, "tiles need a rotation")?;
        let [first_flags, loose] =
            [&self.first_flags, &self.loose_tiles].map(|own| own.as_deref().unwrap_or_default());
        tiles::drawing(map, tiles, first_flags, loose).map(Some)
    }

    fn with_edges(&mut self, edges: &[Vec<Whole>], limit: u64) -> Result<Subject, ReadError> {
        let width = if self.positions.is_some() { 4 } else { 2 };
        if let Some(index) =
            edges.iter().position(|edge| edge.len() != width || edge[0].0 < 0 || edge[1].0 < 0)
        {
            let form =
                if width == 4 { "[u, v, a, b]" } else { "[u, v], as there are no positions" };
            return Err(ReadError::new(format_args!(
                "edge {index} must be {form}, with u and v from 0"
            )));
        }
        let ends = edges.iter().map(|edge| (edge[0].0 as usize, edge[1].0 as usize));
        let count = (self.positions.as_ref().map(Vec::len))
            .or(self.labels.as_ref().map(Vec::len))
            .or(self.rotation.as_ref().map(Vec::len))
            .unwrap_or_else(|| ends.clone().map(|(u, v)| u.max(v) + 1).max().unwrap_or(0));
        check_size(count as u128, 0, limit)?;
        let graph = Graph::new(count, ends)?;
        let as_edges = |list: &[Whole]| Vec::from_iter(list.iter().map(|edge| Edge(edge.0 as u32)));
        let twisted = as_edges(self.twisted.as_deref().unwrap_or_default());
        let mut subject = match &self.rotation {
            None if twisted.is_empty() => Subject::from(graph.clone()),
            None => return Err(ReadError::new("twisted edges need a rotation")),
            Some(lists) => {
                let rotations = Vec::from_iter(lists.iter().map(|list| as_edges(list)));
                Map::from_signed_rotations(graph.clone(), &rotations, &twisted)?.into()
            }
        };
        subject.is_directed = self.directed == Some(true);
        let is_counted =
            self.positions.is_some() || self.labels.is_some() || self.rotation.is_some();
        if !is_counted && count > 0 && graph.degree(Vertex(0)) == 0 {
            subject
                .notes
                .push("vertex 0 is on no edge: the vertices of `edges` count from 0".into());
        }
        if let Some(positions) = self.positions.take() {
            let wraps = edges.iter().map(|edge| Wrap(edge[2].0, edge[3].0)).collect();
            let drawing = subject.drawing.insert(Drawing::new(graph, positions.into(), wraps)?);
            drawing.set_cell(self.cell.map_or(Ok(Cell::SQUARE), Cell::new)?);
            for (edge, bends) in self.bends.take().unwrap_or_default() {
                drawing.set_bends(Edge(edge), bends)?;
            }
        }
        Ok(subject)
    }
}

fn describe(
    subject: &mut Subject,
    weights: Option<Vec<Option<f64>>>,
    attributes: Vec<BTreeMap<String, Value>>,
) -> Result<(), ReadError> {
    if weights.as_ref().is_some_and(|weights| weights.len() != subject.graph.edge_count()) {
        return Err(ReadError::new("weights must have a number, or null, for each edge"));
    }
    if ![0, subject.graph.vertex_count()].contains(&attributes.len()) {
        return Err(ReadError::new("attributes must have an object for each vertex"));
    }
    subject.weights = weights.map(|weights| weights.into_iter().collect());
    for (v, object) in subject.graph.vertices().zip(attributes) {
        for (name, value) in object {
            let value = match value {
                Value::Bool(truth) => Attribute::Boolean(truth),
                Value::String(text) => Attribute::Text(text),
                other => super::builder::untyped(&other.to_string()),
            };
            subject.attributes.insert(v, name, value);
        }
    }
    Ok(())
}
