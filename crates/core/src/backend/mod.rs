//! The work that a CPU or a GPU can do, and the traits by which they do it.
//!
//! It serves the crates of this workspace, and may change in any release.

mod accelerator;
mod averaging;
mod costs;
mod error;
mod matrices;
mod workspace;

pub use accelerator::{Accelerator, Pivots, Pull};
pub use averaging::{Averager, Schedule, System, TOLERANCE};
pub use costs::{Costs, KernelCosts, Kernels, Solve};
pub use error::BackendError;
pub use matrices::{Level, Rows, Size};
pub use workspace::{Combination, LANES, Lanes, Panel, Step, Sum, Tile, Workspace, noise};
