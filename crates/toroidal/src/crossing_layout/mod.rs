//! Drawings of a graph that does not embed on the torus.
//!
//! Each [`Heuristic`] proposes drawings, and claims nothing of them. [`FewestCrossings`] counts their
//! crossings exactly and picks one. A new way to draw is one more heuristic here; the pipeline knows
//! none of them by name.

mod orbit_placement;
mod selection;
mod symmetric;
mod toroidal_subgraph;

use toroidal_core::{Control, Drawing, Subject, Verdict};

use crate::draw::SpectralGuesses;
use crate::{Method, Options};
pub(crate) use selection::{FewestCrossings, Origin};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Heuristic {
    /// Automorphisms become translations, and the vertices are spread evenly.
    Symmetric,
    /// A large toroidal subgraph is drawn, and the other edges are laid over it.
    ToroidalSubgraph,
}

/// All that a heuristic may use.
pub(crate) struct Problem<'a> {
    pub(crate) subject: &'a Subject,
    /// The automorphisms found so far, if the spectral method is in use.
    pub(crate) guesses: Option<&'a mut SpectralGuesses>,
    pub(crate) seed: u64,
    pub(crate) control: &'a Control,
}

impl Heuristic {
    /// Those to try, in order, on a subject with this verdict.
    pub(crate) fn suited(subject: &Subject, verdict: Verdict, options: &Options) -> Vec<Self> {
        if options.is_spectral() {
            // Chosen planes and counted iterations ask for the paper's own drawing.
            let is_free = options.planes.is_none() && options.iterations.is_none();
            return Vec::from_iter(is_free.then_some(Self::Symmetric));
        }
        let mut suited = Vec::new();
        if verdict == Verdict::NotToroidal {
            suited.extend((options.method == Method::Auto).then_some(Self::Symmetric));
            suited.extend(toroidal_subgraph::suits(subject).then_some(Self::ToroidalSubgraph));
        }
        suited
    }

    /// Drawings of the subject's simple graph; none if the time runs out.
    pub(crate) fn draw(self, problem: Problem) -> Vec<Drawing> {
        match self {
            Self::Symmetric => symmetric::draw(problem).unwrap_or_default(),
            Self::ToroidalSubgraph => toroidal_subgraph::draw(problem),
        }
    }
}

/// A drawing of any graph that takes no search and no time.
pub(crate) fn last_resort(subject: &Subject) -> Drawing {
    Drawing::scattered(&subject.graph.simple_graph()).with_multiple_edges(&subject.graph)
}
