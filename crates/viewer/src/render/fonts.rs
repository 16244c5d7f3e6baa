//! Letters that the built-in font lacks come from the system's fonts.

use std::sync::{Arc, LazyLock};

use egui::epaint::text::{FallbackRequest, FontProvider};
use egui_system_font_provider::SystemFontProvider;

/// They are listed once, and only when a letter is missing.
static SYSTEM: LazyLock<SystemFontProvider> = LazyLock::new(SystemFontProvider::new);

pub(crate) fn context_with_fonts() -> egui::Context {
    let context = egui::Context::default();
    context.add_font_provider(Arc::new(|request: &FallbackRequest<'_>| SYSTEM.font_for(request)));
    context
}
