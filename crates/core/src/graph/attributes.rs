//! What a file says of its vertices, beyond their labels.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use crate::Vertex;

/// The value of one attribute at one vertex.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Attribute {
    /// True or false.
    Boolean(bool),
    /// A whole number.
    Integer(i64),
    /// Any other finite number.
    Number(f64),
    /// Anything else.
    Text(String),
}

impl fmt::Display for Attribute {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Boolean(value) => value.fmt(out),
            Self::Integer(value) => value.fmt(out),
            // This keeps the point of 2.0, so that it reads back as what it was.
            Self::Number(value) => write!(out, "{value:?}"),
            Self::Text(value) => value.fmt(out),
        }
    }
}

type Entries = BTreeMap<(Vertex, String), Attribute>;

/// Named values at the vertices. A vertex need not have them all. Clones share their storage.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attributes(Option<Arc<Entries>>);

impl Attributes {
    /// Whether no vertex has any.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Gives `vertex` this value, in place of any that it had under `name`.
    pub fn insert(&mut self, vertex: Vertex, name: impl Into<String>, value: Attribute) {
        Arc::make_mut(self.0.get_or_insert_default()).insert((vertex, name.into()), value);
    }

    /// The value that `vertex` has under `name`.
    pub fn get(&self, vertex: Vertex, name: &str) -> Option<&Attribute> {
        self.0.as_ref()?.get(&(vertex, name.into()))
    }

    /// The names and values at `vertex`, in the order of the names.
    pub fn at(&self, vertex: Vertex) -> impl Iterator<Item = (&str, &Attribute)> {
        let onward = self.0.iter().flat_map(move |all| all.range((vertex, String::new())..));
        let own = onward.take_while(move |((owner, _), _)| *owner == vertex);
        own.map(|((_, name), value)| (name.as_str(), value))
    }
}
