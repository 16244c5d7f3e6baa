//! Young's lattice: the shapes, and the order of the standard tableaux of each.
//!
//! A tableau is a way down the lattice, which takes away the box with the highest number first. Those that begin alike
//! stand together.

use std::collections::{BTreeMap, HashMap};

/// The lengths of its rows, descending, and none of them 0.
pub(super) type Shape = Vec<u8>;

/// A box that can be taken away.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    /// Its column less its row.
    pub(super) content: i32,
    /// The first tableau that has the highest number there.
    pub(super) first: usize,
    /// The index of the shape that is left.
    pub(super) rest: usize,
}

#[derive(Default)]
pub(super) struct Lattice {
    indices: HashMap<Shape, usize>,
    /// For each shape, the number of its tableaux. It stops at the largest `usize`.
    pub(super) dimensions: Vec<usize>,
    pub(super) corners: Vec<Vec<Corner>>,
}

impl Lattice {
    /// The index of `shape`, which is added with all below it if it is new.
    pub(super) fn index(&mut self, shape: &Shape) -> usize {
        if let Some(&index) = self.indices.get(shape) {
            return index;
        }
        let (mut corners, mut dimension) = (Vec::new(), usize::from(shape.is_empty()));
        for row in (0..shape.len()).filter(|&row| shape.get(row + 1) < Some(&shape[row])) {
            let mut smaller = shape.clone();
            smaller[row] -= 1;
            smaller.retain(|&length| length > 0);
            let (content, rest) = (i32::from(shape[row]) - 1 - row as i32, self.index(&smaller));
            corners.push(Corner { content, first: dimension, rest });
            dimension = dimension.saturating_add(self.dimensions[rest]);
        }
        self.indices.insert(shape.clone(), self.corners.len());
        self.dimensions.push(dimension);
        self.corners.push(corners);
        self.corners.len() - 1
    }
}

pub(super) fn transposed(shape: &Shape) -> Shape {
    let longer = |column| shape.iter().filter(|&&length| length > column).count() as u8;
    (0..shape.first().copied().unwrap_or(0)).map(longer).collect()
}

/// Adds `boxes` to each of the `shapes` in every way that puts no two in one column, and counts the ways to each new
/// shape. Colour after colour, that gives Kostka's numbers.
pub(super) fn with_strip(shapes: &BTreeMap<Shape, u64>, boxes: u8) -> BTreeMap<Shape, u64> {
    let mut grown = BTreeMap::new();
    for (shape, &ways) in shapes {
        // The rows from the second on, with the boxes that are left for the first.
        let mut partial = vec![(vec![0], boxes)];
        for row in 1..=shape.len() {
            let length = shape.get(row).copied().unwrap_or(0);
            let longer = |(rows, left): &(Shape, u8)| {
                let added = 0..=(shape[row - 1] - length).min(*left);
                Vec::from_iter(
                    added.map(|more| ([&rows[..], &[length + more]].concat(), left - more)),
                )
            };
            partial = partial.iter().flat_map(longer).collect();
        }
        for (mut rows, left) in partial {
            rows[0] = shape.first().unwrap_or(&0) + left;
            rows.retain(|&length| length > 0);
            *grown.entry(rows).or_insert(0) += ways;
        }
    }
    grown
}
