//! An upward drawing as two tubes, unrolled: the layers of the horizontal torus, or the limbs of the
//! vertical one. Both rise up the page, and the left and right sides of each are glued.

use toroidal_core::{Edge, Point, Pose, Vertex};

use super::{Anchor, Figure, Paint, legend};
use crate::palette::{HUES, Ink, Palette};
use crate::{Labelling, Report, Style};

const BORDER: f64 = 34.0;
const CAPTION: f64 = 26.0;
/// The room for each level and for each vertex on one, as far as the largest panel allows.
const STEP: f64 = 58.0;
const MOST_SIDE: f64 = 1500.0;

/// How far up its layer a point is, from 0 to 1.
fn rise(y: f64) -> f64 {
    2.0 * ((y - 0.25).rem_euclid(1.0) - 0.5).abs()
}

/// A point as round a tube, and along it. The outer equator of a limb comes to the middle.
fn turned(pose: Pose, [x, y]: Point) -> Point {
    if pose == Pose::Horizontal { [x, y] } else { [y + 0.5, x] }
}

/// Whether `route`, already turned, stays on the tube that its two ends pick.
fn keeps_to_its_tube(route: &[Point]) -> bool {
    let (start, end) = (route[0][1], route[route.len() - 1][1]);
    let centre = if end < start {
        (start.midpoint(end) - 0.5).round() + 0.5
    } else {
        start.midpoint(end).round()
    };
    route.iter().all(|point| (point[1] - centre).abs() <= 0.25 + 1e-9)
}

struct Panels<'a> {
    pose: Pose,
    report: &'a Report<'a>,
    palette: &'a Palette,
    size: Point,
    radius: f64,
}

impl Figure {
    /// `None` if some arc passes from one tube to the other, as it may through the handle.
    pub(super) fn layers(report: &Report, pose: Pose, style: &Style) -> Option<Self> {
        let (drawing, colouring) = (report.drawing, report.subject.colouring.as_ref());
        let route =
            |arc: Edge| Vec::from_iter(drawing.route(arc.dart()).map(|point| turned(pose, point)));
        drawing.graph().edges().all(|arc| keeps_to_its_tube(&route(arc))).then_some(())?;
        let along = |arc: Edge| turned(pose, drawing.displacement(arc.dart()))[1];
        let layers = 1 + usize::from(drawing.graph().edges().any(|arc| along(arc) < 0.0));
        let mut levels = Vec::from_iter(
            drawing.positions().values().iter().map(|&point| (turned(pose, point)[1] * 1e9) as u64),
        );
        levels.sort_unstable();
        let rows = Vec::from_iter(levels.chunk_by(|a, b| a == b).map(<[u64]>::len));
        let rises = Vec::from_iter(levels.iter().map(|&y| rise(y as f64 / 1e9)));
        let least = rises
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).abs())
            .filter(|&gap| gap > 1e-7)
            .fold(0.5, f64::min);
        let passing = drawing.graph().edges().map(|arc| along(arc).abs()).sum::<f64>();
        let wanted = [
            (rows.iter().copied().max().unwrap_or(0) as f64 + passing).max(4.0) * 1.2 * STEP,
            STEP / least,
        ];
        let size = wanted.map(|side| side.clamp(300.0, MOST_SIDE).round());
        let radius = 12.0 * (1.5 * (size[0] / wanted[0]).min(size[1] / wanted[1])).min(1.0);
        let palette = style.palette(colouring.is_some());
        let page = [layers as f64 * (size[0] + BORDER) + BORDER, size[1] + 2.0 * BORDER + CAPTION];
        let mut figure = Figure::new(
            [page[0], page[1] + legend::height(colouring)],
            palette.background,
            style.size,
        );
        figure.title = format!(
            "{} on the {} torus",
            report.subject.name.as_deref().unwrap_or("A digraph"),
            pose.as_str()
        );
        figure.description = format!(
            "{}. The sides of each layer are glued, and the layers share their lowest and highest circles.",
            report.state()
        );
        let panels = Panels { pose, report, palette: &palette, size, radius };
        for layer in 0..layers {
            panels.frame(&mut figure, layer);
            panels.arcs(&mut figure, layer);
            panels.vertices(&mut figure, layer, style.labels);
        }
        figure.add_legend(colouring, [BORDER - 16.0, page[1]], &palette);
        Some(figure)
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

    fn frame(&self, figure: &mut Figure, layer: usize) {
        let ([a, b, c, d], line) = (self.corners(layer), Paint::stroke(self.palette.frame, 1.2));
        figure
            .layer("cell", Paint::fill(self.palette.faded(self.palette.surface, 0.6)), &[])
            .polygon([a, b, c, d]);
        for (side, paint) in
            [([a, b], line), ([c, d], line), ([b, c], line.dashed()), ([a, d], line.dashed())]
        {
            figure.layer("cell", paint, &[]).line(side);
        }
        let caption = figure.layer("caption", Paint::fill(self.palette.plain), &[]);
        caption.text(
            if self.pose == Pose::Horizontal {
                ["outer layer", "inner layer"]
            } else {
                ["right limb", "left limb"]
            }[layer],
            [c[0].midpoint(d[0]), CAPTION],
            16.0,
            Anchor::Middle,
        );
    }

    fn unrolled(&self, point: Point) -> Point {
        let [around, along] = turned(self.pose, point);
        [around, rise(along)]
    }

    fn layer_of_arc(&self, arc: Edge) -> usize {
        usize::from(turned(self.pose, self.report.drawing.displacement(arc.dart()))[1] < 0.0)
    }

    fn arcs(&self, figure: &mut Figure, layer: usize) {
        let (drawing, colouring, clip) =
            (self.report.drawing, self.report.subject.colouring.as_ref(), self.corners(layer));
        let width = (0.15 * self.radius).max(0.1);
        for ink in (0..HUES).map(Ink::hue).chain([Ink::Plain]) {
            let own = drawing.graph().edges().filter(|&arc| {
                self.layer_of_arc(arc) == layer && legend::ink(colouring, arc) == ink
            });
            let copies = |arc: Edge| {
                let route =
                    Vec::from_iter(drawing.route(arc.dart()).map(|point| self.unrolled(point)));
                let (low, high) = super::bounds(&route);
                let shifts = (-high[0]).ceil() as i32..=(1.0 - low[0]).floor() as i32;
                shifts.map(move |shift| {
                    Vec::from_iter(
                        route.iter().map(|&[x, up]| self.at(layer, [x + f64::from(shift), up])),
                    )
                })
            };
            let routes = Vec::from_iter(own.flat_map(copies));
            let lines = figure.layer("edges", Paint::stroke(self.palette.ink(ink), width), &clip);
            routes.iter().for_each(|route| lines.line(route.iter().copied()));
            let heads = figure.layer("arrows", Paint::fill(self.palette.ink(ink)), &clip);
            let length = |pair: &&[Point]| {
                (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]).to_bits()
            };
            for pair in routes.iter().filter_map(|route| route.windows(2).max_by_key(length)) {
                heads.arrowhead(
                    [0, 1].map(|axis| pair[0][axis].midpoint(pair[1][axis])),
                    pair[1],
                    5.5 * width,
                );
            }
        }
    }

    fn vertices(&self, figure: &mut Figure, layer: usize, labelling: Labelling) {
        let (graph, labels, positions) = (
            self.report.drawing.graph(),
            &self.report.subject.labels,
            self.report.drawing.positions(),
        );
        let is_here = |&v: &Vertex| {
            (layer == 0 && graph.degree(v) == 0)
                || graph.darts_at(v).iter().any(|dart| self.layer_of_arc(dart.edge()) == layer)
        };
        let own = || {
            graph
                .vertices()
                .filter(is_here)
                .map(|v| (v, self.unrolled(positions[v])))
                .map(|(v, [around, up])| (v, self.at(layer, [around.fract(), up])))
        };
        let is_labelled =
            labelling == Labelling::Always || (labelling == Labelling::Auto && self.radius >= 7.0);
        let is_inside = is_labelled && graph.vertices().all(|v| labels.get(v).chars().count() <= 3);
        let (ink, blank) = (self.palette.plain, self.palette.background);
        let discs = figure.layer(
            "vertices",
            if is_inside {
                Paint::fill(blank).rimmed(ink, 0.12 * self.radius)
            } else {
                Paint::fill(ink)
            },
            &[],
        );
        own().for_each(|(_, centre)| {
            discs.disc(centre, if is_inside { self.radius } else { 0.4 * self.radius })
        });
        let words = figure.layer(
            "labels",
            if is_inside { Paint::fill(ink) } else { Paint::fill(ink).rimmed(blank, 3.0) },
            &[],
        );
        for (v, [x, y]) in own().filter(|_| is_labelled) {
            let label = labels.get(v);
            let size = self.radius * if label.chars().count() < 3 { 1.05 } else { 0.88 };
            words.text(
                &label,
                [x, if is_inside { y } else { y + self.radius }],
                size,
                Anchor::Middle,
            );
        }
    }
}
