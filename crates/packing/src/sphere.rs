//! The circles of a packing on the sphere or the projective plane.
//!
//! The sphere less one triangle is packed in the plane, and projected back. Of all Möbius images, one has the
//! points of contact balanced round the centre (Springborn, 2005), and that has every symmetry. The projective
//! plane is packed as its double cover, whose deck transformation then is the antipodal map.

use std::collections::{HashMap, VecDeque};
use std::f64::consts::PI;

use toroidal_core::unstable::DisjointSets;
use toroidal_core::{Control, Curvature, Stopped, Vertex};

use crate::radii::pack;
use crate::triangle::solved;

/// A vector of Minkowski space, with time last. A circle is one of square 1, and a point one of square 0.
type Vector = [f64; 4];

#[derive(Clone, Copy, Default)]
pub(crate) struct Circle {
    /// On the unit sphere. For the projective plane it is either of two antipodes.
    pub(crate) centre: [f64; 3],
    pub(crate) radius: f64,
}

/// The `triangles` must make a simplicial complex. The first `own` nodes are those on the map's edges.
pub(crate) fn circles(
    [own, count]: [usize; 2],
    triangles: &[[u32; 3]],
    control: &Control,
) -> Result<Vec<Circle>, Stopped> {
    let (below, mut cover) = oriented_cover(triangles);
    // The triangle whose nodes have the most neighbours is likely to be a large one.
    let mut degrees = vec![0; below.len()];
    cover.as_flattened().iter().for_each(|&node| degrees[node as usize] += 1);
    let least_degree =
        |index: &usize| cover[*index].map(|node| degrees[node as usize]).into_iter().min();
    let outer = cover.swap_remove((0..cover.len()).max_by_key(least_degree).unwrap_or(0));
    let flat = pack(below.len(), &cover, Curvature::Flat, &outer, control)?.radii;
    let mut circles =
        Vec::from_iter(centres(&cover, &flat).into_iter().zip(&flat).map(|([x, y], radius)| {
            let power = x * x + y * y - radius * radius;
            [2.0 * x, 2.0 * y, 1.0 - power, 1.0 + power].map(|own| own / (2.0 * radius))
        }));
    let sides = cover.iter().chain([&outer]).flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let mut contacts = Vec::from_iter(sides.filter(|[a, b]| a < b));
    // The map should fill the sphere, and not the nodes inside its faces.
    let is_own = |ends: &[u32; 2]| ends.iter().all(|&node| (below[node as usize] as usize) < own);
    if contacts.iter().filter(|ends| is_own(ends)).count() >= 8 {
        contacts.retain(is_own);
    }
    balance(&mut circles, &contacts, control)?;
    let mut of_nodes = vec![Circle::default(); count];
    for (&node, [x, y, z, time]) in below.iter().zip(circles) {
        let centre = [x, y, z].map(|own| own / time.hypot(1.0));
        of_nodes[node as usize] = Circle { centre, radius: 1f64.atan2(time) };
    }
    Ok(of_nodes)
}

/// A sphere that covers the surface, with its triangles turned alike; and the node below each of its own.
fn oriented_cover(triangles: &[[u32; 3]]) -> (Vec<u32>, Vec<[u32; 3]>) {
    let turned = |index: usize| {
        let [a, b, c] = triangles[index / 2];
        if index.is_multiple_of(2) { [a, b, c] } else { [a, c, b] }
    };
    let side = |corner: usize| [0, 1].map(|step| turned(corner / 3)[(corner + step) % 3]);
    let mut sides = Vec::from_iter((0..6 * triangles.len()).map(|corner| (side(corner), corner)));
    sides.sort_unstable();
    let (mut corners, mut is_reached) =
        (DisjointSets::new(sides.len()), vec![false; 2 * triangles.len()]);
    let (mut reached, mut next) = (vec![0], 0);
    is_reached[0] = true;
    while let Some(&index) = reached.get(next) {
        next += 1;
        for corner in 3 * index..3 * index + 3 {
            let [from, to] = side(corner);
            let backward = &sides[sides.partition_point(|own| own.0 < [to, from])..];
            let Some(&(_, other)) = backward.iter().find(|own| own.1 / 6 != index / 2) else {
                continue;
            };
            corners.join([corner, other - other % 3 + (other + 1) % 3].map(Vertex::new));
            reached.extend(
                (!std::mem::replace(&mut is_reached[other / 3], true)).then_some(other / 3),
            );
        }
    }
    let (mut below, mut numbers) = (Vec::new(), vec![None; sides.len()]);
    let mut node = |corner: usize| {
        *numbers[corners.find(Vertex::new(corner)).index()].get_or_insert_with(|| {
            below.push(side(corner)[0]);
            below.len() as u32 - 1
        })
    };
    let cover =
        reached.into_iter().map(|index| [0, 1, 2].map(|own| node(3 * index + own))).collect();
    (below, cover)
}

/// The centres of a flat packing. The smallest circle is at the origin, where most digits are.
fn centres(triangles: &[[u32; 3]], radii: &[f64]) -> Vec<[f64; 2]> {
    let sides = triangles.iter().flat_map(|&[a, b, c]| [([a, b], c), ([b, c], a), ([c, a], b)]);
    let first = sides
        .clone()
        .map(|(side, _)| side)
        .min_by_key(|side| radii[side[0] as usize].to_bits())
        .unwrap_or_default();
    let mut opposite = HashMap::<_, _>::from_iter(sides);
    let radius = |node: u32| radii[node as usize];
    let mut points = vec![None; radii.len()];
    points[first[0] as usize] = Some([0.0; 2]);
    points[first[1] as usize] = Some([radius(first[0]) + radius(first[1]), 0.0]);
    // Each side carries its own direction, so that errors add up and do not multiply.
    let mut queue = VecDeque::from([(first, 0.0), ([first[1], first[0]], PI)]);
    while let Some(([a, b], direction)) = queue.pop_front() {
        let Some(c) = opposite.remove(&[a, b]) else { continue };
        let (_, angles) = solved([a, b, c].map(|node| (radius(node), 1.0)), Curvature::Flat);
        let [x, y] = points[a as usize].unwrap_or_default();
        let (reach, (sine, cosine)) = (radius(a) + radius(c), f64::sin_cos(direction + angles[0]));
        points[c as usize].get_or_insert([x + reach * cosine, y + reach * sine]);
        queue.extend([([a, c], direction + angles[0]), ([c, b], direction - angles[1])]);
    }
    points.into_iter().map(Option::unwrap_or_default).collect()
}

/// Moves the `circles` until the mean of their points of contact is the centre of the sphere.
fn balance(
    circles: &mut [Vector],
    contacts: &[[u32; 2]],
    control: &Control,
) -> Result<(), Stopped> {
    for _ in 0..400 {
        control.check()?;
        let (mut mean, mut square) = ([0.0; 3], 0.0);
        let count = contacts.len() as f64;
        let contacts = contacts.iter().map(|ends| {
            let [a, b] = ends.map(|node| circles[node as usize]);
            [0, 1, 2].map(|axis| (a[axis] + b[axis]) / (a[3] + b[3]))
        });

        contacts
            .clone()
            .for_each(|point| mean = [0, 1, 2].map(|axis| mean[axis] + point[axis] / count));
        let size = dot(mean, mean).sqrt();
        if size < 1e-13 || size.is_nan() {
            break;
        }
        // Newton's step along the mean.
        let direction = mean.map(|own| own / size);
        contacts.for_each(|point| square += dot(point, direction).powi(2) / count);
        let rapidity = (size / (1.0 - square).max(1e-9)).min(1.0);
        for [x, y, z, time] in circles.iter_mut() {
            let along = dot([*x, *y, *z], direction);
            let change = along * (rapidity.cosh() - 1.0) - *time * rapidity.sinh();
            *time = *time * rapidity.cosh() - along * rapidity.sinh();
            (*x, *y, *z) = (
                *x + change * direction[0],
                *y + change * direction[1],
                *z + change * direction[2],
            );
        }
    }
    Ok(())
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
