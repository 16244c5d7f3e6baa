//! What lies over a rendered scene: labels, rings round crossings, and the legend. egui sets the type.

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, vec2};
use glam::{DVec2, Vec3Swizzles};
use toroidal::io::{LegendPlace, Style};
use toroidal_figure::unstable::{
    Ink, LegendEntry, Palette, Rgb, SCALE_STEPS, Sample, SceneView, in_plain_letters,
};

pub(crate) fn colour([red, green, blue]: Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

/// Paints over a page that starts at `corner`, where one point is `pixels_per_point` of its pixels.
pub(crate) fn overlay(
    painter: &Painter,
    scene_view: &SceneView,
    corner: Pos2,
    pixels_per_point: f64,
) {
    let length = |pixels: f64| (pixels / pixels_per_point) as f32;
    let place = |pixel: DVec2| corner + vec2(length(pixel.x), length(pixel.y));
    let blank = colour(scene_view.palette.background);
    let unit = length(scene_view.type_scale);
    for shift in scene_view.shifts().map(|shift| DVec2::from(shift.map(f64::from))) {
        let marks = scene_view.geometry.marks.iter().map(|&mark| DVec2::from(mark) + shift);
        let copies = marks.filter(|&flat| scene_view.reaches(flat, 0.0));
        for seen in copies
            .map(|flat| scene_view.see(flat.extend(0.0)))
            .filter(|&seen| !scene_view.hides(seen, scene_view.line))
        {
            painter.circle_stroke(place(seen.xy()), 9.0 * unit, Stroke::new(5.0 * unit, blank));
            painter.circle_stroke(
                place(seen.xy()),
                10.2 * unit,
                Stroke::new(2.6 * unit, colour(scene_view.palette.fault)),
            );
        }
    }
    for label in scene_view.labels() {
        let (centre, size) = (place(label.centre), length(label.size));
        write(
            painter,
            &scene_view.palette,
            centre,
            Align2::CENTER_CENTER,
            &in_plain_letters(&label.text, scene_view.style.math),
            size,
            !label.is_inside,
        );
    }
    legend(
        painter,
        &scene_view.palette,
        (&scene_view.geometry.legend, scene_view.style),
        place(scene_view.size * DVec2::Y),
        unit,
    );
}

pub(crate) fn write(
    painter: &Painter,
    palette: &Palette,
    at: Pos2,
    anchor: Align2,
    text: &str,
    size: f32,
    has_halo: bool,
) {
    let (ink, blank) = (colour(palette.plain), colour(palette.background));
    let text = &*super::in_visual_order(text);
    // Each size of type takes room in the atlas.
    let font = FontId::proportional(size.round().clamp(4.0, 64.0));
    for angle in
        (0..8).filter(|_| has_halo).map(|eighth| eighth as f32 * std::f32::consts::FRAC_PI_4)
    {
        let beside = at + 0.11 * size * egui::Vec2::angled(angle);
        painter.text(beside, anchor, text, font.clone(), blank);
    }
    // The type is light, so it is printed twice.
    for _ in 0..2 {
        painter.text(at, anchor, text, font.clone(), ink);
    }
}

/// Above the lower left `corner` of a page.
pub(crate) fn legend(
    painter: &Painter,
    palette: &Palette,
    (entries, style): (&[LegendEntry], &Style),
    corner: Pos2,
    unit: f32,
) {
    for (row, entry) in
        entries.iter().rev().enumerate().filter(|_| style.legend != LegendPlace::None)
    {
        let start = corner + unit * vec2(16.0, -22.0 - 24.0 * row as f32);
        let at = |x: f32, y: f32| start + unit * vec2(x, y);
        let own = |ink: Ink| colour(palette.ink(ink));
        match entry.sample {
            Sample::Line(ink) | Sample::Arrow(ink) | Sample::Bold(ink) => {
                let width = if entry.sample == Sample::Bold(ink) { 5.0 } else { 3.0 };
                painter.line_segment([start, at(44.0, 0.0)], Stroke::new(width * unit, own(ink)));
                if entry.sample == Sample::Arrow(ink) {
                    let head = vec![at(30.0, 0.0), at(17.0, 5.5), at(17.0, -5.5)];
                    painter.add(Shape::convex_polygon(head, own(ink), Stroke::NONE));
                }
            }
            Sample::Vertex(ink, is_square) => {
                let rounding = if is_square { 0.0 } else { 7.0 * unit };
                painter.rect_filled(
                    Rect::from_min_max(at(27.0, -7.0), at(41.0, 7.0)),
                    rounding,
                    own(ink),
                );
            }
            Sample::Scale => {
                for step in 0..SCALE_STEPS {
                    let left = 44.0 * f32::from(step) / f32::from(SCALE_STEPS);
                    painter.rect_filled(
                        Rect::from_min_max(at(left, -7.0), at(46.0, 7.0)),
                        0.0,
                        own(Ink::Scale(step)),
                    );
                }
            }
            Sample::Face(tint) => {
                painter.rect_filled(
                    Rect::from_min_max(at(26.0, -8.0), at(42.0, 8.0)),
                    0.0,
                    colour(palette.tints[tint]),
                );
            }
            Sample::Coset(_) | Sample::Heading => {}
        }
        let indent = if entry.sample == Sample::Heading { 0.0 } else { 54.0 };
        write(
            painter,
            palette,
            at(indent, 0.0),
            Align2::LEFT_CENTER,
            &in_plain_letters(&entry.text, style.math),
            16.0 * unit,
            true,
        );
    }
}
