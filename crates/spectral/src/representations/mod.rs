//! The spectrum of a group that is not listed, or of an orbit, by one block for each of some representations.
//!
//! A block is the sum of the matrices of the generators and their inverses. It is applied, and never built unless it is
//! small. Its eigenvalues are some of those of the adjacency matrix, each a known number of times.

mod induced;
mod on_device;
mod recurrence;
mod tableaux;
mod words;
mod young;

use faer::Mat;
use rayon::prelude::*;
use toroidal_core::backend::Level;
use toroidal_groups::representations::{Representations, VoltageGraph};

use crate::eigen::{DENSE_UP_TO, End, eigen};
use crate::eigenvalues::{BlockSize, Eigenvalues, all_of_blocks};
use crate::{Error, Solver};
use induced::InducedBlock;
use recurrence::{Pair, SignedBlock};
use words::Word;
use young::{YoungBlock, YoungForm};

/// So many blocks take their ceiling from those before them. The number is fixed, so that threads change nothing.
const BATCH: usize = 4;
/// A block is solved densely up to this order, if a tenth of its eigenvalues are wanted.
const DENSE_FOR_MANY: usize = 3000;
/// Eigenvalues count as one if they differ by less than this share of the degree.
const SAME: f64 = 1e-9;
/// A greater residual, as a share of the degree, misses the target.
const ACCEPTABLE: f64 = 1e-7;

/// A real symmetric matrix.
trait Block: Send + Sync {
    fn order(&self) -> usize;

    /// Writes its product with `x` into `out`.
    fn apply(&self, x: &[f64], out: &mut [f64], scratch: &mut Vec<f64>);

    /// It is the sum of the products that the words make of these symmetric matrices.
    fn as_words(&self) -> (Vec<Level>, Vec<Word>);

    fn dense(&self) -> Mat<f64> {
        let order = self.order();
        let (mut matrix, mut unit, mut scratch) =
            (Mat::zeros(order, order), vec![0.0; order], Vec::new());
        for j in 0..order {
            unit[j] = 1.0;
            self.apply(&unit, matrix.col_as_slice_mut(j), &mut scratch);
            unit[j] = 0.0;
        }
        matrix
    }
}

enum Source {
    Young(YoungForm),
    Induced(VoltageGraph),
}

/// The blocks of one regular, connected graph.
pub struct GroupBlocks {
    source: Source,
    sizes: Vec<BlockSize>,
    degree: usize,
}

impl GroupBlocks {
    /// Fails if a block would not fit the memory.
    pub fn new(representations: Representations) -> Result<Self, Error> {
        Ok(match representations {
            Representations::Symmetric(action) => {
                let (form, sizes) = YoungForm::new(&action)?;
                Self { source: Source::Young(form), sizes, degree: action.steps.len() }
            }
            Representations::Induced(graph) => {
                let (sizes, degree) = (induced::sizes(&graph), graph.arcs.len() / graph.order);
                Self { source: Source::Induced(graph), sizes, degree }
            }
        })
    }

    /// The number of generators and inverses.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// That of the graph.
    pub fn vertex_count(&self) -> u64 {
        self.sizes.iter().map(|size| size.order as u64 * size.copies).sum()
    }

    fn block(&self, index: usize) -> Box<dyn Block + '_> {
        match &self.source {
            Source::Young(form) => Box::new(YoungBlock::new(form, index)),
            Source::Induced(graph) => Box::new(InducedBlock::new(graph, index)),
        }
    }

    /// All eigenvalues of the Laplacian.
    pub fn all(&self, solver: &Solver) -> Result<Eigenvalues, Error> {
        let laplacian = |index: usize| {
            let mut matrix = -self.block(index).dense();
            (0..matrix.nrows()).for_each(|i| matrix[(i, i)] += self.degree as f64);
            matrix
        };
        all_of_blocks(&self.sizes, laplacian, &solver.control)
    }

    /// The `count` eigenvalues of the Laplacian at one end. Those that are not beyond `limit` are left out.
    pub fn extremes(
        &self,
        count: usize,
        is_highest: bool,
        limit: Option<f64>,
        solver: &Solver,
    ) -> Result<Eigenvalues, Error> {
        let (end, degree) =
            (if is_highest { End::Highest } else { End::Lowest }, self.degree as f64);
        // The search is for the lowest eigenvalues of −A or of A. One more tells whether the last has another copy.
        let (sign, sought) = (end.key(-1.0), count as u64 + 1);
        let of_laplacian = |pair: &Pair| degree + end.key(pair.value);
        let mut ceiling = limit.map_or(f64::INFINITY, |limit| end.key(limit - degree));
        let mut by_order = Vec::from_iter(0..self.sizes.len());
        by_order.sort_by_key(|&index| self.sizes[index].order);
        let rows = |indices: &[usize]| {
            indices.iter().map(|&own| self.sizes[own].order as f64).sum::<f64>()
        };
        let (mut found, mut done, all_rows) = (Vec::<(Pair, u64)>::new(), 0.0, rows(&by_order));
        for batch in by_order.chunks(BATCH) {
            solver.control.report("blocks", Some(done / all_rows));
            let solve = |&index: &usize| {
                let (block, copies) = (self.block(index), self.sizes[index].copies);
                let block = SignedBlock { block: &*block, sign, norm: degree };
                let pairs = lowest(block, sought.div_ceil(copies) as usize, ceiling, solver)?;
                Ok(Vec::from_iter(pairs.into_iter().map(|pair| (pair, copies))))
            };
            found.extend(batch.par_iter().map(solve).collect::<Result<Vec<_>, Error>>()?.concat());
            found.sort_by(|a, b| a.0.value.total_cmp(&b.0.value));
            let mut total = 0;
            if let Some(last) = found.iter().position(|own| {
                total += own.1;
                total >= sought
            }) {
                found.truncate(last + 1);
                ceiling = found[last].0.value - SAME * degree;
            }
            let copies = |(pair, copies): &(Pair, u64)| {
                std::iter::repeat_n(of_laplacian(pair), *copies as usize)
            };
            solver.tell_estimates(&Vec::from_iter(found.iter().flat_map(copies).take(count)));
            done += rows(batch);
        }
        let residual = found.iter().fold(0.0, |worst, own| own.0.residual.max(worst));
        let values = found.iter().map(|(pair, copies)| (of_laplacian(pair), *copies));
        let values = Eigenvalues::grouped(values.collect(), SAME * degree).first(count as u64, end);
        Ok(Eigenvalues {
            residual: Some(residual),
            is_accurate: residual <= ACCEPTABLE * degree,
            ..values
        })
    }
}

/// The lowest eigenvalues below the `ceiling`, up to `count` of them.
fn lowest(
    block: SignedBlock,
    count: usize,
    ceiling: f64,
    solver: &Solver,
) -> Result<Vec<Pair>, Error> {
    solver.control.check()?;
    let order = block.block.order();
    if order <= DENSE_UP_TO / 2 || (order <= DENSE_FOR_MANY && 10 * count >= order) {
        let (values, vectors) = eigen(&(block.sign * block.block.dense()))?;
        let wanted = 0..values.partition_point(|&value| value < ceiling).min(count);
        return Ok(wanted.map(|j| block.measured(vectors.col_as_slice(j))).collect());
    }
    if on_device::is_clear(block, ceiling, solver)? {
        return Ok(Vec::new());
    }
    let (mut pairs, mut vectors) = (Vec::new(), Vec::new());
    while pairs.len() < count.min(order)
        && let Some(vector) = block.lowest_vector(&vectors, ceiling, solver)?
    {
        pairs.push(block.measured(&vector));
        vectors.push(vector);
    }
    Ok(pairs)
}
