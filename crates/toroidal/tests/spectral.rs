//! The spectral method on relabelled graphs, and the two backends side by side.

use std::io::Write;

use toroidal::{
    Averaging, Backend, DrawResult, Drawer, Graph, Method, Options, Permutation, Subject, Verdict,
};
use toroidal_core::unstable::random;

fn subject(name: &str) -> Subject {
    toroidal::named(name, u64::MAX).unwrap()
}

fn drawer(backend: Backend, change: impl Fn(&mut Options)) -> Option<Drawer> {
    let mut options = Options::default();
    (options.method, options.backend) = (Method::Spectral, backend);
    change(&mut options);
    let drawer = Drawer::new(options);
    if let Err(cause) = &drawer {
        assert!(std::env::var_os("CI").is_none(), "CI must run the GPU tests: {cause}");
        let _ = writeln!(std::io::stderr(), "skipped: {cause}");
    }
    drawer.ok()
}

fn draw(name: &str, change: impl Fn(&mut Options)) -> DrawResult {
    drawer(Backend::Cpu, change).unwrap().draw(&subject(name)).unwrap()
}

fn assert_all_embed(graphs: &[(String, Graph)], relabellings: u64) {
    let all = || graphs.iter().flat_map(|named| (0..relabellings).map(move |seed| (named, seed)));
    let subjects: Vec<Subject> =
        all().map(|((_, g), seed)| random::relabelled(g, seed).into()).collect();
    for backend in [Backend::Cpu, Backend::Gpu] {
        let outcomes = drawer(backend, |_| ()).map(|drawer| drawer.draw_all(&subjects));
        for (((name, _), seed), outcome) in all().zip(outcomes.into_iter().flatten()) {
            let outcome = outcome.unwrap();
            assert!(outcome.certificate.is_crossing_free(), "{name}, seed {seed}, {backend:?}");
            assert_eq!((outcome.verdict, outcome.backend), (Verdict::Toroidal, backend), "{name}");
        }
    }
}

fn graphs(names: &str) -> Vec<(String, Graph)> {
    names.split_whitespace().map(|name| (name.into(), subject(name).graph)).collect()
}

#[test]
fn the_papers_graphs_and_two_of_its_failures() {
    let names = "K5 K6 K7 K3,3 K4,4 heawood pappus dyck grid:6,4 grid:6,6 hex:6,6 hex:8,6 \
        mobius-kantor nauru";
    assert_all_embed(&graphs(names), 8);
}

#[test]
fn long_large_and_twisted_lattices() {
    let names = "grid:20,3 grid:333,3 grid:32,32 grid:40,25 hex:20,3 hex:12,9,4 hex:25,20 tri:3,30 \
        circulant:13,1,3,4 circulant:50,1,2,3 circulant:101,3,7,10 circulant:500,1,22,23";
    assert_all_embed(&graphs(names), 2);
}

#[test]
fn triangulations_with_no_symmetry() {
    let random = [(17, 18), (25, 20), (40, 10), (8, 8)].map(|(m, n)| {
        (format!("{m} by {n}"), random::triangulation(m, n, 5000, 1).unwrap().graph().clone())
    });
    assert_all_embed(&random, 3);
}

#[test]
fn k7_and_heawood_are_regular() {
    for (name, sides) in [("K7", 3), ("heawood", 6)] {
        let drawing = draw(name, |_| ()).drawing;
        let map = drawing.map();
        assert!(map.faces().all(|face| map.boundary(face).count() == sides));
        assert!(drawing.unevenness() < 1e-6);
        assert!((drawing.cell().sides()[1][0] - 0.5).abs() < 1e-9);
    }
}

#[test]
fn failure_claims_nothing_and_bounds_refute() {
    let desargues = draw("desargues", |_| ());
    assert_eq!(
        (desargues.verdict, desargues.certificate.is_crossing_free()),
        (Verdict::Unknown, false)
    );
    assert_eq!(draw("K8", |_| ()).verdict, Verdict::NotToroidal);
    assert_eq!(draw("cube", |_| ()).verdict, Verdict::Planar);
}

#[test]
fn a_given_automorphism_becomes_a_translation() {
    let sigma = Permutation::from_images(vec![2, 0, 4, 1, 6, 3, 5]).unwrap();
    let drawing = draw("K7", |options| options.automorphism = Some(sigma.clone())).drawing;
    let shift =
        |v, axis: usize| drawing.positions()[sigma.apply(v)][axis] - drawing.positions()[v][axis];
    for (v, axis) in drawing.graph().vertices().flat_map(|v| [(v, 0), (v, 1)]) {
        let miss = shift(v, axis) - shift(toroidal::Vertex(0), axis);
        assert!((miss - miss.round()).abs() < 1e-9);
    }
}

#[test]
fn the_backends_agree() {
    let map = |side| {
        let faces = random::triangulation(side, side, 4 * side * side, 2).unwrap();
        let Ok(toroidal::Embedding::Map(map)) = faces.embedding() else { panic!("not a map") };
        Subject::from(map)
    };
    let subjects = [3, 5, 12, 40].map(map);
    let kinds = [Averaging::Neighbours, Averaging::Dual];
    for (averaging, iterations) in
        kinds.into_iter().flat_map(|kind| [(kind, None), (kind, Some(4))])
    {
        let on = |backend| {
            let choose = |o: &mut Options| {
                (o.method, o.averaging, o.iterations) = (Method::Auto, averaging, iterations)
            };
            Some(drawer(backend, choose)?.draw_all(&subjects))
        };
        let (Some(cpu), Some(gpu)) = (on(Backend::Cpu), on(Backend::Gpu)) else { return };
        for (cpu, gpu) in cpu.into_iter().zip(gpu) {
            let [cpu, gpu] = [cpu, gpu].map(|outcome| outcome.unwrap().drawing);
            let tolerance = if iterations.is_some() { 1e-5 } else { 1e-9 };
            for dart in cpu.graph().darts() {
                let [a, b] = [&cpu, &gpu].map(|d| d.cell().length(d.displacement(dart)));
                assert!((a - b).abs() < tolerance, "{averaging:?} {iterations:?}: {a} and {b}");
            }
        }
    }
}
