//! The spectral method's guesses at a drawing, made lazily, in the order in which to try them.
//!
//! First comes the paper's choice: the two lowest planes of an automorphism of largest order.
//! Then come other automorphisms, commuting pairs and other planes; last, the low eigenvectors.

use std::collections::VecDeque;
use std::sync::Arc;

use toroidal_core::{Control, Drawing, Graph, Permutation};

use crate::circles::{MODES, circles, drawing, smoothest_pairs};
use crate::mending::mended;
use crate::planes::Pair;
use crate::symmetry::Pool;
use crate::{Error, Planes, random_automorphisms};

/// This many random elements nearly always generate the whole group.
const GENERATORS: usize = 6;
/// A small graph can afford to be surer.
const SMALL_GENERATORS: usize = 16;
/// Guesses from planes hold about this many vertices and edges in all.
const GUESS_SIZE: usize = 600_000;
const GUESS_COUNTS: std::ops::RangeInclusive<usize> = 3..=96;
/// The number of groups tried, times the size of the graph, is about this.
const GROUP_SIZE: usize = 10_000;
const CIRCLE_PAIRS: usize = 6;
/// Four times as many modes are tried while their square, times the vertices, is below this.
const MORE_MODES_WORK: usize = 10_000_000;
/// Above this size the search stops at the first group that promises a tiling, and begins with
/// the symmetries that are known.
const LARGE: usize = 5000;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Known,
    Paper,
    Search,
    /// With this many modes.
    Eigenvectors(usize),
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
    most_modes: usize,
    pool: Option<Pool>,
    stage: Stage,
    waiting: VecDeque<Guess>,
}

impl Candidates {
    /// `known` are commuting automorphisms that spare a search; they are checked, and may be none.
    pub fn new(graph: &Graph, known: &[Permutation], seed: u64) -> Self {
        let (graph, known, waiting) = (graph.clone(), known.to_vec(), VecDeque::new());
        Self {
            graph,
            known,
            keep: None,
            seed,
            most_modes: usize::MAX,
            pool: None,
            stage: Stage::Known,
            waiting,
        }
    }

    /// Only drawings in which `automorphism` is a translation of the torus.
    pub fn keeping(graph: &Graph, automorphism: &Permutation, seed: u64) -> Result<Self, Error> {
        let planes = Planes::new(graph, automorphism, None, &Control::default())?;
        planes.lowest_pair().ok_or(Error::TooFewPlanes)?;
        Ok(Self { keep: Some(automorphism.clone()), most_modes: 0, ..Self::new(graph, &[], seed) })
    }

    /// Leaves out the guesses that need more than `count` low eigenvectors. The first such guesses
    /// take 24, so with fewer only symmetry is used.
    pub fn with_modes_up_to(self, count: usize) -> Self {
        Self { most_modes: self.most_modes.min(count), ..self }
    }

    /// Up to `most` further guesses, all of one kind; none when they are used up.
    pub fn take(&mut self, most: usize, control: &Control) -> Result<Vec<Drawing>, Error> {
        while self.waiting.is_empty() && self.stage != Stage::Done {
            control.check()?;
            self.advance(control)?;
        }
        let taken = self.waiting.drain(..most.min(self.waiting.len()));
        let made = |guess| match guess {
            Guess::Planes(planes, pair) => planes.drawing(pair),
            Guess::Made(drawing) => drawing,
        };
        Ok(taken.map(made).collect())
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
                let count = if self.size() > LARGE { GENERATORS } else { SMALL_GENERATORS };
                let generators = random_automorphisms(&self.graph, count, self.seed, control)?;
                let pool = self.pool.insert(Pool::new(&generators, self.seed));
                let chosen = self.keep.as_ref().or(pool.of_largest_order()).cloned();
                if let Some(planes) = self.planes(chosen.as_slice(), control)? {
                    let pair = planes.lowest_pair();
                    self.waiting.extend(pair.map(|pair| Guess::Planes(planes, pair)));
                }
            }
            Stage::Search => {
                self.stage = Stage::Eigenvectors(MODES);
                let (pool, most) = (self.pool.take(), (GROUP_SIZE / self.size()).clamp(12, 72));
                let mut groups =
                    pool.map_or(Vec::new(), |pool| pool.groups(self.keep.as_ref(), most));
                groups.push(std::mem::take(&mut self.known));
                self.search(&groups, control)?;
            }
            Stage::Done => {}
            Stage::Eigenvectors(modes) if modes > self.most_modes => self.stage = Stage::Done,
            Stage::Eigenvectors(modes) => {
                let order = self.graph.vertex_count();
                let goes_on = modes < order
                    && modes * modes * order < MORE_MODES_WORK
                    && self.graph.edge_count() <= 3 * order;
                self.stage = if goes_on { Stage::Eigenvectors(4 * modes) } else { Stage::Done };
                let circles = circles(&self.graph, modes, self.seed, control)?;
                let pairs = smoothest_pairs(&self.graph, &circles).into_iter().take(CIRCLE_PAIRS);
                let rough: Vec<Drawing> = pairs.map(|pair| drawing(&self.graph, pair)).collect();
                let start =
                    rough.first().map_or_else(|| Drawing::scattered(&self.graph), Drawing::clone);
                let mended = mended(&start, &circles, control)?;
                self.waiting.extend(mended.into_iter().chain(rough).map(Guess::Made));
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
