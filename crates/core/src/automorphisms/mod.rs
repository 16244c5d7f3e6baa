//! Random automorphisms, by individualisation and refinement.
//!
//! Singling out vertices until all cells are single gives one reference order. Any other run that
//! leaves the same trace proposes an automorphism, which is then checked. Choosing at random makes
//! it nearly uniform in the group. Memory is linear, and the work is capped.

mod partition;

use std::ops::Range;

use fastrand::Rng;

use crate::{Control, Graph, Permutation, Stopped, Vertex};
use partition::Partition;

/// Each automorphism may take this many steps, plus some for each dart.
const WORK: u64 = 3_000_000;
const WORK_PER_DART: u64 = 100;

/// One choice of the reference run: the cell chosen from, and its part of the trace.
struct ReferenceChoice {
    cell: usize,
    trace: Range<usize>,
}

struct AutomorphismSearch<'a> {
    graph: &'a Graph,
    partition: Partition<'a>,
    levels: Vec<ReferenceChoice>,
    trace: Vec<u64>,
    reference: Vec<Vertex>,
}

/// Up to `count` random automorphisms other than the identity, each one checked.
///
/// Finding none does not prove that there is none.
pub fn random_automorphisms(
    graph: &Graph,
    count: usize,
    seed: u64,
    control: &Control,
) -> Result<Vec<Permutation>, Stopped> {
    let mut found = Vec::new();
    if graph.vertex_count() < 2 || count == 0 {
        return Ok(found);
    }
    control.report("automorphisms", None);
    let mut search = AutomorphismSearch::new(graph);
    let mut rng = Rng::with_seed(seed);
    // With a group of order 2, each draw is the identity half the time.
    for _ in 0..count + 8 {
        match search.draw(&mut rng, control)? {
            Some(identity) if identity.is_identity() => {}
            Some(automorphism) => found.push(automorphism),
            None => break,
        }
        if found.len() >= count || search.levels.is_empty() {
            break;
        }
    }
    Ok(found)
}

impl<'a> AutomorphismSearch<'a> {
    fn new(graph: &'a Graph) -> Self {
        let mut partition = Partition::new(graph);
        let root = partition.mark();
        let (mut levels, mut trace) = (Vec::<ReferenceChoice>::new(), Vec::new());
        while let Some(cell) = partition.open_cell(levels.last().map_or(0, |level| level.cell)) {
            let start = trace.len();
            partition.single_out(partition.order[cell], |event| {
                trace.push(event);
                true
            });
            levels.push(ReferenceChoice { cell, trace: start..trace.len() });
        }
        let reference = partition.order.clone();
        partition.undo(root);
        Self { graph, partition, levels, trace, reference }
    }

    /// A depth-first search in random order. `None` if it ran out of work.
    fn draw(&mut self, rng: &mut Rng, control: &Control) -> Result<Option<Permutation>, Stopped> {
        let root = self.partition.mark();
        let limit = self.partition.work + WORK + WORK_PER_DART * self.graph.dart_count() as u64;
        // For each level: its mark, and the vertices left to try once the first has failed.
        let mut path: Vec<(usize, Option<Vec<Vertex>>)> = Vec::new();
        let mut descend = true;
        let mut found = None;
        while found.is_none() && self.partition.work < limit {
            control.check()?;
            let vertex = if !descend {
                let depth = path.len().saturating_sub(1);
                let Some((mark, untried)) = path.last_mut() else { break };
                self.partition.undo(*mark);
                let cell = self.partition.cell(self.levels[depth].cell);
                let untried = untried.get_or_insert_with(|| cell.to_vec());
                if untried.is_empty() {
                    path.pop();
                    continue;
                }
                untried.swap_remove(rng.usize(..untried.len()))
            } else if let Some(level) = self.levels.get(path.len()) {
                path.push((self.partition.mark(), None));
                let cell = self.partition.cell(level.cell);
                cell[rng.usize(..cell.len())]
            } else {
                (found, descend) = (self.proposal(), false);
                continue;
            };
            let mut expected = self.trace[self.levels[path.len() - 1].trace.clone()].iter();
            self.partition.work += 1;
            descend = self.partition.single_out(vertex, |event| expected.next() == Some(&event))
                && expected.len() == 0;
        }
        self.partition.undo(root);
        Ok(found)
    }

    fn proposal(&mut self) -> Option<Permutation> {
        self.partition.work += self.graph.dart_count() as u64;
        let mut images = vec![0; self.reference.len()];
        for (from, to) in self.reference.iter().zip(&self.partition.order) {
            images[from.index()] = to.0;
        }
        Permutation::from_images(images).filter(|found| found.is_automorphism_of(self.graph))
    }
}
