//! Keeps the most even certified drawing of a graph and, until there is one, those with crossings.

use toroidal_core::{Control, Drawing, Error};

use crate::candidate::{Candidate, MethodUsed};
use crate::crossing_layout::{FewestCrossings, Origin};

/// Up to this many edges, time goes into a better picture after the first certified one.
pub(super) const SMALL: usize = 6000;
/// A later drawing must be more even by this much to win.
const MARGIN: f64 = 1e-6;

#[derive(Default)]
pub(super) struct BestDrawing {
    /// With its unevenness.
    certified: Option<(f64, Candidate)>,
    with_crossings: FewestCrossings,
}

impl BestDrawing {
    pub(super) fn certified(&self) -> Option<&Drawing> {
        self.certified.as_ref().map(|(_, candidate)| &candidate.drawing)
    }

    /// Whether a certified drawing is at most this uneven.
    pub(super) fn is_within(&self, unevenness: f64) -> bool {
        self.certified.as_ref().is_some_and(|(best, _)| *best <= unevenness)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.certified.is_none() && self.with_crossings.is_empty()
    }

    /// Whether there is a drawing for an aim, or one that averaging has made of a map.
    pub(super) fn has_layout(&self) -> bool {
        self.with_crossings.has(|origin| matches!(origin, Origin::Aim(_) | Origin::Map))
    }

    /// Lets the next certified drawing win, however uneven it is.
    pub(super) fn demote(&mut self) {
        self.certified.iter_mut().for_each(|(unevenness, _)| *unevenness = f64::INFINITY);
    }

    pub(super) fn add_certified(&mut self, candidate: Candidate) {
        // No two drawings of a large graph are compared.
        let is_large = candidate.drawing.graph().edge_count() > SMALL;
        let unevenness = if is_large { 0.0 } else { candidate.drawing.unevenness() };
        if !self.is_within(unevenness + MARGIN) {
            self.certified = Some((unevenness, candidate));
        }
        self.with_crossings = FewestCrossings::default();
    }

    pub(super) fn add_uncertified(&mut self, drawing: Drawing, method: MethodUsed, origin: Origin) {
        if self.certified.is_none() {
            self.with_crossings.offer(drawing, method, origin);
        }
    }

    /// The winner; `None` if nothing was added.
    pub(super) fn finish(self, control: &Control) -> Result<Option<Candidate>, Error> {
        match self.certified {
            Some((_, candidate)) => Ok(Some(candidate)),
            None => self.with_crossings.choose(control),
        }
    }
}
