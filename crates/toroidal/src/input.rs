//! What can be drawn: our own types, petgraph's, and files or names.

use std::borrow::Cow;
use std::path::Path;

use toroidal_core::{Graph, Map, Subject};
use toroidal_io::{Listing, ReadError, ReadOptions, Reader};

use crate::Error;

/// The first graph of a file, or the graph with this name. A [`Reader`] gives all of a file.
///
/// ```
/// assert_eq!(toroidal::open("K3,3")?.graph.edge_count(), 9);
/// let typo = toroidal::open("heawod").unwrap_err();
/// assert_eq!(typo.kind, toroidal::io::ReadErrorKind::NotFound);
/// assert!(typo.to_string().contains("did you mean heawood?"));
/// # Ok::<(), toroidal::io::ReadError>(())
/// ```
pub fn open(source: impl AsRef<Path>) -> Result<Subject, ReadError> {
    Reader::open(source, ReadOptions::default())?.first()
}

/// The same, but a group of permutations or matrices, or a large presentation, is not listed. It may then have any
/// order, and serves [`growth`](crate::growth()) and [`word`](crate::word()).
pub fn open_group(source: impl AsRef<Path>) -> Result<Subject, ReadError> {
    let mut options = ReadOptions::default();
    options.listing = Listing::IfNeeded;
    Reader::open(source, options)?.first()
}

/// A graph in any form that [`draw`](crate::draw()) and [`embed`](crate::embed) take.
pub trait AsSubject {
    /// The same as a [`Subject`]. Fails if it has too many vertices or edges.
    fn as_subject(&self) -> Result<Cow<'_, Subject>, Error>;
}

impl AsSubject for Subject {
    fn as_subject(&self) -> Result<Cow<'_, Subject>, Error> {
        Ok(Cow::Borrowed(self))
    }
}

impl AsSubject for Graph {
    fn as_subject(&self) -> Result<Cow<'_, Subject>, Error> {
        Ok(Cow::Owned(self.clone().into()))
    }
}

impl AsSubject for Map {
    fn as_subject(&self) -> Result<Cow<'_, Subject>, Error> {
        Ok(Cow::Owned(self.clone().into()))
    }
}

impl<T: AsSubject + ?Sized> AsSubject for &T {
    fn as_subject(&self) -> Result<Cow<'_, Subject>, Error> {
        T::as_subject(self)
    }
}

#[cfg(feature = "petgraph")]
mod from_petgraph {
    use petgraph::EdgeType;
    use petgraph::graph::IndexType;
    use petgraph::graphmap::{GraphMap, NodeTrait};
    use petgraph::stable_graph::StableGraph;
    use petgraph::visit::{
        EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable,
    };

    use super::{AsSubject, Cow, Error, Graph, Subject};

    /// Vertices and edges keep their order, and a vertex is labelled with its index in `graph`.
    fn convert<G>(graph: G) -> Result<Cow<'static, Subject>, Error>
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable + GraphProp,
    {
        let indices = Vec::from_iter(graph.node_identifiers().map(|node| graph.to_index(node)));
        let mut vertices = vec![0; graph.node_bound()];
        indices.iter().enumerate().for_each(|(vertex, &index)| vertices[index] = vertex);
        let vertex = |node| vertices[graph.to_index(node)];
        let edges =
            graph.edge_references().map(|edge| (vertex(edge.source()), vertex(edge.target())));
        let mut subject = Subject::from(Graph::new(indices.len(), edges)?);
        subject.labels = Vec::from_iter(indices.iter().map(usize::to_string)).into();
        subject.is_directed = graph.is_directed();
        Ok(Cow::Owned(subject))
    }

    /// Vertex and edge i are petgraph's node and edge i.
    ///
    /// ```
    /// let pairs = (0..5).flat_map(|v| (0..v).map(move |u| (u, v)));
    /// let k5 = petgraph::graph::UnGraph::<(), ()>::from_edges(pairs);
    /// assert_eq!(toroidal::draw(&k5)?.verdict, toroidal::graphs::Verdict::Toroidal);
    /// # Ok::<(), toroidal::Error>(())
    /// ```
    impl<N, E, Ty: EdgeType, Ix: IndexType> AsSubject for petgraph::Graph<N, E, Ty, Ix> {
        fn as_subject(&self) -> Result<Cow<'_, Subject>, Error> {
            convert(self)
        }
    }

    /// The gaps that removals left are closed, and the labels are the node indices.
    ///
    /// ```
    /// use toroidal::AsSubject;
    /// use toroidal::graphs::Vertex;
    /// let mut path = petgraph::stable_graph::StableUnGraph::<(), ()>::from_edges([(0, 1), (1, 2)]);
    /// path.remove_node(0.into());
    /// let subject = path.as_subject()?;
    /// assert_eq!((subject.graph.vertex_count(), &*subject.labels.get(Vertex(0))), (2, "1"));
    /// # Ok::<(), toroidal::Error>(())
    /// ```
    impl<N, E, Ty: EdgeType, Ix: IndexType> AsSubject for StableGraph<N, E, Ty, Ix> {
        fn as_subject(&self) -> Result<Cow<'_, Subject>, Error> {
            convert(self)
        }
    }

    /// The vertices are in the order of its nodes.
    impl<N: NodeTrait, E, Ty: EdgeType> AsSubject for GraphMap<N, E, Ty> {
        fn as_subject(&self) -> Result<Cow<'_, Subject>, Error> {
            convert(self)
        }
    }
}
