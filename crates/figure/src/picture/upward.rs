//! An upward drawing as two tubes, unrolled: the layers of the horizontal torus, or the limbs of the
//! vertical one. Both rise up the page, and the left and right sides of each are glued.

use std::f64::consts::FRAC_PI_2;

use toroidal_core::{Drawing, Edge, Point, Pose, Table, Vertex};

use super::legend::Legend;
use super::{Anchor, Paint, Picture};
use crate::checked_drawing::CheckedDrawing;
use crate::inks::Inks;
use crate::palette::{Ink, Palette};
use crate::printable::{SHORT_LABEL, label_width};
use crate::{Labelling, Style};

const BORDER: f64 = 34.0;
const CAPTION: f64 = 26.0;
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

struct Panels<'a> {
    pose: Pose,
    tubes: Table<Edge, usize>,
    checked: &'a CheckedDrawing<'a>,
    palette: &'a Palette,
    inks: Inks,
    size: Point,
    radius: f64,
}

impl Picture {
    /// `None` if some arc passes from one tube to the other, as it may through the handle.
    pub(super) fn upward(checked: &CheckedDrawing, pose: Pose, style: &Style) -> Option<Self> {
        let (drawing, colouring) = (checked.drawing, checked.subject.colouring.as_ref());
        let tubes: Table<Edge, usize> =
            drawing.graph().edges().map(|arc| tube(drawing, pose, arc)).collect::<Option<_>>()?;
        let layers = 1 + tubes.values().iter().max().unwrap_or(&0);
        let wanted = room(drawing, pose, layers);
        let size = wanted.map(|side| side.clamp(300.0, MOST_SIDE).round());
        let radius = 12.0 * (1.5 * (size[0] / wanted[0]).min(size[1] / wanted[1])).min(1.0);
        let palette = style.palette(colouring.is_some());
        let page = [layers as f64 * (size[0] + BORDER) + BORDER, size[1] + 2.0 * BORDER + CAPTION];
        let inks = Inks::new(checked.subject);
        let legend = Legend::new(inks.legend(), page[0]);
        let whole = [page[0], page[1] + legend.height()];
        let mut picture = Picture::new(whole, palette.background, style.size);
        let name = checked.subject.name.as_deref().unwrap_or("A digraph");
        picture.title = format!("{name} on the {pose} torus");
        picture.description = format!(
            "{}. The sides of each layer are glued, and the layers share their lowest and highest circles.",
            checked.caption()
        );
        let panels = Panels { pose, tubes, checked, palette: &palette, inks, size, radius };
        for layer in 0..layers {
            panels.frame(&mut picture, layer);
            panels.arcs(&mut picture, layer);
            panels.vertices(&mut picture, layer, style.labels);
        }
        picture.add_legend(&legend, [BORDER - 16.0, page[1]], &palette);
        Some(picture)
    }
}

impl Panels<'_> {
    fn at(&self, layer: usize, [around, up]: Point) -> Point {
        [
            BORDER + layer as f64 * (self.size[0] + BORDER) + around * self.size[0],
            CAPTION + BORDER + (1.0 - up) * self.size[1],
        ]
    }

    fn corners(&self, layer: usize) -> [Point; 4] {
        [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|corner| self.at(layer, corner))
    }

    fn frame(&self, picture: &mut Picture, layer: usize) {
        let ([a, b, c, d], line) = (self.corners(layer), Paint::stroke(self.palette.frame, 1.2));
        picture
            .layer("cell", Paint::fill(self.palette.faded(self.palette.surface, 0.6)), &[])
            .polygon([a, b, c, d]);
        for (side, paint) in
            [([a, b], line), ([c, d], line), ([b, c], line.dashed()), ([a, d], line.dashed())]
        {
            picture.layer("cell", paint, &[]).line(side);
        }
        let caption = picture.layer("caption", Paint::fill(self.palette.plain), &[]);
        let titles = match self.pose {
            Pose::Horizontal => ["outer layer", "inner layer"],
            Pose::Vertical => ["right limb", "left limb"],
        };
        caption.text(titles[layer], [c[0].midpoint(d[0]), CAPTION], 16.0, Anchor::Middle);
    }

    fn route(&self, arc: Edge) -> Vec<Point> {
        let corners = Vec::from_iter(self.checked.drawing.route(arc.dart()));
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

    fn arcs(&self, picture: &mut Picture, layer: usize) {
        let (drawing, clip) = (self.checked.drawing, self.corners(layer));
        let width = (0.15 * self.radius).max(0.1);
        for ink in Ink::all().filter(|&ink| ink <= Ink::Muted) {
            let own = drawing
                .graph()
                .edges()
                .filter(|&arc| self.tubes[arc] == layer && self.inks.edge(arc) == Some(ink));
            let copies = |arc: Edge| {
                let route = self.route(arc);
                let (low, high) = super::bounds(&route);
                let shifts = (-high[0]).ceil() as i32..=(1.0 - low[0]).floor() as i32;
                shifts.map(move |shift| {
                    Vec::from_iter(
                        route.iter().map(|&[x, up]| self.at(layer, [x + f64::from(shift), up])),
                    )
                })
            };
            let routes = Vec::from_iter(own.flat_map(copies));
            let lines = picture.layer("edges", Paint::stroke(self.palette.ink(ink), width), &clip);
            routes.iter().for_each(|route| lines.line(route.iter().copied()));
            let heads = picture.layer("arrows", Paint::fill(self.palette.ink(ink)), &clip);
            let length = |pair: &&[Point]| {
                (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]).to_bits()
            };
            // On the longest segment, or else in the middle of a curve.
            let seats = routes.iter().filter_map(|route| match self.pose {
                Pose::Horizontal => {
                    route.windows(2).max_by_key(length).map(|pair| [pair[0], pair[1]])
                }
                Pose::Vertical => route.windows(2).nth((route.len() - 1) / 2).map(|pair| {
                    let reach = self.radius * 2.0 / f64::from_bits(length(&pair)).max(1e-9);
                    [-reach, reach].map(|times| {
                        [0, 1].map(|axis| pair[0][axis] + times * (pair[1][axis] - pair[0][axis]))
                    })
                }),
            });
            for pair in seats {
                let middle = [0, 1].map(|axis| pair[0][axis].midpoint(pair[1][axis]));
                heads.arrowhead(middle, pair[1], 5.5 * width);
            }
        }
    }

    fn vertices(&self, picture: &mut Picture, layer: usize, labelling: Labelling) {
        let graph = self.checked.drawing.graph();
        let labels = &self.checked.subject.labels;
        let positions = self.checked.drawing.positions();
        let is_here = |&v: &Vertex| {
            (layer == 0 && graph.degree(v) == 0)
                || graph.darts_at(v).iter().any(|dart| self.tubes[dart.edge()] == layer)
        };
        let on_page = |[around, up]: Point| self.at(layer, [around.fract(), up]);
        let spot = |v: Vertex| (v, on_page(unrolled(self.pose, positions[v])));
        let own = || graph.vertices().filter(is_here).map(spot);
        let is_labelled =
            labelling == Labelling::Always || (labelling == Labelling::Auto && self.radius >= 7.0);
        let is_inside =
            is_labelled && graph.vertices().all(|v| label_width(&labels.get(v)) <= SHORT_LABEL);
        let (ink, blank) = (self.palette.plain, self.palette.background);
        for (v, centre) in own() {
            let own = self.palette.ink(self.inks.vertex(v));
            let tint = if self.inks.vertex(v) > Ink::Muted { 0.5 } else { 0.0 };
            let hollow = Paint::fill(self.palette.faded(own, tint)).rimmed(own, 0.12 * self.radius);
            let (paint, share) = if is_inside { (hollow, 1.0) } else { (Paint::fill(own), 0.4) };
            picture.layer("vertices", paint, &[]).disc(centre, share * self.radius);
        }
        let paint = if is_inside { Paint::fill(ink) } else { Paint::fill(ink).rimmed(blank, 3.0) };
        let words = picture.layer("labels", paint, &[]);
        for (v, [x, y]) in own().filter(|_| is_labelled) {
            let label = labels.get(v);
            let size = self.radius * if label_width(&label) < SHORT_LABEL { 1.05 } else { 0.88 };
            let height = if is_inside { y } else { y + self.radius };
            words.text(&label, [x, height], size, Anchor::Middle);
        }
    }
}
