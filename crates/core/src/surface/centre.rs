//! Finds the vertices and faces round which a map has the most rotational symmetry.

use crate::{Flag, Map, Table};

/// The search ends after about so many steps, and a few for each flag.
const STEPS: usize = 5_000_000;

/// A vertex or a face, by one of its flags.
#[derive(Clone, Copy, Debug)]
pub(super) enum Centre {
    Vertex(Flag),
    Face(Flag),
}

impl Centre {
    /// Its flags of one sense, in order round it.
    fn flags(self, map: &Map) -> Vec<Flag> {
        let (Self::Vertex(first) | Self::Face(first)) = self;
        let next = |&flag: &Flag| {
            let across =
                if let Self::Vertex(_) = self { flag.other_face() } else { map.other_vertex(flag) };
            Some(map.other_edge(across)).filter(|&next| next != first)
        };
        std::iter::successors(Some(first), next).collect()
    }
}

/// The centres of the rotations of the highest order that was found, and that order.
pub(super) fn most_symmetric(map: &Map) -> (Vec<Centre>, usize) {
    let graph = map.graph();
    let vertices = graph.vertices().map(|v| Centre::Vertex(Flag::left_of(graph.darts_at(v)[0])));
    let faces = map.faces().filter_map(|face| map.boundary_flags(face).next()).map(Centre::Face);
    let mut all =
        Vec::from_iter(vertices.chain(faces).map(|centre| (centre.flags(map).len(), centre)));
    all.sort_by_key(|&(size, _)| std::cmp::Reverse(size));
    let mut search = Extension {
        map,
        images: Table::filled(map.flags().len(), None),
        reached: Vec::new(),
        steps: 0,
    };
    let (mut best, mut most) = (Vec::new(), 1);
    for &(size, centre) in &all {
        if size < most || search.steps > STEPS + 2 * map.flags().len() {
            break;
        }
        let flags = centre.flags(map);
        let mut orders = (most.max(2)..=size).rev().filter(|order| size % order == 0);
        if let Some(order) = orders.find(|order| search.extends(flags[0], flags[size / order])) {
            best.retain(|_| order == most);
            best.push(centre);
            most = order;
        }
    }
    (if most > 1 { best } else { all.into_iter().map(|(_, centre)| centre).collect() }, most)
}

struct Extension<'a> {
    map: &'a Map,
    images: Table<Flag, Option<Flag>>,
    reached: Vec<Flag>,
    steps: usize,
}

impl Extension<'_> {
    /// Whether some automorphism takes one flag to the other. It is then the only one.
    fn extends(&mut self, from: Flag, to: Flag) -> bool {
        self.reached.drain(..).for_each(|flag| self.images[flag] = None);
        self.reached.push(from);
        self.images[from] = Some(to);
        let beside = |flag: Flag| {
            [self.map.other_vertex(flag), self.map.other_edge(flag), flag.other_face()]
        };
        for next in 0.. {
            let Some(&flag) = self.reached.get(next) else { break };
            self.steps += 1;
            for (own, image) in
                beside(flag).into_iter().zip(beside(self.images[flag].unwrap_or(to)))
            {
                match self.images[own].replace(image) {
                    None => self.reached.push(own),
                    Some(old) if old != image => return false,
                    Some(_) => {}
                }
            }
        }
        true
    }
}
