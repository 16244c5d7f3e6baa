//! Ordered partitions of the vertices, refined until equitable (McKay), with undo.
//!
//! Refinement takes O(m log n) and depends on no labels, so two vertices that an automorphism
//! exchanges leave the same trace.

use std::collections::VecDeque;

use crate::{Graph, Table, Vertex};

#[derive(Clone, Copy)]
struct Member {
    position: u32,
    /// A cell is named by the position at which it starts.
    cell: u32,
    /// Edges to the cell that is now splitting others.
    count: u32,
}

#[derive(Clone, Copy, Default)]
struct PartitionCell {
    len: u32,
    /// Members with a count, which are kept at the end of the cell.
    touched: u32,
    queued: bool,
}

pub(super) struct Partition<'a> {
    graph: &'a Graph,
    pub(super) order: Vec<Vertex>,
    members: Table<Vertex, Member>,
    cells: Vec<PartitionCell>,
    /// The cells that were split off, oldest first.
    trail: Vec<u32>,
    queue: VecDeque<u32>,
    /// Steps taken so far.
    pub(super) work: u64,
}

impl<'a> Partition<'a> {
    /// The coarsest equitable partition. The graph must have a vertex.
    pub(super) fn new(graph: &'a Graph) -> Self {
        let mut cells = vec![PartitionCell::default(); graph.vertex_count()];
        cells[0].len = cells.len() as u32;
        let members =
            graph.vertices().map(|v| Member { position: v.0, cell: 0, count: 0 }).collect();
        let (order, queue) = (graph.vertices().collect(), VecDeque::new());
        let mut partition = Self { graph, order, members, cells, trail: vec![], queue, work: 0 };
        partition.enqueue(0);
        partition.refine(|_| true);
        partition
    }

    pub(super) fn cell(&self, start: usize) -> &[Vertex] {
        &self.order[start..start + self.cells[start].len as usize]
    }

    /// The first cell from `start` on that has several members.
    pub(super) fn open_cell(&self, start: usize) -> Option<usize> {
        (start..self.order.len()).find(|&start| self.cells[start].len > 1)
    }

    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn undo(&mut self, mark: usize) {
        for start in self.trail.drain(mark..).rev().map(|start| start as usize) {
            let (into, len) = (self.members[self.order[start - 1]].cell, self.cells[start].len);
            for &v in &self.order[start..start + len as usize] {
                self.members[v].cell = into;
            }
            self.cells[into as usize].len += len;
        }
    }

    /// Gives `vertex` a cell of its own and refines. `accept` sees the trace, a number at a time,
    /// and can break off; the partition must then be undone.
    pub(super) fn single_out(&mut self, vertex: Vertex, accept: impl FnMut(u64) -> bool) -> bool {
        let cell = self.members[vertex].cell;
        let last = cell + self.cells[cell as usize].len - 1;
        self.move_to(vertex, last);
        self.split_off(cell, last);
        self.enqueue(last);
        self.refine(accept)
    }

    fn refine(&mut self, mut accept: impl FnMut(u64) -> bool) -> bool {
        let (mut splitter, mut touched) = (Vec::new(), Vec::new());
        while let Some(start) = self.queue.pop_front() {
            self.cells[start as usize].queued = false;
            splitter.clear();
            splitter.extend_from_slice(self.cell(start as usize));
            for neighbour in splitter.iter().flat_map(|&v| self.graph.neighbours(v)) {
                self.work += 1;
                let Member { cell: start, count, .. } = self.members[neighbour];
                self.members[neighbour].count += 1;
                if count == 0 {
                    let cell = &mut self.cells[start as usize];
                    cell.touched += 1;
                    if cell.touched == 1 {
                        touched.push(start);
                    }
                    let position = start + cell.len - cell.touched;
                    self.move_to(neighbour, position);
                }
            }
            touched.sort_unstable();
            let trace = touched.drain(..).fold(start.into(), |trace, cell| self.split(cell, trace));
            if !accept(trace) {
                self.queue.drain(..).for_each(|start| self.cells[start as usize].queued = false);
                return false;
            }
        }
        true
    }

    /// Splits a cell by the counts of its members, and adds what happened to `trace`.
    fn split(&mut self, start: u32, mut trace: u64) -> u64 {
        let PartitionCell { len, touched, queued } = self.cells[start as usize];
        self.cells[start as usize].touched = 0;
        let (first, end) = (start + len - touched, start + len);
        self.order[first as usize..end as usize].sort_unstable_by_key(|&v| self.members[v].count);
        let mark = self.mark();
        for position in (first..end).rev() {
            let vertex = self.order[position as usize];
            let count = std::mem::take(&mut self.members[vertex].count);
            self.members[vertex].position = position;
            if position == first || self.members[self.order[position as usize - 1]].count != count {
                let event = u64::from(position) << 32 | u64::from(count);
                trace = (trace.rotate_left(23) ^ event).wrapping_mul(0x9e37_79b9_7f4a_7c15);
                if position > start {
                    self.split_off(start, position);
                }
            }
        }
        // Hopcroft: the largest part splits nothing that the whole and the others do not.
        let parts = self.trail[mark..].iter().copied().chain([start]);
        let largest = parts.max_by_key(|&part| self.cells[part as usize].len).filter(|_| !queued);
        for index in mark..=self.mark() {
            let part = self.trail.get(index).copied().unwrap_or(start);
            if Some(part) != largest {
                self.enqueue(part);
            }
        }
        trace
    }

    fn split_off(&mut self, cell: u32, from: u32) {
        let end = cell + self.cells[cell as usize].len;
        self.cells[cell as usize].len = from - cell;
        self.cells[from as usize].len = end - from;
        for &v in &self.order[from as usize..end as usize] {
            self.members[v].cell = from;
        }
        self.trail.push(from);
    }

    fn move_to(&mut self, vertex: Vertex, position: u32) {
        let (from, displaced) = (self.members[vertex].position, self.order[position as usize]);
        self.order.swap(from as usize, position as usize);
        self.members[displaced].position = from;
        self.members[vertex].position = position;
    }

    fn enqueue(&mut self, start: u32) {
        if !std::mem::replace(&mut self.cells[start as usize].queued, true) {
            self.queue.push_back(start);
        }
    }
}
