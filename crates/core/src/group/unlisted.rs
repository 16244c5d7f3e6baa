//! A group that is known by its generators alone.

use std::sync::Arc;

use crate::Permutation;

/// A permutation group whose elements were not listed.
#[derive(Clone, Debug)]
pub struct UnlistedGroup {
    pub(crate) generators: Arc<[Permutation]>,
    /// The points, as the user numbers them.
    pub(crate) points: Arc<[u64]>,
    /// `None` from 2¹²⁸ on.
    pub(crate) order: Option<u128>,
}
