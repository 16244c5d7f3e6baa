//! Each method of the eigensolver, on the spectra that are hard for it.

use std::f64::consts::TAU;

use toroidal_core::unstable::random;
use toroidal_core::{Graph, Permutation, Subject, Weights, named};
use toroidal_spectral::{Laplacian, Spectrum};

fn subject(name: &str) -> Subject {
    named(name, u64::MAX).unwrap()
}

/// Both ends of the spectrum must be those of `all`, with orthonormal vectors.
fn assert_ends(laplacian: &Laplacian, count: usize, all: &[f64], name: &str) {
    let ends = [
        (Spectrum::of(laplacian, count, &Default::default()), &all[..count]),
        (Spectrum::highest(laplacian, count, &Default::default()), &all[all.len() - count..]),
    ];
    for (spectrum, exact) in ends {
        let spectrum = spectrum.unwrap();
        assert_eq!(spectrum.eigenvalues().len(), count);
        for (found, exact) in spectrum.eigenvalues().iter().zip(exact) {
            assert!(
                (found - exact).abs() <= 1e-9 * (1.0 + exact),
                "{name}: {found} is not {exact}"
            );
        }
        assert!(spectrum.residual() < 1e-6, "{name}: {}", spectrum.residual());
        let vectors = spectrum.eigenvectors();
        for (i, j) in (0..count).flat_map(|j| (0..=j).map(move |i| (i, j))) {
            let dot: f64 =
                vectors[i].values().iter().zip(vectors[j].values()).map(|(a, b)| a * b).sum();
            assert!((dot - f64::from(i == j)).abs() < 1e-8, "{name}: {i} by {j} is {dot}");
        }
    }
}

fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values
}

fn of_cycles(sides: &[usize]) -> Vec<f64> {
    sorted(sides.iter().fold(vec![0.0], |sums, &side| {
        let own = (0..side).map(|k| 2.0 - 2.0 * (TAU * k as f64 / side as f64).cos());
        own.flat_map(|value| sums.iter().map(move |sum| sum + value)).collect()
    }))
}

fn bare(name: &str) -> Laplacian {
    Laplacian::new(&random::relabelled(&subject(name).graph, 1))
}

fn densely(laplacian: &Laplacian) -> Vec<f64> {
    Spectrum::of(laplacian, 2000, &Default::default()).unwrap().eigenvalues().to_vec()
}

#[test]
fn the_12_cube_keeps_all_copies() {
    let all = sorted((0..4096u32).map(|v| 2.0 * f64::from(v.count_ones())));
    let spectrum = Spectrum::of(&bare("hypercube:12"), 90, &Default::default()).unwrap();
    assert!(spectrum.eigenvalues().iter().zip(&all).all(|(a, b)| (a - b).abs() < 1e-9));
    assert_eq!(Vec::from_iter(spectrum.eigenspaces().iter().map(|own| own.len())), [1, 12, 66, 11]);
}

#[test]
fn lanczos_finds_more_copies_than_its_block_has_vectors() {
    assert_ends(&bare("C12xC12xC12"), 100, &of_cycles(&[12; 3]), "the cubic lattice");
    assert_ends(&bare("grid:50,50"), 150, &of_cycles(&[50, 50]), "the grid");
    let cube = sorted((0..1024u32).map(|v| 2.0 * f64::from(v.count_ones())));
    assert_ends(&bare("hypercube:10"), 60, &cube, "the 10-cube");
    let star = sorted([0.0, 1501.0].into_iter().chain([1.0; 1499]));
    assert_ends(&bare("K1,1500"), 30, &star, "the star");
}

#[test]
fn a_spider_has_a_copy_for_each_leg() {
    // With the centre at rest, 19 independent motions of the legs share each eigenvalue.
    let (legs, length) = (20, 40);
    let ends = (0..legs * length).map(|v| (v + 1, if v % length == 0 { 0 } else { v }));
    let laplacian = Laplacian::new(&Graph::new(legs * length + 1, ends).unwrap());
    assert_ends(&laplacian, 45, &densely(&laplacian), "the spider");
}

#[test]
fn the_filter_suits_uneven_degrees_and_both_ends() {
    let sparse = random::simple_graph(2400, 9000, 3).unwrap();
    let ends = sparse.edges().map(|edge| sparse.ends(edge).map(|v| v.index()).into());
    let graph = Graph::new(2400, ends.chain((1..600).map(|v| (0, v)))).unwrap();
    let all = Spectrum::new(&graph, 2400, &Default::default()).unwrap();
    assert_ends(&Laplacian::new(&graph), 12, all.eigenvalues(), "an expander with a hub");
}

#[test]
fn characters_give_the_spectrum_of_the_whole() {
    let names = ["grid:33,32", "hex:24,25", "tri:36,30", "circulant:1100,1,7,550", "PSL(2,13)"];
    let groups = ["D520", "C10xC10xC12", "S5xC10", "wallpaper:p4,16,16", "SL(2,11)"];
    for name in names.into_iter().chain(groups) {
        let Subject { graph, symmetries, .. } = subject(name);
        assert!(graph.vertex_count() >= 1000 && !symmetries.is_empty(), "{name}");
        let (whole, split) =
            (Laplacian::new(&graph), Laplacian::new(&graph).with_symmetries(&symmetries));
        let all = densely(&whole);
        [3, 40].into_iter().for_each(|count| assert_ends(&split, count, &all, name));
    }
}

#[test]
fn symmetries_are_used_only_if_they_keep_edges_and_weights() {
    let mut grid = subject("grid:32,32");
    let swap = (0..1024).map(|v| if v < 2 { 1 - v } else { v }).collect();
    grid.symmetries.insert(0, Permutation::from_images(swap).unwrap());
    // The first weights are kept by both translations, the second by one, and the third by none.
    for period in [2, 64, 7] {
        let weight = |edge: usize| Some(1.0 + (edge % period) as f64 / period as f64);
        grid.weights = Some(Weights::from_iter((0..2048).map(weight)));
        let whole = Laplacian::weighted(&grid).unwrap();
        for whole in [whole.clone(), whole.normalised()] {
            let split = whole.clone().with_symmetries(&grid.symmetries);
            assert_ends(&split, 7, &densely(&whole), "the weighted grid");
        }
    }
}

#[test]
fn the_highest_come_from_all_components() {
    let graph = Graph::new(8, [(0, 1), (1, 2), (2, 0), (3, 4), (5, 5)]).unwrap();
    let all = [0.0, 0.0, 0.0, 0.0, 0.0, 2.0, 3.0, 3.0];
    (0..=8).for_each(|count| assert_ends(&Laplacian::new(&graph), count, &all, "components"));
}

#[test]
fn an_expander_with_a_long_tail_still_gets_multigrid() {
    let core = random::simple_graph(3000, 15_000, 2).unwrap();
    let ends = core.edges().map(|edge| core.ends(edge).map(|v| v.index()).into());
    let graph = Graph::new(9000, ends.chain((2999..8999).map(|v| (v, v + 1)))).unwrap();
    let spectrum = Spectrum::new(&graph, 6, &Default::default()).unwrap();
    // A path of 6,000 has its k-th eigenvalue between those with a fixed and with a free end.
    let of_path = |k: f64| (TAU * k / 12_000.0).powi(2);
    for (k, &value) in (1..).zip(&spectrum.eigenvalues()[1..]) {
        assert!((of_path(f64::from(k) - 0.51)..of_path(k.into())).contains(&value), "{value}");
    }
    assert!(spectrum.residual() < 1e-8);
}

#[test]
fn a_block_inside_one_eigenspace_converges() {
    for (name, exact) in [("K40,2500", 40.0), ("K30,3000", 30.0)] {
        let spectrum = Spectrum::new(&subject(name).graph, 10, &Default::default()).unwrap();
        assert!(spectrum.eigenvalues()[1..].iter().all(|value| (value - exact).abs() < 1e-9));
        assert!(spectrum.residual() < 9e-7 && spectrum.is_cut(), "{}", spectrum.residual());
    }
}
