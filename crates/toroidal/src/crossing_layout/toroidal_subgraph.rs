//! A drawing of a graph that is a torus map but for a few stray edges.
//!
//! A stray edge across a mesh lies on no short cycle. So the edges with the longest detours are left
//! out until the rest embeds. That is drawn, and they go straight over it.

use rayon::prelude::*;
use toroidal_core::{Control, Drawing, Edge, Graph, Subject, Table, Vertex};
use toroidal_crossings::with_chords;

use crate::drawer::Drawer;
use crate::options::{Backend, Options};

/// At most one edge in so many is left out.
const RARITY: usize = 20;
/// So many subgraphs are tried.
const SEARCHES: usize = 3;
/// The search for a cycle through an edge gives up after so many darts.
const NEIGHBOURHOOD: usize = 1000;
/// So many edges are sampled first, to see whether most lie on short cycles.
const SAMPLE: usize = 200;

/// `None` if the simple `graph` is not of that kind, or the time runs out.
pub(super) fn draw(graph: &Graph, control: &Control) -> Option<Drawing> {
    let (count, most) = (graph.edge_count(), graph.edge_count() / RARITY);
    (count - most <= 3 * graph.vertex_count()).then_some(())?;
    let new_marks = || Table::filled(graph.vertex_count(), None);
    let (mut marks, sample) = (new_marks(), graph.edges().step_by(count / SAMPLE + 1));
    let stray = sample.filter(|&edge| detour(graph, edge, &mut marks) == u32::MAX).count();
    (stray <= 3 * SAMPLE / RARITY).then_some(())?;

    let edges = (0..count).into_par_iter().with_min_len(count / 8 + 1).map(Edge::new);
    let detours = edges.map_init(new_marks, |marks, edge| detour(graph, edge, marks));
    let detours: Table<Edge, u32> = Vec::from_par_iter(detours).into();
    let mut sorted = detours.values().to_vec();
    sorted.sort_unstable_by(|a, b| b.cmp(a));
    // The longest detour that is kept: one of the longest few, and last that of most edges.
    let mut limits = Vec::from_iter(sorted[..=most].iter().copied().filter(|&own| own < sorted[0]));
    limits.dedup();
    limits.drain(..limits.len().saturating_sub(SEARCHES));
    limits.into_iter().find_map(|limit| {
        let kept = Vec::from_iter(graph.edges().filter(|&edge| detours[edge] <= limit));
        let ends = kept.iter().map(|&edge| graph.ends(edge).map(Vertex::index).into());
        let part = Graph::new(graph.vertex_count(), ends).ok()?;
        let map = part.embed(control).ok()?.map()?.clone();
        let options =
            Options { backend: Backend::Cpu, control: control.clone(), ..Options::default() };
        let base = Drawer::new(options).ok()?.draw(&Subject::from(map)).ok()?;
        base.certificate.is_crossing_free().then(|| with_chords(&base.drawing, graph, &kept))
    })
}

/// The length of the shortest other way between the ends of `edge`, if it is near. A bridge can be no
/// stray edge, and has 0. `marks` tells for which edge each vertex was last reached.
fn detour(graph: &Graph, edge: Edge, marks: &mut Table<Vertex, Option<Edge>>) -> u32 {
    let [mut from, mut to] = graph.ends(edge);
    if graph.degree(to) < graph.degree(from) {
        (from, to) = (to, from);
    }
    let (mut queue, mut next, mut passed) = (vec![(from, 0)], 0, 0);
    marks[from] = Some(edge);
    while let Some(&(v, distance)) = queue.get(next) {
        next += 1;
        for (_, head) in graph.darts_with_heads(v).filter(|(dart, _)| dart.edge() != edge) {
            passed += 1;
            if head == to {
                return distance + 1;
            } else if passed > NEIGHBOURHOOD {
                // Two hubs of a mesh have their common neighbours further down their lists.
                let is_shared =
                    |u: Vertex| graph.neighbours(u).take(NEIGHBOURHOOD).any(|w| w == to);
                return if distance <= 1 && graph.neighbours(from).any(is_shared) {
                    2
                } else {
                    u32::MAX
                };
            } else if marks[head].replace(edge) != Some(edge) {
                queue.push((head, distance + 1));
            }
        }
    }
    0
}
