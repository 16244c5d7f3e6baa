//! Finds a torus embedding of a digraph with at most four bundles at each vertex. A *bundle* is a run of arcs
//! round a vertex that all arrive, or all leave. Even a saddle has only two ways up and two ways down, so
//! no upward drawing has more.
//!
//! Most embeddings will do. If one has a vertex with six or more, that vertex gets four new neighbours, one
//! for each bundle. Its arcs are moved to those, one arc at a time and in every way, and the graph is tested
//! again. Arcs that have not yet been moved are left out of the test.

use toroidal_core::{Control, Dart, Edge, Graph, Map, Stopped, Table, Vertex};

/// Where a dart is attached.
#[derive(Clone, Copy, PartialEq)]
enum Attachment {
    AtVertex,
    Undecided,
    /// To the first or the second new neighbour for its direction.
    InBundle(usize),
}

/// How often the arcs round `vertex` change between arriving and leaving.
pub(super) fn alternations(map: &Map, vertex: Vertex) -> usize {
    let changes = |dart: &Dart| dart.is_forward() != map.next_around(*dart).is_forward();
    map.rotation(vertex).filter(changes).count()
}

/// Such an embedding, if there is one.
pub(super) fn fit_map(graph: &Graph, control: &Control) -> Result<Option<Map>, Stopped> {
    // With two bundles at each vertex the saddles stay free, so that is the best start.
    let mut open = Vec::from_iter(
        [Attachment::AtVertex, Attachment::InBundle(0)]
            .map(|own| Table::filled(graph.dart_count(), own)),
    );
    while let Some(attachments) = open.pop() {
        let (split, kept) = split(graph, &attachments);
        let Some(map) = split.embed(control)?.map().cloned() else { continue };
        if let Some(dart) = graph.darts().find(|&dart| attachments[dart] == Attachment::Undecided) {
            let is_dealt = |own: &Dart| {
                own.is_forward() == dart.is_forward() && attachments[*own] != Attachment::Undecided
            };
            // The two bundles of one direction are alike.
            let bundles = if graph.darts_at(graph.tail(dart)).iter().any(is_dealt) { 2 } else { 1 };
            for bundle in (0..bundles).rev() {
                open.push_mut(attachments.clone())[dart] = Attachment::InBundle(bundle);
            }
            continue;
        }
        let map = contracted(graph, &map, kept);
        let Some(v) = graph.vertices().find(|&v| alternations(&map, v) > 4) else {
            return Ok(Some(map));
        };
        let next = open.push_mut(attachments);
        graph.darts_at(v).iter().for_each(|&dart| next[dart] = Attachment::Undecided);
    }
    Ok(None)
}

/// The graph with its bundles as new vertices, and how many of its edges, the first ones, are arcs.
fn split(graph: &Graph, attachments: &Table<Dart, Attachment>) -> (Graph, usize) {
    let mut bundles = Table::filled(graph.vertex_count(), [None; 4]);
    let (mut arcs, mut stalks) = (Vec::new(), Vec::new());
    for darts in graph.edges().map(|arc| [arc.dart(), arc.dart().twin()]) {
        if darts.iter().all(|&dart| attachments[dart] != Attachment::Undecided) {
            let ends = darts.map(|dart| {
                let v = graph.tail(dart);
                let Attachment::InBundle(bundle) = attachments[dart] else { return v.index() };
                *bundles[v][2 * bundle + usize::from(dart.is_forward())].get_or_insert_with(|| {
                    stalks.push_mut((v.index(), graph.vertex_count() + stalks.len())).1
                })
            });
            arcs.push(ends.into());
        }
    }
    let (count, kept) = (graph.vertex_count() + stalks.len(), arcs.len());
    (
        Graph::new(count, arcs.into_iter().chain(stalks))
            .expect("a kernel is far below the limit on size"),
        kept,
    )
}

/// The map of `graph` that `split` becomes when each bundle is drawn into its vertex.
fn contracted(graph: &Graph, split: &Map, arcs: usize) -> Map {
    let rotation = |v: Vertex| {
        let mut edges: Vec<Edge> = Vec::new();
        for dart in split.rotation(v) {
            if dart.edge().index() < arcs {
                edges.push(dart.edge());
            } else {
                let onward =
                    std::iter::successors(Some(dart.twin()), |&own| Some(split.next_around(own)));
                edges.extend(onward.skip(1).take_while(|&own| own != dart.twin()).map(Dart::edge));
            }
        }
        edges
    };
    Map::from_rotations(graph.clone(), &Vec::from_iter(graph.vertices().map(rotation)))
        .expect("each arc is at both its ends")
}
