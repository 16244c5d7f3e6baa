//! The ink of each vertex and edge of a picture, and the legend that explains them.

use std::collections::BTreeSet;
use std::sync::Arc;

use toroidal_core::unstable::{Field, FieldValues, TANNER};
use toroidal_core::{
    Annotation, Attributes, Colouring, Drawing, Edge, Generator, Graph, Subject, Vertex,
};

use crate::palette::{CLASSES, Ink, SCALE_STEPS};
use crate::printable::shortened;

/// With more edges or vertices than this, single edges cannot be made out.
const MOST_LINES: usize = 12_000;
/// Nor can they if the squares of their lengths, in spacings, add up to more than this.
const TANGLED_FROM: f64 = 300_000.0;
/// The colours of generators blend to grey beyond this many vertices, or this mean length of an edge.
const BLENDED_FROM: (usize, f64) = (200_000, 4.0);
/// A legend has at most so many generators.
const MOST_ROWS: usize = 12;

pub(crate) fn is_dense(graph: &Graph) -> bool {
    graph.edge_count().max(graph.vertex_count()) > MOST_LINES
}

/// How one graph is coloured.
#[derive(Clone, Debug)]
pub struct Inks {
    graph: Graph,
    colouring: Option<Colouring>,
    annotation: Annotation,
    /// The least and the greatest number of the field.
    range: [f32; 2],
    attributes: Attributes,
    /// Whether edges are arrows, where no generators say which are.
    is_directed: bool,
    /// Whether edges take the colours of their ends, since no vertex can be seen.
    pub(crate) is_by_ends: bool,
}

/// The sample that a row of a legend begins with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sample {
    /// An edge.
    Line(Ink),
    /// An edge with an arrowhead.
    Arrow(Ink),
    /// A vertex, and whether it is square.
    Vertex(Ink, bool),
    /// The scale of numbers.
    Scale,
    /// The disc round a coset, at this depth in the chain.
    Coset(usize),
    /// A face, in the tint with this index.
    Face(usize),
    /// Nothing: the row is a heading.
    Heading,
}

/// One row of a legend.
#[derive(Clone, Debug)]
pub struct LegendEntry {
    /// What is explained.
    pub sample: Sample,
    /// What it stands for.
    pub text: String,
}

impl Inks {
    /// As `subject` asks. A Tanner graph shows its kinds of vertex, unless it has another field.
    pub(crate) fn new(subject: &Subject) -> Self {
        Self::with_default(subject, || tanner_roles(subject))
    }

    /// The same, but a drawing that would be a grey blot shows the distance from its first vertex.
    pub(crate) fn of_drawing(subject: &Subject, drawing: &Drawing) -> Self {
        let graph = &subject.graph;
        // The number of crossings goes with the square of the length of all edges.
        let is_tangled =
            || graph.edge_count() as f64 * drawing.mean_length().powi(2) > TANGLED_FROM;
        if !is_dense(graph) && !is_tangled() {
            return Self::new(subject);
        }
        let Annotation { highlight, hidden_generators, .. } = &subject.annotation;
        let shows_something = highlight.is_some()
            || !hidden_generators.is_empty()
            || (subject.colouring.is_some()
                && graph.vertex_count() <= BLENDED_FROM.0
                && drawing.mean_length() <= BLENDED_FROM.1);
        let distance = || Field::distance(graph, Vertex(0), &subject.labels.get(Vertex(0)));
        let own = Self::with_default(subject, || (!shows_something).then(distance));
        Self { is_by_ends: own.annotation.field.is_some(), ..own }
    }

    fn with_default(subject: &Subject, default: impl FnOnce() -> Option<Field>) -> Self {
        let (graph, mut annotation) = (&subject.graph, subject.annotation.clone());
        // The graph of a subject can be replaced, and its annotation is then of no use.
        annotation.highlight.take_if(|own| {
            own.edges.len() != graph.edge_count() || own.vertices.len() != graph.vertex_count()
        });
        annotation.field.take_if(|own| match &own.values {
            FieldValues::Classes(_, classes) => classes.len() != graph.vertex_count(),
            FieldValues::Numbers(numbers) => numbers.len() != graph.vertex_count(),
        });
        annotation.field = annotation.field.or_else(|| default().map(Arc::new));
        let mut range = [f32::INFINITY, f32::NEG_INFINITY];
        if let Some(FieldValues::Numbers(numbers)) =
            annotation.field.as_ref().map(|own| &own.values)
        {
            numbers.values().iter().for_each(|&x| range = [range[0].min(x), range[1].max(x)]);
        }
        let (colouring, attributes) = (subject.colouring.clone(), subject.attributes.clone());
        let is_directed = subject.is_directed && !is_dense(graph);
        Self {
            graph: graph.clone(),
            colouring,
            annotation,
            range,
            attributes,
            is_directed,
            is_by_ends: false,
        }
    }

    /// Whether edges have generators, axes or classes.
    pub(crate) fn has_kinds(&self) -> bool {
        self.colouring.is_some()
    }

    /// Whether colours say something that tinted faces would drown.
    pub(crate) fn is_annotated(&self) -> bool {
        self.annotation.field.is_some() || self.annotation.highlight.is_some()
    }

    /// The ink of `vertex`.
    pub fn vertex(&self, vertex: Vertex) -> Ink {
        let [low, high] = self.range.map(f64::from);
        match (self.annotation.field.as_ref().map(|own| &own.values), &self.annotation.highlight) {
            (Some(FieldValues::Classes(_, classes)), _) => {
                classes[vertex].map_or(Ink::Muted, class)
            }
            (Some(FieldValues::Numbers(numbers)), _) if numbers[vertex].is_nan() => Ink::Muted,
            (Some(FieldValues::Numbers(numbers)), _) => {
                let share =
                    (f64::from(numbers[vertex]) - low) / (high - low).max(f64::MIN_POSITIVE);
                Ink::Scale((share * f64::from(SCALE_STEPS - 1)).round() as u8)
            }
            (None, Some(highlight)) if !highlight.vertices[vertex] => Ink::Muted,
            (None, _) => Ink::Plain,
        }
    }

    /// Whether `vertex` is a check of a Tanner graph.
    pub fn is_square(&self, vertex: Vertex) -> bool {
        self.attributes.get(vertex, TANNER).is_some_and(|role| role.to_string().ends_with("check"))
    }

    /// The ink of `edge`; `None` if it is left out.
    pub(crate) fn edge(&self, edge: Edge) -> Option<Ink> {
        let kind = self.colouring.as_ref().map(|colouring| colouring.of(edge));
        match self.annotation.highlight.as_ref().map(|own| own.edges[edge]) {
            Some(true) => {
                Some(kind.filter(|_| !is_dense(&self.graph)).map_or(Ink::Marked, Ink::hue))
            }
            _ if kind.is_some_and(|kind| self.annotation.hidden_generators.contains(&kind)) => None,
            Some(false) => Some(Ink::Muted),
            None if self.is_by_ends => Some(self.vertex(self.graph.ends(edge)[0])),
            None => Some(kind.map_or(Ink::Plain, Ink::hue)),
        }
    }

    pub(crate) fn stands_out(&self, edge: Edge) -> bool {
        self.annotation.highlight.as_ref().is_some_and(|own| own.edges[edge])
    }

    pub(crate) fn is_arrow(&self, edge: Edge) -> bool {
        self.colouring
            .as_ref()
            .map_or(self.is_directed, |own| own.generators()[own.of(edge)].is_directed)
    }

    /// The first few generators, what stands out, and the field.
    pub(crate) fn legend(&self) -> Vec<LegendEntry> {
        let row = |sample, text: &str| LegendEntry { sample, text: shortened(text) };
        let mut rows = Vec::new();
        if let Some(colouring) = self.colouring.as_ref().filter(|_| !self.is_by_ends) {
            let all = colouring.generators().iter().enumerate();
            let shown = all.filter(|(index, _)| !self.annotation.hidden_generators.contains(index));
            rows.extend(shown.take(MOST_ROWS).map(
                |(index, Generator { name, is_directed, .. })| {
                    let sample =
                        if *is_directed { Sample::Arrow } else { Sample::Line }(Ink::hue(index));
                    let letter = colouring.is_lettered().then(|| Generator::letter(index) + " = ");
                    LegendEntry { sample, text: letter.unwrap_or_default() + &shortened(name) }
                },
            ));
        }
        if let Some(highlight) = &self.annotation.highlight {
            let is_in_own_colours = self.has_kinds() && !is_dense(&self.graph);
            let sample =
                if is_in_own_colours { Sample::Heading } else { Sample::Line(Ink::Marked) };
            rows.push(row(
                sample,
                &format!(
                    "{}{}",
                    if is_in_own_colours { "in colour: " } else { "" },
                    highlight.title
                ),
            ));
        }
        let Some(Field { title, values }) = self.annotation.field.as_deref() else { return rows };
        match values {
            FieldValues::Numbers(_) => {
                let [low, high] = self.range.map(rounded);
                rows.push(LegendEntry {
                    sample: Sample::Scale,
                    text: format!("{}: {low} to {high}", shortened(title)),
                });
            }
            FieldValues::Classes(names, classes) => {
                rows.extend((title != TANNER).then(|| row(Sample::Heading, title)));
                for (index, name) in (0..).zip(names).take(CLASSES) {
                    let first = classes.iter().find(|(_, own)| **own == Some(index));
                    let is_square =
                        title == TANNER && first.is_some_and(|(v, _)| self.is_square(v));
                    rows.push(row(Sample::Vertex(class(index), is_square), name));
                }
                let others = names.len().saturating_sub(CLASSES);
                rows.extend((others > 0).then(|| {
                    row(Sample::Heading, &format!("and {others} more, in the same colours"))
                }));
            }
        }
        rows
    }
}

fn class(index: u32) -> Ink {
    Ink::Class((index as usize % CLASSES) as u8)
}

/// With three significant digits, unless it is whole.
fn rounded(number: f32) -> String {
    let short: f32 = format!("{number:.2e}").parse().unwrap_or(number);
    match number.abs() {
        size if size < 1e9 && number.fract() == 0.0 => number.to_string(),
        1e-4..1e9 => short.to_string(),
        _ => format!("{short:e}"),
    }
}

fn tanner_roles(subject: &Subject) -> Option<Field> {
    let role = |v| subject.attributes.get(v, TANNER).map(ToString::to_string);
    role(Vertex(0))?;
    let names = Vec::from_iter(BTreeSet::from_iter(subject.graph.vertices().filter_map(role)));
    let index = |v| Some(names.binary_search(&role(v)?).ok()? as u32);
    let classes = subject.graph.vertices().map(index).collect();
    Some(Field { title: TANNER.into(), values: FieldValues::Classes(names, classes) })
}
