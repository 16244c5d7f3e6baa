//! Large lattices, Cayley graphs, and eigenvalues on both backends.

use std::collections::HashSet;
use std::io::Write;

use toroidal::{Backend, Drawer, Drawing, Embedding, Method, Options, Subject, Verdict};
use toroidal_core::unstable::random;

fn subject(name: &str) -> Subject {
    toroidal::named(name, u64::MAX).unwrap()
}

fn drawer(method: Method, backend: Backend) -> Result<Drawer, toroidal::Error> {
    let mut options = Options::default();
    (options.method, options.backend) = (method, backend);
    Drawer::new(options)
}

#[test]
fn bare_lattices_of_tens_of_thousands_embed_by_their_planes() {
    let spectral = drawer(Method::Spectral, Backend::Cpu).unwrap();
    for name in ["grid:200,200", "hex:40,300", "circulant:50021,1,224,225"] {
        let outcome = spectral.draw(&random::relabelled(&subject(name).graph, 1)).unwrap();
        assert!(
            outcome.certificate.is_crossing_free() && outcome.verdict == Verdict::Toroidal,
            "{name}"
        );
    }
}

#[test]
fn a_large_lattice_keeps_its_own_map() {
    for name in
        ["grid:90,70", "tri:50,60,7", "hex:70,50", "hex:2,2000", "grid:2,4000", "tri:3,1000"]
    {
        let lattice = subject(name);
        let outcome = toroidal::draw(&lattice).unwrap();
        let Some(Embedding::Map(map)) = &lattice.embedding else { panic!("not a map") };
        assert!(outcome.certificate.is_crossing_free() && &outcome.drawing.map() == map, "{name}");
    }
}

/// The number of translations of the torus that carry the vertices onto one another.
fn translations(drawing: &Drawing) -> usize {
    let key = |point: [f64; 2]| point.map(|x| ((x + 2.123_456_7) * 1e6) as u64 % 1_000_000);
    let points = drawing.positions().values();
    let taken: HashSet<_> = points.iter().map(|&point| key(point)).collect();
    assert_eq!(taken.len(), points.len(), "two vertices are on one spot");
    let keeps_all = |to: &&[f64; 2]| {
        points.iter().all(|p| taken.contains(&key([0, 1].map(|i| p[i] + to[i] - points[0][i]))))
    };
    points.iter().filter(keeps_all).count()
}

#[test]
fn cayley_graphs_that_do_not_embed_are_drawn_apart_symmetric_and_short() {
    let least = [
        ("S5", 2),
        ("S7", 7),
        ("PSL(2,13)", 6),
        ("heisenberg:7", 7),
        ("bicycle:6,6:x3+y+y2,y3+x+x2", 36),
    ];
    for (name, symmetry) in least {
        let cayley = subject(name);
        let mut options = toroidal::Options::default();
        options.prefer = toroidal::Prefer::Symmetry;
        let outcome = toroidal::Drawer::new(options).unwrap().draw(&cayley).unwrap();
        assert_eq!(outcome.verdict, Verdict::NotToroidal);
        assert!(translations(&outcome.drawing) >= symmetry, "{name}");
        // Edges between random points have a mean length of 0.38 of the cell's side.
        let random = 0.38 * (cayley.graph.vertex_count() as f64).sqrt();
        assert!(
            outcome.drawing.mean_length() < 0.7 * random,
            "{name}: {}",
            outcome.drawing.mean_length()
        );
    }
}

#[test]
fn both_backends_find_the_fourfold_eigenvalues_of_a_large_grid() {
    let graph = random::relabelled(&subject("grid:200,200").graph, 2);
    let lowest = 2.0 - 2.0 * (std::f64::consts::TAU / 200.0).cos();
    for backend in [Backend::Cpu, Backend::Gpu] {
        let Ok(drawer) = drawer(Method::Auto, backend) else {
            assert!(std::env::var_os("CI").is_none(), "CI must run the GPU tests");
            let _ = writeln!(std::io::stderr(), "skipped: there is no GPU adapter");
            continue;
        };
        let spectrum = drawer.spectrum(&graph, 9).unwrap();
        assert_eq!(spectrum.eigenspaces(), [0..1, 1..5, 5..9]);
        let exact = [1.0, 2.0].into_iter().flat_map(|times| [times * lowest; 4]);
        assert!(
            spectrum.eigenvalues()[1..]
                .iter()
                .zip(exact)
                .all(|(found, exact)| (found / exact - 1.0).abs() < 1e-7)
        );
        assert!(spectrum.residual() < 1e-6);
    }
}

#[test]
fn the_platonic_solids_come_out_regular() {
    for name in ["tetrahedron", "cube", "octahedron", "dodecahedron", "icosahedron"] {
        let graph = subject(name).graph;
        let spectrum = drawer(Method::Auto, Backend::Cpu).unwrap().spectrum(&graph, 5).unwrap();
        let axes = spectrum.drawing(3);
        let radii = graph.vertices().map(|v| axes.iter().map(|axis| axis[v].powi(2)).sum());
        let lengths = graph
            .edges()
            .map(|e| graph.ends(e))
            .map(|[u, v]| axes.iter().map(|a| (a[u] - a[v]).powi(2)).sum());
        for squares in [Vec::<f64>::from_iter(radii), Vec::from_iter(lengths)] {
            assert!(
                squares.iter().all(|square| (square / squares[0] - 1.0).abs() < 1e-9),
                "{name}"
            );
        }
        assert!(spectrum.is_symmetric_in(3) && !spectrum.is_symmetric_in(2));
    }
}

#[test]
fn a_large_bare_graph_is_drawn_under_its_own_numbers() {
    let mesh = random::relabelled(&subject("tri:230,230").graph, 2);
    let pairs = mesh.edges().map(|edge| mesh.ends(edge).map(|v| v.0 as usize).into());
    let lone = mesh.vertex_count();
    let graph = toroidal::Graph::new(lone + 2, pairs.chain([(5, 5), (7, lone)])).unwrap();
    let outcome = toroidal::draw(&graph).unwrap();
    assert_eq!((outcome.verdict, outcome.drawing.graph()), (Verdict::Toroidal, &graph));
    assert!(outcome.certificate.is_crossing_free());
    assert_eq!(outcome.drawing.certify(&Default::default()), Ok(outcome.certificate));
}
