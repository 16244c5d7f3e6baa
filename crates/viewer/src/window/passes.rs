//! Cuts the input of one frame into passes, so that a slow frame loses no drag.
//!
//! egui sees only the state of the pointer at the end of each pass. While a large graph is being
//! rendered, a whole drag may queue up: press, moves and release. In one pass, that would look as if
//! the button had never been held.

use egui::{Event, RawInput};

/// The same input in order, with each press and each release in a pass of its own.
pub(super) fn split(mut input: RawInput) -> Vec<RawInput> {
    let events = std::mem::take(&mut input.events);
    let is_button = |event: &Event| matches!(event, Event::PointerButton { .. });
    let runs = events.chunk_by(|a, b| !is_button(a) && !is_button(b));
    let passes = Vec::from_iter(runs.map(|run| RawInput { events: run.to_vec(), ..input.take() }));
    if passes.is_empty() { vec![input] } else { passes }
}
