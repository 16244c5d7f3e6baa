//! Typed indices for the elements of a graph or map, and tables indexed by them.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use rayon::prelude::*;

/// A thread takes at least this many elements of a light loop.
pub(crate) const PARALLEL_RUN: usize = 8192;

/// An index of one kind of element.
pub trait Handle: Copy {
    /// The handle numbered `index`.
    fn new(index: usize) -> Self;
    /// The number of this handle, from 0.
    fn index(self) -> usize;
}

macro_rules! handle {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The handle numbered `index`.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The number of this handle, from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Handle for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self::new(index)
            }

            #[inline]
            fn index(self) -> usize {
                self.index()
            }
        }
    };
}

handle! {
    /// A vertex of a graph.
    Vertex
}
handle! {
    /// An edge of a graph.
    Edge
}
handle! {
    /// One direction of an edge: edge `e` has the darts `2e` and `2e + 1`.
    Dart
}
handle! {
    /// A face of a map.
    Face
}

impl Edge {
    /// The dart that runs from this edge's first end to its second.
    #[inline]
    pub const fn dart(self) -> Dart {
        Dart(self.0 << 1)
    }
}

impl Dart {
    /// The same edge, the other way.
    #[inline]
    pub const fn twin(self) -> Dart {
        Dart(self.0 ^ 1)
    }

    /// The edge that this dart runs along.
    #[inline]
    pub const fn edge(self) -> Edge {
        Edge(self.0 >> 1)
    }

    /// Whether this dart runs from its edge's first end to its second.
    #[inline]
    pub const fn is_forward(self) -> bool {
        self.0 & 1 == 0
    }
}

/// One value for each element of one kind.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Table<K, T> {
    values: Vec<T>,
    key: PhantomData<fn(K)>,
}

impl<K: Handle, T> Table<K, T> {
    /// A table of `len` copies of `value`.
    pub fn filled(len: usize, value: T) -> Self
    where
        T: Clone,
    {
        vec![value; len].into()
    }

    /// The table of `value` for each of `len` elements, made on all threads if it is large.
    pub fn from_fn(len: usize, value: impl Fn(K) -> T + Sync) -> Self
    where
        T: Send,
    {
        if len < 2 * PARALLEL_RUN {
            return (0..len).map(|index| value(K::new(index))).collect();
        }
        Vec::from_par_iter(
            (0..len).into_par_iter().with_min_len(PARALLEL_RUN).map(|index| value(K::new(index))),
        )
        .into()
    }

    /// The number of elements.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there is no element.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// Adds an element and returns its handle.
    pub fn push(&mut self, value: T) -> K {
        self.values.push(value);
        K::new(self.values.len() - 1)
    }

    /// The values, in the order of their handles.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// The values, for changing in place.
    pub fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }

    /// Each handle with its value.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (K, &T)> {
        self.values.iter().enumerate().map(|(index, value)| (K::new(index), value))
    }
}

impl<K, T> Default for Table<K, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<K, T> From<Vec<T>> for Table<K, T> {
    fn from(values: Vec<T>) -> Self {
        Self { values, key: PhantomData }
    }
}

impl<K, T> FromIterator<T> for Table<K, T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<K: Handle, T> Index<K> for Table<K, T> {
    type Output = T;

    #[inline]
    fn index(&self, key: K) -> &T {
        &self.values[key.index()]
    }
}

impl<K: Handle, T> IndexMut<K> for Table<K, T> {
    #[inline]
    fn index_mut(&mut self, key: K) -> &mut T {
        &mut self.values[key.index()]
    }
}
