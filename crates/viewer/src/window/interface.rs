//! Lays out one frame of the window, and acts on dropped files.

use std::path::PathBuf;

use egui::{Key, KeyboardShortcut, Modifiers, Ui};
use toroidal::io::Theme;
use toroidal::tasks::SurfaceChoice;

use super::coset_viewport::CosetViewport;
use super::file_dialog::FileDialog;
use super::gallery::Gallery;
use super::surface_viewport::SurfaceViewport;
use super::viewport::Viewport;
use crate::render::Compositor;
use crate::work::{Destination, Workbench};
use crate::{Motion, Renderer};

pub(super) const PASTE: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::V);
const PANEL_WIDTH: f32 = 280.0;
/// Beside a surface in space, its flat view has this share of the width.
const FLAT_SHARE: f32 = 0.42;
/// The share of the roll that an animation covers in a second.
const ROLL_SPEED: f64 = 0.4;

pub(super) struct Interface {
    pub(super) workbench: Workbench,
    /// `None` while there is no device.
    pub(super) compositor: Option<Compositor>,
    pub(super) viewport: Viewport,
    surface_viewport: SurfaceViewport,
    coset_viewport: CosetViewport,
    /// What is typed in the fields of the flat figure, and its picture.
    pub(super) figure_texts: Vec<String>,
    pub(super) figure_texture: Option<egui::TextureHandle>,
    /// What the field for a word holds.
    pub(super) word: String,
    pub(super) gallery: Gallery,
    pub(super) shows_gallery: bool,
    pub(super) shows_keys: bool,
    /// Whether this desktop passes on the files that are dropped on the window.
    pub(super) takes_drops: bool,
    pub(super) file_dialog: FileDialog,
    /// What the field for a name holds, and those for the labels of two vertices.
    pub(super) to_open: String,
    pub(super) to_find: [String; 2],
    /// Where there is no file dialog: the path to save at, what moves, and where to go afterwards.
    pub(super) typed_path: Option<(String, Option<Motion>, Option<Destination>)>,
    /// Where the roll is going by itself.
    pub(super) rolling_to: Option<f64>,
    /// Iterations of averaging a second.
    pub(super) speed: f64,
}

impl Interface {
    pub(super) fn new(
        mut workbench: Workbench,
        compositor: Compositor,
        file_dialog: FileDialog,
        graph: Option<PathBuf>,
    ) -> Self {
        let shows_gallery = graph.is_none();
        let to_open = graph.as_ref().map_or_else(String::new, |graph| graph.display().to_string());
        graph.into_iter().for_each(|graph| workbench.go_to(Destination::Open(graph)));
        let (viewport, gallery, to_find) = Default::default();
        Self {
            workbench,
            compositor: Some(compositor),
            viewport,
            surface_viewport: SurfaceViewport::default(),
            coset_viewport: CosetViewport::default(),
            figure_texts: Vec::new(),
            figure_texture: None,
            word: String::new(),
            gallery,
            shows_gallery,
            to_open,
            to_find,
            shows_keys: false,
            takes_drops: true,
            file_dialog,
            typed_path: None,
            rolling_to: None,
            speed: 10.0,
        }
    }

    pub(super) fn title(&self) -> String {
        let workbench = &self.workbench;
        let Some(document) = &workbench.document else { return "toroidal".into() };
        let star = if workbench.has_unsaved_changes() { "*" } else { "" };
        let state = if self.has_question() { "waiting for an answer" } else { workbench.state() };
        format!("{star}{} ({state}) - toroidal", document.title())
    }

    /// Lets go of the device and of all that lies on it.
    pub(super) fn drop_device(&mut self) {
        (self.compositor, self.gallery) = (None, Gallery::default());
        self.viewport.forget_picture();
        self.workbench.figure.iter_mut().for_each(|own| *own = Default::default());
        self.workbench.drop_device();
    }

    /// Goes on with another device.
    pub(super) fn move_to(&mut self, renderer: Renderer, compositor: Compositor) {
        self.compositor = Some(compositor);
        self.workbench.move_to(renderer);
    }

    pub(super) fn theme(&self) -> egui::Theme {
        if self.workbench.style.theme == Theme::Dark {
            egui::Theme::Dark
        } else {
            egui::Theme::Light
        }
    }

    pub(super) fn has_question(&self) -> bool {
        self.workbench.question.is_some() || self.typed_path.is_some()
    }

    pub(super) fn play_or_pause(&mut self) {
        if self.workbench.is_playing() { self.workbench.pause() } else { self.workbench.play() }
    }

    pub(super) fn roll_to(&mut self, roll: f64) {
        (self.rolling_to, self.workbench.style.camera) = (Some(roll), None);
    }

    /// Unrolls the torus, or rolls it up.
    pub(super) fn roll_over(&mut self) {
        let is_rolled = self.rolling_to.unwrap_or(self.workbench.style.torus.roll) > 0.5;
        self.roll_to(if is_rolled { 0.0 } else { 1.0 });
    }

    pub(super) fn show(&mut self, ui: &mut Ui) {
        self.workbench.poll();
        self.poll_file_dialog(ui);
        if !self.has_question() {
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
        } else if self.workbench.figure.is_some() {
            egui::CentralPanel::default().show(ui, |ui| self.show_figure(ui));
        } else if self.workbench.cosets.is_some() {
            let shown = egui::CentralPanel::no_frame()
                .show(ui, |ui| self.coset_viewport.show(ui, &self.workbench));
            (self.viewport.pointed_at, self.viewport.camera) = (shown.inner, None);
        } else if self.workbench.surface_view.is_some() {
            self.show_surface(ui);
        } else if self.workbench.has_unlisted_group()
            || (self.workbench.surface.surface != SurfaceChoice::Torus
                && self.workbench.progress().is_some())
        {
            egui::CentralPanel::default().show(ui, |_| {});
        } else {
            egui::CentralPanel::no_frame().show(ui, |ui| {
                if let Some(compositor) = &mut self.compositor {
                    self.viewport.show(ui, &mut self.workbench, compositor);
                }
            });
        }
        self.offer_of_unsaved_work(ui);
        self.list_of_keys(ui);
        self.question_of_path(ui);
        self.question(ui);
        // What this frame asked for starts now, not at the next event.
        let revision = self.workbench.revision;
        self.workbench.poll();
        if self.workbench.revision != revision
            || self.workbench.is_playing()
            || ui.ctx().theme() != self.theme()
        {
            ui.ctx().request_repaint();
        } else if self.workbench.progress().is_some() {
            ui.ctx().request_repaint_after(std::time::Duration::from_millis(200));
        }
    }

    /// The flat view of another surface than the torus, with the one in space on its left. Both light the same vertex.
    fn show_surface(&mut self, ui: &mut Ui) {
        let Some(compositor) = &mut self.compositor else { return };
        let is_split = self.workbench.in_space().is_some() && self.workbench.shows_mesh();
        self.surface_viewport.lit_elsewhere = self.viewport.lit.filter(|_| is_split);
        let show = |ui: &mut Ui| self.surface_viewport.show(ui, &mut self.workbench, compositor);
        if !is_split {
            if let Some((size, name)) = egui::CentralPanel::no_frame().show(ui, show).inner {
                (self.viewport.size, self.viewport.pointed_at, self.viewport.camera) =
                    (size, name, None);
            }
            return;
        }
        let panel = egui::Panel::right("flat view")
            .exact_size(FLAT_SHARE * ui.available_width())
            .resizable(false);
        panel.frame(egui::Frame::NONE).show(ui, show);
        self.viewport.lit_elsewhere = self.surface_viewport.pointed_at;
        let before = self.viewport.lit;
        egui::CentralPanel::no_frame()
            .show(ui, |ui| self.viewport.show(ui, &mut self.workbench, compositor));
        if self.viewport.lit != before {
            ui.ctx().request_repaint();
        }
    }

    fn show_gallery(&mut self, ui: &mut Ui) {
        if let Some(renderer) = &self.workbench.renderer {
            self.gallery.update(renderer, self.workbench.style.theme, ui.ctx());
        }
        let paste = ui.ctx().format_shortcut(&PASTE);
        if let Some(name) = self.gallery.show(ui, &paste, self.takes_drops) {
            self.open(name.into());
        }
    }

    fn animate(&mut self, ui: &Ui) {
        let seconds = f64::from(ui.input(|input| input.stable_dt)).min(0.25);
        self.workbench.advance(seconds * self.speed);
        if self.workbench.surface_view.as_ref().is_some_and(|view| view.is_following) {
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
}
