//! The faces of a crossing-free drawing: their outlines, and tints in which neighbours differ.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use toroidal_core::{Colouring, Drawing, Face, Map, Point, Table};

use crate::inks::{LegendEntry, Sample};
use crate::palette::HUES;
use crate::printable::shortened;

pub(crate) struct Outline {
    pub(crate) corners: Vec<Point>,
    /// The middle of each side.
    pub(crate) midpoints: Vec<Point>,
}

impl Outline {
    /// The mean of the corners, where the paper puts the vertex of the dual.
    pub(crate) fn centre(&self) -> Point {
        [0, 1].map(|axis| {
            self.corners.iter().map(|p| p[axis]).sum::<f64>() / self.corners.len() as f64
        })
    }
}

fn are_axes(colouring: &Colouring) -> bool {
    let kinds = colouring.generators().iter().map(|kind| (kind.name.as_str(), kind.is_directed));
    !colouring.is_lettered() && kinds.eq(["x", "y", "z"].map(|axis| (axis, false)))
}

/// Tints would compete with the colours of generators, but they belong with those of axes.
pub(crate) fn allow_tints(colouring: Option<&Colouring>) -> bool {
    colouring.is_none_or(are_axes)
}

/// Each face that bounds a disc, with the index of its tint. On an xyz surface that is the axis which
/// the face lies across.
pub(crate) fn tinted_outlines(
    drawing: &Drawing,
    colouring: Option<&Colouring>,
) -> Vec<(usize, Outline)> {
    let map = drawing.map();
    let tints = face_tints(&map, colouring);
    map.faces().filter_map(|face| Some((tints[face], outline(drawing, &map, face)?))).collect()
}

/// The tints of a map on its own surface, and their legend. The faces of a Cayley map get a tint for each relation, if
/// those are few.
pub(crate) fn surface_tints(
    map: &Map,
    colouring: Option<&Colouring>,
) -> (Table<Face, usize>, Vec<LegendEntry>) {
    if allow_tints(colouring) {
        return (face_tints(map, colouring), Vec::new());
    }
    let (words, indices) = colouring.and_then(|own| own.relations(map, HUES)).unwrap_or_default();
    (indices.into(), relation_legend(&words))
}

pub(crate) fn relation_legend(words: &[String]) -> Vec<LegendEntry> {
    let entry = |(index, word): (usize, &String)| LegendEntry {
        sample: Sample::Face(index),
        text: shortened(word),
    };
    words.iter().enumerate().map(entry).collect()
}

/// The index of the tint of each face.
pub(crate) fn face_tints(map: &Map, colouring: Option<&Colouring>) -> Table<Face, usize> {
    let across = |axes: &Colouring, face| {
        (0..3).find(|&axis| map.boundary(face).all(|dart| axes.of(dart.edge()) != axis))
    };
    let by_axis = colouring
        .filter(|axes| are_axes(axes))
        .and_then(|axes| map.faces().map(|face| across(axes, face)).collect());
    by_axis.unwrap_or_else(|| tints(map))
}

/// The unrolled outline of `face`, if it bounds a disc. The others are the outsides of planar
/// parts and the rims of cylinders.
fn outline(drawing: &Drawing, map: &Map, face: Face) -> Option<Outline> {
    let mut outline = Outline { corners: Vec::new(), midpoints: Vec::new() };
    let mut tile = [0.0; 2];
    for dart in map.boundary(face) {
        let route: Vec<Point> =
            drawing.route(dart).map(|p| [p[0] + tile[0], p[1] + tile[1]]).collect();
        let (before, after) = (route[(route.len() - 1) / 2], route[route.len() / 2]);
        outline.midpoints.push([0, 1].map(|axis| (before[axis] + after[axis]) / 2.0));
        outline.corners.extend(&route[..route.len() - 1]);
        let wrap = drawing.wraps().along(dart).vector();
        tile = [tile[0] + wrap[0], tile[1] + wrap[1]];
    }
    let [ox, oy] = outline.corners[0];
    let sides = outline.corners.iter().zip(outline.corners.iter().cycle().skip(1));
    let area: f64 = sides.map(|(p, q)| (p[0] - ox) * (q[1] - oy) - (p[1] - oy) * (q[0] - ox)).sum();
    (tile == [0.0; 2] && area > 1e-13).then_some(outline)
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
