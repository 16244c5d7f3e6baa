//! Places the vertices of a graph where the sum of the squared lengths of its edges is least.
//!
//! This is coordinate averaging in the hyperbolic plane or the flat one. An isometry on each edge takes the place of its
//! wrap. For a triangulation the result has no crossing (Colin de Verdière, 1991).

use glam::{DMat2, DVec2};
use toroidal_core::unstable::{Isometry, SurfacePoint};
use toroidal_core::{Curvature, Dart, Edge, Graph, Table, Vertex};

/// No step is longer, since Newton's method is not to be trusted further.
const LONGEST_STEP: f64 = 1.5;

#[derive(Clone)]
pub(crate) struct Placement<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) weights: &'a Table<Edge, f64>,
    pub(crate) curvature: Curvature,
    /// For each dart, from the coordinates of its head to those of its tail. `None` if they are the same.
    pub(crate) isometries: Table<Dart, Option<Isometry>>,
    /// For each vertex, an isometry that takes the origin there.
    pub(crate) frames: Table<Vertex, Isometry>,
}

impl Placement<'_> {
    pub(crate) fn set_isometry(&mut self, edge: Edge, isometry: Option<Isometry>) {
        self.isometries[edge.dart()] = isometry;
        self.isometries[edge.dart().twin()] = isometry.map(Isometry::inverse);
    }

    /// The direction of `dart` times the sine of its length, that sine, the length, and its cosine. `to_tail` takes the
    /// tail to the origin.
    #[inline]
    fn seen(
        &self,
        to_tail: Isometry,
        isometry: Option<Isometry>,
        head: Vertex,
    ) -> (DVec2, [f64; 3]) {
        let point = self.frames[head].centre();
        let [x, y, cosine] = (to_tail * isometry.map_or(point, |own| own * point)).in_space();
        // Far off, the square would overflow.
        let sine = if cosine > 1e100 { cosine } else { (x * x + y * y).sqrt() };
        let length = match self.curvature {
            Curvature::Flat => sine,
            _ if sine < 0.01 => sine * (1.0 - sine * sine * (1.0 / 6.0 - 0.075 * sine * sine)),
            _ => (sine + cosine).ln(),
        };
        (DVec2::new(x, y), [sine, length, cosine])
    }

    pub(crate) fn length(&self, edge: Edge) -> f64 {
        let [tail, head] = self.graph.ends(edge);
        self.seen(self.frames[tail].inverse(), self.isometries[edge.dart()], head).1[1]
    }

    /// By how much the energy would rise, if `edge` had this `isometry` and no vertex moved.
    pub(crate) fn rise(&self, edge: Edge, isometry: Isometry) -> f64 {
        let [tail, head] = self.graph.ends(edge);
        let length = self.seen(self.frames[tail].inverse(), Some(isometry), head).1[1];
        self.weights[edge] * (length.powi(2) - self.length(edge).powi(2))
    }

    pub(crate) fn energy(&self) -> f64 {
        self.graph.edges().map(|edge| self.weights[edge] * self.length(edge).powi(2)).sum()
    }

    /// Moves `vertex` by `share` of Newton's step, and gives the length of that.
    pub(crate) fn improve(&mut self, vertex: Vertex, share: f64) -> f64 {
        let (to_tail, mut pull, mut stiffness) =
            (self.frames[vertex].inverse(), DVec2::ZERO, DMat2::ZERO);
        for (dart, head) in self.graph.darts_with_heads(vertex) {
            let ((offset, [sine, length, cosine]), weight) =
                (self.seen(to_tail, self.isometries[dart], head), self.weights[dart.edge()]);
            let (ratio, direction) =
                if sine > 0.0 { (length / sine, offset / sine) } else { (1.0, offset) };
            pull += weight * ratio * offset;
            // Along an edge the second derivative is 1, and across it more. Both ends of a loop move at once.
            let (across, along) = (
                ratio * cosine,
                DMat2::from_cols(direction.x * direction, direction.y * direction),
            );
            let ends = if head == vertex { 2.0 } else { 1.0 };
            stiffness += ends * weight * (across * DMat2::IDENTITY - (across - 1.0) * along);
        }
        let step = (share * (stiffness.inverse() * pull)).clamp_length_max(LONGEST_STEP);
        if !step.is_finite() {
            return f64::INFINITY;
        }
        let moved = self.frames[vertex]
            * Isometry::to(SurfacePoint::in_plane((0.5 * step).into(), self.curvature));
        self.frames[vertex] = moved.renormalised();
        step.length()
    }

    /// Improves each vertex in turn, and gives the longest step.
    pub(crate) fn sweep(&mut self, share: f64) -> f64 {
        self.graph.vertices().map(|v| self.improve(v, share)).fold(0.0, f64::max)
    }
}
