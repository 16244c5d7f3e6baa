//! The ink of each vertex and edge of a picture, and what is written there.

use std::collections::BTreeSet;
use std::sync::Arc;

use toroidal_core::unstable::{Field, FieldValues, Mark, TANNER};
use toroidal_core::{Attributes, Colouring, Drawing, Edge, Graph, Subject, Vertex};

use crate::Style;
use crate::file_styles::{EdgeLook, FileStyles, OwnColours};
use crate::names::Lettering;
use crate::palette::{CLASSES, HUES, Ink, MOST_TINTS, Palette, SCALE_STEPS, mark_colour};

/// With more edges or vertices than this, single edges cannot be made out.
const MOST_LINES: usize = 12_000;
/// Nor can they if the squares of their lengths, in spacings, add up to more than this.
const TANGLED_FROM: f64 = 300_000.0;
/// The colours of generators blend to grey beyond this many vertices, or this mean length of an edge.
const BLENDED_FROM: (usize, f64) = (200_000, 4.0);

pub(crate) fn is_dense(graph: &Graph) -> bool {
    graph.edge_count().max(graph.vertex_count()) > MOST_LINES
}

/// How one graph is coloured and labelled.
#[derive(Clone, Debug)]
pub struct Inks {
    pub(crate) graph: Graph,
    pub(crate) colouring: Option<Colouring>,
    pub(crate) hidden_generators: Vec<usize>,
    pub(crate) field: Option<Arc<Field>>,
    /// The least and the greatest number of the field.
    pub(crate) range: [f32; 2],
    /// Later ones lie on top.
    pub(crate) marks: Vec<(Mark, Ink)>,
    pub(crate) lettering: Lettering,
    styles: FileStyles,
    colours: OwnColours,
    attributes: Attributes,
    /// Whether edges are arrows, where no generators say which are.
    is_directed: bool,
    /// Whether edges take the colours of their ends, since no vertex can be seen.
    pub(crate) is_by_ends: bool,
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
        let shows_something = !subject.annotation.marks.is_empty()
            || !subject.annotation.hidden_generators.is_empty()
            || (!subject.annotation.ignores_styles && !subject.edge_styles.is_empty())
            || (subject.colouring.is_some()
                && graph.vertex_count() <= BLENDED_FROM.0
                && drawing.mean_length() <= BLENDED_FROM.1);
        let distance = || Field::distance(graph, Vertex(0), &subject.labels.get(Vertex(0)));
        let own = Self::with_default(subject, || (!shows_something).then(distance));
        Self { is_by_ends: own.field.is_some(), ..own }
    }

    fn with_default(subject: &Subject, default: impl FnOnce() -> Option<Field>) -> Self {
        let (graph, annotation) = (&subject.graph, &subject.annotation);
        // The graph of a subject can be replaced, and its field is then of no use.
        let field = annotation.field.clone().filter(|own| match &own.values {
            FieldValues::Classes(_, classes) => classes.len() == graph.vertex_count(),
            FieldValues::Numbers(numbers) => numbers.len() == graph.vertex_count(),
        });
        let field = field.or_else(|| default().map(Arc::new));
        let mut range = [f32::INFINITY, f32::NEG_INFINITY];
        if let Some(FieldValues::Numbers(numbers)) = field.as_ref().map(|own| &own.values) {
            numbers.values().iter().for_each(|&x| range = [range[0].min(x), range[1].max(x)]);
        }
        let mut colours = OwnColours::default();
        let inked = |(index, mark): (usize, &Mark)| {
            (mark.clone(), colours.ink(mark.colour.unwrap_or(mark_colour(index))))
        };
        Self {
            graph: graph.clone(),
            colouring: subject.colouring.clone(),
            hidden_generators: annotation.hidden_generators.clone(),
            field,
            range,
            marks: annotation.marks.iter().enumerate().map(inked).collect(),
            lettering: Lettering::new(subject),
            styles: if annotation.ignores_styles {
                FileStyles::default()
            } else {
                FileStyles::of(subject, &mut colours)
            },
            colours,
            attributes: subject.attributes.clone(),
            is_directed: subject.is_directed && !is_dense(graph),
            is_by_ends: false,
        }
    }

    /// Its colours.
    pub fn palette(&self, style: &Style) -> Palette {
        let mut palette = style.palette(self.colouring.is_some());
        palette.own.clone_from(&self.colours.list);
        let of_faces = self.marks_of_faces().take(MOST_TINTS - HUES);
        let tints =
            Vec::from_iter(of_faces.map(|(_, ink, _)| palette.faded(palette.ink(ink), 0.36)));
        palette.tints.extend(tints);
        palette
    }

    /// The marks that have faces, each with its ink and the index of its tint.
    pub(crate) fn marks_of_faces(&self) -> impl Iterator<Item = (&Mark, Ink, usize)> {
        let own = self.marks.iter().filter(|(mark, _)| !mark.faces.is_empty());
        own.zip((HUES..MOST_TINTS).cycle()).map(|((mark, ink), tint)| (mark, *ink, tint))
    }

    /// What the user should know that it leaves out.
    pub(crate) fn notes(&self) -> Vec<String> {
        let is_rounded =
            self.colours.is_rounded || self.marks_of_faces().count() > MOST_TINTS - HUES;
        let unknown = self
            .styles
            .unknown
            .iter()
            .map(|name| format!("the colour {name:?} is not known, and is left out"));
        unknown
            .chain(
                is_rounded.then(|| "the colours are too many, so some stand for others too".into()),
            )
            .collect()
    }

    /// Whether colours say something that tinted faces would drown.
    pub(crate) fn is_annotated(&self) -> bool {
        self.field.is_some() || !self.colours.list.is_empty()
    }

    /// What is written at `vertex`.
    pub fn label(&self, vertex: Vertex) -> std::borrow::Cow<'_, str> {
        self.lettering.vertices.get(vertex)
    }

    /// The ink of `vertex`.
    pub fn vertex(&self, vertex: Vertex) -> Ink {
        if let Some((_, ink)) = self.marks.iter().rfind(|(mark, _)| mark.vertices.contains(&vertex))
        {
            return *ink;
        }
        let [low, high] = self.range.map(f64::from);
        match self.field.as_ref().map(|own| &own.values) {
            Some(FieldValues::Classes(_, classes)) => classes[vertex].map_or(Ink::Muted, class),
            Some(FieldValues::Numbers(numbers)) if numbers[vertex].is_nan() => Ink::Muted,
            Some(FieldValues::Numbers(numbers)) => {
                let share =
                    (f64::from(numbers[vertex]) - low) / (high - low).max(f64::MIN_POSITIVE);
                Ink::Scale((share * f64::from(SCALE_STEPS - 1)).round() as u8)
            }
            None if !self.marks.is_empty() && is_dense(&self.graph) => Ink::Muted,
            None => self.styles.vertices.get(&vertex).copied().unwrap_or(Ink::Plain),
        }
    }

    /// Whether `vertex` is a check of a Tanner graph, or a box in its file.
    pub fn is_square(&self, vertex: Vertex) -> bool {
        self.styles.squares.contains(&vertex)
            || self
                .attributes
                .get(vertex, TANNER)
                .is_some_and(|role| role.to_string().ends_with("check"))
    }

    /// The inks of the marks of `edge`, from the bottom up.
    pub(crate) fn marks_on(&self, edge: Edge) -> impl DoubleEndedIterator<Item = Ink> {
        self.marks.iter().filter(move |(mark, _)| mark.edges.contains(&edge)).map(|own| own.1)
    }

    /// The ink of `edge` but for marks; `None` if its generator is left out.
    pub(crate) fn unmarked(&self, edge: Edge) -> Option<Ink> {
        match self.colouring.as_ref().map(|colouring| colouring.of(edge)) {
            Some(kind) if self.hidden_generators.contains(&kind) => None,
            _ if self.is_by_ends => Some(self.vertex(self.graph.ends(edge)[0])),
            _ if !self.marks.is_empty() && is_dense(&self.graph) => Some(Ink::Muted),
            kind => Some(self.look(edge).ink.or(kind.map(Ink::hue)).unwrap_or(Ink::Plain)),
        }
    }

    /// The one ink of `edge`, where there is room for no more; `None` if it is left out.
    pub(crate) fn edge(&self, edge: Edge) -> Option<Ink> {
        self.marks_on(edge).next_back().or_else(|| self.unmarked(edge))
    }

    pub(crate) fn look(&self, edge: Edge) -> EdgeLook {
        self.styles.edges.get(&edge).copied().unwrap_or(EdgeLook::USUAL)
    }

    pub(crate) fn stands_out(&self, edge: Edge) -> bool {
        self.marks_on(edge).next().is_some() || self.look(edge).quarters >= 6
    }

    pub(crate) fn is_arrow(&self, edge: Edge) -> bool {
        self.colouring
            .as_ref()
            .map_or(self.is_directed, |own| own.generators()[own.of(edge)].is_directed)
    }
}

pub(crate) fn class(index: u32) -> Ink {
    Ink::Class((index as usize % CLASSES) as u8)
}

fn tanner_roles(subject: &Subject) -> Option<Field> {
    let role = |v| subject.attributes.get(v, TANNER).map(ToString::to_string);
    role(Vertex(0))?;
    let names = Vec::from_iter(BTreeSet::from_iter(subject.graph.vertices().filter_map(role)));
    let index = |v| Some(names.binary_search(&role(v)?).ok()? as u32);
    let classes = subject.graph.vertices().map(index).collect();
    Some(Field { title: TANNER.into(), values: FieldValues::Classes(names, classes) })
}
