//! The picture of a graph on its own surface, and what the pointer does there.

use egui::{Align2, Color32, Painter, Pos2, Sense, Stroke, Ui, vec2};
use toroidal::graphs::{Curvature, Vertex};
use toroidal::io::{Labelling, Style, printable};
use toroidal_core::unstable::SurfacePoint;

use crate::render::{
    Compositor, GpuTiling, Lens, TextureSlot, colour, in_visual_order, legend, stretches, write,
};
use crate::work::{SurfaceView, Workbench};

/// The pointer takes a vertex from this many points beyond its rim.
const REACH: f32 = 5.0;
/// A label is set on a vertex of this radius in points, if it has at most so many letters.
const LABELLED: (f32, usize) = (7.5, 3);

pub(super) struct SurfaceViewport {
    zoom: f64,
    /// The vertex under the pointer, and the one that is lit in a view beside this.
    pub(super) pointed_at: Option<Vertex>,
    pub(super) lit_elsewhere: Option<Vertex>,
    /// What the texture holds.
    drawn: Option<(u64, u64, Style, [u32; 2])>,
}

impl Default for SurfaceViewport {
    fn default() -> Self {
        Self { zoom: 1.0, pointed_at: None, lit_elsewhere: None, drawn: None }
    }
}

/// The lens, in the points of the window.
struct Page {
    lens: Lens,
    centre: Pos2,
    scale: f32,
}

impl Page {
    fn see(&self, point: SurfacePoint) -> Option<(Pos2, f32)> {
        let ([x, y], radius) = self.lens.see(point)?;
        Some((self.centre + vec2(x as f32, -y as f32) / self.scale, radius as f32 / self.scale))
    }

    fn point_at(&self, at: Pos2) -> SurfacePoint {
        let pixel = (at - self.centre) * self.scale;
        self.lens.point_at([pixel.x.into(), (-pixel.y).into()])
    }
}

impl SurfaceViewport {
    /// Returns the size of the picture, and the label of the vertex under the pointer.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        workbench: &mut Workbench,
        compositor: &mut Compositor,
    ) -> Option<([u32; 2], Option<String>)> {
        let (response, painter) =
            ui.allocate_painter(ui.available_size().max(egui::Vec2::ZERO), Sense::click_and_drag());
        let renderer = workbench.renderer.clone()?;
        let (scale, largest) =
            (ui.pixels_per_point(), renderer.device().limits().max_texture_dimension_2d);
        let size = super::drawable(
            [response.rect.width(), response.rect.height()]
                .map(|side| (side * scale).round() as u32),
            largest,
        )?;
        if response.hovered() {
            let zoom = ui
                .input(|input| input.zoom_delta() * (input.smooth_scroll_delta().y / 300.0).exp());
            self.zoom = (self.zoom * f64::from(zoom)).clamp(0.5, 500.0);
        }
        let page = |workbench: &Workbench| {
            let SurfaceView { isometry, scene, room, .. } = workbench.surface_view.as_ref()?;
            let lens = Lens::new(
                *isometry,
                scene.tiling.curvature,
                *room,
                self.zoom,
                &workbench.style,
                size,
            );
            Some(Page { lens, centre: response.rect.center(), scale })
        };
        if let Some(to) =
            response.interact_pointer_pos().filter(|_| response.drag_delta() != egui::Vec2::ZERO)
        {
            let before = page(workbench)?;
            workbench.surface_view.as_mut()?.is_following = false;
            workbench.carry(before.point_at(to - response.drag_delta()), before.point_at(to));
        }
        let (page, view) = (page(workbench)?, workbench.surface_view.as_mut()?);
        let (target, picture) = compositor.target(TextureSlot::Tiling, size);
        let wanted = Some((workbench.revision, self.zoom.to_bits(), workbench.style.clone(), size));
        if self.drawn != wanted || view.gpu_tiling.is_none() {
            let upload = || GpuTiling::new(&renderer, &view.scene, &workbench.style);
            view.gpu_tiling.get_or_insert_with(upload).draw(&renderer, &page.lens, target);
            self.drawn = wanted;
        }
        let palette = view.scene.inks.palette(&workbench.style);
        painter.rect_filled(response.rect, 0.0, colour(palette.background));
        if page.lens.curvature != Curvature::Flat {
            let rim = Stroke::new(1.0, colour(palette.frame));
            painter.circle(
                page.centre,
                page.lens.radius as f32 / scale,
                colour(palette.surface),
                rim,
            );
        }
        painter.image(picture, response.rect, Compositor::WHOLE, Color32::WHITE);
        let pointer = response.hover_pos().filter(|_| !response.dragged());
        let lit = overlay(&painter, &page, view, &workbench.style, (pointer, self.lit_elsewhere));
        self.pointed_at = lit;
        legend(
            &painter,
            &palette,
            (&view.scene.legend, &workbench.style),
            response.rect.left_bottom(),
            1.0,
        );
        let name = lit.map(|vertex| {
            let label = view.scene.subject.labels.get(vertex);
            in_visual_order(&String::from_iter(printable(&label).chars().take(200))).into_owned()
        });
        if let Some(name) = &name {
            let tooltip = egui::Tooltip::always_open(
                ui.ctx().clone(),
                ui.layer_id(),
                response.id,
                egui::PopupAnchor::Pointer,
            );
            tooltip.gap(14.0).show(|ui| ui.add(egui::Label::new(name).extend()));
        }
        if response.double_clicked() {
            self.zoom = 1.0;
            workbench.choose_surface(workbench.surface.surface);
        }
        Some((size, name))
    }
}

/// Paints the walk, the labels, and rings round all copies of the vertex at the `pointer`, which it returns. If
/// there is none, the rings go round that which is `lit_elsewhere`.
fn overlay(
    painter: &Painter,
    page: &Page,
    view: &SurfaceView,
    style: &Style,
    (pointer, lit_elsewhere): (Option<Pos2>, Option<Vertex>),
) -> Option<Vertex> {
    let (scene, palette) = (&view.scene, view.scene.inks.palette(style));
    for pair in view.walked.windows(2) {
        let points = stretches(pair[0].centre(), pair[1].centre()).chain([pair[1].centre()]);
        let seen = Vec::from_iter(points.filter_map(|point| page.see(point)));
        let width = seen.get(seen.len() / 2).map_or(0.0, |&(_, radius)| (0.5 * radius).max(1.5));
        painter.line(
            seen.into_iter().map(|(at, _)| at).collect(),
            Stroke::new(width, colour(palette.fault)),
        );
    }
    let seen = scene.tiling.vertices.iter().filter_map(|own| {
        let (at, radius) =
            page.see(own.point).filter(|(at, _)| painter.clip_rect().contains(*at))?;
        Some((own.vertex, at, radius * (1.75 * own.room / view.room).min(1.0) as f32))
    });
    let seen = Vec::from_iter(seen);
    let gap = |&&(_, at, radius): &&(Vertex, Pos2, f32)| {
        pointer.map_or(f32::MAX, |pointer| at.distance(pointer) - 0.6 * radius)
    };
    let lit = seen
        .iter()
        .filter(|own| gap(own) < REACH)
        .min_by(|a, b| gap(a).total_cmp(&gap(b)))
        .map(|own| own.0);
    for &(vertex, at, radius) in
        seen.iter().filter(|own| own.2 >= LABELLED.0 && style.labels != Labelling::Never).take(2000)
    {
        let label =
            toroidal_figure::unstable::in_plain_letters(&scene.inks.label(vertex), style.math);
        if label.chars().count() <= LABELLED.1 {
            painter.circle(
                at,
                radius,
                colour(palette.background),
                Stroke::new(0.2 * radius, colour(palette.ink(scene.inks.vertex(vertex)))),
            );
            write(painter, &palette, at, Align2::CENTER_CENTER, &printable(&label), radius, false);
        } else if style.labels == Labelling::Always {
            write(
                painter,
                &palette,
                at + vec2(0.7 * radius, 0.0),
                Align2::LEFT_CENTER,
                &printable(&label),
                radius,
                true,
            );
        }
    }
    for &(_, at, radius) in seen.iter().filter(|own| Some(own.0) == lit.or(lit_elsewhere)) {
        painter.circle_stroke(
            at,
            radius.max(2.0),
            Stroke::new((0.35 * radius).max(2.0), colour(palette.lit)),
        );
    }
    lit
}
