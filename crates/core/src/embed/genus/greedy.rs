//! A first map of a graph of any size: short walks are made faces for as long as they fit.

use super::Surfaces;
use super::partial_map::PartialMap;
use super::walks::{Limits, Steps, WalkLister};
use crate::{Dart, Edge, Graph, Map, Table};

/// One listing has at most so many walks that begin with one dart, and so many steps for each dart.
const FOR_EACH_DART: usize = 6;
const STEPS: u64 = 2000;
const LONGEST: usize = 40;
const MOST_PASSES: usize = 60;

/// If the time runs out, it has the faces that were found by then.
pub(super) fn greedy_map(graph: &Graph, surfaces: Surfaces, steps: &mut Steps) -> Map {
    let (mut map, mut lister) = (PartialMap::new(graph, surfaces), WalkLister::new(graph));
    let darts = graph.dart_count() as u64;
    let limits = Limits {
        steps: (STEPS * darts).min(50_000_000 + 50 * darts),
        darts: 1 << 26,
        for_each_dart: FOR_EACH_DART,
    };
    let (mut length, mut darts, last) = (3, Vec::new(), steps.taken + 4 * limits.steps);
    for _ in 0..MOST_PASSES {
        darts.clear();
        let Ok(is_complete) = lister.list(&mut map, length, limits, &mut darts, steps) else {
            break;
        };
        let mut counts: Table<Edge, u32> = Table::filled(graph.edge_count(), 0);
        darts.iter().for_each(|dart| counts[dart.edge()] += 1);
        // In a mesh, a walk that is no face has only edges that lie on more than two walks.
        let mut walks = Vec::from_iter(darts.chunks(length));
        walks.sort_by_cached_key(|walk| walk.iter().map(|dart: &Dart| counts[dart.edge()]).min());
        let placed = walks.into_iter().filter(|walk| map.place(walk)).count();
        length += usize::from(is_complete || placed == 0);
        if length > LONGEST.min(map.free_sides()) || steps.taken > last {
            break;
        }
    }
    map.completed()
}
