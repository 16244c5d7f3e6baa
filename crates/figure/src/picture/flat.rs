//! The flat picture: tinted faces, edges, vertices and labels, with the copies round the cell faded.

use std::collections::BTreeMap;

use toroidal_core::{Edge, Point, Vertex};

use super::label_placement::{Label, untangle};
use super::legend::Legend;
use super::page::Page;
use super::{Anchor, Paint, Picture, cosets};
use crate::checked_drawing::CheckedDrawing;
use crate::coset_outlines::CosetOutlines;
use crate::face_tints::{Outline, allow_tints, tinted_outlines};
use crate::inks::Inks;
use crate::palette::{Ink, Palette, Rgb};
use crate::printable::{SHORT_LABEL, label_width};
use crate::{Labelling, Style};

/// Labels smaller than this, in pixels, are left out unless they are asked for.
pub(super) const LEGIBLE: f64 = 7.0;
/// Longer labels run into one another beyond about this many letters in all.
pub(super) const LABEL_LETTERS: usize = 400;
/// So much of the copies' colour is left.
pub(super) const FADE: f64 = 0.38;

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
        let outlines = CosetOutlines::new(checked.subject, checked.drawing, style.bands);
        let inks = match outlines {
            Some(_) => Inks::new(checked.subject),
            None => Inks::of_drawing(checked.subject, checked.drawing),
        };
        let entries =
            inks.legend().into_iter().chain(outlines.iter().flat_map(CosetOutlines::legend));
        let legend = Legend::new(entries.collect(), page.size[0]);
        let size = [page.size[0], page.size[1] + legend.height()];
        let mut picture = Picture::new(size, palette.background, style.size);
        picture.plane = Some((page.on_page([0.0; 2], [0.0; 2]), page.scale));
        picture.title =
            format!("{} on the torus", checked.subject.name.as_deref().unwrap_or("A graph"));
        picture.description =
            format!("{}. Opposite sides of the framed cell are glued.", checked.caption());
        let clip = page.frame(page.margin).map(|corner| page.on_page(corner, [0.0; 2]));
        let is_tinted = style.tints && allow_tints(colouring) && !inks.is_annotated();
        outlines.iter().for_each(|outlines| picture.add_cosets(outlines, &page, &clip, &palette));
        let smallest = outlines.as_ref().and_then(|outlines| outlines.levels.last());
        let shows_vertices =
            smallest.is_none_or(|level| page.scale * level.radius >= cosets::LEAST_RADIUS);
        let mut flat =
            Flat { checked, page: &page, palette: &palette, inks, outlines, clip, picture };
        if checked.is_crossing_free && (is_tinted || style.dual) {
            let faces = tinted_outlines(checked.drawing, colouring);
            flat.faces(if is_tinted { &faces } else { &[] });
            flat.dual(if style.dual { &faces } else { &[] });
        }
        if shows_vertices {
            flat.edges();
        }
        flat.veil();
        if shows_vertices {
            flat.vertices(style.labels);
        }
        flat.picture.add_legend(&legend, [0.0, page.size[1]], &palette);
        flat.picture
    }
}

struct Flat<'a> {
    checked: &'a CheckedDrawing<'a>,
    page: &'a Page<'a>,
    palette: &'a Palette,
    inks: Inks,
    outlines: Option<CosetOutlines>,
    clip: [Point; 4],
    picture: Picture,
}

impl Flat<'_> {
    fn line_width(&self) -> f64 {
        (0.17 * self.page.radius).max(0.05)
    }

    fn faces(&mut self, faces: &[(usize, Outline)]) {
        for (index, &tint) in self.palette.tints.iter().enumerate() {
            let layer = self.picture.layer("faces", Paint::fill(tint), &self.clip);
            for (_, outline) in faces.iter().filter(|(own, _)| *own == index) {
                self.page.trace(layer, &outline.corners, true);
            }
        }
    }

    fn dual(&mut self, faces: &[(usize, Outline)]) {
        let (page, paint) = (self.page, Paint::stroke(self.palette.dual, 0.7 * self.line_width()));
        let layer = self.picture.layer("dual", paint, &self.clip);
        for (_, outline) in faces {
            let centre = outline.centre();
            outline.midpoints.iter().for_each(|&side| page.trace(layer, &[centre, side], false));
        }
        let layer = self.picture.layer("dual", Paint::fill(self.palette.dual), &self.clip);
        for centre in faces.iter().map(|(_, outline)| outline.centre()) {
            page.copies(&[centre])
                .for_each(|shift| layer.disc(page.on_page(centre, shift), 0.4 * page.radius));
        }
    }

    fn edges(&mut self) {
        let (page, drawing, inks) = (self.page, self.checked.drawing, &self.inks);
        // Long edges that cross many others are drawn thinner, or they would close up.
        let crowding = match &self.outlines {
            Some(outlines) if !outlines.bands.is_empty() => 1.0,
            _ => {
                drawing.mean_length()
                    * (drawing.graph().edge_count() as f64 / drawing.positions().len() as f64 / 3.0)
                        .max(1.0)
            }
        };
        let usual = self.line_width() / (crowding / 1.5).clamp(1.0, 25.0).sqrt();
        let is_merged = |edge: Edge| self.outlines.as_ref().is_some_and(|own| own.is_merged[edge]);
        // What stands out comes last, and so lies on top.
        let mut groups: BTreeMap<(bool, Ink), Vec<Edge>> = BTreeMap::new();
        for edge in drawing.graph().edges().filter(|&edge| !is_merged(edge)) {
            inks.edge(edge)
                .into_iter()
                .for_each(|ink| groups.entry((inks.stands_out(edge), ink)).or_default().push(edge));
        }
        for ((stands_out, ink), own) in groups {
            let width = if stands_out { (1.8 * usual).max(2.0) } else { usual };
            // Edges step back where the colours of the vertices are what is shown.
            let strength = if ink == Ink::Plain && inks.is_annotated() { 0.62 } else { 1.0 };
            let colour = self.palette.faded(self.palette.ink(ink), strength);
            let route = |edge: Edge| Vec::from_iter(drawing.route(edge.dart()));
            let layer = self.picture.layer("edges", Paint::stroke(colour, width), &self.clip);
            own.iter().for_each(|&edge| page.trace(layer, &route(edge), false));
            let layer = self.picture.layer("arrows", Paint::fill(colour), &self.clip);
            for route in own.into_iter().filter(|&edge| inks.is_arrow(edge)).map(route) {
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
        let lengths = positions.iter().map(|(v, _)| label_width(&labels.get(v)));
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
        // Many long labels are set smaller.
        let is_wordy = positions.len().saturating_mul(longest) > LABEL_LETTERS;
        let largest = page.radius * if is_wordy { 0.75 } else { size_per_radius };
        let mut by_ink: BTreeMap<Ink, Vec<Vertex>> = BTreeMap::new();
        positions.iter().for_each(|(v, _)| by_ink.entry(self.inks.vertex(v)).or_default().push(v));
        let (rim, blank, palette) =
            (0.8 * self.line_width(), self.palette.background, self.palette);
        for (in_cell, class, strength) in [(false, "copies", FADE), (true, "vertices", 1.0)] {
            let spots = |own: &[Vertex]| {
                let copies = |&v: &Vertex| {
                    let shifts = page
                        .copies(&[positions[v]])
                        .filter(move |&shift| (shift == [0.0; 2]) == in_cell);
                    shifts.map(move |shift| (v, page.on_page(positions[v], shift), page.radii[v]))
                };
                Vec::from_iter(own.iter().flat_map(copies))
            };
            let looks = |ink: Ink| VertexLook::new(ink, strength, rim, palette);
            for (&ink, own) in &by_ink {
                let (look, spots) = (looks(ink), spots(own));
                for (holds_label, (paint, share)) in
                    [(false, look.small), (true, (look.large, 1.0))]
                {
                    let layer = self.picture.layer(class, paint, &[]);
                    let own = spots
                        .iter()
                        .filter(|&&(_, _, room)| (inside && is_labelled(room)) == holds_label);
                    own.for_each(|&(v, centre, room)| {
                        layer.vertex(centre, share * room, self.inks.is_square(v))
                    });
                }
            }
            let (mut beside, mut texts) = (Vec::new(), Vec::new());
            for (&ink, own) in &by_ink {
                let VertexLook { small: (_, share), inner, .. } = looks(ink);
                let layer = self.picture.layer("labels", Paint::fill(inner), &[]);
                for (v, centre, room) in
                    spots(own).into_iter().filter(|&(_, _, room)| is_labelled(room))
                {
                    let (text, size) = (labels.get(v), room * size_per_radius);
                    if inside {
                        layer.text(&text, centre, size, Anchor::Middle);
                    } else if in_cell {
                        beside.push(Label {
                            centre,
                            radius: share * room,
                            size: size.min(largest),
                            letters: label_width(&text),
                            lines: text.lines().count(),
                            angle: page.free_direction(v),
                        });
                        texts.push((text, looks(ink).outer));
                    }
                }
            }
            untangle(&mut beside);
            for (label, (text, colour)) in beside.iter().zip(texts) {
                let (at, anchor) = label.place();
                self.picture
                    .layer("labels", Paint::fill(colour).rimmed(blank, 3.0), &[])
                    .text(&text, at, label.size, anchor);
            }
        }
    }
}

/// How the vertices of one ink are painted.
pub(super) struct VertexLook {
    /// With no label inside; and its share of the radius.
    pub(super) small: (Paint, f64),
    /// With one.
    pub(super) large: Paint,
    /// The colours of a label inside, and of one beside it.
    pub(super) inner: Rgb,
    pub(super) outer: Rgb,
}

impl VertexLook {
    /// With this share of its colour, and this width of its rim.
    pub(super) fn new(ink: Ink, strength: f64, rim: f64, palette: &Palette) -> Self {
        let [own, plain] = [ink, Ink::Plain].map(|ink| palette.faded(palette.ink(ink), strength));
        match ink {
            Ink::Class(_) | Ink::Scale(_) => {
                let (filled, on_it) =
                    (Paint::fill(own).rimmed(plain, 0.6 * rim), Palette::type_on(own));
                Self {
                    small: (filled, 0.62),
                    large: filled,
                    inner: palette.faded(on_it, strength),
                    outer: plain,
                }
            }
            _ => Self {
                small: (Paint::fill(own), 0.45),
                large: Paint::fill(palette.background).rimmed(own, rim),
                inner: own,
                outer: own,
            },
        }
    }
}
