//! Reads what a user wants marked or named in a picture.
//!
//! Labels may hold any sign. So each text is tried in its plainest reading first, and a sign separates only where the
//! parts on both sides of it make sense.

use std::collections::{BTreeSet, HashMap};

use toroidal_core::unstable::{BreadthFirst, Mark, Names};
use toroidal_core::{Dart, Edge, Subject, Table, Vertex};
use toroidal_figure::unstable::colour_named;

use crate::Error;
use crate::summary::counted;

/// At most so many of the signs in a text are tried as the one that separates.
const MOST_SPLITS: usize = 8;

/// What stands between the commas that are outside brackets.
pub(crate) fn items(list: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_cut = |letter: char| {
        depth += i32::from("([{".contains(letter)) - i32::from(")]}".contains(letter));
        letter == ',' && depth <= 0
    };
    list.split(is_cut).map(str::trim).collect()
}

/// The vertices that have some of these `labels`, found in one pass.
fn find<'a>(
    subject: &Subject,
    labels: impl Iterator<Item = &'a str>,
) -> HashMap<&'a str, Option<Vertex>> {
    let mut found = HashMap::from_iter(labels.map(|label| (label, None)));
    let mut left = found.len();
    for v in subject.graph.vertices() {
        if let Some(slot @ None) = found.get_mut(&*subject.labels.get(v)) {
            (*slot, left) = (Some(v), left - 1);
        }
        if left == 0 {
            break;
        }
    }
    found
}

pub(crate) fn vertices(subject: &Subject, labels: &[&str]) -> Result<Vec<Vertex>, Error> {
    let found = find(subject, labels.iter().copied());
    labels
        .iter()
        .map(|label| {
            found[label].ok_or_else(|| Error::refusal(format!("no vertex has the label {label:?}")))
        })
        .collect()
}

/// With commas between the labels, or else spaces.
fn listed(subject: &Subject, list: &str) -> Result<Vec<Vertex>, Error> {
    let by_spaces = || {
        Some(Vec::from_iter(list.split_whitespace()))
            .filter(|own| !own.is_empty())
            .and_then(|own| vertices(subject, &own).ok())
    };
    vertices(subject, &items(list)).or_else(|error| by_spaces().ok_or(error))
}

/// Adds an edge between the `ends` to `edges`. Of parallel ones, it takes one that is not there yet.
fn add_edge(
    subject: &Subject,
    [from, to]: [Vertex; 2],
    edges: &mut BTreeSet<Edge>,
) -> Result<(), Error> {
    let between = subject
        .graph
        .darts_with_heads(from)
        .filter(|&(_, head)| head == to)
        .map(|own| own.0.edge());
    let Some(edge) = between.min_by_key(|edge| edges.contains(edge)) else {
        let [from, to] = [from, to].map(|v| subject.labels.get(v));
        return Err(Error::refusal(format!("no edge joins {from:?} and {to:?}")));
    };
    edges.insert(edge);
    Ok(())
}

fn along(subject: &Subject, path: &[Vertex]) -> Result<Mark, Error> {
    let mut mark = Mark {
        vertices: path.iter().copied().filter(|_| path.len() == 1).collect(),
        ..Mark::default()
    };
    path.windows(2).try_for_each(|pair| add_edge(subject, [pair[0], pair[1]], &mut mark.edges))?;
    Ok(mark)
}

/// From a list such as `a-b,c-d`.
fn edges(subject: &Subject, list: &str) -> Result<BTreeSet<Edge>, Error> {
    fn splits(item: &str) -> impl Iterator<Item = [&str; 2]> {
        let joints = ["--", "->", "-", " "]
            .into_iter()
            .flat_map(|joint| item.match_indices(joint).take(MOST_SPLITS));
        joints.map(|(at, joint)| [item[..at].trim(), item[at + joint.len()..].trim()])
    }
    let (items, mut edges) = (items(list), BTreeSet::new());
    let found = find(subject, items.iter().flat_map(|item| splits(item)).flatten());
    for item in items {
        let ends = splits(item).find_map(|[from, to]| Some([found[from]?, found[to]?]));
        let ends = ends.ok_or_else(|| {
            Error::refusal(format!("{item:?} is not two labels with a hyphen between them"))
        })?;
        add_edge(subject, ends, &mut edges)?;
    }
    Ok(edges)
}

fn of_word(subject: &Subject, word: &str) -> Result<Mark, Error> {
    Ok(Mark {
        edges: subject.walk(word)?.into_iter().collect(),
        vertices: [Vertex(0)].into(),
        is_word: true,
        ..Mark::default()
    })
}

/// A text that is a word is read as one, unless it is also a list of several labels.
fn path_or_word(subject: &Subject, text: &str) -> Result<Mark, Error> {
    let path = listed(subject, text);
    let may_be_word = |path: &Vec<Vertex>| path.len() < 2 || !text.contains(',');
    if subject.colouring.is_some() && path.as_ref().map_or(true, may_be_word) {
        match of_word(subject, text) {
            Err(_) if path.is_ok() || items(text).len() > 1 => {}
            read => return read,
        }
    }
    along(subject, &path?)
}

/// `None` unless `text` begins with the name of a kind.
fn of_kind(subject: &Subject, text: &str) -> Option<Result<Mark, Error>> {
    let ((kind, list), blank) = (text.split_once(':')?, Mark::default());
    Some(match kind.trim() {
        "word" => of_word(subject, list),
        "path" => listed(subject, list).and_then(|path| along(subject, &path)),
        "cycle" => listed(subject, list).and_then(|mut cycle| {
            cycle.extend(
                Some(cycle[0]).filter(|&first| cycle.len() == 1 || cycle.last() != Some(&first)),
            );
            along(subject, &cycle)
        }),
        "vertex" | "vertices" => {
            listed(subject, list).map(|own| Mark { vertices: own.into_iter().collect(), ..blank })
        }
        "edge" | "edges" => edges(subject, list).map(|edges| Mark { edges, ..blank }),
        "face" | "faces" => list
            .split(';')
            .map(|own| listed(subject, own))
            .collect::<Result<_, _>>()
            .map(|faces| Mark { faces, ..blank }),
        _ => return None,
    })
}

/// Reads `[TITLE=]WHAT[@COLOUR]`.
pub(crate) fn mark(subject: &Subject, text: &str) -> Result<Mark, Error> {
    let read = |what: &str| {
        let plain = path_or_word(subject, what).map(|own| Mark { title: what.into(), ..own });
        let titled = |own| Mark { title: what.replacen(':', " ", 1), ..own };
        plain.or_else(|error| of_kind(subject, what).map_or(Err(error), |own| own.map(titled)))
    };
    let with_title = |text: &str| {
        let after = |(at, _)| {
            read(&text[at + 1..]).map(|own| Mark {
                title: text[..at].trim().into(),
                is_word: false,
                ..own
            })
        };
        text.match_indices('=')
            .take(MOST_SPLITS)
            .fold(read(text), |so_far, sign| so_far.or_else(|_| after(sign)))
    };
    with_title(text).or_else(|error| {
        let Some((what, name)) = text.rsplit_once('@') else { return Err(error) };
        let own = with_title(what)
            .map_err(|own| if colour_named(name).is_some() { own } else { error })?;
        let colour = colour_named(name).ok_or_else(|| {
            Error::refusal(format!("{name:?} is no colour, such as 0072b2 or teal"))
        })?;
        Ok(Mark { colour: Some(colour), ..own })
    })
}

/// Reads `WHAT=TEXT` into `names`.
pub(crate) fn add_name(subject: &Subject, text: &str, names: &mut Names) -> Result<(), Error> {
    let mut add = |what: &str, name: &str| {
        let named = vertices(subject, &[what])
            .map(|own| Mark { vertices: [own[0]].into(), ..Mark::default() });
        if let Some(kind) = ["vertices", "edges", "faces"]
            .iter()
            .position(|&own| own == what)
            .filter(|_| named.is_err())
        {
            names.patterns[kind] = Some(name.into());
            return Ok(());
        }
        let Mark { vertices, edges, faces, .. } =
            named.or_else(|error| of_kind(subject, what).unwrap_or(Err(error)))?;
        names.vertices.extend(vertices.into_iter().map(|v| (v, name.into())));
        names.edges.extend(edges.into_iter().map(|edge| (edge, name.into())));
        names.faces.extend(faces.into_iter().map(|face| (face, name.into())));
        Ok(())
    };
    let mut first_error = None;
    for (at, _) in text.match_indices('=').take(MOST_SPLITS) {
        match add(text[..at].trim(), &text[at + 1..]) {
            Ok(()) => return Ok(()),
            Err(error) => _ = first_error.get_or_insert(error),
        }
    }
    Err(first_error.unwrap_or_else(|| {
        Error::refusal(format!("{text:?} is no name such as 0=u, edge:0-1=e or face:0,1,2=F"))
    }))
}

/// A path with the fewest edges between the vertices with these labels.
pub(crate) fn shortest_path(subject: &Subject, [from, to]: [&str; 2]) -> Result<Mark, Error> {
    let (graph, ends) = (&subject.graph, vertices(subject, &[from, to])?);
    let mut arrivals = Table::filled(graph.vertex_count(), None);
    BreadthFirst::new(graph).walk(ends[0], |dart, v, _| arrivals[v] = Some(dart));
    let way_back = std::iter::successors(arrivals[ends[1]], |&dart| arrivals[graph.tail(dart)]);
    let edges = BTreeSet::from_iter(way_back.map(Dart::edge));
    if edges.is_empty() && ends[0] != ends[1] {
        return Err(Error::refusal(format!("no path joins {from:?} and {to:?}")));
    }
    let title = format!("from {from} to {to}: {}", counted(edges.len() as u64, "edge", "edges"));
    Ok(Mark { title, edges, vertices: ends.into_iter().collect(), ..Mark::default() })
}
