//! Gathers what a file says of a graph: vertices by their identifiers, edges, weights and attributes.

use std::collections::{HashMap, HashSet};

use toroidal_core::{Attribute, Attributes, Graph, Labels, Subject, Vertex};

use super::ReadOptions;
use super::names::Names;
use crate::ReadError;

#[derive(Default)]
pub(super) struct Builder {
    pub(super) ids: Names,
    /// The labels that some formats give beside the identifiers.
    pub(super) labels: HashMap<usize, String>,
    pub(super) edges: Vec<[u32; 2]>,
    /// It ends with the last edge that has one.
    weights: Vec<Option<f64>>,
    pub(super) attributes: Attributes,
    pub(super) is_directed: bool,
    pub(super) name: Option<String>,
    pub(super) notes: Vec<String>,
}

/// A weight, which a spreadsheet may write with a decimal comma.
pub(super) fn weight(text: &str) -> Option<f64> {
    let text = text.trim();
    let with_comma = || text.replacen(',', ".", 1).parse().ok();
    text.parse().ok().or_else(with_comma).filter(|weight: &f64| weight.is_finite())
}

/// The value of an attribute in a format that has no types.
pub(super) fn untyped(text: &str) -> Attribute {
    let whole = text.parse().ok().filter(|number: &i64| number.to_string() == text);
    let real = text.parse().ok().filter(|x: &f64| x.is_finite() && text.contains(['.', 'e', 'E']));
    whole
        .map(Attribute::Integer)
        .or(real.map(Attribute::Number))
        .unwrap_or(Attribute::Text(text.into()))
}

impl Builder {
    pub(super) fn add_edge(&mut self, u: usize, v: usize, weight: Option<f64>) {
        self.edges.push([u as u32, v as u32]);
        self.set_weight(self.edges.len() - 1, weight);
    }

    /// The same, by the identifiers of the ends.
    pub(super) fn join(&mut self, u: &str, v: &str, weight: Option<f64>) {
        let (u, v) = (self.ids.index(u), self.ids.index(v));
        self.add_edge(u, v, weight);
    }

    pub(super) fn set_weight(&mut self, edge: usize, weight: Option<f64>) {
        if weight.is_some() {
            self.weights.resize(self.weights.len().max(edge + 1), None);
            self.weights[edge] = weight;
        }
    }

    /// For formats in which an edge with no weight has a stated one.
    pub(super) fn default_weight(&mut self, weight: f64) {
        self.weights.resize(self.edges.len(), None);
        self.weights.iter_mut().for_each(|own| *own = own.or(Some(weight)));
    }

    pub(super) fn has_weights(&self) -> bool {
        !self.weights.is_empty()
    }

    pub(super) fn set_attribute(&mut self, vertex: usize, name: &str, value: Attribute) {
        self.attributes.insert(Vertex::new(vertex), name, value);
    }

    pub(super) fn check_size(&self, options: &ReadOptions) -> Result<(), ReadError> {
        options.check_size(self.ids.len(), self.edges.len())
    }

    fn retain(&mut self, keep: impl FnMut(&[u32; 2]) -> bool) {
        let is_kept = Vec::from_iter(self.edges.iter().map(keep));
        let (mut of_edges, mut of_weights) = (is_kept.iter(), is_kept.iter());
        self.edges.retain(|_| of_edges.next() == Some(&true));
        self.weights.retain(|_| of_weights.next() == Some(&true));
    }

    /// Keeps only the first edge between two vertices; in a digraph, the first in each direction.
    pub(super) fn drop_repeats(&mut self) {
        let (mut seen, is_directed) = (HashSet::new(), self.is_directed);
        self.retain(|&[u, v]| seen.insert(if is_directed { [u, v] } else { [u.min(v), u.max(v)] }));
    }

    /// Whether each arc has its opposite, as often as itself.
    pub(super) fn is_symmetric(&self) -> bool {
        let mut forward = self.edges.clone();
        let mut backward = Vec::from_iter(self.edges.iter().map(|&[u, v]| [v, u]));
        forward.sort_unstable();
        backward.sort_unstable();
        forward == backward
    }

    /// For lists of neighbours and matrices: opposite arcs make one edge if all arcs have theirs, and
    /// otherwise it is a digraph.
    pub(super) fn pair_opposite_arcs(&mut self) {
        self.is_directed = self.edges.is_empty() || !self.is_symmetric();
        if self.is_directed {
            return;
        }
        let arcs = self.edges.iter().zip(&self.weights);
        let mut sums = HashMap::<[u32; 2], f64>::new();
        if self.weights.iter().any(|weight| *weight != self.weights[0]) {
            arcs.for_each(|(&arc, weight)| *sums.entry(arc).or_default() += weight.unwrap_or(0.0));
        }
        let mut unequal = 0;
        for (&[u, v], weight) in
            self.edges.iter().zip(&mut self.weights).filter(|(a, _)| a[0] < a[1])
        {
            if let Some((there, back)) = sums.get(&[u, v]).zip(sums.get(&[v, u]))
                && (there - back).abs() > 1e-9 * there.abs()
            {
                (*weight, unequal) = (None, unequal + 1);
            }
        }
        if unequal > 0 {
            let cause = "have different weights in their two directions, and so are given none";
            self.notes.push(format!("{unequal} of the edges {cause}"));
        }
        self.retain(|&[u, v]| u <= v);
    }

    /// Labels take the place of identifiers that are only numbers, such as `7` or `n7`, as long as they
    /// still tell the vertices apart. Otherwise they are kept as an attribute.
    pub(super) fn finish(mut self, options: &ReadOptions) -> Result<Subject, ReadError> {
        let (ids, mut labels) = (std::mem::take(&mut self.ids), std::mem::take(&mut self.labels));
        let count = ids.len();
        self.notes.extend(ids.note_on_near_labels());
        labels.retain(|&v, label| *label != ids.label(v));
        let is_number = |v| ids.label(v).trim_start_matches(['n', 'v', '-']).parse::<u64>().is_ok();
        if !labels.is_empty() && (0..count).all(is_number) {
            let label = |v| labels.get(&v).cloned().unwrap_or_else(|| ids.label(v).into());
            let shown = Vec::from_iter((0..count).map(label));
            if HashSet::<_>::from_iter(&shown).len() == count {
                return self.finish_with(count, shown.into(), options);
            }
        }
        labels
            .into_iter()
            .for_each(|(v, text)| self.set_attribute(v, "label", Attribute::Text(text)));
        self.finish_with(count, ids.into_labels(), options)
    }

    /// For vertices that the file numbers from `first`.
    pub(super) fn finish_numbered(
        self,
        count: usize,
        first: usize,
        options: &ReadOptions,
    ) -> Result<Subject, ReadError> {
        let labels = if first == 0 { Labels::default() } else { super::rotations::from_one() };
        self.finish_with(count, labels, options)
    }

    pub(super) fn finish_with(
        mut self,
        count: usize,
        labels: Labels,
        options: &ReadOptions,
    ) -> Result<Subject, ReadError> {
        options.check_size(count, self.edges.len())?;
        let graph =
            Graph::new(count, self.edges.into_iter().map(|[u, v]| (u as usize, v as usize)))?;
        if !options.simplify && !options.directed && has_all_both_ways(&graph) {
            let note = "each edge is listed in both directions, and so counts twice";
            self.notes.push(format!("{note}; --simplify keeps one of each"));
        }
        let mut subject = Subject::from(graph).with_labels(labels);
        if !self.weights.is_empty() {
            self.weights.resize(subject.graph.edge_count(), None);
            subject.weights = Some(self.weights.into_iter().collect());
        }
        subject.name = self.name.filter(|name| !name.is_empty());
        (subject.is_directed, subject.attributes, subject.notes) =
            (self.is_directed, self.attributes, self.notes);
        Ok(subject)
    }
}

/// Whether there are several edges, and as many run from u to v as from v to u.
fn has_all_both_ways(graph: &Graph) -> bool {
    let heads = |v: Vertex, is_forward: bool| {
        let darts = graph.darts_with_heads(v).filter(|(dart, _)| dart.is_forward() == is_forward);
        let mut heads = Vec::from_iter(darts.map(|(_, head)| head));
        heads.sort_unstable();
        heads
    };
    graph.vertices().all(|v| heads(v, true) == heads(v, false))
        && graph.edges().map(|edge| graph.ends(edge)).filter(|[u, v]| u != v).nth(3).is_some()
}
