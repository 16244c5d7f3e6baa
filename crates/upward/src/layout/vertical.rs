//! Puts tubes on the vertical torus.
//!
//! The legs hold the heights between the saddles, ±1.5, and the caps those beyond. A level of a tube
//! goes to a level curve, so each stretch rises once it is cut finely enough. Arcs pass from one
//! tube to the next along lines of constant y, which rise all the way from x = −1/4 to x = 1/4.
//!
//! A horizontal drawing is carried over as in Theorem 5.1: its layers become the legs, and its
//! circles those at x = ∓1/4. There the height grows towards the saddle, so the arcs of a source all
//! fan out to that side.

use std::f64::consts::TAU;

use toroidal_core::{Edge, Graph, Point, Pose, Table, Vertex};

use super::Routes;
use super::tube::{End, Tube, TubeLayout};
use crate::sweep::{Sweep, Zone};

/// The legs reach this high and low, the caps from the second to the summit.
const LEG: f64 = 1.4;
const CAP: f64 = 1.8;
const SUMMIT: f64 = 3.5;

fn on_leg(leg: usize, is_mirrored: bool, [around, up]: Point) -> Point {
    let y = if is_mirrored { 0.5 - around } else { around - 0.5 };
    let x = (LEG * (2.0 * up - 1.0) / Pose::Vertical.height([0.25, y])).asin() / TAU;
    [if leg == 0 { x } else { 0.5 - x }, y]
}

/// The first half of the way round faces leg 0. Each ray from the summit falls steadily.
fn on_cap(is_top: bool, [around, up]: Point) -> Point {
    let radius = 0.15 + 0.85 * if is_top { 1.0 - up } else { up };
    let height = SUMMIT - (SUMMIT - CAP) * radius * radius;
    let (sine, cosine) = (TAU * around).sin_cos();
    let on_ray = |t: f64| [0.25 - 0.25 * t * sine, -0.5 * t * cosine];
    let halves = (1..50).map(|halving| 0.5f64.powi(halving));
    let [x, y] = on_ray(halves.fold(0.0, |t, half| {
        if Pose::Vertical.height(on_ray(t + half)) > height { t + half } else { t }
    }));
    [if is_top { x } else { -x }, y]
}

/// Ever finer sketches.
pub(super) fn sketches(graph: &Graph, sweep: &Sweep) -> impl Iterator<Item = Routes> {
    let has_caps = sweep.zones.is_some();
    let parts = sweep.zones.as_ref().map_or_else(
        || Tubes::carried_over(graph, sweep),
        |zones| Tubes::through_handle(graph, sweep, zones),
    );
    (0..9).map(move |step| {
        let tolerance = 0.02 * 0.2f64.powi(step);
        let too_curved = |from: Point, middle: Point, to: Point| {
            let [chord, bulge] = [to, middle].map(|point| [point[0] - from[0], point[1] - from[1]]);
            (chord[0] * bulge[1] - chord[1] * bulge[0]).abs() > tolerance * chord[0].hypot(chord[1])
                || !Pose::Vertical.rises(from, to)
        };
        let mut routes = Routes::new(graph);
        parts.fans[0].iter().for_each(|&(arc, point)| routes.extend(arc, &[point]));
        routes.add(&parts.caps[0], |point| on_cap(false, point), too_curved);
        for leg in 0..2 {
            let place = |point| on_leg(leg, has_caps && leg == 1, point);
            routes.add(&parts.legs[leg], place, too_curved);
        }
        routes.add(&parts.caps[1], |point| on_cap(true, point), too_curved);
        parts.fans[1].iter().for_each(|&(arc, point)| routes.extend(arc, &[point]));
        routes
    })
}

#[derive(Default)]
struct Tubes {
    caps: [TubeLayout; 2],
    legs: [TubeLayout; 2],
    /// The arcs that start on the lowest circle, each with that point, and those that end on the highest.
    fans: [Vec<(Edge, Point)>; 2],
}

/// For each end of each arc, its place on the rim of a leg, if it is on one.
type Ports = Table<Edge, [Option<f64>; 2]>;

fn end_of(graph: &Graph, arc: Edge, end: usize, port: Option<f64>) -> End {
    port.map_or(End::Inner(graph.ends(arc)[end]), |place| End::Rim(arc.index(), place))
}

fn legs(
    graph: &Graph,
    sweep: &Sweep,
    ports: &Ports,
    turns: impl Fn(Edge) -> Option<[bool; 2]>,
) -> [TubeLayout; 2] {
    [0, 1].map(|leg| {
        let own = graph.edges().filter(|&arc| sweep.tracks[arc].layer == leg);
        let ends = |arc| [0, 1].map(|end| end_of(graph, arc, end, ports[arc][end]));
        let strands =
            own.filter_map(|arc| Some((sweep.tracks[arc].ranks[0], arc, ends(arc), turns(arc)?)));
        Tube::new(graph, sweep, strands, leg == 0).laid_out()
    })
}

/// The places of `count` things, spread evenly between two bounds.
fn spread(count: usize, [low, high]: [f64; 2]) -> impl Iterator<Item = f64> {
    (0..count).map(move |index| low + (high - low) * (index as f64 + 0.5) / count as f64)
}

impl Tubes {
    fn carried_over(graph: &Graph, sweep: &Sweep) -> Self {
        let mut parts = Self::default();
        let mut ports = Table::filled(graph.edge_count(), [None; 2]);
        for (end, circle) in sweep.circles.iter().enumerate() {
            for (index, &v) in circle.iter().enumerate() {
                let [low, high] =
                    [0.1, 0.9].map(|share| (index as f64 + share) / circle.len() as f64);
                let point = [0.5 * end as f64 - 0.25, 0.5f64.clamp(low, high) - 0.5];
                for leg in 0..2 {
                    let at_vertex = graph.darts_at(v).iter().map(|dart| dart.edge());
                    let mut arcs =
                        Vec::from_iter(at_vertex.filter(|&arc| sweep.tracks[arc].layer == leg));
                    arcs.sort_by_key(|&arc| {
                        (sweep.tracks[arc].turns[end], sweep.tracks[arc].ranks[0])
                    });
                    arcs.iter()
                        .zip(spread(arcs.len(), [low, high]))
                        .for_each(|(&arc, place)| ports[arc][end] = Some(place));
                    parts.fans[end].extend(arcs.into_iter().map(|arc| (arc, point)));
                }
            }
        }
        Self { legs: legs(graph, sweep, &ports, |arc| Some(sweep.tracks[arc].turns)), ..parts }
    }

    fn through_handle(graph: &Graph, sweep: &Sweep, zones: &Table<Vertex, Zone>) -> Self {
        let zones_of = |arc: Edge| graph.ends(arc).map(|v| zones[v]);
        let mut ports = Table::filled(graph.edge_count(), [None; 2]);
        let caps = [Zone::Bottom, Zone::Top].map(|zone| {
            let end = usize::from(zone == Zone::Top);
            let mut on_rim = Table::filled(graph.edge_count(), None);
            let own = || graph.edges().filter(|&arc| zones_of(arc)[end] == zone);
            for leg in 0..2 {
                let mut arcs = Vec::from_iter(own().filter(|&arc| {
                    zones_of(arc)[1 - end] != zone && sweep.tracks[arc].layer == leg
                }));
                arcs.sort_by_key(|&arc| sweep.tracks[arc].ranks[end]);
                for (&arc, place) in arcs
                    .iter()
                    .zip(spread(arcs.len(), [0.02, 0.48].map(|bound| bound + 0.5 * leg as f64)))
                {
                    let [_, y] = on_cap(end == 1, [place, 1.0 - end as f64]);
                    on_rim[arc] = Some(place);
                    ports[arc][end] = Some(if leg == 0 { 0.5 + y } else { 0.5 - y });
                }
            }
            let strand = |arc: Edge| {
                let port = |side: usize| on_rim[arc].filter(|_| side != end);
                let turns =
                    [0, 1].map(|side| port(side).is_none() && sweep.tracks[arc].turns[side]);
                let ends = [0, 1].map(|side| end_of(graph, arc, side, port(side)));
                (sweep.tracks[arc].ranks[end], arc, ends, turns)
            };
            Tube::new(graph, sweep, own().map(strand), false).laid_out()
        });
        let turns = |arc: Edge| match (zones_of(arc), sweep.tracks[arc]) {
            ([Zone::Top, _] | [_, Zone::Bottom], _) => None,
            ([_, Zone::Top], track) => Some([false, track.turns_at_saddle]),
            (_, track) => Some(track.turns),
        };
        Self { legs: legs(graph, sweep, &ports, turns), caps, fans: Default::default() }
    }
}
