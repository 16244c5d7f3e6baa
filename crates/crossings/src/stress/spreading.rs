//! Spreads points evenly over the torus, and keeps their order along both sides as far as it can.

use fastrand::Rng;
use rayon::prelude::*;

use super::descent::Placement;

impl Placement {
    /// Cuts the cell into strips with equally many points, and spaces those of each strip evenly.
    pub(super) fn spread(&mut self, rng: &mut Rng) {
        let count = self.xs.len();
        // The bits of positive floats are in the order of their values.
        let key = |x: f32| (x + 1.0).to_bits();
        let mut points =
            Vec::from_iter((0..count).map(|v| ([key(self.xs[v]), key(self.ys[v])], v as u32)));
        points.par_sort_unstable();
        let [first, second] = self.metric.cell().sides().map(|[x, y]| x.hypot(y));
        let strips = (count as f64 * first / second).sqrt().ceil() as usize;
        for strip in 0..strips {
            let members = &mut points[strip * count / strips..(strip + 1) * count / strips];
            members.sort_unstable_by_key(|&(keys, v)| (keys[1], v));
            for (rank, &(_, v)) in members.iter().enumerate() {
                // Off the exact grid, so that edges do not run through vertices.
                let [along, across] = [(); 2].map(|()| 0.3 + 0.4 * rng.f32());
                self.xs[v as usize] = (strip as f32 + along) / strips as f32;
                self.ys[v as usize] = (rank as f32 + across) / members.len() as f32;
            }
        }
    }
}
