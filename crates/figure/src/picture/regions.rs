//! The outlines of the regions of one colour in a grid of cells.

use glam::{DVec2, IVec2};

/// An outline may stray from its cells by this share of one.
const TOLERANCE: f64 = 0.6;

/// The outer outline of each connected region of equal `colours`, in rows of this `width`. If they are painted in order,
/// later ones fill the holes of earlier ones.
pub(super) fn regions<T: Copy + PartialEq>(colours: &[T], width: usize) -> Vec<(T, Vec<DVec2>)> {
    let size = IVec2::new(width as i32, (colours.len() / width) as i32);
    let number = |cell: IVec2| {
        (cell.cmpge(IVec2::ZERO) & cell.cmplt(size))
            .all()
            .then(|| (cell.y * size.x + cell.x) as usize)
    };
    let (mut has_top_passed, mut found) = (vec![false; colours.len()], Vec::new());
    for (index, &colour) in colours.iter().enumerate() {
        let is_own = |cell: IVec2| number(cell).is_some_and(|at| colours[at] == colour);
        let start = IVec2::new((index % width) as i32, (index / width) as i32);
        if has_top_passed[index] || is_own(start - IVec2::Y) {
            continue;
        }
        // The walk keeps a side of `cell` that faces `outward`, and has the region on one hand.
        let (mut cell, mut outward, mut outline) = (start, -IVec2::Y, Vec::new());
        while outline.is_empty() || (cell, outward) != (start, -IVec2::Y) {
            number(cell).into_iter().for_each(|at| has_top_passed[at] |= outward == -IVec2::Y);
            outline.push(cell.as_dvec2() + 0.5 + 0.5 * outward.as_dvec2());
            let ahead = outward.perp();
            (cell, outward) = match [cell + ahead, cell + ahead + outward].map(is_own) {
                [false, _] => (cell, ahead),
                [true, false] => (cell + ahead, outward),
                [true, true] => (cell + ahead + outward, -ahead),
            };
        }
        let area: f64 =
            outline.iter().zip(outline.iter().cycle().skip(1)).map(|(p, &q)| p.perp_dot(q)).sum();
        found.extend((area > 4.0).then(|| (area, colour, simplified(&outline))));
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    found.into_iter().map(|(_, colour, outline)| (colour, outline)).collect()
}

/// Without the points that lie near a chord (Douglas and Peucker, 1973).
fn simplified(points: &[DVec2]) -> Vec<DVec2> {
    let (mut kept, mut ends) = (vec![0], vec![points.len() - 1, points.len() / 2]);
    while let (Some(&from), Some(&to)) = (kept.last(), ends.last()) {
        let chord = points[to] - points[from];
        let distance = |at: usize| {
            let offset = points[at] - points[from];
            offset.distance(
                chord * (offset.dot(chord) / chord.length_squared().max(1e-9)).clamp(0.0, 1.0),
            )
        };
        match (from..to).max_by(|&a, &b| distance(a).total_cmp(&distance(b))) {
            Some(furthest) if distance(furthest) > TOLERANCE => ends.push(furthest),
            _ => kept.extend(ends.pop()),
        }
    }
    kept.into_iter().map(|at| points[at]).collect()
}

#[cfg(test)]
mod tests {
    use super::regions;

    #[test]
    fn a_region_comes_before_those_in_its_holes() {
        let ring = |at: i32| ((at % 40 - 20).abs().max((at / 40 - 20).abs()) / 6) % 2;
        let found = regions(&Vec::from_iter((0..1600).map(ring)), 40);
        assert_eq!(Vec::from_iter(found.iter().map(|own| own.0)), [1, 0, 1, 0]);
        let reach =
            |outline: &[glam::DVec2]| outline.iter().map(|point| point.x).fold(0.0, f64::max);
        assert_eq!(Vec::from_iter(found.iter().map(|own| reach(&own.1))), [40.0, 38.0, 32.0, 26.0]);
    }
}
