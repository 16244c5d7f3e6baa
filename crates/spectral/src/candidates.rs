//! The spectral method's guesses at a drawing, made lazily, in the order in which to try them.
//!
//! First comes the paper's choice: the two lowest planes of an automorphism of largest order.
//! Then come other automorphisms, commuting pairs and other planes; last, the low eigenvectors.
//! A large graph starts with the commuting automorphisms that came with it, if any did.

use std::collections::VecDeque;
use std::sync::Arc;

use toroidal_core::{Control, Drawing, Graph, Permutation};

use crate::circles::{MODES, circles, drawing, smoothest_pairs};
use crate::planes::PlanePair;
use crate::repair_wraps::repaired;
use crate::symmetry::AutomorphismPool;
use crate::{Error, Laplacian, Planes, random_automorphisms};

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
/// Above this size the search stops at the first group that promises a tiling, and trusts the
/// symmetries that are known to be enough.
const LARGE: usize = 5000;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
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
    laplacian: Laplacian,
    known: Vec<Permutation>,
    keep: Option<Permutation>,
    seed: u64,
    most_modes: usize,
    is_raw: bool,
    pool: Option<AutomorphismPool>,
    phase: Phase,
    waiting: VecDeque<Guess>,
}

impl Candidates {
    /// `known` are automorphisms that spare a search; they are checked, and may be none.
    pub fn new(laplacian: Laplacian, known: &[Permutation], seed: u64) -> Self {
        let is_of_use =
            |known: &&Permutation| !laplacian.is_weighted() || laplacian.is_kept_by(known);
        Self {
            known: known.iter().filter(is_of_use).cloned().collect(),
            laplacian,
            keep: None,
            seed,
            most_modes: usize::MAX,
            is_raw: false,
            pool: None,
            phase: Phase::Known,
            waiting: VecDeque::new(),
        }
    }

    /// Only drawings in which `automorphism` is a translation of the torus.
    pub fn keeping(
        laplacian: Laplacian,
        automorphism: &Permutation,
        seed: u64,
        control: &Control,
    ) -> Result<Self, Error> {
        let planes = Planes::of(&laplacian, automorphism, None, control)?;
        planes.lowest_pair().ok_or(Error::TooFewPlanes)?;
        Ok(Self {
            keep: Some(automorphism.clone()),
            most_modes: 0,
            ..Self::new(laplacian, &[], seed)
        })
    }

    /// Leaves out the guesses that need more than `count` low eigenvectors. The first such guesses
    /// take 24, so with fewer only symmetry is used.
    pub fn with_modes_up_to(self, count: usize) -> Self {
        Self { most_modes: self.most_modes.min(count), ..self }
    }

    /// Gives the paper's positions even for a large graph, which is otherwise averaged on its
    /// quotient beforehand.
    pub fn raw(self) -> Self {
        Self { is_raw: true, ..self }
    }

    /// Gives just the drawing from two of the [`planes`](Self::planes).
    pub fn choosing(mut self, pair: [usize; 2], control: &Control) -> Result<Self, Error> {
        let planes = self.planes(control)?;
        if pair.iter().any(|&index| index >= planes.len()) {
            return Err(Error::NoSuchPlane(planes.len()));
        }
        Ok(Self { phase: Phase::Done, waiting: [Guess::Planes(planes, pair)].into(), ..self })
    }

    /// The planes of the automorphism to keep, or else of the group with the most promising pair.
    pub fn planes(&mut self, control: &Control) -> Result<Arc<Planes>, Error> {
        let groups = match self.keep.clone() {
            Some(keep) => vec![vec![keep]],
            None if self.has_known_group() => vec![self.known.clone()],
            None => self.groups(control)?,
        };
        if let Some((_, planes)) = self.ranked_pairs(&groups, control)?.into_iter().next() {
            return Ok(planes);
        }
        let group = groups.first().ok_or(Error::NoSymmetry)?;
        Ok(Planes::of(&self.laplacian, &group[0], group.get(1), control)?.into())
    }

    /// Up to `most` further guesses, all of one kind; none when they are used up.
    pub fn take(&mut self, most: usize, control: &Control) -> Result<Vec<Drawing>, Error> {
        while self.waiting.is_empty() && self.phase != Phase::Done {
            control.check()?;
            self.advance(control)?;
        }
        let is_raw = self.is_raw || self.size() <= LARGE;
        let made = |guess| match guess {
            Guess::Planes(planes, pair) if is_raw => Ok(planes.drawing(pair)),
            Guess::Planes(planes, pair) => planes.averaged_drawing(pair),
            Guess::Made(drawing) => Ok(drawing),
        };
        self.waiting.drain(..most.min(self.waiting.len())).map(made).collect()
    }

    fn graph(&self) -> &Graph {
        &self.laplacian.graph
    }

    fn size(&self) -> usize {
        self.graph().vertex_count() + self.graph().edge_count()
    }

    fn has_known_group(&self) -> bool {
        matches!(&self.known[..], [_])
            || matches!(&self.known[..], [a, b] if a.images().len() == b.images().len() && a.commutes_with(b))
    }

    fn pool(&mut self, control: &Control) -> Result<&AutomorphismPool, Error> {
        let pool = match self.pool.take() {
            Some(pool) => pool,
            None => {
                self.known.retain(|known| self.laplacian.is_kept_by(known));
                let count = match (self.size() > LARGE, self.known.is_empty()) {
                    (false, _) => SMALL_GENERATORS,
                    (true, true) => GENERATORS,
                    (true, false) => 0,
                };
                let mut found = random_automorphisms(
                    &self.laplacian.as_multigraph(),
                    count,
                    self.seed,
                    control,
                )?;
                found.retain(|found| {
                    !self.laplacian.is_weighted() || self.laplacian.is_kept_by(found)
                });
                AutomorphismPool::new(&[found, self.known.clone()].concat(), self.seed, control)?
            }
        };
        Ok(self.pool.insert(pool))
    }

    /// Generators of the commutative groups to try.
    pub fn groups(&mut self, control: &Control) -> Result<Vec<Vec<Permutation>>, Error> {
        let (keep, most) = (self.keep.clone(), (GROUP_SIZE / self.size().max(1)).clamp(12, 72));
        let found = self.pool(control)?.groups(keep.as_ref(), most);
        Ok(self.has_known_group().then(|| self.known.clone()).into_iter().chain(found).collect())
    }

    fn advance(&mut self, control: &Control) -> Result<(), Error> {
        match self.phase {
            Phase::Known => {
                self.phase = Phase::Paper;
                if self.size() > LARGE && self.has_known_group() {
                    self.search(std::slice::from_ref(&self.known.clone()), control)?;
                }
            }
            Phase::Paper => {
                self.phase = Phase::Search;
                let largest = self.pool(control)?.of_largest_order().cloned();
                if let Some(planes) =
                    self.planes_of(self.keep.clone().or(largest).as_slice(), control)?
                {
                    let pair = planes.lowest_pair();
                    self.waiting.extend(pair.map(|pair| Guess::Planes(planes, pair)));
                }
            }
            Phase::Search => {
                self.phase = Phase::Eigenvectors(MODES);
                let groups = self.groups(control)?;
                self.search(&groups, control)?;
            }
            Phase::Eigenvectors(modes) if modes <= self.most_modes => {
                let order = self.graph().vertex_count();
                let goes_on = modes < order && modes * modes * order < MORE_MODES_WORK;
                self.phase = if goes_on { Phase::Eigenvectors(4 * modes) } else { Phase::Done };
                let circles = circles(&self.laplacian, modes, self.seed, control)?;
                let pairs = smoothest_pairs(self.graph(), &circles).into_iter().take(CIRCLE_PAIRS);
                let rough: Vec<Drawing> = pairs.map(|pair| drawing(self.graph(), pair)).collect();
                let start =
                    rough.first().map_or_else(|| Drawing::scattered(self.graph()), Drawing::clone);
                let repaired = repaired(&start, &circles, control)?;
                self.waiting.extend(repaired.into_iter().chain(rough).map(Guess::Made));
            }
            Phase::Eigenvectors(_) | Phase::Done => self.phase = Phase::Done,
        }
        Ok(())
    }

    /// The planes of a group, unless it is of no use.
    fn planes_of(
        &self,
        group: &[Permutation],
        control: &Control,
    ) -> Result<Option<Arc<Planes>>, Error> {
        let Some(first) = group.first() else { return Ok(None) };
        match Planes::of(&self.laplacian, first, group.get(1), control) {
            Err(Error::Stopped(stopped)) => Err(stopped.into()),
            other => Ok(other.ok().map(Arc::new)),
        }
    }

    fn ranked_pairs(
        &self,
        groups: &[Vec<Permutation>],
        control: &Control,
    ) -> Result<Vec<(PlanePair, Arc<Planes>)>, Error> {
        let mut pairs: Vec<(PlanePair, Arc<Planes>)> = Vec::new();
        for group in groups {
            let Some(planes) = self.planes_of(group, control)? else { continue };
            pairs.extend(planes.promising_pairs()?.into_iter().map(|pair| (pair, planes.clone())));
            if self.size() > LARGE && pairs.iter().any(|(pair, _)| pair.tiles) {
                break;
            }
        }
        pairs.sort_by_key(|(pair, _)| pair.rank());
        Ok(pairs)
    }

    fn search(&mut self, groups: &[Vec<Permutation>], control: &Control) -> Result<(), Error> {
        let pairs = self.ranked_pairs(groups, control)?;
        let most =
            (GUESS_SIZE / self.size().max(1)).clamp(*GUESS_COUNTS.start(), *GUESS_COUNTS.end());
        let alike = pairs.chunk_by(|a, b| a.0.rank() == b.0.rank());
        let varied = alike.flat_map(|alike| alike.iter().take(1 + most / 24)).take(most);
        self.waiting
            .extend(varied.map(|(pair, planes)| Guess::Planes(planes.clone(), pair.planes)));
        Ok(())
    }
}
