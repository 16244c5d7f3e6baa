//! Why a digraph has no upward drawing, and the reasons that planarity tests can find.

use std::collections::{BTreeMap, HashMap};

use toroidal_core::{Control, Edge, Graph, Labels, Refutation, Stopped, Vertex};

use crate::Classes;

/// Pairs of classes are tested for as long as they have this many arcs in all.
const MOST_TESTED: usize = 2_000_000;
/// So many arcs are named in words.
const MOST_NAMED: usize = 40;

/// Why a digraph is not upward.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// The arcs of a directed cycle, in order.
    Cycle(Vec<Edge>),
    /// A class, and a subdivided K5 or K3,3 in it (Corollary 3.6).
    NonPlanarClass(usize, Vec<Edge>),
    /// A class, and arcs of it that have no plane drawing in which the arriving arcs of each vertex
    /// lie together, as they do when they all come from below.
    NotBimodal(usize, Vec<Edge>),
    /// An odd number of classes, of which none can share a layer with the next, nor the last with
    /// the first.
    Crowded(Vec<usize>),
    /// A complete search found no drawing.
    Search,
    /// A complete search found no way to add arcs that leaves one source and one sink, as every drawing on
    /// the vertical torus allows.
    NoAugmentation,
    /// The graph does not embed on the torus at all.
    NotToroidal(Refutation),
}

impl Obstacle {
    /// The arcs that show it, if some do.
    pub fn arcs(&self) -> &[Edge] {
        match self {
            Self::Cycle(arcs) | Self::NonPlanarClass(_, arcs) | Self::NotBimodal(_, arcs) => arcs,
            _ => &[],
        }
    }

    /// The obstacle in words.
    pub fn describe(&self, graph: &Graph, labels: &Labels) -> String {
        let name = |&arc: &Edge| graph.ends(arc).map(|v| labels.get(v)).join(" -> ");
        let listed = |separator: &str, words: Vec<String>| match self
            .arcs()
            .len()
            .saturating_sub(MOST_NAMED)
        {
            0 => words.join(separator),
            more => format!("{}, and {more} more arcs", words.join(separator)),
        };
        let named = || self.arcs().iter().take(MOST_NAMED);
        let arcs = || listed(", ", named().map(name).collect());
        match self {
            Self::Cycle(cycle) => {
                let stops = cycle
                    .iter()
                    .take(1)
                    .map(|&arc| graph.ends(arc)[0])
                    .chain(named().map(|&arc| graph.ends(arc)[1]));
                format!(
                    "there is a directed cycle: {}",
                    listed(" -> ", stops.map(|v| labels.get(v).into()).collect())
                )
            }
            Self::NonPlanarClass(class, _) => format!(
                "class {class} must lie in one layer, but is not planar; it holds the Kuratowski subgraph {}",
                arcs()
            ),
            Self::NotBimodal(class, _) => format!(
                "class {class} must lie in one layer, but no plane drawing keeps the arriving arcs of each vertex together; \
                 with each vertex split into an entry and an exit, these arcs give a Kuratowski subgraph: {}",
                arcs()
            ),
            Self::Crowded(classes) => {
                let pairs = if classes.len() == 3 {
                    "no two of them"
                } else {
                    "no two neighbours in this odd ring"
                };
                let classes = Vec::from_iter(classes.iter().map(usize::to_string)).join(", ");
                format!("the classes {classes} do not fit in two layers: {pairs} can share one")
            }
            Self::Search => {
                "a complete search of the layers and the orders within them found no drawing".into()
            }
            Self::NoAugmentation => {
                "a complete search found no way to add arcs, leaving one source and one sink, \
                 so that it embeds on the torus with at most four bundles of arcs at each vertex"
                    .into()
            }
            Self::NotToroidal(proof) => format!("the graph does not embed on the torus: {proof}"),
        }
    }

    /// The first class that cannot lie in a layer, by a test of planarity.
    pub(crate) fn in_one_class(
        graph: &Graph,
        members: &[Vec<Edge>],
        control: &Control,
    ) -> Result<Option<Self>, Stopped> {
        let mut not_bimodal = None;
        for (class, arcs) in members.iter().enumerate().filter(|(_, arcs)| arcs.len() >= 8) {
            control.check()?;
            let part = graph.subgraph(arcs.iter().copied()).graph;
            let own = |found: Vec<Edge>| {
                Vec::from_iter(found.into_iter().filter_map(|arc| arcs.get(arc.index()).copied()))
            };
            if split(&part).is_none_or(|split| split.is_planar()) {
                continue;
            }
            if let Some(found) = part.kuratowski_subgraph() {
                return Ok(Some(Self::NonPlanarClass(class, own(found))));
            }
            not_bimodal = not_bimodal.or_else(|| {
                Some(Self::NotBimodal(class, own(split(&part)?.kuratowski_subgraph()?)))
            });
        }
        Ok(not_bimodal)
    }
}

/// Each vertex becomes an entry and an exit, with an edge between. This is planar just if the
/// digraph has a plane drawing in which the arriving arcs of each vertex lie together.
pub(crate) fn split(graph: &Graph) -> Option<Graph> {
    let arcs =
        graph.edges().map(|arc| graph.ends(arc)).map(|[u, v]| (2 * u.index() + 1, 2 * v.index()));
    Graph::new(
        2 * graph.vertex_count(),
        arcs.chain((0..graph.vertex_count()).map(|v| (2 * v, 2 * v + 1))),
    )
    .ok()
}

/// Pairs of classes that cannot share a layer, as the edges of a graph. Some may be missing.
pub(crate) fn rivals(
    graph: &Graph,
    classes: &Classes,
    control: &Control,
) -> Result<Vec<(usize, usize)>, Stopped> {
    let (members, mut meetings, mut work) = (classes.members(), BTreeMap::new(), 0);
    for v in graph.vertices() {
        let mut here = Vec::from_iter(graph.darts_at(v).iter().map(|dart| classes.of(dart.edge())));
        here.sort_unstable();
        here.dedup();
        for pair in (0..here.len())
            .flat_map(|j| (0..j).map(move |i| (i, j)))
            .take(MOST_TESTED.saturating_sub(work))
        {
            *meetings.entry((here[pair.0], here[pair.1])).or_insert(0) += 1;
            work += 1;
        }
    }
    let mut rivals = Vec::new();
    // Planar graphs that meet in one vertex are planar together.
    for (&(a, b), _) in meetings.iter().filter(|&(_, &count)| count > 1) {
        control.check()?;
        work += members[a].len() + members[b].len();
        if work > 2 * MOST_TESTED {
            break;
        }
        let both = graph.subgraph(members[a].iter().chain(&members[b]).copied()).graph;
        rivals.extend(split(&both).is_some_and(|split| !split.is_planar()).then_some((a, b)));
    }
    Ok(rivals)
}

/// An odd cycle among the `rivals`.
pub(crate) fn odd_ring(count: usize, rivals: &[(usize, usize)]) -> Option<Vec<usize>> {
    let graph = Graph::new(count, rivals.iter().copied()).ok()?;
    let forest = graph.breadth_first_forest();
    let ends = graph
        .edges()
        .map(|edge| graph.ends(edge))
        .find(|&[u, v]| forest.depth[u] == forest.depth[v])?;
    let [up, down] = ends.map(|v| {
        Vec::from_iter(std::iter::successors(Some(v), |&v| {
            forest.parent[v].map(|dart| graph.tail(dart))
        }))
    });
    let places: HashMap<Vertex, usize> = up.iter().copied().zip(0..).collect();
    let meeting = down.iter().find_map(|v| places.get(v))?;
    Some(up[..=*meeting].iter().chain(down[..*meeting].iter().rev()).map(|v| v.index()).collect())
}
