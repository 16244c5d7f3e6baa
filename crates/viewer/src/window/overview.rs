//! The head of the panel: what this is, whether it is free of crossings, and what to try next.

use egui::{Color32, RichText, Ui};
use toroidal::graphs::Verdict;
use toroidal::tasks::{Prefer, SurfaceChoice};

use super::interface::Interface;
use crate::work::Showing;

/// Green and orange, for a light and for a dark background.
const GOOD: [Color32; 2] = [Color32::from_rgb(0, 110, 50), Color32::from_rgb(110, 210, 140)];
const CAUTION: [Color32; 2] = [Color32::from_rgb(170, 70, 0), Color32::from_rgb(255, 170, 90)];

impl Interface {
    pub(super) fn overview(&mut self, ui: &mut Ui) {
        let Some(document) = &self.workbench.document else { return };
        let (subject, version) = (&document.subject, document.history.present());
        ui.add(egui::Label::new(RichText::new(document.title()).heading().strong()).truncate());
        if subject.unlisted_group.is_none() {
            let (vertices, edges) = (subject.graph.vertex_count(), subject.graph.edge_count());
            let row = ui.horizontal(|ui| {
                ui.label(format!("{vertices} vertices, {edges} edges"));
                ui.small_button("More")
                    .on_hover_text("Its components, girth and diameter")
                    .clicked()
            });
            if row.inner {
                return self.workbench.show_info();
            }
        }
        if subject.unlisted_group.is_some()
            || self.workbench.surface_view.is_some()
            || self.workbench.showing != Showing::Torus
        {
            ui.label(RichText::new(self.workbench.state()).strong());
            if subject.unlisted_group.is_none()
                && ui.button("Back to the drawing on the torus").clicked()
            {
                self.workbench.choose_surface(SurfaceChoice::Torus);
                self.workbench.show(Showing::Torus);
            }
            return;
        }
        let kind = if subject.embedding.is_some() { "This map" } else { "This graph" };
        let verdict = version.base.verdict;
        let answer = ui.label(match verdict {
            Verdict::Planar => format!("{kind} is planar, so it fits the torus."),
            Verdict::Toroidal => format!("{kind} fits the torus, and not the plane."),
            Verdict::NotToroidal => format!("{kind} is proved not to fit the torus."),
            _ => format!("{kind} may or may not fit the torus."),
        });
        version.base.reason.as_ref().map(|reason| answer.on_hover_text(reason));

        let is_shown = self.workbench.is_current() && !self.workbench.is_playing();
        let certificate = version.tested().filter(|_| is_shown).map(|result| &result.certificate);
        let (words, colours) = match certificate {
            Some(own) if own.is_crossing_free() => {
                ("The drawing is certified free of crossings.".into(), GOOD)
            }
            Some(own) if own.crossings().is_some() => (format!("The drawing has {own}."), CAUTION),
            Some(_) => ("The drawing has crossings.".into(), CAUTION),
            None => ("The drawing is not yet checked.".into(), CAUTION),
        };
        ui.label(RichText::new(words).color(colours[usize::from(ui.visuals().dark_mode)]));
        ui.horizontal(|ui| self.suggestions(ui, verdict));
    }

    fn suggestions(&mut self, ui: &mut Ui, verdict: Verdict) {
        let is_rolled = self.rolling_to.unwrap_or(self.workbench.style.torus.roll) > 0.5;
        if ui.button(if is_rolled { "Unroll it" } else { "Roll it up" }).clicked() {
            self.roll_over();
        }
        if verdict != Verdict::Toroidal {
            let name = if verdict == Verdict::Planar { "On the sphere" } else { "Own surface" };
            if ui.button(name).on_hover_text("Draws it without crossings").clicked() {
                self.workbench.choose_surface(SurfaceChoice::Auto);
            }
        }
        if verdict == Verdict::NotToroidal && ui.button("Fewer crossings").clicked() {
            self.workbench.shared.options.prefer = Prefer::Crossings;
            self.workbench.redraw();
        }
        if verdict == Verdict::Toroidal && ui.button("Show its embeddings").clicked() {
            self.workbench.choose_embedding(0);
        }
    }
}
