//! Many pictures side by side in one SVG.

use std::io::{self, Write};

use toroidal_core::Point;

use super::generators::FONT;
use super::svg::write_panel;
use super::{Report, Style};

const CAPTION: f64 = 36.0;

/// Pictures gathered for one page, each with its number under it.
#[derive(Default)]
pub struct Sheet {
    panels: Vec<(Vec<u8>, Point)>,
}

impl Sheet {
    /// Adds the picture of one drawing.
    pub fn add(&mut self, report: &Report, style: &Style) -> io::Result<()> {
        let mut svg = Vec::new();
        let size = write_panel(report, style, self.panels.len(), &mut svg)?;
        self.panels.push((svg, size));
        Ok(())
    }

    /// Writes the page.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        let columns = (self.panels.len() as f64).sqrt().ceil().max(1.0) as usize;
        let slot =
            [0, 1].map(|axis| self.panels.iter().map(|(_, size)| size[axis]).fold(1.0, f64::max));
        let width = columns as f64 * slot[0];
        let height = self.panels.len().div_ceil(columns).max(1) as f64 * (slot[1] + CAPTION);
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
        )?;
        writeln!(out, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
        for (index, (svg, size)) in self.panels.iter().enumerate() {
            let x = (index % columns) as f64 * slot[0] + (slot[0] - size[0]) / 2.0;
            let y = (index / columns) as f64 * (slot[1] + CAPTION) + (slot[1] - size[1]) / 2.0;
            writeln!(out, r#"<g transform="translate({x} {y})">"#)?;
            out.write_all(svg)?;
            let (x, y, number) = (size[0] / 2.0, size[1] + CAPTION / 3.0, index + 1);

            writeln!(
                out,
                r#"<text x="{x}" y="{y}" {FONT} font-size="20" text-anchor="middle">{number}</text></g>"#
            )?;
        }
        writeln!(out, "</svg>")
    }
}
