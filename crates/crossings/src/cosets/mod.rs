//! Draws a Cayley graph by its cosets: each is a translate of one small drawing of the subgroup.
//!
//! The smallest subgroup is a regular polygon. Each larger one is a ring of copies of the one before,
//! and the copies of the largest stand on a lattice, as a drawing of the coset graph on the torus.

mod arrangement;
mod lattice;

use std::f64::consts::PI;

use fastrand::Rng;
use rayon::prelude::*;
use toroidal_core::{Control, Cosets, Drawing, Graph, Point, Stopped, Table, Vertex};

use crate::plane::{direction, in_basis, minus, nearest_wrap, plus, times};
use crate::polylines::with_edges_routed;
use crate::{Effort, least_stress};
use arrangement::{Arrangement, SMALL_COSET};
use lattice::Lattice;

/// The radius of a copy, where the copies are 1 apart: a polygon, and a ring of further copies.
const POLYGON_RADIUS: f64 = 0.3;
const RING_RADIUS: f64 = 0.39;
/// More copies than this fill a disc, and not a ring.
const MOST_IN_RING: usize = 12;
/// Up to so many cosets, every lattice is tried from random starts.
const FEW_COSETS: usize = 40;
/// Up to so many edges, those between cosets may bend, and crossings choose among the arrangements.
const ROUTED_UP_TO: usize = 500;
/// The cost of an arrangement is multiplied by this if the sides of the cell cut some copy.
const CUT_COPIES: f64 = 1.25;
const ARRANGEMENTS: usize = 24;
const ROUTING_STEPS: f64 = 3e7;

/// A drawing of the simple `graph` of the group that `cosets` belong to.
pub fn coset_drawing(
    graph: &Graph,
    cosets: &Cosets,
    seed: u64,
    control: &Control,
) -> Result<Drawing, Stopped> {
    control.report("cosets", None);
    let mut shape = polygon(cosets);
    for level in (1..cosets.depth()).rev() {
        control.check()?;
        shape = ring((graph, cosets, level), &shape, &mut Rng::with_seed(seed));
    }
    let radius = if cosets.depth() == 1 { POLYGON_RADIUS } else { RING_RADIUS };
    let (count, firsts) = (cosets.count(0), firsts(cosets, 0, graph.vertices()));
    let lattices = if count <= FEW_COSETS { Lattice::all_with(count) } else { Vec::new() };
    let is_routed = graph.edge_count() <= ROUTED_UP_TO;
    let draw = |lattice: &Lattice, firsts: &[Option<Vertex>], hottest: f64, seed: u64| {
        control.check()?;
        // A copy spans less than half of even a small torus, so that its shortest ways stay inside it.
        let radius = f64::min(radius, 0.23 * lattice.cell.sides()[1][1]);
        let placed =
            Vec::from_iter(shape.iter().map(|&p| in_basis(lattice.cell, times(radius, p))));
        let centres = (lattice.points.clone(), Some(lattice.cell));
        let mut own = Arrangement::new((graph, cosets, 0), &placed, centres, firsts);
        own.anneal(moves(count, shape.len()), hottest, &mut Rng::with_seed(seed));
        // A picture is clearer if the sides of the cell cut no copy.
        let dislike = if lattice.clearance() >= radius { 1.0 } else { CUT_COPIES };
        let (length, drawing) =
            (dislike * own.total_cost(), on_torus(graph, &own, lattice, is_routed));
        if !is_routed {
            return Ok((length, drawing));
        }
        let routed = with_edges_routed(&drawing, seed, &Effort::fixed(ROUTING_STEPS, control));
        let crossings =
            routed.certify(control).ok().and_then(|found| found.crossings()).ok_or(Stopped)?;
        let bends = routed.bent_edges().len() as f64;
        Ok((dislike * (crossings as f64 + bends) + 0.2 * length, routed))
    };
    if lattices.is_empty() {
        let lattice = Lattice::with_at_least(count).ok_or(Stopped)?;
        let rows = in_rows(graph, cosets, &firsts, lattice.columns, seed, control)?;
        return Ok(draw(&lattice, &rows, 0.0, seed)?.1);
    }
    let firsts = Vec::from_iter(firsts.into_iter().map(Some));
    let tries = (1_000_000 / graph.vertex_count()).clamp(1, ARRANGEMENTS.max(lattices.len()));
    let try_one = |index| {
        draw(&lattices[index % lattices.len()], &firsts, 0.15, seed.wrapping_add(index as u64))
    };
    let drawn: Vec<(f64, Drawing)> =
        (0..tries).into_par_iter().map(try_one).collect::<Result<_, _>>()?;
    Ok(drawn.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).ok_or(Stopped)?.1)
}

/// How many moves to try on `count` copies with so many elements.
fn moves(count: usize, order: usize) -> usize {
    let each = if order <= SMALL_COSET { 1500 } else { 100_000 / order };
    (count * each).min(4_000_000 / order.min(SMALL_COSET))
}

/// One of the `elements` in each coset that they meet.
fn firsts(cosets: &Cosets, level: usize, elements: impl Iterator<Item = Vertex>) -> Vec<Vertex> {
    let mut is_met = vec![false; cosets.count(level)];
    elements.filter(|&g| !std::mem::replace(&mut is_met[cosets.of(level, g)], true)).collect()
}

/// The smallest subgroup on the unit circle, clockwise from the top.
fn polygon(cosets: &Cosets) -> Vec<Point> {
    let level = cosets.depth() - 1;
    let elements = cosets.coset(level, Vertex(0));
    let mut corners = std::collections::HashMap::new();
    let mut at = Vertex(0);
    for corner in 0..elements.len() {
        corners.insert(at, direction(0.25 - corner as f64 / elements.len() as f64));
        let steps = Vec::from_iter(cosets.steps(level, at));
        at = steps[corner % steps.len()];
    }
    elements.iter().map(|g| corners.get(g).copied().unwrap_or_default()).collect()
}

/// The drawing in the unit disc of the subgroup before `level`, from the `shape` of that at `level`.
fn ring(of: (&Graph, &Cosets, usize), shape: &[Point], rng: &mut Rng) -> Vec<Point> {
    let (_, cosets, level) = of;
    let elements = cosets.coset(level - 1, Vertex(0));
    let firsts =
        Vec::from_iter(firsts(cosets, level, elements.iter().copied()).into_iter().map(Some));
    let count = firsts.len() as f64;
    // Bare polygons need more room between them than discs that are full.
    let fill = if level + 1 == cosets.depth() { 0.66 } else { 0.86 };
    let (half_gap, centre): (f64, fn(f64, f64) -> Point) = if firsts.len() <= MOST_IN_RING {
        ((PI / count).sin(), |index, count| direction(0.25 - index / count))
    } else {
        // The seeds of a sunflower.
        (0.8 / count.sqrt(), |index, count| {
            times(((index + 0.5) / count).sqrt(), direction(0.381_966 * index))
        })
    };
    let scale = 1.0 / (1.0 + fill * half_gap);
    let centres =
        (0..firsts.len()).map(|index| times(scale, centre(index as f64, count))).collect();
    let small = Vec::from_iter(shape.iter().map(|&point| times(scale * fill * half_gap, point)));
    let mut own = Arrangement::new(of, &small, (centres, None), &firsts);
    own.anneal(moves(firsts.len(), shape.len()), 0.15, rng);
    elements.iter().map(|&g| own.places[g].map_or([0.0; 2], |place| own.position(place))).collect()
}

/// The cosets, sorted into rows by a drawing of least stress of the coset graph.
fn in_rows(
    graph: &Graph,
    cosets: &Cosets,
    firsts: &[Vertex],
    columns: usize,
    seed: u64,
    control: &Control,
) -> Result<Vec<Option<Vertex>>, Stopped> {
    let ends = graph.edges().map(|edge| graph.ends(edge).map(|v| cosets.of(0, v)).into());
    let quotient = Graph::new(firsts.len(), ends).map_err(|_| Stopped)?.simple_graph();
    let drawing = least_stress(&quotient, None, None, seed, control)?;
    let along =
        |axis: usize, g: &Vertex| drawing.positions().values()[cosets.of(0, *g)][axis].to_bits();
    let mut order = firsts.to_vec();
    order.sort_by_key(|g| along(1, g));
    for (index, row) in order.chunks_mut(columns).enumerate() {
        row.sort_by_key(|g| along(0, g));
        // Each row of the lattice starts half a step further on.
        row.rotate_left(index / 2 % row.len());
    }
    Ok(order.into_iter().map(Some).collect())
}

/// The edges between two large cosets all take one way round the torus, so that they form a band.
/// Those between small ones take their own shortest, with two bends if they are to be routed.
fn on_torus(graph: &Graph, own: &Arrangement, lattice: &Lattice, is_routed: bool) -> Drawing {
    let place = |v: Vertex| own.places[v].unwrap_or_default();
    let positions = Table::from_fn(graph.vertex_count(), |v| own.position(place(v)));
    let wraps = Table::from_fn(graph.edge_count(), |edge| {
        let [from, to] = graph.ends(edge);
        let [a, b] = [from, to].map(|v| place(v)[0] as usize);
        let between =
            |a: usize, b: usize| nearest_wrap(lattice.cell, minus(own.centres[b], own.centres[a]));
        match (is_routed, a <= b) {
            (true, _) if a != b => {
                nearest_wrap(lattice.cell, minus(positions[to], positions[from]))
            }
            (_, true) => between(a, b),
            (_, false) => -between(b, a),
        }
    });
    let mut drawing = Drawing::from_unwrapped(graph.clone(), positions, wraps);
    drawing.set_cell(lattice.cell);
    for edge in graph.edges().filter(|_| is_routed) {
        let [from, to] = graph.ends(edge);
        let (start, step) = (drawing.positions()[from], drawing.displacement(edge.dart()));
        let bends = [1.0, 2.0].map(|thirds| plus(start, times(thirds / 3.0, step)));
        if place(from)[0] != place(to)[0] {
            drawing.set_bends(edge, bends.into()).ok();
        }
    }
    drawing
}
