//! The sheet that rolls from the flat cell into a tube, and bends from the tube into the torus.
//! `surface` in `scene.wgsl` is its twin.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};
use toroidal_core::{Cell, Point};

/// The camera looks down by this many degrees at first, and the flat sheet faces it.
pub(crate) const ELEVATION: f64 = 46.0;
/// The copies round the cell are gone once the roll has come this far.
const COPIES_UNTIL: f64 = 0.15;

/// The shape of the torus in a 3D picture. Start from the default and change fields.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Torus {
    /// From the axis to the middle of the tube.
    pub major: f64,
    /// The radius of the tube.
    pub minor: f64,
    /// 0 for the flat cell, 0.5 for a tube, 1 for the torus.
    pub roll: f64,
    /// Whether the first direction of the cell runs round the tube, and the second round the axis.
    pub swapped: bool,
    /// Whether the torus stands, with its second coordinate as the height.
    pub standing: bool,
}

impl Default for Torus {
    fn default() -> Self {
        Self { major: 2.5, minor: 1.0, roll: 1.0, swapped: false, standing: false }
    }
}

/// A torus at one stage of rolling.
#[derive(Clone, Copy, Debug)]
pub struct RolledCell {
    /// The length of the sheet, the shear of its width along that, and its width.
    pub sheet: [f64; 3],
    /// How far it is rolled into a tube, and how far that is bent, each from 0 to 1.
    pub rolled: [f64; 2],
    /// The angle round the tube at which the middle of the sheet lies.
    pub facing: f64,
    /// How far the sheet reaches beyond the cell, in cells.
    pub margin: f64,
    /// See [`Torus::swapped`].
    pub swapped: bool,
}

/// Where one comes to along an arc of this curvature: ahead, and to the side.
fn arc(length: f64, curvature: f64) -> DVec2 {
    let half = 0.5 * length * curvature;
    let chord = if half.abs() < 1e-9 { length } else { length * half.sin() / half };
    chord * DVec2::from_angle(half)
}

impl RolledCell {
    /// The sheet of `cell`, rolled as `torus` says.
    pub fn new(torus: Torus, cell: Cell) -> Self {
        let roll = torus.roll.clamp(0.0, 1.0);
        let rolled = [(2.0 * roll).min(1.0), (2.0 * roll - 1.0).max(0.0)];
        let [a, b] = cell.sides().map(DVec2::from);
        let (along, across) = if torus.swapped { (b, -a) } else { (a, b) };
        let round = DVec3::new(TAU * torus.major, 0.0, TAU * torus.minor);
        let flat =
            DVec3::new(along.length_squared(), along.dot(across), cell.area()) / along.length();
        let flat = flat * (round.x * round.z / cell.area()).sqrt();
        Self {
            sheet: if flat.is_finite() { flat.lerp(round, rolled[0]) } else { round }.into(),
            rolled,
            facing: ELEVATION.to_radians() + rolled[1] * (PI - ELEVATION.to_radians()),
            margin: (1.0 - roll / COPIES_UNTIL).max(0.0).powi(2),
            swapped: torus.swapped,
        }
    }

    /// Whether opposite sides have met.
    pub fn is_closed(&self) -> bool {
        self.rolled[1] == 1.0
    }

    /// The point with these coordinates in the basis of the cell.
    pub fn at(&self, flat: DVec2) -> DVec3 {
        let DVec2 { x: u, y: v } = if self.swapped { -(flat - 0.5).perp() } else { flat - 0.5 };
        let ([length, shear, width], [tube, ring]) = (self.sheet, self.rolled);
        let across = arc(v * width, TAU * tube / width);
        let section = DVec2::from_angle(self.facing)
            .rotate(DVec2::new(tube * width / TAU - across.y, across.x));
        let (along, curvature) = (u * length + v * shear, TAU * ring / length);
        let (spine, outward) = (arc(along, curvature), DVec2::from_angle(along * curvature));
        let x = spine.y - section.x * outward.x - ring * length / TAU;
        DVec3::new(x, -spine.x - section.x * outward.y, section.y)
    }

    /// The unit normal there, which points out of the torus.
    pub fn normal(&self, flat: DVec2) -> DVec3 {
        let [along, across] = [DVec2::X, DVec2::Y]
            .map(|step| self.at(flat + 1e-4 * step) - self.at(flat - 1e-4 * step));
        along.cross(across).normalize_or(DVec3::Z)
    }

    /// The corners of `steps` by `steps` patches that cover the cell and this `margin`, row by row.
    pub(crate) fn lattice(steps: usize, margin: f64) -> impl Iterator<Item = DVec2> {
        let at = move |index: usize| index as f64 / steps as f64 * (1.0 + 2.0 * margin) - margin;
        (0..=steps)
            .flat_map(move |row| (0..=steps).map(move |column| DVec2::new(at(column), at(row))))
    }

    /// The triangles between those corners, counter-clockwise from outside.
    pub(crate) fn triangles(steps: usize) -> impl Iterator<Item = [usize; 3]> {
        let corners = (0..steps)
            .flat_map(move |row| (0..steps).map(move |column| row * (steps + 1) + column));
        corners.flat_map(move |low| {
            [[low, low + 1, low + steps + 2], [low, low + steps + 2, low + steps + 1]]
        })
    }
}

/// The shifts under which a shape with these bounds may meet the cell, widened by `margin`.
pub fn copies((low, high): (Point, Point), margin: Point) -> impl Iterator<Item = Point> {
    /// A shape that winds further than this is drawn in part.
    const REACH: f64 = 24.0;
    let [xs, ys] = [0, 1].map(|axis| {
        let first = (-margin[axis] - high[axis]).ceil().max(-REACH);
        first as i32..=(1.0 + margin[axis] - low[axis]).floor().min(REACH) as i32
    });
    xs.flat_map(move |x| ys.clone().map(move |y| [x.into(), y.into()]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closed_sheet_is_the_torus_of_revolution() {
        let cell = Cell::new([[1.0, 0.0], [0.5, 0.8]]).unwrap();
        let surface = RolledCell::new(Torus::default(), cell);
        for flat in RolledCell::lattice(7, 1.0) {
            let (around, tube) = (DVec2::from_angle(TAU * flat.x), DVec2::from_angle(TAU * flat.y));
            assert!(surface.at(flat).distance(((2.5 + tube.x) * around).extend(tube.y)) < 1e-12);
            assert!(surface.normal(flat).distance((tube.x * around).extend(tube.y)) < 1e-6);
        }
    }

    #[test]
    fn the_flat_sheet_has_the_shape_of_the_cell_and_the_tube_closes_one_way() {
        let cell = Cell::new([[1.0, 0.0], [0.5, 0.75f64.sqrt()]]).unwrap();
        for swapped in [false, true] {
            let at = |roll, flat| {
                RolledCell::new(Torus { roll, swapped, ..Torus::default() }, cell).at(flat)
            };
            let gap = |roll, from, to| at(roll, from).distance(at(roll, to));
            assert!((gap(0.0, DVec2::ZERO, DVec2::X) - gap(0.0, DVec2::X, DVec2::Y)).abs() < 1e-9);
            let [shut, open] = if swapped { [DVec2::X, DVec2::Y] } else { [DVec2::Y, DVec2::X] };
            assert!(gap(0.5, DVec2::ZERO, shut) < 1e-9 && gap(0.5, DVec2::ZERO, open) > 15.0);
        }
    }
}
