//! Gephi's GEXF. Nested nodes are flattened, and times are ignored.

use std::collections::BTreeMap;

use toroidal_core::{Attribute, Subject};

use super::Parsed;
use super::xml::{Key, Tag, Xml, apply_defaults};
use crate::ReadError;
use crate::read::ReadOptions;
use crate::read::builder::{Builder, weight};

pub(in crate::read) fn read(text: &str, options: &ReadOptions) -> Parsed {
    Xml::read(text, "</gexf>", options, parse)
}

fn parse(xml: &mut Xml, options: &ReadOptions) -> Result<Option<Subject>, ReadError> {
    let (mut graph, mut open_nodes) = (Builder::default(), Vec::new());
    // Keys by whether they are of nodes, and by their ids; and the one that is being declared.
    let (mut keys, mut declared) = (BTreeMap::<(bool, String), Key>::new(), (false, String::new()));
    let mut are_arcs_usual = false;
    while let Some(tag) = xml.next()? {
        match tag {
            Tag::Start(element) => match (element.name(), open_nodes.last().copied()) {
                ("graph", _) => {
                    are_arcs_usual =
                        element.get("defaultedgetype")?.is_some_and(|k| k == "directed");
                    graph.name = element.get("name")?;
                    if element.get("mode")?.is_some_and(|mode| mode == "dynamic") {
                        graph
                            .notes
                            .push("the graph changes in time; all its edges are read".into());
                    }
                }
                ("attributes", _) => declared.0 = element.get("class")?.is_none_or(|c| c == "node"),
                ("attribute", _) => {
                    declared.1 = element.require("id")?;
                    let name = element.get("title")?.unwrap_or_else(|| declared.1.clone());
                    let key = Key {
                        name,
                        kind: element.get("type")?,
                        is_of_nodes: declared.0,
                        default: None,
                    };
                    keys.insert(declared.clone(), key);
                }
                ("node", _) => {
                    let v = graph.ids.index(&element.require("id")?);
                    graph.labels.extend(element.get("label")?.map(|label| (v, label)));
                    open_nodes.push(v);
                }
                ("edge", _) => {
                    let kind = element.get("type")?;
                    let weight = element.get("weight")?.and_then(|text| weight(&text));
                    graph.join(&element.require("source")?, &element.require("target")?, weight);
                    graph.set_direction(kind.map_or(are_arcs_usual, |kind| kind == "directed"));
                }
                ("attvalue", node) => {
                    let id = element.get("for")?.or(element.get("id")?).unwrap_or_default();
                    let undeclared = Key { name: id.clone(), ..Key::default() };
                    let key = keys.get(&(node.is_some(), id)).unwrap_or(&undeclared);
                    let text = element.get("value")?.unwrap_or_default();
                    match (node, graph.edges.len().checked_sub(1)) {
                        (Some(v), _) => graph.set_attribute(v, &key.name, key.value(&text)),
                        (None, Some(edge)) if key.is_weight() => {
                            graph.set_weight(edge, weight(&text))
                        }
                        _ => {}
                    }
                }
                ("position", Some(v)) => {
                    for axis in ["x", "y", "z"] {
                        if let Some(x) = element.get(axis)?.and_then(|text| weight(&text)) {
                            graph.set_attribute(v, axis, Attribute::Number(x));
                        }
                    }
                }
                _ => {}
            },
            Tag::End(name, text) => match (&*name, keys.get_mut(&declared)) {
                ("default", Some(key)) => key.default = Some(text),
                ("node", _) => drop(open_nodes.pop()),
                ("graph", _) => {
                    graph.settle_directions(are_arcs_usual);
                    apply_defaults(keys.values(), &mut graph);
                    // The format gives an edge with no weight the weight 1.
                    if graph.has_weights() {
                        graph.default_weight(1.0);
                    }
                    return graph.finish(options).map(Some);
                }
                _ => {}
            },
        }
    }
    Ok(None)
}
