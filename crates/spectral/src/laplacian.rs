//! The Laplacian L = D − A. Parallel edges add up, and loops do not count.

use std::sync::Arc;

use nalgebra_sparse::CsrMatrix;
use toroidal_core::{Edge, Error, Graph, Permutation, Subject, Table, Vertex};

use crate::parallel::chunks;

/// Weights are scaled so that none is above this, since the multigrid cycle runs in `f32`.
const MOST_SCALED: f64 = 1e12;
/// The search for automorphisms tells so many classes of weights apart.
const WEIGHT_CLASSES: usize = 7;

/// Which Laplacian of a graph is meant: D − A, with weights in A or not, or the normalised
/// I − D^(−1/2) A D^(−1/2). In that, a vertex with no edge has the eigenvalue 0. Clones share their storage.
#[derive(Clone, Debug)]
pub struct Laplacian {
    pub(crate) graph: Graph,
    weights: Option<Arc<Table<Edge, f64>>>,
    pub(crate) is_normalised: bool,
    pub(crate) symmetries: Arc<[Permutation]>,
    /// With a number c here, the matrix is cI − A, and has no eigenvalue 0.
    pub(crate) diagonal: Option<f64>,
}

/// The heaviest of the `weights`, divided by the lightest.
pub(crate) fn spread(weights: impl Iterator<Item = f64> + Clone) -> f64 {
    weights.clone().fold(0.0, f64::max) / weights.fold(f64::MAX, f64::min)
}

/// The vertices of each component, breadth first, and the place of each vertex in its own.
pub(crate) fn components(graph: &Graph) -> (Vec<Vec<Vertex>>, Table<Vertex, u32>) {
    let forest = graph.breadth_first_forest();
    let components = Vec::from_iter(forest.trees().map(<[Vertex]>::to_vec));
    let mut rank = forest.depth;
    components
        .iter()
        .flat_map(|members| members.iter().zip(0..))
        .for_each(|(&v, place)| rank[v] = place);
    (components, rank)
}

impl Laplacian {
    /// D − A, where each edge counts 1.
    pub fn new(graph: &Graph) -> Self {
        Self {
            graph: graph.clone(),
            weights: None,
            is_normalised: false,
            symmetries: Arc::default(),
            diagonal: None,
        }
    }

    /// D − A with the weights of `subject`. Fails, naming the edge, if one is missing or negative.
    pub fn weighted(subject: &Subject) -> Result<Self, Error> {
        Ok(Self { weights: Some(subject.checked_weights()?.into()), ..Self::new(&subject.graph) })
    }

    /// The normalised Laplacian, with the same weights.
    pub fn normalised(self) -> Self {
        Self { is_normalised: true, ..self }
    }

    /// The same, with automorphisms by which [`Spectrum`](crate::Spectrum) may split it: those of
    /// [`Subject::symmetries`]. Any that does not keep the edges and their weights is passed over.
    pub fn with_symmetries(self, symmetries: &[Permutation]) -> Self {
        Self { symmetries: symmetries.into(), ..self }
    }

    pub(crate) fn is_weighted(&self) -> bool {
        self.weights.is_some()
    }

    #[inline]
    pub(crate) fn weight(&self, edge: Edge) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[edge])
    }

    /// The neighbours of `v` other than itself, each with the weight of the edge to it.
    #[inline]
    pub(crate) fn links(&self, v: Vertex) -> impl Iterator<Item = (Vertex, f64)> {
        let darts = self.graph.darts_with_heads(v).filter(move |&(_, u)| u != v);
        darts.map(|(dart, u)| (u, self.weight(dart.edge())))
    }

    /// The entry on its diagonal, which for a Laplacian is that of D.
    #[inline]
    pub(crate) fn degree(&self, v: Vertex) -> f64 {
        self.links(v).map(|(_, weight)| weight).sum::<f64>() + self.row_sum(v)
    }

    /// That of A, in which a loop counts twice.
    fn adjacency_row_sum(&self, v: Vertex) -> f64 {
        self.graph.darts_at(v).iter().map(|dart| self.weight(dart.edge())).sum()
    }

    #[inline]
    fn row_sum(&self, v: Vertex) -> f64 {
        self.diagonal.map_or(0.0, |c| c - self.adjacency_row_sum(v))
    }

    /// A number c, and cI − A. For a regular graph that is this Laplacian. A is normalised if this is.
    #[doc(hidden)]
    pub fn negated_adjacency(self) -> (f64, Self) {
        let sums = || self.graph.vertices().map(|v| self.adjacency_row_sum(v));
        let most = sums().fold(0.0, f64::max);
        if self.is_normalised {
            (1.0, self)
        } else if sums().all(|sum| most - sum <= 1e-14 * most) {
            (most, self)
        } else {
            (most * 65.0 / 64.0, Self { diagonal: Some(most * 65.0 / 64.0), ..self })
        }
    }

    /// The entry of M. The eigenpairs are those of (D − A) x = λ M x, and for the normalised Laplacian,
    /// where M = D, its eigenvector is √M x.
    #[inline]
    pub(crate) fn mass(&self, v: Vertex) -> f64 {
        let degree = if self.is_normalised { self.degree(v) } else { 0.0 };
        if degree > 0.0 { degree } else { 1.0 }
    }

    /// The [`spread`] of its weights.
    pub(crate) fn spread(&self) -> f64 {
        spread(self.weights.iter().flat_map(|all| all.values()).copied())
    }

    /// Whether all entries of D are equal, but for rounding.
    pub fn is_regular(&self) -> bool {
        let mut degrees = self.graph.vertices().map(|v| self.degree(v));
        let first = degrees.next().unwrap_or(0.0);
        degrees.all(|degree| (degree - first).abs() <= 1e-12 * first)
    }

    /// The same with its weights about 1, and the factor by which they were divided. An edge of weight 0
    /// is left out, unless it is to be kept with this `least` weight.
    pub(crate) fn scaled(&self, least: Option<f64>) -> (Self, f64) {
        let Some(weights) = &self.weights else { return (self.clone(), 1.0) };
        let logarithms = || weights.values().iter().filter(|&&w| w > 0.0).map(|w| w.log2());
        let mean = logarithms().sum::<f64>() / logarithms().count().max(1) as f64;
        let highest = logarithms().fold(mean, f64::max);
        // A power of two divides without rounding.
        let scale = mean.max(highest - MOST_SCALED.log2()).floor().exp2();
        let weight = |edge: Edge| (weights[edge] / scale).max(least.unwrap_or(0.0));
        let kept = || self.graph.edges().filter(|&edge| weight(edge) > 0.0);
        let graph = self.with_edges(kept());
        let weights = Some(Arc::new(kept().map(weight).collect()));
        (Self { graph, weights, diagonal: self.diagonal.map(|c| c / scale), ..self.clone() }, scale)
    }

    fn with_edges(&self, edges: impl Iterator<Item = Edge>) -> Graph {
        let ends = edges.map(|edge| self.graph.ends(edge).map(Vertex::index).into());
        Graph::new(self.graph.vertex_count(), ends).unwrap_or_else(|_| self.graph.clone())
    }

    /// Whether `permutation` is an automorphism that also keeps the weights.
    pub(crate) fn is_kept_by(&self, permutation: &Permutation) -> bool {
        let sorted = |v: Vertex, moved: &dyn Fn(Vertex) -> Vertex| {
            let mut links =
                Vec::from_iter(self.links(v).map(|(u, w)| (moved(u), (w + 0.0).to_bits())));
            links.sort_unstable();
            links
        };
        let keeps_weights =
            |v| sorted(v, &|u| permutation.apply(u)) == sorted(permutation.apply(v), &|u| u);
        permutation.is_automorphism_of(&self.graph)
            && (!self.is_weighted() || self.graph.vertices().all(keeps_weights))
    }

    /// A graph in which edges of different weights mostly have different multiplicities. It has all the
    /// automorphisms that keep the weights, and few others.
    pub(crate) fn as_multigraph(&self) -> Graph {
        let Some(weights) = &self.weights else { return self.graph.clone() };
        let mut distinct = weights.values().to_vec();
        distinct.sort_by(f64::total_cmp);
        distinct.dedup();
        let class =
            |edge| distinct.partition_point(|&other| other < weights[edge]) % WEIGHT_CLASSES;
        self.with_edges(
            self.graph.edges().flat_map(|edge| std::iter::repeat_n(edge, 1 + class(edge))),
        )
    }

    /// D − A of one component, with the rows in the order of `members`. `rank` gives the place of each
    /// vertex among the members of its component.
    pub(crate) fn matrix(&self, members: &[Vertex], rank: &Table<Vertex, u32>) -> CsrMatrix<f64> {
        let parts = chunks(members.len(), |rows| {
            let (mut lengths, mut row) = (Vec::new(), Vec::new());
            let mut entries =
                (Vec::with_capacity(8 * rows.len()), Vec::with_capacity(8 * rows.len()));
            // The lists, the neighbours and their ranks are fetched in three simple loops. In each, the
            // processor can wait for many cache misses at once.
            let lists =
                Vec::from_iter(members[rows.clone()].iter().map(|&v| self.graph.neighbours(v)));
            let mut neighbours = Vec::with_capacity(8 * rows.len());
            lists.iter().for_each(|list| neighbours.extend(list.clone()));
            let mut ranks = Vec::from_iter(neighbours.iter().map(|&u| rank[u])).into_iter();
            for own in rows {
                let darts = self.graph.darts_at(members[own]).iter().zip(ranks.by_ref());
                let others = darts.filter(|&(_, u)| u != own as u32);
                row.clear();
                row.extend(others.map(|(dart, u)| (u, -self.weight(dart.edge()))));
                let degree: f64 = row.iter().map(|entry| -entry.1).sum();
                row.push((own as u32, degree + self.row_sum(members[own])));
                row.sort_unstable_by_key(|entry| entry.0);
                let before = entries.0.len();
                let runs = row.chunk_by(|a, b| a.0 == b.0);
                entries.extend(
                    runs.map(|run| (run[0].0, run.iter().map(|entry| entry.1).sum::<f64>())),
                );
                lengths.push(entries.0.len() - before);
            }
            (lengths, entries)
        });
        let mut starts = vec![0];
        parts
            .iter()
            .flat_map(|(lengths, _)| lengths)
            .for_each(|length| starts.push(starts[starts.len() - 1] + length));
        let mut columns = Vec::with_capacity(starts[members.len()]);
        let mut values = Vec::with_capacity(starts[members.len()]);
        for (_, (own_columns, own_values)) in parts {
            columns.extend(own_columns.iter().map(|&column| column as usize));
            values.extend(own_values);
        }
        CsrMatrix::try_from_csr_data(members.len(), members.len(), starts, columns, values)
            .expect("each row was sorted and merged")
    }
}

/// The same kind of Laplacian as `whole`, on a `simple` graph whose vertices each stand for an `original`.
/// An edge of it weighs as much as all those that it stands for.
pub fn on_simple_graph(
    whole: &Laplacian,
    simple: &Graph,
    original: impl Fn(Vertex) -> Vertex,
) -> Laplacian {
    let weights = whole.weights.as_ref().map(|_| {
        let mut weights = Table::filled(simple.edge_count(), 0.0);
        let mut towards = Table::filled(whole.graph.vertex_count(), 0.0);
        for v in simple.vertices() {
            whole.links(original(v)).for_each(|(u, weight)| towards[u] += weight);
            simple
                .darts_with_heads(v)
                .for_each(|(dart, u)| weights[dart.edge()] = towards[original(u)]);
            whole.links(original(v)).for_each(|(u, _)| towards[u] = 0.0);
        }
        Arc::new(weights)
    });
    Laplacian { weights, is_normalised: whole.is_normalised, ..Laplacian::new(simple) }
}
