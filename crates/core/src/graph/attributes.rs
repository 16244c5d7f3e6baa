//! What a file says of its vertices, beyond their labels.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::Range;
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

/// No file lists defaults that stand for more values than this.
const MOST_LISTED_DEFAULTS: u64 = 5_000_000;

#[derive(Clone, Debug, Default)]
struct Entries {
    own: BTreeMap<(Vertex, String), Attribute>,
    /// For each name, the runs of vertices that have a value by default, in order.
    defaults: BTreeMap<String, Vec<(Range<u32>, Attribute)>>,
    /// How many values those stand for.
    default_count: u64,
}

/// Named values at the vertices. A vertex need not have them all. Clones share their storage.
#[derive(Clone, Debug, Default)]
pub struct Attributes(Option<Arc<Entries>>);

fn default_at(runs: &[(Range<u32>, Attribute)], vertex: Vertex) -> Option<&Attribute> {
    let (run, value) = runs.get(runs.partition_point(|(run, _)| run.end <= vertex.0))?;
    run.contains(&vertex.0).then_some(value)
}

impl Attributes {
    /// Whether no vertex has any.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    fn entries(&mut self) -> &mut Entries {
        Arc::make_mut(self.0.get_or_insert_default())
    }

    /// Gives `vertex` this value, in place of any that it had under `name`.
    pub fn insert(&mut self, vertex: Vertex, name: impl Into<String>, value: Attribute) {
        self.entries().own.insert((vertex, name.into()), value);
    }

    /// Gives one stored value to all `vertices` that have none of their own under `name`. They must come
    /// after those of earlier calls with that name.
    #[doc(hidden)]
    pub fn insert_default(&mut self, vertices: Range<usize>, name: &str, value: Attribute) {
        if !vertices.is_empty() {
            let entries = self.entries();
            entries.default_count += vertices.len() as u64;
            let run = vertices.start as u32..vertices.end as u32;
            entries.defaults.entry(name.into()).or_default().push((run, value));
        }
    }

    /// The value that `vertex` has under `name`.
    pub fn get(&self, vertex: Vertex, name: &str) -> Option<&Attribute> {
        let entries = self.0.as_ref()?;
        let own = entries.own.get(&(vertex, name.into()));
        own.or_else(|| default_at(entries.defaults.get(name)?, vertex))
    }

    /// The names and values at `vertex`, in the order of the names.
    pub fn at(&self, vertex: Vertex) -> impl Iterator<Item = (&str, &Attribute)> {
        self.with_defaults_at(vertex, true)
    }

    /// The same for a file, which leaves out the defaults if they are [too many](Self::has_vast_defaults).
    #[doc(hidden)]
    pub fn listed_at(&self, vertex: Vertex) -> impl Iterator<Item = (&str, &Attribute)> {
        self.with_defaults_at(vertex, !self.has_vast_defaults())
    }

    /// Whether listing each default at each vertex would make a vast file.
    #[doc(hidden)]
    pub fn has_vast_defaults(&self) -> bool {
        self.0.as_ref().is_some_and(|all| all.default_count > MOST_LISTED_DEFAULTS)
    }

    fn with_defaults_at(
        &self,
        vertex: Vertex,
        is_wanted: bool,
    ) -> impl Iterator<Item = (&str, &Attribute)> {
        let defaults = self.0.iter().filter(|_| is_wanted).flat_map(|all| &all.defaults);
        let defaults =
            defaults.filter_map(|(name, runs)| Some((name.as_str(), default_at(runs, vertex)?)));
        let mut values = BTreeMap::from_iter(defaults);
        let onward = self.0.iter().flat_map(|all| all.own.range((vertex, String::new())..));
        let own = onward.take_while(|((owner, _), _)| *owner == vertex);
        values.extend(own.map(|((_, name), value)| (name.as_str(), value)));
        values.into_iter()
    }

    /// The names under which some vertex has a value.
    pub fn names(&self) -> BTreeSet<&str> {
        let names = self
            .0
            .iter()
            .flat_map(|all| all.own.keys().map(|key| &key.1).chain(all.defaults.keys()));
        names.map(String::as_str).collect()
    }

    /// Those of the `vertices`, which are numbered anew in their order.
    pub(crate) fn of(&self, vertices: &[Vertex]) -> Self {
        let mut part = Self::default();
        let keeps_defaults = vertices.is_sorted();
        for (inner, &v) in vertices.iter().enumerate() {
            for (name, value) in self.with_defaults_at(v, !keeps_defaults) {
                part.insert(Vertex::new(inner), name, value.clone());
            }
        }
        let place = |number: u32| vertices.partition_point(|v| v.0 < number);
        for (name, runs) in self.0.iter().filter(|_| keeps_defaults).flat_map(|all| &all.defaults) {
            for (run, value) in runs {
                part.insert_default(place(run.start)..place(run.end), name, value.clone());
            }
        }
        part
    }

    /// No later vertex has a value.
    fn last_vertex(&self) -> Option<u32> {
        let entries = self.0.as_ref()?;
        let ends = entries.defaults.values().flatten().map(|(run, _)| run.end - 1);
        ends.chain(entries.own.keys().next_back().map(|(v, _)| v.0)).max()
    }
}

/// It does not matter which values are defaults.
impl PartialEq for Attributes {
    fn eq(&self, other: &Self) -> bool {
        let (last, agree) = (self.last_vertex(), |v| self.at(Vertex(v)).eq(other.at(Vertex(v))));
        last == other.last_vertex() && last.is_none_or(|last| (0..=last).all(agree))
    }
}
