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
