//! The least genus and the least number of crosscaps, against formulas and against trying every map.

use std::time::Duration;

use fastrand::Rng;
use toroidal::{Drawer, Edge, GenusOptions, GenusResult, Graph, Map, Options, Vertex};

fn search(graph: &Graph, non_orientable: bool, time_limit: Option<Duration>) -> GenusResult {
    let (mut options, mut wanted) = (Options::default(), GenusOptions::default());
    (options.time_limit, wanted.non_orientable) = (time_limit, non_orientable);
    let result = Drawer::new(options).unwrap().genus(graph, wanted).unwrap();
    assert_eq!((result.map.graph(), result.map.genus()), (graph, result.upper));
    assert_eq!(result.map.is_orientable(), !non_orientable || result.upper == 0);
    result
}

/// The genus, and the crosscap number.
fn both(graph: &Graph) -> [usize; 2] {
    [false, true].map(|non_orientable| search(graph, non_orientable, None).genus().unwrap())
}

fn named(name: &str) -> Graph {
    toroidal::open(name).unwrap().graph
}

fn pairs(graph: &Graph) -> Vec<(usize, usize)> {
    graph.edges().map(|edge| graph.ends(edge).map(Vertex::index).into()).collect()
}

#[test]
fn ringels_formulas_hold() {
    for n in 5..=12usize {
        let excess = (n - 3) * (n - 4);
        let crosscaps = if n == 7 { 3 } else { excess.div_ceil(6) };
        assert_eq!(both(&named(&format!("K{n}"))), [excess.div_ceil(12), crosscaps], "K{n}");
    }
    for (m, n) in (2..=7usize).flat_map(|m| (m..=7).map(move |n| (m, n))) {
        let excess = (m - 2) * (n - 2);
        assert_eq!(
            both(&named(&format!("K{m},{n}"))),
            [excess.div_ceil(4), excess.div_ceil(2)],
            "K{m},{n}"
        );
    }
}

#[test]
fn famous_graphs_have_their_published_genus() {
    for (name, genus) in
        [("desargues", 2), ("mcgee", 2), ("coxeter", 3), ("tutte-coxeter", 4), ("Q5", 5)]
    {
        assert_eq!(search(&named(name), false, None).genus(), Some(genus), "{name}");
    }
}

#[test]
fn crosscaps_do_not_simply_add_over_blocks() {
    // Three crosscaps for K7 alone, but beside another crosscap its torus counts for two.
    for (names, expected) in [
        (&["K7", "K7"][..], [2, 5]),
        (&["K7", "K5"], [2, 3]),
        (&["K5", "K3,3", "K4", "K8"], [4, 6]),
    ] {
        for shared in [0, 1] {
            let (mut edges, mut first) = (Vec::new(), 0);
            for graph in names.iter().map(|name| named(name)) {
                edges.extend(pairs(&graph).into_iter().map(|(u, v)| (first + u, first + v)));
                first += graph.vertex_count() - shared;
            }
            assert_eq!(both(&Graph::new(first + 2, edges).unwrap()), expected, "{names:?}");
        }
    }
}

#[test]
fn loops_parallel_edges_and_subdivisions_change_nothing() {
    let mut rng = Rng::with_seed(1);
    for name in ["K5", "K7", "K8", "petersen", "K4,5"].into_iter().cycle().take(20) {
        let graph = named(name);
        let (mut edges, mut count) = (pairs(&graph), graph.vertex_count());
        for _ in 0..30 {
            let index = rng.usize(..edges.len());
            let (u, v) = edges[index];
            match rng.u8(..4) {
                0 => edges.push((u, u)),
                1 | 2 => edges.push((v, u)),
                _ => {
                    edges[index].1 = count;
                    edges.push((count, v));
                    count += 1;
                }
            }
        }
        assert_eq!(both(&Graph::new(count, edges).unwrap()), both(&graph), "{name}");
    }
}

/// By every choice of rotations of a cubic graph and, if it `may_twist`, of twisted edges off a tree.
fn by_trying_all(graph: &Graph, may_twist: bool) -> usize {
    let tree = graph.spanning_forest(graph.edges());
    let chords = Vec::from_iter(graph.edges().filter(|edge| may_twist && !tree.contains(edge)));
    let genus = |(turns, twists): (u32, u32)| {
        let rotation = |v: Vertex| {
            let mut edges = Vec::from_iter(graph.darts_at(v).iter().map(|dart| dart.edge()));
            edges.swap(0, (turns >> v.0 & 1) as usize);
            edges
        };
        let twisted: Vec<Edge> =
            (0..chords.len()).filter(|bit| twists >> bit & 1 == 1).map(|bit| chords[bit]).collect();
        Map::from_signed_rotations(
            graph.clone(),
            &Vec::from_iter(graph.vertices().map(rotation)),
            &twisted,
        )
        .unwrap()
        .genus()
    };
    let twists = u32::from(may_twist)..1 << chords.len();
    (0..1 << (graph.vertex_count() - 1))
        .flat_map(|turns| twists.clone().map(move |own| (turns, own)))
        .map(genus)
        .min()
        .unwrap()
}

#[test]
fn the_search_agrees_with_trying_every_map() {
    let mut rng = Rng::with_seed(2);
    let mut random_cubic = |count: usize| loop {
        let mut ends = Vec::from_iter((0..3 * count).map(|end| end / 3));
        rng.shuffle(&mut ends);
        let graph = Graph::new(count, ends.chunks(2).map(|pair| (pair[0], pair[1]))).unwrap();
        if graph.is_connected() && !graph.is_planar() {
            return graph;
        }
    };
    for (count, may_twist) in [(16, false), (10, true)].into_iter().cycle().take(12) {
        let graph = random_cubic(count);
        assert_eq!(
            search(&graph, may_twist, None).genus(),
            Some(by_trying_all(&graph, may_twist)),
            "{:?}",
            pairs(&graph)
        );
    }
}

#[test]
fn the_result_does_not_depend_on_the_numbering() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..25 {
        let count = rng.usize(12..20);
        let edges = Vec::from_iter(
            (0..rng.usize(2 * count..3 * count)).map(|_| (rng.usize(..count), rng.usize(..count))),
        );
        let mut numbers = Vec::from_iter(0..count);
        rng.shuffle(&mut numbers);
        let renumbered =
            Graph::new(count, edges.iter().rev().map(|&(u, v)| (numbers[v], numbers[u]))).unwrap();
        let [genus, crosscaps] = both(&Graph::new(count, edges).unwrap());
        assert!(both(&renumbered) == [genus, crosscaps] && crosscaps <= 2 * genus + 1);
    }
}

#[test]
fn out_of_time_both_bounds_still_hold() {
    // By Ringel and Youngs, and by Ringel for the cube.
    for (name, genus) in [("K40", 111), ("hypercube:8", 129), ("K3,3000", 750)] {
        for time in [0, 100].map(Duration::from_millis) {
            let result = search(&named(name), false, Some(time));
            assert!((result.lower..=result.upper).contains(&genus), "{name}: {result}");
        }
    }
}
