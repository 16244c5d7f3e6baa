//! Picks the drawing with the fewest crossings, while counting those of only a few.

use rayon::prelude::*;
use toroidal_core::{Control, Drawing, Error};

use super::Aim;
use crate::candidate::{Candidate, MethodUsed};

/// Of each origin, drawings with about this many edges in all are kept, and so many at most.
const COUNTED_EDGES: usize = 3000;
const MOST_COUNTED: usize = 24;
/// Mean lengths that differ by less count as equal, so that rounding does not decide.
const TIE: f64 = 1e-6;

/// What made a drawing with crossings.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    /// It came with the graph.
    Saved,
    /// A method for maps, which ran out of precision.
    Map,
    /// A spectral guess that is no embedding.
    SpectralGuess,
    /// The spectral method's drawings with translations.
    Translations,
    /// The method that suits this aim.
    Aim(Aim),
}

impl Origin {
    /// Crossings are multiplied by this. Averaging folds a wrong guess and crowds its vertices, so
    /// it must be much better to win.
    fn penalty(self) -> u64 {
        if self == Self::SpectralGuess { 2 } else { 1 }
    }
}

struct Offer {
    mean_length: f64,
    drawing: Drawing,
    method: MethodUsed,
    origin: Origin,
}

/// The drawings on offer, those with the shortest edges first. Short edges seldom cross, and length
/// is far cheaper to measure.
#[derive(Default)]
pub(crate) struct FewestCrossings(Vec<Offer>);

impl FewestCrossings {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn has(&self, is_wanted: impl Fn(Origin) -> bool) -> bool {
        self.0.iter().any(|offer| is_wanted(offer.origin))
    }

    pub(crate) fn offer(&mut self, drawing: Drawing, method: MethodUsed, origin: Origin) {
        let most = (COUNTED_EDGES / drawing.graph().edge_count().max(1)).clamp(1, MOST_COUNTED);
        let mean_length = drawing.mean_length();
        let place = self.0.partition_point(|other| other.mean_length <= mean_length + TIE);
        self.0.insert(place, Offer { mean_length, drawing, method, origin });
        // Lengths say little between origins, so each keeps its own shortest.
        let mut alike = (0..self.0.len()).filter(|&index| self.0[index].origin == origin);
        if let Some(longest) = alike.nth(most) {
            self.0.remove(longest);
        }
    }

    /// The winner; `None` if nothing was offered. Fails only if no drawing can be tested.
    pub(crate) fn choose(self, control: &Control) -> Result<Option<Candidate>, Error> {
        let count = |Offer { drawing, method, origin, .. }| {
            let certificate = drawing.certify(control)?;
            let penalty = origin.penalty();
            let cost = certificate.crossings().map_or(u64::MAX, |count| penalty * count);
            let aim = if let Origin::Aim(aim) = origin { aim } else { Aim::default() };
            Ok(((cost, penalty), Candidate { drawing, certificate, method, aim }))
        };
        let counted: Vec<Result<_, Error>> = self.0.into_par_iter().map(count).collect();
        let fewest = counted
            .into_iter()
            .min_by_key(|tested| tested.as_ref().map_or((u64::MAX, u64::MAX), |(cost, _)| *cost));
        Ok(fewest.transpose()?.map(|(_, candidate)| candidate))
    }
}
