//! Pictures as the pages of a PDF. Text is set as outlines, so that no font needs to be embedded.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, TextStr};
use resvg::tiny_skia::{PathSegment, Point};
use resvg::usvg::{self, Group, LineCap, Node, Paint, PaintOrder};
use toroidal_figure::unstable::Picture;

/// Points for each pixel, and the largest page that readers take.
const SCALE: f32 = 0.75;
const MOST_SIDE: f32 = 14_400.0;

struct Painter {
    content: Content,
    /// In hundredths.
    opacities: std::collections::BTreeSet<u8>,
}

pub(super) fn write(pictures: &[Picture], mut out: impl Write) -> io::Result<()> {
    let mut pdf = Pdf::new();
    let [catalog, pages, facts] = [1, 2, 3].map(Ref::new);
    let state = |opacity: u8| Ref::new(4 + i32::from(opacity));
    // Each page and its stream come after the states of all opacities.
    let [page, stream] =
        [0, 1].map(|offset| move |index: usize| Ref::new(105 + 2 * index as i32 + offset));
    let mut painter = Painter { content: Content::new(), opacities: Default::default() };
    for (index, picture) in pictures.iter().enumerate() {
        let (_, extent, pixels) = picture.view();
        let size = extent.map(|side| (side * pixels) as f32);
        let scale = SCALE.min(MOST_SIDE / size[0].max(size[1]));
        let [width, height] = size.map(|side| side * scale);
        painter
            .content
            .transform([scale, 0.0, 0.0, -scale, 0.0, height])
            .set_line_join(LineJoinStyle::RoundJoin);
        let mut packer = ZlibEncoder::new(Vec::new(), Compression::default());
        for part in super::png::outlines(picture) {
            painter.group(part?.root());
            packer.write_all(&std::mem::replace(&mut painter.content, Content::new()).finish())?;
            packer.write_all(b"\n")?;
        }
        pdf.stream(stream(index), &packer.finish()?).filter(Filter::FlateDecode);
        let mut sheet = pdf.page(page(index));
        sheet.media_box(Rect::new(0.0, 0.0, width, height)).parent(pages).contents(stream(index));
        let names = Vec::from_iter(
            painter.opacities.iter().map(|&opacity| (format!("O{opacity}"), state(opacity))),
        );
        sheet
            .resources()
            .ext_g_states()
            .pairs(names.iter().map(|(name, state)| (Name(name.as_bytes()), *state)));
        sheet.finish();
    }
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids((0..pictures.len()).map(page)).count(pictures.len() as i32);
    pdf.document_info(facts)
        .title(TextStr(&pictures[0].title))
        .subject(TextStr(&pictures[0].description));
    for &opacity in &painter.opacities {
        let alpha = f32::from(opacity) / 100.0;
        pdf.ext_graphics(state(opacity)).stroking_alpha(alpha).non_stroking_alpha(alpha);
    }
    out.write_all(&pdf.finish())
}

fn rgb(paint: &Paint) -> [f32; 3] {
    let Paint::Color(colour) = paint else { return [0.0; 3] };
    [colour.red, colour.green, colour.blue].map(|value| f32::from(value) / 255.0)
}

impl Painter {
    /// Our own SVG nests only a few levels deep.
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
