//! An upward drawing as two tubes, unrolled: the layers of the horizontal torus, or the limbs of the
//! vertical one. Both rise up the page, and the left and right sides of each are glued.

use std::f64::consts::FRAC_PI_2;

use toroidal_core::{Drawing, Edge, Point, Pose, Table, Vertex};

use super::layout::Layout;
use super::painter::Painter;
use super::unrolled::{EdgeCopy, Unrolled, VertexCopy};
use super::{Anchor, Paint, Panel, Pen, Picture};
use crate::checked_drawing::CheckedDrawing;
use crate::face_tints::FaceLooks;
use crate::inks::Inks;
use crate::palette::Palette;
use crate::{CellShape, Style};

/// The gap between the two tubes.
const GAP: f64 = 34.0;
/// The room for each level and for each vertex on one, as far as the largest panel allows.
const STEP: f64 = 58.0;
const MOST_SIDE: f64 = 1500.0;

/// On the vertical torus a segment unrolls to a curve, which is drawn in pieces of this length.
const PIECE: f64 = 0.004;

/// A point as round a tube, and along it. The outer equator of a limb comes to the middle.
fn turned(pose: Pose, [x, y]: Point) -> Point {
    if pose == Pose::Horizontal { [x, y] } else { [y + 0.5, x] }
}

/// How far round its tube a point is, and how far up, from 0 to 1. That grows with its height.
fn unrolled(pose: Pose, point: Point) -> Point {
    let [around, along] = turned(pose, point);
    match pose {
        Pose::Horizontal => [around, 2.0 * ((along - 0.25).rem_euclid(1.0) - 0.5).abs()],
        Pose::Vertical => {
            [around, 0.5 + 0.5 * (FRAC_PI_2 * pose.height(point) / pose.height([0.25, 0.0])).sin()]
        }
    }
}

/// The tube that all of `arc` lies on, if there is one.
fn tube(drawing: &Drawing, pose: Pose, arc: Edge) -> Option<usize> {
    let (low, high) =
        super::bounds(&Vec::from_iter(drawing.route(arc.dart()).map(|point| turned(pose, point))));
    let halves = (low[1] + high[1]).round();
    ((2.0 * low[1] - halves).abs().max((2.0 * high[1] - halves).abs()) <= 0.5 + 1e-9)
        .then_some(halves.rem_euclid(2.0) as usize)
}

/// The size of a panel in which the vertices stand well apart.
fn room(drawing: &Drawing, pose: Pose, layers: usize) -> Point {
    let mut levels =
        Vec::from_iter(drawing.positions().values().iter().map(|&point| unrolled(pose, point)[1]));
    levels.sort_by(f64::total_cmp);
    let widest = levels.chunk_by(|a, b| b - a < 1e-7).map(<[f64]>::len).max().unwrap_or(0);
    let passing =
        drawing.graph().edges().map(|arc| turned(pose, drawing.displacement(arc.dart()))[1].abs());
    // Beyond the saddles of the vertical torus, vertices stand side by side.
    levels.retain(|up| pose == Pose::Horizontal || (0.15..0.85).contains(up));
    let gaps = levels.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap >= 1e-7);
    [
        (widest.div_ceil(layers) as f64 + passing.sum::<f64>()).max(4.0) * 1.2 * STEP,
        STEP / gaps.fold(0.5, f64::min),
    ]
}

/// The tubes on the page.
struct Tubes<'a> {
    pose: Pose,
    tubes: Table<Edge, usize>,
    drawing: &'a Drawing,
    /// The top left corner of the first, the size of each, and the gap between them.
    corner: Point,
    size: Point,
    gap: f64,
}

/// Whether no arc passes from one tube to the other, so that the drawing is shown as those.
pub(crate) fn has_layers(drawing: &Drawing, pose: Pose) -> bool {
    drawing.graph().edges().all(|arc| tube(drawing, pose, arc).is_some())
}

impl Picture {
    /// `None` if some arc passes from one tube to the other, as it may through the handle.
    pub(super) fn upward(checked: &CheckedDrawing, pose: Pose, style: &Style) -> Option<Self> {
        let (drawing, pen) = (&*checked.drawing, Pen::new(style));
        let tubes: Table<Edge, usize> =
            drawing.graph().edges().map(|arc| tube(drawing, pose, arc)).collect::<Option<_>>()?;
        let layers = 1 + tubes.values().iter().max().unwrap_or(&0);
        let wanted = room(drawing, pose, layers);
        let size = wanted.map(|side| side.clamp(300.0, MOST_SIDE).round());
        let inks = Inks::new(&checked.subject);
        let (palette, faces) = (inks.palette(style), FaceLooks::none(&inks));
        let border = [2.0 * pen.radius(), 1.4 * pen.radius() + 1.8 * pen.type_size];
        let layout = Layout::new(
            [layers as f64 * (size[0] + GAP) - GAP, size[1]],
            border,
            inks.legend(),
            style,
        );
        let mut picture = layout.picture(&palette, style);
        let name = checked.subject.name.as_deref().unwrap_or("A digraph");
        picture.title = format!("{name} on the {pose} torus");
        picture.description = format!(
            "{}. The sides of each layer are glued, and the layers share their lowest and highest circles.",
            checked.caption()
        );
        let is_chosen = style.cell != CellShape::Auto || style.shift.is_some();
        picture.notes.extend(
            is_chosen.then(|| "it shows layers, so the choice of the cell is left out".into()),
        );
        picture.panels.push(Panel::new(&inks));
        let size = size.map(|side| layout.factor * side);
        let radius = 18.0 * (size[0] / wanted[0]).min(size[1] / wanted[1]);
        let tubes =
            Tubes { pose, tubes, drawing, corner: layout.corner, size, gap: layout.factor * GAP };
        let mut painter = Painter::new(picture, &inks, &faces, &palette, pen);
        for layer in 0..layers {
            tubes.frame(&mut painter.picture, layer, pen, &palette);
            painter.paint(&tubes.unrolled(layer, Unrolled::new(radius, pen)));
        }
        Some(painter.finish())
    }
}

impl Tubes<'_> {
    fn at(&self, layer: usize, [around, up]: Point) -> Point {
        [
            self.corner[0] + layer as f64 * (self.size[0] + self.gap) + around * self.size[0],
            self.corner[1] + (1.0 - up) * self.size[1],
        ]
    }

    fn corners(&self, layer: usize) -> [Point; 4] {
        [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|corner| self.at(layer, corner))
    }

    fn frame(&self, picture: &mut Picture, layer: usize, pen: Pen, palette: &Palette) {
        let ([a, b, c, d], line) =
            (self.corners(layer), Paint::stroke(palette.frame, 0.6 * pen.line_width.min(2.2)));
        picture
            .layer("cell", Paint::fill(palette.faded(palette.surface, 0.6)), &[])
            .polygon([a, b, c, d]);
        for (side, paint) in
            [([a, b], line), ([c, d], line), ([b, c], line.dashed()), ([a, d], line.dashed())]
        {
            picture.layer("cell", paint, &[]).line(side);
        }
        let titles = match self.pose {
            Pose::Horizontal => ["outer layer", "inner layer"],
            Pose::Vertical => ["right limb", "left limb"],
        };
        let at = [c[0].midpoint(d[0]), c[1] - 1.4 * pen.radius() - 0.9 * pen.type_size];
        let size = pen.type_size * if pen.is_tight { 1.0 } else { 1.25 };
        picture.layer("caption", Paint::fill(palette.plain), &[]).text(
            titles[layer],
            at,
            size,
            Anchor::Middle,
        );
    }

    fn route(&self, arc: Edge) -> Vec<Point> {
        let corners = Vec::from_iter(self.drawing.route(arc.dart()));
        let pieces = corners.windows(2).flat_map(|pair| {
            let step = [0, 1].map(|axis| pair[1][axis] - pair[0][axis]);
            let for_curve = (step[0].hypot(step[1]) / PIECE).clamp(1.0, 64.0) as u32;
            let count = if self.pose == Pose::Vertical { for_curve } else { 1 };
            (1..=count).map(move |piece| {
                [0, 1].map(|axis| pair[0][axis] + step[axis] * f64::from(piece) / f64::from(count))
            })
        });
        let points = corners.iter().copied().take(1).chain(pieces);
        points.map(|point| unrolled(self.pose, point)).collect()
    }

    fn unrolled(&self, layer: usize, mut map: Unrolled) -> Unrolled {
        let graph = self.drawing.graph();
        (map.clip, map.is_curved) = (self.corners(layer).into(), self.pose == Pose::Vertical);
        for edge in graph.edges().filter(|&arc| self.tubes[arc] == layer) {
            let corners = self.route(edge);
            let (low, high) = super::bounds(&corners);
            for shift in (-high[0]).ceil() as i32..=(1.0 - low[0]).floor() as i32 {
                let route = map.add_points(
                    corners.iter().map(|&[x, up]| self.at(layer, [x + f64::from(shift), up])),
                );
                map.edges.push(EdgeCopy { edge, route, scale: 1.0, is_copy: false });
            }
        }
        let is_here = |&v: &Vertex| {
            (layer == 0 && graph.degree(v) == 0)
                || graph.darts_at(v).iter().any(|dart| self.tubes[dart.edge()] == layer)
        };
        for vertex in graph.vertices().filter(is_here) {
            let [around, up] = unrolled(self.pose, self.drawing.positions()[vertex]);
            let (centre, room) = (self.at(layer, [around.fract(), up]), 1.35 * map.radius);
            map.vertices.push(VertexCopy { vertex, centre, room, scale: 1.0, is_inside: true });
        }
        map
    }
}
