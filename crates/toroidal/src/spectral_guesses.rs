//! Spectral guesses for any graph. They are made for the largest component of its simple graph.

use std::sync::Arc;

use toroidal_core::{Control, Drawing, Graph, Permutation, Subgraph, Subject, Verdict};
use toroidal_spectral::Planes;
use toroidal_spectral::unstable::{Candidates, on_simple_graph};

use crate::Error;
use crate::options::Options;

/// One batch of guesses holds about this many vertices and edges, and at most so many guesses.
const BATCH_SIZE: usize = 100_000;
const MOST_IN_BATCH: usize = 32;
/// A refuted graph with more edges is not worth its low eigenvectors.
const MODES_UP_TO: usize = 50_000;

pub(crate) struct SpectralGuesses {
    candidates: Candidates,
    keeps_automorphism: bool,
    simple: Graph,
    /// The largest component, if there are others.
    part: Option<Subgraph>,
}

impl SpectralGuesses {
    pub(crate) fn new(
        subject: &Subject,
        known: Verdict,
        options: &Options,
        control: &Control,
    ) -> Result<Self, Error> {
        let (keep, seed) = (options.automorphism.as_ref(), options.seed);
        let simple = subject.graph.simple_graph();
        let part = (!simple.is_connected())
            .then(|| simple.components().into_iter().rev().max_by_key(|part| part.edges.len()))
            .flatten();
        let whole = options.laplacian(subject)?;
        let laplacian = match &part {
            Some(part) => on_simple_graph(&whole, &part.graph, |v| part.vertices[v]),
            None => on_simple_graph(&whole, &simple, |v| v),
        };
        let candidates = match (keep, &part) {
            (Some(keep), _) if !keep.is_automorphism_of(&subject.graph) => {
                return Err(toroidal_spectral::Error::NotAnAutomorphism.into());
            }
            (Some(_), Some(_)) => {
                return Err(Error::Mismatch(
                    "an automorphism can be kept only in a connected graph",
                ));
            }
            (Some(keep), None) => Candidates::keeping(laplacian, keep, seed, control)?,
            (None, Some(_)) => Candidates::new(laplacian, &[], seed),
            (None, None) => Candidates::new(laplacian, &subject.symmetries, seed),
        };
        // Only a graph that may yet embed is worth the higher modes, and one that does is here
        // just for its symmetry.
        let candidates = candidates.with_modes_up_to(match known {
            Verdict::Unknown => usize::MAX,
            // Those of low eigenvectors would not show the symmetry of a group.
            Verdict::NotToroidal if subject.colouring.is_some() => 0,
            Verdict::NotToroidal if simple.edge_count() <= MODES_UP_TO => 24,
            _ => 0,
        });
        let candidates = if options.iterations.is_some() { candidates.raw() } else { candidates };
        let candidates = match options.planes {
            Some(pair) => candidates.choosing(pair, control)?,
            None => candidates,
        };
        Ok(Self { candidates, keeps_automorphism: keep.is_some(), simple, part })
    }

    /// Just for the automorphisms.
    pub(crate) fn for_symmetry(
        subject: &Subject,
        options: &Options,
        control: &Control,
    ) -> Result<Self, Error> {
        Self::new(subject, Verdict::NotToroidal, options, control)
    }

    /// The next guesses; none once they are used up or the time is.
    pub(crate) fn next_batch(&mut self, control: &Control) -> Vec<Drawing> {
        let size = self.simple.vertex_count() + self.simple.edge_count();
        let most = (BATCH_SIZE / size.max(1)).clamp(1, MOST_IN_BATCH);
        self.candidates.take(most, control).unwrap_or_default()
    }

    /// The graph that the guesses are drawings of.
    pub(crate) fn component(&self) -> &Graph {
        self.part.as_ref().map_or(&self.simple, |part| &part.graph)
    }

    /// Generators of commutative groups of its automorphisms, the most promising first.
    pub(crate) fn commutative_groups(
        &mut self,
        control: &Control,
    ) -> Result<Vec<Vec<Permutation>>, Error> {
        Ok(self.candidates.groups(control)?)
    }

    /// Whether the user named an automorphism that every drawing must show.
    pub(crate) fn keeps_automorphism(&self) -> bool {
        self.keeps_automorphism
    }

    pub(crate) fn planes(&mut self, control: &Control) -> Result<Arc<Planes>, Error> {
        if self.part.is_some() {
            return Err(Error::Mismatch("only a connected graph has its planes listed"));
        }
        Ok(self.candidates.planes(control)?)
    }

    /// Turns a drawing of the [`component`](Self::component) into one of the whole simple graph.
    pub(crate) fn with_other_components(&self, guess: Drawing) -> Drawing {
        let Some(part) = &self.part else { return guess };
        let rest = Drawing::scattered(&self.simple);
        let (mut positions, mut wraps) = (rest.positions().clone(), rest.wraps().clone());
        part.vertices.iter().for_each(|(inner, &v)| positions[v] = guess.positions()[inner]);
        part.edges.iter().for_each(|(inner, &edge)| wraps[edge] = guess.wraps()[inner]);
        let mut all = Drawing::from_unwrapped(self.simple.clone(), positions, wraps);
        all.set_cell(guess.cell());
        all
    }
}
