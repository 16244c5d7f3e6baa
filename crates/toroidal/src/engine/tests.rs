//! The choice of a backend, and a device that fails.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use toroidal_core::backend::{Combination, LANES, Lanes, Panel, Step, Sum};
use toroidal_core::unstable::random;
use toroidal_core::{Control, Drawing, named};
use toroidal_spectral::unstable::host_workspace;

use super::*;
use crate::drawer::Drawer;
use crate::options::{Options, Prefer};

/// A device that gives sums so many times, and is then lost.
struct Failing(usize);

struct FailingWorkspace<W>(W, usize);

fn lost<T>() -> Result<T, BackendError> {
    Err(BackendError("the GPU device was lost".into()))
}

impl<W: Workspace> Workspace for FailingWorkspace<W> {
    fn run(&mut self, out: Panel, step: Step) {
        self.0.run(out, step);
    }

    fn combine(&mut self, combinations: &[Combination]) {
        self.0.combine(combinations);
    }

    fn sum(&mut self, sum: Sum) {
        self.0.sum(sum);
    }

    fn sums(&mut self) -> Result<Vec<Lanes>, BackendError> {
        self.1 = self.1.checked_sub(1).map_or_else(lost, Ok)?;
        self.0.sums()
    }

    fn write(&mut self, out: Panel, numbers: &[f32]) {
        self.0.write(out, numbers);
    }

    fn read(&mut self, panel: Panel, take: &mut dyn FnMut(&[f32])) -> Result<(), BackendError> {
        self.0.read(panel, take)
    }
}

impl Averager for Failing {
    fn average(&self, _: &mut [System], _: Schedule) -> Result<(), BackendError> {
        lost()
    }
}

impl Accelerator for Failing {
    fn workspace(&self, levels: &[Level], _: usize) -> Result<Box<dyn Workspace>, BackendError> {
        Ok(Box::new(FailingWorkspace(host_workspace::<LANES>(levels.to_vec().leak()), self.0)))
    }

    fn pivots(&self, _: &[&[f32]]) -> Result<Box<dyn Pivots>, BackendError> {
        lost()
    }

    fn account(&self, _: Solve) {}
}

impl GpuBackend for Failing {
    fn adapter(&self) -> (&str, bool) {
        ("failing", false)
    }

    fn metered(&self, _: &mut dyn FnMut()) -> (Costs, Kernels) {
        Default::default()
    }
}

fn engine(choice: Backend, sums: usize) -> Engine {
    let crossover = Crossover { adapter: "failing".into(), spectrum: Some(100), draw: Some(1000) };
    let gpu = OnceLock::from(Some(Box::new(Failing(sums)) as _));
    Engine { choice, crossover: Some(crossover), gpu, failure: OnceLock::new() }
}

fn batch() -> [System; 1] {
    let drawing = Drawing::scattered(&named("petersen", 100).unwrap().graph);
    [System::through_neighbours(&drawing, &Control::default())]
}

#[test]
fn auto_goes_by_what_was_measured_of_this_adapter() {
    let mut engine = engine(Backend::Auto, 0);
    let takes = |engine: &Engine, work| {
        [99, 100, 1000, Crossover::DEFAULT].map(|size| engine.accelerator(work, size).is_some())
    };
    assert_eq!(takes(&engine, Work::Spectrum), [false, true, true, true]);
    assert_eq!(takes(&engine, Work::Drawing), [false, false, true, true]);
    engine.crossover.as_mut().unwrap().draw = None;
    assert_eq!(takes(&engine, Work::Drawing), [false; 4]);
    engine.crossover.as_mut().unwrap().adapter = "another".into();
    assert_eq!(takes(&engine, Work::Spectrum), [false, false, false, true]);
}

#[test]
fn auto_averages_on_the_cpu_after_a_lost_device() {
    let (engine, mut batch) = (engine(Backend::Auto, 0), batch());
    assert_eq!(engine.average(Backend::Gpu, &mut batch, Schedule::Converge), Ok(Backend::Cpu));
    assert!(batch[0].has_converged() && engine.accelerator(Work::Drawing, usize::MAX).is_none());
}

#[test]
fn auto_solves_on_the_cpu_from_where_the_device_was() {
    let graph = random::simple_graph(3000, 15_000, 1).unwrap();
    let solve = |engine: Engine| {
        let iterations = Arc::new(AtomicUsize::new(0));
        let (counter, mut options) = (Arc::clone(&iterations), Options::default());
        options.control = options.control.reporting_to(move |_| _ = counter.fetch_add(1, Relaxed));
        let drawer = Drawer { options, engine: engine.into() };
        let spectrum = drawer.spectrum(&graph, 5).unwrap();
        (spectrum, iterations.load(Relaxed), drawer.engine.failure.get().is_some())
    };
    let (whole, iterations, _) = solve(engine(Backend::Auto, usize::MAX));
    for sums in [0, 2, 9] {
        let (resumed, own, has_failed) = solve(engine(Backend::Auto, sums));
        let mut pairs = resumed.eigenvalues().iter().zip(whole.eigenvalues());
        assert!(has_failed && pairs.all(|(a, b)| (a - b).abs() < 1e-10));
        assert!(own <= iterations + sums / 2 + 2);
    }
}

#[test]
fn a_named_gpu_reports_a_lost_device() {
    let failure = engine(Backend::Gpu, 0).average(Backend::Gpu, &mut batch(), Schedule::Converge);
    assert!(failure.unwrap_err().0.contains("lost"));
    let graph = random::simple_graph(2600, 9000, 1).unwrap();
    let options = Options { prefer: Prefer::Distances, ..Options::default() };
    let drawer = |choice| Drawer { options: options.clone(), engine: engine(choice, 3).into() };
    assert!(drawer(Backend::Gpu).spectrum(&graph, 5).unwrap_err().to_string().contains("lost"));
    assert!(drawer(Backend::Gpu).draw(&graph).unwrap_err().to_string().contains("lost"));
    let [ours, expected] = [drawer(Backend::Auto), Drawer::new(options.clone()).unwrap()];
    let positions = |drawer: &Drawer| drawer.draw(&graph).unwrap().drawing.positions().clone();
    assert!(positions(&ours) == positions(&expected) && ours.engine.failure.get().is_some());
}
