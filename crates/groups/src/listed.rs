//! Growth and shortest words in a graph that is listed, by plain breadth-first search.

use toroidal_core::{Control, Dart, Permutation, Subject, Table, Vertex};

use crate::{Halt, SAMPLES, Search};

/// A search from the first vertex.
pub struct ListedSearch<'a> {
    subject: &'a Subject,
    is_directed: bool,
    is_reached: Table<Vertex, bool>,
    layer: Vec<Vertex>,
}

impl<'a> ListedSearch<'a> {
    /// `subject` must have a vertex. If the search `is_directed` it follows arcs, and the edges of involutions.
    pub fn new(subject: &'a Subject, is_directed: bool) -> Self {
        let is_reached = Table::from_fn(subject.graph.vertex_count(), |v| v == Vertex(0));
        Self { subject, is_directed, is_reached, layer: vec![Vertex(0)] }
    }
}

impl Search for ListedSearch<'_> {
    fn advance(&mut self, _: &Control) -> Result<u64, Halt> {
        let Subject { graph, colouring, .. } = self.subject;
        // An involution has one edge for both ways, so no edge of its colour starts at the far end.
        let is_involution = |dart: Dart| {
            let Some(colouring) = colouring else { return false };
            let (colour, mut others) =
                (colouring.of(dart.edge()), graph.darts_at(graph.tail(dart)).iter());
            !colouring.generators()[colour].is_directed
                && !others.any(|own| own.is_forward() && colouring.of(own.edge()) == colour)
        };
        let darts = self.layer.iter().flat_map(|&v| graph.darts_with_heads(v));
        let open = darts
            .filter(|&(dart, _)| !self.is_directed || dart.is_forward() || is_involution(dart));
        let heads = open.map(|(_, head)| head);
        let next =
            Vec::from_iter(heads.filter(|&v| !std::mem::replace(&mut self.is_reached[v], true)));
        let size = next.len() as u64;
        if size > 0 {
            self.layer = next;
        }
        Ok(size)
    }

    fn samples(&mut self) -> Result<Vec<String>, Halt> {
        Ok(self.layer.iter().take(SAMPLES).map(|&v| self.subject.labels.get(v).into()).collect())
    }
}

/// A shortest word that leads from the first vertex to `target`. `actions` has each generator, followed by its
/// inverse, and a letter is an index into that.
pub fn shortest_word(
    actions: &[Permutation],
    target: Vertex,
    is_directed: bool,
) -> Option<Vec<u32>> {
    let mut last_letters = Table::filled(actions.first().map_or(1, |own| own.images().len()), None);
    let (mut reached, mut next) = (vec![Vertex(0)], 0);
    while target != Vertex(0) && last_letters[target].is_none() {
        let g = *reached.get(next)?;
        next += 1;
        for (letter, action) in (0u32..).zip(actions).step_by(if is_directed { 2 } else { 1 }) {
            let h = action.apply(g);
            if h != Vertex(0) && last_letters[h].is_none() {
                last_letters[h] = Some(letter);
                reached.push(h);
            }
        }
    }
    let (mut word, mut at) = (Vec::new(), target);
    while let Some(letter) = last_letters[at] {
        word.push(letter);
        at = actions[letter as usize ^ 1].apply(at);
    }
    word.reverse();
    Some(word)
}
