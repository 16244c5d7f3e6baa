//! What a task has found out about one graph.

mod targets;

use std::any::Any;
use std::borrow::Cow;
use std::sync::Arc;
use std::{fmt, io};

use toroidal_core::{Annotation, Subject};
use toroidal_io::printable;

pub(crate) use targets::{Destination, Targets, is_json};

use crate::Error;
use crate::annotate::AnnotationOptions;

/// The verdict of every task that could not decide.
pub(crate) const UNKNOWN: &str = "unknown";

/// How an answer came out. A batch has the last of these that any of its answers has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Status {
    /// The question is settled, be it by a no.
    Answered,
    /// Something is left open.
    Unknown,
    /// A drawing that was checked has a fault.
    Faulty,
}

/// Where a graph stands in its source.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    /// From 1.
    pub(crate) number: usize,
    pub(crate) name: Option<&'a str>,
    /// Whether the source holds just this one graph.
    pub(crate) is_single: bool,
}

impl Place<'_> {
    /// What messages call the graph.
    pub(crate) fn title(self) -> Option<String> {
        match (self.name, self.is_single) {
            (name, true) => name.map(String::from),
            (Some(name), false) => Some(format!("graph {} ({name})", self.number)),
            (None, false) => Some(format!("graph {}", self.number)),
        }
    }

    /// `words`, led by that title.
    pub(crate) fn titled(self, words: impl fmt::Display) -> String {
        let title = self.title().map(|title| format!("{}: ", printable(&title)));
        format!("{}{words}", title.unwrap_or_default())
    }
}

/// The typed data of an answer. `Display` gives its summary for people.
pub(crate) trait TaskResult: Any + fmt::Display + Send + Sync {
    /// Writes it as one line of JSON.
    fn json(&self, subject: &Subject, out: &mut dyn io::Write) -> io::Result<()>;

    /// Gives the `targets` what they are to show. That may cost work, such as a drawing.
    fn show(&self, subject: &Subject, targets: &mut Targets) -> Result<(), Error> {
        targets.write_json(subject, &|out| self.json(subject, out))
    }

    /// The same with other colours and highlights, if it keeps a subject of its own.
    fn with_annotation(&self, _: &Annotation) -> Option<Arc<dyn TaskResult>> {
        None
    }

    /// What the totals count it under.
    fn verdict(&self) -> Option<Cow<'static, str>> {
        None
    }

    /// Whether its graph is among those to `keep`.
    fn is_kept(&self, keep: &[String]) -> bool {
        self.verdict().is_some_and(|own| keep.iter().any(|kept| *kept == own))
    }

    fn status(&self) -> Status {
        if self.verdict().is_some_and(|own| own == UNKNOWN) {
            Status::Unknown
        } else {
            Status::Answered
        }
    }

    /// What it adds to the last of the totals, such as its number of embeddings.
    fn count(&self) -> u64 {
        0
    }

    /// Whether the work stopped with nothing to show. A batch then replaces no file.
    fn is_empty(&self) -> bool {
        false
    }

    /// What a batch prints of it for people.
    fn summary(&self, place: Place) -> Option<String> {
        place.is_single.then(|| self.to_string())
    }

    /// What the user must still be told where that summary is not printed.
    fn remark(&self, _: &Subject) -> Option<String> {
        None
    }

    /// The object that a batch prints in place of its JSON, where that is meant for the files.
    fn receipt(&self, _: Place) -> Option<serde_json::Value> {
        None
    }
}

/// The answer about one graph: its subject, its notes and its typed data. `Display` gives its summary.
#[derive(Clone)]
#[non_exhaustive]
pub struct Answer {
    /// What it is about. That may have been made from the graph that was given.
    pub subject: Arc<Subject>,
    /// What was guessed or left out, each in one line. Many graphs may have the same.
    pub notes: Vec<String>,
    /// What this answer falls short of, in one line.
    pub warning: Option<String>,
    pub(crate) result: Arc<dyn TaskResult>,
    /// What the pictures of `subject` show.
    pub(crate) annotation: AnnotationOptions,
}

impl Answer {
    pub(crate) fn new(subject: impl Into<Arc<Subject>>, result: impl TaskResult) -> Self {
        Self {
            subject: subject.into(),
            notes: Vec::new(),
            warning: None,
            result: Arc::new(result),
            annotation: AnnotationOptions::default(),
        }
    }

    /// Its typed data, if that is a `T`. Each [`Task`](crate::Task) names its type.
    pub fn get<T: Any>(&self) -> Option<&T> {
        (&*self.result as &dyn Any).downcast_ref()
    }

    /// The same, taken out of it.
    pub fn into_result<T: Any + Clone + Send + Sync>(self) -> Option<T> {
        let result: Arc<dyn Any + Send + Sync> = self.result;
        result.downcast().ok().map(Arc::unwrap_or_clone)
    }

    /// Whether it settles the question.
    pub fn status(&self) -> Status {
        self.result.status()
    }

    /// Writes its object as one line of JSON.
    pub fn write_json(&self, out: &mut dyn io::Write) -> io::Result<()> {
        self.result.json(&self.subject, out)
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.result.fmt(out)
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Answer").field("summary", &self.to_string()).finish_non_exhaustive()
    }
}
