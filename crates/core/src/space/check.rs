//! The exact test that the paths of a drawing in space show its map.
//!
//! They do if the mesh is a closed surface with the map's Euler characteristic, the paths meet only at their ends,
//! and the rotations that they have on the mesh give the map's faces. Each of those is then a disc.

use std::fmt;

use serde::ser::SerializeMap;

use super::SpaceDrawing;
use super::intersections::passes_through_itself;
use crate::graph::DisjointSets;
use crate::topology::link_cycle;
use crate::{Control, Dart, Edge, Face, FaceList, Flag, Map, Stopped, Table, Vertex};

/// Why a [`SpaceDrawing`] does not show its map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SpaceFault {
    /// The mesh has a rim, a pinch, a repeated triangle, or several parts.
    #[error("the triangles are not one closed surface")]
    NoSurface,
    /// The mesh is another surface than the map's.
    #[error("the mesh has the Euler characteristic {0}, which is not the map's")]
    Euler(i64),
    /// A path does not run along the mesh, between the ends of its edge.
    #[error("the path of edge {} does not join its ends along sides of triangles", .0.0)]
    BrokenPath(Edge),
    /// Vertices or paths share this point.
    #[error("two paths or vertices meet at point {0}")]
    Contact(u32),
    /// The paths have other rotations.
    #[error("the paths draw another map")]
    OtherMap,
    /// These two triangles of an orientable surface meet, though they are no neighbours there.
    #[error("the surface passes through itself, at triangles {0} and {1}")]
    Intersection(usize, usize),
}

/// The result of [`SpaceDrawing::check`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SpaceCheck {
    /// The first fault that was found.
    pub fault: Option<SpaceFault>,
}

impl SpaceCheck {
    /// Whether there is no fault.
    pub fn passes(&self) -> bool {
        self.fault.is_none()
    }
}

/// The object of `check --json`.
impl serde::Serialize for SpaceCheck {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("crossing_free", &self.passes())?;
        object.serialize_entry("faults", &Vec::from_iter(self.fault.map(|own| own.to_string())))?;
        object.end()
    }
}

impl fmt::Display for SpaceCheck {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.fault {
            None => out.write_str("crossing-free on its mesh, checked exactly"),
            Some(fault) => fault.fmt(out),
        }
    }
}

/// The mesh as a map, and the darts of that along each edge.
struct Overlay {
    mesh: Map,
    routes: Table<Edge, Vec<Dart>>,
}

impl SpaceDrawing {
    /// Tests that the paths draw the map without crossings, and that an orientable surface does not pass through
    /// itself. No rounding can change the result.
    pub fn check(&self, control: &Control) -> Result<SpaceCheck, Stopped> {
        let fault = match self.faces_of_triangles() {
            Err(fault) => Some(fault),
            Ok(_) if !self.map().is_orientable() => None,
            Ok(_) => passes_through_itself(self.points(), self.triangles(), control)?
                .map(|[one, other]| SpaceFault::Intersection(one, other)),
        };
        Ok(SpaceCheck { fault })
    }

    /// The face of the map in which each triangle lies. Empty if the map has no edge.
    pub fn faces_of_triangles(&self) -> Result<Vec<Face>, SpaceFault> {
        let overlay = self.overlay()?;
        let drawn = overlay.drawn_map(self);
        let [wanted, shown] = [self.map(), &drawn].map(sorted_faces);
        let are_same = wanted.iter().map(|own| &own.0).eq(shown.iter().map(|own| &own.0));
        if !are_same || overlay.mesh.is_orientable() != self.map().is_orientable() {
            return Err(SpaceFault::OtherMap);
        }
        let mut namesakes = Table::filled(drawn.face_count(), Face(0));
        wanted.iter().zip(&shown).for_each(|(wanted, shown)| namesakes[shown.1] = wanted.1);

        let Overlay { mesh, routes } = &overlay;
        let mut is_on_path = Table::filled(mesh.graph().edge_count(), false);
        routes.values().iter().flatten().for_each(|dart| is_on_path[dart.edge()] = true);
        let mut regions = DisjointSets::new(mesh.face_count());
        let triangle = |flag: Flag| Vertex(mesh.face_of(flag).0);
        for side in mesh.graph().edges().filter(|&side| !is_on_path[side]) {
            regions.join([Flag::left_of, Flag::right_of].map(|of| triangle(of(side.dart()))));
        }
        let mut faces = Table::<Vertex, _>::filled(mesh.face_count(), None);
        // A face of the drawn map is known by its walk, which follows the paths on the mesh.
        for dart in self.map().graph().darts() {
            let region = regions.find(triangle(Flag::left_of(overlay.first_step(dart))));
            faces[region] = Some(namesakes[drawn.face(dart)]);
        }
        let mut by_corners = Vec::from_iter(mesh.faces().map(|face| {
            let mut corners = mesh.boundary(face).map(|dart| mesh.graph().tail(dart).0);
            (sorted([(); 3].map(|()| corners.next().unwrap_or(0))), face)
        }));
        by_corners.sort_unstable();
        let face_of = |&corners: &[u32; 3]| {
            let (_, own) = by_corners[by_corners.partition_point(|own| own.0 < sorted(corners))];
            faces[regions.find(Vertex(own.0))]
        };
        Ok(self.triangles().iter().filter_map(face_of).collect())
    }

    fn overlay(&self) -> Result<Overlay, SpaceFault> {
        let mesh =
            closed_surface(self.points().len(), self.triangles()).ok_or(SpaceFault::NoSurface)?;
        if mesh.euler() != self.map().euler() {
            return Err(SpaceFault::Euler(mesh.euler()));
        }
        let graph = self.map().graph();
        let mut is_used = vec![false; self.points().len()];
        let inner = graph.edges().flat_map(|edge| &self.path(edge)[1..self.path(edge).len() - 1]);
        for &point in self.0.vertices.values().iter().chain(inner) {
            if std::mem::replace(&mut is_used[point as usize], true) {
                return Err(SpaceFault::Contact(point));
            }
        }
        // Each step is looked up at its end of lower degree, so that a hub costs no square.
        let step = |pair: &[u32]| {
            let ([u, v], sides) = ([pair[0], pair[1]].map(Vertex), mesh.graph());
            let find =
                |from, to| sides.darts_with_heads(from).find(|own| own.1 == to).map(|own| own.0);
            if sides.degree(u) <= sides.degree(v) { find(u, v) } else { find(v, u).map(Dart::twin) }
        };
        let mut is_taken = Table::filled(mesh.graph().edge_count(), false);
        let route = |edge: Edge| {
            let path = self.path(edge);
            let has_ends =
                [path[0], path[path.len() - 1]] == graph.ends(edge).map(|v| self.vertex(v));
            let route = path.windows(2).map(step).collect::<Option<Vec<Dart>>>();
            let route = route.filter(|_| has_ends).ok_or(SpaceFault::BrokenPath(edge))?;
            match route.iter().find(|dart| std::mem::replace(&mut is_taken[dart.edge()], true)) {
                Some(&dart) => Err(SpaceFault::Contact(mesh.graph().tail(dart).0)),
                None => Ok(route),
            }
        };
        let routes = graph.edges().map(route).collect::<Result<_, _>>()?;
        Ok(Overlay { mesh, routes })
    }
}

impl Overlay {
    /// The dart of the mesh by which `dart` leaves its vertex.
    fn first_step(&self, dart: Dart) -> Dart {
        let route = &self.routes[dart.edge()];
        if dart.is_forward() { route[0] } else { route[route.len() - 1].twin() }
    }

    /// The map with the rotations that the paths have. If it is as orientable as the mesh, left is left in both.
    fn drawn_map(&self, drawing: &SpaceDrawing) -> Map {
        let (graph, mesh) = (drawing.map().graph(), &self.mesh);
        let mut leaving = Table::filled(mesh.graph().dart_count(), None);
        graph.darts().for_each(|dart| leaving[self.first_step(dart)] = Some(dart));
        let mut around = Table::filled(graph.dart_count(), Dart(0));
        for v in graph.vertices() {
            let steps = mesh.rotation(Vertex(drawing.vertex(v)));
            link_cycle(&mut around, &Vec::from_iter(steps.filter_map(|step| leaving[step])));
        }
        let is_twisted = |route: &Vec<Dart>| {
            route.iter().filter(|step| mesh.is_twisted(step.edge())).count() % 2 == 1
        };
        let twisted = self.routes.values().iter().map(is_twisted).collect();
        Map::from_signed_successors(graph.clone(), around, twisted)
    }
}

fn sorted(mut corners: [u32; 3]) -> [u32; 3] {
    corners.sort_unstable();
    corners
}

/// The map whose faces are the `triangles`, if they make one closed surface on all points.
pub fn closed_surface(point_count: usize, triangles: &[[u32; 3]]) -> Option<Map> {
    let are_distinct = |&[a, b, c]: &[u32; 3]| a != b && b != c && c != a;
    // Two triangles on the same points are glued only to each other.
    (triangles.len() > 2 && triangles.iter().all(are_distinct)).then_some(())?;
    let faces =
        Vec::from_iter(triangles.iter().map(|own| own.map(|point| point as usize).to_vec()));
    let faces = FaceList::new(point_count, &faces).ok()?;
    (faces.is_closed() && faces.graph().is_connected()).then(|| faces.map().ok())?
}

/// Each face with the edges round it, from that start and in that direction which make the least list.
fn sorted_faces(map: &Map) -> Vec<(Vec<Edge>, Face)> {
    let least_walk = |face: Face| {
        let forward = Vec::from_iter(map.boundary(face).map(Dart::edge));
        let (least, backward) =
            (forward.iter().min(), Vec::from_iter(forward.iter().rev().copied()));
        let walks = [&forward, &backward].into_iter().flat_map(|walk| {
            let starts = (0..walk.len()).filter(move |&at| Some(&walk[at]) == least);
            starts.map(|at| [&walk[at..], &walk[..at]].concat())
        });
        (walks.min().unwrap_or_default(), face)
    };
    let mut faces = Vec::from_iter(map.faces().map(least_walk));
    faces.sort_unstable();
    faces
}
