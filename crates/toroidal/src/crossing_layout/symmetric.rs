//! Finds automorphisms, and the drawings that show them as isometries of the torus.

use std::collections::HashSet;

use rayon::prelude::*;
use toroidal_core::{Control, Permutation, random_automorphisms};
use toroidal_crossings::{
    Effort, SymmetricDrawing, drawings_with_rotations, drawings_with_translations, has_room,
};

use super::{Counted, CrossingLayout, MOVED_UP_TO};
use crate::Error;
use crate::spectral_guesses::SpectralGuesses;

/// Beyond this many vertices and edges one drawing is made, and otherwise about `MANY`.
const LARGE: usize = 5000;
const MANY: usize = 24;
/// Rotations are sought up to this many vertices, among the products of so many automorphisms.
const ROTATIONS_UP_TO: usize = 1500;
const GENERATORS: usize = 6;
/// So many of the drawings have their orbits moved.
const IMPROVED: usize = 4;

/// Drawings of the component of `guesses`, with as large groups of translations as were found.
pub(crate) fn with_translations(
    guesses: &mut SpectralGuesses,
    seed: u64,
    control: &Control,
) -> Result<Vec<SymmetricDrawing>, Error> {
    let mut groups = guesses.commutative_groups(control)?;
    // Less symmetry often allows fewer crossings, so one group of each pair of orders competes.
    let mut orders = HashSet::new();
    groups.retain(|group| orders.insert(Vec::from_iter(group.iter().map(Permutation::order))));

    let graph = guesses.component();
    let wanted = if graph.vertex_count() + graph.edge_count() > LARGE { 1 } else { MANY };
    let mut drawings = Vec::new();
    for group in &groups {
        if drawings.len() < wanted {
            drawings.extend(drawings_with_translations(
                graph,
                group,
                wanted.div_ceil(8),
                seed,
                control,
            )?);
        }
    }
    Ok(drawings)
}

impl CrossingLayout<'_> {
    /// The symmetric drawing with the fewest crossings, once those are divided by the order of its group
    /// to the power `liking`. `None` if there is none in which every vertex has room.
    pub(super) fn symmetric(&self, liking: f64, effort: &Effort) -> Option<Counted> {
        let (graph, seed, control) = (&self.graph, self.options.seed, self.control);
        graph.is_connected().then_some(())?;
        let mut guesses =
            SpectralGuesses::for_symmetry(self.subject, self.options, control).ok()?;
        let mut found = with_translations(&mut guesses, seed, control).ok()?;
        if graph.vertex_count() <= ROTATIONS_UP_TO {
            let generators = random_automorphisms(graph, GENERATORS, seed, control).ok()?;
            found
                .extend(drawings_with_rotations(graph, &generators, seed, &effort.part(0.4)).ok()?);
        }
        if graph.edge_count() > MOVED_UP_TO {
            return found.into_iter().next().map(|own| self.counted_symmetric(own));
        }
        let counted = |own: SymmetricDrawing| (self.counted_symmetric(own.clone()), own);
        let mut found = Vec::from_par_iter(found.into_par_iter().map(counted));
        found.sort_by(|a, b| a.0.cost(liking).total_cmp(&b.0.cost(liking)));
        let improve = |(_, own): &(Counted, SymmetricDrawing)| {
            self.counted_symmetric(own.improved(seed, &effort.part(1.2 / IMPROVED as f64)))
        };
        let mut all = Vec::from_par_iter(found.par_iter().take(IMPROVED).map(improve));
        all.extend(found.into_iter().skip(IMPROVED).map(|(counted, _)| counted));
        all.sort_by(|a, b| a.cost(liking).total_cmp(&b.cost(liking)));
        all.into_iter().find(|own| own.is_of_use && has_room(&own.drawing))
    }
}
