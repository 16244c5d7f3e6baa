//! Eigenvalues against formulas, and planes against their definition.

use std::f64::consts::{PI, TAU};

use toroidal_core::unstable::random;
use toroidal_core::{Control, Graph, Permutation, Vertex, named};
use toroidal_spectral::{Error, Planes, Spectrum, random_automorphisms};

fn graph(name: &str) -> Graph {
    named(name, u64::MAX).unwrap().graph
}

fn assert_spectrum(graph: &Graph, count: usize, exact: impl IntoIterator<Item = f64>) -> Spectrum {
    let mut exact = Vec::from_iter(exact);
    exact.sort_by(f64::total_cmp);
    let spectrum =
        Spectrum::new(&random::relabelled(graph, 1), count, &Default::default()).unwrap();
    assert_eq!(spectrum.eigenvalues().len(), count.min(graph.vertex_count()));
    for (found, exact) in spectrum.eigenvalues().iter().zip(exact) {
        assert!((found - exact).abs() <= 1e-7 * exact + 1e-14, "{found} is not {exact}");
    }
    assert!(spectrum.residual() < 1e-6, "{}", spectrum.residual());
    spectrum
}

fn cycle(n: usize) -> impl Iterator<Item = f64> + Clone {
    (0..n).map(move |k| 2.0 - 2.0 * (TAU * k as f64 / n as f64).cos())
}

fn multiplicities(spectrum: &Spectrum) -> Vec<usize> {
    spectrum.eigenspaces().iter().map(|space| space.len()).collect()
}

#[test]
fn grids_keep_every_copy_of_an_eigenvalue() {
    for (side, count, expected) in [(4, 11, &[1, 4, 6][..]), (60, 13, &[1, 4, 4, 4])] {
        let exact = cycle(side).flat_map(|a| cycle(side).map(move |b| a + b));
        let spectrum = assert_spectrum(&graph(&format!("grid:{side},{side}")), count, exact);
        assert_eq!(multiplicities(&spectrum), expected);
        let vectors = spectrum.eigenvectors();
        for (i, j) in (0..count).flat_map(|j| (0..=j).map(move |i| (i, j))) {
            let dot: f64 =
                vectors[i].values().iter().zip(vectors[j].values()).map(|(a, b)| a * b).sum();
            assert!((dot - f64::from(i == j)).abs() < 1e-6);
        }
    }
}

#[test]
fn paths_stars_and_expanders_converge() {
    let path = (0..5000).map(|k| 4.0 * (PI * f64::from(k) / 10_000.0).sin().powi(2));
    assert_spectrum(&graph("path:5000"), 6, path);
    let long = (0..6).map(|k| 4.0 * (PI * f64::from(k) / 600_000.0).sin().powi(2));
    assert_spectrum(&graph("path:300000"), 6, long);
    assert_spectrum(
        &graph("grid:40,40"),
        60,
        cycle(40).flat_map(|a| cycle(40).map(move |b| a + b)),
    );
    assert_spectrum(&graph("K1,3000"), 5, [0.0, 1.0, 1.0, 1.0, 1.0]);
    assert_spectrum(&graph("K300"), 3, [0.0, 300.0, 300.0]);
    assert_spectrum(&graph("hypercube:10"), 12, [0.0].into_iter().chain([2.0; 10]).chain([4.0]));
}

#[test]
fn components_loops_and_tiny_graphs() {
    let k5 = (0..5).flat_map(|v| (0..v).map(move |u| (u, v)));
    assert_spectrum(&Graph::new(6, k5).unwrap(), 3, [0.0, 0.0, 5.0]);
    assert_spectrum(&graph("K3"), 10, [0.0, 3.0, 3.0]);
    assert_spectrum(&graph("K0"), 4, []);
    assert_spectrum(&Graph::new(2, [(0, 1), (0, 1), (1, 1)]).unwrap(), 2, [0.0, 4.0]);
}

#[test]
fn naurus_second_eigenvalue_is_one_six_times() {
    assert_spectrum(&graph("nauru"), 7, [0.0].into_iter().chain([1.0; 6]));
}

#[test]
fn random_automorphisms_reach_the_whole_group() {
    for (name, order) in [("petersen", 120), ("heawood", 336), ("K3,3", 72), ("frucht", 1)] {
        let graph = random::relabelled(&graph(name), 5);
        let found = random_automorphisms(&graph, 12 * order, 0, &Control::default()).unwrap();
        assert!(found.iter().all(|found| found.is_automorphism_of(&graph)));
        assert_eq!(std::collections::HashSet::<_>::from_iter(found).len() + 1, order, "{name}");
    }
}

#[test]
fn planes_lie_in_eigenspaces_and_are_turned() {
    let heawood = graph("heawood");
    let sigma = Permutation::from_images((0..14).map(|v| (v + 2) % 14).collect()).unwrap();
    let planes = Planes::new(&heawood, &sigma, None, &Control::default()).unwrap();
    let rotational: Vec<_> =
        (0..planes.len()).filter(|&plane| planes.is_rotational(plane)).collect();
    assert_eq!(rotational.len(), 6);
    for (rank, plane) in rotational.into_iter().enumerate() {
        let expected = 3.0 + if rank < 3 { -(2f64.sqrt()) } else { 2f64.sqrt() };
        assert!((planes.eigenvalue(plane) - expected).abs() < 1e-12);
        let angles = planes.angles(plane);
        let turn = |v: Vertex| TAU * (angles[sigma.apply(v)] - angles[v]);
        for v in heawood.vertices() {
            // All entries have one size here, so the angles alone must make an eigenvector.
            let pull: f64 =
                heawood.neighbours(v).map(|u| (TAU * (angles[u] - angles[v])).cos()).sum();
            assert!((3.0 - pull - expected).abs() < 1e-9);
            assert!((turn(v) - turn(Vertex(0))).cos() > 1.0 - 1e-12);
        }
    }
    assert!(planes.drawing(planes.lowest_pair().unwrap()).certify_crossing_free().is_some());
}

#[test]
fn given_permutations_are_checked() {
    let planes = |first: [u32; 4], second: [u32; 4]| {
        let [first, second] = [first, second].map(|p| Permutation::from_images(p.into()).unwrap());
        Planes::new(&graph("cycle:4"), &first, Some(&second), &Control::default()).err()
    };
    assert_eq!(planes([1, 2, 3, 0], [1, 0, 2, 3]), Some(Error::NotAnAutomorphism));
    assert_eq!(planes([1, 2, 3, 0], [0, 3, 2, 1]), Some(Error::NotCommuting));
}
