//! Dehn twists along short curves of the template, as automorphisms of its fundamental group.
//!
//! A curve that is short on the map may be long on the template, and the other way round. Each kind of twist undoes what
//! the other cannot reach.

use std::collections::BTreeMap;

use fastrand::Rng;
use rayon::prelude::*;
use toroidal_core::{Dart, Edge, Table, Vertex};

use super::curves::{Curve, homology, short_curves};
use crate::template::{FundamentalGroup, Template};
use crate::walks::{Walk, along, reversed};

/// For each letter, curves are sought near so many points, and so many near each.
const CURVES: [usize; 2] = [3, 12];

pub(super) struct TemplateTwist {
    /// The image of each letter, unless it stays.
    images: Table<Edge, Option<Walk>>,
    /// The loops by which the shortest paths from the base change. The first is empty.
    detours: Vec<Walk>,
    /// That of each triangle.
    detour_of: Table<Vertex, u16>,
}

/// Both twists along each of the short curves.
pub(super) fn template_twists(
    template: &Template,
    group: &FundamentalGroup,
) -> Vec<[TemplateTwist; 2]> {
    let (dual, classes) = (&template.dual, homology(&template.dual, &group.words));
    let near_root = |seed: usize| {
        short_curves(dual, &classes, |_| 2.0, CURVES[1], &mut Rng::with_seed(seed as u64))
    };
    let mut curves = Vec::from_par_iter(
        (0..CURVES[0] * group.letters.len()).into_par_iter().flat_map_iter(near_root),
    );
    // The shortest of each class is entered last.
    curves.sort_by_key(|own| std::cmp::Reverse(own.1.len()));
    let curves = Vec::from_iter(BTreeMap::from_iter(curves).into_values());
    let mut order =
        Vec::from_iter(group.paths.iter().filter(|own| own.1.0.is_none()).map(|own| own.0));
    for done in 0..group.paths.len() {
        let is_last = |&(dart, head): &(Dart, Vertex)| group.paths[head].0 == Some(dart);
        order.extend(dual.graph().darts_with_heads(order[done]).filter(is_last).map(|own| own.1));
    }
    let both = |curve: &Curve| {
        [true, false].map(|is_left| {
            TemplateTwist::new(template, group, &order, curve.twist(&group.words, is_left, group))
        })
    };
    curves.par_iter().map(both).collect()
}

impl TemplateTwist {
    /// `order` has each triangle after those on its shortest path. The twist has `changed` some words of the template.
    fn new(
        template: &Template,
        group: &FundamentalGroup,
        order: &[Vertex],
        changed: Vec<(Edge, Walk)>,
    ) -> Self {
        let (graph, changed) = (template.dual.graph(), BTreeMap::from_iter(changed));
        let word = |dart: Dart| {
            changed
                .get(&dart.edge())
                .map(|own| if dart.is_forward() { own.clone() } else { reversed(own).collect() })
        };
        let (mut detours, mut detour_of) = (vec![Walk::new()], Table::filled(order.len(), 0));
        for dart in order.iter().filter_map(|&triangle| group.paths[triangle].0) {
            let before = detour_of[graph.tail(dart)];
            detour_of[graph.head(dart)] = word(dart).map_or(before, |word| {
                let detour =
                    group.product(detours[usize::from(before)].iter().copied().chain(word));
                detours.iter().position(|own| *own == detour).unwrap_or_else(|| {
                    detours.push(detour);
                    detours.len() - 1
                }) as u16
            });
        }
        let image = |(letter, &dart): (Edge, &Dart)| {
            let [out, back] = [graph.tail(dart), graph.head(dart)]
                .map(|own| &detours[usize::from(detour_of[own])]);
            let across = word(dart).unwrap_or_else(|| along(&group.words, dart).collect());
            Some(group.product(out.iter().copied().chain(across).chain(reversed(back))))
                .filter(|own| *own != [letter.dart()])
        };
        Self { images: group.letters.iter().map(image).collect(), detours, detour_of }
    }

    /// The new word of an edge whose ends lie in these `triangles` of the domain, unless it stays.
    pub(super) fn image(
        &self,
        word: &[Dart],
        triangles: [Vertex; 2],
        group: &FundamentalGroup,
    ) -> Option<Walk> {
        let [out, back] = triangles.map(|own| &self.detours[usize::from(self.detour_of[own])]);
        if out.is_empty()
            && back.is_empty()
            && word.iter().all(|letter| self.images[letter.edge()].is_none())
        {
            return None;
        }
        let mut letters = Vec::from_iter(reversed(out));
        for &letter in word {
            match &self.images[letter.edge()] {
                None => letters.push(letter),
                Some(image) if letter.is_forward() => letters.extend(image),
                Some(image) => letters.extend(reversed(image)),
            }
        }
        Some(group.product(letters.into_iter().chain(back.iter().copied())))
            .filter(|own| own != word)
    }
}
