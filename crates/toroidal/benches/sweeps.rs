//! Sweeps a second on both backends, one map at a time and batched.
//!
//! Each figure is the median of five runs of the whole call, upload and read-back included, and
//! each run's positions are checked against the CPU's.

use std::error::Error;
use std::time::Instant;

use toroidal::core::averaging::{Averager, Schedule, System};
use toroidal::core::random;
use toroidal::spectral::Cpu;
use toroidal::{Control, Drawing, Embedding, Table};
use toroidal_gpu::Gpu;

const GRID_SIDE: usize = 2048;
/// No coordinate may differ from the CPU's by more.
const TOLERANCE: f64 = 1e-5;

type Fallible<T> = Result<T, Box<dyn Error>>;

/// A random triangulation; for the largest size, a square grid.
fn system(side: usize, seed: u64) -> Fallible<System> {
    let embedding = match side {
        GRID_SIDE => toroidal::named(&format!("grid:{side},{side}"), u64::MAX)?.embedding,
        _ => random::triangulation(side, side, side * side, seed)?.embedding().ok(),
    };
    let Some(Embedding::Map(map)) = embedding else { return Err("no map".into()) };
    let origin = Table::filled(side * side, [0.0; 2]);
    let start = Drawing::new(map.graph().clone(), origin, map.wraps().ok_or("no torus")?)?;
    Ok(System::through_neighbours(&start, &Control::default()))
}

fn rate(backend: &dyn Averager, maps: &[System], batch: usize, sweeps: u32) -> Fallible<f64> {
    let mut expected = maps.to_vec();
    Cpu.average(&mut expected, Schedule::Iterations(sweeps))?;
    let mut seconds = Vec::new();
    for _ in 0..5 {
        let mut maps = maps.to_vec();
        let start = Instant::now();
        maps.chunks_mut(batch)
            .try_for_each(|maps| backend.average(maps, Schedule::Iterations(sweeps)))?;
        seconds.push(start.elapsed().as_secs_f64());
        let [found, expected] =
            [&maps, &expected].map(|m| m.iter().flat_map(System::positions).flatten());
        if !found.zip(expected).all(|(a, b)| (a - b).abs() < TOLERANCE) {
            return Err("the backends disagree".into());
        }
    }
    seconds.sort_by(f64::total_cmp);
    Ok(maps.len() as f64 * f64::from(sweeps) / seconds[2])
}

fn main() -> Fallible<()> {
    let gpu = Gpu::any().inspect_err(|cause| eprintln!("{cause}")).ok();
    println!("CPU threads: {}", rayon::current_num_threads());
    println!("adapter: {}\n", gpu.as_ref().map_or("none", Gpu::adapter));
    println!(
        "| maps | vertices | backend | one by one | batched | ratio |\n|---|---|---|---|---|---|"
    );
    for (count, side, sweeps) in [(2000, 3, 20), (1000, 10, 100), (50, 30, 100), (1, GRID_SIDE, 10)]
    {
        let maps: Vec<System> =
            (0..count).map(|seed| system(side, seed)).collect::<Fallible<_>>()?;
        let backends =
            [("cpu", Some(&Cpu as &dyn Averager)), ("gpu", gpu.as_ref().map(|gpu| gpu as _))];
        for (name, backend) in backends.into_iter().filter_map(|(name, b)| Some((name, b?))) {
            let (single, batched) =
                (rate(backend, &maps, 1, sweeps)?, rate(backend, &maps, maps.len(), sweeps)?);
            let (vertices, ratio) = (side * side, batched / single);
            println!("| {count} | {vertices} | {name} | {single:.0} | {batched:.0} | {ratio:.1} |");
        }
    }
    Ok(())
}
