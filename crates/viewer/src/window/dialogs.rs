//! The questions that stand between the user and a loss.

use egui::{Key, Ui};
use toroidal::io::printable;
use toroidal::tasks::SurfaceChoice;

use super::interface::Interface;
use super::keys::RESTORE;
use crate::work::{Destination, Question, Showing};

impl Interface {
    pub(super) fn question(&mut self, ui: &mut Ui) {
        let Some(question) = self.workbench.question.clone() else { return };
        let modal = egui::Modal::new(egui::Id::unique("question")).show(ui.ctx(), |ui| {
            ui.set_width(360.0);
            let is_cancelled = match question {
                Question::Discard(destination) => {
                    ui.heading("Save the changes to this drawing?");
                    ui.add_space(8.0);
                    ui.horizontal(|ui| {
                        if ui.button("Save").clicked()
                            || ui.input(|input| input.key_pressed(Key::Enter))
                        {
                            self.save_changes(destination);
                        } else if ui.button("Discard them").clicked() {
                            self.workbench.go_to(destination);
                        }
                        ui.button("Cancel").clicked()
                    })
                }
                Question::Replace(request) => {
                    ui.heading("Replace this file?");
                    ui.label(request.path.display().to_string());
                    ui.add_space(8.0);
                    ui.horizontal(|ui| {
                        if ui.button("Replace").clicked() {
                            self.workbench.save(request);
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

    /// The changes are those of the drawing on the torus, whatever is shown.
    fn save_changes(&mut self, then: Destination) {
        self.workbench.dismiss_question();
        if self.workbench.surface_view.is_some() {
            self.workbench.choose_surface(SurfaceChoice::Torus);
        }
        if self.workbench.showing != Showing::Torus {
            self.workbench.show(Showing::Torus);
        }
        self.save(Some(then));
    }

    /// Stands in for the system's dialog, on a desktop that has none.
    pub(super) fn question_of_path(&mut self, ui: &mut Ui) {
        let Some((mut path, motion, then)) = self.typed_path.take() else { return };
        let modal = egui::Modal::new(egui::Id::unique("path")).show(ui.ctx(), |ui| {
            ui.set_width(420.0);
            ui.heading("Save as");
            let is_entered =
                ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Enter));
            ui.add(egui::TextEdit::singleline(&mut path).desired_width(f32::INFINITY))
                .request_focus();
            ui.weak("This desktop has no file dialog. The extension picks the format.");
            ui.add_space(8.0);
            ui.horizontal(|ui| {
                (ui.button("Save").clicked() || is_entered, ui.button("Cancel").clicked())
            })
            .inner
        });
        match modal.inner {
            (true, _) => self.workbench.ask_to_save(self.request(path.trim().into(), motion), then),
            (false, false) if !modal.should_close() => self.typed_path = Some((path, motion, then)),
            _ => {}
        }
    }

    pub(super) fn restore(&mut self) {
        if let Some(unsaved) = self.workbench.recovery.offer().cloned() {
            self.go_to(Destination::Recover(unsaved));
        }
    }

    /// It lies over a corner, and leaves the window free to use.
    pub(super) fn offer_of_unsaved_work(&mut self, ui: &mut Ui) {
        let Some(unsaved) = self.workbench.recovery.offer() else { return };
        let age = match unsaved.time.elapsed().unwrap_or_default().as_secs() / 60 {
            ..2 => "a moment".into(),
            minutes @ ..120 => format!("{minutes} minutes"),
            minutes @ ..2880 => format!("{} hours", minutes / 60),
            minutes => format!("{} days", minutes / 1440),
        };
        let words = format!("{} was changed {age} ago, and not saved.", printable(&unsaved.title));
        let window =
            egui::Window::new("Unsaved work").anchor(egui::Align2::RIGHT_BOTTOM, [-12.0, -40.0]);
        window.resizable(false).collapsible(false).show(ui.ctx(), |ui| {
            ui.label(words);
            ui.horizontal(|ui| {
                if ui
                    .button(format!("Restore it ({})", ui.ctx().format_shortcut(&RESTORE)))
                    .clicked()
                {
                    self.restore();
                }
                for (words, is_for_good) in [("Later", false), ("Delete it", true)] {
                    if ui.button(words).clicked() {
                        self.workbench.recovery.decline(is_for_good);
                    }
                }
            });
        });
    }
}
