//! Answers to "does it embed on the torus?", and the proofs behind a no.

use std::fmt;

use crate::Map;

crate::named_enum! {
    /// The least genus of a graph, or the genus of a map, as far as it is known.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
    pub enum Verdict {
        /// Genus 0.
        Planar = "planar",
        /// Genus 1.
        Toroidal = "toroidal",
        /// Proved not to embed on the torus.
        NotToroidal = "not-toroidal",
        /// Nothing was proved.
        Unknown = "unknown",
    }
}

/// What the exact test for the torus found, with its witness.
#[derive(Clone, Debug)]
pub enum TorusTest {
    /// An embedding of genus 0.
    Planar(Map),
    /// An embedding of genus 1, of a graph that is not planar.
    Toroidal(Map),
    /// There is neither.
    NotToroidal(Refutation),
}

impl TorusTest {
    /// The answer without its witness.
    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Planar(_) => Verdict::Planar,
            Self::Toroidal(_) => Verdict::Toroidal,
            Self::NotToroidal(_) => Verdict::NotToroidal,
        }
    }

    /// The embedding, if there is one.
    pub fn map(&self) -> Option<&Map> {
        match self {
            Self::Planar(map) | Self::Toroidal(map) => Some(map),
            Self::NotToroidal(_) => None,
        }
    }
}

/// Why a graph does not embed on the torus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refutation {
    /// A minor of the graph has more edges than Euler's formula allows.
    Euler {
        /// The vertices of the minor.
        vertices: usize,
        /// Its edges, loops and parallel ones not counted.
        edges: usize,
        /// None of its cycles is shorter than this.
        girth: usize,
    },
    /// Two blocks are not planar, and genus adds up over blocks (Battle, Harary, Kodama, Youngs).
    TwoNonPlanarBlocks,
    /// A complete search found no embedding.
    Search,
}

impl fmt::Display for Refutation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Euler { vertices, edges, girth } => write!(
                out,
                "by Euler's formula, {vertices} vertices with no cycle shorter than {girth} carry \
                 at most {} edges on the torus, and a minor of the graph has {edges}",
                girth * vertices / (girth - 2)
            ),
            Self::Search => write!(out, "a complete search found no embedding"),
            Self::TwoNonPlanarBlocks => {
                write!(out, "two blocks are not planar, and each needs a handle of its own")
            }
        }
    }
}
