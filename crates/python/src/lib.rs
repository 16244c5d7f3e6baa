//! `toroidal._native`: hands graphs from Python to the library, and its results back. The package round it
//! is in `python/toroidal`, and `_native.pyi` there has the types of this module.

mod answer;
mod failure;
mod fields;
mod files;
mod graph;
mod request;
mod source;
mod workers;

use std::ffi::OsString;

use pyo3::prelude::*;
use toroidal::unstable::Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator { when_exhausted: workers::when_exhausted };

/// Runs the `toroidal` command with these words, and gives its exit status.
#[pyfunction]
fn command(py: Python<'_>, words: Vec<OsString>) -> u8 {
    workers::become_command();
    py.detach(|| toroidal_cli::unstable::run(words))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        answer::{Answer, answer},
        command,
        files::{convert, is_view, picture, save},
        graph::Graph,
        request::Request,
        source::{Reader, Source},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
