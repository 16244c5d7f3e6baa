//! The blocks of a graph: its largest parts with no cut vertex (Hopcroft and Tarjan). Linear time.

use super::palm::PalmTree;
use crate::{Edge, Graph};

/// The edges of each block of `graph`.
pub fn blocks(graph: &Graph) -> Vec<Vec<Edge>> {
    graph.blocks()
}

impl Graph {
    /// The edges of each block. A bridge is a block; loops are left out.
    pub(crate) fn blocks(&self) -> Vec<Vec<Edge>> {
        let palm = PalmTree::unordered(self);
        let mut blocks: Vec<Vec<Edge>> = Vec::new();
        // For each node, the block of the tree arc that arrives there.
        let mut entered = vec![0; palm.nodes.len()];
        for (index, arc) in (0..).zip(&palm.arcs) {
            let mut block = entered[arc.source as usize];
            if palm.is_tree_arc(index) {
                if arc.low == palm.nodes[arc.source as usize].height {
                    block = blocks.len() as u32;
                    blocks.push(Vec::new());
                }
                entered[arc.target as usize] = block;
            }
            blocks[block as usize].push(arc.dart.edge());
        }
        blocks
    }
}
