//! Writes the points and the paths of one panel: by name where they have one, and with arcs where they follow a circle.

use std::collections::HashMap;

use glam::{DMat2, DVec2};
use toroidal_figure::unstable::{Copies, Panel};

use super::{MOST_SIDE, number};

/// In pixels: points that are so near are one, and an arc may stray so far from the line that it stands for.
const TOLERANCES: [f64; 2] = [0.02, 0.3];
/// One Bézier curve follows a circle well up to this angle between its chord and its ends, in degrees.
const MOST_BEND: f64 = 50.0;
const CENTIMETRE: f64 = 72.27 / 2.54;

pub(super) struct Coordinates<'a> {
    origin: DVec2,
    /// Takes the coordinates of the panel to pixels.
    basis: DMat2,
    /// The points for one pixel.
    unit: f64,
    is_periodic: bool,
    /// The named points, by the pixel that they lie in.
    named: HashMap<[i64; 2], Vec<(&'a str, DVec2)>>,
}

impl<'a> Coordinates<'a> {
    pub(super) fn new(panel: &'a Panel, unit: f64) -> Self {
        let (origin, sides) = panel
            .basis
            .unwrap_or(([0.0; 2], [[CENTIMETRE / unit, 0.0], [0.0, -CENTIMETRE / unit]]));
        let is_periodic = matches!(panel.copies, Copies::Lattice(_));
        let mut own = Self {
            origin: origin.into(),
            basis: DMat2::from_cols_array_2d(&sides),
            unit,
            is_periodic,
            named: HashMap::new(),
        };
        for (name, point) in &panel.points {
            let corners = [DVec2::ONE, DVec2::ONE.perp(), -DVec2::ONE, -DVec2::ONE.perp()];
            for key in corners.map(|corner| own.key(DVec2::from(*point) + TOLERANCES[0] * corner)) {
                own.named.entry(key).or_default().push((name, (*point).into()));
            }
        }
        own
    }

    /// The options of a scope in which they hold.
    pub(super) fn scope(&self) -> String {
        let [shift, x, y] =
            [self.origin, self.basis.x_axis, self.basis.y_axis].map(|own| self.in_points(own));
        format!("shift={{{shift}}}, x={{{x}}}, y={{{y}}}")
    }

    pub(super) fn in_points(&self, vector: DVec2) -> String {
        format!("({}pt,{}pt)", number(vector.x * self.unit, 2), number(-vector.y * self.unit, 2))
    }

    pub(super) fn own(&self, point: DVec2) -> DVec2 {
        self.basis.inverse() * (point - self.origin)
    }

    fn key(&self, point: DVec2) -> [i64; 2] {
        let folded = if self.is_periodic {
            self.basis * self.own(point).rem_euclid(DVec2::ONE)
        } else {
            point
        };
        folded.floor().to_array().map(|own| own as i64)
    }

    /// In numbers.
    pub(super) fn bare(&self, point: DVec2) -> String {
        let own = self.own(point.clamp_length_max(2.0 * MOST_SIDE / self.unit));
        let decimals =
            (self.basis.x_axis.length().max(self.basis.y_axis.length()) * self.unit * 20.0)
                .log10()
                .ceil() as i32;
        format!("({},{})", number(own.x, decimals), number(own.y, decimals))
    }

    /// The name of `point`, and its shift from the point with that name.
    pub(super) fn name(&self, point: DVec2) -> Option<(&'a str, DVec2)> {
        self.named.get(&self.key(point))?.iter().find_map(|&(name, own)| {
            let shift = if self.is_periodic {
                (self.own(point) - self.own(own)).round()
            } else {
                DVec2::ZERO
            };
            ((own + self.basis * shift).distance(point) < TOLERANCES[0])
                .then_some((name, shift + 0.0))
        })
    }

    pub(super) fn point(&self, point: DVec2) -> String {
        match self.name(point) {
            Some((name, DVec2::ZERO)) => format!("({name})"),
            Some((name, shift)) => format!("([shift={{({},{})}}]{name})", shift.x, shift.y),
            None => self.bare(point),
        }
    }

    /// The path through `points`.
    pub(super) fn path(&self, points: &[DVec2], is_closed: bool) -> String {
        let mut all = points.to_vec();
        all.extend(points.first().filter(|_| is_closed));
        all.dedup_by(|a, b| a.distance(*b) < 1e-3);
        let Some(&first) = all.first() else { return String::new() };
        // Each stretch between named points is halved until its parts are arcs or segments.
        let mut ends = Vec::from_iter(
            (1..all.len()).rev().filter(|&at| at + 1 == all.len() || self.name(all[at]).is_some()),
        );
        let (mut path, mut start) = (self.point(first), 0);
        while let Some(&end) = ends.last() {
            let step = match bend(&all[start..=end])
                .filter(|_| all[start].distance(all[end]) * self.unit < 1000.0 || end == start + 1)
            {
                Some(degrees) if degrees.abs() < 0.05 => "--".into(),
                Some(degrees) => format!("to[arc by={}]", number(degrees, 1)),
                None => {
                    ends.push(start.midpoint(end));
                    continue;
                }
            };
            let is_back = is_closed && ends.len() == 1 && step == "--";
            path +=
                &format!(" {step} {}", if is_back { "cycle".into() } else { self.point(all[end]) });
            start = ends.pop().unwrap_or(end);
        }
        path
    }
}

/// The angle from the chord to the arc that follows the line through `points`, if there is one.
fn bend(points: &[DVec2]) -> Option<f64> {
    let (from, middle, to) = (points[0], points[points.len() / 2], points[points.len() - 1]);
    if points.len() == 2 {
        return Some(0.0);
    }
    // The turn at any point of an arc is the angle at its ends. On the page, y runs down.
    let (angle, chord) = ((middle - from).angle_to(to - middle), to - from);
    let is_near = |point: DVec2| {
        let (along, aside) = (
            (point - from.midpoint(to)).dot(chord) / chord.length(),
            (point - from).perp_dot(chord) / chord.length(),
        );
        let stray = aside * angle.cos()
            + (along * along + aside * aside - chord.length_squared() / 4.0) * angle.sin()
                / chord.length();
        stray.abs() < TOLERANCES[1] && along.abs() <= chord.length() / 2.0 + TOLERANCES[1]
    };
    let follows =
        points.windows(2).all(|pair| is_near(pair[0]) && is_near(pair[0].midpoint(pair[1])));
    (follows && angle.to_degrees().abs() <= MOST_BEND).then_some(angle.to_degrees())
}
