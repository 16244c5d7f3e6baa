//! A map with a vertex at each crossing, from which edges can be taken out and put back.
//!
//! An edge of the graph is a chain of *pieces*, which are the edges of this map. It stays connected
//! and keeps its genus, since a removal that would change either is refused.

use std::iter::successors;

use toroidal_core::{Dart, Edge, Graph, Table, Vertex};

/// One end of a piece.
#[derive(Clone, Copy)]
pub(super) struct Link {
    /// Counter-clockwise round the tail, and clockwise.
    pub(super) next: Dart,
    pub(super) previous: Dart,
    /// `None` at a crossing.
    pub(super) tail: Option<Vertex>,
    /// The dart of the graph along which it runs; `None` if the piece is not in use.
    pub(super) along: Option<Dart>,
}

/// A corner is named by the dart that has it on its left; a vertex with no piece has a single one.
#[derive(Clone, Copy)]
pub(super) enum Corner {
    LeftOf(Dart),
    Bare(Vertex),
}

#[derive(Clone)]
pub(super) struct Planarisation {
    pub(super) graph: Graph,
    pub(super) links: Table<Dart, Link>,
    /// The first piece of each dart of the graph, unless its edge is out.
    pub(super) first: Table<Dart, Option<Dart>>,
    unused: Vec<Edge>,
    pub(super) crossings: u64,
    /// What each link held before it was changed, since the removal began.
    journal: Vec<(Dart, Link)>,
    /// The work done so far.
    pub(super) steps: u64,
}

impl Planarisation {
    /// The edges in `rotations`, which lists darts counter-clockwise for each vertex.
    pub(super) fn new(graph: &Graph, rotations: impl Iterator<Item = Vec<Dart>>) -> Self {
        let unused = Link { next: Dart(0), previous: Dart(0), tail: None, along: None };
        let mut links = Table::filled(graph.dart_count(), unused);
        for darts in rotations {
            for (index, &dart) in darts.iter().enumerate() {
                let [next, previous] =
                    [1, darts.len() - 1].map(|k| darts[(index + k) % darts.len()]);
                links[dart] =
                    Link { next, previous, tail: Some(graph.tail(dart)), along: Some(dart) };
            }
        }
        Self {
            graph: graph.clone(),
            first: links.values().iter().map(|link| link.along).collect(),
            unused: graph.edges().filter(|edge| links[edge.dart()].along.is_none()).collect(),
            links,
            crossings: 0,
            journal: Vec::new(),
            steps: 0,
        }
    }

    /// The dart that follows `dart` along the face on its left.
    #[inline]
    pub(super) fn next_along(&self, dart: Dart) -> Dart {
        self.links[dart.twin()].previous
    }

    #[inline]
    pub(super) fn boundary(&self, start: Dart) -> impl Iterator<Item = Dart> {
        successors(Some(start), move |&dart| Some(self.next_along(dart)).filter(|&d| d != start))
    }

    pub(super) fn around(&self, start: Dart) -> impl Iterator<Item = Dart> {
        successors(Some(start), move |&dart| Some(self.links[dart].next).filter(|&d| d != start))
    }

    /// The pieces that leave `vertex`.
    pub(super) fn darts_at(&self, vertex: Vertex) -> impl Iterator<Item = Dart> {
        self.graph.darts_at(vertex).iter().filter_map(|&dart| self.first[dart])
    }

    pub(super) fn any_corner(&self, vertex: Vertex) -> Corner {
        self.darts_at(vertex).next().map_or(Corner::Bare(vertex), Corner::LeftOf)
    }

    /// The piece that goes straight on from `piece`, unless that ends at a vertex.
    pub(super) fn onward(&self, piece: Dart) -> Option<Dart> {
        let arrival = self.links[piece.twin()];
        arrival.tail.is_none().then(|| self.links[arrival.next].next)
    }

    /// The pieces of a dart of the graph, in order.
    pub(super) fn pieces(&self, dart: Dart) -> impl Iterator<Item = Dart> {
        successors(self.first[dart], |&piece| self.onward(piece))
    }

    /// The genus, if all vertices are joined up.
    pub(super) fn genus(&self) -> u64 {
        let mut seen = Table::filled(self.links.len(), false);
        let (mut faces, mut darts) = (0, 0u64);
        for (dart, _) in self.links.iter().filter(|(_, link)| link.along.is_some()) {
            darts += 1;
            if !seen[dart] {
                faces += 1;
                self.boundary(dart).for_each(|side| seen[side] = true);
            }
        }
        (2 + darts / 2).saturating_sub(self.graph.vertex_count() as u64 + self.crossings + faces)
            / 2
    }

    fn edit(&mut self, dart: Dart) -> &mut Link {
        self.journal.push((dart, self.links[dart]));
        &mut self.links[dart]
    }

    /// Gives `dart` this link, and tells its neighbours round the tail.
    fn set(&mut self, dart: Dart, link: Link) {
        *self.edit(dart) = link;
        self.edit(link.next).previous = dart;
        self.edit(link.previous).next = dart;
        if let (Some(_), Some(along)) = (link.tail, link.along) {
            self.first[along] = Some(dart);
        }
    }

    /// Puts `new` where `old` is round its tail.
    fn replace(&mut self, old: Dart, new: Dart) {
        let link = self.links[old];
        let is_alone = link.next == old;
        self.set(new, if is_alone { Link { next: new, previous: new, ..link } } else { link });
    }

    fn new_piece(&mut self) -> Dart {
        self.unused.pop().map(Edge::dart).unwrap_or_else(|| {
            let blank = Link { next: Dart(0), previous: Dart(0), tail: None, along: None };
            [self.links.push(blank), self.links.push(blank)][0]
        })
    }

    /// Adds a piece of the graph's dart `along`, between two corners.
    pub(super) fn connect(&mut self, corners: [Corner; 2], along: Dart) {
        let piece = self.new_piece();
        for (corner, (dart, along)) in
            corners.into_iter().zip([(piece, along), (piece.twin(), along.twin())])
        {
            let (previous, next, tail) = match corner {
                Corner::LeftOf(own) => (own, self.links[own].next, self.links[own].tail),
                Corner::Bare(vertex) => (dart, dart, Some(vertex)),
            };
            self.set(dart, Link { next, previous, tail, along: Some(along) });
        }
        self.journal.clear();
    }

    /// Puts a crossing on `piece`. Returns its corner on the left of `piece`, and that on the right.
    pub(super) fn subdivide(&mut self, piece: Dart) -> [Corner; 2] {
        let (onward, back) = (self.new_piece(), piece.twin());
        self.replace(back, onward.twin());
        let along = self.links[piece].along;
        self.links[onward] = Link { next: back, previous: back, tail: None, along };
        self.links[back] =
            Link { next: onward, previous: onward, tail: None, along: along.map(Dart::twin) };
        self.crossings += 1;
        [Corner::LeftOf(onward), Corner::LeftOf(back)]
    }

    /// Takes out the edges of `darts`, each from its tail, and returns how many crossings each had.
    /// If that would disconnect the map or lower its genus, nothing is changed. A vertex may be left bare.
    pub(super) fn remove(&mut self, darts: &[Dart]) -> Option<Vec<u32>> {
        self.journal.clear();
        let before = (self.crossings, self.unused.len());
        let counts: Option<Vec<u32>> = darts.iter().map(|&dart| self.remove_one(dart)).collect();
        self.steps += 100 + 6 * self.journal.len() as u64;
        if counts.is_none() {
            self.crossings = before.0;
            self.unused.truncate(before.1);
            while let Some((dart, link)) = self.journal.pop() {
                self.links[dart] = link;
                if let (Some(_), Some(along)) = (link.tail, link.along) {
                    self.first[along] = Some(dart);
                }
            }
        }
        counts
    }

    fn remove_one(&mut self, dart: Dart) -> Option<u32> {
        let (mut piece, mut count) = (self.first[dart]?, 0);
        loop {
            let (link, onward) = (self.links[piece], self.onward(piece));
            let is_pendant = link.next == piece;
            let mut sides = 0;
            if !is_pendant
                && self.boundary(piece).inspect(|_| sides += 1).any(|d| d == piece.twin())
            {
                return None;
            }
            self.steps += 4 * sides;
            for end in [piece, piece.twin()] {
                let Link { next, previous, .. } = self.links[end];
                self.edit(next).previous = previous;
                self.edit(previous).next = next;
            }
            self.release(piece);
            if link.tail.is_none() {
                self.smooth(link.next);
            }
            let Some(onward) = onward else { break };
            (piece, count) = (onward, count + 1);
        }
        (self.first[dart], self.first[dart.twin()]) = (None, None);
        Some(count)
    }

    fn release(&mut self, piece: Dart) {
        self.edit(piece).along = None;
        self.edit(piece.twin()).along = None;
        self.unused.push(piece.edge());
    }

    /// Joins the two pieces at what was a crossing. `kept` leaves it.
    fn smooth(&mut self, kept: Dart) {
        let other = self.links[kept].next;
        self.replace(other.twin(), kept);
        self.release(other);
        self.crossings -= 1;
    }
}
