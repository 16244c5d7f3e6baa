//! The basis S = [X | P | W] of LOBPCG, with its Gram matrices.
//!
//! X are the vectors, P their last steps and W their preconditioned residuals. Inner products with a
//! new W are summed over the rows. The others follow from the last iteration, while that is safe.

use faer::Mat;
use toroidal_core::backend::{Combination, LANES, Lanes, Panel, Step, Sum, Tile, Workspace};

use super::rayleigh_ritz::{rayleigh_ritz, reorthogonalised};
use crate::Error;
use crate::multigrid::{FREE_FROM, SPARE};

/// Each iteration is taken to add this factor to the errors of inner products that are carried over.
const LEAST_DRIFT: f64 = 1.5;

/// The panels of X, P and W on one level.
pub(super) fn panels(depth: usize, count: usize) -> [Vec<Panel>; 3] {
    let panel = |role: usize, own: usize| Panel { depth, index: FREE_FROM + 3 * own + role };
    [0, 1, 2].map(|role| (0..count).map(|own| panel(role, own)).collect())
}

/// The part of `values` that belongs to one panel.
pub(super) fn lanes_of(values: &[f64], panel: usize) -> Lanes {
    std::array::from_fn(|lane| values[LANES * panel + lane])
}

/// The terms of one panel of S · `change`, where S is made of the `members`.
fn terms(
    members: &[Panel],
    change: &Mat<f64>,
    panel: usize,
) -> impl Iterator<Item = (Panel, Tile)> {
    members.iter().enumerate().map(move |(member, &own)| {
        let entry = |i: usize, j: usize| change[(LANES * member + i, LANES * panel + j)];
        (own, std::array::from_fn(|i| std::array::from_fn(|j| entry(i, j))))
    })
}

/// What is done against rounding errors.
#[derive(Clone, Copy)]
pub(super) struct Care {
    /// Directions that are less independent than this are dropped.
    pub(super) least: f64,
    /// If the basis is less independent than this, W is first made orthogonal to the rest.
    pub(super) safe: f64,
    /// The eigenvalue near which inner products are most accurate.
    pub(super) shift: f64,
}

pub(super) struct Basis {
    pub(super) x: Vec<Panel>,
    p: Vec<Panel>,
    pub(super) w: Vec<Panel>,
    /// Which panels of P and of W take part. Those whose vectors have converged do not.
    with_p: Vec<usize>,
    pub(super) with_w: Vec<usize>,
    /// SᵀMS and SᵀAS, as far as they are known.
    grams: [Mat<f64>; 2],
    /// About the factor by which their rounding errors have grown since they were all summed.
    drift: f64,
    /// The arithmetic of the small dense problems.
    pub(super) arithmetic: u64,
}

impl Basis {
    /// X alone, in so many panels.
    pub(super) fn new(depth: usize, count: usize) -> Self {
        let ([x, p, w], grams) = (panels(depth, count), [Mat::new(), Mat::new()]);
        Self { x, p, w, with_p: Vec::new(), with_w: Vec::new(), grams, drift: 1.0, arithmetic: 0 }
    }

    fn members(&self) -> Vec<Panel> {
        let p = self.with_p.iter().map(|&own| self.p[own]);
        self.x.iter().copied().chain(p).chain(self.with_w.iter().map(|&own| self.w[own])).collect()
    }

    /// Those with A are summed with A − `shift` · M, since rounding errors are in proportion to the sums.
    fn sum_products(&mut self, work: &mut dyn Workspace, shift: f64) -> Result<(), Error> {
        let members = self.members();
        let (fresh, width) = (self.grams[0].nrows() / LANES..members.len(), LANES * members.len());
        for index in fresh.clone() {
            let (right, image) = (members[index], Panel { depth: self.x[0].depth, ..SPARE });
            work.run(image, Step::Residual { from: right, shift: [shift; LANES], right: None });
            work.sum(Sum::Grams { lefts: &members[..=index], right, image });
        }
        self.grams.iter_mut().for_each(|gram| gram.resize_with(width, width, |_, _| 0.0));
        let sums = work.sums()?;
        let places = fresh.flat_map(|right| (0..=right).map(move |left| (left, right)));
        for ((left, right), tiles) in places.zip(sums.chunks(2 * LANES)) {
            let [plain, energy] = &mut self.grams;
            for (row, column) in (0..LANES).flat_map(|i| (0..LANES).map(move |j| (i, j))) {
                let (i, j, sum) = (LANES * left + row, LANES * right + column, tiles[row][column]);
                let with_a = tiles[LANES + row][column] + shift * sum;
                (plain[(i, j)], plain[(j, i)]) = (sum, sum);
                (energy[(i, j)], energy[(j, i)]) = (with_a, with_a);
            }
        }
        Ok(())
    }

    /// Replaces X by the best vectors in the span of the basis, and P by the steps that led to them.
    /// Returns their Rayleigh quotients. `known` is as for [`rayleigh_ritz`]. After an error, X is as it was.
    pub(super) fn improve(
        &mut self,
        work: &mut dyn Workspace,
        known: usize,
        Care { least, safe, shift }: Care,
    ) -> Result<Vec<f64>, Error> {
        self.sum_products(work, shift)?;
        let (members, block) = (self.members(), LANES * self.x.len());
        let mut pairs = rayleigh_ritz(&self.grams, [known, block], least)?;
        if pairs.independence < safe && !self.with_w.is_empty() {
            self.reorthogonalise(work, least)?;
            self.sum_products(work, shift)?;
            pairs = rayleigh_ritz(&self.grams, [known, block], least)?;
        }
        // Two eigenproblems and eight products, none wider than the basis.
        self.arithmetic += 30 * (LANES as u64 * members.len() as u64).pow(3);
        self.with_p = std::mem::take(&mut self.with_w);
        let width = block + LANES * self.with_p.len();
        let change =
            Mat::from_fn(LANES * members.len(), width, |i, j| match j.checked_sub(block) {
                None => pairs.coefficients[(i, j)],
                Some(_) if i < block => 0.0,
                Some(j) => pairs.coefficients[(i, LANES * self.with_p[j / LANES] + j % LANES)],
            });
        self.carry_products(&change, pairs.independence / least.max(safe / 10.0));

        // X gains its change. Near the end that is small, and so is its rounding error.
        let mut gain = change;
        (0..block).for_each(|j| gain[(j, j)] -= 1.0);
        let outs = self.members().into_iter().enumerate();
        work.combine(&Vec::from_iter(outs.map(|(index, out)| {
            let keeps = index < self.x.len();
            let terms = terms(&members, &gain, index).skip(if keeps { 0 } else { self.x.len() });
            Combination { out, keeps, terms: terms.collect() }
        })));
        Ok(pairs.values)
    }

    fn reorthogonalise(&mut self, work: &mut dyn Workspace, least: f64) -> Result<(), Error> {
        let members = self.members();
        let first = members.len() - self.with_w.len();
        let change = reorthogonalised(&self.grams[0], LANES * first, least)?;
        self.arithmetic += 40 * (change.nrows() as u64).pow(3);
        work.combine(&Vec::from_iter(members[first..].iter().enumerate().map(|(index, &out)| {
            Combination { out, keeps: false, terms: terms(&members, &change, index).collect() }
        })));
        self.grams.iter_mut().for_each(|gram| gram.truncate(LANES * first, LANES * first));
        Ok(())
    }

    /// Finds the Gram matrices of S · `change`, unless their errors would grow by more than `margin`.
    fn carry_products(&mut self, change: &Mat<f64>, margin: f64) {
        let next = self.grams.each_ref().map(|gram| change.transpose() * gram * change);
        // Errors grow as much as the terms of a new vector cancel.
        let cancellation = |j: usize| {
            let terms = (0..change.nrows()).map(|i| change[(i, j)].powi(2) * self.grams[0][(i, i)]);
            terms.sum::<f64>() / next[0][(j, j)].max(f64::MIN_POSITIVE)
        };
        self.drift *= (0..change.ncols()).map(cancellation).fold(LEAST_DRIFT, f64::max);
        (self.grams, self.drift) =
            if self.drift <= margin { (next, self.drift) } else { ([Mat::new(), Mat::new()], 1.0) };
    }

    /// Writes the residuals of X into W, and returns their norms.
    pub(super) fn residuals(
        &self,
        work: &mut dyn Workspace,
        values: &[f64],
    ) -> Result<Vec<f64>, Error> {
        for (panel, (&from, &out)) in self.x.iter().zip(&self.w).enumerate() {
            work.run(out, Step::Residual { from, shift: lanes_of(values, panel), right: None });
            work.sum(Sum::Dots(out, out));
        }
        Ok(work.sums()?.as_flattened().iter().map(|square| square.sqrt()).collect())
    }
}
