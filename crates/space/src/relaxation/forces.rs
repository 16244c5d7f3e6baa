//! The forces on a drawing, in units of the tension of an edge of mean length.

use std::f64::consts::TAU;

use glam::DVec3;
use toroidal_core::{Edge, Table, Vertex};

use super::Relaxation;
use super::near_vertices::NearVertices;
use crate::mesh::{FaceSize, Role};

/// The tension of an edge grows as this power of its length, from the second number on.
const TENSION: [f64; 2] = [0.6, 0.3];
/// The room of a vertex is at most so many times its longest edge.
const ROOM: f64 = 2.5;
/// The pressure of a face that has its share of the area, and of one that closes.
const PRESSURES: [f64; 2] = [0.6, 0.4];
/// The reach of a repulsion, and its strength. Between vertices, the reach is a share of their room.
const BETWEEN_VERTICES: [f64; 2] = [0.8, 1.0];
const FROM_VERTICES: [f64; 2] = [0.45, 1.5];
/// Between edges it is a share of theirs.
const BETWEEN_EDGES: [f64; 2] = [0.7, 0.3];
/// Beyond this stretch the edges are long enough, and the pressure of the faces falls off.
const CROWDED: f64 = 2.1;
/// A vertex is pushed from the silhouette with this strength, until its normal is this steep.
const FROM_SILHOUETTE: [f64; 2] = [0.4, 0.7];
/// The pull towards the images of a vertex, as a share of its other stiffness.
const SYMMETRY: f64 = 0.3;

/// The force on a node, and about how fast that falls as the node yields.
#[derive(Clone, Copy, Default)]
pub(super) struct Load {
    pub(super) force: DVec3,
    pub(super) stiffness: f64,
}

impl Load {
    fn add(&mut self, force: DVec3, stiffness: f64) {
        (self.force, self.stiffness) = (self.force + force, self.stiffness + stiffness);
    }
}

/// The force along `away`, which is 0 from `reach` on and grows without bound, and its derivative.
fn repulsion(away: DVec3, reach: f64, strength: f64) -> (DVec3, f64) {
    let distance = away.length().max(1e-12 * reach);
    let excess = (reach / distance - 1.0).max(0.0);
    (
        strength * excess / distance * away,
        if excess > 0.0 { strength * reach / (distance * distance) } else { 0.0 },
    )
}

impl Relaxation<'_> {
    /// The load of each node. `faces` has those on the two sides of each of the `paths`.
    pub(super) fn loads(
        &self,
        paths: &Table<Edge, Vec<usize>>,
        faces: &Table<Edge, [FaceSize; 2]>,
    ) -> Vec<Load> {
        let (mut loads, total) =
            (vec![Load::default(); self.mesh.nodes.len()], self.total_length(paths));
        // A vertex in a part that is still tiny reaches only as far as suits that part. So the part swells as a whole.
        let mut rooms = vec![0.0f64; self.map.graph().vertex_count()];
        for path in paths.values() {
            let room = (ROOM * self.mesh.length(path)).min(self.unit());
            [path[0], path[path.len() - 1]]
                .into_iter()
                .for_each(|end| rooms[end] = rooms[end].max(room));
        }
        let near = NearVertices::new(&self.mesh, FROM_VERTICES[0] * self.unit());
        let usual_length = total / paths.len() as f64 / self.stretch(total).min(1.0);
        for (edge, path) in paths.iter() {
            let length = self.mesh.length(path);
            let stiffness = (length / usual_length).powf(TENSION[0]).max(TENSION[1])
                * (path.len() - 1) as f64
                / length;
            for pair in path.windows(2) {
                let pull = stiffness * (self.mesh.point(pair[1]) - self.mesh.point(pair[0]));
                loads[pair[0]].add(pull, stiffness);
                loads[pair[1]].add(-pull, stiffness);
            }
            self.press(path, faces[edge], total, &mut loads);
            self.repel_edge(path, [length, self.gap(total)], (&near, &rooms), &mut loads);
        }
        self.load_vertices(&rooms, &mut loads);
        loads
    }

    /// A face that has less than its share of the area presses on its sides, as a bubble does in foam. Tension alone
    /// would leave the outside of the surface empty.
    fn press(&self, path: &[usize], faces: [FaceSize; 2], total: f64, loads: &mut [Load]) {
        let strength =
            PRESSURES[0] * (CROWDED / self.stretch(total)).min(1.0).powi(4) / self.gap(total);
        // A face has a share for each side but one.
        let shares = (self.map.graph().dart_count() - self.map.face_count()).max(1) as f64;
        let [left, right] = faces.map(|FaceSize { area, perimeter, sides }| {
            let due = self.area * (sides as f64 - 1.0).max(0.5) / shares;
            let pressure = strength * due / (area + 0.3 * due);
            // One that has nearly closed must outdo the tension, however small it is.
            let (steepness, closing) =
                (perimeter / area.max(f64::MIN_POSITIVE), (1.0 - area / (0.2 * due)).max(0.0));
            let more = PRESSURES[1] * closing * steepness;
            [pressure + more, pressure * perimeter / (area + 0.3 * due) + more * steepness]
        });
        let mut normal = self.mesh.nodes[path[1]].site.normal;
        for pair in path.windows(2) {
            let (site, along) = (
                self.mesh.nodes[pair[0]].site,
                self.mesh.point(pair[1]) - self.mesh.point(pair[0]),
            );
            normal = site.normal * site.normal.dot(normal).signum();
            let (push, stiffness) =
                ((left[0] - right[0]) * along.cross(normal), (left[1] + right[1]) * along.length());
            pair.iter().for_each(|&node| loads[node].add(0.5 * push, stiffness));
        }
    }

    fn repel_edge(
        &self,
        path: &[usize],
        [length, gap]: [f64; 2],
        (near, rooms): (&NearVertices, &[f64]),
        loads: &mut [Load],
    ) {
        let (side, ends) = (length / (path.len() - 1) as f64, [path[0], path[path.len() - 1]]);
        // Near its ends, an edge can have only its share of the turn round them.
        let slopes =
            ends.map(|end| 0.6 * TAU / self.map.graph().degree(Vertex::new(end)).max(4) as f64);
        for (at, &node) in path.iter().enumerate().take(path.len() - 1).skip(1) {
            let tangent =
                (self.mesh.point(path[at + 1]) - self.mesh.point(path[at - 1])).normalize_or_zero();
            let reach = (BETWEEN_EDGES[0] * gap)
                .min(slopes[0] * at as f64 * side)
                .min(slopes[1] * (length - at as f64 * side));
            let own = &path[at.saturating_sub(3)..path.len().min(at + 4)];
            for away in self.nearest_paths(node, tangent, own).into_iter().flatten() {
                let (force, stiffness) = repulsion(away, reach, BETWEEN_EDGES[1] * side / gap);
                loads[node].add(force.reject_from_normalized(tangent), stiffness);
            }
            for (vertex, away) in
                near.around(self.mesh.point(node)).filter(|own| !ends.contains(&own.0))
            {
                let reach =
                    FROM_VERTICES[0] * rooms[vertex].min(rooms[ends[0]].max(rooms[ends[1]]));
                let (force, stiffness) = repulsion(away, reach, FROM_VERTICES[1] * side / reach);
                loads[node].add(force.reject_from_normalized(tangent), stiffness);
                loads[vertex].add(-force, stiffness);
            }
        }
    }

    fn load_vertices(&self, rooms: &[f64], loads: &mut [Load]) {
        let near = NearVertices::new(&self.mesh, BETWEEN_VERTICES[0] * self.unit());
        let lies_flat = self.map.is_orientable() && self.map.euler() < 2;
        for (v, site) in self.mesh.vertices() {
            let (load, weight) =
                (&mut loads[v.index()], (self.map.graph().degree(v).max(3) as f64).sqrt());
            for (other, away) in near.around(site.point).filter(|own| own.0 != v.index()) {
                let reach = BETWEEN_VERTICES[0] * rooms[v.index()].min(rooms[other]);
                let (force, stiffness) = repulsion(away, reach, BETWEEN_VERTICES[1] * weight);
                load.add(force, stiffness);
            }
            if lies_flat {
                // The surface lies flat, and a vertex on its silhouette is hard to see from either side.
                let (strength, flatness) = (
                    FROM_SILHOUETTE[0] * weight * self.unit().min(2.0),
                    1.0 - site.normal.z.abs() / FROM_SILHOUETTE[1],
                );
                load.add(strength * flatness.max(0.0) * site.point.z.signum() * DVec3::Z, strength);
            }
            let stiffness = SYMMETRY * load.stiffness / self.symmetries.len().max(1) as f64;
            for symmetry in &self.symmetries {
                let image = self.mesh.point(symmetry.images[v].index());
                load.add(
                    stiffness * (symmetry.rotation.transpose() * image - site.point),
                    stiffness,
                );
            }
        }
    }

    /// The way to `node` from the nearest path on its left, and from that on its right, if they are near in the mesh.
    /// The nodes `own` are beside it on its own path.
    fn nearest_paths(&self, node: usize, tangent: DVec3, own: &[usize]) -> [Option<DVec3>; 2] {
        let (nodes, site) = (&self.mesh.nodes, self.mesh.nodes[node].site);
        let (aside, mut nearest) = (site.normal.cross(tangent), [(f64::MAX, None); 2]);
        let mut consider = |other: usize| {
            if let Role::Path(_, links) = nodes[other].role {
                let away = site.point - nodes[other].site.point;
                let slot = &mut nearest[usize::from(away.dot(aside) > 0.0)];
                if away.length_squared() < slot.0 && !own.contains(&other) {
                    *slot = (away.length_squared(), Some((other, links)));
                }
            }
        };
        for &next in &nodes[node].ring {
            match nodes[next].role {
                Role::Free => nodes[next].ring.iter().copied().for_each(&mut consider),
                _ => consider(next),
            }
        }
        nearest.map(|(_, found)| {
            let (other, links) = found?;
            let from_side = |link: usize| {
                let (away, side) = (
                    site.point - self.mesh.point(other),
                    self.mesh.point(link) - self.mesh.point(other),
                );
                away - side * (away.dot(side) / side.length_squared()).clamp(0.0, 1.0)
            };
            links
                .map(from_side)
                .into_iter()
                .min_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))
        })
    }
}
