//! The areas of the faces into which the paths cut a mesh.

use toroidal_core::unstable::DisjointSets;
use toroidal_core::{Edge, Table, Vertex};

use super::{Mesh, pairs};

#[derive(Clone, Copy, Default)]
pub(crate) struct FaceSize {
    pub(crate) area: f64,
    pub(crate) perimeter: f64,
    pub(crate) sides: usize,
}

impl Mesh<'_> {
    /// The faces on the left and on the right of each of the `paths`, as seen from the normal of its second node.
    pub(crate) fn faces(&self, paths: &Table<Edge, Vec<usize>>) -> Table<Edge, [FaceSize; 2]> {
        // The corners of the triangles are numbered node by node. One comes after each neighbour in a ring.
        let mut firsts = vec![0];
        self.nodes.iter().for_each(|node| firsts.push(firsts[firsts.len() - 1] + node.ring.len()));
        let beside = |node: usize, other: usize| {
            let (at, degree) = (self.place_in_ring(node, other), self.nodes[node].ring.len());
            [at, (at + degree - 1) % degree].map(|own| Vertex::new(firsts[node] + own))
        };
        let count = firsts[self.nodes.len()];
        let (mut faces, mut areas) = (DisjointSets::new(count), Vec::new());
        for (a, node) in self.nodes.iter().enumerate() {
            for [b, c] in pairs(&node.ring) {
                let [own, before] = beside(a, b);
                if self.path_along(a, b).is_none() {
                    faces.join([own, before]);
                }
                if a < b && a < c {
                    for (node, other) in [(b, c), (c, b)] {
                        let [left, right] = beside(node, a);
                        faces.join([
                            own,
                            if self.opposite(node, a)[0] == other { left } else { right },
                        ]);
                    }
                    areas.push((
                        own,
                        (self.point(b) - self.point(a))
                            .cross(self.point(c) - self.point(a))
                            .length(),
                    ));
                }
            }
        }
        let mut sizes = Table::<Vertex, _>::filled(count, FaceSize::default());
        areas.into_iter().for_each(|(corner, twice)| sizes[faces.find(corner)].area += twice / 2.0);
        let of_paths = Vec::from_iter(
            paths.values().iter().map(|path| beside(path[1], path[2]).map(|own| faces.find(own))),
        );
        for (path, face) in paths
            .values()
            .iter()
            .zip(&of_paths)
            .flat_map(|(path, both)| both.map(|face| (path, face)))
        {
            sizes[face].perimeter += self.length(path);
            sizes[face].sides += 1;
        }
        of_paths.iter().map(|both| both.map(|face| sizes[face])).collect()
    }

    pub(crate) fn length(&self, path: &[usize]) -> f64 {
        path.windows(2).map(|pair| self.point(pair[0]).distance(self.point(pair[1]))).sum()
    }
}
