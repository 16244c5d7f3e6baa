//! A scene as binary PLY: its surface, balls and tubes, with a colour at each point.

use std::io::{self, Write};

use toroidal_figure::unstable::{Mesh, Primitive, Rgb, SceneView};

use crate::{Scene, Style};

impl Scene {
    pub(super) fn write_ply(&self, style: &Style, mut out: impl Write) -> io::Result<()> {
        let scene_view = SceneView::new(self.as_ref(), style, [1.0; 2]);
        let graph = scene_view.graph_meshes().into_iter().flatten();
        let mut parts: Vec<(Rgb, Mesh)> = scene_view.tinted_meshes();
        parts.extend(graph.map(|(ink, mesh)| (scene_view.palette.ink(ink), mesh)));
        let (mut indices, mut points) = ([Vec::new(), Vec::new()], 0);
        for (_, mesh) in &parts {
            let own = mesh.indices.iter().map(|index| (index + points).to_le_bytes());
            match mesh.primitive {
                Primitive::Triangles => indices[0].extend(own),
                Primitive::Lines => indices[1].extend(own),
                Primitive::Points => {}
            }
            points += mesh.positions.len() as u32;
        }
        let (triangles, lines) = (indices[0].as_chunks::<3>().0, indices[1].as_chunks::<2>().0);
        writeln!(out, "ply\nformat binary_little_endian 1.0\nelement vertex {points}")?;
        ["x", "y", "z"].iter().try_for_each(|axis| writeln!(out, "property float {axis}"))?;
        ["red", "green", "blue"]
            .iter()
            .try_for_each(|channel| writeln!(out, "property uchar {channel}"))?;
        writeln!(out, "element face {}\nproperty list uchar int vertex_indices", triangles.len())?;
        if !lines.is_empty() {
            writeln!(
                out,
                "element edge {}\nproperty int vertex1\nproperty int vertex2",
                lines.len()
            )?;
        }
        writeln!(out, "end_header")?;
        for (colour, point) in parts
            .iter()
            .flat_map(|(colour, mesh)| mesh.positions.iter().map(move |own| (colour, own)))
        {
            out.write_all(point.as_vec3().to_array().map(f32::to_le_bytes).as_flattened())?;
            out.write_all(colour)?;
        }
        for triangle in triangles {
            out.write_all(&[3])?;
            out.write_all(triangle.as_flattened())?;
        }
        out.write_all(lines.as_flattened().as_flattened())
    }
}
