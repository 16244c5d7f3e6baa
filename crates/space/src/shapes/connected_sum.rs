//! Joins two surfaces side by side: a disc is cut from each, and a smooth neck runs between the two rims.

use std::f64::consts::TAU;

use glam::{DVec3, Vec3Swizzles};
use toroidal_core::unstable::closed_surface;

use crate::mesh::{SmoothSurface, rings};

/// The radius of each disc.
const DISC: f64 = 1.15;
/// The neck is smoothed out to this distance from its middle, in so many passes.
const SMOOTHED: (f64, usize) = (2.8, 300);

/// A surface less a disc.
struct Part {
    points: Vec<DVec3>,
    triangles: Vec<[u32; 3]>,
    /// Counter-clockwise round the x axis, from its least angle on.
    rim: Vec<u32>,
}

/// The points that can be reached from `start` without going further than `reach` from it.
fn ball(points: &[DVec3], rings: &[Vec<usize>], start: usize, reach: f64) -> Vec<usize> {
    let (mut found, mut done) = (vec![start], 0);
    while let Some(&node) = found.get(done) {
        done += 1;
        for &other in &rings[node] {
            if points[other].distance(points[start]) < reach && !found.contains(&other) {
                found.push(other);
            }
        }
    }
    found
}

fn rings_of(points: &[DVec3], triangles: &[[u32; 3]]) -> Vec<Vec<usize>> {
    rings(&closed_surface(points.len(), triangles).expect("the parts are closed surfaces"))
}

fn angle(point: DVec3) -> f64 {
    point.yz().to_angle()
}

/// The `surface`, moved so that its furthest point in the `direction` of x is the origin, and opened there.
fn opened(surface: &SmoothSurface, direction: f64) -> Part {
    let mut points = Vec::from_iter(surface.corners.iter().map(|own| own.point));
    let tip = (0..points.len())
        .max_by(|&a, &b| (direction * (points[a].x - points[b].x)).total_cmp(&0.0));
    let (tip, rings) = (tip.unwrap_or(0), rings_of(&points, &surface.triangles));
    let origin = points[tip];
    points.iter_mut().for_each(|point| *point -= origin);
    // The disc grows by one triangle at a time, and only so that its rim stays a simple cycle.
    let (mut rim, mut inner) = (rings[tip].clone(), vec![tip]);
    let is_within = ball(&points, &rings, tip, DISC);
    while let Some((at, outside)) = (0..rim.len()).find_map(|at| {
        let [before, own, after] = [rim.len() - 1, 0, 1].map(|step| rim[(at + step) % rim.len()]);
        let ring = rings[own].iter().cycle().skip_while(|&&other| other != before).skip(1);
        let mut outside = Vec::from_iter(ring.take_while(|&&other| other != after).copied());
        if outside.iter().any(|other| inner.contains(other)) {
            let ring =
                rings[own].iter().rev().cycle().skip_while(|&&other| other != before).skip(1);
            outside = ring.take_while(|&&other| other != after).copied().collect();
        }
        (is_within.contains(&own) && outside.iter().all(|other| !rim.contains(other)))
            .then_some((at, outside))
    }) {
        inner.extend(rim.splice(at..=at, outside));
    }
    let turns = (0..rim.len())
        .map(|at| points[rim[at]].yz().perp_dot(points[rim[(at + 1) % rim.len()]].yz()));
    if turns.sum::<f64>() < 0.0 {
        rim.reverse();
    }
    let least =
        (0..rim.len()).min_by(|&a, &b| angle(points[rim[a]]).total_cmp(&angle(points[rim[b]])));
    rim.rotate_left(least.unwrap_or(0));

    let kept = Vec::from_iter((0..points.len()).filter(|node| !inner.contains(node)));
    let number = |node: usize| kept.binary_search(&node).ok().map(|own| own as u32);
    let renumbered = |&[a, b, c]: &[u32; 3]| {
        Some([number(a as usize)?, number(b as usize)?, number(c as usize)?])
    };
    Part {
        points: kept.iter().map(|&node| points[node]).collect(),
        triangles: surface.triangles.iter().filter_map(renumbered).collect(),
        rim: rim.into_iter().filter_map(number).collect(),
    }
}

pub(super) fn joined(left: &SmoothSurface, right: &SmoothSurface) -> SmoothSurface {
    let (Part { mut points, mut triangles, rim }, other) = (opened(left, 1.0), opened(right, -1.0));
    let offset = points.len() as u32;
    points.extend(other.points.iter().map(|point| point - 0.3 * DVec3::X));
    triangles.extend(other.triangles.iter().map(|own| own.map(|node| node + offset)));
    let rims = [rim, other.rim.iter().map(|node| node + offset).collect()];
    // The neck goes once round, and each triangle takes a side of that rim which lags.
    let node = |side: usize, at: usize| rims[side][at % rims[side].len()];
    let mut done = [0, 0];
    for _ in 0..rims[0].len() + rims[1].len() {
        let next_angle = |side: usize| match rims[side].len() - done[side] {
            0 => f64::MAX,
            left => {
                angle(points[node(side, done[side] + 1) as usize])
                    + if left == 1 { TAU } else { 0.0 }
            }
        };
        let side = usize::from(next_angle(1) < next_angle(0));
        triangles.push([node(0, done[0]), node(1, done[1]), node(side, done[side] + 1)]);
        done[side] += 1;
    }
    let rings = rings_of(&points, &triangles);
    let mut neck = ball(&points, &rings, node(0, 0) as usize, SMOOTHED.0 + 2.0 * DISC);
    neck.retain(|&own| points[own].length() < SMOOTHED.0);
    // This lessens the bending energy. Plain averaging would pinch the neck.
    for _ in 0..SMOOTHED.1 {
        for &own in &neck {
            let pull = |node: usize| {
                rings[node].iter().map(|&other| points[other]).sum::<DVec3>()
                    / rings[node].len() as f64
                    - points[node]
            };
            let of_ring = rings[own].iter().map(|&other| pull(other)).sum::<DVec3>()
                / rings[own].len() as f64;
            let step = 0.5 * (pull(own) - of_ring);
            points[own] += step;
        }
    }
    let (low, high) = points
        .iter()
        .fold((DVec3::MAX, DVec3::MIN), |(low, high), &own| (low.min(own), high.max(own)));
    points.iter_mut().for_each(|point| *point -= low.midpoint(high));
    SmoothSurface::of_points(&points, triangles)
}
