//! Upward drawings of digraphs on the horizontal and the vertical torus. After Dolati, Hashemi and
//! Khosravani, "On the upward embedding on the torus", whose theorems are cited by number.
//!
//! Each edge of a graph is an arc from its first end to its second.
//!
//! ```
//! use toroidal_core::{Graph, Pose};
//! let arcs = (0..8).flat_map(|v| [1, 2, 4].map(|bit| (v, v | bit))).filter(|(u, v)| u != v);
//! let cube = Graph::new(8, arcs)?;
//! let answer = toroidal_upward::draw(&cube, Pose::Horizontal, &Default::default());
//! assert_eq!((answer.is_upward, answer.in_plane), (Some(true), Some(false)));
//! # Ok::<(), toroidal_core::Error>(())
//! ```

mod acyclic;
mod answer;
mod classes;
mod clauses;
mod decide;
mod handle;
mod kernel;
mod layout;
mod obstacle;
mod pieces;
mod poles;
mod rings;
mod sweep;

pub use answer::{Answer, Doubt, Route};
pub use classes::Classes;
/// Another name of [`UpwardMethod`].
pub use decide::UpwardMethod as Method;
pub use decide::{UpwardMethod, draw, draw_by, test};
pub use obstacle::Obstacle;
