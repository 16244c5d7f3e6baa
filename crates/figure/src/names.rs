//! What a picture writes at vertices, edges and faces.

use toroidal_core::unstable::Names;
use toroidal_core::{Edge, Face, Labels, Subject};

/// The words that the user chose come first, and then those of the graph's file.
#[derive(Clone, Debug)]
pub(crate) struct Lettering {
    pub(crate) vertices: Labels,
    /// Whether a person chose those, and no program that lists a group or a lattice.
    pub(crate) are_chosen: bool,
    /// Without its drawings.
    pub(crate) subject: Subject,
}

impl Lettering {
    pub(crate) fn new(subject: &Subject) -> Self {
        let Names { vertices: single, patterns: [pattern, ..], .. } =
            subject.annotation.names.clone();
        let (labels, attributes) = (subject.labels.clone(), subject.attributes.clone());
        let has_labels = !subject.annotation.ignores_styles && attributes.names().contains("label");
        let is_renamed = has_labels || pattern.is_some() || !single.is_empty();
        let renamed = move |v| {
            let given = attributes.get(v, "label").filter(|_| has_labels);
            let label = given.map_or_else(|| labels.get(v).into(), ToString::to_string);
            let by_pattern = pattern.as_ref().map(|own| own.replace('#', &label));
            single.get(&v).cloned().or(by_pattern).unwrap_or(label)
        };
        let mut own = Subject::from(subject.graph.clone()).with_labels(subject.labels.clone());
        own.attributes = subject.attributes.clone();
        (own.annotation, own.edge_styles) =
            (subject.annotation.clone(), subject.edge_styles.clone());
        own.weights.clone_from(&subject.weights);
        Self {
            vertices: if is_renamed { Labels::computed(renamed) } else { subject.labels.clone() },
            are_chosen: is_renamed
                || (subject.colouring.is_none() && subject.symmetries.is_empty()),
            subject: own,
        }
    }

    pub(crate) fn names(&self) -> &Names {
        &self.subject.annotation.names
    }

    pub(crate) fn has_edges(&self) -> bool {
        let is_given = || self.subject.edge_styles.values().any(|own| own.contains_key("label"));
        self.names().patterns[1].is_some()
            || !self.names().edges.is_empty()
            || (!self.subject.annotation.ignores_styles && is_given())
    }

    pub(crate) fn edge(&self, edge: Edge) -> Option<String> {
        let by_pattern = || {
            let pattern = self.names().patterns[1].as_ref()?;
            let weight = self.subject.weights.as_ref().and_then(|all| all.get(edge));
            let weighted =
                pattern.replace("#w", &weight.map_or(String::new(), |own| own.to_string()));
            Some(weighted.replace('#', &(edge.0 + 1).to_string()))
        };
        let given = || {
            self.subject
                .edge_styles
                .get(&edge)?
                .get("label")
                .filter(|_| !self.subject.annotation.ignores_styles)
                .cloned()
        };
        self.names()
            .edges
            .get(&edge)
            .cloned()
            .or_else(by_pattern)
            .or_else(given)
            .filter(|own| !own.is_empty())
    }

    /// What the pattern gives.
    pub(crate) fn face(&self, face: Face) -> Option<String> {
        Some(self.names().patterns[2].as_ref()?.replace('#', &(face.0 + 1).to_string()))
    }
}
