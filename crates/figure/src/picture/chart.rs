//! Puts the sphere, the flat plane or the hyperbolic plane on the page. Coordinates are pixels.

use std::f64::consts::{PI, TAU};

use toroidal_core::unstable::{Isometry, SurfacePoint};
use toroidal_core::{Curvature, Point};

use super::bounds;
use crate::surface_scene::SurfaceScene;
use crate::{DiscModel, Style};

const BORDER: f64 = 18.0;
/// A hemisphere is shown out to this multiple of its equator.
const BEYOND_EQUATOR: f64 = 1.16;
/// A geodesic is cut into stretches that stray from it by less than so many pixels.
const STRAY: f64 = 0.12;

/// One picture of the plane, or of one hemisphere by stereographic projection.
pub(super) struct Chart {
    pub(super) curvature: Curvature,
    /// What is done to a point first.
    view: Isometry,
    is_klein: bool,
    pub(super) centre: Point,
    /// Pixels for a length of 1 in z.
    pub(super) radius: f64,
    /// The rim of what is shown.
    outline: Vec<Point>,
    bounds: (Point, Point),
}

impl Chart {
    /// The charts that `scene` needs, and the size of their page.
    pub(super) fn all(scene: &SurfaceScene, style: &Style) -> (Vec<Self>, Point) {
        let curvature = scene.tiling.curvature;
        let size = (22.0 * (scene.subject.graph.vertex_count() as f64).sqrt()).clamp(230.0, 700.0);
        let chart = |centre, radius, turn: f64| {
            let is_klein = style.model == DiscModel::Klein && curvature == Curvature::Hyperbolic;
            Self {
                curvature,
                view: Isometry::shift(turn, curvature),
                is_klein,
                centre,
                radius,
                outline: Vec::new(),
                bounds: Default::default(),
            }
        };
        let round = |index: usize, radius: f64, reach: f64| {
            let side = 2.0 * (radius * reach + BORDER);
            let own = chart([side * (index as f64 + 0.5), side / 2.0], radius, PI * index as f64);
            let outline = own.circle(reach);
            (own.within(outline), [(side * (index + 1) as f64).ceil(), side.ceil()])
        };
        let is_projective = scene.drawing.as_ref().is_some_and(|own| own.map().euler() == 1);
        match curvature {
            Curvature::Spherical if !is_projective => {
                let [(front, _), (back, page)] =
                    [0, 1].map(|index| round(index, size, BEYOND_EQUATOR));
                (vec![front, back], page)
            }
            Curvature::Spherical | Curvature::Hyperbolic => {
                let (own, page) = if is_projective {
                    round(0, size, BEYOND_EQUATOR)
                } else {
                    round(0, size.clamp(440.0, 600.0), 1.0)
                };
                (vec![own], page)
            }
            Curvature::Flat => {
                let mut corners = Vec::from_iter(scene.domain.iter().map(|side| side.start.z()));
                corners.extend(
                    scene
                        .tiling
                        .vertices
                        .iter()
                        .map(|own| own.point.z())
                        .filter(|_| scene.domain.is_empty()),
                );
                let (low, high) = bounds(&corners);
                let [width, height] = [0, 1].map(|axis| (high[axis] - low[axis]).max(1e-9));
                let scale = (2.0 * size / (width * height).sqrt()).min(1800.0 / width.max(height));
                let margin =
                    scale * (width * height).sqrt() * style.copies.unwrap_or(SurfaceScene::MARGIN);
                let [right, bottom] =
                    [width, height].map(|side| scale * side + 2.0 * margin + BORDER);
                let own = chart(
                    [BORDER + margin - scale * low[0], BORDER + margin + scale * high[1]],
                    scale,
                    0.0,
                );
                let outline =
                    vec![[BORDER, bottom], [right, bottom], [right, BORDER], [BORDER, BORDER]];
                (vec![own.within(outline)], [(right + BORDER).ceil(), (bottom + BORDER).ceil()])
            }
        }
    }

    fn within(self, outline: Vec<Point>) -> Self {
        Self { bounds: bounds(&outline), outline, ..self }
    }

    /// What shapes must be cut to. Nothing leaves the hyperbolic disc, and cutting is slow.
    pub(super) fn clip(&self) -> &[Point] {
        if self.curvature == Curvature::Hyperbolic { &[] } else { &self.outline }
    }

    /// The points with this size of z, counter-clockwise.
    pub(super) fn circle(&self, size: f64) -> Vec<Point> {
        const CORNERS: u32 = 180;
        let at = |index| (TAU * f64::from(index) / f64::from(CORNERS)).sin_cos();
        (0..CORNERS).map(at).map(|(y, x)| self.of_z([size * x, size * y])).collect()
    }

    fn of_z(&self, [x, y]: Point) -> Point {
        [self.centre[0] + self.radius * x, self.centre[1] - self.radius * y]
    }

    pub(super) fn on_page(&self, point: SurfacePoint) -> Point {
        let [x, y] = (self.view * point).z();
        let factor = match self.curvature {
            // The point opposite the centre of a hemisphere would be infinitely far.
            Curvature::Spherical => (50.0 / x.hypot(y)).min(1.0),
            _ if self.is_klein => 2.0 / (1.0 + x * x + y * y),
            _ => 1.0,
        };
        self.of_z([factor * x, factor * y])
    }

    /// The pixels for a length of 1 at `point`.
    pub(super) fn scale(&self, point: SurfacePoint) -> f64 {
        self.radius
            * if self.is_klein {
                point.in_space()[2].powf(-1.5)
            } else {
                (self.view * point).scale()
            }
    }

    /// How far `point` is from the centre.
    pub(super) fn distance(&self, point: SurfacePoint) -> f64 {
        (self.view * point).size()
    }

    /// Whether `point` is within the outline.
    pub(super) fn shows(&self, point: SurfacePoint) -> bool {
        let at = self.on_page(point);
        match self.curvature {
            Curvature::Spherical => {
                (at[0] - self.centre[0]).hypot(at[1] - self.centre[1])
                    < BEYOND_EQUATOR * self.radius
            }
            _ => self.may_show(&[at]),
        }
    }

    /// Whether a shape with these `corners` may reach within the outline.
    pub(super) fn may_show(&self, corners: &[Point]) -> bool {
        let (low, high) = bounds(corners);
        (0..2).all(|axis| low[axis] <= self.bounds.1[axis] && high[axis] >= self.bounds.0[axis])
    }

    /// The geodesics through `points`, as a line on the page.
    pub(super) fn line(&self, points: impl IntoIterator<Item = SurfacePoint>) -> Vec<Point> {
        let (mut line, mut last) = (Vec::new(), None);
        for end in points.into_iter().map(|point| (point, self.on_page(point))) {
            match last.replace(end) {
                Some(start) if !self.is_klein && self.curvature != Curvature::Flat => {
                    self.bend(start, end, 9, &mut line)
                }
                _ => line.push(end.1),
            }
        }
        line
    }

    /// The same, closed. A corner at infinity has no direction on the page, so its tip is cut off.
    pub(super) fn polygon(&self, corners: &[SurfacePoint]) -> Vec<Point> {
        let (mut points, count) = (Vec::new(), corners.len());
        for (at, &corner) in corners.iter().enumerate() {
            if self.curvature == Curvature::Spherical && self.distance(corner) > PI - 1e-4 {
                points.extend(
                    [count - 1, 1].map(|step| corner.towards(corners[(at + step) % count], 0.01)),
                );
            } else {
                points.push(corner);
            }
        }
        self.line(points.iter().chain(points.first()).copied())
    }

    fn bend(
        &self,
        from: (SurfacePoint, Point),
        to: (SurfacePoint, Point),
        depth: u8,
        line: &mut Vec<Point>,
    ) {
        let [dx, dy] = [0, 1].map(|axis| to.1[axis] - from.1[axis]);
        let length = dx.hypot(dy);
        if depth > 0 && length > 2.0 {
            let middle = from.0.towards(to.0, 0.5);
            let middle = (middle, self.on_page(middle));
            let [x, y] = [0, 1].map(|axis| middle.1[axis] - from.1[axis]);
            let is_between = (0.2..0.8).contains(&((x * dx + y * dy) / (length * length)));
            if (x * dy - y * dx).abs() > STRAY * length || !is_between {
                self.bend(from, middle, depth - 1, line);
                return self.bend(middle, to, depth - 1, line);
            }
        }
        line.push(to.1);
    }
}

/// The point at this `share` of the length of `line`, a point ahead of it, and that length.
pub(super) fn along(line: &[Point], share: f64) -> (Point, Point, f64) {
    let length = |pair: &[Point]| (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]);
    let total: f64 = line.windows(2).map(length).sum();
    let mut left = share * total;
    for pair in line.windows(2).filter(|pair| length(pair) > 0.0) {
        if left <= length(pair) {
            let at = |way: f64| {
                [0, 1].map(|axis| {
                    pair[0][axis] + (pair[1][axis] - pair[0][axis]) * way / length(pair)
                })
            };
            return (at(left), at(left + total / 2.0), total);
        }
        left -= length(pair);
    }
    (line[0], line[0], 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_face_with_a_corner_at_infinity_stays_in_its_wedge() {
        let curvature = Curvature::Spherical;
        let at = |angle, distance| {
            (Isometry::turn(angle, curvature) * Isometry::shift(distance, curvature)).centre()
        };
        let view = Isometry::shift(0.0, curvature);
        let chart = Chart {
            curvature,
            view,
            is_klein: false,
            centre: [0.0; 2],
            radius: 100.0,
            outline: Vec::new(),
            bounds: Default::default(),
        };
        let corners = chart.polygon(&[at(0.1, 2.0), at(4.0, PI), at(1.4, 2.0)]);
        assert!(corners.iter().all(|&[x, y]| x > 0.0 && y < 0.0), "{corners:?}");
    }
}
