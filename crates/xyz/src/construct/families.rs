//! xyz graphs by name. Each comes with its surface.

use toroidal_core::{Control, Labels, Subject, check_size};

use super::{Construction, coloured};
use crate::{Axis, Error, Surface};

/// How each family is written.
pub const FAMILIES: &[&str] =
    &["xyz-grid:K", "xyz-hex:A,B", "xyz-ccc:N", "xyz-symmetric:N", "bricks:K", "permutohedron"];

/// The xyz graph called `name`, if its vertices and edges number at most `limit`; `None` if the name
/// is in none of the [`FAMILIES`].
pub fn named(name: &str, limit: u64) -> Option<Result<Subject, Error>> {
    let key = name.trim().to_lowercase().replace('_', "-");
    let (family, text) = key.split_once(':').unwrap_or((&key, ""));
    let usage = FAMILIES.iter().find(|usage| usage.split(':').next() == Some(family))?;
    let numbers: Option<Vec<u32>> =
        text.split_terminator(',').map(|word| word.trim().parse().ok()).collect();
    let misuse = |rule: &str| Err(Error::Unfit(format!("{name}: write {usage}{rule}")));
    let core = |name: String| Ok(toroidal_core::named(&name, limit)?);
    let made = match (family, numbers.as_deref().unwrap_or(&[0; 3])) {
        ("xyz-grid", &[k @ (2..)]) => grid(k as usize, limit),
        ("xyz-grid", _) => misuse(", with K at least 2"),
        ("xyz-hex", &[a, b]) if a.saturating_add(b) >= 2 => hexagons(a.into(), b.into(), limit),
        ("xyz-hex", _) => misuse(", with A + B at least 2"),
        ("xyz-ccc", &[n @ (4..)]) if n % 2 == 0 => {
            core(format!("ccc:{n}")).and_then(|ccc| cube_connected(&ccc, n as usize))
        }
        ("xyz-ccc", _) => misuse(", with N even and at least 4"),
        ("xyz-symmetric", &[n @ 5..=99]) if n % 2 == 1 => core(format!(
            "cayley:(1,2),({})",
            Vec::from_iter((2..=n).map(|point| point.to_string())).join(",")
        )),
        ("xyz-symmetric", _) => misuse(", with N odd and from 5 to 99"),
        ("bricks", &[k @ (1..)]) => {
            core(format!("grid:{0},{0}", 2 * u64::from(k))).and_then(|squares| {
                Ok(Construction::Gem.apply(&squares, limit, &Control::default())?.subject)
            })
        }
        ("bricks", _) => misuse(", with K at least 1"),
        (_, []) => core("cayley:(1,2),(2,3),(3,4)".into()),
        _ => misuse(""),
    };
    Some(made.map(|mut subject| {
        subject.name = Some(name.into());
        subject
    }))
}

/// The points of a k×k×k grid with x + y + z = 0 or 1 mod k. For k = 2 that is all of them.
fn grid(k: usize, limit: u64) -> Result<Subject, Error> {
    check_size(2 * (k as u128).pow(2), 3 * (k as u128).pow(2), limit)?;
    let point = move |v: usize| {
        [v / 2 / k, v / 2 % k, (v % 2 + 2 * k - v / 2 / k - v / 2 % k) % k].map(|x| x as i64)
    };
    let surface = Surface::from_points(&Vec::from_iter((0..2 * k * k).map(point)))
        .map_err(|cause| Error::Unfit(cause.to_string()))?;
    let labels = Labels::computed(move |v| point(v.index()).map(|x| x.to_string()).join(","));
    Ok(surface.subject(&Subject::from(surface.graph().clone()).with_labels(labels)))
}

/// The hexagonal tiling, glued along a rhombus whose side is `a` steps between hexagons of one
/// colour, a turn of 60 degrees, and `b` more. It has 6(a² + ab + b²) vertices.
fn hexagons(a: i128, b: i128, limit: u64) -> Result<Subject, Error> {
    let units = a * a + a * b + b * b;
    check_size(6 * units as u128, 9 * units as u128, limit)?;
    // The sides (a, b) and (−b, a + b), brought to the form (width, 0) and (shift, height).
    let (mut upper, mut lower) = ([a, b], [-b, a + b]);
    while lower[1] != 0 {
        let times = upper[1] / lower[1];
        (upper, lower) = (lower, [upper[0] - times * lower[0], upper[1] - times * lower[1]]);
    }
    let (width, [shift, height]) = (lower[0].abs(), upper);
    let unit = |x: i128, y: i128| {
        (y.rem_euclid(height) * width + (x - y.div_euclid(height) * shift).rem_euclid(width))
            as usize
    };
    // Each unit is one hexagon across z. Its corner i points to the unit in direction i.
    let edges = (0..units).flat_map(|own| {
        let (x, y, first) = (own % width, own / width, 6 * own as usize);
        let rim = (0..6).map(move |i| ((first + i, first + (i + 1) % 6), (i % 2) as Axis));
        let spokes = [(1, 0), (0, 1), (-1, 1)].into_iter().zip(0..);
        rim.chain(
            spokes.map(move |((dx, dy), i)| ((first + i, 6 * unit(x + dx, y + dy) + i + 3), 2)),
        )
    });
    coloured(6 * units as usize, edges)
}

/// Theorem 7: the edges of each cycle alternate, and those of the hypercube take the third axis.
fn cube_connected(ccc: &Subject, n: usize) -> Result<Subject, Error> {
    let ends = ccc.graph.edges().map(|edge| ccc.graph.ends(edge).map(|v| v.index()));
    coloured(
        ccc.graph.vertex_count(),
        ends.map(|[u, v]| ((u, v), if u / n == v / n { (u % 2) as Axis } else { 2 })),
    )
}
