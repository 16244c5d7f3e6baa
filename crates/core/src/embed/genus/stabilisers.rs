//! The automorphisms that keep each face of a partial map in its place.
//!
//! If no completion of the partial map has a walk as a face, none has an image of that walk under such an
//! automorphism. That holds for each one alone, so a large group is listed only in part.

use std::collections::HashSet;
use std::sync::Arc;

use crate::{Control, Dart, Graph, Permutation, Vertex, random_automorphisms};

/// So many automorphisms are listed, with at most so many images in all.
const MOST_LISTED: (usize, usize) = (4096, 1 << 22);

/// A closed walk in a simple graph, whatever its start and its direction: its corners, in order.
type Corners = Vec<[Vertex; 3]>;

#[derive(Clone, Default)]
pub(super) struct Stabilisers {
    /// Without the identity.
    automorphisms: Arc<Vec<Permutation>>,
    /// The indices of those that keep the first face, the first two, and so on.
    chain: Vec<Vec<usize>>,
}

impl Stabilisers {
    pub(super) fn new(graph: &Graph, control: &Control) -> Self {
        let generators = random_automorphisms(graph, 6, 0, control).unwrap_or_default();
        let most = MOST_LISTED.0.min(MOST_LISTED.1 / graph.vertex_count());
        let mut listed = vec![Permutation::identity(graph.vertex_count())];
        let (mut seen, mut next) = (HashSet::<_>::from_iter(listed.clone()), 0);
        while next < listed.len() && listed.len() < most {
            let products = Vec::from_iter(generators.iter().map(|own| listed[next].then(own)));
            listed.extend(products.into_iter().filter(|own| seen.insert(own.clone())));
            next += 1;
        }
        listed.swap_remove(0);
        Self { chain: vec![Vec::from_iter(0..listed.len())], automorphisms: listed.into() }
    }

    /// The number of automorphisms that keep all faces.
    pub(super) fn count(&self) -> usize {
        self.chain.last().map_or(0, Vec::len)
    }

    /// Notes a further `face`.
    pub(super) fn push(&mut self, graph: &Graph, face: &[Dart]) {
        let mut kept = self.chain.last().cloned().unwrap_or_default();
        if !kept.is_empty() {
            let own = corners(graph, face, |v| v);
            kept.retain(|&index| own == self.image(index, graph, face));
        }
        self.chain.push(kept);
    }

    /// Forgets the last face.
    pub(super) fn pop(&mut self) {
        self.chain.pop();
    }

    /// A test of whether a walk is an image of this one.
    pub(super) fn orbit<'a>(
        &self,
        graph: &'a Graph,
        walk: &[Dart],
    ) -> impl Fn(&[Dart]) -> bool + use<'a> {
        let images = self.chain.last().into_iter().flatten();
        let images = HashSet::<_>::from_iter(images.map(|&index| self.image(index, graph, walk)));
        let length = walk.len();
        move |other| other.len() == length && images.contains(&corners(graph, other, |v| v))
    }

    fn image(&self, index: usize, graph: &Graph, walk: &[Dart]) -> Corners {
        corners(graph, walk, |v| self.automorphisms[index].apply(v))
    }
}

/// No face has a corner twice, and a corner lies in one face. So the corners tell faces apart.
fn corners(graph: &Graph, walk: &[Dart], image: impl Fn(Vertex) -> Vertex) -> Corners {
    let corner = |(&from, &to): (&Dart, &Dart)| {
        let [before, at, after] = [graph.tail(from), graph.tail(to), graph.head(to)].map(&image);
        [at, before.min(after), before.max(after)]
    };
    let mut corners = Vec::from_iter(walk.iter().zip(walk.iter().cycle().skip(1)).map(corner));
    corners.sort_unstable();
    corners
}
