//! Graphs on surfaces, with no coordinates: maps, the lists of faces that make them, and wraps.

mod dual;
mod embedding;
mod face_list;
mod flag;
mod invariants;
mod map;
mod operations;
mod rotation_system;
mod wraps;

pub use embedding::Embedding;
pub use face_list::{FaceList, Singularity};
pub use flag::Flag;
pub use map::Map;
pub(crate) use map::link_cycle;
pub(crate) use rotation_system::RotationSystem;
pub use wraps::Wrap;
