//! Works out what the pictures of a graph are to show: its cosets, colours and highlights.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use toroidal_core::unstable::{Field, FieldValues, Mark};
use toroidal_core::{Attribute, Edge, Generator, Subject, Vertex};

use crate::Error;
use crate::drawer::Drawer;
use crate::marks::{self, items};

/// Whole numbers with no more values than this name classes, and are no measure.
const MOST_NUMBERED_CLASSES: usize = 8;

/// What pictures show beyond the graph. Start from the default and change fields.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct AnnotationOptions {
    /// A chain of subgroups to draw a group by, as [`Subject::with_cosets`] takes it.
    pub cosets: Option<String>,
    /// What colours the vertices: `distance`, `distance:LABEL`, `coset`, `coset:WORDS`, `degree`,
    /// `eigenvector:K`, or the name of an attribute.
    pub colour_by: Option<String>,
    /// What stands out, as `[TITLE=]WHAT[@COLOUR]`. That is a path, as labels with commas between them; a word in the
    /// generators; or such as `cycle:a,b,c`, `vertices:a,b`, `edges:a-b,c-d` and `faces:a,b,c;b,c,d`.
    pub highlight: Option<String>,
    /// Further such things, each in its own colour.
    pub more_highlights: Vec<String>,
    /// What is written in place of labels, or at edges and faces: such as `0=u`, `edge:0-1=e`, `face:0,1,2=F`, or for all
    /// of a kind `vertices=v#`.
    pub names: Vec<String>,
    /// Whether the colours, styles and labels that the graph's file gives are left out.
    pub no_styles: bool,
    /// The generators whose edges are shown, by letter or name, with commas between them.
    pub generators: Option<String>,
    /// Whether a minimal subgraph that does not embed stands out, if there is one.
    pub obstruction: bool,
    /// The labels of two vertices, between which a path with the fewest edges stands out.
    pub path_between: Option<[String; 2]>,
}

impl Drawer {
    /// `subject`, with what is `wanted` in its pictures.
    ///
    /// ```
    /// let drawer = toroidal::tasks::Drawer::new(Default::default())?;
    /// let mut wanted = toroidal::tasks::AnnotationOptions::default();
    /// (wanted.cosets, wanted.colour_by) = (Some("b".into()), Some("distance".into()));
    /// let group = drawer.annotate(toroidal::open("S4")?, &wanted)?;
    /// assert_eq!(drawer.draw(&group)?.method, "cosets");
    /// # Ok::<(), toroidal::Error>(())
    /// ```
    pub fn annotate(
        &self,
        mut subject: Subject,
        wanted: &AnnotationOptions,
    ) -> Result<Subject, Error> {
        if *wanted != AnnotationOptions::default() {
            subject.check_listed()?;
        }
        if let Some(chain) = &wanted.cosets {
            subject = subject.with_cosets(chain)?;
        }
        if let Some(name) = &wanted.colour_by {
            subject.annotation.field = Some(Arc::new(self.field(&subject, name.trim())?));
        }
        if let Some(list) = &wanted.generators {
            subject.annotation.hidden_generators = other_generators(&subject, list)?;
        }
        subject.annotation.ignores_styles |= wanted.no_styles;
        for text in wanted.highlight.iter().chain(&wanted.more_highlights) {
            subject.annotation.marks.push(marks::mark(&subject, text)?);
        }
        if let Some([from, to]) = &wanted.path_between {
            subject.annotation.marks.push(marks::shortest_path(&subject, [from, to])?);
        }
        let mut names = std::mem::take(&mut subject.annotation.names);
        wanted.names.iter().try_for_each(|text| marks::add_name(&subject, text, &mut names))?;
        subject.annotation.names = names;
        if wanted.obstruction {
            match subject.graph.obstruction(&self.control()) {
                Ok(Some(edges)) => subject = with_obstruction(subject, &edges),
                Ok(None) => {
                    subject.notes.push("the graph embeds, so it has no obstruction to show".into())
                }
                Err(_) => {
                    subject.notes.push("no obstruction was found in time, so none is shown".into())
                }
            }
        }
        Ok(subject)
    }

    fn field(&self, subject: &Subject, text: &str) -> Result<Field, Error> {
        let graph = &subject.graph;
        // An attribute that is called `degree` is what its file means by that.
        if let Some(field) = of_attribute(subject, text) {
            return Ok(field);
        }
        let (kind, argument) =
            text.split_once([':', '=', ' ']).map_or((text, None), |(a, b)| (a, Some(b.trim())));
        let numbers =
            |title: String, values| Ok(Field { title, values: FieldValues::Numbers(values) });
        match (kind, argument) {
            ("degree", None) => {
                numbers(kind.into(), graph.vertices().map(|v| graph.degree(v) as f32).collect())
            }
            ("distance", label) => {
                let first =
                    graph.vertices().next().ok_or_else(|| Error::refusal("there is no vertex"));
                let start =
                    label.map_or(first, |label| Ok(marks::vertices(subject, &[label])?[0]))?;
                Ok(Field::distance(graph, start, &subject.labels.get(start)))
            }
            ("eigenvector", number) => {
                let range = format!(
                    "eigenvectors are numbered from 0 to {}",
                    graph.vertex_count().max(1) - 1
                );
                let index = number
                    .map_or(Ok(1), str::parse)
                    .ok()
                    .filter(|&k: &usize| k < graph.vertex_count());
                let index = index.ok_or_else(|| Error::refusal(range))?;
                let spectrum = self.eigenpairs(subject, index + 1)?;
                let title =
                    format!("eigenvector {index}, for {:.4}", spectrum.eigenvalues()[index]);
                numbers(
                    title,
                    spectrum.eigenvectors()[index].values().iter().map(|&x| x as f32).collect(),
                )
            }
            ("coset", words) => {
                let own = subject.cosets.clone().filter(|_| words.is_none());
                let chosen =
                    || subject.clone().with_cosets(words.unwrap_or("auto")).map(|own| own.cosets);
                let cosets = if own.is_some() { own } else { chosen()? };
                let cosets = cosets.ok_or(Error::Mismatch("there are no cosets"))?;
                let mut names = vec![String::new(); cosets.count(0)];
                let words = subject.colouring.as_ref().map(|colouring| colouring.words(graph));
                for g in graph.breadth_first_forest().order {
                    let name = &mut names[cosets.of(0, g)];
                    if name.is_empty() {
                        let word =
                            words.as_ref().filter(|_| g != Vertex(0)).map(|words| words.get(g));
                        *name = word.map_or("H".into(), |word| format!("{word} H"));
                    }
                }
                let classes = graph.vertices().map(|g| Some(cosets.of(0, g) as u32)).collect();
                let title = format!("cosets of H = <{}>", cosets.words(0));
                Ok(Field { title, values: FieldValues::Classes(names, classes) })
            }
            _ => {
                let known = subject.attributes.names().into_iter().take(10);
                let known = String::from_iter(known.map(|name| format!(", {name}")));
                Err(Error::refusal(format!(
                    "cannot colour by {text:?}; there are distance, coset, degree, eigenvector:K{known}"
                )))
            }
        }
    }
}

/// `subject`, with the `edges` of an obstruction standing out.
pub(crate) fn with_obstruction(mut subject: Subject, edges: &[Edge]) -> Subject {
    let (title, edges) =
        ("a minimal subgraph that does not embed".into(), edges.iter().copied().collect());
    subject.annotation.marks.push(Mark { title, edges, ..Mark::default() });
    subject
}

pub(crate) fn other_generators(subject: &Subject, list: &str) -> Result<Vec<usize>, Error> {
    let colouring = subject
        .colouring
        .as_ref()
        .ok_or(Error::Mismatch("the graph has no generators to choose from"))?;
    let all = colouring.generators();
    let letter = |index| {
        if colouring.is_lettered() { Generator::letter(index) } else { all[index].name.clone() }
    };
    let mut hidden = Vec::from_iter(0..all.len());
    for name in items(list) {
        let Some(index) =
            (0..all.len()).find(|&index| letter(index) == name || all[index].name == name)
        else {
            let known = Vec::from_iter((0..all.len().min(12)).map(letter)).join(", ");
            return Err(Error::refusal(format!(
                "there is no generator {name:?}; there are {known}"
            )));
        };
        hidden.retain(|&other| other != index);
    }
    Ok(hidden)
}

fn of_attribute(subject: &Subject, name: &str) -> Option<Field> {
    let values = Vec::from_iter(subject.graph.vertices().map(|v| subject.attributes.get(v, name)));
    let number = |value: &Attribute| match *value {
        Attribute::Integer(whole) => Some(whole as f64),
        Attribute::Number(number) => Some(number),
        _ => None,
    };
    let mut distinct: Vec<&Attribute> = values.iter().flatten().copied().collect();
    distinct.sort_by_cached_key(|value| value.to_string());
    distinct.dedup_by_key(|value| value.to_string());
    let are_numbers = distinct.iter().all(|value| number(value).is_some());
    let are_classes = distinct.len() <= MOST_NUMBERED_CLASSES
        && distinct.iter().all(|value| matches!(value, Attribute::Integer(_)));
    let values = if distinct.is_empty() {
        return None;
    } else if are_numbers && !are_classes {
        let at = |value: &Option<&Attribute>| {
            value.and_then(number).map_or(f32::NAN, |x| x.clamp(-1e38, 1e38) as f32)
        };
        FieldValues::Numbers(values.iter().map(at).collect())
    } else {
        distinct.sort_by(|a, b| {
            number(a).unwrap_or(f64::MAX).total_cmp(&number(b).unwrap_or(f64::MAX))
        });
        let names = Vec::from_iter(distinct.iter().map(|value| value.to_string()));
        let indices = HashMap::<_, _>::from_iter(names.iter().cloned().zip(0..));
        FieldValues::Classes(
            names,
            values.iter().map(|value| indices.get(&(*value)?.to_string()).copied()).collect(),
        )
    };
    Some(Field { title: name.into(), values })
}
