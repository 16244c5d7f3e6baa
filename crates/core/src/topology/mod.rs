//! Graphs on surfaces, with no coordinates: maps, the lists of faces that make them, and wraps.

mod face_list;
mod map;
mod rotation_system;
mod wraps;

pub use face_list::{Embedding, FaceList, Singularity};
pub use map::Map;
pub(crate) use map::link_cycle;
pub(crate) use rotation_system::RotationSystem;
pub use wraps::Wrap;
