//! Which labels a 3D picture shows, and where.

use glam::{DVec2, Vec3Swizzles};

use super::SceneView;
use super::view::TYPE;
use crate::Labelling;
use crate::pen::Pen;
use crate::printable::shortened;
use crate::typesetting::width;

/// A label shows at most so many lines.
const MOST_LINES: usize = 4;
/// A vertex must be this many units of type in radius to hold a label, and to have one beside it.
const LEGIBLE: [f64; 2] = [8.0, 3.0];
/// With no surface to hide some of them, more labels than this cover one another.
const MOST_IN_SPACE: usize = 64;
/// More labels than this on one page cannot be read.
const MOST: usize = 2000;
/// The labels of a group or a lattice hide the drawing beyond about this many letters in all.
const MOST_LETTERS: usize = 300;

/// A label on the page.
#[derive(Clone, Debug)]
pub struct Label {
    /// What it says, with no control character but line breaks.
    pub text: String,
    /// The pixel in its middle.
    pub centre: DVec2,
    /// The size of its type, in pixels.
    pub size: f64,
    /// Whether it stands inside its vertex; if not, it needs a halo.
    pub is_inside: bool,
}

impl SceneView<'_> {
    fn is_crowded(&self) -> bool {
        !self.geometry.has_surface() && self.geometry.graph.vertex_count() > MOST_IN_SPACE
    }

    /// Settles whether vertices hold their labels. Where the size of the type is given, they grow to do so.
    pub(super) fn make_room_for_labels(&mut self, pen: Pen) {
        let (inks, largest) = (&self.geometry.inks, self.ball.max(0.28 * self.spacing));
        let in_pixels = |radius: f64| radius * self.projection.scale;
        let least = if pen.is_tight { 0.0 } else { LEGIBLE[0] * self.type_scale };
        if self.style.labels == Labelling::Never
            || self.is_crowded()
            || in_pixels(self.ball) < least
        {
            return;
        }
        let needs = self.geometry.graph.vertices().map(|v| {
            let label = inks.label(v);
            Pen::radius_to_hold(pen.width(&label)).filter(|_| !label.trim_end().contains('\n'))
        });
        let Some(needed) = needs.reduce(|a, b| Some(a?.max(b?))).flatten() else { return };
        let wanted = needed * if pen.is_tight { TYPE * self.type_scale } else { self.least_type };
        if in_pixels(largest) >= needed * self.least_type {
            self.ball = (wanted / self.projection.scale).clamp(self.ball, largest);
            (self.radius_to_hold, self.holds_labels) = (Some(needed), true);
        }
    }

    /// The size of the type in a vertex with this `radius` in pixels, if that can be read.
    pub(crate) fn type_within(&self, radius: f64) -> Option<f64> {
        let most =
            if Pen::new(self.style).is_tight { TYPE * self.type_scale } else { 1.15 * radius };
        let size = radius / self.radius_to_hold?;
        (size >= 0.8 * self.least_type).then_some(size.min(most).max(self.least_type))
    }

    /// The size of type that stands in no vertex. Unless that is given, it grows with the vertices.
    fn type_beside(&self) -> f64 {
        let (usual, radius) = (TYPE * self.type_scale, self.ball * self.projection.scale);
        if Pen::new(self.style).is_tight { usual } else { (1.7 * radius).clamp(usual, 2.2 * usual) }
    }

    /// The labels of the vertices in sight, and the names of edges and faces. Of two that would overlap, the nearer is kept.
    pub fn labels(&self) -> Vec<Label> {
        let (mut labels, size) = (self.labels_of_vertices(), self.type_beside());
        for (name, point) in self.geometry.names.iter().take(MOST) {
            let point = glam::DVec3::from(*point);
            let seen = self.see(if self.surface.is_some() { point - point.floor() } else { point });
            let label = Label { text: shortened(name), centre: seen.xy(), size, is_inside: false };
            if !self.hides(seen, self.line)
                && !labels.iter().any(|other| self.overlap(&label, other))
            {
                labels.push(label);
            }
        }
        labels
    }

    fn overlap(&self, one: &Label, other: &Label) -> bool {
        let half = |own: &Label| {
            0.5 * own.size
                * DVec2::new(
                    width(&own.text, self.style.math) + 0.1,
                    1.1 * own.text.lines().count() as f64,
                )
        };
        let apart = (one.centre - other.centre).abs();
        apart.y < MOST_LINES as f64 * one.size.max(other.size)
            && apart.cmplt(half(one) + half(other)).all()
    }

    fn labels_of_vertices(&self) -> Vec<Label> {
        let (inks, is_forced) = (&self.geometry.inks, self.style.labels == Labelling::Always);
        let is_legible = self.holds_labels
            || self.ball * self.projection.scale >= 1.8 * LEGIBLE[1] * self.type_scale;
        if self.style.labels == Labelling::Never || !(is_legible && !self.is_crowded() || is_forced)
        {
            return Vec::new();
        }
        let in_sight = self
            .vertices_within(DVec2::ZERO, self.size)
            .filter(|&(_, seen)| !self.hides(seen, self.ball));
        let mut vertices = Vec::from_iter(in_sight.take(MOST));
        let length = |v| inks.label(v).chars().count();
        let letters = || vertices.iter().map(|&(v, _)| length(v)).sum::<usize>();
        if !is_forced
            && !self.holds_labels
            && !inks.lettering.are_chosen
            && letters() > MOST_LETTERS
        {
            return Vec::new();
        }
        vertices.sort_by(|a, b| b.1.z.total_cmp(&a.1.z));
        let mut labels = Vec::new();
        for (v, seen) in vertices {
            let radius = self.ball * self.magnification(&self.geometry.nodes[v.index()], seen.z);
            let lines = Vec::from_iter(
                inks.label(v).trim_end_matches('\n').splitn(MOST_LINES, '\n').map(shortened),
            );
            let (text, size) = (lines.join("\n"), self.type_beside());
            let above = seen.xy() - (radius + (0.15 + 0.55 * lines.len() as f64) * size) * DVec2::Y;
            let label = match self.type_within(radius) {
                Some(size) => Label { text, centre: seen.xy(), size, is_inside: true },
                None => Label { text, centre: above, size, is_inside: false },
            };
            let is_covered = || labels.iter().any(|other| self.overlap(&label, other));
            if (is_forced && !label.is_inside)
                || ((is_forced || radius >= LEGIBLE[1] * self.type_scale) && !is_covered())
            {
                labels.push(label);
            }
        }
        labels
    }
}
