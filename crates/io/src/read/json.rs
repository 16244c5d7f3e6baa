//! Our own JSON: drawings, and embeddings given as rotations. A file may hold many objects.

use std::collections::BTreeMap;

use serde::Deserialize;
use toroidal_core::{
    Cell, Colouring, Drawing, Edge, Generator, Graph, Map, Point, Subject, Wrap, check_size,
};

use super::text::Text;
use crate::ReadError;
use crate::error::quoted;
use crate::write::{DRAWING_FORMAT, DRAWING_VERSION};

/// Fields that are not listed are ignored, so what the file claims about itself is never trusted.
#[derive(Deserialize)]
struct Document {
    format: Option<String>,
    version: Option<u32>,
    name: Option<String>,
    labels: Option<Vec<String>>,
    cell: Option<[Point; 2]>,
    positions: Option<Vec<Point>>,
    edges: Vec<Vec<i32>>,
    bends: Option<BTreeMap<u32, Vec<Point>>>,
    rotation: Option<Vec<Vec<u32>>>,
    generators: Option<Vec<GeneratorEntry>>,
    edge_generators: Option<Vec<u16>>,
}

#[derive(Deserialize)]
struct GeneratorEntry {
    name: String,
    directed: bool,
}

pub(super) fn read(text: &mut Text, limit: u64) -> Result<Option<Subject>, ReadError> {
    let Some((first, object)) = next_object(text)? else { return Ok(None) };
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
    document.into_subject(limit).map(Some).map_err(|cause| ReadError::at(first, cause))
}

/// The lines up to the one that closes the first brace, and the number of the first.
fn next_object(text: &mut Text) -> Result<Option<(usize, String)>, ReadError> {
    let (mut object, mut first) = (String::new(), None);
    let (mut depth, mut in_string, mut escaped) = (0i64, false, false);
    while let Some((number, line)) = text.next_line()? {
        if first.is_none() && line.is_empty() {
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
    fn into_subject(self, limit: u64) -> Result<Subject, Box<dyn std::error::Error>> {
        if let Some(format) = self.format.as_ref().filter(|&format| format != DRAWING_FORMAT) {
            return Err(format!("the format is {}, not {DRAWING_FORMAT:?}", quoted(format)).into());
        }
        if let Some(version) = self.version.filter(|&version| version != DRAWING_VERSION) {
            return Err(
                format!("version {version} is not known; this reads {DRAWING_VERSION}").into()
            );
        }
        let width = if self.positions.is_some() { 4 } else { 2 };
        let is_bad = |edge: &Vec<i32>| edge.len() != width || edge[0] < 0 || edge[1] < 0;
        if let Some(index) = self.edges.iter().position(is_bad) {
            let form =
                if width == 4 { "[u, v, a, b]" } else { "[u, v], as there are no positions" };
            return Err(format!("edge {index} must be {form}, with u and v from 0").into());
        }
        let ends = self.edges.iter().map(|edge| (edge[0] as usize, edge[1] as usize));
        let count = (self.positions.as_ref().map(Vec::len))
            .or(self.labels.as_ref().map(Vec::len))
            .or(self.rotation.as_ref().map(Vec::len))
            .unwrap_or_else(|| ends.clone().map(|(u, v)| u.max(v) + 1).max().unwrap_or(0));
        check_size(count as u128, 0, limit)?;
        let graph = Graph::new(count, ends)?;

        let mut subject = match self.rotation {
            None => Subject::from(graph.clone()),
            Some(lists) => {
                let edges = |list: Vec<u32>| list.into_iter().map(Edge).collect();
                Map::from_rotations(graph.clone(), &Vec::from_iter(lists.into_iter().map(edges)))?
                    .into()
            }
        };
        if let Some(positions) = self.positions {
            let wraps = self.edges.iter().map(|edge| Wrap(edge[2], edge[3])).collect();
            let drawing = subject.drawing.insert(Drawing::new(graph, positions.into(), wraps)?);
            drawing.set_cell(self.cell.map_or(Ok(Cell::SQUARE), Cell::new)?);
            for (edge, bends) in self.bends.unwrap_or_default() {
                drawing.set_bends(Edge(edge), bends)?;
            }
        }
        match self.labels {
            Some(labels) if labels.len() != count => {
                return Err(
                    format!("there are {} labels for {count} vertices", labels.len()).into()
                );
            }
            Some(labels) => subject.labels = labels.into(),
            None => {}
        }
        if let (Some(generators), Some(of_edge)) = (self.generators, self.edge_generators) {
            let generators =
                generators.into_iter().map(|g| Generator::new(g.name, g.directed)).collect();
            let colouring = Colouring::new(&subject.graph, generators, of_edge.into());
            subject.colouring =
                Some(colouring.ok_or("edge_generators must name a generator for each edge")?);
        }
        subject.name = self.name;
        Ok(subject)
    }
}
