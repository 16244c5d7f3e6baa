//! The input of nauty's dreadnaut: `n=6 $=0 g`, and then lists such as `0 : 1 2;`.
//!
//! A semicolon moves on to the next vertex, and a full stop ends the graph. `d` makes it a digraph, and `$`
//! gives the number of the first vertex.

use toroidal_core::{Labels, Subject};

use super::ReadOptions;
use super::builder::Builder;
use super::markup::Parsed;
use crate::ReadError;
use crate::error::quoted;

struct Tokens<'a>(&'a str);

impl<'a> Tokens<'a> {
    /// A number or one character. Commas and equals signs count as spaces.
    fn next(&mut self) -> Option<&'a str> {
        loop {
            self.0 = self.0.trim_start_matches(|c: char| c.is_whitespace() || ",=".contains(c));
            let Some(comment) = self.0.strip_prefix(['!', '#']) else { break };
            self.0 = comment.split_once('\n').map_or("", |(_, rest)| rest);
        }
        let digits = self.0.find(|c: char| !c.is_ascii_digit()).unwrap_or(self.0.len());
        let (token, rest) = self.0.split_at(digits.max(self.0.chars().next()?.len_utf8()));
        self.0 = rest;
        Some(token)
    }

    fn accept(&mut self, wanted: &str) -> bool {
        let mut ahead = Self(self.0);
        ahead.next().filter(|&token| token == wanted).map(|_| *self = ahead).is_some()
    }

    fn number(&mut self) -> Result<usize, ReadError> {
        self.next()
            .and_then(|token| token.parse().ok())
            .ok_or_else(|| ReadError::new("a number was expected"))
    }
}

pub(super) fn begins<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let words = lines.filter(|line| !line.starts_with('!')).take(4).flat_map(str::split_whitespace);
    let before = Vec::from_iter(words.take(12));
    let is_order = |word: &&str| word.strip_prefix("n=").is_some_and(|n| n.parse::<u64>().is_ok());
    let is_command = |word: &&str| word.len() <= 3 || word.starts_with("$=") || is_order(word);
    before.split(|&word| word == "g").next().is_some_and(|commands| {
        commands.len() < before.len()
            && commands.iter().any(is_order)
            && commands.iter().all(is_command)
    })
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Parsed {
    let mut tokens = Tokens(text);
    (parse(&mut tokens, options), text.len() - tokens.0.len())
}

fn parse(tokens: &mut Tokens, options: &ReadOptions) -> Result<Option<Subject>, ReadError> {
    let (mut graph, mut count, mut first) = (Builder::default(), None, 0);
    loop {
        match tokens.next() {
            None if count.is_some() => {
                return Err(ReadError::new("the file is cut short before the g of its graph"));
            }
            None => return Ok(None),
            Some("n") => count = Some(tokens.number()?),
            Some("$") if tokens.accept("$") => {}
            Some("$") => first = tokens.number()?,
            Some("-" | "A") => drop(tokens.next()),
            Some("d") => graph.is_directed = true,
            Some("e") => {
                return Err(ReadError::new("the command e, which edits a graph, is not read"));
            }
            Some("g") => break,
            // The other commands ask nauty questions.
            Some(_) => {}
        }
    }
    let count = count.ok_or_else(|| ReadError::new("n= must come before each g"))?;
    options.check_size(count, 0)?;
    let mut v = 0;
    while v < count {
        match tokens
            .next()
            .ok_or_else(|| ReadError::new("the graph is cut short: its full stop is missing"))?
        {
            "." => break,
            ";" => v += 1,
            word => {
                let vertex = word.parse::<usize>().ok().and_then(|own| own.checked_sub(first));
                let misfit = || {
                    ReadError::new(format_args!("{} is none of the {count} vertices", quoted(word)))
                };
                let u = vertex.filter(|&u| u < count).ok_or_else(misfit)?;
                if tokens.accept(":") {
                    v = u
                } else {
                    graph.add_edge(v, u, None)
                }
                options.check_size(0, graph.edges.len() / 2)?;
            }
        }
    }
    graph.drop_repeats();
    let labels = Labels::computed(move |v| v.index().saturating_add(first).to_string());
    graph.finish_with(count, if first == 0 { Labels::default() } else { labels }, options).map(Some)
}
