//! The orbits of two commuting automorphisms σ and τ, and the characters of their group.

use std::f64::consts::TAU;

use faer::c64;
use toroidal_core::{Graph, Permutation, Table, Vertex};

use crate::Laplacian;

/// A vertex, as σ^`steps[0]` τ^`steps[1]` of the first vertex of its orbit.
#[derive(Clone, Copy)]
pub struct OrbitPoint {
    /// The index of its orbit.
    pub orbit: u32,
    pub(crate) steps: [u32; 2],
}

/// The angles by which σ and τ turn a plane, as exact fractions of a turn.
#[derive(Clone, Copy)]
pub struct Character {
    /// For σ and for τ.
    pub numerators: [u32; 2],
    /// Of both fractions.
    pub denominator: u32,
}

impl Character {
    /// The angle, in turns, from the first vertex of an orbit to `place`.
    #[inline]
    pub fn at(self, place: OrbitPoint) -> f64 {
        let [first, second] =
            [0, 1].map(|i| u64::from(self.numerators[i]) * u64::from(place.steps[i]));
        ((first + second) % u64::from(self.denominator)) as u32 as f64 / f64::from(self.denominator)
    }

    pub(crate) fn is_real(self) -> bool {
        self.numerators.iter().all(|&numerator| (2 * numerator).is_multiple_of(self.denominator))
    }
}

/// On an orbit, σ has order `length`, and τ^`height` is the first power that is σ^`twist`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct OrbitType {
    length: u32,
    height: u32,
    twist: u32,
}

impl OrbitType {
    pub(super) fn size(self) -> f64 {
        f64::from(self.length) * f64::from(self.height)
    }

    /// Whether an eigenvector of this character can be other than zero on the orbit.
    pub(super) fn carries(self, character: Character) -> bool {
        let [length, height, twist] = [self.length, self.height, self.twist].map(i64::from);
        let [alpha, beta] = character.numerators.map(i64::from);
        let whole = i64::from(character.denominator);
        length * alpha % whole == 0 && (height * beta - twist * alpha) % whole == 0
    }

    /// One of each pair of conjugate characters, since both give the same planes.
    fn characters(self) -> impl Iterator<Item = Character> {
        let [length, height, twist] = [self.length, self.height, self.twist].map(u64::from);
        let size = length * height;
        (0..=length / 2).flat_map(move |j| {
            let numerators = (0..height).map(move |k| twist * j % length + k * length);
            let kept = numerators.filter(move |&k| 2 * j % length != 0 || 2 * k <= size);
            kept.map(move |k| Character {
                numerators: [(j * height) as u32, k as u32],
                denominator: size as u32,
            })
        })
    }
}

pub struct Orbit {
    pub(super) shape: OrbitType,
    /// The neighbours of the orbit's first vertex.
    pub links: Vec<OrbitPoint>,
    /// The weight of the edge to each, and their sum.
    pub(crate) weights: Vec<f64>,
    pub(crate) degree: f64,
    /// What the Laplacian has on the diagonal of M, in (D − A) x = λ M x.
    pub(crate) mass: f64,
}

/// A graph with the orbits of its vertices contracted.
pub struct Quotient {
    /// Where each vertex lies in its orbit.
    pub places: Table<Vertex, OrbitPoint>,
    /// The orbits, in the order of their first vertices.
    pub orbits: Vec<Orbit>,
    shapes: Vec<OrbitType>,
}

impl Quotient {
    /// The quotient by one automorphism, or by two that commute.
    pub fn new(graph: &Graph, sigma: &Permutation, tau: Option<&Permutation>) -> Self {
        Self::of(&Laplacian::new(graph), sigma, tau)
    }

    pub(crate) fn of(
        laplacian: &Laplacian,
        sigma: &Permutation,
        tau: Option<&Permutation>,
    ) -> Self {
        let graph = &laplacian.graph;
        const UNPLACED: u32 = u32::MAX;
        let mut places =
            Table::filled(graph.vertex_count(), OrbitPoint { orbit: UNPLACED, steps: [0; 2] });
        let mut firsts = Vec::new();
        for first in graph.vertices() {
            let (orbit, mut start, mut length, mut height) = (firsts.len() as u32, first, 0, 0);
            while places[start].orbit == UNPLACED {
                let mut v = start;
                length = 0;
                while places[v].orbit == UNPLACED {
                    places[v] = OrbitPoint { orbit, steps: [length, height] };
                    (v, length) = (sigma.apply(v), length + 1);
                }
                (start, height) = (tau.map_or(start, |tau| tau.apply(start)), height + 1);
            }
            if height > 0 {
                firsts.push((first, OrbitType { length, height, twist: places[start].steps[0] }));
            }
        }
        let mut shapes: Vec<OrbitType> = firsts.iter().map(|&(_, shape)| shape).collect();
        shapes.sort_unstable();
        shapes.dedup();
        let orbits = firsts.into_iter().map(|(first, shape)| {
            let (links, weights) =
                laplacian.links(first).map(|(v, weight)| (places[v], weight)).unzip();
            let (degree, mass) = (laplacian.degree(first), laplacian.mass(first));
            Orbit { shape, links, weights, degree, mass }
        });
        Self { orbits: orbits.collect(), places, shapes }
    }

    /// Whether the group acts on all orbits alike.
    pub fn is_uniform(&self) -> bool {
        self.shapes.len() == 1
    }

    /// The steps of each [`OrbitPoint`] are less than these.
    pub(crate) fn extent(&self) -> [u32; 2] {
        let most = |[a, b]: [u32; 2], own: &OrbitType| [a.max(own.length), b.max(own.height)];
        self.shapes.iter().fold([0; 2], most)
    }

    /// The shortest powers of σ and τ, of either sign, that lead to `place` as its steps do.
    pub(crate) fn shortest_shift(&self, place: OrbitPoint) -> [i64; 2] {
        /// So many times the way round the torus is tried, in each sense.
        const ROUNDS: i64 = 16;
        let OrbitType { length, height, twist } = self.orbits[place.orbit as usize].shape;
        let ([length, height, twist], [a, b]) =
            ([length, height, twist].map(i64::from), place.steps.map(i64::from));
        let after = |rounds: i64| {
            [(a + rounds * twist + length / 2).rem_euclid(length) - length / 2, b - rounds * height]
        };
        (-ROUNDS..=ROUNDS)
            .map(after)
            .min_by_key(|[a, b]| a.abs().max(b.abs()) + a.abs() + b.abs())
            .unwrap_or([a, b])
    }

    /// The characters that some orbit carries, up to conjugation.
    pub fn characters(&self) -> Vec<Character> {
        let of_shape = |(index, shape): (usize, &OrbitType)| {
            let earlier = &self.shapes[..index];
            shape.characters().filter(move |&new| !earlier.iter().any(|old| old.carries(new)))
        };
        self.shapes.iter().enumerate().flat_map(of_shape).collect()
    }

    /// Calls `add` with the terms of the block of the Laplacian for `character`.
    #[inline]
    pub(super) fn for_each_entry(
        &self,
        character: Character,
        mut add: impl FnMut(usize, usize, c64),
    ) {
        for (from, orbit) in self.orbits.iter().enumerate() {
            add(from, from, c64::new(orbit.degree / orbit.mass, 0.0));
            for (&link, weight) in orbit.links.iter().zip(&orbit.weights) {
                let (to, other) = (link.orbit as usize, &self.orbits[link.orbit as usize]);
                let share =
                    (orbit.shape.size() / (other.shape.size() * orbit.mass * other.mass)).sqrt();
                add(from, to, c64::from_polar(-weight * share, TAU * character.at(link)));
            }
        }
    }
}
