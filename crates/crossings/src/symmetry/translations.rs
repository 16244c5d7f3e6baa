//! Drawings in which a group acts by translations, with vertices evenly spread and edges short.
//!
//! A character of a commutative group gives each element an angle. Two characters so give it a translation
//! of the torus, and they are chosen so that no two elements get the same. Only one vertex of each orbit
//! is then placed. Each coordinate starts from a mixture of low eigenvectors of the Laplacian that have its
//! character. Averaging shortens the edges, but draws vertices together. So it alternates with spreading,
//! which keeps their order along each axis and makes the gaps equal.

use fastrand::Rng;
use rayon::prelude::*;
use toroidal_core::{Control, Drawing, Graph, Permutation, Point, Stopped, Table, Wrap};
use toroidal_spectral::unstable::{
    Character, EquivariantCircle, Gram, OrbitPoint, Quotient, shortest,
};

use crate::plane::{cross, dot, norm, plus};

/// The filters and the rounds may each take about this many steps along links, and so many passes.
const WORK: usize = 150_000_000;
const MOST_DEGREE: usize = 60;
const MOST_ROUNDS: usize = 120;
const SWEEPS_PER_ROUND: usize = 3;
const RELAXING_SWEEPS: usize = 1;
/// With fewer orbits one sweep may undo the spreading, and with more, edges are too long for it.
const RELAXED_ORBITS: std::ops::Range<usize> = 8..200;
/// Each of so many lowest circles is paired with so many partners.
const FIRSTS: usize = 6;
const PARTNERS: usize = 3;

/// Up to `count` drawings in which `group` acts by translations, the shortest first. None unless it
/// acts freely.
pub(super) fn drawings(
    graph: &Graph,
    group: &[Permutation],
    count: usize,
    seed: u64,
    control: &Control,
) -> Result<Vec<Drawing>, Stopped> {
    let identity = Permutation::identity(if group.is_empty() { graph.vertex_count() } else { 0 });
    let quotient = Quotient::new(graph, group.first().unwrap_or(&identity), group.get(1));
    if !quotient.is_uniform() {
        return Ok(Vec::new());
    }
    control.report("spreading", None);
    let links = quotient.orbits.iter().map(|orbit| orbit.links.len() + 1).sum::<usize>();
    let mut characters = quotient.characters();
    // A small group has few characters, so each gets several random starts.
    characters = characters.repeat(FIRSTS.div_ceil(characters.len()));
    let degree =
        (WORK / (links * characters.len())).clamp(4, MOST_DEGREE).min(4 * quotient.orbits.len());
    let circles = characters.into_par_iter().enumerate().map(|(index, character)| {
        control.check().map(|()| {
            EquivariantCircle::new(&quotient, character, degree, seed.wrapping_add(index as u64))
        })
    });
    let mut circles: Vec<EquivariantCircle> = circles.collect::<Result<_, _>>()?;
    circles.par_sort_by(|a, b| a.energy.total_cmp(&b.energy));

    let starts = (0..circles.len().min(FIRSTS)).flat_map(|first| {
        let (quotient, circles) = (&quotient, &circles);
        let partners = circles[first + 1..]
            .iter()
            .filter_map(move |second| Placement::new(quotient, [&circles[first], second]));
        partners.take(PARTNERS)
    });
    let mut placements = Vec::from_iter(starts.take((WORK / (links * 8 * MOST_ROUNDS)).max(2)));
    let rounds = (WORK / (links * 8 * placements.len().max(1))).clamp(10, MOST_ROUNDS);
    placements.par_iter_mut().try_for_each(|placement| {
        let mut rng = Rng::with_seed(seed);
        (0..rounds)
            .try_for_each(|round| control.check().map(|()| placement.improve(round, &mut rng)))
    })?;
    placements.sort_by_cached_key(|placement| placement.gram().determinant().to_bits());
    let (mut drawings, is_small) = (Vec::new(), RELAXED_ORBITS.contains(&quotient.orbits.len()));
    for placement in placements.iter_mut().take(count) {
        // A few more sweeps give up some evenness for shorter edges, and so for fewer crossings.
        (0..RELAXING_SWEEPS).filter(|_| is_small).for_each(|_| placement.sweep());
        drawings.push(placement.drawing(graph));
    }
    Ok(drawings)
}

struct Placement<'a> {
    quotient: &'a Quotient,
    characters: [Character; 2],
    /// A short basis of the translations.
    basis: [Point; 2],
    /// The first vertex of each orbit.
    points: Vec<Point>,
    /// The translation along each link.
    offsets: Vec<Point>,
}

impl<'a> Placement<'a> {
    /// `None` if two elements would be one translation, or if all edges would be parallel.
    fn new(quotient: &'a Quotient, circles: [&EquivariantCircle; 2]) -> Option<Self> {
        let characters = circles.map(|circle| circle.character);
        let basis = translations(characters)?;
        let points =
            Vec::from_iter(circles[0].angles.iter().zip(&circles[1].angles).map(|(&x, &y)| [x, y]));
        let links = quotient.orbits.iter().flat_map(|orbit| &orbit.links);
        let offsets = links.map(|&link| characters.map(|character| character.at(link))).collect();
        Some(Self { quotient, characters, basis, points, offsets })
            .filter(|placement| placement.gram().independence() > 0.05)
    }

    /// The shortest vector of each link.
    fn steps(&self) -> impl Iterator<Item = (usize, Point)> {
        let orbits = self.quotient.orbits.iter().enumerate();
        let links = orbits.flat_map(|(from, orbit)| orbit.links.iter().map(move |to| (from, to)));
        links.zip(&self.offsets).map(|((from, to), offset)| {
            let (tail, head) = (self.points[from], self.points[to.orbit as usize]);
            (from, [0, 1].map(|i| shortest(head[i] + offset[i] - tail[i])))
        })
    }

    fn gram(&self) -> Gram {
        Gram::new(self.steps().map(|(_, [x, y])| (x, y, 1.0)))
    }

    fn improve(&mut self, round: usize, rng: &mut Rng) {
        if self.points.len() == 1 {
            return;
        }
        (0..SWEEPS_PER_ROUND).for_each(|_| self.sweep());
        self.spread(round % 2, rng);
    }

    fn sweep(&mut self) {
        let mut moved = self.points.clone();
        self.steps().for_each(|(from, step)| {
            let share = 0.6 / self.quotient.orbits[from].links.len() as f64;
            moved[from] = [0, 1].map(|i| moved[from][i] + share * step[i]);
        });
        self.points = moved;
    }

    /// Cuts the cell of the translations into strips with equally many points, and spaces the points
    /// of each strip evenly. The cell starts at a random place, so that its sides leave no trace.
    fn spread(&mut self, axis: usize, rng: &mut Rng) {
        let ([a, b], count) = ([self.basis[axis], self.basis[1 - axis]], self.points.len());
        let (area, origin) = (a[0] * b[1] - a[1] * b[0], [rng.f64(), rng.f64()]);
        let within = |&[x, y]: &Point| {
            let both = [
                (x * b[1] - y * b[0]) / area + origin[0],
                (y * a[0] - x * a[1]) / area + origin[1],
            ];
            both.map(|t| shortest(t) + 0.5)
        };
        let mut places = Vec::from_iter(self.points.iter().map(within).zip(0..count));
        let strips = ((count as f64 * a[0].hypot(a[1]) / b[0].hypot(b[1])).sqrt().round() as usize)
            .clamp(1, count);
        places.sort_unstable_by_key(|(place, _)| place[0].to_bits());
        for strip in 0..strips {
            let (first, end) = (strip * count / strips, (strip + 1) * count / strips);
            let members = &mut places[first..end];
            members.sort_unstable_by_key(|(place, _)| place[1].to_bits());
            for (rank, &(place, orbit)) in members.iter().enumerate() {
                // Off the exact grid, so that edges do not run through vertices.
                let [along, across] = [(); 2].map(|()| 0.3 + 0.4 * rng.f64());
                let size = members.len() as f64;
                let u = (first as f64 + along * size) / count as f64 - place[0];
                let v = (rank as f64 + across) / size - place[1];
                self.points[orbit] = [0, 1].map(|i| self.points[orbit][i] + u * a[i] + v * b[i]);
            }
        }
    }

    fn drawing(&self, graph: &Graph) -> Drawing {
        let position = |place: OrbitPoint| {
            [0, 1].map(|i| self.points[place.orbit as usize][i] + self.characters[i].at(place))
        };
        let positions = Table::from_fn(graph.vertex_count(), |v| position(self.quotient.places[v]));
        let shortest = Drawing::with_shortest_edges(graph.clone(), positions);
        let wraps = Table::from_fn(graph.edge_count(), |edge| {
            let [from, to] = graph.ends(edge).map(|v| self.quotient.places[v].orbit);
            let detour = (from == to).then(|| self.detour(shortest.displacement(edge.dart())));
            shortest.wraps()[edge] + detour.unwrap_or_default()
        });
        Drawing::from_unwrapped(graph.clone(), shortest.positions().clone(), wraps).evened()
    }

    /// An edge within an orbit runs through a vertex if its `step` is a multiple of another translation.
    /// This is the wrap that avoids that, unless it would make the edge twice as long.
    fn detour(&self, step: Point) -> Wrap {
        let [a, b] = self.basis;
        let is_primitive = |own: Point| {
            let [mut x, mut y] =
                [cross(own, b), cross(a, own)].map(|t| (t / cross(a, b)).abs().round() as u64);
            while y > 0 {
                (x, y) = (y, x % y);
            }
            x == 1
        };
        let wraps = [0, -1, 1].into_iter().flat_map(|x| [0, -1, 1].map(|y| Wrap(x, y)));
        let ways = wraps.map(|wrap| (wrap, plus(step, wrap.vector())));
        let clear = ways.filter(|&(_, own)| norm(own) < 2.0 * norm(step) && is_primitive(own));
        // Of two that are equally long, an edge and its reverse must take the same.
        let rank = |own: Point| {
            [norm(own), own[0] * own[1], own[0].abs()].map(|x| (1e9 * x).round() as i64)
        };
        clear.min_by_key(|&(_, own)| rank(own)).map_or(Wrap::ZERO, |(wrap, _)| wrap)
    }
}

/// A short basis of the lattice of translations, if it has a point for each element of the group.
fn translations([x, y]: [Character; 2]) -> Option<[Point; 2]> {
    let order = i64::from(x.denominator);
    let (mut long, mut height) = ([order, 0], order);
    // Hermite's normal form: `long` has the least first entry, and (0, height) is in the lattice.
    for mut new in [0, 1].map(|i| [x.numerators[i], y.numerators[i]].map(i64::from)) {
        while new[0] != 0 {
            let times = long[0] / new[0];
            (long, new) = (new, [long[0] - times * new[0], (long[1] - times * new[1]) % order]);
        }
        while new[1] != 0 {
            (height, new[1]) = (new[1].abs(), height % new[1]);
        }
    }
    (long[0] * height == order).then_some(())?;
    let [mut long, mut short] =
        [long, [0, height]].map(|vector| vector.map(|x| x as f64 / order as f64));
    loop {
        let times = (dot(long, short) / dot(short, short)).round();
        long = [0, 1].map(|i| long[i] - times * short[i]);
        if dot(long, long) >= dot(short, short) {
            return Some([long, short]);
        }
        (long, short) = (short, long);
    }
}
