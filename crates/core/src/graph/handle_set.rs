//! A set of handles that is emptied in constant time.

use crate::{Handle, Table};

pub(crate) struct HandleSet<K> {
    stamps: Table<K, u32>,
    current: u32,
}

impl<K: Handle> HandleSet<K> {
    pub(crate) fn new(len: usize) -> Self {
        Self { stamps: Table::filled(len, 0), current: 1 }
    }

    pub(crate) fn clear(&mut self) {
        if self.current == u32::MAX {
            *self = Self::new(self.stamps.len());
        }
        self.current += 1;
    }

    /// Whether `key` is new.
    #[inline]
    pub(crate) fn insert(&mut self, key: K) -> bool {
        std::mem::replace(&mut self.stamps[key], self.current) != self.current
    }

    #[inline]
    pub(crate) fn contains(&self, key: K) -> bool {
        self.stamps[key] == self.current
    }
}
