//! The part of a surface's universal cover that is in sight.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::point_set::PointSet;
use super::{Curvature, Isometry, SurfaceDrawing, SurfacePoint};
use crate::{Edge, Face, Flag, Table, Vertex};

/// The copies of a faulty drawing never close up. So each face gets at most so many, with so many more in all.
const MOST_COPIES: (usize, usize) = (8, 20_000);

/// What is worth making.
#[derive(Clone, Copy, Debug)]
pub struct ViewRange {
    /// Nothing beyond this distance from the origin is.
    pub distance: f64,
    /// Nor is a further copy of a tile that is smaller than this in z.
    pub smallest: f64,
    /// Nor are further copies once they have so many corners.
    pub corners: usize,
    /// But all that comes within this distance is made.
    pub needed: f64,
}

impl ViewRange {
    /// All that comes within this `distance`, and no more.
    pub fn within(distance: f64) -> Self {
        Self { distance, smallest: 0.0, corners: 0, needed: distance }
    }
}

/// Copies of the vertices, edges and faces of a map.
#[derive(Clone, Debug)]
pub struct Tiling {
    /// Its geometry.
    pub curvature: Curvature,
    /// The corners of edges and faces.
    pub points: Vec<SurfacePoint>,
    /// The copies of vertices.
    pub vertices: Vec<TilingVertex>,
    /// The copies of edges, each from its first end to its second.
    pub edges: Vec<(Edge, Range<usize>)>,
    /// The copies of faces.
    pub faces: Vec<TilingFace>,
}

/// A copy of a vertex.
#[derive(Clone, Copy, Debug)]
pub struct TilingVertex {
    /// Which.
    pub vertex: Vertex,
    /// Where.
    pub point: SurfacePoint,
    /// The length of the shortest stretch of an edge at it.
    pub room: f64,
}

/// A copy of a face.
#[derive(Clone, Debug)]
pub struct TilingFace {
    /// Which. In a Cayley map that is not listed, this is the number of its relation.
    pub face: Face,
    /// Its corners among the points, in the order of its tile.
    pub corners: Range<usize>,
    /// Whether they run clockwise.
    pub is_clockwise: bool,
    /// Its middle.
    pub centre: SurfacePoint,
}

impl Tiling {
    pub(crate) fn new(curvature: Curvature) -> Self {
        Self {
            curvature,
            points: Vec::new(),
            vertices: Vec::new(),
            edges: Vec::new(),
            faces: Vec::new(),
        }
    }

    pub(crate) fn add_points(
        &mut self,
        points: impl IntoIterator<Item = SurfacePoint>,
    ) -> Range<usize> {
        let first = self.points.len();
        self.points.extend(points);
        first..self.points.len()
    }
}

/// One tile, and where it is seen. That fixes where all others are.
#[derive(Clone, Copy, Debug)]
pub struct Viewpoint {
    pub(super) face: Face,
    /// From the coordinates of the drawing to those of the picture.
    pub isometry: Isometry,
}

impl SurfaceDrawing {
    /// From which the tiles are seen where their coordinates are.
    #[doc(hidden)]
    pub fn viewpoint(&self) -> Viewpoint {
        let size = |face: &Face| {
            (self.0.is_loose[*face], self.point(&self.tile(*face)[0]).size().to_bits())
        };
        let face = self.map().faces().min_by_key(size).unwrap_or(Face(0));
        Viewpoint { face, isometry: Isometry::turn(0.0, self.curvature()) }
    }

    /// What is seen from `viewpoint`. That is changed to the nearest tile, so that one can travel without
    /// end and lose no precision.
    #[doc(hidden)]
    pub fn tiling(&self, viewpoint: &mut Viewpoint, range: ViewRange) -> Tiling {
        let copies = self.copies(viewpoint, range);
        let (map, graph) = (self.map(), self.map().graph());
        let first_stretch = |flag: Flag| {
            let mut points = self.side(flag).0.map(|corner| self.point(corner));
            points.next().zip(points.next()).map_or(0.0, |(from, to)| from.distance(to))
        };
        let shortest = |v: Vertex| {
            graph
                .darts_at(v)
                .iter()
                .map(|&dart| first_stretch(Flag::left_of(dart)))
                .fold(f64::MAX, f64::min)
        };
        let mut rooms = Table::filled(graph.vertex_count(), None);
        // Each edge and each vertex belongs to the tile of one of its flags.
        let is_own = |flag: Flag| flag.is_left() && flag.dart().is_forward();
        let is_first =
            |flag: Flag| flag == Flag::left_of(graph.darts_at(graph.tail(flag.dart()))[0]);
        let mut tiling = Tiling::new(self.curvature());
        for (Viewpoint { face, isometry }, centre) in copies {
            let corners =
                tiling.add_points(self.tile(face).iter().map(|own| isometry * self.point(own)));
            for (index, flag) in corners
                .clone()
                .zip(self.tile(face))
                .filter_map(|(index, own)| Some((index, own.flag?)))
            {
                if is_first(flag) || is_first(map.other_edge(flag)) {
                    let vertex = graph.tail(flag.dart());
                    let room = *rooms[vertex].get_or_insert_with(|| shortest(vertex));
                    tiling.vertices.push(TilingVertex {
                        vertex,
                        point: tiling.points[index],
                        room,
                    });
                }
                if let Some(own) =
                    [flag, map.other_vertex(flag)].into_iter().find(|&own| is_own(own))
                {
                    let route =
                        tiling.add_points(self.side(own).0.map(|own| isometry * self.point(own)));
                    tiling.edges.push((own.dart().edge(), route));
                }
            }
            tiling.faces.push(TilingFace {
                face,
                corners,
                centre,
                is_clockwise: isometry.is_mirror(),
            });
        }
        tiling
    }

    /// The copies of tiles that are in sight, the nearest first, each with its centre.
    fn copies(
        &self,
        viewpoint: &mut Viewpoint,
        range: ViewRange,
    ) -> Vec<(Viewpoint, SurfacePoint)> {
        let count = self.map().face_count();
        let mut discs: Table<Face, Option<(SurfacePoint, f64)>> = Table::filled(count, None);
        let mut disc = |face: Face| {
            *discs[face].get_or_insert_with(|| {
                let centre = self.tile_centre(face);
                (
                    centre,
                    self.tile(face)
                        .iter()
                        .map(|own| centre.distance(self.point(own)))
                        .fold(0.0, f64::max),
                )
            })
        };
        let (mut met, mut nearest) = (PointSet::new(2e-5), Table::filled(count, f64::INFINITY));
        let mut found = vec![(*viewpoint, viewpoint.isometry * disc(viewpoint.face).0)];
        met.add(viewpoint.face.0, found[0].1, 0);
        let (mut queue, mut copies) = (BinaryHeap::from([Reverse((0, 0))]), Vec::new());
        let (mut further, mut least) = (0, f64::INFINITY);
        while let Some(Reverse((_, index))) = queue.pop() {
            let (own @ Viewpoint { face, isometry }, centre) = found[index];
            let (distance, radius) = (centre.size(), disc(face).1);
            if distance < least {
                (*viewpoint, least) =
                    (Viewpoint { face, isometry: isometry.renormalised() }, distance);
            }
            nearest[face] = nearest[face].min(distance);
            // A copy that is hardly further off than the nearest may reach into the Dirichlet domain.
            let is_needed = self.curvature() == Curvature::Spherical
                || distance - radius <= range.needed
                || distance <= nearest[face] + (4.0 * radius).min(0.5);
            let scale = if self.curvature() == Curvature::Flat {
                0.5
            } else {
                2.0 * (radius - distance).exp()
            };
            let is_seen =
                further < range.corners && 2.0 * radius.min(1.0) * scale >= range.smallest;
            if index > 0
                && (distance - radius > range.distance
                    || !(is_needed || is_seen)
                    || copies.len() > MOST_COPIES.0 * count + MOST_COPIES.1 + range.corners)
            {
                continue;
            }
            further += if is_needed { 0 } else { self.tile(face).len() };
            copies.push((own, centre));
            for flag in self.flags(face) {
                if self.curvature() == Curvature::Hyperbolic && index > 0 {
                    let near_end = self
                        .side(flag)
                        .0
                        .map(|own| (isometry * self.point(own)).size())
                        .fold(f64::MAX, f64::min);
                    if near_end > range.distance + 2.0 {
                        continue;
                    }
                }
                let (face, gluing) = self.across(flag);
                let isometry = isometry * gluing;
                let centre = isometry * disc(face).0;
                if met.find(face.0, centre).is_none() {
                    met.add(face.0, centre, 0);
                    queue.push(Reverse((centre.size().to_bits(), found.len())));
                    found.push((Viewpoint { face, isometry }, centre));
                }
            }
        }
        copies
    }
}
