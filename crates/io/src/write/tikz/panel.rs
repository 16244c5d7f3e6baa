//! The body of a TikZ file for one graph. Its faces and edges stand once, in a loop over their copies.

use std::ops::Range;

use glam::DVec2;
use toroidal_figure::unstable::{Anchor, Copies, Element, Layer, MIDLINE, Panel, Shape, Text};

use super::coordinates::Coordinates;
use super::styles::Styles;
use super::{number, with_formulas};
use crate::write::escape::tex;

/// A copy of a vertex with a smaller radius in points is left out.
const LEAST_RADIUS: f64 = 0.5;
/// One line has at most so many shapes.
const MOST_IN_LINE: usize = 10;

pub(super) struct PanelWriter<'a> {
    panel: &'a Panel,
    coordinates: Coordinates<'a>,
    unit: f64,
    has_math: bool,
    styles: &'a mut Styles,
    lines: Vec<String>,
}

fn points_of(layer: &Layer, corners: &Range<usize>) -> Vec<DVec2> {
    layer.points[corners.clone()].iter().map(|own| own.map(f64::from).into()).collect()
}

fn millionths(own: f64) -> String {
    number(1e6 * own, 0)
}

impl<'a> PanelWriter<'a> {
    pub(super) fn new(panel: &'a Panel, unit: f64, has_math: bool, styles: &'a mut Styles) -> Self {
        Self {
            panel,
            coordinates: Coordinates::new(panel, unit),
            unit,
            has_math,
            styles,
            lines: Vec::new(),
        }
    }

    pub(super) fn write(mut self, layers: &[Layer]) -> String {
        self.lines.push(format!("\\begin{{scope}}[{}]", self.coordinates.scope()));
        let loops = self.define_points();
        let layers = Vec::from_iter(layers.iter().filter(|layer| !layer.shapes.is_empty()));
        for clipped in layers.chunk_by(|a, b| a.clip == b.clip) {
            let clip = Vec::from_iter(clipped[0].clip.iter().map(|&own| DVec2::from(own)));
            self.lines.extend((!clip.is_empty()).then(|| {
                format!("\\begin{{scope}}\\clip {};", self.coordinates.path(&clip, true))
            }));
            // All faces must lie under all edges, so each kind has a loop of its own.
            for kind in clipped.chunk_by(|a, b| a.class == b.class) {
                let repeating = loops.as_ref().filter(|_| kind[0].repeats.is_some());
                self.lines.extend(repeating.map(|own| own[0].clone()));
                kind.iter().for_each(|layer| self.write_layer(layer, repeating.is_some()));
                self.lines.extend(repeating.map(|own| own[1].clone()));
            }
            self.lines.extend((!clip.is_empty()).then(|| "\\end{scope}".into()));
        }
        self.lines.join("\n") + "\n\\end{scope}\n"
    }

    /// Gives the lines that begin and end a loop over the copies, if there is one.
    fn define_points(&mut self) -> Option<[String; 2]> {
        let point = |(name, point): &(String, [f64; 2])| match &self.panel.copies {
            Copies::Disc(_, is_klein) => {
                let own = self.coordinates.own((*point).into());
                let own = if *is_klein {
                    own / (1.0 + (1.0 - own.length_squared()).max(0.0).sqrt())
                } else {
                    own
                };
                format!(
                    "  \\toroidalpoint{{{name}}}{{{}}}{{{}}}",
                    millionths(own.x),
                    millionths(own.y)
                )
            }
            _ => format!("  \\coordinate ({name}) at {};", self.coordinates.bare((*point).into())),
        };
        let points = Vec::from_iter(self.panel.points.iter().map(point));
        let (copies, begin, end, first) = match &self.panel.copies {
            Copies::Lattice(shifts) if !shifts.is_empty() => (
                Vec::from_iter(shifts.iter().map(|[x, y]| format!("{x}/{y}"))).join(", "),
                r"\foreach \i/\j in \toroidalcopies {\begin{scope}[shift={(\i,\j)}]\toroidalpoints",
                r"\end{scope}}",
                r"\toroidalpoints",
            ),
            Copies::Disc(isometries, _) => {
                let entries = isometries.iter().rev().map(|own| {
                    let [a, b] =
                        [0, 2].map(|at| DVec2::new(own.entries()[at], own.entries()[at + 1]));
                    let [u, c] = [a, b].map(|above| above.rotate(a) / a.length_squared());
                    let numbers = [u.x, u.y, c.x, c.y].map(millionths).join("/");
                    format!("\n  {numbers}/{}", if own.is_mirror() { -1 } else { 1 })
                });
                (
                    Vec::from_iter(entries).join(","),
                    r"\foreach \ux/\uy/\cx/\cy/\m in \toroidalcopies {\toroidalpoints",
                    "}",
                    r"\foreach \ux/\uy/\cx/\cy/\m in {1000000/0/0/0/1} {\toroidalpoints}",
                )
            }
            _ => {
                self.lines.extend(points);
                return None;
            }
        };
        self.lines.push(format!(
            "\\def\\toroidalpoints{{\n{}}}\n\\def\\toroidalcopies{{{copies}}}\n{first}",
            points.join("\n")
        ));
        Some([begin.into(), format!("{end}{first}")])
    }

    fn write_layer(&mut self, layer: &Layer, is_in_loop: bool) {
        let is_written = |&index: &usize| match &layer.shapes[index] {
            _ if !layer.tags[index].is_copy => true,
            Shape::Disc(_, radius) => f64::from(*radius) * self.unit >= LEAST_RADIUS,
            _ => !is_in_loop,
        };
        let indices = Vec::from_iter((0..layer.shapes.len()).filter(is_written));
        let radii = indices.iter().filter_map(|&at| {
            if let Shape::Disc(_, radius) = layer.shapes[at] { Some(Some(radius)) } else { None }
        });
        let radius = radii.reduce(|one, other| one.filter(|_| one == other)).flatten();
        let are_alike = |&a: &usize, &b: &usize| {
            layer.tags[a] == layer.tags[b]
                && match (&layer.shapes[a], &layer.shapes[b]) {
                    (Shape::Text(one), Shape::Text(other)) => {
                        (&one.words, one.size) == (&other.words, other.size)
                            && layer.tags[a].is_copy
                    }
                    (Shape::Disc(..), Shape::Disc(..)) | (Shape::Line(_), Shape::Line(_)) => true,
                    _ => false,
                }
        };
        for run in indices.chunk_by(are_alike).flat_map(|run| run.chunks(MOST_IN_LINE)) {
            let shapes = Vec::from_iter(run.iter().map(|&at| &layer.shapes[at]));
            let line = match shapes[0] {
                Shape::Text(text) if text.words.is_empty() => continue,
                Shape::Text(text) => self.nodes(layer, text, &shapes, layer.tags[run[0]].element),
                Shape::Disc(..) => self.discs(layer, &shapes, radius),
                _ => self.paths(layer, &shapes, is_in_loop),
            };
            self.lines.push(format!("  {line}"));
        }
    }

    fn paths(&mut self, layer: &Layer, shapes: &[&Shape], is_in_loop: bool) -> String {
        let is_in_disc = is_in_loop && matches!(self.panel.copies, Copies::Disc(..));
        let mut paint = layer.paint;
        paint.width /= layer.repeats.filter(|_| is_in_disc).unwrap_or(1.0);
        let mut style = self.styles.of_shapes(layer.class, paint, None);
        let mut parts = Vec::new();
        for shape in shapes {
            let (Shape::Line(corners) | Shape::Polygon(corners)) = shape else { continue };
            let points = points_of(layer, corners);
            if !is_in_disc {
                parts.push(self.coordinates.path(&points, matches!(shape, Shape::Polygon(_))));
                continue;
            }
            let names = Vec::from_iter(
                points.iter().filter_map(|&own| Some(self.coordinates.name(own)?.0)),
            );
            let Some((first, last)) = names.first().zip(names.last()) else { continue };
            if parts.is_empty() && paint.stroke.is_some() {
                style += &format!(", shrunk={{{first}}}{{{last}}}");
            }
            let steps =
                names.windows(2).map(|pair| format!(" \\geodesic{{{}}}{{{}}}", pair[0], pair[1]));
            parts.push(format!("({first}){}", String::from_iter(steps)));
        }
        format!("\\path[{style}] {};", parts.join(" "))
    }

    /// With a `radius`, all discs of the layer have that.
    fn discs(&mut self, layer: &Layer, shapes: &[&Shape], radius: Option<f32>) -> String {
        let style = self.styles.of_shapes(layer.class, layer.paint, radius);
        let discs = Vec::from_iter(shapes.iter().filter_map(|shape| match shape {
            Shape::Disc(centre, own) => Some((
                self.coordinates.point(centre.map(f64::from).into()),
                number(f64::from(*own) * self.unit, 2),
            )),
            _ => None,
        }));
        let list = |item: &dyn Fn(&(String, String)) -> String| {
            Vec::from_iter(discs.iter().map(item)).join(", ")
        };
        match (&discs[..], radius) {
            ([(centre, _)], Some(_)) => format!("\\path[{style}] {centre} circle;"),
            ([(centre, own)], None) => format!("\\path[{style}] {centre} circle[radius={own}pt];"),
            (_, Some(_)) => format!(
                "\\foreach \\at in {{{}}} \\path[{style}] \\at circle;",
                list(&|own| format!("{{{}}}", own.0))
            ),
            (_, None) => {
                let items = list(&|own| format!("{{{}}}/{}", own.0, own.1));
                format!(
                    "\\foreach \\at/\\size in {{{items}}} \\path[{style}] \\at circle[radius=\\size pt];"
                )
            }
        }
    }

    /// All the `shapes` have the words of the `first`.
    fn nodes(
        &mut self,
        layer: &Layer,
        first: &Text,
        shapes: &[&Shape],
        element: Option<Element>,
    ) -> String {
        let anchor = match first.anchor {
            Anchor::Start => ", anchor=west",
            Anchor::Middle => "",
            Anchor::End => ", anchor=east",
        };
        let style = self.styles.of_type(layer.class, layer.paint, first.size) + anchor;
        let words = with_formulas(&first.runs(self.has_math).0, tex);
        // A label beside a vertex moves with it.
        let owner = match element {
            Some(Element::Vertex(v)) if layer.class == "labels" && layer.paint.stroke.is_some() => {
                let name = format!("v{}", v.0);
                self.panel.points.iter().find(|own| own.0 == name)
            }
            _ => None,
        };
        let place = |shape: &&Shape| {
            let Shape::Text(text) = shape else { return None };
            let middle = DVec2::from(text.at) - MIDLINE * text.size * DVec2::Y;
            Some(match owner {
                Some((name, own)) => format!(
                    "([shift={{{}}}]{name})",
                    self.coordinates.in_points(middle - DVec2::from(*own))
                ),
                None => self.coordinates.point(middle),
            })
        };
        match &Vec::from_iter(shapes.iter().filter_map(place))[..] {
            [only] => format!("\\node[{style}] at {only} {{{words}}};"),
            all => format!(
                "\\foreach \\at in {{{{{}}}}} \\node[{style}] at \\at {{{words}}};",
                all.join("}, {")
            ),
        }
    }
}
