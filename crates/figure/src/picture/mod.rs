//! A picture as layers of lines, discs and text, in no file format. SVG, PNG, PDF and TikZ are all
//! written from it. Coordinates are pixels, with y running down.

mod chart;
mod cosets;
mod density;
mod detail;
mod flat;
mod growth;
mod label_placement;
mod layout;
mod legend;
mod line_art;
mod mesh_skin;
mod nested_cosets;
mod outline;
mod page;
mod painter;
mod panel;
mod plot;
mod regions;
mod sheet;
mod spectrum;
mod surface;
mod texture;
mod unrolled;
mod upward;

pub(crate) use flat::{CommonCell, thinning};
pub use panel::{Copies, Element, Panel, Tag};
pub(crate) use sheet::Exhibit;
pub use spectrum::BandCurves;
pub(crate) use upward::has_layers;

use std::ops::Range;

use toroidal_core::Point;

use density::Raster;
pub use page::bounds;
pub(crate) use page::{is_plane, shaped};

use crate::Style;
use crate::palette::Rgb;
use crate::pen::Pen;
use crate::style::POINT;
use crate::typesetting::{self, Run};

/// A picture, ready to be written in any picture format.
#[derive(Clone, Debug)]
pub struct Picture {
    size: Point,
    /// The size that the user asked for, which the picture is fitted into.
    pub pixels: Option<[u32; 2]>,
    /// The same on paper, as in a [`Style`].
    pub paper: Option<(f64, Option<f64>)>,
    /// What the user should know that it leaves out.
    pub notes: Vec<String>,
    /// The graphs that it shows.
    pub panels: Vec<Panel>,
    /// Whether text between dollar signs is mathematics.
    pub has_math: bool,
    /// What it shows, in a few words.
    pub title: String,
    /// What was checked.
    pub description: String,
    /// The colour of the page.
    pub background: Rgb,
    /// What lies under the layers of a PNG.
    pub underlay: Option<Raster>,
    /// If it shows the cell of a drawing: where its origin is, and the pixels for a length of 1.
    pub plane: Option<(Point, f64)>,
    /// From the bottom up.
    pub layers: Vec<Layer>,
}

/// Shapes that share their paint.
#[derive(Clone, Debug)]
pub struct Layer {
    /// What a user who edits the file knows the layer by.
    pub class: &'static str,
    /// How the shapes are painted.
    pub paint: Paint,
    /// The polygon outside which nothing of it shows; empty for none.
    pub clip: Vec<Point>,
    /// From the bottom up.
    pub shapes: Vec<Shape>,
    /// What each of those stands for.
    pub tags: Vec<Tag>,
    /// The corners of its lines and polygons.
    pub points: Vec<[f32; 2]>,
    /// The index of the panel that it belongs to, if any.
    pub panel: Option<usize>,
    /// If it repeats the graph as the [`Copies`] of that panel say: by how much its lines are thinner than at the centre.
    pub repeats: Option<f64>,
    /// That of the next shapes.
    tag: Tag,
}

/// How shapes are painted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paint {
    /// The colour inside.
    pub fill: Option<Rgb>,
    /// The colour of the outline. That of text is a halo under it.
    pub stroke: Option<Rgb>,
    /// The width of the outline.
    pub width: f64,
    /// From 0 to 1.
    pub opacity: f64,
    /// Whether lines have [`DASHES`].
    pub is_dashed: bool,
    /// Whether lines stop dead at their ends, and are not rounded.
    pub is_blunt: bool,
}

/// One thing in a layer.
#[derive(Clone, Debug)]
pub enum Shape {
    /// Through these points of the layer.
    Line(Range<usize>),
    /// The same, closed.
    Polygon(Range<usize>),
    /// A centre and a radius.
    Disc([f32; 2], f32),
    /// One line of text.
    Text(Box<Text>),
}

/// One line of text.
#[derive(Clone, Debug)]
pub struct Text {
    /// As the user wrote them, but for control characters.
    pub words: String,
    /// A point on the baseline.
    pub at: Point,
    /// That of the type.
    pub size: f64,
    /// Which part stands at that point.
    pub anchor: Anchor,
}

impl Text {
    /// Its runs, and where the first begins. With `math`, formulas are set.
    pub fn runs(&self, math: bool) -> (Vec<Run>, f64) {
        let runs = typesetting::runs(&self.words, math);
        let width = self.size * runs.iter().map(Run::end).fold(0.0, f64::max);
        (runs, self.at[0] - width * f64::from(self.anchor as u8) / 2.0)
    }

    /// The corners of the box round it.
    pub fn bounds(&self, math: bool) -> (Point, Point) {
        let (runs, left) = self.runs(math);
        let right = left + self.size * runs.iter().map(Run::end).fold(0.0, f64::max);
        ([left, self.at[1] - 0.75 * self.size], [right, self.at[1] + 0.15 * self.size])
    }
}

/// Which part of a text stands at its point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// Its left end.
    Start,
    /// Its middle.
    Middle,
    /// Its right end.
    End,
}

/// The lengths of a dash and of a gap, in widths of the line.
pub const DASHES: [f64; 2] = [5.0, 4.0];
/// The middle of a line of text lies so far above its baseline, in sizes of the type.
pub const MIDLINE: f64 = 0.35;
/// From one line of a label to the next, in sizes of the type.
const LEADING: f64 = 1.1;
/// Further breaks in a label are written as `\n`.
const MOST_LINES: usize = 8;

impl Paint {
    const NONE: Self = Self {
        fill: None,
        stroke: None,
        width: 0.0,
        opacity: 1.0,
        is_dashed: false,
        is_blunt: false,
    };

    pub(crate) fn fill(colour: Rgb) -> Self {
        Self { fill: Some(colour), ..Self::NONE }
    }

    pub(crate) fn stroke(colour: Rgb, width: f64) -> Self {
        Self::NONE.rimmed(colour, width)
    }

    pub(crate) fn rimmed(self, colour: Rgb, width: f64) -> Self {
        Self { stroke: Some(colour), width, ..self }
    }

    pub(crate) fn dashed(self) -> Self {
        Self { is_dashed: true, is_blunt: true, ..self }
    }
}

impl Picture {
    /// A blank page, which is to be fitted to the size of the `style`.
    pub(crate) fn new(size: Point, background: Rgb, style: &Style) -> Self {
        let (title, description) = Default::default();
        Self {
            size,
            pixels: style.size.filter(|_| style.paper.is_none()),
            paper: style.paper,
            notes: Vec::new(),
            panels: Vec::new(),
            has_math: style.math,
            title,
            description,
            background,
            underlay: None,
            plane: None,
            layers: Vec::new(),
        }
    }

    /// The top layer if it is of this kind, and otherwise a new one.
    pub(crate) fn layer(
        &mut self,
        class: &'static str,
        paint: Paint,
        clip: &[Point],
    ) -> &mut Layer {
        self.layers.pop_if(|top| top.shapes.is_empty());
        if !self
            .layers
            .last()
            .is_some_and(|top| top.class == class && top.paint == paint && top.clip == clip)
        {
            self.layers.push(Layer {
                class,
                paint,
                clip: clip.into(),
                shapes: Vec::new(),
                tags: Vec::new(),
                points: Vec::new(),
                panel: self.panels.len().checked_sub(1).filter(|_| class != "legend"),
                repeats: None,
                tag: Tag::default(),
            });
        }
        let top = self.layers.len() - 1;
        self.layers[top].tag = Tag::default();
        &mut self.layers[top]
    }

    /// The size of its own page.
    pub(crate) fn extent(&self) -> Point {
        self.size
    }

    /// The corner and the size of what is shown, and the pixels for one of its units.
    pub fn view(&self) -> (Point, Point, f64) {
        let in_pixels = |(width, height): (f64, Option<f64>)| {
            [width, height.unwrap_or(width * self.size[1] / self.size[0])].map(|own| own * POINT)
        };
        let Some(pixels) = self.paper.map(in_pixels).or(self.pixels.map(|own| own.map(f64::from)))
        else {
            return ([0.0; 2], self.size, 1.0);
        };
        let scale = (pixels[0] / self.size[0]).min(pixels[1] / self.size[1]);
        let extent = pixels.map(|side| side / scale);
        ([0, 1].map(|axis| (self.size[axis] - extent[axis]) / 2.0), extent, scale)
    }
}

impl Layer {
    /// The same, with its next shapes standing for an `element`, or for a further copy of one.
    pub(crate) fn of(&mut self, element: Element, is_copy: bool) -> &mut Self {
        self.tag = Tag { element: Some(element), is_copy };
        self
    }

    fn add(&mut self, shape: Shape) {
        self.shapes.push(shape);
        self.tags.push(self.tag);
    }

    fn corners(&mut self, corners: impl IntoIterator<Item = Point>) -> Range<usize> {
        let first = self.points.len();
        self.points.extend(corners.into_iter().map(|corner| corner.map(|x| x as f32)));
        first..self.points.len()
    }

    pub(crate) fn line(&mut self, corners: impl IntoIterator<Item = Point>) {
        let corners = self.corners(corners);
        self.add(Shape::Line(corners));
    }

    pub(crate) fn polygon(&mut self, corners: impl IntoIterator<Item = Point>) {
        let corners = self.corners(corners);
        self.add(Shape::Polygon(corners));
    }

    pub(crate) fn disc(&mut self, centre: Point, radius: f64) {
        self.add(Shape::Disc(centre.map(|x| x as f32), radius as f32));
    }

    /// A disc, or a square that looks as large.
    pub(crate) fn vertex(&mut self, [x, y]: Point, radius: f64, is_square: bool) {
        let half = 0.92 * radius;
        if is_square {
            self.polygon([
                [x - half, y - half],
                [x + half, y - half],
                [x + half, y + half],
                [x - half, y + half],
            ]);
        } else {
            self.disc([x, y], radius);
        }
    }

    /// Text in one or more lines, which have their middle at this height.
    pub(crate) fn text(&mut self, words: &str, [x, y]: Point, size: f64, anchor: Anchor) {
        let lines =
            Vec::from_iter(words.strip_suffix('\n').unwrap_or(words).splitn(MOST_LINES, '\n'));
        let first = y + (MIDLINE - LEADING * (lines.len() - 1) as f64 / 2.0) * size;
        for (index, line) in lines.into_iter().enumerate() {
            let words = crate::printable(line.trim_end_matches('\r')).into();
            let at = [x, first + LEADING * size * index as f64];
            self.add(Shape::Text(Text { words, at, size, anchor }.into()));
        }
    }

    /// An arrowhead round `middle` that points to `to`, and is shortened if that is near.
    pub(crate) fn arrowhead(&mut self, [x, y]: Point, [to_x, to_y]: Point, length: f64) {
        let [dx, dy] =
            [to_x - x, to_y - y].map(|d| d * length / (to_x - x).hypot(to_y - y).max(1.5 * length));
        self.polygon(
            [(0.6, 0.0), (-0.5, 0.42), (-0.5, -0.42)]
                .map(|(ahead, aside)| [x + ahead * dx - aside * dy, y + ahead * dy + aside * dx]),
        );
    }
}
