//! Exact comparisons and the exact orientation test, for points of the unrolled torus.
//!
//! A point is a float plus a whole number of cells. That sum is seldom a float, which is why the
//! usual adaptive predicates do not serve. The test tries floats with an error bound, then 128-bit
//! integers, then integers of any length, so it is right even for subnormal coordinates.

use std::cmp::Ordering;

use num_bigint::BigInt;

use crate::{Point, Wrap};

/// A point of the plane, held exactly as its nearest floats and what rounding lost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Exact {
    pub(super) near: Point,
    rest: Point,
}

impl Exact {
    /// The point `point + tile`.
    #[inline]
    pub(super) fn new(point: Point, tile: Wrap) -> Self {
        let tile = tile.vector();
        let near = [point[0] + tile[0], point[1] + tile[1]];
        // Knuth's two-sum.
        let rest = [0, 1].map(|axis| {
            let taken = near[axis] - point[axis];
            (point[axis] - (near[axis] - taken)) + (tile[axis] - taken)
        });
        Self { near, rest }
    }

    /// Orders by x, then by y.
    #[inline]
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let key = |p: &Self| [p.near[0], p.rest[0], p.near[1], p.rest[1]];
        key(self).partial_cmp(&key(other)).unwrap_or(Ordering::Equal)
    }
}

#[cfg(test)]
thread_local! {
    /// The orientation tests on this thread, by which a test measures work without a clock.
    pub(super) static TURNS: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

/// `Greater` if `a`, `b`, `c` turn counter-clockwise, `Equal` if they lie on one line.
#[inline]
pub(super) fn turn(a: &Exact, b: &Exact, c: &Exact) -> Ordering {
    #[cfg(test)]
    TURNS.set(TURNS.get() + 1);
    let [[ax, ay], [bx, by], [cx, cy]] = [a.near, b.near, c.near];
    let (ux, uy, vx, vy) = (bx - ax, by - ay, cx - ax, cy - ay);
    let area = ux * vy - uy * vx;
    let reach = ux.abs() + uy.abs() + vx.abs() + vy.abs();
    // Each difference is off by at most 2ε·size, and the products add less than as much again.
    let slack = 8.0 * f64::EPSILON * (1.0 + ax.abs() + ay.abs() + reach);
    if area.abs() > slack * (reach + slack) {
        return area.total_cmp(&0.0);
    }
    turn_on_grid([a, b, c]).unwrap_or_else(|| turn_unbounded([a, b, c]))
}

/// Decides for coordinates that are multiples of 2⁻⁵³ and below 256.
fn turn_on_grid(points: [&Exact; 3]) -> Option<Ordering> {
    let scaled = |x: f64| {
        let big = x * (1u64 << 53) as f64;
        (x.abs() < 256.0 && big as i64 as f64 == big).then_some(big as i64)
    };
    let mut grid = [[0i128; 2]; 3];
    for (out, point) in grid.iter_mut().zip(points) {
        for (axis, out) in out.iter_mut().enumerate() {
            *out = (scaled(point.near[axis])? + scaled(point.rest[axis])?).into();
        }
    }
    let [a, b, c] = grid;
    Some(((b[0] - a[0]) * (c[1] - a[1])).cmp(&((b[1] - a[1]) * (c[0] - a[0]))))
}

#[cold]
fn turn_unbounded(points: [&Exact; 3]) -> Ordering {
    let parts = points.map(|p| [0, 1].map(|axis| [p.near[axis], p.rest[axis]].map(decompose)));
    let used = parts.as_flattened().as_flattened().iter().filter(|(mantissa, _)| *mantissa != 0);
    let lowest = used.map(|&(_, exponent)| exponent).min().unwrap_or(0);
    let whole = |(mantissa, exponent): (i64, u32)| {
        BigInt::from(mantissa) << exponent.saturating_sub(lowest)
    };
    let [a, b, c] = parts.map(|point| point.map(|[near, rest]| whole(near) + whole(rest)));
    ((&b[0] - &a[0]) * (&c[1] - &a[1])).cmp(&((&b[1] - &a[1]) * (&c[0] - &a[0])))
}

/// `x` as mantissa · 2^(exponent − 1075).
fn decompose(x: f64) -> (i64, u32) {
    let bits = x.to_bits();
    let exponent = (bits >> 52) as u32 & 0x7ff;
    let mantissa = (bits & ((1 << 52) - 1)) as i64 | i64::from(exponent != 0) << 52;
    (if x < 0.0 { -mantissa } else { mantissa }, exponent.max(1))
}

/// Orders `a` and `b` counter-clockwise round `centre`, starting just after straight down.
#[inline]
pub(super) fn by_angle(centre: &Exact, a: &Exact, b: &Exact) -> Ordering {
    centre.compare(a).cmp(&centre.compare(b)).then_with(|| turn(centre, b, a))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(x: f64, y: f64) -> Exact {
        Exact::new([x, y], Wrap::ZERO)
    }

    #[test]
    fn sees_what_adding_a_wrap_rounds_away() {
        let lifted = Exact::new([1e-30, 0.0], Wrap(1, 1));
        assert_eq!(turn(&at(0.0, 0.0), &at(0.5, 0.5), &lifted), Ordering::Less);
        assert_eq!(lifted.compare(&at(1.0, 1.0)), Ordering::Greater);
    }

    #[test]
    fn is_right_for_subnormal_numbers() {
        let tiny = f64::from_bits(1);
        assert_eq!(turn(&at(0.0, 0.0), &at(tiny, 0.0), &at(0.0, tiny)), Ordering::Greater);
    }

    #[test]
    fn fast_paths_agree_with_long_integers_near_a_line() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let [a, b] = [(); 2].map(|()| [rng.f64(), rng.f64()]);
            let share = rng.f64();
            let c = [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]));
            let tile = Wrap(rng.i32(-3..4), rng.i32(-300..301));
            let [a, b, c] = [a, b, c].map(|point| Exact::new(point, tile));
            assert_eq!(turn(&a, &b, &c), turn_unbounded([&a, &b, &c]));
        }
    }
}
