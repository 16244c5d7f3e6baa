//! The questions that stand between the user and a loss.

use egui::{Key, Ui};

use super::interface::Interface;
use crate::work::Question;

impl Interface {
    pub(super) fn question(&mut self, ui: &mut Ui) {
        let Some(question) = self.workbench.question.clone() else { return };
        let modal = egui::Modal::new(egui::Id::unique("question")).show(ui.ctx(), |ui| {
            ui.set_width(360.0);
            let is_cancelled = match question {
                Question::Discard(destination) => {
                    ui.heading("Save the changes to this drawing?");
                    ui.add(
                        egui::TextEdit::singleline(&mut self.to_save).desired_width(f32::INFINITY),
                    );
                    ui.add_space(8.0);
                    ui.horizontal(|ui| {
                        if ui.button("Save").clicked()
                            || ui.input(|input| input.key_pressed(Key::Enter))
                        {
                            self.save(Some("json"), Some(destination));
                        } else if ui.button("Discard them").clicked() {
                            self.workbench.go_to(destination);
                        }
                        ui.button("Cancel").clicked()
                    })
                }
                Question::Replace(path) => {
                    ui.heading("Replace this file?");
                    ui.label(path.display().to_string());
                    ui.add_space(8.0);
                    ui.horizontal(|ui| {
                        if ui.button("Replace").clicked() {
                            self.workbench.save(path, self.viewport.size);
                        }
                        ui.button("Cancel").clicked()
                    })
                }
            };
            is_cancelled.inner
        });
        if modal.inner || modal.should_close() {
            self.workbench.dismiss_question();
        }
    }
}
