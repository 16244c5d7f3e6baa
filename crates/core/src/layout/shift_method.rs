//! A drawing of any torus triangulation on a grid O(n) wide and O(n²) high, in linear time.
//!
//! This is the shift method of de Fraysseix, Pach and Pollack, made periodic as by Castelli Aleardi,
//! Devillers and Fusy. They first cut out a ring of triangles; here the drawing grows upwards and
//! downwards from an equator, and that ring is what remains between the two contours.
//!
//! A vertex joins a contour when its neighbours there are consecutive. The first and last edges
//! under it are stretched, and it goes where the slopes 1 and −1 meet. So no contour is steeper than
//! that, and the ring is drawn high enough for all its edges to be steeper.

use super::equator::equator;
use super::mutable_map::MutableMap;
use crate::{Dart, Point, Table, Vertex, Wrap};

/// Even, so that slopes meet at whole points.
const STRETCH: i64 = 2;

/// A vertex joins the contour. All darts run from left to right.
struct ContourStep {
    /// The contour under it, as a range of [`HalfDrawing::covered`].
    under: std::ops::Range<usize>,
    rising: Dart,
    falling: Dart,
}

/// The growth on one side of the equator, which is seen as the upper one.
struct HalfDrawing {
    steps: Vec<ContourStep>,
    covered: Vec<Dart>,
    /// The darts that have been on the contour, and whether they still are.
    on_contour: Table<Dart, bool>,
    /// How much later steps stretch each.
    stretch: Table<Dart, i64>,
}

/// What the contour offers to a vertex above it.
#[derive(Clone, Copy, Default)]
struct Foothold {
    edges: u32,
    triangles: u32,
    /// A dart of the contour whose triangle has this vertex as its tip.
    base: Dart,
}

impl HalfDrawing {
    fn new(mesh: &MutableMap, equator: &[Dart], placed: &mut Table<Vertex, bool>) -> Self {
        let (rotations, darts) = (&mesh.rotations, mesh.tails.len());
        let (on_contour, stretch) = (Table::filled(darts, false), Table::filled(darts, 0));
        let mut growth = Self { steps: Vec::new(), covered: Vec::new(), on_contour, stretch };
        let mut offers = Table::filled(mesh.vertex_count, Foothold::default());
        let mut news = Vec::new();
        for (index, &dart) in equator.iter().enumerate() {
            let arriving = equator[(index + equator.len() - 1) % equator.len()];
            growth.expose(mesh, [arriving, dart], &[dart], &mut offers, &mut news);
        }
        // First in, first out, so that the drawing grows in layers.
        let mut next = 0;
        while let Some(&v) = news.get(next) {
            next += 1;
            let Foothold { edges, triangles, base } = offers[v];
            if placed[v] || triangles == 0 || edges != triangles + 1 {
                continue;
            }
            placed[v] = true;
            let to_tip = |dart: Dart| rotations.along(rotations.along(dart)).twin();
            let from_tip = |dart: Dart| rotations.along(dart).twin();
            let leftward = std::iter::successors(Some(base), |&d| Some(to_tip(to_tip(d)).twin()));
            let first = leftward.take_while(|&dart| growth.on_contour[dart]).last().unwrap_or(base);
            let under =
                std::iter::successors(Some(first), |&dart| Some(rotations.along(from_tip(dart))));
            let start = growth.covered.len();
            growth.covered.extend(under.take(triangles as usize));
            growth.covered[start..].iter().for_each(|&dart| growth.on_contour[dart] = false);
            let end = growth.covered.len();
            let (rising, falling) = (to_tip(first), from_tip(growth.covered[end - 1]));
            growth.steps.push(ContourStep { under: start..end, rising, falling });
            growth.expose(mesh, [rising, falling], &[rising, falling], &mut offers, &mut news);
        }
        for ContourStep { under, rising, falling } in growth.steps.iter().rev() {
            growth.stretch[growth.covered[under.start]] += growth.stretch[*rising] + STRETCH;
            growth.stretch[growth.covered[under.end - 1]] += growth.stretch[*falling] + STRETCH;
        }
        growth
    }

    /// Offers the upward darts of the vertex between two darts of the contour, and its `new` darts.
    fn expose(
        &mut self,
        mesh: &MutableMap,
        [arriving, leaving]: [Dart; 2],
        new: &[Dart],
        offers: &mut Table<Vertex, Foothold>,
        news: &mut Vec<Vertex>,
    ) {
        for dart in
            mesh.rotations.around(leaving).skip(1).take_while(|&dart| dart != arriving.twin())
        {
            offers[mesh.head(dart)].edges += 1;
        }
        for &base in new {
            let tip = mesh.head(mesh.rotations.along(base));
            self.on_contour[base] = true;
            offers[tip] = Foothold { triangles: offers[tip].triangles + 1, base, ..offers[tip] };
            news.push(tip);
        }
    }

    /// For each step, the dart that rises to its vertex and that dart's final vector. `below` is the
    /// growth on the other side, for which the equator is stretched beforehand.
    fn rises(&self, equator: &[Dart], below: &HalfDrawing) -> Vec<(Dart, [i64; 2])> {
        let mut vectors = Table::filled(self.stretch.len(), [0; 2]);
        equator.iter().for_each(|&dart| vectors[dart] = [STRETCH + below.stretch[dart.twin()], 0]);
        let rise = |ContourStep { under, rising, falling }: &ContourStep| {
            let sum = |axis: usize| {
                self.covered[under.clone()].iter().map(|&d| vectors[d][axis]).sum::<i64>()
            };
            let (width, climb) = (sum(0) + 2 * STRETCH, sum(1));
            let (up, down) = ((width + climb) / 2, (width - climb) / 2);
            (vectors[*rising], vectors[*falling]) = ([up, up], [down, -down]);
            (*rising, [up + self.stretch[*rising], up])
        };
        self.steps.iter().map(rise).collect()
    }
}

/// Positions that fit the wraps of `mesh`.
pub(super) fn positions(mesh: &MutableMap) -> Table<Vertex, Point> {
    let (east, round) = equator(mesh);
    let west = Vec::from_iter(east.iter().rev().map(|dart| dart.twin()));
    let mut placed = Table::filled(mesh.vertex_count, false);
    east.iter().for_each(|&dart| placed[mesh.tails[dart]] = true);
    let upper = HalfDrawing::new(mesh, &east, &mut placed);
    let lower = HalfDrawing::new(mesh, &west, &mut placed);

    // Each vertex gets a grid point, and the tile in which that copy of it lies.
    let widths =
        east.iter().map(|&d| (d, [STRETCH + upper.stretch[d] + lower.stretch[d.twin()], 0]));
    let width: i64 = widths.clone().map(|(_, [x, _])| x).sum();
    let turned = lower.rises(&west, &upper).into_iter().map(|(dart, [x, y])| (dart, [-x, -y]));
    let mut spots = Table::filled(mesh.vertex_count, ([0; 2], Wrap::ZERO));
    for (dart, [dx, dy]) in
        widths.take(east.len() - 1).chain(upper.rises(&east, &lower)).chain(turned)
    {
        let ([x, y], tile) = spots[mesh.tails[dart]];
        spots[mesh.head(dart)] = ([x + dx, y + dy], tile + mesh.wraps.along(dart));
    }

    // The edges of the ring are those that lead into the next copy above.
    let class = |d: Dart| spots[mesh.tails[d]].1 + mesh.wraps.along(d) - spots[mesh.head(d)].1;
    let ring = Vec::from_iter(mesh.darts().filter(|&dart| round.cross(class(dart)) == 1));
    let across = class(ring[0]);
    let vectors = ring.iter().map(|&dart| {
        let ([x, y], [there_x, there_y]) = (spots[mesh.tails[dart]].0, spots[mesh.head(dart)].0);
        [there_x - x + class(dart).cross(across) * width, there_y - y]
    });
    let xs = vectors.clone().map(|[x, _]| x);
    let shear = -xs.clone().min().unwrap_or(0).midpoint(xs.max().unwrap_or(0));
    let height = vectors.map(|[x, y]| (x + shear).abs() - y).max().unwrap_or(0) + STRETCH;
    let position = |&([x, y], tile): &([i64; 2], Wrap)| {
        let up = y as f64 / height as f64;
        let along = (x as f64 - up * shear as f64) / width as f64;
        [0, 1].map(|i| along * round.vector()[i] + up * across.vector()[i] - tile.vector()[i])
    };
    spots.values().iter().map(position).collect()
}
