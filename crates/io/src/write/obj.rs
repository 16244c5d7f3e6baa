//! A scene as Wavefront OBJ: the graph as points and polylines, and its surface as triangles.

use std::io::{self, Write};

use toroidal_figure::unstable::SceneView;

use crate::{Scene, Style};

impl Scene {
    /// Writes the scene as OBJ. Its first vertices are those of the graph, in order.
    pub fn write_obj(&self, style: &Style, mut out: impl Write) -> io::Result<()> {
        let scene_view = SceneView::new(self.as_ref(), style, [1.0; 2]);
        let geometry = self.as_ref();
        let graph = &geometry.graph;
        writeln!(
            out,
            "# {} vertices, {} edges\no graph",
            graph.vertex_count(),
            graph.edge_count()
        )?;
        for node in &geometry.nodes {
            let [x, y, z] = scene_view.model_point(node.point.into()).to_array();
            writeln!(out, "v {x} {y} {z}")?;
        }
        (1..=geometry.graph.vertex_count()).try_for_each(|number| writeln!(out, "p {number}"))?;
        geometry.dual_vertices.iter().try_for_each(|node| writeln!(out, "p {}", node + 1))?;
        let mut count = geometry.nodes.len();
        for strokes in geometry.strokes.chunk_by(|a, b| a.edge == b.edge && a.ends[1] == b.ends[0])
        {
            let mut numbers = vec![strokes[0].ends[0] as usize + 1];
            for stroke in strokes {
                let path = scene_view.path(stroke);
                for point in &path[1..path.len() - 1] {
                    writeln!(out, "v {:.6} {:.6} {:.6}", point.x, point.y, point.z)?;
                    count += 1;
                    numbers.push(count);
                }
                numbers.push(stroke.ends[1] as usize + 1);
            }
            if geometry.mesh.is_some() {
                // There an edge has ends of its own, which stand on its vertices.
                let (last, [tail, head]) = (numbers.len() - 1, graph.ends(strokes[0].edge));
                (numbers[0], numbers[last]) = (tail.index() + 1, head.index() + 1);
            }
            write!(out, "l")?;
            numbers.iter().try_for_each(|number| write!(out, " {number}"))?;
            writeln!(out)?;
        }
        let Some(surface) = scene_view.surface_mesh() else { return Ok(()) };
        writeln!(out, "o {}", if geometry.cell.is_some() { "torus" } else { "surface" })?;
        for (point, normal) in surface.positions.iter().zip(&surface.normals) {
            writeln!(
                out,
                "v {:.6} {:.6} {:.6}\nvn {:.4} {:.4} {:.4}",
                point.x, point.y, point.z, normal.x, normal.y, normal.z
            )?;
        }
        surface.indices.as_chunks().0.iter().try_for_each(|triangle: &[u32; 3]| {
            let [a, b, c] =
                triangle.map(|corner| format!("{}//{}", count + corner as usize + 1, corner + 1));
            writeln!(out, "f {a} {b} {c}")
        })
    }
}
