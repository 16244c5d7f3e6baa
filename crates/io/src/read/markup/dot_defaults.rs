//! What DOT's `node [...]` has set. A value is stored once for each run of nodes that it holds for.

use std::collections::BTreeMap;

use crate::read::builder::{Builder, untyped};

/// A name, and the value that it had before a subgraph changed it.
pub(super) type Change = (String, Option<String>);

/// Each value, with the first node that it holds for.
#[derive(Default)]
pub(super) struct NodeDefaults(BTreeMap<String, (usize, String)>);

impl NodeDefaults {
    /// Sets a `value` for the nodes that `graph` gets from now on. Adds to `stored` the bytes that this costs.
    pub(super) fn set(
        &mut self,
        (name, value): Change,
        graph: &mut Builder,
        stored: &mut usize,
    ) -> Change {
        let (old, count) = (self.0.remove(&name), graph.ids.len());
        if let Some((first, old)) =
            old.as_ref().filter(|(first, _)| *first < count && name != "label")
        {
            graph.attributes.insert_default(*first..count, &name, untyped(old));
            *stored += name.len() + old.len();
        }
        self.0.extend(value.map(|value| (name.clone(), (count, value))));
        (name, old.map(|(_, value)| value))
    }

    /// Labels are not shared, since they may become the names of the vertices.
    pub(super) fn label(&self) -> Option<&String> {
        self.0.get("label").map(|(_, label)| label)
    }

    pub(super) fn finish(mut self, graph: &mut Builder) {
        for name in Vec::from_iter(self.0.keys().cloned()) {
            self.set((name, None), graph, &mut 0);
        }
    }
}
