//! The usual immersions of the Klein bottle and of the projective plane.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};
use num_complex::Complex64 as Complex;

use crate::mesh::SmoothSurface;

/// The meshes have so many points round each circle.
const AROUND: usize = 120;
const BOYS_SCALE: f64 = 5.0;

/// The bottle is swept out by a circle across the plane z = 0. These control its centre, the direction of its diameter
/// in that plane in degrees, and its radius: down the neck, round the base, up through the wall, and over the top.
const SECTIONS: [([f64; 2], f64, f64); 15] = [
    ([0.0, 3.6], 0.0, 1.1),
    ([0.0, 1.6], 0.0, 1.5),
    ([0.0, -0.5], 0.0, 3.0),
    ([0.0, -2.8], 0.0, 4.4),
    ([0.0, -5.2], 0.0, 4.1),
    ([0.0, -6.1], 0.0, 2.5),
    ([0.0, -5.0], 0.0, 1.1),
    ([0.1, -3.0], -12.0, 1.05),
    ([1.4, -1.1], -48.0, 1.05),
    ([3.6, 0.3], -45.0, 1.05),
    ([5.1, 2.3], -17.0, 1.05),
    ([5.2, 4.7], 20.0, 1.05),
    ([3.7, 6.5], 65.0, 1.05),
    ([1.5, 6.6], 115.0, 1.05),
    ([0.1, 5.3], 163.0, 1.05),
];

/// The two triangles of each square between `rows` circles and the next. `number` gives the point in a row and a column.
fn grid(rows: usize, number: impl Fn(usize, usize) -> usize) -> Vec<[u32; 3]> {
    let square = |at: usize| {
        let corner = |down, right| number(at / AROUND + down, (at + right) % AROUND) as u32;
        [[corner(0, 0), corner(1, 0), corner(1, 1)], [corner(0, 0), corner(1, 1), corner(0, 1)]]
    };
    (0..rows * AROUND).flat_map(square).filter(|[a, b, c]| a != b && b != c && c != a).collect()
}

pub(super) fn klein_bottle() -> SmoothSurface {
    const STEPS: usize = 10;
    // The ends of the diameters lie on one closed curve, which goes twice along the bottle. It is a cubic B-spline.
    let control = |index: usize| {
        let (centre, degrees, radius) = SECTIONS[index % SECTIONS.len()];
        let side = if (index / SECTIONS.len()).is_multiple_of(2) { radius } else { -radius };
        DVec2::from(centre) + side * DVec2::from_angle(degrees.to_radians())
    };
    let rim = |row: usize| {
        let (t, s) =
            ((row % STEPS) as f64 / STEPS as f64, 1.0 - (row % STEPS) as f64 / STEPS as f64);
        let weights =
            [s.powi(3), 4.0 - 3.0 * t * t * (1.0 + s), 4.0 - 3.0 * s * s * (1.0 + t), t.powi(3)];
        (0..4).map(|index| weights[index] / 6.0 * control(row / STEPS + index)).sum::<DVec2>()
    };
    let rows = STEPS * SECTIONS.len();
    let point = |at: usize| {
        let (one, other) = (rim(at / AROUND), rim(at / AROUND + rows));
        let (sine, cosine) = (TAU * (at % AROUND) as f64 / AROUND as f64).sin_cos();
        one.lerp(other, 0.5 - 0.5 * cosine).extend(0.5 * sine * one.distance(other))
    };
    let number = |row, column| {
        if row < rows { row * AROUND + column } else { (3 * AROUND / 2 - column) % AROUND }
    };
    SmoothSurface::of_points(&Vec::from_iter((0..rows * AROUND).map(point)), grid(rows, number))
}

/// By Bryant and Kusner's formula on the unit disc, whose rim is glued to itself at opposite points.
pub(super) fn boys_surface() -> SmoothSurface {
    const ROWS: usize = 50;
    let number = |row: usize, column: usize| match row {
        0 => 0,
        ROWS => 1 + (ROWS - 1) * AROUND + column % (AROUND / 2),
        _ => 1 + (row - 1) * AROUND + column,
    };
    let mut points = vec![DVec3::ZERO; number(ROWS, AROUND - 1) + 1];
    for (row, column) in (0..=ROWS).flat_map(|row| (0..AROUND).map(move |column| (row, column))) {
        let size = (PI / 4.0 * row as f64 / ROWS as f64).tan();
        let w = Complex::from_polar(size, TAU * column as f64 / AROUND as f64);
        let below = w.powu(6) + 5f64.sqrt() * w.powu(3) - 1.0;
        let minimal = DVec3::new(
            -1.5 * (w * (1.0 - w.powu(4)) / below).im,
            -1.5 * (w * (1.0 + w.powu(4)) / below).re,
            ((1.0 + w.powu(6)) / below).im - 0.5,
        );
        points[number(row, column)] =
            BOYS_SCALE * (minimal / minimal.length_squared() + 0.6 * DVec3::Z);
    }
    SmoothSurface::of_points(&points, grid(ROWS, number))
}
