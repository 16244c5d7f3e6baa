//! Positions for vertices and routes for edges. Any map of genus 0 or 1 is drawn straight, by way
//! of a triangulation of the torus.

mod equator;
mod multiple_edges;
mod mutable_map;
mod reduction;
mod regular;
mod renumbering;
mod scaffold;
mod scatter;
mod shift_method;
mod smoothing;
mod triangulate;

pub use multiple_edges::STRAIGHT_UP_TO;
pub use renumbering::Renumbering;
pub use scaffold::Scaffold;
