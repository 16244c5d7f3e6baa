//! The classes of arcs (Definition 3.1): arcs that meet at a vertex which is neither a source nor a
//! sink are in one class. On the horizontal torus a class lies in one layer (Theorem 3.5).

use toroidal_core::unstable::DisjointSets;
use toroidal_core::{Colouring, Edge, Generator, Graph, Table, Vertex};

use crate::acyclic::is_extreme;

/// So many classes get a colour of their own, and the rest share one.
const COLOURS: usize = 7;

/// The class of each arc. Classes are numbered from 0, in the order of their first arcs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Classes {
    of_arc: Table<Edge, u32>,
    count: usize,
}

impl Classes {
    /// The classes of `graph`, in linear time.
    pub fn new(graph: &Graph) -> Self {
        let is_inner: Table<Vertex, bool> = graph
            .vertices()
            .map(|v| !is_extreme(graph, v, true) && !is_extreme(graph, v, false))
            .collect();
        let mut sets = DisjointSets::new(graph.vertex_count());
        for ends in graph
            .edges()
            .map(|arc| graph.ends(arc))
            .filter(|ends| ends.iter().all(|&v| is_inner[v]))
        {
            sets.join(ends);
        }
        let (mut numbers, mut count) = (Table::filled(graph.vertex_count(), None), 0);
        let class = |arc: Edge| {
            let mut fresh = || (count, count += 1).0;
            match graph.ends(arc).into_iter().find(|&v| is_inner[v]) {
                Some(inner) => *numbers[sets.find(inner)].get_or_insert_with(fresh),
                None => fresh(),
            }
        };
        Self { of_arc: graph.edges().map(class).collect(), count: count as usize }
    }

    /// The number of classes.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The class of `arc`.
    pub fn of(&self, arc: Edge) -> usize {
        self.of_arc[arc] as usize
    }

    /// The arcs of each class.
    pub fn members(&self) -> Vec<Vec<Edge>> {
        let mut members = vec![Vec::new(); self.count];
        self.of_arc.iter().for_each(|(arc, &class)| members[class as usize].push(arc));
        members
    }

    /// Arrows in the colours of their classes, for pictures of `graph`.
    pub(crate) fn colouring(&self, graph: &Graph) -> Option<Colouring> {
        let last = self.count.saturating_sub(1);
        let name = |class: usize| match class {
            COLOURS if last > class => format!("classes {class} to {last}"),
            _ => format!("class {class}"),
        };
        let names = (0..self.count.min(COLOURS + 1)).map(|class| Generator::new(name(class), true));
        let colours = self.of_arc.values().iter().map(|&class| class.min(COLOURS as u32) as u16);
        Colouring::new(graph, names.collect(), colours.collect()).map(Colouring::unlettered)
    }
}
