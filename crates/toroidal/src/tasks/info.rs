//! The first things to know about a graph: its size, its components, its girth and its diameter.

use std::sync::Arc;
use std::{fmt, io};

use serde::{Deserialize, Serialize};
use toroidal_core::unstable::{diameter, girth, is_bipartite};
use toroidal_core::{Stopped, Subject};

use crate::answer::{Answer, Place, Status, TaskResult, UNKNOWN};
use crate::drawer::Drawer;
use crate::options::Backend;
use crate::question::{Context, Question, SharedOptions};
use crate::reason::Reason;
use crate::summary::{counted, write_object};
use crate::{AsSubject, Error};

/// The task has no options yet.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InfoOptions {}

/// Some numbers of a graph. Directions and weights do not count.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct InfoResult {
    /// The number of vertices.
    pub vertices: usize,
    /// The number of edges.
    pub edges: usize,
    /// The number of components.
    pub components: usize,
    /// Whether it has no odd cycle.
    pub bipartite: bool,
    /// The number of edges of a shortest cycle; `None` for a forest, or if it was not found in time.
    pub girth: Option<usize>,
    /// The greatest distance; `None` unless there is just one component, or if it was not found in time.
    pub diameter: Option<usize>,
    /// Why something was not found, if it was not.
    #[serde(skip)]
    pub interruption: Option<Reason>,
}

impl Drawer {
    /// Those numbers of `graph`, as far as the time allows.
    pub fn info(&self, graph: &impl AsSubject) -> Result<InfoResult, Error> {
        let subject = graph.as_subject()?;
        subject.check_listed()?;
        let (Subject { graph, symmetries, .. }, control) = (&*subject, self.control());
        let forest = graph.breadth_first_forest();
        let (components, bipartite) = (forest.tree_count(), is_bipartite(graph, &forest));
        let (girth, diameter) = rayon::join(
            || girth(graph, bipartite, symmetries, &control),
            || {
                (components == 1)
                    .then(|| diameter(graph, symmetries, self.options.seed, &control))
                    .transpose()
            },
        );
        Ok(InfoResult {
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            components,
            bipartite,
            girth: girth.unwrap_or_default(),
            diameter: diameter.unwrap_or_default(),
            interruption: girth.and(diameter).err().map(|Stopped| Reason::stopped(&control)),
        })
    }
}

impl Question for InfoOptions {
    fn answer(&self, subject: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        let result = context.drawer.info(&*subject)?;
        Ok(Answer::new(subject, result))
    }

    fn prepare(&mut self, shared: &mut SharedOptions) -> Result<Option<String>, Error> {
        shared.options.backend = Backend::Cpu;
        Ok(None)
    }

    fn notes_on(&self, subject: &Subject, _: &SharedOptions) -> Vec<String> {
        let left_out = [
            (subject.is_directed, "directions"),
            (subject.weights_other_than_one().is_some(), "weights"),
        ];
        let note = |(_, what)| format!("the {what} of the edges are left out");
        left_out.into_iter().filter(|&(has_them, _)| has_them).map(note).collect()
    }
}

impl TaskResult for InfoResult {
    fn json(&self, subject: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        write_object(self, subject, self.interruption.as_ref(), out)
    }

    fn status(&self) -> Status {
        if self.interruption.is_some() { Status::Unknown } else { Status::Answered }
    }

    fn summary(&self, place: Place) -> Option<String> {
        Some(place.titled(self))
    }
}

impl fmt::Display for InfoResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = |value: Option<usize>, exists: bool| match value {
            Some(number) => number.to_string(),
            None => if exists { UNKNOWN } else { "none" }.into(),
        };
        write!(
            out,
            "{}, {}, {}; {}bipartite; girth {}; diameter {}",
            counted(self.vertices as u64, "vertex", "vertices"),
            counted(self.edges as u64, "edge", "edges"),
            counted(self.components as u64, "component", "components"),
            if self.bipartite { "" } else { "not " },
            words(self.girth, self.edges + self.components > self.vertices),
            words(self.diameter, self.components == 1),
        )?;
        self.interruption.iter().try_for_each(|reason| write!(out, "\nreason: {reason}"))
    }
}
