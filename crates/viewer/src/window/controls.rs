//! The panel of controls.

use egui::{Button, CollapsingHeader, DragValue, Key, Slider, TextEdit, Ui};
use toroidal::graphs::{Curvature, Verdict, Vertex};
use toroidal::io::{Camera, DiscModel, Labelling, Theme, Torus, printable};
use toroidal::tasks::{Averaging, Prefer, SurfaceChoice};

use super::interface::Interface;
use crate::work::{ListPosition, Showing};

pub(super) const FIND_FIELD: &str = "find";
/// The most eigenvectors that the spectral drawing chooses from.
const MOST_AXES: usize = 100;

/// Buttons to step through things, and a field for a number. Gives the index that was chosen.
pub(super) fn stepper(
    ui: &mut Ui,
    what: &str,
    ListPosition { index, count: (count, is_all) }: ListPosition,
) -> Option<usize> {
    let mut number = index + 1;
    let last = if is_all { count } else { usize::MAX >> 16 };
    ui.horizontal(|ui| {
        number -= usize::from(ui.add_enabled(number > 1, Button::new("<")).clicked());
        number += usize::from(ui.add_enabled(number < last, Button::new(">")).clicked());
        ui.label(what);
        ui.add(DragValue::new(&mut number).range(1..=last).update_while_editing(false));
        ui.label(format!("of {count}{}", if is_all { "" } else { " or more" }));
    });
    Some(number - 1).filter(|&chosen| chosen != index)
}

/// A field with a button. Tells whether it was entered.
pub(super) fn field(ui: &mut Ui, edit: TextEdit, verb: &str) -> bool {
    let row = ui.horizontal(|ui| {
        let is_entered = ui.add(edit.desired_width(200.0)).lost_focus()
            && ui.input(|input| input.key_pressed(Key::Enter));
        ui.button(verb).clicked() || is_entered
    });
    row.inner
}

fn section(ui: &mut Ui, title: &str, is_open: bool, body: impl FnOnce(&mut Ui)) {
    ui.separator();
    CollapsingHeader::new(egui::RichText::new(title).strong())
        .default_open(is_open)
        .show_unindented(ui, body);
}

impl Interface {
    pub(super) fn controls(&mut self, ui: &mut Ui) {
        ui.add_space(6.0);
        self.files(ui);
        if self.workbench.document.is_none() || self.shows_gallery {
            return section(ui, "Look", true, |ui| self.look(ui));
        }
        ui.separator();
        self.overview(ui);
        ui.separator();
        if self.workbench.cosets.is_some() {
            self.coset_controls(ui);
            section(ui, "Drawing", true, |ui| self.surfaces(ui));
            return section(ui, "Look", true, |ui| self.look(ui));
        }
        self.finding(ui);
        let has_figure = self.workbench.figure.is_some();
        if self.workbench.surface_view.is_some() {
            section(ui, "Drawing", true, |ui| self.surfaces(ui));
            section(ui, "Look", true, |ui| self.look(ui));
            return section(ui, "Figure", has_figure, |ui| self.figure_controls(ui));
        }
        section(ui, "Drawing", true, |ui| self.kinds(ui));
        if self.workbench.showing == Showing::Torus && !has_figure {
            section(ui, "Edit and average", true, |ui| self.editing(ui));
            // It opens by itself once it has something to step through.
            let is_used =
                self.workbench.document.as_ref().is_some_and(|own| own.embedding.is_some());
            ui.push_id(is_used, |ui| {
                section(ui, "Planes and embeddings", is_used, |ui| self.alternatives(ui))
            });
        }
        section(ui, "Look", true, |ui| self.look(ui));
        section(ui, "Figure", has_figure, |ui| self.figure_controls(ui));
        let shown = self.workbench.shown.as_ref().filter(|_| !has_figure);
        if shown.is_some_and(|shown| shown.gpu_scene.scene.as_ref().cell.is_some()) {
            section(ui, "Shape of the torus", false, |ui| self.shape(ui));
        }
    }

    fn finding(&mut self, ui: &mut Ui) {
        let [from, to] = &mut self.to_find;
        let edit = TextEdit::singleline(from)
            .id(egui::Id::unique(FIND_FIELD))
            .hint_text("a vertex, by its label");
        let is_sought = field(ui, edit, "Find");
        let is_path =
            field(ui, TextEdit::singleline(to).hint_text("another, for a shortest path"), "Path");
        let ends = [from.trim(), to.trim()];
        if is_sought && !ends[0].is_empty() {
            self.viewport.flown_to = None;
            self.workbench.find(ends[0]);
        }
        if is_path {
            self.workbench.show_path(Some(ends).filter(|ends| !ends.contains(&"")));
        }
    }

    fn surfaces(&mut self, ui: &mut Ui) {
        let shown = if self.workbench.surface_view.is_some() {
            self.workbench.surface.surface
        } else {
            SurfaceChoice::Torus
        };
        ui.horizontal_wrapped(|ui| {
            ui.label("surface");
            for (surface, name) in [
                (SurfaceChoice::Torus, "torus"),
                (SurfaceChoice::Auto, "its own"),
                (SurfaceChoice::NonOrientable, "one-sided"),
                (SurfaceChoice::Plane, "plane"),
            ] {
                if ui.selectable_label(surface == shown, name).clicked() {
                    self.workbench.choose_surface(surface);
                }
            }
        });
        let mut is_3d = self.workbench.shared.is_3d;
        if shown != SurfaceChoice::Torus && ui.checkbox(&mut is_3d, "in space too").changed() {
            self.workbench.choose_space(is_3d);
        }
        if self.workbench.shows_mesh() {
            ui.add(egui::Slider::new(&mut self.workbench.style.opacity, 0.0..=1.0).text("opacity"));
        }
        let Some(view) = &self.workbench.surface_view else { return };
        if view.scene.tiling.curvature == Curvature::Hyperbolic {
            ui.horizontal(|ui| {
                ui.label("model");
                ui.selectable_value(
                    &mut self.workbench.style.model,
                    DiscModel::Poincare,
                    "Poincaré",
                );
                ui.selectable_value(&mut self.workbench.style.model, DiscModel::Klein, "Klein");
            });
        }
        if view.has_words()
            && field(
                ui,
                TextEdit::singleline(&mut self.word).hint_text("a word, such as (ab)^3"),
                "Walk",
            )
        {
            self.workbench.walk(&self.word);
        }
    }

    fn kinds(&mut self, ui: &mut Ui) {
        self.surfaces(ui);
        let mut showing = self.workbench.showing;
        ui.horizontal_wrapped(|ui| {
            let spectral = if let Showing::Spectral(_) = showing {
                showing
            } else {
                Showing::Spectral([0, 1, 2])
            };
            ui.label("kind");
            for (kind, name, about) in [
                (Showing::Torus, "plain", "On the torus, where it can be edited"),
                (spectral, "spectral", "In space, along three eigenvectors of the Laplacian"),
                (Showing::Xyz, "xyz", "A cubic graph, with its edges along the axes"),
                (
                    Showing::Upward(toroidal::graphs::Pose::Horizontal),
                    "upward, lying",
                    "Each arc rises, on a lying torus",
                ),
                (
                    Showing::Upward(toroidal::graphs::Pose::Vertical),
                    "upward, standing",
                    "Each arc rises, on a standing torus",
                ),
            ] {
                ui.selectable_value(&mut showing, kind, name).on_hover_text(about);
            }
        });
        if let Showing::Spectral(axes) = &mut showing {
            ui.horizontal(|ui| {
                ui.label("eigenvectors");
                for axis in axes {
                    let mut number = *axis + 1;
                    ui.add(DragValue::new(&mut number).range(1..=MOST_AXES).speed(0.05));
                    *axis = number - 1;
                }
            });
        }
        if showing != self.workbench.showing {
            self.workbench.show(showing);
        }
        let verdict =
            self.workbench.document.as_ref().map(|own| own.history.present().base.verdict);
        if showing == Showing::Torus && verdict == Some(Verdict::NotToroidal) {
            self.aims(ui);
        }
    }

    fn aims(&mut self, ui: &mut Ui) {
        ui.horizontal_wrapped(|ui| {
            ui.label("prefer");
            for &(name, aim) in Prefer::NAMES {
                if ui
                    .selectable_value(&mut self.workbench.shared.options.prefer, aim, name)
                    .clicked()
                {
                    self.workbench.redraw();
                }
            }
        });
    }

    fn fields(&mut self, ui: &mut Ui) {
        let listed =
            self.workbench.document.as_ref().filter(|own| own.subject.unlisted_group.is_none());
        let Some(subject) = listed.map(|document| &document.subject) else { return };
        let mut names = Vec::from(["distance", "degree", "eigenvector:1"].map(String::from));
        names.extend(subject.colouring.as_ref().map(|_| "coset".into()));
        names.extend(subject.attributes.at(Vertex(0)).map(|(name, _)| name.to_owned()));
        let mut chosen = self.workbench.shared.annotation.colour_by.clone();
        ui.horizontal(|ui| {
            ui.label("colour by");
            let text = printable(chosen.as_deref().unwrap_or("nothing")).into_owned();
            egui::ComboBox::from_id_salt("field").selected_text(text).show_ui(ui, |ui| {
                ui.selectable_value(&mut chosen, None, "nothing");
                for name in names {
                    ui.selectable_value(&mut chosen, Some(name.clone()), printable(&name));
                }
            });
        });
        if chosen != self.workbench.shared.annotation.colour_by {
            self.workbench.colour_by(chosen);
        }
    }

    fn shape(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            for (name, roll) in [("Flat", 0.0), ("Tube", 0.5), ("Torus", 1.0)] {
                if ui.selectable_label(self.workbench.style.torus.roll == roll, name).clicked() {
                    self.roll_to(roll);
                }
            }
            ui.checkbox(&mut self.workbench.style.torus.swapped, "swap directions");
        });
        let style = &mut self.workbench.style;
        let slider = |value, range, name: &str| {
            let slider = Slider::new(value, range).text(name);
            slider.clamping(egui::SliderClamping::Edits).max_decimals(2)
        };
        if ui.add(slider(&mut style.torus.roll, 0.0..=1.0, "roll")).changed() {
            self.rolling_to = None;
        }
        let (major, minor) = (style.torus.major, style.torus.minor);
        ui.add(slider(
            &mut style.torus.major,
            1.05 * minor..=(8.0f64).max(2.0 * minor),
            "radius R",
        ));
        ui.add(slider(
            &mut style.torus.minor,
            (0.1f64).min(0.1 * major)..=major / 1.05,
            "tube radius r",
        ));
        ui.add(slider(&mut style.opacity, 0.0..=1.0, "opacity"));
    }

    fn editing(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            for (name, steps) in [("Undo", -1), ("Redo", 1)] {
                let can = self
                    .workbench
                    .document
                    .as_ref()
                    .is_some_and(|document| document.history.reach(steps).is_some());
                if ui.add_enabled(can, Button::new(name)).clicked() {
                    self.workbench.step_history(steps);
                }
            }
            if ui
                .button(if self.workbench.is_playing() { "Pause" } else { "Play" })
                .on_hover_text("Average (space)")
                .clicked()
            {
                self.play_or_pause();
            }
            if ui.button("Step").on_hover_text("One iteration (.)").clicked() {
                self.workbench.step();
            }
        });
        let speed = Slider::new(&mut self.speed, 1.0..=10_000.0).logarithmic(true);
        ui.add(speed.max_decimals(0).text("steps a second"));
        ui.add_enabled_ui(!self.workbench.is_playing(), |ui| {
            ui.horizontal(|ui| {
                let averaging = &mut self.workbench.shared.options.averaging;
                ui.label("through");
                if ui.radio(*averaging != Averaging::Dual, "neighbours").clicked() {
                    *averaging = Averaging::Auto;
                }
                ui.radio_value(averaging, Averaging::Dual, "the dual");
            });
        });
    }

    fn alternatives(&mut self, ui: &mut Ui) {
        let Some(document) = &self.workbench.document else { return };
        let (planes, embedding) = (document.planes.clone(), document.embedding);
        if let Some((planes, pair)) = planes {
            for slot in 0..2 {
                let chosen = stepper(
                    ui,
                    "plane",
                    ListPosition { index: pair[slot], count: (planes.len(), true) },
                );
                ui.weak(format!("eigenvalue {:.6}", planes.eigenvalue(pair[slot])));
                // The other plane of the pair is stepped over.
                let chosen = chosen.and_then(|next| {
                    if next == pair[1 - slot] {
                        next.checked_add_signed(if next > pair[slot] { 1 } else { -1 })
                    } else {
                        Some(next)
                    }
                });
                if let Some(next) = chosen.filter(|&next| next < planes.len()) {
                    self.workbench.choose_planes(Some(if slot == 0 {
                        [next, pair[1]]
                    } else {
                        [pair[0], next]
                    }));
                }
            }
        } else if ui.button("Step through the planes").clicked() {
            self.workbench.choose_planes(None);
        }
        let chosen = match embedding {
            Some(place) => stepper(ui, "embedding", place),
            None => ui.button("Step through the embeddings").clicked().then_some(0),
        };
        chosen.into_iter().for_each(|index| self.workbench.choose_embedding(index));
        if ui.button("Draw the graph afresh").clicked() {
            self.workbench.redraw();
        }
    }

    fn look(&mut self, ui: &mut Ui) {
        self.fields(ui);
        let style = &mut self.workbench.style;
        let row = ui.horizontal(|ui| {
            let is_changed = ui.checkbox(&mut style.tints, "faces").changed()
                | ui.checkbox(&mut style.dual, "dual").changed();
            is_changed
                | ui.selectable_value(&mut style.theme, Theme::Light, "light").changed()
                | ui.selectable_value(&mut style.theme, Theme::Dark, "dark").changed()
        });
        ui.horizontal(|ui| {
            ui.label("labels");
            for (labelling, name) in [
                (Labelling::Auto, "if legible"),
                (Labelling::Always, "always"),
                (Labelling::Never, "never"),
            ] {
                ui.selectable_value(&mut style.labels, labelling, name);
            }
        });
        if let Some(camera) = self.viewport.camera
            && ui
                .button("Copy the view as options")
                .on_hover_text("For toroidal draw or view")
                .clicked()
        {
            let (torus, [width, height], [x, y]) = (style.torus, self.viewport.size, camera.target);
            let Camera { azimuth, elevation, zoom, .. } = camera;
            let Torus { roll, major, minor, .. } = torus;
            let (opacity, swap) = (style.opacity, if torus.swapped { " --swap" } else { "" });
            let options = format!(
                "--size {width}x{height} --camera={azimuth:.1},{elevation:.1},{zoom:.3},{x:.4},{y:.4} --roll {roll:.2} --radii {major:.2},{minor:.2} --opacity {opacity:.2}{swap}"
            );
            ui.ctx().copy_text(options.clone());
            self.workbench.notice = Some(options);
        }
        if row.inner {
            self.workbench.refresh();
        }
    }
}
