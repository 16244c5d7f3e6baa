//! Many pictures side by side.

use toroidal_core::Point;

use super::{Anchor, Layer, Paint, Picture, Shape};
use crate::Style;

const CAPTION: f64 = 36.0;

impl Picture {
    /// The `panels` on one page, each with its number under it.
    pub fn sheet(panels: Vec<Picture>, style: &Style) -> Self {
        let columns = (panels.len() as f64).sqrt().ceil().max(1.0) as usize;
        let slot =
            [0, 1].map(|axis| panels.iter().map(|panel| panel.size[axis]).fold(1.0, f64::max));
        let size = [
            columns as f64 * slot[0],
            panels.len().div_ceil(columns).max(1) as f64 * (slot[1] + CAPTION),
        ];
        let palette = style.palette(true);
        let mut sheet = Picture::new(size, palette.background, style.size);
        sheet.title = format!("{} drawings", panels.len());
        for (index, Picture { size, layers, .. }) in panels.into_iter().enumerate() {
            let x = (index % columns) as f64 * slot[0] + (slot[0] - size[0]) / 2.0;
            let y = (index / columns) as f64 * (slot[1] + CAPTION) + (slot[1] - size[1]) / 2.0;
            sheet.layers.extend(layers.into_iter().map(|layer| layer.moved([x, y])));
            let caption = sheet.layer("caption", Paint::fill(palette.plain), &[]);
            let below = [x + size[0] / 2.0, y + size[1] + 6.0];
            caption.text(&(index + 1).to_string(), below, 20.0, Anchor::Middle);
        }
        sheet
    }
}

impl Layer {
    fn moved(mut self, by: Point) -> Self {
        let shift = |point: &mut Point| *point = [point[0] + by[0], point[1] + by[1]];
        let shift_single =
            |point: &mut [f32; 2]| *point = [point[0] + by[0] as f32, point[1] + by[1] as f32];
        self.clip.iter_mut().for_each(shift);
        self.points.iter_mut().for_each(shift_single);
        for shape in &mut self.shapes {
            match shape {
                Shape::Disc(centre, _) => shift_single(centre),
                Shape::Text(text) => shift(&mut text.at),
                Shape::Line(_) | Shape::Polygon(_) => {}
            }
        }
        self
    }
}
