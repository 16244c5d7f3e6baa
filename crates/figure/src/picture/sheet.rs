//! Many pictures side by side, with cells of one size, and captions that tell them apart.

use std::sync::Arc;

use rayon::prelude::*;
use toroidal_core::{Cell, Control, Map, Point};

use super::flat::CommonCell;
use super::legend::Legend;
use super::{Anchor, Layer, Paint, Pen, Picture, Shape};
use crate::checked_drawing::CheckedDrawing;
use crate::inks::Inks;
use crate::legend_entries::LegendEntry;
use crate::palette::Palette;
use crate::printable::shortened;
use crate::typesetting::with_exponents;
use crate::{LegendPlace, Style};

/// The symmetries of a larger map are not counted for its caption.
const MOST_DESCRIBED: usize = 2000;
/// So many pictures decide the size of all, if none is given.
const SAMPLE: usize = 24;
/// The picture of a small graph is no wider, in pixels.
const SMALL: f64 = 760.0;
/// How far copies reach on a sheet, in cells.
const MARGIN: f64 = 0.15;
/// From one line of a caption to the next, in sizes of the type.
const LINE: f64 = 1.25;

/// What can stand on a sheet.
pub(crate) trait Exhibit: Send + Sync {
    /// With the cell that it has in `common` with others.
    fn picture(&self, style: &Style, common: Option<CommonCell>) -> Picture;
    fn palette(&self, style: &Style) -> Palette;
    fn legend(&self) -> Vec<LegendEntry>;
    /// Its name, its size in words, and its map, as far as it has those.
    fn facts(&self) -> (Option<String>, Option<String>, Option<Map>);
    fn on_torus(&self) -> Option<&CheckedDrawing<'_>>;
}

impl Picture {
    /// The `motifs` on as many pages as the `style` asks for.
    pub(crate) fn sheets<M: Exhibit>(motifs: &[Arc<M>], style: &Style) -> Vec<Self> {
        let [columns, rows] = style.sheet.unwrap_or_default();
        let columns =
            if columns > 0 { columns } else { (motifs.len() as f64).sqrt().ceil() as usize }
                .clamp(1, motifs.len().max(1));
        let rows =
            if rows > 0 { rows } else { usize::MAX }.min(motifs.len().div_ceil(columns)).max(1);
        let (pen, common, mut own) = (Pen::new(style), common_cell(motifs, style), style.clone());
        // A legend that all share is given once.
        let legends = Vec::from_iter(motifs.iter().map(|motif| motif.legend()));
        let shared = legends.first().filter(|&first| {
            style.legend != LegendPlace::None && legends.iter().all(|own| own == first)
        });
        own.legend = if shared.is_some() { LegendPlace::None } else { style.legend };
        own.copies = own.reach_of_copies().or(common.map(|_| MARGIN));
        (own.size, own.paper) = (None, style.paper.map(|(width, _)| (width, None)));

        let natural = || {
            let sample = motifs.iter().step_by(motifs.len().div_ceil(SAMPLE).max(1));
            let widest =
                sample.map(|motif| motif.picture(&own, common).size[0]).fold(1.0, f64::max);
            // Alone, a small graph gets more room than it needs.
            if common.is_some() && widest < SMALL { widest / 2.0 } else { widest }
        };
        let [width, height] =
            style.room().unwrap_or_else(|| [columns as f64 * natural(), f64::INFINITY]);
        let (slot, type_size) = (
            width / columns as f64,
            pen.caption_size(width).min(pen.caption_size(1.6 * width / columns as f64)),
        );
        let legend = Legend::new(shared.map_or(&[], |own| own), width, false, type_size, pen);
        let captions = Vec::from_iter(
            captions(motifs).iter().map(|own| in_lines(own, 0.85 * slot / type_size, pen)),
        );
        let below =
            type_size * (0.6 + LINE * captions.iter().map(Vec::len).max().unwrap_or(0) as f64);
        own.slot = Some([slot, (height - legend.size[1]) / rows as f64 - below]);

        let palette =
            motifs.first().map_or_else(|| style.palette(true), |motif| motif.palette(style));
        let page = |(motifs, captions): (&[Arc<M>], &[Vec<String>])| {
            let panels: Vec<Picture> =
                motifs.par_iter().map(|motif| motif.picture(&own, common)).collect();
            // Only a picture that cannot shrink to its slot is scaled.
            let factor = |panel: &Picture| (slot / panel.size[0]).min(1.0);
            let tallest =
                panels.iter().map(|panel| factor(panel) * panel.size[1]).fold(1.0, f64::max);
            let bottom = rows as f64 * (tallest + below);
            let mut sheet =
                Picture::new([width, bottom + legend.size[1]], palette.background, style);
            sheet.title = format!("{} drawings", panels.len());
            sheet.add_legend(&legend, [0.0, bottom], &palette);
            for (index, (panel, caption)) in panels.into_iter().zip(captions).enumerate() {
                let (middle, top) = (
                    ((index % columns) as f64 + 0.5) * slot,
                    (index / columns) as f64 * (tallest + below),
                );
                let (factor, [across, down]) = (factor(&panel), panel.size);
                sheet.add_panel(
                    panel,
                    factor,
                    [middle - factor * across / 2.0, top + (tallest - factor * down) / 2.0],
                );
                for (line, words) in caption.iter().enumerate() {
                    let at = [middle, top + tallest + type_size * LINE * (line as f64 + 0.5)];
                    sheet.layer("caption", Paint::fill(palette.plain), &[]).text(
                        words,
                        at,
                        type_size,
                        Anchor::Middle,
                    );
                }
            }
            sheet
        };
        motifs.chunks(columns * rows).zip(captions.chunks(columns * rows)).map(page).collect()
    }

    fn add_panel(&mut self, mut own: Picture, factor: f64, by: Point) {
        let place = |point: Point| [0, 1].map(|axis| factor * point[axis] + by[axis]);
        own.layers.sort_by_key(|layer| layer.class == "legend");
        let mut panel = own.panels.pop().unwrap_or_default();
        panel.basis = panel
            .basis
            .map(|(origin, sides)| (place(origin), sides.map(|side| side.map(|x| factor * x))));
        panel.points.iter_mut().for_each(|point| point.1 = place(point.1));
        let index = self.panels.len();
        self.layers.extend(
            own.layers
                .into_iter()
                .map(|layer| Layer { panel: Some(index), ..layer.placed(factor, place) }),
        );
        self.panels.push(panel);
        self.notes.extend(own.notes);
    }
}

/// A cell of the mean shape, if all are drawings on the torus.
fn common_cell(motifs: &[Arc<impl Exhibit>], style: &Style) -> Option<CommonCell> {
    let (mut sum, mut widest_label) = ([0.0; 4], 0.0f64);
    for motif in motifs {
        let checked = motif.on_torus()?;
        let cell = checked.drawing.cell();
        let sides = cell.sides().map(|side| side.map(|x| x / cell.area().sqrt()));
        (0..4).for_each(|at| sum[at] += sides[at / 2][at % 2]);
        widest_label = widest_label
            .max(Pen::new(style).widest_label(&Inks::new(&checked.subject)).unwrap_or(0.0));
    }
    // Cells that are turned against each other have no mean.
    let mean = Cell::new(
        [[sum[0], sum[1]], [sum[2], sum[3]]].map(|side| side.map(|x| x / motifs.len() as f64)),
    );
    Some(CommonCell {
        cell: mean.ok().filter(|own| own.area() > 0.7).unwrap_or(Cell::SQUARE),
        widest_label,
    })
}

/// For each motif its number, and those of its facts in which they differ.
fn captions<M: Exhibit>(motifs: &[Arc<M>]) -> Vec<Vec<String>> {
    let facts = |motif: &Arc<M>| {
        let (name, size, map) = motif.facts();
        let faces = map.as_ref().map(|map| {
            let lengths = map.face_lengths().into_iter();
            let powers = lengths.map(|(length, count)| {
                if count > 1 { format!("{length}^{count}") } else { length.to_string() }
            });
            format!("faces {}", with_exponents(&Vec::from_iter(powers).join(" ")))
        });
        let small = map.filter(|map| map.graph().edge_count() <= MOST_DESCRIBED);
        let symmetries = small.and_then(|map| map.describe(&Control::default()).automorphisms);
        let symmetries = symmetries
            .map(|count| format!("{count} {}", if count == 1 { "symmetry" } else { "symmetries" }));
        [name, size, faces, symmetries].map(|fact| fact.map(|own| shortened(&own)))
    };
    let all = Vec::from_iter(motifs.iter().map(facts));
    let differs = [0, 1, 2, 3].map(|at| all.iter().any(|own| own[at] != all[0][at]));
    let caption = |(own, number): (&[Option<String>; 4], usize)| {
        let told =
            own.iter().zip(differs).filter_map(|(fact, differs)| fact.clone().filter(|_| differs));
        [format!("({number})")].into_iter().chain(told).collect()
    };
    all.iter().zip(1..).map(caption).collect()
}

/// The `parts` of a caption, in lines of at most this `width` in sizes of the type.
fn in_lines(parts: &[String], width: f64, pen: Pen) -> Vec<String> {
    let mut lines = vec![parts[0].clone()];
    for (index, part) in parts.iter().enumerate().skip(1) {
        let joined =
            format!("{}{} {part}", lines[lines.len() - 1], if index > 1 { "," } else { "" });
        if lines.pop_if(|_| pen.width(&joined) <= width).is_some() {
            lines.push(joined);
        } else {
            lines.push(pen.cut_to(part.clone(), width));
        }
    }
    lines
}

impl Layer {
    fn placed(mut self, factor: f64, place: impl Fn(Point) -> Point) -> Self {
        let place_single =
            |point: &mut [f32; 2]| *point = place(point.map(f64::from)).map(|x| x as f32);
        self.paint.width *= factor;
        self.clip.iter_mut().for_each(|corner| *corner = place(*corner));
        self.points.iter_mut().for_each(place_single);
        for shape in &mut self.shapes {
            match shape {
                Shape::Disc(centre, radius) => {
                    place_single(centre);
                    *radius *= factor as f32;
                }
                Shape::Text(text) => (text.at, text.size) = (place(text.at), factor * text.size),
                Shape::Line(_) | Shape::Polygon(_) => {}
            }
        }
        self
    }
}
