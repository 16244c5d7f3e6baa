//! Small maps in tiles, and large ones in a workspace.

use toroidal_core::backend::{Averager, Schedule, System};
use toroidal_core::{Control, Drawing, Graph};
use toroidal_spectral::unstable::Cpu;

use super::{gpu, small_gpu, system};
use crate::Gpu;
use crate::relax::Round;

fn assert_matches_twin(gpu: &Gpu, rounds: &[Round]) {
    for (round, (result, _)) in rounds.iter().zip(gpu.run(rounds).unwrap()) {
        let twin = round.relax();
        assert_eq!(result.len(), twin.len());
        let pairs = result.as_flattened().iter().zip(twin.as_flattened());
        let worst = pairs.fold(0.0, |worst, (a, b)| (a - b).abs().max(worst));
        assert!(worst < 1e-4, "{} nodes: off by {worst}", twin.len());
    }
}

fn assert_sweeps_as_the_cpu(gpu: &Gpu, systems: &[System]) {
    let [mut ours, mut expected] = [(); 2].map(|()| systems.to_vec());
    gpu.average(&mut ours, Schedule::Iterations(5)).unwrap();
    Cpu.average(&mut expected, Schedule::Iterations(5)).unwrap();
    for (ours, expected) in ours.iter().zip(&expected) {
        let mut pairs =
            ours.positions().iter().flatten().zip(expected.positions().iter().flatten());
        assert!(pairs.all(|(a, b)| (a - b).abs() < 1e-5), "{} nodes", ours.node_count());
    }
}

#[test]
fn tiles_match_their_twin() {
    let Some(gpu) = gpu() else { return };
    let systems = [3, 3, 4, 9, 15, 16, 31].map(system);
    assert_matches_twin(&gpu, &systems.each_ref().map(|system| Round::plain(system, 7)));
    assert_matches_twin(&gpu, &systems.each_ref().map(|system| Round::accelerated(system, 0.01)));
}

#[test]
fn long_runs_are_not_cut_short_by_the_driver() {
    let Some(gpu) = gpu() else { return };
    // With so small a gain, the result still depends on each of the sweeps.
    for system in [3, 20].map(system) {
        assert_matches_twin(&gpu, &[Round { gain: 1e-4, ..Round::plain(&system, 9000) }]);
    }
}

#[test]
fn work_beyond_the_limits_is_split() {
    let Some(gpu) = small_gpu() else { return };
    assert_sweeps_as_the_cpu(&gpu, &[12, 13, 14, 15, 16, 17, 18, 70].map(system));
}

#[test]
fn converges_to_the_tolerance_of_f64() {
    for gpu in [gpu(), small_gpu()].into_iter().flatten() {
        let mut systems = [3, 10, 60].map(system);
        gpu.start_meter();
        gpu.average(&mut systems, Schedule::Converge).unwrap();
        assert!(systems.iter().all(System::has_converged));
        // Sweeps without the multigrid cycle would take many hundreds.
        assert!((10..60).contains(&gpu.stop_meter().iterations));
    }
}

#[test]
fn a_map_is_averaged_alike_in_any_batch() {
    let Some(gpu) = gpu() else { return };
    let (mut alone, mut among) = ([system(5)], [4, 3, 5, 6, 5, 40].map(system));
    gpu.average(&mut alone, Schedule::Converge).unwrap();
    gpu.average(&mut among, Schedule::Converge).unwrap();
    assert_eq!(alone[0].positions(), among[2].positions());
}

#[test]
fn empty_systems_and_hubs_are_averaged() {
    let Some(gpu) = gpu() else { return };
    let star = |leaves: usize| {
        let graph = Graph::new(leaves + 1, (0..leaves).map(|leaf| (leaves, leaf))).unwrap();
        let positions = graph.vertices().map(|v| [f64::from(v.0 % 10) / 32.0, 0.5]).collect();
        let drawing = Drawing::with_shortest_edges(graph, positions);
        System::through_neighbours(&drawing, &Control::default())
    };
    assert_sweeps_as_the_cpu(&gpu, &[0, 1000, 140_000].map(star));
}

#[test]
fn a_lost_device_is_an_error_and_moves_nothing() {
    let Some(gpu) = gpu() else { return };
    gpu.device.device.destroy();
    let mut systems = [4, 40].map(system);
    let failure = gpu.average(&mut systems, Schedule::Iterations(3)).unwrap_err();
    assert!(failure.0.contains("GPU"), "{failure}");
    assert!(systems.iter().flat_map(System::positions).all(|&point| point == [0.0; 2]));
}
