//! A multigrid preconditioner for Laplacians: smoothed aggregation (Vaněk, Mandel and Brezina).
//!
//! One V-cycle costs a few products with the matrix and treats several vectors at once. Its matrices
//! are in `f32`, since the iteration around it corrects its errors. Smoothing is by two Jacobi steps
//! with Chebyshev weights, so the result does not depend on the order of the rows.

mod coarsening;
mod products;

use toroidal_core::backend::{LANES, Level, Panel, Rows, Step, System, Workspace};

pub(crate) use coarsening::scales_of;

/// The reciprocal roots of the Chebyshev polynomial of degree 2 on [0.4, 2].
const SMOOTHING: [f64; 2] = [0.566, 1.577];

/// The panels with the indices of these three belong to the cycle, on every level.
pub(crate) const RIGHT: Panel = Panel { depth: 0, index: 0 };
pub(crate) const SOLUTION: Panel = Panel { depth: 0, index: 1 };
pub(crate) const SPARE: Panel = Panel { depth: 0, index: 2 };
/// The first index that it leaves to others.
pub(crate) const FREE_FROM: usize = 3;

/// The finest level first. The last has no couplings left to coarsen.
pub fn hierarchy(mut couplings: Rows) -> Vec<Level> {
    let mut levels = Vec::new();
    while levels.is_empty() || couplings.height() > 0 {
        let (level, coarser) = coarsening::coarsen(couplings);
        levels.push(level);
        couplings = coarser;
    }
    levels
}

/// The couplings of the Laplacian that averaging solves for.
pub(crate) fn couplings_of(system: &System) -> Rows {
    let (starts, columns) = (system.starts().to_vec(), system.neighbours().to_vec());
    Rows { values: vec![-1.0; columns.len()], starts, columns }
}

pub(crate) fn hierarchy_of(system: &System) -> Vec<Level> {
    hierarchy(couplings_of(system))
}

/// About how many additions and multiplications [`hierarchy`] took. The two products of each level
/// take a row of the interpolation for each coupling.
pub(crate) fn arithmetic_of(levels: &[Level]) -> u64 {
    let sizes = levels.iter().map(Level::size).filter(|own| own.transfers > 0);
    sizes
        .map(|own| (own.couplings * (4 + 4 * own.transfers.div_ceil(own.order.max(1)))) as u64)
        .sum()
}

/// Roughly solves L `solution` = `right`, in a workspace of so many `levels`.
pub(crate) fn cycle(work: &mut dyn Workspace, levels: usize, right: Panel, solution: Panel) {
    let (depth, none) = (right.depth, [0.0; LANES]);
    let spare = Panel { depth, ..SPARE };
    let [gentle, strong] = SMOOTHING;
    work.run(spare, Step::Add { keep: none, gain: [gentle; LANES], from: right, is_scaled: true });
    work.run(solution, Step::jacobi(spare, right, strong));
    if depth + 1 < levels {
        let coarse = [RIGHT, SOLUTION].map(|panel| Panel { depth: depth + 1, ..panel });
        work.run(spare, Step::Residual { from: solution, shift: none, right: Some(right) });
        work.run(coarse[0], Step::Restrict { from: spare });
        // Each level at least halves the rows, so this recursion is shallow.
        cycle(work, levels, coarse[0], coarse[1]);
        work.run(solution, Step::Correct { from: coarse[1] });
    }
    work.run(spare, Step::jacobi(solution, right, strong));
    work.run(solution, Step::jacobi(spare, right, gentle));
}
