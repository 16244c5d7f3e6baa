//! The lowest eigenvalues and eigenspaces of a graph's Laplacian.
//!
//! Each component is numbered breadth first and solved alone: a small one densely, a large one by
//! a block method. The block is wider than what is asked for and starts at random, so no copy of a
//! repeated eigenvalue is lost.

mod dense;
mod lobpcg;
mod nested;

use std::ops::Range;

use faer::Mat;
use nalgebra_sparse::CsrMatrix;
use rayon::prelude::*;
use toroidal_core::backend::BlockFilter;
use toroidal_core::{Control, Graph, Table, Vertex};

use crate::Error;
use crate::cpu::Cpu;
use crate::laplacian::{Laplacian, couplings, exact_couplings};
use lobpcg::Accuracy;

pub(crate) use dense::eigen;

/// Neighbouring eigenvalues count as one if they differ by less than this share of the larger.
pub const GROUPING_TOLERANCE: f64 = 1e-6;

/// Components of up to this many vertices are solved densely.
const DENSE_UP_TO: usize = 250;
/// So are those with few vertices for each vector of the block, up to the next size.
const ROWS_PER_COLUMN: usize = 15;
const DENSE_AT_MOST: usize = 4000;
/// Up to this many vertices, more digits cost little.
const PRECISE_UP_TO: usize = 20_000;
/// Beyond that, this residual will do.
const ACCEPTABLE: f64 = 9e-7;
/// With weights heavier than this, the residual grows with them.
const MOST_UNIT: f64 = 1e4;
const MOST_ITERATIONS: usize = 3000;
/// The most bytes that the solver may take, at about so many for each entry of its block.
const MOST_BYTES: u128 = 8 << 30;
const BYTES_PER_ENTRY: u128 = 32;

/// How eigenpairs are found. Start from the default and change fields.
#[derive(Clone)]
#[non_exhaustive]
pub struct Solver<'a> {
    /// The seed of the random start.
    pub seed: u64,
    /// When to give up, and where to report.
    pub control: Control,
    /// The backend that filters blocks of vectors.
    filter: &'a dyn BlockFilter,
}

impl Default for Solver<'_> {
    fn default() -> Self {
        Self { seed: 0, control: Control::default(), filter: &Cpu }
    }
}

/// The default solver, but with `filter` as its backend.
pub fn solver_on(filter: &dyn BlockFilter) -> Solver<'_> {
    Solver { filter, ..Solver::default() }
}

/// The lowest eigenpairs of a Laplacian.
#[derive(Clone, Debug)]
pub struct Spectrum {
    eigenvalues: Vec<f64>,
    vectors: Vec<Table<Vertex, f64>>,
    residual: f64,
}

/// The lowest eigenpairs of a connected graph, without the constant one.
pub(crate) struct Modes {
    pub(crate) values: Vec<f64>,
    /// One eigenvector in each column, of length 1 when weighed by the masses.
    pub(crate) vectors: Mat<f64>,
}

impl Spectrum {
    /// The `count` lowest eigenpairs, or all if there are fewer. Zeros and repeats are included.
    pub fn new(graph: &Graph, count: usize, solver: &Solver) -> Result<Self, Error> {
        Self::of(&Laplacian::new(graph), count, solver)
    }

    /// The same, for a Laplacian that may have weights or be normalised.
    pub fn of(laplacian: &Laplacian, count: usize, solver: &Solver) -> Result<Self, Error> {
        let (laplacian, scale) = laplacian.scaled(None);
        let (graph, unit) = (&laplacian.graph, if laplacian.is_normalised { 1.0 } else { scale });
        let count = count.min(graph.vertex_count());
        if BYTES_PER_ENTRY * graph.vertex_count() as u128 * nested::block_width(count) as u128
            > MOST_BYTES
        {
            return Err(Error::TooManyEigenvalues { count, vertices: graph.vertex_count() });
        }
        let (components, rank) = components(graph);
        let wanted = count.saturating_sub(components.len());
        let (mut solved, mut pairs) = (Vec::new(), Vec::new());
        for members in components.iter().filter(|_| wanted > 0) {
            // Heavy weights are solved for more digits, so that the residual is as small in their units.
            let acceptable = ACCEPTABLE / unit.clamp(1.0, MOST_UNIT);
            let absolute =
                if members.len() <= PRECISE_UP_TO { acceptable / 900.0 } else { acceptable };
            let (relative, iterations) = (1e-2, MOST_ITERATIONS);
            let goal = Accuracy { count: wanted, absolute, acceptable, relative, iterations };
            let (matrix, masses) = (laplacian.matrix(members, &rank), laplacian.masses(members));
            let mut modes = low_modes(&matrix, &masses, goal, solver)?;
            let columns = (0..modes.values.len())
                .into_par_iter()
                .with_min_len(PRECISE_UP_TO / members.len() + 1);
            pairs.par_extend(columns.map(|j| {
                let (value, error) = modes.measure(&matrix, &masses, j);
                (value * unit, solved.len(), j, error * unit)
            }));
            for column in modes.vectors.col_iter_mut().filter(|_| laplacian.is_normalised) {
                column.iter_mut().zip(&masses).for_each(|(x, mass)| *x *= mass.sqrt());
            }
            solved.push(modes);
        }
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        pairs.truncate(wanted);

        let spread = |members: &[Vertex], entry: &dyn Fn(usize) -> f64| {
            let mut vector = Table::filled(graph.vertex_count(), 0.0);
            members.iter().enumerate().for_each(|(inner, &v)| vector[v] = entry(inner));
            vector
        };
        let kernel = components.iter().take(count).map(|own| {
            let masses = laplacian.masses(own);
            let length = masses.iter().sum::<f64>().sqrt();
            spread(own, &|i| masses[i].sqrt() / length)
        });
        let others = pairs.par_iter().map(|&(_, index, j, _)| {
            spread(&components[index], &|i| solved[index].vectors[(i, j)])
        });
        Ok(Self {
            eigenvalues: std::iter::repeat_n(0.0, count - pairs.len())
                .chain(pairs.iter().map(|pair| pair.0))
                .collect(),
            vectors: kernel.chain(Vec::from_par_iter(others)).collect(),
            residual: pairs.iter().fold(0.0, |worst, pair| pair.3.max(worst)),
        })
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
    /// eigenvectors after the first. There are fewer axes if there are not so many of those.
    pub fn drawing(&self, dimensions: usize) -> &[Table<Vertex, f64>] {
        let rest = self.vectors.get(1..).unwrap_or(&[]);
        &rest[..dimensions.min(rest.len())]
    }

    /// Whether that drawing is known to take whole eigenspaces. By the paper's Theorem 1, every
    /// automorphism is then an isometry of it.
    pub fn is_symmetric_in(&self, dimensions: usize) -> bool {
        let (end, spaces) = (self.drawing(dimensions).len() + 1, self.eigenspaces());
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

    /// The indices of each eigenspace, grouped by [`GROUPING_TOLERANCE`]. The last may have more
    /// dimensions than were asked for.
    pub fn eigenspaces(&self) -> Vec<Range<usize>> {
        let groups = self.eigenvalues.chunk_by(|a, b| b - a <= GROUPING_TOLERANCE * b);
        let mut end = 0;
        let indices = |group: &[f64]| {
            end += group.len();
            end - group.len()..end
        };
        groups.map(indices).collect()
    }
}

/// The vertices of each component, breadth first, and the place of each vertex in its own.
fn components(graph: &Graph) -> (Vec<Vec<Vertex>>, Table<Vertex, u32>) {
    let forest = graph.breadth_first_forest();
    let components = Vec::from_iter(forest.trees().map(<[Vertex]>::to_vec));
    let mut rank = forest.depth;
    components
        .iter()
        .flat_map(|members| members.iter().zip(0..))
        .for_each(|(&v, place)| rank[v] = place);
    (components, rank)
}

impl Modes {
    /// The Rayleigh quotient λ of one column x, and ‖Lx − λx‖. Both are summed on differences along
    /// edges, which keeps even a tiny λ accurate.
    fn measure(&self, matrix: &CsrMatrix<f64>, masses: &[f64], column: usize) -> (f64, f64) {
        let (x, first) = (self.vectors.col_as_slice(column), self.values[column]);
        let (starts, columns, values) = matrix.csr_data();
        let (mut energy, mut size, mut squares) = (0.0, 0.0, 0.0);
        for (i, (own, mass)) in x.iter().zip(masses).enumerate() {
            let terms = (starts[i]..starts[i + 1]).map(|k| (values[k], x[columns[k]] - own));
            let (product, spent) =
                terms.fold((0.0, 0.0), |(p, s), (a, gap)| (p + a * gap, s - a * gap * gap));
            energy += spent / 2.0;
            size += mass * own * own;
            squares += (product - first * mass * own).powi(2) / mass;
        }
        // No λ gives a smaller ‖Lx − λx‖ than the Rayleigh quotient, so the residual that was measured
        // for `first` is an upper bound.
        (energy / size, (squares / size).sqrt())
    }
}

/// Modes of a connected graph that are good enough to read wraps from.
pub(crate) fn rough_modes(
    laplacian: &Laplacian,
    count: usize,
    seed: u64,
    control: &Control,
) -> Result<Modes, Error> {
    // An edge of weight 0 still keeps the graph connected.
    let (laplacian, _) = laplacian.scaled(Some(1e-6));
    let (components, rank) = components(&laplacian.graph);
    let members = components.first().map_or(&[][..], Vec::as_slice);
    let (matrix, masses) = (laplacian.matrix(members, &rank), laplacian.masses(members));
    let goal =
        Accuracy { count, absolute: 1e-2, acceptable: ACCEPTABLE, relative: 5e-2, iterations: 30 };
    let solver = Solver { seed, control: control.clone(), filter: &Cpu };
    let Modes { values, vectors } = low_modes(&matrix, &masses, goal, &solver)?;
    let vectors = Mat::from_fn(matrix.nrows(), values.len(), |v, j| {
        vectors[(rank[Vertex::new(v)] as usize, j)]
    });
    Ok(Modes { values, vectors })
}

fn low_modes(
    matrix: &CsrMatrix<f64>,
    masses: &[f64],
    goal: Accuracy,
    solver: &Solver,
) -> Result<Modes, Error> {
    solver.control.check()?;
    let (order, count) = (matrix.nrows(), goal.count.min(matrix.nrows().saturating_sub(1)));
    if count == 0 {
        return Ok(Modes { values: Vec::new(), vectors: Mat::zeros(order, 0) });
    }
    if order > DENSE_UP_TO
        && order
            > (ROWS_PER_COLUMN * nested::block_width(count))
                .min(DENSE_AT_MOST.max(6 * nested::block_width(count)))
    {
        return nested::solve(
            couplings(matrix),
            exact_couplings(matrix).as_deref(),
            masses,
            goal,
            solver,
        );
    }
    let mut full = Mat::zeros(order, order);
    let roots = Vec::from_iter(masses.iter().map(|mass| mass.sqrt()));
    matrix.triplet_iter().for_each(|(i, j, &value)| full[(i, j)] = value / (roots[i] * roots[j]));
    let (values, vectors) = eigen(&full)?;
    let vectors = Mat::from_fn(order, count, |i, j| vectors[(i, j + 1)] / roots[i]);
    Ok(Modes { values: values[1..=count].to_vec(), vectors })
}
