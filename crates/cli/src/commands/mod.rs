//! One module for each command.

mod check;
mod draw;
mod embed;
mod planes;
mod spectrum;
mod view;

pub(crate) use check::check;
pub(crate) use draw::draw;
pub(crate) use embed::embed;
pub(crate) use planes::planes;
pub(crate) use spectrum::spectrum;
pub(crate) use view::{SHOWINGS, view};
