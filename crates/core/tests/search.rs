//! The exact search, against brute force over rotations and against known facts.

use std::collections::HashSet;

use toroidal_core::unstable::random;
use toroidal_core::{Control, Edge, Graph, Map, Verdict, named};

fn graph(name: &str) -> Graph {
    named(name, u64::MAX).unwrap().graph
}

/// The verdict, after checking its witness.
fn verdict(graph: &Graph) -> Verdict {
    let answer = graph.embed(&Control::default()).unwrap();
    if let Some(map) = answer.map() {
        assert_eq!((map.graph(), map.genus()), (graph, usize::from(!graph.is_planar())));
    }
    answer.verdict()
}

fn pairs(graph: &Graph) -> Vec<(usize, usize)> {
    graph.edges().map(|edge| graph.ends(edge).map(|v| v.index()).into()).collect()
}

/// Every rotation system, if there are at most `most`.
fn all_maps(graph: &Graph, most: usize) -> Option<impl Iterator<Item = Map>> {
    let choices = graph.vertices().flat_map(|v| 1..graph.degree(v));
    let count =
        choices.into_iter().try_fold(1, |count, ways| Some(count * ways).filter(|&c| c <= most))?;
    Some((0..count).map(|mut code| {
        let rotation = |v| {
            let mut edges = Vec::from_iter(graph.darts_at(v).iter().map(|dart| dart.edge()));
            for last in 1..edges.len() {
                edges.swap(last, 1 + code % last);
                code /= last;
            }
            edges
        };
        Map::from_rotations(graph.clone(), &Vec::from_iter(graph.vertices().map(rotation))).unwrap()
    }))
}

/// The least numbering of a connected map, over all starts and both senses.
fn canonical(map: &Map) -> Vec<usize> {
    let code = |start, mirrored| {
        let (mut order, mut code) = (vec![start], Vec::new());
        while let Some(&dart) = order.get(code.len() / 2) {
            for next in [
                if mirrored { map.previous_around(dart) } else { map.next_around(dart) },
                dart.twin(),
            ] {
                order.extend(Some(next).filter(|next| !order.contains(next)));
                code.extend(order.iter().position(|&known| known == next));
            }
        }
        code
    };
    map.graph().darts().flat_map(|start| [code(start, false), code(start, true)]).min().unwrap()
}

fn random_cubic(n: usize, rng: &mut fastrand::Rng) -> Graph {
    let mut ends = Vec::from_iter((0..3 * n).map(|end| end / 3));
    rng.shuffle(&mut ends);
    Graph::new(n, ends.chunks(2).map(|pair| (pair[0], pair[1]))).unwrap()
}

#[test]
fn verdicts_agree_with_brute_force() {
    let (mut rng, mut seen) = (fastrand::Rng::with_seed(1), HashSet::new());
    let sparse =
        (0..150).map(|seed| random::simple_graph(8, 13 + seed as usize % 3, seed).unwrap());
    let cubic = [10, 12, 14].repeat(40).into_iter().map(|n| random_cubic(n, &mut rng));
    let two_k33 = Graph::new(
        11,
        pairs(&graph("K3,3")).into_iter().flat_map(|(u, v)| [(u, v), (u + 5, v + 5)]),
    );
    for graph in sparse.chain(cubic).chain(two_k33) {
        let Some(maps) = all_maps(&graph, 130_000) else { continue };
        let mut least = 2;
        maps.take_while(|map| (least = least.min(map.genus()), least > 0).1).for_each(drop);
        assert_eq!(
            verdict(&graph),
            [Verdict::Planar, Verdict::Toroidal, Verdict::NotToroidal][least]
        );
        seen.insert(least);
    }
    assert_eq!(seen.len(), 3);
}

#[test]
fn all_embeddings_agree_with_brute_force_on_multigraphs() {
    let (mut rng, mut total) = (fastrand::Rng::with_seed(2), 0);
    for _ in 0..500 {
        let n = rng.usize(1..8);
        let graph =
            Graph::new(n, (0..n + rng.usize(..5)).map(|_| (rng.usize(..n), rng.usize(..n))))
                .unwrap();
        let Some(maps) = all_maps(&graph, 1500) else { continue };
        let is_connected = graph.components().len() == 1;
        let tori = maps.filter(|map| is_connected && map.genus() == 1);
        let expected: HashSet<_> = tori.map(|map| canonical(&map)).collect();
        let found = Vec::from_iter(
            graph.embeddings(&Control::default()).map(|map| canonical(&map.unwrap())),
        );
        assert_eq!(
            (found.len(), HashSet::from_iter(found)),
            (expected.len(), expected),
            "{:?}",
            pairs(&graph)
        );
        total += usize::from(is_connected);
    }
    assert!(total > 150);
}

/// The largest have more than 11! labelled embeddings.
#[test]
fn twins_and_parallel_edges_are_placed_in_one_order() {
    let count = |graph: Graph| graph.embeddings(&Control::default()).count();
    // The paths lie in three or four bundles, so these are the bracelets of n beads with 3 or 4 black.
    for (n, expected) in [(3, 1), (4, 1 + 1), (7, 4 + 4), (12, 12 + 29)] {
        let dipole = Graph::new(2, vec![(0, 1); n]).unwrap();
        let paths = (1..=n).flat_map(|i| [(0, 2 * i), (2 * i, 2 * i + 1), (2 * i + 1, 1)]);
        let paths = Graph::new(2 * n + 2, paths).unwrap();
        let counts = [graph(&format!("K2,{n}")), dipole, paths].map(count);
        assert_eq!(counts, [expected; 3], "{n}");
    }
}

#[test]
fn famous_graphs_have_their_numbers_of_embeddings() {
    let names =
        "K4 K5 K6 K7 K3,3 K3,4 K4,4 cube petersen heawood mobius-kantor tesseract K8 grid:9,7";
    let counts = names.split(' ').map(|name| graph(name).embeddings(&Control::default()).count());
    assert_eq!(Vec::from_iter(counts), [2, 6, 4, 1, 2, 3, 2, 5, 1, 1, 1, 1, 0, 1]);
}

#[test]
fn relabelling_changes_no_verdict() {
    let (mut rng, mut counts) = (fastrand::Rng::with_seed(3), [0; 2]);
    for seed in 0..400 {
        // A thinned torus with a chord or two lies close to the line between yes and no.
        let side = rng.usize(4..12);
        let mut edges = pairs(random::triangulation(side, side, 300, seed).unwrap().graph());
        let share = rng.f64() * 0.5;
        edges.retain(|_| rng.f64() > 0.15 + share);
        edges.extend(
            (0..rng.usize(1..3)).map(|_| (rng.usize(..side * side), rng.usize(..side * side))),
        );
        let graph = Graph::new(side * side, edges).unwrap();
        let first = verdict(&graph);
        assert!(
            (0..4).all(|other| verdict(&random::relabelled(&graph, other)) == first),
            "seed {seed}"
        );
        counts[usize::from(first == Verdict::NotToroidal)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 80), "{counts:?}");
}

fn without(graph: &Graph, edges: &[Edge], gone: Option<Edge>) -> Graph {
    graph.subgraph(edges.iter().copied().filter(|&edge| Some(edge) != gone)).graph
}

#[test]
fn obstructions_are_minimal() {
    let mut chorded = pairs(random::triangulation(12, 12, 400, 1).unwrap().graph());
    chorded.push((0, 78));
    let graphs = ["K8", "K3,7", "desargues", "hypercube:5"].map(graph);
    for graph in graphs.into_iter().chain(Graph::new(144, chorded)) {
        let edges = graph.obstruction(&Control::default()).unwrap().unwrap();
        assert_eq!(verdict(&without(&graph, &edges, None)), Verdict::NotToroidal);
        assert!(
            edges
                .iter()
                .all(|&e| verdict(&without(&graph, &edges, Some(e))) != Verdict::NotToroidal)
        );
    }
    assert_eq!(graph("K7").obstruction(&Control::default()), Ok(None));
}

/// Two hubs, joined to each other and to all of a cycle.
fn double_wheel(rim: usize) -> Graph {
    let spokes = (0..rim).flat_map(|v| [(v, (v + 1) % rim), (v, rim), (v, rim + 1)]);
    Graph::new(rim + 2, spokes.chain([(rim, rim + 1)])).unwrap()
}

#[test]
fn kuratowski_subgraphs_are_subdivisions() {
    let named = ["K5", "petersen", "K9", "grid:30,30", "circulant:4000,1,2000"].map(graph);
    for graph in named.into_iter().chain([double_wheel(3000)]) {
        let part = without(&graph, &graph.kuratowski_subgraph().unwrap(), None);
        let degrees =
            Vec::from_iter(part.vertices().map(|v| part.degree(v)).filter(|&degree| degree != 2));
        assert!((degrees == [4; 5] || degrees == [3; 6]) && !part.is_planar(), "{degrees:?}");
    }
    assert_eq!(graph("cube").kuratowski_subgraph(), None);
}

#[test]
fn thin_tubes_ladders_and_hubs_embed() {
    let named = ["grid:5000,3", "circulant:20000,1,10000", "circulant:10001,1,2"].map(graph);
    for graph in named.into_iter().chain([double_wheel(10_000)]) {
        assert_eq!(verdict(&random::relabelled(&graph, 1)), Verdict::Toroidal);
    }
    assert_eq!(verdict(&graph("K3,5000")), Verdict::NotToroidal);
}
