//! The picture of a large drawing, which line by line would be a blot: a density map of its edges,
//! with a magnified detail beside it.

use toroidal_core::{Drawing, Point, Vertex};

use super::density::{self, CellOnPage};
use super::legend::Legend;
use super::{Anchor, Paint, Pen, Picture};
use crate::Style;
use crate::checked_drawing::CheckedDrawing;
use crate::coset_outlines::CosetOutlines;
use crate::inks::{Inks, is_dense};

/// The side of the detail in pixels, the blank above it, and the number of vertices in it.
const SIDE: f64 = 640.0;
const TOP: f64 = 24.0;
const SHOWN: usize = 160;

impl Picture {
    /// The density map that suits a PNG. `None` if the drawing is small enough for lines, or is shown by its cosets.
    pub fn density(checked: &CheckedDrawing, style: &Style) -> Option<Self> {
        let (drawing, graph) = (&*checked.drawing, checked.drawing.graph());
        if !is_dense(graph)
            || (style.bands && CosetOutlines::new(&checked.subject, drawing, false).is_some())
        {
            return None;
        }
        let (placed, inks) =
            (CellOnPage::new(drawing), Inks::of_drawing(&checked.subject, drawing));
        let (left, palette, pen) = (placed.size[0] as f64, inks.palette(style), Pen::new(style));
        let type_size = style
            .room()
            .map_or(0.0, |room| 1.05 * Pen::LEAST * (left + SIDE + TOP) / room[0])
            .clamp(18.0, 60.0);
        let entries =
            if style.legend == crate::LegendPlace::None { Vec::new() } else { inks.legend() };
        let (legend, above) =
            (Legend::new(&entries, SIDE, false, type_size, pen), TOP + SIDE + 5.0 * type_size);
        let size = [left + SIDE + TOP, (placed.size[1] as f64).max(above + legend.size[1])];
        let mut picture = Picture::new(size, palette.background, style);
        picture.title =
            format!("{} on the torus", checked.subject.name.as_deref().unwrap_or("A graph"));
        picture.description = checked.caption() + ".";
        let is_chosen = style.cell != crate::CellShape::Auto || style.shift.is_some();
        picture.notes.extend(
            is_chosen.then(|| "it is a density map, so the choice of the cell is left out".into()),
        );
        picture.underlay = Some(density::raster(drawing, &inks, &placed, &palette));
        let cell =
            [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|corner| placed.on_page(corner));
        picture.layer("cell", Paint::stroke(palette.frame, 2.0).dashed(), &[]).polygon(cell);

        let detail = Detail::new(drawing);
        let (middle, zoom) = ([left + SIDE / 2.0, TOP + SIDE / 2.0], SIDE / 2.0 / detail.reach);
        let on_detail = |v: Vertex, step: Point| {
            let ([x, y], [dx, dy]) = (apart(drawing, v, detail.centre), drawing.cell().place(step));
            [middle[0] + zoom * (x + dx), middle[1] - zoom * (y + dy)].map(|t| t.clamp(-1e7, 1e7))
        };
        let frame = square(middle, SIDE / 2.0);
        for &dart in detail.vertices.iter().flat_map(|&v| graph.darts_at(v).iter().take(SHOWN)) {
            let (tail, start) = (graph.tail(dart), drawing.positions()[graph.tail(dart)]);
            let Some(ink) = inks.edge(dart.edge()) else { continue };
            // Edges that leave the detail far behind would hide the near ones.
            let opacity = if zoom * drawing.length(dart.edge()) > SIDE / 2.0 { 0.3 } else { 1.0 };
            let paint = Paint { opacity, ..Paint::stroke(palette.ink(ink), 1.5) };
            picture.layer("edges", paint, &frame).line(
                drawing.route(dart).map(|p| on_detail(tail, [p[0] - start[0], p[1] - start[1]])),
            );
        }
        for &v in &detail.vertices {
            let layer = picture.layer("vertices", Paint::fill(palette.ink(inks.vertex(v))), &frame);
            layer.vertex(on_detail(v, [0.0; 2]), 4.0, inks.is_square(v));
        }
        let half = (detail.reach * (placed.cell.area() / drawing.cell().area()).sqrt()).max(4.0);
        let layer = picture.layer("detail", Paint::stroke(palette.dual, 2.0), &[]);
        layer.polygon(square(placed.on_page(detail.centre), half));
        layer.polygon(frame);

        let name =
            String::from_iter(checked.subject.name.iter().flat_map(|name| name.chars().take(50)));
        let lines = [
            format!("{} vertices, {} edges", graph.vertex_count(), graph.edge_count()),
            checked.caption(),
            name,
        ];
        let layer = picture.layer("caption", Paint::fill(palette.plain), &[]);
        for (line, y) in lines.iter().zip([1.4, 2.7, 4.0]) {
            layer.text(line, [left, TOP + SIDE + y * type_size], type_size, Anchor::Start);
        }
        picture.add_legend(&legend, [left, above], &palette);
        Some(picture.finished())
    }
}

fn square([x, y]: Point, half: f64) -> [Point; 4] {
    [[x - half, y - half], [x + half, y - half], [x + half, y + half], [x - half, y + half]]
}

/// The shortest way from `point` to `vertex`, in the picture.
fn apart(drawing: &Drawing, vertex: Vertex, point: Point) -> Point {
    let gap = [0, 1].map(|axis| drawing.positions()[vertex][axis] - point[axis]);
    drawing.cell().place(gap.map(|x| x - x.round()))
}

/// The square round the vertex that is nearest to the middle of the cell.
struct Detail {
    centre: Point,
    reach: f64,
    vertices: Vec<Vertex>,
}

impl Detail {
    fn new(drawing: &Drawing) -> Self {
        let distance = |v: Vertex, to: Point| {
            apart(drawing, v, to).map(f64::abs).into_iter().fold(0.0, f64::max).to_bits()
        };
        let central = drawing.graph().vertices().min_by_key(|&v| distance(v, [0.5; 2]));
        let centre = central.map_or([0.5; 2], |v| drawing.positions()[v]);
        let mut near = Vec::from_iter(drawing.graph().vertices().map(|v| (distance(v, centre), v)));
        let shown = SHOWN.min(near.len() - 1);
        let reach = f64::from_bits(near.select_nth_unstable(shown).1.0).max(1e-15);
        let within = near.into_iter().filter(|&(bits, _)| f64::from_bits(bits) <= 1.25 * reach);
        Self { centre, reach, vertices: within.take(4 * SHOWN).map(|(_, v)| v).collect() }
    }
}
