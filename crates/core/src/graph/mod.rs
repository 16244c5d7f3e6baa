//! Graphs with loops and parallel edges. A graph knows no embedding and no coordinates.

mod attributes;
mod breadth_first;
mod disjoint_sets;
mod forest;
mod handle;
mod handle_set;
mod labels;
mod subgraph;
mod weights;

use std::sync::Arc;

use rayon::prelude::*;

pub use attributes::{Attribute, Attributes};
pub(crate) use breadth_first::BATCH;
pub use breadth_first::BreadthFirst;
pub use disjoint_sets::DisjointSets;
pub use forest::Forest;
pub(crate) use handle::PARALLEL_RUN;
pub use handle::{Dart, Edge, Face, Handle, Table, Vertex};
pub(crate) use handle_set::HandleSet;
pub use labels::Labels;
pub use subgraph::Subgraph;
pub use weights::Weights;

use crate::Error;

/// The default limit on vertices plus edges, for graphs built from a name or a header.
pub const DEFAULT_SIZE_LIMIT: u64 = 50_000_000;

/// Handles are `u32`, and some algorithms enlarge a graph several times over.
const HANDLE_LIMIT: u64 = 1 << 28;

/// Refuses a graph with more than `limit` vertices and edges together, before it is allocated.
pub fn check_size(vertices: u128, edges: u128, limit: u64) -> Result<(), Error> {
    let (size, limit) = (vertices.saturating_add(edges), limit.min(HANDLE_LIMIT));
    if size > limit.into() { Err(Error::TooLarge { size, limit }) } else { Ok(()) }
}

/// An immutable multigraph. Edges keep their order and direction. Clones share their storage.
#[derive(Clone, Debug, Eq)]
pub struct Graph(Arc<Incidence>);

impl PartialEq for Graph {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.0.starts == other.0.starts && self.0.tails == other.0.tails)
    }
}

#[derive(Debug, PartialEq, Eq)]
struct Incidence {
    tails: Table<Dart, Vertex>,
    /// The darts that leave vertex `v` are `darts[starts[v]..starts[v + 1]]`.
    starts: Vec<u32>,
    darts: Vec<Dart>,
    /// The heads of `darts`, which spare a walk one cache miss a step.
    heads: Vec<Vertex>,
}

impl Graph {
    /// The graph on the vertices `0..vertex_count` with the given edges.
    ///
    /// ```
    /// let triangle = toroidal_core::Graph::new(3, [(0, 1), (1, 2), (2, 0)])?;
    /// assert_eq!(triangle.edge_count(), 3);
    /// # Ok::<(), toroidal_core::Error>(())
    /// ```
    pub fn new(
        vertex_count: usize,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, Error> {
        let edges = edges.into_iter();
        let mut tails = Vec::with_capacity(2 * edges.size_hint().0);
        for (edge, (u, v)) in edges.enumerate() {
            if u.max(v) >= vertex_count {
                return Err(Error::NoSuchVertex { edge, vertex: u.max(v), vertex_count });
            }
            tails.extend([Vertex::new(u), Vertex::new(v)]);
        }
        check_size(vertex_count as u128, tails.len() as u128 / 2, u64::MAX)?;
        Ok(Self::from_tails(vertex_count, tails))
    }

    pub(crate) fn from_ends(
        vertex_count: usize,
        edges: impl IntoIterator<Item = [Vertex; 2]>,
    ) -> Self {
        Self::from_tails(vertex_count, Vec::from_iter(edges).into_flattened())
    }

    /// Sorts the darts by their tails, by counting.
    pub(crate) fn from_tails(vertex_count: usize, tails: Vec<Vertex>) -> Self {
        // `starts[v + 1]` is at first where the list of `v` begins. Filling the list moves it to the
        // end, which is where that of `v + 1` begins.
        let mut starts = vec![0u32; vertex_count + 2];
        for tail in &tails {
            starts[tail.index() + 2] += 1;
        }
        for v in 2..starts.len() {
            starts[v] += starts[v - 1];
        }
        let mut darts = vec![Dart(0); tails.len()];
        let mut heads = vec![Vertex(0); tails.len()];
        // Each thread fills the lists of its own range of vertices, so nothing is shared.
        let is_small = tails.len() < 32 * PARALLEL_RUN;
        let threads = if is_small { 1 } else { rayon::current_num_threads().min(8) };
        let span = vertex_count.div_ceil(threads).max(1);
        let boundary = |part: usize| starts[(part * span).min(vertex_count) + 1] as usize;
        let boundaries = Vec::from_iter((0..=threads).map(boundary));
        let (mut later_darts, mut later_heads) = (&mut darts[..], &mut heads[..]);
        let tails_read = &tails;
        let fills = starts[1..=vertex_count].chunks_mut(span).enumerate().map(|(part, slots)| {
            let (first, end) = (boundaries[part], boundaries[part + 1]);
            let darts = later_darts.split_off_mut(..end - first).unwrap_or_default();
            let heads = later_heads.split_off_mut(..end - first).unwrap_or_default();
            move || {
                for (dart, tail) in tails_read.iter().enumerate() {
                    if let Some(slot) = slots.get_mut(tail.index().wrapping_sub(part * span)) {
                        darts[*slot as usize - first] = Dart::new(dart);
                        heads[*slot as usize - first] = tails_read[dart ^ 1];
                        *slot += 1;
                    }
                }
            }
        });
        if is_small {
            fills.for_each(|mut fill| fill());
        } else {
            Vec::from_iter(fills).into_par_iter().for_each(|mut fill| fill());
        }
        starts.pop();
        Self(Arc::new(Incidence { tails: tails.into(), starts, darts, heads }))
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.0.starts.len() - 1
    }

    /// The number of edges.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.0.darts.len() / 2
    }

    /// The number of darts: two for each edge.
    #[inline]
    pub fn dart_count(&self) -> usize {
        self.0.darts.len()
    }

    /// All vertices, in order.
    pub fn vertices(&self) -> impl DoubleEndedIterator<Item = Vertex> + ExactSizeIterator + use<> {
        (0..self.vertex_count()).map(Vertex::new)
    }

    /// All edges, in order.
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = Edge> + ExactSizeIterator + use<> {
        (0..self.edge_count()).map(Edge::new)
    }

    /// All darts, in order.
    pub fn darts(&self) -> impl DoubleEndedIterator<Item = Dart> + ExactSizeIterator + use<> {
        (0..self.dart_count()).map(Dart::new)
    }

    /// The vertex that `dart` leaves.
    #[inline]
    pub fn tail(&self, dart: Dart) -> Vertex {
        self.0.tails[dart]
    }

    /// The vertex that `dart` reaches.
    #[inline]
    pub fn head(&self, dart: Dart) -> Vertex {
        self.0.tails[dart.twin()]
    }

    /// The first and the second end of `edge`.
    #[inline]
    pub fn ends(&self, edge: Edge) -> [Vertex; 2] {
        [self.tail(edge.dart()), self.head(edge.dart())]
    }

    /// The darts that leave `vertex`, in the order of their edges. A loop gives two.
    #[inline]
    pub fn darts_at(&self, vertex: Vertex) -> &[Dart] {
        &self.0.darts[self.slots(vertex)]
    }

    #[inline]
    fn slots(&self, vertex: Vertex) -> std::ops::Range<usize> {
        self.0.starts[vertex.index()] as usize..self.0.starts[vertex.index() + 1] as usize
    }

    /// The heads of the darts that leave `vertex`.
    #[inline]
    pub fn neighbours(&self, vertex: Vertex) -> impl ExactSizeIterator<Item = Vertex> + Clone {
        self.0.heads[self.slots(vertex)].iter().copied()
    }

    /// The darts that leave `vertex`, each with its head. That is cheaper than `head` on each.
    #[inline]
    pub fn darts_with_heads(&self, vertex: Vertex) -> impl Iterator<Item = (Dart, Vertex)> {
        self.darts_at(vertex).iter().copied().zip(self.neighbours(vertex))
    }

    /// Brings the lists of `vertices` into the cache. These reads do not wait for one another, as
    /// those of a loop with branches would.
    #[inline]
    pub(crate) fn fetch(&self, vertices: &[Vertex]) {
        let first = |&v: &Vertex| self.0.starts[v.index()] as usize;
        let read =
            |slot: usize| self.0.darts.get(slot).map_or(0, |dart| dart.0 ^ self.0.heads[slot].0);
        std::hint::black_box(vertices.iter().map(first).map(read).fold(0, |sum, word| sum ^ word));
    }

    /// The number of darts that leave `vertex`.
    #[inline]
    pub fn degree(&self, vertex: Vertex) -> usize {
        self.darts_at(vertex).len()
    }
}
