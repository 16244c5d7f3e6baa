//! Lists of faces: `name=[[1,2,3],[1,2,4],...]` as in Lutz's catalogue, or one face on each line.

use toroidal_core::{FaceList, Labels, Singularity, Subject};

use super::ReadOptions;
use super::names::Names;
use super::text::TextReader;
use crate::ReadError;

/// Why `corners` bound no face.
pub(super) fn flaw(corners: &[usize]) -> Option<&'static str> {
    if corners.len() < 3 {
        return Some("a face needs at least three corners");
    }
    let repeats = corners.iter().zip(corners.iter().cycle().skip(1)).any(|(a, b)| a == b);
    repeats.then_some("a face has the same corner twice in a row")
}

pub(super) fn subject(
    faces: &FaceList,
    labels: Labels,
    options: &ReadOptions,
) -> Result<Subject, ReadError> {
    let mut subject = Subject::from(faces.graph().clone()).with_labels(labels);
    if options.ignore_embedding {
        return Ok(subject);
    }
    let label = |vertex| subject.labels.get(vertex);
    let embedding = faces.embedding().map_err(|singularity| {
        let cause = match singularity {
            Singularity::Edge(edge) => {
                let [u, v] = faces.graph().ends(edge).map(label);
                format!("more than two faces meet at the edge from {u} to {v}")
            }
            Singularity::Vertex(v) => format!("the faces at vertex {} form several fans", label(v)),
        };
        ReadError::new(format!(
            "{cause}, so this is no surface; --ignore-embedding takes the graph"
        ))
    })?;
    subject.embedding = Some(embedding);
    Ok(subject)
}

#[derive(Default)]
struct Parser {
    names: Names,
    faces: Vec<Vec<usize>>,
    corners: Vec<usize>,
    title: Option<String>,
    /// The brackets that are open.
    depth: usize,
}

impl Parser {
    fn add_corners(&mut self, text: &str) {
        let words = text.split([' ', '\t', ',', ';']).map(|word| word.trim_matches(['"', '\'']));
        self.corners
            .extend(words.filter(|word| !word.is_empty()).map(|word| self.names.index(word)));
    }

    fn end_face(&mut self) -> Result<(), &'static str> {
        flaw(&self.corners).map_or(Ok(()), Err)?;
        self.faces.push(std::mem::take(&mut self.corners));
        Ok(())
    }

    /// Returns whether the line closed the list.
    fn add_line(&mut self, mut line: &str) -> Result<bool, &'static str> {
        if self.depth == 0 {
            if let Some((title, rest)) = line.split_once('=') {
                self.title = Some(title.trim_end_matches(':').trim().into());
                line = rest;
            } else if !line.contains('[') {
                self.add_corners(line);
                return self.end_face().map(|()| false);
            }
        }
        let is_filler = |text: &str| text.trim_matches([' ', '\t', ',', ';']).is_empty();
        loop {
            let (before, after) = line.split_at(line.find(['[', ']']).unwrap_or(line.len()));
            if self.depth == 2 {
                self.add_corners(before);
            } else if !is_filler(before) {
                return Err("a corner stands outside the brackets of a face");
            }
            match (after.chars().next(), self.depth) {
                (None, _) => return Ok(false),
                (Some('['), 0 | 1) => self.depth += 1,
                (Some(']'), 2) => {
                    self.end_face()?;
                    self.depth = 1;
                }
                (Some(']'), 1) if is_filler(&after[1..]) => return Ok(true),
                _ => return Err("the brackets do not make a list of faces"),
            }
            line = &after[1..];
        }
    }
}

pub(super) fn read(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let mut parser = Parser::default();
    let (mut first, mut closed) = (None, false);
    while !closed && let Some((number, line)) = text.next_content()? {
        let start = *first.get_or_insert(number);
        if parser.depth > 0 && line.contains('=') {
            break;
        }
        closed = parser.add_line(&line).map_err(|cause| {
            let begins_another = parser.depth > 0 && line.starts_with("[[");
            ReadError::at(if begins_another { start } else { number }, cause)
        })?;
        options.check_size(parser.names.len(), parser.faces.len())?;
    }
    let Some(first) = first else { return Ok(None) };
    if !closed && (parser.depth > 0 || parser.faces.is_empty()) {
        return Err(ReadError::at(first, "the list of faces is cut short: a ] is missing"));
    }
    let faces = FaceList::new(parser.names.len(), &parser.faces).map_err(ReadError::new)?;
    let mut subject = subject(&faces, parser.names.into_labels(), options)
        .map_err(|error| ReadError::at(first, error.cause))?;
    subject.name = parser.title;
    Ok(Some(subject))
}
