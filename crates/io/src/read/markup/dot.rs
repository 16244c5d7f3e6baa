//! Graphviz's DOT. The parsers on offer recurse, so that deep subgraphs overflow the stack; this one
//! does not. The attributes of nodes are kept, and of those of edges the `weight` and the style.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use html_escape::decode_html_entities;
use toroidal_core::unstable::EdgeStyle;
use toroidal_core::{Edge, Setting, Subject};

use super::Parsed;
use super::dot_defaults::{Change, NodeDefaults};
use super::dot_tokens::{Token, Tokens};
use crate::ReadError;
use crate::read::ReadOptions;
use crate::read::builder::{Builder, add_to_style, untyped, weight};

type Settings = BTreeMap<String, String>;

/// About the bytes that one attribute takes in memory, besides its text.
const ATTRIBUTE_BYTES: usize = 100;

/// A subgraph that is not yet closed.
struct Scope {
    name: Option<String>,
    /// Where its mentions of nodes begin.
    first_mention: usize,
    /// The tails of the edges that lead into it.
    tails: Vec<usize>,
    /// What `node [...]` has changed in it, and the defaults of edges outside it.
    changes: Vec<Change>,
    outer: (Option<f64>, Arc<EdgeStyle>),
}

/// One graph, as far as it has been read.
#[derive(Default)]
struct Reading {
    graph: Builder,
    open: Vec<Scope>,
    /// Every mention of a node inside the open subgraphs.
    mentions: Vec<usize>,
    /// The nodes of each subgraph that has a name.
    members: HashMap<String, Vec<usize>>,
    defaults: NodeDefaults,
    weight: Option<f64>,
    style: Arc<EdgeStyle>,
    /// Subgraphs and lists of nodes let a short text ask for much: so many mentions, and bytes of attributes.
    mentioned: usize,
    stored: usize,
}

impl Tokens<'_> {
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

    /// If a subgraph begins, the name that it may have.
    fn subgraph(&mut self) -> Result<Option<Option<String>>, ReadError> {
        if self.accept("subgraph") {
            self.opening().map(Some)
        } else {
            Ok(self.accept("{").then_some(None))
        }
    }

    /// Any lists of attributes.
    fn attributes(&mut self) -> Result<Settings, ReadError> {
        let unescaped = |value: Cow<str>| {
            let parts = value.split("\\\\").map(|part| {
                ["\\n", "\\l", "\\r"]
                    .iter()
                    .fold(part.to_owned(), |part, end| part.replace(end, "\n"))
            });
            decode_html_entities(&Vec::from_iter(parts).join("\\")).into()
        };
        let mut settings = Settings::new();
        while self.accept("[") {
            while !self.accept("]") {
                let (key, value) = (self.id()?, self.accept("=").then(|| self.id()).transpose()?);
                // \N stands for the identifier.
                let value = value.filter(|value| !value.replace("\\\\", "").contains("\\N"));
                settings.extend(value.map(|value| (key.into(), unescaped(value))));
                let _ = self.accept(",") || self.accept(";");
            }
        }
        Ok(settings)
    }

    /// Whether the graph is strict, and whether it is directed.
    fn heading(&mut self) -> Option<[bool; 2]> {
        let (is_strict, is_directed) = (self.accept("strict"), self.accept("digraph"));
        (is_directed || self.accept("graph")).then_some([is_strict, is_directed])
    }
}

pub(in crate::read) fn begins(head: &str) -> bool {
    let mut tokens = Tokens(head);
    // networkx writes an edge from "graph" as: graph b {} or graph b {'weight': 1}
    tokens.heading().is_some() && tokens.opening().is_ok() && !tokens.0.starts_with('\'')
}

pub(in crate::read) fn read(text: &str, options: &ReadOptions) -> Parsed {
    let mut tokens = Tokens(text);
    (parse(&mut tokens, options), text.len() - tokens.0.len())
}

fn parse(tokens: &mut Tokens, options: &ReadOptions) -> Result<Option<Subject>, ReadError> {
    if tokens.clone().next()? == Token::End {
        return Ok(None);
    }
    let [is_strict, is_directed] =
        tokens.heading().ok_or_else(|| ReadError::new("graph or digraph was expected"))?;
    let mut own = Reading::default();
    (own.graph.is_directed, own.graph.name) = (is_directed, tokens.opening()?);
    // What a text spells out is never too much.
    let most_stored =
        options.most_bytes(2).saturating_add(tokens.0.len().saturating_mul(ATTRIBUTE_BYTES / 4));
    // The tails of the edges that are being read, and the first edge of their statement.
    let (mut tails, mut first_edge) = (Vec::new(), 0);
    loop {
        own.check(most_stored, options)?;
        let is_closing = tails.is_empty() && tokens.accept("}");
        let mut heads = if is_closing {
            let Some(mut scope) = own.open.pop() else { break };
            tails = std::mem::take(&mut scope.tails);
            own.close(scope)
        } else if let Some(name) = tokens.subgraph()? {
            let (first_mention, tails) = (own.mentions.len(), std::mem::take(&mut tails));
            own.open.push(Scope {
                name,
                first_mention,
                tails,
                changes: Vec::new(),
                outer: (own.weight, Arc::clone(&own.style)),
            });
            options.check_depth(own.open.len())?;
            continue;
        } else if tails.is_empty()
            && let Some(word) =
                [";", ",", "graph", "node", "edge"].into_iter().find(|w| tokens.accept(w))
        {
            own.set_defaults(word, tokens.attributes()?);
            continue;
        } else {
            let known = own.graph.ids.len();
            let Some(listed) = nodes(tokens, &mut own.graph)? else { continue };
            for (new, label) in
                (known..own.graph.ids.len()).zip(own.defaults.label().into_iter().cycle())
            {
                own.stored += label.len();
                own.check(most_stored, options)?;
                own.graph.labels.insert(new, label.clone());
            }
            own.mentions.extend(listed.iter().filter(|_| !own.open.is_empty()));
            listed
        };
        options.check_size(own.graph.edges.len(), tails.len().saturating_mul(heads.len()))?;
        for &tail in &tails {
            heads.iter().for_each(|&head| own.graph.add_edge(tail, head, own.weight));
        }
        if !(tokens.accept("--") || tokens.accept("->")) {
            let settings = tokens.attributes()?;
            for v in heads.drain(..).filter(|_| tails.is_empty() && !is_closing) {
                own.describe(v, &settings);
                own.check(most_stored, options)?;
            }
            // The attributes at the end of a chain of edges are those of all its edges.
            let weight = if tails.is_empty() { None } else { own.weight_of_edges(&settings) };
            (first_edge..own.graph.edges.len()).for_each(|edge| own.graph.set_weight(edge, weight));
            let mut style = Arc::clone(&own.style);
            // Our own files dash the edges that wrap, which says nothing of another drawing.
            let given = settings
                .iter()
                .filter(|(key, _)| *key != "style" || !settings.contains_key("wrap"));
            given.for_each(|(key, value)| add_to_style(&mut style, key, value));
            let styled = (first_edge..own.graph.edges.len()).filter(|_| !style.is_empty());
            own.graph.edge_styles.extend(styled.map(|edge| (Edge::new(edge), Arc::clone(&style))));
            first_edge = own.graph.edges.len();
        }
        tails = heads;
    }
    let Reading { mut graph, defaults, .. } = own;
    defaults.finish(&mut graph);
    if is_strict {
        graph.drop_repeats();
    }
    graph.finish(options).map(Some)
}

impl Reading {
    fn check(&self, most_stored: usize, options: &ReadOptions) -> Result<(), ReadError> {
        let cause = if self.stored > most_stored {
            format!(
                "the attributes of its nodes would take more than the limit of {most_stored} bytes"
            )
        } else if self.mentioned as u64 > options.size_limit {
            format!("its subgraphs name nodes more often than the limit of {}", options.size_limit)
        } else {
            return self.graph.check_size(options);
        };
        Err(ReadError::too_large(cause, Setting::MaxSize))
    }

    /// The nodes of a subgraph. If it has a name, those from each earlier time that it was open count too.
    fn close(&mut self, scope: Scope) -> Vec<usize> {
        for change in scope.changes.into_iter().rev() {
            self.defaults.set(change, &mut self.graph, &mut self.stored);
        }
        (self.weight, self.style) = scope.outer;
        let earlier =
            scope.name.as_ref().and_then(|name| self.members.remove(name)).unwrap_or_default();
        self.mentioned += earlier.len() + self.mentions.len() - scope.first_mention;
        let (all, mut seen) =
            (earlier.into_iter().chain(self.mentions.drain(scope.first_mention..)), HashSet::new());
        let members = Vec::from_iter(all.filter(|&v| seen.insert(v)));
        self.mentions.extend(members.iter().filter(|_| !self.open.is_empty()));
        self.members.extend(scope.name.map(|name| (name, members.clone())));
        members
    }

    /// The `settings` that follow a `keyword`.
    fn set_defaults(&mut self, keyword: &str, settings: Settings) {
        if keyword == "edge" {
            self.weight = self.weight_of_edges(&settings).or(self.weight);
            settings.iter().for_each(|(key, value)| add_to_style(&mut self.style, key, value));
        }
        for (name, value) in settings.into_iter().filter(|_| keyword == "node") {
            let old = self.defaults.set((name, Some(value)), &mut self.graph, &mut self.stored);
            if let Some(scope) = self.open.last_mut() {
                scope.changes.push(old);
            }
        }
    }

    /// Also notes those `settings` by which Graphviz would show another graph.
    fn weight_of_edges(&mut self, settings: &Settings) -> Option<f64> {
        let usual = if self.graph.is_directed { "forward" } else { "none" };
        let notes = [
            (
                settings.get("dir").is_some_and(|own| own != usual),
                "the attribute dir is not heeded: an edge runs as it is written",
            ),
            (
                settings.get("style").is_some_and(|own| own.contains("invis")),
                "style=invis is not heeded: an invisible edge is an edge",
            ),
        ];
        for (applies, note) in notes {
            if applies && !self.graph.notes.iter().any(|known| known == note) {
                self.graph.notes.push(note.into());
            }
        }
        settings.get("weight").and_then(|text| weight(text))
    }

    fn describe(&mut self, v: usize, settings: &Settings) {
        for (key, value) in settings {
            self.stored += ATTRIBUTE_BYTES + key.len() + value.len();
            match key.as_str() {
                "label" => drop(self.graph.labels.insert(v, value.clone())),
                _ => self.graph.set_attribute(v, key, untyped(value)),
            }
        }
    }
}

/// One node or a list of them, without their ports. `None` for a setting such as `rankdir=LR`.
fn nodes(tokens: &mut Tokens, graph: &mut Builder) -> Result<Option<Vec<usize>>, ReadError> {
    let id = tokens.id()?;
    if tokens.accept("=") {
        return tokens.id().map(|_| None);
    }
    let mut listed = vec![graph.ids.index(&id)];
    loop {
        if tokens.accept(":") {
            tokens.id()?;
        } else if tokens.accept(",") {
            listed.push(graph.ids.index(&tokens.id()?));
        } else {
            return Ok(Some(listed));
        }
    }
}
