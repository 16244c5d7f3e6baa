//! One module for each command.

mod check;
mod draw;
mod spectrum;

pub(crate) use check::check;
pub(crate) use draw::draw;
pub(crate) use spectrum::spectrum;
