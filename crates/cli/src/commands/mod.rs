//! One module for each command, with its own arguments.

mod check;
mod convert;
mod draw;
mod embed;
mod manual;
mod planes;
mod spectrum;
mod upward;
#[cfg_attr(not(feature = "window"), path = "view_missing.rs")]
mod view;
mod xyz;

pub(crate) use check::Check;
pub(crate) use convert::Convert;
pub(crate) use draw::Draw;
pub(crate) use embed::Embed;
pub(crate) use manual::{Completions, man};
pub(crate) use planes::Planes;
pub(crate) use spectrum::Spectrum;
pub(crate) use upward::Upward;
pub(crate) use view::View;
pub(crate) use xyz::Xyz;
