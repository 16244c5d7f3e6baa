//! What a 3D picture shows, in no file format and for no GPU: dots, strokes and tinted faces, on
//! the torus or in space. The window, PNG, SVG, OBJ and glTF all start from here.

mod best_angles;
mod crossing_marks;
mod labels;
mod meshes;
mod on_mesh;
mod surface_mesh;
mod view;
mod visibility;

use std::f64::consts::TAU;
use std::sync::Arc;

use toroidal_core::{
    Cell, Certificate, Drawing, Edge, Graph, Map, Point, Subject, Table, Vertex, Wrap,
};

pub use crate::camera::Camera;
pub use crate::rolled_cell::{RolledCell, Torus, copies};
pub use meshes::{Mesh, Primitive};
pub use surface_mesh::SurfaceMesh;
pub(crate) use view::SPACE_RADIUS;
pub use view::{Patch, SceneView};

use crate::Style;
use crate::checked_drawing::crossings_in_words;
use crate::clearance::clearances;
use crate::coset_outlines::{Band, CosetOutlines};
use crate::face_outlines::FaceOutline;
use crate::face_tints::FaceLooks;
use crate::inks::Inks;
use crate::legend_entries::LegendEntry;
use crate::palette::Ink;

/// With more edges than this, faces are too small to tint, and the dual too fine to see.
pub(crate) const MOST_TINTED_EDGES: usize = 20_000;

/// A point that strokes run between: a vertex, a bend, or a point of the dual.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// In space or, with a third coordinate of 0, in the basis of the cell.
    pub point: [f64; 3],
    /// How large things may be here, for all the crowding: up to 1, but for the ends of a band.
    pub room: f32,
}

/// A line that is straight in the flat cell, or in space.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    /// Indices of nodes.
    pub ends: [u32; 2],
    /// What to add to the second end.
    pub wrap: Wrap,
    /// The edge that it is part of; for a band or the dual, one beyond the last.
    pub edge: Edge,
    /// Its colour.
    pub ink: Ink,
    /// Whether it bears an arrowhead.
    pub is_arrow: bool,
    /// Whether it is drawn wider.
    pub is_bold: bool,
}

impl Stroke {
    fn new(ends: [u32; 2], edge: Edge, ink: Ink) -> Self {
        Self { ends, wrap: Wrap::ZERO, edge, ink, is_arrow: false, is_bold: false }
    }
}

/// What a scene is made of. The first nodes are the vertices.
#[derive(Clone, Debug)]
pub struct Geometry {
    /// The graph.
    pub graph: Graph,
    /// Its map, if its faces are shown.
    pub(crate) map: Option<Map>,
    /// The names of edges and faces, each at a point as a node has.
    pub(crate) names: Vec<(String, [f64; 3])>,
    /// What the user should know that it leaves out.
    pub notes: Vec<String>,
    /// The azimuth and the elevation from which the torus hides the fewest vertices, if those were sought.
    pub angles: Option<[f64; 2]>,
    /// Its own name.
    pub name: Option<String>,
    /// The colours and labels of its vertices and edges.
    pub inks: Inks,
    /// What they stand for.
    pub legend: Vec<LegendEntry>,
    /// The cell of a torus; `None` in space.
    pub cell: Option<Cell>,
    /// In space, the surface that it lies on, if any.
    pub mesh: Option<Arc<SurfaceMesh>>,
    /// All nodes.
    pub nodes: Vec<Node>,
    /// All strokes, in the order of their edges.
    pub strokes: Vec<Stroke>,
    /// The nodes at which the dual has a vertex.
    pub dual_vertices: Vec<u32>,
    /// The index of the tint, and the corners, of each face.
    pub faces: Vec<(usize, Vec<Point>)>,
    /// The crossings that are marked.
    pub marks: Vec<Point>,
    /// The usual distance between vertices, in space or on a torus of the default radii.
    pub spacing: f64,
    /// In space: the middle of the points, and the furthest that one is from it.
    pub bounds: ([f64; 3], f64),
    /// Whether parallel lines stay parallel.
    pub is_isometric: bool,
    /// What was checked, in words.
    pub state: String,
}

fn distance(p: [f64; 3], q: [f64; 3]) -> f64 {
    glam::DVec3::from(p).distance(q.into())
}

/// The middle of the `points`, and the furthest that one is from it. That is never 0.
fn bounding_ball(points: &[[f64; 3]]) -> ([f64; 3], f64) {
    let along = |axis: usize| points.iter().map(move |point| point[axis]);
    let middle = [0, 1, 2].map(|axis| {
        along(axis).fold(f64::MAX, f64::min).midpoint(along(axis).fold(f64::MIN, f64::max))
    });
    let radius = points.iter().map(|&p| distance(p, middle)).fold(0.0, f64::max);
    (middle, if radius > 0.0 { radius } else { 1.0 })
}

impl Geometry {
    /// Whether it lies on the torus or on a mesh, and not free in space.
    pub fn has_surface(&self) -> bool {
        self.cell.is_some() || self.mesh.is_some()
    }

    /// `drawing` on the torus. Its faces and its dual are there if `style` asks for them and
    /// `certificate`, which must be its own, found no crossing.
    pub fn on_torus(
        subject: &Subject,
        drawing: &Drawing,
        certificate: Option<&Certificate>,
        style: &Style,
    ) -> Self {
        let Torus { major, minor, .. } = Torus::default();
        let skin = Cell::new([[TAU * major, 0.0], [0.0, TAU * minor]]).unwrap_or(Cell::SQUARE);
        let spacing = (skin.area() / drawing.positions().len().max(1) as f64).sqrt();
        let full = view::ball_radius(spacing) / 0.3;
        let clearances = clearances(drawing, skin);
        let node = |(v, &[x, y]): (Vertex, &Point)| Node {
            point: [x, y, 0.0],
            room: (clearances[v] / full).clamp(0.1, 1.0) as f32,
        };
        let outlines = CosetOutlines::new(subject, drawing, style.shows_bands());
        let inks = if outlines.is_some() {
            Inks::new(subject)
        } else {
            Inks::of_drawing(subject, drawing)
        };
        let mut geometry =
            Geometry::new(subject, inks, drawing.positions().iter().map(node).collect(), spacing);
        geometry.cell = Some(drawing.cell());
        let is_single = |&edge: &Edge| outlines.as_ref().is_none_or(|own| !own.is_merged[edge]);
        for edge in drawing.graph().edges().filter(is_single) {
            geometry.add_edge(edge, drawing.bends(edge), drawing.wraps()[edge]);
        }
        // An edge that has room is about a twentieth of the spacing wide.
        let usual_width = 0.05 * (drawing.cell().area() / drawing.positions().len() as f64).sqrt();
        outlines
            .iter()
            .flat_map(|own| &own.bands)
            .for_each(|band| geometry.add_band(band, usual_width));
        let certificate = certificate.filter(|certificate| certificate.is_for(drawing));
        let is_clean = certificate.is_some_and(Certificate::is_crossing_free);
        geometry.state =
            certificate.map_or("not checked".into(), |found| crossings_in_words(found.crossings()));
        let has_faces = is_clean && drawing.graph().edge_count() <= MOST_TINTED_EDGES;
        if !has_faces || !FaceLooks::are_needed(&geometry.inks, style) {
            geometry.notes.extend(FaceLooks::none(&geometry.inks).notes);
            return geometry;
        }
        let map = drawing.map();
        let looks = FaceLooks::new(&map, &geometry.inks, style, false);
        for outline in FaceOutline::all(drawing, &map) {
            if style.dual {
                geometry.add_dual(&outline);
            }
            let [x, y] = outline.centre();
            geometry
                .names
                .extend(looks.names.get(&outline.face).map(|name| (name.clone(), [x, y, 0.0])));
            geometry.faces.extend(looks.tint(outline.face).map(|tint| (tint, outline.corners)));
        }
        geometry.notes.extend(looks.notes);
        Self { map: Some(map), ..geometry }
    }

    /// The graph with straight edges between these points.
    ///
    /// # Panics
    /// If there are fewer points than vertices.
    pub fn in_space(subject: &Subject, points: &Table<Vertex, [f64; 3]>) -> Self {
        let graph = &subject.graph;
        let (middle, radius) = bounding_ball(points.values());
        let lengths =
            graph.edges().map(|edge| graph.ends(edge)).map(|[u, v]| distance(points[u], points[v]));
        let mean = lengths.sum::<f64>() / graph.edge_count().max(1) as f64;
        let even = 3.0 * radius / (points.len().max(1) as f64).sqrt();
        let spacing = mean.clamp(0.3 * even, even) * view::SPACE_RADIUS / radius;
        let nodes = points.values().iter().map(|&point| Node { point, room: 1.0 }).collect();
        let mut geometry = Geometry {
            bounds: (middle, radius),
            ..Geometry::new(subject, Inks::new(subject), nodes, spacing)
        };
        geometry.notes.extend(FaceLooks::none(&geometry.inks).notes);
        graph.edges().for_each(|edge| geometry.add_edge(edge, &[], Wrap::ZERO));
        geometry
    }

    /// A spectral drawing, from the first three of its `axes`.
    pub fn spectral(subject: &Subject, axes: &[Table<Vertex, f64>]) -> Self {
        // Two axes face the viewer, who stands on the third.
        let point = |v| {
            [2, 0, 1]
                .map(|axis| axes.get(axis).map_or(0.0, |values: &Table<Vertex, f64>| values[v]))
        };
        Self::in_space(subject, &subject.graph.vertices().map(point).collect())
    }

    /// The same with rings round the crossings of `drawing`: all of them if they are few, and
    /// otherwise those on the edges of `vertex`.
    pub fn with_marks(
        self,
        drawing: &Drawing,
        certificate: &Certificate,
        vertex: Option<Vertex>,
    ) -> Self {
        Self { marks: crossing_marks::marks(drawing, certificate, vertex), ..self }
    }

    fn new(subject: &Subject, inks: Inks, nodes: Vec<Node>, spacing: f64) -> Self {
        Self {
            graph: subject.graph.clone(),
            map: None,
            names: Vec::new(),
            notes: inks.notes(),
            angles: None,
            name: subject.name.clone(),
            legend: inks.legend(),
            inks,
            cell: None,
            mesh: None,
            nodes,
            strokes: Vec::with_capacity(subject.graph.edge_count()),
            dual_vertices: Vec::new(),
            faces: Vec::new(),
            marks: Vec::new(),
            spacing,
            bounds: ([0.0; 3], view::SPACE_RADIUS),
            is_isometric: false,
            state: String::new(),
        }
    }

    fn add_node(&mut self, [x, y]: Point, room: f32) -> u32 {
        self.nodes.push(Node { point: [x, y, 0.0], room });
        self.nodes.len() as u32 - 1
    }

    fn add_edge(&mut self, edge: Edge, bends: &[Point], wrap: Wrap) {
        let Some(ink) = self.inks.edge(edge) else { return };
        let [mut from, to] = self.graph.ends(edge).map(|v| v.0);
        let room = self.nodes[from as usize].room.midpoint(self.nodes[to as usize].room);
        let first = self.strokes.len();
        let plain =
            Stroke { is_bold: self.inks.stands_out(edge), ..Stroke::new([from, to], edge, ink) };
        for &bend in bends {
            let next = self.add_node(bend, room);
            self.strokes.push(Stroke { ends: [from, next], ..plain });
            from = next;
        }
        self.strokes.push(Stroke { ends: [from, to], wrap, ..plain });
        let name = self.inks.lettering.edge(edge);
        if self.inks.is_arrow(edge) || name.is_some() {
            let length = |&index: &usize| {
                let [from, to] = self.span(&self.strokes[index]);
                from.distance_squared(to).to_bits()
            };
            let longest = (first..self.strokes.len()).max_by_key(length).unwrap_or(first);
            self.strokes[longest].is_arrow = self.inks.is_arrow(edge);
            let [from, to] = self.span(&self.strokes[longest]);
            self.names.extend(name.map(|name| (name, from.midpoint(to).into())));
        }
    }

    fn add_band(&mut self, band: &Band, usual_width: f64) {
        let ends = band.ends.map(|end| self.add_node(end, (band.width / usual_width) as f32));
        let edge = Edge::new(self.graph.edge_count());
        self.strokes.push(Stroke::new(ends, edge, band.ink));
    }

    fn add_dual(&mut self, outline: &FaceOutline) {
        const ROOM: f32 = 0.6;
        let centre = self.add_node(outline.centre(), ROOM);
        let edge = Edge::new(self.graph.edge_count());
        self.dual_vertices.push(centre);
        for &side in &outline.midpoints {
            let ends = [centre, self.add_node(side, ROOM)];
            self.strokes.push(Stroke::new(ends, edge, Ink::Dual));
        }
    }

    /// A point in space, moved and scaled to the size of the torus. One in the cell stays as it is.
    pub fn centred(&self, point: glam::DVec3) -> glam::DVec3 {
        let (middle, radius) = self.bounds;
        (point - glam::DVec3::from(middle)) * (view::SPACE_RADIUS / radius)
    }

    /// Where `stroke` starts and ends, before the surface is applied.
    pub fn span(&self, stroke: &Stroke) -> [glam::DVec3; 2] {
        let [from, to] = stroke.ends.map(|node| glam::DVec3::from(self.nodes[node as usize].point));
        [from, to + glam::DVec2::from(stroke.wrap.vector()).extend(0.0)]
    }

    /// The strokes of `edge`.
    pub fn strokes_of(&self, edge: Edge) -> &[Stroke] {
        let rest = &self.strokes[self.strokes.partition_point(|stroke| stroke.edge < edge)..];
        &rest[..rest.partition_point(|stroke| stroke.edge == edge)]
    }

    /// Into how many pieces `stroke` must be cut for none to pass `step` of a turn.
    pub fn pieces(&self, stroke: &Stroke, step: f64) -> usize {
        /// A stroke that winds further than this allows is drawn coarsely.
        const MOST: usize = 4096;
        let [from, to] = self.span(stroke);
        let turns = if self.cell.is_some() { (to - from).abs().max_element() } else { 0.0 };
        ((turns / step) as usize).min(MOST - 1) + 1
    }
}
