//! Lays out one frame of the window, and acts on keys and dropped files.

use std::path::PathBuf;

use egui::{Key, Modifiers, Ui};
use toroidal::SurfaceChoice;
use toroidal::io::Theme;

use super::gallery::Gallery;
use super::surface_viewport::SurfaceViewport;
use super::viewport::Viewport;
use crate::render::Compositor;
use crate::work::{Destination, Workbench};

const PANEL_WIDTH: f32 = 280.0;
/// The share of the roll that an animation covers in a second.
const ROLL_SPEED: f64 = 0.4;

pub(super) struct Interface {
    pub(super) workbench: Workbench,
    pub(super) compositor: Compositor,
    pub(super) viewport: Viewport,
    surface_viewport: SurfaceViewport,
    /// What the field for a word holds.
    pub(super) word: String,
    pub(super) gallery: Gallery,
    pub(super) shows_gallery: bool,
    /// What the fields for opening and saving hold.
    pub(super) to_open: String,
    pub(super) to_save: String,
    /// The document that `to_save` was filled in for.
    named_for: String,
    /// Where the roll is going by itself.
    pub(super) rolling_to: Option<f64>,
    /// Iterations of averaging a second.
    pub(super) speed: f64,
}

impl Interface {
    pub(super) fn new(
        mut workbench: Workbench,
        compositor: Compositor,
        graph: Option<PathBuf>,
    ) -> Self {
        let shows_gallery = graph.is_none();
        let to_open = graph.as_ref().map_or_else(String::new, |graph| graph.display().to_string());
        graph.into_iter().for_each(|graph| workbench.go_to(Destination::Open(graph)));
        let (viewport, gallery, to_save, named_for) = Default::default();
        Self {
            workbench,
            compositor,
            viewport,
            surface_viewport: SurfaceViewport::default(),
            word: String::new(),
            gallery,
            shows_gallery,
            to_open,
            to_save,
            named_for,
            rolling_to: None,
            speed: 10.0,
        }
    }

    pub(super) fn title(&self) -> String {
        let workbench = &self.workbench;
        let Some(document) = &workbench.document else { return "toroidal".into() };
        let star = if workbench.has_unsaved_changes() { "*" } else { "" };
        let state =
            if workbench.question.is_some() { "waiting for an answer" } else { workbench.state() };
        format!("{star}{} ({state}) - toroidal", document.title())
    }

    pub(super) fn open(&mut self, origin: PathBuf) {
        (self.shows_gallery, self.to_open) = (false, origin.display().to_string());
        self.workbench.ask_to(Destination::Open(origin));
    }

    pub(super) fn save(&mut self, extension: Option<&str>, then: Option<Destination>) {
        let mut path = PathBuf::from(self.to_save.trim());
        if let Some(extension) = extension {
            path.set_extension(extension);
        }
        self.workbench.ask_to_save(path, self.viewport.size, then);
    }

    pub(super) fn play_or_pause(&mut self) {
        if self.workbench.is_playing() { self.workbench.pause() } else { self.workbench.play() }
    }

    pub(super) fn roll_to(&mut self, roll: f64) {
        (self.rolling_to, self.workbench.style.camera) = (Some(roll), None);
    }

    pub(super) fn show(&mut self, ui: &mut Ui) {
        self.workbench.poll();
        self.suggest_file_name();
        let theme = if self.workbench.style.theme == Theme::Dark {
            egui::Theme::Dark
        } else {
            egui::Theme::Light
        };
        if ui.ctx().theme() != theme || ui.ctx().cumulative_pass_nr() == 0 {
            ui.ctx().set_theme(theme);
            ui.ctx().request_repaint();
        }
        if self.workbench.question.is_none() {
            self.keys(ui);
        }
        if let Some(dropped) =
            ui.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()))
        {
            self.open(dropped);
        }
        self.animate(ui);
        egui::Panel::bottom("status").exact_size(28.0).show(ui, |ui| self.status_line(ui));
        egui::Panel::left("controls").exact_size(PANEL_WIDTH).resizable(false).show(ui, |ui| {
            egui::ScrollArea::vertical().show(ui, |ui| self.controls(ui));
        });
        if self.workbench.error.is_some() {
            egui::Panel::top("error").show(ui, |ui| self.error_banner(ui));
        }
        if self.shows_gallery
            || (self.workbench.document.is_none() && self.workbench.progress().is_none())
        {
            egui::CentralPanel::default().show(ui, |ui| self.show_gallery(ui));
        } else if self.workbench.travel.is_some() {
            let show = |ui: &mut Ui| {
                self.surface_viewport.show(ui, &mut self.workbench, &mut self.compositor)
            };
            if let Some((size, name)) = egui::CentralPanel::no_frame().show(ui, show).inner {
                (self.viewport.size, self.viewport.pointed_at, self.viewport.camera) =
                    (size, name, None);
            }
        } else if self.workbench.surface.surface != SurfaceChoice::Torus
            && self.workbench.progress().is_some()
        {
            egui::CentralPanel::default().show(ui, |_| {});
        } else {
            egui::CentralPanel::no_frame()
                .show(ui, |ui| self.viewport.show(ui, &mut self.workbench, &mut self.compositor));
        }
        self.question(ui);
        // What this frame asked for starts now, not at the next event.
        let revision = self.workbench.revision;
        self.workbench.poll();
        if self.workbench.revision != revision || self.workbench.is_playing() {
            ui.ctx().request_repaint();
        } else if self.workbench.progress().is_some() {
            ui.ctx().request_repaint_after(std::time::Duration::from_millis(200));
        }
    }

    fn suggest_file_name(&mut self) {
        let Some(document) =
            self.workbench.document.as_ref().filter(|document| document.title() != self.named_for)
        else {
            return;
        };
        self.named_for = document.title();
        let plain = |letter: char| if letter.is_alphanumeric() { letter } else { '-' };
        let stem = String::from_iter(self.named_for.chars().take(60).map(plain));
        self.to_save = document.home.as_ref().map_or_else(
            || format!("{}.json", stem.trim_matches('-')),
            |home| home.display().to_string(),
        );
    }

    fn animate(&mut self, ui: &Ui) {
        let seconds = f64::from(ui.input(|input| input.stable_dt)).min(0.25);
        self.workbench.advance(seconds * self.speed);
        if self.workbench.travel.as_ref().is_some_and(|travel| travel.is_following) {
            self.workbench.walk_on(seconds);
            ui.ctx().request_repaint();
        }
        if let Some(goal) = self.rolling_to {
            let roll = &mut self.workbench.style.torus.roll;
            *roll = goal.clamp(*roll - seconds * ROLL_SPEED, *roll + seconds * ROLL_SPEED);
            self.rolling_to = Some(goal).filter(|goal| goal != roll);
            ui.ctx().request_repaint();
        }
    }

    fn keys(&mut self, ui: &Ui) {
        let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
        if pressed(Modifiers::COMMAND, Key::S) {
            self.save(Some("json"), None);
        }
        if pressed(Modifiers::COMMAND, Key::Q) {
            self.workbench.ask_to(Destination::Quit);
        }
        if pressed(Modifiers::COMMAND, Key::O) {
            self.to_open.clear();
            ui.memory_mut(|memory| {
                memory.request_focus(egui::Id::unique(super::controls::OPEN_FIELD))
            });
        }
        if ui.ctx().text_edit_focused() {
            return;
        }
        if pressed(Modifiers::NONE, Key::S) {
            self.workbench.choose_surface(if self.workbench.travel.is_none() {
                SurfaceChoice::Auto
            } else {
                SurfaceChoice::Torus
            });
        }
        // Only the drawing on the torus can be edited.
        let is_torus = self.workbench.travel.is_none();
        let pressed = |modifiers, key| {
            (is_torus || matches!(key, Key::Escape | Key::PageUp | Key::PageDown))
                && pressed(modifiers, key)
        };
        if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
            || pressed(Modifiers::COMMAND, Key::Y)
        {
            self.workbench.travel(1);
        }
        if pressed(Modifiers::COMMAND, Key::Z) {
            self.workbench.travel(-1);
        }
        if pressed(Modifiers::NONE, Key::Space) {
            self.play_or_pause();
        }
        if pressed(Modifiers::NONE, Key::Period) {
            self.workbench.step();
        }
        if pressed(Modifiers::NONE, Key::F) {
            self.roll_to(if self.rolling_to.unwrap_or(self.workbench.style.torus.roll) > 0.5 {
                0.0
            } else {
                1.0
            });
        }
        if pressed(Modifiers::NONE, Key::Home) {
            self.workbench.style.camera = None;
        }
        if pressed(Modifiers::NONE, Key::Escape) {
            self.workbench.cancel();
        }
        for (key, step) in [(Key::PageUp, -1), (Key::PageDown, 1)] {
            let place = self
                .workbench
                .document
                .as_ref()
                .map(|document| (document.index, document.source.count().0));
            let next = place.and_then(|(index, count)| {
                index.checked_add_signed(step).filter(|&next| next < count)
            });
            if let Some(next) = next.filter(|_| pressed(Modifiers::NONE, key)) {
                self.workbench.ask_to(Destination::Graph(next));
            }
        }
    }
}
