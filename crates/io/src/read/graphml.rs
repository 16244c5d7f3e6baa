//! GraphML, by quick-xml. Nested graphs are flattened. With no `edgedefault`, edges are directed.

use std::collections::HashSet;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use toroidal_core::Subject;

use super::ReadOptions;
use super::nodes::{Nodes, Parsed, without_entities};
use crate::ReadError;

/// The names and ids of the keys under which nodes keep their labels.
const LABEL_KEYS: [&str; 4] = ["label", "name", "v_label", "v_name"];

pub(super) fn read(text: &str, options: &ReadOptions) -> Parsed {
    let mut xml = Reader::from_str(text);
    (xml.config_mut().allow_unmatched_ends, xml.config_mut().expand_empty_elements) = (true, true);
    let parsed = parse(&mut xml, text, options);
    let end = text.floor_char_boundary(xml.buffer_position() as usize);
    let closing = text[end..].trim_start().strip_prefix("</graphml>").filter(|_| parsed.is_ok());
    (parsed, closing.map_or(end, |rest| text.len() - rest.len()))
}

fn attribute(element: &BytesStart, name: &str) -> Result<Option<String>, ReadError> {
    let found = element.try_get_attribute(name).map_err(ReadError::new)?;
    found
        .map(|value| {
            value.normalized_value(XmlVersion::Implicit1_0).map(Into::into).map_err(ReadError::new)
        })
        .transpose()
}

fn parse(
    xml: &mut Reader<&[u8]>,
    text: &str,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let mut nodes = Nodes::default();
    let mut label_keys = HashSet::from(LABEL_KEYS.map(String::from));
    // For each open graph, whether its edges are directed; the open nodes; and the label being read.
    let (mut graphs, mut open, mut label, mut depth) =
        (Vec::new(), Vec::new(), None::<String>, 0usize);
    let (mut has_undirected, mut root) = (false, None);
    loop {
        let event = xml.read_event().map_err(|cause| match cause {
            quick_xml::Error::Syntax(_) if xml.buffer_position() as usize >= text.len() => {
                ReadError::new(format_args!("the file is cut short: {cause}"))
            }
            other => ReadError::new(other),
        })?;
        match event {
            Event::Start(element) => {
                depth += 1;
                options.check_depth(depth)?;
                let name = element.local_name().into_inner();
                let needed = |key: &str| {
                    attribute(&element, key)?
                        .ok_or_else(|| ReadError::new(format_args!("a {name} has no {key}")))
                };
                match (name, graphs.last()) {
                    (other, _)
                        if root.get_or_insert(
                            ["graphml", "graph", "key", "data", "desc"].contains(&other),
                        ) == &false =>
                    {
                        return Err(ReadError::new(format_args!(
                            "it is XML, but no GraphML: it begins with <{other}>"
                        )));
                    }
                    ("key", _)
                        if attribute(&element, "attr.name")?
                            .is_some_and(|name| LABEL_KEYS.contains(&&*name.to_lowercase())) =>
                    {
                        _ = label_keys.insert(needed("id")?)
                    }
                    ("graph", _) => graphs.push(
                        attribute(&element, "edgedefault")?.is_none_or(|kind| kind != "undirected"),
                    ),
                    ("node", Some(_)) => open.push(nodes.ids.index(&needed("id")?)),
                    ("edge", Some(&is_directed)) => {
                        has_undirected |= !attribute(&element, "directed")?
                            .map_or(is_directed, |own| own == "true" || own == "1");
                        nodes.edges.push((
                            nodes.ids.index(&needed("source")?),
                            nodes.ids.index(&needed("target")?),
                        ));
                    }
                    ("hyperedge", _) => {
                        return Err(ReadError::new("it has a hyperedge, and only graphs are read"));
                    }
                    ("data", _)
                        if attribute(&element, "key")?
                            .is_some_and(|key| label_keys.contains(&key)) =>
                    {
                        label = Some(String::new())
                    }
                    ("NodeLabel", _) => label = Some(String::new()),
                    _ => {}
                }
            }
            Event::Text(words) => {
                label.iter_mut().for_each(|label| *label += &words.xml10_content())
            }
            Event::CData(words) => {
                label.iter_mut().for_each(|label| *label += &words.xml10_content())
            }
            Event::GeneralRef(name) => label.iter_mut().for_each(|label| {
                *label += &without_entities(&format!("&{};", name.xml10_content()))
            }),
            Event::End(element) => {
                depth = depth.saturating_sub(1);
                nodes.labels.extend(
                    open.last().copied().zip(label.take().filter(|_| open.len() == graphs.len())),
                );
                match element.local_name().into_inner() {
                    "node" => drop(open.pop()),
                    "graph" if graphs.len() == 1 => {
                        nodes.is_directed =
                            !has_undirected && (graphs[0] || !nodes.edges.is_empty());
                        return nodes.finish(options).map(Some);
                    }
                    "graph" => drop(graphs.pop()),
                    _ => {}
                }
            }
            Event::Eof if depth > 0 => {
                return Err(ReadError::new("the file is cut short: an element is not closed"));
            }
            Event::Eof => return Ok(None),
            _ => {}
        }
    }
}
