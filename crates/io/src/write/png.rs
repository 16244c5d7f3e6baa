//! A figure as PNG: its SVG, rendered.

use std::io::{self, Write};

use resvg::tiny_skia::{Color, FilterQuality, Pixmap, PixmapPaint, PixmapRef, Transform};
use resvg::usvg;

use crate::Figure;

/// Pixels for each unit of a figure of no given size, as far as this many pixels a side allow.
const SCALE: f64 = 2.0;
const MOST_SIDE: f64 = 4200.0;
/// The whole picture is held in memory, at four bytes a pixel.
const MOST_PIXELS: u64 = 1 << 28;
/// usvg refuses a million elements, so it gets so many shapes at a time.
const SHAPES_AT_ONCE: usize = 200_000;

impl Figure {
    /// Writes the figure as PNG.
    pub fn write_png(&self, out: impl Write) -> io::Result<()> {
        let (corner, extent, fitted) = self.picture.view();
        let is_free = self.picture.pixels.is_none() && self.picture.underlay.is_none();
        let scale = if is_free { SCALE.min(MOST_SIDE / extent[0].max(extent[1])) } else { 1.0 };
        let [width, height] =
            self.picture.pixels.unwrap_or(extent.map(|side| (side * scale).ceil() as u32));
        let page = (u64::from(width) * u64::from(height) <= MOST_PIXELS)
            .then(|| Pixmap::new(width, height))
            .flatten();
        let mut page = page.ok_or_else(|| {
            io::Error::other(format!(
                "a flat PNG has from 1 to {MOST_PIXELS} pixels, not {width} by {height}"
            ))
        })?;
        let [red, green, blue] = self.picture.background;
        page.fill(Color::from_rgba8(red, green, blue, 255));
        if let Some(map) =
            self.picture.underlay.as_ref().and_then(|raster| {
                PixmapRef::from_bytes(&raster.rgba, raster.size[0], raster.size[1])
            })
        {
            let quality = if self.picture.pixels.is_some() {
                FilterQuality::Bilinear
            } else {
                FilterQuality::Nearest
            };
            let placed = Transform::from_translate(-corner[0] as f32, -corner[1] as f32)
                .post_scale(fitted as f32, fitted as f32);
            let paint = PixmapPaint { quality, ..Default::default() };
            page.draw_pixmap(0, 0, map, &paint, placed, None);
        }
        for part in self.outlines() {
            let scaling = Transform::from_scale(scale as f32, scale as f32);
            resvg::render(&part?, scaling, &mut page.as_mut());
        }

        let mut encoder = png::Encoder::new(out, width, height);
        encoder.set_color(png::ColorType::Rgba);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(page.data())?;
        Ok(writer.finish()?)
    }

    /// The figure with its text set in type, in one or more parts from the bottom up.
    pub(super) fn outlines(&self) -> impl Iterator<Item = io::Result<usvg::Tree>> {
        let count: usize = self.picture.layers.iter().map(|layer| layer.shapes.len()).sum();
        let firsts = (0..count.max(1)).step_by(SHAPES_AT_ONCE);
        firsts.map(|first| self.outlines_of(first..first + SHAPES_AT_ONCE))
    }

    fn outlines_of(&self, shapes: std::ops::Range<usize>) -> io::Result<usvg::Tree> {
        let mut svg = Vec::new();
        self.write_shapes_as_svg(shapes, &mut svg)?;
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
}
