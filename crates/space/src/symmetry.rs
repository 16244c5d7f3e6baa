//! The rotations of the template that are automorphisms of the map on it.
//!
//! The best placement of a marking is unique, so it has every symmetry that the marking has. It is enough to look.

use glam::{DMat3, DVec3};
use toroidal_core::{Dart, Map, Table, Vertex};

use crate::geodesic_drawing::{GeodesicDrawing, Triangulated};
use crate::shapes::rotations;
use crate::template::Spot;
use crate::walks::along;

/// The mesh of the template is not quite symmetric. This is the mean error that is allowed, in radii of a tube.
const TOLERANCE: f64 = 0.45;

#[derive(Clone)]
pub(crate) struct Symmetry {
    pub(crate) rotation: DMat3,
    pub(crate) images: Table<Vertex, Vertex>,
}

/// The automorphism of a connected, orientable `map` that keeps its orientation, and takes its first dart to `image`.
fn automorphism(map: &Map, image: Dart) -> Option<Table<Dart, Dart>> {
    let mut images = Table::filled(map.graph().dart_count(), None);
    let mut open = vec![[Dart(0), image]];
    while let Some(pair @ [dart, image]) = open.pop() {
        match images[dart].replace(image) {
            None => open.extend([pair.map(Dart::twin), pair.map(|own| map.next_around(own))]),
            Some(earlier) if earlier != image => return None,
            Some(_) => {}
        }
    }
    images.values().iter().copied().collect()
}

/// Those of a `drawing` of an orientable `map` of genus 2 or more, other than the identity.
pub(crate) fn symmetries(
    map: &Map,
    whole: &Triangulated,
    drawing: &GeodesicDrawing,
) -> Vec<Symmetry> {
    let (graph, template) = (map.graph(), drawing.template);
    let in_space = |spot: Spot| {
        template.surface.flat_site(spot.triangle.index(), template.weights(spot)).point
    };
    let tail = |dart: Dart| in_space(drawing.spots[graph.tail(dart)]);
    // The mean of the points of an edge tells which way it goes round the holes.
    let middle = |route: &Vec<Dart>| {
        let exits = route.iter().flat_map(|&dart| along(&drawing.walks, dart));
        let passed = exits.map(|exit| in_space(template.centre(template.dual.graph().head(exit))));
        let points =
            Vec::from_iter(passed.chain([in_space(drawing.spots[drawing.graph.tail(route[0])])]));
        points.iter().sum::<DVec3>() / points.len() as f64
    };
    let middles = Table::from_iter(whole.routes.values().iter().map(middle));
    let symmetry = |rotation: DMat3| {
        let error = |dart: Dart, image: Dart| {
            (rotation * tail(dart))
                .distance(tail(image))
                .max((rotation * middles[dart.edge()]).distance(middles[image.edge()]))
        };
        let candidates = graph.darts().filter(|&image| error(Dart(0), image) < 3.0 * TOLERANCE);
        let with_error = |images: Table<Dart, Dart>| {
            (images.iter().map(|(dart, &image)| error(dart, image)).sum::<f64>(), images)
        };
        let all = candidates.filter_map(|image| automorphism(map, image)).map(with_error);
        let (total, images) = all.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let images = graph.vertices().map(|v| graph.tail(images[graph.darts_at(v)[0]])).collect();
        (total < TOLERANCE * graph.dart_count() as f64).then_some(Symmetry { rotation, images })
    };
    rotations(map.genus()).into_iter().filter_map(symmetry).collect()
}
