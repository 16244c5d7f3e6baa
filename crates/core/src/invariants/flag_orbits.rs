//! The automorphisms of a connected map.
//!
//! Each is fixed by the image of one flag, so their number is the size of an orbit of flags. Each that is found at least
//! doubles the known group, and an image that fails rules out its whole orbit under that group.

use std::collections::HashMap;

use crate::graph::DisjointSets;
use crate::{Control, Flag, Handle, Map, Stopped, Table, Vertex};

/// So many steps round each flag tell it from others, before any automorphism is tried.
const REFINEMENTS: usize = 4;

/// The orbits of the flags of a map under all its automorphisms, reflections too.
pub(super) struct FlagOrbits(Table<Flag, Vertex>);

impl FlagOrbits {
    /// `map` must be connected, and have an edge.
    pub(super) fn of(map: &Map, control: &Control) -> Result<Self, Stopped> {
        let kinds = kinds(map, control)?;
        let mut sizes = HashMap::new();
        kinds.values().iter().for_each(|&kind| *sizes.entry(kind).or_insert(0) += 1);
        let base = map.flags().min_by_key(|&flag| sizes[&kinds[flag]]).unwrap_or(Flag::new(0));
        let (mut sets, member) =
            (DisjointSets::new(kinds.len()), |flag: Flag| Vertex::new(flag.index()));
        let (mut images, mut reached) = (Table::filled(kinds.len(), None), Vec::new());
        // The images that were tried, and for the sets of flags whether they hold one.
        let (mut tried, mut is_tried) = (vec![base], Table::filled(kinds.len(), false));
        is_tried[member(base)] = true;
        for image in map.flags().filter(|&flag| kinds[flag] == kinds[base]) {
            if std::mem::replace(&mut is_tried[sets.find(member(image))], true) {
                continue;
            }
            control.check()?;
            tried.push(image);
            if extends(map, &kinds, [base, image], &mut images, &mut reached) {
                for (flag, image) in images.iter().filter_map(|(flag, &image)| Some((flag, image?)))
                {
                    sets.join([flag, image].map(member));
                }
                tried.iter().for_each(|&flag| is_tried[sets.find(member(flag))] = true);
            }
            reached.drain(..).for_each(|flag| images[flag] = None);
        }
        Ok(Self(map.flags().map(|flag| sets.find(member(flag))).collect()))
    }

    /// The number of automorphisms, which is the size of each orbit.
    pub(super) fn order(&self) -> usize {
        self.0.values().iter().filter(|&&own| own == self.0[Flag::new(0)]).count()
    }

    /// Whether the flags on the left of the darts are one orbit, or part of one.
    pub(super) fn joins_left_flags(&self) -> bool {
        self.0.values().iter().step_by(2).all(|&own| own == self.0[Flag::new(0)])
    }

    /// The orbit of each of `count` vertices, edges or faces, as the first orbit of the flags that `touch` it.
    pub(super) fn of_each(&self, count: usize, touch: impl Fn(Flag) -> usize) -> Vec<u32> {
        let mut first = vec![u32::MAX; count];
        self.0
            .iter()
            .for_each(|(flag, orbit)| first[touch(flag)] = first[touch(flag)].min(orbit.0));
        first
    }
}

fn neighbours(map: &Map, flag: Flag) -> [Flag; 3] {
    [map.other_vertex(flag), map.other_edge(flag), flag.other_face()]
}

/// A number for each flag that every automorphism keeps.
fn kinds(map: &Map, control: &Control) -> Result<Table<Flag, u32>, Stopped> {
    let (graph, count) = (map.graph(), 2 * map.graph().dart_count());
    let lengths = Vec::from_iter(map.faces().map(|face| map.boundary(face).count() as u32));
    let mixed = |one: u32, other: u32| (one.rotate_left(13) ^ other).wrapping_mul(0x9e37_79b1);
    let degree = |flag: Flag| graph.degree(graph.tail(flag.dart())) as u32;
    let mut kinds =
        Table::from_fn(count, |flag| mixed(degree(flag), lengths[map.face_of(flag).index()]));
    for _ in 0..REFINEMENTS {
        control.check()?;
        kinds = Table::from_fn(count, |flag| {
            neighbours(map, flag).map(|own| kinds[own]).into_iter().fold(kinds[flag], mixed)
        });
    }
    Ok(kinds)
}

/// Whether some automorphism takes one flag to another. It fills `images` for the flags that it has `reached`.
fn extends(
    map: &Map,
    kinds: &Table<Flag, u32>,
    [base, image]: [Flag; 2],
    images: &mut Table<Flag, Option<Flag>>,
    reached: &mut Vec<Flag>,
) -> bool {
    reached.push(base);
    images[base] = Some(image);
    let mut done = 0;
    while let Some((flag, Some(image))) = reached.get(done).map(|&flag| (flag, images[flag])) {
        done += 1;
        for (next, image) in neighbours(map, flag).into_iter().zip(neighbours(map, image)) {
            match images[next] {
                None if kinds[next] == kinds[image] => {
                    images[next] = Some(image);
                    reached.push(next);
                }
                Some(known) if known == image => {}
                _ => return false,
            }
        }
    }
    true
}
