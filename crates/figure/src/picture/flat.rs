//! The flat picture of a drawing on the torus: its cell, and the copies round that.

use std::collections::BTreeSet;

use toroidal_core::{Cell, Drawing, Edge, Point};

use super::layout::Layout;
use super::outline::{Outline, surroundings};
use super::page::{Page, is_plane, shaped};
use super::painter::Painter;
use super::unrolled::{EdgeCopy, FaceCopy, Unrolled, VertexCopy};
use super::{Copies, Panel, Pen, Picture, bounds, cosets};
use crate::checked_drawing::CheckedDrawing;
use crate::coset_outlines::CosetOutlines;
use crate::face_outlines::FaceOutline;
use crate::face_tints::FaceLooks;
use crate::inks::Inks;
use crate::{CellShape, Style};

/// A file repeats the graph in a loop if that makes at most so many edges, in shifts of at most so many cells.
const MOST_REPEATED: (usize, i32) = (6000, 9);
/// The border has room for labels up to this width, in sizes of the type.
const WIDEST_IN_BORDER: f64 = 7.0;

/// What the pictures on one sheet have in common.
#[derive(Clone, Copy)]
pub(crate) struct CommonCell {
    pub(crate) cell: Cell,
    pub(crate) widest_label: f64,
}

impl Picture {
    /// The cell of a drawing, with its copies. An upward drawing is shown as its two layers, where it has those.
    pub(crate) fn flat(
        checked: &CheckedDrawing,
        style: &Style,
        common: Option<CommonCell>,
    ) -> Self {
        if let Some(layers) = checked.upward_on.and_then(|pose| Self::upward(checked, pose, style))
        {
            return layers;
        }
        let (subject, drawing, pen) = (&*checked.subject, &*checked.drawing, Pen::new(style));
        let outlines = CosetOutlines::new(subject, drawing, style.bands);
        let inks = if outlines.is_some() {
            Inks::new(subject)
        } else {
            Inks::of_drawing(subject, drawing)
        };
        let map = (checked.is_crossing_free && FaceLooks::are_needed(&inks, style))
            .then(|| drawing.map());
        let faces = map
            .as_ref()
            .map_or_else(|| FaceLooks::none(&inks), |map| FaceLooks::new(map, &inks, style, false));
        let is_plane = style.cell == CellShape::None && is_plane(drawing);

        // Cosets are discs, so they keep the angles of their cell.
        let cell = match outlines {
            Some(_) => drawing.cell(),
            None => shaped(common.map_or(drawing.cell(), |own| own.cell), style.cell),
        };
        let face_outlines = map.as_ref().map_or(Vec::new(), |map| FaceOutline::all(drawing, map));
        let dots =
            Vec::from_iter(face_outlines.iter().filter(|_| style.dual).map(FaceOutline::centre));
        let mut page = Page::new(drawing, cell, &dots, style);
        let content = |page: &Page| {
            let routes = drawing
                .graph()
                .edges()
                .flat_map(|edge| drawing.bends(edge))
                .chain(drawing.positions().values());
            let is_cropped = is_plane && drawing.positions().len() > 1;
            bounds(&if is_cropped {
                routes.map(|&own| page.on_page(own, [0.0; 2])).collect()
            } else {
                page.rim()
            })
        };
        let (low, high) = content(&page);
        let widest = common.map(|own| own.widest_label).or(pen.widest_label(&inks));
        let border = border(widest, is_plane, page.has_copies(), pen);
        let entries =
            inks.legend().into_iter().chain(outlines.iter().flat_map(CosetOutlines::legend));
        let layout = Layout::new(
            [0, 1].map(|axis| (high[axis] - low[axis]).max(1.0)),
            border,
            entries.collect(),
            style,
        );
        page.scale(layout.factor);
        page.move_to([0, 1].map(|axis| layout.corner[axis] - layout.factor * low[axis]));

        let palette = inks.palette(style);
        let mut picture = layout.picture(&palette, style);
        let scale = (page.area() / cell.area()).sqrt();
        picture.plane = Some((page.basis().0, scale));
        let name = subject.name.as_deref().unwrap_or("A graph");
        picture.title =
            format!("{name} {}", if is_plane { "in the plane" } else { "on the torus" });
        picture.description = checked.caption()
            + if is_plane { "." } else { ". Opposite sides of the cell are glued." };

        let spacing = (page.area() / drawing.positions().len().max(1) as f64).sqrt();
        let mut flat = Flat {
            drawing,
            page: &page,
            is_plane,
            unrolled: Unrolled::new(0.21 * spacing, pen),
            shifts: BTreeSet::new(),
        };
        let smallest = outlines.as_ref().and_then(|outlines| outlines.levels.last());
        if smallest.is_none_or(|level| scale * level.radius >= cosets::LEAST_RADIUS) {
            face_outlines.iter().for_each(|face| flat.add_face(face, style.dual));
            // A few long edges across the rest would hide it.
            let is_even = checked.is_crossing_free || pen.is_line_fixed;
            let longest = if is_even { f64::INFINITY } else { 2.5 * median_length(drawing) };
            let is_fine = |edge| drawing.length(edge) > longest && !inks.stands_out(edge);
            flat.add_edges(outlines.as_ref(), is_fine, pen);
            flat.add_vertices(spacing);
        }
        if !is_plane {
            flat.add_outline(style.cell, palette.frame);
        }
        picture.panels.push(flat.panel(&inks));
        outlines
            .iter()
            .for_each(|own| picture.add_cosets(own, &page, scale, &flat.unrolled.clip, &palette));
        let mut painter = Painter::new(picture, &inks, &faces, &palette, pen);
        painter.paint(&flat.unrolled);
        painter.finish()
    }
}

/// By how much edges are drawn thinner. Long ones that cross many others would close up.
pub(crate) fn thinning(drawing: &Drawing) -> f64 {
    let density = drawing.graph().edge_count() as f64 / drawing.positions().len() as f64 / 3.0;
    let crowding = drawing.mean_length() * density.max(1.0) / 1.5;
    if crowding > 1.0 { crowding.min(25.0).sqrt() } else { 1.0 }
}

fn median_length(drawing: &Drawing) -> f64 {
    let mut lengths = Vec::from_iter(drawing.graph().edges().map(|edge| drawing.length(edge)));
    lengths.sort_unstable_by(f64::total_cmp);
    lengths.get(lengths.len() / 2).copied().unwrap_or(0.0)
}

/// The room round the content: for half a vertex, and for labels where no copies lie under those.
pub(super) fn border(
    widest_label: Option<f64>,
    is_plane: bool,
    has_copies: bool,
    pen: Pen,
) -> Point {
    let least = 1.17 * pen.radius();
    match widest_label {
        Some(widest) if is_plane && Pen::radius_to_hold(widest).is_none() => {
            [widest.min(WIDEST_IN_BORDER), 1.3].map(|own| own * pen.type_size + least)
        }
        Some(widest) if !is_plane && !has_copies => {
            [widest.min(WIDEST_IN_BORDER) + 0.55, 1.3].map(|own| (own * pen.type_size).max(least))
        }
        Some(widest) => {
            [least.max(1.1 * Pen::radius_to_hold(widest).unwrap_or(0.0) * pen.type_size); 2]
        }
        None => [least; 2],
    }
}

struct Flat<'a> {
    drawing: &'a Drawing,
    page: &'a Page,
    is_plane: bool,
    unrolled: Unrolled,
    /// From the first copy of any face or edge to the others.
    shifts: BTreeSet<[i32; 2]>,
}

impl Flat<'_> {
    /// The shifts of the copies of a shape, each with whether another is the first. That one has its middle inside, if it can.
    fn copies(&mut self, corners: &[Point]) -> Vec<(Point, bool)> {
        let mut all =
            if self.is_plane { vec![[0.0; 2]] } else { Vec::from_iter(self.page.copies(corners)) };
        let (low, high) = bounds(corners);
        let inside = self.page.shift_inside([0, 1].map(|axis| low[axis].midpoint(high[axis])));
        all.sort_by_key(|&shift| shift != inside);
        self.shifts
            .extend(all.iter().map(|shift| [0, 1].map(|axis| (shift[axis] - all[0][axis]) as i32)));
        all.into_iter().enumerate().map(|(index, shift)| (shift, index > 0)).collect()
    }

    fn add_face(&mut self, outline: &FaceOutline, has_dual: bool) {
        let (page, middle) = (self.page, outline.centre());
        for (shift, is_copy) in self.copies(&outline.corners) {
            let (map, centre) = (&mut self.unrolled, page.on_page(middle, shift));
            let corners =
                map.add_points(outline.corners.iter().map(|&own| page.on_page(own, shift)));
            let sides = outline.midpoints.iter().filter(|_| has_dual);
            let dual =
                sides.map(|&side| map.add_points([centre, page.on_page(side, shift)])).collect();
            map.faces.push(FaceCopy {
                face: outline.face,
                corners,
                dual,
                centre,
                scale: 1.0,
                is_copy,
            });
        }
    }

    fn add_edges(
        &mut self,
        outlines: Option<&CosetOutlines>,
        is_fine: impl Fn(Edge) -> bool,
        pen: Pen,
    ) {
        let (drawing, page, graph) = (self.drawing, self.page, self.drawing.graph());
        if outlines.is_none_or(|own| own.bands.is_empty()) && !pen.is_line_fixed {
            // Where many edges are fine already, the others need not give way as much.
            let are_fine =
                4 * graph.edges().filter(|&edge| is_fine(edge)).count() >= graph.edge_count();
            self.unrolled.line_width /= thinning(drawing).powf(if are_fine { 0.3 } else { 1.0 });
        }
        for edge in
            graph.edges().filter(|&edge: &Edge| outlines.is_none_or(|own| !own.is_merged[edge]))
        {
            let corners = Vec::from_iter(drawing.route(edge.dart()));
            let scale = if outlines.is_none() && is_fine(edge) { 0.4 } else { 1.0 };
            for (shift, is_copy) in self.copies(&corners) {
                let route =
                    self.unrolled.add_points(corners.iter().map(|&own| page.on_page(own, shift)));
                self.unrolled.edges.push(EdgeCopy { edge, route, scale, is_copy });
            }
        }
    }

    fn add_vertices(&mut self, spacing: f64) {
        let (page, map) = (self.page, &mut self.unrolled);
        for (vertex, &position) in self.drawing.positions().iter() {
            let room = (0.4 * page.clearances[vertex]).min(0.3 * spacing).max(map.radius / 8.0);
            let inside = if self.is_plane { [0.0; 2] } else { page.shift_inside(position) };
            let others = page
                .copies(&[position])
                .filter(|&shift| shift != inside && !self.is_plane && page.shows(position, shift));
            for shift in [inside].into_iter().chain(others) {
                map.vertices.push(VertexCopy {
                    vertex,
                    centre: page.on_page(position, shift),
                    room,
                    scale: 1.0,
                    is_inside: shift == inside,
                });
            }
        }
    }

    fn add_outline(&mut self, shape: CellShape, colour: crate::palette::Rgb) {
        let (page, map) = (self.page, &mut self.unrolled);
        map.clip = page.rim();
        if shape != CellShape::None {
            let is_glued = shape != CellShape::Auto || !page.has_copies();
            let sides =
                page.sides().map(|(line, gluing)| (line, is_glued.then_some(gluing))).collect();
            let surroundings = if page.has_copies() { surroundings(&map.clip) } else { Vec::new() };
            map.outline = Outline { sides, colour, surroundings };
        }
    }

    fn panel(&self, inks: &Inks) -> Panel {
        let mut panel = Panel { basis: Some(self.page.basis()), ..Panel::new(inks) };
        let inside =
            self.unrolled.vertices.iter().filter(|own| own.is_inside && !panel.titles.is_empty());
        panel.points = inside.map(|own| (format!("v{}", own.vertex.0), own.centre)).collect();
        let is_repeated = self.shifts.len() * inks.graph.edge_count() <= MOST_REPEATED.0
            && self.shifts.iter().flatten().all(|own| own.abs() <= MOST_REPEATED.1);
        panel.copies =
            Copies::Lattice(self.shifts.iter().copied().filter(|_| is_repeated).collect());
        panel
    }
}
