//! Why something is no xyz graph, and the reasons that can be found in linear time.

use std::collections::HashMap;
use std::fmt;

use toroidal_core::{Edge, Graph, Labels, Table, Vertex};

/// Why a graph, a set of faces or a set of points is not xyz.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// This vertex does not have three edges.
    NotCubic(Vertex),
    /// There is a loop, or two edges with the same ends.
    NotSimple,
    /// A cycle of three or five vertices. It would run along some axis just once, and could not close.
    ShortOddCycle(Vec<Vertex>),
    /// One or two edges that cut the graph apart, against Theorem 3.
    Cut(Vec<Edge>),
    /// The graph is planar but not bipartite, against Theorem 8.
    PlanarNotBipartite,
    /// A complete search found no surface.
    Search,
    /// The given cycles, or colours, are missing or do not make a closed surface.
    NoSurface,
    /// The given faces have no colouring in three colours, or the given edges are no three matchings.
    NotColourable,
    /// Two of the given faces share both of these edges.
    FacesMeetTwice([Edge; 2]),
    /// A line through this point, along this axis, does not hold just one other point.
    BadLine(Vertex, crate::Axis),
}

impl Obstacle {
    /// The obstacle in words.
    pub fn describe(&self, graph: &Graph, labels: &Labels) -> String {
        let name = |&edge: &Edge| graph.ends(edge).map(|v| labels.get(v)).join("-");
        let edges = |edges: &[Edge]| Vec::from_iter(edges.iter().map(name)).join(" and ");
        match self {
            Self::NotCubic(v) => format!(
                "the graph is not cubic: vertex {} has degree {}",
                labels.get(*v),
                graph.degree(*v)
            ),
            Self::ShortOddCycle(cycle) => {
                let shape = if cycle.len() == 3 { "triangle" } else { "cycle of length 5" };
                format!(
                    "there is a {shape}: {}",
                    Vec::from_iter(cycle.iter().map(|&v| labels.get(v))).join(", ")
                )
            }
            Self::Cut(cut) if cut.len() == 1 => {
                format!("the graph is not 3-connected: the edge {} is a bridge", edges(cut))
            }
            Self::Cut(cut) => {
                format!("the graph is not 3-connected: the edges {} are a 2-cut", edges(cut))
            }
            Self::FacesMeetTwice(shared) => {
                format!("two of the given faces share the edges {}", edges(shared))
            }
            other => other.to_string(),
        }
    }

    pub(crate) fn check_degrees(graph: &Graph) -> Result<(), Self> {
        graph.vertices().find(|&v| graph.degree(v) != 3).map_or(Ok(()), |v| Err(Self::NotCubic(v)))
    }

    /// A short reason why `graph` is no xyz graph.
    pub(crate) fn find(graph: &Graph) -> Option<Self> {
        (Self::check_degrees(graph).err())
            .or_else(|| (!graph.is_simple()).then_some(Self::NotSimple))
            .or_else(|| cycle_of(graph, 3).map(Self::ShortOddCycle))
            .or_else(|| small_cut(graph).map(Self::Cut))
            .or_else(|| cycle_of(graph, 5).map(Self::ShortOddCycle))
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotCubic(_) => out.write_str("the graph is not cubic"),
            Self::NotSimple => out.write_str("there is a loop or a parallel edge"),
            Self::ShortOddCycle(cycle) => write!(out, "there is a cycle of length {}", cycle.len()),
            Self::Cut(_) => out.write_str("the graph is not 3-connected"),
            Self::PlanarNotBipartite => out.write_str("the graph is planar but not bipartite"),
            Self::Search => out.write_str("a complete search found no xyz surface"),
            Self::NoSurface => out.write_str("no closed surface was given"),
            Self::NotColourable => {
                out.write_str("the given faces cannot be coloured with three colours")
            }
            Self::FacesMeetTwice(_) => out.write_str("two of the given faces share two edges"),
            Self::BadLine(v, axis) => {
                let line =
                    format!("the line along {} through point {}", char::from(b'x' + axis), v.0);
                write!(out, "{line} does not hold just one other point")
            }
        }
    }
}

impl std::error::Error for Obstacle {}

/// A closed walk of this odd `length` that never turns back. The shortest such is a cycle.
fn cycle_of(graph: &Graph, length: usize) -> Option<Vec<Vertex>> {
    graph.vertices().find_map(|start| {
        (0..3usize << (length - 1)).find_map(|turns| {
            let mut walk = [start; 6];
            walk[1] = graph.neighbours(start).nth(turns >> (length - 1))?;
            for step in 1..length {
                let back = walk[step - 1];
                walk[step + 1] = graph
                    .neighbours(walk[step])
                    .filter(|&v| v != back)
                    .nth(turns >> (step - 1) & 1)?;
            }
            (walk[length] == start).then(|| walk[..length].to_vec())
        })
    })
}

/// Gives each edge its value in a random flow mod 2. A bridge gets 0, and the edges of a 2-cut the same.
fn small_cut(graph: &Graph) -> Option<Vec<Edge>> {
    let (forest, mut random) = (graph.breadth_first_forest(), fastrand::Rng::with_seed(0));
    let mut flow: Table<Edge, u64> = graph.edges().map(|_| random.u64(..)).collect();
    for &v in forest.order.iter().rev() {
        if let Some(dart) = forest.parent[v] {
            flow[dart.edge()] ^=
                graph.darts_at(v).iter().fold(0, |sum, own| sum ^ flow[own.edge()]);
        }
    }
    let separates = |cut: &Vec<Edge>| {
        let rest = graph.edges().filter(|edge| !cut.contains(edge));
        graph.spanning_forest(rest).len() + forest.tree_count() < graph.vertex_count()
    };
    let mut seen = HashMap::new();
    let bridges = graph.edges().filter(|&edge| flow[edge] == 0).map(|edge| vec![edge]);
    bridges
        .chain(graph.edges().filter_map(|edge| Some(vec![seen.insert(flow[edge], edge)?, edge])))
        .find(separates)
}
