//! Meeting in the middle: one ball grows from the first vertex and one from the target, until they touch.

use toroidal_core::Control;
use toroidal_core::unstable::{Element, not_in_group};

use crate::sorted_layers::{Key, SortedLayers};
use crate::{Halt, SchreierGraph, Search};

pub(super) struct Meeting<'a, K> {
    graph: &'a SchreierGraph,
    target: &'a [u32],
    inverses: Vec<Element>,
    /// From the first vertex, and backwards from the target.
    balls: [SortedLayers<'a, K>; 2],
    memory: u64,
}

impl<'a, K: Key> Meeting<'a, K> {
    pub(super) fn new(graph: &'a SchreierGraph, target: &'a [u32], memory: u64) -> Self {
        let inverses =
            Vec::from_iter(graph.steps.iter().map(|step| graph.arithmetic.inverse(&step.element)));
        let mut balls = [&graph.arithmetic.identity(), target]
            .map(|start| SortedLayers::new(graph, start, memory));
        balls.iter_mut().for_each(|ball| ball.keeps_all = true);
        balls[1].backwards = Some(inverses.clone());
        Self { graph, target, inverses, balls, memory }
    }

    /// No word is shorter than this, as long as the balls have not met.
    pub(super) fn lower_bound(&self) -> usize {
        self.balls[0].layers.len() + self.balls[1].layers.len() - 1
    }

    /// A shortest word, if one of less than this `length` is found with at most so many `keys`, in time and within
    /// the memory. Fails if there is none at all.
    pub(super) fn run(
        &mut self,
        keys: u64,
        length: usize,
        control: &Control,
    ) -> Result<Option<Vec<usize>>, Halt> {
        let mut held: u64 =
            self.balls.iter().flat_map(|ball| &ball.layers).map(|layer| layer.size()).sum();
        loop {
            if let Some(middle) = self.balls[0].last().shared_with(self.balls[1].last()) {
                return Ok(Some(self.word_through(&middle)));
            }
            control.report("meeting in the middle", None);
            let side = usize::from(self.balls[1].last().size() < self.balls[0].last().size());
            let at_most = self.balls[side].last().size().saturating_mul(self.graph.degree() as u64);
            if self.lower_bound() >= length
                || held.saturating_add(at_most) > keys.max(2 + self.graph.degree() as u64)
            {
                return Ok(None);
            }
            self.balls[side].memory = self.memory.saturating_sub(self.balls[1 - side].held);
            match self.balls[side].advance(control) {
                Ok(0) => return Err(not_in_group(&self.graph.arithmetic.text(self.target)).into()),
                // Each layer has some room of its own, however thin it is.
                Ok(size) => held += size.max(400),
                Err(_) => return Ok(None),
            }
        }
    }

    fn word_through(&self, middle: &K) -> Vec<usize> {
        // From the middle, some step leads into each earlier layer of a ball.
        let way_home = |ball: &SortedLayers<K>, elements: &[Element]| {
            let (mut at, mut next, mut word) = (middle.clone(), middle.clone(), Vec::new());
            for layer in ball.layers.iter().rev().skip(1) {
                word.extend((0..self.graph.degree()).find(|&step| {
                    self.graph.moved(at.as_ref(), &elements[step], next.as_mut());
                    layer.contains(&next)
                }));
                at.clone_from(&next);
            }
            word
        };
        let mut word = way_home(&self.balls[0], &self.inverses);
        let steps = Vec::from_iter(self.graph.steps.iter().map(|step| step.element.clone()));
        word.reverse();
        word.extend(way_home(&self.balls[1], &steps));
        word
    }
}
