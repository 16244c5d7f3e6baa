//! The reduction algorithm of Kocay, Neilson and Szypowski (Algorithm 5.1), in linear time.
//!
//! Loops are removed (3.1). Vertices of degree 3, 4 and 5 are deleted and their holes triangulated
//! (3.5), until T3, T4 or a 6-regular triangulation is left (3.8). That is drawn, and the vertices
//! return in reverse order, each where it sees all its neighbours (section 5).
//!
//! One departure: the paper lets a diagonal be added wherever it is no loop. It must also not run
//! beside an edge with the same ends and wrap, or the two would bound a disc, against its 1.1.

use std::collections::{HashSet, VecDeque};

use super::mutable_map::{EdgeKey, MutableMap, key, mean};
use super::regular;
use crate::{Control, Dart, Point, Stopped, Table, Vertex, Wrap};

struct Deletion {
    vertex: Vertex,
    /// Its neighbours counter-clockwise, starting where the diagonals do, with the wraps to them.
    around: Vec<(Vertex, Wrap)>,
}

struct Reducer {
    mesh: MutableMap,
    present: HashSet<EdgeKey>,
    /// A dart at each vertex that is left.
    anchors: Table<Vertex, Option<Dart>>,
}

/// Positions that fit the wraps of `mesh`. Loops are straightened again, which the paper does not
/// prove safe; the certificate decides.
pub(super) fn positions(
    mut mesh: MutableMap,
    control: &Control,
) -> Result<Table<Vertex, Point>, Stopped> {
    let count = mesh.vertex_count;
    remove_loops(&mut mesh);
    let present = mesh.edges().map(|edge| mesh.key(edge.dart())).collect();
    let anchors = mesh.anchors().values().iter().copied().map(Some).collect();
    // First in, first out: deletions spread over the map, and few depend on one another.
    let mut queue: VecDeque<Vertex> = (0..mesh.vertex_count).map(Vertex::new).collect();
    let mut reducer = Reducer { mesh, present, anchors };
    let mut deletions = Vec::new();
    while let Some(vertex) = queue.pop_front() {
        if let Some(deletion) = reducer.delete(vertex) {
            queue.extend(deletion.around.iter().map(|&(neighbour, _)| neighbour));
            deletions.push(deletion);
            if deletions.len() % 1024 == 0 {
                control.check()?;
            }
        }
    }
    let mut positions = Table::filled(reducer.mesh.vertex_count, [0.0; 2]);
    let left = Vec::from_iter(reducer.anchors.values().iter().flatten().copied());
    regular::place(&reducer.mesh, &left, &mut positions);
    for Deletion { vertex, around } in deletions.into_iter().rev() {
        let corner =
            |&(v, wrap): &(Vertex, Wrap)| [0, 1].map(|i| positions[v][i] + wrap.vector()[i]);
        let hole = Vec::from_iter(around.iter().map(corner));
        positions[vertex] = match hole.len() {
            3 => mean(&hole),
            4 => mean(&[hole[0], hole[2]]),
            _ => mean(&kernel(&hole)),
        };
    }
    Ok(positions.values()[..count].to_vec().into())
}

/// Subdivides each loop, and joins the new vertex to the tips of the two triangles beside it.
fn remove_loops(mesh: &mut MutableMap) {
    for edge in mesh.edges() {
        if mesh.is_loop(edge.dart()) {
            let rest = mesh.subdivide(edge);
            for dart in [rest.dart(), edge.dart().twin()] {
                let (corners, wrap) = mesh.ear(dart);
                mesh.connect(corners, wrap);
            }
        }
    }
}

impl Reducer {
    fn delete(&mut self, vertex: Vertex) -> Option<Deletion> {
        let mesh = &mut self.mesh;
        let mut spokes = Vec::from_iter(mesh.rotations.around(self.anchors[vertex]?).take(6));
        let degree = Some(spokes.len()).filter(|&degree| degree < 6)?;
        let fans_out = |&start: &usize| {
            (2..degree - 1).map(|step| [spokes[start], spokes[(start + step) % degree]]).all(
                |[a, b]| {
                    let (from, to) = (mesh.head(a), mesh.head(b));
                    let wrap = mesh.wraps.along(b) - mesh.wraps.along(a);
                    from != to && !self.present.contains(&key(from, to, wrap))
                },
            )
        };
        let start = (0..degree).find(fans_out)?;
        spokes.rotate_left(start);
        let around =
            spokes.iter().map(|&spoke| (mesh.head(spoke), mesh.wraps.along(spoke))).collect();

        let mut side = mesh.rotations.along(spokes[0]);
        for &spoke in &spokes {
            self.anchors[mesh.head(spoke)] = Some(mesh.rotations.along(spoke));
            self.present.remove(&mesh.key(spoke));
        }
        spokes.iter().for_each(|spoke| mesh.rotations.remove(spoke.twin()));
        self.anchors[vertex] = None;
        for _ in 3..degree {
            let (corners, wrap) = mesh.ear(side);
            side = mesh.connect(corners, wrap);
            self.present.insert(mesh.key(side));
        }
        Some(Deletion { vertex, around })
    }
}

/// The corners of the region from which all of `polygon` is seen. Where rounding leaves none, those
/// of the polygon.
fn kernel(polygon: &[Point]) -> Vec<Point> {
    let sides = |points: &[Point]| {
        Vec::from_iter((0..points.len()).map(|i| [points[i], points[(i + 1) % points.len()]]))
    };
    let mut region = polygon.to_vec();
    for [a, b] in sides(polygon) {
        let height = |p: Point| (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);
        let clipped = sides(&region).into_iter().flat_map(|[p, q]| {
            let share = height(p) / (height(p) - height(q));
            let cut =
                (height(p) * height(q) < 0.0).then(|| [0, 1].map(|i| p[i] + share * (q[i] - p[i])));
            (height(p) >= 0.0).then_some(p).into_iter().chain(cut)
        });
        region = clipped.collect();
    }
    if region.is_empty() { polygon.to_vec() } else { region }
}
