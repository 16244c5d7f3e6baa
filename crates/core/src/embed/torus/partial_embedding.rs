//! An embedding of part of a graph, which grows and shrinks like a stack.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use crate::graph::HandleSet;
use crate::topology::RotationSystem;
use crate::{Dart, Graph, Map, Table, Vertex};

/// Faces are numbered as they are made.
pub(super) type FaceId = u32;

/// The face of a corner in which nothing more can be placed.
pub(super) const CLOSED: FaceId = u32::MAX;

/// A vertex of higher degree is a hub, round which it is too slow to walk.
const HUB_DEGREE: usize = 24;

/// The corners in which the two ends of a path go; `None` at a vertex that has no dart yet.
pub(super) type EndCorners = [Option<Dart>; 2];

enum EmbeddingChange {
    Placed(Dart),
    Relabelled(Dart, FaceId),
}

pub(super) struct PartialEmbedding {
    pub(super) graph: Graph,
    pub(super) rotations: RotationSystem,
    /// The first dart placed at each vertex.
    anchor: Table<Vertex, Option<Dart>>,
    face: Table<Dart, FaceId>,
    /// The length of the trail when each dart was placed; `u32::MAX` while it is not.
    time: Table<Dart, u32>,
    /// The open corners of hubs, for finding them by face.
    hub_corners: BTreeSet<(Vertex, FaceId, Dart)>,
    trail: Vec<EmbeddingChange>,
    stops: HandleSet<Dart>,
}

/// The stretches of face that lead from each of some corners to the next of them.
pub(super) struct Gaps {
    /// The darts of each stretch; `None` for the longest, which was not walked to its end.
    pub(super) darts: Vec<Option<Vec<Dart>>>,
    /// The corner at which each stretch but the longest ends.
    ends: Vec<Option<Dart>>,
}

impl PartialEmbedding {
    pub(super) fn new(graph: &Graph) -> Self {
        Self {
            graph: graph.clone(),
            rotations: RotationSystem::new(graph.dart_count()),
            anchor: Table::filled(graph.vertex_count(), None),
            face: Table::filled(graph.dart_count(), CLOSED),
            time: Table::filled(graph.dart_count(), u32::MAX),
            hub_corners: BTreeSet::new(),
            trail: Vec::new(),
            stops: HandleSet::new(graph.dart_count()),
        }
    }

    #[inline]
    pub(super) fn has_vertex(&self, vertex: Vertex) -> bool {
        self.anchor[vertex].is_some()
    }

    /// Whether `dart` was placed before the trail reached `mark`.
    #[inline]
    pub(super) fn had_dart(&self, dart: Dart, mark: usize) -> bool {
        (self.time[dart] as usize) < mark
    }

    #[inline]
    pub(super) fn has_dart(&self, dart: Dart) -> bool {
        self.time[dart] != u32::MAX
    }

    /// Just one dart of each placed vertex is its anchor.
    pub(super) fn is_anchor(&self, dart: Dart) -> bool {
        self.anchor[self.graph.tail(dart)] == Some(dart)
    }

    pub(super) fn darts(&self) -> impl Iterator<Item = Dart> {
        self.trail.iter().filter_map(|change| match change {
            EmbeddingChange::Placed(dart) => Some(*dart),
            EmbeddingChange::Relabelled(..) => None,
        })
    }

    #[inline]
    pub(super) fn face(&self, corner: Dart) -> FaceId {
        self.face[corner]
    }

    pub(super) fn corners(&self, vertex: Vertex) -> impl Iterator<Item = Dart> + Clone {
        self.anchor[vertex].into_iter().flat_map(|anchor| self.rotations.around(anchor))
    }

    pub(super) fn is_hub(&self, vertex: Vertex) -> bool {
        self.graph.degree(vertex) > HUB_DEGREE
    }

    pub(super) fn corners_in(&self, vertex: Vertex, face: FaceId) -> impl Iterator<Item = Dart> {
        self.corners_among(vertex, face..=face)
    }

    pub(super) fn corners_among(
        &self,
        vertex: Vertex,
        faces: RangeInclusive<FaceId>,
    ) -> impl Iterator<Item = Dart> {
        let keys = (vertex, *faces.start(), Dart(0))..=(vertex, *faces.end(), Dart(u32::MAX));
        let indexed = self.is_hub(vertex).then(|| self.hub_corners.range(keys).map(|key| key.2));
        let in_faces = move |corner: &Dart| faces.contains(&self.face[*corner]);
        let walked = indexed.is_none().then(|| self.corners(vertex).filter(in_faces));
        indexed.into_iter().flatten().chain(walked.into_iter().flatten())
    }

    /// Returns the old face.
    fn set_face(&mut self, corner: Dart, face: FaceId) -> FaceId {
        let vertex = self.graph.tail(corner);
        let old = std::mem::replace(&mut self.face[corner], face);
        if old != face && self.is_hub(vertex) {
            self.hub_corners.remove(&(vertex, old, corner));
            self.hub_corners.extend((face != CLOSED).then_some((vertex, face, corner)));
        }
        old
    }

    /// Puts `dart` in `corner`, or first at its tail. The corner after it gets `face`.
    pub(super) fn place(&mut self, dart: Dart, corner: Option<Dart>, face: FaceId) {
        match corner {
            Some(corner) => drop(self.rotations.splice(corner, dart)),
            None => self.anchor[self.graph.tail(dart)] = Some(dart),
        }
        self.set_face(dart, face);
        self.time[dart] = self.trail.len() as u32;
        self.trail.push(EmbeddingChange::Placed(dart));
    }

    /// Places a path whose inner vertices are new.
    pub(super) fn place_path(
        &mut self,
        path: &[Dart],
        [mut corner, last]: EndCorners,
        face: FaceId,
    ) {
        for (index, &dart) in path.iter().enumerate() {
            self.place(dart, corner, face);
            self.place(dart.twin(), last.filter(|_| index + 1 == path.len()), face);
            corner = Some(dart.twin());
        }
    }

    /// The ways to put the ends of `path` into corners of `face`, or of any. A path back to its own start
    /// can also end just after its first dart.
    pub(super) fn ways(&self, path: &[Dart], face: Option<FaceId>) -> Vec<EndCorners> {
        let [start, end] = [self.graph.tail(path[0]), self.graph.head(path[path.len() - 1])];
        let [starts, mut ends] = [start, end].map(|v| -> Vec<Option<Dart>> {
            match face {
                _ if !self.has_vertex(v) => vec![None],
                Some(face) => self.corners_in(v, face).map(Some).collect(),
                None => self.corners(v).map(Some).collect(),
            }
        });
        if start == end {
            ends.retain(Option::is_some);
            ends.push(Some(path[0]));
        }
        starts.iter().flat_map(|&from| ends.iter().map(move |&to| [from, to])).collect()
    }

    pub(super) fn relabel(&mut self, corner: Dart, face: FaceId) {
        let old = self.set_face(corner, face);
        self.trail.push(EmbeddingChange::Relabelled(corner, old));
    }

    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn undo(&mut self, mark: usize) {
        while self.trail.len() > mark
            && let Some(change) = self.trail.pop()
        {
            match change {
                EmbeddingChange::Relabelled(corner, face) => _ = self.set_face(corner, face),
                EmbeddingChange::Placed(dart) => {
                    self.anchor[self.graph.tail(dart)].take_if(|anchor| *anchor == dart);
                    self.rotations.remove(dart);
                    self.set_face(dart, CLOSED);
                    self.time[dart] = u32::MAX;
                }
            }
        }
    }

    /// Walks on from all `corners` in step, so that the cost is that of all stretches but the longest.
    pub(super) fn gaps(&mut self, corners: &[Dart]) -> Gaps {
        self.stops.clear();
        corners.iter().for_each(|&corner| _ = self.stops.insert(corner));
        let mut gaps = Gaps { darts: vec![None; corners.len()], ends: vec![None; corners.len()] };
        let mut walks: Vec<(usize, Vec<Dart>)> =
            corners.iter().map(|&c| vec![c]).enumerate().collect();
        let mut turn = 0;
        while walks.len() > 1 {
            turn = if turn + 1 < walks.len() { turn + 1 } else { 0 };
            let walk = &mut walks[turn].1;
            let next = self.rotations.along(walk[walk.len() - 1]);
            if self.stops.contains(next) {
                let (index, walk) = walks.swap_remove(turn);
                (gaps.darts[index], gaps.ends[index]) = (Some(walk), Some(next));
            } else {
                walk.push(next);
            }
        }
        gaps
    }

    /// `corners`, all of one face, in their order along it.
    pub(super) fn in_face_order(&mut self, mut corners: Vec<Dart>) -> Vec<Dart> {
        if corners.len() < 3 {
            return corners;
        }
        corners.sort_unstable();
        let ends = self.gaps(&corners).ends;
        self.stops.clear();
        ends.iter().flatten().for_each(|&end| _ = self.stops.insert(end));
        let first = corners.iter().copied().find(|&corner| !self.stops.contains(corner));
        std::iter::successors(first, |corner| ends[corners.binary_search(corner).ok()?]).collect()
    }

    /// The map, once every dart is placed.
    pub(super) fn map(&self) -> Map {
        Map::from_successors(self.graph.clone(), self.rotations.next.clone())
    }
}
