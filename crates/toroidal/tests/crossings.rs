//! Drawings of graphs that do not embed.

use std::sync::{Arc, Mutex};

use toroidal::{
    Control, DrawResult, Drawer, Drawing, Fault, Graph, Options, Point, Prefer, Subject, Verdict,
    Vertex,
};

fn named(name: &str) -> Subject {
    toroidal::named(name, 1 << 20).unwrap()
}

fn bare(name: &str) -> Subject {
    named(name).graph.into()
}

fn draw_with(subject: &Subject, prefer: Prefer, change: impl FnOnce(&mut Options)) -> DrawResult {
    let mut options = Options::default();
    options.prefer = prefer;
    change(&mut options);
    Drawer::new(options).unwrap().draw(subject).unwrap()
}

fn draw(subject: &Subject, prefer: Prefer) -> DrawResult {
    draw_with(subject, prefer, |_| {})
}

fn crossings(result: &DrawResult) -> u64 {
    result.certificate.crossings().unwrap()
}

fn gap(drawing: &Drawing, u: Vertex, v: Vertex) -> Point {
    [0, 1].map(|i| drawing.positions()[v][i] - drawing.positions()[u][i]).map(|x| x - x.round())
}

/// On the torus that the cell is glued into.
fn distance(drawing: &Drawing, u: Vertex, v: Vertex) -> f64 {
    let [x, y] = gap(drawing, u, v);
    let copies =
        [-1.0, 0.0, 1.0].into_iter().flat_map(|a| [-1.0, 0.0, 1.0].map(|b| [x + a, y + b]));
    copies.map(|step| drawing.cell().length(step)).fold(f64::MAX, f64::min)
}

/// The least distance of two vertices, times the root of their number: in the cell, or in the square.
fn nearest(drawing: &Drawing) -> f64 {
    let graph = drawing.graph();
    let pairs = graph.vertices().flat_map(|u| (0..u.0).map(move |v| (u, Vertex(v))));
    let both = |(u, v)| {
        let [x, y] = gap(drawing, u, v);
        x.hypot(y).min(distance(drawing, u, v) / drawing.cell().area().sqrt())
    };
    pairs.map(both).fold(f64::MAX, f64::min) * (graph.vertex_count() as f64).sqrt()
}

#[test]
fn complete_graphs_get_the_best_known_counts() {
    // Guy, Jenkyns and Schaer have 42 and 70 for K11 and K12.
    for (order, known) in (8..=14).zip([4, 9, 23, 41, 68, 105, 154]) {
        let result = draw(&bare(&format!("K{order}")), Prefer::Crossings);
        assert!(crossings(&result) <= known, "K{order}: {}", crossings(&result));
        assert_eq!(result.lower_bound() == Some(known), order <= 9, "K{order}");
    }
}

#[test]
fn complete_bipartite_graphs_get_the_best_known_counts() {
    let thin = [7, 8, 11, 14, 17].map(|n: u64| (format!("K3,{n}"), (n - 3) * (n - 3) / 12));
    let wide = (5..=10).map(|n| format!("K4,{n}")).zip([2, 4, 6, 8, 12, 16]);
    for (name, known) in thin.into_iter().chain(wide) {
        let result = draw(&bare(&name), Prefer::Crossings);
        assert!(
            crossings(&result) == known && result.lower_bound() <= Some(known),
            "{name}: {result}"
        );
    }
}

#[test]
fn the_lower_bound_heeds_girth_cores_and_blocks() {
    let bound = |graph: Graph| draw(&graph.into(), Prefer::Distances).lower_bound().unwrap();
    let clique = |first: usize, size| {
        (first..first + size).flat_map(move |v| (first..v).map(move |u| (u, v)))
    };
    // Girth 8: 45 edges, where 40 fit.
    assert_eq!(bound(named("tutte-coxeter").graph), 5);
    let long_way_round = (8..60).map(|v| (v, (v + 1) % 60));
    assert_eq!(bound(Graph::new(60, clique(0, 9).chain(long_way_round)).unwrap()), 9);
    assert_eq!(bound(Graph::new(16, clique(0, 9).chain(clique(8, 8))).unwrap()), 9 + 4);
    assert_eq!(bound(Graph::new(20, (0..4).flat_map(|k| clique(5 * k, 5))).unwrap()), 3);
    // Among half of the vertices, by the crossing lemma. Euler's formula alone gives 345.
    assert!(bound(named("K30").graph) > 1500);
}

/// With loops, parallel edges, leaves, isolated vertices and several components.
fn untidy_graph(rng: &mut fastrand::Rng) -> Graph {
    let (mut count, mut edges) = (0, Vec::new());
    for _ in 0..rng.usize(1..4) {
        let size = rng.usize(8..16);
        let first = count - usize::from(count > 0 && rng.bool());
        let end = |rng: &mut fastrand::Rng| first + rng.usize(..size);
        edges.extend((0..rng.usize(size..6 * size)).map(|_| (end(rng), end(rng))));
        count = first + size;
    }
    edges.extend((0..rng.usize(..8)).map(|leaf| (rng.usize(..count), count + leaf)));
    Graph::new(count + 10, edges).unwrap()
}

#[test]
fn every_aim_keeps_the_graph_and_gives_each_vertex_room() {
    let (mut rng, mut refuted) = (fastrand::Rng::with_seed(15), 0);
    for round in 0..32 {
        let (subject, (_, prefer)) =
            (Subject::from(untidy_graph(&mut rng)), Prefer::NAMES[round % 4]);
        let result = draw_with(&subject, prefer, |options| options.seed = round as u64);
        assert_eq!(*result.drawing.graph(), subject.graph);
        if result.verdict == Verdict::NotToroidal {
            refuted += 1;
            let least = if prefer == Prefer::Crossings { 0.05 } else { 0.1 };
            assert!(
                nearest(&result.drawing) >= least,
                "round {round}: {}",
                nearest(&result.drawing)
            );
            assert!(
                (1..=crossings(&result)).contains(&result.lower_bound().unwrap()),
                "round {round}"
            );
            let is_crossing = |fault: &Fault| matches!(fault, Fault::EdgesMeet(..));
            assert!(result.certificate.faults().iter().all(is_crossing), "round {round}");
        }
    }
    assert!(refuted >= 16, "{refuted}");
}

#[test]
fn a_seed_repeats_on_any_number_of_threads_and_under_a_watcher() {
    let subject = bare("gp:17,4");
    let on = |threads, prefer, control: Control| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| draw_with(&subject, prefer, |options| options.control = control).drawing)
    };
    let shown = Arc::new(Mutex::new(Vec::new()));
    for &(_, prefer) in Prefer::NAMES {
        let all = Arc::clone(&shown);
        let watched =
            Control::default().watched_by(move |drawing| all.lock().unwrap().push(drawing));
        assert!(on(1, prefer, Control::default()) == on(3, prefer, watched), "{prefer}");
    }
    let shown = shown.lock().unwrap();
    assert!(shown.len() >= 2 && shown.iter().all(|drawing| *drawing.graph() == subject.graph));
}

#[test]
fn distances_find_the_shape_of_a_long_torus() {
    // Both diagonals of each square, so that it does not embed.
    let at = |i: usize, j: usize| i % 30 * 10 + j % 10;
    let steps = [(1, 0), (0, 1), (1, 1), (1, 9)];
    let edges = (0..300).flat_map(|v| steps.map(|(i, j)| (v, at(v / 10 + i, v % 10 + j))));
    let result = draw(&Graph::new(300, edges).unwrap().into(), Prefer::Distances);
    assert_eq!((result.prefer(), crossings(&result)), (Some(Prefer::Distances), 300));
    let [a, b] = result.drawing.cell().sides().map(|[x, y]| x.hypot(y));
    assert!((2.4..3.6).contains(&(a / b).max(b / a)), "{a} by {b}");
}

#[test]
fn pivots_unroll_a_large_graph() {
    let at = |i: usize, j: usize| i % 60 * 60 + j % 60;
    let steps = [(1, 0), (0, 1), (1, 1), (1, 59)];
    let edges = (0..3600).flat_map(|v| steps.map(|(i, j)| (v, at(v / 60 + i, v % 60 + j))));
    let result = draw(&Graph::new(3600, edges).unwrap().into(), Prefer::Distances);
    assert!(crossings(&result) < 4000, "{}", crossings(&result));
}

#[test]
fn heavy_edges_are_drawn_short() {
    let mut subject = bare("K12");
    let is_heavy =
        |edge| subject.graph.ends(edge).map(|v| v.0 / 4).windows(2).all(|p| p[0] == p[1]);
    let heavy = Vec::from_iter(subject.graph.edges().map(is_heavy));
    subject.weights = Some(heavy.iter().map(|&own| Some(if own { 3.0 } else { 1.0 })).collect());
    for prefer in [Prefer::Distances, Prefer::Auto] {
        let drawing = draw_with(&subject, prefer, |options| options.weights = true).drawing;
        let mean = |kind: bool| {
            let own =
                Vec::from_iter(subject.graph.edges().filter(|edge| heavy[edge.index()] == kind));
            own.iter().map(|&edge| drawing.length(edge)).sum::<f64>() / own.len() as f64
        };
        assert!(mean(true) < 0.7 * mean(false), "{prefer}: {} and {}", mean(true), mean(false));
    }
}

/// How many vertices some isometry of the drawing takes `first` to, and whether one of those turns it.
fn isometries(drawing: &Drawing, first: Vertex) -> (usize, bool) {
    let graph = drawing.graph();
    let star = |v: Vertex| {
        let vector = |&dart| drawing.cell().place(drawing.displacement(dart));
        Vec::from_iter(graph.darts_at(v).iter().map(vector))
    };
    let is_turned = |v: Vertex, twelfths: u8| {
        let (sin, cos) = (f64::from(twelfths) * 30f64.to_radians()).sin_cos();
        let has = |[x, y]: Point| {
            star(v).iter().any(|[a, b]| (cos * x - sin * y - a).hypot(sin * x + cos * y - b) < 1e-6)
        };
        star(first).into_iter().all(has)
    };
    let count = graph.vertices().filter(|&v| (0..12).any(|turn| is_turned(v, turn))).count();
    (count, graph.vertices().any(|v| (1..12).any(|turn| is_turned(v, turn))))
}

#[test]
fn the_symmetry_that_is_claimed_is_in_the_drawing() {
    let mut rotations = 0;
    for name in ["S5", "PSL(2,7)", "A5", "tutte-coxeter", "bicycle:6,6:x3+y+y2,y3+x+x2"] {
        let subject = named(name);
        let result = draw(&subject, Prefer::Symmetry);
        let [translations, rotation] = result.report(&subject).symmetry.expect(name);
        let free = subject.graph.vertices().take(8).map(|v| isometries(&result.drawing, v));
        let (count, turns) = free.max().unwrap();
        assert!(
            count >= translations * rotation && count > 1 && (turns || rotation == 1),
            "{name}"
        );
        assert!(nearest(&result.drawing) >= 0.1, "{name}");
        rotations += usize::from(rotation > 1);
    }
    assert!(rotations >= 2);
}

#[test]
fn auto_takes_the_aim_that_suits() {
    let mut rng = fastrand::Rng::with_seed(3);
    let dense = Graph::new(60, (0..500).map(|_| (rng.usize(..60), rng.usize(..60))))
        .unwrap()
        .simple_graph();
    let aim = |subject: &Subject| draw(subject, Prefer::Auto).prefer();
    assert_eq!(aim(&dense.into()), Some(Prefer::Distances));
    assert_eq!(aim(&named("bicycle:6,6:x3+y+y2,y3+x+x2")), Some(Prefer::Symmetry));
    let grid = named("grid:9,8").graph;
    let edges = grid.edges().map(|edge| grid.ends(edge).map(Vertex::index).into());
    assert_eq!(
        aim(&Graph::new(72, edges.chain([(0, 30), (5, 50)])).unwrap().into()),
        Some(Prefer::Crossings)
    );
    assert_eq!(aim(&named("heawood")), None);
}

#[test]
fn a_mesh_with_chords_keeps_its_drawing() {
    let mut rng = fastrand::Rng::with_seed(4);
    for mesh in [named("tri:60,60").graph, named("hex:50,50").graph] {
        let count = mesh.vertex_count();
        let own = mesh.edges().map(|edge| mesh.ends(edge).map(Vertex::index).into());
        let chords = Vec::from_iter((0..12).map(|_| (rng.usize(..count), rng.usize(..count))));
        let result = draw(&Graph::new(count, own.chain(chords)).unwrap().into(), Prefer::Auto);
        let wraps = result.drawing.wraps().values()[..mesh.edge_count()].to_vec().into();
        let without = Drawing::new(mesh, result.drawing.positions().clone(), wraps).unwrap();
        assert!(without.certify_crossing_free().is_some() && crossings(&result) < 12 * 100);
        assert!(
            result.certificate.faults().iter().all(|fault| matches!(fault, Fault::EdgesMeet(..)))
        );
    }
}

#[test]
fn each_coset_is_a_translate_of_the_first() {
    for (name, chain, counts) in [
        ("S4", "b", &[6][..]),
        ("S5", "b", &[24]),
        ("S6", "b", &[120]),
        ("coxeter:A4", "s1,s2;s1,s2,s3", &[5, 20]),
        ("S6", "auto", &[6, 30, 90]),
        ("circulant:12,1,4", "b", &[4]),
    ] {
        let subject = named(name).with_cosets(chain).unwrap();
        let (cosets, result) = (subject.cosets.clone().unwrap(), draw(&subject, Prefer::Auto));
        assert_eq!(
            Vec::from_iter((0..cosets.depth()).map(|level| cosets.count(level))),
            counts,
            "{name}"
        );
        assert_eq!(
            (result.method, result.reason.is_some()),
            ("cosets", result.verdict == Verdict::NotToroidal)
        );
        let shape = |g: Vertex| {
            Vec::from_iter(cosets.coset(0, g).into_iter().map(|h| gap(&result.drawing, g, h)))
        };
        let first = shape(Vertex(0));
        let is_copy = |&g: &Vertex| {
            shape(g).iter().zip(&first).all(|(p, q)| (p[0] - q[0]).hypot(p[1] - q[1]) < 1e-9)
        };
        let copies = subject.graph.vertices().filter(is_copy).map(|g| cosets.of(0, g));
        assert_eq!(std::collections::HashSet::<_>::from_iter(copies).len(), counts[0], "{name}");
    }
}

#[test]
fn cosets_that_make_no_sense_are_refused() {
    for (name, chain, cause) in [
        ("petersen", "auto", "Cayley graph"),
        ("S4", "a,b", "whole group"),
        ("S4", "a^2", "only the identity"),
        ("S4", "b;a", "not within"),
        ("S4", "q", "no word"),
        ("Z7", "auto", "no subgroup"),
    ] {
        let error = named(name).with_cosets(chain).unwrap_err().to_string();
        assert!(error.contains(cause), "{name}: {error}");
    }
}
