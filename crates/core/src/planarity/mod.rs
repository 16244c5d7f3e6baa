//! Planarity, in linear time and without recursion.

mod left_right;
mod palm;

use crate::minimal::minimal_subgraph;
use crate::{Control, Edge, Graph, Map, Stopped};
use left_right::Sides;
use palm::PalmTree;

impl Graph {
    /// Whether the graph can be drawn in the plane without crossings.
    pub fn is_planar(&self) -> bool {
        Sides::find(&PalmTree::new(self)).is_some()
    }

    /// The edges of a subdivided K5 or K3,3, if the graph is not planar.
    pub fn kuratowski_subgraph(&self) -> Option<Vec<Edge>> {
        self.kuratowski_within(&Control::default()).ok()?
    }

    pub(crate) fn kuratowski_within(
        &self,
        control: &Control,
    ) -> Result<Option<Vec<Edge>>, Stopped> {
        let is_dense = |graph: &Graph| {
            let most = 3 * graph.vertex_count().max(3) - 6;
            graph.edge_count() > most && graph.simplified().edges.len() > most
        };
        let fails = |graph: &Graph| {
            control
                .check()
                .map(|()| graph.edge_count() >= 9 && (is_dense(graph) || !graph.is_planar()))
        };
        fails(self)?.then(|| minimal_subgraph(self, fails)).transpose()
    }

    /// An embedding of genus 0, if there is one.
    pub fn planar_map(&self) -> Option<Map> {
        let mut palm = PalmTree::new(self);
        let left = Sides::find(&palm)?.resolve();
        Some(Map::from_successors(self.clone(), palm.rotations(self, &left)))
    }
}
