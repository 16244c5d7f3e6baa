//! Finds a vertex by its label, and a shortest path between two.

use rayon::prelude::*;
use toroidal::graphs::{Subject, Vertex};
use toroidal::io::printable;
use toroidal::tasks::AnnotationOptions;
use toroidal_core::unstable::SurfacePoint;

use super::Workbench;

/// The first vertex with this label; else with it in another case; else with a label that holds it.
fn vertex_like(subject: &Subject, text: &str) -> Option<Vertex> {
    let first = |fits: &(dyn Fn(&str) -> bool + Sync)| {
        let vertices = (0..subject.graph.vertex_count()).into_par_iter().map(Vertex::new);
        vertices.find_first(|&v| fits(&subject.labels.get(v)))
    };
    let lower = text.to_lowercase();
    first(&|label| label == text)
        .or_else(|| first(&|label| label.to_lowercase() == lower))
        .or_else(|| first(&|label| label.to_lowercase().contains(&lower)))
}

fn not_found(text: &str) -> String {
    format!("no vertex has a label with {text:?} in it")
}

impl Workbench {
    /// In 3D the viewport then flies to the vertex. In the flat view of another surface it is brought to the centre.
    pub(crate) fn find(&mut self, text: &str) {
        let subject = self.surface_view.as_ref().map(|view| &view.scene.subject);
        let Some(subject) = subject.or(self.document.as_ref().map(|own| &*own.subject)) else {
            return;
        };
        let Some(vertex) = vertex_like(subject, text) else {
            let scope = if self.surface_view.as_ref().is_some_and(|own| own.has_words()) {
                ", of those in sight"
            } else {
                ""
            };
            return self.fail(format_args!("{}{scope}", not_found(text)));
        };
        let label = printable(&subject.labels.get(vertex)).into_owned();
        (self.notice, self.error) = (Some(format!("found {label}")), None);
        if self.surface_view.is_none() || self.in_space().is_some() {
            self.found = Some(vertex);
        }
        let Some(view) = &self.surface_view else { return };
        let copies = view.scene.tiling.vertices.iter().filter(|own| own.vertex == vertex);
        let points = copies.map(|own| view.isometry * own.point);
        match points.min_by_key(|point| point.size().to_bits()) {
            Some(point) => self.carry(point, SurfacePoint::origin(view.scene.tiling.curvature)),
            None => {
                self.notice = Some(format!("{label} is too far from here to be in the picture"))
            }
        }
    }

    /// Lets a shortest path between the vertices with such labels stand out, or with `None` nothing.
    pub(crate) fn show_path(&mut self, ends: Option<[&str; 2]>) {
        let Some(subject) = self.subject() else { return };
        if subject.unlisted_group.is_some() {
            return self.fail("the group is too large to list, so no shortest path is sought");
        }
        let label = |text: &str| {
            let vertex = vertex_like(&subject, text).ok_or_else(|| not_found(text))?;
            Ok::<_, String>(subject.labels.get(vertex).into_owned())
        };
        let mut wanted = AnnotationOptions::default();
        match ends.map(|ends| ends.map(label)) {
            Some([Ok(from), Ok(to)]) => wanted.path_between = Some([from, to]),
            Some([Err(cause), _] | [_, Err(cause)]) => return self.fail(cause),
            None => {}
        }
        self.error = None;
        self.annotate(
            wanted,
            |old| old.marks.clear(),
            |own| {
                let subject = own.document.as_ref().map(|document| &document.subject);
                let path = subject.and_then(|subject| subject.annotation.marks.last());
                own.notice = path.map(|path| format!("a shortest path {}", printable(&path.title)));
            },
        );
    }
}
