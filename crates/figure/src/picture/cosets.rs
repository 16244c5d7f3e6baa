//! The discs round cosets and the bands between them, in a flat picture.

use toroidal_core::Point;

use super::page::Page;
use super::{Paint, Picture};
use crate::coset_outlines::CosetOutlines;
use crate::palette::Palette;

/// Smaller discs than this, in pixels, are left out with all that they hold.
pub(super) const LEAST_RADIUS: f64 = 2.0;

/// The levels are tinted by turns, so that each shows on the one round it.
pub(super) fn paint(level: usize, rim: f64, palette: &Palette) -> Paint {
    let strength = if level.is_multiple_of(2) { 0.42 } else { 0.0 };
    let fill = palette.faded(palette.tints[level / 2 % crate::palette::HUES], strength);
    Paint::fill(fill).rimmed(palette.faded(palette.frame, 0.6), rim)
}

impl Picture {
    pub(super) fn add_cosets(
        &mut self,
        outlines: &CosetOutlines,
        page: &Page,
        scale: f64,
        clip: &[Point],
        palette: &Palette,
    ) {
        for (index, level) in outlines.levels.iter().enumerate() {
            let radius = scale * level.radius;
            if radius < LEAST_RADIUS {
                break;
            }
            for band in outlines.bands.iter().filter(|band| band.level == index) {
                let paint = Paint {
                    is_blunt: true,
                    opacity: 0.8,
                    ..Paint::stroke(palette.ink(band.ink), scale * band.width)
                };
                page.trace(self.layer("bands", paint, clip), &band.ends);
            }
            let layer =
                self.layer("cosets", paint(index, (0.02 * radius).clamp(0.25, 1.0), palette), clip);
            let reach = page.reach(radius);
            for &[x, y] in &level.centres {
                let shifts =
                    page.copies(&[[x - reach[0], y - reach[1]], [x + reach[0], y + reach[1]]]);
                shifts.for_each(|shift| layer.disc(page.on_page([x, y], shift), radius));
            }
        }
    }
}
