//! Drawings in which distances on the torus are close to those in the graph.
//!
//! They lower the stress, the sum of (length / distance − 1)² over pairs of vertices, on a flat torus
//! (Chen, Dwyer, Marriott and Bach, 2020). The shape and size of the torus are fitted too. A large
//! graph uses only its edges and the distances from some pivots (Ortmann, Klimenta and Brandes, 2016),
//! so time and memory are linear. Which way a drawing wraps is settled early and by chance, so a
//! sample of the vertices is drawn many times, and the best of those is extended to all.

mod descent;
mod distances;
mod metric;
mod spreading;

use fastrand::Rng;
use rayon::prelude::*;
use toroidal_core::backend::Accelerator;
use toroidal_core::{Control, Drawing, Edge, Graph, Stopped, Table};

use crate::effort::STEPS_PER_SECOND;
use crate::plane::with_nearest_wraps;
use descent::{Cooling, OnDevice, PivotWeight, Placement};
pub(crate) use distances::{Distances, lengths_of};
pub(crate) use metric::Metric;

/// Up to this many vertices, all are pivots.
const ALL_PIVOTS_UP_TO: usize = 2500;
/// Beyond that, the pivots have about this many distances in all.
const MOST_DISTANCES: usize = 50_000_000;
const PIVOT_COUNTS: [usize; 2] = [12, 400];
/// What one pivot costs, in steps: for each vertex and edge of its search, and for each vertex in one epoch.
const PIVOT_STEPS: [f64; 2] = [5.0, 1.0];
/// Against the clock, the pivots get this share of the time, and the samples that.
const TIME_SHARES: [f64; 2] = [0.35, 0.15];
/// In a hurry there are no fewer pivots than this, unless a calm run has fewer.
const HURRIED_PIVOTS: usize = 24;
/// The size of the sample that is drawn many times, and how many pairs all those drawings have.
const SAMPLE: usize = 300;
const SAMPLE_PAIRS: usize = 2_000_000;
const MOST_STARTS: usize = 32;
const EPOCHS: usize = 30;
/// The last descent of a graph no larger than a sample is cheap. So it is slow, and several compete.
const SMALL_EPOCHS: usize = 150;
const SMALL_FINISHED: usize = 6;
/// In an expander, the nearest of a few pivots is further off than this share of the mean distance.
/// They then say little of where a vertex belongs, and leave their own pattern in the picture. So the
/// descent is short, and the vertices are spread evenly after it.
const EXPANDER_REACH: f32 = 0.55;
const EXPANDER_EPOCHS: usize = 8;

/// The sides of the tori that a drawing is made to fill, in mean distances. On a torus that fits the
/// graph exactly, that ratio is 2.6.
const TIGHT_SIDES: [f32; 3] = [2.3, 1.9, 1.5];
/// The sides that a fitted torus starts with. On the last, a graph that lies flat does not meet itself.
const FIRST_SIDES: [f32; 5] = [2.2, 1.8, 3.2, 2.6, 4.2];

/// The straight-line drawing of least stress that was found. With `weights`, an edge of twice the weight
/// is half as long. Vertices may coincide: see [`separated`](crate::separated).
pub fn least_stress(
    graph: &Graph,
    weights: Option<&Table<Edge, f64>>,
    accelerator: Option<&dyn Accelerator>,
    seed: u64,
    control: &Control,
) -> Result<Drawing, Stopped> {
    let count = if graph.vertex_count() <= SAMPLE { SMALL_FINISHED } else { 1 };
    let found = drawings(graph, weights, &[None], count, accelerator, seed, control)?;
    found.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, drawing)| drawing).ok_or(Stopped)
}

/// Drawings of low stress from which to cut crossings, `count` on each of several sizes of torus. On
/// the smaller ones, a graph that would lie flat is made to wrap.
pub fn stress_drawings(
    graph: &Graph,
    weights: Option<&Table<Edge, f64>>,
    count: usize,
    accelerator: Option<&dyn Accelerator>,
    seed: u64,
    control: &Control,
) -> Result<Vec<Drawing>, Stopped> {
    let sides = Vec::from_iter([None].into_iter().chain(TIGHT_SIDES.map(Some)));
    Ok(drawings(graph, weights, &sides, count, accelerator, seed, control)?
        .into_iter()
        .map(|(_, drawing)| drawing)
        .collect())
}

/// A side of `None` is fitted. A small graph's drawings come with their stress.
fn drawings(
    graph: &Graph,
    weights: Option<&Table<Edge, f64>>,
    sides: &[Option<f32>],
    count: usize,
    accelerator: Option<&dyn Accelerator>,
    seed: u64,
    control: &Control,
) -> Result<Vec<(f64, Drawing)>, Stopped> {
    let order = graph.vertex_count();
    if order < 2 {
        return Ok(vec![(0.0, Drawing::scattered(graph))]);
    }
    control.report("stress", None);
    let few = (MOST_DISTANCES / order).clamp(PIVOT_COUNTS[0], PIVOT_COUNTS[1]);
    let pivots = if order <= ALL_PIVOTS_UP_TO { order } else { few };
    // Half a descent is worth nothing. So the work is cut to fit the time, and then done whole.
    let time = control.time_left().map_or(f64::INFINITY, |left| left.as_secs_f64());
    let [for_pivots, for_samples] = TIME_SHARES.map(|share| share * time * STEPS_PER_SECOND);
    let each = PIVOT_STEPS[0] * (order + graph.edge_count()) as f64
        + PIVOT_STEPS[1] * (order * EPOCHS * sides.len() * count) as f64;
    let pivots = pivots.min(((for_pivots / each) as usize).max(HURRIED_PIVOTS));
    let control = &control.overtime(None);
    let distances = Distances::new(graph, weights, pivots, &mut Rng::with_seed(seed), control)?;
    let pairs = SAMPLE_PAIRS.min((for_samples / PIVOT_STEPS[1] / EPOCHS as f64) as usize);
    let starts = (pairs / pivots.min(SAMPLE).pow(2)).clamp(4, MOST_STARTS).min(pivots);
    let mut samples = Vec::new();
    for &side in sides {
        let drawn = drawn_samples(&distances, side, starts.div_ceil(sides.len()), seed, control)?;
        samples.extend(drawn.into_iter().take(count));
    }
    let drawing = |(index, sample): (usize, Placement)| {
        let mut rng = Rng::with_seed(seed.wrapping_add(index as u64));
        let is_small = order <= SAMPLE && sides == [None];
        let placement = extended(
            sample,
            &distances,
            if is_small { SMALL_EPOCHS } else { EPOCHS },
            accelerator,
            &mut rng,
            control,
        )?;
        let stress = if is_small { placement.stress(&distances) } else { 0.0 };
        let Placement { xs, ys, metric, .. } = placement;
        let position = |v| [&xs, &ys].map(|axis| f64::from(axis[distances.numbers[v].index()]));
        Ok((
            stress,
            with_nearest_wraps(graph, Table::from_fn(order, position), metric.cell()).centred(),
        ))
    };
    samples.into_par_iter().enumerate().map(drawing).collect()
}

/// Drawings of the first pivots, the best first.
fn drawn_samples(
    distances: &Distances,
    side: Option<f32>,
    starts: usize,
    seed: u64,
    control: &Control,
) -> Result<Vec<Placement>, Stopped> {
    let size = distances.rows.len().min(SAMPLE);
    let all = || distances.rows[..size].iter().flat_map(|row| &row[..size]).copied();
    let longest = all().fold(0.0, f32::max);
    let shortest = all().filter(|&distance| distance > 0.0).fold(longest, f32::min);
    let mean = all().sum::<f32>() / (size * (size - 1)) as f32;
    let weight = PivotWeight { share: 1.0, radius: 0.0 };
    let cooling = Cooling { epochs: EPOCHS, longest, shortest, weight };
    let draw = |start: usize| {
        let mut rng = Rng::with_seed(seed ^ ((start as u64 + 1) << 32));
        // Starting close together, vertices unfold as in the plane, and meet round the back.
        let [xs, ys] = [(); 2].map(|()| Vec::from_iter((0..size).map(|_| 0.01 * rng.f32())));
        let first_side = side.unwrap_or(FIRST_SIDES[start / 2 % FIRST_SIDES.len()]);
        let metric = Metric::rhombus(first_side * mean, [0.0, 0.5][start % 2]);
        let mut placement = Placement { xs, ys, metric, keeps_area: side.is_some() };
        placement.descend(distances, cooling, None, &mut rng, control)?;
        Ok((placement.stress(distances), placement))
    };
    let mut drawn: Vec<_> = (0..starts).into_par_iter().map(draw).collect::<Result<_, _>>()?;
    drawn.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(drawn.into_iter().map(|(_, placement)| placement).collect())
}

/// Puts each other vertex beside the nearest of the `sample`, and descends from there.
fn extended(
    sample: Placement,
    distances: &Distances,
    epochs: usize,
    accelerator: Option<&dyn Accelerator>,
    rng: &mut Rng,
    control: &Control,
) -> Result<Placement, Stopped> {
    let Distances { graph, rows, lengths, .. } = distances;
    let (size, order) = (sample.xs.len(), graph.vertex_count());
    let mut nearest = vec![(f32::INFINITY, 0); order];
    for (pivot, row) in (0u32..).zip(&rows[..size]) {
        let pairs = nearest.iter_mut().zip(row);
        pairs.for_each(|(own, &distance)| {
            *own = if distance < own.0 { (distance, pivot) } else { *own }
        });
    }
    let [xs, ys] = [&sample.xs, &sample.ys].map(|axis| {
        Vec::from_iter(nearest.iter().map(|&(_, pivot)| axis[pivot as usize] + 1e-3 * rng.f32()))
    });
    let reach = (nearest.iter().map(|own| f64::from(own.0)).sum::<f64>() / order as f64) as f32;
    let shortest = lengths.values().iter().copied().fold(1.0, f32::min);
    let weight = if rows.len() == order {
        PivotWeight { share: 1.0, radius: 0.0 }
    } else {
        // In an expander the far vertices are so many that the edges would count for nothing.
        let total: f32 =
            rows.iter().map(|row| (row[order - 1].powi(2) + reach * reach).recip()).sum();
        let most = 3.0 * graph.dart_count() as f32 / order as f32 / total;
        PivotWeight { share: (order as f32 / rows.len() as f32).min(most), radius: reach }
    };
    let mean = rows.iter().map(|row| row[order / 2]).sum::<f32>() / rows.len() as f32;
    let is_expander = rows.len() < SAMPLE.min(order) && reach > EXPANDER_REACH * mean;
    let epochs = if is_expander { EXPANDER_EPOCHS } else { epochs };
    let cooling = Cooling { epochs, longest: (2.0 * reach).max(1.0), shortest, weight };
    let mut placement = Placement { xs, ys, ..sample };
    let device =
        accelerator.filter(|_| rows.len() < order).map(|own| OnDevice::new(own, distances));
    placement.descend(distances, cooling, device.transpose()?, rng, control)?;
    if is_expander {
        placement.spread(rng);
    }
    Ok(placement)
}
