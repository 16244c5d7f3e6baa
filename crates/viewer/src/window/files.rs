//! Opening, pasting, saving and exporting: the top of the panel.

use std::path::PathBuf;

use egui::{Button, TextEdit, Ui};
use toroidal::io::printable;

use super::controls::{field, stepper};
use super::file_dialog::{Choice, Purpose};
use super::interface::{Interface, PASTE};
use super::keys::{OPEN, SAVE, SAVE_AS};
use crate::Motion;
use crate::work::{Destination, ListPosition, SaveRequest, Showing};

pub(super) const OPEN_FIELD: &str = "open";

const EXPORTS: [(&str, &str); 8] = [
    ("Picture (PNG)…", "png"),
    ("Line art (SVG)…", "svg"),
    ("Line art (PDF)…", "pdf"),
    ("Line art (TikZ)…", "tex"),
    ("Page for a browser (HTML)…", "html"),
    ("3D model (glTF)…", "glb"),
    ("Solid to print (STL)…", "stl"),
    ("Graph (GraphML)…", "graphml"),
];
const MOTIONS: [(&str, Motion); 3] = [
    ("Animation of the roll-up…", Motion::Roll),
    ("Animation of the averaging…", Motion::Averaging),
    ("Animation of a turn…", Motion::Turn),
];

impl Interface {
    pub(super) fn go_to(&mut self, destination: Destination) {
        self.shows_gallery = false;
        self.workbench.ask_to(destination);
    }

    pub(super) fn open(&mut self, origin: PathBuf) {
        self.to_open = origin.display().to_string();
        self.go_to(Destination::Open(origin));
    }

    pub(super) fn choose_file_to_open(&mut self) {
        self.file_dialog.ask(Purpose::Open, self.workbench.recent.files.first().map(|own| &**own));
    }

    /// Saves the drawing in its own file, or asks for one.
    pub(super) fn save(&mut self, then: Option<Destination>) {
        let home = self.workbench.document.as_ref().and_then(|document| document.home.clone());
        // The drawing on the torus is the only one that belongs in that file.
        let is_own =
            self.workbench.surface_view.is_none() && self.workbench.showing == Showing::Torus;
        match home.filter(|_| is_own) {
            Some(path) => self.workbench.ask_to_save(self.request(path, None), then),
            None => self.save_as("json", None, then),
        }
    }

    pub(super) fn save_as(
        &mut self,
        extension: &str,
        motion: Option<Motion>,
        then: Option<Destination>,
    ) {
        let Some(document) = &self.workbench.document else { return };
        let plain = |letter: char| if letter.is_alphanumeric() { letter } else { '-' };
        let stem = String::from_iter(document.title().chars().take(60).map(plain));
        let suggested = document.home.clone().unwrap_or(stem.trim_matches('-').into());
        let suggested = suggested.with_extension(extension);
        self.file_dialog.ask(Purpose::Save(suggested.clone(), motion, then), Some(&suggested));
    }

    pub(super) fn request(&self, path: PathBuf, motion: Option<Motion>) -> SaveRequest {
        SaveRequest { path, view: self.viewport.size, motion }
    }

    /// Acts on the answer of the system's dialog. Where there is none, the path is typed.
    pub(super) fn poll_file_dialog(&mut self, ui: &Ui) {
        match self.file_dialog.answer() {
            Some((Purpose::Open, Choice::File(path))) => self.open(path),
            Some((Purpose::Open, Choice::NoDialog)) => {
                self.workbench.notice =
                    Some("this desktop has no file dialog; type the path".into());
                self.focus_name_field(ui);
            }
            Some((Purpose::Save(suggested, motion, then), Choice::File(path))) => {
                if path.extension().is_some() {
                    self.workbench.save_as_chosen(self.request(path, motion), then);
                } else {
                    let path = path.with_extension(suggested.extension().unwrap_or_default());
                    self.workbench.ask_to_save(self.request(path, motion), then);
                }
            }
            Some((Purpose::Save(suggested, motion, then), Choice::NoDialog)) => {
                self.typed_path = Some((suggested.display().to_string(), motion, then));
            }
            Some((_, Choice::Cancelled)) | None => {}
        }
    }

    pub(super) fn focus_name_field(&mut self, ui: &Ui) {
        self.to_open.clear();
        ui.memory_mut(|memory| memory.request_focus(egui::Id::unique(OPEN_FIELD)));
    }

    pub(super) fn files(&mut self, ui: &mut Ui) {
        let has_document = self.workbench.document.is_some();
        ui.horizontal(|ui| {
            // Five buttons must fit the panel.
            (ui.spacing_mut().button_padding.x, ui.spacing_mut().item_spacing.x) = (6.0, 5.0);
            ui.menu_button("Open", |ui| self.open_menu(ui));
            ui.add_enabled_ui(has_document, |ui| {
                if ui.button("Save").on_hover_text(ui.ctx().format_shortcut(&SAVE)).clicked() {
                    self.save(None);
                }
                ui.menu_button("Export", |ui| self.export_menu(ui));
                ui.toggle_value(&mut self.shows_gallery, "Gallery");
            });
            ui.toggle_value(&mut self.shows_keys, "Keys");
        });
        let edit = TextEdit::singleline(&mut self.to_open)
            .id(egui::Id::unique(OPEN_FIELD))
            .hint_text("heawood, grid:6,4 or a path");
        if field(ui, edit, "Draw") && !self.to_open.trim().is_empty() {
            self.open(self.to_open.trim().into());
        }
        let Some(document) = &self.workbench.document else { return };
        let place = ListPosition { index: document.index, count: document.source.count() };
        if let Some(index) =
            (place.count != (1, true)).then(|| stepper(ui, "graph", place)).flatten()
        {
            self.workbench.ask_to(Destination::Graph(index));
        }
    }

    fn open_menu(&mut self, ui: &mut Ui) {
        if ui.add(Button::new("A file…").shortcut_text(ui.ctx().format_shortcut(&OPEN))).clicked()
        {
            self.choose_file_to_open();
        }
        ui.weak(format!("Or paste a graph: {}", ui.ctx().format_shortcut(&PASTE)));
        if !self.takes_drops {
            ui.weak("Dropping a file does not work on Wayland.");
        }
        for (index, file) in self.workbench.recent.files.clone().into_iter().enumerate() {
            if index == 0 {
                ui.separator();
            }
            let name =
                printable(&file.file_name().unwrap_or_default().to_string_lossy()).into_owned();
            if ui.button(name).on_hover_text(file.display().to_string()).clicked() {
                self.open(file);
            }
        }
    }

    fn export_menu(&mut self, ui: &mut Ui) {
        let shortcut = ui.ctx().format_shortcut(&SAVE_AS);
        if ui.add(Button::new("Drawing (JSON)…").shortcut_text(shortcut)).clicked() {
            self.save_as("json", None, None);
        }
        for (words, extension) in EXPORTS {
            if ui.button(words).clicked() {
                self.save_as(extension, None, None);
            }
        }
        ui.separator();
        for (words, motion) in MOTIONS {
            let is_possible = self.workbench.surface_view.is_none()
                && (motion == Motion::Turn || self.workbench.showing == Showing::Torus);
            if ui.add_enabled(is_possible, Button::new(words)).clicked() {
                self.save_as("gif", Some(motion), None);
            }
        }
        ui.weak("The extension that you give picks the format.");
    }
}
