//! GML: keys with values, which may be lists in brackets. `directed` may also stand before `graph`.

use html_escape::decode_html_entities;
use toroidal_core::{Attribute, Subject};

use super::Parsed;
use crate::ReadError;
use crate::error::quoted;
use crate::read::ReadOptions;
use crate::read::builder::{Builder, untyped, weight};

struct Tokens<'a>(&'a str);

impl<'a> Tokens<'a> {
    /// A bracket, a word, or a string with its quotes.
    fn next(&mut self) -> Result<Option<&'a str>, ReadError> {
        self.0 = self.0.trim_start();
        while self.0.starts_with('#') {
            self.0 = self.0.split_once('\n').map_or("", |(_, rest)| rest).trim_start();
        }
        let length = match self.0.as_bytes() {
            [] | [0x1a] => return Ok(None),
            [b'[' | b']', ..] => 1,
            [b'"', ..] => {
                2 + closing_quote(&self.0[1..]).ok_or_else(|| {
                    ReadError::new("the file is cut short: a string is not closed")
                })?
            }
            _ => self
                .0
                .find(|c: char| c.is_whitespace() || "[]\"".contains(c))
                .unwrap_or(self.0.len()),
        };
        let (token, rest) = self.0.split_at(length);
        self.0 = rest;
        Ok(Some(token))
    }
}

/// GML has no escapes, so `"C:\"` is whole. But some programs write `\"` for a quote. That is told by the
/// next plain quote in the line, which then looks like the end of a string and not like the start of one.
fn closing_quote(text: &str) -> Option<usize> {
    let first = text.find('"')?;
    if !text[..first].ends_with('\\') {
        return Some(first);
    }
    let mut ends =
        text.match_indices(['"', '\n']).map(|(at, _)| at).skip_while(|&at| at <= first).take(1000);
    let plain =
        ends.find(|&at| !text[..at].ends_with('\\')).filter(|&at| text[at..].starts_with('"'));
    let is_end = |&at: &usize| {
        text[at + 1..].chars().next().is_none_or(|next| next.is_whitespace() || next == ']')
            && !text[..at].ends_with(char::is_whitespace)
    };
    plain.filter(is_end).or(Some(first))
}

/// The text of a word or a string.
fn unquoted(value: &str) -> String {
    let inside = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(value);
    decode_html_entities(&inside.replace("\\\"", "\"")).into()
}

pub(in crate::read) fn begins(head: &str) -> bool {
    // Mathematica has a function Graph[...].
    if head
        .split_once("Graph[")
        .is_some_and(|(_, rest)| !rest.trim_start().starts_with(char::is_lowercase))
        && !head.contains("node")
    {
        return false;
    }
    let mut tokens = Tokens(head);
    let pairs = std::iter::from_fn(|| tokens.next().ok()?.zip(tokens.next().ok()?));
    pairs
        .take(20)
        .find(|(_, value)| *value == "[")
        .is_some_and(|(key, _)| key.eq_ignore_ascii_case("graph"))
}

pub(in crate::read) fn read(text: &str, options: &ReadOptions) -> Parsed {
    let mut tokens = Tokens(text);
    (parse(&mut tokens, options), text.len() - tokens.0.len())
}

/// The keys and values of a node or an edge. A string keeps its quotes.
#[derive(Default)]
struct Item<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Item<'a> {
    fn get(&self, key: &str) -> Option<&'a str> {
        let found = self.0.iter().find(|(own, _)| own.eq_ignore_ascii_case(key));
        found.map(|(_, value)| value.trim_matches('"'))
    }

    fn add_as_node(&self, graph: &mut Builder) -> Result<(), ReadError> {
        let id = self.get("id").ok_or_else(|| ReadError::new("a node has no id"))?;
        let v = graph.ids.len();
        if graph.ids.index(id) < v {
            return Err(ReadError::new(format_args!("two nodes have the id {}", quoted(id))));
        }
        let label_key = if self.get("label").is_some() { "label" } else { "name" };
        for &(key, value) in self.0.iter().filter(|(key, _)| !key.eq_ignore_ascii_case("id")) {
            let text = unquoted(value);
            if key.eq_ignore_ascii_case(label_key) {
                graph.labels.insert(v, text);
            } else {
                let is_string = value.starts_with('"');
                let value = if is_string { Attribute::Text(text) } else { untyped(value) };
                graph.set_attribute(v, key, value);
            }
        }
        Ok(())
    }

    /// Newman's networks call the weight `value`.
    fn as_edge(&self) -> Result<([&'a str; 2], Option<f64>), ReadError> {
        let ends = self.get("source").zip(self.get("target"));
        let ends = ends.ok_or_else(|| ReadError::new("an edge lacks its source or its target"))?;
        Ok((ends.into(), self.get("weight").or(self.get("value")).and_then(weight)))
    }
}

fn parse(tokens: &mut Tokens, options: &ReadOptions) -> Result<Option<Subject>, ReadError> {
    let (mut graph, mut item, mut edges) = (Builder::default(), Item::default(), Vec::new());
    // The keys of the lists that are open.
    let mut path: Vec<String> = Vec::new();
    let cut = || ReadError::new("the file is cut short: a list is not closed");
    while let Some(key) = tokens.next()? {
        let in_graph = path.first().is_some_and(|outermost| outermost == "graph");
        if key == "]" {
            let closed = path.pop().ok_or_else(|| ReadError::new("a ] closes nothing"))?;
            match (in_graph, path.len(), &*closed) {
                (true, 0, _) => return finish(graph, &edges, options).map(Some),
                (true, 1, "node") => std::mem::take(&mut item).add_as_node(&mut graph)?,
                (true, 1, "edge") => edges.push(std::mem::take(&mut item).as_edge()?),
                (_, 1, _) => item.0.clear(),
                _ => {}
            }
            continue;
        }
        let value = tokens.next()?.ok_or_else(cut)?;
        if value == "]" || !key.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            let cause = format_args!("a key and a value were expected at {}", quoted(key));
            return Err(ReadError::new(cause));
        }
        let word = value.trim_matches('"');
        match (in_graph, path.len(), &*key.to_ascii_lowercase()) {
            (.., list) if value == "[" => path.push(list.into()),
            (_, 0, "directed") | (true, 1, "directed") => graph.is_directed = word != "0",
            (true, 1, "name" | "label") => graph.name = Some(unquoted(value)),
            (true, 2, _) => item.0.push((key, value)),
            _ => {}
        }
        options.check_depth(path.len())?;
    }
    if path.is_empty() { Ok(None) } else { Err(cut()) }
}

fn finish(
    mut graph: Builder,
    edges: &[([&str; 2], Option<f64>)],
    options: &ReadOptions,
) -> Result<Subject, ReadError> {
    for (ends, weight) in edges {
        let [u, v] = ends.map(|id| {
            graph.ids.find(id).ok_or_else(|| {
                ReadError::new(format_args!("an edge ends at {}, which is no node", quoted(id)))
            })
        });
        graph.add_edge(u?, v?, *weight);
    }
    graph.finish(options)
}
