//! An upward drawing without coordinates: what a level meets as it rises.
//!
//! Each layer, or each tube of the vertical torus, is a cylinder. It is cut open along a rising seam
//! that crosses no arc, though it may pass through vertices. In the strip that is left, the arcs
//! have one order from left to right.

use toroidal_core::{Edge, Table, Vertex};

/// The way of one arc.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Track {
    /// The layer, or the leg of the vertical torus.
    pub(crate) layer: usize,
    /// Its place from left to right: below the upper saddle, and above it.
    pub(crate) ranks: [u32; 2],
    /// For its tail and its head: whether it reaches the vertex from beyond the seam.
    pub(crate) turns: [bool; 2],
    /// The same, for the point at which it leaves its leg.
    pub(crate) turns_at_saddle: bool,
}

/// The part of the vertical torus that a vertex lies in. The horizontal one has only legs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Zone {
    Bottom,
    #[default]
    Legs,
    Top,
}

#[derive(Clone, Debug)]
pub(crate) struct Sweep {
    /// The vertices that have arcs, from the bottom up.
    pub(crate) order: Vec<Vertex>,
    pub(crate) tracks: Table<Edge, Track>,
    /// The sources that join both layers, in their order round the lowest circle, and such sinks.
    pub(crate) circles: [Vec<Vertex>; 2],
    /// Present if the drawing uses the handle of the vertical torus.
    pub(crate) zones: Option<Table<Vertex, Zone>>,
}
