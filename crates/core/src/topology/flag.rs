//! Flags: the quarters of an edge, by which a map is walked whether or not it is orientable.

use crate::{Dart, Handle};

/// A dart with one of its two sides, as seen at its tail.
///
/// A flag touches one vertex, one edge and one face. Changing just one of the three gives another
/// flag: see [`Map::other_vertex`](crate::Map::other_vertex),
/// [`Map::other_edge`](crate::Map::other_edge) and [`Flag::other_face`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Flag(u32);

impl Flag {
    /// The side of `dart` that faces the next dart of its rotation.
    #[inline]
    pub const fn left_of(dart: Dart) -> Self {
        Self(dart.0 << 1)
    }

    /// The side of `dart` that faces the previous dart of its rotation.
    #[inline]
    pub const fn right_of(dart: Dart) -> Self {
        Self::left_of(dart).other_face()
    }

    /// The dart that this is a side of.
    #[inline]
    pub const fn dart(self) -> Dart {
        Dart(self.0 >> 1)
    }

    /// Whether this is the left side of its dart.
    #[inline]
    pub const fn is_left(self) -> bool {
        self.0 & 1 == 0
    }

    /// The other side of the same dart.
    #[inline]
    pub const fn other_face(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl Handle for Flag {
    #[inline]
    fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }
}
