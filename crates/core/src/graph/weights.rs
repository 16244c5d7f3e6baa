//! Numbers on the edges.

use std::sync::Arc;

use crate::{Edge, Table};

/// The weight of each edge, as its source gave it: it may be negative, or missing. Clones share
/// their storage. [`Subject::checked_weights`](crate::Subject::checked_weights) gives weights that
/// are fit for use.
#[derive(Clone, Debug)]
pub struct Weights(
    /// NaN stands for a missing weight, which takes half the memory of an `Option`.
    Arc<Table<Edge, f64>>,
);

impl Weights {
    /// The weight of `edge`, if it has one.
    pub fn get(&self, edge: Edge) -> Option<f64> {
        self.0.values().get(edge.index()).copied().filter(|weight| weight.is_finite())
    }

    /// Whether every edge has the weight 1, so that nothing is lost by leaving them out.
    pub fn are_all_one(&self) -> bool {
        self.0.values().iter().all(|&weight| weight == 1.0)
    }
}

/// In the order of the edges. A weight that is not finite counts as missing.
impl FromIterator<Option<f64>> for Weights {
    fn from_iter<I: IntoIterator<Item = Option<f64>>>(weights: I) -> Self {
        Self(Arc::new(weights.into_iter().map(|weight| weight.unwrap_or(f64::NAN)).collect()))
    }
}
