//! What a page tells of the vertex, the edge or the face that is pointed at.

use toroidal_core::unstable::FieldValues;
use toroidal_core::{Edge, Generator, Vertex};

use super::Interactive;
use crate::Style;
use crate::motif::Motif;
use crate::picture::Exhibit;
use crate::scene::MOST_TINTED_EDGES;
use crate::typesetting::in_plain_letters;

/// So many attributes of the vertices are told.
const MOST_ATTRIBUTES: usize = 12;

/// One fact about each element of a kind.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Column {
    /// What it is called.
    pub name: String,
    /// An element that lacks it has an empty text.
    pub values: Vec<String>,
}

impl Interactive {
    fn add_column(
        &mut self,
        kind: usize,
        name: &str,
        values: impl Iterator<Item = Option<String>>,
    ) {
        let values = Vec::from_iter(values.map(Option::unwrap_or_default));
        if values.iter().any(|own| !own.is_empty())
            && self.columns[kind].iter().all(|own| own.name != name)
        {
            self.columns[kind].push(Column { name: name.into(), values });
        }
    }

    pub(super) fn add_facts(&mut self, motif: &Motif, style: &Style) {
        if let Motif::Cosets(cosets) = motif {
            let count = cosets.numbered().iter().sum::<usize>() as u32;
            self.labels =
                (0..count).map(|number| cosets.labels.get(Vertex(number)).into()).collect();
        }
        let Some(inks) = motif.inks() else { return };
        let (graph, subject) = (&inks.graph, &inks.lettering.subject);
        self.labels =
            graph.vertices().map(|v| in_plain_letters(&inks.label(v), style.math)).collect();
        self.ends = graph.edges().flat_map(|edge| graph.ends(edge)).map(|v| v.0).collect();

        let given =
            |v| Some(subject.labels.get(v).into_owned()).filter(|own| *own != inks.label(v));
        self.add_column(0, "in the input", graph.vertices().map(given));
        for name in subject.attributes.names().into_iter().take(MOST_ATTRIBUTES) {
            self.add_column(
                0,
                name,
                graph.vertices().map(|v| subject.attributes.get(v, name).map(ToString::to_string)),
            );
        }
        if let Some(field) = &inks.field {
            let value = |v: Vertex| match &field.values {
                FieldValues::Classes(names, classes) => Some(names[classes[v]? as usize].clone()),
                FieldValues::Numbers(numbers) => {
                    (!numbers[v].is_nan()).then(|| numbers[v].to_string())
                }
            };
            self.add_column(0, &field.title, graph.vertices().map(value));
        }
        let in_marks = |is_in: &dyn Fn(&toroidal_core::unstable::Mark) -> bool| {
            let titles = inks
                .marks
                .iter()
                .filter(|own| is_in(&own.0))
                .map(|own| in_plain_letters(&own.0.title, style.math));
            titles.reduce(|one, other| format!("{one}; {other}"))
        };
        self.add_column(
            0,
            "marked",
            graph.vertices().map(|v| in_marks(&|mark| mark.vertices.contains(&v))),
        );

        let generator = |edge: Edge| {
            let colouring = inks.colouring.as_ref()?;
            let letter =
                colouring.is_lettered().then(|| Generator::letter(colouring.of(edge)) + " = ");
            Some(letter.unwrap_or_default() + &colouring.generators()[colouring.of(edge)].name)
        };
        self.add_column(
            1,
            "name",
            graph
                .edges()
                .map(|edge| Some(in_plain_letters(&inks.lettering.edge(edge)?, style.math))),
        );
        self.add_column(1, "generator", graph.edges().map(generator));
        self.add_column(
            1,
            "weight",
            graph.edges().map(|edge| Some(subject.weights.as_ref()?.get(edge)?.to_string())),
        );
        self.add_column(
            1,
            "marked",
            graph.edges().map(|edge| in_marks(&|mark| mark.edges.contains(&edge))),
        );

        if let Some(map) =
            (graph.edge_count() <= MOST_TINTED_EDGES).then(|| motif.facts().2).flatten()
        {
            self.faces = map
                .faces()
                .map(|face| map.boundary(face).map(|dart| graph.tail(dart).0).collect())
                .collect();
            let names = crate::face_tints::FaceLooks::new(&map, &inks, style, false).names;
            self.add_column(
                2,
                "name",
                map.faces().map(|face| Some(in_plain_letters(names.get(&face)?, style.math))),
            );
        }
    }
}
