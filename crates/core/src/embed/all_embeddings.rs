//! Every cellular torus embedding of a graph, up to isomorphism and reflection.
//!
//! All labelled embeddings are searched, and told apart by a canonical code: the least of the codes
//! that a breadth-first walk gives, from each dart and in both senses.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::torus::{TorusSearch, Wanted};
use crate::graph::HandleSet;
use crate::{Control, Dart, Graph, Map, Stopped, Table};

/// The embeddings of a graph, found as they are asked for. It ends after an error.
pub struct Embeddings {
    search: Result<Option<TorusSearch>, Stopped>,
    seen: HashSet<Vec<u32>>,
    control: Control,
}

impl Graph {
    /// One map for each cellular torus embedding, up to isomorphism and reflection. A planar graph
    /// may have some; a graph that is not connected has none.
    pub fn embeddings(&self, control: &Control) -> Embeddings {
        let start = || {
            let has_some = self.is_connected()
                && self.edge_count() > self.vertex_count()
                && self.embed(control)?.map().is_some();
            has_some.then(|| TorusSearch::new(self, Wanted::All, control)).transpose()
        };
        Embeddings { search: start(), seen: HashSet::new(), control: control.clone() }
    }
}

impl Embeddings {
    fn advance(&mut self) -> Result<Option<Map>, Stopped> {
        let Some(search) = self.search.as_mut().map_err(|stopped| *stopped)? else {
            return Ok(None);
        };
        while let Some(map) = search.next(&self.control)? {
            if self.seen.insert(canonical_code(&map, &self.control)?) {
                return Ok(Some(map));
            }
        }
        Ok(None)
    }
}

impl Iterator for Embeddings {
    type Item = Result<Map, Stopped>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.advance().transpose();
        if !matches!(next, Some(Ok(_))) {
            self.search = Ok(None);
        }
        next
    }
}

fn canonical_code(map: &Map, control: &Control) -> Result<Vec<u32>, Stopped> {
    let count = map.graph().dart_count();
    let (mut numbered, mut number) = (HandleSet::new(count), Table::filled(count, 0));
    let (mut best, mut code, mut order) = (Vec::new(), Vec::new(), Vec::new());
    for (start, mirrored) in map.graph().darts().flat_map(|dart| [(dart, false), (dart, true)]) {
        if start.0 % 64 == 63 {
            control.check()?;
        }
        numbered.clear();
        numbered.insert(start);
        number[start] = 0;
        order.splice(.., [start]);
        code.clear();
        let mut standing = if best.is_empty() { Ordering::Less } else { Ordering::Equal };
        while standing != Ordering::Greater && code.len() < 2 * count {
            let from: Dart = order[code.len() / 2];
            let dart = match (code.len() % 2, mirrored) {
                (0, false) => map.next_around(from),
                (0, true) => map.previous_around(from),
                _ => from.twin(),
            };
            if numbered.insert(dart) {
                number[dart] = order.len() as u32;
                order.push(dart);
            }
            standing = standing.then_with(|| number[dart].cmp(&best[code.len()]));
            code.push(number[dart]);
        }
        if standing == Ordering::Less {
            std::mem::swap(&mut best, &mut code);
        }
    }
    Ok(best)
}
