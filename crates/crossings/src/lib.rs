//! Drawings on the torus of the graphs that do not embed there.
//!
//! This crate serves `toroidal`, whose `Options::prefer` is the way to use it. Its own items may
//! change in any release. Nothing here is certified: the caller counts the crossings exactly.

mod chords;
mod cosets;
mod effort;
mod lower_bound;
mod orbit;
mod planarisation;
mod plane;
mod polylines;
mod separation;
mod stress;
mod symmetry;

pub use chords::with_chords;
pub use cosets::coset_drawing;
pub use effort::Effort;
pub use lower_bound::crossing_lower_bound;
pub use planarisation::{non_planar_part, planarised, planarised_around};
pub use polylines::{has_room, with_fewer_crossings};
pub use separation::separated;
pub use stress::{least_stress, stress_drawings};
pub use symmetry::{SymmetricDrawing, drawings_with_rotations, drawings_with_translations};
