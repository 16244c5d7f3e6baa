//! Systre's files of periodic nets: archives (`.arc`), and `PERIODIC_GRAPH` and `CRYSTAL` blocks (`.cgd`).
//!
//! A record ends with `end`. Each line begins with a keyword, or goes on with the data of the keyword before.

use std::collections::HashSet;

use toroidal_core::unstable::{Crystal, Node};
use toroidal_core::{Net, Point, Subject};

use super::ReadOptions;
use super::names::Names;
use super::text::TextReader;
use crate::ReadError;
use crate::error::quoted;

const BLOCKS: [&str; 3] = ["periodic_graph", "crystal", "net"];
/// Each keyword, with its other spellings.
const KEYWORDS: [&[&str]; 7] = [
    &["name", "id"],
    &["key"],
    &["group", "spacegroup", "space_group"],
    &["cell"],
    &["node", "nodes", "atom", "atoms", "vertex", "vertices", "vertexes"],
    &["edge", "edges", "bond", "bonds"],
    // What these say follows from the rest.
    &[
        "version",
        "checksum",
        "ref",
        "desc",
        "edge_center",
        "edge_centers",
        "edge_centre",
        "edge_centres",
        "coordination_sequence",
        "coordination_sequences",
    ],
];
const THREE_PERIODIC: &str =
    "this net is three-periodic, and only a two-periodic one lies on the torus";

/// The data of one line, with its keyword.
struct Entry {
    keyword: &'static str,
    words: Vec<String>,
    line: usize,
}

fn keyword(word: &str) -> Option<&'static str> {
    KEYWORDS
        .iter()
        .find(|all| all.iter().any(|own| own.eq_ignore_ascii_case(word)))
        .map(|all| all[0])
}

pub(super) fn begins<'a>(mut lines: impl Iterator<Item = &'a str>) -> bool {
    let first = Vec::from_iter(lines.next().unwrap_or("").split_whitespace().take(6));
    match first[..] {
        ["key", ref numbers @ ..] => {
            numbers.len() >= 4 && numbers.iter().all(|own| own.parse::<i64>().is_ok())
        }
        [block] | [block, "#", ..] if BLOCKS.contains(&block.to_lowercase().as_str()) => {
            lines.next().and_then(|line| keyword(line.split_whitespace().next()?)).is_some()
        }
        _ => false,
    }
}

pub(super) fn read(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let (mut block, mut entries, mut current, mut start, mut size) =
        (None, Vec::new(), None, None, 0);
    loop {
        let Some((line, content)) = text.next_content()? else {
            return start.map_or(Ok(None), |line| {
                Err(ReadError::at(line, "this net has no line that says END"))
            });
        };
        let mut words = content.split('#').next().unwrap_or("").split_whitespace().peekable();
        let first = words.peek().map_or(String::new(), |word| word.to_lowercase());
        let is_first = start.replace(start.unwrap_or(line)).is_none();
        if first == "end" {
            break;
        } else if is_first && BLOCKS.contains(&first.as_str()) {
            block = Some(first);
            continue;
        }
        current = words.next_if(|_| keyword(&first).is_some()).and_then(keyword).or(current);
        let keyword = current.ok_or_else(|| {
            ReadError::at(line, format!("{} is no keyword of Systre's", quoted(&first)))
        })?;
        let words = Vec::from_iter(words.map(|word| word.trim_matches('"').to_owned()));
        size += words.len();
        options.check_size(0, size / 8)?;
        entries.extend((!words.is_empty()).then_some(Entry { keyword, words, line }));
    }
    let mut notes = Vec::new();
    let net = match block.as_deref() {
        Some("crystal") => crystal(&entries, &mut notes),
        Some("net") => {
            Err(ReadError::new("a NET block is not read; Systre can write it as a CRYSTAL"))
        }
        _ => periodic_graph(&entries, &mut notes),
    };
    let on_line = |error: ReadError| error.on_line(start.unwrap_or(1));
    let mut subject =
        net.and_then(|net| Ok(net.subject([1, 1], options.size_limit)?)).map_err(on_line)?;
    subject.name = entries.iter().find(|own| own.keyword == "name").map(|own| own.words.join(" "));
    subject.notes = notes;
    Ok(Some(subject))
}

impl Entry {
    fn misfit(&self, form: &str) -> ReadError {
        ReadError::at(
            self.line,
            format!("{form} was expected, not {}", quoted(&self.words.join(" "))),
        )
    }

    /// A decimal, or a fraction such as 1/3.
    fn number(&self, word: &str) -> Result<f64, ReadError> {
        let (top, bottom) = word.split_once('/').unwrap_or((word, "1"));
        let value = top
            .parse::<f64>()
            .ok()
            .zip(bottom.parse::<f64>().ok())
            .map(|(top, bottom)| top / bottom);
        value.filter(|own| own.abs() < 1e6).ok_or_else(|| self.misfit("a number below a million"))
    }

    fn point(&self, x: &str, y: &str) -> Result<Point, ReadError> {
        Ok([self.number(x)?, self.number(y)?])
    }
}

fn periodic_graph(entries: &[Entry], notes: &mut Vec<String>) -> Result<Net, ReadError> {
    let (mut names, mut labels, mut edges, mut met) =
        (Names::default(), Vec::new(), Vec::new(), HashSet::new());
    for entry in entries.iter().filter(|own| !["name", "version"].contains(&own.keyword)) {
        let words = match (entry.keyword, entry.words[0].as_str(), entry.words.len()) {
            ("key", "3", _) | ("edge", _, 5) => {
                return Err(ReadError::at(entry.line, THREE_PERIODIC));
            }
            ("key", "2", count) if count % 4 == 1 => &entry.words[1..],
            ("edge", _, 4) => &entry.words[..],
            _ => {
                return Err(entry.misfit(
                    "a two-periodic net, with two vertices and two shifts for each edge,",
                ));
            }
        };
        for edge in words.chunks(4) {
            let [u, v] = [&edge[0], &edge[1]].map(|name| {
                let index = names.index(name);
                labels.extend((index == labels.len()).then(|| name.clone()));
                index
            });
            let shift = |word: &String| {
                word.parse::<i32>()
                    .map(i64::from)
                    .map_err(|_| entry.misfit("a shift of whole numbers"))
            };
            let (a, b) = (shift(&edge[2])?, shift(&edge[3])?);
            if met.insert(([u, v], [a, b]).min(([v, u], [-a, -b]))) {
                edges.push(([u, v], [a, b]));
            } else if notes.is_empty() {
                notes.push(
                    "an edge that is listed again, in either direction, is taken once".into(),
                );
            }
        }
    }
    if edges.is_empty() {
        return Err(ReadError::new("this net has no edge"));
    }
    Ok(Net::new(labels, &edges)?)
}

fn crystal(entries: &[Entry], notes: &mut Vec<String>) -> Result<Net, ReadError> {
    let mut crystal = Crystal { group: "p1".into(), ..Crystal::default() };
    let (edges, others): (Vec<_>, Vec<_>) = entries.iter().partition(|own| own.keyword == "edge");
    for entry in others {
        match (entry.keyword, &entry.words[..]) {
            ("cell", [_, _, _, _, _, _]) | ("node", [_, _, _, _, _]) => {
                return Err(ReadError::at(entry.line, THREE_PERIODIC));
            }
            ("group", words) => crystal.group = words.concat().to_lowercase(),
            ("cell", [a, b, angle]) => {
                crystal.cell = Some([entry.number(a)?, entry.number(b)?, entry.number(angle)?])
            }
            ("node", [name, degree, x, y]) => {
                let degree = degree
                    .parse()
                    .map_err(|_| entry.misfit("a name, a degree and two coordinates"))?;
                crystal.nodes.push(Node { name: name.clone(), place: entry.point(x, y)?, degree });
            }
            ("name" | "version", _) => {}
            _ => {
                return Err(entry.misfit(
                    "a cell of three numbers, or a node with a name, a degree and two coordinates,",
                ));
            }
        }
    }
    for entry in edges {
        let node = |name: &String| {
            crystal
                .nodes
                .iter()
                .find(|own| own.name == *name)
                .map(|own| own.place)
                .ok_or_else(|| entry.misfit("the name of a node"))
        };
        let ends = match &entry.words[..] {
            [one, other] => [node(one)?, node(other)?],
            [one, x, y] => [node(one)?, entry.point(x, y)?],
            [a, b, x, y] => [entry.point(a, b)?, entry.point(x, y)?],
            _ => return Err(entry.misfit("an edge between two nodes or points of the plane")),
        };
        crystal.edges.push(ends);
    }
    if crystal.nodes.is_empty() {
        return Err(ReadError::new("this net has no node"));
    }
    notes.extend(
        crystal
            .edges
            .is_empty()
            .then(|| "no edge is given, so each node is joined to its nearest neighbours".into()),
    );
    Ok(crystal.net()?)
}
