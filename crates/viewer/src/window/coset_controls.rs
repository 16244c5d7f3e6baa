//! The controls for a group that is not listed.

use egui::{TextEdit, Ui};

use super::controls::field;
use super::interface::Interface;

impl Interface {
    pub(super) fn coset_controls(&mut self, ui: &mut Ui) {
        let Some((_, shown)) = &self.workbench.cosets else { return };
        let mut wanted = shown.clone();
        let mut is_coloured = wanted.colour_by.is_some();
        ui.checkbox(&mut is_coloured, "colour by distance from the identity");
        wanted.colour_by = is_coloured.then(|| "distance".into());
        if field(
            ui,
            TextEdit::singleline(&mut self.word).hint_text("a word, such as (ab)^3"),
            "Show",
        ) {
            wanted.highlight = Some(self.word.trim().to_owned()).filter(|word| !word.is_empty());
        }
        if wanted != *shown {
            self.workbench.show_cosets(wanted);
        }
        if field(
            ui,
            TextEdit::singleline(&mut self.to_find[0]).hint_text("an element, for a short word"),
            "Solve",
        ) {
            self.workbench.show_word_for(&self.to_find[0]);
        }
        if ui.button("Find the diameter").on_hover_text("Searches the whole group").clicked() {
            self.workbench.show_growth();
        }
    }
}
