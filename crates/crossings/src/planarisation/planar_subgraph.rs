//! A maximal planar subgraph, grown outwards from one vertex, as a start for a planarisation.
//!
//! On a mesh of a surface, this keeps all of the surface but for a cut along each handle. That is a far
//! better start than the crossing-free part of a drawing, in which the handles would lie over each other.

use fastrand::Rng;
use toroidal_core::{Control, Dart, Edge, Graph, Stopped, Table, Vertex};

/// The tests of planarity pass about this many edges in all. The edges after that are left out.
const MOST_WORK: usize = 1_500_000;

/// Its darts round each vertex of the connected `graph`, and the steps that it took.
pub(super) fn rotations(
    graph: &Graph,
    rng: &mut Rng,
    control: &Control,
) -> Result<(Vec<Vec<Dart>>, u64), Stopped> {
    let mut ranks = Table::filled(graph.vertex_count(), usize::MAX);
    let (mut reached, mut next) = (vec![Vertex::new(rng.usize(..graph.vertex_count()))], 0);
    ranks[reached[0]] = 0;
    while let Some(&v) = reached.get(next) {
        next += 1;
        for u in graph.neighbours(v) {
            if ranks[u] == usize::MAX {
                ranks[u] = reached.len();
                reached.push(u);
            }
        }
    }
    let mut order = Vec::from_iter(graph.edges());
    order.sort_by_key(|&edge| graph.ends(edge).map(|v| ranks[v]).into_iter().max());

    // A run of edges is taken whole if it can be, and is otherwise halved.
    let (mut kept, mut runs, mut work): (Vec<Edge>, _, _) = (Vec::new(), vec![&order[..]], 0);
    while let Some(run) = runs.pop().filter(|_| work < MOST_WORK) {
        control.check()?;
        kept.extend_from_slice(run);
        work += kept.len();
        if !graph.subgraph(kept.iter().copied()).graph.is_planar() {
            kept.truncate(kept.len() - run.len());
            let (first, second) = run.split_at(run.len() / 2);
            runs.extend([second, first].into_iter().filter(|_| run.len() > 1));
        }
    }
    let part = graph.subgraph(kept);
    let mut rotations = vec![Vec::new(); graph.vertex_count()];
    if let Some(map) = part.graph.planar_map() {
        for (v, whole) in part.vertices.iter() {
            rotations[whole.index()] = map.rotation(v).map(|dart| part.dart(dart)).collect();
        }
    }
    Ok((rotations, 80 * work as u64))
}
