//! The CPU's workspace: panels of N vectors, on rayon's threads.

mod aligned;
mod dense;
mod real;
mod sparse;

use std::collections::HashMap;

use toroidal_core::backend::{
    BackendError, Combination, LANES, Lanes, Level, Panel, Size, Step, Sum, Workspace,
};

use crate::parallel::update;
pub(crate) use aligned::Aligned;
pub(crate) use real::{Real, row_of};

pub(crate) struct Host<'a, T, const N: usize> {
    levels: &'a [Level],
    sizes: Vec<Size>,
    panels: HashMap<Panel, Aligned<T, N>>,
    sums: Vec<Lanes>,
    /// The additions and multiplications so far.
    pub(crate) arithmetic: u64,
}

/// The workspace that a device is held to: panels of N vectors in `f32`.
pub fn host_workspace<const N: usize>(levels: &[Level]) -> impl Workspace {
    Host::<f32, N>::new(levels)
}

impl<'a, T: Real, const N: usize> Host<'a, T, N> {
    pub(crate) fn new(levels: &'a [Level]) -> Self {
        let sizes = levels.iter().map(Level::size).collect();
        Self { levels, sizes, panels: HashMap::new(), sums: Vec::new(), arithmetic: 0 }
    }

    /// The rows of `panel`, which get their memory now if they have none.
    pub(crate) fn rows(&mut self, panel: Panel) -> &mut [[T; N]] {
        let order = self.levels[panel.depth].order();
        self.panels.entry(panel).or_insert_with(|| Aligned::zeros(order))
    }

    /// Frees all other panels.
    pub(crate) fn keep_only(&mut self, kept: &[Panel]) {
        self.panels.retain(|panel, _| kept.contains(panel));
    }

    fn allocate(&mut self, panels: impl IntoIterator<Item = Panel>) {
        for panel in panels {
            self.rows(panel);
        }
    }

    /// Lends `out` for writing, while the other panels are read.
    fn take(&mut self, out: Panel) -> Aligned<T, N> {
        self.panels.remove(&out).unwrap_or_else(|| Aligned::zeros(self.levels[out.depth].order()))
    }
}

impl<T: Real, const N: usize> Workspace for Host<'_, T, N> {
    fn run(&mut self, out: Panel, step: Step) {
        self.arithmetic += N as u64 * step.arithmetic(out, &self.sizes);
        self.allocate(step.reads().into_iter().flatten());
        let mut rows = self.take(out);
        self.step(&self.levels[out.depth], step, &mut rows);
        self.panels.insert(out, rows);
    }

    fn combine(&mut self, combinations: &[Combination]) {
        self.arithmetic += combinations.iter().map(|own| own.arithmetic(&self.sizes)).sum::<u64>();
        self.allocate(combinations.iter().flat_map(|own| &own.terms).map(|term| term.0));
        let mut outs = Vec::from_iter(combinations.iter().map(|own| self.take(own.out)));
        self.combine_into(combinations, &mut outs);
        self.panels.extend(combinations.iter().map(|own| own.out).zip(outs));
    }

    fn sum(&mut self, sum: Sum) {
        self.arithmetic += N as u64 * sum.arithmetic(&self.sizes);
        let rows = match sum {
            Sum::Dots(first, second) => {
                self.allocate([first, second]);
                vec![self.dots(first, second)]
            }
            Sum::Grams { lefts, right, image } => {
                assert_eq!(N, LANES);
                self.allocate(lefts.iter().copied().chain([right, image]));
                self.grams(lefts, right, image)
            }
        };
        self.sums.extend(rows);
    }

    fn sums(&mut self) -> Result<Vec<Lanes>, BackendError> {
        Ok(std::mem::take(&mut self.sums))
    }

    fn write(&mut self, out: Panel, numbers: &[f32]) {
        let given = numbers.as_chunks::<N>().0;
        update(self.rows(out), |i, _| given[i].map(<T as From<f32>>::from));
    }

    fn read(&mut self, panel: Panel, take: &mut dyn FnMut(&[f32])) -> Result<(), BackendError> {
        let mut part = Vec::new();
        for numbers in self.rows(panel).as_flattened().chunks(N << 10) {
            part.splice(.., numbers.iter().map(|&x| x.into() as f32));
            take(&part);
        }
        Ok(())
    }
}
