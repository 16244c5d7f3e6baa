//! Paints an unrolled map: its faces and edges here, and its outline and its labels in the parts.

mod gluing;
mod labels;

use std::collections::BTreeMap;

use super::label_placement::{Bounds, round};
use super::unrolled::{EdgeCopy, Unrolled};
use super::{Element, Layer, Paint, Pen, Picture};
use crate::face_tints::FaceLooks;
use crate::file_styles::EdgeLook;
use crate::inks::Inks;
use crate::palette::{Ink, Palette};
use labels::Label;

/// So much of the copies' colour is left.
const FADE: f64 = 0.38;
/// Among more edges than this, most labels beside vertices lie over some.
const MANY_EDGES: usize = 60;

/// Scales come in steps, so that shapes can share a layer.
fn step_of(scale: f64) -> i32 {
    (3.0 * scale.max(0.01).log2()).round() as i32
}

fn scale_of(step: i32) -> f64 {
    (f64::from(step) / 3.0).exp2()
}

pub(super) struct Painter<'a> {
    pub(super) picture: Picture,
    pub(super) inks: &'a Inks,
    pub(super) faces: &'a FaceLooks,
    pub(super) palette: &'a Palette,
    pub(super) pen: Pen,
    /// As [`Pen::widest_label`] gives it.
    widest_label: Option<f64>,
    /// What is still to be written, and what that must not cover.
    labels: Vec<Label>,
    pub(super) obstacles: Vec<Bounds>,
}

impl<'a> Painter<'a> {
    pub(super) fn new(
        mut picture: Picture,
        inks: &'a Inks,
        faces: &'a FaceLooks,
        palette: &'a Palette,
        pen: Pen,
    ) -> Self {
        picture.notes.extend(inks.notes().into_iter().chain(faces.notes.iter().cloned()));
        let (widest_label, labels, obstacles) = (pen.widest_label(inks), Vec::new(), Vec::new());
        Self { picture, inks, faces, palette, pen, widest_label, labels, obstacles }
    }

    /// All but the labels, which [`finish`](Self::finish) sets.
    pub(super) fn paint(&mut self, map: &Unrolled) {
        self.add_faces(map);
        self.add_dual(map);
        self.add_edges(map);
        self.add_outline(map);
        self.add_vertices(map);
        self.name_exits(map);
        self.name_edges_and_faces(map);
    }

    fn repeating(
        &mut self,
        class: &'static str,
        paint: Paint,
        map: &Unrolled,
        scale: f64,
    ) -> &mut Layer {
        let layer = self.picture.layer(class, paint, &map.clip);
        layer.repeats = Some(scale);
        layer
    }

    fn add_faces(&mut self, map: &Unrolled) {
        let mut tinted = Vec::from_iter(
            map.faces.iter().filter_map(|own| Some((self.faces.tint(own.face)?, own))),
        );
        tinted.sort_by_key(|(tint, own)| (*tint, own.face));
        for (tint, own) in tinted {
            let layer = self.repeating("faces", Paint::fill(self.palette.tints[tint]), map, 1.0);
            layer
                .of(Element::Face(own.face), own.is_copy)
                .polygon(map.points[own.corners.clone()].iter().copied());
        }
    }

    fn add_dual(&mut self, map: &Unrolled) {
        let mut faces = Vec::from_iter(map.faces.iter().filter(|own| !own.dual.is_empty()));
        faces.sort_by_key(|own| (step_of(own.scale), own.face));
        for own in &faces {
            let scale = scale_of(step_of(own.scale));
            let layer = self.repeating(
                "dual",
                Paint::stroke(self.palette.dual, 0.7 * scale * map.line_width),
                map,
                scale,
            );
            for half in &own.dual {
                layer
                    .of(Element::Face(own.face), own.is_copy)
                    .line(map.points[half.clone()].iter().copied());
            }
        }
        for own in faces {
            let radius = (0.36 * map.radius).max(1.5 * map.line_width) * own.scale;
            let layer =
                self.picture.layer("dual-vertices", Paint::fill(self.palette.dual), &map.clip);
            layer.of(Element::Face(own.face), own.is_copy).disc(own.centre, radius);
            self.obstacles
                .extend(map.outline.holds(own.centre).then(|| round(own.centre, [radius; 2])));
        }
    }

    /// Each mark is a band under the later ones. An edge with a colour of its own lies on top of them.
    fn add_edges(&mut self, map: &Unrolled) {
        let (inks, mut groups) = (self.inks, BTreeMap::<_, Vec<&EdgeCopy>>::new());
        for own in &map.edges {
            let (marks, step) = (Vec::from_iter(inks.marks_on(own.edge)), step_of(own.scale));
            let ink = inks
                .unmarked(own.edge)
                .filter(|&ink| marks.is_empty() || !matches!(ink, Ink::Plain | Ink::Muted));
            let look = EdgeLook { ink, ..inks.look(own.edge) };
            let narrowest = if ink.is_some() { look.quarters + 10 } else { 10 };
            for (index, &mark) in marks.iter().enumerate() {
                let quarters = narrowest + 8 * (marks.len() - 1 - index).min(8) as u8;
                let band = EdgeLook { ink: Some(mark), quarters, ..EdgeLook::USUAL };
                groups.entry((u8::MAX - quarters, "marks", band, step)).or_default().push(own);
            }
            let height = if marks.is_empty() { 0 } else { u8::MAX };
            ink.into_iter()
                .for_each(|_| groups.entry((height, "edges", look, step)).or_default().push(own));
        }
        // Edges step back where other colours are what is shown, or where many names lie over them.
        let has_names = inks.graph.edge_count() > MANY_EDGES
            && self.widest_label.is_some_and(|own| Pen::radius_to_hold(own).is_none());
        let strength = if has_names {
            0.45
        } else if inks.is_annotated() {
            0.62
        } else {
            1.0
        };
        for ((height, class, look, step), mut edges) in groups {
            edges.sort_by_key(|own| own.edge);
            let (ink, scale) = (look.ink.unwrap_or(Ink::Plain), scale_of(step));
            // A mark shows even where the edges are too fine to see.
            let usual = if class == "marks" { map.line_width.max(0.6) } else { map.line_width };
            let width = scale * usual * f64::from(look.quarters) / 4.0;
            let steps_back = height == 0 && ink == Ink::Plain;
            let colour =
                self.palette.faded(self.palette.ink(ink), if steps_back { strength } else { 1.0 });
            let solid = Paint::stroke(colour, width);
            let layer = self.repeating(
                class,
                if look.is_dashed { solid.dashed() } else { solid },
                map,
                scale,
            );
            for own in &edges {
                layer.of(Element::Edge(own.edge), own.is_copy).line(map.route(own).iter().copied());
            }
            let is_on_top = |own: &&EdgeCopy| {
                class == "edges" || matches!(inks.unmarked(own.edge), None | Some(Ink::Plain))
            };
            let layer = self.picture.layer("arrows", Paint::fill(colour), &map.clip);
            for own in edges
                .into_iter()
                .filter(|own| inks.is_arrow(own.edge) && scale > 0.17)
                .filter(is_on_top)
            {
                let (middle, ahead) = map.seat(own);
                let length =
                    if self.pen.is_tight { 6.0 } else { 5.0 } * (scale * usual * width).sqrt();
                layer.of(Element::Edge(own.edge), own.is_copy).arrowhead(middle, ahead, length);
            }
        }
    }
}
