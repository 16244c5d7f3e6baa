//! A figure as SVG, with one group for each layer.

use std::io::{self, Write};
use std::ops::Range;

use toroidal_figure::unstable::{Anchor, DASHES, Layer, Paint, Shape, hex};

use super::escape::xml;
use crate::Figure;

/// XML parsers refuse very long attributes, so a path is ended once it has this many bytes.
const LONGEST_PATH: usize = 1 << 15;

impl Figure {
    /// Writes the figure as SVG.
    pub fn write_svg(&self, out: impl Write) -> io::Result<()> {
        self.write_shapes_as_svg(0..usize::MAX, out)
    }

    /// The same, with only the shapes that have these numbers, counted through all layers.
    pub(super) fn write_shapes_as_svg(
        &self,
        numbers: Range<usize>,
        mut out: impl Write,
    ) -> io::Result<()> {
        let ([x, y], [width, height], scale) = self.picture.view();
        let [page_width, page_height] = [width, height].map(|side| (side * scale).round());
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{page_width}" height="{page_height}" viewBox="{x} {y} {width} {height}" font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round">
<title>{}</title>
<desc>{}</desc>"#,
            xml(&self.picture.title),
            xml(&self.picture.description),
        )?;
        if self.picture.underlay.is_none() && numbers.start == 0 {
            writeln!(
                out,
                r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{}"/>"#,
                hex(self.picture.background)
            )?;
        }
        let (mut clip, mut clips, mut below) = (&[][..], 0, 0);
        for layer in &self.picture.layers {
            let place = |number: usize| number.saturating_sub(below).min(layer.shapes.len());
            let shapes = &layer.shapes[place(numbers.start)..place(numbers.end)];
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
            write_shapes(layer, shapes, &mut out)?;
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</svg>")
    }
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

fn write_shapes(layer: &Layer, shapes: &[Shape], out: &mut impl Write) -> io::Result<()> {
    let mut path = Vec::new();
    let flush = |path: &mut Vec<u8>, out: &mut dyn Write| {
        let pieces = [br#"<path d=""#, &path[..], b"\"/>\n"];
        let written =
            pieces.iter().filter(|_| !path.is_empty()).try_for_each(|piece| out.write_all(piece));
        path.clear();
        written
    };
    for shape in shapes {
        match shape {
            Shape::Line(corners) | Shape::Polygon(corners) => {
                for (index, &[x, y]) in layer.points[corners.clone()].iter().enumerate() {
                    path.push(if index == 0 { b'M' } else { b'L' });
                    push_number(&mut path, x);
                    path.push(b' ');
                    push_number(&mut path, y);
                }
                path.extend(matches!(shape, Shape::Polygon(_)).then_some(b'Z'));
            }
            Shape::Disc([x, y], radius) => {
                writeln!(out, r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}"/>"#)?
            }
            Shape::Text(text) => {
                let anchor = match text.anchor {
                    Anchor::Start => "start",
                    Anchor::Middle => "middle",
                    Anchor::End => "end",
                };
                let ([x, y], size, words) = (text.at, text.size, xml(&text.words));
                let halo =
                    if layer.paint.stroke.is_some() { r#" paint-order="stroke""# } else { "" };
                writeln!(
                    out,
                    r#"<text x="{x:.2}" y="{y:.2}" font-size="{size:.2}" text-anchor="{anchor}"{halo}>{words}</text>"#
                )?;
            }
        }
        if path.len() > LONGEST_PATH {
            flush(&mut path, out)?;
        }
    }
    flush(&mut path, out)
}
