//! A scene as glTF 2.0, in one file: balls, tubes, and the surface. The faces of the torus are a texture.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::{DVec3, Vec3};
use serde_json::{Value, json};
use toroidal_figure::unstable::{Ink, Mesh, Picture, Primitive, Rgb, SceneView};

use crate::{Scene, Style};

const FLOAT: u32 = 5126;
const UNSIGNED: u32 = 5125;
const VERTEX_DATA: u32 = 34962;
const INDEX_DATA: u32 = 34963;

impl Scene {
    /// Writes the scene as glTF text, with its data inside.
    pub fn write_gltf(&self, style: &Style, mut out: impl Write) -> io::Result<()> {
        let (mut document, bytes) = Asset::of(self, style)?;
        if !bytes.is_empty() {
            document["buffers"][0]["uri"] =
                format!("data:application/octet-stream;base64,{}", STANDARD.encode(bytes)).into();
        }
        writeln!(out, "{document}")
    }

    /// Writes the scene as binary glTF.
    pub fn write_glb(&self, style: &Style, mut out: impl Write) -> io::Result<()> {
        let (document, bytes) = Asset::of(self, style)?;
        let mut text = document.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let chunks = Vec::from_iter(
            [(b"JSON", text), (b"BIN\0", bytes)].into_iter().filter(|(_, data)| !data.is_empty()),
        );
        let length =
            u32::try_from(12 + chunks.iter().map(|(_, data)| 8 + data.len()).sum::<usize>());
        let length = length.map_err(|_| io::Error::other("binary glTF holds at most 4 GiB"))?;
        out.write_all([*b"glTF", 2u32.to_le_bytes(), length.to_le_bytes()].as_flattened())?;
        chunks.iter().try_for_each(|(kind, data)| {
            out.write_all([(data.len() as u32).to_le_bytes(), **kind].as_flattened())?;
            out.write_all(data)
        })
    }
}

#[derive(Default)]
struct Asset {
    bytes: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
    materials: Vec<Value>,
    meshes: Vec<Value>,
}

impl Asset {
    fn of(scene: &Scene, style: &Style) -> io::Result<(Value, Vec<u8>)> {
        let scene_view = SceneView::new(scene.as_ref(), style, [1.0; 2]);
        let mut asset = Self::default();
        let mut document = json!({"asset": {"version": "2.0", "generator": "toroidal"}, "scene": 0, "scenes": [{"nodes": [0]}]});
        for (colour, surface) in scene_view.tinted_meshes() {
            let is_tinted = !scene_view.geometry.faces.is_empty();
            let mut material = material(if is_tinted { [255; 3] } else { colour }, style.opacity);
            if is_tinted {
                let image = asset.add_view(tints(&scene_view)?, None);
                document["images"] = json!([{"bufferView": image, "mimeType": "image/png"}]);
                document["textures"] = json!([{"source": 0}]);
                material["pbrMetallicRoughness"]["baseColorTexture"] = json!({"index": 0});
            }
            asset.add_mesh(
                if scene_view.surface.is_some() { "torus" } else { "surface" },
                &surface,
                material,
            );
        }
        let [vertices, edges] = scene_view.graph_meshes();
        for (ink, mesh) in vertices {
            asset.add_mesh(
                if ink == Ink::Dual { "dual vertices" } else { "vertices" },
                &mesh,
                material(scene_view.palette.ink(ink), 1.0),
            );
        }
        for (ink, mesh) in edges {
            let name = match ink {
                Ink::Dual => "dual".into(),
                Ink::Hue(index) => format!("edges {}", index + 1),
                _ => "edges".into(),
            };
            asset.add_mesh(&name, &mesh, material(scene_view.palette.ink(ink), 1.0));
        }

        let labels = Vec::from_iter(
            scene_view.geometry.graph.vertices().map(|v| scene_view.geometry.inks.label(v)),
        );
        let mut nodes = vec![
            json!({"name": scene_view.geometry.name.as_deref().unwrap_or("graph"), "extras": {"labels": labels}}),
        ];
        if !(style.torus.standing && scene_view.surface.is_some()
            || scene_view.geometry.mesh.is_some())
        {
            // In glTF the second axis is upright.
            nodes[0]["rotation"] = json!([-(0.5f64.sqrt()), 0, 0, 0.5f64.sqrt()]);
        }
        if !asset.meshes.is_empty() {
            nodes[0]["children"] = (1..=asset.meshes.len()).collect();
            let meshes = asset.meshes.iter().enumerate();
            nodes.extend(meshes.map(|(index, mesh)| json!({"name": mesh["name"], "mesh": index})));
            document["buffers"] = json!([{"byteLength": asset.bytes.len()}]);
            document["bufferViews"] = asset.views.into();
            document["accessors"] = asset.accessors.into();
            document["materials"] = asset.materials.into();
            document["meshes"] = asset.meshes.into();
        }
        document["nodes"] = nodes.into();
        Ok((document, asset.bytes))
    }

    fn add_view(&mut self, bytes: impl IntoIterator<Item = u8>, target: Option<u32>) -> usize {
        let offset = self.bytes.len();
        self.bytes.extend(bytes);
        let mut view =
            json!({"buffer": 0, "byteOffset": offset, "byteLength": self.bytes.len() - offset});
        target.inspect(|&target| view["target"] = target.into());
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.views.push(view);
        self.views.len() - 1
    }

    fn add_floats<const N: usize>(
        &mut self,
        rows: impl ExactSizeIterator<Item = [f32; N]>,
    ) -> usize {
        let count = rows.len();
        let view = self.add_view(rows.flatten().flat_map(f32::to_le_bytes), Some(VERTEX_DATA));
        self.accessors.push(json!({"bufferView": view, "componentType": FLOAT, "count": count, "type": format!("VEC{N}")}));
        self.accessors.len() - 1
    }

    fn add_mesh(&mut self, name: &str, mesh: &Mesh, material: Value) {
        if mesh.indices.is_empty() {
            return;
        }
        let single = |vector: &DVec3| vector.as_vec3().to_array();
        let positions = self.add_floats(mesh.positions.iter().map(single));
        let corners = || mesh.positions.iter().map(|point| point.as_vec3());
        let extreme =
            |pick: fn(Vec3, Vec3) -> Vec3| json!(corners().reduce(pick).map(<[f32; 3]>::from));
        self.accessors[positions]["min"] = extreme(Vec3::min);
        self.accessors[positions]["max"] = extreme(Vec3::max);
        let mut attributes = json!({"POSITION": positions});
        if !mesh.normals.is_empty() {
            attributes["NORMAL"] = self.add_floats(mesh.normals.iter().map(single)).into();
        }
        if material["pbrMetallicRoughness"].get("baseColorTexture").is_some() {
            attributes["TEXCOORD_0"] =
                self.add_floats(mesh.flats.iter().map(|flat| flat.as_vec2().to_array())).into();
        }
        let view = self
            .add_view(mesh.indices.iter().flat_map(|index| index.to_le_bytes()), Some(INDEX_DATA));
        let mode = match mesh.primitive {
            Primitive::Points => 0,
            Primitive::Lines => 1,
            Primitive::Triangles => 4,
        };
        let primitive = json!({"attributes": attributes, "indices": self.accessors.len(), "material": self.materials.len(), "mode": mode});
        self.accessors.push(json!({"bufferView": view, "componentType": UNSIGNED, "count": mesh.indices.len(), "type": "SCALAR"}));
        self.materials.push(material);
        self.meshes.push(json!({"name": name, "primitives": [primitive]}));
    }
}

fn material(colour: Rgb, opacity: f64) -> Value {
    let [red, green, blue] = colour.map(|channel| (f64::from(channel) / 255.0).powf(2.2));
    let finish = json!({"baseColorFactor": [red, green, blue, opacity], "metallicFactor": 0, "roughnessFactor": 0.6});
    json!({"pbrMetallicRoughness": finish, "doubleSided": true, "alphaMode": if opacity < 1.0 { "BLEND" } else { "OPAQUE" }})
}

/// The tinted faces over the cell, as PNG.
fn tints(scene_view: &SceneView) -> io::Result<Vec<u8>> {
    let mut png = Vec::new();
    super::png::write(&Picture::texture(scene_view), &mut png).map(|()| png)
}
