//! Holds the shaders to their twin on the host. Needs an adapter, except for the layouts.

use std::io::Write;
use std::mem::offset_of;

use toroidal_core::backend::{BlockFilter, Rows};
use toroidal_core::unstable::random;
use toroidal_core::{Control, Drawing, Embedding, Graph, Table};
use wgpu::naga;

use super::*;
use crate::average_slab::Slab;
use crate::average_tiles::{SweepNode, THREADS, TILE_NODES, Tile};
use crate::filter_block::{Coupling, Factor, filter_block};
use crate::live::VertexSource;

fn gpu() -> Option<Gpu> {
    let opened = Gpu::any();
    if let Err(cause) = &opened {
        assert!(std::env::var_os("CI").is_none(), "CI must run the GPU tests: {cause}");
        // Written past the test harness, which would hide it.
        let _ = writeln!(std::io::stderr(), "skipped: {cause}");
    }
    opened.ok()
}

fn system(side: usize) -> System {
    let faces = random::triangulation(side, side + 1, 3 * side * side, side as u64).unwrap();
    let Ok(Embedding::Map(map)) = faces.embedding() else { panic!("not a map") };
    let origin = Table::filled(map.graph().vertex_count(), [0.0; 2]);
    let start = Drawing::new(map.graph().clone(), origin, map.wraps().unwrap()).unwrap();
    System::through_neighbours(&start, &Control::default())
}

fn assert_matches_twin(gpu: &Gpu, rounds: &[Round]) {
    for (round, (result, _)) in rounds.iter().zip(gpu.run(rounds).unwrap()) {
        let twin = round.relax();
        assert_eq!(result.len(), twin.len());
        let pairs = result.as_flattened().iter().zip(twin.as_flattened());
        let worst = pairs.fold(0.0, |worst, (a, b)| (a - b).abs().max(worst));
        assert!(worst < 1e-4, "{} nodes: off by {worst}", twin.len());
    }
}

#[test]
fn both_stages_match_their_twin() {
    let Some(gpu) = gpu() else { return };
    let systems = [3, 3, 4, 9, 15, 16, 31, 32, 50].map(system);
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
    let Some(mut gpu) = gpu() else { return };
    (gpu.device.binding_limit, gpu.device.group_limit) = (20_000, 3);
    let systems = [12, 13, 14, 15, 16, 17, 18, 70].map(system);
    let rounds = systems.each_ref().map(|system| Round::plain(system, 5));
    assert!(average_slab::average_slab(&gpu, &rounds[7]).unwrap().is_some());
    assert_matches_twin(&gpu, &rounds);
}

#[test]
fn the_filter_matches_its_twin_whole_and_in_slabs() {
    let Some(mut gpu) = gpu() else { return };
    let system = system(70);
    let (starts, columns) = (system.starts().to_vec(), system.neighbours().to_vec());
    let couplings = Rows { values: vec![-1.0; columns.len()], starts, columns };
    let scales =
        Vec::from_iter((0..couplings.height()).map(|i| 1.0 / couplings.row(i).len() as f32));
    let start = Vec::from_iter(
        (0..scales.len()).map(|i| std::array::from_fn(|j| ((i * (j + 3)) as f32).sin())),
    );
    let (weights, mut twin) = ([0.6, 0.9, 1.4], start.clone());
    filter_block(&couplings, &scales, &weights, &mut twin);
    for limits in [(gpu.device.binding_limit, gpu.device.group_limit), (120_000, 9)] {
        (gpu.device.binding_limit, gpu.device.group_limit) = limits;
        let mut block = start.clone();
        gpu.filter(&couplings, &scales, &weights, &mut block).unwrap();
        assert!(
            block.as_flattened().iter().zip(twin.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-5)
        );
    }
}

#[test]
fn converges_to_the_tolerance_of_f64() {
    let Some(gpu) = gpu() else { return };
    let mut systems = [3, 10, 45].map(system);
    gpu.average(&mut systems, Schedule::Converge).unwrap();
    assert!(systems.iter().all(System::has_converged));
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
    let systems = [0, 1000, 70_000].map(star);
    assert_matches_twin(&gpu, &systems.each_ref().map(|system| Round::plain(system, 3)));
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

macro_rules! assert_layout {
    ($module:expr, $name:ident { $($field:ident),* }) => {
        let named = |(_, kind): &(_, &naga::Type)| kind.name.as_deref() == Some(stringify!($name));
        let (_, kind) = $module.types.iter().find(named).unwrap();
        let naga::TypeInner::Struct { members, span } = &kind.inner else { panic!("no struct") };
        let fields = members.iter().map(|m| (m.name.as_deref().unwrap(), m.offset as usize));
        assert_eq!(Vec::from_iter(fields), [$((stringify!($field), offset_of!($name, $field))),*]);
        assert_eq!(*span as usize, size_of::<$name>());
    };
}

#[test]
fn rust_and_wgsl_agree_on_layouts() {
    let [tiles, slab, filter, place] = [
        toroidal_shaders::AVERAGE_TILES,
        toroidal_shaders::AVERAGE_SLAB,
        toroidal_shaders::FILTER_BLOCK,
        toroidal_shaders::PLACE,
    ]
    .map(|source| naga::front::wgsl::parse_str(source).unwrap());
    assert_layout!(tiles, Tile { first, count, sweeps, burst });
    assert_layout!(tiles, SweepNode { step, gain, momentum });
    assert_layout!(slab, Slab { count, first, gain, momentum });
    assert_layout!(filter, Factor { count, first, weight, padding });
    assert_layout!(filter, Coupling { column, value });
    assert_layout!(place, VertexSource { start, node, scale });
    for module in [&tiles, &slab, &filter, &place] {
        let (checks, abilities) = (naga::valid::ValidationFlags::all(), Default::default());
        naga::valid::Validator::new(checks, abilities).validate(module).unwrap();
        assert_eq!(module.entry_points[0].workgroup_size, [THREADS as u32, 1, 1]);
    }
    assert!(toroidal_shaders::AVERAGE_TILES.contains(&format!("TILE_NODES: u32 = {TILE_NODES}u")));
}
