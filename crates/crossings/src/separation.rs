//! Keeps vertices apart. Each in turn stays where it is if there is room, and otherwise tries random
//! places at growing distances. Expected time: linear, times the logarithm of the largest crowd.

use fastrand::Rng;
use toroidal_core::{Cell, Drawing, Point, Table, Vertex};

use crate::plane::{direction, floor, in_basis, minus, norm, plus, times, with_unit_spacing};

/// The least distance of two vertices in a `cell` that has an area of 1 for each of `count`. In a
/// long cell it is larger, so that they are also apart when the cell is shown as a square.
pub(crate) fn least_distance(cell: Cell, count: usize) -> f64 {
    let longest = cell.sides().map(norm).into_iter().fold(0.0, f64::max);
    (0.16 * longest / (count.max(1) as f64).sqrt()).clamp(0.3, 0.6)
}

/// The points placed so far, as a linked list for each box of a periodic grid.
struct Placed {
    cell: Cell,
    counts: [i32; 2],
    first: Vec<u32>,
    points: Vec<(Point, u32)>,
}

impl Placed {
    fn slot(&self, [x, y]: [i32; 2]) -> usize {
        (y.rem_euclid(self.counts[1]) * self.counts[0] + x.rem_euclid(self.counts[0])) as usize
    }

    fn box_of(&self, point: Point) -> [i32; 2] {
        [0, 1].map(|axis| floor(point[axis] * f64::from(self.counts[axis])))
    }

    fn has_room(&self, point: Point, distance: f64) -> bool {
        let reach = self.counts.map(|count| distance / f64::from(count));
        let [low, high] = [minus(point, reach), plus(point, reach)].map(|end| self.box_of(end));
        let boxes = (low[1]..=high[1]).flat_map(|y| (low[0]..=high[0]).map(move |x| [x, y]));
        let at = |index: u32| self.points.get(index as usize);
        boxes
            .flat_map(|own| std::iter::successors(at(self.first[self.slot(own)]), |p| at(p.1)))
            .map(|(other, _)| minus(*other, point).map(|x| x - f64::from(floor(x + 0.5))))
            .all(|gap| self.cell.length(gap) >= distance)
    }

    fn add(&mut self, point: Point) {
        let slot = self.slot(self.box_of(point));
        let next = std::mem::replace(&mut self.first[slot], self.points.len() as u32);
        self.points.push((point, next));
    }
}

/// The same drawing, with no two vertices closer than this `share` of the usual least distance. That
/// is 0.3 of the spacing of evenly spread ones. Vertices that have room stay exactly where they are.
pub fn separated(drawing: &Drawing, share: f64, seed: u64) -> Drawing {
    let count = drawing.positions().len();
    let cell = with_unit_spacing(drawing.cell(), count);
    let distance = share * least_distance(cell, count);
    // A box is at least 1 across, in both directions.
    let [a, b] = cell.sides().map(norm);
    let counts = [b, a].map(|other| ((cell.area() / other) as i32).clamp(1, count.max(1) as i32));
    let first = vec![u32::MAX; (counts[0] * counts[1]) as usize];
    let mut placed = Placed { cell, counts, first, points: Vec::with_capacity(count) };
    let (mut rng, mut offsets) = (Rng::with_seed(seed), Table::<Vertex, Point>::default());
    for &start in drawing.positions().values() {
        let (mut offset, mut radius) = ([0.0; 2], distance);
        // The discs cover a small part of the torus, so a search that spans it soon succeeds.
        while !placed.has_room(plus(start, offset), distance) && radius < 1e9 {
            let length = radius.min(a + b) * rng.f64().sqrt();
            offset = in_basis(cell, times(length, direction(rng.f64())));
            radius *= 1.2;
        }
        placed.add(plus(start, offset));
        offsets.push(offset);
    }
    drawing.moved(|v| offsets[v])
}
