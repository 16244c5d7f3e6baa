//! Lanczos's three-term recurrence from one random vector, which keeps no basis.
//!
//! Most blocks have no eigenvalue that is wanted, and a few dozen steps show that. In the others it runs until its
//! lowest Ritz pair has converged, and then once more to add up the vector.

use fastrand::Rng;

use super::Block;
use crate::parallel::vectorised;
use crate::{Error, Solver};

/// The residual that is sought, as a share of the norm.
const TOLERANCE: f64 = 1e-10;
const MOST_STEPS: usize = 100_000;
/// A random vector has less than this share of its mean weight along a given one in one case of ten million.
const LEAST_WEIGHT: f64 = 1e-14;

/// An eigenvalue, and the residual that was measured for its vector.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) value: f64,
    pub(super) residual: f64,
}

/// A block or its negative, with a bound on its norm.
#[derive(Clone, Copy)]
pub(super) struct SignedBlock<'a> {
    pub(super) block: &'a dyn Block,
    pub(super) sign: f64,
    pub(super) norm: f64,
}

/// Watches the Lanczos polynomials pₖ at a ceiling. While none changes its sign, the start vector has a weight of at most
/// 1 / Σ pₖ² on the eigenvectors below that, by the inequality of Chebyshev, Markov and Stieltjes.
pub(super) struct Clearance {
    ceiling: f64,
    /// The last pₖ, and the one before it times the coefficient between them.
    last: f64,
    before: f64,
    /// What the sum still lacks.
    lacking: f64,
}

impl Clearance {
    pub(super) fn new(ceiling: f64, order: usize) -> Self {
        Self { ceiling, last: 1.0, before: 0.0, lacking: order as f64 / LEAST_WEIGHT }
    }

    /// Takes the coefficients of one more step. Tells whether all eigenvalues are above the ceiling, once that is known.
    pub(super) fn after(&mut self, [alpha, beta]: [f64; 2]) -> Option<bool> {
        let next = ((alpha - self.ceiling) * self.last - self.before) / beta;
        (self.last, self.before, self.lacking) =
            (next, beta * self.last, self.lacking - next * next);
        if next > 0.0 { (self.lacking <= 0.0).then_some(true) } else { Some(false) }
    }
}

fn dot(x: &[f64], y: &[f64]) -> f64 {
    vectorised(
        #[inline(always)]
        || {
            let ((xs, x_rest), (ys, y_rest)) = (x.as_chunks::<8>(), y.as_chunks::<8>());
            let mut sums = [0.0; 8];
            for (x, y) in xs.iter().zip(ys) {
                (0..8).for_each(|lane| sums[lane] += x[lane] * y[lane]);
            }
            sums.iter().sum::<f64>() + x_rest.iter().zip(y_rest).map(|(x, y)| x * y).sum::<f64>()
        },
    )
}

fn add(sum: &mut [f64], factor: f64, x: &[f64]) {
    sum.iter_mut().zip(x).for_each(|(sum, x)| *sum += factor * x);
}

/// Makes `x` a unit vector that is orthogonal to the `known` ones, and gives the length that it had.
fn normalise(x: &mut [f64], known: &[Vec<f64>]) -> f64 {
    known.iter().for_each(|own| add(x, -dot(x, own), own));
    let length = dot(x, x).sqrt();
    let factor = length.max(f64::MIN_POSITIVE).recip();
    x.iter_mut().for_each(|x| *x *= factor);
    length
}

struct Recurrence<'a> {
    of: SignedBlock<'a>,
    known: &'a [Vec<f64>],
    previous: Vec<f64>,
    current: Vec<f64>,
    image: Vec<f64>,
    scratch: Vec<f64>,
    beta: f64,
}

impl<'a> Recurrence<'a> {
    fn new(of: SignedBlock<'a>, known: &'a [Vec<f64>], seed: u64) -> Self {
        let (order, mut rng) =
            (of.block.order(), Rng::with_seed(seed.wrapping_add(known.len() as u64)));
        let mut current = Vec::from_iter((0..order).map(|_| rng.f64() - 0.5));
        normalise(&mut current, known);
        Self {
            of,
            known,
            previous: vec![0.0; order],
            current,
            image: vec![0.0; order],
            scratch: Vec::new(),
            beta: 0.0,
        }
    }

    /// The next entries of the tridiagonal matrix: on its diagonal, and beside that.
    fn step(&mut self) -> [f64; 2] {
        let (sign, beta) = (self.of.sign, self.beta);
        self.of.block.apply(&self.current, &mut self.image, &mut self.scratch);
        let next = &mut self.previous;
        next.iter_mut().zip(&self.image).for_each(|(x, image)| *x = sign * image - beta * *x);
        let alpha = dot(next, &self.current);
        add(next, -alpha, &self.current);
        self.beta = normalise(next, self.known);
        std::mem::swap(next, &mut self.current);
        [alpha, self.beta]
    }
}

impl SignedBlock<'_> {
    /// The Rayleigh quotient of a unit vector.
    pub(super) fn measured(self, x: &[f64]) -> Pair {
        let mut image = vec![0.0; x.len()];
        self.block.apply(x, &mut image, &mut Vec::new());
        let quotient = dot(x, &image);
        add(&mut image, -quotient, x);
        Pair { value: self.sign * quotient, residual: dot(&image, &image).sqrt() }
    }

    /// The lowest eigenvector that is orthogonal to the `known` ones, if its eigenvalue is below the `ceiling`.
    pub(super) fn lowest_vector(
        self,
        known: &[Vec<f64>],
        ceiling: f64,
        solver: &Solver,
    ) -> Result<Option<Vec<f64>>, Error> {
        let (order, tolerance) = (self.block.order(), TOLERANCE * self.norm);
        let (mut recurrence, mut steps) = (Recurrence::new(self, known, solver.seed), Vec::new());
        let mut clearance = ceiling.is_finite().then(|| Clearance::new(ceiling, order));
        let coefficients = loop {
            solver.control.check()?;
            let step @ [_, beta] = recurrence.step();
            steps.push(step);
            match clearance.as_mut().and_then(|own| own.after(step)) {
                Some(true) => return Ok(None),
                Some(false) => clearance = None,
                None => {}
            }
            let is_last = steps.len() == MOST_STEPS || beta <= tolerance;
            if is_last || steps.len().is_multiple_of((steps.len() / 32).next_power_of_two()) {
                let (value, vector) = lowest_of_tridiagonal(&steps, self.norm);
                let has_converged = (beta * vector[steps.len() - 1]).abs() <= tolerance;
                if has_converged && value >= ceiling {
                    return Ok(None);
                } else if has_converged || is_last {
                    break vector;
                }
            }
        };
        let (mut again, mut vector) = (Recurrence::new(self, known, solver.seed), vec![0.0; order]);
        for coefficient in coefficients {
            solver.control.check()?;
            add(&mut vector, coefficient, &again.current);
            again.step();
        }
        normalise(&mut vector, known);
        Ok(Some(vector))
    }
}

/// The pivots of the factorisation L D Lᵀ of the tridiagonal matrix less `shift`.
fn pivots(steps: &[[f64; 2]], shift: f64) -> impl Iterator<Item = f64> {
    steps.iter().scan(0.0, move |carried, [alpha, beta]| {
        let pivot = alpha - shift - *carried;
        *carried = beta * beta / pivot;
        Some(pivot)
    })
}

/// By bisection, and inverse iteration. A dense solver would cost more than the recurrence.
fn lowest_of_tridiagonal(steps: &[[f64; 2]], norm: f64) -> (f64, Vec<f64>) {
    let (mut below, mut above) = (-1.01 * norm, 1.01 * norm);
    for _ in 0..50 {
        let middle = f64::midpoint(below, above);
        *if pivots(steps, middle).all(|pivot| pivot > 0.0) { &mut below } else { &mut above } =
            middle;
    }
    let pivots = Vec::from_iter(pivots(steps, below - 1e-15 * norm));
    // The entries of the lowest eigenvector alternate in sign, so this start has a part along it.
    let mut x = Vec::from_iter([1.0, -1.0].into_iter().cycle().take(steps.len()));
    for _ in 0..3 {
        for i in 1..x.len() {
            x[i] -= steps[i - 1][1] / pivots[i - 1] * x[i - 1];
        }
        for i in (0..x.len()).rev() {
            x[i] = (x[i] - x.get(i + 1).map_or(0.0, |next| steps[i][1] * next)) / pivots[i];
        }
        normalise(&mut x, &[]);
    }
    (above, x)
}
