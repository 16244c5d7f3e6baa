//! One module for each command, with its own arguments.

#[cfg(feature = "window")]
mod animate;
mod check;
mod convert;
mod draw;
mod draw_on_surface;
mod embed;
mod genus;
mod manual;
mod planes;
mod spectrum;
mod upward;
#[cfg_attr(not(feature = "window"), path = "view_missing.rs")]
mod view;
mod xyz;

pub(crate) use check::CheckCommand;
pub(crate) use convert::ConvertCommand;
pub(crate) use draw::DrawCommand;
pub(crate) use embed::EmbedCommand;
pub(crate) use genus::GenusCommand;
pub(crate) use manual::{CompletionsCommand, man};
pub(crate) use planes::PlanesCommand;
pub(crate) use spectrum::SpectrumCommand;
pub(crate) use upward::UpwardCommand;
pub(crate) use view::ViewCommand;
pub(crate) use xyz::XyzCommand;
