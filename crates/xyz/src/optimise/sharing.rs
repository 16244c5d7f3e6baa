//! Lets faces of one colour share a plane, for a small volume. They may, as long as no two edges
//! come to lie on one line.

use std::collections::{HashMap, HashSet};

use toroidal_sat::{Formula, Literal};

use super::{CONFLICTS, Optimiser, close_gaps, sizes};
use crate::axis::others;
use crate::layout::{Coordinates, volume};

/// The look-ups of lines that one attempt to drop a plane may make, and that all may make together.
const ATTEMPT: usize = 150_000;
const MOST_WORK: usize = 60_000_000;
/// A proof is tried if the formula has at most about this many clauses.
const MOST_CLAUSES: usize = 400_000;

/// The edges on each line, and the pairs of edges that share one.
#[derive(Default)]
struct LineLoads {
    loads: HashMap<(usize, [u32; 2]), usize>,
    clashes: usize,
}

impl Optimiser<'_> {
    /// For each axis and each face across it, the indices of its edges.
    fn rims(&self) -> [Vec<Vec<usize>>; 3] {
        let mut rims = self.surface.face_counts.map(|count| vec![Vec::new(); count]);
        for (index, beam) in self.beams.iter().enumerate() {
            others(beam.axis)
                .into_iter()
                .for_each(|across| rims[across][beam.ends[0][across] as usize].push(index));
        }
        rims
    }

    /// Makes one plane of two random ones that allow it, if a few tries find such.
    pub(super) fn merge_two(&mut self, planes: &Coordinates) -> Option<Coordinates> {
        (0..(ATTEMPT / self.beams.len().max(1)).clamp(1, 200)).find_map(|_| {
            let axis = self.random.usize(..3);
            let size = Some(sizes(planes)[axis] as u32).filter(|&size| size > 2)?;
            let (from, mut merged) = (self.random.u32(..size), planes.clone());
            let to = (from + if self.random.bool() { 1 } else { self.random.u32(1..size) }) % size;
            merged[axis].iter_mut().filter(|value| **value == from).for_each(|value| *value = to);
            close_gaps(&mut merged);
            let mut lines = HashSet::new();
            self.beams
                .iter()
                .all(|beam| lines.insert((beam.axis, beam.line(&merged))))
                .then_some(merged)
        })
    }

    /// Drops planes, from the axis that has most, for as long as the faces find room in the others.
    pub(super) fn shrink(&mut self, mut planes: Coordinates) -> Coordinates {
        let (rims, mut work) = (self.rims(), 0);
        let mut strides = sizes(&planes).map(|size| size.div_ceil(4));
        while work < MOST_WORK
            && self.control.check().is_ok()
            && let size = sizes(&planes)
            && let Some(axis) = (0..3)
                .filter(|&axis| strides[axis] > 0 && size[axis] > 2)
                .max_by_key(|&axis| 4 * size[axis] + self.random.usize(..6))
        {
            let mut smaller = size;
            smaller[axis] -= strides[axis].min(size[axis] - 2);
            match self.fit(&planes, smaller, &rims, &mut work) {
                Some(fitted) => planes = fitted,
                None => strides[axis] /= 2,
            }
        }
        planes
    }

    /// Anneals away the clashes that come of squeezing `planes` into a box of this `size`.
    fn fit(
        &mut self,
        planes: &Coordinates,
        size: [usize; 3],
        rims: &[Vec<Vec<usize>>; 3],
        work: &mut usize,
    ) -> Option<Coordinates> {
        const TEMPERATURE: f64 = 0.25;
        self.has_room(size, rims).then_some(())?;
        let (mut planes, mut lines) = (planes.clone(), LineLoads::default());
        for (values, size) in planes.iter_mut().zip(size) {
            values
                .iter_mut()
                .filter(|value| **value as usize >= size)
                .for_each(|value| *value = self.random.u32(..size as u32));
        }
        let beams = &self.beams;
        let count = |lines: &mut LineLoads, index: usize, planes: &Coordinates, is_added: bool| {
            let load =
                lines.loads.entry((beams[index].axis, beams[index].line(planes))).or_default();
            (lines.clashes, *load) = if is_added {
                (lines.clashes + *load, *load + 1)
            } else {
                (lines.clashes + 1 - *load, *load - 1)
            };
            *load > 1
        };
        let mut suspects = Vec::from_iter(
            (0..beams.len()).filter(|&index| count(&mut lines, index, &planes, true)),
        );
        let end = *work + ATTEMPT + 8 * beams.len();
        *work += beams.len();
        while lines.clashes > 0 {
            (*work < end && !suspects.is_empty()).then_some(())?;
            let pick = self.random.usize(..suspects.len());
            let beam = beams[suspects[pick]];
            if lines.loads[&(beam.axis, beam.line(&planes))] < 2 {
                suspects.swap_remove(pick);
                continue;
            }
            let across = others(beam.axis)[self.random.usize(..2)];
            let (face, before) = (beam.ends[0][across] as usize, lines.clashes);
            let old = planes[across][face];
            let mut put = |value: u32, lines: &mut LineLoads| {
                rims[across][face]
                    .iter()
                    .for_each(|&index| _ = count(lines, index, &planes, false));
                planes[across][face] = value;
                *work += 2 * rims[across][face].len();
                let rim = rims[across][face].iter().copied();
                Vec::from_iter(rim.filter(|&index| count(lines, index, &planes, true)))
            };
            let clashing = put(self.random.u32(..size[across] as u32), &mut lines);
            if lines.clashes as f64 - before as f64 > -TEMPERATURE * self.random.f64().ln() {
                put(old, &mut lines);
            } else {
                suspects.extend(clashing);
            }
        }
        close_gaps(&mut planes);
        Some(planes)
    }

    /// Whether the box has a line for each edge, and in each plane for each edge of any one face.
    fn has_room(&self, size: [usize; 3], rims: &[Vec<Vec<usize>>; 3]) -> bool {
        (0..3).all(|axis| {
            let longest = others(axis).iter().flat_map(|&other| &rims[other]).map(Vec::len).max();
            size[axis] * size[(axis + 1) % 3] >= self.beams.len() / 3
                && 2 * size[axis] >= longest.unwrap_or(0)
        })
    }

    /// Tries every smaller box with a SAT solver. `true` if the volume is then proved least.
    pub(super) fn least_volume(&mut self, planes: &mut Coordinates) -> bool {
        let (rims, counts, mut conflicts) = (self.rims(), self.surface.face_counts, CONFLICTS);
        'bettered: loop {
            let best = volume(sizes(planes)) as usize;
            // Only the largest boxes of smaller volume are tried: what fits in a box fits in a larger.
            let sides = (2..=counts[0].min(best))
                .flat_map(|x| (2..=counts[1].min(best / (x - 1) + 1)).map(move |y| (x, y)));
            let boxes =
                sides.map(|(x, y)| [x, y, counts[2].min((best - 1) / ((x - 1) * (y - 1)) + 1)]);
            let can_grow = |size: [usize; 3], axis: usize| {
                size[axis] < counts[axis]
                    && volume(size) as usize / (size[axis] - 1) * size[axis] < best
            };
            for size in
                boxes.filter(|&size| size[2] >= 2 && !can_grow(size, 0) && !can_grow(size, 1))
            {
                if self.control.check().is_err() {
                    return false;
                }
                match self.has_room(size, &rims).then(|| self.solve_box(size, &mut conflicts)) {
                    None | Some(Some(None)) => {}
                    Some(Some(Some(found))) => {
                        *planes = found;
                        continue 'bettered;
                    }
                    Some(None) => return false,
                }
            }
            return true;
        }
    }

    /// The planes in a box of this `size`, if there are any; the outer `None` if that is not found out.
    fn solve_box(&self, size: [usize; 3], conflicts: &mut u64) -> Option<Option<Coordinates>> {
        let counts = self.surface.face_counts;
        let clauses =
            (0..3).map(|axis| counts[axis].pow(2).saturating_mul(size[axis])).sum::<usize>()
                + self.beams.len().pow(2) / 6;
        (clauses <= MOST_CLAUSES).then_some(())?;
        *conflicts = conflicts.checked_sub(clauses as u64 / 200)?;
        let mut formula = Formula::new(self.control);
        // The planes of an axis are alike, so they may be taken into use in order.
        let values = [0, 1, 2].map(|axis| {
            let mut rows: Vec<Vec<Literal>> = Vec::new();
            for face in 0..counts[axis] {
                let row = Vec::from_iter((0..size[axis].min(face + 1)).map(|_| formula.variable()));
                formula.require_one(&row);
                for (value, &option) in row.iter().enumerate().skip(1) {
                    formula.require(
                        rows.iter()
                            .filter_map(|earlier| earlier.get(value - 1).copied())
                            .chain([!option]),
                    );
                }
                rows.push(row);
            }
            rows
        });
        let mut known = HashMap::new();
        let mut shared = |formula: &mut Formula, axis: usize, f: u32, g: u32| {
            *known.entry((axis, f.min(g), f.max(g))).or_insert_with(|| {
                let same = if f == g { formula.constant(true) } else { formula.variable() };
                values[axis][f as usize]
                    .iter()
                    .zip(&values[axis][g as usize])
                    .for_each(|(&a, &b)| formula.require([!a, !b, same]));
                same
            })
        };
        for (index, e) in self.beams.iter().enumerate() {
            for f in self.beams[..index].iter().filter(|f| f.axis == e.axis) {
                let apart = others(e.axis)
                    .map(|axis| !shared(&mut formula, axis, e.ends[0][axis], f.ends[0][axis]));
                formula.require(apart);
            }
        }
        let is_met = formula.solve(&[], conflicts).ok()??;
        let value = |row: &Vec<Literal>| {
            row.iter().position(|&option| formula.value(option)).unwrap_or(0) as u32
        };
        Some(is_met.then(|| values.each_ref().map(|rows| rows.iter().map(value).collect())))
    }
}
