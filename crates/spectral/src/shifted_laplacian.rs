//! Solves (L + D) x = b, for a weighted Laplacian L and a diagonal D that is positive or zero.

use std::cell::Cell;

use toroidal_core::backend::{Level, Rows};
use toroidal_core::{Control, Edge, Graph, Stopped, Table, Vertex};

use crate::conjugate_gradients::{conjugate_gradients, dot, sum};
use crate::host::Host;
use crate::multigrid::{RIGHT, SOLUTION, cycle, hierarchy};
use crate::parallel::update;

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
        let [shift, trace] = sum(count, |i| [shifts[i], diagonal[i]]);
        if self.multigrid.is_none() && count >= MULTIGRID_FROM.0 && shift < MULTIGRID_FROM.1 * trace
        {
            let values = values.iter().map(|&weight| -weight as f32).collect();
            self.multigrid =
                Some(hierarchy(Rows { starts: starts.clone(), columns: columns.clone(), values }));
        }
        let mut work =
            self.multigrid.as_ref().map(|levels| (levels.len(), Host::<f32, 1>::new(levels)));

        let most = if work.is_some() { 300 } else { count.min(5000) + 20 };
        let right = Vec::from_iter(right.iter().map(|&b| [b]));
        let enough = share * share * dot(&right, &right)[0];
        // The square of the residual's length, as it was last measured.
        let square = Cell::new(0.0);
        let open = |residual: &mut [[f64; 1]]| {
            square.set(dot(residual, residual)[0]);
            [square.get() > enough && control.check().is_ok()]
        };
        let precondition = |residual: &[[f64; 1]], out: &mut [[f64; 1]]| {
            // L is singular on constant vectors, so that component is solved with D alone.
            let [net] = sum(count, |i| residual[i]);
            let varying = |i: usize| residual[i][0] - net / count as f64;
            if let Some((levels, work)) = &mut work {
                let size = square.get().sqrt();
                update(work.rows(RIGHT), |i, _| [(varying(i) / size) as f32]);
                cycle(work, *levels, RIGHT, SOLUTION);
                let rough = &*work.rows(SOLUTION);
                update(out, |i, _| [size * f64::from(rough[i][0])]);
            } else {
                update(out, |i, _| [varying(i) / diagonal[i]]);
            }
            let mean = sum(count, |i| out[i])[0] / count as f64;
            let constant = if shift > 0.0 { net / shift } else { 0.0 } - mean;
            update(out, |_, [old]| [old + constant]);
        };
        let apply = |x: &[[f64; 1]], out: &mut [[f64; 1]]| {
            update(out, |i, _| {
                let links = columns[row(i)].iter().zip(&values[row(i)]);
                let pulls = links.map(|(&j, weight)| weight * (x[i][0] - x[j as usize][0]));
                [shifts[i] * x[i][0] + pulls.sum::<f64>()]
            })
        };
        let solution = conjugate_gradients(right, most, open, precondition, apply);
        control.check().map(|()| solution.into_flattened())
    }
}
