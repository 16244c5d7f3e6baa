//! Runs the pipeline for one graph or for many.
//!
//! On the CPU each graph goes its own way. On the GPU they go in step, so that whatever they all
//! want averaged next is one batch.

use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;
use toroidal_core::backend::{BackendError, Schedule, System};
use toroidal_core::{Graph, Stopped, Subject, Verdict};
use toroidal_spectral::unstable::solver_on;
use toroidal_spectral::{Planes, Spectrum};

use crate::engine::Engine;
use crate::guesses::Guesses;
use crate::job::Job;
use crate::{AsSubject, Backend, Error, Method, Options, Outcome};

/// Draws `graph` with the default options.
///
/// ```
/// let k33 = toroidal::Graph::new(6, (0..3).flat_map(|u| (3..6).map(move |v| (u, v))))?;
/// let outcome = toroidal::draw(&k33)?;
/// assert_eq!((outcome.verdict, outcome.certificate.crossings()), (toroidal::Verdict::Toroidal, Some(0)));
/// # Ok::<(), toroidal::Error>(())
/// ```
pub fn draw(graph: &impl AsSubject) -> Result<Outcome, Error> {
    Drawer::new(Options::default())?.draw(graph)
}

/// Draws graphs with one set of options, keeping the GPU open between them.
///
/// ```
/// let mut options = toroidal::Options::default();
/// options.method = toroidal::Method::Spectral;
/// let graphs = [toroidal::open("K7")?, toroidal::open("grid:6,4")?];
/// for outcome in toroidal::Drawer::new(options)?.draw_all(&graphs) {
///     assert!(outcome?.certificate.is_crossing_free());
/// }
/// # Ok::<(), toroidal::Error>(())
/// ```
pub struct Drawer {
    options: Options,
    engine: Engine,
}

impl Drawer {
    /// Fails if the GPU is asked for and there is none.
    pub fn new(options: Options) -> Result<Self, Error> {
        Ok(Self { engine: Engine::new(options.backend)?, options })
    }

    /// Draws one graph.
    pub fn draw(&self, graph: &impl AsSubject) -> Result<Outcome, Error> {
        let subject = &*graph.as_subject()?;
        self.draw_on(self.backend_for(std::slice::from_ref(subject)), subject)
    }

    /// Draws many graphs, on all threads or in batches on the GPU. The results are in order.
    pub fn draw_all(&self, subjects: &[Subject]) -> Vec<Result<Outcome, Error>> {
        let backend = self.backend_for(subjects);
        if backend == Backend::Cpu {
            return subjects.par_iter().map(|subject| self.draw_on(backend, subject)).collect();
        }
        let mut jobs: Vec<_> =
            subjects.par_iter().map(|subject| Job::new(subject, &self.options, backend)).collect();
        let ran = self.run(backend, jobs.iter_mut().flatten().collect());
        jobs.into_par_iter()
            .map(|job| ran.clone().map_err(Error::from).and(job)?.finish())
            .collect()
    }

    /// Draws each cellular torus embedding of the graph, up to isomorphism and reflection. The
    /// verdict of each is that of the graph. If there is none, gives the one drawing of
    /// [`draw`](Self::draw); if the time runs out, those found so far, with the verdict unknown.
    pub fn draw_embeddings(&self, subject: &Subject) -> Result<Vec<Outcome>, Error> {
        let (mut maps, mut is_complete) = (Vec::new(), true);
        for map in subject.graph.embeddings(&self.options.control.within(self.options.time_limit)) {
            is_complete = map.is_ok();
            maps.extend(map.map(Subject::from));
        }
        if maps.is_empty() {
            maps.push(subject.clone());
        }
        let mut outcomes = self.draw_all(&maps).into_iter().collect::<Result<Vec<_>, _>>()?;
        let is_planar = subject.graph.is_planar();
        for outcome in &mut outcomes {
            if !is_complete {
                (outcome.verdict, outcome.reason) = (Verdict::Unknown, Some(Stopped.to_string()));
            } else if is_planar {
                outcome.verdict = Verdict::Planar;
            }
            if outcome.method == "map" {
                outcome.method = Method::Search.as_str();
            }
        }
        Ok(outcomes)
    }

    /// The `count` lowest eigenpairs of the Laplacian, with this drawer's seed, backend and limits.
    pub fn spectrum(&self, graph: &Graph, count: usize) -> Result<Spectrum, Error> {
        let mut solver = solver_on(&self.engine);
        solver.seed = self.options.seed;
        solver.control = self.options.control.within(self.options.time_limit);
        Ok(Spectrum::new(graph, count, &solver)?)
    }

    /// The planes that [`Options::planes`] chooses from: those of the automorphism in the options, or
    /// else of the most promising one or two that are found.
    pub fn planes(&self, subject: &Subject) -> Result<Arc<Planes>, Error> {
        let control = self.options.control.within(self.options.time_limit);
        let options = Options { planes: None, ..self.options.clone() };
        Guesses::new(subject, Verdict::Unknown, &options, &control)?.planes(&control)
    }

    fn backend_for(&self, subjects: &[Subject]) -> Backend {
        self.engine.backend_for(subjects.iter().map(|subject| subject.graph.vertex_count()))
    }

    fn draw_on(&self, backend: Backend, subject: &Subject) -> Result<Outcome, Error> {
        let mut job = Job::new(subject, &self.options, backend)?;
        self.run(backend, vec![&mut job])?;
        job.finish()
    }

    fn run(&self, backend: Backend, mut jobs: Vec<&mut Job>) -> Result<(), BackendError> {
        let schedule = self.options.iterations.map_or(Schedule::Converge, Schedule::Iterations);
        loop {
            let proposals = jobs.into_par_iter().map(|job| (job.propose(), job));
            let proposals: Vec<_> = proposals.filter(|(systems, _)| !systems.is_empty()).collect();
            let (mut batch, mut counts): (Vec<System>, _) = (Vec::new(), Vec::new());
            jobs = Vec::new();
            for (mut systems, job) in proposals {
                systems.iter_mut().for_each(|system| system.set_control(job.control()));
                counts.push(systems.len());
                batch.append(&mut systems);
                jobs.push(job);
            }
            if jobs.is_empty() {
                return Ok(());
            }
            let start = Instant::now();
            let used = self.engine.average(backend, &mut batch, schedule)?;
            let spent = start.elapsed();
            let mut batch = batch.into_iter();
            let shares: Vec<Vec<System>> =
                counts.into_iter().map(|count| batch.by_ref().take(count).collect()).collect();
            jobs.par_iter_mut().zip(shares).for_each(|(job, share)| job.judge(share, used, spent));
        }
    }
}
