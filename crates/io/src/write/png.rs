//! A flat picture as PNG.
//!
//! A small drawing is its SVG, rendered. A large one would be a blot, so it becomes a density map of
//! its edges, with a magnified detail beside it.

use std::io::{self, Write};

use resvg::tiny_skia::{Color, IntSize, Pixmap, PixmapPaint, Transform};
use resvg::usvg;

use super::density::{self, Window};
use super::detail::write_detail;
use super::{Report, Style, write_svg};

/// With more edges than this, single edges cannot be made out.
const MOST_VECTOR_EDGES: usize = 12_000;
/// Pixels for each unit of the SVG, as far as this many pixels a side allow.
const SCALE: f32 = 2.0;
const MOST_SIDE: f32 = 4200.0;

/// Writes the picture of a drawing.
pub fn write_png(report: &Report, style: &Style, out: impl Write) -> io::Result<()> {
    let mut svg = Vec::new();
    if report.drawing.graph().edge_count().max(report.drawing.positions().len())
        <= MOST_VECTOR_EDGES
    {
        write_svg(report, style, &mut svg)?;
        return rasterise(&svg, out);
    }
    let window = Window::new(report.drawing);
    write_detail(report, &window, &mut svg)?;
    let size = IntSize::from_wh(window.size[0] as u32, window.size[1] as u32);
    let map = size.and_then(|size| Pixmap::from_vec(density::pixels(report, &window), size));
    render(&svg, map, out)
}

/// Renders an SVG that this crate wrote, as PNG.
pub fn rasterise(svg: &[u8], out: impl Write) -> io::Result<()> {
    render(svg, None, out)
}

/// With an `underlay`, one unit is one pixel.
fn render(svg: &[u8], underlay: Option<Pixmap>, out: impl Write) -> io::Result<()> {
    // A font comes along, so that labels show on a machine that has none.
    let mut fonts = usvg::fontdb::Database::new();
    fonts.load_font_data(epaint_default_fonts::UBUNTU_LIGHT.to_vec());
    fonts.set_sans_serif_family("Ubuntu");
    if !svg.is_ascii() {
        fonts.load_system_fonts();
    }
    let font = &usvg::FontdbResolver::new(|| fonts);
    let resolvers = usvg::Resolvers { font, ..Default::default() };
    let tree =
        usvg::Tree::from_data(svg, &Default::default(), &resolvers).map_err(io::Error::other)?;
    let [width, height] = [tree.size().width(), tree.size().height()];
    let scale = if underlay.is_some() { 1.0 } else { SCALE.min(MOST_SIDE / width.max(height)) };
    let page = Pixmap::new((width * scale).ceil() as u32, (height * scale).ceil() as u32);
    let mut page = page.ok_or_else(|| io::Error::other("the picture has no area"))?;
    page.fill(Color::WHITE);
    if let Some(map) = underlay {
        page.draw_pixmap(0, 0, map.as_ref(), &PixmapPaint::default(), Transform::identity(), None);
    }
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut page.as_mut());

    let mut encoder = png::Encoder::new(out, page.width(), page.height());
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(page.data())?;
    Ok(writer.finish()?)
}
