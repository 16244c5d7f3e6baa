//! What is tried for a graph, in which order, and when it is enough.

use toroidal_core::{Graph, Subject, Verdict, Vertex};

use crate::shortlist::Shortlist;
use crate::{Averaging, Finding, Method, Options, salvage};

/// Up to this many edges, time goes into a better picture after the first certified one.
pub(crate) const SMALL: usize = 6000;
/// Beyond this unevenness the short edges of a picture cannot be seen.
const CROWDED: f64 = 1.0;
/// A symmetric drawing is sought for a regular graph until one is this even.
const EVEN: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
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
    /// Vertices spread evenly and symmetrically, with crossings.
    Spread,
    /// A toroidal subgraph, with the other edges laid over it.
    Salvage,
}

/// The steps for a subject of which this much is known.
pub(crate) fn plan(finding: &Finding, subject: &Subject, options: &Options) -> Vec<Step> {
    let (graph, is_map) = (&subject.graph, subject.embedding.is_some());
    let is_auto = options.method == Method::Auto;
    let is_regular = graph.vertices().all(|v| graph.degree(v) == graph.degree(Vertex(0)));
    let may_be_symmetric =
        is_auto && !is_map && is_regular && graph.edge_count() > graph.vertex_count();
    let is_lattice = || {
        !subject.symmetries.is_empty()
            && options.iterations.is_none()
            && options.averaging != Averaging::Dual
            && graph.is_simple()
    };
    let is_small = graph.edge_count() <= SMALL;
    let steps = match finding.verdict {
        _ if options.is_spectral() => vec![
            (Step::Spectral, true),
            (Step::Dual, options.averaging == Averaging::Dual && options.iterations.is_none()),
            (Step::Spread, options.planes.is_none() && options.iterations.is_none()),
        ],
        Verdict::Planar | Verdict::Toroidal => vec![
            // Planes are far cheaper than averaging, if the automorphisms are known.
            (Step::Spectral, is_auto && is_map && !is_small && is_lattice()),
            (Step::Map, finding.verdict == Verdict::Toroidal),
            (Step::Scaffold, true),
            (if options.method == Method::Reduction { Step::Reduction } else { Step::Grid }, true),
            (Step::Spectral, may_be_symmetric && is_small),
        ],
        Verdict::NotToroidal => {
            vec![
                (Step::Spectral, is_auto),
                (Step::Spread, is_auto),
                (
                    Step::Salvage,
                    !is_map && subject.colouring.is_none() && salvage::is_worth_trying(graph),
                ),
            ]
        }
        Verdict::Unknown => Vec::new(),
    };
    steps.into_iter().filter_map(|(step, planned)| planned.then_some(step)).collect()
}

impl Step {
    /// Whether the step could still improve on `shortlist`.
    pub(crate) fn is_needed(self, shortlist: &Shortlist, graph: &Graph, options: &Options) -> bool {
        let is_plain = options.method == Method::Reduction || options.iterations.is_some();
        let enough = match self {
            Self::Dual => return shortlist.best().is_some(),
            Self::Spectral if !options.is_spectral() && graph.edge_count() <= SMALL => EVEN,
            Self::Scaffold | Self::Grid if !is_plain && graph.edge_count() <= SMALL => CROWDED,
            _ => f64::INFINITY,
        };
        !shortlist.has_within(enough)
    }
}
