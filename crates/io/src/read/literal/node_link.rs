//! Lists of nodes and of links, as networkx, D3, Cytoscape, vis.js and graphology save them in JSON.

use super::reading::{Outcome, Reading, label};
use super::value::Value;
use crate::ReadError;
use crate::error::quoted;
use crate::read::Format;

const NODES: [&str; 3] = ["nodes", "vertices", "V"];
const LINKS: [&str; 6] = ["links", "edges", "arcs", "E", "adjacency", "faces"];
const IDS: [&str; 3] = ["id", "key", "name"];
const TAILS: [&str; 4] = ["source", "from", "src", "u"];
const HEADS: [&str; 5] = ["target", "to", "dst", "dest", "v"];

/// The object that holds the links, which may be within another. `None` for a dictionary of neighbours.
pub(super) fn inside<'v>(value: &'v Value<'v>) -> Option<&'v Value<'v>> {
    // A vertex may be called "edges" or "e", but its neighbours are no lists.
    let are_links = |links: &Value| match links.items() {
        Some([]) => value.get(&NODES[..2]).is_some(),
        Some(links) => links.iter().all(|link| link.items().is_some()),
        None => false,
    };
    let is_document = LINKS.iter().any(|key| {
        value.get(&[key]).is_some_and(|links| {
            are_links(links)
                && (key.len() > 1
                    || value.get(&["V"]).is_some()
                        && value.items().is_some_and(|all| all.len() == 2))
        })
    });
    if is_document { Some(value) } else { value.get(&["graph", "elements"]).and_then(inside) }
}

/// The tails and the heads, if `value` is a table with a column for each.
pub(super) fn columns<'v>(value: &'v Value<'v>) -> Option<[&'v Value<'v>; 2]> {
    let (tails, heads) = value.get(&TAILS[..3]).zip(value.get(&HEADS[..4]))?;
    // In a flow network they may be vertices, and then each is among the neighbours of others.
    let is_short = value.items()?.len() <= 4 && tails.items()?.len() == heads.items()?.len();
    let is_key = |cell: &Value| cell.scalar().is_some_and(|name| value.get(&[name]).is_some());
    (is_short && !tails.items()?.iter().any(is_key)).then_some([tails, heads])
}

/// Cytoscape keeps all fields of a record under `data`, and rustworkx only those of the user.
fn fields<'v>(record: &'v Value<'v>) -> &'v Value<'v> {
    let has_own = record.get(&TAILS).or(record.get(&["id"])).is_some();
    record.get(&["data"]).filter(|data| !has_own && data.entries().is_some()).unwrap_or(record)
}

impl Reading<'_> {
    pub(super) fn of_node_link<'v>(mut self, document: &'v Value<'v>) -> Outcome {
        self.is_directed =
            document.get(&["directed"]).and_then(Value::number).map(|truth| truth != 0.0);
        let name = document.get(&["graph"]).unwrap_or(document).get(&["name"]);
        self.graph.name = name.and_then(Value::scalar).map(Into::into);
        let links = document.get(&LINKS).filter(|links| links.items().is_some());
        let links = links.ok_or_else(|| ReadError::new("the edges must be a list"))?;
        if document.get(&LINKS[..5]).is_none() {
            self.meaning = Some(Format::Faces);
            return self.read(links);
        }
        match document.get(&NODES).or(document.get(&["n"])) {
            Some(Value::List(_, nodes)) => nodes.iter().try_for_each(|node| self.add_node(node))?,
            Some(count) => self.take_vertices(count)?,
            None => {}
        }
        let records = links.items().unwrap_or_default();
        let are_records = |list: &[Value]| {
            list.iter().all(|record| record.get(&TAILS).or(record.get(&["data", "id"])).is_some())
        };
        if document.get(&LINKS[..4]).is_none()
            && records.iter().all(|list| list.items().is_some_and(are_records))
        {
            return self.of_adjacency(records);
        } else if are_records(records) {
            return self.of_records(records);
        }
        self.meaning = document.get(&LINKS[..4]).map(|_| Format::Edges);
        // Pairs of numbers between named nodes are their positions in the list.
        let has_names =
            self.graph.ids.len() > 0 && self.graph.ids.texts().count() == self.graph.ids.len();
        if self.meaning.is_none() || !has_names {
            return self.read(links);
        }
        for link in records {
            let [u, v, further @ ..] = link.items().unwrap_or_default() else {
                return Err(ReadError::new("an edge needs two ends"));
            };
            let (u, v) = (self.node(u, true)?, self.node(v, true)?);
            self.graph.add_edge(u, v, further.last().and_then(Value::weight));
        }
        self.finish(Format::Edges)
    }

    /// A label, a record, or an entry from an identifier to a record.
    fn add_node(&mut self, node: &Value) -> Result<(), ReadError> {
        let (id, record) = match node {
            Value::Entry(pair) => (Some(&pair[0]), &pair[1]),
            _ if node.entries().is_some() => (fields(node).get(&IDS), fields(node)),
            _ => (Some(node), node),
        };
        let next = self.graph.ids.len();
        let v = self.graph.ids.index(&id.map_or(Ok(next.to_string().into()), label)?);
        if v < next {
            return Err(ReadError::new(format_args!(
                "two nodes have the id {}",
                quoted(&self.graph.ids.label(v))
            )));
        }
        let nested = record.get(&["attributes", "metadata", "data"]).and_then(Value::entries);
        for [key, value] in record.entries().into_iter().chain(nested).flatten() {
            match (key.scalar(), value.attribute()) {
                _ if id.is_some_and(|id| std::ptr::eq(id, value)) => {}
                (Some("label"), Some(text)) => drop(self.graph.labels.insert(v, text.to_string())),
                (Some(name), Some(attribute)) => self.graph.set_attribute(v, name, attribute),
                _ => {}
            }
        }
        Ok(())
    }

    /// The vertex that a link names. If the nodes `are_listed`, it must be one of them, or the position
    /// of one, as in D3.
    fn node(&mut self, end: &Value, are_listed: bool) -> Result<usize, ReadError> {
        let (id, ids) = (label(end.get(&IDS).unwrap_or(end))?, &mut self.graph.ids);
        if !are_listed {
            return Ok(ids.index(&id));
        }
        let by_position = || end.index().filter(|&v| v < ids.len() && ids.number(v).is_none());
        ids.find(&id).or_else(by_position).ok_or_else(|| {
            ReadError::new(format_args!("an edge ends at {}, which is no node", quoted(&id)))
        })
    }

    /// Each has a source and a target. Cytoscape may have the nodes among them.
    pub(super) fn of_records<'v>(mut self, records: &'v [Value<'v>]) -> Outcome {
        let is_node = |record: &&'v Value<'v>| fields(record).get(&TAILS).is_none();
        records.iter().filter(is_node).try_for_each(|node| self.add_node(node))?;
        let are_listed = self.graph.ids.len() > 0;
        for link in records.iter().filter(|record| !is_node(record)).map(fields) {
            let ends = link.get(&TAILS).zip(link.get(&HEADS));
            let (u, v) =
                ends.ok_or_else(|| ReadError::new("an edge lacks its source or its target"))?;
            let (u, v) = (self.node(u, are_listed)?, self.node(v, are_listed)?);
            self.graph.add_edge(
                u,
                v,
                link.weight().or_else(|| link.get(&["attributes", "data"])?.weight()),
            );
        }
        self.finish(Format::Edges)
    }

    /// networkx's `adjacency_data`: for each node in turn, the records of its neighbours.
    fn of_adjacency(mut self, lists: &[Value]) -> Outcome {
        for (v, list) in lists.iter().enumerate() {
            for record in list.items().unwrap_or_default() {
                let u = self.node(record, true)?;
                self.graph.add_edge(v, u, record.weight());
            }
        }
        if self.is_directed != Some(true) {
            self.graph.pair_opposite_arcs();
        }
        self.finish(Format::Adjlist)
    }
}
