//! A drawing with few crossings, for a graph that nearly embeds.
//!
//! Edges are kept while the graph still embeds, those on short cycles first, since a stray edge
//! across a mesh lies on none. That subgraph is drawn, and the other edges go straight over it.

use std::collections::{HashMap, VecDeque};

use toroidal_core::{Control, Drawing, Edge, Graph, Subject, Table, Wrap};

use super::Problem;
use crate::{Backend, Drawer, Method, Options};

/// Up to this many edges each gets a search of its own, and its best wrap by the certificate.
const SMALL: usize = 160;
/// A larger graph gets so many searches, which finds a few stray edges.
const SEARCHES: usize = 48;
/// The edges are taken in several random orders, with about this many edges in all.
const TRIED_EDGES: usize = 200;
const MOST_EDGES: usize = 50_000;
/// The search for a cycle through an edge gives up after so many vertices.
const NEIGHBOURHOOD: usize = 200;

/// Groups and given maps have better drawings, and a dense graph has no large toroidal subgraph.
pub(super) fn suits(subject: &Subject) -> bool {
    let graph = &subject.graph;
    let is_sparse = graph.edge_count() <= MOST_EDGES.min(graph.vertex_count() * 31 / 10);
    subject.embedding.is_none()
        && subject.colouring.is_none()
        && (graph.edge_count() <= SMALL || is_sparse)
}

pub(super) fn draw(Problem { subject, seed, control, .. }: Problem) -> Vec<Drawing> {
    let simple = subject.graph.simple_graph();
    let orders = (TRIED_EDGES / subject.graph.edge_count().max(1)).max(1) as u64;
    (0..orders).filter_map(|offset| draw_one(&simple, seed.wrapping_add(offset), control)).collect()
}

/// One drawing of the simple `graph`; `None` if it is far from toroidal or the time runs out.
fn draw_one(graph: &Graph, seed: u64, control: &Control) -> Option<Drawing> {
    let (mut kept, rest) = toroidal_part(graph, seed, control)?;
    let (method, backend) = (Method::Search, Backend::Cpu);
    let options = Options { method, backend, control: control.clone(), ..Options::default() };
    let base = Drawer::new(options).ok()?.draw(&spanning(graph, &kept)?).ok()?.drawing;

    let mut wraps = base.wraps().values().to_vec();
    for edge in rest {
        kept.push(edge);
        let [from, to] = graph.ends(edge).map(|v| base.positions()[v]);
        let length =
            |wrap: &Wrap| base.cell().length([0, 1].map(|i| to[i] - from[i] + wrap.vector()[i]));
        let mut ways = Vec::from_iter((-1..=1).flat_map(|a| (-1..=1).map(move |b| Wrap(a, b))));
        ways.sort_by(|a, b| length(a).total_cmp(&length(b)));
        let crossings = |&wrap: &Wrap| {
            let grown = Some(&kept)
                .filter(|_| graph.edge_count() <= SMALL)
                .and_then(|kept| spanning(graph, kept))?;
            let wraps = wraps.iter().copied().chain([wrap]).collect();
            Drawing::new(grown, base.positions().clone(), wraps)
                .ok()?
                .certify(control)
                .ok()?
                .crossings()
        };
        let best = ways.into_iter().take(4).min_by_key(crossings)?;
        wraps.push(best);
    }
    let mut in_order = Table::filled(graph.edge_count(), Wrap::ZERO);
    kept.into_iter().zip(wraps).for_each(|(edge, wrap)| in_order[edge] = wrap);
    let mut drawing = Drawing::new(graph.clone(), base.positions().clone(), in_order).ok()?;
    drawing.set_cell(base.cell());
    Some(drawing)
}

/// All vertices, with just `edges`.
fn spanning(graph: &Graph, edges: &[Edge]) -> Option<Graph> {
    Graph::new(graph.vertex_count(), edges.iter().map(|&e| graph.ends(e).map(|v| v.index()).into()))
        .ok()
}

/// The edges of a toroidal subgraph, and the others.
fn toroidal_part(graph: &Graph, seed: u64, control: &Control) -> Option<(Vec<Edge>, Vec<Edge>)> {
    let mut order: Vec<Edge> = graph.edges().collect();
    fastrand::Rng::with_seed(seed).shuffle(&mut order);
    order.sort_by_cached_key(|&edge| detour(graph, edge));
    let mut searches = if graph.edge_count() <= SMALL { 2 * SMALL } else { SEARCHES };
    let (mut kept, mut rest, mut groups) = (Vec::new(), Vec::new(), vec![&order[..]]);
    while let Some(group) = groups.pop() {
        kept.extend_from_slice(group);
        if searches == 0 || spanning(graph, &kept)?.embed(control).ok()?.map().is_none() {
            kept.truncate(kept.len() - group.len());
            match group.split_at(group.len() / 2) {
                (first, second) if searches > 0 && !first.is_empty() => {
                    groups.extend([second, first])
                }
                _ => rest.extend_from_slice(group),
            }
        }
        searches = searches.saturating_sub(1);
    }
    (graph.edge_count() <= SMALL || 20 * rest.len() < kept.len()).then_some((kept, rest))
}

/// The length of the shortest other way between the ends of `edge`, if it is near.
fn detour(graph: &Graph, edge: Edge) -> u32 {
    let [from, to] = graph.ends(edge);
    let (mut distances, mut queue) = (HashMap::from([(from, 0)]), VecDeque::from([from]));
    while let Some(v) = queue.pop_front().filter(|_| distances.len() < NEIGHBOURHOOD) {
        let next = distances[&v] + 1;
        for &dart in graph.darts_at(v).iter().filter(|dart| dart.edge() != edge).take(NEIGHBOURHOOD)
        {
            if graph.head(dart) == to {
                return next;
            }
            distances.entry(graph.head(dart)).or_insert_with(|| {
                queue.push_back(graph.head(dart));
                next
            });
        }
    }
    u32::MAX
}
