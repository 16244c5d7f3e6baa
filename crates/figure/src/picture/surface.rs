//! The picture of a map on its own surface: one fundamental domain, with faded copies round it.

use std::collections::{BTreeMap, HashMap};
use std::f64::consts::FRAC_PI_2;

use toroidal_core::unstable::{SurfacePoint, TilingVertex};
use toroidal_core::{Curvature, Point, Table};

use super::chart::{Chart, along};
use super::flat::{FADE, LABEL_LETTERS, LEGIBLE, VertexLook};
use super::label_placement::{Label, untangle, widest_gap};
use super::legend::Legend;
use super::{Anchor, Paint, Picture};
use crate::palette::{Ink, Palette};
use crate::printable::{SHORT_LABEL, label_width};
use crate::surface_scene::SurfaceScene;
use crate::{Labelling, Style};

/// The radius of a vertex that has room, at the centre.
const LARGEST_RADIUS: f64 = 13.0;
/// A side of the domain is named if it has so many pixels, and the domain at most so many sides.
const NAMED: (f64, usize) = (26.0, 104);

/// The number of the pair that a side belongs to, and whether its arrow points ahead.
type Mark = (usize, bool);

impl Picture {
    /// The picture of `scene`, whose `caption` says what was checked.
    pub fn surface(scene: &SurfaceScene, caption: &str, style: &Style) -> Self {
        let ((charts, page), palette) = (Chart::all(scene, style), scene.palette(style));
        let legend = Legend::new(scene.legend.clone(), page[0]);
        let mut picture =
            Picture::new([page[0], page[1] + legend.height()], palette.background, style.size);
        picture.title =
            format!("{} on its own surface", scene.subject.name.as_deref().unwrap_or("A graph"));
        picture.description = caption.into();
        // Edges stay visible, unless they are so many that they would close up.
        let least = (300.0 / (scene.tiling.edges.len() as f64).sqrt()).min(3.0);
        for chart in &charts {
            let central = charts[0].scale(SurfacePoint::origin(chart.curvature));
            let radius = (0.24 * scene.usual_room() * central).clamp(least, LARGEST_RADIUS);
            let mut painter =
                Painter { scene, chart, palette: &palette, picture: &mut picture, central, radius };
            painter.faces();
            if style.dual {
                painter.dual();
            }
            painter.edges();
            painter.domain(charts.len());
            painter.vertices(style.labels);
        }
        picture.add_legend(&legend, [0.0, page[1]], &palette);
        picture
    }
}

struct Painter<'a> {
    scene: &'a SurfaceScene,
    chart: &'a Chart,
    palette: &'a Palette,
    picture: &'a mut Picture,
    /// The scale of the chart at its centre, and the radius of a usual vertex there.
    central: f64,
    radius: f64,
}

/// Twice the area of a polygon that runs counter-clockwise on the page, where y runs down.
fn area(corners: &[Point]) -> f64 {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(p, q)| q[0] * p[1] - p[0] * q[1]).sum()
}

impl Painter<'_> {
    /// The radius of a usual vertex at `point`. It shrinks more slowly than the tiles, while there is room.
    fn radius_at(&self, point: SurfacePoint) -> f64 {
        let share = (self.chart.scale(point) / self.central).min(1.0);
        (self.radius * share.powf(0.45)).min(2.2 * self.radius * share)
    }

    /// A polygon with `hole` cut out of the whole chart.
    fn all_but(&self, mut hole: Vec<Point>, reach: f64) -> Vec<Point> {
        let [x, y] = self.chart.centre;
        let square = [[-1.0, 1.0], [1.0, 1.0], [1.0, -1.0], [-1.0, -1.0], [-1.0, 1.0]]
            .map(|[a, b]| [x + reach * a, y + reach * b]);
        if area(&hole) > 0.0 {
            hole.reverse();
        }
        hole.extend(hole.first().copied());
        square.into_iter().chain(hole).collect()
    }

    fn faces(&mut self) {
        let (tiling, chart) = (&self.scene.tiling, self.chart);
        if chart.curvature == Curvature::Hyperbolic {
            self.picture
                .layer("disc", Paint::fill(self.palette.surface), &[])
                .disc(chart.centre, chart.radius);
        }
        for (index, &tint) in self.palette.tints.iter().enumerate() {
            for face in tiling
                .faces
                .iter()
                .filter(|own| self.scene.tints.values().get(own.face.index()) == Some(&index))
            {
                let points = &tiling.points[face.corners.clone()];
                let mut corners = chart.polygon(points);
                if face.is_clockwise {
                    corners.reverse();
                }
                // On the sphere, the face at infinity runs the other way.
                if chart.curvature == Curvature::Spherical && area(&corners) <= 1e-6 {
                    corners = self.all_but(corners, 51.0 * chart.radius);
                }
                if chart.may_show(&corners) {
                    self.picture.layer("faces", Paint::fill(tint), chart.clip()).polygon(corners);
                }
            }
        }
    }

    /// Widths come in steps, so that lines can share a layer.
    fn width_step(&self, point: SurfacePoint) -> i32 {
        (3.0 * (0.17 * self.radius_at(point)).max(0.03).log2()).round() as i32
    }

    fn dual(&mut self) {
        let mut lines = Vec::from_iter(
            self.scene.dual().map(|ends| (self.width_step(ends[1]), self.chart.line(ends))),
        );
        lines.sort_by_key(|own| own.0);
        for (step, line) in lines.into_iter().filter(|own| self.chart.may_show(&own.1)) {
            let paint = Paint::stroke(self.palette.dual, 0.7 * (f64::from(step) / 3.0).exp2());
            self.picture.layer("dual", paint, self.chart.clip()).line(line);
        }
    }

    fn edges(&mut self) {
        let tiling = &self.scene.tiling;
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (edge, route) in &tiling.edges {
            let Some((ink, stands_out, is_arrow)) = self.scene.edge(*edge) else { continue };
            let points = &tiling.points[route.clone()];
            let (line, middle) = (
                self.chart.line(points.iter().copied()),
                points[0].towards(points[points.len() - 1], 0.5),
            );
            // An edge through the point at infinity leaps across the page.
            let is_near = |[a, b]: &Point, [c, d]: &Point| {
                self.chart.curvature != Curvature::Spherical
                    || (a - c).hypot(b - d) < 4.0 * self.chart.radius
            };
            for part in
                line.chunk_by(is_near).filter(|part| part.len() > 1 && self.chart.may_show(part))
            {
                groups
                    .entry((stands_out, ink, self.width_step(middle)))
                    .or_default()
                    .push((part.to_vec(), is_arrow));
            }
        }
        for ((stands_out, ink, step), lines) in groups {
            let width = (f64::from(step) / 3.0).exp2() * if stands_out { 1.8 } else { 1.0 };
            let (colour, clip) = (self.palette.ink(ink), self.chart.clip());
            let layer = self.picture.layer("edges", Paint::stroke(colour, width), clip);
            lines.iter().for_each(|(line, _)| layer.line(line.iter().copied()));
            let layer = self.picture.layer("arrows", Paint::fill(colour), clip);
            for (line, _) in lines.iter().filter(|(_, is_arrow)| *is_arrow && width > 0.35) {
                let (middle, ahead, _) = along(line, 0.5);
                layer.arrowhead(middle, ahead, 5.0 * width);
            }
        }
    }

    /// Fades what is outside the domain, frames it, and marks the sides that are glued.
    fn domain(&mut self, charts: usize) {
        let (chart, domain) = (self.chart, &self.scene.domain);
        let mut sides: Vec<(Vec<Point>, Option<Mark>)> = Vec::new();
        if chart.curvature == Curvature::Spherical {
            let equator = chart.circle(1.0);
            let half = |first: usize| {
                Vec::from_iter(
                    equator.iter().cycle().skip(first).take(equator.len() / 2 + 1).copied(),
                )
            };
            let is_back = chart.distance(SurfacePoint::origin(chart.curvature)) > 1.0;
            // Two hemispheres are glued as a book is closed.
            let marks = if charts == 1 { [(0, true); 2] } else { [(0, !is_back), (1, !is_back)] };
            sides.extend([half(0), half(equator.len() / 2)].into_iter().zip(marks.map(Some)));
        }
        let mut pairs = 0;
        for (index, side) in domain.iter().enumerate() {
            let mark = side.partner.map(|(other, is_same_way)| {
                match sides.get(other).and_then(|own| own.1) {
                    Some((pair, _)) => (pair, is_same_way),
                    None => (pairs, true),
                }
            });
            pairs = pairs.max(mark.map_or(0, |own| own.0 + 1));
            sides.push((chart.line([side.start, domain[(index + 1) % domain.len()].start]), mark));
        }
        let rim = |own: &mut Self| {
            if chart.curvature == Curvature::Hyperbolic {
                let paint = Paint::stroke(own.palette.frame, 0.8);
                own.picture.layer("rim", paint, &[]).disc(chart.centre, chart.radius);
            }
        };
        if sides.is_empty() {
            return rim(self);
        }
        let shown = if self.scene.shows_copies { FADE } else { 0.0 };
        let frame = Vec::from_iter(sides.iter().flat_map(|(line, _)| line[1..].iter().copied()));
        let (paint, veil) = (
            Paint { opacity: 1.0 - shown, ..Paint::fill(self.palette.background) },
            self.all_but(
                frame.clone(),
                if chart.clip().is_empty() { 1.02 * chart.radius } else { 3e4 },
            ),
        );
        self.picture.layer("veil", paint, chart.clip()).polygon(veil);
        rim(self);
        let width = if sides.len() <= NAMED.1 { 1.8 } else { 0.4 };
        self.picture.layer("domain", Paint::stroke(self.palette.fault, width), &[]).polygon(frame);
        let vertices = Vec::from_iter(
            self.scene.tiling.vertices.iter().take(5000).map(|own| chart.on_page(own.point)),
        );
        for (line, mark) in sides.iter().filter(|_| sides.len() <= NAMED.1) {
            self.picture
                .layer("gluing", Paint::fill(self.palette.fault), &[])
                .disc(line[0], 1.6 * width);
            // The mark keeps clear of the vertices.
            let room = |&([x, y], ..): &(Point, Point, f64)| {
                vertices
                    .iter()
                    .map(|[u, v]| (x - u).hypot(y - v))
                    .fold(2.5 * LARGEST_RADIUS, f64::min)
            };
            let places = [0.25, 0.75, 0.35, 0.65, 0.5].map(|share| along(line, share));
            let Some((middle, ahead, length)) =
                places.into_iter().max_by(|a, b| room(a).total_cmp(&room(b)))
            else {
                continue;
            };
            let Some((pair, is_forward)) = mark.filter(|_| length >= NAMED.0) else { continue };
            let size = (0.3 * length).clamp(10.0, 17.0);
            let [dx, dy] = [0, 1].map(|axis| (ahead[axis] - middle[axis]) * 2.0 / length);
            let sense = if is_forward { 100.0 } else { -100.0 };
            let layer = self.picture.layer("gluing", Paint::fill(self.palette.fault), &[]);
            layer.arrowhead(middle, [middle[0] + sense * dx, middle[1] + sense * dy], 0.85 * size);
            let name = format!("{}{}", char::from(b'A' + (pair % 26) as u8), "'".repeat(pair / 26));
            let layer = self.picture.layer(
                "gluing",
                Paint::fill(self.palette.fault).rimmed(self.palette.background, 3.0),
                &[],
            );
            layer.text(&name, [middle[0] - size * dy, middle[1] + size * dx], size, Anchor::Middle);
        }
    }

    fn vertices(&mut self, labelling: Labelling) {
        let (scene, chart) = (self.scene, self.chart);
        let shown =
            Vec::from_iter(scene.tiling.vertices.iter().filter(|own| chart.shows(own.point)));
        let mut nearest = Table::filled(scene.subject.graph.vertex_count(), f64::INFINITY);
        shown.iter().for_each(|own| {
            nearest[own.vertex] = chart.distance(own.point).min(nearest[own.vertex])
        });
        let is_inside = |own: &TilingVertex| match chart.curvature {
            Curvature::Spherical => chart.distance(own.point) < FRAC_PI_2 + 1e-6,
            _ => scene.domain.is_empty() || chart.distance(own.point) < nearest[own.vertex] + 1e-6,
        };
        let room = |own: &TilingVertex| {
            self.radius_at(own.point).min(0.42 * own.room * chart.scale(own.point))
        };
        let spots = Vec::from_iter(
            shown
                .into_iter()
                .map(|own| (own, is_inside(own), room(own)))
                .filter(|own| own.2 > 0.5 && (own.1 || scene.shows_copies)),
        );
        let least = if labelling == Labelling::Always { 2.0 } else { LEGIBLE };
        let legible =
            spots.iter().filter(|own| labelling != Labelling::Never && own.1 && own.2 >= least);
        let lengths =
            Vec::from_iter(legible.map(|own| label_width(&scene.subject.labels.get(own.0.vertex))));
        let longest = lengths.iter().copied().max().unwrap_or(usize::MAX);
        let are_within = longest <= SHORT_LABEL;
        let are_beside = !are_within
            && !lengths.is_empty()
            && (labelling == Labelling::Always || lengths.len() * longest <= LABEL_LETTERS);

        let mut groups = BTreeMap::<(bool, Ink, bool, i32), Vec<_>>::new();
        for &(own, is_inside, room) in &spots {
            let holds_label = are_within && room >= least;
            let key =
                (is_inside, scene.inks.vertex(own.vertex), holds_label, self.width_step(own.point));
            groups.entry(key).or_default().push((own, chart.on_page(own.point), room));
        }
        let (mut beside, mut texts, mut angles) =
            (Vec::new(), Vec::new(), self.edge_angles(are_beside));
        for ((is_inside, ink, holds_label, step), own) in groups {
            let look = VertexLook::new(
                ink,
                if is_inside { 1.0 } else { FADE },
                0.8 * (f64::from(step) / 3.0).exp2(),
                self.palette,
            );
            let (paint, share) = if holds_label { (look.large, 1.0) } else { look.small };
            let layer =
                self.picture.layer(if is_inside { "vertices" } else { "copies" }, paint, &[]);
            own.iter().for_each(|&(own, at, room)| {
                layer.vertex(at, share * room, scene.inks.is_square(own.vertex))
            });
            for (own, centre, room) in own
                .into_iter()
                .filter(|own| own.2 >= least && (holds_label || (are_beside && is_inside)))
            {
                let text = scene.subject.labels.get(own.vertex);
                if holds_label {
                    let size = room * if longest == SHORT_LABEL { 0.86 } else { 1.05 };
                    self.picture.layer("labels", Paint::fill(look.inner), &[]).text(
                        &text,
                        centre,
                        size,
                        Anchor::Middle,
                    );
                } else {
                    let angle = widest_gap(angles.remove(&pixel(centre)).unwrap_or_default());
                    beside.push(Label {
                        centre,
                        radius: share * room,
                        size: room,
                        letters: label_width(&text),
                        lines: text.lines().count(),
                        angle,
                    });
                    texts.push(text);
                }
            }
        }
        untangle(&mut beside);
        let layer = self.picture.layer(
            "labels",
            Paint::fill(self.palette.plain).rimmed(self.palette.background, 3.0),
            &[],
        );
        for (label, text) in beside.iter().zip(texts) {
            let (at, anchor) = label.place();
            layer.text(&text, at, label.size, anchor);
        }
    }

    /// The directions in which edges leave each pixel that has a vertex, if they are `wanted`.
    fn edge_angles(&self, is_wanted: bool) -> HashMap<[i32; 2], Vec<f64>> {
        let (tiling, mut angles) = (&self.scene.tiling, HashMap::<_, Vec<f64>>::new());
        for (_, route) in tiling.edges.iter().filter(|_| is_wanted) {
            for [end, next] in [[route.start, route.start + 1], [route.end - 1, route.end - 2]] {
                let [from, to] =
                    [tiling.points[end], tiling.points[end].towards(tiling.points[next], 0.1)]
                        .map(|own| self.chart.on_page(own));
                angles
                    .entry(pixel(from))
                    .or_default()
                    .push((to[1] - from[1]).atan2(to[0] - from[0]));
            }
        }
        angles
    }
}

fn pixel(point: Point) -> [i32; 2] {
    point.map(|x| (x + 0.37) as i32)
}
