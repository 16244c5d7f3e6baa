//! The fundamental group of the template, by a tree and a cotree (Erickson and Whittlesey, 2005).
//!
//! Shortest paths from a base triangle lay out one copy of each triangle. The shortest loops that leave this domain are
//! the generators, or *letters*. There is one relator, and Dehn's algorithm keeps words short.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::convert::Infallible;

use toroidal_core::unstable::Isometry;
use toroidal_core::{Dart, Edge, Map, Table, Vertex};

use super::normal_form::NormalForm;
use super::{Spot, Template};
use crate::minor::{Fate, Minor};
use crate::walks::{Walk, along, fill_in, reduced, reversed};

pub(crate) struct FundamentalGroup {
    /// All isometries are in the frame of its triangle.
    pub(crate) base: Spot,
    identity: Isometry,
    /// The loop of each letter, in the dual of the template.
    loops: Table<Edge, Walk>,
    isometries: Table<Dart, Isometry>,
    /// The relator, and after it its inverse.
    relators: Vec<Dart>,
    /// The two places of each letter there.
    places: Table<Dart, Vec<usize>>,
    /// For each triangle, the last dart of its shortest path, and the isometry from its frame to that of the base.
    pub(crate) paths: Table<Vertex, (Option<Dart>, Isometry)>,
    /// The dart of each letter, and the word of each edge, in the dual of the template.
    pub(crate) letters: Table<Edge, Dart>,
    pub(crate) words: Table<Edge, Walk>,
}

/// For each triangle, the last dart of a shortest path from `base`, and the isometry along that path.
fn shortest_paths(template: &Template, base: Vertex) -> Table<Vertex, (Option<Dart>, Isometry)> {
    let graph = template.dual.graph();
    let mut paths = Table::filled(graph.vertex_count(), None);
    let mut open = BinaryHeap::from([(Reverse(0), None)]);
    while let Some((_, last)) = open.pop() {
        let frame_after = |paths: &Table<Vertex, Option<(_, Isometry)>>, dart: Dart| {
            paths[graph.tail(dart)].map_or(template.isometry(&[]), |own| own.1)
                * template.gluings[dart]
        };
        let triangle = last.map_or(base, |dart| graph.head(dart));
        if paths[triangle].is_none() {
            paths[triangle] =
                Some((last, last.map_or(template.isometry(&[]), |dart| frame_after(&paths, dart))));
            for (dart, next) in graph.darts_with_heads(triangle) {
                let distance = (frame_after(&paths, dart) * template.centre(next).point).size();
                open.push((Reverse(distance.to_bits()), Some(dart)));
            }
        }
    }
    paths.values().iter().flatten().copied().collect()
}

impl FundamentalGroup {
    /// The template must not be the sphere.
    pub(crate) fn new(template: &Template) -> Self {
        let (dual, graph) = (&template.dual, template.dual.graph());
        let point = |triangle: Vertex| {
            template.surface.corners[template.triangles[triangle].corners[0] as usize].point
        };
        let base =
            graph.vertices().min_by_key(|&own| point(own).length().to_bits()).unwrap_or(Vertex(0));
        let paths = shortest_paths(template, base);
        let of_loop = |dart: Dart| {
            paths[graph.tail(dart)].1 * template.gluings[dart] * paths[graph.head(dart)].1.inverse()
        };
        let mut order = Vec::from_iter(graph.edges());
        order.sort_by_cached_key(|edge| Reverse(of_loop(edge.dart()).centre().size().to_bits()));
        let tree = Vec::from_iter(paths.values().iter().filter_map(|own| Some(own.0?.edge())));
        let polygon = Minor::polygon(dual, &tree, order);

        let to_base = |triangle: Vertex| {
            let darts = std::iter::successors(paths[triangle].0, |&dart| paths[graph.tail(dart)].0);
            Vec::from_iter(darts.map(Dart::twin))
        };
        let letters = || {
            graph
                .edges()
                .filter(|&edge| matches!(polygon.fates[edge], Fate::Kept(_)))
                .map(Edge::dart)
        };
        let loop_of = |dart| {
            reversed(&to_base(graph.tail(dart)))
                .chain([dart])
                .chain(to_base(graph.head(dart)))
                .collect()
        };
        let relator = polygon.relator();
        let relators = Vec::from_iter(relator.iter().copied().chain(reversed(&relator)));
        let mut places = Table::filled(relator.len(), Vec::new());
        relators.iter().enumerate().for_each(|(place, &letter)| places[letter].push(place));
        let mut group = Self {
            base: template.centre(base),
            identity: template.isometry(&[]),
            loops: letters().map(loop_of).collect(),
            isometries: letters().flat_map(|dart| [of_loop(dart), of_loop(dart.twin())]).collect(),
            relators,
            places,
            letters: letters().collect(),
            paths,
            words: Table::default(),
        };
        let of_polygon = polygon.map.graph().edges().map(|own| vec![own.dart()]).collect();
        group.words = group.on_all_edges(dual, &polygon, &of_polygon);
        group
    }

    /// The word of each edge of `map`, from the `words` of its `minor`.
    fn on_all_edges(
        &self,
        map: &Map,
        minor: &Minor,
        words: &Table<Edge, Walk>,
    ) -> Table<Edge, Walk> {
        let fates = || minor.fates.values().iter();
        let word = |fate: &Fate| {
            if let Fate::Kept(own) = *fate { words[own].clone() } else { Walk::new() }
        };
        let (mut all, is_missing) =
            (fates().map(word).collect(), fates().map(|&own| own == Fate::Deleted).collect());
        let Ok(()) =
            fill_in(map, &mut all, is_missing, |_, word| Ok::<_, Infallible>(self.product(word)));
        all
    }

    /// A word for each edge of `map`, from a homeomorphism of its surface to the template. The `seeds` choose how each of the
    /// two is cut open.
    pub(crate) fn marking(&self, map: &Map, seeds: [u64; 2]) -> Table<Edge, Walk> {
        let [mut of_map, mut of_template] = seeds.map(fastrand::Rng::with_seed);
        let mut order = Vec::from_iter(map.graph().edges());
        of_map.shuffle(&mut order);
        // A shallow tree gives the shortest words.
        let tree = Vec::from_iter(
            map.graph()
                .breadth_first_forest()
                .parent
                .values()
                .iter()
                .flatten()
                .map(|dart| dart.edge()),
        );
        let polygon = Minor::polygon(map, &tree, order);
        let form = |relator: &[Dart], rng: &mut fastrand::Rng| {
            let mut sides = if rng.bool() { relator.to_vec() } else { reversed(relator).collect() };
            sides.rotate_left(rng.usize(..relator.len()));
            NormalForm::of(sides)
        };
        let product = |letters: Walk| self.product(letters);
        let generators =
            form(&self.relators[..self.places.len()], &mut of_template).generators(product);
        self.on_all_edges(
            map,
            &polygon,
            &form(&polygon.relator(), &mut of_map).letters(generators, product),
        )
    }

    /// The product of the `letters`, with no more than half of a relator anywhere in it.
    pub(crate) fn product(&self, letters: impl IntoIterator<Item = Dart>) -> Walk {
        let length = self.places.len();
        let moved = |place: usize, steps: usize| place / length * length + (place + steps) % length;
        // For each letter of the word and each of its places, how much of a relator ends there.
        let (mut word, mut runs) = (Walk::new(), Vec::<[usize; 2]>::new());
        let (mut letters, mut waiting) = (letters.into_iter(), Walk::new());
        while let Some(letter) = waiting.pop().or_else(|| letters.next()) {
            if word.pop_if(|last| *last == letter.twin()).is_some() {
                runs.pop();
                continue;
            }
            let run = [0, 1].map(|which| {
                let before = moved(self.places[letter][which], length - 1);
                let last = word.last().filter(|&&last| last == self.relators[before]);
                last.map_or(1, |&last| {
                    1 + runs[word.len() - 1][usize::from(self.places[last][0] != before)]
                })
            });
            if let Some(which) = (0..2).find(|&which| 2 * run[which] > length) {
                let (place, run) = (self.places[letter][which], run[which]);
                word.truncate(word.len() + 1 - run);
                runs.truncate(word.len());
                waiting.extend(
                    (1..=length - run).map(|steps| self.relators[moved(place, steps)].twin()),
                );
            } else {
                word.push(letter);
                runs.push(run);
            }
        }
        word
    }

    pub(crate) fn isometry(&self, word: &[Dart]) -> Isometry {
        word.iter().fold(self.identity, |product, &letter| product * self.isometries[letter])
    }

    /// The loop of `word`, in the dual of the template.
    pub(crate) fn walk(&self, word: &[Dart]) -> Walk {
        reduced(word.iter().flat_map(|&letter| along(&self.loops, letter)))
    }
}
