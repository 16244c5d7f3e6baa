//! The block of the representation that a character χ of a subgroup H induces.
//!
//! It acts on the functions f with f(hg) = χ(h) f(g), which have one value for each coset. If χ is not real, each value is
//! two numbers, and the block serves χ and its complex conjugate at once.

use std::f64::consts::TAU;

use toroidal_core::backend::Level;
use toroidal_groups::representations::{CharacterClass, VoltageGraph};

use super::Block;
use super::words::{Word, level_of};
use crate::eigenvalues::BlockSize;
use crate::parallel::update;

fn parts(class: &CharacterClass) -> usize {
    if class.is_real() { 1 } else { 2 }
}

pub(super) fn sizes(graph: &VoltageGraph) -> Vec<BlockSize> {
    let size = |class| BlockSize {
        order: parts(class) * graph.order,
        copies: (class.size / parts(class)) as u64,
    };
    graph.classes.iter().map(size).collect()
}

pub(super) struct InducedBlock<'a> {
    graph: &'a VoltageGraph,
    parts: usize,
    degree: usize,
    /// The sine and the cosine of χ at each element of H.
    values: Vec<(f64, f64)>,
}

impl<'a> InducedBlock<'a> {
    pub(super) fn new(graph: &'a VoltageGraph, index: usize) -> Self {
        let (class, degree) = (&graph.classes[index], graph.arcs.len() / graph.order);
        let values = class.turns().map(|turn| (TAU * turn).sin_cos()).collect();
        Self { graph, parts: parts(class), degree, values }
    }

    /// The head of each arc from `vertex`, with the sine and the cosine of its voltage.
    #[inline(always)]
    fn arcs(&self, vertex: usize) -> impl Iterator<Item = (usize, (f64, f64))> {
        let arcs = self.graph.arcs[vertex * self.degree..][..self.degree].iter();
        arcs.map(|&[head, voltage]| (head as usize, self.values[voltage as usize]))
    }
}

impl Block for InducedBlock<'_> {
    fn order(&self) -> usize {
        self.parts * self.graph.order
    }

    fn apply(&self, x: &[f64], out: &mut [f64], _: &mut Vec<f64>) {
        if self.parts == 1 {
            return update(out, |v, _| self.arcs(v).map(|(head, (_, sign))| sign * x[head]).sum());
        }
        let x = x.as_chunks::<2>().0;
        update(out.as_chunks_mut().0, |v, _| {
            self.arcs(v).fold([0.0; 2], |[real, imaginary], (head, (sine, cosine))| {
                let [a, b] = x[head];
                [real + (cosine * a - sine * b), imaginary + (sine * a + cosine * b)]
            })
        });
    }

    fn as_words(&self) -> (Vec<Level>, Vec<Word>) {
        let row = |row: usize| {
            let terms =
                move |(head, (sine, cosine)): (usize, (f64, f64))| match (self.parts, row % 2) {
                    (1, _) => vec![(head, cosine)],
                    (_, 0) => vec![(2 * head, cosine), (2 * head + 1, -sine)],
                    _ => vec![(2 * head, sine), (2 * head + 1, cosine)],
                };
            self.arcs(row / self.parts).flat_map(terms)
        };
        (vec![level_of((0..self.order()).map(row))], vec![vec![0]])
    }
}
