//! The walks that may still become faces, and the most faces that they allow.
//!
//! A face of length ℓ gives 1/ℓ to each of its corners, so the corners add up to the number of faces.
//! Each dart lies in two corners, with two other darts. So it gets at most what the shortest walks
//! through two different corners would give it. A walk that is not listed is longer than all that are.

use super::Surfaces;
use super::partial_map::{PartialMap, corners_of};
use crate::{Dart, Edge, Graph, Table};

/// One face, in the whole numbers that shares are counted in. They are rounded up.
const WHOLE: u64 = 1 << 32;

/// A walk, by its place among the darts of all.
#[derive(Clone, Copy)]
pub(super) struct Walk {
    pub(super) start: u32,
    pub(super) length: u32,
}

impl Walk {
    #[inline]
    pub(super) fn of(self, darts: &[Dart]) -> &[Dart] {
        &darts[self.start as usize..][..self.length as usize]
    }
}

/// What a partial map demands of a walk that goes along one dart.
#[derive(Clone, Copy)]
struct Demand {
    /// Two bits for each set of faces whose directions are tied: that the walk agrees with those, and
    /// that it does not. A walk that collects both does not fit. A full edge has both.
    senses: u32,
    /// The dart that it may not go on with.
    barred: Dart,
}

/// The shares of the corners at one dart.
#[derive(Clone, Copy)]
struct Shares {
    sum: u64,
    lacking: u32,
    last_partner: Dart,
}

/// The shortest walks along one edge.
#[derive(Clone, Copy, Default)]
struct Shortest {
    length: u32,
    count: u32,
    first: u32,
}

#[derive(Clone)]
pub(super) struct Assessor {
    demands: Table<Dart, Demand>,
    shares: Table<Dart, Shares>,
    shortest: Table<Edge, Shortest>,
    roots: Vec<u32>,
}

impl Assessor {
    pub(super) fn new(graph: &Graph) -> Self {
        let count = graph.dart_count();
        Self {
            demands: Table::filled(count, Demand { senses: 0, barred: Dart(0) }),
            shares: Table::filled(count, Shares { sum: 0, lacking: 0, last_partner: Dart(0) }),
            shortest: Table::filled(graph.edge_count(), Shortest::default()),
            roots: Vec::new(),
        }
    }

    /// Readies [`may_fit`](Self::may_fit) for `map`.
    pub(super) fn look_at(&mut self, map: &PartialMap) {
        self.roots.clear();
        for (edge, &free) in map.free.iter() {
            let senses = match free {
                0 => [3; 2],
                1 if map.surfaces == Surfaces::Orientable => self.senses(map.sense(edge.dart())),
                _ => [0; 2],
            };
            for (dart, senses) in [edge.dart(), edge.dart().twin()].into_iter().zip(senses) {
                self.demands[dart] = Demand { senses, barred: map.barred(dart.twin()) };
            }
        }
    }

    /// For an edge's two darts. Sets of faces for which no bits are left demand nothing here.
    fn senses(&mut self, (root, is_reversed): (u32, bool)) -> [u32; 2] {
        let index = self.roots.iter().position(|&own| own == root).unwrap_or(self.roots.len());
        if index == 16 {
            return [0; 2];
        }
        self.roots.extend((index == self.roots.len()).then_some(root));
        [is_reversed, !is_reversed].map(|bit| 1 << (2 * index + usize::from(bit)))
    }

    /// `false` proves that `walk` cannot be placed.
    #[inline]
    pub(super) fn may_fit(&self, walk: &[Dart]) -> bool {
        let (mut senses, mut is_barred) = (0, false);
        for (from, to) in corners_of(walk) {
            senses |= self.demands[from].senses;
            is_barred |= self.demands[from].barred == to;
        }
        !is_barred && senses & (senses >> 1) & 0x5555_5555 == 0
    }

    /// The most faces that a completion of `map` can have, if its further faces are among `walks`, which
    /// go by length, or are longer than `listed`.
    pub(super) fn most_faces(
        &mut self,
        map: &PartialMap,
        walks: &[Walk],
        darts: &[Dart],
        listed: usize,
    ) -> usize {
        for (dart, shares) in map.graph.darts().zip(self.shares.values_mut()) {
            *shares = Shares { sum: 0, lacking: map.free[dart.edge()].into(), last_partner: dart };
        }
        self.shortest.values_mut().fill(Shortest::default());
        let (mut length, mut share) = (0, 0);
        for (index, walk) in (0..).zip(walks) {
            if walk.length != length {
                (length, share) = (walk.length, WHOLE.div_ceil(walk.length.into()));
            }
            for (from, to) in corners_of(walk.of(darts)) {
                for (dart, partner) in [(from.twin(), to), (to, from.twin())] {
                    let own = &mut self.shares[dart];
                    if own.lacking > 0 && own.last_partner != partner {
                        *own = Shares {
                            sum: own.sum + share,
                            lacking: own.lacking - 1,
                            last_partner: partner,
                        };
                    }
                }
                let own = &mut self.shortest[to.edge()];
                if own.count == 0 {
                    *own = Shortest { length, count: 0, first: index };
                }
                own.count += u32::from(own.length == length);
            }
        }
        let long = WHOLE.div_ceil(listed as u64 + 1);
        let of_dart = |own: &Shares| own.sum + u64::from(own.lacking) * long;
        // Both ends of an edge bound the same two faces.
        let ends = self.shares.values().as_chunks().0.iter();
        map.face_count()
            + (ends.map(|[a, b]| of_dart(a).min(of_dart(b))).sum::<u64>() / WHOLE) as usize
    }

    /// After [`most_faces`](Self::most_faces): the index of the walk to decide on next. It is a shortest
    /// one, on the edge that has the least choice of those.
    pub(super) fn choice(&self, map: &PartialMap) -> Option<usize> {
        let open = self.shortest.iter().filter(|(_, own)| own.count > 0);
        let best = open.min_by_key(|&(edge, own)| {
            (own.length, 2 * own.count / u32::from(map.free[edge]), map.free[edge])
        });
        best.map(|(_, own)| own.first as usize)
    }
}
