//! The reduction from 3-colouring (Theorem 10).
//!
//! The connector is derived from the proofs of Lemmas 5 and 6, not from the paper's figure: three
//! hexagons in a row, each passing three strands from alternate corners to the opposite ones. The
//! tests check both lemmas, and the flip gadget, by machine.

use toroidal_core::{Graph, Vertex, check_size};

use crate::Error;

const RINGS: usize = 3;
const FLIP_VERTICES: usize = 32;

/// Three loose ends, as places in the list of the ends of edges. The first is the paper's A.
type Socket = [usize; 3];

/// A vertex, and an order of its edges.
type Corner = (Vertex, [usize; 3]);

#[derive(Default)]
struct Assembly {
    vertex_count: usize,
    ends: Vec<usize>,
}

impl Assembly {
    /// Adds a copy of `gadget`, and gives the edges at each of its vertices, in their order.
    fn add(&mut self, gadget: &Graph) -> Vec<Socket> {
        let (first, offset) = (self.vertex_count, self.ends.len());
        self.ends.extend(gadget.darts().map(|dart| first + gadget.tail(dart).index()));
        self.vertex_count += gadget.vertex_count();
        gadget
            .vertices()
            .map(|v| [0, 1, 2].map(|slot| offset + gadget.darts_at(v)[slot].index()))
            .collect()
    }

    /// Puts a connector in place of two vertices. It makes their edges parallel, one by one.
    fn connect(&mut self, left: Socket, right: Socket) {
        let first = self.vertex_count;
        let corner = |ring: usize, place: usize| first + 6 * ring + place % 6;
        self.vertex_count += 6 * RINGS;
        for (ring, place) in (0..RINGS).flat_map(|ring| (0..6).map(move |place| (ring, place))) {
            self.ends.extend([corner(ring, place), corner(ring, place + 1)]);
            if place % 2 == 0 && ring > 0 {
                self.ends.extend([corner(ring - 1, place + 3), corner(ring, place)]);
            }
        }
        for strand in 0..3 {
            self.ends[left[strand]] = corner(0, 2 * strand);
            self.ends[right[strand]] = corner(RINGS - 1, 2 * strand + 3);
        }
    }

    /// The graph, less the vertices that connectors replaced.
    fn finish(self) -> Result<Graph, Error> {
        let whole =
            Graph::new(self.vertex_count, self.ends.chunks(2).map(|pair| (pair[0], pair[1])))?;
        Ok(whole.subgraph(whole.edges()).graph)
    }
}

/// The first edge at each vertex is a rung, and all rungs are parallel (Theorem 8).
fn prism(sides: usize) -> Result<Graph, Error> {
    let rims = (0..2 * sides).map(|v| (v, v / sides * sides + (v + 1) % sides));
    Ok(Graph::new(2 * sides, (0..sides).map(|v| (v, v + sides)).chain(rims))?)
}

/// The brick wall of eight diamonds, and the ends of an edge between two of them, that edge first.
fn flip_gadget() -> Result<(Graph, [Corner; 2]), Error> {
    let wall = super::named("bricks:1", u64::MAX)
        .ok_or_else(|| Error::Unfit("no brick wall".into()))??;
    let between = |edge| wall.colouring.as_ref().is_some_and(|axes| axes.of(edge) == 1);
    let edge = wall.graph.edges().find(|&edge| between(edge)).unwrap_or_default();
    let end = |v: Vertex| {
        let slot = wall.graph.darts_at(v).iter().position(|dart| dart.edge() == edge).unwrap_or(0);
        (v, [slot, (slot + 1) % 3, (slot + 2) % 3])
    };
    Ok((wall.graph.clone(), wall.graph.ends(edge).map(end)))
}

pub(super) fn reduce(graph: &Graph, limit: u64) -> Result<Graph, Error> {
    let sides = |v: Vertex| (2 * graph.degree(v).div_ceil(4)).max(4);
    let gadgets = graph.vertices().map(|v| 2 * sides(v) as u128).sum::<u128>();
    let vertices =
        gadgets + graph.edge_count() as u128 * (2 * FLIP_VERTICES + 18 * RINGS - 6) as u128;
    check_size(vertices, 3 * vertices / 2, limit)?;
    let (mut assembly, (wall, wall_ends)) = (Assembly::default(), flip_gadget()?);
    let mut free = Vec::new();
    for v in graph.vertices() {
        free.push(assembly.add(&prism(sides(v))?));
    }
    for edge in graph.edges() {
        let [from, to] = graph.ends(edge).map(|v| free[v.index()].pop().unwrap_or_default());
        let [first, second] = [(); 2].map(|()| {
            let sockets = assembly.add(&wall);
            wall_ends.map(|(v, slots)| slots.map(|slot| sockets[v.index()][slot]))
        });
        assembly.connect(from, first[0]);
        // The second flip gadget fixes an edge that the first did not, so the colour must change.
        assembly.connect(first[1], [second[0][1], second[0][0], second[0][2]]);
        assembly.connect(second[1], to);
    }
    assembly.finish()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use toroidal_core::unstable::DisjointSets;
    use toroidal_core::{Control, Edge, named};

    use super::*;
    use crate::{Axis, Surface, Surfaces, XyzMethod};

    fn surfaces(graph: &Graph) -> Vec<Surface> {
        Surfaces::new(&graph.clone().into(), XyzMethod::Pruned, &Control::default())
            .map(Result::unwrap)
            .collect()
    }

    #[test]
    fn the_flip_gadget_keeps_one_axis_and_may_swap_the_others() {
        let (wall, ends) = flip_gadget().unwrap();
        let is_swapped = |surface: &Surface| {
            let [u, v] = ends
                .map(|(v, slots)| slots.map(|slot| surface.axes()[wall.darts_at(v)[slot].edge()]));
            assert_eq!(u[0], v[0]);
            u != v
        };
        assert_eq!(BTreeSet::from_iter(surfaces(&wall).iter().map(is_swapped)).len(), 2);
    }

    /// Every way to pair off `ends`.
    fn pairings(ends: &[usize]) -> Vec<Vec<[usize; 2]>> {
        let [first, rest @ ..] = ends else { return vec![Vec::new()] };
        let with = |&partner: &usize| {
            let others = Vec::from_iter(rest.iter().copied().filter(|&end| end != partner));
            pairings(&others)
                .into_iter()
                .map(move |pairs| [pairs, vec![[*first, partner]]].concat())
        };
        rest.iter().flat_map(with).collect()
    }

    /// Whatever lies outside, it only joins the loose ends of the faces in pairs.
    fn can_be_closed(gadget: &Graph, axes: &[Axis], loose: &[Edge]) -> bool {
        let closures = |across: Axis| {
            let ends = Vec::from_iter(
                loose
                    .iter()
                    .filter(|e| axes[e.index()] != across)
                    .map(|&e| gadget.ends(e)[0].index()),
            );
            let faces = |pairs: Vec<[usize; 2]>| {
                let mut sets = DisjointSets::new(gadget.vertex_count());
                gadget
                    .edges()
                    .filter(|e| axes[e.index()] != across)
                    .for_each(|e| _ = sets.join(gadget.ends(e)));
                pairs.into_iter().for_each(|pair| _ = sets.join(pair.map(Vertex::new)));
                Vec::from_iter(gadget.edges().map(|e| sets.find(gadget.ends(e)[1])))
            };
            Vec::from_iter(pairings(&ends).into_iter().map(faces))
        };
        let meet_once = |axis: Axis, f: &[Vertex], g: &[Vertex]| {
            let mut seen = BTreeSet::new();
            (0..axes.len()).filter(|&e| axes[e] == axis).all(|e| seen.insert((f[e], g[e])))
        };
        let [xs, ys, zs] = [0, 1, 2].map(closures);
        xs.iter().any(|x| {
            ys.iter().any(|y| {
                meet_once(2, x, y) && zs.iter().any(|z| meet_once(1, x, z) && meet_once(0, y, z))
            })
        })
    }

    #[test]
    fn lemma_5_a_connector_takes_three_axes_in_and_the_same_out() {
        let mut assembly =
            Assembly { vertex_count: 6, ends: (0..6).flat_map(|v| [v, v]).collect() };
        assembly.connect([1, 3, 5], [7, 9, 11]);
        let gadget = assembly.finish().unwrap();
        let loose = Vec::from_iter((0..6).map(Edge));
        let mut colourings: Vec<Vec<Axis>> = vec![Vec::new()];
        for edge in gadget.edges() {
            let beside = || gadget.ends(edge).into_iter().flat_map(|v| gadget.darts_at(v));
            let extend = |axes: &Vec<Axis>| {
                let free = (0..3).filter(|axis| {
                    beside().all(|dart| axes.get(dart.edge().index()) != Some(axis))
                });
                Vec::from_iter(free.map(|axis| [&axes[..], &[axis]].concat()))
            };
            colourings = colourings.iter().flat_map(extend).collect();
        }
        assert!(colourings.len() > 6);
        colourings.retain(|axes| can_be_closed(&gadget, axes, &loose));
        assert_eq!(colourings.len(), 6);
        assert!(
            colourings
                .iter()
                .all(|axes| axes[..3] == axes[3..6] && BTreeSet::from_iter(&axes[..3]).len() == 3)
        );
    }

    #[test]
    fn lemma_6_a_connector_keeps_just_the_surfaces_that_agree_at_its_ends() {
        let graph = named("pappus", 100).unwrap().graph;
        let (before, mut counts) = (surfaces(&graph), BTreeSet::new());
        for (v, slots) in (1..18)
            .flat_map(|v| [[0, 1, 2], [0, 2, 1], [1, 2, 0], [2, 1, 0]].map(|slots| (v, slots)))
        {
            let mut assembly = Assembly::default();
            let sockets = assembly.add(&graph);
            let pair = [sockets[0], slots.map(|slot| sockets[v][slot])];
            assembly.connect(pair[0], pair[1]);
            let agrees = |surface: &&Surface| {
                (0..3).all(|i| {
                    surface.axes()[Edge::new(pair[0][i] / 2)]
                        == surface.axes()[Edge::new(pair[1][i] / 2)]
                })
            };
            let count = before.iter().filter(agrees).count();
            assert_eq!(surfaces(&assembly.finish().unwrap()).len(), count);
            counts.insert(count);
        }
        assert!(counts.len() > 1);
    }
}
