//! The status line, which always says whether the drawing is certified, and the banner for errors.

use std::time::Duration;

use egui::{Label, RichText, Ui};

use super::interface::Interface;

/// Work that ends sooner shows no progress.
const QUIET: Duration = Duration::from_millis(250);

impl Interface {
    pub(super) fn status_line(&mut self, ui: &mut Ui) {
        ui.horizontal_centered(|ui| {
            if let Some(document) = &self.workbench.document {
                let state = ui.label(RichText::new(self.workbench.state()).strong());
                if let Some(reason) = document
                    .history
                    .present()
                    .base
                    .reason
                    .as_ref()
                    .filter(|_| self.workbench.surface_view.is_none())
                {
                    state.on_hover_text(reason);
                }
                ui.separator();
            }
            if let Some((words, fraction, time)) =
                self.workbench.progress().filter(|progress| progress.2 > QUIET)
            {
                if ui.button("Cancel").clicked() {
                    self.workbench.cancel();
                }
                if let Some(fraction) = fraction {
                    ui.add(
                        egui::ProgressBar::new(fraction as f32)
                            .desired_width(120.0)
                            .show_percentage(),
                    );
                }
                ui.label(format!("{words}, {} s", time.as_secs()));
            } else if let Some(words) =
                self.viewport.pointed_at.as_ref().or(self.workbench.notice.as_ref())
            {
                ui.add(Label::new(words).truncate());
            } else if let Some(hint) = self.hint() {
                ui.add(Label::new(RichText::new(hint).weak()).truncate());
            }
        });
    }

    /// What the pointer can do in the present view.
    fn hint(&self) -> Option<&'static str> {
        if self.workbench.figure.is_some() {
            Some("This is the figure as it would be saved.")
        } else if self.workbench.cosets.is_some() {
            Some("Click or scroll to open a coset, drag to move, double-click to go back.")
        } else if self.workbench.surface_view.is_some() {
            Some("Drag to travel, scroll to zoom, double-click to go back.")
        } else {
            let hint = "Drag to turn, or to move a vertex. Right-drag to pan, scroll to zoom, double-click to reset.";
            (self.workbench.document.is_some() && !self.shows_gallery).then_some(hint)
        }
    }

    pub(super) fn error_banner(&mut self, ui: &mut Ui) {
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            let is_dismissed = ui.button("Dismiss").clicked();
            if let Some(error) = &self.workbench.error {
                ui.add(
                    Label::new(RichText::new(error).color(ui.visuals().error_fg_color).size(14.0))
                        .wrap(),
                );
            }
            self.workbench.error.take_if(|_| is_dismissed);
        });
        ui.add_space(4.0);
    }
}
