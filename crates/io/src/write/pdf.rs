//! A figure as a PDF of one page. Text is set as outlines, so that no font needs to be embedded.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, TextStr};
use resvg::tiny_skia::{PathSegment, Point};
use resvg::usvg::{self, Group, LineCap, Node, Paint, PaintOrder};

use crate::Figure;

/// Points for each pixel, and the largest page that readers take.
const SCALE: f32 = 0.75;
const MOST_SIDE: f32 = 14_400.0;

struct Painter {
    content: Content,
    /// In hundredths.
    opacities: std::collections::BTreeSet<u8>,
}

impl Figure {
    pub(super) fn write_pdf(&self, mut out: impl Write) -> io::Result<()> {
        let (_, extent, pixels) = self.picture.view();
        let size = extent.map(|side| (side * pixels).round() as f32);
        let scale = SCALE.min(MOST_SIDE / size[0].max(size[1]));
        let [width, height] = size.map(|side| side * scale);
        let mut painter = Painter { content: Content::new(), opacities: Default::default() };
        painter
            .content
            .transform([scale, 0.0, 0.0, -scale, 0.0, height])
            .set_line_join(LineJoinStyle::RoundJoin);
        let mut packer = ZlibEncoder::new(Vec::new(), Compression::default());
        for part in self.outlines() {
            painter.group(part?.root());
            packer.write_all(&std::mem::replace(&mut painter.content, Content::new()).finish())?;
            packer.write_all(b"\n")?;
        }

        let mut pdf = Pdf::new();
        let [catalog, pages, page, stream, facts] = [1, 2, 3, 4, 5].map(Ref::new);
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page]).count(1);
        pdf.document_info(facts)
            .title(TextStr(&self.picture.title))
            .subject(TextStr(&self.picture.description));
        pdf.stream(stream, &packer.finish()?).filter(Filter::FlateDecode);
        let state = |opacity: u8| Ref::new(6 + i32::from(opacity));
        for &opacity in &painter.opacities {
            pdf.ext_graphics(state(opacity))
                .stroking_alpha(f32::from(opacity) / 100.0)
                .non_stroking_alpha(f32::from(opacity) / 100.0);
        }
        let mut sheet = pdf.page(page);
        sheet.media_box(Rect::new(0.0, 0.0, width, height)).parent(pages).contents(stream);
        let names = Vec::from_iter(
            painter.opacities.iter().map(|&opacity| (format!("O{opacity}"), state(opacity))),
        );
        sheet
            .resources()
            .ext_g_states()
            .pairs(names.iter().map(|(name, state)| (Name(name.as_bytes()), *state)));
        sheet.finish();
        out.write_all(&pdf.finish())
    }
}

fn rgb(paint: &Paint) -> [f32; 3] {
    let Paint::Color(colour) = paint else { return [0.0; 3] };
    [colour.red, colour.green, colour.blue].map(|value| f32::from(value) / 255.0)
}

impl Painter {
    /// Our own SVG nests three deep.
    fn group(&mut self, group: &Group) {
        let usvg::Transform { sx, ky, kx, sy, tx, ty } = group.transform();
        self.content.save_state().transform([sx, ky, kx, sy, tx, ty]);
        for node in group.clip_path().into_iter().flat_map(|clip| clip.root().children()) {
            if let Node::Path(path) = node {
                self.outline(path);
                self.content.clip_nonzero().end_path();
            }
        }
        for node in group.children() {
            match node {
                Node::Group(inner) => self.group(inner),
                Node::Text(text) => self.group(text.flattened()),
                Node::Path(path) if path.paint_order() == PaintOrder::StrokeAndFill => {
                    self.stroke(path);
                    self.fill(path);
                }
                Node::Path(path) => {
                    self.fill(path);
                    self.stroke(path);
                }
                Node::Image(_) => {}
            }
        }
        self.content.restore_state();
    }

    fn set_opacity(&mut self, opacity: usvg::Opacity) {
        let hundredths = (opacity.get() * 100.0).round() as u8;
        self.opacities.insert(hundredths);
        self.content.set_parameters(Name(format!("O{hundredths}").as_bytes()));
    }

    fn fill(&mut self, path: &usvg::Path) {
        let Some((fill, [red, green, blue])) = path.fill().map(|fill| (fill, rgb(fill.paint())))
        else {
            return;
        };
        self.set_opacity(fill.opacity());
        self.content.set_fill_rgb(red, green, blue);
        self.outline(path);
        self.content.fill_nonzero();
    }

    fn stroke(&mut self, path: &usvg::Path) {
        let Some((stroke, [red, green, blue])) =
            path.stroke().map(|stroke| (stroke, rgb(stroke.paint())))
        else {
            return;
        };
        self.set_opacity(stroke.opacity());
        let cap = if stroke.linecap() == LineCap::Round {
            LineCapStyle::RoundCap
        } else {
            LineCapStyle::ButtCap
        };
        self.content
            .set_stroke_rgb(red, green, blue)
            .set_line_width(stroke.width().get())
            .set_line_cap(cap);
        self.content.set_dash_pattern(stroke.dasharray().unwrap_or_default().iter().copied(), 0.0);
        self.outline(path);
        self.content.stroke();
    }

    fn outline(&mut self, path: &usvg::Path) {
        let mut at = Point::zero();
        for segment in path.data().segments() {
            let towards = |from: Point, to: Point| {
                Point::from_xy((from.x + 2.0 * to.x) / 3.0, (from.y + 2.0 * to.y) / 3.0)
            };
            let segment = match segment {
                PathSegment::QuadTo(handle, end) => {
                    PathSegment::CubicTo(towards(at, handle), towards(end, handle), end)
                }
                other => other,
            };
            at = match segment {
                PathSegment::MoveTo(end) => (self.content.move_to(end.x, end.y), end).1,
                PathSegment::LineTo(end) => (self.content.line_to(end.x, end.y), end).1,
                PathSegment::CubicTo(a, b, end) => {
                    (self.content.cubic_to(a.x, a.y, b.x, b.y, end.x, end.y), end).1
                }
                _ => (self.content.close_path(), at).1,
            };
        }
    }
}
