//! Edges coloured by generator, and the shortest words that the colours spell.

use std::sync::{Arc, OnceLock};

use crate::{Edge, Graph, Labels, Table, Vertex};

/// A label that is meant to be read has at most so many powers of generators.
const MOST_POWERS: usize = 200;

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

    /// The same colours, going by their own names: those of a presentation, or kinds of edge such
    /// as axes.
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
        self.words_up_to(usize::MAX, graph)
    }

    /// The same, but a word that is too long to read gives way to the number of its vertex, as `#17`.
    pub(crate) fn short_words(&self, graph: &Graph) -> Labels {
        self.words_up_to(MOST_POWERS, graph)
    }

    fn words_up_to(&self, most_powers: usize, graph: &Graph) -> Labels {
        let (colouring, graph, last_powers) = (self.clone(), graph.clone(), OnceLock::new());
        Labels::computed(move |v| {
            let last_powers = last_powers.get_or_init(|| colouring.last_powers(&graph));
            let last = |v: Vertex| last_powers.values().get(v.index()).filter(|p| p.exponent != 0);
            let powers = std::iter::successors(last(v), |power| last(power.start));
            let powers = Vec::from_iter(powers.take(most_powers.saturating_add(1)));
            match powers.len() {
                0 => "1".into(),
                count if count > most_powers => format!("#{}", v.0),
                _ => Vec::from_iter(powers.iter().rev().map(|p| colouring.text(p))).join(" "),
            }
        })
    }

    /// The power of one generator in which the shortest word of each vertex ends.
    fn last_powers(&self, graph: &Graph) -> Table<Vertex, Power> {
        let forest = graph.breadth_first_forest();
        let mut powers = Table::filled(graph.vertex_count(), Power::default());
        for (v, dart) in forest.order.iter().filter_map(|&v| Some((v, forest.parent[v]?))) {
            let (generator, start) = (self.0.1[dart.edge()], graph.tail(dart));
            let is_inverse = !dart.is_forward() && self.0.0[usize::from(generator)].is_directed;
            let (before, step) = (powers[start], if is_inverse { -1 } else { 1 });
            powers[v] = if before.generator == generator && before.exponent.signum() == step {
                Power { exponent: before.exponent + step, ..before }
            } else {
                Power { start, generator, exponent: step }
            };
        }
        powers
    }

    fn text(&self, power: &Power) -> String {
        let index = usize::from(power.generator);
        let own_name = || self.generators()[index].name.clone();
        let name = if self.is_lettered() { Generator::letter(index) } else { own_name() };
        if power.exponent == 1 { name } else { format!("{name}^{}", power.exponent) }
    }
}

/// A run of equal letters in a word, and the vertex at which it starts.
#[derive(Clone, Copy, Default)]
struct Power {
    start: Vertex,
    generator: u16,
    exponent: i32,
}
