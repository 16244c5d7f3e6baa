//! A periodic grid that finds the segments near a place.

use toroidal_core::Point;

use crate::plane::floor;

/// The least and the greatest coordinates of something, in the basis of the cell.
pub(super) type Bounds = [Point; 2];

/// A segment whose bounds cover more boxes is a candidate everywhere.
const MOST_BOXES: i64 = 64;

/// A segment that moves is listed again and never struck off, so the grid is made anew at times.
#[derive(Clone, Default)]
pub(super) struct Boxes {
    counts: [i32; 2],
    /// One for each box, and a last one for the long segments.
    lists: Vec<Vec<u32>>,
    /// The boxes under which each segment was last listed.
    ranges: Vec<[[i32; 2]; 2]>,
    /// The last query that found each segment.
    found_by: Vec<u32>,
    query: u32,
}

fn area([low, high]: [[i32; 2]; 2]) -> i64 {
    (i64::from(high[0]) - i64::from(low[0]) + 1) * (i64::from(high[1]) - i64::from(low[1]) + 1)
}

impl Boxes {
    /// Empties it, and gives it so many columns and rows.
    pub(super) fn reset(&mut self, counts: [i32; 2], segments: usize) {
        self.lists.iter_mut().for_each(Vec::clear);
        self.lists.resize((counts[0] * counts[1]) as usize + 1, Vec::new());
        (self.counts, self.query) = (counts, 0);
        (self.ranges, self.found_by) = (vec![[[1; 2], [0; 2]]; segments], vec![0; segments]);
    }

    fn range(&self, bounds: Bounds) -> [[i32; 2]; 2] {
        bounds.map(|corner| [0, 1].map(|axis| floor(corner[axis] * f64::from(self.counts[axis]))))
    }

    /// The lists of the boxes in `range`, each once.
    fn slots(&self, [low, high]: [[i32; 2]; 2]) -> impl Iterator<Item = usize> + use<> {
        let counts = self.counts;
        let along = move |axis: usize| {
            (low[axis]..=high[axis])
                .take(counts[axis] as usize)
                .map(move |x| x.rem_euclid(counts[axis]))
        };
        along(1).flat_map(move |y| along(0).map(move |x| (y * counts[0] + x) as usize))
    }

    pub(super) fn list(&mut self, segment: u32, bounds: Bounds) {
        let range = self.range(bounds);
        if std::mem::replace(&mut self.ranges[segment as usize], range) == range {
            return;
        }
        if area(range) > MOST_BOXES {
            self.lists[(self.counts[0] * self.counts[1]) as usize].push(segment);
        } else {
            self.slots(range).for_each(|slot| self.lists[slot].push(segment));
        }
    }

    /// Fills `found` with all segments that may have a copy within `bounds`.
    pub(super) fn find(&mut self, bounds: Bounds, found: &mut Vec<u32>) {
        found.clear();
        self.query += 1;
        for slot in self.slots(self.range(bounds)).chain([self.lists.len() - 1]) {
            for &segment in &self.lists[slot] {
                if std::mem::replace(&mut self.found_by[segment as usize], self.query) != self.query
                {
                    found.push(segment);
                }
            }
        }
    }
}
