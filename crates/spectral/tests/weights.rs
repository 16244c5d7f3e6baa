//! Weighted and normalised Laplacians, against their definitions.

use toroidal_core::{Control, Graph, Permutation, Subject, Table, Vertex, named};
use toroidal_spectral::{Error, Laplacian, Planes, Spectrum};

fn weighted(graph: Graph, weight: impl FnMut(usize) -> f64) -> Subject {
    let mut subject = Subject::from(graph);
    subject.weights = Some((0..subject.graph.edge_count()).map(weight).map(Some).collect());
    subject
}

fn spectrum(subject: &Subject, is_normalised: bool, count: usize) -> Spectrum {
    let plain = Laplacian::weighted(subject).unwrap();
    let laplacian = if is_normalised { plain.normalised() } else { plain };
    Spectrum::of(&laplacian, count, &Default::default()).unwrap()
}

/// ‖Lx − λx‖, edge by edge.
fn residual(subject: &Subject, is_normalised: bool, value: f64, x: &Table<Vertex, f64>) -> f64 {
    let (graph, weights) = (&subject.graph, subject.checked_weights().unwrap());
    let links = |v| graph.darts_with_heads(v).map(|(dart, u)| (u, weights[dart.edge()]));
    let root =
        |v| if is_normalised { links(v).map(|link| link.1).sum::<f64>().sqrt() } else { 1.0 };
    let product =
        |v| links(v).map(|(u, w)| w * (x[v] / root(v) - x[u] / root(u))).sum::<f64>() / root(v);
    graph.vertices().map(|v| (product(v) - value * x[v]).powi(2)).sum::<f64>().sqrt()
}

#[test]
fn weights_over_four_orders_of_magnitude_converge() {
    let mut random = fastrand::Rng::with_seed(4);
    for (name, lowest) in
        [("grid:9,9", -2.0), ("tri:60,60", -4.0), ("hex:40,40", 0.0), ("path:2000", -2.0)]
    {
        let graph = named(name, u64::MAX).unwrap().graph;
        let subject = weighted(graph, |_| 10f64.powf(lowest + 4.0 * random.f64()));
        for is_normalised in [false, true] {
            let found = spectrum(&subject, is_normalised, 6);
            assert!(found.residual() < 1e-6, "{name}: {}", found.residual());
            for (&value, x) in found.eigenvalues().iter().zip(found.eigenvectors()) {
                let length: f64 = x.values().iter().map(|x| x * x).sum();
                let miss = residual(&subject, is_normalised, value, x);
                assert!((length - 1.0).abs() < 1e-6 && miss < 1e-6, "{name}: {length}, {miss}");
            }
        }
    }
}

#[test]
fn a_grid_with_two_weights_has_the_eigenvalues_of_the_formula() {
    let (side, weights) = (40, [0.1, 70.0]);
    let subject = weighted(named("grid:40,40", u64::MAX).unwrap().graph, |edge| weights[edge % 2]);
    let cycle = |k: i32| 2.0 - 2.0 * (std::f64::consts::TAU * f64::from(k) / f64::from(side)).cos();
    let exact = [0, 1, 1, 2, 2].map(|k| weights[0] * cycle(k));
    for (is_normalised, degree) in [(false, 1.0), (true, 2.0 * (weights[0] + weights[1]))] {
        for (found, exact) in spectrum(&subject, is_normalised, 5).eigenvalues().iter().zip(exact) {
            assert!((found - exact / degree).abs() <= 1e-7 * found, "{found} is not {exact}");
        }
    }
    // The translations keep the weights, and their lowest plane has the same eigenvalue.
    let steps = named("grid:40,40", u64::MAX).unwrap().symmetries;
    let laplacian = Laplacian::weighted(&subject).unwrap();
    let planes = Planes::of(&laplacian, &steps[0], Some(&steps[1]), &Control::default()).unwrap();
    assert!((planes.eigenvalue(0) - exact[1]).abs() < 1e-12);
}

#[test]
fn an_edge_of_weight_zero_joins_nothing() {
    let subject = weighted(Graph::new(4, [(0, 1), (1, 2)]).unwrap(), |edge| [3.0, 0.0][edge]);
    for (is_normalised, last) in [(false, 6.0), (true, 2.0)] {
        let found = spectrum(&subject, is_normalised, 4);
        assert_eq!(found.eigenvalues()[..3], [0.0; 3]);
        assert!((found.eigenvalues()[3] - last).abs() < 1e-12);
    }
}

#[test]
fn an_automorphism_must_keep_the_weights() {
    let subject = weighted(named("cycle:4", 100).unwrap().graph, |edge| 1.0 + edge as f64);
    let turn = Permutation::from_images(vec![1, 2, 3, 0]).unwrap();
    let planes =
        Planes::of(&Laplacian::weighted(&subject).unwrap(), &turn, None, &Control::default());
    assert_eq!(planes.err(), Some(Error::ChangesWeights));
}

/// All eigenvalues of the Laplacian, by faer's dense solver.
fn dense_eigenvalues(subject: &Subject) -> Vec<f64> {
    let (graph, weights) = (&subject.graph, subject.checked_weights().unwrap());
    let mut matrix = faer::Mat::<f64>::zeros(graph.vertex_count(), graph.vertex_count());
    for v in graph.vertices() {
        for (dart, u) in graph.darts_with_heads(v) {
            matrix[(v.index(), v.index())] += weights[dart.edge()];
            matrix[(v.index(), u.index())] -= weights[dart.edge()];
        }
    }
    matrix.self_adjoint_eigenvalues(faer::Side::Lower).unwrap()
}

#[test]
fn weights_over_many_orders_give_the_eigenvalues_of_a_dense_solver() {
    let mut random = fastrand::Rng::with_seed(24);
    let names = ["grid:22,23", "tri:8,9", "path:400", "gp:200,17", "hypercube:9", "K4,300"];
    let weightings: [fn(&mut fastrand::Rng) -> f64; 6] = [
        |random| 10f64.powf(27.0 * random.f64() - 18.0),
        |random| if random.u32(..90) == 0 { 1e9 } else { 1.0 },
        |random| if random.u32(..90) == 0 { 1e8 } else { 0.5 + random.f64() },
        |random| if random.u32(..40) == 0 { 1e-17 } else { 1.0 },
        |random| (-(6.0 * random.f64()).powi(2)).exp(),
        |random| 1e-18 * (1.0 + random.f64()),
    ];
    for (name, (kind, weighting)) in
        names.into_iter().flat_map(|name| weightings.iter().enumerate().map(move |own| (name, own)))
    {
        let subject = weighted(named(name, u64::MAX).unwrap().graph, |_| weighting(&mut random));
        let (exact, count) = (dense_eigenvalues(&subject), random.usize(2..14));
        // The dense solver has a rounding error of its own.
        let rounding = 50.0 * f64::EPSILON * exact[exact.len() - 1];
        let laplacian = Laplacian::weighted(&subject).unwrap();
        let highest = Spectrum::highest(&laplacian, count, &Default::default()).unwrap();
        let ends = [(spectrum(&subject, false, count), 0), (highest, exact.len() - count)];
        for (found, first) in ends {
            let case = format!("{name}, weights of kind {kind}, from {first}");
            assert!(found.is_accurate(), "{case}");
            for (value, exact) in found.eigenvalues().iter().zip(&exact[first..]) {
                assert!(
                    (value - exact).abs() <= (1e-6 * exact).max(rounding),
                    "{case}: {value} is not {exact}"
                );
            }
            for (i, x) in found.eigenvectors().iter().enumerate() {
                for (j, y) in found.eigenvectors().iter().enumerate() {
                    let product: f64 = x.values().iter().zip(y.values()).map(|(x, y)| x * y).sum();
                    assert!((product - f64::from(i == j)).abs() < 1e-7, "{case}: {product}");
                }
            }
        }
    }
}

#[test]
fn a_list_that_ends_inside_a_repeated_eigenvalue_is_cut() {
    // The multiplicities begin 1, 4, 4 for the grids, and 1, 9 for the hypercube.
    for (name, whole) in
        [("grid:9,9", 5), ("grid:30,30", 9), ("grid:50,50", 5), ("hypercube:9", 10)]
    {
        let graph = named(name, u64::MAX).unwrap().graph;
        let is_cut = |count| Spectrum::new(&graph, count, &Default::default()).unwrap().is_cut();
        assert_eq!([whole - 1, whole, whole + 1].map(is_cut), [true, false, true], "{name}");
    }
}
