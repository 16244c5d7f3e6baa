//! Seeded random torus triangulations and relabellings, for tests and benchmarks.

use std::collections::HashSet;

use crate::{Dart, Error, FaceList, Graph, Map};

/// A simple triangulation of the torus with no symmetry to speak of, as its triangles.
///
/// It starts from `columns` by `rows` squares (at least 3 each way), each cut by a diagonal, and
/// tries `flips` random flips. A flip is refused if it would take a degree below 4 or above 9.
pub fn triangles(columns: usize, rows: usize, flips: usize, seed: u64) -> Vec<Vec<usize>> {
    let (columns, rows) = (columns.max(3), rows.max(3));
    let mut rng = fastrand::Rng::with_seed(seed);
    let at = |i: usize, j: usize| i % columns * rows + j % rows;
    let mut rotations: Vec<Vec<usize>> = (0..columns * rows)
        .map(|v| {
            let (i, j) = (v / rows + columns, v % rows + rows);
            let ring =
                [(i + 1, j), (i + 1, j + 1), (i, j + 1), (i - 1, j), (i - 1, j - 1), (i, j - 1)];
            ring.map(|(i, j)| at(i, j)).to_vec()
        })
        .collect();
    for _ in 0..flips {
        let u = rng.usize(..rotations.len());
        let slot = rng.usize(..rotations[u].len());
        let [right, v, left] =
            [0, 1, 2].map(|step| rotations[u][(slot + step) % rotations[u].len()]);
        let roomy = rotations[u].len().min(rotations[v].len()) > 4;
        if roomy
            && rotations[left].len().max(rotations[right].len()) < 9
            && !rotations[left].contains(&right)
        {
            rotations[u].retain(|&w| w != v);
            rotations[v].retain(|&w| w != u);
            for (corner, after, new) in [(left, u, right), (right, v, left)] {
                let place = rotations[corner].iter().position(|&w| w == after).map_or(0, |p| p + 1);
                rotations[corner].insert(place, new);
            }
        }
    }
    let mut triangles = Vec::with_capacity(2 * rotations.len());
    for (u, ring) in rotations.iter().enumerate() {
        let corners = ring.iter().zip(ring.iter().cycle().skip(1));
        triangles.extend(corners.filter(|&(&v, &w)| u < v.min(w)).map(|(&v, &w)| vec![u, v, w]));
    }
    triangles
}

/// The same as [`triangles`], glued into a surface.
pub fn triangulation(
    columns: usize,
    rows: usize,
    flips: usize,
    seed: u64,
) -> Result<FaceList, Error> {
    FaceList::new(columns.max(3) * rows.max(3), &triangles(columns, rows, flips, seed))
}

/// `graph` with its vertices renumbered, and its edges shuffled and turned, at random.
pub fn relabelled(graph: &Graph, seed: u64) -> Graph {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut names: Vec<_> = graph.vertices().collect();
    rng.shuffle(&mut names);
    let turned = |dart: Dart| if rng.bool() { dart } else { dart.twin() };
    let mut darts: Vec<Dart> = graph.edges().map(|edge| edge.dart()).map(turned).collect();
    rng.shuffle(&mut darts);
    let ends = darts.iter().map(|&d| [graph.tail(d), graph.head(d)].map(|v| names[v.index()]));
    Graph::from_ends(graph.vertex_count(), ends)
}

/// A simple graph on `vertex_count` vertices with `edge_count` random edges, or all that fit.
pub fn simple_graph(vertex_count: usize, edge_count: usize, seed: u64) -> Result<Graph, Error> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let (mut seen, mut edges) = (HashSet::new(), Vec::new());
    while edges.len() < edge_count.min(vertex_count * vertex_count.saturating_sub(1) / 2) {
        let [u, v] = [(); 2].map(|()| rng.usize(..vertex_count));
        if u < v && seen.insert((u, v)) {
            edges.push((u, v));
        }
    }
    Graph::new(vertex_count, edges)
}

/// Nests `depth` rotations of triangles in the last of `triangles`. Averaging shrinks each ring by a
/// constant factor, so the result is a test of precision.
pub fn nest(triangles: &mut Vec<Vec<usize>>, depth: usize) {
    let first = triangles.iter().flatten().max().map_or(0, |last| last + 1);
    for start in (first..).step_by(3).take(depth) {
        let (Some(outer), inner) = (triangles.pop(), [start, start + 1, start + 2]) else { return };
        for (i, j) in [(0, 1), (1, 2), (2, 0)] {
            triangles
                .extend([vec![outer[i], outer[j], inner[i]], vec![inner[i], outer[j], inner[j]]]);
        }
        triangles.push(inner.into());
    }
}

/// A random tree with `more` edges, which may be loops or parallel, and with random rotations.
pub fn tree_and_chords(
    [vertices, more]: [usize; 2],
    may_twist: bool,
    rng: &mut fastrand::Rng,
) -> Map {
    let mut ends = Vec::from_iter((1..vertices).map(|v| (rng.usize(..v), v)));
    ends.extend((0..more).map(|_| (rng.usize(..vertices), rng.usize(..vertices))));
    let graph = Graph::new(vertices, ends).expect("it has these vertices");
    let twisted = Vec::from_iter(graph.edges().filter(|_| may_twist && rng.bool()));
    let rotation = |v| {
        let mut edges: Vec<crate::Edge> =
            graph.darts_at(v).iter().map(|dart| dart.edge()).collect();
        rng.shuffle(&mut edges);
        edges
    };
    Map::from_signed_rotations(
        graph.clone(),
        &Vec::from_iter(graph.vertices().map(rotation)),
        &twisted,
    )
    .expect("each rotation has the edges of its vertex")
}
