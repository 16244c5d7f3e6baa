//! Runs the pipeline of `draw`, for one graph or for many.
//!
//! Each graph goes its own way, unless the GPU was asked for. Then they go in step, so that whatever
//! they all want averaged next is one batch.

mod attempt;
mod best_drawing;
mod by_generators;
mod job;
mod net;
mod plan;
mod result;

use std::time::Instant;

use rayon::prelude::*;
use toroidal_core::backend::{BackendError, Schedule, System};
use toroidal_core::{Map, Subject, Verdict};

use crate::candidate::MethodUsed;
use crate::drawer::Drawer;
use crate::engine::Work;
use crate::options::Backend;
use crate::reason::Reason;
use crate::{AsSubject, Error};
use job::Job;
pub use result::DrawResult;

/// So many embeddings of one graph make a batch.
const DRAWN_TOGETHER: usize = 32;

impl Drawer {
    /// Draws one graph.
    pub fn draw(&self, graph: &impl AsSubject) -> Result<DrawResult, Error> {
        let subject = &*graph.as_subject()?;
        if let Some(list) = &self.options.layout_by {
            return self.draw_by_generators(subject, list);
        } else if let Some(result) = self.draw_net(subject)? {
            return Ok(result);
        }
        let accelerator = self.engine.accelerator(Work::Drawing, subject.graph.vertex_count());
        let mut job = Job::new(subject, &self.options, accelerator)?;
        self.run(if accelerator.is_some() { Backend::Gpu } else { Backend::Cpu }, vec![&mut job])?;
        job.finish()
    }

    /// Draws many graphs, on all threads or in batches on the GPU. The results are in order.
    pub fn draw_all(&self, subjects: &[Subject]) -> Vec<Result<DrawResult, Error>> {
        let are_apart =
            self.options.layout_by.is_some() || subjects.iter().any(|own| own.net.is_some());
        if self.options.backend != Backend::Gpu || are_apart {
            return subjects.par_iter().map(|subject| self.draw(subject)).collect();
        }
        let job = |subject| Job::new(subject, &self.options, Some(&*self.engine));
        let mut jobs: Vec<_> = subjects.par_iter().map(job).collect();
        let ran = self.run(Backend::Gpu, jobs.iter_mut().flatten().collect());
        jobs.into_par_iter()
            .map(|job| ran.clone().map_err(Error::from).and(job)?.finish())
            .collect()
    }

    /// Draws each cellular torus embedding of the graph, up to isomorphism and reflection. The
    /// verdict of each is that of the graph. If there is none, gives the one drawing of
    /// [`draw`](Self::draw); if the time runs out, those found so far, with the verdict unknown.
    ///
    /// Fails with the spectral method, which cannot be held to an embedding.
    pub fn draw_embeddings(&self, subject: &Subject) -> Result<Vec<DrawResult>, Error> {
        self.check_draws_maps()?;
        subject.check_listed()?;
        let control = self.control();
        let (mut embeddings, mut results) = (subject.graph.embeddings(&control), Vec::new());
        let mut interruption = None;
        // They are drawn as they are found, since drawing takes far longer.
        while interruption.is_none() {
            let mut maps = Vec::new();
            for found in embeddings.by_ref().take(DRAWN_TOGETHER) {
                match found.and_then(|map| control.check().map(|()| map)) {
                    Ok(map) => maps.push(on_map(subject, map)),
                    Err(_) => {
                        interruption = Some(Reason::stopped(&control));
                        break;
                    }
                }
            }
            results.extend(
                self.within(&control).draw_all(&maps).into_iter().collect::<Result<Vec<_>, _>>()?,
            );
            if maps.len() < DRAWN_TOGETHER {
                break;
            }
        }
        if results.is_empty() {
            results.push(self.within(&control).draw(subject)?);
        }
        let is_planar = subject.graph.is_planar();
        for result in &mut results {
            give_verdict_of_graph(result, is_planar);
            interruption.iter().for_each(|reason| result.set_unknown(reason.clone()));
        }
        Ok(results)
    }

    /// Draws one of those embeddings, as [`draw_embeddings`](Self::draw_embeddings) would.
    pub fn draw_embedding(&self, subject: &Subject, map: Map) -> Result<DrawResult, Error> {
        self.check_draws_maps()?;
        let mut result = self.draw(&on_map(subject, map))?;
        give_verdict_of_graph(&mut result, subject.graph.is_planar());
        Ok(result)
    }

    fn check_draws_maps(&self) -> Result<(), Error> {
        if self.options.is_spectral() {
            return Err(Error::Mismatch("the spectral method cannot draw a chosen embedding"));
        }
        Ok(())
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
                return self.engine.health();
            }
            let start = Instant::now();
            let used = self.engine.average(backend, &mut batch, schedule)?;
            let spent = start.elapsed();
            let mut batch = batch.into_iter();
            let shares: Vec<Vec<System>> =
                counts.into_iter().map(|count| batch.by_ref().take(count).collect()).collect();
            jobs.par_iter_mut()
                .zip(shares)
                .for_each(|(job, share)| job.take_back(share, used, spent));
        }
    }
}

/// The graph of `subject`, under its own names, with `map` as its embedding.
fn on_map(subject: &Subject, map: Map) -> Subject {
    let mut on_map = crate::summary::names_of(subject);
    (on_map.embedding, on_map.annotation) = (Some(map.into()), subject.annotation.clone());
    on_map
}

/// A map that the search found was drawn as if it were given. The verdict must be that of its graph.
fn give_verdict_of_graph(result: &mut DrawResult, is_planar: bool) {
    if is_planar {
        result.verdict = Verdict::Planar;
    }
    if result.method() == MethodUsed::Map {
        result.method = MethodUsed::Search.as_str();
    }
}
