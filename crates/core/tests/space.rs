//! The exact test of a map on a mesh, with one fault after another.

use toroidal_core::{Control, Edge, Graph, Map, SpaceDrawing, SpaceFault};

/// An octahedron. Points 0 and 1 are its poles.
const POINTS: [[f64; 3]; 6] =
    [[0., 0., 1.], [0., 0., -1.], [1., 0., 0.], [0., 1., 0.], [-1., 0., 0.], [0., -1., 0.]];
const TRIANGLES: [[u32; 3]; 8] =
    [[0, 2, 3], [0, 3, 4], [0, 4, 5], [0, 5, 2], [1, 3, 2], [1, 4, 3], [1, 5, 4], [1, 2, 5]];

/// Four parallel edges between the poles, with these rotations, that pass the points `via`.
fn fault(
    points: &[[f64; 3]],
    triangles: &[[u32; 3]],
    rotations: [[u32; 4]; 2],
    via: [u32; 4],
) -> Option<SpaceFault> {
    let graph = Graph::new(2, [(0, 1); 4]).unwrap();
    let map = Map::from_rotations(graph, &rotations.map(|own| own.map(Edge).to_vec())).unwrap();
    let paths = via.iter().map(|&point| vec![0, point, 1]).collect();
    let drawing =
        SpaceDrawing::new(map, points.to_vec(), triangles.to_vec(), vec![0, 1].into(), paths)
            .unwrap();
    drawing.check(&Control::default()).unwrap().fault
}

#[test]
fn each_kind_of_fault_is_named() {
    let (plane, via) = ([[0, 1, 2, 3], [3, 2, 1, 0]], [2, 3, 4, 5]);
    assert_eq!(fault(&POINTS, &TRIANGLES, plane, via), None);
    assert_eq!(fault(&POINTS, &TRIANGLES, plane, [5, 4, 3, 2]), None);
    assert_eq!(fault(&POINTS, &TRIANGLES, plane, [2, 4, 3, 5]), Some(SpaceFault::OtherMap));
    assert_eq!(fault(&POINTS, &TRIANGLES, plane, [2, 3, 3, 5]), Some(SpaceFault::Contact(3)));
    assert_eq!(fault(&POINTS, &TRIANGLES, [[0, 1, 2, 3]; 2], via), Some(SpaceFault::Euler(2)));
    assert_eq!(fault(&POINTS, &TRIANGLES[1..], plane, via), Some(SpaceFault::NoSurface));
    assert_eq!(
        fault(&[&POINTS[..], &[[5.0; 3]]].concat(), &TRIANGLES, plane, via),
        Some(SpaceFault::NoSurface)
    );

    let flipped = [&[[0, 2, 1], [0, 1, 3]], &TRIANGLES[1..4], &TRIANGLES[5..]].concat();
    assert_eq!(fault(&POINTS, &flipped, plane, via), None);
    let without_side = [&[[2, 3, 4], [0, 2, 4]], &TRIANGLES[2..]].concat();
    assert_eq!(fault(&POINTS, &without_side, plane, via), Some(SpaceFault::BrokenPath(Edge(1))));

    let mut pierced = POINTS;
    pierced[0] = [0.9, 0.9, -0.8];
    assert!(matches!(fault(&pierced, &TRIANGLES, plane, via), Some(SpaceFault::Intersection(..))));
}

#[test]
fn a_point_that_is_missing_or_not_finite_is_refused() {
    let map = Map::from_rotations(Graph::new(1, []).unwrap(), &[Vec::new()]).unwrap();
    let new = |points: &[[f64; 3]], vertex| {
        SpaceDrawing::new(
            map.clone(),
            points.to_vec(),
            TRIANGLES.to_vec(),
            vec![vertex].into(),
            Vec::new().into(),
        )
    };
    assert!(new(&POINTS, 0).unwrap().check(&Control::default()).unwrap().passes());
    assert_eq!(new(&POINTS, 6).unwrap_err().to_string(), "the mesh has no point 6");
    assert!(new(&POINTS.map(|point| point.map(|x| x / 0.0)), 0).is_err());
}
