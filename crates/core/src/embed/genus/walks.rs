//! Lists the closed walks of one length that could be a further face of a partial map.

use super::Surfaces;
use super::partial_map::PartialMap;
use crate::{Control, Dart, Graph, Stopped, Table, Vertex};

/// The clock is read once in so many steps.
const BETWEEN_CHECKS: u64 = 1 << 14;

/// Counts the steps of a search, so that work is shared out the same way on any machine.
pub(super) struct Steps<'a> {
    pub(super) taken: u64,
    checked: u64,
    control: &'a Control,
}

impl<'a> Steps<'a> {
    pub(super) fn new(control: &'a Control) -> Self {
        Self { taken: 0, checked: 0, control }
    }

    #[inline]
    pub(super) fn take(&mut self, count: usize) -> Result<(), Stopped> {
        self.taken += count as u64;
        if self.taken < self.checked + BETWEEN_CHECKS {
            return Ok(());
        }
        self.checked = self.taken;
        self.control.check()
    }
}

/// Where a listing stops.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub(super) steps: u64,
    pub(super) darts: usize,
    /// The most walks that begin with one dart.
    pub(super) for_each_dart: usize,
}

#[derive(Clone)]
pub(super) struct WalkLister {
    /// Each walk is sought from its vertex of highest rank. Hubs rank highest, so no search passes one.
    rank: Table<Vertex, u64>,
    /// The distance from the present root; `FAR` where no walk from that can go.
    distance: Table<Vertex, u32>,
    reached: Vec<Vertex>,
}

const FAR: u32 = u32::MAX / 2;

impl WalkLister {
    pub(super) fn new(graph: &Graph) -> Self {
        let rank =
            graph.vertices().map(|v| (graph.degree(v) as u64) << 32 | u64::from(!v.0)).collect();
        Self { rank, distance: Table::filled(graph.vertex_count(), FAR), reached: Vec::new() }
    }

    /// Appends the darts of the walks to `out`, each walk in one of its directions. Returns whether
    /// those are all. Some of them may yet be refused by [`PartialMap::place`].
    pub(super) fn list(
        &mut self,
        map: &mut PartialMap,
        length: usize,
        limits: Limits,
        out: &mut Vec<Dart>,
        steps: &mut Steps,
    ) -> Result<bool, Stopped> {
        let graph = map.graph.clone();
        let limits = Limits { steps: steps.taken.saturating_add(limits.steps), ..limits };
        let (mut is_complete, mut stack) = (true, Vec::new());
        for root in graph.vertices() {
            steps.take(self.measure(map, root, length / 2))?;
            for &first in graph.darts_at(root) {
                let darts = out.len().saturating_add(limits.for_each_dart.saturating_mul(length));
                let own = Limits { darts: darts.min(limits.darts), ..limits };
                let found = self.walks_from(map, (first, length), own, &mut stack, out, steps);
                // The first dart made no turn, and only holds a side of its edge.
                if !stack.is_empty() {
                    stack.drain(1..).for_each(|_| map.turn_back());
                    map.free[first.edge()] += 1;
                    stack.clear();
                }
                is_complete &= found?;
                if steps.taken > limits.steps || out.len() >= limits.darts {
                    return Ok(false);
                }
            }
        }
        Ok(is_complete)
    }

    /// Breadth-first search to this `depth`, along edges that have a free side. Returns its steps.
    fn measure(&mut self, map: &PartialMap, root: Vertex, depth: usize) -> usize {
        self.reached.drain(..).for_each(|v| self.distance[v] = FAR);
        self.reached.push(root);
        self.distance[root] = 0;
        let (mut next, mut steps) = (0, 0);
        while let Some(&v) =
            self.reached.get(next).filter(|&&v| (self.distance[v] as usize) < depth)
        {
            (next, steps) = (next + 1, steps + map.graph.degree(v));
            for (dart, head) in map.graph.darts_with_heads(v) {
                if self.distance[head] == FAR
                    && map.free[dart.edge()] > 0
                    && self.rank[head] < self.rank[root]
                {
                    self.distance[head] = self.distance[v] + 1;
                    self.reached.push(head);
                }
            }
        }
        steps
    }

    /// The walks on which `first` is the least dart at the root. The `stack` has the walk so far, and at
    /// each of its heads the number of darts that were tried.
    fn walks_from(
        &self,
        map: &mut PartialMap,
        (first, length): (Dart, usize),
        limits: Limits,
        stack: &mut Vec<(Dart, usize)>,
        out: &mut Vec<Dart>,
        steps: &mut Steps,
    ) -> Result<bool, Stopped> {
        let (graph, root) = (map.graph.clone(), map.graph.tail(first));
        if map.free[first.edge()] == 0 || self.distance[graph.head(first)] == FAR {
            return Ok(true);
        }
        map.free[first.edge()] -= 1;
        stack.push((first, 0));
        while let depth = stack.len()
            && let Some((from, tried)) = stack.last_mut()
        {
            let (from, darts) = (*from, graph.darts_at(graph.head(*from)));
            // Each walk starts elsewhere round a vertex, so that the first few do not all compete.
            let (later, earlier) =
                darts.split_at(from.0.wrapping_mul(0x9e37_79b9) as usize / 256 % darts.len());
            let untried = earlier.iter().chain(later).skip(*tried);
            let may_follow = |&to: &Dart| {
                let head = graph.head(to);
                map.free[to.edge()] > 0
                    && depth + (self.distance[head] as usize) < length
                    && to != from.twin()
                    && (head != root || to.twin() >= first)
                    && (graph.head(from) != root || to >= first)
            };
            let found = untried.copied().enumerate().find(|(_, to)| may_follow(to));
            steps.take(4 + found.map_or(darts.len() - *tried, |(skipped, _)| skipped))?;
            if steps.taken > limits.steps || out.len() >= limits.darts {
                return Ok(false);
            }
            let Some((skipped, to)) = found else {
                if depth == 1 {
                    break;
                }
                stack.pop();
                map.turn_back();
                continue;
            };
            *tried += skipped + 1;

            let is_repeated = map.surfaces == Surfaces::Orientable
                && map.free[to.edge()] == 1
                && stack.iter().any(|&(dart, _)| dart == to);
            if is_repeated || !map.turn(from, to) {
                continue;
            }
            if depth + 1 < length {
                stack.push((to, 0));
                continue;
            }
            if to.twin() != first && map.barred(to.twin()) != first {
                out.extend(stack.iter().map(|&(dart, _)| dart).chain([to]));
            }
            map.turn_back();
        }
        Ok(true)
    }
}
