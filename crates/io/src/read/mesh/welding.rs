//! Closes the seams of a mesh, along which a modeller wrote each vertex twice.

use std::collections::HashMap;

use toroidal_core::FaceList;

use super::Mesh;

/// Points are one if they agree to this share of the size of the mesh.
const TOLERANCE: f64 = 1e-6;

impl Mesh {
    /// The mesh with the vertices of its boundary joined where they coincide, and the old number of
    /// each vertex. `None` unless that closes some of the boundary and leaves a surface.
    pub(super) fn welded(&self, faces: &FaceList) -> Option<(Mesh, Vec<usize>)> {
        let is_on_boundary = self.boundary_vertices();
        let extent = |axis: usize| {
            let along = self.points.iter().map(|point| point[axis]);
            along.clone().fold(f64::MIN, f64::max) - along.fold(f64::MAX, f64::min)
        };
        let step = TOLERANCE * (0..3).map(extent).fold(0.0, f64::max);
        (step > 0.0).then_some(())?;
        let place =
            |v: usize| is_on_boundary[v].then(|| self.points[v].map(|x| (x / step).round() as i64));
        let (welded, kept) = self.merged(place);
        let closed = FaceList::new(kept.len(), &welded.polygons).ok()?;
        let has_fewer_edges = closed.graph().edge_count() < faces.graph().edge_count();
        let keeps_most = 2 * welded.polygons.len() >= self.polygons.len();
        (has_fewer_edges && keeps_most && closed.map().is_ok()).then_some((welded, kept))
    }

    fn boundary_vertices(&self) -> Vec<bool> {
        let mut uses = HashMap::<_, u32>::new();
        for polygon in &self.polygons {
            for (&u, &v) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
                *uses.entry([u.min(v), u.max(v)]).or_default() += 1;
            }
        }
        let mut is_on_boundary = vec![false; self.points.len()];
        let lone_sides = uses.into_iter().filter(|&(_, count)| count == 1);
        lone_sides.flat_map(|(ends, _)| ends).for_each(|v| is_on_boundary[v] = true);
        is_on_boundary
    }

    /// Makes one vertex of those with the same `place`. A face that shrinks to an edge, as at the pole
    /// of a sphere, is dropped.
    pub(super) fn merged(&self, place: impl Fn(usize) -> Option<[i64; 3]>) -> (Mesh, Vec<usize>) {
        let (mut first_at, mut kept) = (HashMap::new(), Vec::new());
        let new_numbers = Vec::from_iter((0..self.points.len()).map(|v| {
            let next = kept.len();
            let number = place(v).map_or(next, |place| *first_at.entry(place).or_insert(next));
            kept.extend((number == next).then_some(v));
            number
        }));
        let polygons = self.polygons.iter().filter_map(|polygon| {
            let mut corners = Vec::from_iter(polygon.iter().map(|&v| new_numbers[v]));
            corners.dedup();
            corners.truncate(corners.len() - usize::from(corners.first() == corners.last()));
            (corners.len() >= 3).then_some(corners)
        });
        let mesh = Mesh {
            points: kept.iter().map(|&v| self.points[v]).collect(),
            polygons: polygons.collect(),
            lines: self.lines.iter().map(|&(u, v)| (new_numbers[u], new_numbers[v])).collect(),
        };
        (mesh, kept)
    }
}
