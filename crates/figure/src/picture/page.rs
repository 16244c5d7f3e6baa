//! The geometry of a flat picture of the torus: the shape of its cell, where the outline lies, and how far copies reach.

use glam::{DMat2, DVec2};
use toroidal_core::{Cell, Drawing, Point, Table, Vertex, Wrap};

use super::{Layer, Pen};
use crate::clearance::clearances;
use crate::{CellShape, Labelling, Style};

/// Each vertex should have about a square of this side to itself, in radii of a vertex.
const SPACING: f64 = 4.7;
/// The least side of a square with the cell's area, and the most that a cell's side may be.
const LEAST_SIDE: f64 = 420.0;
const MOST_SIDE: f64 = 1800.0;
/// With more vertices, no outline keeps clear of all.
const MOST_CLEARED: usize = 400;

/// The number of the pair that a side belongs to, and whether its arrow points ahead.
pub(super) type Gluing = (usize, bool);

pub(super) struct Page {
    /// Takes the basis of the cell to pixels.
    cell: Cell,
    origin: Point,
    /// The corners of the outline, counter-clockwise, from its `centre`. Both are in the basis of the cell.
    corners: Vec<DVec2>,
    centre: DVec2,
    /// How many times as large as the outline all that is shown is, along each side.
    growth: DVec2,
    /// The distance from each vertex to the nearest other, in pixels.
    pub(super) clearances: Table<Vertex, f64>,
}

/// The nearest `cell` of this `shape`. That of a hexagon has two sides of one length.
pub(crate) fn shaped(cell: Cell, shape: CellShape) -> Cell {
    let mut sides = cell.sides().map(DVec2::from);
    let on_axis = |side: DVec2| {
        side.length()
            * if side.x.abs() >= side.y.abs() {
                DVec2::X * side.x.signum()
            } else {
                DVec2::Y * side.y.signum()
            }
    };
    let base = match shape {
        CellShape::Rectangle => {
            usize::from(sides[1].normalize().x.abs() > sides[0].normalize().x.abs())
        }
        CellShape::Hexagon => usize::from(sides[1].length() < 0.999 * sides[0].length()),
        _ => return cell,
    };
    let (level, other) = (on_axis(sides[base]), sides[1 - base]);
    let across = level.normalize().perp() * sides[base].perp_dot(other).signum();
    sides[1 - base] = match shape {
        CellShape::Rectangle => across * other.length(),
        _ => {
            across * cell.area() / level.length()
                + 0.5 * level * if sides[base].dot(other) < -1e-9 { -1.0 } else { 1.0 }
        }
    };
    sides[base] = level;
    Cell::new(sides.map(Into::into)).unwrap_or(Cell::SQUARE)
}

/// Whether all of `drawing` lies in its cell.
pub(crate) fn is_plane(drawing: &Drawing) -> bool {
    let mut bends = drawing.bent_edges().flat_map(|edge| drawing.bends(edge)).flatten();
    drawing.wraps().values().iter().all(|&wrap| wrap == Wrap::ZERO)
        && bends.all(|x| (0.0..1.0).contains(x))
}

impl Page {
    /// At the size that `drawing` would like, in a `cell` of any scale. Its outline keeps clear of the `dots` too.
    pub(super) fn new(drawing: &Drawing, cell: Cell, dots: &[Point], style: &Style) -> Self {
        let (count, radius) =
            (drawing.graph().vertex_count().max(1) as f64, Pen::new(style).radius());
        let longest = cell.length([1.0, 0.0]).max(cell.length([0.0, 1.0]));
        let unit = Cell::new(cell.sides().map(|[x, y]| [x / longest, -y / longest]))
            .unwrap_or(Cell::SQUARE);
        let clearances = clearances(drawing, unit);
        let mut sorted = clearances.values().to_vec();
        sorted.sort_unstable_by(f64::total_cmp);
        // A drawing with a crowded quarter gets a larger page, up to a point.
        let even = (SPACING * radius * count.sqrt()).max(LEAST_SIDE);
        let roomy = sorted
            .get(sorted.len() / 4)
            .map_or(0.0, |tight| 2.6 * radius * unit.area().sqrt() / tight);
        let most = if style.labels == Labelling::Always { 8.0 * MOST_SIDE } else { MOST_SIDE };
        let scale = (roomy.clamp(even, 1.7 * even) / unit.area().sqrt()).min(most);

        let [a, b] = unit.sides().map(DVec2::from);
        let slant = if a.dot(b) < -1e-9 { DVec2::new(1.0, -1.0) } else { DVec2::ONE };
        let half = match style.cell {
            CellShape::Hexagon => [[2.0, -1.0], [1.0, 1.0], [-1.0, 2.0]]
                .map(|own| slant * DVec2::from(own) / 3.0)
                .to_vec(),
            _ => vec![DVec2::new(-0.5, -0.5), DVec2::new(0.5, -0.5)],
        };
        let corners = half.iter().copied().chain(half.iter().map(|&own| -own)).collect();
        let reach = (1.2 * scale * (unit.area() / count).sqrt()).clamp(36.0, 0.2 * LEAST_SIDE);
        let margin = [b, a].map(|other| {
            style
                .reach_of_copies()
                .unwrap_or((reach * other.length() / scale / unit.area()).min(1.0))
        });
        let growth = 1.0 + 2.0 * DVec2::from(margin);
        let mut page = Self {
            cell: unit,
            origin: [0.0; 2],
            corners,
            centre: DVec2::splat(0.5),
            growth,
            clearances,
        };
        page.centre = style.shift.map_or_else(
            || page.clear_centre(drawing, dots, style.cell),
            |shift| 0.5 + DVec2::from(shift),
        );
        page.scale(scale);
        page
    }

    pub(super) fn scale(&mut self, factor: f64) {
        self.cell =
            Cell::new(self.cell.sides().map(|side| side.map(|x| factor * x))).unwrap_or(self.cell);
        self.clearances.values_mut().iter_mut().for_each(|own| *own *= factor);
    }

    /// Puts the origin of the cell at this pixel.
    pub(super) fn move_to(&mut self, origin: Point) {
        self.origin = origin;
    }

    /// The origin of the cell, and its two sides.
    pub(super) fn basis(&self) -> (Point, [Point; 2]) {
        (self.origin, self.cell.sides())
    }

    pub(super) fn area(&self) -> f64 {
        self.cell.area()
    }

    pub(super) fn has_copies(&self) -> bool {
        self.growth != DVec2::ONE
    }

    /// The centre at which the outline keeps furthest from the vertices, and its corners from the edges.
    fn clear_centre(&self, drawing: &Drawing, dots: &[Point], shape: CellShape) -> DVec2 {
        let steps: u32 = if drawing.positions().len() <= 40 { 24 } else { 11 };
        let (positions, matrix) =
            (drawing.positions().values(), DMat2::from_cols_array_2d(&self.cell.sides()));
        if positions.len() > MOST_CLEARED
            || drawing.graph().edge_count() > 4 * MOST_CLEARED
            || is_plane(drawing) && shape != CellShape::Hexagon
        {
            return self.centre;
        }
        let to_segment = |point: DVec2, [from, to]: [DVec2; 2]| {
            let (offset, along) = (matrix * (point - from), matrix * (to - from));
            offset.distance(
                along * (offset.dot(along) / along.length_squared().max(1e-300)).clamp(0.0, 1.0),
            )
        };
        let routes = drawing
            .graph()
            .edges()
            .map(|edge| Vec::from_iter(drawing.route(edge.dart()).map(DVec2::from)));
        let segments = Vec::from_iter(
            routes
                .flat_map(|route| Vec::from_iter(route.windows(2).map(|pair| [pair[0], pair[1]])))
                .take(8 * MOST_CLEARED),
        );
        let clearance = |centre: DVec2| {
            let sides = || {
                (0..self.corners.len())
                    .map(|at| [self.corners[at], self.corners[(at + 1) % self.corners.len()]])
            };
            let of_points = |points: &[Point]| {
                let inside = points
                    .iter()
                    .map(|&own| DVec2::from(own) - centre)
                    .map(|own| own + self.shift_into_outline(own));
                inside
                    .flat_map(|own| sides().map(move |side| to_segment(own, side)))
                    .fold(f64::MAX, f64::min)
            };
            // A dot is smaller than a vertex.
            let of_vertices = of_points(positions).min(3.0 * of_points(dots));
            let of_corner = |&corner: &DVec2| {
                let gap = |&[from, to]: &[DVec2; 2]| {
                    to_segment(
                        centre + corner + (from.midpoint(to) - centre - corner).round(),
                        [from, to],
                    )
                };
                segments.iter().map(gap).fold(f64::MAX, f64::min)
            };
            of_vertices + 0.3 * self.corners[..2].iter().map(of_corner).fold(of_vertices, f64::min)
        };
        // An outline round the usual centre or round a vertex looks least arbitrary.
        let plain =
            [self.centre].into_iter().chain(positions.iter().take(24).map(|&own| own.into()));
        let grid = (0..steps * steps)
            .map(|at| DVec2::new((at % steps).into(), (at / steps).into()) / f64::from(steps));
        let bonus = |at: usize| {
            if at > 0 {
                1.1
            } else if shape == CellShape::Auto {
                4.0
            } else {
                1.2
            }
        };
        let all =
            plain.enumerate().map(|(at, own)| (bonus(at), own)).chain(grid.map(|own| (1.0, own)));
        all.min_by_key(|&(bonus, own)| (-1e7 * bonus * clearance(own)) as i64)
            .map_or(self.centre, |own| own.1)
    }

    /// How many times as far out as the outline an `offset` from its centre is.
    fn gauge(&self, offset: DVec2) -> f64 {
        let sides = self.corners.windows(2).take(self.corners.len() / 2);
        sides
            .map(|pair| (offset.perp_dot(pair[1] - pair[0]) / pair[0].perp_dot(pair[1])).abs())
            .fold(0.0, f64::max)
    }

    fn shift_into_outline(&self, offset: DVec2) -> DVec2 {
        let into_square = -(offset + 0.5).floor();
        let steps =
            [DVec2::ZERO, DVec2::X, DVec2::Y, -DVec2::X, -DVec2::Y].map(|step| into_square + step);
        steps
            .into_iter()
            .find(|&shift| self.gauge(offset + shift) <= 1.0 + 1e-12)
            .unwrap_or(into_square)
    }

    /// The shift that takes `point` inside the outline.
    pub(super) fn shift_inside(&self, point: Point) -> Point {
        self.shift_into_outline(DVec2::from(point) - self.centre).into()
    }

    /// Whether `point` is among the copies that are shown.
    pub(super) fn shows(&self, point: Point, shift: Point) -> bool {
        self.gauge((DVec2::from(point) + DVec2::from(shift) - self.centre) / self.growth)
            <= 1.0 + 1e-9
    }

    pub(super) fn on_page(&self, point: Point, shift: Point) -> Point {
        let [x, y] = self.cell.place([point[0] + shift[0], point[1] + shift[1]]);
        [x + self.origin[0], y + self.origin[1]]
    }

    /// The polygon round all that is shown.
    pub(super) fn rim(&self) -> Vec<Point> {
        self.corners
            .iter()
            .map(|&own| self.on_page((own * self.growth).into(), self.centre.into()))
            .collect()
    }

    /// The sides of the outline. Each is glued to the opposite one.
    pub(super) fn sides(&self) -> impl Iterator<Item = (Vec<Point>, Gluing)> {
        let count = self.corners.len();
        (0..count).map(move |at| {
            let [from, to] = [at, at + 1]
                .map(|own| self.on_page(self.corners[own % count].into(), self.centre.into()));
            // Arrows point to the right, or else up.
            (vec![from, to], (at % (count / 2), to[0] - from[0] > 1e-4 * (to[1] - from[1])))
        })
    }

    /// The shifts under which a shape with these corners may be seen.
    pub(super) fn copies(&self, corners: &[Point]) -> impl Iterator<Item = Point> + use<> {
        let (low, high) = bounds(corners);
        let reach =
            self.corners.iter().fold(DVec2::ZERO, |reach, own| reach.max(own.abs())) * self.growth;
        let [low, high] = [low, high].map(|own| (DVec2::from(own) - self.centre + 0.5).into());
        crate::scene::copies((low, high), (reach - 0.5).into())
    }

    /// How far a disc of this `radius` in pixels reaches along each side, in cells.
    pub(super) fn reach(&self, radius: f64) -> Point {
        let [a, b] = self.cell.sides().map(|[x, y]| x.hypot(y));
        [b, a].map(|other| radius * other / self.cell.area())
    }

    /// Adds each copy of a line that may be seen.
    pub(super) fn trace(&self, layer: &mut Layer, corners: &[Point]) {
        self.copies(corners).for_each(|shift| {
            layer.line(corners.iter().map(|&corner| self.on_page(corner, shift)))
        });
    }
}

/// The least and the greatest coordinates of `points`.
pub fn bounds(points: &[Point]) -> (Point, Point) {
    points.iter().fold(([f64::MAX; 2], [f64::MIN; 2]), |(low, high), p| {
        ([low[0].min(p[0]), low[1].min(p[1])], [high[0].max(p[0]), high[1].max(p[1])])
    })
}
