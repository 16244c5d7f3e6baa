//! The scene of a map on a surface in space.

use glam::DVec3;
use toroidal_core::{SpaceDrawing, Subject};

use super::surface_mesh::SurfaceMesh;
use super::{Geometry, MOST_TINTED_EDGES, Node, Stroke, bounding_ball, view};
use crate::Style;
use crate::face_tints::FaceLooks;
use crate::inks::Inks;

/// An edge has its full width where its neighbours are this far off, in the units of the scene.
const FULL_GAP: f64 = 0.4;

impl Geometry {
    /// The `drawing` of the graph of `subject`.
    pub fn on_mesh(subject: &Subject, drawing: &SpaceDrawing, style: &Style) -> Self {
        let (map, inks) = (drawing.map(), Inks::new(subject));
        let (graph, faces) = (map.graph(), drawing.faces_of_triangles());
        let is_fine = graph.edge_count() > MOST_TINTED_EDGES;
        let looks =
            if is_fine { FaceLooks::none(&inks) } else { FaceLooks::new(map, &inks, style, true) };
        let of_triangles = faces.iter().flatten().copied().collect();
        let points = Vec::from_iter(drawing.points().iter().map(|&point| DVec3::from(point)));
        let mut mesh = SurfaceMesh::new(
            points,
            drawing.triangles().to_vec(),
            (of_triangles, looks),
            !map.is_orientable(),
        );
        let (middle, radius) = bounding_ball(drawing.points());
        let vertices = Vec::from_iter(graph.vertices().map(|v| drawing.vertex(v)));
        mesh.face(&vertices, map.euler() == 2, (middle.into(), radius));

        let (scale, point) =
            (view::SPACE_RADIUS / radius, |index: u32| mesh.points[index as usize]);
        let steps = graph.edges().flat_map(|edge| drawing.path(edge).windows(2));
        let total: f64 = steps.map(|pair| point(pair[0]).distance(point(pair[1]))).sum();
        let spacing = scale * (mesh.area / vertices.len() as f64).sqrt();
        let room =
            (scale * mesh.area / total / FULL_GAP.min(0.5 * spacing)).clamp(0.25, 0.6) as f32;
        let nodes =
            vertices.iter().map(|&own| Node { point: point(own).into(), room: 1.0 }).collect();
        let mut geometry =
            Self { bounds: (middle, radius), ..Self::new(subject, inks, nodes, 0.8 * spacing) };
        for edge in graph.edges() {
            let (Some(ink), path) = (geometry.inks.edge(edge), drawing.path(edge)) else {
                continue;
            };
            // Its ends are nodes of its own, so that it is as thin there as anywhere.
            let (first, is_bold) = (geometry.nodes.len() as u32, geometry.inks.stands_out(edge));
            geometry.nodes.extend(path.iter().map(|&own| Node { point: point(own).into(), room }));
            geometry.strokes.extend((0..path.len() as u32 - 1).map(|at| {
                let is_arrow = geometry.inks.is_arrow(edge) && at as usize == (path.len() - 1) / 2;
                Stroke { is_arrow, is_bold, ..Stroke::new([first + at, first + at + 1], edge, ink) }
            }));
            let name = geometry.inks.lettering.edge(edge);
            geometry.names.extend(name.map(|name| (name, point(path[path.len() / 2]).into())));
        }
        geometry.names.extend(mesh.names());
        geometry.legend.extend(mesh.looks.legend.iter().cloned());
        geometry.notes.extend(mesh.looks.notes.iter().cloned());
        geometry.state = faces.map_or_else(|fault| fault.to_string(), |_| "no crossings".into());
        Self { mesh: Some(mesh.into()), map: Some(map.clone()), ..geometry }
    }

    /// So many strokes make an edge, as far as the size of its arrowhead goes.
    pub fn strokes_for_arrow(&self) -> f64 {
        if self.mesh.is_some() {
            self.strokes.len() as f64 / self.graph.edge_count().max(1) as f64
        } else {
            1.0
        }
    }
}
