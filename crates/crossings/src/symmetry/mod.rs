//! Drawings in which a group of automorphisms acts by isometries of the torus.

mod rotations;
mod translations;

use toroidal_core::unstable::DisjointSets;
use toroidal_core::{Control, Drawing, Graph, Permutation, Stopped, Vertex};

use crate::Effort;
use crate::orbit::{Orbit, Turn};
use crate::polylines::with_orbits_moved;
pub use rotations::drawings_with_rotations;

/// A straight-line drawing that a group of isometries takes to itself.
#[derive(Clone)]
pub struct SymmetricDrawing {
    /// The drawing.
    pub drawing: Drawing,
    /// The number of translations in the group, the identity included.
    pub translations: usize,
    /// The order of its rotations: 1, 2, 3, 4 or 6.
    pub rotation: usize,
    /// Those orbits that are not held on the centres of rotations.
    orbits: Vec<Orbit>,
}

impl SymmetricDrawing {
    /// The same with whole orbits moved, so that fewer edges cross and vertices have room.
    pub fn improved(&self, seed: u64, effort: &Effort) -> Self {
        // A single orbit of translations can only slide.
        if self.orbits.len() == 1 && self.rotation == 1 {
            return self.clone();
        }
        let drawing = with_orbits_moved(&self.drawing, &self.orbits, seed, effort).centred();
        Self { drawing, ..self.clone() }
    }
}

/// Up to `count` drawings in which the commuting automorphisms of `group` are translations, those with
/// the shortest edges first. There are none unless the group acts freely.
pub fn drawings_with_translations(
    graph: &Graph,
    group: &[Permutation],
    count: usize,
    seed: u64,
    control: &Control,
) -> Result<Vec<SymmetricDrawing>, Stopped> {
    let drawings = translations::drawings(graph, group, count, seed, control)?;
    let mut sets = DisjointSets::new(graph.vertex_count());
    for generator in group.iter().filter(|_| !drawings.is_empty()) {
        graph.vertices().for_each(|v| _ = sets.join([v, generator.apply(v)]));
    }
    let mut members = Vec::from_iter(graph.vertices().map(|v| (sets.find(v), v)));
    members.sort_unstable();
    let orbit =
        |run: &[(Vertex, Vertex)]| Orbit::from_iter(run.iter().map(|&(_, v)| (v, Turn::NONE)));
    let orbits = Vec::from_iter(members.chunk_by(|a, b| a.0 == b.0).map(orbit));
    let translations = graph.vertex_count() / orbits.len().max(1);
    let whole =
        |drawing| SymmetricDrawing { drawing, translations, rotation: 1, orbits: orbits.clone() };
    Ok(drawings.into_iter().map(whole).collect())
}
