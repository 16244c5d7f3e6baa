//! A periodic grid, and the boxes of it that a segment passes through.

use crate::{Point, Wrap};

/// The lines of a grid along one axis, repeated in every cell.
pub(super) struct GridLines(Vec<f64>);

impl GridLines {
    /// Only the sides of the cell.
    pub(super) fn whole() -> Self {
        Self(vec![0.0])
    }

    /// About `count` lines with equally many of `values` between them, so that the grid is fine
    /// where the drawing is dense.
    pub(super) fn quantiles(values: impl Iterator<Item = f64>, count: usize) -> Self {
        let mut values: Vec<f64> = values.map(|x| x - x.floor()).collect();
        values.sort_unstable_by(f64::total_cmp);
        // Grid lines go between the coordinates of vertices, of which a lattice has many equal ones.
        let gaps = values.windows(2).filter(|pair| pair[1] - pair[0] > 1e-14);
        let gaps: Vec<f64> = gaps.map(|pair| (pair[0] + pair[1]) / 2.0).collect();
        let stride = gaps.len().div_ceil(count.max(1)).max(1);
        Self(
            std::iter::once(0.0).chain(gaps.into_iter().skip(stride / 2).step_by(stride)).collect(),
        )
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The number of the strip that holds `x`, counted through all cells.
    fn strip(&self, x: f64) -> i64 {
        let tile = x.floor();
        let within = self.0.partition_point(|&line| line <= x - tile);
        tile as i64 * self.len() as i64 + within as i64 - 1
    }

    /// The tile of a strip, and its number within the tile.
    fn split(&self, strip: i64) -> (i32, usize) {
        let len = self.len() as i64;
        (strip.div_euclid(len) as i32, strip.rem_euclid(len) as usize)
    }

    fn start(&self, strip: i64) -> f64 {
        let (tile, within) = self.split(strip);
        f64::from(tile) + self.0[within]
    }
}

pub(super) struct Grid(pub(super) [GridLines; 2]);

impl Grid {
    pub(super) fn box_count(&self) -> usize {
        self.0[0].len() * self.0[1].len()
    }

    /// Calls `visit` with each box that the segment may touch, and the tile that it does so in.
    /// Rounding can only add boxes.
    pub(super) fn trace(&self, ends: [Point; 2], mut visit: impl FnMut(usize, Wrap)) {
        let [columns, rows] = &self.0;
        let [a, b] = if ends[0][0] <= ends[1][0] { ends } else { [ends[1], ends[0]] };
        let slack = 8.0 * f64::EPSILON * (1.0 + a[0].abs() + a[1].abs() + b[0].abs() + b[1].abs());
        let height = |x: f64, if_upright: f64| {
            let share = if b[0] > a[0] { (x - a[0]) / (b[0] - a[0]) } else { if_upright };
            a[1] + share.clamp(0.0, 1.0) * (b[1] - a[1])
        };
        for column in columns.strip(a[0] - slack)..=columns.strip(b[0] + slack) {
            let enters = height(columns.start(column) - slack, 0.0);
            let leaves = height(columns.start(column + 1) + slack, 1.0);
            let (tile_x, x) = columns.split(column);
            let (low, high) = (enters.min(leaves) - slack, enters.max(leaves) + slack);
            for (tile_y, y) in (rows.strip(low)..=rows.strip(high)).map(|row| rows.split(row)) {
                visit(x * rows.len() + y, Wrap(tile_x, tile_y));
            }
        }
    }
}
