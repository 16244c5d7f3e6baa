//! A figure as PNG: its SVG, rendered.

use std::io::{self, Write};

use resvg::tiny_skia::{Color, FilterQuality, Pixmap, PixmapPaint, PixmapRef, Transform};
use resvg::usvg;
use toroidal_figure::unstable::Picture;

use crate::Figure;

/// Pixels for each unit of a figure of no given size, as far as this many pixels a side allow.
const SCALE: f64 = 2.0;
const MOST_SIDE: f64 = 4200.0;
/// The same for one on paper, where it has 600 to the inch, and at least 150.
const ON_PAPER: [f64; 2] = [150.0 / 96.0, 600.0 / 96.0];
/// The whole picture is held in memory, at four bytes a pixel.
const MOST_PIXELS: u64 = 1 << 28;
/// usvg refuses a million elements, so it gets so many shapes at a time.
const SHAPES_AT_ONCE: usize = 200_000;

impl Figure {
    /// Writes the figure as PNG.
    pub fn write_png(&self, out: impl Write) -> io::Result<()> {
        write(&self.pages()[0], out)
    }
}

pub(super) fn write(picture: &Picture, out: impl Write) -> io::Result<()> {
    let (corner, extent, fitted) = picture.view();
    let most = MOST_SIDE / fitted / extent[0].max(extent[1]);
    let scale = match (picture.paper, picture.pixels, &picture.underlay) {
        (Some(_), ..) => most.clamp(ON_PAPER[0], ON_PAPER[1]),
        (_, None, None) => SCALE.min(most),
        _ => 1.0,
    };
    let [width, height] =
        picture.pixels.unwrap_or(extent.map(|side| (side * fitted * scale - 1e-6).ceil() as u32));
    let page = (u64::from(width) * u64::from(height) <= MOST_PIXELS)
        .then(|| Pixmap::new(width, height))
        .flatten();
    let mut page = page.ok_or_else(|| {
        io::Error::other(format!(
            "a flat PNG has from 1 to {MOST_PIXELS} pixels, not {width} by {height}"
        ))
    })?;
    let [red, green, blue] = picture.background;
    page.fill(Color::from_rgba8(red, green, blue, 255));
    if let Some(map) = picture
        .underlay
        .as_ref()
        .and_then(|raster| PixmapRef::from_bytes(&raster.rgba, raster.size[0], raster.size[1]))
    {
        let quality =
            if fitted * scale != 1.0 { FilterQuality::Bilinear } else { FilterQuality::Nearest };
        let placed = Transform::from_translate(-corner[0] as f32, -corner[1] as f32)
            .post_scale((fitted * scale) as f32, (fitted * scale) as f32);
        let paint = PixmapPaint { quality, ..Default::default() };
        page.draw_pixmap(0, 0, map, &paint, placed, None);
    }
    for part in outlines(picture) {
        let scaling = Transform::from_scale(scale as f32, scale as f32);
        resvg::render(&part?, scaling, &mut page.as_mut());
    }

    let mut encoder = png::Encoder::new(out, width, height);
    encoder.set_color(png::ColorType::Rgba);
    let in_metre = (scale * 96.0 / 0.0254).round() as u32;
    encoder.set_pixel_dims(picture.paper.map(|_| png::PixelDimensions {
        xppu: in_metre,
        yppu: in_metre,
        unit: png::Unit::Meter,
    }));
    let mut writer = encoder.write_header()?;
    writer.write_image_data(page.data())?;
    Ok(writer.finish()?)
}

/// The `picture` with its text set in type, in one or more parts from the bottom up.
pub(super) fn outlines(picture: &Picture) -> impl Iterator<Item = io::Result<usvg::Tree>> {
    let count: usize = picture.layers.iter().map(|layer| layer.shapes.len()).sum();
    let firsts = (0..count.max(1)).step_by(SHAPES_AT_ONCE);
    firsts.map(|first| outlines_of(picture, first..first + SHAPES_AT_ONCE))
}

fn outlines_of(picture: &Picture, shapes: std::ops::Range<usize>) -> io::Result<usvg::Tree> {
    let mut svg = Vec::new();
    super::svg::write(picture, Some(shapes), &mut svg)?;
    // A font comes along, so that labels show on a machine that has none.
    let mut fonts = usvg::fontdb::Database::new();
    fonts.load_font_data(epaint_default_fonts::UBUNTU_LIGHT.to_vec());
    if !svg.is_ascii() {
        fonts.load_system_fonts();
    }
    // Only now, since the system's settings may name a family that it lacks.
    fonts.set_sans_serif_family("Ubuntu");
    let options = usvg::Options { fontdb: fonts.into(), ..Default::default() };
    usvg::Tree::from_data(&svg, &options).map_err(io::Error::other)
}
