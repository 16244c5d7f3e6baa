//! One end of the spectrum of a graph's Laplacian, with its eigenspaces.
//!
//! If the graph has symmetries that pay, their characters split it. Otherwise each component is numbered
//! breadth first and solved alone.

use std::ops::Range;

use rayon::prelude::*;
use toroidal_core::{Graph, Table, Vertex};

use crate::eigen::{Accuracy, End, Modes, Pencil, block_width, rough, solve_at};
use crate::eigenpairs::{Eigenpair, Eigenpairs};
use crate::eigenvalues::cancelled;
use crate::laplacian::components;
use crate::{Error, Laplacian, Solver, characters};

/// Neighbouring eigenvalues count as one if they differ by less than this share of the larger.
pub const GROUPING_TOLERANCE: f64 = 1e-6;

/// The most bytes that the solver may take, at about so many for each entry of its block.
const MOST_BYTES: u128 = 8 << 30;
const BYTES_PER_ENTRY: u128 = 32;

/// The lowest or the highest eigenpairs of a Laplacian.
#[derive(Clone, Debug)]
pub struct Spectrum {
    eigenvalues: Vec<f64>,
    multiplicities: Vec<usize>,
    vectors: Vec<Table<Vertex, f64>>,
    residual: f64,
    end: End,
    is_cut: bool,
    is_accurate: bool,
    components: usize,
    rounding: f64,
}

impl Spectrum {
    /// The `count` lowest eigenpairs, or all if there are fewer. Zeros and repeats are included.
    pub fn new(graph: &Graph, count: usize, solver: &Solver) -> Result<Self, Error> {
        Self::of(&Laplacian::new(graph), count, solver)
    }

    /// The same, for a Laplacian that may have weights or be normalised.
    pub fn of(laplacian: &Laplacian, count: usize, solver: &Solver) -> Result<Self, Error> {
        Self::at(End::Lowest, laplacian, count, solver)
    }

    /// The `count` highest eigenpairs. They too are in ascending order.
    pub fn highest(laplacian: &Laplacian, count: usize, solver: &Solver) -> Result<Self, Error> {
        Self::at(End::Highest, laplacian, count, solver)
    }

    fn at(end: End, laplacian: &Laplacian, count: usize, solver: &Solver) -> Result<Self, Error> {
        let (laplacian, scale) = laplacian.scaled(None);
        let vertices = laplacian.graph.vertex_count();
        let (count, unit) =
            (count.min(vertices), if laplacian.is_normalised { 1.0 } else { scale });
        if BYTES_PER_ENTRY * vertices as u128 * block_width(count) as u128 > MOST_BYTES {
            return Err(Error::TooManyEigenvalues { count, vertices });
        }
        let goal = Accuracy::full(count, vertices, laplacian.is_weighted().then_some(unit));
        let tell = |values: &[f64]| {
            solver.tell_estimates(&Vec::from_iter(values.iter().map(|value| value * unit)));
        };
        let solver = &solver.telling(Some(&tell));
        let found = match characters::eigenpairs(&laplacian, end, goal, solver)? {
            Some(found) => found,
            None => by_components(&laplacian, end, goal, solver)?,
        };
        let Eigenpairs { mut pairs, next, components, is_accurate } = found;
        pairs.sort_by(|a, b| a.value.total_cmp(&b.value));
        let is_cut = match (end, next) {
            (End::Lowest, Some(next)) => pairs.last().is_some_and(|own| are_one(own.value, next)),
            (End::Highest, Some(next)) => pairs.first().is_some_and(|own| are_one(next, own.value)),
            (_, None) => false,
        };
        let degrees = laplacian.graph.vertices().map(|v| laplacian.degree(v) / laplacian.mass(v));
        Ok(Self {
            eigenvalues: pairs.iter().map(|pair| pair.value * unit).collect(),
            multiplicities: pairs
                .chunk_by(|a, b| are_one(a.value, b.value))
                .map(<[_]>::len)
                .collect(),
            residual: pairs.iter().fold(0.0, |worst, pair| (pair.residual * unit).max(worst)),
            vectors: pairs.into_iter().map(|pair| pair.vector).collect(),
            end,
            is_cut,
            is_accurate,
            components,
            rounding: 2.0 * f64::EPSILON * unit * degrees.fold(0.0, f64::max),
        })
    }

    /// That of cI less the matrix, which is at the other end.
    #[doc(hidden)]
    pub fn subtracted_from(mut self, c: f64) -> Self {
        self.eigenvalues =
            self.eigenvalues.iter().rev().map(|value| cancelled(c, -value)).collect();
        self.multiplicities.reverse();
        self.vectors.reverse();
        Self { end: if self.is_highest() { End::Lowest } else { End::Highest }, ..self }
    }

    /// Whether the last eigenvalue, or at the high end the first, may have more copies than were asked for.
    pub fn is_cut(&self) -> bool {
        self.is_cut
    }

    /// Whether the solver has met its target: eigenvalues that are right to 10⁻⁶ of themselves or to
    /// [`rounding`](Self::rounding), and vectors that are orthonormal to 10⁻⁷. If not, they are estimates.
    pub fn is_accurate(&self) -> bool {
        self.is_accurate
    }

    /// The rounding error in the norm of the Laplacian.
    pub fn rounding(&self) -> f64 {
        self.rounding
    }

    /// The number of components, each of which has one eigenvalue 0. An edge of weight 0 joins nothing.
    pub fn components(&self) -> usize {
        self.components
    }

    /// Whether these are the highest eigenpairs.
    pub fn is_highest(&self) -> bool {
        self.end == End::Highest
    }

    /// The eigenvalues, ascending.
    pub fn eigenvalues(&self) -> &[f64] {
        &self.eigenvalues
    }

    /// Orthonormal eigenvectors, one for each eigenvalue.
    pub fn eigenvectors(&self) -> &[Table<Vertex, f64>] {
        &self.vectors
    }

    /// Kang and Gu's spectral drawing: the coordinates along each of `dimensions` axes, which are the
    /// eigenvectors after the first, or at the high end the last ones. There are fewer axes if there are
    /// not so many of those.
    pub fn drawing(&self, dimensions: usize) -> &[Table<Vertex, f64>] {
        if self.end == End::Highest {
            return &self.vectors[self.vectors.len().saturating_sub(dimensions)..];
        }
        let rest = self.vectors.get(1..).unwrap_or(&[]);
        &rest[..dimensions.min(rest.len())]
    }

    /// Whether that drawing is known to take whole eigenspaces. By the paper's Theorem 1, every
    /// automorphism is then an isometry of it.
    pub fn is_symmetric_in(&self, dimensions: usize) -> bool {
        let (axes, spaces) = (self.drawing(dimensions).len(), self.eigenspaces());
        if self.end == End::Highest {
            let first = self.vectors.len() - axes;
            let is_all = self.vectors.first().is_none_or(|vector| vector.len() == axes);
            return is_all || spaces.iter().skip(1).any(|space| space.start == first);
        }
        let end = axes + 1;
        let is_all = self.vectors.first().is_none_or(|vector| vector.len() == end);
        spaces.first().is_none_or(|zeros| zeros.len() == 1)
            && (is_all || spaces.iter().any(|space| space.start == end))
    }

    /// How many distinct points that drawing has. Vertices count as one point if they agree to a
    /// millionth of its size, which is well above the error of an eigenvector.
    pub fn distinct_points(&self, dimensions: usize) -> usize {
        let axes = self.drawing(dimensions);
        let size = axes.iter().flat_map(Table::values).fold(0.0, |most, x| x.abs().max(most));
        // The odd offset keeps the sides of the boxes off the round numbers that symmetry gives.
        let box_of = |v| axes.iter().map(move |axis| (1e6 * axis[v] / size + 0.381).floor() as i32);
        let count = self.vectors.first().map_or(0, Table::len);
        let mut vertices = Vec::from_iter((0..count).map(Vertex::new));
        vertices.par_sort_unstable_by(|&u, &v| box_of(u).cmp(box_of(v)));
        vertices.chunk_by(|&u, &v| box_of(u).eq(box_of(v))).count()
    }

    /// The largest ‖Lx − λx‖ over the eigenvectors, measured on the result.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// The indices of each eigenspace, grouped by [`GROUPING_TOLERANCE`]. See [`is_cut`](Self::is_cut) for the last.
    pub fn eigenspaces(&self) -> Vec<Range<usize>> {
        let mut end = 0;
        let indices = |&count: &usize| {
            end += count;
            end - count..end
        };
        self.multiplicities.iter().map(indices).collect()
    }
}

fn are_one(lower: f64, higher: f64) -> bool {
    higher - lower <= GROUPING_TOLERANCE * higher
}

fn by_components(
    laplacian: &Laplacian,
    end: End,
    goal: Accuracy,
    solver: &Solver,
) -> Result<Eigenpairs, Error> {
    let ((components, rank), count) = (components(&laplacian.graph), goal.count);
    // Each component of a Laplacian has one eigenvalue that is known.
    let known = usize::from(laplacian.diagonal.is_none());
    let zeros = known * components.len();
    let wanted = if end == End::Lowest { count.saturating_sub(zeros) } else { count };
    // The estimates for one of several components would be taken for those of the graph.
    let tell = |values: &[f64]| solver.tell_estimates(&[&[0.0][..count - wanted], values].concat());
    let solver = &solver.telling((components.len() == 1).then_some(&tell));
    let (mut solved, mut found) = (Vec::new(), Vec::new());
    for members in components.iter().filter(|_| wanted > 0) {
        let own = goal.for_part(wanted.min(members.len() - known), members.len());
        let modes = solve_at(end, &Pencil::of_component(laplacian, members, &rank), own, solver)?;
        found.extend(modes.values.iter().enumerate().map(|(j, &value)| (value, solved.len(), j)));
        solved.push(modes);
    }
    found.sort_by(|a, b| end.key(a.0).total_cmp(&end.key(b.0)));
    let has_more_zeros = count - found.len().min(wanted) < zeros;
    let left_out = solved.iter().filter_map(|modes| modes.next);
    let left_out =
        left_out.chain(found.get(wanted).map(|own| own.0)).chain(has_more_zeros.then_some(0.0));
    let next = left_out.min_by(|&a, &b| end.key(a).total_cmp(&end.key(b)));
    found.truncate(wanted);

    let pair = |&(value, component, j): &(f64, usize, usize)| {
        let modes: &Modes = &solved[component];
        let mut vector = Table::filled(laplacian.graph.vertex_count(), 0.0);
        for (&v, x) in components[component].iter().zip(modes.vectors.col_as_slice(j)) {
            vector[v] = x * laplacian.mass(v).sqrt();
        }
        Eigenpair { value, vector, residual: modes.residuals[j] }
    };
    let zeros = components.iter().take(count - found.len());
    let zeros = zeros.map(|members| Eigenpair::kernel(laplacian, members.iter().copied()));
    let pairs = zeros.chain(Vec::from_par_iter(found.par_iter().map(pair))).collect();
    let is_accurate = solved.iter().all(|modes| modes.is_accurate);
    Ok(Eigenpairs { pairs, next, components: components.len(), is_accurate })
}

/// Modes of a connected graph that are good enough to read wraps from.
pub(crate) fn rough_modes(
    laplacian: &Laplacian,
    count: usize,
    solver: &Solver,
) -> Result<Modes, Error> {
    // An edge of weight 0 still keeps the graph connected.
    let (laplacian, _) = laplacian.scaled(Some(1e-6));
    let (components, rank) = components(&laplacian.graph);
    let members = components.first().map_or(&[][..], Vec::as_slice);
    let modes = rough(&Pencil::of_component(&laplacian, members, &rank), count, solver)?;
    let entry = |v: usize, j: usize| modes.vectors[(rank[Vertex::new(v)] as usize, j)];
    Ok(Modes { vectors: faer::Mat::from_fn(members.len(), modes.values.len(), entry), ..modes })
}
