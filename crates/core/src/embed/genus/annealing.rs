//! Simulated annealing on rotations: one dart moves to another corner of its vertex.
//!
//! A face of length ℓ scores 1 − ℓ/K, or nothing beyond K. Where all faces are short, that is their number
//! less a constant. Elsewhere it also rewards a long face for taking edges off a short one, and no move
//! needs to walk round a long face.

use fastrand::Rng;

use super::Surfaces;
use super::signed_rotations::SignedRotations;
use super::walks::Steps;
use crate::{Dart, Graph, Map, Table};

/// The first temperature, in faces, and the share of it that is left at the end.
const HOT: f64 = 0.22;
const COOLED: f64 = 0.4;

struct Annealing<'a> {
    graph: &'a Graph,
    rotations: SignedRotations,
    /// K, the length from which a face scores nothing.
    long: usize,
}

impl Annealing<'_> {
    /// K times the score of the faces at three different corners.
    #[inline]
    fn score(&self, corners: [Dart; 3]) -> i64 {
        let (mut score, mut is_met) = (0, [false; 3]);
        for (index, start) in corners.into_iter().enumerate() {
            if is_met[index] {
                continue;
            }
            let mut at = (start, true);
            for length in 1..self.long {
                let corner;
                (at, corner) = self.rotations.along(at);
                if corner == start {
                    score += self.long - length;
                    break;
                }
                is_met[1] |= corner == corners[1];
                is_met[2] |= corner == corners[2];
            }
        }
        score as i64
    }

    #[inline]
    fn move_after(&mut self, dart: Dart, corner: Dart) {
        self.rotations.remove(dart);
        self.rotations.insert(dart, corner);
    }

    /// Tries a random move, and keeps it unless it loses more than `allowed`. Returns the gain.
    #[inline]
    fn try_move(&mut self, may_twist: bool, allowed: i64, rng: &mut Rng) -> i64 {
        let dart = Dart(rng.u32(..self.graph.dart_count() as u32));
        let (before, darts) =
            (self.rotations.previous[dart], self.graph.darts_at(self.graph.tail(dart)));
        let drawn = darts[rng.usize(..darts.len())];
        let stays = may_twist && drawn == dart;
        let other =
            if drawn == dart || drawn == before { self.rotations.next[dart] } else { drawn };
        let (corners, twists) = ([before, dart, other], stays || (may_twist && rng.bool()));
        let old = self.score(corners);
        self.move_after(dart, if stays { before } else { other });
        self.rotations.twisted[dart.edge()] ^= twists;
        let gain = self.score(corners) - old;
        if gain + allowed >= 0 {
            return gain;
        }
        self.move_after(dart, before);
        self.rotations.twisted[dart.edge()] ^= twists;
        0
    }

    fn face_count(&self, is_met: &mut Table<Dart, bool>) -> usize {
        is_met.values_mut().fill(false);
        let mut count = 0;
        for start in self.graph.darts() {
            count += usize::from(!is_met[start]);
            let (mut at, mut corner) = ((start, true), start);
            while !std::mem::replace(&mut is_met[corner], true) {
                (at, corner) = self.rotations.along(at);
            }
        }
        count
    }
}

/// The map with the most faces that is met in one cooling of about `budget` steps from `start`, if that
/// has more. It ends early at `enough` faces, or when the time runs out.
pub(super) fn annealed(
    start: &Map,
    surfaces: Surfaces,
    enough: usize,
    budget: u64,
    rng: &mut Rng,
    steps: &mut Steps,
) -> Option<Map> {
    let graph = start.graph();
    let mean = graph.dart_count() as f64 / start.face_count() as f64;
    let mut own = Annealing {
        graph,
        rotations: SignedRotations::of(start),
        long: (2.0 * mean).min(100.0) as usize,
    };
    let (mut best, mut most, mut is_met) =
        (None, start.face_count(), Table::filled(graph.dart_count(), false));
    let (mut score, mut record, may_twist) = (0, i64::MIN / 2, surfaces == Surfaces::NonOrientable);
    let (moves, cost) = (graph.edge_count(), graph.edge_count() * (20 + 5 * own.long));
    let sweeps = budget / cost as u64 + 1;
    // With few sweeps there is no time to melt the start and to cool it again.
    let hot = HOT * (sweeps as f64 / 2000.0).min(1.0).powf(0.15);
    for sweep in 0..sweeps {
        let temperature = own.long as f64 * hot * COOLED.powf(sweep as f64 / sweeps as f64);
        for _ in 0..moves {
            let allowed = (-(temperature as f32) * (1.0 - rng.f32()).ln()) as i64;
            score += own.try_move(may_twist, allowed, rng);
        }
        if score + own.long as i64 >= record || sweep + 1 == sweeps {
            record = record.max(score);
            let faces = own.face_count(&mut is_met);
            if faces > most {
                (most, best) = (faces, Some(own.rotations.clone()));
            }
        }
        if most >= enough || steps.take(cost).is_err() {
            break;
        }
    }
    best.map(|rotations| rotations.map(graph))
}
