//! The drawing for each aim, and the choice that `auto` makes among them.

use rayon::prelude::*;
use toroidal_core::{Drawing, Vertex};
use toroidal_crossings::{
    Effort, coset_drawing, least_stress, separated, stress_drawings, with_fewer_crossings,
};

use super::planarisation::Planarised;
use super::{Aim, Counted, CrossingLayout, MOVED_UP_TO, once, toroidal_subgraph};
use crate::candidate::MethodUsed;
use crate::options::{Method, Options, Prefer};

/// The steps of one search, for the square of the number of edges and at most. A chosen aim gets more.
const STEPS: (f64, f64) = (2e4, 3e8);
const CHOSEN_STEPS: (f64, f64) = (2e5, 2.5e9);
/// So much of a time limit goes into the search for few crossings. The rest is for the certificate.
const TIMED_SHARE: f64 = 0.94;

/// `auto` planarises blocks of up to this many edges in all, if a first drawing has at most so many crossings for each.
const PLANARISED_UP_TO: (usize, u64) = (3000, 6);
/// Room for every vertex is worth this factor in crossings: in `auto`, and if few crossings are the aim.
const ROOM_IS_WORTH: [f64; 2] = [4.0, 1.1];
/// Crossings for each edge. Up to the first, a graph nearly embeds, and symmetry is worth no crossing.
/// Up to the second, its planarisation is taken. Up to the third, that is taken if it has no more than
/// the share `CLEARLY_FEWER` of the crossings that moving vertices leaves. Beyond, distances matter more.
const FEW: [f64; 3] = [0.12, 0.3, 0.6];
const CLEARLY_FEWER: f64 = 0.85;
/// A group of order k is worth k to this power times the crossings: in `auto`, and if it is the aim.
const LIKINGS: [f64; 2] = [0.1, 0.3];
/// In a large graph, symmetry is worth edges that are longer by this factor.
const LONGER: f64 = 1.4;
/// `auto` looks for the automorphisms of a large graph up to this many vertices.
const SEARCHED_UP_TO: usize = 200_000;
/// The least distance of two vertices, as a share of the usual: in `auto`, and for a chosen aim.
const ROOM: [f64; 2] = [0.85, 0.36];

impl CrossingLayout<'_> {
    /// No drawing that is of use has fewer than `least` crossings.
    pub(super) fn for_aim(&self, least: u64) -> Option<Counted> {
        let seed = self.options.seed;
        match (self.options.prefer, &self.subject.cosets) {
            (Prefer::Auto, Some(cosets)) => {
                let drawing = coset_drawing(&self.graph, cosets, seed, self.control).ok()?;
                let (method, aim) = (MethodUsed::Cosets, Aim::default());
                Some(Counted {
                    drawing,
                    crossings: u64::MAX,
                    is_exact: false,
                    is_of_use: true,
                    method,
                    aim,
                })
            }
            (Prefer::Distances, _) => self.by_distances(),
            (Prefer::Crossings, _) => self.by_crossings(least),
            (Prefer::Symmetry, _) => self
                .symmetric(LIKINGS[1], &self.effort(CHOSEN_STEPS, 1.0).part(0.4))
                .or_else(|| self.by_choice(least)),
            (Prefer::Auto, None) => self.by_choice(least),
        }
    }

    /// For one stage, which may take this `share` of the time that is left.
    fn effort(&self, (each, most): (f64, f64), share: f64) -> Effort {
        let steps = (each * (self.graph.edge_count() as f64).powi(2)).min(most);
        Effort::fixed_or_timed(steps, share, self.control)
    }

    fn by_distances(&self) -> Option<Counted> {
        let seed = self.options.seed;
        let drawing =
            least_stress(&self.graph, self.weights.as_ref(), self.accelerator, seed, self.control)
                .ok()?;
        let room = if self.options.prefer == Prefer::Auto { ROOM[0] } else { ROOM[1] };
        Some(self.counted(separated(&drawing, room, seed), MethodUsed::Stress, Prefer::Distances))
    }

    pub(super) fn with_chords(&self) -> Option<Counted> {
        let control = self.control.share(0.7);
        once(&self.beginnings.with_chords, &control, || {
            let drawing = toroidal_subgraph::draw(&self.graph, &control)?;
            Some(self.counted(drawing, MethodUsed::Search, Prefer::Crossings))
                .filter(|own| own.is_of_use)
        })
    }

    /// Drawings of low stress, those with the fewest crossings first.
    pub(super) fn starts(&self) -> Option<Vec<Counted>> {
        once(&self.beginnings.of_low_stress, self.control, || self.of_low_stress())
    }

    fn of_low_stress(&self) -> Option<Vec<Counted>> {
        let (count, seed) =
            (if self.graph.vertex_count() <= 1000 { 2 } else { 1 }, self.options.seed);
        let drawings = stress_drawings(
            &self.graph,
            self.weights.as_ref(),
            count,
            self.accelerator,
            seed,
            self.control,
        )
        .ok()?;
        let counted = |own: Drawing| {
            self.counted(separated(&own, 1.0, seed), MethodUsed::Stress, Prefer::Distances)
        };
        let mut starts = Vec::from_par_iter(drawings.into_par_iter().map(counted));
        starts.sort_by_key(|start| start.crossings);
        starts.first().inspect(|best| self.control.show(|| best.drawing.clone()));
        Some(starts)
    }

    fn moved(&self, starts: &[Counted], effort: &Effort) -> Option<Counted> {
        let run = |(index, start): (usize, &Counted)| {
            let seed = self.options.seed.wrapping_add(index as u64);
            let moved = with_fewer_crossings(
                &start.drawing,
                self.weights.as_ref(),
                seed,
                &effort.of_run(index as u64),
            );
            self.counted(
                separated(&moved, ROOM[0], seed).centred(),
                MethodUsed::Stress,
                Prefer::Distances,
            )
        };
        let runs = starts.par_iter().take(effort.runs() as usize).enumerate().map(run);
        runs.filter(|own| own.is_of_use).min_by_key(|own| own.crossings)
    }

    /// The default drawing competes, so that this is never worse.
    fn by_crossings(&self, least: u64) -> Option<Counted> {
        let options = &Options { prefer: Prefer::Auto, ..self.options.clone() };
        let default =
            CrossingLayout { options, control: &self.control.share(0.35), ..self.clone() };
        let default = default.by_choice(least)?;
        let is_large = self.graph.edge_count() > MOVED_UP_TO;
        let found =
            (default.crossings > least).then(|| self.with_fewest_crossings(least)).flatten();
        let default = if is_large && found.is_some() {
            self.recounted(default, self.control)
        } else {
            default
        };
        let best = found.into_iter().chain([default]).min_by_key(|own| own.crossings)?;
        // A large drawing for distances was not chosen by its crossings.
        let is_chosen = !is_large || best.method != MethodUsed::Stress;
        let aim = Aim { prefer: Some(Prefer::Crossings), ..Aim::default() };
        Some(if is_chosen { Counted { aim, ..best } } else { best })
    }

    fn with_fewest_crossings(&self, least: u64) -> Option<Counted> {
        let is_large = self.graph.edge_count() > MOVED_UP_TO;
        let (with_chords, starts) =
            if is_large { (None, Vec::new()) } else { (self.with_chords(), self.starts()?) };
        let all = Vec::from_iter(with_chords.iter().chain(&starts));
        let blocks = self.planarisation_starts(MOVED_UP_TO, &all)?;
        let effort = match self.options.time_limit.and(self.control.time_left()) {
            Some(left) => Effort::timed(left.mul_f64(TIMED_SHARE), self.control),
            None => self.effort(CHOSEN_STEPS, TIMED_SHARE),
        };
        let chosen = |Planarised { crowded, with_room }| {
            let is_cheap = with_room.cost(0.0) <= ROOM_IS_WORTH[1] * crowded.cost(0.0);
            Some(if is_cheap && !is_large { with_room } else { crowded })
                .filter(|own| own.is_of_use)
        };
        let found = self.planarised(&blocks, least, ROOM[1], &effort).and_then(chosen);
        found.or_else(|| self.moved(&starts, &effort.rest(0.0)))
    }

    /// A planarisation, if the blocks that need it are small and sparse.
    fn planarised_by_choice(&self, whole: &[&Counted], least: u64) -> Option<Planarised> {
        let blocks = self.planarisation_starts(PLANARISED_UP_TO.0, whole)?;
        (blocks.fewest_crossings() <= PLANARISED_UP_TO.1 * blocks.edge_count() as u64)
            .then_some(())?;
        self.planarised(&blocks, least, ROOM[0], &self.effort(STEPS, 0.5))
    }

    fn by_choice(&self, least: u64) -> Option<Counted> {
        let edges = self.graph.edge_count();
        // The weights say which vertices belong together, and only the distances heed them.
        let is_free = self.weights.is_none();
        let with_chords = is_free.then(|| self.with_chords()).flatten();
        if edges > PLANARISED_UP_TO.0 && with_chords.is_some() {
            return with_chords;
        }
        let may_be_symmetric =
            is_free && self.options.method == Method::Auto && self.may_be_symmetric();
        let symmetric = || {
            let effort = self.effort(STEPS, 1.0).part(0.4);
            may_be_symmetric.then(|| self.symmetric(LIKINGS[0], &effort)).flatten()
        };
        let nearly_embeds = |own: &Counted| own.crossings as f64 <= FEW[0] * edges as f64;
        if edges > MOVED_UP_TO {
            // A Cayley graph is one block.
            let may_have_blocks = is_free && self.subject.colouring.is_none();
            let planarised =
                may_have_blocks.then(|| self.planarised_by_choice(&[], least)).flatten();
            if let Some(own) =
                planarised.map(|own| own.crowded).filter(|own| own.is_of_use && nearly_embeds(own))
            {
                return Some(own);
            }
            let plain = self.by_distances()?;
            let is_short =
                |own: &Counted| own.drawing.mean_length() <= LONGER * plain.drawing.mean_length();
            return Some(symmetric().filter(is_short).unwrap_or(plain));
        }

        let starts = self.starts()?;
        let all = Vec::from_iter(with_chords.iter().chain(&starts));
        let planarised = is_free.then(|| self.planarised_by_choice(&all, least)).flatten();
        let (crowded, with_room) = planarised.map(|own| (own.crowded, own.with_room)).unzip();
        let few = with_chords.into_iter().chain(with_room).filter(|own| own.is_of_use);
        let few = few.min_by_key(|own| own.crossings);
        let share = few.as_ref().map_or(f64::INFINITY, |own| own.crossings as f64 / edges as f64);
        let is_fewest = few.as_ref().is_some_and(|own| own.crossings <= least);
        let nearly_embeds = few.as_ref().is_some_and(nearly_embeds) || is_fewest;
        let moved = || self.moved(&starts, &self.effort(STEPS, 0.7));
        let moved = (share > FEW[1] && !is_fewest).then(moved).flatten();
        let plain = match (few, moved) {
            (Some(few), Some(moved)) => {
                // A graph this small has no distances to show.
                let is_tiny = self.graph.vertex_count() <= 40 && few.crossings < moved.crossings;
                let is_clear = share <= FEW[2] && few.cost(0.0) <= CLEARLY_FEWER * moved.cost(0.0);
                Some(if is_tiny || is_clear { few } else { moved })
            }
            (few, moved) => few.or(moved),
        };
        // Annealing that was cut short may have ended hotter than it began.
        let is_cut_short = self.control.check().is_err();
        let start = starts
            .into_iter()
            .find(|own| own.is_of_use)
            .filter(|_| is_cut_short || plain.is_none());
        let plain = plain.into_iter().chain(start).min_by_key(|own| own.crossings)?;
        let is_far_better = |own: &Counted| ROOM_IS_WORTH[0] * own.cost(0.0) < plain.cost(0.0);
        let plain = crowded.filter(|own| own.is_of_use && is_far_better(own)).unwrap_or(plain);
        // Where each crossing can be counted by eye, symmetry must cost none.
        let liking =
            if nearly_embeds || self.graph.vertex_count() <= 40 { 0.0 } else { LIKINGS[0] };
        Some(symmetric().filter(|own| own.cost(liking) <= plain.cost(0.0)).unwrap_or(plain))
    }

    /// Whether a search for symmetry is likely to pay. In a large group that is far from commutative,
    /// it takes long and finds few translations.
    fn may_be_symmetric(&self) -> bool {
        let (graph, known) = (&self.graph, &self.subject.symmetries);
        if graph.edge_count() <= MOVED_UP_TO {
            return true;
        }
        if known.is_empty() {
            let is_regular = graph.vertices().all(|v| graph.degree(v) == graph.degree(Vertex(0)));
            return is_regular && graph.vertex_count() <= SEARCHED_UP_TO;
        }
        let commute = known.iter().all(|a| known.iter().all(|b| a.commutes_with(b)));
        commute || graph.vertex_count() <= SEARCHED_UP_TO
    }
}
