//! Places a whole bridge in a face that passes each of its attachments once.
//!
//! It fits if and only if it is planar together with a wheel whose rim has the attachments in the
//! face's order. All such embeddings leave the same room to other bridges, so any one will do.

use super::bridge::Bridge;
use super::partial_embedding::{CLOSED, FaceId, PartialEmbedding};
use crate::{Dart, Edge, Graph, Table, Vertex};

/// Returns a dart of each of the faces that `face` falls into, or `None` if the bridge does not fit.
/// `local` is scratch space.
pub(super) fn place_whole(
    bridge: &Bridge,
    partial: &mut PartialEmbedding,
    face: FaceId,
    local: &mut Table<Vertex, Vertex>,
) -> Option<Vec<Dart>> {
    let graph = partial.graph.clone();
    let corners = bridge.corners(partial, face);
    let rim = corners.len();
    let members =
        corners.iter().map(|&corner| graph.tail(corner)).chain(bridge.inner.iter().copied());
    members.enumerate().for_each(|(index, v)| local[v] = Vertex::new(index));
    let inside = bridge.inner.iter().flat_map(|&v| graph.darts_at(v));
    let inside = inside.filter(|&&dart| dart.is_forward() && !partial.has_vertex(graph.head(dart)));
    let darts: Vec<Dart> = bridge.feet.iter().chain(inside).copied().collect();

    let hub = Vertex::new(rim + bridge.inner.len());
    let own = darts.iter().map(|&dart| [local[graph.tail(dart)], local[graph.head(dart)]]);
    let spokes = (0..rim).map(|i| [Vertex::new(i), hub]);
    let tyre = (0..rim).filter(|_| rim > 2).map(|i| [i, (i + 1) % rim].map(Vertex::new));
    let map = Graph::from_ends(hub.index() + 1, own.chain(spokes).chain(tyre)).planar_map()?;

    // Seen from the hub, which lies outside the face, the rim must run clockwise.
    let spoke = |i: usize| Edge::new(darts.len() + i).dart();
    let mirrored = map.next_around(spoke(1).twin()) != spoke(0).twin();
    let turn = |dart| if mirrored { map.previous_around(dart) } else { map.next_around(dart) };
    let real = |dart: Dart| Some(Dart(darts.get(dart.edge().index())?.0 ^ (dart.0 & 1)));
    let mut place_fan = |start: Dart, mut corner: Option<Dart>| {
        let fan =
            std::iter::successors(Some(start), |&dart| Some(turn(dart)).filter(|&d| d != start));
        for dart in fan.filter_map(real) {
            partial.place(dart, corner.replace(dart), CLOSED);
        }
        corner
    };
    for v in (rim..hub.index()).map(Vertex::new) {
        place_fan(map.graph().darts_at(v)[0], None);
    }
    let lasts = Vec::from_iter((0..rim).filter_map(|i| place_fan(spoke(i), Some(corners[i]))));
    lasts.into_iter().for_each(|last| partial.relabel(last, face));
    Some(corners)
}
