//! Edges coloured by generator, and the shortest words that the colours spell.

use std::sync::Arc;

use crate::{Edge, Graph, Labels, Table};

/// One colour of edge.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generator {
    /// As it was written, such as `(1,2,3)`.
    pub name: String,
    /// Whether its edges are arrows. Those of an involution are not.
    pub is_directed: bool,
}

impl Generator {
    /// A generator with this name.
    pub fn new(name: String, is_directed: bool) -> Self {
        Self { name, is_directed }
    }

    /// What stands for generator `index` in words: a to z, and then g27, g28 and so on.
    pub fn letter(index: usize) -> String {
        ('a'..='z').nth(index).map_or_else(|| format!("g{}", index + 1), String::from)
    }
}

/// The generator of each edge of a graph. Clones share their storage.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Colouring(Arc<(Vec<Generator>, Table<Edge, u16>)>, bool);

impl Colouring {
    /// `None` unless `of_edge` has an index into `generators` for each edge of `graph`.
    pub fn new(
        graph: &Graph,
        generators: Vec<Generator>,
        of_edge: Table<Edge, u16>,
    ) -> Option<Self> {
        let in_range = of_edge.values().iter().all(|&index| usize::from(index) < generators.len());
        (in_range && of_edge.len() == graph.edge_count())
            .then(|| Self(Arc::new((generators, of_edge)), true))
    }

    /// The same colours, for kinds of edge that spell no words, such as axes.
    pub fn unlettered(self) -> Self {
        Self(self.0, false)
    }

    /// Whether the generators go by the letters of [`Generator::letter`].
    pub fn is_lettered(&self) -> bool {
        self.1
    }

    /// The generators, in order.
    pub fn generators(&self) -> &[Generator] {
        &self.0.0
    }

    /// The index of the generator of `edge`.
    pub fn of(&self, edge: Edge) -> usize {
        self.0.1[edge].into()
    }

    /// Labels that are shortest words from vertex 0, such as `a b^-2`. The empty word is `1`.
    pub fn words(&self, graph: &Graph) -> Labels {
        let (colouring, graph, parent) =
            (self.clone(), graph.clone(), graph.breadth_first_forest().parent);
        Labels::computed(move |v| {
            let path =
                std::iter::successors(parent.values().get(v.index()).copied().flatten(), |&dart| {
                    parent[graph.tail(dart)]
                });
            let letters = Vec::from_iter(path.map(|dart| {
                let index = colouring.of(dart.edge());
                (index, dart.is_forward() || !colouring.generators()[index].is_directed)
            }));
            let power =
                |run: &[(usize, bool)]| match (Generator::letter(run[0].0), run[0].1, run.len()) {
                    (letter, true, 1) => letter,
                    (letter, true, times) => format!("{letter}^{times}"),
                    (letter, false, times) => format!("{letter}^-{times}"),
                };
            let word = Vec::from_iter(letters.chunk_by(|a, b| a == b).rev().map(power)).join(" ");
            if word.is_empty() { "1".into() } else { word }
        })
    }
}
