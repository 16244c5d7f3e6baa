//! Planarity, in linear time and without recursion.

mod left_right;
mod palm;

use crate::{Graph, Map};
use left_right::Sides;
use palm::PalmTree;

impl Graph {
    /// Whether the graph can be drawn in the plane without crossings.
    pub fn is_planar(&self) -> bool {
        Sides::find(&PalmTree::new(self)).is_some()
    }

    /// An embedding of genus 0, if there is one.
    pub fn planar_map(&self) -> Option<Map> {
        let mut palm = PalmTree::new(self);
        let left = Sides::find(&palm)?.resolve();
        Some(Map::from_successors(self.clone(), palm.rotations(self, &left)))
    }
}
