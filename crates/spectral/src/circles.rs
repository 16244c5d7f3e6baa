//! Circle coordinates for a graph with no symmetry, from its low eigenvectors.
//!
//! Two eigenvectors a and b start as z = a + ib. Dividing z by |z| and projecting it on the lowest
//! modes, the higher ones damped, then alternate. That smooths z into a map to the circle that
//! winds round one direction of the torus.

use std::f64::consts::TAU;

use faer::Mat;
use toroidal_core::{Control, Graph, Table, Vertex};

use crate::Error;
use crate::eigen::rough_modes;
use crate::planes::Gram;

const MODES: usize = 24;
/// Any two of this many lowest modes make a start, and so do any two consecutive ones.
const MIXED_MODES: usize = 6;
const ALTERNATIONS: usize = 12;
/// Two coordinates count as the same below this independence, and as a pair above the next.
const SAME: f64 = 0.1;
const INDEPENDENT: f64 = 0.2;

/// An angle for each vertex, in turns.
pub(crate) type Circle = Table<Vertex, f64>;

/// Up to `count` pairs of coordinates, the smoothest first. The graph must be connected.
pub(crate) fn circle_pairs(
    graph: &Graph,
    count: usize,
    seed: u64,
    control: &Control,
) -> Result<Vec<[Circle; 2]>, Error> {
    let steps = |circle: &Circle| -> Vec<f64> {
        let ends = graph.edges().map(|edge| graph.ends(edge));
        ends.map(|[u, v]| circle[v] - circle[u]).map(|step| step - step.round()).collect()
    };
    let energy = |steps: &[f64]| steps.iter().map(|step| step * step).sum::<f64>();
    let gram = |a: &[f64], b: &[f64]| Gram::new(a.iter().zip(b).map(|(&x, &y)| (x, y, 1.0)));

    let mut all: Vec<(f64, Circle)> = Vec::new();
    all.extend(circles(graph, seed, control)?.into_iter().map(|c| (energy(&steps(&c)), c)));
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut distinct: Vec<(Circle, Vec<f64>)> = Vec::new();
    for (_, circle) in all {
        let new = steps(&circle);
        if distinct.len() < 12
            && distinct.iter().all(|(_, old)| gram(old, &new).independence() > SAME)
        {
            distinct.push((circle, new));
        }
    }
    let indices = (0..distinct.len()).flat_map(|j| (0..j).map(move |i| [i, j]));
    let mut pairs: Vec<_> =
        indices.map(|[i, j]| (gram(&distinct[i].1, &distinct[j].1), [i, j])).collect();
    pairs.retain(|(gram, _)| gram.independence() > INDEPENDENT);
    pairs.sort_by(|a, b| a.0.determinant().total_cmp(&b.0.determinant()));
    Ok(pairs.iter().take(count).map(|(_, pair)| pair.map(|i| distinct[i].0.clone())).collect())
}

fn circles(graph: &Graph, seed: u64, control: &Control) -> Result<Vec<Circle>, Error> {
    let modes = rough_modes(graph, MODES.min(graph.vertex_count() / 3 + 3), seed, control)?;
    let count = modes.values.len();
    let pairs = (0..count).flat_map(|b| (0..b).map(move |a| [a, b]));
    let starts: Vec<[usize; 2]> = pairs.filter(|&[a, b]| b < MIXED_MODES || a + 1 == b).collect();
    let columns = starts.as_flattened();
    let mut z =
        Mat::from_fn(graph.vertex_count(), columns.len(), |i, j| modes.vectors[(i, columns[j])]);
    for _ in 0..ALTERNATIONS {
        control.check()?;
        for real in (0..columns.len()).step_by(2) {
            for i in 0..z.nrows() {
                let length = (z[(i, real)].powi(2) + z[(i, real + 1)].powi(2)).sqrt().max(1e-30);
                z[(i, real)] /= length;
                z[(i, real + 1)] /= length;
            }
        }
        let shares = modes.vectors.transpose() * &z;
        let damping = |i: usize| (-modes.values[i] / modes.values[count - 1]).exp();
        z = &modes.vectors * Mat::from_fn(count, columns.len(), |i, j| shares[(i, j)] * damping(i));
    }
    let circle =
        |j: usize| (0..z.nrows()).map(|i| z[(i, 2 * j + 1)].atan2(z[(i, 2 * j)]) / TAU).collect();
    Ok((0..starts.len()).map(circle).collect())
}
