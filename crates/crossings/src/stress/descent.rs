//! Stochastic gradient descent on the stress, a pivot at a time.
//!
//! Zheng, Pawar and Goodman (2019) move both vertices of one pair in each step. Here a pivot stays
//! while all other vertices move towards their right distance from it (Rassokhin and Agrafiotis,
//! 2003), which is a loop that vectorises.

use fastrand::Rng;
use rayon::prelude::*;
use toroidal_core::backend::{Accelerator, BackendError, Pivots, Pull};
use toroidal_core::{Control, Stopped};

use super::distances::Distances;
use super::metric::{Metric, centred};

/// So many vertices stay in the cache while all pivots pass.
const RUN: usize = 2048;
/// The cell is fitted to the pairs of about so many pivots.
const FITTED: usize = 48;
/// In the last epoch a pair of the greatest weight moves by this share of its error.
const LAST_STEP: f32 = 0.02;

/// Positions of the first vertices, in the basis of the cell.
#[derive(Clone)]
pub(super) struct Placement {
    pub(super) xs: Vec<f32>,
    pub(super) ys: Vec<f32>,
    pub(super) metric: Metric,
    /// Whether only the shape of the cell is fitted, and not its size.
    pub(super) keeps_area: bool,
}

/// A pivot at distance d has the weight `share / (d² + radius²)`. It stands for the `share` vertices
/// nearest to it, which lie within `radius`.
#[derive(Clone, Copy)]
pub(super) struct PivotWeight {
    pub(super) share: f32,
    pub(super) radius: f32,
}

/// One run of the descent.
#[derive(Clone, Copy)]
pub(super) struct Cooling {
    pub(super) epochs: usize,
    /// At first, pairs up to this distance move by their whole error.
    pub(super) longest: f32,
    /// The distance of the nearest pairs.
    pub(super) shortest: f32,
    pub(super) weight: PivotWeight,
}

impl Cooling {
    /// The size of the steps in each epoch. It falls geometrically.
    pub(super) fn rates(self) -> impl Iterator<Item = f32> {
        let PivotWeight { share, radius } = self.weight;
        let inverse_weight = |distance: f32| (distance * distance + radius * radius) / share;
        let first = inverse_weight(self.longest);
        let last = LAST_STEP * inverse_weight(self.shortest).min(self.shortest * self.shortest);
        let at = move |epoch: usize| epoch as f32 / (self.epochs - 1) as f32;
        (0..self.epochs).map(move |epoch| first * (last / first).powf(at(epoch)))
    }
}

/// Moves each vertex towards its distance from a pivot at (x, y). It is the twin of `pull.wgsl`.
#[inline(always)]
fn pull(
    (xs, ys): (&mut [f32], &mut [f32]),
    row: &[f32],
    [x, y]: [f32; 2],
    metric: Metric,
    (rate, radius): (f32, f32),
) {
    for ((own_x, own_y), &distance) in xs.iter_mut().zip(ys).zip(row) {
        let ([dx, dy], length) = metric.shortest(*own_x - x, *own_y - y);
        let square = distance * distance + radius * radius;
        let step =
            rate * (distance - length) / (length * if square > rate { square } else { rate });
        *own_x += step * dx;
        *own_y += step * dy;
    }
}

/// The distances of the vertices that are no pivots, on a device for as long as that works.
pub(super) struct OnDevice<'a> {
    accelerator: &'a dyn Accelerator,
    pivots: Option<Box<dyn Pivots>>,
}

impl<'a> OnDevice<'a> {
    /// A failure that the accelerator does not let pass stops the work. The accelerator keeps its cause.
    pub(super) fn new(
        accelerator: &'a dyn Accelerator,
        distances: &Distances,
    ) -> Result<Self, Stopped> {
        let rows = Vec::from_iter(distances.rows.iter().map(|row| &row[distances.rows.len()..]));
        let mut own = Self { accelerator, pivots: None };
        match accelerator.pivots(&rows) {
            Ok(pivots) => own.pivots = Some(pivots),
            Err(failure) => own.give_up(failure)?,
        }
        Ok(own)
    }

    fn give_up(&mut self, failure: BackendError) -> Result<(), Stopped> {
        self.pivots = None;
        self.accelerator.give_up(failure).map_err(|_| Stopped)
    }

    /// Whether the device has moved the vertices.
    fn pull(&mut self, pull: Pull, xs: &mut [f32], ys: &mut [f32]) -> Result<bool, Stopped> {
        match self.pivots.as_mut().map(|pivots| pivots.pull(pull, xs, ys)) {
            Some(Err(failure)) => self.give_up(failure).map(|()| false),
            other => Ok(other.is_some()),
        }
    }
}

impl Placement {
    pub(super) fn descend(
        &mut self,
        distances: &Distances,
        cooling: Cooling,
        mut device: Option<OnDevice>,
        rng: &mut Rng,
        control: &Control,
    ) -> Result<(), Stopped> {
        let (count, pivots) = (self.xs.len(), self.xs.len().min(distances.rows.len()));
        let mut order = Vec::from_iter(0..pivots);
        for (epoch, rate) in cooling.rates().enumerate() {
            control.check()?;
            rng.shuffle(&mut order);
            let step = (rate * cooling.weight.share, cooling.weight.radius);
            self.pull_all(distances, &order, step, device.as_mut())?;
            if pivots < count {
                self.pull_edges(distances, rate);
            }
            self.xs.iter_mut().chain(&mut self.ys).for_each(|x| *x = centred(*x));
            // The first steps are so long that their noise would shrink the cell.
            if 5 * epoch >= cooling.epochs {
                let sample = &order[..pivots.min(FITTED)];
                let pairs = sample.iter().flat_map(|&i| sample.iter().map(move |&j| (i, j)));
                let fitted =
                    self.metric.fitted(pairs.map(|(i, j)| (self.gap(i, j), distances.rows[i][j])));
                self.metric =
                    if self.keeps_area { fitted.as_large_as(self.metric) } else { fitted };
            }
        }
        Ok(())
    }

    /// The pivots move first, and leave a record of where each stood at its turn. Then the other
    /// vertices do not depend on one another.
    fn pull_all(
        &mut self,
        Distances { rows, .. }: &Distances,
        order: &[usize],
        step: (f32, f32),
        device: Option<&mut OnDevice>,
    ) -> Result<(), Stopped> {
        let (metric, pivots) = (self.metric, order.len());
        let ((xs, other_xs), (ys, other_ys)) =
            (self.xs.split_at_mut(pivots), self.ys.split_at_mut(pivots));
        let mut record = Vec::with_capacity(pivots);
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                for &pivot in order {
                    let at = [xs[pivot], ys[pivot]];
                    record.push((pivot, at));
                    pull((xs, ys), &rows[pivot], at, metric, step);
                }
            },
        );
        let epoch = Pull { turns: &record, metric: metric.entries(), rate: step.0, radius: step.1 };
        if device.map_or(Ok(false), |device| device.pull(epoch, other_xs, other_ys))? {
            return Ok(());
        }
        let runs = other_xs.par_chunks_mut(RUN).zip(other_ys.par_chunks_mut(RUN));
        runs.enumerate().for_each(|(run, (xs, ys))| {
            pulp::Arch::new().dispatch(
                #[inline(always)]
                || {
                    for &(pivot, at) in &record {
                        pull((xs, ys), &rows[pivot][pivots + run * RUN..], at, metric, step);
                    }
                },
            );
        });
        Ok(())
    }

    fn pull_edges(&mut self, Distances { graph, lengths, .. }: &Distances, rate: f32) {
        for (edge, &distance) in lengths.iter() {
            let [u, v] = graph.ends(edge).map(|v| v.index());
            let [x, y] = self.gap(u, v);
            let ([x, y], length) = self.metric.shortest(x, y);
            let step = (rate / (distance * distance)).min(0.5) * (distance - length) / length;
            (self.xs[u], self.ys[u]) = (self.xs[u] - step * x, self.ys[u] - step * y);
            (self.xs[v], self.ys[v]) = (self.xs[v] + step * x, self.ys[v] + step * y);
        }
    }

    #[inline]
    fn gap(&self, from: usize, to: usize) -> [f32; 2] {
        [self.xs[to] - self.xs[from], self.ys[to] - self.ys[from]]
    }

    /// The sum of (length / distance − 1)² over the pairs of a placed pivot and a placed vertex.
    pub(super) fn stress(&self, Distances { rows, .. }: &Distances) -> f64 {
        let of_pivot = |(pivot, row): (usize, &Vec<f32>)| {
            let term = |other: usize| {
                let [x, y] = self.gap(pivot, other);
                (self.metric.shortest(x, y).1 / row[other] - 1.0).powi(2)
            };
            f64::from((pivot + 1..self.xs.len()).map(term).sum::<f32>())
        };
        rows.iter().enumerate().map(of_pivot).sum()
    }
}
