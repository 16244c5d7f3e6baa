//! Whether a regular graph is Ramanujan: connected, with no eigenvalue of its adjacency matrix beyond ±2√(d − 1) but ±d.

use toroidal_core::Graph;

use crate::options::Options;

/// An eigenvalue within this share of the degree from the bound is taken to meet it.
const TOLERANCE: f64 = 1e-7;

/// The degree d of a regular graph. It is at least 3, or the bound would be d itself.
#[derive(Clone, Copy, Debug)]
pub(super) struct Degree(f64);

impl Degree {
    pub(super) fn new(degree: usize) -> Option<Self> {
        (degree >= 3).then_some(Self(degree as f64))
    }

    /// `None` also if the `options` ask for another matrix than a multiple of dI − A.
    pub(super) fn of(graph: &Graph, options: &Options) -> Option<Self> {
        let degree = graph.degree(graph.vertices().next()?);
        let has_loop = || graph.edges().map(|edge| graph.ends(edge)).any(|[u, v]| u == v);
        let is_regular = graph.vertices().all(|v| graph.degree(v) == degree);
        Self::new(degree)
            .filter(|_| is_regular && !options.weights && !(options.normalised && has_loop()))
    }

    /// What the Laplacian is divided by, if the `options` normalise it.
    pub(super) fn unit(self, options: &Options) -> f64 {
        if options.normalised { self.0 } else { 1.0 }
    }

    /// The bounds at the low and at the high end of the Laplacian.
    pub(super) fn bounds(self) -> [f64; 2] {
        [-1.0, 1.0].map(|side| self.0 + side * (2.0 * (self.0 - 1.0).sqrt() + TOLERANCE * self.0))
    }

    /// `at_end` gives eigenvalues of the Laplacian at the low end, or if it is given `true` at the high end: the two
    /// outermost or more, or else all that are beyond the bound. The end that `is_highest` or not is asked for first.
    pub(super) fn is_ramanujan(
        self,
        is_highest: bool,
        at_end: impl Fn(bool) -> Option<Vec<f64>>,
    ) -> Option<bool> {
        let [low, high] = self.bounds();
        for is_highest in [is_highest, !is_highest] {
            let values = at_end(is_highest)?;
            let zeros = values.iter().filter(|&&value| value < low).count();
            let is_beyond = |&value: &f64| value > high && value < (2.0 - TOLERANCE) * self.0;
            if zeros > 1 || values.iter().any(is_beyond) {
                return Some(false);
            }
        }
        Some(true)
    }
}
