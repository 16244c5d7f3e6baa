//! A scene as one picture sees it: where things fall on the page, how large they are, and what is
//! hidden.

use std::cell::OnceCell;
use std::f64::consts::TAU;

use glam::{DMat2, DMat3, DQuat, DVec2, DVec3, Vec3Swizzles};
use toroidal_core::Vertex;

use super::surface_mesh::{DISTANCE, STANDING};
use super::visibility::{VisibleSurface, extremes};
use super::{Camera, Geometry, Node, RolledCell, Torus};
use crate::Style;
use crate::camera::Projection;
use crate::palette::Palette;
use crate::pen::Pen;
use crate::rolled_cell::ELEVATION;
use crate::style::POINT;

/// A scene in space is scaled to the radius of the default torus, so that the same sizes suit both.
pub(crate) const SPACE_RADIUS: f64 = 3.5;
/// The share of the picture that the scene fills.
const FILL: f64 = 0.9;
/// To find what it hides, the torus is cut into so many steps each way.
const STEPS: usize = 96;
/// On a mesh, hidden edges show this strongly even if it is opaque, unless there are more than so many.
const FAINT: (f64, usize) = (0.13, 100);
/// The size of a label, and the greatest radius of a vertex, in units of type.
pub(super) const TYPE: f64 = 14.0;
const LARGEST_BALL: f64 = 19.0;

pub(super) fn ball_radius(spacing: f64) -> f64 {
    (0.15 * spacing).min(0.17)
}

/// A square of the cell's grid, in one copy of the cell.
#[derive(Clone, Copy, Debug)]
pub struct Patch {
    /// Its number, row by row.
    pub index: usize,
    /// The copy of the cell.
    pub shift: [i32; 2],
}

/// A scene with a style, on a page of some size.
pub struct SceneView<'a> {
    /// What is shown.
    pub geometry: &'a Geometry,
    /// How.
    pub style: &'a Style,
    /// The colours.
    pub palette: Palette,
    /// Width and height in pixels.
    pub size: DVec2,
    /// The torus that the scene lies on; `None` in space.
    pub surface: Option<RolledCell>,
    /// The style's camera, or else the scene's.
    pub camera: Camera,
    /// From the scene to the page.
    pub projection: Projection,
    /// No part of the scene is further than this from its middle.
    pub radius: f64,
    /// The usual distance between vertices.
    pub spacing: f64,
    /// The radius of a vertex that has room.
    pub ball: f64,
    /// Half the width of an edge that has room.
    pub line: f64,
    /// The scale beyond which vertices and edges grow no more, so that zooming makes room.
    pub greatest_scale: f64,
    /// Whether vertices are drawn hollow, with their labels inside.
    pub holds_labels: bool,
    /// Pixels for one unit of type: 1 on a page about 1,000 pixels wide.
    pub type_scale: f64,
    /// No type has fewer pixels.
    pub(crate) least_type: f64,
    /// The radius that a vertex needs to hold any label, in sizes of the type. `None` if some label is too wide.
    pub(super) radius_to_hold: Option<f64>,
    visible: OnceCell<Option<VisibleSurface>>,
}

impl<'a> SceneView<'a> {
    /// The radius of a vertex of the dual, in half widths of an edge.
    pub(crate) const DUAL_DOT: f64 = 3.6;

    /// Sets up the page.
    pub fn new(geometry: &'a Geometry, style: &'a Style, size: [f64; 2]) -> Self {
        let size = DVec2::from(size).max(DVec2::ONE);
        let surface = geometry.cell.map(|cell| RolledCell::new(style.torus, cell));
        let reach = |surface: RolledCell| {
            RolledCell::lattice(16, surface.margin)
                .map(|flat| surface.at(flat).length())
                .fold(0.0, f64::max)
        };
        let radius = surface.map_or(SPACE_RADIUS, reach);
        let (unit, standard) = (style.torus.major * style.torus.minor, Torus::default());
        // The sheet is seen from further off than the torus.
        let unit = surface.map_or(1.0, |s| {
            (unit / standard.major / standard.minor).sqrt()
                * (2.0 - 0.5 * (s.rolled[0] + s.rolled[1]))
        });
        let camera = style.camera.unwrap_or_else(|| match surface {
            Some(surface) if style.torus.standing && surface.is_closed() => Camera::new(28.0, 12.0),
            // Half way, the open end of the tube is turned to the eye.
            Some(surface) => {
                let ([azimuth, elevation], share) =
                    (geometry.angles.unwrap_or([0.0, ELEVATION]), surface.rolled[1].powi(4));
                let turn = 180.0 * style.torus.roll * (1.0 - style.torus.roll);
                Camera::new(turn + share * azimuth, ELEVATION + share * (elevation - ELEVATION))
            }
            None if let Some(mesh) = &geometry.mesh => Camera::new(mesh.angles[0], mesh.angles[1]),
            None if geometry.is_isometric => Camera::new(38.0, 29.0),
            None => Camera::new(208.0, 20.0),
        });
        let ball = unit * ball_radius(geometry.spacing);
        // A render for paper has several pixels for each of a screen.
        let fineness = style
            .paper
            .filter(|_| style.slot.is_none())
            .map_or(1.0, |(width, _)| size.x / (width * POINT));
        let (pen, least_type) =
            (Pen::new(style), style.room().map_or(0.0, |_| fineness * Pen::LEAST));
        let natural = (size.element_product() / 750_000.0).sqrt().max(least_type / TYPE);
        let type_scale = if pen.is_tight { fineness * pen.type_size / TYPE } else { natural };
        let mut scene_view = Self {
            geometry,
            style,
            palette: geometry.inks.palette(style),
            size,
            surface,
            camera,
            projection: Projection::facing([0.0; 2], DMat3::IDENTITY, 1.0),
            radius,
            spacing: unit * geometry.spacing,
            ball,
            line: (0.17 * ball).max(0.03 * unit * geometry.spacing.min(0.3)),
            greatest_scale: LARGEST_BALL * type_scale / ball,
            holds_labels: false,
            type_scale,
            least_type,
            radius_to_hold: None,
            visible: OnceCell::new(),
        };
        scene_view.aim();
        scene_view.make_room_for_labels(pen);
        if pen.is_line_fixed {
            scene_view.line = fineness * pen.line_width
                / (1.4 * scene_view.projection.scale.min(scene_view.greatest_scale));
        }
        if !scene_view.holds_labels {
            scene_view.ball *= 0.6;
        }
        scene_view
    }

    /// That of `stroke`, where it has room.
    pub(crate) fn half_width(&self, stroke: &super::Stroke) -> f64 {
        self.line * if stroke.is_bold { 1.9 } else { 1.0 }
    }

    fn facing(&self, angles: [f64; 2]) -> Projection {
        let raised = match self.surface {
            Some(surface) if self.style.torus.standing => surface.rolled[1],
            _ => f64::from(self.geometry.mesh.is_some()),
        };
        let pose = DMat3::from_quat(DQuat::IDENTITY.slerp(DQuat::from_mat3(&STANDING), raised));
        let radii_away = if self.geometry.is_isometric { 1000.0 } else { DISTANCE };
        Projection::facing(angles, pose, self.radius * radii_away)
    }

    /// The scale at which the scene fills the page when seen from these angles, and its middle.
    fn fit(&self, angles: [f64; 2]) -> (f64, DVec2) {
        let (extent, middle) = self.extent(angles);
        (FILL * (self.size / extent).min_element(), middle)
    }

    /// The width and the height of the scene when seen from these angles, and its middle.
    pub(crate) fn extent(&self, angles: [f64; 2]) -> (DVec2, DVec2) {
        let points: Vec<DVec3> = match self.surface {
            Some(surface) => {
                RolledCell::lattice(32, 0.1 * surface.margin).map(|flat| surface.at(flat)).collect()
            }
            None if let Some(mesh) = &self.geometry.mesh => mesh
                .points
                .iter()
                .step_by(mesh.points.len() / 20_000 + 1)
                .map(|&point| self.place(point))
                .collect(),
            None => {
                let sample =
                    self.geometry.nodes.iter().step_by(self.geometry.nodes.len() / 20_000 + 1);
                sample.map(|node| self.place(node.point.into())).collect()
            }
        };
        let projection = self.facing(angles);
        let (low, high) = extremes(points.iter().map(|&point| projection.project(point).xy()));
        ((high - low).max(DVec2::splat(0.5 * self.radius)), low.midpoint(high))
    }

    fn aim(&mut self) {
        let Camera { azimuth, elevation, zoom, target, fitted_at } = self.camera;
        let (scale, middle) = self.fit(fitted_at.unwrap_or([azimuth, elevation]));
        let origin = 0.5 * self.size - zoom * scale * (middle + DVec2::new(target[0], -target[1]));
        self.projection =
            Projection { scale: zoom * scale, origin, ..self.facing([azimuth, elevation]) };
    }

    /// Makes this a page of another `size`, with `pixel` in its middle and all `factor` times as large.
    pub fn magnify(&mut self, pixel: DVec2, factor: f64, size: DVec2) {
        self.projection.origin = 0.5 * size + factor * (self.projection.origin - pixel);
        (self.projection.scale, self.size, self.visible) =
            (factor * self.projection.scale, size, OnceCell::new());
    }

    /// The camera that gives the same picture, with its zoom measured at its own angles.
    pub fn unfitted_camera(&self) -> Camera {
        let (scale, middle) = self.fit([self.camera.azimuth, self.camera.elevation]);
        let target = (0.5 * self.size - self.projection.origin) / self.projection.scale - middle;
        let zoom = self.projection.scale / scale;
        Camera { zoom, target: [target.x, -target.y], fitted_at: None, ..self.camera }
    }

    /// Where the point of a node lies in the scene.
    pub fn place(&self, point: DVec3) -> DVec3 {
        self.surface.map_or_else(|| self.geometry.centred(point), |surface| surface.at(point.xy()))
    }

    /// The pixel and the depth of the point of a node.
    pub fn see(&self, point: DVec3) -> DVec3 {
        self.projection.project(self.place(point))
    }

    /// Pixels for a unit of length at `node`, seen at this depth, less where it is crowded.
    pub fn magnification(&self, node: &Node, depth: f64) -> f64 {
        (f64::from(node.room) * self.projection.scale).min(self.greatest_scale)
            * self.projection.nearness(depth)
    }

    /// `None` if the scene has no surface.
    pub(crate) fn visible(&self) -> Option<&VisibleSurface> {
        let projected = || match (self.surface, &self.geometry.mesh) {
            (Some(surface), _) => {
                let corners = RolledCell::lattice(STEPS, surface.margin)
                    .map(|flat| self.see(flat.extend(0.0)));
                let triangles =
                    RolledCell::triangles(STEPS).map(|own| own.map(|corner| corner as u32));
                Some(VisibleSurface::new(corners.collect(), triangles.collect()))
            }
            (_, Some(mesh)) => Some(VisibleSurface::new(
                mesh.points.iter().map(|&point| self.see(point)).collect(),
                mesh.triangles.clone(),
            )),
            _ => None,
        };
        self.visible.get_or_init(projected).as_ref()
    }

    /// How far a thing must be behind the surface to be hidden. It makes up for the facets.
    pub fn slack(&self) -> f64 {
        match (self.surface, &self.geometry.mesh) {
            (Some(surface), _) => 0.03 * surface.sheet[2] / TAU,
            (_, Some(mesh)) => 0.2 * mesh.side() * SPACE_RADIUS / self.geometry.bounds.1,
            _ => 0.0,
        }
    }

    /// From 0 to 1: how strongly a render shows the edges and vertices that the surface hides.
    pub fn strength_of_hidden(&self) -> f64 {
        let is_faint = self.geometry.mesh.is_some() && self.geometry.graph.edge_count() <= FAINT.1;
        let through =
            if self.geometry.has_surface() { 0.75 * (1.0 - self.style.opacity) } else { 0.0 };
        through.max(if is_faint { FAINT.0 } else { 0.0 })
    }

    /// Whether the surface hides what is `seen` there and is this thick.
    pub fn hides(&self, seen: DVec3, thickness: f64) -> bool {
        let hit = self.visible().and_then(|visible| visible.hit(seen.xy()));
        hit.is_some_and(|hit| hit.depth > seen.z + thickness + self.slack())
    }

    /// The point of the cell that is seen at `pixel`.
    pub fn point_at(&self, pixel: DVec2) -> Option<DVec2> {
        const STEP: f64 = 1e-6;
        let miss = |flat: DVec2| self.see(flat.extend(0.0)).xy() - pixel;
        let (margin, hit) = (self.surface?.margin, self.visible()?.hit(pixel)?);
        let flats = Vec::from_iter(RolledCell::lattice(STEPS, margin));
        let mut flat: DVec2 =
            (0..3).map(|at| hit.weights[at] * flats[hit.corners[at] as usize]).sum();
        // Newton's method takes the point from the facet to the surface.
        for _ in 0..4 {
            let [dx, dy] =
                [DVec2::X, DVec2::Y].map(|step| (miss(flat + STEP * step) - miss(flat)) / STEP);
            let step = DMat2::from_cols(dx, dy).inverse() * miss(flat);
            if step.length() < 0.01 {
                flat -= step;
            }
        }
        Some(flat)
    }

    /// The copies of the cell that the sheet may reach.
    pub fn shifts(&self) -> impl Iterator<Item = [i32; 2]> + use<> {
        let reach = i32::from(self.surface.is_some_and(|surface| !surface.is_closed()));
        (-reach..=reach).flat_map(move |y| (-reach..=reach).map(move |x| [x, y]))
    }

    /// Whether the sheet reaches `flat`, or comes within `slack` of it.
    pub fn reaches(&self, flat: DVec2, slack: f64) -> bool {
        self.surface.is_none_or(|s| {
            s.is_closed() || (flat - 0.5).abs().max_element() <= 0.5 + s.margin + slack
        })
    }

    /// The number of the square that holds `point`, in a grid of `side` by `side` over the cell.
    pub fn patch_of(point: DVec3, side: usize) -> usize {
        let [column, row] =
            [point.x, point.y].map(|x| (((x - x.floor()) * side as f64) as usize).min(side - 1));
        row * side + column
    }

    /// The squares of that grid that may show between the pixels `low` and `high`, with whatever
    /// reaches up to half a square beyond them.
    pub fn patches(&self, side: usize, low: DVec2, high: DVec2) -> Vec<Patch> {
        let shows = |&Patch { index, shift }: &Patch| {
            let Some(surface) = self.surface.filter(|_| side > 1) else { return true };
            let width = 1.0 / side as f64;
            let centre = DVec2::from(shift.map(f64::from))
                + width * (DVec2::new((index % side) as f64, (index / side) as f64) + 0.5);
            if !self.reaches(centre, width) {
                return false;
            }
            let point = surface.at(centre);
            let is_solid = surface.is_closed() && self.style.opacity >= 1.0;
            let faces_away = is_solid
                && surface.normal(centre).dot(self.projection.towards_eye(point))
                    < -1.5 * TAU * width;
            let corners = [DVec2::ONE, DVec2::ONE.perp(), -DVec2::ONE, -DVec2::ONE.perp()];
            let (near, far) = extremes(
                corners.map(|corner| self.see((centre + width * corner).extend(0.0)).xy()),
            );
            let pad = 0.15 * (far - near).max_element() + 4.0;
            !faces_away && (near - pad).cmple(high).all() && (far + pad).cmpge(low).all()
        };
        self.shifts()
            .flat_map(|shift| (0..side * side).map(move |index| Patch { index, shift }))
            .filter(shows)
            .collect()
    }

    /// Each copy of a vertex between the pixels `low` and `high`, hidden or not, and where it is seen.
    pub fn vertices_within(
        &self,
        low: DVec2,
        high: DVec2,
    ) -> impl Iterator<Item = (Vertex, DVec3)> {
        let is_large_torus = self.geometry.graph.vertex_count() > 4096 && self.surface.is_some();
        let side = if is_large_torus { 32 } else { 1 };
        let mut shifts = vec![Vec::new(); side * side];
        for Patch { index, shift } in self.patches(side, low, high) {
            shifts[index].push(DVec2::from(shift.map(f64::from)).extend(0.0));
        }
        let mut found = Vec::new();
        for v in self.geometry.graph.vertices() {
            let point = DVec3::from(self.geometry.nodes[v.index()].point);
            let copies = shifts[Self::patch_of(point, side)].iter().map(|shift| point + shift);
            found.extend(
                copies.filter(|copy| self.reaches(copy.xy(), 0.0)).map(|copy| (v, self.see(copy))),
            );
        }
        found
            .into_iter()
            .filter(move |(_, seen)| seen.xy().cmpge(low).all() && seen.xy().cmple(high).all())
    }

    /// The vertex in sight that is nearest to `pixel`, if it is within `reach` of its rim.
    pub fn vertex_at(&self, pixel: DVec2, reach: f64) -> Option<Vertex> {
        let widest = reach + 1.5 * self.ball * self.projection.scale.min(self.greatest_scale);
        let gap = |(v, seen): &(Vertex, DVec3)| {
            seen.xy().distance(pixel)
                - self.ball * self.magnification(&self.geometry.nodes[v.index()], seen.z)
        };
        let near = self
            .vertices_within(pixel - widest, pixel + widest)
            .filter(|found| gap(found) <= reach && !self.hides(found.1, self.ball));
        near.min_by(|a, b| gap(a).total_cmp(&gap(b))).map(|(v, _)| v)
    }
}
