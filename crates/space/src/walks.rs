//! Walks in a graph, and how the faces of a map determine those that are missing.
//!
//! A word in a fundamental group is a walk too, in a graph with one vertex.

use toroidal_core::{Dart, Edge, Flag, Map, Table};

pub(crate) type Walk = Vec<Dart>;

pub(crate) fn reversed(walk: &[Dart]) -> impl Iterator<Item = Dart> + Clone {
    walk.iter().rev().map(|dart| dart.twin())
}

/// Without any dart that is followed by its twin.
pub(crate) fn reduced(darts: impl IntoIterator<Item = Dart>) -> Walk {
    let mut walk = Walk::new();
    for dart in darts {
        if walk.pop_if(|last| *last == dart.twin()).is_none() {
            walk.push(dart);
        }
    }
    walk
}

/// The walk of `dart`, where `walks` has that of each edge.
pub(crate) fn along(walks: &Table<Edge, Walk>, dart: Dart) -> impl Iterator<Item = Dart> + Clone {
    let walk = &walks[dart.edge()];
    (0..walk.len())
        .map(move |at| if dart.is_forward() { walk[at] } else { walk[walk.len() - 1 - at].twin() })
}

/// Gives a walk to each edge of `map` that `is_missing`, so that each face is contractible. Those edges must be a
/// forest in the dual. `tidied` may shorten the walk of an edge.
pub(crate) fn fill_in<E>(
    map: &Map,
    walks: &mut Table<Edge, Walk>,
    mut is_missing: Table<Edge, bool>,
    mut tidied: impl FnMut(Edge, Walk) -> Result<Walk, E>,
) -> Result<(), E> {
    let count = |face| map.boundary(face).filter(|dart| is_missing[dart.edge()]).count();
    let mut missing = Table::from_iter(map.faces().map(count));
    let mut ready = Vec::from_iter(map.faces().filter(|&face| missing[face] == 1));
    let mut done = 0;
    while let Some(&face) = ready.get(done) {
        done += 1;
        let mut flags = Vec::from_iter(map.boundary_flags(face));
        let Some(at) = flags.iter().position(|flag| is_missing[flag.dart().edge()]) else {
            continue;
        };
        flags.rotate_left(at);
        let (dart, beyond) = (flags[0].dart(), map.face_of(Flag::other_face(flags[0])));
        let back = reduced(flags[1..].iter().flat_map(|flag| along(walks, flag.dart())));
        let forward = if dart.is_forward() { reversed(&back).collect() } else { back };
        (walks[dart.edge()], is_missing[dart.edge()]) = (tidied(dart.edge(), forward)?, false);
        missing[beyond] -= 1;
        ready.extend((missing[beyond] == 1).then_some(beyond));
    }
    Ok(())
}
