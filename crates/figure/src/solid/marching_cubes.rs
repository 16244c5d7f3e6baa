//! The boundary of the negative part of a grid, by marching cubes (Lorensen and Cline, 1987).
//!
//! In place of their table, the boundary is followed round the six faces of each cube. Two cubes treat the face between
//! them alike, so every side of a triangle has its opposite.

use glam::{IVec3, Vec3};
use rayon::prelude::*;

use super::grid::Grid;

/// The corners of each face of a cube, counter-clockwise from outside. The bits of a corner are its x, y and z.
const FACES: [[usize; 4]; 6] =
    [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];

pub(super) fn boundary(grid: &Grid) -> Vec<[Vec3; 3]> {
    let layer = |z: i32| {
        let mut triangles = Vec::new();
        for y in 0..grid.size.y - 1 {
            (0..grid.size.x - 1).for_each(|x| add_cube(grid, IVec3::new(x, y, z), &mut triangles));
        }
        triangles
    };
    (0..grid.size.z - 1).into_par_iter().flat_map_iter(layer).collect()
}

fn add_cube(grid: &Grid, lowest: IVec3, triangles: &mut Vec<[Vec3; 3]>) {
    let corner =
        |bits: usize| lowest + IVec3::new(bits as i32 & 1, bits as i32 >> 1 & 1, bits as i32 >> 2);
    let values: [f32; 8] = std::array::from_fn(|bits| grid.at(corner(bits)));
    let is_inside = values.map(|own| own < 0.0);
    if is_inside == [is_inside[0]; 8] {
        return;
    }
    // A side that the boundary cuts is known by its corners: first the one inside. Each link passes corners that are outside.
    let mut links = Vec::new();
    for face in FACES {
        for start in (0..4).filter(|&at| is_inside[face[at]] && !is_inside[face[(at + 1) % 4]]) {
            let end = (start + 2..).find(|at| is_inside[face[at % 4]]).unwrap_or(start);
            links
                .push(([face[end % 4], face[(end + 3) % 4]], [face[start], face[(start + 1) % 4]]));
        }
    }
    // No point comes near a corner, where it might be rounded to that of another side.
    let cut = |[inner, outer]: [usize; 2]| {
        let share = (values[inner] / (values[inner] - values[outer])).clamp(0.02, 0.98);
        corner(inner).as_vec3() + share * (corner(outer).as_vec3() - corner(inner).as_vec3())
    };
    while let Some((first, mut next)) = links.pop() {
        let mut points = vec![cut(first)];
        while let Some(at) = links.iter().position(|link| link.0 == next) {
            points.push(cut(next));
            next = links.swap_remove(at).1;
        }
        // A diagonal of a longer loop could lie in a face of the cube, and be one of the next cube's too.
        let (hub, rim) = match points.len() {
            ..=4 => (points[0], points[1..].to_vec()),
            count => {
                (points.iter().sum::<Vec3>() / count as f32, [&points[..], &points[..1]].concat())
            }
        };
        triangles.extend(rim.windows(2).map(|pair| [hub, pair[0], pair[1]]));
    }
}
