//! Seeks maps with many faces among those that a group of automorphisms preserves (Conder and Stokes, 2019).
//!
//! The quotient by the group is small, so it is searched quickly. But most groups allow no good map. So many
//! are tried, and the best of each size of quotient get longer runs. Half of the time goes to the best map so far,
//! without its symmetry.

mod cooling;
mod quotient;
mod subgroup;

use std::collections::BTreeMap;

use fastrand::Rng;

use super::Surfaces;
use crate::{Control, Graph, Map, Permutation, Stopped};
use cooling::{Cooling, Schedule};
use quotient::Quotient;
use subgroup::RandomQuotients;

/// The elements of a group are kept as permutations, so the graph may have no more darts.
const MOST_DARTS: usize = 100_000;
/// So many groups are kept for each size of quotient.
const KEPT: usize = 40;
/// The sweeps of the shortest run from a random map, and from the best one.
const FIRST_SWEEPS: [usize; 2] = [150, 40];

/// A group, with the most faces that it has given.
struct Trial {
    quotient: Quotient,
    faces: usize,
    runs: u32,
}

/// The groups whose quotients are of one size, to a factor of two.
struct SizeClass {
    trials: Vec<Trial>,
    steps: u64,
}

impl SizeClass {
    fn faces(&self) -> usize {
        self.trials.iter().map(|own| own.faces).max().unwrap_or(0)
    }

    fn add(&mut self, quotient: Quotient) {
        if self.trials.len() == KEPT
            && let Some(worst) = (0..KEPT).min_by_key(|&at| self.trials[at].faces)
        {
            self.trials.swap_remove(worst);
        }
        self.trials.push(Trial { quotient, faces: 0, runs: 0 });
    }

    /// Mostly a group that has had no run yet, or else the best of three.
    fn choose(&mut self, rng: &mut Rng) -> &mut Trial {
        let fresh = self.trials.iter().position(|own| own.runs == 0).filter(|_| rng.u32(..4) > 0);
        let drawn = (0..3).map(|_| rng.usize(..self.trials.len()));
        let at = fresh.or(drawn.max_by_key(|&at| self.trials[at].faces)).unwrap_or(0);
        &mut self.trials[at]
    }
}

pub(super) struct SymmetricSearch {
    quotients: RandomQuotients,
    /// By the logarithm of the number of darts of the quotient.
    classes: BTreeMap<u32, SizeClass>,
    /// The graph itself, as the quotient by the trivial group.
    whole: Trial,
    /// The steps of annealing on quotients and on the whole graph, and those that the whole search was given.
    on_quotients: u64,
    on_whole: u64,
    granted: u64,
    runs: Runs,
}

/// What all runs of annealing share.
struct Runs {
    graph: Graph,
    surfaces: Surfaces,
    /// The best map so far, and its faces on the surfaces that were asked for.
    best: Option<Map>,
    faces: usize,
    rng: Rng,
}

impl SymmetricSearch {
    /// `graph` must be simple and connected. `None` if it is too large, or no automorphism is found.
    pub(super) fn new(
        graph: &Graph,
        surfaces: Surfaces,
        mut rng: Rng,
        control: &Control,
    ) -> Option<Self> {
        (graph.dart_count() <= MOST_DARTS).then_some(())?;
        let quotients = RandomQuotients::new(graph, surfaces, rng.fork(), control)?;
        let quotient =
            Quotient::new(graph, &[Permutation::identity(graph.vertex_count())], false, &mut rng)?;
        Some(Self {
            quotients,
            classes: BTreeMap::new(),
            whole: Trial { quotient, faces: 0, runs: 0 },
            on_quotients: 0,
            on_whole: 0,
            granted: 0,
            runs: Runs { graph: graph.clone(), surfaces, best: None, faces: 0, rng },
        })
    }

    /// The most faces of a map that it has found.
    pub(super) fn faces(&self) -> usize {
        self.runs.faces
    }

    /// Goes on for about `budget` steps, or until a map has `enough` faces. Gives its best map.
    pub(super) fn seek(&mut self, enough: usize, budget: u64, control: &Control) -> Option<Map> {
        self.granted += budget;
        while self.on_quotients + self.on_whole + self.quotients.steps < self.granted
            && self.faces() < enough
            && control.check().is_ok()
        {
            if self.classes.is_empty() || 4 * self.quotients.steps <= self.on_quotients {
                // If it was stopped, so is this loop.
                let _ = self.add_group(control);
            } else if self.on_whole < self.on_quotients
                && let Some(start) = self.runs.best.clone()
            {
                // The faces of a symmetric map that are too long come in whole orbits. Without the symmetry, they can merge.
                self.on_whole +=
                    self.runs.anneal(&mut self.whole, Some(&start), enough, budget / 2, control);
            } else {
                self.anneal_quotient(enough, budget / 2, control);
            }
        }
        self.runs.best.clone()
    }

    fn add_group(&mut self, control: &Control) -> Result<(), Stopped> {
        if let Some(quotient) = self.quotients.next(&self.runs.graph, control)? {
            let steps = self.classes.values().map(|own| own.steps).min().unwrap_or(0);
            let class = self.classes.entry(quotient.tails.len().max(8).ilog2());
            class.or_insert(SizeClass { trials: Vec::new(), steps }).add(quotient);
        }
        Ok(())
    }

    /// Each size of quotient gets the same time, but the best gets twice that.
    fn anneal_quotient(&mut self, enough: usize, longest: u64, control: &Control) {
        let record = self.classes.values().map(SizeClass::faces).max().unwrap_or(0);
        if let Some(class) =
            self.classes.values_mut().min_by_key(|own| own.steps << u32::from(own.faces() < record))
        {
            let trial = class.choose(&mut self.runs.rng);
            let steps = self.runs.anneal(trial, None, enough, longest, control);
            (class.steps, self.on_quotients) = (class.steps + steps, self.on_quotients + steps);
        }
    }
}

impl Runs {
    /// One cooling of at most about `longest` steps, which ends early at `enough` faces. Gives its steps.
    fn anneal(
        &mut self,
        trial: &mut Trial,
        start: Option<&Map>,
        enough: usize,
        longest: u64,
        control: &Control,
    ) -> u64 {
        let (graph, rng) = (&self.graph, &mut self.rng);
        trial.runs += 1;
        let mean = graph.dart_count() as f64 / enough as f64;
        let schedule = if start.is_some() && rng.u32(..4) > 0 {
            Schedule::FINISHING
        } else {
            Schedule::random(start.is_some(), rng)
        };
        let mut cooling = Cooling::new(&trial.quotient, start, mean, schedule, self.surfaces, rng);
        let (darts, degree) =
            (trial.quotient.tails.len(), graph.dart_count() / graph.vertex_count());
        let cost = darts * cooling.steps_of_move();
        // Few runs are long, as in the sequence of Luby, Sinclair and Zuckerman.
        let luby = (2 * trial.runs.trailing_zeros()).min(8);
        let sweeps = if start.is_some() {
            FIRST_SWEEPS[1] << (luby / 3)
        } else {
            (FIRST_SWEEPS[0] + 3 * degree) << luby
        };
        let sweeps = sweeps.min(4 * darts * darts).min(longest as usize / cost + 1);
        for sweep in 0..sweeps {
            let temperature = schedule.temperature(sweep as f32 / sweeps as f32);
            // The next run from the best map goes on from where this one ends, if that is no worse.
            let may_tie = start.is_some() && sweep + 1 == sweeps;
            let mut has_gained = sweep == 0 || may_tie;
            for _ in 0..darts {
                has_gained |= cooling.try_move(temperature, rng);
            }
            let faces = if has_gained { cooling.face_count() } else { 0 };
            if faces + usize::from(may_tie) > self.faces
                && let Some(map) = trial.quotient.lifted(graph, &cooling.corners)
            {
                // An orientable map costs a face to be made one-sided, so another with as many is still of use.
                let is_other_kind = self.surfaces == Surfaces::NonOrientable && map.is_orientable();
                (self.faces, self.best) =
                    (self.faces.max(faces - usize::from(is_other_kind)), Some(map));
            }
            trial.faces = trial.faces.max(faces);
            if self.faces >= enough || (sweep % 16 == 0 && control.check().is_err()) {
                break;
            }
        }
        (sweeps * cost + 1000) as u64
    }
}
