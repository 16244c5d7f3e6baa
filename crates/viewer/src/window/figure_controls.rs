//! The controls of the flat figure, and the picture of it.

use egui::{Color32, TextEdit, TextureOptions, Ui};
use toroidal::Setting;
use toroidal::io::{CellShape, LegendPlace};

use super::controls::field;
use super::interface::Interface;
use crate::work::FigurePreview;

/// Each setting that is typed, with its hint and its button.
const FIELDS: [(Setting, &str, &str); 8] = [
    (Setting::Highlight, "a mark, such as cycle:0,1,2", "Mark"),
    (Setting::Name, "a name, such as 0=u", "Name"),
    (Setting::Size, "a size, such as 8cm", "Set"),
    (Setting::TypeSize, "a type size, such as 9pt", "Set"),
    (Setting::LineWidth, "a line width, such as 0.6pt", "Set"),
    (Setting::Copies, "copies, such as 0 or 0.5", "Set"),
    (Setting::Shift, "a shift, such as 0.1,0.25", "Set"),
    (Setting::LayoutBy, "generators, or auto", "Lay out"),
];

impl Interface {
    pub(super) fn figure_controls(&mut self, ui: &mut Ui) {
        let (before, workbench) = (self.workbench.style.cell, &mut self.workbench);
        let mut is_shown = workbench.figure.is_some();
        ui.checkbox(&mut is_shown, "show the flat figure")
            .on_hover_text("Pictures are then saved as it is shown");
        ui.horizontal_wrapped(|ui| {
            ui.label("cell");
            CellShape::NAMES.iter().for_each(|&(name, shape)| {
                _ = ui.selectable_value(&mut workbench.style.cell, shape, name)
            });
        });
        ui.horizontal_wrapped(|ui| {
            ui.label("legend");
            LegendPlace::NAMES.iter().for_each(|&(name, place)| {
                _ = ui.selectable_value(&mut workbench.style.legend, place, name)
            });
        });
        ui.checkbox(&mut workbench.style.math, "set $u_1$ as mathematics");
        ui.checkbox(&mut workbench.style.wire_frame, "a solid is a wire frame");
        self.figure_texts.resize(FIELDS.len(), String::new());
        for (&(setting, hint, verb), text) in FIELDS.iter().zip(&mut self.figure_texts) {
            match field(ui, TextEdit::singleline(text).hint_text(hint), verb) {
                true if setting == Setting::LayoutBy => {
                    workbench.lay_out_by(Some(text.trim()).filter(|own| !own.is_empty()))
                }
                true => workbench.set_for_pictures(setting, text),
                false => {}
            }
        }
        if ui.button("Clear marks and names").clicked() {
            workbench.clear_marks();
        }
        if (is_shown || workbench.style.cell != before) != workbench.figure.is_some() {
            workbench.figure = workbench.figure.is_none().then(FigurePreview::default);
        }
    }

    pub(super) fn show_figure(&mut self, ui: &mut Ui) {
        if let Some(image) = self.workbench.figure.as_mut().and_then(|own| own.new_image.take()) {
            self.figure_texture =
                Some(ui.ctx().load_texture("figure", image, TextureOptions::LINEAR));
        }
        (self.viewport.pointed_at, self.viewport.camera) = (None, None);
        let Some(texture) = &self.figure_texture else { return };
        let room = ui.available_rect_before_wrap();
        let size = texture.resolution_vec2() * (room.size() / texture.resolution_vec2()).min_elem();
        ui.painter().image(
            texture.id(),
            egui::Rect::from_center_size(room.center(), size),
            crate::render::Compositor::WHOLE,
            Color32::WHITE,
        );
    }
}
