//! The picture in the window, and what the pointer does there.

use egui::{Color32, Event, PointerButton, Pos2, Response, Sense, Ui};
use glam::DVec2;
use toroidal::graphs::{Point, Vertex};
use toroidal::io::{Camera, Style, printable};
use toroidal_figure::unstable::SceneView;

use super::flight::{Flight, camera_on};
use crate::render::{Compositor, Loupe, TextureSlot, colour, in_visual_order, overlay};
use crate::work::Workbench;

/// The pointer takes a vertex from this many points beyond its rim.
const REACH: f64 = 5.0;
const DEGREES_A_POINT: f64 = 0.35;
const ZOOMS: [f64; 2] = [0.2, 2000.0];

#[derive(Default)]
pub(super) struct Viewport {
    /// In pixels.
    pub(super) size: [u32; 2],
    /// The vertex under the pointer, in words.
    pub(super) pointed_at: Option<String>,
    /// The vertex that is lit, and the one that the pointer is at in a view beside this.
    pub(super) lit: Option<Vertex>,
    pub(super) lit_elsewhere: Option<Vertex>,
    /// The camera with which `draw` gives this picture.
    pub(super) camera: Option<Camera>,
    /// What the texture holds. The scene is drawn again only when this changes.
    drawn: Option<(u64, Style, [u32; 2], Option<Vertex>)>,
    loupe: Option<Loupe>,
    /// The vertex that was last flown to, and the flight while it lasts.
    pub(super) flown_to: Option<Vertex>,
    flight: Option<Flight>,
}

/// What the pointer asks for.
enum Gesture {
    Grab(Vertex, DVec2),
    /// Through these points of the cell, in order.
    DragAlong(Vec<Point>),
    Look(Camera),
}

impl Viewport {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        workbench: &mut Workbench,
        compositor: &mut Compositor,
    ) {
        let (response, painter) =
            ui.allocate_painter(ui.available_size().max(egui::Vec2::ZERO), Sense::click_and_drag());
        let scale = f64::from(ui.pixels_per_point());
        let corner = response.rect.min;
        let pixel = |p: Pos2| scale * DVec2::new((p.x - corner.x).into(), (p.y - corner.y).into());
        let Some(renderer) = workbench.renderer.clone() else { return };
        let largest = renderer.device().limits().max_texture_dimension_2d;
        let Some(size) = super::drawable(
            pixel(response.rect.max).to_array().map(|side| side.round() as u32),
            largest,
        ) else {
            return;
        };
        self.size = size;

        let gesture = workbench.shown.as_ref().and_then(|shown| {
            let scene_view = SceneView::new(
                shown.gpu_scene.scene.as_ref(),
                &workbench.style,
                size.map(f64::from),
            );
            gesture(ui, &response, &scene_view, workbench, pixel)
        });
        self.flight.take_if(|_| gesture.is_some());
        self.fly(ui, workbench);
        match gesture {
            Some(Gesture::Grab(vertex, grip)) => drop(workbench.grab(vertex, grip.into())),
            Some(Gesture::DragAlong(path)) => workbench.drag_along(&path),
            Some(Gesture::Look(camera)) => workbench.style.camera = Some(camera),
            None => {}
        }
        if !response.is_pointer_button_down_on() {
            workbench.release();
        }
        if response.double_clicked() {
            workbench.style.camera = None;
        }

        let Some(shown) = &workbench.shown else {
            painter.rect_filled(response.rect, 0.0, ui.visuals().extreme_bg_color);
            return;
        };
        let scene_view =
            SceneView::new(shown.gpu_scene.scene.as_ref(), &workbench.style, size.map(f64::from));
        let is_free = !response.dragged() && !workbench.is_playing();
        let hovered = response
            .hover_pos()
            .filter(|_| is_free)
            .and_then(|point| scene_view.vertex_at(pixel(point), REACH * scale));
        let pointed_at = workbench.dragged().or(hovered).or(self.lit_elsewhere.take());
        self.pointed_at = pointed_at.map(|vertex| describe(&scene_view, vertex));
        let found = workbench
            .found
            .filter(|&vertex| is_free && vertex.index() < scene_view.geometry.graph.vertex_count());
        let lit = pointed_at.or(found);
        (self.lit, self.camera) = (lit, Some(scene_view.unfitted_camera()));

        let (target, picture) = compositor.target(TextureSlot::Scene, size);
        let wanted = Some((workbench.revision, workbench.style.clone(), size, lit));
        if self.drawn != wanted {
            renderer.draw(&shown.gpu_scene, &scene_view, lit, target, [0; 2]);
            (self.drawn, self.loupe) = (wanted, None);
        }
        let loupe = Loupe::of(&shown.gpu_scene, &scene_view, response.hover_pos().map(pixel));
        if let Some(loupe) = loupe.filter(|_| loupe != self.loupe) {
            loupe.draw(&renderer, &shown.gpu_scene, &scene_view, compositor);
        }
        self.loupe = loupe;
        painter.rect_filled(response.rect, 0.0, colour(scene_view.palette.background));
        let extent = egui::vec2(size[0] as f32, size[1] as f32) / scale as f32;
        let area = egui::Rect::from_min_size(corner, extent);
        painter.image(picture, area, Compositor::WHOLE, Color32::WHITE);
        // While averaging plays, the host does not know where the vertices are.
        if !workbench.is_playing() {
            overlay(&painter, &scene_view, response.rect.min, scale);
        }
        if let Some(vertex) = found {
            let seen = scene_view.see(scene_view.geometry.nodes[vertex.index()].point.into());
            let radius = scene_view.ball
                * scene_view.magnification(&scene_view.geometry.nodes[vertex.index()], seen.z);
            let centre = corner + egui::vec2(seen.x as f32, seen.y as f32) / scale as f32;
            let ring = egui::Stroke::new(2.5, ui.visuals().hyperlink_color);
            if !scene_view.hides(seen, scene_view.ball) {
                painter.circle_stroke(centre, (radius / scale) as f32 + 7.0, ring);
            }
        }
        loupe.inspect(|loupe| {
            loupe.paint(&painter, &scene_view, loupe.texture(compositor), response.rect.min, scale)
        });
        if let Some(vertex) = hovered {
            let response = if can_grab(&scene_view) {
                response.on_hover_cursor(egui::CursorIcon::Grab)
            } else {
                response
            };
            let (context, anchor) = (ui.ctx().clone(), egui::PopupAnchor::Pointer);
            let tooltip = egui::Tooltip::always_open(context, ui.layer_id(), response.id, anchor);
            tooltip
                .gap(14.0)
                .show(|ui| ui.add(egui::Label::new(name(&scene_view, vertex)).extend()));
        }
    }

    /// Starts a flight to a vertex that was just found, or goes on with one.
    fn fly(&mut self, ui: &Ui, workbench: &mut Workbench) {
        if let (Some(shown), Some(from)) = (&workbench.shown, self.camera)
            && std::mem::replace(&mut self.flown_to, workbench.found) != workbench.found
        {
            let (geometry, size) = (shown.gpu_scene.scene.as_ref(), self.size.map(f64::from));
            let vertex = workbench.found.filter(|own| own.index() < geometry.graph.vertex_count());
            let goal = vertex.map(|vertex| camera_on(geometry, &workbench.style, size, vertex));
            self.flight = goal.map(|goal| Flight::new(from, goal));
        }
        if let Some(flight) = &mut self.flight {
            workbench.style.camera = Some(flight.advance(ui.input(|input| input.stable_dt).into()));
            ui.ctx().request_repaint();
        }
        self.flight.take_if(|flight| flight.has_ended());
    }

    /// Has the scene drawn again, into a texture that is new.
    pub(super) fn forget_picture(&mut self) {
        (self.drawn, self.loupe) = (None, None);
    }
}

/// Where vertices lie too close to be told apart, a drag turns the scene instead.
fn can_grab(scene_view: &SceneView) -> bool {
    scene_view.surface.is_some()
        && scene_view.spacing * scene_view.projection.scale > 24.0 * scene_view.type_scale
}

/// The vertex at `pixel`. One that was just moved is where the user left it, even if its scene is
/// still being made.
fn vertex_to_grab(
    scene_view: &SceneView,
    workbench: &Workbench,
    pixel: DVec2,
    reach: f64,
) -> Option<Vertex> {
    let Some((moved, point)) = workbench.moved_since_scene() else {
        return scene_view.vertex_at(pixel, reach);
    };
    let seen = scene_view.see(DVec2::from(point).extend(0.0));
    let node = scene_view.geometry.nodes.get(moved.index())?;
    let radius = scene_view.ball * scene_view.magnification(node, seen.z);
    if seen.truncate().distance(pixel) <= radius + reach {
        return Some(moved);
    }
    scene_view.vertex_at(pixel, reach).filter(|&vertex| vertex != moved)
}

fn gesture(
    ui: &Ui,
    response: &Response,
    scene_view: &SceneView,
    workbench: &Workbench,
    pixel: impl Fn(Pos2) -> DVec2,
) -> Option<Gesture> {
    let scale = f64::from(ui.pixels_per_point());
    let (origin, is_shifted, zoom) = ui.input(|input| {
        let zoom = f64::from(input.zoom_delta())
            * (f64::from(input.smooth_scroll_delta().y) / 300.0).exp();
        (
            input.pointer.press_origin().filter(|_| input.pointer.primary_pressed()),
            input.modifiers.shift,
            zoom,
        )
    });
    if workbench.dragged().is_some() {
        // Every move counts: which way a vertex went round the torus decides the wraps of its edges.
        let point = |event: &Event| match event {
            Event::PointerMoved(to) => scene_view.point_at(pixel(*to)).map(Point::from),
            _ => None,
        };
        let path = ui.input(|input| input.events.iter().filter_map(point).collect());
        return response.dragged().then_some(Gesture::DragAlong(path));
    }
    if let Some(origin) = origin
        .filter(|_| response.is_pointer_button_down_on() && !is_shifted && can_grab(scene_view))
        .map(&pixel)
        && let Some(vertex) = vertex_to_grab(scene_view, workbench, origin, REACH * scale)
    {
        let own = glam::DVec3::from(scene_view.geometry.nodes[vertex.index()].point).truncate();
        return Some(Gesture::Grab(vertex, scene_view.point_at(origin).unwrap_or(own)));
    }

    let mut camera = scene_view.camera;
    let moved = DVec2::new(response.drag_delta().x.into(), response.drag_delta().y.into());
    let is_flat = scene_view.surface.is_some_and(|surface| surface.rolled[0] == 0.0);
    let mut shift = DVec2::ZERO;
    if response.dragged_by(PointerButton::Primary) && !is_shifted && !is_flat {
        let turn = moved * DEGREES_A_POINT / camera.zoom.max(1.0);
        camera.fitted_at.get_or_insert([camera.azimuth, camera.elevation]);
        camera.azimuth = (camera.azimuth - turn.x + 180.0).rem_euclid(360.0) - 180.0;
        camera.elevation = (camera.elevation + turn.y).clamp(-90.0, 90.0);
    } else {
        shift = -moved * scale;
    }
    if let Some(pointer) = response.hover_pos() {
        // What is under the pointer stays there.
        camera.zoom =
            (camera.zoom * zoom).clamp(ZOOMS[0].min(camera.zoom), ZOOMS[1].max(camera.zoom));
        shift +=
            (pixel(pointer) - 0.5 * scene_view.size) * (1.0 - scene_view.camera.zoom / camera.zoom);
    }
    camera.target = (DVec2::from(camera.target)
        + DVec2::new(shift.x, -shift.y) / scene_view.projection.scale)
        .into();
    (camera != scene_view.camera).then_some(Gesture::Look(camera))
}

fn name(scene_view: &SceneView, vertex: Vertex) -> String {
    let label =
        String::from_iter(printable(&scene_view.geometry.inks.label(vertex)).chars().take(80));
    in_visual_order(&label).into()
}

fn describe(scene_view: &SceneView, vertex: Vertex) -> String {
    const MOST: usize = 8;
    let neighbours = scene_view.geometry.graph.neighbours(vertex);
    let count = neighbours.len();
    let names = Vec::from_iter(neighbours.take(MOST).map(|v| name(scene_view, v)));
    let joined = if count == 0 { "no vertex".into() } else { names.join(", ") };
    format!(
        "{} is joined to {joined}{}",
        name(scene_view, vertex),
        if count > MOST { ", …" } else { "" }
    )
}
