//! A surface in space that is given by a mesh, and the direction from which it is best seen.

use glam::{DMat3, DVec3, Vec3Swizzles};
use rayon::prelude::*;
use toroidal_core::Face;

use super::visibility::VisibleSurface;
use crate::camera::Projection;
use crate::face_tints::FaceLooks;

/// Takes the y axis upright, and the z axis towards the eye.
pub(super) const STANDING: DMat3 = DMat3::from_cols(DVec3::NEG_Y, DVec3::Z, DVec3::NEG_X);
/// The eye is so many radii from the middle.
pub(super) const DISTANCE: f64 = 4.5;
/// The camera's azimuth and elevation, where all else is equal.
const USUAL_ANGLES: [f64; 2] = [0.0, 12.0];
/// Turning it by so many degrees from there must show one more vertex.
const DEGREES_FOR_VERTEX: f64 = 40.0;
/// A vertex counts as half hidden if the cosine between its normal and the line of sight is below this.
pub(super) const GRAZING: f64 = 0.3;
/// With more vertices, any direction hides about half of them.
pub(super) const MOST_VERTICES: usize = 500;

/// The surface of a scene, unless that is the torus. It is in the coordinates of the scene's nodes.
#[derive(Debug)]
pub struct SurfaceMesh {
    /// The corners of its triangles.
    pub points: Vec<DVec3>,
    /// By those.
    pub triangles: Vec<[u32; 3]>,
    /// The face of each triangle; empty if those are not known.
    pub(crate) faces: Vec<Face>,
    pub(crate) looks: FaceLooks,
    /// At each point, on either side.
    pub(crate) normals: Vec<DVec3>,
    /// Whether it may pass through itself.
    pub(crate) is_immersed: bool,
    pub(crate) area: f64,
    /// The azimuth and the elevation that a picture starts with.
    pub(super) angles: [f64; 2],
}

impl SurfaceMesh {
    pub(super) fn new(
        points: Vec<DVec3>,
        triangles: Vec<[u32; 3]>,
        (faces, looks): (Vec<Face>, FaceLooks),
        is_immersed: bool,
    ) -> Self {
        let normals = vec![DVec3::ZERO; points.len()];
        let mut mesh = Self {
            points,
            triangles,
            faces,
            looks,
            normals,
            is_immersed,
            area: 0.0,
            angles: USUAL_ANGLES,
        };
        for index in 0..mesh.triangles.len() {
            let own = mesh.area_vector(index);
            mesh.area += own.length();
            for corner in mesh.triangles[index] {
                let sum = &mut mesh.normals[corner as usize];
                *sum += if own.dot(*sum) < 0.0 { -own } else { own };
            }
        }
        mesh.normals.iter_mut().for_each(|normal| *normal = normal.normalize_or(DVec3::Z));
        mesh
    }

    /// The index of the tint of a `triangle`.
    pub fn tint(&self, triangle: usize) -> Option<usize> {
        self.looks.tint(*self.faces.get(triangle)?)
    }

    /// For each face with a name, that name at the corner of its triangles that is nearest to their mean.
    pub(super) fn names(&self) -> Vec<(String, [f64; 3])> {
        let mut corners = std::collections::BTreeMap::<Face, Vec<DVec3>>::new();
        for (triangle, face) in self
            .triangles
            .iter()
            .zip(&self.faces)
            .filter(|own| self.looks.names.contains_key(own.1))
        {
            corners.entry(*face).or_default().push(self.points[triangle[0] as usize]);
        }
        let named = |(face, own): (Face, Vec<DVec3>)| {
            let mean = own.iter().sum::<DVec3>() / own.len() as f64;
            Some((
                self.looks.names[&face].clone(),
                own.into_iter().min_by_key(|point| point.distance(mean).to_bits())?.into(),
            ))
        };
        corners.into_iter().filter_map(named).collect()
    }

    fn area_vector(&self, triangle: usize) -> DVec3 {
        let [a, b, c] = self.triangles[triangle].map(|corner| self.points[corner as usize]);
        (b - a).cross(c - a) / 2.0
    }

    /// The corners of a `triangle`, each with the normal on the side from which they are counter-clockwise.
    pub fn corners(&self, triangle: usize) -> [(DVec3, DVec3); 3] {
        let own = self.area_vector(triangle);
        self.triangles[triangle].map(|corner| {
            let normal = self.normals[corner as usize];
            (self.points[corner as usize], normal * normal.dot(own).signum())
        })
    }

    /// The normal at the nearest corner to `point`. On an orientable surface it points out.
    pub fn normal_near(&self, point: DVec3) -> DVec3 {
        let nearest = (0..self.points.len())
            .min_by_key(|&at| self.points[at].distance_squared(point).to_bits());
        nearest.map_or(DVec3::Z, |at| self.normals[at])
    }

    /// The usual length of a side.
    pub(super) fn side(&self) -> f64 {
        (2.3 * self.area / self.triangles.len().max(1) as f64).sqrt()
    }

    /// Starts pictures where the fewest of the `vertices` are hidden. Unless it `is_round`, it is seen from about the front or
    /// the back, where its holes show. It lies within `radius` of `middle`.
    pub(super) fn face(
        &mut self,
        vertices: &[u32],
        is_round: bool,
        (middle, radius): (DVec3, f64),
    ) {
        let loss = |angles: [f64; 2]| {
            let projection = Projection::facing(angles, STANDING, DISTANCE * radius);
            let seen = self.points.iter().map(|point| projection.project(point - middle)).collect();
            let visible = VisibleSurface::new(seen, self.triangles.clone());
            let hidden = |&point: &u32| {
                let (seen, own) = (visible.corners[point as usize], point as usize);
                let slope =
                    self.normals[own].dot(projection.towards_eye(self.points[own] - middle)).abs();
                match visible.hit(seen.xy()) {
                    Some(hit) if hit.depth > seen.z + self.side() => 1.0,
                    _ if slope < GRAZING => 0.5,
                    _ => 0.0,
                }
            };
            let turn = ((angles[0] + 90.0).rem_euclid(180.0) - 90.0 - USUAL_ANGLES[0])
                .hypot(angles[1] - USUAL_ANGLES[1]);
            vertices.iter().map(hidden).sum::<f64>()
                + turn / DEGREES_FOR_VERTEX * (vertices.len() as f64 / 24.0).max(1.0)
        };
        let (step, reach) = if is_round { (24.0, 3) } else { (12.0, 2) };
        let steps = || (-reach..=reach).map(move |index| step * f64::from(index));
        let all = [0.0, 180.0].into_iter().flat_map(|side| {
            steps().flat_map(move |turn| steps().map(move |up| [side + turn, up]))
        });
        let all = Vec::from_iter(all.filter(|_| vertices.len() <= MOST_VERTICES));
        let best = all
            .into_par_iter()
            .map(|angles| (loss(angles), angles))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        self.angles = best.map_or(USUAL_ANGLES, |own| own.1);
    }
}
