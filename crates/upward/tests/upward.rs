//! The paper's facts, and digraphs that are upward by construction.

use toroidal_core::{Control, Graph, Pose, Vertex};
use toroidal_upward::{Answer, Obstacle, UpwardMethod, draw, draw_by, test};

const POSES: [Pose; 2] = [Pose::Horizontal, Pose::Vertical];

fn digraph(arcs: impl IntoIterator<Item = (usize, usize)>) -> Graph {
    let arcs = Vec::from_iter(arcs);
    Graph::new(arcs.iter().map(|&(u, v)| u.max(v) + 1).max().unwrap_or(0), arcs).unwrap()
}

/// Cubes that share the source 0 and the sink 7.
fn cubes(count: usize) -> impl Iterator<Item = (usize, usize)> {
    let cube = || (0..8).flat_map(|v| [1, 2, 4].map(|bit| (v, v | bit))).filter(|(u, v)| u != v);
    let own = |copy: usize, v: usize| if v.is_multiple_of(7) { v } else { v + 8 * copy };
    (0..count).flat_map(move |copy| cube().map(move |(u, v)| (own(copy, u), own(copy, v))))
}

fn answer(graph: &Graph, pose: Pose) -> Answer {
    let answer = draw(graph, pose, &Control::default());
    assert_eq!(answer.drawing.is_some(), answer.is_upward == Some(true));
    if let Some((drawing, _)) = &answer.drawing {
        assert!(
            drawing.falling_edges(pose).is_empty() && drawing.certify_crossing_free().is_some()
        );
    }
    answer
}

#[test]
fn two_cubes_fit_and_one_more_arc_does_not() {
    let shapes = |answer: Answer| (answer.is_upward, answer.on_sphere, answer.in_plane);
    assert_eq!(
        shapes(answer(&digraph(cubes(1)), Pose::Horizontal)),
        (Some(true), Some(true), Some(false))
    );
    for pose in POSES {
        assert_eq!(
            shapes(answer(&digraph(cubes(2)), pose)),
            (Some(true), Some(false), Some(false))
        );
    }
    let crowded = digraph(cubes(2).chain([(0, 7)]));
    assert_eq!(answer(&crowded, Pose::Horizontal).obstacle, Some(Obstacle::Crowded(vec![0, 1, 2])));
    assert!(matches!(answer(&crowded, Pose::Vertical).obstacle, Some(Obstacle::NotToroidal(_))));
}

#[test]
fn a_cycle_or_a_loop_is_named() {
    for (arcs, length) in [
        (vec![(0, 1), (1, 2), (2, 3), (3, 1), (3, 4)], 3),
        (vec![(0, 1), (1, 1)], 1),
        (vec![(0, 1), (1, 0)], 2),
    ] {
        let graph = digraph(arcs);
        for pose in POSES {
            let Some(Obstacle::Cycle(cycle)) = answer(&graph, pose).obstacle else {
                panic!("no cycle")
            };
            assert_eq!(cycle.len(), length);
            assert!(
                (0..length)
                    .all(|i| graph.ends(cycle[i])[1] == graph.ends(cycle[(i + 1) % length])[0])
            );
        }
    }
}

#[test]
fn a_class_that_is_not_planar_may_rise_through_the_handle() {
    let complete = |n: usize| (0..n).flat_map(|v| (0..v).map(move |u| (u, v)));
    let graph = digraph(complete(5).map(|(u, v)| (u + 1, v + 1)).chain([(0, 1), (5, 6)]));
    let Some(Obstacle::NonPlanarClass(0, arcs)) = answer(&graph, Pose::Horizontal).obstacle else {
        panic!("no class")
    };
    assert!(!graph.subgraph(arcs).graph.is_planar());
    let standing = answer(&graph, Pose::Vertical);
    assert_eq!((standing.is_upward, standing.method), (Some(true), "handle"));
    assert!(matches!(
        answer(&digraph(complete(8)), Pose::Vertical).obstacle,
        Some(Obstacle::NotToroidal(_))
    ));
}

#[test]
fn tiny_digraphs_trees_and_parallel_arcs_are_drawn() {
    let mut random = fastrand::Rng::with_seed(2);
    let tree = digraph(
        (1..3000)
            .map(|v| (random.usize(..v), v, random.bool()))
            .map(|(u, v, up)| if up { (u, v) } else { (v, u) }),
    );
    let tiny = [
        Graph::new(0, []).unwrap(),
        Graph::new(3, []).unwrap(),
        digraph([(0, 1); 4]),
        digraph([(0, 1), (5, 4), (4, 3), (5, 3)]),
    ];
    for (graph, pose) in
        tiny.iter().chain([&tree]).flat_map(|graph| POSES.map(|pose| (graph, pose)))
    {
        assert_eq!(answer(graph, pose).in_plane, Some(true), "{graph:?}");
        assert_eq!(answer(graph, pose).is_upward, Some(true));
    }
}

/// Random arcs of a triangular grid on each layer, with the circles shared and one layer twisted.
fn drawn_on_torus(random: &mut fastrand::Rng) -> Graph {
    let (width, height, keep) = (random.usize(2..6), random.usize(1..5), 0.5 + 0.45 * random.f64());
    let twist = random.usize(..width);
    let mut names = Vec::from_iter(0..2 * width * (height + 1));
    random.shuffle(&mut names);
    let vertex = |layer: usize, row: usize, column: usize| match row {
        0 => names[column % width],
        _ if row == height => names[row * width + (column + layer * twist) % width],
        _ => names[(layer * (height + 1) + row) * width + column % width],
    };
    let places = (0..2).flat_map(|layer| {
        (0..height * width)
            .flat_map(move |place| [0, 1].map(|step| (layer, place / width, place % width, step)))
    });
    let mut arcs = Vec::from_iter(places.map(|(layer, row, column, step)| {
        (vertex(layer, row, column), vertex(layer, row + 1, column + step))
    }));
    arcs.retain(|_| random.f64() < keep);
    random.shuffle(&mut arcs);
    digraph(arcs)
}

#[test]
fn a_digraph_drawn_on_the_torus_is_never_refused() {
    let (mut random, mut searched) = (fastrand::Rng::with_seed(7), 0);
    for round in 0..150 {
        let graph = drawn_on_torus(&mut random);
        let found = answer(&graph, POSES[usize::from(round % 3 == 0)]);
        assert_eq!(
            found.is_upward,
            Some(true),
            "{:?} for {graph:?}",
            found.reason(&graph, &Default::default())
        );
        searched += usize::from(found.method == "search" && found.on_sphere == Some(false));
    }
    assert!(searched > 30, "{searched}");
}

/// A few random classes between one source and one sink.
fn between_poles(random: &mut fastrand::Rng) -> Graph {
    let (mut arcs, mut first) = (Vec::new(), 2);
    for _ in 0..random.usize(1..4) {
        let count = random.usize(..7);
        let own = digraph(
            (0..random.usize(..=2 * count))
                .map(|_| [0; 2].map(|_| random.usize(..count)))
                .filter(|[u, v]| u != v)
                .map(|[u, v]| (u.min(v), u.max(v))),
        );
        for v in own.vertices() {
            let has =
                |leaving: bool| own.darts_at(v).iter().any(|dart| dart.is_forward() == leaving);
            arcs.extend((!has(false) || random.u8(..4) == 0).then_some((0, first + v.index())));
            arcs.extend((!has(true) || random.u8(..4) == 0).then_some((first + v.index(), 1)));
        }
        arcs.extend(
            own.edges()
                .map(|arc| own.ends(arc).map(Vertex::index))
                .map(|[u, v]| (first + u, first + v)),
        );
        first += own.vertex_count();
    }
    digraph(arcs)
}

#[test]
fn the_search_agrees_with_theorem_4_5() {
    let (mut random, mut kinds) = (fastrand::Rng::with_seed(11), std::collections::BTreeSet::new());
    for _ in 0..400 {
        let graph = between_poles(&mut random);
        let [theorem, search] = [
            test(&graph, Pose::Horizontal, &Control::default()),
            draw_by(UpwardMethod::Search, &graph, Pose::Horizontal, &Control::default()),
        ]
        .map(|answer| (answer.is_upward, answer.on_sphere, answer.in_plane));
        assert_eq!(theorem, search, "{graph:?}");
        kinds.insert(theorem);
    }
    assert_eq!(kinds.len(), 4);
}

#[test]
fn the_cheap_routes_agree_with_the_search_and_the_vertical_torus_holds_more() {
    let (mut random, mut counts) = (fastrand::Rng::with_seed(5), [0; 3]);
    for _ in 0..200 {
        let pairs = (0..random.usize(14..26)).map(|_| [0; 2].map(|_| random.usize(..9)));
        let graph = digraph(pairs.filter(|[u, v]| u != v).map(|[u, v]| (u.min(v), u.max(v))));
        let (lying, search) = (
            answer(&graph, Pose::Horizontal),
            draw_by(UpwardMethod::Search, &graph, Pose::Horizontal, &Control::default()),
        );
        assert_eq!(
            (lying.is_upward, lying.on_sphere, lying.in_plane),
            (search.is_upward, search.on_sphere, search.in_plane),
            "{graph:?}"
        );
        let standing = answer(&graph, Pose::Vertical);
        assert!(standing.is_upward >= lying.is_upward && standing.is_upward.is_some(), "{graph:?}");
        counts[usize::from(lying.is_upward == Some(true))
            + usize::from(standing.is_upward == Some(true))] += 1;
    }
    assert!(counts[1] > 20 && counts[2] > 20, "{counts:?}");
}

/// A plane grid of arcs, which nothing strips, from `low` up to `high`. Its vertices begin at `first`.
fn grid_between(low: usize, high: usize, first: usize) -> Vec<(usize, usize)> {
    const SIDE: usize = 6;
    let steps = (0..SIDE * SIDE).flat_map(|v| {
        let right = (v % SIDE + 1 < SIDE).then_some((v, v + 1));
        right.into_iter().chain((v + SIDE < SIDE * SIDE).then_some((v, v + SIDE)))
    });
    let ends = [(low, first), (first + SIDE * SIDE - 1, high)];
    steps.map(|(u, v)| (first + u, first + v)).chain(ends).collect()
}

/// Each arc of a small digraph becomes a grid, and a further grid hangs on a leaf, so that the whole is
/// far beyond the limit of the solver. The answer must stay the same.
#[test]
fn the_limit_on_arcs_is_for_a_piece() {
    let (mut random, mut kinds) = (fastrand::Rng::with_seed(9), std::collections::BTreeSet::new());
    for _ in 0..25 {
        let pairs = (0..random.usize(20..26)).map(|_| [0; 2].map(|_| random.usize(..9)));
        let mut arcs =
            Vec::from_iter(pairs.filter(|[u, v]| u != v).map(|[u, v]| (u.min(v), u.max(v))));
        arcs.push((0, 9));
        let grids = arcs.iter().enumerate().flat_map(|(index, &(u, v))| {
            let first = 10 + 80 * index;
            let hanging =
                (index + 1 == arcs.len()).then(|| grid_between(v, first + 79, first + 40));
            grid_between(u, v, first).into_iter().chain(hanging.into_iter().flatten())
        });
        let (small, large) = (digraph(arcs.clone()), digraph(grids));
        assert!(large.edge_count() > 1000);
        for pose in POSES {
            let [small, large] = [&small, &large].map(|graph| answer(graph, pose));
            assert_eq!(large.is_upward, small.is_upward, "{arcs:?}");
            kinds.insert((large.is_upward, large.method));
        }
    }
    for kind in [(Some(true), "search"), (Some(true), "handle"), (Some(false), "search")] {
        assert!(kinds.contains(&kind), "{kinds:?}");
    }
}
