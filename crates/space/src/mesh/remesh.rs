//! Keeps the triangles of a mesh about equilateral, and of one size (Botsch and Kobbelt, 2004).
//!
//! Long sides are split, short ones are collapsed, others are flipped, and free nodes go to the middle of their
//! neighbours. A side of a path is never flipped, and a node of a path is collapsed only along it.

use glam::DVec3;

use super::{LEAST_QUALITY, Mesh, Node, Role, Site, pairs, quality};

/// Sides longer than the first share of the wanted length are split, and those shorter than the second collapsed.
const SHARES: [f64; 2] = [1.45, 0.62];
/// A flip must gain this factor in quality, so that no side is flipped to and fro.
const LEAST_GAIN: f64 = 1.02;

impl Mesh<'_> {
    /// One pass towards sides of this `length`.
    pub(crate) fn remesh(&mut self, length: f64) {
        let [longest, shortest] = SHARES.map(|share| (share * length).powi(2));
        self.for_each_side(|mesh, a, b| {
            if a < b && mesh.point(a).distance_squared(mesh.point(b)) > longest {
                mesh.split(a, b);
            }
        });
        self.for_each_side(|mesh, a, b| {
            if mesh.point(a).distance_squared(mesh.point(b)) < shortest {
                mesh.collapse(a, b, longest);
            }
        });
        self.drop_removed();
        self.flip_all();
        self.centre_free_nodes();
    }

    pub(crate) fn flip_all(&mut self) {
        self.for_each_side(|mesh, a, b| {
            if a < b {
                mesh.flip(a, b);
            }
        });
    }

    pub(crate) fn centre_free_nodes(&mut self) {
        for node in 0..self.nodes.len() {
            if let Node { role: Role::Free, ring, site, .. } = &self.nodes[node] {
                let sum: DVec3 = ring.iter().map(|&other| self.point(other)).sum();
                self.shift(node, sum / ring.len() as f64 - site.point);
            }
        }
    }

    /// Each side comes from both ends, but those of new nodes wait for the next pass.
    fn for_each_side(&mut self, mut change: impl FnMut(&mut Self, usize, usize)) {
        let count = self.nodes.len();
        for a in 0..count {
            let mut at = 0;
            while let Some(&b) = self.nodes[a].ring.get(at) {
                if b < count {
                    change(self, a, b);
                }
                at += 1;
            }
        }
    }

    /// The edge's role, if the side from `a` to `b` is on a path.
    pub(super) fn path_along(&self, a: usize, b: usize) -> Option<Role> {
        match [self.nodes[a].role, self.nodes[b].role] {
            [Role::Path(edge, [_, next]), _] if next == b => Some(Role::Path(edge, [a, b])),
            [_, Role::Path(edge, [before, _])] if before == a => Some(Role::Path(edge, [a, b])),
            [Role::Path(edge, [before, _]), _] if before == b => Some(Role::Path(edge, [b, a])),
            [_, Role::Path(edge, [_, next])] if next == a => Some(Role::Path(edge, [b, a])),
            _ => None,
        }
    }

    pub(crate) fn place_in_ring(&self, node: usize, other: usize) -> usize {
        self.nodes[node].ring.iter().position(|&own| own == other).expect("the two are neighbours")
    }

    /// The third corners of the triangles on the left and on the right of the side from `a` to `b`.
    pub(super) fn opposite(&self, a: usize, b: usize) -> [usize; 2] {
        let (ring, at) = (&self.nodes[a].ring, self.place_in_ring(a, b));
        [ring[(at + 1) % ring.len()], ring[(at + ring.len() - 1) % ring.len()]]
    }

    fn insert_between(&mut self, node: usize, [a, b]: [usize; 2], new: usize) {
        let (at, ring) = (self.place_in_ring(node, a), &mut self.nodes[node].ring);
        let is_before = ring[(at + 1) % ring.len()] == b;
        ring.insert(at + usize::from(is_before), new);
    }

    fn replace(&mut self, node: usize, old: usize, new: usize) {
        let at = self.place_in_ring(node, old);
        self.nodes[node].ring[at] = new;
    }

    fn relink(&mut self, node: usize, old: usize, new: usize) {
        if let Role::Path(_, links) = &mut self.nodes[node].role {
            *links = links.map(|own| if own == old { new } else { own });
        }
    }

    /// The site of `node`, with its normal on the same side as that of `like`.
    fn site_like(&self, node: usize, like: usize) -> Site {
        let site = self.nodes[node].site;
        Site {
            normal: site.normal * site.normal.dot(self.nodes[like].site.normal).signum(),
            ..site
        }
    }

    pub(super) fn split(&mut self, a: usize, b: usize) -> usize {
        let ([c, d], new) = (self.opposite(a, b), self.nodes.len());
        let normal = (self.nodes[a].site.normal + self.site_like(b, a).normal).normalize();
        let on_side =
            Site { point: self.point(a).midpoint(self.point(b)), normal, ..self.nodes[a].site };
        let role = self.path_along(a, b).unwrap_or(Role::Free);
        let velocity = self.nodes[a].velocity.midpoint(self.nodes[b].velocity);
        self.nodes.push(Node { site: on_side, role, velocity, ring: vec![a, d, b, c] });
        for (end, other) in [(a, b), (b, a)] {
            self.replace(end, other, new);
            self.relink(end, other, new);
        }
        [c, d].into_iter().for_each(|third| self.insert_between(third, [a, b], new));
        // Between thin triangles it stays on the side, until a later move can lift it.
        let lifted = self.surface.project(on_side, on_side.point);
        let may_lift = self.worst_at(new, &lifted) >= LEAST_QUALITY;
        self.nodes[new].site =
            if may_lift { lifted } else { Site { triangle: lifted.triangle, ..on_side } };
        new
    }

    fn flip(&mut self, a: usize, b: usize) {
        let [c, d] = self.opposite(a, b);
        let [at_a, at_c, at_d] = [a, c, d].map(|own| &self.nodes[own].site);
        let at_b = &self.site_like(b, a);
        let before = quality([at_a, at_b, at_c]).min(quality([at_a, at_d, at_b]));
        let after = || quality([at_a, at_d, at_c]).min(quality([at_b, at_c, at_d]));
        if before > 0.75
            || after() <= before.max(LEAST_GAIN * before)
            || self.path_along(a, b).is_some()
            || self.nodes[c].ring.contains(&d)
        {
            return;
        }
        self.nodes[a].ring.retain(|&own| own != b);
        self.nodes[b].ring.retain(|&own| own != a);
        self.insert_between(c, [a, b], d);
        self.insert_between(d, [a, b], c);
    }

    /// Removes `a`, and gives its neighbours to `b`, unless that spoils the mesh or makes a side with a square
    /// above `longest`.
    fn collapse(&mut self, a: usize, b: usize, longest: f64) {
        let is_inner = |node: usize| self.nodes[node].role != Role::Vertex;
        let beyond = match self.nodes[a].role {
            Role::Free => None,
            Role::Path(_, [one, other])
                if (one == b || other == b) && (is_inner(one) || is_inner(other)) =>
            {
                Some(one + other - b)
            }
            _ => return,
        };
        if beyond.is_some_and(|beyond| self.path_along(beyond, b).is_some()) {
            return;
        }
        let (mut others, at) = (self.nodes[a].ring.clone(), self.place_in_ring(a, b));
        others.rotate_left(at);
        let (c, d, gained) = (others[1], others[others.len() - 1], &others[2..others.len() - 1]);
        let is_bad = |other: &usize| {
            self.point(b).distance_squared(self.point(*other)) > longest
                || self.nodes[*other].ring.contains(&b)
        };
        if gained.iter().any(is_bad)
            || [c, d].iter().any(|&third| self.nodes[third].ring.len() == 3)
        {
            return;
        }
        let at_b = self.site_like(b, a);
        let of = |[x, y]: [usize; 2]| quality([&at_b, &self.nodes[x].site, &self.nodes[y].site]);
        let worst = pairs(&others[1..]).take(others.len() - 2).map(of).fold(1.0, f64::min);
        if worst < self.worst_at(a, &self.nodes[a].site).min(4.0 * LEAST_QUALITY) {
            return;
        }
        let (at, [_, before]) = (self.place_in_ring(b, a), self.opposite(b, a));
        let mut gained = gained.to_vec();
        gained.iter().for_each(|&other| self.replace(other, a, b));
        if before != c {
            gained.reverse();
        }
        self.nodes[b].ring.splice(at..=at, gained);
        [c, d].into_iter().for_each(|third| self.nodes[third].ring.retain(|&own| own != a));
        if let Some(beyond) = beyond {
            self.relink(beyond, a, b);
            self.relink(b, a, beyond);
        }
        self.nodes[a].ring.clear();
    }

    fn drop_removed(&mut self) {
        let mut count = 0;
        let numbers = Vec::from_iter(self.nodes.iter().map(|node| {
            count += usize::from(!node.ring.is_empty());
            count.saturating_sub(1)
        }));
        self.nodes.retain(|node| !node.ring.is_empty());
        for node in &mut self.nodes {
            node.ring.iter_mut().for_each(|own| *own = numbers[*own]);
            if let Role::Path(_, links) = &mut node.role {
                *links = links.map(|own| numbers[own]);
            }
        }
    }
}
