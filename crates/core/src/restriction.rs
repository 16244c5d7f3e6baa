//! A part of a subject, with all that is known of that part.

use crate::{Colouring, Dart, Drawing, Edge, Graph, Labels, Map, Subgraph, Subject, Table, Vertex};

impl Subject {
    /// The component with the most vertices; of several, the first. Vertices and edges keep their order.
    pub fn largest_component(self) -> Self {
        let forest = self.graph.breadth_first_forest();
        let Some(members) = forest.trees().min_by_key(|tree| std::cmp::Reverse(tree.len())) else {
            return self;
        };
        if members.len() == self.graph.vertex_count() {
            return self;
        }
        let mut vertices = members.to_vec();
        vertices.sort_unstable();
        let mut inner = Table::filled(self.graph.vertex_count(), None);
        vertices.iter().zip(0..).for_each(|(&v, number)| inner[v] = Some(Vertex(number)));
        let ends = |edge: Edge| {
            let [u, v] = self.graph.ends(edge);
            Some((edge, [inner[u]?, inner[v]?]))
        };
        let (edges, ends): (Vec<_>, Vec<_>) = self.graph.edges().filter_map(ends).unzip();
        let graph = Graph::from_ends(vertices.len(), ends);
        let part = Subgraph { graph, vertices: vertices.into(), edges: edges.into() };
        Self {
            embedding: self.embedding.as_ref().map(|own| map_of_component(own.map(), &part).into()),
            drawing: self.drawing.as_ref().map(|drawing| drawing_of(drawing, &part)),
            upward_on: self.upward_on,
            points: self
                .points
                .as_ref()
                .map(|all| part.vertices.values().iter().map(|v| all[v.index()]).collect()),
            ..self.restricted_to(&part)
        }
    }

    /// A `part` of its graph, with the labels, weights, attributes and generators, but no embedding.
    #[doc(hidden)]
    pub fn restricted_to(&self, part: &Subgraph) -> Self {
        let (labels, vertices, edges) =
            (self.labels.clone(), part.vertices.clone(), part.edges.values());
        let colouring = self.colouring.as_ref().and_then(|whole| {
            let kinds = edges.iter().map(|&edge| whole.of(edge) as u16).collect();
            let own = Colouring::new(&part.graph, whole.generators().to_vec(), kinds)?;
            Some(if whole.is_lettered() { own } else { own.unlettered() })
        });
        Self {
            labels: Labels::computed(move |v| {
                labels.get(vertices.values().get(v.index()).map_or(v, |&own| own)).into()
            }),
            name: self.name.clone(),
            colouring,
            is_directed: self.is_directed,
            weights: self
                .weights
                .as_ref()
                .map(|all| edges.iter().map(|&edge| all.get(edge)).collect()),
            attributes: self.attributes.of(part.vertices.values()),
            edge_styles: (part.edges.iter())
                .filter_map(|(inner, edge)| Some((inner, self.edge_styles.get(edge)?.clone())))
                .collect(),
            notes: self.notes.clone(),
            ..part.graph.clone().into()
        }
    }
}

fn map_of_component(whole: &Map, part: &Subgraph) -> Map {
    let mut inner = Table::filled(whole.graph().dart_count(), Dart(0));
    part.graph.darts().for_each(|dart| inner[part.dart(dart)] = dart);
    let successors = part.graph.darts().map(|dart| inner[whole.next_around(part.dart(dart))]);
    let twisted = part.edges.values().iter().map(|&edge| whole.is_twisted(edge));
    Map::from_signed_successors(part.graph.clone(), successors.collect(), twisted.collect())
}

fn drawing_of(whole: &Drawing, part: &Subgraph) -> Drawing {
    let bent =
        part.edges.iter().filter_map(|(inner, edge)| Some((inner, whole.bends.get(edge)?.clone())));
    Drawing {
        graph: part.graph.clone(),
        positions: part.vertices.values().iter().map(|&v| whole.positions[v]).collect(),
        wraps: part.edges.values().iter().map(|&edge| whole.wraps[edge]).collect(),
        bends: bent.collect(),
        cell: whole.cell,
    }
}
