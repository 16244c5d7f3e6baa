//! Groups of automorphisms that a map could have: none but the identity fixes a dart, and the stabiliser of each vertex
//! is cyclic.
//!
//! Random elements seldom generate a small group. So a group is extended by an element of its normaliser, again and
//! again. That can reach every solvable one.

use fastrand::Rng;

use super::quotient::Quotient;
use crate::unstable::{RandomElements, Surfaces};
use crate::{Control, Graph, Permutation, Stopped, Vertex, random_automorphisms};

/// No group is larger.
const MOST_ORDER: usize = 1024;
/// The graph that gives the normaliser has at most so many arcs.
const MOST_ARCS: usize = 40_000;

/// So many elements are tried before a group is taken to have no extension.
const DRAWS: usize = 40;

struct Subgroup {
    /// The identity comes first.
    elements: Vec<Permutation>,
}

/// The quotients by random groups, each of which extends the one before or starts a new chain.
pub(super) struct RandomQuotients {
    automorphisms: RandomElements,
    growing: Subgroup,
    surfaces: Surfaces,
    /// An estimate of the work so far.
    pub(super) steps: u64,
    rng: Rng,
}

impl RandomQuotients {
    /// `None` if no automorphism is found.
    pub(super) fn new(
        graph: &Graph,
        surfaces: Surfaces,
        mut rng: Rng,
        control: &Control,
    ) -> Option<Self> {
        let generators = random_automorphisms(graph, 8, rng.u64(..), control).ok()?;
        let (automorphisms, growing) =
            (RandomElements::new(&generators)?, Subgroup::trivial(graph));
        Some(Self { automorphisms, growing, surfaces, steps: 0, rng })
    }

    /// `None` where a chain ends.
    pub(super) fn next(
        &mut self,
        graph: &Graph,
        control: &Control,
    ) -> Result<Option<Quotient>, Stopped> {
        let (rng, order) = (&mut self.rng, self.growing.elements.len());
        let mut normaliser;
        let source = if order > 1 {
            self.steps += (600 * order * graph.vertex_count() + 60 * graph.dart_count()) as u64;
            normaliser =
                RandomElements::new(&self.growing.normaliser(graph, rng.u64(..), control)?);
            normaliser.as_mut()
        } else {
            Some(&mut self.automorphisms)
        };
        if let Some(source) = source {
            for _ in 0..DRAWS {
                control.check()?;
                self.steps += (2000 + 10 * graph.vertex_count()) as u64;
                for element in random_powers(source.next(rng), rng) {
                    self.steps += (2 * order * graph.vertex_count()) as u64;
                    let Some(larger) = self.growing.extended(&element, graph) else { continue };
                    self.steps +=
                        (20 * graph.dart_count() + 10 * larger.elements.len().pow(2)) as u64;
                    let may_reverse = self.surfaces == Surfaces::Orientable && rng.bool();
                    if let Some(quotient) = Quotient::new(graph, &larger.elements, may_reverse, rng)
                    {
                        self.growing = larger;
                        return Ok(Some(quotient));
                    }
                }
            }
        }
        self.growing = Subgroup::trivial(graph);
        Ok(None)
    }
}

/// Up to four powers of `element`, of different orders.
fn random_powers(element: &Permutation, rng: &mut Rng) -> Vec<Permutation> {
    let whole = element.order().unwrap_or(1);
    let mut orders =
        Vec::from_iter((2..=whole.min(MOST_ORDER as _)).filter(|&own| whole.is_multiple_of(own)));
    rng.shuffle(&mut orders);
    orders.into_iter().take(4).map(|own| element.power(whole / own)).collect()
}

fn fixes_dart(element: &Permutation, graph: &Graph) -> bool {
    let is_fixed = |v: Vertex| element.apply(v) == v;
    graph.vertices().any(|v| is_fixed(v) && graph.neighbours(v).any(is_fixed))
}

impl Subgroup {
    fn trivial(graph: &Graph) -> Self {
        Self { elements: vec![Permutation::identity(graph.vertex_count())] }
    }

    /// The group that it generates with an `element` of its normaliser, if that is larger and fixes no dart.
    fn extended(&self, element: &Permutation, graph: &Graph) -> Option<Self> {
        let (mut elements, mut power) = (self.elements.clone(), element.clone());
        while !self.elements.contains(&power) {
            for own in &self.elements {
                let product = own.then(&power);
                (elements.len() < MOST_ORDER && !fixes_dart(&product, graph))
                    .then(|| elements.push(product))?;
            }
            power = power.then(element);
        }
        (elements.len() > self.elements.len()).then_some(Self { elements })
    }

    /// Some elements of its normaliser among the automorphisms of `graph`. They are automorphisms of a larger graph, which has
    /// a vertex for each element, and joins that to an arc from each vertex to its image.
    fn normaliser(
        &self,
        graph: &Graph,
        seed: u64,
        control: &Control,
    ) -> Result<Vec<Permutation>, Stopped> {
        let (count, others) = (graph.vertex_count(), &self.elements[1..]);
        if count * others.len() > MOST_ARCS {
            return Ok(Vec::new());
        }
        let mut edges =
            Vec::from_iter(graph.edges().map(|edge| graph.ends(edge).map(Vertex::index).into()));
        let mut next = count + others.len();
        for (own, element) in (count..).zip(others) {
            for v in graph.vertices() {
                edges.extend([
                    (v.index(), next),
                    (own, next),
                    (next, next + 1),
                    (next + 1, element.apply(v).index()),
                ]);
                next += 2;
            }
        }
        let larger = Graph::new(next, edges).expect("it has these vertices");
        let restricted =
            |own: Permutation| Permutation::from_images(own.images()[..count].to_vec());
        let normalises = |own: &Permutation| {
            let inverse = own.inverse();
            own.is_automorphism_of(graph)
                && others.iter().all(|other| others.contains(&inverse.then(other).then(own)))
        };
        Ok(random_automorphisms(&larger, 4, seed, control)?
            .into_iter()
            .filter_map(restricted)
            .filter(normalises)
            .collect())
    }
}
