//! The exact search for a map with a given number of faces.
//!
//! Many faces must be short ones, and short closed walks are few. So those are listed, and each in turn
//! is taken as a face or ruled out, until enough are taken or the bound of `candidates` falls short.
//! When the list runs out, the walks that are one longer are listed in what is left of the graph.
//! Metzger and Ulrigg's PAGE also assembles faces from cycles; the bound is what differs.

use fastrand::Rng;

use super::Surfaces;
use super::candidates::{Assessor, Walk};
use super::completion::one_sided;
use super::partial_map::PartialMap;
use super::stabilisers::Stabilisers;
use super::walks::{Limits, Steps, WalkLister};
use crate::{Dart, Graph, Map, Stopped};

/// The search gives up rather than hold more darts of walks than this, or more entries in its lists.
const MOST_LISTED: usize = 1 << 25;
/// The first list grows beyond the mean length of a face only while it has at most so many darts
/// for each of the graph.
const FEW: usize = 40;

pub(super) enum Outcome {
    Found(Map),
    Refuted,
    /// Its steps ran out. It can go on.
    Paused,
    /// The walks are too many to list.
    GivenUp,
}

/// The walks that are still open at one depth: those of the list from `start` on.
#[derive(Clone, Copy)]
struct OpenWalks {
    start: usize,
    /// All longer walks are open too.
    listed: usize,
    /// The number of darts of walks when it began.
    dart_mark: usize,
    /// The face by which it was reached.
    face: Option<Walk>,
}

#[derive(Clone)]
pub(super) struct FaceSearch {
    map: PartialMap,
    lister: WalkLister,
    assessor: Assessor,
    darts: Vec<Dart>,
    walks: Vec<Walk>,
    levels: Vec<OpenWalks>,
    stabilisers: Stabilisers,
}

impl FaceSearch {
    /// With no walks listed yet.
    pub(super) fn new(graph: &Graph, surfaces: Surfaces) -> Self {
        Self {
            map: PartialMap::new(graph, surfaces),
            lister: WalkLister::new(graph),
            assessor: Assessor::new(graph),
            darts: Vec::new(),
            walks: Vec::new(),
            levels: vec![OpenWalks { start: 0, listed: 2, dart_mark: 0, face: None }],
            stabilisers: Stabilisers::default(),
        }
    }

    /// Before the search: a walk that is ruled out will take its images along.
    pub(super) fn with_symmetry(self, stabilisers: Stabilisers) -> Self {
        Self { stabilisers, ..self }
    }

    /// Before the search: lists the walks that matter for a map with so many `faces`, as far as that
    /// can be done in `most_steps`. Returns the most faces that any map can have.
    pub(super) fn prepare(
        &mut self,
        mut faces: usize,
        most_steps: u64,
        steps: &mut Steps,
    ) -> Result<usize, Stopped> {
        let sides = self.map.graph.dart_count();
        loop {
            let listed = self.levels[0].listed;
            faces =
                faces.min(self.assessor.most_faces(&self.map, &self.walks, &self.darts, listed));
            let mean = sides / faces.max(1);
            let darts = if listed < mean { MOST_LISTED } else { MOST_LISTED.min(FEW * sides) };
            let limits = Limits { steps: most_steps, darts, for_each_dart: usize::MAX };
            if listed >= mean + 2 || !self.lengthen(limits, steps)? {
                return Ok(faces);
            }
        }
    }

    /// Before the search: whether the shortest walks alone are enough to cover every side.
    pub(super) fn is_rich(&self) -> bool {
        let shortest = self.walks.chunk_by(|a, b| a.length == b.length).next().unwrap_or_default();
        shortest.iter().map(|walk| walk.length as usize).sum::<usize>()
            >= self.map.graph.dart_count()
    }

    /// Before the search: puts the walks of each length in a random order.
    pub(super) fn shuffle(&mut self, rng: &mut Rng) {
        self.walks.chunk_by_mut(|a, b| a.length == b.length).for_each(|alike| rng.shuffle(alike));
    }

    /// Lists the walks of the next length at the last level, unless they pass the `limits`.
    fn lengthen(&mut self, limits: Limits, steps: &mut Steps) -> Result<bool, Stopped> {
        let Some(level) = self.levels.last_mut() else { return Ok(false) };
        let (start, length) = (self.darts.len(), level.listed + 1);
        let is_complete = self.lister.list(&mut self.map, length, limits, &mut self.darts, steps);
        if is_complete != Ok(true) {
            self.darts.truncate(start);
            return is_complete;
        }
        level.listed = length;
        self.assessor.look_at(&self.map);
        let new = (start..self.darts.len())
            .step_by(length)
            .map(|at| Walk { start: at as u32, length: length as u32 });
        self.walks.extend(new.filter(|walk| self.assessor.may_fit(walk.of(&self.darts))));
        Ok(true)
    }

    /// Goes on seeking a map with at least so many `faces`, which must be the same at each call. On
    /// orientable surfaces that must be a number that Euler's formula allows.
    pub(super) fn run(
        &mut self,
        faces: usize,
        until: u64,
        steps: &mut Steps,
    ) -> Result<Outcome, Stopped> {
        while let Some(&OpenWalks { start, listed, .. }) = self.levels.last() {
            if steps.taken > until {
                return Ok(Outcome::Paused);
            }
            let open = &self.walks[start..];
            steps.take(self.map.graph.dart_count() + open.len() * listed)?;
            if self.assessor.most_faces(&self.map, open, &self.darts, listed) < faces {
                self.leave();
            } else if let Some(map) = self.finished(faces) {
                return Ok(Outcome::Found(map));
            } else if let Some(index) = self.assessor.choice(&self.map) {
                // It is ruled out at this level, once the deeper ones have tried it.
                let walk = self.walks.remove(start + index);
                if self.map.place(walk.of(&self.darts)) {
                    steps.take(self.stabilisers.count() * 10 * listed)?;
                    self.enter(walk, start, listed);
                }
            } else if listed >= self.map.free_sides() {
                self.leave();
            } else {
                let limits =
                    Limits { steps: 1 << 30, darts: MOST_LISTED, for_each_dart: usize::MAX };
                if !self.lengthen(limits, steps)? {
                    return Ok(Outcome::GivenUp);
                }
            }
            if self.walks.len() > MOST_LISTED {
                return Ok(Outcome::GivenUp);
            }
        }
        Ok(Outcome::Refuted)
    }

    fn enter(&mut self, face: Walk, above: usize, listed: usize) {
        let start = self.walks.len();
        self.levels.push(OpenWalks {
            start,
            listed,
            dart_mark: self.darts.len(),
            face: Some(face),
        });
        self.stabilisers.push(&self.map.graph, face.of(&self.darts));
        self.assessor.look_at(&self.map);
        for index in above..start {
            let walk = self.walks[index];
            if self.assessor.may_fit(walk.of(&self.darts)) {
                self.walks.push(walk);
            }
        }
    }

    fn leave(&mut self) {
        let Some(OpenWalks { start, dart_mark, face, .. }) = self.levels.pop() else { return };
        self.walks.truncate(start);
        self.darts.truncate(dart_mark);
        self.map.remove_last();
        self.stabilisers.pop();
        if let Some((face, above)) = face.zip(self.levels.last())
            && self.stabilisers.count() > 0
        {
            let is_image = self.stabilisers.orbit(&self.map.graph, face.of(&self.darts));
            self.walks.extract_if(above.start.., |walk| is_image(walk.of(&self.darts))).count();
        }
    }

    /// The sides that are left make at least one more face, and on an orientable surface Euler's
    /// formula may then demand a second.
    fn finished(&self, faces: usize) -> Option<Map> {
        let is_orientable = self.map.surfaces == Surfaces::Orientable;
        if self.map.face_count() + 1 + usize::from(is_orientable) < faces {
            return None;
        }
        let map = self.map.completed();
        Some(if is_orientable { map } else { one_sided(map) })
            .filter(|map| map.face_count() >= faces)
    }
}
