//! Whatever embeds is drawn, by each of the methods that promise it.

use toroidal::{
    Control, DrawResult, Drawer, Drawing, Edge, Embedding, FaceList, Graph, Map, Method, Options,
    Subject, Verdict,
};
use toroidal_core::unstable::{Scaffold, random};

fn draw(subject: impl Into<Subject>, method: Method) -> DrawResult {
    let mut options = Options::default();
    options.method = method;
    Drawer::new(options).unwrap().draw(&subject.into()).unwrap()
}

fn map_of(faces: &FaceList) -> Map {
    let Ok(Embedding::Map(map)) = faces.embedding() else { panic!("not a map") };
    map
}

/// Maps of genus 0 and 1 with loops, parallel edges, leaves and several components.
fn wild_maps(count: usize) -> impl Iterator<Item = Map> {
    let mut rng = fastrand::Rng::with_seed(6);
    let maps = std::iter::repeat_with(move || {
        let n = rng.usize(1..10);
        let graph =
            Graph::new(n, (0..rng.usize(..n + 6)).map(|_| (rng.usize(..n), rng.usize(..n))))
                .unwrap();
        let rotation = |v| {
            let mut edges = Vec::from_iter(graph.darts_at(v).iter().map(|dart| dart.edge()));
            rng.shuffle(&mut edges);
            edges
        };
        Map::from_rotations(graph.clone(), &Vec::from_iter(graph.vertices().map(rotation))).unwrap()
    });
    maps.filter(|map| map.genus() <= 1).take(count)
}

fn assert_shows(drawing: &Drawing, map: &Map) {
    assert!(drawing.certify_crossing_free().is_some(), "{map:?}");
    assert_eq!(&drawing.map(), map);
}

#[test]
fn the_grid_and_the_reduction_draw_every_triangulation_unaided() {
    let triangulations = (0..60).map(|seed| {
        map_of(
            &random::triangulation(3 + seed % 5, 3 + seed % 7, seed % 4 * 30, seed as u64).unwrap(),
        )
    });
    let lattices =
        ["tri:1,1", "tri:1,3,1", "tri:2,2", "tri:1,9", "tri:4,6,5", "grid:1,2,1", "hex:1,1"].map(
            |name| {
                let Some(Embedding::Map(map)) = toroidal::named(name, 1000).unwrap().embedding
                else {
                    panic!()
                };
                map
            },
        );
    for map in wild_maps(4000).chain(triangulations).chain(lattices) {
        for scaffold in [Scaffold::new(&map), Scaffold::with_diagonals(&map)].map(Option::unwrap) {
            assert_shows(&scaffold.restrict(&scaffold.draw_on_grid()), &map);
            let reduced = scaffold.draw_by_reduction(&Control::default()).unwrap();
            let graph = reduced.graph();
            // The paper does not prove that a loop can be straightened again.
            if graph.edges().all(|edge| graph.ends(edge)[0] != graph.ends(edge)[1]) {
                assert_shows(&scaffold.restrict(&reduced), &map);
            }
        }
    }
}

#[test]
fn a_given_map_is_kept_and_bends_only_where_it_must() {
    for map in wild_maps(600) {
        let wraps = map.wraps();
        let route = |edge: Edge| {
            let ([u, v], wrap) =
                (map.graph().ends(edge), wraps.as_ref().map(|w| w[edge]).unwrap_or_default());
            (u, v, wrap).min((v, u, -wrap))
        };
        let routes = map
            .graph()
            .edges()
            .map(route)
            .filter(|&(u, v, wrap)| u != v || wrap != Default::default());
        let straight = std::collections::HashSet::<_>::from_iter(routes).len();
        for method in [Method::Auto, Method::Reduction] {
            let drawing = draw(map.clone(), method).drawing;
            assert_shows(&drawing, &map);
            assert_eq!(drawing.bent_edges().len(), map.graph().edge_count() - straight);
        }
    }
}

#[test]
fn every_minor_of_a_torus_map_is_drawn() {
    let mut rng = fastrand::Rng::with_seed(8);
    for seed in 0..250 {
        let (columns, rows) = (rng.usize(3..10), rng.usize(3..10));
        let graph = random::triangulation(columns, rows, 200, seed).unwrap().graph().clone();
        let (contracted, deleted) = (rng.f64() * 0.3 * f64::from(rng.u8(..2)), rng.f64() * 0.7);
        let mut names = Vec::from_iter(0..graph.vertex_count());
        let mut edges = Vec::new();
        for [u, v] in graph.edges().map(|edge| graph.ends(edge).map(|v| v.index())) {
            if rng.f64() < contracted {
                let (old, new) = (names[u], names[v]);
                names.iter_mut().filter(|name| **name == old).for_each(|name| *name = new);
            } else if rng.f64() > deleted {
                edges.push((u, v));
            }
        }
        let minor =
            Graph::new(names.len(), edges.iter().map(|&(u, v)| (names[u], names[v]))).unwrap();
        let outcome = draw(random::relabelled(&minor, seed), Method::Auto);
        assert!(outcome.certificate.is_crossing_free(), "seed {seed}");
        assert_eq!(outcome.verdict == Verdict::Planar, minor.is_planar());
    }
}

fn nested(depth: usize) -> Map {
    let mut faces = random::triangles(3, 3, 0, 0);
    random::nest(&mut faces, depth);
    map_of(&FaceList::new(9 + 3 * depth, &faces).unwrap())
}

#[test]
fn a_deep_map_is_drawn_though_the_reduction_runs_out_of_precision() {
    for depth in [15, 25, 1000, 10_000] {
        let map = nested(depth);
        assert_shows(&draw(map.clone(), Method::Auto).drawing, &map);
    }
    let outcome = draw(nested(1000), Method::Reduction);
    assert!(
        !outcome.certificate.is_crossing_free() && outcome.reason.unwrap().contains("precision")
    );
    assert_eq!(outcome.method, "reduction");
}

#[test]
fn small_multigraphs_go_straight_round_the_torus() {
    let bends = |n, edges: &[(usize, usize)]| {
        let outcome = draw(Graph::new(n, edges.iter().copied()).unwrap(), Method::Auto);
        assert!(outcome.certificate.is_crossing_free() && outcome.verdict == Verdict::Planar);
        outcome.drawing.bent_edges().len()
    };
    assert_eq!([bends(2, &[(0, 1); 3]), bends(1, &[(0, 0); 2]), bends(1, &[(0, 0); 5])], [0, 0, 2]);
}

#[test]
fn a_graph_that_nearly_embeds_gets_few_crossings() {
    let crossings =
        |name| draw(toroidal::named(name, 1000).unwrap(), Method::Auto).certificate.crossings();
    assert!(crossings("K8").is_some_and(|count| (4..=6).contains(&count)));
    assert!(crossings("desargues").is_some_and(|count| (1..=2).contains(&count)));
}
