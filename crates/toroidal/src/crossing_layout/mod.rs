//! Chooses how to draw a graph that does not embed on the torus. `toroidal_crossings` has the methods.

mod aims;
mod planarisation;
mod selection;
mod symmetric;
mod toroidal_subgraph;

use std::f64::consts::PI;
use std::sync::{Arc, OnceLock};

use toroidal_core::backend::Accelerator;
use toroidal_core::{Control, Drawing, Edge, Graph, Subject, Table, Verdict};
use toroidal_crossings::{SymmetricDrawing, crossing_lower_bound};

use crate::candidate::{Aim, MethodUsed};
use crate::options::{Options, Prefer};
pub(crate) use selection::{FewestCrossings, Origin};
pub(crate) use symmetric::with_translations;

/// In a larger graph vertices are not moved one by one, and drawings are compared by length alone.
const MOVED_UP_TO: usize = 20_000;
/// More crossings than this are estimated, where drawings are compared.
const COUNTED_UP_TO: u64 = 400_000;

/// One graph to draw.
#[derive(Clone)]
pub(crate) struct CrossingLayout<'a> {
    subject: &'a Subject,
    /// Its simple graph, and the weights of that if they are asked for.
    graph: Graph,
    weights: Option<Table<Edge, f64>>,
    options: &'a Options,
    control: &'a Control,
    accelerator: Option<&'a dyn Accelerator>,
    /// Whether the graph itself is proved not to embed, and not just a map of it.
    is_refuted: bool,
    /// The drawings that several aims begin with, once they have been made in full.
    beginnings: Arc<Beginnings>,
}

#[derive(Default)]
struct Beginnings {
    with_chords: OnceLock<Option<Counted>>,
    of_low_stress: OnceLock<Option<Vec<Counted>>>,
}

/// What `make` gives, which is kept in `known` unless `control` may have cut it short.
fn once<T: Clone>(known: &OnceLock<T>, control: &Control, make: impl FnOnce() -> T) -> T {
    known.get().cloned().unwrap_or_else(|| {
        let made = make();
        if control.check().is_ok() { known.get_or_init(|| made).clone() } else { made }
    })
}

/// A drawing of the simple graph, on its way to being compared with others.
#[derive(Clone)]
struct Counted {
    drawing: Drawing,
    /// Only an estimate if they are very many. It serves to compare, and is never reported.
    crossings: u64,
    is_exact: bool,
    /// See [`CrossingLayout::needs_a_crossing`].
    is_of_use: bool,
    method: MethodUsed,
    aim: Aim,
}

impl<'a> CrossingLayout<'a> {
    pub(crate) fn new(
        subject: &'a Subject,
        verdict: Verdict,
        options: &'a Options,
        control: &'a Control,
        accelerator: Option<&'a dyn Accelerator>,
    ) -> Self {
        let simple = subject.graph.simplified();
        let weights = subject.checked_weights().ok().filter(|_| options.weights);
        let weights =
            weights.map(|all| simple.edges.values().iter().map(|&edge| all[edge]).collect());
        let is_refuted = verdict == Verdict::NotToroidal && subject.embedding.is_none();
        let (graph, beginnings) = (simple.graph, Arc::default());
        Self { subject, graph, weights, options, control, accelerator, is_refuted, beginnings }
    }

    /// A drawing of the whole graph, unless the time runs out before there is one.
    pub(crate) fn solve(&self) -> Option<(Drawing, MethodUsed, Aim)> {
        // With no edge, any drawing will do.
        (self.graph.edge_count() > 0).then_some(())?;
        let is_bounded =
            self.graph.edge_count() <= MOVED_UP_TO || self.options.prefer == Prefer::Crossings;
        let lower_bound =
            is_bounded.then(|| crossing_lower_bound(&self.graph).max(self.is_refuted.into()));
        let least =
            lower_bound.unwrap_or(0).max((self.is_refuted || self.needs_a_crossing()).into());
        let Counted { drawing, method, aim, .. } = self.for_aim(least)?;
        Some((drawing.with_multiple_edges(&self.subject.graph), method, Aim { lower_bound, ..aim }))
    }

    /// A map on another surface cannot be answered by a crossing-free drawing of its graph.
    fn needs_a_crossing(&self) -> bool {
        self.subject.embedding.is_some()
    }

    fn counted(&self, drawing: Drawing, method: MethodUsed, prefer: Prefer) -> Counted {
        // As many as if the edges lay at random, by Buffon's needle problem.
        let length = self.graph.edge_count() as f64 * drawing.mean_length();
        let estimate = (length * length / PI / self.graph.vertex_count() as f64).ceil() as u64;
        let aim = Aim { prefer: Some(prefer), ..Aim::default() };
        let own =
            Counted { drawing, crossings: estimate, is_exact: false, is_of_use: true, method, aim };
        let is_quick = self.graph.edge_count() <= MOVED_UP_TO && estimate <= COUNTED_UP_TO;
        // Without the count the work so far would be lost, so a quick one may pass the time limit.
        if is_quick { self.recounted(own, &self.control.overtime(None)) } else { own }
    }

    /// The same with its exact count, unless `control` stops that.
    fn recounted(&self, own: Counted, control: &Control) -> Counted {
        if own.is_exact {
            return own;
        }
        let counted = own.drawing.certify(control).ok().and_then(|found| found.crossings());
        let crossings = counted.unwrap_or(own.crossings);
        let is_of_use = crossings > 0 || !self.needs_a_crossing();
        Counted { crossings, is_exact: counted.is_some(), is_of_use, ..own }
    }

    fn counted_symmetric(&self, own: SymmetricDrawing) -> Counted {
        let mut counted = self.counted(own.drawing, MethodUsed::Spectral, Prefer::Symmetry);
        counted.aim.symmetry = Some([own.translations, own.rotation]);
        if own.rotation > 1 {
            counted.method = MethodUsed::Stress;
        }
        counted
    }
}

impl Counted {
    /// Its crossings, divided by the order of its group to the power `liking`.
    fn cost(&self, liking: f64) -> f64 {
        let order = self.aim.symmetry.map_or(1, |[translations, rotation]| translations * rotation);
        self.crossings as f64 / (order as f64).powf(liking)
    }
}

/// A drawing of any graph that takes no search and no time.
pub(crate) fn last_resort(subject: &Subject) -> Drawing {
    Drawing::scattered(&subject.graph.simple_graph()).with_multiple_edges(&subject.graph)
}
