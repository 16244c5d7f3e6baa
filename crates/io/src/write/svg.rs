//! A figure as SVG, with one group for each layer. The shapes of a vertex, an edge or a face share a class and a title.

use std::io::{self, Write};
use std::ops::Range;

use toroidal_figure::unstable::{
    Anchor, DASHES, Element, Layer, Paint, Picture, Script, Shape, Text, hex,
};

use super::escape::xml;
use crate::Figure;

/// XML parsers refuse very long attributes, so a path is ended once it has this many bytes.
const LONGEST_PATH: usize = 1 << 15;

impl Figure {
    /// Writes the figure as SVG.
    pub fn write_svg(&self, out: impl Write) -> io::Result<()> {
        write(&self.pages()[0], None, out)
    }
}

/// With a range, it is for our own renderer, and has only the shapes with these numbers, counted through all layers.
pub(super) fn write(
    picture: &Picture,
    part: Option<Range<usize>>,
    mut out: impl Write,
) -> io::Result<()> {
    let (([x, y], [width, height], scale), is_rendered) = (picture.view(), part.is_some());
    let [page_width, page_height] = [width, height].map(|side| match picture.paper {
        Some(_) if is_rendered => (side * scale).to_string(),
        Some(_) => format!("{}mm", (side * scale * 2540.0 / 96.0).round() / 100.0),
        None => (side * scale).round().to_string(),
    });
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{page_width}" height="{page_height}" viewBox="{x} {y} {width} {height}" font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round">
<title>{}</title>
<desc>{}</desc>"#,
        xml(&picture.title),
        xml(&picture.description),
    )?;
    let numbers = part.unwrap_or(0..usize::MAX);
    if picture.underlay.is_none() && numbers.start == 0 {
        writeln!(
            out,
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{}"/>"#,
            hex(picture.background)
        )?;
    }
    let (mut clip, mut clips, mut below) = (&[][..], 0, 0);
    for layers in picture.layers.chunk_by(|a, b| a.panel == b.panel) {
        let panel = layers[0].panel.filter(|_| picture.panels.len() > 1);
        panel
            .iter()
            .try_for_each(|index| writeln!(out, r#"<g class="panel panel-{}">"#, index + 1))?;
        for layer in layers {
            let place = |number: usize| number.saturating_sub(below).min(layer.shapes.len());
            let shapes = place(numbers.start)..place(numbers.end);
            below += layer.shapes.len();
            if shapes.is_empty() {
                continue;
            }
            if !layer.clip.is_empty() && layer.clip != clip {
                (clip, clips) = (&layer.clip, clips + 1);
                let corners = Vec::from_iter(clip.iter().map(|[x, y]| format!("{x:.2},{y:.2}")));
                writeln!(
                    out,
                    r#"<clipPath id="clip{clips}"><polygon points="{}"/></clipPath>"#,
                    corners.join(" ")
                )?;
            }
            write!(out, r#"<g class="{}""#, layer.class)?;
            if !layer.clip.is_empty() {
                write!(out, r#" clip-path="url(#clip{clips})""#)?;
            }
            write_paint(layer.paint, &mut out)?;
            LayerWriter { picture, layer, is_rendered }.write_shapes(shapes, &mut out)?;
            writeln!(out, "</g>")?;
        }
        panel.iter().try_for_each(|_| writeln!(out, "</g>"))?;
    }
    writeln!(out, "</svg>")
}

fn write_paint(paint: Paint, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#" fill="{}""#, paint.fill.map_or("none".into(), hex))?;
    if let Some(colour) = paint.stroke {
        let cap = if paint.is_blunt { "butt" } else { "round" };
        let (colour, width) = (hex(colour), paint.width);
        write!(out, r#" stroke="{colour}" stroke-width="{width:.2}" stroke-linecap="{cap}""#)?;
    }
    if paint.is_dashed {
        let [dash, gap] = DASHES.map(|length| length * paint.width);
        write!(out, r#" stroke-dasharray="{dash:.2} {gap:.2}""#)?;
    }
    if paint.opacity < 1.0 {
        write!(out, r#" fill-opacity="{0:.2}" stroke-opacity="{0:.2}""#, paint.opacity)?;
    }
    writeln!(out, ">")
}

/// `number` with two decimals, several times faster than `format!` gives it.
fn push_number(text: &mut Vec<u8>, number: f32) {
    let hundredths = (f64::from(number).abs() * 100.0 + 0.5) as u64;
    text.extend((number < 0.0).then_some(b'-'));
    text.extend_from_slice(itoa::Buffer::new().format(hundredths / 100).as_bytes());
    text.extend([b'.', b'0' + (hundredths / 10 % 10) as u8, b'0' + (hundredths % 10) as u8]);
}

struct LayerWriter<'a> {
    picture: &'a Picture,
    layer: &'a Layer,
    is_rendered: bool,
}

impl LayerWriter<'_> {
    /// What follows the last attribute of an element with this `name`, which stands for the shape at `index`.
    fn ending(&self, name: &str, index: usize) -> String {
        let panel = self
            .layer
            .panel
            .map(|own| &self.picture.panels[own])
            .filter(|own| !self.is_rendered && !own.titles.is_empty());
        let Some((panel, element)) = panel.zip(self.layer.tags[index].element) else {
            return "/>".into();
        };
        let (kind, number) = match element {
            Element::Vertex(own) => ("vertex", own.0),
            Element::Edge(own) => ("edge", own.0),
            Element::Face(own) => ("face", own.0),
        };
        let title = panel
            .titles
            .get(&element)
            .map_or_else(|| format!("{kind} {}", number + 1), |own| xml(own));
        format!(r#" class="{kind}-{number}"><title>{title}</title></{name}>"#)
    }

    fn write_shapes(&self, indices: Range<usize>, out: &mut impl Write) -> io::Result<()> {
        let (layer, mut path) = (self.layer, Vec::new());
        let is_titled = !self.is_rendered
            && layer.panel.is_some_and(|own| !self.picture.panels[own].titles.is_empty());
        for index in indices.clone() {
            match &layer.shapes[index] {
                shape @ (Shape::Line(corners) | Shape::Polygon(corners)) => {
                    for (at, &[x, y]) in layer.points[corners.clone()].iter().enumerate() {
                        path.push(if at == 0 { b'M' } else { b'L' });
                        push_number(&mut path, x);
                        path.push(b' ');
                        push_number(&mut path, y);
                    }
                    path.extend(matches!(shape, Shape::Polygon(_)).then_some(b'Z'));
                }
                Shape::Disc([x, y], radius) => writeln!(
                    out,
                    r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}"{}"#,
                    self.ending("circle", index)
                )?,
                Shape::Text(text) => self.write_text(text, out)?,
            }
            let is_last = index + 1 == indices.end
                || (is_titled && layer.tags[index + 1].element != layer.tags[index].element);
            if !path.is_empty() && (is_last || path.len() > LONGEST_PATH) {
                [br#"<path d=""#, &path[..], b"\"", self.ending("path", index).as_bytes(), b"\n"]
                    .iter()
                    .try_for_each(|own| out.write_all(own))?;
                path.clear();
            }
        }
        Ok(())
    }

    fn write_text(&self, text: &Text, out: &mut impl Write) -> io::Result<()> {
        let ([x, y], size, (runs, left)) = (text.at, text.size, text.runs(self.picture.has_math));
        let halo = if self.layer.paint.stroke.is_some() { r#" paint-order="stroke""# } else { "" };
        let has_formula = runs.iter().any(|run| run.is_math);
        // Our font has no italics and no raised minus, so each run is set by itself.
        if self.is_rendered && (has_formula || runs.iter().any(|run| run.script != Script::Plain)) {
            return runs.iter().try_for_each(|run| {
                let ((scale, drop), slant) = (run.size_and_drop(), if run.is_italic { -12 } else { 0 });
                let (x, y, size, words) = (left + size * run.offset, y + size * drop, size * scale, xml(&run.text));
                writeln!(out, r#"<text transform="translate({x:.2} {y:.2}) skewX({slant})" font-size="{size:.2}" xml:space="preserve"{halo}>{words}</text>"#)
            });
        }
        let anchor = match text.anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        write!(
            out,
            r#"<text x="{x:.2}" y="{y:.2}" font-size="{size:.2}" text-anchor="{anchor}"{halo}>"#
        )?;
        let (mut end, mut lowered) = (0.0, 0.0);
        for run in runs.iter().filter(|_| has_formula) {
            let ((scale, drop), slant) =
                (run.size_and_drop(), if run.is_italic { r#" font-style="italic""# } else { "" });
            let (dx, dy, percent) =
                (size * (run.offset - end), size * (drop - lowered), 100.0 * scale);
            write!(
                out,
                r#"<tspan dx="{dx:.2}" dy="{dy:.2}" font-size="{percent}%"{slant}>{}</tspan>"#,
                xml(&run.text)
            )?;
            (end, lowered) = (run.end(), drop);
        }
        writeln!(out, "{}</text>", if has_formula { String::new() } else { xml(&text.words) })
    }
}
