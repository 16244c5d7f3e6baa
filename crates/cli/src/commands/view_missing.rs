//! `toroidal view`, in a build that has no window.

use clap::{Arg, Command};
use toroidal::Status;

use crate::call::Call;
use crate::failure::Failure;

pub(super) fn command() -> Command {
    let anything =
        Arg::new("arguments").num_args(0..).trailing_var_arg(true).allow_hyphen_values(true);
    Command::new("view")
        .about("Not in this build, which was made without the feature `window`")
        .arg(anything.hide(true))
}

pub(super) fn run(_: Call) -> Result<Status, Failure> {
    Err(Failure::new(
        "this build has no window; build with the feature `window`, or make a picture with: \
         toroidal draw GRAPH --3d -o picture.png",
    ))
}
