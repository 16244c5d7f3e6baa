//! How the faces of a map look: tints in which neighbours differ, or marks; and names.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use toroidal_core::{Colouring, Face, Map, Table, Vertex};

use crate::Style;
use crate::inks::Inks;
use crate::legend_entries::{LegendEntry, Sample};
use crate::palette::HUES;

/// The tints and names of the faces of one map.
#[derive(Clone, Debug, Default)]
pub struct FaceLooks {
    /// It is empty if no face has one.
    pub(crate) tints: Vec<Option<u8>>,
    pub(crate) names: BTreeMap<Face, String>,
    pub(crate) legend: Vec<LegendEntry>,
    /// What the user should know that it leaves out.
    pub(crate) notes: Vec<String>,
}

impl FaceLooks {
    /// Whether the `inks` and the `style` ask for something that needs the faces of a drawing on the torus.
    pub(crate) fn are_needed(inks: &Inks, style: &Style) -> bool {
        style.dual || is_named(inks) || (style.tints && allow_tints(inks) && !inks.is_annotated())
    }

    /// For a picture that has no faces, since it has crossings or no surface.
    pub(crate) fn none(inks: &Inks) -> Self {
        let note = "it has no faces, so their marks and names are left out";
        Self { notes: Vec::from_iter(is_named(inks).then(|| note.into())), ..Self::default() }
    }

    /// With `by_relation`, the faces of a Cayley map get a tint for each relation, if those are few.
    pub(crate) fn new(map: &Map, inks: &Inks, style: &Style, by_relation: bool) -> Self {
        let (mut own, colouring) = (Self::default(), inks.colouring.as_ref());
        let is_tinted = style.tints && !inks.is_annotated();
        if is_tinted && allow_tints(inks) {
            own.tints =
                face_tints(map, colouring).values().iter().map(|&tint| Some(tint as u8)).collect();
        } else if is_tinted && by_relation {
            let (words, indices) =
                colouring.and_then(|own| own.relations(map, HUES)).unwrap_or_default();
            own = Self::by_relation(&words, indices);
        }
        own.names.extend(map.faces().map_while(|face| Some((face, inks.lettering.face(face)?))));
        for (mark, _, tint) in inks.marks_of_faces() {
            own.tints.resize(map.face_count(), None);
            for vertices in &mark.faces {
                own.find(map, inks, vertices)
                    .into_iter()
                    .for_each(|face| own.tints[face.index()] = Some(tint as u8));
            }
        }
        for (vertices, name) in &inks.lettering.names().faces {
            let face = own.find(map, inks, vertices);
            own.names.extend(face.map(|face| (face, name.clone())));
        }
        own
    }

    /// Each face has the index of one of the `words`.
    pub(crate) fn by_relation(words: &[String], indices: impl IntoIterator<Item = usize>) -> Self {
        let entry =
            |(index, word): (usize, &String)| LegendEntry::of_word(Sample::Face(index), word);
        let tints = indices.into_iter().map(|index| Some(index as u8)).collect();
        Self { tints, legend: words.iter().enumerate().map(entry).collect(), ..Self::default() }
    }

    /// The index of the tint of `face`.
    pub fn tint(&self, face: Face) -> Option<usize> {
        self.tints.get(face.index()).copied().flatten().map(usize::from)
    }

    /// The face with these `vertices`: best in this order, and then with no others.
    fn find(&mut self, map: &Map, inks: &Inks, vertices: &[Vertex]) -> Option<Face> {
        let first = *vertices.first().filter(|v| v.index() < map.graph().vertex_count())?;
        let fit = |face: Face| {
            let walk = Vec::from_iter(map.boundary(face).map(|dart| map.graph().tail(dart)));
            let runs_from = |start: usize, step: usize| {
                (0..vertices.len()).all(|at| walk[(start + at * step) % walk.len()] == vertices[at])
            };
            let is_in_order = (0..walk.len())
                .any(|start| runs_from(start, 1) || runs_from(start, walk.len() - 1));
            vertices
                .iter()
                .all(|v| walk.contains(v))
                .then_some((Reverse((is_in_order, walk.len() == vertices.len())), face))
        };
        let sides = map.rotation(first).map(toroidal_core::Flag::left_of);
        let mut found = Vec::from_iter(sides.filter_map(|flag| fit(map.face_of(flag))));
        found.sort_unstable();
        found.dedup();
        let list = Vec::from_iter(vertices.iter().map(|&v| inks.label(v))).join(",");
        match found[..] {
            [] => self.notes.push(format!("no face has the vertices {list}")),
            [one, other, ..] if one.0 == other.0 => {
                self.notes.push(format!("several faces have the vertices {list}, and one is taken"))
            }
            _ => {}
        }
        found.first().map(|own| own.1)
    }
}

fn is_named(inks: &Inks) -> bool {
    let names = inks.lettering.names();
    inks.marks_of_faces().next().is_some() || !names.faces.is_empty() || names.patterns[2].is_some()
}

fn are_axes(colouring: &Colouring) -> bool {
    let kinds = colouring.generators().iter().map(|kind| (kind.name.as_str(), kind.is_directed));
    !colouring.is_lettered() && kinds.eq(["x", "y", "z"].map(|axis| (axis, false)))
}

/// Tints would compete with the colours of generators, but they belong with those of axes.
fn allow_tints(inks: &Inks) -> bool {
    inks.colouring.as_ref().is_none_or(are_axes)
}

/// The index of the tint of each face. On an xyz surface that is the axis which the face lies across.
fn face_tints(map: &Map, colouring: Option<&Colouring>) -> Table<Face, usize> {
    let across = |axes: &Colouring, face| {
        (0..3).find(|&axis| map.boundary(face).all(|dart| axes.of(dart.edge()) != axis))
    };
    let by_axis = colouring
        .filter(|axes| are_axes(axes))
        .and_then(|axes| map.faces().map(|face| across(axes, face)).collect());
    by_axis.unwrap_or_else(|| tints(map))
}

/// Few colours are used (Brélaz's DSATUR).
fn tints(map: &Map) -> Table<Face, usize> {
    let mut tint = Table::filled(map.face_count(), usize::MAX);
    let mut taken = Table::filled(map.face_count(), 0u8);
    let mut queue: BinaryHeap<_> =
        map.faces().map(|face| (0, Reverse(face.index()), face)).collect();
    let mut clock = 0;
    while let Some((_, _, face)) = queue.pop() {
        if tint[face] != usize::MAX {
            continue;
        }
        tint[face] = (taken[face].trailing_ones() as usize).min(HUES - 1);
        for neighbour in map.boundary_flags(face).map(|flag| map.face_of(flag.other_face())) {
            taken[neighbour] |= 1 << tint[face];
            clock += 1;
            queue.push((taken[neighbour].count_ones(), Reverse(clock), neighbour));
        }
    }
    tint
}

#[cfg(test)]
mod tests {
    use toroidal_core::named;

    use super::face_tints;

    #[test]
    fn faces_that_touch_have_different_tints() {
        for name in ["grid:3,3", "grid:5,7", "tri:4,5", "hex:3,4", "hex:7,1,2"] {
            let subject = named(name, 1000).unwrap();
            let map = subject.embedding.as_ref().unwrap().map();
            let tints = face_tints(map, None);
            for face in map.faces() {
                let across = map.boundary(face).map(|dart| map.face(dart.twin()));
                assert!(
                    across.filter(|&other| other != face).all(|other| tints[other] != tints[face]),
                    "{name}"
                );
            }
        }
    }
}
