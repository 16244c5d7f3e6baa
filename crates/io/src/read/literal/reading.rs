//! What the readers of each shape of value share.

use std::borrow::Cow;

use toroidal_core::Subject;

use super::value::Value;
use crate::read::ReadOptions;
use crate::read::builder::Builder;
use crate::{Format, ReadError};

pub(super) type Outcome = Result<(Format, Subject), ReadError>;

/// What is known of the graph, as the value is taken apart.
pub(super) struct Reading<'a> {
    /// The text of the value, whose spacing may tell the language.
    pub(super) source: &'a str,
    pub(super) options: &'a ReadOptions,
    /// What the rows mean, if the user or a function has said so.
    pub(super) meaning: Option<Format>,
    pub(super) graph: Builder,
    /// The number of vertices, and whether edges have directions, where those are stated.
    pub(super) vertex_count: Option<usize>,
    pub(super) is_directed: Option<bool>,
    /// Weights that are listed apart from their edges.
    pub(super) weights: Vec<Option<f64>>,
}

pub(super) fn label<'a>(value: &'a Value) -> Result<Cow<'a, str>, ReadError> {
    value.label().ok_or_else(|| ReadError::new("a vertex must be a number, a name or a tuple"))
}
