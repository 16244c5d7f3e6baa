//! A *sweep* is an upward drawing without coordinates. Raise a horizontal level through the drawing: the sweep
//! lists the vertices in the order in which the level passes them, and the arcs that it meets.
//!
//! A *tube* is a part of the torus in which each level is one closed curve: a layer of the horizontal
//! torus, or a limb or a cap of the vertical one. It is cut open along a rising curve that crosses no arc,
//! the *seam*, which may pass through vertices. In the strip that is left, the arcs have one order from left
//! to right.

use toroidal_core::{Edge, Table, Vertex};

use crate::rings::CircularLists;

/// The way of one arc.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Track {
    /// The layer, or the limb of the vertical torus. In a cap, it is the half that faces that limb.
    pub(crate) layer: usize,
    /// Its place from left to right: in the bottom cap, in its layer or limb, and in the top cap.
    pub(crate) ranks: [u32; 3],
    /// For its tail and its head: whether it reaches the vertex from beyond the seam.
    pub(crate) turns: [bool; 2],
    /// The same, for the points at which it leaves the bottom cap and its limb.
    pub(crate) turns_at_saddles: [bool; 2],
}

/// The part of the vertical torus that a vertex lies in. The horizontal one has only limbs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Zone {
    Bottom,
    LowerSaddle,
    #[default]
    Legs,
    UpperSaddle,
    Top,
}

impl Zone {
    pub(crate) fn just_above(self) -> Self {
        match self {
            Self::LowerSaddle => Self::Legs,
            Self::UpperSaddle => Self::Top,
            other => other,
        }
    }

    pub(crate) fn just_below(self) -> Self {
        match self {
            Self::LowerSaddle => Self::Bottom,
            Self::UpperSaddle => Self::Legs,
            other => other,
        }
    }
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

/// The sweep of a part, into which the rest of a digraph is put. Each ring begins after its last index.
pub(crate) struct GrowingSweep {
    pub(crate) order: CircularLists,
    pub(crate) ranks: [CircularLists; 3],
    pub(crate) tracks: Table<Edge, Track>,
    pub(crate) zones: Table<Vertex, Zone>,
    circles: [Vec<Vertex>; 2],
    has_handle: bool,
}

impl GrowingSweep {
    /// `vertices` and `arcs` say what those of the part are in the whole, which has so many of each.
    pub(crate) fn new(
        part: &Sweep,
        vertices: &Table<Vertex, Vertex>,
        arcs: &Table<Edge, Edge>,
        vertex_count: usize,
        arc_count: usize,
    ) -> Self {
        let ranks = [0, 1, 2].map(|stage| {
            let mut sorted = Vec::from_iter(arcs.iter());
            sorted.sort_by_key(|&(own, _)| part.tracks[own].ranks[stage]);
            CircularLists::of(arc_count, sorted.into_iter().map(|(_, arc)| arc.index()))
        });
        let mut tracks = Table::filled(arc_count, Track::default());
        let mut zones = Table::filled(vertex_count, Zone::Bottom);
        arcs.iter().for_each(|(own, &arc)| tracks[arc] = part.tracks[own]);
        part.zones
            .iter()
            .flat_map(Table::iter)
            .for_each(|(own, &zone)| zones[vertices[own]] = zone);
        Self {
            order: CircularLists::of(vertex_count, part.order.iter().map(|&v| vertices[v].index())),
            ranks,
            tracks,
            zones,
            circles: part
                .circles
                .each_ref()
                .map(|circle| circle.iter().map(|&v| vertices[v]).collect()),
            has_handle: part.zones.is_some(),
        }
    }

    pub(crate) fn finish(mut self) -> Sweep {
        for (stage, ranks) in self.ranks.iter().enumerate() {
            for (arc, rank) in ranks.after(self.tracks.len()).zip(0..) {
                self.tracks[Edge::new(arc)].ranks[stage] = rank;
            }
        }
        Sweep {
            order: self.order.after(self.zones.len()).map(Vertex::new).collect(),
            tracks: self.tracks,
            circles: self.circles,
            zones: self.has_handle.then_some(self.zones),
        }
    }
}
