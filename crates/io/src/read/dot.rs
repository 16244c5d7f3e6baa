//! Graphviz's DOT. The parsers on offer recurse, so that deep subgraphs overflow the stack; this one
//! does not. Of the attributes, only a node's `label` is read.

use std::borrow::Cow;
use std::collections::HashSet;

use toroidal_core::Subject;

use super::ReadOptions;
use super::lists::merge_opposites;
use super::nodes::{Nodes, Parsed, without_entities};
use crate::ReadError;
use crate::error::quoted;

#[derive(Clone, Debug, PartialEq)]
enum Token<'a> {
    /// Not quoted, so it may be a keyword.
    Word(&'a str),
    Text(Cow<'a, str>),
    Sign(&'a str),
    End,
}

#[derive(Clone)]
struct Tokens<'a>(&'a str);

fn cut(what: &str) -> ReadError {
    ReadError::new(format_args!("the file is cut short: {what} is not closed"))
}

impl<'a> Tokens<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (token, rest) = self.0.split_at(length);
        self.0 = rest;
        token
    }

    fn skip_comments(&mut self) -> Result<(), ReadError> {
        loop {
            self.0 = self.0.trim_start_matches(|c: char| {
                c.is_whitespace() || c == '\u{feff}' || c == '\u{1a}'
            });
            self.0 = match self.0.as_bytes() {
                [b'/', b'*', ..] => self.0[2..].split_once("*/").ok_or_else(|| cut("a comment"))?.1,
                [b'/', b'/', ..] | [b'#', ..] => {
                    self.0.split_once('\n').map_or("", |(_, rest)| rest)
                }
                _ => return Ok(()),
            };
        }
    }

    /// A backslash stays, unless it hides a quote or a line break.
    fn string(&mut self) -> Result<String, ReadError> {
        let (mut text, mut letters) = (String::new(), self.0[1..].chars());
        loop {
            match letters.next().ok_or_else(|| cut("a string"))? {
                '"' => break,
                '\\' => match letters.next().ok_or_else(|| cut("a string"))? {
                    '"' => text.push('"'),
                    '\n' => {}
                    other => text.extend(['\\', other]),
                },
                other => text.push(other),
            }
        }
        self.0 = letters.as_str();
        Ok(text)
    }

    fn next(&mut self) -> Result<Token<'a>, ReadError> {
        self.skip_comments()?;
        let is_letter = |c: char| {
            !c.is_whitespace() && (c.is_alphanumeric() || c == '_' || c == '.' || !c.is_ascii())
        };
        Ok(match self.0.as_bytes() {
            [] => Token::End,
            [b'"', ..] => {
                let mut text = self.string()?;
                while let Some(rest) = self
                    .0
                    .trim_start()
                    .strip_prefix('+')
                    .map(str::trim_start)
                    .filter(|rest| rest.starts_with('"'))
                {
                    self.0 = rest;
                    text += &self.string()?;
                }
                Token::Text(text.into())
            }
            [b'<', ..] => {
                let mut depths = self.0.bytes().scan(0, |depth, byte| {
                    Some((*depth += i64::from(byte == b'<') - i64::from(byte == b'>'), *depth).1)
                });
                let end =
                    depths.position(|depth| depth == 0).ok_or_else(|| cut("an HTML string"))?;
                Token::Text(self.take(end + 1)[1..end].into())
            }
            [b'-', b'-' | b'>', ..] => Token::Sign(self.take(2)),
            [first, ..] => {
                let start = usize::from(*first == b'-');
                match start
                    + self.0[start..].find(|c| !is_letter(c)).unwrap_or(self.0.len() - start)
                {
                    0 => Token::Sign(self.take(1)),
                    length => Token::Word(self.take(length)),
                }
            }
        })
    }

    /// Takes the next token if it is this sign or keyword.
    fn accept(&mut self, wanted: &str) -> bool {
        let mut ahead = self.clone();
        let fits = matches!(ahead.next(), Ok(Token::Sign(word) | Token::Word(word)) if word.eq_ignore_ascii_case(wanted));
        self.0 = if fits { ahead.0 } else { self.0 };
        fits
    }

    fn id(&mut self) -> Result<Cow<'a, str>, ReadError> {
        match self.next()? {
            Token::Word(word) => Ok(word.into()),
            Token::Text(text) => Ok(text),
            Token::Sign(sign) => {
                Err(ReadError::new(format_args!("a name was expected, not {}", quoted(sign))))
            }
            Token::End => Err(cut("a brace")),
        }
    }

    /// Perhaps a name, and then an opening brace.
    fn opening(&mut self) -> Result<Option<String>, ReadError> {
        if self.accept("{") {
            return Ok(None);
        }
        let name = self.id()?;
        self.accept("{")
            .then(|| Some(name.into()))
            .ok_or_else(|| ReadError::new("a { was expected"))
    }

    /// Passes over lists of attributes, and gives the label among them.
    fn attributes(&mut self) -> Result<Option<String>, ReadError> {
        let mut label = None;
        while self.accept("[") {
            while !self.accept("]") {
                let (key, value) = (self.id()?, self.accept("=").then(|| self.id()).transpose()?);
                label = value.filter(|value| key == "label" && !value.contains("\\N")).or(label);
                let _ = self.accept(",") || self.accept(";");
            }
        }
        Ok(label.map(|label| {
            let parts = label.split("\\\\").map(|part| part.replace("\\n", "\n"));
            without_entities(&Vec::from_iter(parts).join("\\")).into()
        }))
    }

    /// Whether the graph is strict, and whether it is directed.
    fn heading(&mut self) -> Option<[bool; 2]> {
        let (is_strict, is_directed) = (self.accept("strict"), self.accept("digraph"));
        (is_directed || self.accept("graph")).then_some([is_strict, is_directed])
    }
}

pub(super) fn begins(head: &str) -> bool {
    let mut tokens = Tokens(head);
    // networkx writes an edge from "graph" as: graph b {} or graph b {'weight': 1}
    tokens.heading().is_some() && tokens.opening().is_ok() && !tokens.0.starts_with('\'')
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Parsed {
    let mut tokens = Tokens(text);
    (parse(&mut tokens, options), text.len() - tokens.0.len())
}

fn parse(tokens: &mut Tokens, options: &ReadOptions) -> Result<Option<Subject>, ReadError> {
    if tokens.clone().next()? == Token::End {
        return Ok(None);
    }
    let [is_strict, is_directed] =
        tokens.heading().ok_or_else(|| ReadError::new("graph or digraph was expected"))?;
    let mut nodes = Nodes { is_directed, name: tokens.opening()?, ..Nodes::default() };
    // Every mention of a node inside a subgraph; and for each open one, where its mentions begin and
    // the tails of the edges that lead into it.
    let (mut mentions, mut open, mut tails) =
        (Vec::new(), Vec::<(usize, Vec<usize>)>::new(), Vec::new());
    let mut work = 0;
    loop {
        let is_closing = tails.is_empty() && tokens.accept("}");
        let mut heads = if is_closing {
            let Some((first, before)) = open.pop() else { break };
            let mut seen = HashSet::new();
            (tails, work) = (before, work + mentions.len() - first);
            let members = Vec::from_iter(mentions.drain(first..).filter(|&v| seen.insert(v)));
            mentions.extend(&members);
            members
        } else if tokens.accept("{")
            || (tokens.accept("subgraph") && tokens.opening().map(|_| true)?)
        {
            open.push((mentions.len(), std::mem::take(&mut tails)));
            options.check_depth(open.len())?;
            continue;
        } else if tails.is_empty()
            && [";", ",", "graph", "node", "edge"].iter().any(|word| tokens.accept(word))
        {
            tokens.attributes()?;
            continue;
        } else {
            let id = tokens.id()?;
            if tokens.accept("=") {
                tokens.id()?;
                continue;
            }
            let mut listed = vec![nodes.ids.index(&id)];
            loop {
                if tokens.accept(":") {
                    tokens.id()?;
                } else if tokens.accept(",") {
                    listed.push(nodes.ids.index(&tokens.id()?));
                } else {
                    break;
                }
            }
            mentions.extend(listed.iter().filter(|_| !open.is_empty()));
            listed
        };
        options.check_size(
            work,
            nodes.edges.len().saturating_add(tails.len().saturating_mul(heads.len())),
        )?;
        nodes
            .edges
            .extend(tails.iter().flat_map(|&tail| heads.iter().map(move |&head| (tail, head))));
        if !(tokens.accept("--") || tokens.accept("->")) {
            let label = tokens.attributes()?.filter(|_| tails.is_empty() && !is_closing);
            nodes.labels.extend(heads.drain(..).filter_map(|v| Some((v, label.clone()?))));
        }
        tails = heads;
    }
    if is_strict && is_directed {
        let mut seen = HashSet::new();
        nodes.edges.retain(|&arc| seen.insert(arc));
    } else if is_strict {
        merge_opposites(&mut nodes.edges);
    }
    nodes.finish(options).map(Some)
}
