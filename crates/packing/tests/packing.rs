//! Circle packings, against the geometry that they must have.

use std::time::Duration;

use toroidal_core::{Control, Curvature, Edge, Graph, Map, named};
use toroidal_packing::circle_packed;

/// With a random rotation at each vertex.
fn random_map(graph: &Graph, random: &mut fastrand::Rng) -> Map {
    let rotation = |v| {
        let mut edges: Vec<Edge> = graph.darts_with_heads(v).map(|(dart, _)| dart.edge()).collect();
        random.shuffle(&mut edges);
        edges
    };
    Map::from_rotations(graph.clone(), &Vec::from_iter(graph.vertices().map(rotation))).unwrap()
}

#[test]
fn random_maps_get_tiles_that_fit_in_the_geometry_of_their_surface() {
    let (mut random, mut seen) = (fastrand::Rng::with_seed(5), Vec::new());
    let with_loops = Graph::new(3, [(0, 0), (0, 1), (0, 1), (1, 2), (2, 0), (2, 2)]).unwrap();
    let simple =
        ["K4", "K5", "cube", "petersen", "path:4"].map(|name| named(name, 100).unwrap().graph);
    for graph in simple.iter().chain([&with_loops]).cycle().take(120) {
        let map = random_map(graph, &mut random);
        let drawing = circle_packed(&map, &Control::default()).unwrap().unwrap();
        assert!(*drawing.map() == map && drawing.check().passes(), "{map:?}");
        let expected = match map.genus() {
            0 => Curvature::Spherical,
            1 => Curvature::Flat,
            _ => Curvature::Hyperbolic,
        };
        assert_eq!(drawing.curvature(), expected);
        seen.push(expected);
    }
    let all = [Curvature::Spherical, Curvature::Flat, Curvature::Hyperbolic];
    assert!(all.iter().all(|curvature| seen.contains(curvature)));
}

#[test]
fn a_packing_heeds_its_deadline() {
    let map = random_map(&named("K7", 100).unwrap().graph, &mut fastrand::Rng::with_seed(1));
    assert!(circle_packed(&map, &Control::default().within(Some(Duration::ZERO))).is_err());
}
