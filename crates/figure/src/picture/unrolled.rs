//! A map that is unrolled on the page: the copies of its faces, edges and vertices that are in sight. The torus, the other
//! surfaces and the layers of an upward drawing differ only in how they find those.

use std::ops::Range;

use toroidal_core::{Edge, Face, Point, Vertex};

use super::Pen;
use super::chart::along;
use super::outline::Outline;

pub(super) struct FaceCopy {
    pub(super) face: Face,
    pub(super) corners: Range<usize>,
    /// Empty unless the dual is shown: from the middle of each side to the centre.
    pub(super) dual: Vec<Range<usize>>,
    pub(super) centre: Point,
    pub(super) scale: f64,
    pub(super) is_copy: bool,
}

pub(super) struct EdgeCopy {
    pub(super) edge: Edge,
    pub(super) route: Range<usize>,
    /// Up to 1: how large things are here.
    pub(super) scale: f64,
    pub(super) is_copy: bool,
}

pub(super) struct VertexCopy {
    pub(super) vertex: Vertex,
    pub(super) centre: Point,
    /// Its radius may be no larger.
    pub(super) room: f64,
    pub(super) scale: f64,
    /// Whether it is the one copy that counts as inside the outline.
    pub(super) is_inside: bool,
}

/// All is in pixels.
#[derive(Default)]
pub(super) struct Unrolled {
    pub(super) points: Vec<Point>,
    pub(super) faces: Vec<FaceCopy>,
    pub(super) edges: Vec<EdgeCopy>,
    pub(super) vertices: Vec<VertexCopy>,
    /// Faces and edges are cut to this polygon, unless it is empty.
    pub(super) clip: Vec<Point>,
    pub(super) outline: Outline,
    /// The radius of a vertex that has room, and the width of an edge.
    pub(super) radius: f64,
    pub(super) line_width: f64,
    /// Whether routes are smooth curves, and not segments between bends.
    pub(super) is_curved: bool,
}

impl Unrolled {
    /// With vertices of at most this `radius`, and lines in proportion.
    pub(super) fn new(radius: f64, pen: Pen) -> Self {
        let share = (radius / pen.radius()).min(1.0);
        let thinning = if pen.is_line_fixed {
            1.0
        } else if pen.is_tight {
            share.sqrt()
        } else {
            share
        };
        Self {
            radius: share * pen.radius(),
            line_width: (thinning * pen.line_width).max(0.05),
            ..Self::default()
        }
    }

    pub(super) fn add_points(&mut self, points: impl IntoIterator<Item = Point>) -> Range<usize> {
        let first = self.points.len();
        self.points.extend(points);
        first..self.points.len()
    }

    pub(super) fn route(&self, edge: &EdgeCopy) -> &[Point] {
        &self.points[edge.route.clone()]
    }

    /// The middle of an arrowhead on `edge`, and a point ahead of it.
    pub(super) fn seat(&self, edge: &EdgeCopy) -> (Point, Point) {
        let length = |pair: &&[Point]| along(pair, 0.5).2.to_bits();
        let longest = self.route(edge).windows(2).max_by_key(length).filter(|_| !self.is_curved);
        let (middle, ahead, _) = along(longest.unwrap_or(self.route(edge)), 0.5);
        (middle, ahead)
    }
}
