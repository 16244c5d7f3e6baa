//! The spectral method's guesses at a drawing, made lazily, in the order in which to try them.
//!
//! First comes the paper's choice: the two lowest planes of an automorphism of largest order.
//! Then come other automorphisms, commuting pairs and other planes; last, the low eigenvectors.

use std::collections::VecDeque;
use std::sync::Arc;

use toroidal_core::{Control, Drawing, Graph, Permutation};

use crate::circles::circle_pairs;
use crate::mending::Triangles;
use crate::planes::Pair;
use crate::symmetry::Pool;
use crate::{Error, Planes, random_automorphisms};

/// This many random elements nearly always generate the whole group.
const GENERATORS: usize = 6;
/// Guesses from planes hold about this many vertices and edges in all.
const GUESS_SIZE: usize = 600_000;
const GUESS_COUNTS: std::ops::RangeInclusive<usize> = 3..=96;
const CIRCLE_PAIRS: usize = 6;
/// Above this size the search stops at the first group that promises a tiling, and begins with
/// the symmetries that are known.
const LARGE: usize = 5000;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Known,
    Paper,
    Search,
    Eigenvectors,
    Done,
}

enum Guess {
    Planes(Arc<Planes>, [usize; 2]),
    Made(Drawing),
}

/// Drawings of a connected graph whose wraps may be those of an embedding. Nothing is claimed of
/// them: they are to be averaged and certified.
pub struct Candidates {
    graph: Graph,
    known: Vec<Permutation>,
    keep: Option<Permutation>,
    seed: u64,
    pool: Option<Pool>,
    stage: Stage,
    waiting: VecDeque<Guess>,
}

impl Candidates {
    /// `known` are commuting automorphisms that spare a search; they are checked, and may be none.
    pub fn new(graph: &Graph, known: &[Permutation], seed: u64) -> Self {
        let (graph, known, waiting) = (graph.clone(), known.to_vec(), VecDeque::new());
        Self { graph, known, keep: None, seed, pool: None, stage: Stage::Known, waiting }
    }

    /// Only drawings in which `automorphism` is a translation of the torus.
    pub fn keeping(graph: &Graph, automorphism: &Permutation, seed: u64) -> Result<Self, Error> {
        let planes = Planes::new(graph, automorphism, None, &Control::default())?;
        planes.lowest_pair().ok_or(Error::TooFewPlanes)?;
        Ok(Self { keep: Some(automorphism.clone()), ..Self::new(graph, &[], seed) })
    }

    /// Up to `most` further guesses, all of one kind; none when they are used up.
    pub fn take(&mut self, most: usize, control: &Control) -> Result<Vec<Drawing>, Error> {
        while self.waiting.is_empty() && self.stage != Stage::Done {
            control.check()?;
            self.advance(control)?;
        }
        let taken = self.waiting.drain(..most.min(self.waiting.len()));
        let drawing = |guess| match guess {
            Guess::Planes(planes, pair) => planes.drawing(pair),
            Guess::Made(drawing) => drawing,
        };
        Ok(taken.map(drawing).collect())
    }

    fn size(&self) -> usize {
        self.graph.vertex_count() + self.graph.edge_count()
    }

    fn advance(&mut self, control: &Control) -> Result<(), Error> {
        match self.stage {
            Stage::Known => {
                self.stage = Stage::Paper;
                if self.size() > LARGE && !self.known.is_empty() {
                    let known = std::mem::take(&mut self.known);
                    self.search(&[known], control)?;
                }
            }
            Stage::Paper => {
                self.stage = Stage::Search;
                let generators = random_automorphisms(&self.graph, GENERATORS, self.seed, control)?;
                let pool = self.pool.insert(Pool::new(&generators, self.seed));
                let chosen = self.keep.as_ref().or(pool.of_largest_order()).cloned();
                if let Some(planes) = self.planes(chosen.as_slice(), control)? {
                    let pair = planes.lowest_pair();
                    self.waiting.extend(pair.map(|pair| Guess::Planes(planes, pair)));
                }
            }
            Stage::Search => {
                self.stage = if self.keep.is_some() { Stage::Done } else { Stage::Eigenvectors };
                let pool = self.pool.take();
                let mut groups = pool.map_or(Vec::new(), |pool| pool.groups(self.keep.as_ref()));
                groups.push(std::mem::take(&mut self.known));
                self.search(&groups, control)?;
            }
            Stage::Eigenvectors | Stage::Done => {
                self.stage = Stage::Done;
                let triangles = Triangles::new(&self.graph);
                for [xs, ys] in circle_pairs(&self.graph, CIRCLE_PAIRS, self.seed, control)? {
                    let positions = self.graph.vertices().map(|v| [xs[v], ys[v]]).collect();
                    let rough = Drawing::with_shortest_edges(self.graph.clone(), positions);
                    let mended = triangles.as_ref().and_then(|triangles| triangles.mend(&rough));
                    self.waiting.extend(mended.into_iter().chain([rough]).map(Guess::Made));
                }
            }
        }
        Ok(())
    }

    /// The planes of a group, unless it is of no use.
    fn planes(
        &self,
        group: &[Permutation],
        control: &Control,
    ) -> Result<Option<Arc<Planes>>, Error> {
        let Some(first) = group.first() else { return Ok(None) };
        match Planes::new(&self.graph, first, group.get(1), control) {
            Err(Error::Stopped(stopped)) => Err(stopped.into()),
            other => Ok(other.ok().map(Arc::new)),
        }
    }

    fn search(&mut self, groups: &[Vec<Permutation>], control: &Control) -> Result<(), Error> {
        let mut pairs: Vec<(Pair, Arc<Planes>)> = Vec::new();
        for group in groups {
            let Some(planes) = self.planes(group, control)? else { continue };
            pairs.extend(planes.promising_pairs()?.into_iter().map(|pair| (pair, planes.clone())));
            if self.size() > LARGE && pairs.iter().any(|(pair, _)| pair.tiles) {
                break;
            }
        }
        pairs.sort_by_key(|(pair, _)| pair.rank());
        let most = (GUESS_SIZE / self.size()).clamp(*GUESS_COUNTS.start(), *GUESS_COUNTS.end());
        let alike = pairs.chunk_by(|a, b| a.0.rank() == b.0.rank());
        let varied = alike.flat_map(|alike| alike.iter().take(1 + most / 24)).take(most);
        self.waiting
            .extend(varied.map(|(pair, planes)| Guess::Planes(planes.clone(), pair.planes)));
        Ok(())
    }
}
