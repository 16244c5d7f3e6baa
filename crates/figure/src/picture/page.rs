//! The geometry of a flat picture: the cell, a margin of its copies, and the sizes of things.
//! It knows no file format. Page coordinates are pixels, with y running down.

use toroidal_core::{Cell, Dart, Drawing, Point, Table, Vertex};

use super::Layer;
use super::label_placement::widest_gap;
use crate::Style;
use crate::clearance::clearances;

/// Each vertex should have about a square of this side to itself.
const SPACING: f64 = 56.0;
/// The least side of a square with the cell's area, and the most that a cell's side may be.
const LEAST_SIDE: f64 = 420.0;
const MOST_SIDE: f64 = 1800.0;
const MOST_COPIES: f64 = 8.0;
const BORDER: f64 = 14.0;
const LARGEST_RADIUS: f64 = 12.0;

pub(super) struct Page<'a> {
    pub(super) drawing: &'a Drawing,
    /// Takes the basis of the cell to pixels.
    cell: Cell,
    /// Pixels for a length of 1 in the drawing's own cell.
    pub(super) scale: f64,
    /// How far the margin reaches, in cells.
    pub(super) margin: Point,
    origin: Point,
    pub(super) size: Point,
    /// The radius of a vertex that has room, and that of each.
    pub(super) radius: f64,
    pub(super) radii: Table<Vertex, f64>,
}

impl<'a> Page<'a> {
    pub(super) fn new(drawing: &'a Drawing, style: &Style) -> Self {
        let graph = drawing.graph();
        let sides = drawing.cell().sides();
        let longest = sides.map(|[x, y]| x.hypot(y)).into_iter().fold(0.0, f64::max);
        let unit = sides.map(|side| side.map(|x| x / longest));
        let area = Cell::new(unit).map_or(1.0, Cell::area);
        let clearances = clearances(drawing, Cell::new(unit).unwrap_or(Cell::SQUARE));
        let mut sorted = clearances.values().to_vec();
        sorted.sort_unstable_by(f64::total_cmp);
        // A drawing with a crowded quarter gets a larger page, up to a point.
        let even = (SPACING * (graph.vertex_count() as f64).sqrt()).max(LEAST_SIDE);
        let roomy = sorted
            .get(sorted.len() / 4)
            .map_or(0.0, |tight| 2.6 * LARGEST_RADIUS * area.sqrt() / tight);
        let wanted = roomy.min(1.7 * even).max(even);
        let scale = (wanted / area.sqrt()).min(MOST_SIDE);
        let scaled = |sides: [Point; 2]| Cell::new(sides.map(|[x, y]| [scale * x, -scale * y]));
        let cell = scaled(unit).or(scaled(Cell::SQUARE.sides())).unwrap_or(Cell::SQUARE);

        let spacing = (cell.area() / graph.vertex_count().max(1) as f64).sqrt();
        let reach = (1.2 * spacing).clamp(36.0, 0.2 * LEAST_SIDE);
        let [a, b] = cell.sides().map(|[x, y]| x.hypot(y));
        let asked = style.copies.map(|copies| copies.clamp(0.0, MOST_COPIES));
        let margin = [b, a].map(|other| asked.unwrap_or((reach * other / cell.area()).min(1.0)));
        let radius = (0.21 * spacing).min(LARGEST_RADIUS);
        let fitted = |clearance: &f64| (0.4 * scale * clearance).clamp(radius / 8.0, radius);
        let radii = clearances.values().iter().map(fitted).collect();

        let scale = scale / longest;
        let mut page =
            Self { drawing, cell, scale, margin, origin: [0.0; 2], size: [0.0; 2], radius, radii };
        let (low, high) = bounds(&page.frame(margin).map(|corner| cell.place(corner)));
        page.origin = low.map(|x| BORDER - x);
        page.size = [0, 1].map(|axis| (high[axis] - low[axis] + 2.0 * BORDER).ceil());
        page
    }

    /// The corners of the cell, widened by `margin`.
    pub(super) fn frame(&self, [x, y]: Point) -> [Point; 4] {
        [[-x, -y], [1.0 + x, -y], [1.0 + x, 1.0 + y], [-x, 1.0 + y]]
    }

    pub(super) fn on_page(&self, point: Point, shift: Point) -> Point {
        let [x, y] = self.cell.place([point[0] + shift[0], point[1] + shift[1]]);
        [x + self.origin[0], y + self.origin[1]]
    }

    /// The shifts under which a shape with these corners may be seen.
    pub(super) fn copies(&self, corners: &[Point]) -> impl Iterator<Item = Point> + use<> {
        crate::scene::copies(bounds(corners), self.margin)
    }

    /// How far a disc of this `radius` in pixels reaches along each side, in cells.
    pub(super) fn reach(&self, radius: f64) -> Point {
        let [a, b] = self.cell.sides().map(|[x, y]| x.hypot(y));
        [b, a].map(|other| radius * other / self.cell.area())
    }

    /// Adds each copy of a line or a polygon that may be seen.
    pub(super) fn trace(&self, layer: &mut Layer, corners: &[Point], is_closed: bool) {
        for shift in self.copies(corners) {
            let corners = corners.iter().map(|&corner| self.on_page(corner, shift));
            if is_closed { layer.polygon(corners) } else { layer.line(corners) }
        }
    }

    /// The ends of the longest stretch of `route`, the last of equals.
    pub(super) fn longest_stretch(&self, route: &[Point]) -> (Point, Point) {
        let length = |pair: &&[Point]| {
            self.cell.length([pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]]).to_bits()
        };
        route.windows(2).max_by_key(length).map_or((route[0], route[0]), |pair| (pair[0], pair[1]))
    }

    /// The direction on the page in which `vertex` has most room between its edges.
    pub(super) fn free_direction(&self, vertex: Vertex) -> f64 {
        let step = |&dart: &Dart| {
            let ends = self.drawing.route(dart).take(2).map(|point| self.on_page(point, [0.0; 2]));
            ends.reduce(|p, q| [q[0] - p[0], q[1] - p[1]])
        };
        let steps = self.drawing.graph().darts_at(vertex).iter().filter_map(step);
        widest_gap(steps.map(|[x, y]| y.atan2(x)).collect())
    }
}

/// The least and the greatest coordinates of `points`.
pub fn bounds(points: &[Point]) -> (Point, Point) {
    points.iter().fold(([f64::MAX; 2], [f64::MIN; 2]), |(low, high), p| {
        ([low[0].min(p[0]), low[1].min(p[1])], [high[0].max(p[0]), high[1].max(p[1])])
    })
}
