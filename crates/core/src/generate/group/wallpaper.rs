//! The 17 wallpaper groups, modulo M and N of their two basic translations.
//!
//! An element is an affine map in the basis of the lattice. Translations are counted in halves,
//! for the sake of glide reflections.

use super::cayley::{check_order, enumerated};
use crate::{Error, Subject};

/// `[a, b, c, d, x, y]` sends (u, v) to (au + bv + x, cu + dv + y).
type Affine = [i64; 6];

const fn half_turn(x: i64, y: i64) -> Affine {
    [-1, 0, 0, -1, x, y]
}

const ACROSS: Affine = [1, 0, 0, 1, 2, 0];
const UP: Affine = [1, 0, 0, 1, 0, 2];
const LEFT_MIRROR: Affine = [-1, 0, 0, 1, 0, 0];
const RIGHT_MIRROR: Affine = [-1, 0, 0, 1, 2, 0];
const LOW_MIRROR: Affine = [1, 0, 0, -1, 0, 0];
const DIAGONAL: Affine = [0, 1, 1, 0, 0, 0];
const QUARTER_TURN: Affine = [0, -1, 1, 0, 0, 0];
/// For these two, the basis vectors are 120° apart.
const THIRD_TURN: Affine = [0, -1, 1, -1, 0, 0];
const SIXTH_TURN: Affine = [1, -1, 1, 0, 0, 0];

/// Each group with the order of its point group, and generators whose Cayley graph is planar.
const GROUPS: [(&str, u128, &[Affine]); 17] = [
    ("p1", 1, &[ACROSS, UP]),
    // Kang and Gu's Example 7: the toroidal fullerenes.
    ("p2", 2, &[half_turn(2, 0), half_turn(0, 2), half_turn(2, 2)]),
    ("pm", 2, &[LEFT_MIRROR, RIGHT_MIRROR, UP]),
    ("pg", 2, &[[-1, 0, 0, 1, 0, 1], [-1, 0, 0, 1, 2, 1]]),
    ("cm", 2, &[DIAGONAL, [0, 1, 1, 0, 2, 0]]),
    ("pmm", 4, &[LEFT_MIRROR, RIGHT_MIRROR, LOW_MIRROR, [1, 0, 0, -1, 0, 2]]),
    ("pmg", 4, &[LEFT_MIRROR, half_turn(1, 0), half_turn(1, 2)]),
    ("pgg", 4, &[[1, 0, 0, -1, 1, 1], [-1, 0, 0, 1, 1, 1]]),
    ("cmm", 4, &[DIAGONAL, [0, -1, -1, 0, 0, 0], half_turn(2, 0)]),
    ("p4", 4, &[QUARTER_TURN, half_turn(2, 0)]),
    ("p4m", 8, &[LOW_MIRROR, DIAGONAL, RIGHT_MIRROR]),
    ("p4g", 8, &[QUARTER_TURN, [0, -1, -1, 0, 1, 1]]),
    ("p3", 3, &[THIRD_TURN, [0, -1, 1, -1, 2, 0]]),
    ("p3m1", 6, &[[-1, 1, 0, 1, 0, 0], [1, 0, 1, -1, 0, 0], [0, -1, -1, 0, 2, 2]]),
    ("p31m", 6, &[[0, -1, 1, -1, 2, 0], [1, -1, 0, -1, 0, 0]]),
    ("p6", 6, &[SIXTH_TURN, half_turn(2, 0)]),
    ("p6m", 12, &[[1, -1, 0, -1, 0, 0], [1, 0, 1, -1, 0, 0], [-1, 1, 0, 1, 2, 0]]),
];

fn pack(map: Affine) -> u128 {
    let linear = map[..4].iter().fold(0, |packed, &entry| packed << 2 | (entry + 1) as u128);
    linear << 96 | (map[4] as u128) << 48 | map[5] as u128
}

fn unpack(packed: u128) -> Affine {
    let [a, b, c, d] = [102, 100, 98, 96].map(|shift| (packed >> shift & 3) as i64 - 1);
    let [x, y] = [48, 0].map(|shift| (packed >> shift) as i64 & ((1 << 48) - 1));
    [a, b, c, d, x, y]
}

/// In the crystallographers' form, such as `-y+1/2,x`.
fn text([a, b, c, d, x, y]: Affine) -> String {
    let row = |factors: [i64; 2], halves: i64| {
        let terms = factors.into_iter().zip(["x", "y"]).filter(|&(factor, _)| factor != 0);
        let linear = String::from_iter(
            terms.map(|(factor, name)| format!("{}{name}", if factor < 0 { '-' } else { '+' })),
        );
        let shift = match halves {
            0 => String::new(),
            _ if halves % 2 == 0 => format!("+{}", halves / 2),
            _ => format!("+{halves}/2"),
        };
        linear.trim_start_matches('+').to_owned() + &shift
    };
    format!("{},{}", row([a, b], x), row([c, d], y))
}

pub(super) fn wallpaper(name: &str, [m, n]: [usize; 2], limit: u64) -> Result<Subject, Error> {
    let Some(&(_, points, generators)) = GROUPS.iter().find(|group| group.0 == name) else {
        return Err(Error::BadParameters(format!(
            "the groups are {}",
            GROUPS.map(|group| group.0).join(", ")
        )));
    };
    if m != n && generators.iter().any(|map| map[1] != 0 || map[2] != 0) {
        return Err(Error::BadParameters(format!(
            "{name} mixes the two directions, so M must equal N"
        )));
    }
    check_order((m as u128 * n as u128).saturating_mul(points), generators.len(), limit)?;
    let times = |element: u128, index: usize| {
        let ([a, b, c, d, x, y], [e, f, g, h, u, v]) = (unpack(element), generators[index]);
        let x = (a * u + b * v + x).rem_euclid(2 * m as i64);
        let y = (c * u + d * v + y).rem_euclid(2 * n as i64);
        pack([a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h, x, y])
    };
    let names = generators.iter().map(|&map| text(map)).collect();
    enumerated(pack([1, 0, 0, 1, 0, 0]), names, times, |element| text(unpack(element)), limit)
}
