//! The growth of a presentation whose relators fit round a vertex as the faces of a tiling do.
//!
//! The faces can then be regular polygons in the Euclidean or the hyperbolic plane, and the tiling is the Cayley
//! graph. Two words give one element just if they lead to one point. Rounding errors are bounded as the search goes,
//! and it ends before they could confuse two points.

use std::collections::{BTreeSet, HashMap};

use toroidal_core::unstable::{Isometry, RegularPolygons};
use toroidal_core::{Colouring, Control, Curvature};

use super::{Word, inverse};
use crate::{Halt, SAMPLES, Search};

/// In lengths of an edge: two points that are nearer are one, and no two vertices are near enough to share a square
/// with this side.
const SAME: f64 = 0.02;
const SQUARE: f64 = 0.25;
/// A bound on the relative error of one step, with a wide margin.
const ROUNDING: f64 = 16.0 * f64::EPSILON;
/// What a vertex of the last layers takes, and what one of any layer does.
const BYTES: [u64; 2] = [130, 8];
/// The readings of a longer word are not written out.
const MOST_LETTERS: usize = 2048;

/// A face as it is read from one corner: the shortest word that it repeats, and its length.
type Reading = (Word, u64);

/// The search through the vertices of the tiling.
pub struct PlaneTiling<'a> {
    legend: &'a Colouring,
    /// Each letter, with the way from the frame of an element to that of its neighbour.
    steps: Vec<(u32, Isometry)>,
    edge: f64,
    /// The frames of the last two layers.
    frames: [Vec<Isometry>; 2],
    /// For each vertex of each layer but the first: the index of one in the layer before, and the letter from that.
    parents: Vec<Vec<[u32; 2]>>,
    memory: u64,
}

impl<'a> PlaneTiling<'a> {
    /// `None` unless the `relators` tile a plane. The group is then infinite.
    pub fn new(relators: &[Word], legend: &'a Colouring, memory: u64) -> Option<Self> {
        let plain = |letter: u32| {
            if legend.generators()[letter as usize / 2].is_directed { letter } else { letter & !1 }
        };
        let backwards =
            |(word, length): &Reading| (inverse(word).into_iter().map(plain).collect(), *length);
        let mut readings = BTreeSet::<Reading>::new();
        for relator in relators {
            let word = Word::from_iter(relator.iter().copied().map(plain));
            if matches!(word[..], [s, t] if s == t && plain(s ^ 1) == s) || word.is_empty() {
                continue;
            }
            let is_period = |&period: &usize| {
                word.len().is_multiple_of(period) && word[period..] == word[..word.len() - period]
            };
            let period =
                (1..=word.len().min(MOST_LETTERS)).find(is_period).filter(|_| word.len() > 2)?;
            for start in 0..period {
                let reading = ([&word[start..period], &word[..start]].concat(), word.len() as u64);
                readings.extend([backwards(&reading), reading]);
            }
        }
        // Each edge at a vertex must have two faces, and going from face to face must pass every edge.
        let letters = Vec::from_iter(
            (0..2 * legend.generators().len() as u32).filter(|&letter| plain(letter) == letter),
        );
        (letters.len() > 2 && readings.len() == 2 * letters.len()).then_some(())?;
        let mut on_the_left = vec![readings.first()?.clone()];
        while on_the_left.len() <= letters.len() {
            let on_the_right = backwards(on_the_left.last()?);
            let mut others = readings
                .iter()
                .filter(|own| own.0[0] == on_the_right.0[0] && **own != on_the_right);
            on_the_left.push(others.next().filter(|_| others.next().is_none())?.clone());
        }
        let rotation = Vec::from_iter(on_the_left.iter().map(|reading| reading.0[0]));
        let is_one_turn = on_the_left.pop()? == on_the_left[0]
            && letters.iter().all(|own| rotation.contains(own));
        let lengths = Vec::from_iter(on_the_left.iter().map(|reading| reading.1));
        let excess = lengths.iter().map(|&length| 1.0 - 2.0 / length as f64).sum::<f64>() - 2.0;
        (is_one_turn && excess > -1e-10).then_some(())?;

        let curvature = if excess < 1e-10 { Curvature::Flat } else { Curvature::Hyperbolic };
        let polygons = RegularPolygons::new(curvature, &lengths);
        let step = |(place, (word, length)): (usize, &Reading)| {
            // From the far end of an edge, the face on its left is seen on the right, unless the plane is turned over.
            let from_afar = backwards(&([&word[1..], &word[..1]].concat(), *length));
            let back = rotation.iter().position(|&letter| letter == from_afar.0[0])?;
            Some((word[0], polygons.step(place, back, on_the_left[back] == from_afar)))
        };
        let steps = on_the_left.iter().enumerate().map(step).collect::<Option<_>>()?;
        let frames = [Vec::new(), vec![Isometry::turn(0.0, curvature)]];
        Some(Self { legend, steps, edge: polygons.edge, frames, parents: Vec::new(), memory })
    }

    /// The point of a frame on the hyperboloid or the plane, seen from above, in lengths of an edge. That shortens no
    /// distance.
    fn point(&self, frame: Isometry) -> [f64; 2] {
        let [x, y, _] = frame.centre().in_space();
        [x / self.edge, y / self.edge]
    }
}

impl Search for PlaneTiling<'_> {
    fn advance(&mut self, control: &Control) -> Result<u64, Halt> {
        let recent = (self.frames[0].len() + self.frames[1].len() * self.steps.len()) as u64;
        let held: u64 = self.parents.iter().map(|layer| layer.len() as u64).sum();
        if BYTES[0] * recent + BYTES[1] * held > self.memory || recent > u32::MAX.into() {
            return Err(Halt::OutOfMemory);
        }
        let square = |[x, y]: [f64; 2]| [x, y].map(|own| (own / SQUARE).floor() as i64);
        let points = self.frames.iter().flatten().map(|&frame| self.point(frame));
        let mut known = HashMap::<_, _>::from_iter(points.map(|point| (square(point), point)));
        let (mut frames, mut parents) = (Vec::new(), Vec::new());
        for (index, &frame) in (0..).zip(&self.frames[1]) {
            if index % 1024 == 0 {
                control.check()?;
            }
            for &(letter, step) in &self.steps {
                let [x, y] = self.point(frame * step);
                if x.hypot(y) * ROUNDING * (self.parents.len() + 1) as f64 > SAME / 4.0 {
                    return Err(Halt::NoMethod);
                }
                let [low, high] = [-SAME, SAME].map(|off| square([x + off, y + off]));
                let near = (low[0]..=high[0]).flat_map(|i| (low[1]..=high[1]).map(move |j| [i, j]));
                if near
                    .filter_map(|own| known.get(&own))
                    .any(|own| (own[0] - x).hypot(own[1] - y) < SAME)
                {
                    continue;
                } else if known.insert(square([x, y]), [x, y]).is_some() {
                    return Err(Halt::NoMethod);
                }
                frames.push(frame * step);
                parents.push([index, letter]);
            }
        }
        self.frames = [std::mem::take(&mut self.frames[1]), frames];
        self.parents.push(parents);
        Ok(self.frames[1].len() as u64)
    }

    fn has_more(&self) -> Option<bool> {
        Some(true)
    }

    fn samples(&mut self) -> Result<Vec<String>, Halt> {
        let label = |mut index: usize| {
            let mut word = Word::new();
            for layer in self.parents.iter().rev() {
                word.push(layer[index][1]);
                index = layer[index][0] as usize;
            }
            word.reverse();
            self.legend.in_powers(&word)
        };
        Ok((0..self.frames[1].len().min(SAMPLES)).map(label).collect())
    }
}
