//! The density of a large drawing's edges, as pixels.
//!
//! Each edge leaves ink along its length, in the colour of its generator. Where a field is shown, it
//! does so only near its ends, and in their colours. Darkness is then set by the typical density, so
//! the picture is never blank and never black.

use rayon::prelude::*;
use toroidal_core::{Cell, Drawing, Edge, Point};

use super::bounds;
use crate::inks::Inks;
use crate::palette::{Ink, Palette};

/// The longer side of the cell, and the blank round it, in pixels.
const SIDE: f64 = 1600.0;
const BORDER: f64 = 24.0;
/// Edges longer than this in all are sampled more thinly.
const MOST_SAMPLES: f64 = 1.5e8;
/// Where the ink is typical, so much of the white is left.
const TYPICAL_WHITE: f32 = 0.52;
const TYPICAL_WHITE_OF_FIELD: f32 = 0.08;
/// The colour of a vertex reaches so many spacings along its edges.
const FIELD_REACH: f64 = 1.5;
/// What stands out leaves so much more ink.
const BOLD: f32 = 400.0;

/// Where the cell lies on the page.
pub(super) struct CellOnPage {
    pub(super) cell: Cell,
    origin: Point,
    pub(super) size: [usize; 2],
}

impl CellOnPage {
    pub(super) fn new(drawing: &Drawing) -> Self {
        let corners = |cell: Cell| {
            bounds(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|c| cell.place(c)))
        };
        let (low, high) = corners(drawing.cell());
        let extent = [high[0] - low[0], high[1] - low[1]];
        // A very thin cell is stretched, or it would be a line.
        let scale = extent.map(|own| SIDE / extent[0].max(extent[1]).min(8.0 * own));
        let cell = Cell::new(drawing.cell().sides().map(|[x, y]| [scale[0] * x, -scale[1] * y]));
        let cell = cell.unwrap_or(Cell::SQUARE);
        let (low, high) = corners(cell);
        Self {
            cell,
            origin: low.map(|x| BORDER - x),
            size: [0, 1].map(|i| (high[i] - low[i] + 2.0 * BORDER) as usize),
        }
    }

    pub(super) fn on_page(&self, point: Point) -> Point {
        let [x, y] = self.cell.place(point);
        [x + self.origin[0], y + self.origin[1]]
    }

    fn in_cell(&self, [x, y]: Point) -> Point {
        let ([a, b], x, y) = (self.cell.sides(), x - self.origin[0], y - self.origin[1]);
        [x * b[1] - y * b[0], a[0] * y - a[1] * x].map(|t| t / (a[0] * b[1] - a[1] * b[0]))
    }
}

/// Opaque pixels, row by row.
#[derive(Clone, Debug)]
pub struct Raster {
    pub size: [u32; 2],
    pub rgba: Vec<u8>,
}

pub(super) fn raster(
    drawing: &Drawing,
    inks: &Inks,
    placed: &CellOnPage,
    palette: &Palette,
) -> Raster {
    let blank = palette.background;
    let (ink, [columns, rows]) = ink(drawing, inks, placed, palette);
    let typical_white = if inks.is_by_ends { TYPICAL_WHITE_OF_FIELD } else { TYPICAL_WHITE };
    let mut amounts =
        Vec::from_iter(ink.iter().step_by(7).map(|texel| texel[3]).filter(|&amount| amount > 0.0));
    amounts.sort_unstable_by(f32::total_cmp);
    let typical = amounts.get(amounts.len() / 2).copied().unwrap_or(1.0);
    let pixel = |index: usize| {
        let [u, v] = placed
            .in_cell([index % placed.size[0], index / placed.size[0]].map(|x| x as f64 + 0.5));
        if !(0.0..1.0).contains(&u) || !(0.0..1.0).contains(&v) {
            return [blank[0], blank[1], blank[2], 255];
        }
        let texel = ink
            [(v * rows as f64) as usize % rows * columns + (u * columns as f64) as usize % columns];
        let white = typical_white.powf((texel[3] / typical).sqrt());
        let channel = |i: usize| {
            (f32::from(blank[i]) * white
                + (1.0 - white) * texel[i] / texel[3].max(f32::MIN_POSITIVE)) as u8
        };
        [channel(0), channel(1), channel(2), 255]
    };
    let pixels =
        Vec::from_par_iter((0..placed.size[0] * placed.size[1]).into_par_iter().map(pixel));
    Raster { size: placed.size.map(|side| side as u32), rgba: pixels.into_flattened() }
}

/// A periodic grid of colour times amount, and amount; and its size.
fn ink(
    drawing: &Drawing,
    inks: &Inks,
    placed: &CellOnPage,
    palette: &Palette,
) -> (Vec<[f32; 4]>, [usize; 2]) {
    let graph = drawing.graph();
    let size = placed.cell.sides().map(|[x, y]| x.hypot(y).clamp(1.0, 2.0 * SIDE) as usize);
    let reach = FIELD_REACH * (placed.cell.area() / graph.vertex_count() as f64).sqrt();
    let most = if inks.is_by_ends { 2.0 * reach } else { f64::INFINITY };
    let length = |edge: Edge| placed.cell.length(drawing.displacement(edge.dart())).min(most);
    let pitch = (graph.edges().map(length).sum::<f64>() / MOST_SAMPLES).max(0.7);
    let mut ink = vec![[0.0; 4]; size[0] * size[1]];
    let mut dab = |point: Point, [red, green, blue]: [u8; 3], amount: f32| {
        // Shared among four texels, which keeps a lattice from beating against the grid.
        let spots = [0, 1].map(|axis| {
            let place = (point[axis] + 1024.0) * size[axis] as f64;
            let first = place as usize % size[axis];
            let share = (place - place as usize as f64) as f32;
            [(first, 1.0 - share), (if first + 1 == size[axis] { 0 } else { first + 1 }, share)]
        });
        for ((x, across), (y, up)) in
            spots[1].into_iter().flat_map(|row| spots[0].map(|column| (column, row)))
        {
            let (texel, own) = (&mut ink[y * size[0] + x], amount * across * up);
            texel
                .iter_mut()
                .zip([red, green, blue, 1])
                .for_each(|(sum, part)| *sum += own * f32::from(part));
        }
    };
    let mut stroke = |from: Point, step: Point, colour: [u8; 3], strength: f32| {
        let length = placed.cell.length(step);
        let count = (length / pitch) as usize + 1;
        for share in (0..count).map(|k| (k as f64 + 0.5) / count as f64) {
            let point = [from[0] + share * step[0], from[1] + share * step[1]];
            dab(point, colour, strength * (length / count as f64) as f32);
        }
    };
    let colours = Vec::from_iter(Ink::all().map(|ink| palette.ink(ink)));
    let colour = |ink: Ink| colours[usize::from(ink.index())];
    for (edge, own) in graph.edges().filter_map(|edge| Some((edge, inks.edge(edge)?))) {
        if inks.is_by_ends && !inks.stands_out(edge) {
            for dart in [edge.dart(), edge.dart().twin()] {
                let (tail, step) = (graph.tail(dart), drawing.displacement(dart));
                let share = (reach / placed.cell.length(step)).min(0.5);
                stroke(
                    drawing.positions()[tail],
                    step.map(|x| share * x),
                    colour(inks.vertex(tail)),
                    1.0,
                );
            }
        } else {
            let strength = if inks.stands_out(edge) { BOLD } else { 1.0 };
            for (from, to) in drawing.route(edge.dart()).zip(drawing.route(edge.dart()).skip(1)) {
                stroke(from, [to[0] - from[0], to[1] - from[1]], colour(own), strength);
            }
        }
    }
    for v in graph.vertices().filter(|&v| graph.degree(v) == 0) {
        dab(drawing.positions()[v], colour(inks.vertex(v)), 1.0);
    }
    (ink, size)
}
