//! Paints the vertices of an unrolled map, and writes its labels. A short label stands inside its vertex, and any other
//! beside it, wherever it fits.

use std::collections::{BTreeMap, HashMap};

use glam::DVec2;
use toroidal_core::{Point, Vertex};

use super::{FADE, Painter, scale_of, step_of};
use crate::Labelling;
use crate::inks::Inks;
use crate::palette::{Ink, Palette, Rgb};
use crate::pen::WIDEST_INSIDE;
use crate::picture::chart::along;
use crate::picture::label_placement::{
    MOST_PLACED, Place, Wanted, half_extent, place, round, widest_gap,
};
use crate::picture::unrolled::{Unrolled, VertexCopy};
use crate::picture::{Anchor, Element, Paint, Pen, Picture, Shape};

/// The labels of a group or a lattice say little, so they are shown only up to this width in all.
const MOST_LISTED: f64 = 230.0;
/// A vertex with a smaller radius gets no label unless that is asked for.
const LEAST_RADIUS: f64 = 2.5;

/// Where two labels want one place, the earlier kind gets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Gluing,
    Vertex,
    Name,
    Exit,
}

/// A label that has no place yet.
pub(super) struct Label {
    pub(super) words: String,
    pub(super) class: &'static str,
    pub(super) colour: Rgb,
    pub(super) element: Option<Element>,
    pub(super) rank: Rank,
    /// In sizes of the type.
    pub(super) half: Point,
    pub(super) places: Vec<Place>,
}

impl Pen {
    /// The width of the widest label of a vertex, in sizes of the type. `None` if no labels are shown.
    pub(crate) fn widest_label(self, inks: &Inks) -> Option<f64> {
        let (count, is_forced) = (inks.graph.vertex_count(), self.labelling == Labelling::Always);
        (is_forced || (self.labelling == Labelling::Auto && count <= MOST_PLACED)).then_some(())?;
        let width = |v| {
            let label = inks.label(v);
            let least = if label.lines().nth(1).is_some() { 2.0 * WIDEST_INSIDE } else { 0.0 };
            self.width(&label).max(least)
        };
        let widest = inks.graph.vertices().map(width).fold(0.0, f64::max);
        let is_wanted = inks.lettering.are_chosen
            || widest <= WIDEST_INSIDE
            || widest * count as f64 <= MOST_LISTED;
        (is_forced || is_wanted).then_some(widest)
    }
}

/// How the vertices of one ink are painted.
struct VertexLook {
    paint: Paint,
    /// Its share of the radius.
    share: f64,
    /// The colour of a label inside.
    type_colour: Rgb,
}

impl VertexLook {
    /// With this share of its colour, and this width of its rim.
    fn new(ink: Ink, holds_label: bool, strength: f64, rim: f64, palette: &Palette) -> Self {
        let [own, plain] = [ink, Ink::Plain].map(|ink| palette.faded(palette.ink(ink), strength));
        let (paint, share, type_colour) = match ink {
            Ink::Class(_) | Ink::Scale(_) | Ink::Own(_) => (
                Paint::fill(own).rimmed(plain, 0.6 * rim),
                0.62,
                palette.faded(Palette::type_on(own), strength),
            ),
            _ if holds_label => (Paint::fill(palette.background).rimmed(own, rim), 1.0, plain),
            _ => (Paint::fill(own), 0.45, own),
        };
        Self { paint, share: if holds_label { 1.0 } else { share }, type_colour }
    }
}

impl Painter<'_> {
    /// Whether some vertex has got a label.
    pub(super) fn has_labels(&self) -> bool {
        let is_written = self
            .picture
            .layers
            .iter()
            .any(|layer| layer.class == "labels" && !layer.shapes.is_empty());
        is_written || self.labels.iter().any(|label| label.rank == Rank::Vertex)
    }

    pub(super) fn add_vertices(&mut self, map: &Unrolled) {
        let (inks, pen, widest) = (self.inks, self.pen, self.widest_label);
        let needed = widest.and_then(Pen::radius_to_hold);
        // The radius and the type of a vertex that holds its label. One inside the outline grows to do so.
        let holding = |own: &VertexCopy| {
            let (needed, usual) = (needed?, map.radius * own.scale);
            let wanted = usual.max(needed * (pen.type_size * usual / pen.radius()).max(Pen::LEAST));
            let radius = wanted.min(own.room).min(if own.is_inside || own.scale > 0.75 {
                f64::MAX
            } else {
                1.2 * usual
            });
            Some((radius, (radius / needed).min(pen.type_size)))
                .filter(|own| own.1 >= 0.9999 * Pen::LEAST)
        };
        let inside = || map.vertices.iter().filter(|own| own.is_inside);
        let are_held =
            map.is_curved || 2 * inside().filter_map(holding).count() >= inside().count();
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for own in &map.vertices {
            let held = holding(own).filter(|_| are_held);
            let step = if held.is_some() && own.is_inside {
                step_of(own.scale).max(-1)
            } else {
                step_of(own.scale)
            };
            groups
                .entry((own.is_inside, inks.vertex(own.vertex), held.is_some(), step))
                .or_default()
                .push((own, held));
        }
        let (mut held_labels, mut beside) = (Vec::new(), Vec::new());
        for ((is_inside, ink, holds_label, step), mut vertices) in groups {
            vertices.sort_by_key(|own| own.0.vertex);
            let (class, strength) = if is_inside { ("vertices", 1.0) } else { ("copies", FADE) };
            let look = VertexLook::new(
                ink,
                holds_label,
                strength,
                0.8 * scale_of(step) * map.line_width.min(pen.line_width),
                self.palette,
            );
            let layer = self.picture.layer(class, look.paint, &[]);
            for (own, held) in vertices {
                let radius =
                    look.share * held.map_or((map.radius * own.scale).min(own.room), |own| own.0);
                layer.of(Element::Vertex(own.vertex), !is_inside).vertex(
                    own.centre,
                    radius,
                    inks.is_square(own.vertex),
                );
                self.obstacles.extend(
                    (widest.is_some() && (is_inside || holds_label))
                        .then(|| round(own.centre, [0.85 * radius; 2])),
                );
                match held {
                    Some((_, size)) => held_labels.push((own, size, look.type_colour)),
                    None if is_inside && widest.is_some() => beside.push((own, radius)),
                    None => {}
                }
            }
        }
        for (own, size, colour) in held_labels {
            let layer = self.picture.layer("labels", Paint::fill(colour), &[]);
            layer.of(Element::Vertex(own.vertex), !own.is_inside).text(
                &inks.label(own.vertex),
                own.centre,
                size,
                Anchor::Middle,
            );
        }
        // Bare numbers beside hundreds of dots would only hide the drawing.
        let is_legible = map.radius >= LEAST_RADIUS && (needed.is_none() || beside.len() <= 100);
        if is_legible || pen.labelling == Labelling::Always {
            self.name_vertices(map, beside);
        }
    }

    fn name_vertices(&mut self, map: &Unrolled, mut vertices: Vec<(&VertexCopy, f64)>) {
        let (graph, mut angles) = (&self.inks.graph, HashMap::<Vertex, Vec<(DVec2, f64)>>::new());
        for own in map.edges.iter().filter(|_| !vertices.is_empty()) {
            let (route, last) = (map.route(own), own.route.len() - 1);
            for (v, ends) in graph.ends(own.edge).into_iter().zip([[0, 1], [last, last - 1]]) {
                let [from, to] = ends.map(|at| DVec2::from(route[at]));
                angles.entry(v).or_default().push((from, (to - from).to_angle()));
            }
        }
        vertices.sort_by_key(|own| std::cmp::Reverse(graph.degree(own.0.vertex)));
        for (own, radius) in vertices {
            let all = angles.remove(&own.vertex).unwrap_or_default().into_iter();
            let angle = widest_gap(
                all.filter(|(from, _)| from.distance(own.centre.into()) < 0.5)
                    .map(|own| own.1)
                    .collect(),
            );
            let words = self.inks.label(own.vertex).into_owned();
            let size =
                (self.pen.type_size * map.radius * own.scale / self.pen.radius()).max(Pen::LEAST);
            let half = half_extent(&words, self.pen);
            let places = Place::around(own.centre, angle, 1.21 * radius + 0.5, half, size);
            let element = Some(Element::Vertex(own.vertex));
            self.labels.push(Label {
                words,
                class: "labels",
                colour: self.palette.plain,
                element,
                rank: Rank::Vertex,
                half,
                places,
            });
        }
    }

    pub(super) fn name_edges_and_faces(&mut self, map: &Unrolled) {
        const SHARES: [f64; 9] = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9];
        let (lettering, size) = (&self.inks.lettering, self.pen.type_size);
        let mut names = BTreeMap::<Element, (String, Vec<Place>)>::new();
        for own in map.edges.iter().take(if lettering.has_edges() { 40 * MOST_PLACED } else { 0 }) {
            let Some(words) =
                lettering.edge(own.edge).filter(|_| self.inks.edge(own.edge).is_some())
            else {
                continue;
            };
            let half = half_extent(&words, self.pen);
            let best = if self.inks.is_arrow(own.edge) { 0.3 } else { 0.5 };
            let places = &mut names.entry(Element::Edge(own.edge)).or_insert((words, Vec::new())).1;
            for (share, (point, ahead, _)) in
                SHARES.map(|share| (share, along(map.route(own), share)))
            {
                let across =
                    (DVec2::from(ahead) - DVec2::from(point)).perp().normalize_or(DVec2::Y);
                let beside = |side: DVec2| {
                    Place::beside(
                        point,
                        side.into(),
                        map.line_width + 0.1 * size,
                        half,
                        size,
                        3.0 * (share - best).abs() + 0.01 * side.y - own.scale,
                    )
                };
                places.extend(
                    [across, -across]
                        .map(beside)
                        .into_iter()
                        .filter(|own| map.outline.holds(own.centre)),
                );
            }
        }
        for own in &map.faces {
            let Some(words) = self.faces.names.get(&own.face) else { continue };
            let half = half_extent(words, self.pen);
            // Of a face that the outline cuts, a part off its centre may have to do.
            let near = map.points[own.corners.clone()]
                .iter()
                .take(24)
                .map(|&corner| DVec2::from(own.centre).lerp(corner.into(), 0.45));
            let mut all = vec![Place { centre: own.centre, size, cost: -own.scale }];
            all.extend(
                Place::around(own.centre, -1.0, 0.6 * map.radius, half, size).into_iter().take(16),
            );
            all.extend(near.map(|centre| Place { centre: centre.into(), size, cost: 1.0 }));
            let is_inside = |own: &Place| {
                [-0.5, 0.5]
                    .iter()
                    .all(|side| map.outline.holds(own.centre.map(|x| x + side * size)))
            };
            names
                .entry(Element::Face(own.face))
                .or_insert((words.clone(), Vec::new()))
                .1
                .extend(all.into_iter().filter(is_inside));
        }
        for (element, (words, mut places)) in names {
            places.sort_by(|a, b| a.cost.total_cmp(&b.cost));
            let class = if let Element::Edge(_) = element { "edge-labels" } else { "face-labels" };
            let half = half_extent(&words, self.pen);
            self.labels.push(Label {
                words,
                class,
                colour: self.palette.plain,
                element: Some(element),
                rank: Rank::Name,
                half,
                places,
            });
        }
    }

    /// Writes the labels, and gives the picture.
    pub(in crate::picture) fn finish(mut self) -> Picture {
        self.labels.retain(|label| !label.words.is_empty());
        self.labels.sort_by_key(|label| label.rank);
        let legend = self
            .picture
            .layers
            .iter()
            .filter(|layer| layer.class == "legend")
            .flat_map(|layer| &layer.shapes);
        self.obstacles.extend(legend.filter_map(|shape| match shape {
            Shape::Text(text) => Some(text.bounds(self.pen.has_math)),
            _ => None,
        }));
        let is_forced =
            |label: &Label| self.pen.labelling == Labelling::Always && label.rank != Rank::Exit;
        let wanted = Vec::from_iter(self.labels.iter().map(|label| Wanted {
            half: label.half,
            places: &label.places,
            is_forced: is_forced(label),
        }));
        let mut placed = Vec::from_iter(self.labels.iter().zip(place(
            &wanted,
            &self.obstacles,
            ([0.0; 2], self.picture.size),
        )));
        let kinds = [
            (Rank::Gluing, "letters of sides"),
            (Rank::Vertex, "labels of vertices"),
            (Rank::Name, "names of edges and faces"),
            (Rank::Exit, "labels of edges that leave the cell"),
        ];
        for (rank, what) in kinds {
            let all = placed.iter().filter(|own| own.0.rank == rank).count();
            let lost = placed.iter().filter(|own| own.0.rank == rank && own.1.is_none()).count();
            // A few labels that were picked by chance would mislead.
            if 2 * lost > all && matches!(rank, Rank::Vertex | Rank::Exit) {
                placed.retain(|own| own.0.rank != rank);
            } else if lost > 0 {
                self.picture.notes.push(format!("there is no room for {lost} of the {what}"));
            }
        }
        for (label, place) in placed.into_iter().filter_map(|(label, place)| Some((label, place?)))
        {
            // A halo would show as a blot on a tinted face.
            let paint = match label.class {
                "face-labels" | "edge-labels" | "exits" => Paint::fill(label.colour),
                _ => Paint::fill(label.colour)
                    .rimmed(self.palette.background, 0.2 * self.pen.type_size),
            };
            let layer = self.picture.layer(label.class, paint, &[]);
            label.element.into_iter().for_each(|own| _ = layer.of(own, label.rank == Rank::Exit));
            layer.text(&label.words, place.centre, place.size, Anchor::Middle);
        }
        self.picture
    }
}
