//! Cuts from a digraph the pieces that hang on one vertex or two, and can be drawn as thin as an arc.
//!
//! A piece that meets the rest only at u and v is *thin* if it has a directed path from u to v, and an upward
//! drawing in the plane with u lowest and v highest. Replacing it by an arc from u to v changes no answer:
//! that drawing fits into the room of the arc, and the arc can follow that path. A piece on one vertex is
//! replaced by an arc to a leaf. Finding the pieces takes one depth-first search for each vertex.

use toroidal_core::{Control, Dart, Edge, Graph, Stopped, Table, Vertex};

use crate::Classes;
use crate::acyclic::{arcs_in, is_extreme, reached_from};
use crate::clauses::{HorizontalFormula, MOST_ARCS, Space};
use crate::kernel::Kernel;
use crate::poles::Poles;
use crate::sweep::{GrowingSweep, Sweep, Track};

/// Pieces are sought if the vertices times the arcs come to no more.
const MOST_STEPS: usize = 2_000_000_000;
/// So many of the smallest pieces on a vertex are tried, each with so many conflicts.
const TRIED: usize = 4;
const CONFLICTS: u64 = 20_000;

struct Piece {
    /// The lowest vertex and the highest. A piece on one vertex gets a new one, after those of the digraph.
    ends: [Vertex; 2],
    /// The arc that stands for it, which is in the class of its path.
    kept: Edge,
    /// From the bottom up, and from left to right.
    inner: Vec<Vertex>,
    arcs: Vec<Edge>,
}

/// One round of cutting.
struct Pieces {
    whole: Graph,
    pieces: Vec<Piece>,
    vertex_count: usize,
    /// Those of the whole that are left, or stand for a piece.
    arcs: Table<Edge, Edge>,
}

/// A digraph with its [`Kernel`] taken, and then perhaps its thin pieces cut, by turns.
pub(crate) struct Reduced {
    pub(crate) graph: Graph,
    /// For each arc, a given one of its class.
    pub(crate) arcs: Table<Edge, Edge>,
    /// Each kernel with the graph that it was taken of, and the round of cutting that gave that graph.
    rounds: Vec<(Option<Pieces>, Graph, Kernel)>,
}

impl Reduced {
    /// `graph` must be acyclic.
    pub(crate) fn new(graph: &Graph) -> Option<Self> {
        let kernel = Kernel::new(graph)?;
        Some(Self {
            graph: kernel.graph.clone(),
            arcs: kernel.arcs.clone(),
            rounds: vec![(None, graph.clone(), kernel)],
        })
    }

    /// Cuts until at most so many `arcs` are left, or no piece is. `false` if none was found.
    pub(crate) fn cut_pieces(&mut self, arcs: usize, control: &Control) -> Result<bool, Stopped> {
        let before = self.rounds.len();
        while self.graph.edge_count() > arcs
            && self.graph.vertex_count() * self.graph.edge_count() <= MOST_STEPS
            && let Some((pieces, rest)) = Pieces::cut(&self.graph, control)?
            && let Some(kernel) = Kernel::new(&rest)
        {
            self.arcs =
                kernel.arcs.values().iter().map(|&arc| self.arcs[pieces.arcs[arc]]).collect();
            self.graph = kernel.graph.clone();
            self.rounds.push((Some(pieces), rest, kernel));
        }
        Ok(self.rounds.len() > before)
    }

    /// From a sweep of what is left to one of the given digraph.
    pub(crate) fn restore(&self, sweep: Sweep) -> Sweep {
        self.rounds.iter().rev().fold(sweep, |sweep, (pieces, graph, kernel)| {
            let sweep = kernel.restore(&sweep, graph);
            match pieces {
                Some(pieces) => pieces.restore(&sweep),
                None => sweep,
            }
        })
    }
}

impl Pieces {
    /// Pieces that do not overlap, and the digraph with an arc for each. `None` if there is none.
    fn cut(graph: &Graph, control: &Control) -> Result<Option<(Self, Graph)>, Stopped> {
        let (mut pieces, mut vertex_count) = (Vec::<Piece>::new(), graph.vertex_count());
        let (mut is_inner, mut is_end) =
            [(); 2].map(|()| Table::filled(vertex_count, false)).into();
        let mut ends = Table::from_iter(graph.edges().map(|arc| Some(graph.ends(arc))));
        for u in graph.vertices() {
            control.check()?;
            if is_inner[u] {
                continue;
            }
            let (order, mut candidates) = components_beyond(graph, u);
            candidates.retain(|(v, inner)| inner.len() > 1 && v.is_none_or(|v| !is_inner[v]));
            candidates.sort_by_key(|(_, inner)| inner.len());
            let mut failures = 0;
            for (v, inner) in candidates {
                let inner = &order[inner];
                if failures == TRIED
                    || inner.iter().any(|&own| is_inner[own] || is_end[own])
                    || v.is_some_and(|v| is_inner[v])
                {
                    continue;
                }
                let Some(piece) =
                    Piece::thin(graph, inner, u, v, Vertex::new(vertex_count), control)?
                else {
                    failures += 1;
                    continue;
                };
                vertex_count += usize::from(v.is_none());
                inner.iter().for_each(|&own| is_inner[own] = true);
                [u].into_iter().chain(v).for_each(|own| is_end[own] = true);
                piece
                    .arcs
                    .iter()
                    .for_each(|&arc| ends[arc] = (arc == piece.kept).then_some(piece.ends));
                pieces.push(piece);
            }
        }
        let arcs = graph.edges().filter(|&arc| ends[arc].is_some()).collect();
        let left = ends.values().iter().flatten().map(|[u, v]| (u.index(), v.index()));
        let rest = Graph::new(vertex_count, left).ok().filter(|_| !pieces.is_empty());
        Ok(rest.map(|rest| (Self { whole: graph.clone(), pieces, vertex_count, arcs }, rest)))
    }

    /// Each piece goes just above the tail of its arc, and only its last arcs go on to the head.
    fn restore(&self, sweep: &Sweep) -> Sweep {
        let vertices = (0..self.vertex_count).map(Vertex::new).collect();
        let mut growing = GrowingSweep::new(
            sweep,
            &vertices,
            &self.arcs,
            self.vertex_count,
            self.whole.edge_count(),
        );
        for Piece { ends, kept, inner, arcs } in &self.pieces {
            for &v in inner.iter().rev() {
                growing.order.insert_after(ends[0].index(), v.index());
                growing.zones[v] = growing.zones[ends[0]].just_above();
            }
            let track = growing.tracks[*kept];
            for &arc in arcs {
                let turns =
                    [0, 1].map(|end| track.turns[end] && self.whole.ends(arc)[end] == ends[end]);
                growing.tracks[arc] = Track { turns, ..track };
            }
            let place = arcs.iter().position(|arc| arc == kept).unwrap_or(0);
            for ranks in &mut growing.ranks {
                arcs[..place].iter().for_each(|arc| ranks.insert_before(kept.index(), arc.index()));
                arcs[place + 1..]
                    .iter()
                    .rev()
                    .for_each(|arc| ranks.insert_after(kept.index(), arc.index()));
            }
        }
        let (mut sweep, count) = (growing.finish(), self.whole.vertex_count());
        sweep.order.retain(|v| v.index() < count);
        sweep.zones = sweep.zones.map(|zones| zones.values()[..count].iter().copied().collect());
        sweep
    }
}

/// The second vertex that a run of vertices hangs on, if there is one, and the places of that run.
type Hanging = (Option<Vertex>, std::ops::Range<usize>);

/// The vertices but `u` in depth-first order, and runs of them that hang on `u` alone, or on it and one more.
fn components_beyond(graph: &Graph, u: Vertex) -> (Vec<Vertex>, Vec<Hanging>) {
    let mut places = Table::filled(graph.vertex_count(), usize::MAX);
    let (mut order, mut found) = (Vec::new(), Vec::new());
    // The part with the root is not listed, so the root should be far from the small pieces on u.
    let far = Vertex::new((u.index() + graph.vertex_count() / 2) % graph.vertex_count());
    for root in [far].into_iter().chain(graph.neighbours(u)) {
        if root == u || places[root] != usize::MAX {
            continue;
        }
        places[root] = order.len();
        order.push(root);
        // Each vertex of the path, with its neighbours, its lowpoint, and whether its subtree meets u.
        let mut path = vec![(root, graph.neighbours(root), places[root], false)];
        while let Some((v, neighbours, low, meets_u)) = path.last_mut() {
            match neighbours.next() {
                Some(w) if w == u => *meets_u = true,
                Some(w) if places[w] != usize::MAX => *low = places[w].min(*low),
                Some(w) => {
                    places[w] = order.len();
                    order.push(w);
                    path.push((w, graph.neighbours(w), places[w], false));
                }
                None => {
                    let (subtree, low, meets_u) = (places[*v]..order.len(), *low, *meets_u);
                    path.pop();
                    let Some(parent) = path.last_mut() else {
                        found.extend(meets_u.then_some((None, subtree)));
                        break;
                    };
                    found.extend(
                        (meets_u && low >= places[parent.0]).then_some((Some(parent.0), subtree)),
                    );
                    (parent.2, parent.3) = (parent.2.min(low), parent.3 || meets_u);
                }
            }
        }
    }
    (order, found)
}

impl Piece {
    /// The piece with these `inner` vertices on `u` and `v`, if it is thin. With no `v`, it ends at `leaf`.
    fn thin(
        graph: &Graph,
        inner: &[Vertex],
        u: Vertex,
        v: Option<Vertex>,
        leaf: Vertex,
        control: &Control,
    ) -> Result<Option<Self>, Stopped> {
        let is_first = |dart: &&Dart| {
            dart.is_forward() || graph.head(**dart) == u || Some(graph.head(**dart)) == v
        };
        let part = graph.subgraph(
            inner
                .iter()
                .flat_map(|&own| graph.darts_at(own))
                .filter(is_first)
                .map(|dart| dart.edge()),
        );
        let own = |v: Vertex| part.vertices.iter().find(|(_, own)| **own == v).map(|(own, _)| own);
        let mut poles = [own(u), v.and_then(own)];
        if !poles[0].is_some_and(|pole| is_extreme(&part.graph, pole, true)) {
            poles.reverse();
        }
        if (0..2).any(|end| poles[end].is_some_and(|pole| !is_extreme(&part.graph, pole, end == 0)))
        {
            return Ok(None);
        }
        let kept = match poles {
            [Some(low), Some(high)] => {
                let is_above = reached_from(&part.graph, low, true);
                arcs_in(&part.graph, high).find(|&arc| is_above[part.graph.ends(arc)[0]])
            }
            [low, high] => low.or(high).map(|pole| part.graph.darts_at(pole)[0].edge()),
        };
        let Some(kept) = kept else { return Ok(None) };
        let Some(sweep) = plane_sweep(&part.graph, poles, control)? else { return Ok(None) };
        let mut arcs = Vec::from_iter(part.graph.edges());
        arcs.sort_by_key(|&arc| sweep.tracks[arc].ranks[1]);
        let inner = sweep.order.iter().filter(|&&own| !poles.contains(&Some(own)));
        Ok(Some(Self {
            ends: poles.map(|pole| pole.map_or(leaf, |pole| part.vertices[pole])),
            kept: part.edges[kept],
            inner: inner.map(|&own| part.vertices[own]).collect(),
            arcs: arcs.into_iter().map(|arc| part.edges[arc]).collect(),
        }))
    }
}

/// An upward plane drawing with these `poles` lowest and highest. It may have further arcs.
fn plane_sweep(
    graph: &Graph,
    poles: [Option<Vertex>; 2],
    control: &Control,
) -> Result<Option<Sweep>, Stopped> {
    let mut arcs = Vec::from_iter(graph.edges().map(|arc| graph.ends(arc)));
    for (end, pole) in (0..2).filter_map(|end| Some((end, poles[end]?))) {
        let others = graph.vertices().filter(|&v| v != pole && is_extreme(graph, v, end == 0));
        arcs.extend(others.map(|v| if end == 0 { [pole, v] } else { [v, pole] }));
    }
    let joined = Graph::new(graph.vertex_count(), arcs.iter().map(|[u, v]| (u.index(), v.index())));
    if let Ok(joined) = joined
        && let Some(theorem) = Poles::new(&joined)
        && let Ok(layers) = theorem.test(&Classes::new(&joined), control)?
        && layers.iter().all(|(_, is_flat)| *is_flat)
    {
        return Ok(theorem.sweep(&layers));
    }
    if graph.edge_count() > MOST_ARCS || !graph.is_planar() {
        return Ok(None);
    }
    let mut formula = HorizontalFormula::new(graph, &Classes::new(graph), &[], control)?;
    (0..2)
        .filter_map(|end| Some((end, poles[end]?)))
        .for_each(|(end, pole)| formula.pin(pole, end == 0));
    Ok((formula.solve(Space::Plane, CONFLICTS)? == Some(true)).then(|| formula.sweep()).flatten())
}
