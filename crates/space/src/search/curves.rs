//! Short closed curves on a map that do not separate its surface, and the Dehn twists along them.
//!
//! The flags of a map, joined where they differ in one part, are a cubic graph on its surface. So each cycle of that graph
//! is a simple curve. It has two sides if its length is even.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use toroidal_core::{Dart, Edge, Flag, Handle, Map, Table};

use crate::template::FundamentalGroup;
use crate::walks::{Walk, along, reversed};

/// What a curve does at one step.
#[derive(Clone, Copy)]
enum Move {
    /// It runs beside this dart.
    Follow(Dart),
    /// It crosses this dart near its tail, which is on its left or on its right.
    Cross(Dart, bool),
}

pub(super) struct Curve(Vec<Move>);

/// For each edge a number, such that those along a cycle cancel just if it separates the surface, or by rare chance.
pub(super) fn homology(map: &Map, words: &Table<Edge, Walk>) -> Table<Edge, u64> {
    let of_letter = |letter: &Dart| Rng::with_seed(letter.edge().0.into()).u64(..);
    map.graph()
        .edges()
        .map(|edge| words[edge].iter().map(of_letter).fold(0, |sum, own| sum ^ own))
        .collect()
}

/// Up to `count` of the cheapest curves near a random flag, of which no two are homologous. Crossing an edge costs 1,
/// and following it its `cost`.
pub(super) fn short_curves(
    map: &Map,
    homology: &Table<Edge, u64>,
    cost: impl Fn(Edge) -> f64,
    count: usize,
    rng: &mut Rng,
) -> Vec<(u64, Curve)> {
    let flag_count = map.flags().len();
    // For each flag that is reached: the one before it, the number of steps, and the class of its path.
    let mut reached = Table::<Flag, Option<(Flag, usize, u64)>>::filled(flag_count, None);
    let root = Flag::new(rng.usize(..flag_count));
    let (mut open, mut closing) =
        (BinaryHeap::from([(Reverse(0), root, root, 0, 0)]), Vec::<(u64, [Flag; 2])>::new());
    while let Some((Reverse(bits), flag, before, steps, class)) =
        open.pop().filter(|_| closing.len() < count)
    {
        let so_far = f64::from_bits(bits);
        if let Some((_, other_steps, other_class)) = reached[flag] {
            let own = class ^ other_class;
            if own != 0
                && (steps + other_steps) % 2 == 0
                && closing.iter().all(|other| other.0 != own)
            {
                closing.push((own, [before, flag]));
            }
            continue;
        }
        reached[flag] = Some((before, steps, class));
        let edge = flag.dart().edge();
        let moves = [
            (map.other_edge(flag), 0.01, 0),
            (flag.other_face(), 1.0, 0),
            (map.other_vertex(flag), cost(edge), homology[edge]),
        ];
        for (next, own, change) in moves.into_iter().filter(|own| reached[own.0].is_none()) {
            let total = so_far + own * (0.8 + 0.4 * rng.f64());
            open.push((Reverse(total.to_bits()), next, flag, steps + 1, class ^ change));
        }
    }
    let to_root = |flag: Flag| {
        Vec::from_iter(std::iter::successors(Some(flag), |&own| {
            Some(reached[own]?.0).filter(|_| own != root)
        }))
    };
    let curve = |(class, ends): (u64, [Flag; 2])| {
        let [mut one, mut other] = ends.map(to_root);
        let shared = one.iter().rev().zip(other.iter().rev()).take_while(|(a, b)| a == b).count();
        one.truncate(one.len() + 1 - shared);
        other.truncate(other.len() - shared);
        (class, Curve::through(map, &Vec::from_iter(one.into_iter().rev().chain(other))))
    };
    closing.into_iter().map(curve).collect()
}

impl Curve {
    /// The number of its steps.
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }
    fn through(map: &Map, flags: &[Flag]) -> Self {
        let step = |at: usize| match (flags[at], flags[(at + 1) % flags.len()]) {
            (own, next) if next == own.other_face() => {
                Some(Move::Cross(own.dart(), at.is_multiple_of(2)))
            }
            (own, next) if next == map.other_edge(own) => None,
            (own, _) => Some(Move::Follow(own.dart())),
        };
        Self((0..flags.len()).filter_map(step).collect())
    }

    /// The new words of the edges that it crosses, after a twist to the left or to the right. Each goes once round it.
    pub(super) fn twist(
        &self,
        words: &Table<Edge, Walk>,
        is_left: bool,
        group: &FundamentalGroup,
    ) -> Vec<(Edge, Walk)> {
        let followed = self
            .0
            .iter()
            .filter_map(|&step| if let Move::Follow(dart) = step { Some(dart) } else { None });
        let mut round = group.product(followed.flat_map(|dart| along(words, dart)));
        let mut changed = Vec::<(Edge, Walk)>::new();
        for &step in &self.0 {
            match step {
                Move::Follow(dart) if words[dart.edge()].is_empty() => {}
                Move::Follow(dart) => {
                    round = group
                        .product(along(words, dart.twin()).chain(round).chain(along(words, dart)));
                }
                Move::Cross(dart, side) => {
                    let at = changed.iter().position(|own| own.0 == dart.edge());
                    let old = at
                        .map_or_else(|| words[dart.edge()].clone(), |at| changed.swap_remove(at).1);
                    let is_plain = (side == is_left) == dart.is_forward();
                    let detour = if is_plain { round.clone() } else { reversed(&round).collect() };
                    let parts = if dart.is_forward() { [detour, old] } else { [old, detour] };
                    changed.push((dart.edge(), group.product(parts.into_iter().flatten())));
                }
            }
        }
        changed
    }
}
