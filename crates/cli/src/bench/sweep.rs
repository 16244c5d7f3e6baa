//! From the arguments of `bench` to its rows.

use std::io::Write;

use rayon::prelude::*;
use toroidal::bench::{AveragingSolver, Family, Task, convergence};
use toroidal::graphs::{GraphError, Subject};
use toroidal::io::{Listing, Reader};
use toroidal::tasks::{Backend, Method};

use super::measure::Setting;
use super::record::{Curve, Row};
use super::{AnyError, Bench, Run, tables};
use crate::failure::Failure;
use crate::interrupt;

/// On a larger map, plain sweeps take too long to show their error falling.
const CONVERGES_UP_TO: usize = 20_000;

pub(super) fn or<T: Clone>(given: &[T], default: &[T]) -> Vec<T> {
    if given.is_empty() { default } else { given }.to_vec()
}

impl Bench {
    /// If no work is chosen, that is a tour of all tasks, with batches and a map larger than the cache.
    pub(super) fn sweeps_to_run(&self) -> Vec<(Task, Self)> {
        let is_tour = self.task.is_empty() && self.graphs.is_empty() && self.family.is_empty();
        let usual = match () {
            () if !self.solver.is_empty() => vec![Task::Average],
            () if is_tour => Task::NAMES.iter().map(|&(_, task)| task).collect(),
            () => vec![Task::Draw],
        };
        let mut sweeps =
            Vec::from_iter(or(&self.task, &usual).into_iter().map(|task| (task, self.clone())));
        if is_tour && self.size.is_empty() && self.batch.is_empty() && self.solver.is_empty() {
            let plain = Self { solver: vec![AveragingSolver::Neighbours], ..self.clone() };
            sweeps.push((
                Task::Average,
                Self { size: vec![9], batch: vec![1, 30, 1000], ..plain.clone() },
            ));
            let (size, family, backend) = (vec![1 << 22], vec![Family::Grid], vec![Backend::Cpu]);
            sweeps.push((Task::Average, Self { size, family, backend, ..plain }));
        }
        sweeps
    }

    pub(super) fn sweep(
        &self,
        task: Task,
        run: &mut Run<impl Write + Send>,
    ) -> Result<(), Failure> {
        let shared = run.shared;
        let count = self.batch.iter().max().map_or(1, |&most| most as usize);
        for path in &self.graphs {
            let mut reading = shared.reading.clone();
            if task == Task::Growth {
                reading.listing = Listing::IfNeeded;
            }
            let subjects = Reader::open(path, reading)?.collect::<Result<Vec<_>, _>>()?;
            let subjects =
                Vec::from_iter(subjects.iter().cycle().take(count.max(subjects.len())).cloned());
            self.rows(task, &path.to_string_lossy(), &subjects, &[], run)?;
        }
        let (families, sizes): (&[_], &[_]) = match task {
            Task::Draw => {
                (&[Family::Grid, Family::Mesh, Family::BareMesh], &[1000, 10_000, 100_000])
            }
            Task::Embed => (&[Family::BareGrid, Family::BareMesh], &[1000, 10_000, 100_000]),
            Task::Spectrum => (&[Family::BareMesh], &[1000, 10_000, 100_000]),
            Task::Average => (&[Family::Mesh], &[100, 1000, 10_000]),
            Task::Growth => (&[Family::Lrx, Family::Pancake], &[400_000, 4_000_000, 40_000_000]),
            Task::Xyz => (&[Family::BareHex], &[72, 288, 1152]),
            _ => (&[Family::Dag], &[100, 1000, 10_000]),
        };
        for family in or(&self.family, families).into_iter().filter(|_| self.graphs.is_empty()) {
            for size in or(&self.size, sizes) {
                let seeds = (0..count as u64)
                    .into_par_iter()
                    .map(|index| shared.options.seed.wrapping_add(index));
                let vertices = size.max(9) as u128 * count as u128;
                if vertices > shared.reading.size_limit.into() && task != Task::Growth {
                    let refusal =
                        GraphError::TooLarge { size: vertices, limit: shared.reading.size_limit };
                    return Err(Failure::new(refusal));
                }
                let members =
                    seeds.map(|seed| family.member(size, seed, shared.reading.size_limit));
                let subjects = members.collect::<Result<Vec<_>, _>>().map_err(Failure::new)?;
                self.rows(task, family.as_str(), &subjects, family.verdicts(), run)?;
            }
        }
        Ok(())
    }

    /// All rows of one input.
    fn rows(
        &self,
        task: Task,
        input: &str,
        subjects: &[Subject],
        known: &[&str],
        run: &mut Run<impl Write + Send>,
    ) -> Result<(), Failure> {
        let mean = |size: fn(&Subject) -> usize| {
            subjects.iter().map(size).sum::<usize>() / subjects.len().max(1)
        };
        // The graph of a group that is not listed is one vertex, with a loop for each generator.
        let group = subjects.first().and_then(|own| own.unlisted_group.as_ref());
        let copies = group.and_then(|own| usize::try_from(own.order()?).ok()).unwrap_or(1);
        let vertices = mean(|subject| subject.graph.vertex_count()).saturating_mul(copies);
        let edges = mean(|subject| subject.graph.edge_count()).saturating_mul(copies);
        let base = Row {
            task: task.to_string(),
            input: input.into(),
            vertices,
            edges,
            graphs: subjects.len(),
            ..Row::default()
        };
        let wrong = |cause| Failure::new(format!("{task} of {input}: {cause}"));
        let failure = |cause: AnyError| interrupt::check().err().unwrap_or_else(|| wrong(cause));
        for setting in self.settings(task, subjects.len(), run.gpu.is_some()) {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(setting.threads)
                .build()
                .map_err(Failure::new)?;
            let row = pool
                .install(|| self.measure(task, setting, base.clone(), subjects, known, run))
                .map_err(failure)?;
            interrupt::check()?;
            if !run.shared.wants_json {
                tables::write_row(&row, run.out)?;
                run.out.flush()?;
            }
            run.record.rows.push(row);
        }
        if let Some(subject) = subjects.first().filter(|_| {
            task == Task::Average
                && vertices <= CONVERGES_UP_TO
                && run.record.convergence.is_empty()
        }) {
            for solver in [AveragingSolver::Neighbours, AveragingSolver::Dual] {
                let name = format!("{input}, {vertices} vertices, through {solver}");
                let points = convergence(subject, solver, &interrupt::control());
                let points = points.map_err(|cause| failure(cause.into()))?;
                run.record.convergence.push(Curve { name, points });
            }
        }
        Ok(())
    }

    /// Every combination of the choices that bear on `task`.
    fn settings(&self, task: Task, graphs: usize, has_gpu: bool) -> Vec<Setting> {
        let methods = if task == Task::Draw { &self.method[..] } else { &[Method::Auto] };
        let solvers = if task == Task::Average {
            or(&self.solver, &[AveragingSolver::Neighbours, AveragingSolver::Converge])
        } else {
            vec![AveragingSolver::Converge]
        };
        let backends = match task {
            Task::Embed | Task::Xyz | Task::Upward => vec![Backend::Cpu],
            Task::Average if has_gpu && self.backend.contains(&Backend::Auto) => {
                vec![Backend::Cpu, Backend::Gpu]
            }
            _ => self
                .backend
                .iter()
                .map(|&named| if named == Backend::Auto { Backend::Cpu } else { named })
                .collect(),
        };
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let mut settings = Vec::new();
        for (&method, &solver) in
            methods.iter().flat_map(|method| solvers.iter().map(move |solver| (method, solver)))
        {
            for (&backend, threads) in backends.iter().flat_map(|backend| {
                or(&self.threads, &[cores]).into_iter().map(move |threads| (backend, threads))
            }) {
                settings.extend(or(&self.batch, &[graphs.max(1) as u32]).into_iter().map(
                    |batch| Setting { method, solver, backend, threads, batch: batch as usize },
                ));
            }
        }
        settings
    }
}
