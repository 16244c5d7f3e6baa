//! GML: keys with values, which may be lists in brackets. `directed` may also stand before `graph`.

use toroidal_core::Subject;

use super::ReadOptions;
use super::nodes::{Nodes, Parsed, without_entities};
use crate::ReadError;
use crate::error::quoted;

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
                2 + self.0[1..].find('"').ok_or_else(|| {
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

pub(super) fn begins(head: &str) -> bool {
    let mut tokens = Tokens(head);
    let pairs = std::iter::from_fn(|| tokens.next().ok()?.zip(tokens.next().ok()?));
    pairs
        .take(20)
        .find(|(_, value)| *value == "[")
        .is_some_and(|(key, _)| key.eq_ignore_ascii_case("graph"))
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Parsed {
    let mut tokens = Tokens(text);
    (parse(&mut tokens, options), text.len() - tokens.0.len())
}

fn parse(tokens: &mut Tokens, options: &ReadOptions) -> Result<Option<Subject>, ReadError> {
    let (mut nodes, mut path, mut edges) = (Nodes::default(), Vec::new(), Vec::new());
    // The id and the label of a node, or the source and the target of an edge.
    let mut fields: [Option<&str>; 2] = [None; 2];
    let cut = || ReadError::new("the file is cut short: a list is not closed");
    while let Some(key) = tokens.next()? {
        let key = key.to_ascii_lowercase();
        let inside =
            (path.len(), path.first().map(String::as_str), path.get(1).map(String::as_str));
        if key == "]" {
            match (inside, fields) {
                ((0, ..), _) => return Err(ReadError::new("a ] closes nothing")),
                ((1, Some("graph"), _), _) => return finish(nodes, &edges, options).map(Some),
                ((2, Some("graph"), Some("node")), [Some(id), label]) => {
                    let known = nodes.ids.len();
                    if nodes.ids.index(id) < known {
                        return Err(ReadError::new(format_args!(
                            "two nodes have the id {}",
                            quoted(id)
                        )));
                    }
                    nodes.labels.extend(label.map(|label| (known, without_entities(label).into())));
                }
                ((2, Some("graph"), Some("edge")), [Some(source), Some(target)]) => {
                    edges.push([source, target])
                }
                ((2, Some("graph"), Some("node")), _) => {
                    return Err(ReadError::new("a node has no id"));
                }
                ((2, Some("graph"), Some("edge")), _) => {
                    return Err(ReadError::new("an edge lacks its source or its target"));
                }
                _ => {}
            }
            fields = if path.len() == 2 { [None; 2] } else { fields };
            path.pop();
            continue;
        }
        let value = tokens.next()?.ok_or_else(cut)?;
        let word = value.trim_matches('"');
        match (inside, &*key) {
            _ if value == "]" || !key.starts_with(|c: char| c.is_alphabetic() || c == '_') => {
                return Err(ReadError::new(format_args!(
                    "a key and a value were expected at {}",
                    quoted(&key)
                )));
            }
            _ if value == "[" => path.push(key),
            ((0, ..) | (1, Some("graph"), _), "directed") => nodes.is_directed = word != "0",
            ((1, Some("graph"), _), "name" | "label") => {
                nodes.name = Some(without_entities(word).into())
            }
            ((2, _, Some("node")), "id") | ((2, _, Some("edge")), "source") => {
                fields[0] = Some(word)
            }
            ((2, _, Some("node")), "label") | ((2, _, Some("edge")), "target") => {
                fields[1] = Some(word)
            }
            ((2, _, Some("node")), "name") => fields[1] = fields[1].or(Some(word)),
            _ => {}
        }
        options.check_depth(path.len())?;
    }
    if path.is_empty() { Ok(None) } else { Err(cut()) }
}

fn finish(
    mut nodes: Nodes,
    edges: &[[&str; 2]],
    options: &ReadOptions,
) -> Result<Subject, ReadError> {
    let count = nodes.ids.len();
    for ends in edges {
        let [u, v] = ends.map(|id| {
            Some(nodes.ids.index(id)).filter(|&v| v < count).ok_or_else(|| {
                ReadError::new(format_args!("an edge ends at {}, which is no node", quoted(id)))
            })
        });
        nodes.edges.push((u?, v?));
    }
    nodes.finish(options)
}
