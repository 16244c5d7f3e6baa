//! The searches of one component, which take turns until one is through.

use std::collections::HashSet;

use toroidal_core::unstable::RandomElements;
use toroidal_core::{Control, Graph, Permutation, Stopped, Vertex};

use super::clauses::SatSearch;
use super::pruned::Pruned;
use super::reference::Reference;
use super::shortest_face::ShortestFaceSearch;
use super::subgroups::SubgroupSearch;
use super::symmetry::{generators, preimage};
use super::{Advance, Axes, SurfaceSearch, XyzMethod};
use crate::{Axis, Obstacle, Surface};

/// The pruned search has so many turns before the others start.
const HEAD_START: usize = 8;
/// With this many surfaces the work lies in listing them, which backtracking does best.
const MANY: usize = 2000;

pub(super) struct Portfolio {
    graph: Graph,
    searches: Vec<Box<dyn SurfaceSearch>>,
    /// Whether further searches are still to start.
    has_reserves: bool,
    turns: usize,
    /// Surfaces that some search may still come upon again.
    seen: HashSet<Axes>,
    generators: Vec<Permutation>,
    /// Surfaces whose images are still to be listed, and then those images.
    unmoved: Vec<Axes>,
    candidates: Vec<Axes>,
    known: Option<Axes>,
    control: Control,
}

impl Portfolio {
    pub(super) fn new(
        graph: &Graph,
        method: XyzMethod,
        mut known: Option<Axes>,
        control: &Control,
    ) -> Result<Self, Obstacle> {
        let search: Option<Box<dyn SurfaceSearch>> = match method {
            XyzMethod::Reference => Some(Box::new(Reference::new(graph))),
            XyzMethod::Pruned => Some(Box::new(Pruned::new(graph))),
            XyzMethod::Sat => Some(Box::new(SatSearch::new(graph, control))),
            XyzMethod::Given => None,
            XyzMethod::Auto => match graph.planar_map() {
                Some(map) => {
                    let sphere = Surface::from_map(&map);
                    known = Some(sphere.map_err(|_| Obstacle::PlanarNotBipartite)?.axes().clone());
                    None
                }
                None => Some(Box::new(Pruned::new(graph))),
            },
        };
        Ok(Self {
            graph: graph.clone(),
            has_reserves: method == XyzMethod::Auto && search.is_some(),
            searches: Vec::from_iter(search),
            turns: 0,
            seen: known.iter().map(|axes| renamed(graph, axes)).collect(),
            generators: Vec::new(),
            unmoved: known.iter().cloned().collect(),
            candidates: Vec::new(),
            known,
            control: control.clone(),
        })
    }

    fn start_reserves(&mut self) -> Result<(), Stopped> {
        self.has_reserves = false;
        self.generators = generators(&self.graph, &self.control)?;
        self.searches.push(Box::new(SatSearch::new(&self.graph, &self.control)));
        if let Some(elements) = RandomElements::new(&self.generators) {
            self.searches.push(Box::new(SubgroupSearch::new(&self.graph, elements)));
            self.searches.push(Box::new(ShortestFaceSearch::new(&self.graph, &self.generators)));
        }
        Ok(())
    }

    pub(super) fn next(&mut self) -> Result<Option<Axes>, Stopped> {
        if let Some(known) = self.known.take() {
            return Ok(Some(known));
        }
        while !self.searches.is_empty() {
            self.control.check()?;
            if self.seen.len() >= MANY && (self.has_reserves || self.searches.len() > 1) {
                (self.has_reserves, self.candidates, self.unmoved) = Default::default();
                self.searches.truncate(1);
            }
            if self.has_reserves && self.turns >= HEAD_START {
                self.start_reserves()?;
            }
            // Each orbit is listed whole before the searches go on, as one of them finds only a part of it.
            let count = self.searches.len();
            if let Some(axes) = self.candidates.pop() {
                let axes = renamed(&self.graph, &axes);
                if self.seen.contains(&axes) {
                    continue;
                } else if count > 1 || self.has_reserves {
                    self.seen.insert(axes.clone());
                    self.unmoved.push(axes.clone());
                }
                return Ok(Some(axes));
            } else if let Some(axes) = self.unmoved.pop_if(|_| count > 1) {
                self.candidates.extend(self.generators.iter().map(|own| preimage(own, &axes)));
                continue;
            }
            match self.searches[self.turns % count].advance()? {
                Advance::Found(axes) => {
                    // A search that finds the same surfaces again and again must not keep the turn.
                    self.turns += usize::from(count > 1);
                    self.candidates.push(axes);
                }
                Advance::Exhausted => self.searches.clear(),
                Advance::Paused => self.turns += 1,
            }
        }
        Ok(None)
    }
}

/// The same surface, with the axes named in the order of the edges at vertex 0.
fn renamed(graph: &Graph, axes: &Axes) -> Axes {
    let mut names = [0; 3];
    for (slot, dart) in graph.darts_at(Vertex(0)).iter().enumerate() {
        names[usize::from(axes[dart.edge()])] = slot as Axis;
    }
    axes.values().iter().map(|&axis| names[usize::from(axis)]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn graph(name: &str) -> Graph {
        toroidal_core::named(name, 10_000).unwrap().graph
    }

    fn all(mut portfolio: Portfolio) -> Vec<Axes> {
        std::iter::from_fn(|| portfolio.next().unwrap()).collect()
    }

    fn by(method: XyzMethod, graph: &Graph) -> Portfolio {
        Portfolio::new(graph, method, None, &Control::default()).unwrap()
    }

    /// A portfolio in which only the search up to symmetry can come to an end.
    fn up_to_symmetry(graph: &Graph) -> Portfolio {
        let mut portfolio = by(XyzMethod::Pruned, graph);
        portfolio.start_reserves().unwrap();
        assert_eq!(portfolio.searches.drain(..2).count() + portfolio.searches.len(), 4);
        portfolio
    }

    /// Here the searches go without the test for 5-cycles, which settles it first otherwise.
    #[test]
    fn each_search_refutes_ccc5_by_itself() {
        let graph = graph("ccc:5");
        for portfolio in
            [by(XyzMethod::Pruned, &graph), by(XyzMethod::Sat, &graph), up_to_symmetry(&graph)]
        {
            assert!(all(portfolio).is_empty());
        }
    }

    #[test]
    fn symmetry_loses_no_surface() {
        let names =
            "cube pappus nauru dyck heawood desargues ccc:4 hex:6,6 hex:5,4 gp:24,5 gp:20,9";
        // F40, the double cover of the dodecahedron, has twelve surfaces.
        let base = graph("dodecahedron");
        let ends = base.darts().map(|dart| (base.tail(dart).index(), 20 + base.head(dart).index()));
        let (f40, mut total) = (Graph::new(40, ends).unwrap(), 0);
        for (name, graph) in names.split(' ').map(|name| (name, graph(name))).chain([("F40", f40)])
        {
            let [expected, mut found] =
                [by(XyzMethod::Pruned, &graph), up_to_symmetry(&graph)].map(all);
            assert_eq!(found.len(), expected.len(), "{name}");
            found.retain(|axes| !expected.contains(axes));
            assert!(found.is_empty(), "{name}");
            total += expected.len();
        }
        assert!(total >= 20, "{total}");
    }
}
