//! What tells one map from another: its surface, its faces, its symmetry and its widths.

use std::collections::{BTreeMap, HashSet};
use std::fmt;

use serde::Serialize;

use super::flag_orbits::FlagOrbits;
use super::width::edge_width;
use crate::{Control, Map, Stopped};

crate::named_enum! {
    /// The two ways in which a map can be regular.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Regularity {
        /// An automorphism takes any flag to any other.
        Reflexible = "reflexible",
        /// One takes any dart to any other, but none reverses the orientation.
        Chiral = "chiral",
    }
}

/// Some invariants of a map. Those that may be `None` are so if the map is not connected, or they were not found in time.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MapDescription {
    /// The Euler characteristic of its surface.
    pub euler: i64,
    /// Whether that has two sides.
    pub orientable: bool,
    /// The number of its faces.
    pub faces: usize,
    /// The number of faces of each length.
    pub face_lengths: BTreeMap<usize, usize>,
    /// The length p of each face and the degree q of each vertex, if those are all the same.
    #[serde(rename = "type")]
    pub schlafli_type: Option<[usize; 2]>,
    /// The number of its automorphisms, with reflections.
    pub automorphisms: Option<usize>,
    /// The numbers of their orbits on vertices, edges and faces.
    pub orbits: Option<[usize; 3]>,
    /// `None` also if it is not regular.
    pub regular: Option<Regularity>,
    /// The number of edges of a shortest cycle that bounds no disc. `None` also on the sphere.
    pub edge_width: Option<usize>,
    /// The fewest points in which a closed curve that bounds no disc can meet the graph. `None` also on the sphere.
    pub face_width: Option<usize>,
    /// Whether the work was stopped before all was found.
    #[serde(skip)]
    pub is_cut_short: bool,
}

impl Map {
    /// Its invariants, as far as the time allows.
    ///
    /// ```
    /// use toroidal_core::{Control, Regularity, named};
    /// let control = Control::default();
    /// let k7 = named("K7", 100)?.graph.embed(&control)?.map().unwrap().describe(&control);
    /// assert_eq!((k7.automorphisms, k7.regular, k7.face_width), (Some(42), Some(Regularity::Chiral), Some(3)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn describe(&self, control: &Control) -> MapDescription {
        let (graph, face_lengths) = (self.graph(), self.face_lengths());
        let degree = graph.dart_count() / graph.vertex_count().max(1);
        let is_uniform =
            face_lengths.len() == 1 && graph.vertices().all(|v| graph.degree(v) == degree);
        let mut own = MapDescription {
            euler: self.euler(),
            orientable: self.is_orientable(),
            faces: self.face_count(),
            schlafli_type: is_uniform.then(|| [graph.dart_count() / self.face_count(), degree]),
            face_lengths,
            ..MapDescription::default()
        };
        if graph.edge_count() > 0 && graph.is_connected() {
            own.is_cut_short = self.complete(&mut own, control).is_err();
        }
        own
    }

    fn complete(&self, own: &mut MapDescription, control: &Control) -> Result<(), Stopped> {
        let (graph, flags) = (self.graph(), FlagOrbits::of(self, control)?);
        let vertices = flags.of_each(graph.vertex_count(), |flag| graph.tail(flag.dart()).index());
        let edges = flags.of_each(graph.edge_count(), |flag| flag.dart().edge().index());
        let faces = flags.of_each(self.face_count(), |flag| self.face_of(flag).index());
        own.orbits =
            Some([&vertices, &edges, &faces].map(|all| HashSet::<_>::from_iter(all).len()));
        own.automorphisms = Some(flags.order());
        own.regular = if flags.order() == self.flags().len() {
            Some(Regularity::Reflexible)
        } else {
            (self.is_orientable() && flags.joins_left_flags()).then_some(Regularity::Chiral)
        };
        if self.euler() == 2 {
            return Ok(());
        }
        own.edge_width = edge_width(self, &vertices, control)?;
        control.check()?;
        // The radial map joins each face to its corners, and a curve can follow that.
        let radial = self.medial().dual();
        let (graph, flags) = (radial.graph(), FlagOrbits::of(&radial, control)?);
        let orbits = flags.of_each(graph.vertex_count(), |flag| graph.tail(flag.dart()).index());
        own.face_width = edge_width(&radial, &orbits, control)?.map(|length| length / 2);
        Ok(())
    }
}

/// All but the surface and the faces, as in "type {3, 6}; 42 automorphisms, chiral; ...".
impl fmt::Display for MapDescription {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let regular = self.regular.map_or(String::new(), |own| format!(", regular and {own}"));
        let parts = [
            self.schlafli_type.map(|[p, q]| format!("type {{{p}, {q}}}")),
            self.automorphisms.map(|count| {
                format!("{count} automorphism{}{regular}", if count == 1 { "" } else { "s" })
            }),
            self.orbits
                .map(|[v, e, f]| format!("orbits of vertices, edges and faces {v}, {e}, {f}")),
            self.edge_width.map(|width| format!("edge-width {width}")),
            self.face_width.map(|width| format!("face-width {width}")),
        ];
        out.write_str(&Vec::from_iter(parts.into_iter().flatten()).join("; "))
    }
}
