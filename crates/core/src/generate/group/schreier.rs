//! The Schreier graph of a subgroup H: the right coset Hg is joined to Hgs, for each generator s.

use super::cayley::{Multiplier, coloured_graph, on_the_left};
use super::letters::Letters;
use crate::graph::DisjointSets;
use crate::group::permutation::image;
use crate::{Error, Labels, Permutation, Subject, Table, Vertex};

/// The graph of the generators' actions on the cosets. H is coset 0, and each is labelled with a
/// shortest word.
pub(super) fn schreier_graph(
    actions: Vec<Multiplier>,
    is_lettered: bool,
    limit: u64,
) -> Result<Subject, Error> {
    let index = actions.first().map_or(1, |(_, action)| action.0.len());
    let mut subject = coloured_graph(index, actions, limit)?;
    subject.colouring = subject.colouring.map(|c| if is_lettered { c } else { c.unlettered() });
    if let Some(words) = subject.colouring.as_ref().map(|c| c.short_words(&subject.graph)) {
        let label =
            move |v| if v == Vertex(0) { "H".into() } else { format!("H {}", words.get(v)) };
        subject.labels = Labels::computed(label);
    }
    Ok(subject)
}

impl Subject {
    /// The Schreier graph of the subgroup that `words` generate, if this is a Cayley graph with its
    /// colours. The words have commas between them, and are written in the letters of the legend or
    /// in the names of the generators.
    pub fn schreier_graph(&self, words: &str) -> Result<Subject, Error> {
        let no_group =
            || Error::BadParameters("a subgroup needs the Cayley graph of a group".into());
        let letters = Letters::of(self).ok_or_else(no_group)?;
        let words = letters.legend.read_words(words)?;
        let Letters { multipliers, actions: letters, legend } = letters;

        // The right cosets are the orbits of H, multiplying on the left.
        let order = self.graph.vertex_count();
        let mut cosets = DisjointSets::new(order);
        for word in words.iter().filter(|word| !word.is_empty()) {
            let left = on_the_left(image(0, word, &letters), &multipliers)
                .filter(|left| multipliers.iter().all(|(_, right)| left.commutes_with(right)))
                .ok_or_else(no_group)?;
            self.graph.vertices().for_each(|g| _ = cosets.join([g, left.apply(g)]));
        }
        let (mut number_of, mut representatives) = (Table::filled(order, u32::MAX), Vec::new());
        for g in self.graph.vertices() {
            let root = cosets.find(g);
            if number_of[root] == u32::MAX {
                number_of[root] = representatives.len() as u32;
                representatives.push(g);
            }
        }
        let actions = multipliers.into_iter().map(|(name, s)| {
            let images = representatives.iter().map(|&g| number_of[cosets.find(s.apply(g))]);
            (name, Permutation(images.collect()))
        });
        let graph = schreier_graph(actions.collect(), legend.is_lettered(), u64::MAX)?;
        Ok(Subject { name: self.name.clone(), notes: self.notes.clone(), ..graph })
    }
}
