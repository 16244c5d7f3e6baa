//! Puts an edge or a star into a map with the fewest crossings, by breadth-first search in the dual.
//!
//! Both are exact for the map as it is (Chimani, Gutwenger, Mutzel and Wolf, 2009). Ties are broken
//! at random, so that repeated moves wander over the drawings that are equally good.

use fastrand::Rng;
use toroidal_core::{Dart, Table, Vertex};

use super::map::{Corner, Planarisation};
use crate::polylines::heat_bath;

/// A way into the face on the left of `dart`.
#[derive(Clone, Copy)]
struct Entry {
    dart: Dart,
    /// The index of the entry whose face it comes from.
    from: u32,
    crossings: u32,
}

/// What the searches know of the face on the left of a dart.
#[derive(Clone, Copy, Default)]
struct Visit {
    /// The last search that reached it.
    search: u64,
    /// How many searches in a row have reached it for one star, and with how many crossings in all.
    run: u32,
    total: u32,
}

/// The memory of the searches.
pub(super) struct Inserter {
    pub(super) rng: Rng,
    entries: Vec<Entry>,
    visits: Table<Dart, Visit>,
    search: u64,
}

impl Inserter {
    pub(super) fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), entries: Vec::new(), visits: Table::default(), search: 0 }
    }

    /// Visits the faces within `most` crossings of `start`, until it meets a dart that `is_goal`.
    /// Returns that dart, and the index of the entry into its face.
    fn explore(
        &mut self,
        map: &mut Planarisation,
        start: Vertex,
        most: u32,
        mut visit: impl FnMut(Dart, &mut Visit, u32) -> bool,
    ) -> Option<(Dart, usize)> {
        while self.visits.len() < map.links.len() {
            self.visits.push(Visit::default());
        }
        self.search += 1;
        self.entries.clear();
        self.entries.extend(map.darts_at(start).map(|dart| Entry { dart, from: 0, crossings: 0 }));
        let (mut index, mut level_end, mut found, mut sides) = (0, 0, None, 0);
        while found.is_none() && index < self.entries.len() {
            if index == level_end {
                level_end = self.entries.len();
            }
            self.entries.swap(index, self.rng.usize(index..level_end));
            let Entry { dart: first, crossings, .. } = self.entries[index];
            if self.visits[first].search != self.search {
                for dart in map.boundary(first) {
                    sides += 1;
                    let is_goal = visit(dart, &mut self.visits[dart], crossings);
                    self.visits[dart].search = self.search;
                    if is_goal {
                        found = Some((dart, index));
                        break;
                    }
                    if crossings < most && self.visits[dart.twin()].search != self.search {
                        let (from, crossings) = (index as u32, crossings + 1);
                        self.entries.push(Entry { dart: dart.twin(), from, crossings });
                    }
                }
            }
            index += 1;
        }
        map.steps += 50 + 11 * sides;
        found
    }

    /// Draws the graph's `dart` along the way that the search found, from its end back to its start.
    fn follow(&self, map: &mut Planarisation, dart: Dart, mut corner: Corner, index: usize) {
        let mut entry = self.entries[index];
        map.steps += 60 * u64::from(entry.crossings + 1);
        while entry.crossings > 0 {
            let [near, far] = map.subdivide(entry.dart);
            map.connect([near, corner], dart);
            (corner, entry) = (far, self.entries[entry.from as usize]);
        }
        map.connect([Corner::LeftOf(entry.dart), corner], dart);
    }

    /// Puts in the edge of `dart`. Its ends must be joined up already.
    pub(super) fn insert_edge(&mut self, map: &mut Planarisation, dart: Dart) {
        let goals = Vec::from_iter(map.darts_at(map.graph.head(dart)));
        // A mark that no count reaches spares the search a look at each tail.
        self.mark(map, &goals);
        let found =
            self.explore(map, map.graph.tail(dart), u32::MAX, |_, visit, _| visit.run == u32::MAX);
        goals.iter().for_each(|&goal| self.visits[goal].run = 0);
        if let Some((goal, index)) = found {
            self.follow(map, dart, Corner::LeftOf(goal), index);
        }
    }

    fn mark(&mut self, map: &Planarisation, goals: &[Dart]) {
        while self.visits.len() < map.links.len() {
            self.visits.push(Visit::default());
        }
        goals.iter().for_each(|&goal| self.visits[goal].run = u32::MAX);
    }

    /// Puts the bare tail of `darts` into a face, and draws them. Faces in which they have fewer
    /// crossings are likelier. Only those are considered in which each has at most its `limit`.
    pub(super) fn insert_star(
        &mut self,
        map: &mut Planarisation,
        darts: &[Dart],
        limits: &[u32],
        temperature: f64,
    ) {
        for (rank, (&dart, &limit)) in (0..).zip(darts.iter().zip(limits)) {
            let previous = self.search;
            self.explore(map, map.graph.head(dart), limit, |_, visit, crossings| {
                let goes_on = rank > 0 && visit.search == previous;
                (visit.run, visit.total) = if goes_on { (visit.run, visit.total) } else { (0, 0) };
                (visit.run, visit.total) = (visit.run + 1, visit.total + crossings);
                false
            });
        }
        // A face may have several entries, of which the search used the first.
        let mut candidates = Vec::new();
        for (index, entry) in self.entries.iter().enumerate() {
            let Visit { run, total, .. } = self.visits[entry.dart];
            if run as usize == darts.len() {
                candidates.push((index, f64::from(total)));
                map.boundary(entry.dart).for_each(|side| self.visits[side].run = 0);
            }
        }
        let (indices, totals): (Vec<usize>, Vec<f64>) = candidates.into_iter().unzip();
        map.steps += 40 * totals.len() as u64;
        let chosen = indices[heat_bath(&totals, temperature, &mut self.rng)];
        if let Some((&last, others)) = darts.split_last() {
            self.follow(map, last.twin(), Corner::Bare(map.graph.tail(last)), chosen);
            others.iter().for_each(|&dart| self.insert_edge(map, dart));
        }
    }
}
