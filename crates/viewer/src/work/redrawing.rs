//! Other drawings of the same graph: from other planes, of other embeddings, or afresh. Each goes
//! into the history, so an edit is never lost to one.

use std::sync::Arc;

use toroidal::graphs::{Annotation, Subject, Verdict};
use toroidal::spectral::Planes;
use toroidal::tasks::{AnnotationOptions, Drawer, Method, PlanesResult, Prefer};
use toroidal::{Answerer, Request, Task};

use super::document::draw;

use super::task::TaskError;
use super::{ListPosition, Workbench};

/// Embeddings are counted this far beyond the one that is shown.
const AHEAD: usize = 50;

fn find_planes(mut request: Request, subject: Arc<Subject>) -> Result<Arc<Planes>, TaskError> {
    request.task = Task::Planes(Default::default());
    let answer = Answerer::new(request)?.answer(subject, None)?;
    Ok(answer.into_result::<PlanesResult>().ok_or("those are no planes")?.planes)
}

impl Workbench {
    pub(super) fn subject(&self) -> Option<Arc<Subject>> {
        self.document.as_ref().map(|document| Arc::clone(&document.subject))
    }

    /// Draws the graph as if it had just been opened, but forgets a saved drawing.
    pub(crate) fn redraw(&mut self) {
        let Some(subject) = self.subject() else { return };
        let work = move |request| {
            let mut subject = Subject::clone(&subject);
            subject.drawing = None;
            draw(request, subject.into())
        };
        self.start("drawing", work, |own, result| own.adopt(result.into(), false));
        self.is_redrawing = true;
    }

    /// Shows the drawing as it improves, and the present one again once the work has ended.
    pub(super) fn poll_sketch(&mut self) {
        let task = self.task.as_ref().filter(|_| self.is_redrawing);
        let Some((task, document)) = task.zip(self.document.as_ref()) else {
            self.is_stale |= self.sketch.take().is_some();
            return;
        };
        let graph = &document.subject.graph;
        if let Some(drawing) = task.new_sketch().filter(|own| *own.graph() == graph.simple_graph())
        {
            let version = document.history.present().edited(drawing.with_multiple_edges(graph));
            (self.sketch, self.is_stale) = (Some(version.into()), true);
        }
    }

    /// Colours the vertices by another field, or by none.
    pub(crate) fn colour_by(&mut self, name: Option<String>) {
        let mut wanted = AnnotationOptions::default();
        wanted.colour_by.clone_from(&name);
        self.annotate(wanted, |old| old.field = None, |own| own.shared.annotation.colour_by = name);
    }

    /// Adds what is `wanted` to the pictures, once the old of its kind has been `cleared`.
    pub(super) fn annotate(
        &mut self,
        wanted: AnnotationOptions,
        clear: fn(&mut Annotation),
        then: impl FnOnce(&mut Self) + Send + 'static,
    ) {
        let Some(subject) = self.subject() else { return };
        let work = move |request: Request| {
            let mut subject = Subject::clone(&subject);
            clear(&mut subject.annotation);
            Ok(Drawer::new(request.shared.options)?.annotate(subject, &wanted)?)
        };
        self.start("colouring", work, |own, subject| {
            if let Some(document) = &mut own.document {
                (document.subject, own.is_stale) = (subject.into(), true);
            }
            then(own);
            if own.surface_view.is_some() {
                own.choose_surface(own.surface.surface);
            }
        });
    }

    /// Draws from these two planes, or from the lowest pair.
    pub(crate) fn choose_planes(&mut self, pair: Option<[usize; 2]>) {
        let (Some(subject), Some(document)) = (self.subject(), &self.document) else { return };
        let known = document.planes.clone().map(|(planes, _)| planes);
        let verdict = document.history.present().base.verdict;
        let work = move |mut request: Request| {
            let options = &mut request.shared.options;
            (options.method, options.prefer) = (Method::Spectral, Prefer::Auto);
            let bare = Arc::new(Subject::clone(&subject).without_embedding());
            let planes =
                known.map_or_else(|| find_planes(request.clone(), Arc::clone(&bare)), Ok)?;
            let pair = pair.or(planes.lowest_pair()).or((planes.len() > 1).then_some([0, 1]));
            let pair = pair.ok_or("this graph has no two planes to draw from")?;
            request.shared.options.planes = Some(pair);
            let mut result = draw(request, bare)?;
            if result.verdict == Verdict::Unknown && subject.embedding.is_none() {
                result.verdict = verdict;
            }
            Ok((planes, pair, result))
        };
        self.start("finding planes", work, |own, (planes, pair, result)| {
            own.adopt(result.into(), false);
            own.document
                .iter_mut()
                .for_each(|document| document.planes = Some((Arc::clone(&planes), pair)));
        });
    }

    /// Draws the cellular torus embedding at `index` in the order of `draw --all`.
    pub(crate) fn choose_embedding(&mut self, index: usize) {
        let Some(subject) = self.subject() else { return };
        let work = move |request: Request| {
            let mut options = request.shared.options;
            let mut embeddings = subject.graph.embeddings(&options.control);
            let map = embeddings
                .nth(index)
                .ok_or("this graph has no cellular embedding on the torus, or no further one")??;
            drop(embeddings);
            let brief = options.control.within(Some(std::time::Duration::from_millis(500)));
            let all = Vec::from_iter(
                subject.graph.embeddings(&brief).take(index + AHEAD).map(|map| map.is_ok()),
            );
            let found = all.iter().filter(|&&is_found| is_found).count();
            let count = (found.max(index + 1), found == all.len() && found < index + AHEAD);
            (options.method, options.planes, options.automorphism) = (Method::Auto, None, None);
            Ok((
                ListPosition { index, count },
                Drawer::new(options)?.draw_embedding(&subject, map)?,
            ))
        };
        self.start("finding embeddings", work, |own, (place, result)| {
            own.adopt(result.into(), false);
            own.document.iter_mut().for_each(|document| document.embedding = Some(place));
        });
    }
}
