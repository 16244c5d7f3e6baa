//! The camera's flight to a vertex.

use glam::{DVec2, DVec3, Vec3Swizzles};
use toroidal::graphs::Vertex;
use toroidal::io::{Camera, Style};
use toroidal_figure::unstable::{Geometry, SceneView};

const SECONDS: f64 = 0.8;
/// It ends so near that neighbours are about this share of the picture's height apart.
const SPACING: f64 = 0.12;
/// The degrees between the directions that are tried.
const STEP: usize = 15;

pub(super) struct Flight {
    ends: [Camera; 2],
    share: f64,
}

/// A camera from which `vertex` is in the middle of a picture of this `size`, and is not hidden.
pub(super) fn camera_on(
    geometry: &Geometry,
    style: &Style,
    size: [f64; 2],
    vertex: Vertex,
) -> Camera {
    let point = DVec3::from(geometry.nodes[vertex.index()].point);
    let seen_from = |camera: Camera| {
        let mut style = style.clone();
        style.camera = Some(camera);
        style
    };
    let now = SceneView::new(geometry, style, size);
    let mut camera = Camera::new(now.camera.azimuth, now.camera.elevation);
    let of_torus = now
        .surface
        .filter(|surface| surface.rolled[0] > 0.0)
        .map(|surface| surface.normal(point.xy()));
    if let Some(normal) =
        of_torus.or_else(|| geometry.mesh.as_ref().map(|mesh| mesh.normal_near(point)))
    {
        let place = now.place(point);
        let facing = |camera: Camera| {
            SceneView::new(geometry, &seen_from(camera), size)
                .projection
                .towards_eye(place)
                .dot(normal)
        };
        let elevations = |azimuth: i32| (-75..=75).step_by(STEP).map(move |up: i32| [azimuth, up]);
        let angles = (-180..180).step_by(STEP).flat_map(elevations);
        let cameras = angles.map(|[azimuth, up]| Camera::new(azimuth.into(), up.into()));
        let mut cameras = Vec::from_iter(cameras.map(|own| (facing(own), own)));
        cameras.sort_by(|a, b| b.0.total_cmp(&a.0));
        // A vertex on the inside faces the far side of the ring.
        let is_clear = |own: &Camera| {
            let style = seen_from(*own);
            let view = SceneView::new(geometry, &style, size);
            !view.hides(view.see(point), 0.0)
        };
        camera = cameras.into_iter().map(|(_, own)| own).find(is_clear).unwrap_or(camera);
    }
    let style = seen_from(camera);
    let view = SceneView::new(geometry, &style, size);
    let DVec2 { x, y } = (view.see(point).xy() - 0.5 * view.size) / view.projection.scale;
    camera.target = [x, -y];
    camera.zoom = (SPACING * size[1] / (view.spacing * view.projection.scale)).clamp(1.1, 2000.0);
    camera
}

impl Flight {
    pub(super) fn new(from: Camera, to: Camera) -> Self {
        Self { ends: [from, to], share: 0.0 }
    }

    pub(super) fn has_ended(&self) -> bool {
        self.share >= 1.0
    }

    /// The camera so many `seconds` further on.
    pub(super) fn advance(&mut self, seconds: f64) -> Camera {
        self.share = (self.share + seconds / SECONDS).min(1.0);
        let (eased, [from, to]) = (self.share * self.share * (3.0 - 2.0 * self.share), self.ends);
        let between = |a: f64, b: f64| a + eased * (b - a);
        let turn = (to.azimuth - from.azimuth + 180.0).rem_euclid(360.0) - 180.0;
        let mut camera = Camera::new(
            between(to.azimuth - turn, to.azimuth),
            between(from.elevation, to.elevation),
        );
        // The width of the view changes evenly, so the goal is in sight before the view narrows to it.
        camera.zoom = between(from.zoom.recip(), to.zoom.recip()).recip();
        camera.target = [0, 1].map(|axis| between(from.target[axis], to.target[axis]));
        camera
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_vertex_ends_in_the_middle_and_in_sight() {
        let subject = toroidal::graphs::named("grid:3,6", 100).unwrap();
        for roll in [0.0, 0.5, 1.0] {
            let (mut style, size) = (Style::default(), [400.0, 300.0]);
            style.torus.roll = roll;
            let scene = toroidal::draw(&subject).unwrap().report(&subject).scene(&style);
            for vertex in subject.graph.vertices() {
                let goal = camera_on(scene.as_ref(), &style, size, vertex);
                let mut arrived = style.clone();
                arrived.camera = Some(Flight::new(Camera::new(170.0, 5.0), goal).advance(10.0));
                let view = SceneView::new(scene.as_ref(), &arrived, size);
                assert_eq!(
                    view.vertex_at(0.5 * view.size, 0.0),
                    Some(vertex),
                    "at the roll {roll}"
                );
            }
        }
    }
}
