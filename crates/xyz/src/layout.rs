//! The integer points of an xyz graph, their test against the definition, and their measures.

use toroidal_core::{Graph, Subject, Table, Vertex};

use crate::Surface;
use crate::axis::others;
use crate::surface::pairs_along;

/// For each axis, the coordinate of each face that lies across it.
pub(crate) type Coordinates = [Vec<u32>; 3];

/// A point for each vertex of an xyz graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    graph: Graph,
    points: Vec<[i64; 3]>,
}

impl Surface {
    /// The points that number the three faces at each vertex (Theorem 1).
    pub fn layout(&self) -> Layout {
        Layout::new(self, &self.face_counts.map(|count| (0..count as u32).collect()))
    }
}

impl Layout {
    pub(crate) fn new(surface: &Surface, planes: &Coordinates) -> Self {
        let point =
            |faces: &[u32; 3]| [0, 1, 2].map(|axis| planes[axis][faces[axis] as usize].into());
        Self {
            graph: surface.graph().clone(),
            points: surface.faces.values().iter().map(point).collect(),
        }
    }

    /// The points that came with `subject`, if they pass [`is_xyz`](Self::is_xyz). The values of each
    /// coordinate keep their order.
    pub fn given(subject: &Subject) -> Option<Self> {
        let mut points =
            subject.points.clone().filter(|points| points.len() == subject.graph.vertex_count())?;
        for axis in 0..3 {
            let mut values = Vec::from_iter(points.iter().map(|point| point[axis]));
            values.sort_unstable();
            values.dedup();
            points.iter_mut().for_each(|point| {
                point[axis] = values.partition_point(|&value| value < point[axis]) as i64
            });
        }
        Some(Self { graph: subject.graph.clone(), points }).filter(Self::is_xyz)
    }

    /// The point of each vertex. Each coordinate takes the values from 0 on.
    pub fn points(&self) -> &[[i64; 3]] {
        &self.points
    }

    /// Whether the definition holds: each line along an axis has no point or two, and those pairs
    /// are exactly the edges. It looks at nothing but the points and the graph.
    pub fn is_xyz(&self) -> bool {
        let ends = |edge| self.graph.ends(edge).map(Vertex::index);
        let mut edges =
            Vec::from_iter(self.graph.edges().map(ends).map(|[u, v]| [u.min(v), u.max(v)]));
        let pairs: Result<Vec<_>, _> = (0..3).map(|axis| pairs_along(&self.points, axis)).collect();
        pairs.map(|pairs| pairs.concat()).is_ok_and(|mut pairs| {
            pairs.sort_unstable();
            edges.sort_unstable();
            pairs == edges
        })
    }

    /// The number of values that each coordinate takes.
    pub fn size(&self) -> [usize; 3] {
        [0, 1, 2]
            .map(|axis| self.points.iter().map(|point| point[axis] as usize + 1).max().unwrap_or(0))
    }

    /// The volume of the box round the points.
    pub fn volume(&self) -> u128 {
        volume(self.size())
    }

    /// The number of pairs of edges that cross in space, by a sweep of each plane.
    pub fn crossings(&self) -> u64 {
        let spans: Table<toroidal_core::Edge, _> = (self.graph.edges())
            .map(|edge| self.graph.ends(edge).map(|v| self.points[v.index()]))
            .map(|[p, q]| (p.min(q), p.max(q)))
            .collect();
        let in_planes = |across: usize| {
            let [along, up] = others(across);
            // Events at one place sort as ends, crossings, starts, so that touching is no crossing.
            let mut events = Vec::new();
            for &(low, high) in spans.values() {
                if low[along] < high[along] {
                    events.extend([
                        (low[across], low[along], 1, low[up], 0),
                        (low[across], high[along], -1, low[up], 0),
                    ]);
                } else if low[up] < high[up] {
                    events.push((low[across], low[along], 0, low[up], high[up]));
                }
            }
            events.sort_unstable();
            let mut fenwick = vec![0i64; self.size()[up] + 1];
            let mut crossings = 0;
            for (_, _, change, low, high) in events {
                let below = |end: i64| {
                    let cells = std::iter::successors(Some(end as usize), |&cell| {
                        (cell > 0).then(|| cell & (cell - 1))
                    });
                    cells.map(|cell| fenwick[cell]).sum::<i64>()
                };
                if change == 0 {
                    crossings += below(high) - below(low + 1);
                }
                let mut cell = low as usize + 1;
                while change != 0 && cell < fenwick.len() {
                    fenwick[cell] += change;
                    cell += cell & cell.wrapping_neg();
                }
            }
            crossings as u64
        };
        (0..3).map(in_planes).sum()
    }
}

pub(crate) fn volume(size: [usize; 3]) -> u128 {
    size.iter().map(|&count| count.saturating_sub(1) as u128).product()
}
