//! A depth-first orientation of a graph, with the low points that the left-right test needs, and
//! the rotations that follow once each arc has a side (Brandes, "The Left-Right Planarity Test").
//!
//! Nodes and arcs are numbered as the search meets them, so the later passes stay in the cache.

use crate::topology::RotationSystem;
use crate::{Dart, Graph, Table, Vertex};

pub(super) const NONE: u32 = u32::MAX;

/// An edge, directed away from the root if it is in the tree and towards the root if it is not.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) dart: Dart,
    pub(super) source: u32,
    pub(super) target: u32,
    /// The lowest height that the arc, or the subtree below it, returns to.
    pub(super) low: u32,
    second_low: u32,
}

#[derive(Clone, Copy)]
pub(super) struct PalmVertex {
    pub(super) height: u32,
    /// The tree arc that arrives here.
    pub(super) entry: u32,
}

pub(super) struct PalmTree {
    pub(super) nodes: Vec<PalmVertex>,
    pub(super) arcs: Vec<Arc>,
    /// The arcs that leave node `v` are `leaving[starts[v]..starts[v + 1]]`, in nesting order.
    starts: Vec<u32>,
    leaving: Vec<u32>,
}

/// One step of a walk round the tree.
pub(super) enum WalkStep {
    /// An arc is met at its source.
    Open(u32),
    /// The walk is back at the source of an arc.
    Close(u32),
}

impl PalmTree {
    pub(super) fn new(graph: &Graph) -> Self {
        let mut palm = Self::unordered(graph);
        palm.order_by_nesting();
        palm
    }

    /// The nodes and arcs, with their low points but without `leaving`.
    ///
    /// When a vertex is reached, all its neighbours that have numbers are its ancestors. So its list
    /// is read just once, and those reads do not wait for one another.
    pub(super) fn unordered(graph: &Graph) -> Self {
        let mut nodes: Vec<PalmVertex> = Vec::with_capacity(graph.vertex_count());
        let mut arcs = Vec::with_capacity(graph.edge_count());
        let mut number: Table<Vertex, u32> = Table::filled(graph.vertex_count(), NONE);
        let mut waiting: Vec<(Vertex, u32, Dart)> = Vec::new();
        for root in graph.vertices() {
            waiting.push((root, NONE, Dart(NONE)));
            while let Some((v, parent, from_parent)) = waiting.pop() {
                if number[v] != NONE {
                    continue;
                }
                let (own, mut node) = (nodes.len() as u32, PalmVertex { height: 0, entry: NONE });
                if let Some(&PalmVertex { height, .. }) = nodes.get(parent as usize) {
                    node = PalmVertex { height: height + 1, entry: arcs.len() as u32 };
                    let (low, second_low) = (height, height);
                    arcs.push(Arc {
                        dart: from_parent,
                        source: parent,
                        target: own,
                        low,
                        second_low,
                    });
                }
                number[v] = own;
                nodes.push(node);
                let first_new = waiting.len();
                for (dart, head) in graph.darts_with_heads(v) {
                    let target = number[head];
                    if target == NONE {
                        waiting.push((head, own, dart));
                    } else if target != own && dart.twin() != from_parent {
                        let low = nodes[target as usize].height;
                        arcs.push(Arc { dart, source: own, target, low, second_low: node.height });
                    }
                }
                waiting[first_new..].reverse();
            }
        }
        let mut palm = Self { nodes, arcs, starts: Vec::new(), leaving: Vec::new() };
        (0..palm.arcs.len()).rev().for_each(|arc| palm.pass_lows_up(arc));
        palm
    }

    /// Lets the finished arc lower the low points of the tree arc above it.
    fn pass_lows_up(&mut self, finished: usize) {
        let arc = self.arcs[finished];
        let entry = self.nodes[arc.source as usize].entry;
        let Some(above) = self.arcs.get_mut(entry as usize) else { return };
        above.second_low = match arc.low.cmp(&above.low) {
            std::cmp::Ordering::Less => above.low.min(arc.second_low),
            std::cmp::Ordering::Greater => above.second_low.min(arc.low),
            std::cmp::Ordering::Equal => above.second_low.min(arc.second_low),
        };
        above.low = above.low.min(arc.low);
    }

    /// Two counting sorts: by nesting depth, and then by source.
    fn order_by_nesting(&mut self) {
        let by_nesting = (0..).zip(&self.arcs).map(|(index, arc)| {
            let is_chordal = arc.second_low < self.nodes[arc.source as usize].height;
            (2 * arc.low + u32::from(is_chordal), (arc.source, index))
        });
        let (_, nested) = counting_sort(by_nesting, 2 * self.nodes.len());
        (self.starts, self.leaving) = counting_sort(nested.iter().copied(), self.nodes.len());
    }

    pub(super) fn leaving(&self, node: u32) -> &[u32] {
        &self.leaving[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    pub(super) fn is_tree_arc(&self, arc: u32) -> bool {
        self.arcs[arc as usize].target > self.arcs[arc as usize].source
    }

    /// Walks round every tree in the order of `leaving`, until `visit` gives `None`.
    pub(super) fn walk(&self, mut visit: impl FnMut(WalkStep) -> Option<()>) -> Option<()> {
        let mut path: Vec<(u32, &[u32])> = Vec::new();
        for root in (0..self.nodes.len() as u32).filter(|&v| self.nodes[v as usize].height == 0) {
            path.push((NONE, self.leaving(root)));
            while let Some((entry, rest)) = path.last_mut() {
                if let Some(&arc) = rest.split_off_first() {
                    visit(WalkStep::Open(arc))?;
                    if self.is_tree_arc(arc) {
                        path.push((arc, self.leaving(self.arcs[arc as usize].target)));
                    } else {
                        visit(WalkStep::Close(arc))?;
                    }
                } else {
                    if *entry != NONE {
                        visit(WalkStep::Close(*entry))?;
                    }
                    path.pop();
                }
            }
        }
        Some(())
    }

    /// The successor of each dart round its tail, when the arcs marked in `left` go left.
    pub(super) fn rotations(&mut self, graph: &Graph, left: &[bool]) -> Table<Dart, Dart> {
        let mut rotations = RotationSystem::new(graph.dart_count());
        let mut sorted = Vec::with_capacity(self.leaving.len());
        for (node, PalmVertex { entry, .. }) in (0..).zip(&self.nodes) {
            let (arcs, start) = (self.leaving(node), sorted.len());
            sorted.extend(arcs.iter().rev().filter(|&&arc| left[arc as usize]));
            sorted.extend(arcs.iter().filter(|&&arc| !left[arc as usize]));
            let upward = self.arcs.get(*entry as usize).map(|arc| arc.dart.twin());
            let darts = sorted[start..].iter().map(|&arc: &u32| self.arcs[arc as usize].dart);
            rotations.join(upward.into_iter().chain(darts));
        }
        self.leaving = sorted;

        // At each node, the leftmost and the rightmost dart of the subtree now being walked.
        let mut flanks = vec![[Dart(0); 2]; self.nodes.len()];
        self.walk(|step| {
            let WalkStep::Open(index) = step else { return Some(()) };
            let Arc { dart, source, target, .. } = self.arcs[index as usize];
            let [leftmost, rightmost] = &mut flanks[target as usize];
            if self.is_tree_arc(index) {
                flanks[source as usize] = [dart; 2];
            } else if left[index as usize] {
                *leftmost = rotations.splice(rotations.previous[*leftmost], dart.twin());
            } else {
                rotations.splice(*rightmost, dart.twin());
            }
            Some(())
        });

        for v in graph.vertices() {
            let darts = graph.darts_at(v).iter().copied();
            let other = darts.clone().find(|&dart| graph.head(dart) != v);
            let loops = darts.filter(|&dart| graph.head(dart) == v);
            rotations.join(other.into_iter().chain(loops));
        }
        rotations.next
    }
}

/// Sorts items stably by their keys, which are below `range`. Also returns where each key starts.
fn counting_sort<T: Copy + Default>(
    keyed: impl Iterator<Item = (u32, T)> + Clone,
    range: usize,
) -> (Vec<u32>, Vec<T>) {
    let mut starts = vec![0u32; range + 2];
    keyed.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
    for index in 2..starts.len() {
        starts[index] += starts[index - 1];
    }
    let mut sorted = vec![T::default(); starts[range + 1] as usize];
    for (key, item) in keyed {
        let slot = &mut starts[key as usize + 1];
        sorted[*slot as usize] = item;
        *slot += 1;
    }
    (starts, sorted)
}
