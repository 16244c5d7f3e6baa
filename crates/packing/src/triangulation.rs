//! Triangulations and their packings, for those who lay them out in another way than by tiles.

use toroidal_core::{Control, Curvature, Edge, Map, Stopped, Table};

use crate::subdivision::{Fineness, Subdivision};
use crate::{radii, sphere};

/// A simplicial complex that holds a map. Its first nodes are the vertices.
pub struct Triangulation {
    /// The number of nodes.
    pub node_count: usize,
    /// By their nodes.
    pub triangles: Vec<[u32; 3]>,
    /// The nodes along each edge of the map, from its first end to its second.
    pub paths: Table<Edge, Vec<u32>>,
    nodes_on_edges: usize,
}

impl Triangulation {
    /// Of a connected `map` that has an edge.
    pub fn of(map: &Map) -> Self {
        let subdivision = Subdivision::new(map, Fineness::Safe);
        let path = |edge: Edge| {
            let [first, last] = map.graph().ends(edge).map(|v| v.0);
            [first].into_iter().chain(subdivision.bends(edge)).chain([last]).collect()
        };
        let paths = map.graph().edges().map(path).collect();
        let Subdivision { node_count, nodes_on_edges, triangles, .. } = subdivision;
        Self { node_count, triangles, paths, nodes_on_edges }
    }

    /// The centre of each circle on the unit sphere, if the map is on that or on the projective plane. For the
    /// latter it is either of two antipodes.
    pub fn centres_on_sphere(&self, control: &Control) -> Result<Vec<[f64; 3]>, Stopped> {
        let circles =
            sphere::circles([self.nodes_on_edges, self.node_count], &self.triangles, control)?;
        Ok(circles.iter().map(|own| own.centre).collect())
    }
}

/// The radius of each of `count` circles that touch along the sides of the `triangles`. Those must make a closed
/// simplicial surface with this `curvature`.
pub fn packed_radii(
    count: usize,
    triangles: &[[u32; 3]],
    curvature: Curvature,
    control: &Control,
) -> Result<Vec<f64>, Stopped> {
    Ok(match curvature {
        Curvature::Spherical => {
            sphere::circles([count; 2], triangles, control)?.iter().map(|own| own.radius).collect()
        }
        _ => radii::pack(count, triangles, curvature, &[], control)?.radii,
    })
}
