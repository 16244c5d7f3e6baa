//! Warm-up, repeats, and one further run that is taken apart by stage; also the yardsticks.

use std::collections::BTreeMap;
use std::hint::black_box;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use rayon::prelude::*;
use toroidal::bench::{AveragingSolver, AveragingWork, Costs, KernelCosts, Task, Trial};
use toroidal::graphs::{Control, Subject};
use toroidal::tasks::{Backend, Drawer, Method};

use super::record::{Kernel, Row};
use super::{AnyError, Bench, Run};
use crate::interrupt;
use toroidal::unstable::gauged;

/// A sweep over so many bytes is held against the bandwidth of memory.
const UNCACHED: u64 = 100 << 20;
/// Each of the three arrays that measure the bandwidth has so many numbers: 128 MiB.
const STREAM: usize = 1 << 24;

#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) method: Method,
    pub(super) solver: AveragingSolver,
    pub(super) backend: Backend,
    pub(super) threads: usize,
    pub(super) batch: usize,
}

impl Bench {
    /// Completes `row`. Memory and stages come from a run of their own, since measuring them takes time.
    pub(super) fn measure<W>(
        &self,
        task: Task,
        setting: Setting,
        mut row: Row,
        subjects: &[Subject],
        known: &[&str],
        run: &mut Run<W>,
    ) -> Result<Row, AnyError> {
        let (Setting { batch, threads, .. }, runs) =
            (setting, [self.warm_up, self.repeats].map(usize::from));
        (row.batch, row.threads, row.backend) = (batch, threads, setting.backend.as_str().into());
        let mut options = run.shared.options.clone();
        (options.method, options.backend) = (setting.method, setting.backend);
        if task == Task::Average {
            let gpu = run.gpu.as_ref().filter(|_| setting.backend == Backend::Gpu);
            options.backend = Backend::Cpu;
            let cpu = Drawer::new(options)?;
            let drawer = gpu.unwrap_or(&cpu);
            let averaging =
                AveragingWork::new(subjects, setting.solver, self.sweeps, &interrupt::control())?;
            row.method = setting.solver.to_string();
            row.sweeps = averaging.traffic().map(|_| self.sweeps);
            repeat(&mut row, runs, known, || averaging.run(batch, drawer, None))?;
            let trial = averaging.run(batch, drawer, Some(gauged))?;
            row.peak_bytes = trial.bytes;
            if let Some(costs) = &trial.costs {
                row.stages = stages_on_gpu(costs, &trial);
                note_costs(&mut row, costs, &trial);
            }
            let is_one_map_on_cpu = gpu.is_none() && subjects.len() == 1;
            let least = UNCACHED * u64::from(self.sweeps.max(1));
            let is_uncached = |bytes: &u64| is_one_map_on_cpu && *bytes >= least;
            if let Some(bytes) = averaging.traffic().filter(is_uncached) {
                let most = *run.record.machine.bandwidth.entry(threads).or_insert_with(bandwidth);
                row.share_of_bandwidth = Some(bytes as f64 / row.median / most);
            }
            return Ok(row);
        }
        row.method = if task == Task::Draw { setting.method.as_str() } else { "" }.into();
        let drawer = Drawer::new(options.clone())?;
        repeat(&mut row, runs, known, || task.run(subjects, batch, &drawer, None))?;
        let stages = Stages::default();
        // Graphs that are worked on together are in different stages at one time.
        if batch == 1 {
            options.control = stages.listening(options.control);
        }
        let trial = task.run(subjects, batch, &Drawer::new(options)?, Some(gauged))?;
        (row.peak_bytes, row.stages) = (trial.bytes, stages.of(&trial));
        trial.costs.inspect(|costs| note_costs(&mut row, costs, &trial));
        Ok(row)
    }
}

fn stages_on_gpu(costs: &Costs, trial: &Trial) -> BTreeMap<String, f64> {
    let host = trial.time.saturating_sub(costs.upload + costs.compute + costs.read_back);
    let stages = [
        ("upload", costs.upload),
        ("compute", costs.compute),
        ("read-back", costs.read_back),
        ("host", host),
    ];
    let stages = stages
        .into_iter()
        .chain(costs.compute_on_device.map(|time| ("compute by timestamps", time)));
    stages.map(|(stage, time)| (stage.into(), time.as_secs_f64())).collect()
}

fn note_costs(row: &mut Row, costs: &Costs, trial: &Trial) {
    (row.dispatches, row.bytes_uploaded) = (Some(costs.dispatches), Some(costs.bytes_uploaded));
    (row.submissions, row.waits) = (Some(costs.submissions), Some(costs.waits));
    row.bytes_read = Some(costs.bytes_read);
    if costs.iterations > 0 {
        let arithmetic = costs.arithmetic_on_device + costs.arithmetic_on_host;
        row.share_on_device = Some(costs.arithmetic_on_device as f64 / arithmetic as f64);
        row.iterations = Some(costs.iterations);
        row.bytes_per_iteration = Some(costs.bytes_per_iteration);
    }
    for (&name, &KernelCosts { dispatches, bytes, time, .. }) in &trial.kernels {
        let seconds = time.map(|time| time.as_secs_f64());
        let bandwidth = seconds.filter(|&own| own > 0.0).map(|own| bytes as f64 / own);
        row.kernels.insert(name.into(), Kernel { dispatches, bytes, seconds, bandwidth });
    }
}

/// Runs `trial` and fills in the times. Every run must give the same verdicts, and any that is `known`.
fn repeat(
    row: &mut Row,
    [warm_up, repeats]: [usize; 2],
    known: &[&str],
    trial: impl Fn() -> Result<Trial, toroidal::Error>,
) -> Result<(), AnyError> {
    let mut first: Option<Vec<&str>> = None;
    for index in 0..warm_up + repeats {
        let Trial { time, verdicts, .. } = trial()?;
        let is_open = |verdict: &str| verdict == "unknown";
        let first = first.get_or_insert_with(|| verdicts.clone());
        if verdicts
            .iter()
            .zip(first)
            .any(|(now, then)| now != then && !is_open(now) && !is_open(then))
        {
            return Err("two runs gave different verdicts".into());
        }
        if let Some(wrong) =
            verdicts.iter().find(|&&verdict| known.iter().any(|right| contradicts(verdict, right)))
        {
            return Err(format!("the verdict {wrong} is wrong").into());
        }
        row.unknown =
            row.unknown.max(verdicts.into_iter().filter(|verdict| is_open(verdict)).count());
        row.seconds.extend((index >= warm_up).then_some(time.as_secs_f64()));
    }
    let mut sorted = row.seconds.clone();
    sorted.sort_by(f64::total_cmp);
    (row.min, row.max) = (sorted[0], sorted[repeats - 1]);
    row.median = f64::midpoint(sorted[(repeats - 1) / 2], sorted[repeats / 2]);
    Ok(())
}

/// Whether these are different answers to one question.
fn contradicts(verdict: &str, right: &str) -> bool {
    let question = |word: &str| word.trim_start_matches("not-").replace("planar", "toroidal");
    verdict != right && question(verdict) == question(right)
}

/// Notes when each stage is reported. Time belongs to the stage that was reported last.
#[derive(Clone, Default)]
struct Stages(Arc<Mutex<Vec<(&'static str, Instant)>>>);

impl Stages {
    fn listening(&self, control: Control) -> Control {
        let marks = Arc::clone(&self.0);
        control.reporting_to(move |progress| {
            let mut marks = marks.lock().unwrap_or_else(PoisonError::into_inner);
            if marks.last().is_none_or(|&(stage, _)| stage != progress.stage) {
                marks.push((progress.stage, Instant::now()));
            }
        })
    }

    fn of(&self, trial: &Trial) -> BTreeMap<String, f64> {
        let marks = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut last, mut totals) = (("setup", trial.start), BTreeMap::new());
        for &mark in
            marks.iter().chain([&("", trial.start + trial.time)]).filter(|_| !marks.is_empty())
        {
            *totals.entry(last.0.into()).or_default() +=
                mark.1.saturating_duration_since(last.1).as_secs_f64();
            last = mark;
        }
        totals
    }
}

/// Bytes a second, read and written, of a = b + 3c on all threads: the best of five, as in STREAM's triad.
fn bandwidth() -> f64 {
    let [mut a, b, c] = [1.0, 2.0, 3.0].map(|value: f64| vec![value; STREAM]);
    let rate = |_| {
        let start = Instant::now();
        let chunks =
            a.par_chunks_mut(1 << 16).zip(b.par_chunks(1 << 16)).zip(c.par_chunks(1 << 16));
        chunks.for_each(|((a, b), c)| {
            a.iter_mut().zip(b).zip(c).for_each(|((a, b), c)| *a = b + 3.0 * c)
        });
        black_box(&a);
        (3 * STREAM * size_of::<f64>()) as f64 / start.elapsed().as_secs_f64()
    };
    (0..5).map(rate).fold(0.0, f64::max)
}
