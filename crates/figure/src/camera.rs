//! Where a scene is seen from. The eye stays outside the scene, and zooming narrows the view, so
//! nothing is ever cut off by being too near.

use glam::{DMat3, DVec2, DVec3};

/// Where a 3D picture is seen from.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Camera {
    /// Degrees round the upright axis.
    pub azimuth: f64,
    /// Degrees above the horizon.
    pub elevation: f64,
    /// At 1 the scene just fills the picture.
    pub zoom: f64,
    /// The point in the middle of the picture: right of and above the scene's middle, in its units.
    pub target: [f64; 2],
    /// The azimuth and elevation that `zoom` is measured at, if not these. It keeps the scale
    /// steady during an orbit.
    pub fitted_at: Option<[f64; 2]>,
}

impl Camera {
    /// Shows the whole scene from this direction.
    pub fn new(azimuth: f64, elevation: f64) -> Self {
        Self { azimuth, elevation, zoom: 1.0, target: [0.0; 2], fitted_at: None }
    }
}

/// From the scene to pixels, with y running down and z towards the eye.
#[derive(Clone, Copy, Debug)]
pub struct Projection {
    /// Turns the scene to face the eye.
    pub rotation: DMat3,
    /// From the eye to the middle of the scene.
    pub distance: f64,
    /// Pixels for a unit of length at that distance.
    pub scale: f64,
    /// Where the middle of the scene appears.
    pub origin: DVec2,
}

impl Projection {
    /// At an azimuth of 0 the eye is on the negative x axis, with z upright.
    pub(crate) fn facing([azimuth, elevation]: [f64; 2], pose: DMat3, distance: f64) -> Self {
        let ahead = DMat3::from_cols(DVec3::NEG_Z, DVec3::NEG_X, DVec3::Y);
        let orbit = DMat3::from_rotation_x(elevation.to_radians())
            * ahead
            * DMat3::from_rotation_z(-azimuth.to_radians());
        Self { rotation: orbit * pose, distance, scale: 1.0, origin: DVec2::ZERO }
    }

    /// How much larger things look at this depth than in the middle of the scene.
    pub fn nearness(&self, depth: f64) -> f64 {
        self.distance / (self.distance - depth)
    }

    /// The pixel and the depth of `point`.
    pub fn project(&self, point: DVec3) -> DVec3 {
        let turned = self.rotation * point;
        (self.origin + self.scale * self.nearness(turned.z) * DVec2::new(turned.x, -turned.y))
            .extend(turned.z)
    }

    /// The unit vector from `point` to the eye.
    pub fn towards_eye(&self, point: DVec3) -> DVec3 {
        (self.rotation.row(2) * self.distance - point).normalize_or(DVec3::Z)
    }
}
