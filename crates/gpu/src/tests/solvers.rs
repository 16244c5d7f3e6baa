//! The eigensolver on the device.

use toroidal_core::backend::Costs;
use toroidal_core::unstable::random;
use toroidal_core::{Graph, Subject, Weights, named};
use toroidal_spectral::unstable::solver_on;
use toroidal_spectral::{Laplacian, Spectrum};

use super::{gpu, small_gpu};
use crate::Gpu;

fn mesh(side: usize) -> Graph {
    let faces = random::triangulation(side, side + 1, side * side, 1).unwrap();
    faces.embedding().unwrap().map().graph().clone()
}

fn costs_of_agreeing(gpu: &Gpu, laplacian: &Laplacian, count: usize) -> Costs {
    gpu.start_meter();
    let ours = Spectrum::of(laplacian, count, &solver_on(Some(gpu))).unwrap();
    let expected = Spectrum::of(laplacian, count, &solver_on(None)).unwrap();
    for (ours, expected) in ours.eigenvalues().iter().zip(expected.eigenvalues()) {
        assert!((ours - expected).abs() <= 1e-8 * expected, "{ours} is not {expected}");
    }
    assert!(ours.residual() < 1e-6);
    let costs = gpu.stop_meter();
    assert!(costs.iterations > 2);
    costs
}

#[test]
fn only_small_matrices_cross_in_an_iteration() {
    let Some(gpu) = gpu() else { return };
    let [small, large] =
        [50, 160].map(|side| costs_of_agreeing(&gpu, &Laplacian::new(&mesh(side)), 9));
    assert!(large.bytes_per_iteration <= small.bytes_per_iteration);
    assert!(large.bytes_per_iteration < 50_000);
    assert!(large.arithmetic_on_device > 6 * large.arithmetic_on_host);
}

#[test]
fn hubs_weights_and_wide_blocks_fit_small_bindings() {
    let Some(gpu) = small_gpu() else { return };
    let graph = random::relabelled(&mesh(25), 1);
    let ends = graph.edges().map(|edge| graph.ends(edge).map(|v| v.index()).into());
    let graph = Graph::new(651, ends.chain((0..300).map(|v| (650, v)))).unwrap();
    let mut subject = Subject::from(graph.clone());
    subject.weights =
        Some(Weights::from_iter(graph.edges().map(|e| Some(0.1 + (e.index() % 9) as f64))));
    let weighted = Laplacian::weighted(&subject).unwrap();
    costs_of_agreeing(&gpu, &weighted, 20);
    costs_of_agreeing(&gpu, &weighted.normalised(), 5);
}

#[test]
fn a_group_gives_its_eigenvalues_whole_and_by_characters() {
    let Some(gpu) = gpu() else { return };
    for (name, is_split) in [("S6", false), ("S8", true)] {
        let group = named(name, u64::MAX).unwrap();
        let symmetries = if is_split { &group.symmetries[..] } else { &[] };
        costs_of_agreeing(&gpu, &Laplacian::new(&group.graph).with_symmetries(symmetries), 9);
    }
}
