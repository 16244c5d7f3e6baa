//! A linear, parallel proof that a straight-line drawing with convex faces has no crossing.
//!
//! Sort the darts at each vertex by angle, and trace the faces. If each closes up as a convex
//! polygon, the faces fit round every edge and vertex, so they cover the torus a whole number of
//! times. That number is their total area, and if it is 1, nothing overlaps.
//!
//! All of it is in integers, for coordinates that are multiples of 2⁻⁵², as ours are. A drawing that
//! does not pass goes to the sweep.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use crate::{Dart, Drawing, Vertex, Wrap};

const UNIT: i64 = 1 << 52;
const LARGEST_WRAP: u32 = 1000;
const CHUNK: usize = 4096;

type Vector = [i64; 2];

/// What follows a dart along its face, and whether the face is then at its least point.
#[derive(Clone, Copy, Default)]
struct Successor(u32);

impl Successor {
    fn dart(self) -> Dart {
        Dart(self.0 >> 1)
    }

    fn is_least(self) -> bool {
        self.0 & 1 == 1
    }
}

fn cross(a: Vector, b: Vector) -> i128 {
    i128::from(a[0]) * i128::from(b[1]) - i128::from(a[1]) * i128::from(b[0])
}

/// Whether the drawing is proved crossing-free.
pub(super) fn tiles_once(drawing: &Drawing) -> bool {
    let graph = drawing.graph();
    let is_whole = |x: &f64| (x * UNIT as f64) as i64 as f64 == x * UNIT as f64;
    if drawing.bent_edges().len() > 0
        || !drawing
            .positions()
            .values()
            .par_iter()
            .with_min_len(CHUNK)
            .all(|p| p.iter().all(is_whole))
    {
        return false;
    }
    let vector = |dart: Dart, from: Vertex, to: Vertex| {
        let [from, to] = [from, to].map(|v| drawing.positions()[v]);
        let Wrap(a, b) = drawing.wraps().along(dart);
        let offset = |axis: usize, wrap: i32| {
            ((to[axis] - from[axis]) * UNIT as f64) as i64 + i64::from(wrap) * UNIT
        };
        (a.unsigned_abs().max(b.unsigned_abs()) <= LARGEST_WRAP)
            .then(|| [offset(0, a), offset(1, b)])
    };
    let links: Vec<AtomicU32> =
        std::iter::repeat_with(AtomicU32::default).take(graph.dart_count()).collect();
    let link_corners = |fan: &mut Vec<(Vector, Dart)>, v: Vertex| {
        fan.clear();
        for (dart, head) in graph.darts_with_heads(v) {
            fan.push((vector(dart, v, head).filter(|&vector| vector != [0; 2])?, dart));
        }
        let is_back = |vector: Vector| vector < [0; 2];
        fan.sort_unstable_by(|&(a, _), &(b, _)| {
            is_back(a).cmp(&is_back(b)).then_with(|| 0.cmp(&cross(a, b)))
        });
        let mut last = *fan.last()?;
        for &(next, arriving) in &*fan {
            let (turn, is_reversed) = (cross(last.0, next), is_back(last.0) != is_back(next));
            (turn > 0 || (turn == 0 && is_reversed)).then_some(())?;
            let is_least = !is_back(last.0) && !is_back(next);
            links[arriving.twin().index()].store(last.1.0 << 1 | u32::from(is_least), Relaxed);
            last = (next, arriving);
        }
        Some(())
    };
    let vertices = (0..graph.vertex_count()).into_par_iter().with_min_len(CHUNK).map(Vertex::new);
    if vertices.try_for_each_init(Vec::new, link_corners).is_none() {
        return false;
    }

    // A face that winds once has one least point, so each is traced from there.
    let link = |dart: Dart| Successor(links[dart.index()].load(Relaxed));
    let trace = |last: Dart| {
        let (mut dart, mut tile, mut length, mut area) = (last, Wrap::ZERO, 0, 0);
        while length == 0 || !link(dart).is_least() {
            dart = link(dart).dart();
            let wrap = drawing.wraps().along(dart);
            // The area of a closed torus map depends on its wraps alone.
            (area, tile, length) = (area + i128::from(tile.cross(wrap)), tile + wrap, length + 1);
            (tile.0.unsigned_abs().max(tile.1.unsigned_abs()) < 1 << 30).then_some(())?;
        }
        (dart == last && tile == Wrap::ZERO).then_some((length, area))
    };
    let darts = (0..graph.dart_count()).into_par_iter().with_min_len(CHUNK).map(Dart::new);
    let faces = darts.filter(|&dart| link(dart).is_least()).map(trace);
    faces.try_reduce(|| (0, 0), |a, b| Some((a.0 + b.0, a.1 + b.1)))
        == Some((graph.dart_count(), 2))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::certificate::{Segments, first_fault};
    use crate::{Edge, Table, named};

    fn lattice(name: &str, [m, n]: [usize; 2], turns: f64) -> Drawing {
        let position = |v: Vertex| {
            [turns * (v.index() / n) as f64 / m as f64, (v.index() % n) as f64 / n as f64]
        };
        let graph = named(&format!("{name}:{m},{n}"), 1000).unwrap().graph;
        Drawing::with_shortest_edges(graph, Table::from_fn(m * n, position))
    }

    #[test]
    fn a_double_cover_is_refused_though_it_is_right_everywhere_locally() {
        assert!(tiles_once(&lattice("grid", [7, 5], 1.0)));
        assert!(!tiles_once(&lattice("grid", [7, 5], 2.0)));
    }

    #[test]
    fn it_never_accepts_what_the_sweep_refuses() {
        let (mut rng, mut counts) = (fastrand::Rng::with_seed(3), [0; 2]);
        for name in ["grid", "tri"].repeat(1500) {
            let mut drawing = lattice(name, [4, 4], 1.0);
            for _ in 0..rng.usize(1..4) {
                let coordinate = &mut drawing.positions[Vertex(rng.u32(..16))][rng.usize(..2)];
                *coordinate = (*coordinate + f64::from(rng.i32(-4..=4)) / 16.0).rem_euclid(1.0);
            }
            drawing.wraps[Edge(0)].0 += i32::from(rng.u8(..20) == 0);
            let (tiles, is_clean) =
                (tiles_once(&drawing), first_fault(&Segments::new(&drawing)) == Ok(None));
            assert!(is_clean || !tiles);
            assert!(name == "grid" || tiles == is_clean);
            counts[usize::from(tiles)] += 1;
        }
        assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
    }
}
