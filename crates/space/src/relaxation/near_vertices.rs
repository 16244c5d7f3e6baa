//! Finds the vertices of a mesh that are near a point in space, by a hashed grid.

use glam::{DVec3, IVec3};

use crate::mesh::Mesh;

pub(super) struct NearVertices {
    pub(super) reach: f64,
    buckets: Vec<Vec<(usize, DVec3)>>,
}

impl NearVertices {
    pub(super) fn new(mesh: &Mesh, reach: f64) -> Self {
        let mut grid = Self {
            reach,
            buckets: vec![Vec::new(); (4 * mesh.vertices().count()).next_power_of_two()],
        };
        // A vertex is entered in all eight cubes that its ball may meet, so that a query needs only one.
        for (v, site) in mesh.vertices() {
            for corner in 0..8 {
                let offset =
                    IVec3::new(corner & 1, corner >> 1 & 1, corner >> 2).as_dvec3() * 2.0 - 1.0;
                let bucket = grid.bucket(site.point + reach * offset);
                if grid.buckets[bucket].last().is_none_or(|last| last.0 != v.index()) {
                    grid.buckets[bucket].push((v.index(), site.point));
                }
            }
        }
        grid
    }

    fn bucket(&self, point: DVec3) -> usize {
        let cube = (point / (2.0 * self.reach)).floor().as_ivec3();
        let mixed = cube.wrapping_mul(IVec3::new(73_856_093, 19_349_663, 83_492_791));
        (mixed.x ^ mixed.y ^ mixed.z) as usize & (self.buckets.len() - 1)
    }

    /// The vertices within its reach of `point`, each with the way from it to there.
    pub(super) fn around(&self, point: DVec3) -> impl Iterator<Item = (usize, DVec3)> {
        let all =
            self.buckets[self.bucket(point)].iter().map(move |&(vertex, at)| (vertex, point - at));
        all.filter(|own| own.1.length_squared() < self.reach * self.reach)
    }
}
