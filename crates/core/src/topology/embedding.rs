//! The map that came with a graph, sorted by whether it is orientable.

use std::fmt;

use crate::{Dart, FaceList, Map, Singularity};

/// The embedding that came with a graph. Either kind holds a [`Map`]: see [`map`](Self::map).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Embedding {
    /// An embedding on an orientable surface.
    Map(Map),
    /// An embedding on a surface that is not orientable, and so not part of a torus.
    #[non_exhaustive]
    NonOrientable {
        /// Vertices minus edges plus the faces that were given.
        euler: i64,
        /// Whether the surface is connected and has no hole.
        closed: bool,
        /// The faces that were given.
        faces: FaceList,
        /// The embedding itself, in which each hole is a face too.
        map: Map,
    },
}

impl Embedding {
    /// The map, orientable or not.
    pub fn map(&self) -> &Map {
        match self {
            Self::Map(map) | Self::NonOrientable { map, .. } => map,
        }
    }

    /// The darts round each face.
    pub fn faces(&self) -> Vec<Vec<Dart>> {
        match self {
            Self::Map(map) => map.faces().map(|face| map.boundary(face).collect()).collect(),
            Self::NonOrientable { faces, .. } => faces.walks().map(<[Dart]>::to_vec).collect(),
        }
    }

    /// The surface in words, such as "a Klein bottle (non-orientable, Euler characteristic 0)".
    pub fn surface(&self) -> impl fmt::Display {
        fmt::from_fn(move |out| {
            let map = self.map();
            let (euler, closed) = match *self {
                Self::NonOrientable { euler, closed, .. } => (euler, closed),
                Self::Map(_) if !map.is_orientable() => (map.euler(), map.graph().is_connected()),
                Self::Map(_) => {
                    return match map.genus() {
                        0 => write!(out, "a sphere (genus 0)"),
                        1 => write!(out, "a torus (genus 1)"),
                        genus => write!(out, "an orientable surface of genus {genus}"),
                    };
                }
            };
            let name = match (closed, euler) {
                (true, 1) => "a projective plane",
                (true, 0) => "a Klein bottle",
                _ => "a one-sided surface",
            };
            write!(out, "{name} (non-orientable, Euler characteristic {euler})")
        })
    }

    fn non_orientable(map: Map, faces: FaceList) -> Self {
        let graph = map.graph();
        let isolated = graph.vertices().filter(|&v| graph.degree(v) == 0).count();
        let is_connected = graph.breadth_first_forest().tree_count() == isolated + 1;
        let holes = map.face_count() as i64 - faces.len() as i64;
        let euler = map.euler() - 2 * isolated as i64 - holes;
        Self::NonOrientable { euler, closed: is_connected && holes == 0, faces, map }
    }
}

impl From<Map> for Embedding {
    fn from(map: Map) -> Self {
        if map.is_orientable() {
            return Self::Map(map);
        }
        let faces = FaceList::of_map(&map);
        Self::non_orientable(map, faces)
    }
}

impl FaceList {
    /// The embedding that the faces give.
    pub fn embedding(&self) -> Result<Embedding, Singularity> {
        let map = self.map()?;
        if map.is_orientable() {
            return Ok(Embedding::Map(map));
        }
        Ok(Embedding::non_orientable(map, self.clone()))
    }
}
