//! Simulated annealing on the corners of a quotient.
//!
//! A move opens up to three corners of one vertex, and joins their sides in another way. It prefers the corners of long
//! faces, and those that close a short one. Or it moves both ends of an edge, so that it cuts a short face off
//! a long one. A face of length ℓ scores 1 − ℓ/K, or nothing beyond K.

use fastrand::Rng;

use super::quotient::{Lift, Orbit, Quotient};
use crate::Map;
use crate::unstable::Surfaces;

/// So many corners of a vertex are drawn, at most, to find one of a long face.
const MOST_TRIES: usize = 20;

/// How one run goes.
#[derive(Clone, Copy)]
pub(super) struct Schedule {
    /// K, in faces of the mean length.
    long: f64,
    /// Of 16 moves, so many begin at any corner, and not at a long face; and so many try to move an edge.
    roaming: u32,
    chords: u32,
    /// The first temperature and the last, in the score of a face of the mean length.
    temperatures: [f32; 2],
}

impl Schedule {
    /// For a map whose faces are nearly all short. The few long ones wander until they meet.
    pub(super) const FINISHING: Self =
        Self { long: 1.5, roaming: 0, chords: 14, temperatures: [0.12, 0.1] };

    /// No one schedule suits all graphs. That for a map that `is_begun` does not melt it.
    pub(super) fn random(is_begun: bool, rng: &mut Rng) -> Self {
        let hot = if is_begun { 0.1 + 0.12 * rng.f32() } else { 0.24 };
        Self {
            long: [1.5, 2.0, 3.0][rng.usize(..3)],
            roaming: [1, 8][rng.usize(..2)],
            chords: 8,
            temperatures: [hot, 0.45 * hot],
        }
    }

    /// When this `share` of the run is done.
    pub(super) fn temperature(self, share: f32) -> f32 {
        let [first, last] = self.temperatures;
        first * (last / first).powf(share)
    }
}

pub(super) struct Cooling<'a> {
    quotient: &'a Quotient,
    /// For each flag, the other of its corner.
    pub(super) corners: Vec<Lift>,
    /// For each vertex in turn, one flag of each corner. It leads out of that corner, in one sense round the vertex.
    rings: Vec<u32>,
    /// K.
    long: usize,
    /// A face up to this length is as short as can be hoped.
    short: usize,
    marks: Marks,
    may_twist: bool,
    schedule: Schedule,
    /// The score of a face of the mean length, by which temperatures are measured.
    unit: f32,
}

/// Which flags are on short faces, and a list that holds all others.
#[derive(Default)]
struct Marks {
    is_short: Vec<bool>,
    is_listed: Vec<bool>,
    listed: Vec<u32>,
}

impl Marks {
    fn set(&mut self, flag: u32, is_short: bool) {
        self.is_short[flag as usize] = is_short;
        if !is_short && !std::mem::replace(&mut self.is_listed[flag as usize], true) {
            self.listed.push(flag);
        }
    }

    /// A random flag of a long face.
    fn draw(&mut self, rng: &mut Rng) -> Option<u32> {
        loop {
            let at = rng.choice(0..self.listed.len())?;
            if !self.is_short[self.listed[at] as usize] {
                return Some(self.listed[at]);
            }
            self.is_listed[self.listed.swap_remove(at) as usize] = false;
        }
    }
}

/// The first flags of up to three corners. The last may be repeated.
type Three = [u32; 3];

/// A new way to join some corners of one vertex.
struct Change {
    orbit: usize,
    before: Three,
    /// The flags that the new corners join, and what those were and are joined to.
    pairs: [[u32; 2]; 3],
    old: [[Lift; 2]; 3],
    new: [[Lift; 2]; 3],
    gain: f32,
}

impl<'a> Cooling<'a> {
    /// It begins with a random map, or if the group is trivial perhaps with a `start`. The faces should be of the length `mean`.
    pub(super) fn new(
        quotient: &'a Quotient,
        start: Option<&Map>,
        mean: f64,
        schedule: Schedule,
        surfaces: Surfaces,
        rng: &mut Rng,
    ) -> Self {
        let flags = quotient.across.len();
        let long = (schedule.long * mean).ceil().min(100.0) as usize;
        let mut cooling = Self {
            quotient,
            corners: vec![Lift::default(); flags],
            rings: start.map_or_else(
                || (0..flags as u32).step_by(2).collect(),
                |map| quotient.rings_of(map),
            ),
            long,
            short: (mean + 0.3) as usize,
            marks: Marks {
                is_short: vec![false; flags],
                is_listed: vec![true; flags],
                listed: (0..flags as u32).collect(),
            },
            may_twist: surfaces == Surfaces::NonOrientable,
            schedule,
            unit: (1.0 - mean / long as f64).max(0.3) as f32,
        };
        for (index, orbit) in quotient.orbits.iter().enumerate() {
            if start.is_none() {
                rng.shuffle(&mut cooling.rings[orbit.darts.clone()]);
            }
            for at in orbit.darts.clone() {
                let (next, power) =
                    if at + 1 == orbit.darts.end { (orbit.darts.start, 1) } else { (at + 1, 0) };
                cooling.join(index, [cooling.rings[at], cooling.rings[next] ^ 1], power);
            }
        }
        (0..flags as u32).for_each(|flag| cooling.mark(flag, true));
        cooling
    }

    /// What a move costs, in the steps that the other searches count.
    pub(super) fn steps_of_move(&self) -> usize {
        60 + 5 * self.long
    }

    /// Makes a corner at the vertex `orbit`, with this `power` of the generator of its stabiliser.
    #[inline]
    fn join(&mut self, orbit: usize, [one, other]: [u32; 2], power: usize) {
        let stabiliser = &self.quotient.orbits[orbit].stabiliser;
        let [element, inverse] = match stabiliser.len() {
            1 => [0; 2],
            count => [power, count - power].map(|own| stabiliser[own % count]),
        };
        self.corners[one as usize] = Lift { flag: other, element };
        self.corners[other as usize] = Lift { flag: one, element: inverse };
    }

    /// The number of steps round the face of the quotient from `start`, and the order of its voltage. `None` if it takes
    /// more than `most` steps. It visits both flags of each corner.
    #[inline]
    fn walk(
        &self,
        start: u32,
        most: usize,
        mut visit: impl FnMut(u32, u32),
    ) -> Option<(usize, usize)> {
        let (quotient, mut flag, mut voltage) = (self.quotient, start, 0);
        for steps in 1..=most {
            let back = quotient.across[flag as usize];
            let next = self.corners[back.flag as usize];
            (flag, voltage) = (next.flag, quotient.product(voltage, back.element));
            if next.element != 0 {
                voltage = quotient.product(voltage, next.element);
            }
            visit(back.flag, flag);
            if flag == start {
                return Some((steps, quotient.orders[usize::from(voltage)] as usize));
            }
        }
        None
    }

    /// The score of the faces at these corners, for each element of the group.
    #[inline]
    fn score(&self, flags: Three) -> f32 {
        let (mut score, mut is_met) = (0.0, [false, false, false]);
        for (index, start) in flags.into_iter().enumerate() {
            if is_met[index] {
                continue;
            }
            let mut is_mirrored = false;
            let face = self.walk(start, self.long - 1, |back, flag| {
                is_mirrored |= back == start;
                is_met[1] |= back == flags[1] || flag == flags[1];
                is_met[2] |= back == flags[2] || flag == flags[2];
            });
            if let Some((steps, order)) = face.filter(|(steps, order)| steps * order < self.long) {
                // The walk round a face that a reflection keeps passes each corner of the quotient twice.
                score += (1.0 / order as f32 - steps as f32 / self.long as f32)
                    * if is_mirrored { 0.5 } else { 1.0 };
            }
        }
        score
    }

    /// If the face of `flag` is short, sets the marks of its flags.
    fn mark(&mut self, flag: u32, is_short: bool) {
        if self
            .walk(flag, self.short, |_, _| {})
            .is_some_and(|(steps, order)| steps * order <= self.short)
        {
            let mut marks = std::mem::take(&mut self.marks);
            self.walk(flag, self.short, |back, flag| {
                [back, flag].into_iter().for_each(|own| marks.set(own, is_short))
            });
            self.marks = marks;
        }
    }

    /// The number of faces of the lifted map.
    pub(super) fn face_count(&self) -> usize {
        let (mut is_met, mut twice) = (vec![false; self.corners.len()], 0);
        for start in 0..self.corners.len() {
            if !is_met[start] {
                let face =
                    self.walk(start as u32, usize::MAX, |_, flag| is_met[flag as usize] = true);
                twice += face.map_or(0, |(_, order)| self.quotient.order / order);
            }
        }
        twice / 2
    }

    /// Whether the corners of `orbit` lift to one cycle round each of its vertices.
    fn is_one_cycle(&self, orbit: usize) -> bool {
        let own = &self.quotient.orbits[orbit];
        let (mut flag, mut voltage) = (self.rings[own.darts.start], 0);
        for _ in own.darts.clone() {
            let next = self.corners[flag as usize];
            (flag, voltage) = (next.flag ^ 1, self.quotient.product(voltage, next.element));
        }
        self.quotient.orders[usize::from(voltage)] as usize == own.stabiliser.len()
    }

    fn renew_ring(&mut self, orbit: usize) {
        let darts = self.quotient.orbits[orbit].darts.clone();
        for at in darts.start + 1..darts.end {
            self.rings[at] = self.corners[self.rings[at - 1] as usize].flag ^ 1;
        }
    }

    /// The place in `rings` of the corner that has `flag`.
    #[inline]
    fn place_of(&self, flag: u32) -> Option<usize> {
        let mut darts = self.quotient.orbits[self.quotient.tails[flag as usize / 2]].darts.clone();
        let other = self.corners[flag as usize].flag;
        darts.find(|&at| self.rings[at] == flag || self.rings[at] == other)
    }

    /// A place in `rings` from `draw`, which is asked again up to so many `tries` while the face there is short.
    #[inline]
    fn pick(&self, tries: usize, mut draw: impl FnMut() -> usize) -> usize {
        let found =
            (0..tries).map(|_| draw()).find(|&at| !self.marks.is_short[self.rings[at] as usize]);
        found.unwrap_or_else(draw)
    }

    /// The place of another corner at the vertex of `place`, to which its face comes back so soon that it could close there.
    #[inline]
    fn closing(&self, place: usize) -> Option<usize> {
        let (quotient, mut flag, mut voltage) = (self.quotient, self.rings[place], 0);
        let orbit = &quotient.orbits[quotient.tails[place]];
        for steps in 1..=self.short {
            let back = quotient.across[flag as usize];
            let next = self.corners[back.flag as usize];
            voltage = quotient.product(voltage, back.element);
            let is_back = || {
                orbit.stabiliser.contains(&voltage)
                    || steps * quotient.orders[usize::from(voltage)] as usize <= self.short
            };
            if orbit.darts.contains(&(back.flag as usize / 2)) && is_back() {
                return orbit.darts.clone().find(|&at| self.rings[at] == next.flag && at != place);
            }
            (flag, voltage) = (next.flag, quotient.product(voltage, next.element));
        }
        None
    }

    /// Three places at the vertex of `first`. If one can close its face, the last lies beyond that, so that the move does.
    #[inline]
    fn places(&self, first: usize, rng: &mut Rng) -> [usize; 3] {
        let darts = self.quotient.orbits[self.quotient.tails[first]].darts.clone();
        let (count, tries) = (darts.len(), (darts.len() / 2).min(MOST_TRIES));
        let beyond = |second: usize| (first + count - second - 1) % count;
        if let Some(second) = self.closing(first).filter(|&own| beyond(own) > 0) {
            return [
                first,
                second,
                self.pick(tries, || {
                    darts.start + (second - darts.start + 1 + rng.usize(..beyond(second))) % count
                }),
            ];
        }
        [
            first,
            self.pick(tries, || rng.usize(darts.clone())),
            self.pick(tries / 3, || rng.usize(darts.clone())),
        ]
    }

    /// An edge that would cut a short face off the face at `place`: for each of its ends, the three places that move it there.
    fn chord(&self, place: usize) -> Option<[[usize; 3]; 2]> {
        let (quotient, mut flag, mut voltage) = (self.quotient, self.rings[place], 0);
        for _ in 1..self.short {
            let back = quotient.across[flag as usize];
            let next = self.corners[back.flag as usize];
            (flag, voltage) = (
                next.flag,
                quotient.product(quotient.product(voltage, back.element), next.element),
            );
        }
        let ends = [quotient.tails[place], quotient.tails[flag as usize / 2]];
        let [near, far] = ends.map(|own| &quotient.orbits[own]);
        (ends[0] != ends[1] && near.stabiliser.len() == 1 && far.stabiliser.len() == 1)
            .then_some(())?;
        let leads_there =
            |own: Lift| own.element == voltage && far.darts.contains(&(own.flag as usize / 2));
        let dart = near.darts.clone().find(|&dart| leads_there(quotient.across[2 * dart]))?;
        let moving = |orbit: &Orbit, dart: usize, corner: u32| {
            let at = orbit.darts.clone().find(|&at| self.rings[at] as usize / 2 == dart)?;
            let before = if at == orbit.darts.start { orbit.darts.end - 1 } else { at - 1 };
            let to = self.place_of(corner)?;
            (to != at && to != before).then_some([before, at, to])
        };
        Some([
            moving(near, dart, self.rings[place])?,
            moving(far, quotient.across[2 * dart].flag as usize / 2, flag)?,
        ])
    }

    /// Joins the corners at these `places` of one vertex in another way, but leaves the marks and the rings as they were.
    #[inline]
    fn change(&mut self, mut places: [usize; 3], may_twist: bool, rng: &mut Rng) -> Option<Change> {
        let orbit = self.quotient.tails[places[0]];
        let turns = self.quotient.orbits[orbit].stabiliser.len();
        places.sort_unstable();
        let outs = places.map(|at| self.rings[at]);
        let ins = outs.map(|flag| self.corners[flag as usize].flag);
        let are_distinct = places[0] < places[1] && places[1] < places[2];
        let (before, pairs) = if may_twist && places[0] < places[2] && (!are_distinct || rng.bool())
        {
            // The darts between two corners are turned over.
            ([outs[0], outs[2], outs[2]], [[outs[0], outs[2]], [ins[0], ins[2]], [ins[0], ins[2]]])
        } else if are_distinct {
            // Two runs of darts change places.
            (outs, [[outs[0], ins[1]], [outs[1], ins[2]], [outs[2], ins[0]]])
        } else if turns > 1 {
            // Only the voltages change.
            (outs, [0, 1, 2].map(|index| [outs[index], ins[index]]))
        } else {
            return None;
        };
        let (score, old) =
            (self.score(before), pairs.map(|pair| pair.map(|flag| self.corners[flag as usize])));
        for pair in pairs {
            self.join(orbit, pair, if turns > 1 { rng.usize(..turns) } else { 0 });
        }
        let gain = if turns == 1 || self.is_one_cycle(orbit) {
            self.score(pairs.map(|pair| pair[0])) - score
        } else {
            f32::MIN
        };
        let new = pairs.map(|pair| pair.map(|flag| self.corners[flag as usize]));
        Some(Change { orbit, before, pairs, old, new, gain })
    }

    #[inline]
    fn put(&mut self, pairs: [[u32; 2]; 3], values: [[Lift; 2]; 3]) {
        for (&flag, &value) in pairs.as_flattened().iter().zip(values.as_flattened()) {
            self.corners[flag as usize] = value;
        }
    }

    /// Tries a random move, and keeps it unless it loses too much for the `temperature`. Tells whether it has gained.
    pub(super) fn try_move(&mut self, temperature: f32, rng: &mut Rng) -> bool {
        let long = (rng.u32(..16) >= self.schedule.roaming).then(|| self.marks.draw(rng)).flatten();
        let first = long
            .and_then(|flag| self.place_of(flag))
            .unwrap_or_else(|| rng.usize(..self.rings.len()));
        let orbit = &self.quotient.orbits[self.quotient.tails[first]];
        let changes = if orbit.darts.len() == 3
            && orbit.stabiliser.len() == 1
            && !(self.may_twist && rng.bool())
        {
            [self.change([0, 1, 2].map(|step| orbit.darts.start + step), false, rng), None]
        } else if rng.u32(..16) < self.schedule.chords
            && let Some(both) = self.chord(first)
        {
            both.map(|places| self.change(places, false, rng))
        } else {
            [self.change(self.places(first, rng), self.may_twist, rng), None]
        };
        changes.iter().flatten().rev().for_each(|own| self.put(own.pairs, own.old));
        let gain: f32 = changes.iter().flatten().map(|own| own.gain).sum();
        if gain < 0.0 && gain < temperature * self.unit * rng.f32().max(f32::EPSILON).ln() {
            return false;
        }
        for change in changes.iter().flatten() {
            change.before.into_iter().for_each(|flag| self.mark(flag, false));
            self.put(change.pairs, change.new);
            change.pairs.into_iter().for_each(|[flag, _]| self.mark(flag, true));
            self.renew_ring(change.orbit);
        }
        gain > 0.0
    }
}
