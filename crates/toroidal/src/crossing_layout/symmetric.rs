//! Evenly spread drawings, with as large a group of translations as was found.

use std::collections::HashSet;

use toroidal_core::{Drawing, Permutation};

use super::Problem;
use super::orbit_placement::drawings_with_translations;
use crate::Error;

/// Beyond this many vertices and edges one drawing is made, and otherwise about `MANY`.
const LARGE: usize = 5000;
const MANY: usize = 24;

pub(super) fn draw(problem: Problem) -> Result<Vec<Drawing>, Error> {
    let Problem { guesses: Some(guesses), seed, control, .. } = problem else {
        return Ok(Vec::new());
    };
    let mut groups = guesses.commutative_groups(control)?;
    // Less symmetry often allows fewer crossings, so one group of each pair of orders competes.
    let mut orders = HashSet::new();
    groups.retain(|group| orders.insert(Vec::from_iter(group.iter().map(Permutation::order))));

    let graph = guesses.component();
    let wanted = if graph.vertex_count() + graph.edge_count() > LARGE { 1 } else { MANY };
    let draw = |group: &[Permutation]| {
        drawings_with_translations(graph, group, wanted.div_ceil(8), seed, control)
    };
    let mut drawings = Vec::new();
    for group in &groups {
        if drawings.len() < wanted {
            drawings.extend(draw(group)?);
        }
    }
    if drawings.is_empty() && !guesses.keeps_automorphism() {
        drawings = draw(&[])?;
    }
    Ok(drawings.into_iter().map(|drawing| guesses.with_other_components(drawing)).collect())
}
