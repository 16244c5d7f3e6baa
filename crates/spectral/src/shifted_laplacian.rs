//! Solves (L + D) x = b, for a weighted Laplacian L and a diagonal D that is positive or zero.

use toroidal_core::backend::{Level, Rows};
use toroidal_core::{Control, Edge, Graph, Stopped, Table, Vertex};

use crate::host::Host;
use crate::multigrid::{RIGHT, SOLUTION, cycle, hierarchy};
use crate::parallel::{chunks, update};

/// Multigrid pays from this many vertices on, unless D has more than this share of the diagonal.
const MULTIGRID_FROM: (usize, f64) = (2000, 2e-4);

/// Conjugate gradients on a connected graph. The multigrid is kept from one system to the next.
pub struct ShiftedLaplacian {
    graph: Graph,
    multigrid: Option<Vec<Level>>,
}

impl ShiftedLaplacian {
    /// Loops count for nothing.
    pub fn new(graph: Graph) -> Self {
        Self { graph, multigrid: None }
    }

    /// Says that the weights have changed much.
    pub fn forget(&mut self) {
        self.multigrid = None;
    }

    /// An x whose residual is this `share` of b. If D is zero, b must add up to zero.
    pub fn solve(
        &mut self,
        weights: &Table<Edge, f64>,
        shifts: &[f64],
        right: &[f64],
        share: f64,
        control: &Control,
    ) -> Result<Vec<f64>, Stopped> {
        let (graph, count) = (&self.graph, right.len());
        let sum = |term: &(dyn Fn(usize) -> f64 + Sync)| {
            chunks(count, |part| part.map(term).sum::<f64>()).into_iter().sum::<f64>()
        };
        let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
        for v in graph.vertices() {
            for (dart, head) in
                graph.darts_with_heads(v).filter(|&(_, head): &(_, Vertex)| head != v)
            {
                columns.push(head.0);
                values.push(weights[dart.edge()]);
            }
            starts.push(columns.len() as u32);
        }
        let row = |i: usize| starts[i] as usize..starts[i + 1] as usize;
        let diagonal =
            Vec::from_iter((0..count).map(|i| shifts[i] + values[row(i)].iter().sum::<f64>()));
        let (shift, trace) = (sum(&|i| shifts[i]), sum(&|i| diagonal[i]));
        if self.multigrid.is_none() && count >= MULTIGRID_FROM.0 && shift < MULTIGRID_FROM.1 * trace
        {
            let values = values.iter().map(|&weight| -weight as f32).collect();
            self.multigrid =
                Some(hierarchy(Rows { starts: starts.clone(), columns: columns.clone(), values }));
        }
        let mut work =
            self.multigrid.as_ref().map(|levels| (levels.len(), Host::<f32, 1>::new(levels)));

        let [mut solution, mut direction, mut scratch] = [(); 3].map(|()| vec![0.0; count]);
        let (mut residual, mut previous, enough) =
            (right.to_vec(), f64::INFINITY, share * share * sum(&|i| right[i] * right[i]));
        for _ in 0..if work.is_some() { 300 } else { count.min(5000) + 20 } {
            control.check()?;
            let square = sum(&|i| residual[i] * residual[i]);
            if square <= enough || square.is_nan() {
                break;
            }
            // L knows nothing of constant vectors, so D answers for those.
            let net = sum(&|i| residual[i]);
            if let Some((levels, work)) = &mut work {
                let size = square.sqrt();
                update(work.rows(RIGHT), |i, _| {
                    [((residual[i] - net / count as f64) / size) as f32]
                });
                cycle(work, *levels, RIGHT, SOLUTION);
                let rough = &*work.rows(SOLUTION);
                update(&mut scratch, |i, _| size * f64::from(rough[i][0]));
            } else {
                update(&mut scratch, |i, _| (residual[i] - net / count as f64) / diagonal[i]);
            }
            let constant =
                if shift > 0.0 { net / shift } else { 0.0 } - sum(&|i| scratch[i]) / count as f64;
            let energy = sum(&|i| residual[i] * (scratch[i] + constant));
            update(&mut direction, |i, old| scratch[i] + constant + energy / previous * old);
            update(&mut scratch, |i, _| {
                let links = columns[row(i)].iter().zip(&values[row(i)]);
                shifts[i] * direction[i]
                    + links
                        .map(|(&j, weight)| weight * (direction[i] - direction[j as usize]))
                        .sum::<f64>()
            });
            let length = energy / sum(&|i| direction[i] * scratch[i]);
            if !length.is_finite() {
                break;
            }
            update(&mut solution, |i, old| old + length * direction[i]);
            update(&mut residual, |i, old| old - length * scratch[i]);
            previous = energy;
        }
        Ok(solution)
    }
}
