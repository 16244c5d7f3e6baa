//! New maps from old ones, with labels that say where each vertex came from.

use std::collections::HashMap;

use crate::{Dart, Error, Map, Subject, Vertex, check_size};

/// Labels grow with each operation. One that would be longer is replaced by a number.
const LONGEST_LABEL: usize = 60;

crate::named_enum! {
    /// An operation on maps.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Operation {
        /// A vertex for each face, labelled as in `(a,b,c)`.
        Dual = "dual",
        /// The same graph, with the Petrie polygons as faces.
        Petrie = "petrie",
        /// A vertex for each edge, labelled as in `[a,b]`.
        Medial = "medial",
        /// A vertex for each dart, labelled as in `<a,b>`.
        Truncation = "truncation",
    }
}

impl Subject {
    /// What `operation` makes of `map`, which is one of its graph. Fails if the result is larger than `limit`, or a vertex is
    /// on no edge, since that has no face.
    pub fn after(&self, operation: Operation, map: &Map, limit: u64) -> Result<Self, Error> {
        let graph = &self.graph;
        if map.graph() != graph {
            return Err(Error::BadMap("the embedding is that of another graph".into()));
        } else if let Some(v) = graph.vertices().find(|&v| graph.degree(v) == 0) {
            return Err(Error::BadMap(format!(
                "vertex {:?} is on no edge, so the {operation} has no meaning",
                self.labels.get(v)
            )));
        }
        let edges = graph.edge_count() as u128;
        let ends = |dart: Dart| [graph.tail(dart), graph.head(dart)].into_iter();
        let made = match operation {
            Operation::Petrie => Self {
                embedding: Some(map.petrie_dual().into()),
                ..self.clone().without_embedding()
            },
            Operation::Dual => {
                let faces = map.faces().map(|face| map.boundary(face).map(|dart| graph.tail(dart)));
                self.labelled(map.dual(), "face", ['(', ')'], faces)
            }
            Operation::Medial => {
                check_size(edges, 2 * edges, limit)?;
                self.labelled(
                    map.medial(),
                    "edge",
                    ['[', ']'],
                    graph.edges().map(|edge| ends(edge.dart())),
                )
            }
            Operation::Truncation => {
                check_size(2 * edges, 3 * edges, limit)?;
                self.labelled(map.truncation(), "dart", ['<', '>'], graph.darts().map(ends))
            }
        };
        let title = if operation == Operation::Petrie { "Petrie dual" } else { operation.as_str() };
        let is_described = self.weights_other_than_one().is_some()
            || !self.attributes.is_empty()
            || !self.edge_styles.is_empty()
            || self.is_directed;
        let loss = || {
            format!("the {title} has none of the weights, directions and attributes of the graph")
        };
        let notes = self
            .notes
            .iter()
            .cloned()
            .chain((is_described && operation != Operation::Petrie).then(loss));
        Ok(Self {
            name: self.name.as_ref().map(|name| format!("{title} of {name}")),
            notes: notes.collect(),
            ..made
        })
    }

    /// Labels each vertex of `map` with the old vertices of its origin. Labels that would be the same are numbered.
    fn labelled(
        &self,
        map: Map,
        kind: &str,
        [open, close]: [char; 2],
        origins: impl Iterator<Item: Iterator<Item = Vertex>>,
    ) -> Self {
        let mut counts = HashMap::new();
        let labels = origins.enumerate().map(|(index, origin)| {
            let list =
                Vec::from_iter(origin.take(LONGEST_LABEL).map(|v| self.labels.get(v))).join(",");
            let label = if list.len() < LONGEST_LABEL - 1 {
                format!("{open}{list}{close}")
            } else {
                format!("{kind}-{index}")
            };
            let count = counts.entry(label.clone()).and_modify(|count| *count += 1).or_insert(1);
            if *count == 1 { label } else { format!("{label}{count}") }
        });
        Self::from(map).with_labels(Vec::from_iter(labels).into())
    }
}
