//! The surfaces that maps are drawn on. Their tubes have a radius of about 1.

mod connected_sum;
mod immersions;
mod level_set;
mod pretzel;

use glam::{DMat3, DVec3};

use crate::mesh::SmoothSurface;
use pretzel::Pretzel;

/// The length of a side in their meshes.
const SIDE: f64 = 0.42;
const SPHERE_RADIUS: f64 = 2.5;

/// The surface with this `genus`, which for one that is not orientable is the number of crosscaps.
pub(crate) fn shape(genus: usize, is_orientable: bool) -> SmoothSurface {
    if is_orientable && genus == 0 {
        let height = |point: DVec3| point.length() - SPHERE_RADIUS;
        return level_set::mesh(height, DVec3::splat(SPHERE_RADIUS)).remeshed(SIDE);
    } else if is_orientable {
        let pretzel = Pretzel::new(genus);
        return level_set::mesh(|point| pretzel.height(point), pretzel.extent()).remeshed(SIDE);
    }
    let immersion =
        if genus % 2 == 1 { immersions::boys_surface() } else { immersions::klein_bottle() };
    match (genus - 1) / 2 {
        0 => immersion.remeshed(SIDE),
        handles => {
            connected_sum::joined(&shape(handles, true), &immersion.remeshed(SIDE)).remeshed(SIDE)
        }
    }
}

/// The rotations of the orientable surface of this `genus`, from 2 on, other than the identity.
pub(crate) fn rotations(genus: usize) -> Vec<DMat3> {
    Pretzel::new(genus).rotations()
}
