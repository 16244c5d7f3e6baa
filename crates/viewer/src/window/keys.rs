//! The keys, and the list that tells of them. `COMMAND` is Cmd on macOS, and Ctrl elsewhere.

use egui::{Event, Key, KeyboardShortcut, Modifiers, Ui};
use toroidal::tasks::SurfaceChoice;

use super::controls::FIND_FIELD;
use super::interface::{Interface, PASTE};
use crate::work::Destination;

const fn command(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND, key)
}

const fn shifted(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), key)
}

const fn plain(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::NONE, key)
}

pub(super) const OPEN: KeyboardShortcut = command(Key::O);
pub(super) const SAVE: KeyboardShortcut = command(Key::S);
pub(super) const SAVE_AS: KeyboardShortcut = shifted(Key::S);
pub(super) const RESTORE: KeyboardShortcut = command(Key::R);

type ActionWithUi = fn(&mut Interface, &Ui);
type Binding<Action> = (KeyboardShortcut, &'static str, Action);

/// What the keys do. A shifted one comes before its plain form, which would also match it.
const KEYS: [Binding<ActionWithUi>; 9] = [
    (OPEN, "Open a file", |own, _| own.choose_file_to_open()),
    (command(Key::L), "Type a name or a path", |own, ui| own.focus_name_field(ui)),
    (SAVE_AS, "Save as", |own, _| own.save_as("json", None, None)),
    (SAVE, "Save", |own, _| own.save(None)),
    (command(Key::F), "Find a vertex", |own, ui| {
        own.to_find = Default::default();
        ui.memory_mut(|memory| memory.request_focus(egui::Id::unique(FIND_FIELD)));
    }),
    (RESTORE, "Restore work that was left unsaved", |own, _| own.restore()),
    (shifted(Key::G), "Start the GPU anew", |own, _| {
        own.workbench.renderer.iter().for_each(|own| own.device().destroy())
    }),
    (command(Key::W), "Close", |own, _| own.workbench.ask_to(Destination::Quit)),
    (command(Key::Q), "Quit", |own, _| own.workbench.ask_to(Destination::Quit)),
];

/// Those that belong to a field of text while one has the focus.
const OUTSIDE_FIELDS: [Binding<fn(&mut Interface)>; 11] = [
    (shifted(Key::Z), "Redo", |own| own.on_torus(|own| own.workbench.step_history(1))),
    (command(Key::Y), "Redo", |own| own.on_torus(|own| own.workbench.step_history(1))),
    (command(Key::Z), "Undo", |own| own.on_torus(|own| own.workbench.step_history(-1))),
    (plain(Key::Space), "Play or pause the averaging", |own| {
        own.on_torus(Interface::play_or_pause)
    }),
    (plain(Key::Period), "One step of it", |own| own.on_torus(|own| own.workbench.step())),
    (plain(Key::F), "Unroll the torus, or roll it up", |own| own.on_torus(Interface::roll_over)),
    (plain(Key::S), "Switch to its own surface, or back", |own| {
        let is_torus = own.workbench.surface_view.is_none();
        own.workbench.choose_surface(if is_torus {
            SurfaceChoice::Auto
        } else {
            SurfaceChoice::Torus
        });
    }),
    (plain(Key::Home), "Go back to the first view", |own| own.workbench.style.camera = None),
    (plain(Key::PageUp), "The graph before, in a file of many", |own| own.step_graph(-1)),
    (plain(Key::PageDown), "The next graph", |own| own.step_graph(1)),
    (plain(Key::Escape), "Cancel long work", |own| {
        own.workbench.cancel();
        own.workbench.found = None;
    }),
];

impl Interface {
    pub(super) fn keys(&mut self, ui: &Ui) {
        let pressed = |shortcut| ui.input_mut(|input| input.consume_shortcut(&shortcut));
        KEYS.into_iter().filter(|own| pressed(own.0)).for_each(|(.., act)| act(self, ui));
        if ui.ctx().text_edit_focused() {
            return;
        }
        OUTSIDE_FIELDS.into_iter().filter(|own| pressed(own.0)).for_each(|(.., act)| act(self));
        let text = |event: &Event| {
            if let Event::Paste(text) = event { Some(text.as_str().into()) } else { None }
        };
        if let Some(text) = ui.input(|input| input.events.iter().find_map(text)) {
            self.go_to(Destination::Paste(text));
        }
    }

    /// Only the drawing on the torus can be edited.
    fn on_torus(&mut self, act: impl FnOnce(&mut Self)) {
        if self.workbench.surface_view.is_none() {
            act(self);
        }
    }

    fn step_graph(&mut self, step: isize) {
        let Some(document) = &self.workbench.document else { return };
        let next = document.index.checked_add_signed(step);
        if let Some(next) = next.filter(|&next| next < document.source.count().0) {
            self.workbench.ask_to(Destination::Graph(next));
        }
    }

    pub(super) fn list_of_keys(&mut self, ui: &Ui) {
        let rows = KEYS.map(|own| (own.0, own.1)).into_iter().chain([(PASTE, "Paste a graph")]);
        let rows = rows.chain(OUTSIDE_FIELDS.map(|own| (own.0, own.1)));
        let window =
            egui::Window::new("Keys").open(&mut self.shows_keys).default_pos([300.0, 20.0]);
        window.resizable(false).collapsible(false).show(ui.ctx(), |ui| {
            egui::Grid::new("keys").striped(true).show(ui, |ui| {
                for (shortcut, words) in rows {
                    ui.strong(ui.ctx().format_shortcut(&shortcut));
                    ui.label(words);
                    ui.end_row();
                }
            });
        });
    }
}
