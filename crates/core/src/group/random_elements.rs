//! Random elements of a permutation group, by product replacement (Celler and others, 1995).

use fastrand::Rng;

use crate::Permutation;

/// Generators of a group, which are multiplied together again and again.
#[derive(Clone, Debug)]
pub struct RandomElements(Vec<Permutation>);

impl RandomElements {
    /// `None` if there is no generator.
    pub fn new(generators: &[Permutation]) -> Option<Self> {
        let pool = generators.iter().cycle().take(2 * generators.len());
        (!generators.is_empty()).then(|| Self(pool.cloned().collect()))
    }

    /// The next element.
    pub fn next(&mut self, rng: &mut Rng) -> &Permutation {
        let own = rng.usize(..self.0.len());
        let other = (own + rng.usize(1..self.0.len())) % self.0.len();
        self.0[own] = self.0[own].then(&self.0[other]);
        &self.0[own]
    }
}
