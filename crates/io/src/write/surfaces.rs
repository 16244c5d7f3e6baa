//! What the writers are told of a genus and of drawings on other surfaces, and their JSON.

use std::io::{self, Write};

use serde::ser::{SerializeMap, Serializer};
use serde_json::json;
use toroidal_core::unstable::{SURFACE_TOLERANCE, Tiling};
use toroidal_core::{
    CayleyMap, Curvature, Dart, Face, Flag, Handle, Map, MapDescription, SpaceDrawing, Subject,
    SurfaceDrawing, Table, Verdict, Vertex,
};
use toroidal_figure::unstable::{Motif, SurfaceScene};

use super::json::{
    Lazy, push_float, push_integer, push_list, write_array, write_generators, write_graph,
    write_name, write_rotation, write_space,
};
use crate::format::{SURFACE_FORMAT, TILING_FORMAT};
use crate::{Data, Export, Figure, Scene, Style};

const VERSION: i32 = 1;

/// Bounds on a genus.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct GenusReport<'a> {
    /// What was asked about.
    pub subject: &'a Subject,
    /// The lower bound.
    pub lower: usize,
    /// An embedding whose genus is the upper bound.
    pub map: &'a Map,
    /// A genus, and the embeddings that have it.
    pub embeddings: Option<(usize, &'a [(Map, MapDescription)])>,
    /// The numbers of rotation systems of genus 0, 1, ..., in decimal digits.
    pub distribution: Option<&'a [String]>,
    /// Why the embeddings are not all, or the distribution is missing.
    pub reason: Option<&'a str>,
}

impl<'a> GenusReport<'a> {
    /// A report with these fields.
    pub fn new(subject: &'a Subject, lower: usize, map: &'a Map) -> Self {
        Self { subject, lower, map, embeddings: None, distribution: None, reason: None }
    }
}

/// A drawing of a whole map on its own surface. The writers check it themselves.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SurfaceReport<'a> {
    /// What was drawn.
    pub subject: &'a Subject,
    /// The drawing.
    pub drawing: &'a SurfaceDrawing,
    /// A lower bound on the genus of the graph, if its map was searched for.
    pub lower: Option<usize>,
    /// The Cayley map that it is, if any.
    pub cayley_map: Option<&'a CayleyMap>,
    /// The same map on a surface in space.
    pub space: Option<&'a SpaceDrawing>,
}

impl<'a> SurfaceReport<'a> {
    /// A drawing of which nothing else is known.
    pub fn new(subject: &'a Subject, drawing: &'a SurfaceDrawing) -> Self {
        Self { subject, drawing, lower: None, cayley_map: None, space: None }
    }
}

/// The part of the tiling of a Cayley map that is near the identity.
#[derive(Clone, Copy, Debug)]
pub struct TilingReport<'a> {
    subject: &'a Subject,
    map: &'a CayleyMap,
    tiling: &'a Tiling,
}

impl<'a> TilingReport<'a> {
    /// `subject` is the part of the Cayley graph that `tiling` shows.
    #[doc(hidden)]
    pub fn new(subject: &'a Subject, map: &'a CayleyMap, tiling: &'a Tiling) -> Self {
        Self { subject, map, tiling }
    }
}

/// Writes the graph with its generators, and the surface of `map`.
fn write_map<M: SerializeMap>(
    object: &mut M,
    subject: &Subject,
    map: &Map,
) -> Result<(), M::Error> {
    write_name(object, subject)?;
    object.serialize_entry("euler", &map.euler())?;
    object.serialize_entry("orientable", &map.is_orientable())?;
    if map.is_orientable() {
        object.serialize_entry("twisted", &[0; 0])?;
    }
    write_coloured_graph(object, subject)
}

fn write_coloured_graph<M: SerializeMap>(
    object: &mut M,
    subject: &Subject,
) -> Result<(), M::Error> {
    write_graph(object, subject)?;
    write_generators(object, subject)?;
    let Some(colouring) = &subject.colouring else { return Ok(()) };
    object.serialize_entry(
        "edge_generators",
        &Lazy(|| subject.graph.edges().map(|edge| colouring.of(edge))),
    )
}

/// Writes the graph of `subject` as one line of JSON, with its labels, weights, attributes, generators and
/// embedding. A [`Reader`](crate::Reader) gives all those back.
pub fn write_graph_json(subject: &Subject, mut out: impl Write) -> io::Result<()> {
    let mut serializer = serde_json::Serializer::new(&mut out);
    let mut object = serializer.serialize_map(None)?;
    write_name(&mut object, subject)?;
    write_coloured_graph(&mut object, subject)?;
    if let Some(embedding) = &subject.embedding {
        demand_same_graph(subject, embedding.map())?;
        write_rotation(&mut out, embedding.map())?;
    }
    out.write_all(b"}\n")
}

/// Orders may pass 2⁵³, beyond which many readers of JSON round numbers. So they are strings.
fn cayley_map(map: &CayleyMap) -> serde_json::Value {
    let text = |number: Option<u128>| number.map(|own| own.to_string());
    let faces = map
        .relations()
        .iter()
        .map(|own| json!({"relation": own.word, "length": own.length, "count": text(own.count)}));
    json!({
        "order": text(map.order()),
        "genus": text(map.genus()),
        "rotation": map.rotation(),
        "twisted": map.twisted(),
        "faces": Vec::from_iter(faces),
    })
}

fn demand_same_graph(subject: &Subject, map: &Map) -> io::Result<()> {
    if subject.graph == *map.graph() {
        Ok(())
    } else {
        Err(io::Error::other("the map is that of another graph"))
    }
}

fn embedding(map: &Map, description: &MapDescription) -> serde_json::Value {
    let mut object = json!(description);
    object["rotation"] = json!(super::json::rotation(map));
    object["twisted"] =
        map.graph().edges().filter(|&edge| map.is_twisted(edge)).map(|edge| edge.0).collect();
    object
}

impl Export for GenusReport<'_> {
    fn write_json(&self, mut out: &mut dyn Write) -> io::Result<()> {
        demand_same_graph(self.subject, self.map)?;
        let (mut serializer, upper) = (serde_json::Serializer::new(&mut out), self.map.genus());
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("genus", &(self.lower == upper).then_some(upper))?;
        object.serialize_entry("lower", &self.lower)?;
        object.serialize_entry("upper", &upper)?;
        if let Some(reason) = self.reason {
            object.serialize_entry("verdict", Verdict::Unknown.as_str())?;
            object.serialize_entry("reason", reason)?;
        }
        write_map(&mut object, self.subject, self.map)?;
        if let Some((genus, all)) = self.embeddings {
            object.serialize_entry("embeddings_genus", &genus)?;
            object.serialize_entry(
                "embeddings",
                &Lazy(|| all.iter().map(|(map, own)| embedding(map, own))),
            )?;
        }
        write_rotation(&mut out, self.map)?;
        if let Some(counts) = self.distribution {
            write_array(&mut out, "distribution", counts.len(), |genus, text| {
                text.extend(counts[genus].bytes().filter(u8::is_ascii_digit))
            })?;
        }
        out.write_all(b"}\n")
    }

    fn data(&self) -> Data<'_> {
        Data::of_map(self.subject, self.map)
    }
}

impl Export for SurfaceReport<'_> {
    fn write_json(&self, mut out: &mut dyn Write) -> io::Result<()> {
        let (drawing, map) = (self.drawing, self.drawing.map());
        demand_same_graph(self.subject, map)?;
        let mut serializer = serde_json::Serializer::new(&mut out);
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("format", SURFACE_FORMAT)?;
        object.serialize_entry("version", &VERSION)?;
        object.serialize_entry("geometry", drawing.curvature().as_str())?;
        object.serialize_entry(
            "checked_to",
            &drawing.check().passes().then_some(SURFACE_TOLERANCE),
        )?;
        self.lower.iter().try_for_each(|lower| object.serialize_entry("lower", lower))?;
        object.serialize_entry("upper", &map.genus())?;
        self.cayley_map
            .iter()
            .try_for_each(|own| object.serialize_entry("cayley_map", &cayley_map(own)))?;
        write_map(&mut object, self.subject, map)?;
        object
            .serialize_entry("loose_tiles", &Lazy(|| drawing.loose_faces().map(|face| face.0)))?;
        // A reader takes the end of a loop that its rotation lists first for its first end.
        let (graph, mut first_ends) = (map.graph(), Table::filled(map.graph().edge_count(), None));
        for dart in graph
            .vertices()
            .flat_map(|v| map.rotation(v))
            .filter(|&dart| graph.tail(dart) == graph.head(dart))
        {
            first_ends[dart.edge()].get_or_insert(dart);
        }
        let number = |flag: Flag| {
            flag.index()
                ^ (2 * usize::from(
                    first_ends[flag.dart().edge()].is_some_and(|own: Dart| !own.is_forward()),
                ))
        };
        let first =
            |face: Face| drawing.tile(face).iter().find_map(|corner| corner.flag).map(number);
        object.serialize_entry("first_flags", &Lazy(|| map.faces().map(first)))?;
        write_rotation(&mut out, map)?;
        let dimensions = if drawing.curvature() == Curvature::Spherical { 3 } else { 2 };
        write_array(&mut out, "tiles", map.face_count(), |face, text| {
            push_list(text, drawing.tile(Face::new(face)), |corner, text| {
                text.push(b'[');
                match drawing.vertex(corner) {
                    Some(vertex) => push_integer(vertex.0, text),
                    None => text.extend(b"null"),
                }
                for &coordinate in &corner.point[..dimensions] {
                    text.push(b',');
                    push_float(coordinate, text);
                }
                text.push(b']');
            });
        })?;
        if let Some(space) = self.space {
            demand_same_graph(self.subject, space.map())?;
            write_space(&mut out, space)?;
        }
        out.write_all(b"}\n")
    }

    fn data(&self) -> Data<'_> {
        Data::of_map(self.subject, self.drawing.map())
    }

    fn figure(&self, style: &Style) -> Option<Figure> {
        demand_same_graph(self.subject, self.drawing.map()).ok()?;
        let caption = format!(
            "{}. Sides with the same mark are glued along their arrows.",
            self.drawing.check()
        );
        let scene = SurfaceScene::of_domain(self.subject, self.drawing, style);
        Some(Figure::new(Motif::Surface(scene, caption), style))
    }

    /// Without a drawing in space, only the sphere has one, with straight edges.
    fn scene(&self, style: &Style) -> Option<Scene> {
        if let Some(space) = self.space.filter(|own| *own.map().graph() == self.subject.graph) {
            return Some(Scene::on_mesh(self.subject, space, style));
        }
        let map = self.drawing.map();
        (map.euler() == 2 && *map.graph() == self.subject.graph).then_some(())?;
        let mut points = Table::<Vertex, _>::filled(map.graph().vertex_count(), [0.0; 3]);
        for corner in map.faces().flat_map(|face| self.drawing.tile(face)) {
            self.drawing.vertex(corner).into_iter().for_each(|v| points[v] = corner.point);
        }
        Some(Scene::in_space(self.subject, &points))
    }
}

impl Export for TilingReport<'_> {
    fn write_json(&self, mut out: &mut dyn Write) -> io::Result<()> {
        let tiling = self.tiling;
        let mut serializer = serde_json::Serializer::new(&mut out);
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("format", TILING_FORMAT)?;
        object.serialize_entry("version", &VERSION)?;
        write_name(&mut object, self.subject)?;
        object.serialize_entry("geometry", tiling.curvature.as_str())?;
        object.serialize_entry("orientable", &self.map.is_orientable())?;
        object.serialize_entry("cayley_map", &cayley_map(self.map))?;
        write_coloured_graph(&mut object, self.subject)?;
        let dimensions = if tiling.curvature == Curvature::Spherical { 3 } else { 2 };
        let copies = || {
            tiling
                .vertices
                .iter()
                .map(|own| (own.vertex.0, own.point.coordinates()[..dimensions].to_vec()))
        };
        object.serialize_entry("vertex_copies", &Lazy(copies))?;
        let ends = |route: &std::ops::Range<usize>| {
            Vec::from_iter(
                tiling.points[route.clone()]
                    .iter()
                    .map(|own| own.coordinates()[..dimensions].to_vec()),
            )
        };
        object.serialize_entry(
            "edge_copies",
            &Lazy(|| tiling.edges.iter().map(|(edge, route)| (edge.0, ends(route)))),
        )?;
        object.end()?;
        out.write_all(b"\n")
    }

    fn data(&self) -> Data<'_> {
        Data::new(self.subject)
    }

    fn figure(&self, style: &Style) -> Option<Figure> {
        let scene =
            SurfaceScene::of_cayley_map(self.subject.clone(), self.map, self.tiling.clone(), style);
        Some(Figure::new(
            Motif::Surface(scene, "The tiling of a Cayley map, near the identity.".into()),
            style,
        ))
    }
}
