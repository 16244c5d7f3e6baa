//! Doubly linked rings of indices.

/// Rings of indices, which can be changed anywhere.
pub(crate) struct CircularLists(Vec<[usize; 2]>);

impl CircularLists {
    pub(crate) fn new(count: usize) -> Self {
        Self((0..count).map(|index| [index; 2]).collect())
    }

    pub(crate) fn insert_after(&mut self, known: usize, new: usize) {
        let next = std::mem::replace(&mut self.0[known][1], new);
        (self.0[new], self.0[next][0]) = ([known, next], new);
    }

    pub(crate) fn insert_before(&mut self, known: usize, new: usize) {
        self.insert_after(self.0[known][0], new);
    }

    pub(crate) fn next(&self, index: usize) -> usize {
        self.0[index][1]
    }

    pub(crate) fn previous(&self, index: usize) -> usize {
        self.0[index][0]
    }

    /// Makes `indices` a ring of their own, whatever they were linked to.
    pub(crate) fn link(&mut self, indices: &[usize]) {
        for (&before, &after) in indices.iter().zip(indices.iter().cycle().skip(1)) {
            (self.0[before][1], self.0[after][0]) = (after, before);
        }
    }

    pub(crate) fn remove(&mut self, index: usize) {
        let [before, after] = self.0[index];
        (self.0[before][1], self.0[after][0]) = (after, before);
    }

    pub(crate) fn after(&self, start: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), |&index| Some(self.0[index][1]))
            .skip(1)
            .take_while(move |&index| index != start)
    }

    /// One ring of `indices`, which begins after the index `count`.
    pub(crate) fn of(count: usize, indices: impl IntoIterator<Item = usize>) -> Self {
        let mut rings = Self::new(count + 1);
        indices.into_iter().for_each(|index| rings.insert_before(count, index));
        rings
    }
}
