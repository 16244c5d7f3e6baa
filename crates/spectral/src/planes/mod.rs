//! Rotational planes of one automorphism, or of two that commute (Kang and Gu, Theorem 3).
//!
//! The paper splits each eigenspace of the Laplacian by the automorphism. Here the order is
//! reversed, with the same result: the characters of the group split the Laplacian into Hermitian
//! blocks with one row for each orbit, and the real and imaginary parts of an eigenvector of a
//! block span a rotational plane. So no matrix of the graph's own size is needed.

mod equivariant_circle;
mod pairs;
mod quotient;

use std::f64::consts::TAU;

use faer::{Mat, c64};
use rayon::prelude::*;
use toroidal_core::{Control, Drawing, Graph, Permutation, Table, Vertex};

use crate::eigen::eigen;
use crate::{Error, Laplacian};
pub use equivariant_circle::EquivariantCircle;
pub(crate) use pairs::PlanePair;
pub use pairs::{Gram, shortest};
pub use quotient::{Character, OrbitPoint, Quotient};

/// How many planes of each character are kept.
const PER_CHARACTER: usize = 6;
/// Splitting costs about the vertices times the square of the orbits; this is the most it may.
const MOST_WORK: usize = 100_000_000;
/// A vertex whose entry is smaller than this has no angle, and is put at 0 (the paper's Remark 1).
const NO_ANGLE: f64 = 1e-9;

#[derive(Clone, Copy)]
struct Plane {
    eigenvalue: f64,
    character: Character,
    /// Where its angles, one for each orbit, start.
    angles: usize,
}

/// The lowest planes of the Laplacian that a group of automorphisms keeps, by eigenvalue.
pub struct Planes {
    graph: Graph,
    automorphisms: Vec<Permutation>,
    quotient: Quotient,
    planes: Vec<Plane>,
    /// In turns; `NaN` where an orbit has no angle.
    angles: Vec<f64>,
}

impl Planes {
    /// The planes of `first`, or of it and a `second` that commutes with it.
    pub fn new(
        graph: &Graph,
        first: &Permutation,
        second: Option<&Permutation>,
        control: &Control,
    ) -> Result<Self, Error> {
        Self::of(&Laplacian::new(graph), first, second, control)
    }

    /// The same, for a Laplacian that may have weights or be normalised.
    pub fn of(
        laplacian: &Laplacian,
        first: &Permutation,
        second: Option<&Permutation>,
        control: &Control,
    ) -> Result<Self, Error> {
        let graph = &laplacian.graph;
        if let Some(unfit) =
            second.into_iter().chain([first]).find(|given| !laplacian.is_kept_by(given))
        {
            let keeps_edges = unfit.is_automorphism_of(graph);
            return Err(if keeps_edges { Error::ChangesWeights } else { Error::NotAnAutomorphism });
        }
        if second.is_some_and(|second| !second.commutes_with(first)) {
            return Err(Error::NotCommuting);
        }
        let quotient = Quotient::of(laplacian, first, second);
        let orbits = quotient.orbits.len();
        let links: usize = quotient.orbits.iter().map(|orbit| orbit.links.len()).sum();
        let longest =
            quotient.orbits.iter().map(|orbit| orbit.shape.size() as usize).max().unwrap_or(0);
        // Fixed points of high degree put all their edges into every block.
        let surplus = (links * longest).saturating_sub(2 * graph.dart_count());
        if orbits.saturating_pow(2).saturating_mul(graph.vertex_count()).max(200 * surplus)
            > MOST_WORK
        {
            return Err(Error::TooManyOrbits(orbits));
        }
        control.report("planes", None);
        let characters = quotient.characters();
        let parts = characters.par_chunks(4096 / orbits.pow(2).max(1) + 1).map(|characters| {
            control.check()?;
            let mut part = BlockPlanes::default();
            characters.iter().try_for_each(|&character| part.split(&quotient, character))?;
            Ok(part)
        });
        let mut all = BlockPlanes::default();
        for part in parts.collect::<Result<Vec<BlockPlanes>, Error>>()? {
            let moved = |plane: Plane| Plane { angles: plane.angles + all.angles.len(), ..plane };
            all.planes.extend(part.planes.into_iter().map(moved));
            all.angles.extend(part.angles);
        }
        // Rounding to f32 keeps noise from ordering the copies of one eigenvalue.
        all.planes.par_sort_unstable_by_key(|p| ((p.eigenvalue as f32).to_bits(), p.angles));
        let automorphisms = [first].into_iter().chain(second).cloned().collect();
        Ok(Self {
            graph: graph.clone(),
            automorphisms,
            quotient,
            planes: all.planes,
            angles: all.angles,
        })
    }

    /// The number of planes.
    pub fn len(&self) -> usize {
        self.planes.len()
    }

    /// Whether there is no plane.
    pub fn is_empty(&self) -> bool {
        self.planes.is_empty()
    }

    /// The eigenvalue of plane `index`. For a plane that is not rotational, the larger of two.
    pub fn eigenvalue(&self, index: usize) -> f64 {
        self.planes[index].eigenvalue
    }

    /// Whether an automorphism turns plane `index` by an angle other than 0 and π. The others
    /// are spanned by two real eigenvectors that the automorphisms keep or negate.
    pub fn is_rotational(&self, index: usize) -> bool {
        !self.planes[index].character.is_real()
    }

    /// The angle of each vertex in plane `index`, in turns.
    pub fn angles(&self, index: usize) -> Table<Vertex, f64> {
        Table::from_fn(self.graph.vertex_count(), |v| {
            self.angle(index, self.quotient.places[v]).rem_euclid(1.0)
        })
    }

    /// The paper's drawing from two planes: the angles as coordinates, and shortest edges.
    pub fn drawing(&self, planes: [usize; 2]) -> Drawing {
        let position = |v| planes.map(|index| self.angle(index, self.quotient.places[v]));
        Drawing::with_shortest_edges(
            self.graph.clone(),
            Table::from_fn(self.graph.vertex_count(), position),
        )
    }

    /// The angles, in turns, by which the one or two automorphisms turn plane `index`.
    pub fn turns(&self, index: usize) -> [f64; 2] {
        let Character { numerators, denominator } = self.planes[index].character;
        numerators.map(|numerator| f64::from(numerator) / f64::from(denominator))
    }

    /// The one or two automorphisms.
    pub fn automorphisms(&self) -> &[Permutation] {
        &self.automorphisms
    }

    /// The paper's choice: the two lowest rotational planes.
    pub fn lowest_pair(&self) -> Option<[usize; 2]> {
        let mut rotational = (0..self.len()).filter(|&index| self.is_rotational(index));
        Some([rotational.next()?, rotational.next()?])
    }

    #[inline]
    fn angle(&self, index: usize, place: quotient::OrbitPoint) -> f64 {
        let plane = &self.planes[index];
        let start = self.angles[plane.angles + place.orbit as usize];
        if start.is_nan() { 0.0 } else { start + plane.character.at(place) }
    }
}

#[derive(Default)]
struct BlockPlanes {
    planes: Vec<Plane>,
    angles: Vec<f64>,
}

impl BlockPlanes {
    /// Adds the lowest planes of the block of `character`.
    fn split(&mut self, quotient: &Quotient, character: Character) -> Result<(), Error> {
        let orbits = &quotient.orbits;
        if orbits.len() <= 2 && quotient.is_uniform() && !character.is_real() {
            self.split_small(quotient, character);
            return Ok(());
        }
        let mut rank = vec![None; orbits.len()];
        let alive = (0..orbits.len()).filter(|&orbit| orbits[orbit].shape.carries(character));
        let size = alive.zip(0..).map(|(orbit, row)| rank[orbit] = Some(row)).count();
        let mut block = Mat::<c64>::zeros(size, size);
        quotient.for_each_entry(character, |from, to, value| {
            if let (Some(i), Some(j)) = (rank[from], rank[to]) {
                block[(i, j)] += value;
            }
        });
        let mut add = |eigenvalue: f64, entry: &dyn Fn(usize) -> c64| {
            let entries = rank.iter().map(|row| row.map_or(c64::new(0.0, 0.0), entry));
            self.add(eigenvalue, character, entries);
        };
        if character.is_real() {
            let (values, vectors) = eigen(&Mat::from_fn(size, size, |i, j| block[(i, j)].re))?;
            let noise = 1e-13 * values.last().unwrap_or(&0.0);
            for j in (1..size).filter(|&j| values[j - 1] > noise).take(PER_CHARACTER / 2) {
                add(values[j], &|i| c64::new(vectors[(i, j - 1)], vectors[(i, j)]));
            }
        } else {
            let (values, vectors) = eigen(&block)?;
            (0..size.min(PER_CHARACTER)).for_each(|j| add(values[j], &|i| vectors[(i, j)]));
        }
        Ok(())
    }

    /// A lattice has a million blocks of one or two rows, which are solved by formula.
    fn split_small(&mut self, quotient: &Quotient, character: Character) {
        let mut block = [[c64::new(0.0, 0.0); 2]; 2];
        quotient.for_each_entry(character, |from, to, value| block[from][to] += value);
        let [[top, corner], [_, bottom]] = block;
        if quotient.orbits.len() == 1 {
            return self.add(top.re, character, [c64::new(1.0, 0.0)]);
        }
        let radius = ((top.re - bottom.re) / 2.0).hypot(corner.norm());
        for eigenvalue in [-radius, radius].map(|offset| (top.re + bottom.re) / 2.0 + offset) {
            self.add(eigenvalue, character, [corner, c64::new(eigenvalue - top.re, 0.0)]);
        }
    }

    fn add(
        &mut self,
        eigenvalue: f64,
        character: Character,
        entries: impl IntoIterator<Item = c64>,
    ) {
        let eigenvalue = eigenvalue.max(0.0);
        self.planes.push(Plane { eigenvalue, character, angles: self.angles.len() });
        let angle = |z: c64| if z.norm_sqr() < NO_ANGLE.powi(2) { f64::NAN } else { z.arg() / TAU };
        self.angles.extend(entries.into_iter().map(angle));
    }
}
