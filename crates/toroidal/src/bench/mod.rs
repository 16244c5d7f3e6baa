//! The work that `toroidal bench` times, and the check of each result.

mod averaging;
mod crossover;
mod families;
mod tasks;
mod trial;

pub use averaging::{AveragingSolver, AveragingWork, convergence};
pub use crossover::{Comparison, crossover};
pub use families::Family;
pub use tasks::Task;
pub use toroidal_core::backend::{Costs, KernelCosts};
pub use trial::{Gauge, Trial};
