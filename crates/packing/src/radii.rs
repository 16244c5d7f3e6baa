//! The radii of a flat or hyperbolic packing, by Newton's method.
//!
//! The angles at each node must add up to a full turn. In the unknowns log r, or log tanh(r/2), they are the
//! gradient of a convex function (Colin de Verdière, 1991), whose Hessian is a weighted Laplacian plus a
//! diagonal.

use std::f64::consts::{PI, TAU};

use rayon::prelude::*;
use toroidal_core::{Control, Curvature, Edge, Graph, Stopped, Table};
use toroidal_spectral::unstable::ShiftedLaplacian;

use crate::triangle::solved;

const MOST_STEPS: usize = 60;
/// No unknown moves further in one step.
const LONGEST_STEP: f64 = 2.0;
/// The error of the angles at which it ends.
const TOLERANCE: f64 = 1e-11;
/// Where two circles that touch differ by more than this factor, one is shrinking away.
const MOST_RATIO: f64 = 1e5;

pub(crate) struct Packing {
    pub(crate) radii: Vec<f64>,
    /// Whether the angles are right, and no circle shrinks to a point.
    pub(crate) is_settled: bool,
}

struct AngleSums<'a> {
    triangles: &'a [[u32; 3]],
    curvature: Curvature,
    /// The angle that each node should have.
    wanted: Vec<f64>,
}

/// The state at some values of the unknowns.
struct State {
    unknowns: Vec<f64>,
    /// The sine and the cosine of each radius.
    circles: Vec<(f64, f64)>,
    /// That of [`solved`], for each triangle.
    inner: Vec<f64>,
    excesses: Vec<f64>,
}

impl AngleSums<'_> {
    fn state(&self, unknowns: Vec<f64>) -> State {
        let circle = |&unknown: &f64| match self.curvature {
            Curvature::Flat => (unknown.exp(), 1.0),
            _ => (-unknown.sinh().recip(), -unknown.tanh().recip()),
        };
        let circles = Vec::from_par_iter(unknowns.par_iter().with_min_len(1024).map(circle));
        let solve =
            |nodes: &[u32; 3]| solved(nodes.map(|node| circles[node as usize]), self.curvature);
        let (inner, angles): (Vec<_>, Vec<_>) =
            self.triangles.par_iter().with_min_len(1024).map(solve).unzip();
        let mut excesses = Vec::from_iter(self.wanted.iter().map(|angle| -angle));
        let corners = self.triangles.as_flattened().iter().zip(angles.as_flattened());
        corners.for_each(|(&node, angle)| excesses[node as usize] += angle);
        State { unknowns, circles, inner, excesses }
    }
}

fn norm(values: &[f64]) -> f64 {
    values.iter().map(|x| x * x).sum::<f64>().sqrt()
}

/// The edges of the `triangles` as a graph, and the edge opposite each of their corners.
fn skeleton(count: usize, triangles: &[[u32; 3]]) -> (Graph, Vec<Edge>) {
    let opposite = |corner: usize| [1, 2].map(|step| triangles[corner / 3][(corner + step) % 3]);
    let keyed = |corner: usize| {
        let [u, v] = opposite(corner);
        ([u.min(v), u.max(v)], corner as u32)
    };
    let mut sides = Vec::from_iter((0..3 * triangles.len()).map(keyed));
    sides.par_sort_unstable();
    let (mut ends, mut edges) = (Vec::new(), vec![Edge(0); sides.len()]);
    for alike in sides.chunk_by(|a, b| a.0 == b.0) {
        alike.iter().for_each(|&(_, corner)| edges[corner as usize] = Edge::new(ends.len()));
        ends.push((alike[0].0[0] as usize, alike[0].0[1] as usize));
    }
    (Graph::new(count, ends).expect("the triangles have only these nodes"), edges)
}

/// If there are three `outer` nodes, the triangles fill an equilateral triangle with those corners.
pub(crate) fn pack(
    count: usize,
    triangles: &[[u32; 3]],
    curvature: Curvature,
    outer: &[u32],
    control: &Control,
) -> Result<Packing, Stopped> {
    let mut wanted = vec![TAU; count];
    outer.iter().for_each(|&node| wanted[node as usize] = PI / 3.0);
    let problem = AngleSums { triangles, curvature, wanted };
    let (graph, edges) = skeleton(count, triangles);
    let mut solver = ShiftedLaplacian::new(graph.clone());
    // Equal circles give the surface its area if each triangle has this angle.
    let angle = TAU * count as f64 / (3 * triangles.len()) as f64;
    let radius = (0.5 / (angle / 2.0).sin()).acosh();
    let mut state = problem.state(vec![
        if curvature == Curvature::Flat {
            0.0
        } else {
            (radius / 2.0).tanh().ln()
        };
        count
    ]);
    let worst = |values: &[f64]| values.iter().fold(0.0, |worst, x| x.abs().max(worst));
    for _ in 0..MOST_STEPS {
        let error = worst(&state.excesses);
        control.report("circle packing", Some((error.ln() / TOLERANCE.ln()).clamp(0.0, 1.0)));
        if error < TOLERANCE {
            break;
        }
        let (mut weights, mut shifts) = (Table::filled(graph.edge_count(), 0.0), vec![0.0; count]);
        edges
            .iter()
            .enumerate()
            .for_each(|(corner, &edge)| weights[edge] += state.inner[corner / 3]);
        for edge in graph.edges() {
            let ends = graph.ends(edge).map(|v| v.index());
            let [(a, x), (b, y)] = ends.map(|node| state.circles[node]);
            let sine = a * y + x * b;
            weights[edge] /= sine;
            // The cosine of its length less 1, in a form that does not cancel.
            let shift = -curvature.sign() * weights[edge] * sine * sine / (1.0 + x * y + a * b);
            ends.into_iter().for_each(|node| shifts[node] += shift);
        }
        let share = (0.1 * error).clamp(1e-5, 0.01).max(0.1 * TOLERANCE / error);
        let step = solver.solve(&weights, &shifts, &state.excesses, share, control)?;
        let moved = |length: f64| {
            // A hyperbolic radius is infinite at 0.
            let limit = |old: f64| if curvature == Curvature::Flat { f64::MAX } else { old / 4.0 };
            let new = |(&old, step): (&f64, &f64)| (old + length * step).min(limit(old));
            problem.state(state.unknowns.iter().zip(&step).map(new).collect())
        };
        let lengths =
            (0..12).map(|halvings| (LONGEST_STEP / worst(&step)).min(1.0) * 0.5f64.powi(halvings));
        let (before, mut lengths) =
            (norm(&state.excesses), lengths.take(if error < 1e-8 { 1 } else { 12 }));
        let Some(better) = lengths
            .find_map(|length| Some(moved(length)).filter(|own| norm(&own.excesses) < before))
        else {
            break;
        };
        state = better;
        if worst(&step) > LONGEST_STEP {
            solver.forget();
        }
    }
    let radius =
        |&(sine, _): &(f64, f64)| if curvature == Curvature::Flat { sine } else { sine.asinh() };
    let radii = Vec::from_iter(state.circles.iter().map(radius));
    let is_even = |nodes: &[u32; 3]| {
        (0..3).all(|i| radii[nodes[i] as usize] < MOST_RATIO * radii[nodes[(i + 1) % 3] as usize])
    };
    let is_settled = worst(&state.excesses) < 1e-8 && triangles.iter().all(is_even);
    Ok(Packing { radii, is_settled })
}
