//! Tells what a value means by its shape: a call, a dictionary, a list of edges, or rows.

use super::calls::short_name;
use super::reading::{Outcome, Reading, label};
use super::value::{Bracket, Value};
use crate::ReadError;
use crate::error::quoted;
use crate::read::builder::Builder;
use crate::read::{Format, ReadOptions};

/// A column of a table, which pandas may write with its index.
fn cells<'v>(column: &'v Value<'v>) -> Vec<&'v Value<'v>> {
    let cell = |item: &'v Value<'v>| if let Value::Entry(pair) = item { &pair[1] } else { item };
    column.items().unwrap_or_default().iter().map(cell).collect()
}

impl<'a> Reading<'a> {
    pub(super) fn new(source: &'a str, options: &'a ReadOptions) -> Self {
        let is_syntax = |format: &Format| {
            matches!(format, Format::Literal | Format::Json | Format::Npy | Format::Npz)
        };
        let meaning = options.format.filter(|format| !is_syntax(format));
        // Rotations are lists of neighbours, of which the builder keeps the order.
        let meaning =
            meaning.map(|own| if own == Format::Rotations { Format::Neighbours } else { own });
        let (graph, weights) = (Builder::default(), Vec::new());
        Self { source, options, meaning, graph, vertex_count: None, is_directed: None, weights }
    }

    /// A variable beside the graph, which may hold its vertices.
    pub(super) fn take_variable(&mut self, name: &str, value: &Value) {
        let is_of_vertices = ["v", "n", "vertices", "nodes"].contains(&&*name.to_lowercase());
        if !is_of_vertices || self.take_vertices(value).is_err() {
            self.graph.notes.push(format!("the variable {} is left out", quoted(name)));
        }
    }

    /// Their number, or their list.
    pub(super) fn take_vertices(&mut self, value: &Value) -> Result<(), ReadError> {
        match (value.items(), value.index()) {
            (Some(items), _) => {
                items.iter().try_for_each(|v| label(v).map(|v| _ = self.graph.ids.index(&v)))?
            }
            (_, Some(count)) => self.vertex_count = Some(count),
            _ => return Err(ReadError::new("a list of vertices, or their number, was expected")),
        }
        Ok(())
    }

    pub(super) fn read(mut self, value: &Value) -> Outcome {
        let (bracket, items) = match value {
            Value::Call(name, arguments) => return self.of_call(name, arguments),
            Value::List(bracket, items) if !items.is_empty() => (*bracket, &items[..]),
            Value::List(..) if self.vertex_count.is_some() || self.graph.ids.len() > 0 => {
                return self.finish(Format::Edges);
            }
            _ => return Err(ReadError::new("there is no graph in it: it is empty, or one word")),
        };
        let is_list_of = |is_kind: &dyn Fn(&Value) -> bool| items.iter().all(is_kind);
        let is_fan = |item: &Value| matches!(item, Value::Edge(pair, true) if pair[0].scalar().is_some() && pair[1].items().is_some());
        if is_list_of(&|item| matches!(item, Value::Entry(_))) || is_list_of(&is_fan) {
            if let Some([tails, heads]) = super::node_link::columns(value) {
                self.weights = value
                    .get(&["weight"])
                    .map(cells)
                    .unwrap_or_default()
                    .into_iter()
                    .map(Value::number)
                    .collect();
                return self.of_ends(cells(tails).into_iter().zip(cells(heads)));
            }
            return match super::node_link::inside(value) {
                Some(document) => self.of_node_link(document),
                None => self.of_dictionary(&value.entries().unwrap_or_default()),
            };
        }
        if is_list_of(&|item| matches!(item, Value::Edge(..))) {
            self.is_directed
                .get_or_insert(is_list_of(&|item| matches!(item, Value::Edge(_, true))));
            return self.of_edges(items);
        }
        if is_list_of(&|item| item.get(&["source", "from", "src", "data", "u"]).is_some()) {
            return self.of_records(items);
        }
        if is_list_of(&|item| {
            item.scalar()
                .is_some_and(|text| text.matches('-').count() == 1 && !text.starts_with('-'))
        }) {
            let ends = items.iter().filter_map(|item| item.scalar()?.split_once('-'));
            ends.for_each(|(u, v)| self.graph.join(u.trim(), v.trim(), None));
            return self.finish(Format::Edges);
        }
        if let [vertices, edges] = items
            && vertices.flat().is_some()
            && edges.items().is_some_and(|edges| edges.iter().all(|edge| edge.scalar().is_none()))
        {
            self.take_vertices(vertices)?;
            return self.read(edges);
        }
        let rows: Option<Vec<&[Value]>> = items.iter().map(Value::items).collect();
        let flat = "it is one flat list; write each edge as a pair, as in [(0, 1), (1, 2)]";
        let Value::List(inner, _) = items[0] else { return Err(ReadError::new(flat)) };
        self.of_rows([bracket, inner], items, &rows.ok_or_else(|| ReadError::new(flat))?)
    }

    /// Each is `u <-> v`, `(u, v)` or `(u, v, weight)`.
    pub(super) fn of_edges(mut self, edges: &[Value]) -> Outcome {
        for edge in edges {
            let parts = match edge {
                Value::Edge(ends, _) => &ends[..],
                other => other.items().unwrap_or_default(),
            };
            let [u, v, further @ ..] = parts else {
                return Err(ReadError::new("an edge needs two ends"));
            };
            self.graph.join(&label(u)?, &label(v)?, further.last().and_then(Value::weight));
        }
        self.finish(Format::Edges)
    }

    /// From each vertex to its neighbours, or from each edge to its weight.
    pub(super) fn of_dictionary(mut self, entries: &[&[Value; 2]]) -> Outcome {
        if entries.iter().all(|[key, value]| {
            key.items().is_some_and(|ends| ends.len() == 2) && value.number().is_some()
        }) {
            for [key, weight] in entries {
                let ends = key.items().unwrap_or_default();
                self.graph.join(&label(&ends[0])?, &label(&ends[1])?, weight.number());
            }
            return self.finish(Format::Edges);
        }
        entries
            .iter()
            .try_for_each(|[vertex, _]| label(vertex).map(|v| _ = self.graph.ids.index(&v)))?;
        let known = self.graph.ids.len();
        // A table of pandas has an entry for every pair, which is 0 where there is no edge.
        let is_full =
            entries.iter().all(|[_, list]| list.items().is_some_and(|all| all.len() == known));
        for [vertex, list] in entries {
            let vertex = label(vertex)?;
            let no_list =
                || ReadError::new(format_args!("{} has no list of neighbours", quoted(&vertex)));
            for item in list.items().ok_or_else(no_list)? {
                let (other, weight) = match item {
                    Value::Entry(pair) | Value::Edge(pair, _) => (&pair[0], pair[1].weight()),
                    // A pair that is no vertex itself is a neighbour and a weight.
                    Value::List(_, pair)
                        if pair.len() == 2
                            && pair[1].number().is_some()
                            && !self.is_vertex(item, known)
                            && !vertex.starts_with('(') =>
                    {
                        (&pair[0], pair[1].number())
                    }
                    other => (other, None),
                };
                if !(is_full && weight == Some(0.0)) {
                    self.graph.join(&vertex, &label(other)?, weight);
                }
            }
        }
        let are_words = self.graph.ids.texts().take(known).count() == known;
        if are_words
            && self.graph.edges.iter().all(|&[_, v]| v as usize >= known)
            && self.graph.ids.len() > known
        {
            let keys = Vec::from_iter((0..known.min(3)).map(|v| quoted(&self.graph.ids.label(v))));
            let has_lists = |list: &Value| {
                list.items().is_some_and(|all| all.iter().any(|item| item.items().is_some()))
            };
            let is_flat =
                |list: &Value| !has_lists(list) && list.items().is_some_and(|all| !all.is_empty());
            let are_weighted =
                self.graph.has_weights() && !entries.iter().any(|[_, list]| is_flat(list));
            if entries.iter().any(|[_, list]| has_lists(list)) && !are_weighted {
                let cause = format!("the keys, such as {}, are not understood", keys.join(", "));
                return Err(ReadError::new(cause).advising("call the list of pairs \"edges\""));
            }
            self.graph
                .notes
                .push(format!("the keys, such as {}, are read as vertices", keys.join(", ")));
        }
        if self.is_directed != Some(true) {
            self.graph.pair_opposite_arcs();
        }
        if self.is_directed == Some(false) && self.graph.is_directed {
            self.graph.is_directed = false;
            self.graph.drop_repeats();
        } else if !self.graph.is_directed
            && self.options.format.is_none()
            && !self.options.skips_embedding()
        {
            let is_ordered = |[_, list]: &&[Value; 2]| {
                matches!(list, Value::List(Bracket::Square, _)) && !self.graph.has_weights()
            };
            let has_choice =
                |[_, list]: &&[Value; 2]| list.items().is_some_and(|all| all.len() > 2);
            if self.source.starts_with('{')
                && entries.iter().all(is_ordered)
                && entries.iter().any(has_choice)
            {
                let note = "the order of each list is not heeded";
                self.graph
                    .notes
                    .push(Format::Rotations.offered(note, "takes it as clockwise, for a map"));
            }
        }
        self.finish(Format::Adjlist)
    }

    fn is_vertex(&self, value: &Value, known: usize) -> bool {
        value.label().and_then(|label| self.graph.ids.find(&label)).is_some_and(|v| v < known)
    }

    fn of_call(mut self, name: &str, arguments: &[Value]) -> Outcome {
        let short = short_name(name);
        let says = |word: &str| short.contains(word);
        self.is_directed = Some(says("digraph"))
            .filter(|_| !says("adjacency") && !says("from_") && !says("make_graph"));
        let lists = arguments.iter().flat_map(|own| own.items().unwrap_or_default());
        let has_solids = lists.filter_map(Value::items).any(|list| list.len() > 3);
        let implied = [
            ("adjacencygraph", Format::Matrix),
            ("matrix", Format::Matrix),
            ("numpy", Format::Matrix),
            ("edge", Format::Edges),
            ("complex", if has_solids { Format::Simplices } else { Format::Faces }),
        ];
        self.meaning = self
            .meaning
            .or(implied.into_iter().find(|(word, _)| says(word)).map(|(_, meaning)| meaning));
        // Magma has the vertices before a bar, and then the edges, in one set or one by one.
        if let [Value::List(_, before), after @ Value::List(_, edges)] = arguments
            && let [vertices] = &before[..]
            && self.source.contains('|')
        {
            self.take_vertices(vertices)?;
            let is_one_set = edges.len() == 1 && edges[0].flat().is_none_or(<[Value]>::is_empty);
            return self.read(if is_one_set { &edges[0] } else { after });
        }
        let mut data = Vec::new();
        for argument in arguments {
            match argument {
                Value::Entry(pair) | Value::Edge(pair, true) => {
                    data.extend(self.take_option(&pair[0], &pair[1])?)
                }
                other => data.push(other),
            }
        }
        let flat: Option<Vec<&[Value]>> = data.iter().map(|list| list.flat()).collect();
        match (&data[..], flat.as_deref()) {
            // MATLAB lists the tails, the heads and the weights apart.
            (_, Some([tails, heads, weights @ ..]))
                if tails.len() == heads.len() && weights.len() < 2 && name == short =>
            {
                self.weights =
                    weights.iter().flat_map(|list| list.iter().map(Value::number)).collect();
                self.of_ends(tails.iter().zip(*heads))
            }
            (_, Some([ends])) if says("make_") && ends.len() % 2 == 0 => {
                self.of_ends(ends.chunks(2).map(|pair| (&pair[0], &pair[1])))
            }
            (&[value], _) => {
                // GAP's Digraphs package takes the lists of out-neighbours.
                let is_of_gap = name == "Digraph"
                    && matches!(value, Value::List(Bracket::Square, lists) if lists.iter().all(|l| matches!(l, Value::List(Bracket::Square, _))));
                self.meaning = self.meaning.or(is_of_gap.then_some(Format::Neighbours));
                self.read(value)
            }
            (&[vertices, value], _) => {
                self.take_vertices(vertices)?;
                self.read(value)
            }
            _ => Err(ReadError::new(format_args!(
                "the arguments of {} are not understood",
                quoted(name)
            ))),
        }
    }

    /// An argument with a name. Gives its value back if that is the graph.
    fn take_option<'v>(
        &mut self,
        key: &Value,
        value: &'v Value<'v>,
    ) -> Result<Option<&'v Value<'v>>, ReadError> {
        match (&*label(key)?.to_lowercase(), value.scalar()) {
            ("edges" | "data" | "incoming_graph_data", _) => return Ok(Some(value)),
            ("n" | "vertices", _) => self.take_vertices(value)?,
            ("directed", _) => self.is_directed = value.number().map(|truth| truth != 0.0),
            ("edgeweight" | "weights", _) => {
                self.weights = value.items().unwrap_or_default().iter().map(Value::number).collect()
            }
            ("format", Some("incidence_matrix")) => self.meaning = Some(Format::Incidence),
            ("format", Some("list_of_edges")) => self.meaning = Some(Format::Edges),
            ("format", Some(other)) if other.contains("seidel") || other.contains("rule") => {
                return Err(ReadError::new(format_args!(
                    "the format {} is not read",
                    quoted(other)
                )));
            }
            _ => {}
        }
        Ok(None)
    }

    pub(super) fn of_ends<'v>(
        mut self,
        ends: impl Iterator<Item = (&'v Value<'v>, &'v Value<'v>)>,
    ) -> Outcome {
        for (u, v) in ends {
            self.graph.join(&label(u)?, &label(v)?, None);
        }
        self.finish(Format::Edges)
    }

    pub(super) fn finish(mut self, format: Format) -> Outcome {
        let graph = &mut self.graph;
        graph.is_directed = self.is_directed.unwrap_or(graph.is_directed);
        for (edge, weight) in self.weights.into_iter().take(graph.edges.len()).enumerate() {
            graph.set_weight(edge, weight);
        }
        // These classes of networkx have no parallel edges.
        let is_made_by = |class: &str| {
            ["nx.", "networkx."]
                .iter()
                .any(|module| self.source.contains(&format!("{module}{class}(")))
        };
        if is_made_by("Graph") || is_made_by("DiGraph") {
            graph.is_directed = is_made_by("DiGraph");
            graph.drop_repeats();
        }
        if let Some(count) = self.vertex_count.filter(|&count| count != graph.ids.len()) {
            self.options.check_size(count, 0)?;
            let first = usize::from(graph.ids.find("0").is_none());
            if !(0..graph.ids.len())
                .all(|v| graph.ids.number(v).is_some_and(|label| label - first < count))
            {
                return Err(ReadError::new(format_args!(
                    "the edges are not on the {count} vertices that are stated"
                )));
            }
            (first..first + count).for_each(|label| _ = graph.ids.index(&label.to_string()));
        }
        Ok((format, self.graph.finish(self.options)?))
    }
}
