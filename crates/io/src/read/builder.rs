//! Gathers what a file says of a graph: vertices by their identifiers, edges, weights and attributes.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use toroidal_core::Setting::Simplify;
use toroidal_core::unstable::{EDGE_STYLE_KEYS, EdgeStyle};
use toroidal_core::{Attribute, Attributes, Edge, Graph, Labels, Subject, Vertex};

use super::ReadOptions;
use super::names::Names;
use crate::error::quoted;
use crate::{Format, ReadError};

#[derive(Default)]
pub(super) struct Builder {
    pub(super) ids: Names,
    /// The labels that some formats give beside the identifiers.
    pub(super) labels: HashMap<usize, String>,
    pub(super) edges: Vec<[u32; 2]>,
    /// It ends with the last edge that has one.
    weights: Vec<Option<f64>>,
    pub(super) attributes: Attributes,
    pub(super) edge_styles: BTreeMap<Edge, Arc<EdgeStyle>>,
    pub(super) is_directed: bool,
    pub(super) name: Option<String>,
    pub(super) notes: Vec<String>,
    /// The edges that have no direction, in a format where each says so: their number, and the first.
    undirected: Option<(usize, [u32; 2])>,
    /// The arcs of lists of neighbours, as they were before opposite ones were paired.
    arcs: Option<Vec<[u32; 2]>>,
}

/// A weight, which a spreadsheet may write with a decimal comma.
pub(super) fn weight(text: &str) -> Option<f64> {
    let text = text.trim();
    let with_comma = || text.replacen(',', ".", 1).parse().ok();
    text.parse().ok().or_else(with_comma).filter(|weight: &f64| weight.is_finite())
}

/// Gives `style` a `value` under `key`, if that is one of those that pictures heed.
pub(super) fn add_to_style(style: &mut Arc<EdgeStyle>, key: &str, value: &str) {
    /// One default may stand for the values of all edges, so they are kept short.
    const LONGEST: usize = 200;
    let key = if key == "colour" { "color" } else { key };
    if EDGE_STYLE_KEYS.contains(&key) && !value.is_empty() {
        Arc::make_mut(style).insert(key.into(), value.chars().take(LONGEST).collect());
    }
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

    pub(super) fn set_style(&mut self, edge: usize, key: &str, value: &str) {
        let mut style = self.edge_styles.remove(&Edge::new(edge)).unwrap_or_default();
        add_to_style(&mut style, key, value);
        self.edge_styles.extend((!style.is_empty()).then_some((Edge::new(edge), style)));
    }

    /// For formats in which an edge with no weight has a stated one.
    pub(super) fn default_weight(&mut self, weight: f64) {
        self.weights.resize(self.edges.len(), None);
        self.weights.iter_mut().for_each(|own| *own = own.or(Some(weight)));
    }

    /// Says whether the last edge has a direction.
    pub(super) fn set_direction(&mut self, is_arc: bool) {
        if let Some(&last) = self.edges.last().filter(|_| !is_arc) {
            self.undirected.get_or_insert((0, last)).0 += 1;
        }
    }

    /// It is a digraph if all its edges have directions. With no edge, it is one if `is_usually_directed`.
    pub(super) fn settle_directions(&mut self, is_usually_directed: bool) {
        self.is_directed =
            self.undirected.is_none() && (is_usually_directed || !self.edges.is_empty());
        if let Some((count, ends)) = self.undirected.filter(|&(count, _)| count < self.edges.len())
        {
            let [u, v] = ends.map(|end| quoted(&self.ids.label(end as usize)));
            let more = if count > 1 { format!(", like {} more", count - 1) } else { String::new() };
            self.notes.push(format!("the edge between {u} and {v} has no direction{more}, so the graph is read as undirected"));
        }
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
        let kept = (0..is_kept.len()).filter(|&old| is_kept[old]).enumerate();
        let mut styles = std::mem::take(&mut self.edge_styles);
        self.edge_styles.extend(
            kept.filter_map(|(new, old)| Some((Edge::new(new), styles.remove(&Edge::new(old))?))),
        );
    }

    /// Keeps only the first edge between two vertices; in a digraph, the first in each direction.
    pub(super) fn drop_repeats(&mut self) {
        let (mut seen, is_directed) = (HashSet::new(), self.is_directed);
        self.retain(|&[u, v]| seen.insert(if is_directed { [u, v] } else { [u.min(v), u.max(v)] }));
    }

    /// For a list of events, in which the weight −1 takes an edge away and any other adds one.
    pub(super) fn apply_removals(&mut self, are_arcs: bool) {
        let key = |[u, v]: [u32; 2]| if are_arcs { [u, v] } else { [u.min(v), u.max(v)] };
        let mut counts = HashMap::<_, i64>::new();
        let weights = std::mem::take(&mut self.weights).into_iter().chain(std::iter::repeat(None));
        for (&ends, weight) in self.edges.iter().zip(weights) {
            *counts.entry(key(ends)).or_default() += if weight == Some(-1.0) { -1 } else { 1 };
        }
        self.retain(|&ends| {
            counts.get_mut(&key(ends)).is_some_and(|left| std::mem::replace(left, *left - 1) > 0)
        });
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
        self.arcs = Some(self.edges.clone());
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
        if !options.simplify && !options.directed {
            self.notes.extend(note_on_both_ways(&graph, self.is_directed));
        }
        let mut subject = Subject::from(graph);
        if options.format == Some(Format::Rotations) {
            let cause = "rotations are lists of neighbours, with each edge at both its ends";
            let mut lists = vec![Vec::new(); count];
            let arcs = self.arcs.ok_or_else(|| ReadError::new(cause))?;
            arcs.into_iter().for_each(|[u, v]| lists[u as usize].push(v as usize));
            subject = super::rotations::subject(&lists, options)?;
            if !std::mem::take(&mut self.weights).is_empty() {
                self.notes.push("the weights are left out of a map".into());
            }
        }
        (subject.labels, subject.edge_styles) = (labels, self.edge_styles);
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

/// A note if a graph that was listed from both ends of its edges, or mostly so, has come out doubled.
fn note_on_both_ways(graph: &Graph, is_directed: bool) -> Option<String> {
    // The pairs at the first `vertices` that are joined both ways, and the other edges there.
    let tally = |vertices: usize| {
        let (mut both, mut others) = (0, 0);
        for v in graph.vertices().take(vertices) {
            let mut darts = Vec::from_iter(graph.darts_with_heads(v).filter(|&(_, head)| head > v));
            darts.sort_unstable_by_key(|&(_, head)| head);
            for bundle in darts.chunk_by(|a, b| a.1 == b.1) {
                let forward = bundle.iter().filter(|(dart, _)| dart.is_forward()).count();
                both += forward.min(bundle.len() - forward);
                others += forward.abs_diff(bundle.len() - forward);
            }
        }
        (both, others)
    };
    // A sample spares a large graph the count.
    let is_common = |(both, others): (usize, usize)| both > 1 && both >= others;
    let (both, others) =
        Some(tally(1000)).filter(|&own| is_common(own)).map(|_| tally(usize::MAX))?;
    let what = match others {
        0 => "each edge is listed in both directions, and so counts twice".into(),
        _ if is_directed || !is_common((both, others)) => return None,
        _ => format!(
            "{both} pairs of vertices are listed in both directions, and so are joined twice"
        ),
    };
    Some(format!("{what}; {Simplify} keeps one of each"))
}
