//! Keeps the most even certified drawing of a graph or, failing that, the one with fewest crossings.

use rayon::prelude::*;
use toroidal_core::{Certificate, Control, Drawing, Error};

use crate::plan::{SMALL, Step};

/// Crossings are counted for drawings with about this many edges in all, and for so many at most.
const COUNTED_EDGES: usize = 3000;
const MOST_COUNTED: usize = 24;
/// A later drawing must be more even by this much to win.
const MARGIN: f64 = 1e-6;
const CROWDING_HANDICAP: u64 = 2;

pub(crate) struct Entry {
    pub(crate) drawing: Drawing,
    pub(crate) certificate: Certificate,
    pub(crate) method: &'static str,
}

#[derive(Default)]
pub(crate) struct Shortlist {
    /// With its unevenness.
    best: Option<(f64, Entry)>,
    /// With their mean edge lengths, which stand in for crossings until those are counted.
    failures: Vec<(f64, Drawing, &'static str, Step)>,
}

impl Shortlist {
    pub(crate) fn best(&self) -> Option<&Drawing> {
        self.best.as_ref().map(|(_, entry)| &entry.drawing)
    }

    /// Whether a certified drawing is at most this uneven.
    pub(crate) fn has_within(&self, unevenness: f64) -> bool {
        self.best.as_ref().is_some_and(|(best, _)| *best <= unevenness)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.best.is_none() && self.failures.is_empty()
    }

    /// Lets the next certified drawing win, however uneven it is.
    pub(crate) fn demote(&mut self) {
        self.best.iter_mut().for_each(|(unevenness, _)| *unevenness = f64::INFINITY);
    }

    pub(crate) fn add_certified(&mut self, entry: Entry) {
        // No two drawings of a large graph are compared.
        let is_large = entry.drawing.graph().edge_count() > SMALL;
        let unevenness = if is_large { 0.0 } else { entry.drawing.unevenness() };
        if !self.has_within(unevenness + MARGIN) {
            self.best = Some((unevenness, entry));
        }
        self.failures.clear();
    }

    pub(crate) fn add_failure(&mut self, drawing: Drawing, method: &'static str, step: Step) {
        if self.best.is_none() {
            let most = (COUNTED_EDGES / drawing.graph().edge_count().max(1)).clamp(1, MOST_COUNTED);
            let total = drawing.mean_length();
            let place = self.failures.partition_point(|&(shorter, ..)| shorter <= total + MARGIN);
            self.failures.insert(place, (total, drawing, method, step));
            // Lengths say little between steps, so each keeps its own shortest.
            let own = self.failures.iter().enumerate().filter(|(_, failure)| failure.3 == step);
            if let Some(longest) = own.map(|(index, _)| index).nth(most) {
                self.failures.remove(longest);
            }
        }
    }

    /// The winner; `None` if nothing was added.
    pub(crate) fn finish(self, control: &Control) -> Result<Option<Entry>, Error> {
        if let Some((_, entry)) = self.best {
            return Ok(Some(entry));
        }
        let counted = self.failures.into_par_iter().map(|(_, drawing, method, step)| {
            Ok((step, Entry { certificate: drawing.certify(control)?, drawing, method }))
        });
        // A guess that failed is crowded where averaging folded it, so it must be much better to win.
        let cost = |(step, entry): &(Step, Entry)| {
            let handicap = if *step == Step::Spectral { CROWDING_HANDICAP } else { 1 };
            (entry.certificate.crossings().map_or(u64::MAX, |count| handicap * count), handicap)
        };
        let counted: Vec<Result<_, Error>> = counted.collect();
        let fewest = counted
            .into_iter()
            .min_by_key(|entry| entry.as_ref().map_or((true, (0, 0)), |e| (false, cost(e))));
        Ok(fewest.transpose()?.map(|(_, entry)| entry))
    }
}
