//! The flat picture: tinted faces, edges, vertices and labels, with the copies round the cell faded.

use toroidal_core::{Edge, Point};

use super::page::Page;
use super::{Anchor, Layer, Paint, Picture, legend};
use crate::checked_drawing::CheckedDrawing;
use crate::face_tints::{Outline, allow_tints, tinted_outlines};
use crate::palette::{HUES, Ink, Palette};
use crate::{Labelling, Style};

/// Labels smaller than this, in pixels, are left out unless they are asked for.
const LEGIBLE: f64 = 7.0;
/// Labels up to this long stand inside their vertices.
const SHORT_LABEL: usize = 3;
/// Longer labels run into one another beyond about this many letters in all.
const LABEL_LETTERS: usize = 400;
/// So much of the copies' colour is left.
const FADE: f64 = 0.38;

impl Picture {
    /// The cell of a drawing, with a margin of its copies. An upward drawing is shown as its two
    /// layers, where it has those.
    pub fn flat(checked: &CheckedDrawing, style: &Style) -> Self {
        if let Some(layers) = checked.upward_on.and_then(|pose| Self::upward(checked, pose, style))
        {
            return layers;
        }
        let page = Page::new(checked.drawing, style);
        let colouring = checked.subject.colouring.as_ref();
        let palette = style.palette(colouring.is_some());
        let size = [page.size[0], page.size[1] + legend::height(colouring)];
        let mut picture = Picture::new(size, palette.background, style.size);
        picture.title =
            format!("{} on the torus", checked.subject.name.as_deref().unwrap_or("A graph"));
        picture.description =
            format!("{}. Opposite sides of the framed cell are glued.", checked.caption());
        let clip = page.frame(page.margin).map(|corner| page.on_page(corner, [0.0; 2]));
        let mut flat = Flat { checked, page: &page, palette: &palette, clip, picture };
        let is_tinted = style.tints && allow_tints(colouring);
        if checked.is_crossing_free && (is_tinted || style.dual) {
            let faces = tinted_outlines(checked.drawing, colouring);
            flat.faces(if is_tinted { &faces } else { &[] });
            flat.dual(if style.dual { &faces } else { &[] });
        }
        flat.edges();
        flat.veil();
        flat.vertices(style.labels);
        flat.picture.add_legend(colouring, [0.0, page.size[1]], &palette);
        flat.picture
    }
}

struct Flat<'a> {
    checked: &'a CheckedDrawing<'a>,
    page: &'a Page<'a>,
    palette: &'a Palette,
    clip: [Point; 4],
    picture: Picture,
}

fn trace(layer: &mut Layer, page: &Page, corners: &[Point], is_closed: bool) {
    for shift in page.copies(corners) {
        let corners = corners.iter().map(|&corner| page.on_page(corner, shift));
        if is_closed { layer.polygon(corners) } else { layer.line(corners) }
    }
}

impl Flat<'_> {
    fn line_width(&self) -> f64 {
        (0.17 * self.page.radius).max(0.05)
    }

    fn faces(&mut self, faces: &[(usize, Outline)]) {
        for (index, &tint) in self.palette.tints.iter().enumerate() {
            let layer = self.picture.layer("faces", Paint::fill(tint), &self.clip);
            for (_, outline) in faces.iter().filter(|(own, _)| *own == index) {
                trace(layer, self.page, &outline.corners, true);
            }
        }
    }

    fn dual(&mut self, faces: &[(usize, Outline)]) {
        let (page, paint) = (self.page, Paint::stroke(self.palette.dual, 0.7 * self.line_width()));
        let layer = self.picture.layer("dual", paint, &self.clip);
        for (_, outline) in faces {
            let centre = outline.centre();
            outline.midpoints.iter().for_each(|&side| trace(layer, page, &[centre, side], false));
        }
        let layer = self.picture.layer("dual", Paint::fill(self.palette.dual), &self.clip);
        for centre in faces.iter().map(|(_, outline)| outline.centre()) {
            page.copies(&[centre])
                .for_each(|shift| layer.disc(page.on_page(centre, shift), 0.4 * page.radius));
        }
    }

    fn edges(&mut self) {
        let (page, drawing, colouring) =
            (self.page, self.checked.drawing, self.checked.subject.colouring.as_ref());
        // Long edges that cross many others are drawn thinner, or they would close up.
        let width = self.line_width() / (drawing.mean_length() / 1.5).clamp(1.0, 25.0).sqrt();
        let inks = colouring.map_or(vec![Ink::Plain], |c| {
            (0..c.generators().len().min(HUES)).map(Ink::hue).collect()
        });
        for ink in inks {
            let own =
                || drawing.graph().edges().filter(|&edge| legend::ink(colouring, edge) == ink);
            let route = |edge: Edge| Vec::from_iter(drawing.route(edge.dart()));
            let paint = Paint::stroke(self.palette.ink(ink), width);
            let layer = self.picture.layer("edges", paint, &self.clip);
            own().for_each(|edge| trace(layer, page, &route(edge), false));
            let layer =
                self.picture.layer("arrows", Paint::fill(self.palette.ink(ink)), &self.clip);
            for route in own()
                .filter(|&edge| colouring.is_some_and(|c| c.generators()[c.of(edge)].is_directed))
                .map(route)
            {
                let (from, to) = page.longest_stretch(&route);
                let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
                for shift in page.copies(&[middle]) {
                    let [middle, to] = [middle, to].map(|point| page.on_page(point, shift));
                    layer.arrowhead(middle, to, 5.0 * width);
                }
            }
        }
    }

    /// Fades the margin, and frames the cell.
    fn veil(&mut self) {
        let [width, height] = self.page.size;
        let cell = self.page.frame([0.0; 2]).map(|corner| self.page.on_page(corner, [0.0; 2]));
        let paint = Paint { opacity: 1.0 - FADE, ..Paint::fill(self.palette.background) };
        let layer = self.picture.layer("veil", paint, &[]);
        // The cell is a hole if the page runs round it the other way.
        let mut page = [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height], [0.0, 0.0]];
        let [along, across] =
            [cell[1], cell[3]].map(|corner| [corner[0] - cell[0][0], corner[1] - cell[0][1]]);
        if along[0] * across[1] > along[1] * across[0] {
            page.reverse();
        }
        layer.polygon(page.into_iter().chain(cell).chain([cell[0]]));
        self.picture
            .layer("cell", Paint::stroke(self.palette.frame, 1.2).dashed(), &[])
            .polygon(cell);
    }

    fn vertices(&mut self, labelling: Labelling) {
        let (page, labels, positions) =
            (self.page, &self.checked.subject.labels, self.checked.drawing.positions());
        let lengths = positions.iter().map(|(v, _)| labels.get(v).chars().count());
        let longest =
            if page.radius >= LEGIBLE / 2.0 { lengths.max().unwrap_or(0) } else { usize::MAX };
        let inside = longest <= SHORT_LABEL;
        let size_per_radius = if longest == SHORT_LABEL { 0.86 } else { 1.05 };
        let is_labelled = |radius: f64| match labelling {
            Labelling::Auto => {
                radius * size_per_radius >= LEGIBLE
                    && (inside || positions.len().saturating_mul(longest) <= LABEL_LETTERS)
            }
            other => other == Labelling::Always,
        };
        let (rim, blank) = (0.8 * self.line_width(), self.palette.background);
        for (in_cell, class, ink) in [
            (false, "copies", self.palette.faded(self.palette.plain, FADE)),
            (true, "vertices", self.palette.plain),
        ] {
            let spots = || {
                positions.iter().flat_map(move |(v, &position)| {
                    let shifts = page
                        .copies(&[position])
                        .filter(move |&shift| (shift == [0.0; 2]) == in_cell);
                    shifts.map(move |shift| (v, page.on_page(position, shift), page.radii[v]))
                })
            };
            for (is_hollow, paint, share) in
                [(false, Paint::fill(ink), 0.45), (true, Paint::fill(blank).rimmed(ink, rim), 1.0)]
            {
                let layer = self.picture.layer(class, paint, &[]);
                let own =
                    spots().filter(|&(_, _, room)| (inside && is_labelled(room)) == is_hollow);
                own.for_each(|(_, centre, room)| layer.disc(centre, share * room));
            }
            let paint = if inside { Paint::fill(ink) } else { Paint::fill(ink).rimmed(blank, 3.0) };
            let layer = self.picture.layer("labels", paint, &[]);
            for (v, [x, y], room) in
                spots().filter(|&(_, _, room)| is_labelled(room) && (inside || in_cell))
            {
                let [dx, dy] = if inside { [0.0; 2] } else { page.free_direction(v) };
                let anchor = match dx {
                    0.3.. => Anchor::Start,
                    ..-0.3 => Anchor::End,
                    _ => Anchor::Middle,
                };
                let beside = [x + 0.8 * room * dx, y + 1.1 * room * dy];
                layer.text(&labels.get(v), beside, room * size_per_radius, anchor);
            }
        }
    }
}
