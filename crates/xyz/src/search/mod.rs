//! Finds the xyz surfaces of a graph. That is NP-complete (Theorem 10).
//!
//! Each search works on a connected cubic graph, and fixes the axes at vertex 0, so that it finds
//! each labelled surface once. The three share no code but the test of their results.

mod clauses;
mod pruned;
mod reference;

use std::collections::HashSet;

use toroidal_core::{Control, Edge, Graph, Stopped, Subgraph, Subject, Table};

use crate::{Axis, Obstacle, Surface};

type Axes = Table<Edge, Axis>;

toroidal_core::named_enum! {
    /// How surfaces are sought.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum XyzMethod {
        /// The surface that came with the graph, the test for planar graphs, and then the pruned
        /// search and the SAT solver by turns.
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

/// With this many surfaces the work lies in listing them, which backtracking does best.
const MANY: usize = 2000;

/// The searches of one component, which take turns until one is through.
struct Portfolio {
    searches: Vec<Box<dyn SurfaceSearch>>,
    /// Starts a second search, once the first has had its head start.
    reserve: Option<Graph>,
    turns: usize,
    /// Surfaces that some search may still come upon again.
    seen: HashSet<Axes>,
    known: Option<Axes>,
    control: Control,
}

impl Portfolio {
    fn new(
        graph: &Graph,
        method: XyzMethod,
        given: Option<Axes>,
        control: &Control,
    ) -> Result<Self, Obstacle> {
        let mut portfolio = Self {
            searches: Vec::new(),
            reserve: None,
            turns: 0,
            seen: HashSet::new(),
            known: given,
            control: control.clone(),
        };
        match method {
            XyzMethod::Reference => {
                portfolio.searches.push(Box::new(reference::Reference::new(graph)))
            }
            XyzMethod::Pruned => portfolio.searches.push(Box::new(pruned::Pruned::new(graph))),
            XyzMethod::Sat => {
                portfolio.searches.push(Box::new(clauses::SatSearch::new(graph, control)))
            }
            XyzMethod::Given => {}
            XyzMethod::Auto => match graph.planar_map() {
                Some(map) => {
                    let sphere = Surface::from_map(&map);
                    portfolio.known =
                        Some(sphere.map_err(|_| Obstacle::PlanarNotBipartite)?.axes().clone());
                }
                None => {
                    portfolio.searches.push(Box::new(pruned::Pruned::new(graph)));
                    portfolio.reserve = Some(graph.clone());
                }
            },
        }
        if let Some(axes) = &mut portfolio.known {
            let first =
                graph.darts_at(toroidal_core::Vertex(0)).iter().map(|dart| axes[dart.edge()]);
            let mut renamed = [0; 3];
            first.enumerate().for_each(|(slot, axis)| renamed[usize::from(axis)] = slot as Axis);
            portfolio
                .seen
                .insert(axes.values().iter().map(|&axis| renamed[usize::from(axis)]).collect());
        }
        Ok(portfolio)
    }

    fn next(&mut self) -> Result<Option<Axes>, Stopped> {
        const HEAD_START: usize = 8;
        if let Some(known) = self.known.take() {
            return Ok(Some(known));
        }
        while !self.searches.is_empty() {
            self.control.check()?;
            if self.seen.len() >= MANY {
                self.reserve = None;
                self.searches.truncate(1);
            }
            if let Some(graph) = self.reserve.take_if(|_| self.turns >= HEAD_START) {
                self.searches.push(Box::new(clauses::SatSearch::new(&graph, &self.control)));
            }
            let count = self.searches.len();
            let is_alone = self.searches.len() == 1 && self.reserve.is_none();
            match self.searches[self.turns % count].advance()? {
                Advance::Found(axes) if self.seen.contains(&axes) => {}
                Advance::Found(axes) => {
                    self.seen.extend((!is_alone).then(|| axes.clone()));
                    return Ok(Some(axes));
                }
                Advance::Exhausted => self.searches.clear(),
                Advance::Paused => self.turns += 1,
            }
        }
        Ok(None)
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Here the searches go without the test for 5-cycles, which settles it first otherwise.
    #[test]
    fn each_search_refutes_ccc5_by_itself() {
        let graph = toroidal_core::named("ccc:5", 1000).unwrap().graph;
        for method in [XyzMethod::Pruned, XyzMethod::Sat] {
            assert_eq!(
                Portfolio::new(&graph, method, None, &Control::default()).unwrap().next(),
                Ok(None)
            );
        }
    }
}
