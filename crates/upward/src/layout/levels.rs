//! Gives the vertices of a tube their heights, with as few different ones as is easy.
//!
//! Each arc has a column, so a vertex is a horizontal bar that spans the columns of its arcs. Two bars that
//! share a column must keep their order in height, and others need not. So the bars are taken in rising
//! order, and each is put just above the highest earlier one that shares a column with it.

use std::collections::BTreeMap;

use super::tube::Tube;

/// The height from each column on.
struct Skyline {
    steps: BTreeMap<usize, usize>,
    columns: usize,
}

impl Skyline {
    fn new(columns: usize) -> Self {
        Self { steps: BTreeMap::from([(0, 0)]), columns }
    }

    /// Drops a bar that may reach past the last column, and gives the level that it comes to lie on,
    /// which `choose` picks from the lowest that is free.
    fn drop(&mut self, [first, last]: [usize; 2], choose: impl FnOnce(usize) -> usize) -> usize {
        let (start, length) = (first % self.columns, (last + 1 - first).min(self.columns));
        let parts = [
            start..self.columns.min(start + length),
            0..(start + length).saturating_sub(self.columns),
        ];
        let parts = || parts.iter().filter(|part| !part.is_empty());
        let mut highest = 0;
        for edge in parts().flat_map(|part| [part.start, part.end]) {
            let height = self.steps.range(..=edge).next_back().map_or(0, |(_, &height)| height);
            self.steps.insert(edge, height);
        }
        for part in parts() {
            highest = self
                .steps
                .extract_if(part.clone(), |_, _| true)
                .fold(highest, |most, (_, height)| most.max(height));
        }
        let level = choose(highest + 1);
        self.steps.extend(parts().map(|part| (part.start, level)));
        level
    }
}

impl Tube {
    /// Also puts each inner node in the middle of its bar. Gives the level of the ceiling.
    pub(super) fn assign_levels(&mut self) -> usize {
        let columns = self.strands.len() + self.lone.len();
        let mut bars = vec![[usize::MAX, 0]; self.nodes.len()];
        let mut surplus = vec![0i32; self.nodes.len()];
        (0..self.lone.len()).for_each(|node| bars[node] = [self.strands.len() + node; 2]);
        for (index, strand) in self.strands.iter().enumerate() {
            for (end, node) in strand.nodes.into_iter().enumerate() {
                let column = index + columns * usize::from(strand.turns[end]);
                bars[node] = [bars[node][0].min(column), bars[node][1].max(column)];
                surplus[node] += if end == 0 { 1 } else { -1 };
            }
        }
        let mut skyline = Skyline::new(columns);
        (0..self.inner)
            .for_each(|node| self.nodes[node].level = skyline.drop(bars[node], |lowest| lowest));
        let top = self.nodes[..self.inner].iter().map(|node| node.level + 1).fold(2, usize::max);
        // Then, from above, those with more arcs going up than down are lifted, to shorten these.
        let mut skyline = Skyline::new(columns);
        for node in (0..self.inner).rev() {
            let depth = skyline.drop(bars[node], |least| {
                if surplus[node] > 0 { least } else { top - self.nodes[node].level }
            });
            self.nodes[node].level = top - depth;
            self.nodes[node].around =
                self.column(bars[node][0]).midpoint(self.column(bars[node][1]));
        }
        self.nodes[self.inner..].iter_mut().for_each(|node| node.level *= top);
        top
    }
}
