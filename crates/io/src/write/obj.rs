//! A scene as Wavefront OBJ: the graph as points and polylines, and the torus as triangles.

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
            write!(out, "l")?;
            numbers.iter().try_for_each(|number| write!(out, " {number}"))?;
            writeln!(out)?;
        }
        let Some(torus) = scene_view.surface_mesh() else { return Ok(()) };
        writeln!(out, "o torus")?;
        for (point, normal) in torus.positions.iter().zip(&torus.normals) {
            writeln!(
                out,
                "v {:.6} {:.6} {:.6}\nvn {:.4} {:.4} {:.4}",
                point.x, point.y, point.z, normal.x, normal.y, normal.z
            )?;
        }
        torus.indices.as_chunks().0.iter().try_for_each(|triangle: &[u32; 3]| {
            let [a, b, c] =
                triangle.map(|corner| format!("{}//{}", count + corner as usize + 1, corner + 1));
            writeln!(out, "f {a} {b} {c}")
        })
    }
}
