//! The triangle of the centres of three circles that touch, in any of the three geometries.

use toroidal_core::Curvature;
use toroidal_core::unstable::{Isometry, SurfacePoint};

/// The tangent of the radius of its incircle, and its three angles. Each circle is given by the sine and the
/// cosine of its radius.
#[inline]
pub(crate) fn solved(circles: [(f64, f64); 3], curvature: Curvature) -> (f64, [f64; 3]) {
    let [(a, x), (b, y), (c, z)] = circles;
    let sine_of_sum = a * y * z + x * b * z + x * y * c - curvature.sign() * a * b * c;
    let inner = (a * b * c / sine_of_sum).abs().sqrt();
    (inner, [a, b, c].map(|sine| 2.0 * (inner / sine).atan()))
}

/// The centre of the third circle, on the left of the way from the first to the second.
pub(crate) fn third_centre(
    [first, second]: [SurfacePoint; 2],
    radii: [f64; 3],
    curvature: Curvature,
) -> SurfacePoint {
    let (_, angles) = solved(radii.map(|radius| curvature.sin_cos(radius)), curvature);
    // An error in the direction does less harm from the smaller circle.
    let (frame, angle, radius) = if radii[0] <= radii[1] {
        (Isometry::along(first, second), angles[0], radii[0])
    } else {
        (Isometry::along(second, first), -angles[1], radii[1])
    };
    (frame * Isometry::turn(angle, curvature) * Isometry::shift(radius + radii[2], curvature))
        .centre()
}
