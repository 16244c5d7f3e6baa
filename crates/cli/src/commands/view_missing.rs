//! `toroidal view`, in a build that has no window.

use clap::Args;

use crate::arguments::Shared;
use crate::failure::{Failure, Status};
use crate::request::{Request, Task};

#[derive(Args)]
pub(crate) struct ViewCommand {
    /// Not in this build, which was made without the feature `window`
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<String>,
}

impl ViewCommand {
    pub(crate) fn request(&self, shared: &Shared) -> Result<Request, Failure> {
        Ok(Request::new(Task::Convert, shared))
    }

    pub(crate) fn run(&self, _: &Shared) -> Result<Status, Failure> {
        Err(Failure::new(
            "this build has no window; build with the feature `window`, or make a picture with: toroidal draw GRAPH --3d -o picture.png",
        ))
    }
}
