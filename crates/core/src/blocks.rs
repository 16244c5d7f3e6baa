//! The blocks of a graph: its largest parts with no cut vertex (Hopcroft and Tarjan). Linear time.

use crate::{Dart, Edge, Graph, Table, Vertex};

impl Graph {
    /// The edges of each block. A bridge is a block; loops are left out.
    pub(crate) fn blocks(&self) -> Vec<Vec<Edge>> {
        struct Frame {
            vertex: Vertex,
            entry: Option<Dart>,
            next: usize,
            low: u32,
            /// Where the edges of this subtree begin on the stack.
            mark: usize,
        }
        let mut depth = Table::filled(self.vertex_count(), u32::MAX);
        let (mut blocks, mut edges, mut path) = (Vec::new(), Vec::new(), Vec::new());
        for root in self.vertices() {
            if depth[root] == u32::MAX {
                depth[root] = 0;
                path.push(Frame { vertex: root, entry: None, next: 0, low: 0, mark: 0 });
            }
            while let Some(frame) = path.last_mut() {
                let here = depth[frame.vertex];
                let Some(&dart) = self.darts_at(frame.vertex).get(frame.next) else {
                    let (low, mark) = (frame.low, frame.mark);
                    path.pop();
                    match path.last_mut() {
                        Some(_) if low + 1 >= here => blocks.push(edges.split_off(mark)),
                        Some(parent) => parent.low = parent.low.min(low),
                        None => {}
                    }
                    continue;
                };
                frame.next += 1;
                let vertex = self.head(dart);
                if depth[vertex] == u32::MAX {
                    depth[vertex] = here + 1;
                    let mark = edges.len();
                    edges.push(dart.edge());
                    path.push(Frame { vertex, entry: Some(dart), next: 0, low: here + 1, mark });
                } else if depth[vertex] < here && frame.entry != Some(dart.twin()) {
                    frame.low = frame.low.min(depth[vertex]);
                    edges.push(dart.edge());
                }
            }
        }
        blocks
    }
}
