//! Meshes. Their faces make a map, and the places of their vertices serve only to close seams.

mod binary;
mod text;
mod welding;

use std::collections::HashSet;

use toroidal_core::Setting::{KeepSeams, LargestComponent};
use toroidal_core::{FaceList, Graph, Labels, Subject};

use super::{ReadOptions, faces};
use crate::ReadError;

pub(super) use binary::{is_binary_stl, read_ply, read_stl};
pub(super) use text::{is_obj_start, is_off_header, read_obj, read_off};

#[derive(Default)]
struct Mesh {
    points: Vec<[f64; 3]>,
    polygons: Vec<Vec<usize>>,
    /// Edges that the file gives beside its faces.
    lines: Vec<(usize, usize)>,
}

impl Mesh {
    /// The vertices are labelled with their numbers in the file, which begin with `first`.
    fn finish(mut self, first: usize, options: &ReadOptions) -> Result<Subject, ReadError> {
        options.check_size(self.points.len(), self.polygons.len() + self.lines.len())?;
        let mut faces = FaceList::new(self.points.len(), &self.polygons)?;
        let (mut notes, mut labels) = (Vec::new(), numbered_from(first));
        if !options.keep_seams
            && !faces.is_closed()
            && let Some((welded, kept)) = self.welded(&faces)
        {
            let count = self.points.len() - kept.len();
            let note = "vertices on seams were welded to others at the same points";
            notes.push(format!("{count} {note}; {KeepSeams} leaves them apart"));
            labels =
                Labels::computed(move |v| (kept.get(v.index()).unwrap_or(&0) + first).to_string());
            faces = FaceList::new(welded.points.len(), &welded.polygons)?;
            self = welded;
        }
        let graph = faces.graph();
        let sides = || graph.edges().map(|edge| graph.ends(edge).map(|v| v.index()).into());
        if !self.lines.is_empty() {
            let known = HashSet::<(usize, usize)>::from_iter(sides());
            self.lines.retain(|&(u, v)| !known.contains(&(u, v)) && !known.contains(&(v, u)));
        }
        let mut subject = if self.lines.is_empty() {
            faces::subject(&faces, labels, options)?
        } else {
            if !self.polygons.is_empty() {
                notes.push(
                    "it has edges that are in no face, so it is read as a graph, not a map".into(),
                );
            }
            Subject::from(Graph::new(self.points.len(), sides().chain(self.lines))?)
                .with_labels(labels)
        };
        let unused = subject.graph.vertices().filter(|&v| subject.graph.degree(v) == 0).count();
        let are = if unused == 1 { "vertex is" } else { "vertices are" };
        if unused > 0 && !options.largest_component {
            notes.push(format!("{unused} {are} in no face; {LargestComponent} leaves such out"));
        }
        subject.notes = notes;
        Ok(subject)
    }
}

fn numbered_from(first: usize) -> Labels {
    if first == 0 { Labels::default() } else { super::rotations::from_one() }
}
