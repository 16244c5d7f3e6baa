//! Circle coordinates for a graph with no symmetry, from its low eigenvectors.
//!
//! Two eigenvectors a and b start as z = a + ib. Dividing z by |z| and projecting it on the lowest
//! modes, the higher ones damped, then alternate. That smooths z into a map to the circle that
//! winds round one direction of the torus.

use std::f64::consts::TAU;

use faer::Mat;
use toroidal_core::{Control, Drawing, Graph, Table, Vertex};

use crate::eigen::{Modes, Solver};
use crate::planes::{Gram, shortest};
use crate::spectrum::rough_modes;
use crate::{Error, Laplacian};

/// The number of modes to begin with.
pub(crate) const MODES: usize = 24;
/// Any two of this many lowest modes make a start.
const STARTING_MODES: usize = 5;
const ALTERNATIONS: usize = 16;
/// Two coordinates count as the same below this independence, and as a pair above the next.
const SAME: f64 = 0.1;
const INDEPENDENT: f64 = 0.2;

/// An angle for each vertex, in turns.
pub(crate) type Circle = Table<Vertex, f64>;

/// Coordinates of a connected graph, from `count` modes, the smoothest first.
pub(crate) fn circles(
    laplacian: &Laplacian,
    count: usize,
    seed: u64,
    control: &Control,
) -> Result<Vec<Circle>, Error> {
    let graph = &laplacian.graph;
    let solver = Solver { seed, control: control.clone(), ..Solver::default() };
    let modes = rough_modes(laplacian, count.min(graph.vertex_count() * count / 72 + 3), &solver)?;
    let lowest = (0..modes.values.len()).map(|j| modes.vectors.col_as_slice(j).to_vec());
    let mut circles = smoothed(&modes, lowest.clone(), control)?;
    let by_roughness = |circle: &Circle| roughness(graph, circle).to_bits();
    if let Some(first) = circles.iter().min_by_key(|circle| by_roughness(circle)) {
        // On a long torus the next modes are harmonics of the first, so start again without those.
        let across = lowest.map(|mode| without_functions_of(first, mode));
        let across = across.filter(|rest| rest.iter().map(|x| x * x).sum::<f64>() > 0.3);
        circles.extend(smoothed(&modes, across, control)?);
    }
    if count > MODES {
        // Where density is uneven, the lowest eigenvectors vary only in the dense part, and it takes
        // higher ones to wind round the torus.
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut mixture = || {
            let shares = Mat::from_fn(modes.values.len(), 1, |_, _| rng.f64() - 0.5);
            (&modes.vectors * shares).col_as_slice(0).to_vec()
        };
        for _ in 0..4 {
            circles.extend(smoothed(&modes, std::iter::repeat_with(&mut mixture), control)?);
        }
    }
    circles.sort_by_cached_key(by_roughness);
    Ok(circles)
}

/// Pairs of `circles` that run in different directions, the smoothest first.
pub(crate) fn smoothest_pairs<'a>(graph: &Graph, circles: &'a [Circle]) -> Vec<[&'a Circle; 2]> {
    let independence = |a, b| {
        Gram::new(steps(graph, a).zip(steps(graph, b)).map(|(x, y)| (x, y, 1.0))).independence()
    };
    let (mut distinct, mut pairs) = (Vec::new(), Vec::new());
    for new in circles {
        let scores: Vec<f64> = distinct.iter().map(|&old| independence(old, new)).collect();
        if scores.iter().all(|&score| score > SAME) {
            let partners = distinct.iter().zip(scores).filter(|&(_, score)| score > INDEPENDENT);
            pairs.extend(partners.map(|(&old, _)| [old, new]));
            distinct.push(new);
        }
    }
    pairs
}

pub(crate) fn drawing(graph: &Graph, [xs, ys]: [&Circle; 2]) -> Drawing {
    Drawing::with_shortest_edges(graph.clone(), graph.vertices().map(|v| [xs[v], ys[v]]).collect())
}

/// The shortest way round the circle, along each edge.
pub(crate) fn steps(graph: &Graph, circle: &Circle) -> impl Iterator<Item = f64> {
    let ends = graph.edges().map(|edge| graph.ends(edge));
    ends.map(|[u, v]| circle[v] - circle[u]).map(shortest)
}

/// Fourth powers, since squares hardly tell a few vortices from one more winding.
fn roughness(graph: &Graph, circle: &Circle) -> f64 {
    steps(graph, circle).map(|step| step.powi(4)).sum()
}

/// `mode`, less its mean over each arc of `circle`.
fn without_functions_of(circle: &Circle, mut mode: Vec<f64>) -> Vec<f64> {
    let arcs = (mode.len() / 8).clamp(1, 4 * MODES);
    let arc = |angle: &f64| ((angle + 0.5) * arcs as f64) as usize % arcs;
    let mut sums = vec![(0.0, 0.0); arcs];
    for (arc, value) in circle.values().iter().map(arc).zip(&mode) {
        sums[arc] = (sums[arc].0 + value, sums[arc].1 + 1.0);
    }
    for (arc, value) in circle.values().iter().map(arc).zip(&mut mode) {
        *value -= sums[arc].0 / sums[arc].1;
    }
    mode
}

/// The coordinate that each two of the first few `vectors` settle into.
fn smoothed(
    modes: &Modes,
    vectors: impl Iterator<Item = Vec<f64>>,
    control: &Control,
) -> Result<Vec<Circle>, Error> {
    let vectors: Vec<Vec<f64>> = vectors.take(STARTING_MODES).collect();
    let columns: Vec<usize> =
        (0..vectors.len()).flat_map(|b| (0..b).flat_map(move |a| [a, b])).collect();
    let (height, count) = (modes.vectors.nrows(), modes.values.len());
    let mut z = Mat::from_fn(height, columns.len(), |i, j| vectors[columns[j]][i]);
    for _ in 0..ALTERNATIONS {
        control.check()?;
        for (real, i) in
            (0..columns.len()).step_by(2).flat_map(|j| (0..height).map(move |i| (j, i)))
        {
            let length = (z[(i, real)].powi(2) + z[(i, real + 1)].powi(2)).sqrt().max(1e-30);
            z[(i, real)] /= length;
            z[(i, real + 1)] /= length;
        }
        let shares = modes.vectors.transpose() * &z;
        let damping = |i: usize| (-0.5 * modes.values[i] / modes.values[count - 1]).exp();
        z = &modes.vectors * Mat::from_fn(count, columns.len(), |i, j| shares[(i, j)] * damping(i));
    }
    let circle = |j: usize| (0..height).map(|i| z[(i, j + 1)].atan2(z[(i, j)]) / TAU).collect();
    Ok((0..columns.len()).step_by(2).map(circle).collect())
}
