//! The diameter: the greatest distance between two vertices.
//!
//! The *eccentricity* of a vertex is its greatest distance to another, and one breadth-first search finds
//! it. If that of v is e, then that of a vertex at distance d from v is at most e + d. So a few searches from
//! central and from remote vertices rule out most others (Takes and Kosters, 2011). They do not where all
//! vertices are much alike. Then automorphisms are sought, and what is left is searched many at a time.
//! The cost is O(nm) at worst.

use rayon::prelude::*;

use super::one_of_each_orbit;
use crate::graph::BreadthFirst;
use crate::{Control, Graph, Permutation, Stopped, Table, Vertex, random_automorphisms};

/// After so many single searches, automorphisms are sought.
const SINGLE_SEARCHES: usize = 32;
const AUTOMORPHISMS: usize = 6;
/// A set of sources, one bit for each.
type Sources = [u64; 4];
const MOST_SOURCES: usize = 8 * size_of::<Sources>();
/// A search of many takes one pass over all edges for each layer, so it pays up to about this diameter.
const FEW_LAYERS: u32 = 200;

/// Of a connected graph with at least one vertex. The `symmetries` are checked before use.
pub fn diameter(
    graph: &Graph,
    symmetries: &[Permutation],
    seed: u64,
    control: &Control,
) -> Result<usize, Stopped> {
    let mut open = Vec::from_iter(graph.vertices().map(Eccentricity::unknown));
    open.retain(one_of_each_orbit(graph, symmetries, |own: &Eccentricity| own.vertex));
    let mut bounds = Bounds { graph, open, diameter: 0 };
    for round in 0.. {
        if bounds.open.is_empty() {
            break;
        }
        control.check()?;
        control
            .report("diameter", Some(1.0 - bounds.open.len() as f64 / graph.vertex_count() as f64));
        if round == SINGLE_SEARCHES && bounds.open.len() > MOST_SOURCES {
            // The search may be hard, and must leave time for the plain way.
            let found = random_automorphisms(graph, AUTOMORPHISMS, seed, &control.share(0.5));
            let all = [symmetries, &found.unwrap_or_default()].concat();
            bounds.open.retain(one_of_each_orbit(graph, &all, |own: &Eccentricity| own.vertex));
        } else if round > SINGLE_SEARCHES && bounds.diameter <= FEW_LAYERS {
            bounds.search_many(control)?;
        } else {
            bounds.search_one(round % 2 == 0);
        }
    }
    Ok(bounds.diameter as usize)
}

/// What is known of the eccentricity of a vertex.
#[derive(Clone, Copy)]
struct Eccentricity {
    vertex: Vertex,
    least: u32,
    most: u32,
}

impl Eccentricity {
    fn unknown(vertex: Vertex) -> Self {
        Self { vertex, least: 0, most: u32::MAX }
    }
}

struct Bounds<'a> {
    graph: &'a Graph,
    /// The vertices whose eccentricity may still be greater than `diameter`.
    open: Vec<Eccentricity>,
    /// The greatest that was found.
    diameter: u32,
}

impl Bounds<'_> {
    /// A search from the middle rules out many vertices, and one from afar may raise the diameter.
    fn search_one(&mut self, is_from_middle: bool) {
        let degree = |own: &Eccentricity| self.graph.degree(own.vertex);
        let root = if is_from_middle {
            self.open.iter().max_by_key(|own| (u32::MAX - own.least, degree(own)))
        } else {
            self.open.iter().max_by_key(|own| own.most)
        };
        let Some(&Eccentricity { vertex: root, .. }) = root else { return };
        let (mut distances, mut farthest) = (Table::filled(self.graph.vertex_count(), 0), 0);
        BreadthFirst::new(self.graph).walk(root, |_, v, own| (distances[v], farthest) = (own, own));
        self.diameter = self.diameter.max(farthest);
        self.open.retain_mut(|own| {
            let distance = distances[own.vertex];
            own.least = own.least.max(distance).max(farthest - distance);
            own.most = own.most.min(farthest + distance);
            own.most > self.diameter
        });
    }

    /// Searches from many open vertices at once. Each vertex keeps the set of those that have reached it.
    fn search_many(&mut self, control: &Control) -> Result<(), Stopped> {
        let sources = self.open.split_off(self.open.len().saturating_sub(MOST_SOURCES));
        let mut reached = vec![Sources::default(); self.graph.vertex_count()];
        for (bit, source) in sources.iter().enumerate() {
            reached[source.vertex.index()][bit / 64] |= 1 << (bit % 64);
        }
        let mut further = reached.clone();
        for layer in 1.. {
            control.check()?;
            let grows = |(v, own): (usize, &mut Sources)| {
                let around = self.graph.neighbours(Vertex::new(v)).map(|u| reached[u.index()]);
                *own = around.fold(reached[v], |a, b| std::array::from_fn(|i| a[i] | b[i]));
                *own != reached[v]
            };
            let grown = further.par_iter_mut().enumerate().with_min_len(4096).map(grows);
            if !grown.reduce(|| false, |a, b| a | b) {
                break;
            }
            self.diameter = self.diameter.max(layer);
            std::mem::swap(&mut reached, &mut further);
        }
        self.open.retain(|own| own.most > self.diameter);
        Ok(())
    }
}
