//! What DOT, GML and GraphML have in common: nodes with an identifier and perhaps a label.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use toroidal_core::{Graph, Subject, Vertex};

use super::ReadOptions;
use super::names::Names;
use crate::ReadError;

/// A graph or the end of the text, and the number of bytes up to there or to the error.
pub(super) type Parsed = (Result<Option<Subject>, ReadError>, usize);

#[derive(Default)]
pub(super) struct Nodes {
    pub(super) ids: Names,
    pub(super) labels: HashMap<usize, String>,
    pub(super) edges: Vec<(usize, usize)>,
    pub(super) is_directed: bool,
    pub(super) name: Option<String>,
}

impl Nodes {
    /// Labels take the place of identifiers that are only numbers, such as `7` or `n7`, as long as they
    /// still tell the vertices apart.
    pub(super) fn finish(mut self, options: &ReadOptions) -> Result<Subject, ReadError> {
        let count = self.ids.len();
        options.check_size(count, self.edges.len())?;
        let mut subject =
            Subject::from(Graph::new(count, self.edges)?).with_labels(self.ids.into_labels());
        let ids = || (0..count).map(|v| subject.labels.get(Vertex::new(v)));
        if !self.labels.is_empty()
            && ids().all(|id| id.trim_start_matches(['n', 'v', '-']).parse::<u64>().is_ok())
        {
            let labels = Vec::from_iter(
                ids()
                    .enumerate()
                    .map(|(v, id)| self.labels.remove(&v).unwrap_or_else(|| id.into())),
            );
            if HashSet::<_>::from_iter(&labels).len() == count {
                subject.labels = labels.into();
            }
        }
        subject.is_directed = self.is_directed;
        subject.name = self.name.filter(|name| !name.is_empty());
        Ok(subject)
    }
}

/// `text` with XML's entities replaced. An ampersand that begins none stays.
pub(super) fn without_entities(text: &str) -> Cow<'_, str> {
    let resolve = |piece: &str| {
        let (name, rest) = piece.split_once(';')?;
        Some(quick_xml::escape::unescape(&format!("&{name};")).ok()?.into_owned() + rest)
    };
    let Some((first, rest)) = text.split_once('&') else { return text.into() };
    std::iter::once(first.into())
        .chain(rest.split('&').map(|piece| resolve(piece).unwrap_or_else(|| format!("&{piece}"))))
        .collect::<String>()
        .into()
}
