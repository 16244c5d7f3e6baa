//! Draws the planarisations of the blocks of a graph as one drawing, with a bend beside each crossing.

use toroidal_core::backend::{Averager, Schedule, System};
use toroidal_core::unstable::Scaffold;
use toroidal_core::{
    Control, Dart, Drawing, Edge, Graph, Map, Point, Subgraph, Table, Vertex, Wrap,
};
use toroidal_spectral::unstable::Cpu;

use super::map::Planarisation;
use crate::plane::{minus, plus, times};

/// The bend of one edge is moved off a crossing by this share of its next segment.
const NUDGE: f64 = 1e-3;

/// The map of all pieces, and those of each edge of the graph.
struct Assembly {
    map: Map,
    chains: Table<Edge, Vec<Dart>>,
}

/// `None` if precision or time runs out.
pub(super) fn draw(
    graph: &Graph,
    blocks: &[(&Subgraph, Planarisation)],
    control: &Control,
) -> Option<Drawing> {
    let Assembly { map, chains } = assemble(graph, blocks)?;
    let pieces = crossing_free(&map, control)?;
    let mut wraps = Table::filled(graph.edge_count(), Wrap::ZERO);
    let mut is_passed = Table::filled(map.graph().vertex_count(), false);
    let mut routes = Vec::new();
    for (edge, chain) in chains.iter() {
        let mut route: Vec<Point> = Vec::new();
        for (index, &piece) in chain.iter().enumerate() {
            let mut points =
                Vec::from_iter(pieces.route(piece).map(|p| plus(p, wraps[edge].vector())));
            points.pop();
            // Two edges that bend at one point would only touch there. The second bends a little
            // further on, and a little aside in case it runs straight.
            if index > 0 && std::mem::replace(&mut is_passed[map.graph().tail(piece)], true) {
                let [x, y] = pieces.route(piece).take(2).reduce(|from, to| minus(to, from))?;
                points[0] = plus(points[0], times(NUDGE, [x - 0.1 * y, y + 0.1 * x]));
            }
            route.extend(&points[usize::from(index == 0)..]);
            wraps[edge] += pieces.wraps().along(piece);
        }
        routes.push((edge, route));
    }
    let positions = graph.vertices().map(|v| pieces.positions()[v]).collect();
    let mut drawing = Drawing::new(graph.clone(), positions, wraps).ok()?;
    drawing.set_cell(pieces.cell());
    routes.into_iter().try_for_each(|(edge, route)| drawing.set_bends(edge, route)).ok()?;
    Some(drawing)
}

fn crossing_free(map: &Map, control: &Control) -> Option<Drawing> {
    let scaffold = Scaffold::new(map)?;
    let start = scaffold.collapsed();
    let mut system = [System::through_neighbours(&start, control)];
    Cpu.average(&mut system, Schedule::Converge).ok()?;
    let averaged = system[0].apply(&start);
    let is_sound = !averaged.has_slivers() && averaged.certify_crossing_free().is_some();
    let drawing =
        scaffold.spread(&if is_sound { averaged } else { scaffold.draw_on_grid() }, control);
    drawing.certify_crossing_free().map(|_| drawing)
}

/// At a cut vertex, each block opens its largest face to the others.
fn assemble(graph: &Graph, blocks: &[(&Subgraph, Planarisation)]) -> Option<Assembly> {
    let mut rotations: Vec<Vec<Edge>> = vec![Vec::new(); graph.vertex_count()];
    let mut ends: Table<Edge, [usize; 2]> = Table::default();
    let mut chains = Table::filled(graph.edge_count(), Vec::new());
    for (block, own) in blocks {
        let mut in_whole = Table::filled(own.links.len(), Dart(0));
        for (edge, &whole) in block.edges.iter() {
            for piece in own.pieces(edge.dart()) {
                let new = ends.push([0; 2]).dart();
                (in_whole[piece], in_whole[piece.twin()]) = (new, new.twin());
                chains[whole].push(new);
            }
        }
        let live = || own.links.iter().filter(|(_, link)| link.along.is_some());
        let mut face_sizes = Table::filled(own.links.len(), 0);
        for (dart, _) in live() {
            if face_sizes[dart] == 0 {
                let size = own.boundary(dart).count();
                own.boundary(dart).for_each(|side| face_sizes[side] = size);
            }
        }
        let mut is_done = Table::filled(own.links.len(), false);
        for (dart, link) in live() {
            if is_done[dart] {
                continue;
            }
            let node = link.tail.map_or(rotations.len(), |v: Vertex| block.vertices[v].index());
            rotations.resize(rotations.len().max(node + 1), Vec::new());
            let widest = own.around(dart).max_by_key(|&corner| face_sizes[corner])?;
            for piece in own.around(own.links[widest].next) {
                let new = in_whole[piece];
                is_done[piece] = true;
                ends[new.edge()][usize::from(!new.is_forward())] = node;
                rotations[node].push(new.edge());
            }
        }
    }
    let pieces = Graph::new(rotations.len(), ends.values().iter().map(|&ends| ends.into())).ok()?;
    Some(Assembly { map: Map::from_rotations(pieces, &rotations).ok()?, chains })
}
