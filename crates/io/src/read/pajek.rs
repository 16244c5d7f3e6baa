//! Pajek's networks: `*Vertices N` and their labels, then edges or arcs as pairs, lists or a matrix.

use std::borrow::Cow;

use toroidal_core::{Attribute, Subject};

use super::ReadOptions;
use super::builder::{Builder, weight};
use super::table::split_fields;
use super::text::TextReader;
use crate::ReadError;
use crate::error::quoted;

fn keyword(line: &str) -> Option<String> {
    Some(line.strip_prefix('*')?.split_whitespace().next()?.to_lowercase())
}

pub(super) fn begins<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    // Other sections may come first.
    let mut keywords = lines.filter(|line| !line.starts_with('%')).take(64).map(keyword).peekable();
    keywords.peek().is_some_and(Option::is_some)
        && keywords.flatten().any(|word| word == "vertices")
}

#[derive(Default)]
struct Network {
    graph: Builder,
    count: Option<usize>,
    /// In a two-mode network, the number of vertices of the first mode.
    first_mode: usize,
    section: String,
    /// The entries of a matrix that have been read.
    entries: usize,
}

pub(super) fn read(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let mut network = Network::default();
    while let Some((number, line)) = text.next_content()? {
        let words = Vec::from_iter(split_fields(&line, None));
        let is_skipping = network.section == "other";
        let done = match keyword(&line).as_deref() {
            _ if line.starts_with('%') => Ok(()),
            None if is_skipping => Ok(()),
            Some("vertices") if is_skipping && network.count.is_some() => Ok(()),
            Some("network" | "vertices") if network.count.is_some() => {
                text.unread();
                break;
            }
            Some(keyword) => network.begin(keyword, &words[1..]),
            None => network.add(&words),
        };
        let misfit = |cause| ReadError::at(number, format_args!("{cause} in {}", quoted(&line)));
        done.map_err(misfit)?;
        let size = options.check_size(network.count.unwrap_or(0), network.graph.edges.len());
        size.map_err(|error| error.on_line(number))?;
    }
    let Network { mut graph, count, first_mode, entries, .. } = network;
    let Some(count) = count else { return Ok(None) };
    (1..=count).for_each(|number| _ = graph.ids.index(&number.to_string()));
    let size = if first_mode > 0 { first_mode * (count - first_mode) } else { count * count };
    if entries > 0 && entries != size {
        return Err(ReadError::at(text.line, "the matrix is cut short, or too long"));
    } else if entries > 0 && first_mode == 0 {
        graph.pair_opposite_arcs();
    } else {
        graph.settle_directions(false);
    }
    if graph.has_weights() {
        graph.default_weight(1.0);
    }
    graph.finish(options).map(Some)
}

impl Network {
    fn begin(&mut self, keyword: &str, words: &[Cow<str>]) -> Result<(), String> {
        let number = |index: usize| words.get(index).and_then(|word| word.parse().ok());
        self.section = keyword.into();
        match keyword {
            "network" => self.graph.name = Some(words.join(" ")),
            "vertices" => {
                let count =
                    *self.count.insert(number(0).ok_or("the number of vertices is missing")?);
                self.first_mode = number(1).filter(|&first| first < count).unwrap_or(0);
            }
            "edges" | "arcs" | "edgeslist" | "arcslist" | "matrix" => {}
            _ => {
                self.graph.notes.push(format!("the section *{keyword} is left out"));
                self.section = "other".into();
            }
        }
        Ok(())
    }

    fn add(&mut self, words: &[Cow<str>]) -> Result<(), String> {
        let count = self.count.ok_or("*Vertices was expected")?;
        let vertex = |index: usize| {
            let number = words.get(index).and_then(|word| word.parse::<usize>().ok());
            let number = number.filter(|number| (1..=count).contains(number));
            number
                .map(|number| number - 1)
                .ok_or(format!("a vertex from 1 to {count} was expected"))
        };
        let are_arcs = !self.section.starts_with("edges");
        match &*self.section {
            "vertices" => {
                let v = vertex(0)?;
                self.graph.labels.extend(words.get(1).map(|label| (v, label.to_string())));
                let coordinates = words.iter().skip(2).map_while(|word| weight(word));
                for (axis, x) in ["x", "y", "z"].into_iter().zip(coordinates) {
                    self.graph.set_attribute(v, axis, Attribute::Number(x));
                }
            }
            "edges" | "arcs" => {
                self.graph.add_edge(vertex(0)?, vertex(1)?, words.get(2).and_then(|w| weight(w)));
                self.graph.set_direction(are_arcs);
            }
            "matrix" => {
                let width = (count - self.first_mode).max(1);
                for word in words {
                    let value = weight(word).ok_or("a number was expected")?;
                    if value != 0.0 {
                        let (row, column) = (self.entries / width, self.entries % width);
                        self.graph.add_edge(row, self.first_mode + column, Some(value));
                    }
                    self.entries += 1;
                }
            }
            _ => {
                for index in 1..words.len() {
                    self.graph.add_edge(vertex(0)?, vertex(index)?, None);
                    self.graph.set_direction(are_arcs);
                }
            }
        }
        Ok(())
    }
}
