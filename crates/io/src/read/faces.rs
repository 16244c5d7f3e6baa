//! Lists of faces, in whatever format they came.

use std::borrow::Cow;
use std::collections::HashSet;

use toroidal_core::Setting::IgnoreEmbedding;
use toroidal_core::{FaceList, Labels, Singularity, Subject};

use super::ReadOptions;
use super::builder::Builder;
use super::names::Names;
use crate::format::AS_SIMPLICES;
use crate::{Format, ReadError};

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
    if options.skips_embedding() {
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
        ReadError::new(format!("{cause}, so this is no surface; {IgnoreEmbedding} takes the graph"))
    })?;
    subject.embedding = Some(embedding);
    Ok(subject)
}

/// Faces that are given by the labels of their corners.
#[derive(Default)]
pub(super) struct Polygons {
    names: Names,
    corners: Vec<Vec<usize>>,
}

/// How much rows of labels look like the faces of a surface.
#[derive(PartialEq)]
pub(super) enum Likeness {
    /// Weights all but never close up into a surface.
    Closed,
    /// They make a surface with holes, and most of their sides are shared.
    WithHoles,
    Unlike,
}

impl Polygons {
    pub(super) fn add(&mut self, labels: &[Cow<str>]) -> Result<(), ReadError> {
        let corners = Vec::from_iter(labels.iter().map(|label| self.names.index(label)));
        flaw(&corners).map_or(Ok(()), |cause| Err(ReadError::new(cause)))?;
        self.corners.push(corners);
        Ok(())
    }

    pub(super) fn likeness(&self) -> Likeness {
        let Ok(faces) = FaceList::new(self.names.len(), &self.corners) else {
            return Likeness::Unlike;
        };
        let sides: usize = self.corners.iter().map(Vec::len).sum();
        let are_shared = 4 * faces.graph().edge_count() <= 3 * sides && self.corners.len() > 3;
        // A path whose edges all weigh the same would make a fan round that weight.
        let ends = HashSet::<_>::from_iter(self.corners.iter().flat_map(|face| &face[..2]));
        let thirds = HashSet::from_iter(self.corners.iter().map(|face| &face[2]));
        let are_shared = are_shared
            && 2 * thirds.intersection(&ends).count() >= thirds.len()
            && thirds.len() > 1;
        if faces.is_closed() && sides > 0 {
            Likeness::Closed
        } else if are_shared && faces.map().is_ok() {
            Likeness::WithHoles
        } else {
            Likeness::Unlike
        }
    }

    pub(super) fn finish(self, options: &ReadOptions) -> Result<Subject, ReadError> {
        options.check_size(self.names.len(), self.corners.len())?;
        let faces = FaceList::new(self.names.len(), &self.corners)?;
        let mut notes = Vec::from_iter(self.names.note_on_near_labels());
        let may_be_simplices =
            self.corners.iter().all(|own| own.len() > 3) && options.format.is_none();
        if may_be_simplices && options.skips_embedding() && faces.map().is_err() {
            let note =
                "the lists are read as polygons, such as quadrilaterals, which make no surface";
            notes.push(Format::Simplices.offered(note, "joins every two vertices of a list"));
        }
        let offers = if may_be_simplices { &[AS_SIMPLICES][..] } else { &[] };
        let mut subject = subject(&faces, self.names.into_labels(), options)
            .map_err(|error| error.offering(offers))?;
        subject.notes = notes;
        Ok(subject)
    }
}

/// The graph of a simplicial complex, in which every two vertices of one of the `simplices` are joined.
pub(super) fn skeleton<'a>(
    simplices: impl Iterator<Item = Vec<Cow<'a, str>>>,
    options: &ReadOptions,
) -> Result<Subject, ReadError> {
    let mut graph = Builder::default();
    for labels in simplices {
        let corners = Vec::from_iter(labels.iter().map(|label| graph.ids.index(label)));
        options.check_size(graph.edges.len(), corners.len().saturating_pow(2) / 2)?;
        for (index, &v) in corners.iter().enumerate() {
            corners[..index].iter().filter(|&&u| u != v).for_each(|&u| graph.add_edge(u, v, None));
        }
    }
    graph.drop_repeats();
    graph.finish(options)
}
