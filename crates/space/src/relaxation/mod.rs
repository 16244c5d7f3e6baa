//! Makes a drawing on a mesh easy to read, without a change to its map.
//!
//! Edges are elastic bands, and faces press on them. An edge is repelled by its neighbours on the surface, and vertices repel
//! edges and one another through space. The mesh follows, and no triangle may turn over, so no crossing can arise.

mod forces;
mod near_vertices;

use toroidal_core::{Control, Edge, Map, SpaceDrawing, Table};

use crate::mesh::{Mesh, Role};
use crate::symmetry::Symmetry;
use near_vertices::NearVertices;

/// A step is this share of the last one, plus that share of what the forces ask for.
const MOMENTUM: f64 = 0.85;
const GAIN: f64 = 0.7;
/// No step is longer than this share of a side of the mesh.
const LONGEST_STEP: f64 = 0.35;
/// A side is no longer than so many distances between neighbouring edges.
const SIDE_IN_GAPS: f64 = 2.0;
/// The mesh is made anew after so many steps.
const REMESHING: usize = 3;

#[derive(Clone)]
pub(crate) struct Relaxation<'a> {
    mesh: Mesh<'a>,
    map: &'a Map,
    area: f64,
    pub(crate) symmetries: Vec<Symmetry>,
    pub(crate) moves_vertices: bool,
}

/// How good a drawing is. None depends on the scale.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measures {
    /// The total length of the m edges, over √(Am) for the area A.
    pub(crate) stretch: f64,
    /// The least distance between two of the n vertices, over √(A/n), up to 1.
    pub(crate) spacing: f64,
    /// The same between a vertex and an edge that does not end at it.
    pub(crate) clearance: f64,
}

impl<'a> Relaxation<'a> {
    pub(crate) fn new(mesh: Mesh<'a>, map: &'a Map) -> Self {
        Self { area: mesh.surface.area(), mesh, map, symmetries: Vec::new(), moves_vertices: true }
    }

    fn paths(&self) -> Table<Edge, Vec<usize>> {
        self.mesh.paths(self.map.graph().edge_count())
    }

    /// The side of a square with the area that there is for each vertex.
    fn unit(&self) -> f64 {
        (self.area / self.map.graph().vertex_count() as f64).sqrt()
    }

    fn total_length(&self, paths: &Table<Edge, Vec<usize>>) -> f64 {
        paths.values().iter().map(|path| self.mesh.length(path)).sum()
    }

    /// The mean distance between neighbouring edges, if they have this `total` length.
    fn gap(&self, total: f64) -> f64 {
        (self.area / total).min(self.unit())
    }

    fn stretch(&self, total: f64) -> f64 {
        total / (self.area * self.map.graph().edge_count() as f64).sqrt()
    }

    /// Makes up to `most_steps` steps, and about so many `moves` of a node in all. The mesh gets sides of at most about the
    /// length `side`.
    pub(crate) fn run(&mut self, (most_steps, moves): (usize, f64), side: f64, control: &Control) {
        let (mut paths, mut faces) = (self.paths(), Table::default());
        let side = side.min(SIDE_IN_GAPS * self.gap(self.total_length(&paths)));
        let steps = most_steps.min((moves * side * side / self.area) as usize + REMESHING);
        for step in (0..steps).take_while(|_| control.check().is_ok()) {
            control.report("relaxing", Some(step as f64 / steps as f64));
            if step % REMESHING == 0 {
                self.mesh.remesh(side);
                paths = self.paths();
                faces = self.mesh.faces(&paths);
            } else {
                self.mesh.flip_all();
                self.mesh.centre_free_nodes();
            }
            // It comes to rest towards the end.
            let momentum = MOMENTUM * ((steps - step) as f64 / 10.0).min(1.0);
            for (node, load) in self.loads(&paths, &faces).into_iter().enumerate() {
                let own = &self.mesh.nodes[node];
                if load.stiffness > 0.0 && (self.moves_vertices || own.role != Role::Vertex) {
                    let step = momentum * own.velocity + GAIN * load.force / load.stiffness;
                    self.mesh.shift(node, step.clamp_length_max(LONGEST_STEP * side));
                }
            }
        }
    }

    pub(crate) fn measures(&self) -> Measures {
        let (paths, near) = (self.paths(), NearVertices::new(&self.mesh, self.unit()));
        let nearest = |node: usize, ends: [usize; 2]| {
            let others = near.around(self.mesh.point(node)).filter(|own| !ends.contains(&own.0));
            others.map(|own| own.1.length() / near.reach).fold(1.0, f64::min)
        };
        let clearance = |path: &Vec<usize>| {
            path.iter()
                .map(|&node| nearest(node, [path[0], path[path.len() - 1]]))
                .fold(1.0, f64::min)
        };
        Measures {
            stretch: self.stretch(self.total_length(&paths)),
            spacing: self
                .mesh
                .vertices()
                .map(|(v, _)| nearest(v.index(), [v.index(); 2]))
                .fold(1.0, f64::min),
            clearance: paths.values().iter().map(clearance).fold(1.0, f64::min),
        }
    }

    /// The drawing, with so many `decimals`. On an orientable surface, its triangles and its rotations are counter-clockwise
    /// from outside.
    pub(crate) fn drawing(&self, decimals: i32) -> Option<SpaceDrawing> {
        let (paths, mut triangles, scale) =
            (self.paths(), self.mesh.triangles(), 10f64.powi(decimals));
        let mut points = Vec::from_iter(
            self.mesh.nodes.iter().map(|node| (node.site.point * scale).round() / scale),
        );
        if self.map.is_orientable() {
            if !self.has_rotations_of_mesh(&paths) {
                triangles.iter_mut().for_each(|corners| corners.reverse());
            }
            let volume = |corners: &[u32; 3]| {
                let [a, b, c] = corners.map(|own| points[own as usize]);
                a.dot(b.cross(c))
            };
            // Each surface is its own mirror image.
            if triangles.iter().map(volume).sum::<f64>() < 0.0 {
                points.iter_mut().for_each(|point| point.z = -point.z);
            }
        }
        let vertices = self.map.graph().vertices().map(|v| v.0).collect();
        let paths = paths
            .values()
            .iter()
            .map(|path| path.iter().map(|&node| node as u32).collect())
            .collect();
        SpaceDrawing::new(
            self.map.clone(),
            points.into_iter().map(Into::into).collect(),
            triangles,
            vertices,
            paths,
        )
        .ok()
    }

    /// Whether the `paths` leave the vertices in the order of the map, and not in the reverse.
    fn has_rotations_of_mesh(&self, paths: &Table<Edge, Vec<usize>>) -> bool {
        let graph = self.map.graph();
        graph.vertices().find(|&v| graph.degree(v) > 2).is_none_or(|v| {
            let places = Vec::from_iter(self.map.rotation(v).take(3).map(|dart| {
                let path = &paths[dart.edge()];
                self.mesh.place_in_ring(
                    v.index(),
                    path[if dart.is_forward() { 1 } else { path.len() - 2 }],
                )
            }));
            (0..3).filter(|&at| places[at] < places[(at + 1) % 3]).count() == 2
        })
    }
}
