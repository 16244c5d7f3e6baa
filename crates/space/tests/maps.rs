//! Maps of every kind, laid on their surfaces.

use std::time::Duration;

use glam::DVec3;
use toroidal_core::unstable::random::tree_and_chords;
use toroidal_core::{Control, Map, SpaceDrawing, named};
use toroidal_space::{Failure, MOST_HANDLES, in_space};

fn drawn(map: &Map) -> SpaceDrawing {
    let drawn =
        in_space(map, 0, &Control::default()).unwrap_or_else(|cause| panic!("{cause}: {map:?}"));
    assert!(!drawn.is_hurried && drawn.drawing.check(&Control::default()).unwrap().passes());
    drawn.drawing
}

fn point(drawing: &SpaceDrawing, index: u32) -> DVec3 {
    drawing.points()[index as usize].into()
}

#[test]
fn loops_leaves_and_parallel_edges_keep_their_size_on_every_surface() {
    let (mut rng, mut surfaces) = (fastrand::Rng::with_seed(3), Vec::new());
    let sizes = [[1, 0], [2, 0], [1, 1], [1, 2], [2, 3], [5, 1], [3, 4], [8, 4], [1, 5], [4, 6]];
    let kinds = sizes.into_iter().flat_map(|size| [(size, false), (size, true)]);
    let mut maps =
        Vec::from_iter(kinds.map(|(size, may_twist)| tree_and_chords(size, may_twist, &mut rng)));
    let mut more = std::iter::repeat_with(|| tree_and_chords([2, 3], true, &mut rng));
    maps.extend(more.find(|map| !map.is_orientable() && map.genus() == 2));
    for map in maps {
        let drawing = drawn(&map);
        for path in map.graph().edges().map(|edge| drawing.path(edge)) {
            let length: f64 = path
                .windows(2)
                .map(|pair| point(&drawing, pair[0]).distance(point(&drawing, pair[1])))
                .sum();
            assert!(length > 0.8, "an edge of length {length} in {map:?}");
        }
        surfaces.push((map.is_orientable(), map.genus()));
    }
    for surface in [(true, 0), (true, 1), (true, 2), (false, 1), (false, 2), (false, 3), (false, 4)]
    {
        assert!(surfaces.contains(&surface), "{surface:?} is not among {surfaces:?}");
    }
}

#[test]
fn rotations_are_counter_clockwise_from_outside() {
    let mut rng = fastrand::Rng::with_seed(8);
    for map in (0..6).map(|_| tree_and_chords([2, 4], false, &mut rng)) {
        let drawing = drawn(&map);
        let volume = |corners: &[u32; 3]| {
            let [a, b, c] = corners.map(|own| point(&drawing, own));
            a.dot(b.cross(c))
        };
        assert!(drawing.triangles().iter().map(volume).sum::<f64>() > 0.0);
        // Each face lies on the left of its darts, as a triangle does of its sides.
        let faces = drawing.faces_of_triangles().unwrap();
        for edge in map
            .graph()
            .edges()
            .filter(|&edge| map.graph().ends(edge)[0] != map.graph().ends(edge)[1])
        {
            let step = &drawing.path(edge)[..2];
            let has_step =
                |&[a, b, c]: &[u32; 3]| [[a, b], [b, c], [c, a]].iter().any(|side| side == step);
            assert_eq!(
                faces[drawing.triangles().iter().position(has_step).unwrap()],
                map.face(edge.dart())
            );
        }
    }
}

#[test]
fn a_large_map_is_searched_on_a_minor() {
    let grid = named("grid:24,10", 10_000).unwrap();
    let drawing = drawn(grid.embedding.as_ref().unwrap().map());
    let at = Vec::from_iter(grid.graph.vertices().map(|v| point(&drawing, drawing.vertex(v))));
    let nearest =
        (0..at.len()).flat_map(|u| (0..u).map(move |v| (u, v))).map(|(u, v)| at[u].distance(at[v]));
    assert!(nearest.fold(f64::MAX, f64::min) > 0.2);
}

#[test]
fn the_same_seed_gives_the_same_drawing_on_any_number_of_threads() {
    let map = tree_and_chords([4, 6], false, &mut fastrand::Rng::with_seed(1));
    let on_one =
        rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| drawn(&map));
    assert!(on_one == drawn(&map));
}

#[test]
fn it_says_so_when_it_has_had_no_time_or_is_beyond_its_limit() {
    let (mut rng, late) =
        (fastrand::Rng::with_seed(2), Control::default().within(Some(Duration::ZERO)));
    match in_space(&tree_and_chords([3, 6], false, &mut rng), 0, &late) {
        Ok(drawn) => {
            assert!(drawn.is_hurried && drawn.drawing.check(&Control::default()).unwrap().passes())
        }
        Err(failure) => assert!(matches!(failure, Failure::Stopped(_))),
    }
    let beyond = tree_and_chords([1, 4 * MOST_HANDLES], false, &mut rng);
    assert_eq!(in_space(&beyond, 0, &Control::default()).unwrap_err(), Failure::TooManyHandles);
}
