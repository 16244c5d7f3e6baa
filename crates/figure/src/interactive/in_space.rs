//! A scene in space as a view that can be turned.

use std::collections::HashMap;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::tiled::TorusFace;
use super::{
    Corner, Form, Lens, MovingView, Piece, SURFACE, colour_of, colour_of_face, triangulated,
};
use crate::Style;
use crate::palette::Ink;
use crate::picture::{Element, bounds};
use crate::scene::{Geometry, RolledCell, SceneView, Torus};

/// The torus is cut into so many steps each way.
const STEPS: f64 = 64.0;

/// The part of a convex `polygon` where the coordinate along `axis` lies within a step from `low`.
fn in_strip(mut polygon: Vec<DVec2>, axis: usize, low: f64) -> Vec<DVec2> {
    for (limit, sense) in [(low, 1.0), (low + 1.0, -1.0)] {
        let height = |point: DVec2| sense * (point[axis] - limit);
        let sides = polygon.iter().zip(polygon.iter().cycle().skip(1));
        let kept = sides.flat_map(|(&from, &to)| {
            let cut = (height(from) * height(to) < 0.0)
                .then(|| from.lerp(to, height(from) / (height(from) - height(to))));
            [(height(from) >= 0.0).then_some(from), cut]
        });
        polygon = kept.flatten().collect();
    }
    polygon
}

impl MovingView {
    /// Lays a polygon of the cell on the torus, cut along a grid so that it follows that.
    fn add_to_torus(
        &mut self,
        corners: &[[f64; 2]],
        colour: u32,
        element: Option<Element>,
        place: impl Fn(DVec2) -> (DVec3, DVec3),
    ) {
        let mut numbers = HashMap::new();
        let strips = |polygon: Vec<DVec2>, axis: usize| {
            let (low, high) = bounds(&Vec::from_iter(polygon.iter().map(DVec2::to_array)));
            let all =
                (low[axis].floor() as i64..high[axis].ceil() as i64).take(16 * STEPS as usize);
            all.map(move |at| in_strip(polygon.clone(), axis, at as f64))
                .filter(|part| part.len() > 2)
        };
        for triangle in triangulated(corners.iter().copied()).chunks(3) {
            let triangle =
                triangle.iter().map(|&at| STEPS * DVec2::from(corners[at as usize])).collect();
            for part in strips(triangle, 0).flat_map(|strip| strips(strip, 1)) {
                let number = |point: &DVec2| {
                    *numbers
                        .entry((1e3 * point).round().to_array().map(|own| own as i64))
                        .or_insert_with(|| {
                            let (point, normal) = place(point / STEPS);
                            self.corners.push(Corner {
                                point: point.into(),
                                normal: normal.into(),
                                colour,
                                element,
                            });
                            self.corners.len() as u32 - 1
                        })
                };
                let part = Vec::from_iter(part.iter().map(number));
                self.triangles
                    .extend(part[1..].windows(2).flat_map(|pair| [part[0], pair[0], pair[1]]));
            }
        }
    }
}

/// The `faces` are those of the drawing that `scene` shows, if that is on the torus.
pub(super) fn of_scene(scene: &Geometry, faces: &[TorusFace], style: &Style) -> MovingView {
    let style = Style { torus: Torus { roll: 1.0, ..style.torus }, ..style.clone() };
    let seen = SceneView::new(scene, &style, [1000.0, 750.0]);
    let place = |point: DVec3| (seen.place(point) / seen.radius).to_array();
    let name = if scene.cell.is_some() { "torus" } else { "in space" };
    let mut view = MovingView {
        start: seen.projection.rotation.to_cols_array_2d(),
        distance: seen.projection.distance / seen.radius,
        hidden: seen.strength_of_hidden(),
        ball: seen.ball / seen.radius,
        extent: [1.08; 2],
        ..MovingView::new(name, Lens::Space)
    };
    if let Some(surface) = seen.surface {
        add_torus(&mut view, &surface, faces, seen.radius);
    }
    let mut numbers = HashMap::new();
    for (mesh, triangle) in
        scene.mesh.iter().flat_map(|mesh| (0..mesh.triangles.len()).map(move |at| (mesh, at)))
    {
        let (face, colour) =
            (mesh.faces.get(triangle).copied(), colour_of_face(mesh.tint(triangle), SURFACE));
        // Where a surface has one side, a point needs both normals.
        for (&index, (point, normal)) in mesh.triangles[triangle].iter().zip(mesh.corners(triangle))
        {
            let number = *numbers
                .entry((index, face, normal == mesh.normals[index as usize]))
                .or_insert_with(|| {
                    view.corners.push(Corner {
                        point: place(point),
                        normal: normal.into(),
                        colour,
                        element: face.map(Element::Face),
                    });
                    view.corners.len() as u32 - 1
                });
            view.triangles.push(number);
        }
    }
    let room = |node: u32| f64::from(scene.nodes[node as usize].room) / seen.radius;
    for stroke in &scene.strokes {
        let ([from, to], count) = (scene.span(stroke), scene.pieces(stroke, 1.0 / STEPS));
        let points = Vec::from_iter(
            (0..=count).map(|step| place(from.lerp(to, step as f64 / count as f64))),
        );
        let element =
            (stroke.edge.index() < scene.graph.edge_count()).then_some(Element::Edge(stroke.edge));
        let radius =
            0.8 * seen.half_width(stroke) * room(stroke.ends[0]).midpoint(room(stroke.ends[1]));
        let like = Piece::new(Form::Line, radius, colour_of(stroke.ink), element);
        view.add_line(&points, like);
        if stroke.is_arrow {
            view.add_line(&points[(count - 1) / 2..][..2], Piece { form: Form::Arrow, ..like });
        }
    }
    for &node in &scene.dual_vertices {
        let dot = Piece::new(
            Form::Disc,
            SceneView::DUAL_DOT * seen.line * room(node),
            colour_of(Ink::Dual),
            None,
        );
        view.add_line(&[place(scene.nodes[node as usize].point.into()); 2], dot);
    }
    for v in scene.graph.vertices() {
        let point = DVec3::from(scene.nodes[v.index()].point);
        let normal = match (seen.surface, &scene.mesh) {
            (Some(surface), _) => surface.normal(point.xy()),
            (_, Some(mesh)) if scene.graph.vertex_count() <= 2000 => mesh.normal_near(point),
            _ => seen.place(point).normalize_or(DVec3::Z),
        };
        view.add_vertex(&scene.inks, v, [place(point), normal.into()], seen.ball * room(v.0));
    }
    scene
        .names
        .iter()
        .for_each(|(name, point)| view.add_name(Some(name.clone()), place((*point).into())));
    view
}

/// The bare torus lies a little under the faces, so that it shows only where there is none.
fn add_torus(view: &mut MovingView, surface: &RolledCell, faces: &[TorusFace], radius: f64) {
    let place = |depth: f64| {
        move |flat: DVec2| {
            (surface.at(flat) / radius - depth * surface.normal(flat), surface.normal(flat))
        }
    };
    view.add_to_torus(
        &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
        SURFACE,
        None,
        place(if faces.is_empty() { 0.0 } else { 0.004 }),
    );
    for (outline, tint, _) in faces {
        view.add_to_torus(
            &outline.corners,
            colour_of_face(*tint, SURFACE),
            Some(Element::Face(outline.face)),
            place(0.0),
        );
    }
}
