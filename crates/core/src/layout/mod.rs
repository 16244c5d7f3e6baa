//! Straight-line drawings of any map of genus 0 or 1, by way of a triangulation of the torus.

mod canonical;
mod equator;
mod mesh;
mod reduction;
mod regular;
mod scaffold;
mod smoothing;
mod triangulate;

pub use scaffold::Scaffold;
