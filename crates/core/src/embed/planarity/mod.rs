//! Planarity, in linear time and without recursion.

mod blocks;
mod kuratowski;
mod left_right;
mod palm;

use crate::{Control, Edge, Graph, Map};
pub use blocks::blocks;
pub(crate) use kuratowski::kuratowski;
use left_right::Sides;
use palm::PalmTree;

impl Graph {
    /// Whether the graph can be drawn in the plane without crossings.
    pub fn is_planar(&self) -> bool {
        // K3,3, with nine edges, is the smallest graph that is not planar.
        self.edge_count() < 9
            || (!self.is_too_dense() && Sides::find(&PalmTree::new(self)).is_some())
    }

    /// The edges of a subdivided K5 or K3,3, if the graph is not planar.
    pub fn kuratowski_subgraph(&self) -> Option<Vec<Edge>> {
        (!self.is_planar()).then(|| kuratowski(self, &Control::default()).ok()?)?
    }

    /// An embedding of genus 0, if there is one.
    pub fn planar_map(&self) -> Option<Map> {
        let mut palm = (!self.is_too_dense()).then(|| PalmTree::new(self))?;
        let left = Sides::find(&palm)?.resolve();
        Some(Map::from_successors(self.clone(), palm.rotations(self, &left)))
    }

    fn is_too_dense(&self) -> bool {
        let most = 3 * self.vertex_count().max(3) - 6;
        self.edge_count() > most && self.simple_graph().edge_count() > most
    }
}
