//! Two of the paper's open questions, in practice: the order of the planes, for few crossings, and
//! the faces that may share a plane, for a small volume. Local search finds good layouts, and a SAT
//! solver then betters small ones or proves them best.

mod ordering;
mod sharing;

use toroidal_core::{Control, Edge};

use crate::axis::others;
use crate::layout::Coordinates;
use crate::{Layout, Surface};

toroidal_core::named_enum! {
    /// What a layout is judged by. The other measure breaks ties.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Goal {
        /// The pairs of edges that cross in space.
        Crossings = "crossings",
        /// The volume of the box round the points.
        Volume = "volume",
    }
}

/// The best layout of one surface that was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimum {
    /// The layout.
    pub layout: Layout,
    /// Whether it is proved that no layout of this surface does better by the goal.
    pub is_proved: bool,
}

/// The conflicts that a SAT solver may spend on one proof.
const CONFLICTS: u64 = 60_000;
/// Sharing is tried from so many starts, at most, as long as they have this many vertices in all.
const MOST_STARTS: usize = 12;
const MOST_VERTICES: usize = 1500;

/// An edge, by its axis and the faces at its ends.
#[derive(Clone, Copy)]
struct AxisEdge {
    axis: usize,
    ends: [[u32; 3]; 2],
}

impl AxisEdge {
    /// Its line, as coordinates on the two other axes.
    fn line(&self, planes: &Coordinates) -> [u32; 2] {
        others(self.axis).map(|other| planes[other][self.ends[0][other] as usize])
    }
}

fn sizes(planes: &Coordinates) -> [usize; 3] {
    planes.each_ref().map(|values| values.iter().max().map_or(0, |&last| last as usize + 1))
}

/// Renumbers the values that are in use from 0 on, in their order.
fn close_gaps(planes: &mut Coordinates) {
    for values in planes {
        let mut used = values.clone();
        used.sort_unstable();
        used.dedup();
        values
            .iter_mut()
            .for_each(|value| *value = used.partition_point(|other| other < value) as u32);
    }
}

struct Optimiser<'a> {
    surface: &'a Surface,
    beams: Vec<AxisEdge>,
    random: fastrand::Rng,
    control: &'a Control,
}

impl Surface {
    /// Looks for the best layout. If the time runs out, it gives the best so far.
    pub fn optimise(&self, goal: Goal, seed: u64, control: &Control) -> Optimum {
        let beam = |edge: Edge| AxisEdge {
            axis: self.axes()[edge].into(),
            ends: self.graph().ends(edge).map(|v| self.faces[v]),
        };
        let beams = self.graph().edges().map(beam).collect();
        let mut own =
            Optimiser { surface: self, beams, random: fastrand::Rng::with_seed(seed), control };
        let apart: Coordinates = self.face_counts.map(|count| (0..count as u32).collect());
        let starts = (MOST_VERTICES / self.graph().vertex_count().max(1)).clamp(1, MOST_STARTS);
        let (candidates, is_proved) = match goal {
            Goal::Crossings => {
                let mut planes = own.anneal(apart, 8);
                let is_proved = own.least_crossings(&mut planes);
                (Vec::from_iter((0..starts).map(|_| own.share_freely(planes.clone()))), is_proved)
            }
            Goal::Volume => {
                let mut found = Vec::from_iter((0..starts).map(|_| own.shrink(apart.clone())));
                found.sort_by_key(|planes| crate::layout::volume(sizes(planes)));
                let is_proved = own.least_volume(&mut found[0]);
                (found.into_iter().map(|planes| own.anneal(planes, 2)).collect(), is_proved)
            }
        };
        let merit = |layout: &Layout| match (u128::from(layout.crossings()), layout.volume()) {
            (crossings, volume) if goal == Goal::Crossings => (crossings, volume),
            (crossings, volume) => (volume, crossings),
        };
        let best = candidates.iter().map(|planes| Layout::new(self, planes)).min_by_key(merit);
        Optimum { layout: best.unwrap_or_else(|| self.layout()), is_proved }
    }
}

impl Optimiser<'_> {
    fn crossings(&self, planes: &Coordinates) -> u64 {
        Layout::new(self.surface, planes).crossings()
    }

    /// Merges one pair of planes after another, where a new order then has no more crossings.
    fn share_freely(&mut self, mut planes: Coordinates) -> Coordinates {
        const TRIES: usize = 60;
        let mut crossings = self.crossings(&planes);
        for _ in 0..TRIES {
            let Some(merged) = self.control.check().ok().and_then(|()| self.merge_two(&planes))
            else {
                break;
            };
            let merged =
                if self.crossings(&merged) > crossings { self.anneal(merged, 0) } else { merged };
            let count = self.crossings(&merged);
            if count <= crossings {
                (planes, crossings) = (merged, count);
            }
        }
        planes
    }
}
