//! Puts the sphere, the flat plane or the hyperbolic plane on the page. Coordinates are pixels.

use std::f64::consts::{PI, TAU};

use toroidal_core::unstable::{Isometry, SurfacePoint};
use toroidal_core::{Curvature, Point};

use super::bounds;
use crate::surface_scene::SurfaceScene;
use crate::{DiscModel, Style};

/// The gap between two hemispheres.
const GAP: f64 = 24.0;
/// A hemisphere is shown out to this multiple of its equator.
const BEYOND_EQUATOR: f64 = 1.16;
/// A geodesic is cut into stretches that stray from it by less than so many pixels.
const STRAY: f64 = 0.12;

/// One picture of the plane, or of one hemisphere by stereographic projection.
pub(super) struct Chart {
    pub(super) curvature: Curvature,
    /// What is done to a point first.
    view: Isometry,
    pub(super) is_klein: bool,
    pub(super) centre: Point,
    /// Pixels for a length of 1 in z.
    pub(super) radius: f64,
    /// The rim of what is shown.
    pub(super) rim: Vec<Point>,
    bounds: (Point, Point),
}

impl Chart {
    /// The charts that `scene` needs, at the size that it would like, and the bounds of all that they show.
    pub(super) fn all(scene: &SurfaceScene, style: &Style) -> (Vec<Self>, (Point, Point)) {
        let curvature = scene.tiling.curvature;
        let size = (22.0 * (scene.subject.graph.vertex_count() as f64).sqrt()).clamp(230.0, 700.0);
        let is_klein = style.model == DiscModel::Klein && curvature == Curvature::Hyperbolic;
        let chart = |left: f64, radius, turn: f64| {
            let view = Isometry::shift(turn, curvature);
            Self {
                curvature,
                view,
                is_klein,
                centre: [left, 0.0],
                radius,
                rim: Vec::new(),
                bounds: Default::default(),
            }
        };
        let corners =
            Vec::from_iter(scene.domain.iter().flat_map(|own| &own.sides).map(|side| side.start));
        let reach = if scene.shows_copies { BEYOND_EQUATOR } else { 1.0 };
        let mut charts = match curvature {
            Curvature::Spherical
                if scene.drawing.as_ref().is_some_and(|own| own.map().euler() == 1) =>
            {
                vec![chart(0.0, size, 0.0)]
            }
            Curvature::Spherical => vec![
                chart(0.0, size, 0.0),
                chart(
                    2.0 * size * reach + if scene.shows_copies { GAP } else { 3.0 * GAP },
                    size,
                    PI,
                ),
            ],
            Curvature::Hyperbolic => vec![chart(0.0, size.clamp(440.0, 600.0), 0.0)],
            Curvature::Flat => vec![chart(0.0, 1.0, 0.0)],
        };
        for own in &mut charts {
            own.rim = match curvature {
                Curvature::Spherical => own.circle(reach),
                Curvature::Hyperbolic if scene.shows_copies || corners.is_empty() => {
                    own.circle(1.0)
                }
                Curvature::Hyperbolic => own.polygon(&corners),
                Curvature::Flat => {
                    let vertices = scene
                        .tiling
                        .vertices
                        .iter()
                        .map(|own| own.point)
                        .filter(|_| corners.is_empty());
                    let (low, high) = bounds(&Vec::from_iter(
                        corners.iter().copied().chain(vertices).map(SurfacePoint::z),
                    ));
                    let [width, height] = [0, 1].map(|axis| (high[axis] - low[axis]).max(1e-9));
                    own.radius =
                        (2.0 * size / (width * height).sqrt()).min(1800.0 / width.max(height));
                    let margin = (width * height).sqrt()
                        * style.reach_of_copies().unwrap_or(SurfaceScene::MARGIN);
                    let ([left, bottom], [right, top]) =
                        (low.map(|x| x - margin), high.map(|x| x + margin));
                    [[left, bottom], [right, bottom], [right, top], [left, top]]
                        .map(|corner| own.of_z(corner))
                        .into()
                }
            };
        }
        let bounds = bounds(&Vec::from_iter(charts.iter().flat_map(|own| own.rim.iter().copied())));
        (charts, bounds)
    }

    /// The same, scaled by a `factor` and then moved.
    pub(super) fn placed(self, factor: f64, shift: Point) -> Self {
        let place = |point: Point| [0, 1].map(|axis| factor * point[axis] + shift[axis]);
        let rim = Vec::from_iter(self.rim.into_iter().map(place));
        Self {
            centre: place(self.centre),
            radius: factor * self.radius,
            bounds: bounds(&rim),
            rim,
            ..self
        }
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

    /// Whether `point` is within the rim.
    pub(super) fn shows(&self, point: SurfacePoint) -> bool {
        let at = self.on_page(point);
        match self.curvature {
            Curvature::Spherical => {
                (at[0] - self.centre[0]).hypot(at[1] - self.centre[1])
                    < self.bounds.1[0] - self.centre[0] + 1e-3
            }
            _ => self.may_show(&[at]),
        }
    }

    /// Whether a shape with these `corners` may reach within the rim.
    pub(super) fn may_show(&self, corners: &[Point]) -> bool {
        let (low, high) = bounds(corners);
        (0..2).all(|axis| {
            low[axis] <= self.bounds.1[axis] + 1e-3 && high[axis] >= self.bounds.0[axis] - 1e-3
        })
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
            rim: Vec::new(),
            bounds: Default::default(),
        };
        let corners = chart.polygon(&[at(0.1, 2.0), at(4.0, PI), at(1.4, 2.0)]);
        assert!(corners.iter().all(|&[x, y]| x > 0.0 && y < 0.0), "{corners:?}");
    }
}
