//! The names that a user knows the vertices by.

use std::borrow::Cow;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::Vertex;

/// The names of the vertices. The default is "0", "1" and so on.
#[derive(Clone, Default)]
pub struct Labels(Naming);

#[derive(Clone, Default)]
enum Naming {
    #[default]
    Numbers,
    Listed(Arc<Vec<String>>),
    Computed(Arc<dyn Fn(Vertex) -> String + Send + Sync>),
}

impl Labels {
    /// Labels that are made when they are asked for, and so take no memory.
    pub fn computed(label: impl Fn(Vertex) -> String + Send + Sync + 'static) -> Self {
        Self(Naming::Computed(Arc::new(label)))
    }

    /// The label of `vertex`. Beyond the end of a list, that is its number.
    pub fn get(&self, vertex: Vertex) -> Cow<'_, str> {
        match &self.0 {
            Naming::Listed(list) if vertex.index() < list.len() => (&list[vertex.index()]).into(),
            Naming::Computed(label) => label(vertex).into(),
            _ => vertex.0.to_string().into(),
        }
    }

    /// Whether each label is the number of its vertex.
    pub fn are_numbers(&self) -> bool {
        matches!(self.0, Naming::Numbers)
    }
}

// Labels are only ever read, so a panic cannot leave them half changed.
impl UnwindSafe for Labels {}
impl RefUnwindSafe for Labels {}

impl From<Vec<String>> for Labels {
    fn from(list: Vec<String>) -> Self {
        Self(Naming::Listed(Arc::new(list)))
    }
}

impl fmt::Debug for Labels {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Labels").finish_non_exhaustive()
    }
}
