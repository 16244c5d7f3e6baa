//! Paints the outline of a fundamental domain: the veil over what lies outside, the marks on sides that are glued, and the
//! labels of edges that leave.

use glam::DVec2;
use toroidal_core::Vertex;

use super::labels::{Label, Rank};
use super::{FADE, Painter};
use crate::picture::chart::along;
use crate::picture::label_placement::{Place, half_extent, round};
use crate::picture::outline::{Outline, with_hole};
use crate::picture::page::Gluing;
use crate::picture::unrolled::Unrolled;
use crate::picture::{Element, Paint, Pen};

/// Up to so many pairs of sides are told apart by their numbers of arrowheads, and up to so many by letters.
const MOST_PAIRS: [usize; 2] = [3, 52];
/// A side is marked if it has so many pixels.
const LEAST_SIDE: f64 = 14.0;
/// With more edges, nothing keeps clear of them.
const MOST_EDGES: usize = 6000;

/// Where an edge crosses the outline.
struct Exit {
    point: DVec2,
    outward: DVec2,
    /// The vertex that it goes to.
    vertex: Vertex,
}

impl Painter<'_> {
    fn exits(&self, map: &Unrolled) -> Vec<Exit> {
        let (outward, mut exits) = (map.outline.outward(), Vec::new());
        let is_simple =
            map.edges.len() <= MOST_EDGES && map.outline.sides.len() <= 2 * MOST_PAIRS[1];
        for own in map.edges.iter().filter(|own| is_simple && self.inks.edge(own.edge).is_some()) {
            for pair in map.route(own).windows(2) {
                let (start, step) =
                    (DVec2::from(pair[0]), DVec2::from(pair[1]) - DVec2::from(pair[0]));
                for [from, to] in map.outline.segments() {
                    let shares = [to - from, step]
                        .map(|other| (from - start).perp_dot(other) / step.perp_dot(to - from));
                    if !shares.iter().all(|share| (-1e-6..1.000_001).contains(share)) {
                        continue;
                    }
                    let (point, outward) = (start + shares[0] * step, outward(to - from));
                    let (route, is_leaving) = (map.route(own), step.dot(outward) > 0.0);
                    // An edge that only touches the outline with its inner end lies outside.
                    let inner_end = route[if is_leaving { 0 } else { route.len() - 1 }];
                    let vertex = self.inks.graph.ends(own.edge)[usize::from(is_leaving)];
                    exits.extend((point.distance(inner_end.into()) > 0.01).then_some(Exit {
                        point,
                        outward,
                        vertex,
                    }));
                }
            }
        }
        exits
    }

    /// Fades what is outside, frames it, and marks the sides that are glued.
    pub(super) fn add_outline(&mut self, map: &Unrolled) {
        let Outline { sides, colour, surroundings } = &map.outline;
        if sides.is_empty() {
            return;
        } else if !surroundings.is_empty() {
            let paint = Paint { opacity: 1.0 - FADE, ..Paint::fill(self.palette.background) };
            self.picture
                .layer("veil", paint, &[])
                .polygon(with_hole(surroundings, map.outline.corners()));
        }
        let is_glued =
            sides.len() <= 2 * MOST_PAIRS[1] && sides.iter().any(|side| side.1.is_some());
        let width = self.pen.line_width.min(2.2);
        let paint = match () {
            () if is_glued => Paint::stroke(*colour, 0.8 * width),
            () if sides.len() <= 6 => Paint::stroke(*colour, 0.6 * width).dashed(),
            () => Paint::stroke(*colour, 0.2 * width),
        };
        self.picture.layer("cell", paint, &[]).polygon(map.outline.corners());
        if is_glued {
            self.add_gluing(map);
        }
    }

    fn add_gluing(&mut self, map: &Unrolled) {
        let Outline { sides, colour, .. } = &map.outline;
        let pair_of = |side: &(_, Option<Gluing>)| side.1.map(|own| own.0);
        let mut pairs = Vec::from_iter(sides.iter().filter_map(pair_of));
        pairs.sort_unstable();
        pairs.dedup();
        // No letter is skipped, so only pairs with room for theirs are counted.
        pairs.retain(|&pair| {
            sides
                .iter()
                .all(|side| pair_of(side) != Some(pair) || along(&side.0, 0.5).2 >= LEAST_SIDE)
        });
        let vertices = map.vertices.iter().take(MOST_EDGES).filter(|own| own.scale > 0.3);
        let mut busy =
            Vec::from_iter(vertices.map(|own| (DVec2::from(own.centre), map.radius * own.scale)));
        busy.extend(self.exits(map).into_iter().map(|exit| (exit.point, 0.0)));
        let (outward, has_letters) = (map.outline.outward(), pairs.len() > MOST_PAIRS[0]);
        for (line, (pair, is_forward)) in
            sides.iter().filter_map(|(line, gluing)| Some((line, (*gluing)?)))
        {
            let Ok(number) = pairs.binary_search(&pair) else { continue };
            let mut line = line.clone();
            if !is_forward {
                line.reverse();
            }
            let (heads, length) = (if has_letters { 1 } else { number + 1 }, along(&line, 0.5).2);
            let size = (0.3 * length / heads as f64)
                .min(if self.pen.is_tight { 0.62 } else { 1.0 } * self.pen.type_size);
            // The arrowheads keep clear of the vertices and the edges, and else stand in the middle.
            let merit = |&share: &f64| {
                let point = DVec2::from(along(&line, share).0);
                let room = busy
                    .iter()
                    .map(|(own, radius)| own.distance(point) - radius)
                    .fold((1.0 + 0.4 * heads as f64) * size, f64::min);
                (1e3 * (room - 6.0 * (share - 0.5).abs() - 0.1 * share)) as i64
            };
            let share =
                (15..=85).map(|own| f64::from(own) / 100.0).max_by_key(merit).unwrap_or(0.5);
            for head in 0..heads {
                let (middle, ahead, _) = along(
                    &line,
                    share + (head as f64 - (heads - 1) as f64 / 2.0) * 0.75 * size / length,
                );
                self.picture
                    .layer("gluing", Paint::fill(*colour), &[])
                    .arrowhead(middle, ahead, size);
                self.obstacles.push(round(middle, [0.4 * size; 2]));
            }
            if has_letters {
                let words = format!(
                    "{}{}",
                    char::from(b'A' + (number % 26) as u8),
                    "'".repeat(number / 26)
                );
                let (middle, ahead, _) = along(&line, share);
                let away = outward(DVec2::from(ahead) - DVec2::from(middle))
                    * if is_forward { 1.0 } else { -1.0 };
                let (half, type_size) = (
                    half_extent(&words, self.pen),
                    self.pen.type_size * if self.pen.is_tight { 1.0 } else { 1.25 },
                );
                let places = Place::around(middle, away.to_angle(), 0.6 * size, half, type_size);
                self.labels.push(Label {
                    words,
                    class: "gluing",
                    // The labels of edges that leave are grey.
                    colour: if *colour == self.palette.frame {
                        self.palette.plain
                    } else {
                        *colour
                    },
                    element: None,
                    rank: Rank::Gluing,
                    half,
                    places,
                });
            }
        }
    }

    /// Where no copies are shown, writes at each edge that leaves the vertex that it goes to.
    pub(super) fn name_exits(&mut self, map: &Unrolled) {
        let exits = if map.outline.surroundings.is_empty() && self.has_labels() {
            self.exits(map)
        } else {
            Vec::new()
        };
        let size = (0.9 * self.pen.type_size).max(Pen::LEAST);
        for (index, exit) in exits.iter().enumerate() {
            // Edges that leave side by side for one vertex share a label.
            let is_beside = |other: &&Exit| {
                other.vertex == exit.vertex && other.point.distance(exit.point) < 1.3 * size
            };
            let is_reached =
                map.vertices.iter().any(|own| exit.point.distance(own.centre.into()) < 0.01);
            if is_reached || exits[..index].iter().any(|other| is_beside(&other)) {
                continue;
            }
            let together = Vec::from_iter(exits.iter().filter(is_beside).map(|own| own.point));
            let point = together.iter().sum::<DVec2>() / together.len() as f64;
            let words = self.inks.label(exit.vertex).into_owned();
            let half = half_extent(&words, self.pen);
            let place = |slide: f64| {
                let from = point + slide * size * exit.outward.perp();
                Place::beside(
                    from.into(),
                    exit.outward.into(),
                    0.25 * size,
                    half,
                    size,
                    slide.abs(),
                )
            };
            let places =
                [0.0, 0.2, -0.2, 0.4, -0.4, 0.6, -0.6, 0.8, -0.8, 1.0, -1.0].map(place).into();
            let element = Some(Element::Vertex(exit.vertex));
            self.labels.push(Label {
                words,
                class: "exits",
                colour: self.palette.frame,
                element,
                rank: Rank::Exit,
                half,
                places,
            });
        }
    }
}
