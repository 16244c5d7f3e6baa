//! The irreducible representations of the symmetric group, in Young's orthogonal form.
//!
//! There is one for each shape, with a row for each standard tableau. Let d be the content of the box of i + 1 less that of
//! i. Exchanging the two then takes a tableau to 1/d of itself, plus √(1 − 1/d²) of the tableau in which they are exchanged.

use std::collections::BTreeMap;

use toroidal_core::backend::Level;
use toroidal_groups::representations::SymmetricAction;

use super::Block;
use super::tableaux::{Lattice, Shape, transposed, with_strip};
use super::words::{Word, level_of, remainders, short_words};
use crate::Error;
use crate::eigenvalues::BlockSize;

/// The most rows of a block, times the points. Each takes about five bytes.
const MOST_ENTRIES: usize = 400_000_000;

/// What all blocks of one graph share.
pub(super) struct YoungForm {
    lattice: Lattice,
    points: usize,
    /// The index in the lattice of each block's shape.
    shapes: Vec<usize>,
    words: Vec<Word>,
    /// 1/d and √(1 − 1/d²), for each d that fits a byte.
    entries: Box<[[f64; 2]; 256]>,
}

impl YoungForm {
    /// By Young's rule, a shape occurs as often as its Kostka number says. For the Cayley graph that is its dimension.
    pub(super) fn new(action: &SymmetricAction) -> Result<(Self, Vec<BlockSize>), Error> {
        let (points, mut lattice) =
            (action.colour_counts.iter().sum::<usize>(), Lattice::default());
        let (mut shapes, most) = (BTreeMap::from([(Shape::new(), 1)]), MOST_ENTRIES / points);
        for &boxes in &action.colour_counts {
            shapes = with_strip(&shapes, boxes as u8);
            shapes.keys().for_each(|shape| _ = lattice.index(shape));
            if let Some(&rows) = lattice.dimensions.iter().max().filter(|&&rows| rows > most) {
                return Err(Error::BlockTooLarge { rows, most });
            }
        }
        if action.is_half {
            // On even permutations, a shape and its transpose agree.
            shapes.retain(|shape, _| *shape >= transposed(shape));
            shapes.iter_mut().filter(|own| *own.0 == transposed(own.0)).for_each(|own| *own.1 /= 2);
        }
        let indices = Vec::from_iter(shapes.keys().map(|shape| lattice.index(shape)));
        let size = |(&index, copies): (&usize, u64)| BlockSize {
            order: lattice.dimensions[index],
            copies,
        };
        let sizes = Vec::from_iter(indices.iter().zip(shapes.into_values()).map(size));
        let words = short_words(&action.steps, sizes.iter().map(|size| size.order).sum());
        let entries = std::array::from_fn(|d| (d.max(1) as f64).recip())
            .map(|own| [own, (1.0 - own * own).sqrt()]);
        Ok((Self { lattice, points, shapes: indices, words, entries: Box::new(entries) }, sizes))
    }
}

/// The matrix of one exchange of neighbours. It keeps the tableaux that it does not name.
#[derive(Clone, Default)]
struct Exchange {
    /// Where d is −1.
    negated: Vec<u32>,
    /// A tableau where d is 2 or more, and its partner.
    pairs: Vec<[u32; 2]>,
    /// The d of each.
    distances: Vec<u8>,
}

pub(super) struct YoungBlock<'a> {
    form: &'a YoungForm,
    order: usize,
    exchanges: Vec<Exchange>,
}

impl<'a> YoungBlock<'a> {
    pub(super) fn new(form: &'a YoungForm, index: usize) -> Self {
        let shape = form.shapes[index];
        let (order, exchanges) =
            (form.lattice.dimensions[shape], vec![Exchange::default(); form.points - 1]);
        let mut block = Self { form, order, exchanges };
        block.add_tableaux(shape, form.points, 0);
        block
    }

    /// Fills in the rows from `first` on, whose lowest numbers lie in this `shape` of so many `boxes`.
    fn add_tableaux(&mut self, shape: usize, boxes: usize, first: usize) {
        let Lattice { corners, dimensions, .. } = &self.form.lattice;
        for last in corners[shape].iter().filter(|_| boxes >= 2) {
            for before in &corners[last.rest] {
                let (start, count) =
                    ((first + last.first + before.first) as u32, dimensions[before.rest] as u32);
                let (exchange, distance) =
                    (&mut self.exchanges[boxes - 2], last.content - before.content);
                if distance == -1 {
                    exchange.negated.extend(start..start + count);
                } else if distance >= 2
                    && let Some(one) =
                        corners[shape].iter().find(|own| own.content == before.content)
                    && let Some(other) =
                        corners[one.rest].iter().find(|own| own.content == last.content)
                {
                    let partner = (first + one.first + other.first) as u32;
                    exchange.pairs.extend((0..count).map(|row| [start + row, partner + row]));
                    exchange.distances.resize(exchange.pairs.len(), distance as u8);
                }
            }
            self.add_tableaux(last.rest, boxes - 1, first + last.first);
        }
    }

    fn exchange(&self, letter: u8, x: &mut [f64]) {
        let Exchange { negated, pairs, distances } = &self.exchanges[usize::from(letter)];
        negated.iter().for_each(|&row| x[row as usize] = -x[row as usize]);
        for (&[i, j], &distance) in pairs.iter().zip(distances) {
            let ([own, other], [i, j]) =
                (self.form.entries[usize::from(distance)], [i as usize, j as usize]);
            (x[i], x[j]) = (own * x[i] + other * x[j], other * x[i] - own * x[j]);
        }
    }
}

impl Block for YoungBlock<'_> {
    fn order(&self) -> usize {
        self.order
    }

    fn apply(&self, x: &[f64], out: &mut [f64], image: &mut Vec<f64>) {
        out.fill(0.0);
        for (letters, goes_on) in remainders(&self.form.words) {
            if !goes_on {
                x.clone_into(image);
            }
            letters.iter().for_each(|&letter| self.exchange(letter, image));
            out.iter_mut().zip(&*image).for_each(|(sum, own)| *sum += own);
        }
    }

    fn as_words(&self) -> (Vec<Level>, Vec<Word>) {
        let level = |Exchange { negated, pairs, distances }: &Exchange| {
            let mut rows = Vec::from_iter((0..self.order).map(|i| [(i, 1.0), (i, 0.0)]));
            negated.iter().for_each(|&i| rows[i as usize][0].1 = -1.0);
            for (pair, &distance) in pairs.iter().zip(distances) {
                let ([own, other], [i, j]) =
                    (self.form.entries[usize::from(distance)], pair.map(|row| row as usize));
                (rows[i], rows[j]) = ([(i, own), (j, other)], [(j, -own), (i, other)]);
            }
            level_of(rows.into_iter())
        };
        (self.exchanges.iter().map(level).collect(), self.form.words.clone())
    }
}
