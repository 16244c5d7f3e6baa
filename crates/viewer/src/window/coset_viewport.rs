//! The cosets of a group that is not listed. Zooming into a coset opens it.

use egui::{Align2, Color32, Painter, Pos2, Sense, Stroke, Ui, vec2};
use toroidal_figure::unstable::{CosetView, Layer, Palette, Picture, Shape};

use crate::render::{colour, legend, write};
use crate::work::Workbench;

/// In points: the least radius of a coset that is drawn, and of one that the pointer names.
const LEAST_RADIUS: [f64; 2] = [1.8, 6.0];

#[derive(Default)]
pub(super) struct CosetViewport {
    /// With the name of the group that it belongs to.
    view: Option<(String, CosetView)>,
}

impl CosetViewport {
    /// Returns what the pointer is on.
    pub(super) fn show(&mut self, ui: &mut Ui, workbench: &Workbench) -> Option<String> {
        let (response, painter) = ui.allocate_painter(
            ui.available_size().max(egui::Vec2::splat(1.0)),
            Sense::click_and_drag(),
        );
        let (result, corner) = (&workbench.cosets.as_ref()?.0, response.rect.min);
        let (cosets, on_page) =
            (result.nested(), |at: Pos2| [at.x - corner.x, at.y - corner.y].map(f64::from));
        let (page, name) = (on_page(response.rect.max), result.to_string());
        self.view.take_if(|(own, _)| *own != name || response.double_clicked());
        let (_, view) = self.view.get_or_insert_with(|| (name, CosetView::whole(page)));
        let middle = |page: [f64; 2]| page.map(|side| side / 2.0);
        let before = middle(std::mem::replace(&mut view.page, page));
        view.zoom(cosets, 1.0, [before, middle(page)]);
        if let Some(at) = response.interact_pointer_pos().or(response.hover_pos()) {
            let factor = ui
                .input(|input| input.zoom_delta() * (input.smooth_scroll_delta().y / 200.0).exp());
            view.zoom(cosets, factor.into(), [at - response.drag_delta(), at].map(on_page));
            if response.clicked() && !response.double_clicked() {
                view.open(cosets, on_page(at));
            }
        }

        let (picture, depth) =
            Picture::cosets_in_view(cosets, view, LEAST_RADIUS[0], &workbench.style);
        let palette = cosets.palette(&workbench.style);
        painter.rect_filled(response.rect, 0.0, colour(palette.background));
        picture.layers.iter().for_each(|layer| paint(&painter, layer, corner, &palette));
        legend(
            &painter,
            &palette,
            (&cosets.legend(view.address.len()..depth), &workbench.style),
            response.rect.left_bottom(),
            0.8,
        );
        let address = view.address_at(cosets, on_page(response.hover_pos()?), LEAST_RADIUS[1])?;
        Some(result.describe(&address))
    }
}

fn paint(painter: &Painter, layer: &Layer, corner: Pos2, palette: &Palette) {
    let ink = |own: Option<[u8; 3]>| {
        own.map_or(Color32::TRANSPARENT, |own| {
            colour(own).gamma_multiply(layer.paint.opacity as f32)
        })
    };
    let (fill, stroke) =
        (ink(layer.paint.fill), Stroke::new(layer.paint.width as f32, ink(layer.paint.stroke)));
    let place = |[x, y]: [f32; 2]| corner + vec2(x, y);
    let places = |range: &std::ops::Range<usize>| {
        Vec::from_iter(layer.points[range.clone()].iter().copied().map(place))
    };
    for shape in &layer.shapes {
        match shape {
            // egui gives a circle at most 128 sides, which would show on a large one.
            Shape::Disc(centre, radius) if *radius > 400.0 => {
                let rim = (0..1024).map(|step| {
                    place(*centre)
                        + *radius * egui::Vec2::angled(step as f32 * std::f32::consts::TAU / 1024.0)
                });
                painter.add(egui::Shape::convex_polygon(rim.collect(), fill, stroke));
            }
            Shape::Disc(centre, radius) => {
                _ = painter.circle(place(*centre), *radius, fill, stroke)
            }
            Shape::Line(range) => _ = painter.line(places(range), stroke),
            Shape::Polygon(range) => {
                _ = painter.add(egui::Shape::convex_polygon(places(range), fill, stroke))
            }
            Shape::Text(text) => {
                let at = place([text.at[0] as f32, (text.at[1] - 0.35 * text.size) as f32]);
                write(
                    painter,
                    palette,
                    at,
                    Align2::CENTER_CENTER,
                    &text.words,
                    text.size as f32,
                    false,
                );
            }
        }
    }
}
