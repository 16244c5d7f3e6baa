//! Puts the [tubes](crate::sweep) of a drawing on the vertical torus.
//!
//! The two saddles are at the heights ±1.5. Between them the torus has two *limbs*, and below and above
//! them a *cap*. Each level of a tube is put on a level curve of the torus, so an arc that rises in the tube
//! rises there too, once it is cut into short enough segments. Arcs pass from one tube to the next along
//! lines of constant y, since those rise all the way from x = −1/4 to x = 1/4.
//!
//! A horizontal drawing is carried over as in Theorem 5.1: its layers become the limbs, and its lowest and
//! highest circles those at x = ∓1/4. These circles are not level: the height grows towards the saddle. So
//! the arcs of a source on the lower one all leave towards that side.
//!
//! A vertex on a saddle has arcs into the cap and into both limbs. They leave it straight, close to the four
//! directions in which the height changes most.

use std::f64::consts::TAU;

use toroidal_core::{Control, Edge, Graph, Point, Pose, Stopped, Table, Vertex};

use super::Routes;
use super::tube::{End, Tube, TubeLayout};
use crate::sweep::{Sweep, Zone};

/// The limbs reach this high and low, the caps from the second to the summit.
const LIMB: f64 = 1.4;
const CAP: f64 = 1.8;
const SUMMIT: f64 = 3.5;
/// The arcs of a vertex on a saddle meet a rim within this share of the way round.
const FAN: f64 = 0.05;

fn on_limb(limb: usize, is_mirrored: bool, [around, up]: Point) -> Point {
    let y = if is_mirrored { 0.5 - around } else { around - 0.5 };
    let x = (LIMB * (2.0 * up - 1.0) / Pose::Vertical.height([0.25, y])).asin() / TAU;
    [if limb == 0 { x } else { 0.5 - x }, y]
}

/// The first half of the way round faces limb 0. Each ray from the summit falls steadily.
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

/// Ever finer sketches. The first is cheap, and is made even if the time is up.
pub(super) fn sketches(
    graph: &Graph,
    sweep: &Sweep,
    control: &Control,
) -> impl Iterator<Item = Result<Routes, Stopped>> {
    let has_caps = sweep.zones.is_some();
    let parts = sweep.zones.as_ref().map_or_else(
        || Tubes::carried_over(graph, sweep),
        |zones| Tubes::through_handle(graph, sweep, zones),
    );
    (0..9).map(move |step| {
        let control = &if step == 0 { Control::default() } else { control.clone() };
        let tolerance = 0.02 * 0.2f64.powi(step);
        let too_curved = |from: Point, middle: Point, to: Point| {
            let [chord, bulge] = [to, middle].map(|point| [point[0] - from[0], point[1] - from[1]]);
            (chord[0] * bulge[1] - chord[1] * bulge[0]).abs() > tolerance * chord[0].hypot(chord[1])
                || !Pose::Vertical.rises(from, to)
        };
        let mut routes = Routes::new(graph);
        routes.add(&parts.caps[0], |point| on_cap(false, point), too_curved, control)?;
        parts.fans[0].iter().for_each(|&(arc, point)| routes.extend(arc, &[point]));
        for limb in 0..2 {
            let place = |point| on_limb(limb, has_caps && limb == 1, point);
            routes.add(&parts.limbs[limb], place, too_curved, control)?;
        }
        parts.fans[1].iter().for_each(|&(arc, point)| routes.extend(arc, &[point]));
        routes.add(&parts.caps[1], |point| on_cap(true, point), too_curved, control)?;
        Ok(routes)
    })
}

#[derive(Default)]
struct Tubes {
    caps: [TubeLayout; 2],
    limbs: [TubeLayout; 2],
    /// The arcs with an end on the circle below the limbs, each with that point, and those on the one above.
    fans: [Vec<(Edge, Point)>; 2],
}

/// For each end of each arc, its place on the rim of a limb, if it is on one.
type Ports = Table<Edge, [Option<f64>; 2]>;

fn end_of(graph: &Graph, arc: Edge, end: usize, port: Option<f64>) -> End {
    port.map_or(End::Inner(graph.ends(arc)[end]), |place| End::Rim(arc.index(), place))
}

fn limbs(
    graph: &Graph,
    sweep: &Sweep,
    ports: &Ports,
    turns: impl Fn(Edge) -> Option<[bool; 2]>,
) -> [TubeLayout; 2] {
    [0, 1].map(|limb| {
        let own = graph.edges().filter(|&arc| sweep.tracks[arc].layer == limb);
        let ends = |arc| [0, 1].map(|end| end_of(graph, arc, end, ports[arc][end]));
        let strands =
            own.filter_map(|arc| Some((sweep.tracks[arc].ranks[1], arc, ends(arc), turns(arc)?)));
        Tube::new(graph, sweep, strands, limb == 0).laid_out()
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
                for limb in 0..2 {
                    let at_vertex = graph.darts_at(v).iter().map(|dart| dart.edge());
                    let mut arcs =
                        Vec::from_iter(at_vertex.filter(|&arc| sweep.tracks[arc].layer == limb));
                    arcs.sort_by_key(|&arc| {
                        (sweep.tracks[arc].turns[end], sweep.tracks[arc].ranks[1])
                    });
                    arcs.iter()
                        .zip(spread(arcs.len(), [low, high]))
                        .for_each(|(&arc, place)| ports[arc][end] = Some(place));
                    parts.fans[end].extend(arcs.into_iter().map(|arc| (arc, point)));
                }
            }
        }
        Self { limbs: limbs(graph, sweep, &ports, |arc| Some(sweep.tracks[arc].turns)), ..parts }
    }

    fn through_handle(graph: &Graph, sweep: &Sweep, zones: &Table<Vertex, Zone>) -> Self {
        let zones_of = |arc: Edge| graph.ends(arc).map(|v| zones[v]);
        let mut parts = Self::default();
        let mut ports = Table::filled(graph.edge_count(), [None; 2]);
        for (end, [cap, saddle]) in
            [[Zone::Bottom, Zone::LowerSaddle], [Zone::Top, Zone::UpperSaddle]]
                .into_iter()
                .enumerate()
        {
            let at_saddle =
                Vec::from_iter(graph.edges().filter(|&arc| zones_of(arc).contains(&saddle)));
            parts.fans[end] =
                at_saddle.iter().map(|&arc| (arc, [0.5 * end as f64 - 0.25, 0.5])).collect();
            let in_cap = Vec::from_iter(graph.edges().filter(|&arc| zones_of(arc)[end] == cap));
            // The order on the ceiling of the tube below the saddle, or else on the floor of the one above.
            let sorted =
                |arcs: &[Edge], half: usize, stage: usize, keep: &dyn Fn([Zone; 2]) -> bool| {
                    let is_own =
                        |&arc: &Edge| sweep.tracks[arc].layer == half && keep(zones_of(arc));
                    let mut own = Vec::from_iter(arcs.iter().copied().filter(is_own));
                    own.sort_by_key(|&arc| {
                        let track = sweep.tracks[arc];
                        (stage == end && track.turns_at_saddles[end], track.ranks[stage])
                    });
                    own
                };
            let mut on_rim = Table::filled(graph.edge_count(), None);
            for half in 0..2 {
                let start = 0.5 * half as f64;
                let to_saddle = sorted(&in_cap, half, 2 * end, &|own| own[1 - end] == saddle);
                for (&arc, place) in
                    to_saddle.iter().zip(spread(to_saddle.len(), [start, start + FAN]))
                {
                    on_rim[arc] = Some(place);
                }
                let in_limb = sorted(&at_saddle, half, 1, &|own| own[end] == saddle);
                for (&arc, place) in in_limb.iter().zip(spread(in_limb.len(), [0.0, FAN])) {
                    ports[arc][end] = Some(place);
                }
                let passing =
                    sorted(&in_cap, half, 2 * end, &|own| ![cap, saddle].contains(&own[1 - end]));
                let first = start + 0.02 + if to_saddle.is_empty() { 0.0 } else { FAN };
                for (&arc, place) in
                    passing.iter().zip(spread(passing.len(), [first, start + 0.48]))
                {
                    let [_, y] = on_cap(end == 1, [place, 1.0 - end as f64]);
                    on_rim[arc] = Some(place);
                    ports[arc][end] = Some(if half == 0 { 0.5 + y } else { 0.5 - y });
                }
            }
            let strand = |arc: Edge| {
                let (track, port) =
                    (sweep.tracks[arc], |side: usize| on_rim[arc].filter(|_| side != end));
                let at_rim = [false, track.turns_at_saddles[0]];
                let turns =
                    [0, 1].map(|side| port(side).map_or(track.turns[side], |_| at_rim[side]));
                let ends = [0, 1].map(|side| end_of(graph, arc, side, port(side)));
                (track.ranks[2 * end], arc, ends, turns)
            };
            parts.caps[end] =
                Tube::new(graph, sweep, in_cap.iter().copied().map(strand), false).laid_out();
        }
        let turns = |arc: Edge| {
            let ([tail, head], track) = (zones_of(arc), sweep.tracks[arc]);
            let at_head =
                if head == Zone::Legs { track.turns[1] } else { track.turns_at_saddles[1] };
            (tail <= Zone::Legs && head >= Zone::Legs).then_some([false, at_head])
        };
        Self { limbs: limbs(graph, sweep, &ports, turns), ..parts }
    }
}
