//! Holds the shaders to their twins on the host. Needs an adapter, except for the layouts.

mod averaging;
mod layouts;
mod solvers;
mod submissions;
mod workspace;

use std::io::Write;
use std::sync::Arc;

use toroidal_core::backend::System;
use toroidal_core::unstable::random;
use toroidal_core::{Control, Drawing, Embedding, Table};

use crate::Gpu;

fn gpu() -> Option<Gpu> {
    let opened = Gpu::any();
    if let Err(cause) = &opened {
        assert!(std::env::var_os("CI").is_none(), "CI must run the GPU tests: {cause}");
        // Written past the test harness, which would hide it.
        let _ = writeln!(std::io::stderr(), "skipped: {cause}");
    }
    opened.ok()
}

/// A GPU on which a few hundred rows fill a binding.
fn small_gpu() -> Option<Gpu> {
    let mut gpu = gpu()?;
    let device = Arc::get_mut(&mut gpu.device).unwrap();
    (device.binding_limit, device.group_limit) = (20_000, 6);
    Some(gpu)
}

fn system(side: usize) -> System {
    let faces = random::triangulation(side, side + 1, 3 * side * side, side as u64).unwrap();
    let Ok(Embedding::Map(map)) = faces.embedding() else { panic!("not a map") };
    let origin = Table::filled(map.graph().vertex_count(), [0.0; 2]);
    let start = Drawing::new(map.graph().clone(), origin, map.wraps().unwrap()).unwrap();
    System::through_neighbours(&start, &Control::default())
}
