//! Every cellular torus embedding of a graph, up to isomorphism and reflection.

use super::torus::{TorusSearch, Wanted};
use crate::{Control, Graph, Map, Stopped};

/// The embeddings of a graph, found as they are asked for. It ends after an error.
pub struct Embeddings {
    search: Result<Option<TorusSearch>, Stopped>,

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
        Embeddings { search: start(), control: control.clone() }
    }
}

impl Iterator for Embeddings {
    type Item = Result<Map, Stopped>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = match &mut self.search {
            Ok(search) => search.as_mut()?.next(&self.control).transpose(),
            Err(stopped) => Some(Err(*stopped)),
        };
        if !matches!(next, Some(Ok(_))) {
            self.search = Ok(None);
        }
        next
    }
}
