//! Breadth-first search by sorting and merging keys. It needs no stabiliser chain, so it serves a ball in a group of
//! any order, and any Schreier graph.
//!
//! The neighbours of a layer are sorted, and those in earlier layers are struck out. If every step can be taken back,
//! only the last two layers can hold them, and no other is kept. Keys are dealt into parts by a hash, so that each
//! part is sorted on its own and in the cache.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use toroidal_core::{Control, Stopped};

use crate::{Halt, SAMPLES, SchreierGraph, Search};

const PARTS: usize = 128;
/// A smaller layer is not worth a second thread.
const PARALLEL_FROM: u64 = 2000;

/// The key of a vertex, perhaps with zeros after it.
pub(crate) trait Key: Ord + Clone + Send + Sync + AsRef<[u64]> + AsMut<[u64]> {
    fn new(words: &[u64]) -> Self;
}

impl<const N: usize> Key for [u64; N] {
    fn new(words: &[u64]) -> Self {
        std::array::from_fn(|at| words.get(at).copied().unwrap_or(0))
    }
}

impl Key for Box<[u64]> {
    fn new(words: &[u64]) -> Self {
        words.into()
    }
}

/// Evaluates `$body` with `$K` as the type that suits the keys of `$graph`.
macro_rules! with_key_type {
    ($graph:expr, $K:ident => $body:expr) => {
        match $graph.key_words() {
            1 => {
                type $K = [u64; 1];
                $body
            }
            2 => {
                type $K = [u64; 2];
                $body
            }
            3 | 4 => {
                type $K = [u64; 4];
                $body
            }
            _ => {
                type $K = Box<[u64]>;
                $body
            }
        }
    };
}
pub(crate) use with_key_type;

#[inline]
fn part_of(key: &impl Key) -> usize {
    let hash = key.as_ref().iter().fold(0, |hash: u64, word| {
        (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    });
    (hash >> (u64::BITS - PARTS.ilog2())) as usize
}

/// Each part is sorted.
pub(crate) struct Layer<K>(Vec<Vec<K>>);

impl<K: Key> Layer<K> {
    pub(crate) fn size(&self) -> u64 {
        self.0.iter().map(|part| part.len() as u64).sum()
    }

    pub(crate) fn contains(&self, key: &K) -> bool {
        self.0[part_of(key)].binary_search(key).is_ok()
    }

    /// The first key that is also in `other`.
    pub(crate) fn shared_with(&self, other: &Self) -> Option<K> {
        self.0.par_iter().zip(&other.0).find_map_first(|(own, other)| {
            let mut is_there = lookup(other);
            own.iter().find(|key| is_there(key)).cloned()
        })
    }
}

/// Tells of keys that come in ascending order whether they are in `sorted`.
fn lookup<K: Key>(sorted: &[K]) -> impl FnMut(&K) -> bool {
    let mut at = 0;
    move |key| {
        while sorted.get(at).is_some_and(|own| own < key) {
            at += 1;
        }
        sorted.get(at) == Some(key)
    }
}

pub(crate) struct SortedLayers<'a, K> {
    graph: &'a SchreierGraph,
    /// The last comes last.
    pub(crate) layers: VecDeque<Layer<K>>,
    /// The inverses of the steps, if the search goes against them.
    pub(crate) backwards: Option<Vec<Vec<u32>>>,
    /// So many layers may hold a neighbour of the last.
    window: usize,
    pub(crate) keeps_all: bool,
    /// The bytes that it may use, and those that the layers take.
    pub(crate) memory: u64,
    pub(crate) held: u64,
}

impl<'a, K: Key> SortedLayers<'a, K> {
    pub(crate) fn new(graph: &'a SchreierGraph, start: &[u32], memory: u64) -> Self {
        let (start, mut parts) = (K::new(&graph.key(start)), vec![Vec::new(); PARTS]);
        parts[part_of(&start)].push(start);
        let window = usize::try_from(graph.way_back()).unwrap_or(usize::MAX).saturating_add(1);
        let layers = VecDeque::from([Layer(parts)]);
        let mut own =
            Self { graph, layers, backwards: None, window, keeps_all: false, memory, held: 0 };
        own.held = own.bytes(1);
        own
    }

    pub(crate) fn last(&self) -> &Layer<K> {
        &self.layers[self.layers.len() - 1]
    }

    /// What a layer of this `size` takes.
    fn bytes(&self, size: u64) -> u64 {
        let words = self.graph.key_words();
        let elsewhere = if words > 4 { 8 * words + 16 } else { 0 };
        size.saturating_mul((size_of::<K>() + elsewhere) as u64)
            .saturating_add((PARTS * size_of::<Vec<K>>()) as u64)
    }

    #[inline]
    fn for_each_neighbour(&self, key: &K, mut visit: impl FnMut(&K)) {
        let mut next = key.clone();
        for step in 0..self.graph.degree() {
            match &self.backwards {
                Some(inverses) => self.graph.moved(key.as_ref(), &inverses[step], next.as_mut()),
                None => self.graph.neighbour(key.as_ref(), step, next.as_mut()),
            }
            visit(&next);
        }
    }

    fn recent(&self) -> impl Iterator<Item = &Layer<K>> {
        self.layers.iter().rev().take(self.window)
    }

    /// The neighbours of some keys that belong to the `wanted` parts, part by part.
    fn dealt(
        &self,
        own: &[Vec<K>],
        wanted: &[usize],
        control: &Control,
    ) -> Result<Vec<Vec<K>>, Stopped> {
        let expected = own.iter().map(Vec::len).sum::<usize>() * self.graph.degree() / PARTS;
        let mut parts =
            Vec::from_iter(wanted.iter().map(|_| Vec::with_capacity(expected + expected / 16)));
        for run in own.iter().flat_map(|part| {
            part.chunks(1 + 65_536 / (1 + self.graph.degree() * self.graph.key_words()))
        }) {
            control.check()?;
            for key in run {
                self.for_each_neighbour(key, |next| {
                    if let Some(part) = parts.get_mut(part_of(next).wrapping_sub(wanted[0])) {
                        part.push(next.clone());
                    }
                });
            }
        }
        Ok(parts)
    }

    fn next_layer(&self, control: &Control) -> Result<Layer<K>, Halt> {
        let (size, free) = (self.last().size(), self.memory.saturating_sub(self.held));
        // If the neighbours would take over a third of the free memory, they are made anew for each run of parts.
        let all = self.bytes(size.saturating_mul(self.graph.degree() as u64));
        let at_once =
            (PARTS as u128 * u128::from(free / 3) / u128::from(all)).min(PARTS as u128) as usize;
        if at_once == 0 {
            return Err(Halt::OutOfMemory);
        }
        let tasks =
            if size < PARALLEL_FROM { 1 } else { (2 * rayon::current_num_threads()).min(PARTS) };
        let (mut parts, found) = (Vec::new(), AtomicU64::new(0));
        for wanted in Vec::from_iter(0..PARTS).chunks(at_once) {
            let sources = self.last().0.par_chunks(PARTS.div_ceil(tasks));
            let dealt: Vec<_> =
                sources.map(|own| self.dealt(own, wanted, control)).collect::<Result<_, _>>()?;
            let new_keys = |&part: &usize| {
                if tasks > 1 {
                    control.check()?;
                }
                let mut keys =
                    Vec::from_iter(dealt.iter().map(|own| &own[part - wanted[0]][..])).concat();
                keys.sort_unstable();
                keys.dedup();
                for layer in self.recent() {
                    let mut is_old = lookup(&layer.0[part]);
                    keys.retain(|key| !is_old(key));
                }
                keys.shrink_to_fit();
                let so_far =
                    found.fetch_add(keys.len() as u64, Ordering::Relaxed) + keys.len() as u64;
                if self.bytes(so_far) > free - free / 3 { Err(Halt::OutOfMemory) } else { Ok(keys) }
            };
            let wanted = wanted.par_iter().with_min_len(if tasks == 1 { PARTS } else { 1 });
            parts.extend(wanted.map(new_keys).collect::<Result<Vec<_>, _>>()?);
        }
        Ok(Layer(parts))
    }
}

impl<K: Key> Search for SortedLayers<'_, K> {
    fn advance(&mut self, control: &Control) -> Result<u64, Halt> {
        let layer = self.next_layer(control)?;
        let size = layer.size();
        if size > 0 {
            // The caller keeps the size of each layer.
            self.held += self.bytes(size) + 16;
            self.layers.push_back(layer);
        }
        if !self.keeps_all && self.layers.len() > self.window {
            self.held -= self.layers.pop_front().map_or(0, |first| self.bytes(first.size()));
        }
        Ok(size)
    }

    fn has_more(&self) -> Option<bool> {
        let leads_on = |key: &K| {
            let mut is_open = false;
            self.for_each_neighbour(key, |next| {
                is_open |= !self.recent().any(|layer| layer.contains(next))
            });
            is_open
        };
        Some(self.last().0.iter().flatten().any(leads_on))
    }

    fn samples(&mut self) -> Result<Vec<String>, Halt> {
        Ok(self
            .last()
            .0
            .iter()
            .flatten()
            .take(SAMPLES)
            .map(|key| self.graph.label(key.as_ref()))
            .collect())
    }
}

/// A search from the first vertex of `graph`, which holds at most so many bytes of `memory`.
pub fn sorted_search(graph: &SchreierGraph, memory: u64) -> Box<dyn Search + '_> {
    with_key_type!(graph, K => Box::new(SortedLayers::<K>::new(graph, &graph.arithmetic.identity(), memory)))
}
