//! The paper's constructions: families by name, and new graphs from given ones.

mod covers;
mod families;
mod reduction;
mod sum;

use toroidal_core::{Control, Flag, Graph, Labels, Map, Subject, Table, check_size};

use crate::{Axis, Error, Obstacle, Surface};
pub use families::{FAMILIES, named};
pub use sum::connected_sum;

toroidal_core::named_enum! {
    /// A way to make a cubic graph from a given graph or map.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Construction {
        /// The graph-encoded map, with a vertex for each flag.
        Gem = "gem",
        /// A cover of a cubic map that is an xyz surface (Corollary 3): the even cover where one is
        /// needed, and then the sixfold.
        Cover = "cover",
        /// A polyhedral cover with even faces, from random labels in a small group (Lemma 4).
        EvenCover = "even-cover",
        /// The cover with a generator of its own for each edge (Lemma 4): one of its equal components.
        FullCover = "full-cover",
        /// The cover, of ply 1, 2, 3 or 6, whose faces have three colours (Theorem 9).
        SixfoldCover = "sixfold-cover",
        /// A graph that is an xyz graph just if the given one is 3-colourable (Theorem 10).
        Reduction = "reduction",
    }
}

/// What a construction made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Constructed {
    /// The new graph, with its faces where it has some.
    pub subject: Subject,
    /// For a cover, the number of its vertices over each given one.
    pub ply: Option<usize>,
}

impl Construction {
    /// Applies it, if the result has at most `limit` vertices and edges. A graph that comes with no
    /// faces gets those of a sphere or torus, if it embeds on one, and otherwise those of the order
    /// of its edges.
    pub fn apply(
        self,
        subject: &Subject,
        limit: u64,
        control: &Control,
    ) -> Result<Constructed, Error> {
        let mut made = match self {
            Self::Reduction => {
                Constructed { subject: reduction::reduce(&subject.graph, limit)?.into(), ply: None }
            }
            Self::Gem => {
                Constructed { subject: gem(&map_of(subject, control)?, limit)?, ply: None }
            }
            _ => self.cover(subject, limit, control)?,
        };
        made.subject.name = subject.name.as_ref().map(|name| format!("{self} of {name}"));
        Ok(made)
    }

    fn cover(self, subject: &Subject, limit: u64, control: &Control) -> Result<Constructed, Error> {
        let graph = &subject.graph;
        if let Err(obstacle) = Obstacle::check_degrees(graph) {
            return Err(Error::Unfit(format!(
                "a cover needs a cubic graph, and {}",
                obstacle.describe(graph, &subject.labels)
            )));
        }
        if graph.vertex_count() == 0 || !graph.is_connected() {
            return Err(Error::Unfit("a cover needs a connected graph".into()));
        }
        if self == Self::FullCover {
            covers::check_ply(graph.vertex_count() / 2 + 1, graph, limit)?;
        }
        let base = covers::Cover::trivial(map_of(subject, control)?);
        let cover = match self {
            Self::FullCover => base.full(limit)?,
            Self::EvenCover => base.even(limit, control)?,
            Self::SixfoldCover => base.sixfold(limit)?,
            _ => base.even(limit, control)?.sixfold(limit)?,
        };
        // The copies of a vertex are labelled as it is, with the number of their sheet.
        let mut copies = Table::filled(graph.vertex_count(), 0u32);
        let mut labels = Vec::with_capacity(cover.below.len());
        for &below in &cover.below {
            labels.push((below, copies[below]));
            copies[below] += 1;
        }
        let given = subject.labels.clone();
        let label = move |v: toroidal_core::Vertex| match labels.get(v.index()) {
            Some(&(below, sheet)) => format!("{}.{sheet}", given.get(below)),
            None => v.0.to_string(),
        };
        let ply = cover.below.len() / graph.vertex_count();
        let subject = Subject::from(cover.map).with_labels(Labels::computed(label));
        Ok(Constructed { subject, ply: Some(ply) })
    }
}

/// The map that a construction starts from.
fn map_of(subject: &Subject, control: &Control) -> Result<Map, Error> {
    let graph = &subject.graph;
    if let Some(embedding) = &subject.embedding {
        return Ok(embedding.map().clone());
    }
    if let Some(drawing) = &subject.drawing {
        return Ok(drawing.map());
    }
    if let Some(map) = graph.embed(control)?.map() {
        return Ok(map.clone());
    }
    let edges = |v| graph.darts_at(v).iter().map(|dart| dart.edge()).collect();
    Ok(Map::from_rotations(graph.clone(), &Vec::from_iter(graph.vertices().map(edges)))?)
}

/// Each flag is joined to the three that differ from it in the vertex, the edge or the face.
fn gem(map: &Map, limit: u64) -> Result<Subject, Error> {
    let count = map.flags().len();
    check_size(count as u128, 3 * count as u128 / 2, limit)?;
    // The flags of dart d are numbered 2d and 2d + 1. The even one is in the first face to pass there.
    let mut numbers: Table<Flag, usize> = Table::filled(count, 0);
    let mut passes = Table::filled(map.graph().edge_count(), 0);
    for flag in map.faces().flat_map(|face| map.boundary_flags(face)) {
        for end in [flag, map.other_vertex(flag)] {
            numbers[end] = 2 * end.dart().index() + passes[flag.dart().edge()];
        }
        passes[flag.dart().edge()] += 1;
    }
    let mut flags = Vec::from_iter(map.flags());
    flags.sort_by_key(|&flag| numbers[flag]);
    let edges = flags.into_iter().flat_map(|flag| {
        let others = [map.other_vertex(flag), map.other_edge(flag), flag.other_face()];
        let pairs = others.map(|other| (numbers[flag], numbers[other]));
        pairs.into_iter().zip(0..).filter(|((own, other), _)| own < other)
    });
    coloured(count, edges)
}

/// The graph with these edges, on the surface that their axes give if that is an xyz surface.
fn coloured(
    vertex_count: usize,
    edges: impl Iterator<Item = ((usize, usize), Axis)>,
) -> Result<Subject, Error> {
    let (ends, axes): (Vec<_>, Vec<_>) = edges.unzip();
    let bare = Subject::from(Graph::new(vertex_count, ends)?);
    Ok(Surface::from_matchings(&bare.graph, axes.into())
        .map_or_else(|_| bare.clone(), |surface| surface.subject(&bare)))
}
