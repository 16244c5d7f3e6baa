//! Which labels a 3D picture shows, and where.

use glam::{DVec2, Vec3Swizzles};

use super::SceneView;
use crate::Labelling;
use crate::printable::{SHORT_LABEL, label_width, shortened};

/// A label shows at most so many lines.
const MOST_LINES: usize = 4;
/// A vertex must be this many units of type in radius to hold a label, and to have one beside it.
const LEGIBLE: [f64; 2] = [8.0, 3.0];
/// With no surface to hide some of them, more labels than this cover one another.
const MOST_IN_SPACE: usize = 64;
/// More labels than this on one page cannot be read.
const MOST: usize = 2000;
/// Labels beside their vertices hide the drawing beyond about this many letters in all.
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

    pub(super) fn has_room_for_labels(&self) -> bool {
        let is_short = |v| label_width(&self.geometry.labels.get(v)) <= SHORT_LABEL;
        self.style.labels != Labelling::Never
            && !self.is_crowded()
            && self.ball * self.projection.scale >= LEGIBLE[0] * self.type_scale
            && self.geometry.graph.vertices().all(is_short)
    }

    /// The labels of the vertices in sight. Of two that would overlap, the nearer is kept.
    pub fn labels(&self) -> Vec<Label> {
        let is_forced = self.style.labels == Labelling::Always;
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
        let length = |v| self.geometry.labels.get(v).chars().count();
        let letters = || vertices.iter().map(|&(v, _)| length(v)).sum::<usize>();
        if !is_forced && !self.holds_labels && letters() > MOST_LETTERS {
            return Vec::new();
        }
        vertices.sort_by(|a, b| b.1.z.total_cmp(&a.1.z));
        let (mut labels, mut taken) = (Vec::new(), Vec::<(DVec2, DVec2)>::new());
        for (v, seen) in vertices {
            let radius = self.ball * self.magnification(&self.geometry.nodes[v.index()], seen.z);
            let whole = self.geometry.labels.get(v);
            let lines = Vec::from_iter(
                whole.trim_end_matches('\n').splitn(MOST_LINES, '\n').map(shortened),
            );
            let (text, height) = (lines.join("\n"), 0.55 * lines.len() as f64);
            let letters = label_width(&text) as f64;
            let (size, centre, half) = if self.holds_labels {
                (
                    radius * if letters > 2.0 { 0.9 } else { 1.15 },
                    seen.xy(),
                    DVec2::splat(0.7 * radius),
                )
            } else {
                let size = 14.0 * self.type_scale;
                let above = seen.xy() - (radius + (0.15 + height) * size) * DVec2::Y;
                (size, above, size * DVec2::new(0.3 * letters, height))
            };
            let is_covered = taken
                .iter()
                .any(|&(other, reach)| (other - centre).abs().cmplt(reach + half).all());
            if !is_covered || (is_forced && !self.holds_labels) {
                taken.push((centre, half));
                if is_forced || radius >= LEGIBLE[1] * self.type_scale {
                    labels.push(Label { text, centre, size, is_inside: self.holds_labels });
                }
            }
        }
        labels
    }
}
