//! A picture as layers of lines, discs and text, in no file format. SVG, PNG, PDF and TikZ are all
//! written from it. Coordinates are pixels, with y running down.

mod chart;
mod cosets;
mod density;
mod detail;
mod flat;
mod growth;
mod label_placement;
mod legend;
mod line_art;
mod mesh_skin;
mod nested_cosets;
mod page;
mod plot;
mod regions;
mod sheet;
mod spectrum;
mod surface;
mod texture;
mod upward;

pub use spectrum::BandCurves;

use std::ops::Range;

use toroidal_core::Point;

use density::Raster;
pub use page::bounds;

use crate::palette::Rgb;

/// A picture, ready to be written in any picture format.
#[derive(Clone, Debug)]
pub struct Picture {
    size: Point,
    /// The size that the user asked for, which the picture is fitted into.
    pub pixels: Option<[u32; 2]>,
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
    /// The corners of its lines and polygons.
    pub points: Vec<[f32; 2]>,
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

#[derive(Clone, Debug)]
pub struct Text {
    pub words: String,
    /// A point on the baseline.
    pub at: Point,
    pub size: f64,
    pub anchor: Anchor,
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
    pub(crate) fn new(size: Point, background: Rgb, pixels: Option<[u32; 2]>) -> Self {
        let (title, description) = Default::default();
        Self {
            size,
            pixels,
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
                points: Vec::new(),
            });
        }
        let top = self.layers.len() - 1;
        &mut self.layers[top]
    }

    /// The corner and the size of what is shown, and the pixels for one of its units.
    pub fn view(&self) -> (Point, Point, f64) {
        let Some(pixels) = self.pixels.map(|pixels| pixels.map(f64::from)) else {
            return ([0.0; 2], self.size, 1.0);
        };
        let scale = (pixels[0] / self.size[0]).min(pixels[1] / self.size[1]);
        let extent = pixels.map(|side| side / scale);
        ([0, 1].map(|axis| (self.size[axis] - extent[axis]) / 2.0), extent, scale)
    }
}

impl Layer {
    fn corners(&mut self, corners: impl IntoIterator<Item = Point>) -> Range<usize> {
        let first = self.points.len();
        self.points.extend(corners.into_iter().map(|corner| corner.map(|x| x as f32)));
        first..self.points.len()
    }

    pub(crate) fn line(&mut self, corners: impl IntoIterator<Item = Point>) {
        let corners = self.corners(corners);
        self.shapes.push(Shape::Line(corners));
    }

    pub(crate) fn polygon(&mut self, corners: impl IntoIterator<Item = Point>) {
        let corners = self.corners(corners);
        self.shapes.push(Shape::Polygon(corners));
    }

    pub(crate) fn disc(&mut self, centre: Point, radius: f64) {
        self.shapes.push(Shape::Disc(centre.map(|x| x as f32), radius as f32));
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
        let first = y + (0.35 - LEADING * (lines.len() - 1) as f64 / 2.0) * size;
        for (index, line) in lines.into_iter().enumerate() {
            let words = crate::printable(line.trim_end_matches('\r')).into();
            let at = [x, first + LEADING * size * index as f64];
            self.shapes.push(Shape::Text(Text { words, at, size, anchor }.into()));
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
