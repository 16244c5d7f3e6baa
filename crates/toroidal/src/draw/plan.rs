//! What is tried for a graph, in which order, and when it is enough.

use toroidal_core::{Graph, Subject, Verdict, Vertex};

use super::best_drawing::{BestDrawing, SMALL};
use crate::options::{Averaging, Method, Options, Prefer};

/// Beyond this unevenness the short edges of a picture cannot be seen.
const CROWDED: f64 = 1.0;
/// A symmetric drawing is sought for a regular graph until one is this even.
const EVEN: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    /// A few iterations on the drawing that was given.
    Saved,
    /// The map itself, averaged. That is enough if it is 3-connected when unrolled, and not deep.
    Map,
    /// A triangulation round the map, averaged. That is enough unless it is deep.
    Scaffold,
    /// A triangulation round the map, on a polynomial grid. That is always enough.
    Grid,
    /// The reduction algorithm's drawing, not averaged.
    Reduction,
    /// Batches of spectral guesses, until one is certified.
    Spectral,
    /// The certified guess, averaged through its dual.
    Dual,
    /// The spectral method's evenly spread drawings, for when no guess is certified.
    Translations,
    /// A drawing for the aim, of a graph that is not known to embed; or one by cosets, of any group.
    WithCrossings,
}

/// The steps for a subject with this verdict so far.
pub(super) fn plan(verdict: Verdict, subject: &Subject, options: &Options) -> Vec<Step> {
    let (graph, is_map) = (&subject.graph, subject.embedding.is_some());
    let is_auto = options.method == Method::Auto;
    let is_regular = graph.vertices().all(|v| graph.degree(v) == graph.degree(Vertex(0)));
    let may_be_symmetric =
        is_auto && !is_map && is_regular && graph.edge_count() > graph.vertex_count();
    let converges = options.iterations.is_none() && options.averaging != Averaging::Dual;
    let is_lattice = || converges && !subject.symmetries.is_empty() && graph.is_simple();
    let is_small = graph.edge_count() <= SMALL;
    let steps = match verdict {
        _ if options.is_spectral() => vec![
            (Step::Spectral, true),
            (Step::Dual, options.averaging == Averaging::Dual && options.iterations.is_none()),
            // Chosen planes and counted iterations ask for the paper's own drawing.
            (Step::Translations, options.planes.is_none() && options.iterations.is_none()),
        ],
        _ if is_by_cosets(subject, options) => vec![(Step::WithCrossings, true)],
        Verdict::Planar | Verdict::Toroidal => vec![
            // Planes are far cheaper than averaging, if the automorphisms are known.
            (Step::Spectral, is_auto && is_map && !is_small && is_lattice()),
            (Step::Map, verdict == Verdict::Toroidal),
            (Step::Scaffold, true),
            (if options.method == Method::Reduction { Step::Reduction } else { Step::Grid }, true),
            (Step::Spectral, may_be_symmetric && is_small),
        ],
        Verdict::NotToroidal | Verdict::Unknown => vec![(Step::WithCrossings, true)],
    };
    steps.into_iter().filter_map(|(step, is_planned)| is_planned.then_some(step)).collect()
}

/// With another aim, the cosets only colour the picture.
pub(super) fn is_by_cosets(subject: &Subject, options: &Options) -> bool {
    subject.cosets.is_some() && options.prefer == Prefer::Auto && !options.is_spectral()
}

impl Step {
    /// Whether the step could still improve on the `best` drawing.
    pub(super) fn is_needed(self, best: &BestDrawing, graph: &Graph, options: &Options) -> bool {
        let is_plain = options.method == Method::Reduction || options.iterations.is_some();
        let enough = match self {
            Self::Dual => return best.certified().is_some(),
            Self::Spectral if !options.is_spectral() && graph.edge_count() <= SMALL => EVEN,
            Self::Scaffold | Self::Grid if !is_plain && graph.edge_count() <= SMALL => CROWDED,
            _ => f64::INFINITY,
        };
        !best.is_within(enough)
    }
}
