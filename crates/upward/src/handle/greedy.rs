//! A quick attempt at what the exact search does: to add arcs until one source and one sink are left.
//!
//! It takes just one embedding, and adds each arc across a face. A sink gets an arc to the highest vertex
//! that it shares a face with. The arc splits that face, but the highest vertex lies on both parts, so the
//! other sinks of the face can still reach it. Sources are treated alike. A failure proves nothing.

use toroidal_core::{Control, Dart, Edge, Map, Stopped, Table};

use super::alternations::alternations;
use super::{Terminal, rotations_of, with_arc};
use crate::acyclic::{reached_from, rising_order};

/// Each added arc takes a pass over all arcs. The attempt is made if that comes to no more steps.
const MOST_STEPS: usize = 100_000_000;

/// `map` with arcs added after its own, and no vertex with more than four bundles.
pub(super) fn completed(map: &Map, control: &Control) -> Result<Option<Map>, Stopped> {
    let terminals = [0, 1].map(|end| Terminal::all(map.graph(), end).len());
    if (terminals[0] + terminals[1]) * map.graph().edge_count() > MOST_STEPS {
        return Ok(None);
    }
    let mut map = map.clone();
    for end in [1, 0] {
        let mut pole = None;
        loop {
            control.check()?;
            let mut terminals = Terminal::all(map.graph(), end);
            if terminals.len() <= 1 {
                break;
            }
            let Ok(order) = rising_order(map.graph()) else { return Ok(None) };
            let mut heights = Table::filled(order.len(), 0);
            order
                .iter()
                .zip(0..)
                .for_each(|(&v, rank)| heights[v] = if end == 1 { rank } else { -rank });
            terminals.retain(|&own| Some(own) != pole);
            let Some(terminal) = terminals.into_iter().min_by_key(|own| heights[own.vertex]) else {
                return Ok(None);
            };
            let graph = map.graph();
            let would_close_cycle = reached_from(graph, terminal.vertex, end == 0);
            let cost = |corner: Dart| {
                let is_against = |dart: Dart| dart.is_forward() == (end == 1);
                if is_against(corner) && is_against(map.next_around(corner)) { 2 } else { 0 }
            };
            let ways = map
                .rotation(terminal.vertex)
                .flat_map(|own| map.boundary(map.face(own)).map(move |other| [own, other]));
            let is_open = |&[_, other]: &[Dart; 2]| {
                !would_close_cycle[graph.tail(other)]
                    && alternations(&map, graph.tail(other)) + cost(other) <= 4
            };
            match ways
                .filter(is_open)
                .min_by_key(|&[_, other]| (cost(other), -heights[graph.tail(other)]))
            {
                Some(corners) => map = with_chord(&map, terminal, corners),
                None if pole.is_none() => pole = Some(terminal),
                None => return Ok(None),
            }
        }
    }
    Ok(Some(map))
}

/// Each of the `corners` is named by the dart before it.
fn with_chord(map: &Map, terminal: Terminal, corners: [Dart; 2]) -> Map {
    let (graph, mut rotations) = (map.graph(), rotations_of(map));
    for corner in corners {
        let rotation = &mut rotations[graph.tail(corner).index()];
        let place = rotation.iter().position(|&edge| edge == corner.edge()).unwrap_or(0);
        rotation.insert(place + 1, Edge::new(graph.edge_count()));
    }
    let larger = with_arc(graph, terminal.arc_with(graph.tail(corners[1])));
    Map::from_rotations(larger, &rotations).expect("the new arc is at both its ends")
}
