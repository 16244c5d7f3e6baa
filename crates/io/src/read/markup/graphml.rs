//! GraphML. Nested graphs are flattened. With no `edgedefault`, edges are directed.

use std::collections::BTreeMap;

use toroidal_core::{Attribute, Subject};

use super::Parsed;
use super::xml::{Key, Tag, Xml, apply_defaults};
use crate::ReadError;
use crate::read::ReadOptions;
use crate::read::builder::{Builder, weight};

/// The names of the keys under which nodes keep their labels.
const LABEL_KEYS: [&str; 4] = ["label", "name", "v_label", "v_name"];

/// What the data that is being read belongs to.
#[derive(Clone, Copy)]
enum Owner {
    /// With whether its edges are directed.
    Graph(bool),
    Node(usize),
    Edge(usize),
}

pub(in crate::read) fn read(text: &str, options: &ReadOptions) -> Parsed {
    Xml::read(text, "</graphml>", options, parse)
}

fn parse(xml: &mut Xml, options: &ReadOptions) -> Result<Option<Subject>, ReadError> {
    let (mut graph, mut keys, mut open) = (Builder::default(), BTreeMap::new(), Vec::new());
    // The id of the last key that was declared or used.
    let mut key_id = String::new();
    let mut has_begun = false;
    while let Some(tag) = xml.next()? {
        match tag {
            Tag::Start(element) => match (element.name(), open.last().copied()) {
                (root, _)
                    if !std::mem::replace(&mut has_begun, true)
                        && !["graphml", "graph", "key", "data", "desc"].contains(&root) =>
                {
                    let cause = format_args!("it is XML, but no GraphML: it begins with <{root}>");
                    return Err(ReadError::new(cause));
                }
                ("key", _) => {
                    key_id = element.get("id")?.unwrap_or_default();
                    let name = element.get("attr.name")?.unwrap_or_else(|| key_id.clone());
                    let is_of_nodes = element.get("for")?.is_some_and(|owner| owner == "node");
                    let key =
                        Key { name, kind: element.get("attr.type")?, is_of_nodes, default: None };
                    keys.insert(key_id.clone(), key);
                }
                ("graph", _) => {
                    let kind = element.get("edgedefault")?;
                    open.push(Owner::Graph(kind.is_none_or(|kind| kind != "undirected")));
                }
                ("node", Some(_)) => {
                    open.push(Owner::Node(graph.ids.index(&element.require("id")?)))
                }
                ("edge", Some(owner)) => {
                    let usual = !matches!(owner, Owner::Graph(false));
                    let own = element.get("directed")?;
                    open.push(Owner::Edge(graph.edges.len()));
                    graph.join(&element.require("source")?, &element.require("target")?, None);
                    graph.set_direction(own.map_or(usual, |own| own == "true" || own == "1"));
                }
                ("hyperedge", _) => {
                    return Err(ReadError::new("it has a hyperedge, and only graphs are read"));
                }
                // yEd's graphics.
                ("Fill", Some(Owner::Node(v))) if let Some(colour) = element.get("color")? => {
                    graph.set_attribute(v, "fillcolor", Attribute::Text(colour));
                }
                ("LineStyle", Some(Owner::Edge(edge))) => {
                    for (theirs, ours) in
                        [("color", "color"), ("type", "style"), ("width", "penwidth")]
                    {
                        graph.set_style(edge, ours, &element.get(theirs)?.unwrap_or_default());
                    }
                }
                ("data", _) => key_id = element.get("key")?.unwrap_or_default(),
                _ => {}
            },
            Tag::End(name, text) => match (&*name, &open[..]) {
                ("graph", &[Owner::Graph(is_directed)]) => {
                    graph.settle_directions(is_directed);
                    apply_defaults(keys.values(), &mut graph);
                    return graph.finish(options).map(Some);
                }
                ("graph" | "node" | "edge", _) => drop(open.pop()),
                ("default", _) => keys
                    .get_mut(&key_id)
                    .into_iter()
                    .for_each(|key| key.default = Some(text.clone())),
                // yEd's label.
                ("NodeLabel", &[.., Owner::Node(v)]) if !text.trim().is_empty() => {
                    graph.labels.entry(v).or_insert(text);
                }
                ("EdgeLabel", &[.., Owner::Edge(edge)]) => {
                    graph.set_style(edge, "label", text.trim())
                }
                ("data", &[.., owner]) => {
                    let undeclared = Key { name: key_id.clone(), ..Key::default() };
                    add_data(owner, keys.get(&key_id).unwrap_or(&undeclared), text, &mut graph);
                }
                _ => {}
            },
        }
    }
    Ok(None)
}

fn add_data(owner: Owner, key: &Key, text: String, graph: &mut Builder) {
    match owner {
        Owner::Node(v) if LABEL_KEYS.contains(&&*key.name.to_lowercase()) => {
            graph.labels.insert(v, text);
        }
        // Data that holds elements, such as yEd's graphics, has no text of its own.
        Owner::Node(v) if key.kind.is_some() || !text.trim().is_empty() => {
            graph.set_attribute(v, &key.name, key.value(&text));
        }
        Owner::Edge(edge) if key.is_weight() => graph.set_weight(edge, weight(&text)),
        Owner::Edge(edge) => graph.set_style(edge, &key.name.to_lowercase(), text.trim()),
        _ => {}
    }
}
