//! Finds the xyz surfaces of a graph. That is NP-complete (Theorem 10).
//!
//! Each search works on a connected cubic graph. The paper's, the pruned one and the SAT solver share no
//! code but the test of their results.

mod clauses;
mod portfolio;
mod pruned;
mod reference;
mod shortest_face;
mod subgroups;
mod symmetry;

use toroidal_core::{Control, Edge, Graph, Stopped, Subgraph, Subject, Table};

use crate::{Axis, Obstacle, Surface};
use portfolio::Portfolio;

type Axes = Table<Edge, Axis>;

toroidal_core::named_enum! {
    /// How surfaces are sought.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum XyzMethod {
        /// The surface that came with the graph, the test for planar graphs, and then the pruned
        /// search, the SAT solver and the searches with automorphisms by turns.
        #[default]
        Auto = "auto",
        /// The paper's search of all 3-edge-colourings over an st-numbering (Theorem 6).
        Reference = "reference",
        /// Backtracking that prunes as soon as two faces must meet twice.
        Pruned = "pruned",
        /// A SAT solver, which is given a clause whenever two faces meet twice.
        Sat = "sat",
        /// No search: the answer is about the faces or colours that came with the graph.
        Given = "given",
    }
}

enum Advance {
    Found(Axes),
    Exhausted,
    /// The turn is over, and the search can go on.
    Paused,
}

trait SurfaceSearch: Send {
    /// Works for about a hundredth of a second, by a count that is the same on every machine.
    fn advance(&mut self) -> Result<Advance, Stopped>;
}

/// The labelled xyz surfaces of a graph, found as they are asked for. Two that differ only in the
/// names of the axes count as one. It ends after the first error.
pub struct Surfaces {
    graph: Graph,
    method: XyzMethod,
    control: Control,
    /// Each component, with the axes that came with it, and its search once that has begun.
    parts: Vec<(Subgraph, Option<Axes>, Option<Portfolio>)>,
    axes: Axes,
    obstacle: Option<Obstacle>,
    has_begun: bool,
    is_over: bool,
}

impl Surfaces {
    /// Starts the search. The surface that came with `subject`, if it is one, comes first.
    pub fn new(subject: &Subject, method: XyzMethod, control: &Control) -> Self {
        let graph = &subject.graph;
        let given = matches!(method, XyzMethod::Auto | XyzMethod::Given)
            .then(|| Surface::given(subject))
            .flatten();
        let obstacle = match &given {
            Some(Ok(_)) => None,
            Some(Err(obstacle)) if method == XyzMethod::Given => Some(obstacle.clone()),
            None if method == XyzMethod::Given => Some(Obstacle::NoSurface),
            _ => Obstacle::find(graph),
        };
        let given = given.and_then(Result::ok);
        let part = |part: Subgraph| {
            let own = given.as_ref().map(|surface| {
                part.edges.values().iter().map(|&edge| surface.axes()[edge]).collect()
            });
            (part, own, None)
        };
        Self {
            graph: graph.clone(),
            method,
            control: control.clone(),
            parts: if obstacle.is_none() {
                graph.components().into_iter().map(part).collect()
            } else {
                Vec::new()
            },
            axes: Table::filled(graph.edge_count(), 0),
            is_over: obstacle.is_some(),
            obstacle,
            has_begun: false,
        }
    }

    /// Why there is no surface, once the iterator has ended without one.
    pub fn obstacle(&self) -> Option<&Obstacle> {
        self.obstacle.as_ref()
    }

    /// Moves one component on to its next surface; `false` after its last, when it is rewound.
    fn advance(&mut self, index: usize) -> Result<bool, Stopped> {
        let (part, given, slot) = &mut self.parts[index];
        if slot.is_none() {
            let started = Portfolio::new(&part.graph, self.method, given.clone(), &self.control);
            *slot = started.map_err(|obstacle| self.obstacle = Some(obstacle)).ok();
        }
        let found = slot.as_mut().map_or(Ok(None), Portfolio::next)?;
        match &found {
            Some(axes) => part.edges.iter().for_each(|(own, &edge)| self.axes[edge] = axes[own]),
            None => *slot = None,
        }
        Ok(found.is_some())
    }

    /// The components count like the wheels of an odometer.
    fn turn(&mut self) -> Result<bool, Stopped> {
        let mut rewound = self.parts.len();
        if std::mem::replace(&mut self.has_begun, true) {
            rewound = 0;
            while rewound < self.parts.len() && !self.advance(rewound)? {
                rewound += 1;
            }
            if rewound == self.parts.len() {
                return Ok(false);
            }
        }
        for index in 0..rewound {
            if !self.advance(index)? {
                self.obstacle.get_or_insert(Obstacle::Search);
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Iterator for Surfaces {
    type Item = Result<Surface, Stopped>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.is_over {
            let turned = self.turn();
            self.is_over = turned != Ok(true);
            match turned.map(|is_new| {
                is_new.then(|| Surface::from_matchings(&self.graph, self.axes.clone()).ok())
            }) {
                Ok(Some(Some(surface))) => return Some(Ok(surface)),
                Ok(Some(None)) => {
                    debug_assert!(false, "a search found something that is no surface")
                }
                Ok(None) => {}
                Err(stopped) => return Some(Err(stopped)),
            }
        }
        None
    }
}
