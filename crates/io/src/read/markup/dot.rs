//! Graphviz's DOT. The parsers on offer recurse, so that deep subgraphs overflow the stack; this one
//! does not. The attributes of nodes are kept, and of those of edges the `weight`.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

use html_escape::decode_html_entities;
use toroidal_core::Subject;

use super::Parsed;
use super::dot_tokens::{Token, Tokens};
use crate::ReadError;
use crate::read::ReadOptions;
use crate::read::builder::{Builder, untyped, weight};

type Settings = BTreeMap<String, String>;

/// What `node [...]` and `edge [...]` have set, until their subgraph ends.
#[derive(Clone, Default)]
struct Defaults {
    of_nodes: Rc<Settings>,
    weight: Option<f64>,
}

/// A subgraph that is not yet closed.
struct Scope {
    /// Where its mentions of nodes begin.
    first_mention: usize,
    /// The tails of the edges that lead into it.
    tails: Vec<usize>,
    outer_defaults: Defaults,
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

    /// Any lists of attributes.
    fn attributes(&mut self) -> Result<Settings, ReadError> {
        let unescaped = |value: Cow<str>| {
            let parts = value.split("\\\\").map(|part| part.replace("\\n", "\n"));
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
    let mut graph = Builder::default();
    (graph.is_directed, graph.name) = (is_directed, tokens.opening()?);
    // Every mention of a node inside a subgraph, and the tails of the edges that are being read.
    let (mut mentions, mut tails, mut open) = (Vec::new(), Vec::new(), Vec::<Scope>::new());
    // Subgraphs and defaults let a short text ask for much work, which counts against the limit.
    let (mut defaults, mut work, mut first_edge) = (Defaults::default(), 0, 0);
    let weight_in = |settings: &Settings| settings.get("weight").and_then(|text| weight(text));
    loop {
        options.check_size(work, graph.edges.len())?;
        let is_closing = tails.is_empty() && tokens.accept("}");
        let mut heads = if is_closing {
            let Some(scope) = open.pop() else { break };
            work += mentions.len() - scope.first_mention;
            (tails, defaults) = (scope.tails, scope.outer_defaults);
            let mut seen = HashSet::new();
            let members =
                Vec::from_iter(mentions.drain(scope.first_mention..).filter(|&v| seen.insert(v)));
            mentions.extend(&members);
            members
        } else if tokens.accept("{")
            || (tokens.accept("subgraph") && tokens.opening().map(|_| true)?)
        {
            let (tails, outer_defaults) = (std::mem::take(&mut tails), defaults.clone());
            open.push(Scope { first_mention: mentions.len(), tails, outer_defaults });
            options.check_depth(open.len())?;
            continue;
        } else if tails.is_empty()
            && let Some(word) =
                [";", ",", "graph", "node", "edge"].into_iter().find(|w| tokens.accept(w))
        {
            let settings = tokens.attributes()?;
            if word == "node" {
                work += defaults.of_nodes.len();
                Rc::make_mut(&mut defaults.of_nodes).extend(settings);
            } else if word == "edge" {
                defaults.weight = weight_in(&settings).or(defaults.weight);
            }
            continue;
        } else {
            let known = graph.ids.len();
            let Some(listed) = nodes(tokens, &mut graph)? else { continue };
            for new in known..graph.ids.len() {
                work += describe(new, &defaults.of_nodes, &mut graph);
                options.check_size(work, 0)?;
            }
            mentions.extend(listed.iter().filter(|_| !open.is_empty()));
            listed
        };
        options.check_size(
            0,
            graph.edges.len().saturating_add(tails.len().saturating_mul(heads.len())),
        )?;
        for &tail in &tails {
            heads.iter().for_each(|&head| graph.add_edge(tail, head, defaults.weight));
        }
        if !(tokens.accept("--") || tokens.accept("->")) {
            let settings = tokens.attributes()?;
            for v in heads.drain(..).filter(|_| tails.is_empty() && !is_closing) {
                work += describe(v, &settings, &mut graph);
                options.check_size(work, 0)?;
            }
            // The attributes at the end of a chain of edges are those of all its edges.
            let own = weight_in(&settings).filter(|_| !tails.is_empty());
            (first_edge..graph.edges.len()).for_each(|edge| graph.set_weight(edge, own));
            first_edge = graph.edges.len();
        }
        tails = heads;
    }
    if is_strict {
        graph.drop_repeats();
    }
    graph.finish(options).map(Some)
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

/// Gives vertex `v` these attributes, and returns how much that stores.
fn describe(v: usize, settings: &Settings, graph: &mut Builder) -> usize {
    for (key, value) in settings {
        match key.as_str() {
            "label" => drop(graph.labels.insert(v, value.clone())),
            _ => graph.set_attribute(v, key, untyped(value)),
        }
    }
    settings.iter().map(|(key, value)| 1 + (key.len() + value.len()) / 32).sum()
}
