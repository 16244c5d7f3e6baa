//! What a name defines, before any group is listed.

use super::matrices::MatrixGroup;
use super::presentation::Order;
use super::{PermutationGroup, Presentation};
use crate::{Error, Subject};

/// A graph, or a group in a form that lets its cosets be listed without its elements.
pub(crate) enum Definition {
    Graph(Box<Subject>),
    Permutations(PermutationGroup),
    Matrices(MatrixGroup),
    Presentation(Presentation),
}

impl From<Subject> for Definition {
    fn from(subject: Subject) -> Self {
        Self::Graph(subject.into())
    }
}

impl Definition {
    /// The graph, or the Cayley graph of the group.
    pub(crate) fn graph(self, limit: u64) -> Result<Subject, Error> {
        match self {
            Self::Graph(subject) => Ok(*subject),
            Self::Permutations(group) => group.cayley_graph(limit),
            Self::Matrices(group) => group.cayley_graph(limit),
            Self::Presentation(group) => group.cayley_graph(limit),
        }
    }

    /// The order of the group, or a lower bound on it that is beyond the `limit`. `None` if it would have
    /// to be listed for that.
    pub(crate) fn known_order(&self, limit: u64) -> Option<u128> {
        match self {
            Self::Permutations(group) => Some(group.order(limit)),
            Self::Matrices(group) => group.known_order(limit),
            Self::Presentation(Presentation { order: Some(Order::Finite(order)), .. }) => {
                Some(*order)
            }
            _ => None,
        }
    }

    /// The graph of the right cosets of the subgroup that `words` generate.
    pub(crate) fn schreier_graph(self, words: &str, limit: u64) -> Result<Subject, Error> {
        match self {
            Self::Graph(subject) => subject.schreier_graph(words),
            Self::Permutations(group) => group.schreier_graph(words, limit),
            Self::Matrices(group) => group.cayley_graph(limit)?.schreier_graph(words),
            Self::Presentation(group) => group.schreier_graph(words, limit),
        }
    }

    /// The group with no element listed, if its form allows that, and otherwise its graph. With `words`, the
    /// subject is the cosets of the subgroup that they generate.
    pub(crate) fn unlisted(self, words: Option<&str>, limit: u64) -> Result<Subject, Error> {
        let (mut group, notes) = match (self, words) {
            (Self::Permutations(group), _) => (group.concrete, group.notes),
            (Self::Matrices(group), _) => (group.concrete(), Vec::new()),
            (Self::Presentation(group), None) => return group.listed_if_small(limit),
            (other, None) => return other.graph(limit),
            (other, Some(words)) => return other.schreier_graph(words, limit),
        };
        group.subgroup = words.map(|words| group.elements(words)).transpose()?;
        Ok(Subject { notes, ..group.into_subject() })
    }
}
