//! Planarises the blocks that need it, and puts the planar rest into their faces.

use toroidal_core::Subgraph;
use toroidal_crossings::{Effort, non_planar_part, planarised_around, separated};

use super::{Counted, CrossingLayout, MOVED_UP_TO};
use crate::candidate::MethodUsed;
use crate::options::Prefer;

/// No graph is planarised from a drawing with more crossings than this.
const MOST_CROSSINGS: u64 = 400_000;

/// The blocks that are not planar, with drawings of them to start from.
pub(super) struct Starts {
    part: Subgraph,
    drawings: Vec<Counted>,
}

/// One planarisation. Where it has crowded vertices, giving them room costs crossings.
pub(super) struct Planarised {
    pub(super) crowded: Counted,
    pub(super) with_room: Counted,
}

impl Starts {
    pub(super) fn fewest_crossings(&self) -> u64 {
        self.drawings.iter().map(|own| own.crossings).min().unwrap_or(u64::MAX)
    }

    pub(super) fn edge_count(&self) -> usize {
        self.part.edges.len()
    }
}

impl CrossingLayout<'_> {
    /// `None` if those blocks have more edges than `most`. The drawings of the `whole` graph serve if
    /// nearly all of it is in them.
    pub(super) fn planarisation_starts(&self, most: usize, whole: &[&Counted]) -> Option<Starts> {
        // So many edges are in no planar graph.
        let surplus = self.graph.edge_count().saturating_sub(3 * self.graph.vertex_count());
        (surplus <= most && self.control.check().is_ok()).then_some(())?;
        let part = Some(non_planar_part(&self.graph)).filter(|own| own.edges.len() <= most)?;
        if part.edges.is_empty()
            || 4 * part.edges.len() >= 3 * self.graph.edge_count() && !whole.is_empty()
        {
            let drawings = whole.iter().map(|&own| own.clone()).collect();
            return Some(Starts { part: self.graph.simplified(), drawings });
        }
        let alone = CrossingLayout {
            graph: part.graph.clone(),
            weights: None,
            beginnings: Default::default(),
            control: &self.control.unwatched(),
            ..self.clone()
        };
        let drawings = alone.with_chords().into_iter().chain(alone.starts()?).collect();
        Some(Starts { part, drawings })
    }

    /// `room` is the least distance of two vertices, as a share of the usual.
    pub(super) fn planarised(
        &self,
        starts: &Starts,
        least: u64,
        room: f64,
        effort: &Effort,
    ) -> Option<Planarised> {
        let fewest = Some(starts.fewest_crossings()).filter(|&own| own <= MOST_CROSSINGS)?;
        // In a small graph any start may lead to the best; in a large one there is no time for a poor one.
        let good = starts.drawings.iter().filter(|start| start.crossings <= 2 * fewest + 50);
        let (drawings, seed) =
            (Vec::from_iter(good.map(|own| own.drawing.clone())), self.options.seed);
        let found = planarised_around(&self.graph, &starts.part, &drawings, least, seed, effort)?;
        let [with_room, mut crowded] = [separated(&found, room, seed), found]
            .map(|own| self.counted(own, MethodUsed::Planarisation, Prefer::Crossings));
        // An estimate from the lengths of its edges would be far too high.
        if self.graph.edge_count() > MOVED_UP_TO || crowded.crossings > fewest {
            crowded = self.recounted(crowded, &self.control.overtime(None));
        }
        Some(Planarised { crowded, with_room })
    }
}
