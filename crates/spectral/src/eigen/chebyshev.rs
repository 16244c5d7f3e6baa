//! The polynomial filter, for graphs such as expanders on which multigrid gains nothing.
//!
//! For a Ritz pair (λ, x) with the residual r, Chebyshev's iteration takes some steps on
//! (A − λM) w = r. Then x − w is x, filtered by a polynomial that is 1 at λ and small beyond the block
//! (Zhou and Saad, 2007). Rounding errors are in proportion to r, so `f32` does no harm. The rows are
//! scaled by S, so that a hub does not widen the interval that must be damped.

use toroidal_core::backend::{LANES, Lanes, Panel, Step, Workspace};

/// The polynomial may magnify a lower eigenvector by e to this power.
const MOST_GROWTH: f64 = 7.0;
/// It should damp those beyond the block by e to this power.
const DAMPING: f64 = 4.0;
const MOST_DEGREE: usize = 48;

/// What is known of the low end of the spectrum.
#[derive(Clone, Copy)]
pub(super) struct LowEnd {
    /// About the lowest eigenvalue, the highest that is wanted, and the highest of the block.
    pub(super) lowest: f64,
    pub(super) wanted: f64,
    pub(super) top: f64,
    /// The mean and the greatest entry of SM.
    pub(super) scales: [f64; 2],
    /// Whether the constant vector has the eigenvalue 0. It is then kept out of the iteration, which would
    /// magnify it most of all, and is not counted as the lowest.
    pub(super) has_constant: bool,
}

/// How fast Chebyshev polynomials grow with their degree, at this distance from an interval of length 2.
fn growth(distance: f64) -> f64 {
    (1.0 + distance.max(0.0)).acosh()
}

impl LowEnd {
    pub(super) fn degree(self) -> usize {
        let [mean, greatest] = self.scales;
        let harmless = MOST_GROWTH / growth((self.top - self.lowest) * greatest);
        let useful = DAMPING / growth((self.top - self.wanted) * mean);
        (harmless.min(useful) as usize).clamp(1, MOST_DEGREE)
    }

    /// Writes w for the residuals in `right` into the first of `panels`. The second is overwritten.
    pub(super) fn filter(
        self,
        work: &mut dyn Workspace,
        degree: usize,
        (right, shift): (Panel, Lanes),
        mut panels: [Panel; 2],
    ) {
        // The interval from this to 2 is damped. A polynomial of low degree cannot start it near 0.
        let least = (degree as f64).powi(-2);
        let from = shift.map(|value| ((self.top - value) * self.scales[0]).clamp(least, 1.0));
        let (centre, radius) = (from.map(|a| 1.0 + a / 2.0), from.map(|a| 1.0 - a / 2.0));
        let lanes = |entry: &dyn Fn(usize) -> f64| -> Lanes { std::array::from_fn(entry) };
        let first = |gain| Step::Add { keep: [0.0; LANES], gain, from: right, is_scaled: true };

        panels.rotate_left((degree - 1) % 2);
        work.run(panels[0], first(centre.map(f64::recip)));
        work.run(panels[1], first([0.0; LANES]));
        let mut ratio = lanes(&|j| radius[j] / centre[j]);
        for _ in 1..degree {
            let next = lanes(&|j| (2.0 * centre[j] / radius[j] - ratio[j]).recip());
            let gain = lanes(&|j| 2.0 * next[j] / radius[j]);
            let momentum = lanes(&|j| next[j] * ratio[j]);
            let (from, is_centred) = (panels[0], self.has_constant);
            work.run(panels[1], Step::Relax { from, shift, right, gain, momentum, is_centred });
            panels.swap(0, 1);
            ratio = next;
        }
    }
}
