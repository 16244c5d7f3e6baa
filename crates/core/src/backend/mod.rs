//! The work that a CPU or a GPU can do, and the traits by which they do it.
//!
//! It serves the crates of this workspace, and may change in any release.

mod averaging;
mod costs;
mod error;
mod filtering;

pub use averaging::{Averager, Schedule, System, TOLERANCE};
pub use costs::Costs;
pub use error::BackendError;
pub use filtering::{BlockFilter, LANES, Rows};
