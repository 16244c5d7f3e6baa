//! The mesh of the surface on which a function is 0, by marching tetrahedra (Doi and Koide, 1991).

use glam::{DVec3, IVec3};
use std::collections::HashMap;

use crate::mesh::SmoothSurface;

/// The side of a cube of the grid.
const STEP: f64 = 0.4;
/// A cube is six tetrahedra, one for each order in which a path along its diagonal takes the axes.
const ORDERS: [[usize; 2]; 6] = [[0, 1], [0, 2], [1, 0], [1, 2], [2, 0], [2, 1]];

/// The surface lies within `extent` of the origin, and the `height` is about the distance from it.
pub(super) fn mesh(height: impl Fn(DVec3) -> f64, extent: DVec3) -> SmoothSurface {
    let reach = (extent / STEP).ceil().as_ivec3() + 1;
    let grid = |reach: IVec3| {
        let row = move |(y, z)| (-reach.x..=reach.x).map(move |x| IVec3::new(x, y, z));
        (-reach.z..=reach.z)
            .flat_map(move |z| (-reach.y..=reach.y).map(move |y| (y, z)))
            .flat_map(row)
    };
    let place = |corner: IVec3| STEP * corner.as_dvec3();
    let heights =
        HashMap::<_, _>::from_iter(grid(reach + 1).map(|corner| (corner, height(place(corner)))));
    let (mut points, mut numbers, mut triangles) = (Vec::new(), HashMap::new(), Vec::new());
    let mut cut = |inside: IVec3, outside: IVec3| {
        *numbers.entry([inside, outside]).or_insert_with(|| {
            let share = heights[&inside] / (heights[&inside] - heights[&outside]);
            points.push(place(inside).lerp(place(outside), share.clamp(0.1, 0.9)));
            points.len() as u32 - 1
        })
    };
    for low in grid(reach).filter(|low| heights[low].abs() < 3.0 * STEP) {
        for [first, second] in ORDERS.map(|order| order.map(|axis| IVec3::AXES[axis])) {
            let mut corners = [low, low + first, low + first + second, low + 1];
            corners.sort_by_key(|own| heights[own] >= 0.0);
            let [a, b, c, d] = corners;
            match corners.iter().filter(|&own| heights[own] < 0.0).count() {
                1 => triangles.push([cut(a, b), cut(a, c), cut(a, d)]),
                2 => triangles
                    .extend([[cut(a, c), cut(a, d), cut(b, d)], [cut(a, c), cut(b, d), cut(b, c)]]),
                3 => triangles.push([cut(a, d), cut(b, d), cut(c, d)]),
                _ => {}
            }
        }
    }
    SmoothSurface::new(points.into_iter().map(|point| onto_surface(&height, point)), triangles)
}

/// The nearest point of the surface, by Newton's method, and the normal there.
fn onto_surface(height: impl Fn(DVec3) -> f64, mut point: DVec3) -> [DVec3; 2] {
    const NUDGE: f64 = 1e-6;
    let mut gradient = DVec3::Z;
    for _ in 0..3 {
        let here = height(point);
        gradient = DVec3::AXES.map(|axis| (height(point + NUDGE * axis) - here) / NUDGE).into();
        point -= here * gradient / gradient.length_squared();
    }
    [point, gradient.normalize()]
}
