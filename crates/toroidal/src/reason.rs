//! Why a verdict is no yes.

use std::fmt;

use toroidal_core::{Control, Refutation};

/// The proof of a no, or why nothing was proved or no crossing-free drawing found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The graph does not embed on the torus.
    Refuted(Refutation),
    /// The given map lies on this surface, which is neither a sphere nor a torus.
    OtherSurface(String),
    /// The time limit ran out.
    TimeLimit,
    /// The caller cancelled the work.
    Cancelled,
    /// The spectral method found no embedding, which proves nothing.
    NotFound,
    /// The graph embeds, but 64-bit floats cannot hold this method's drawing of it.
    OutOfPrecision,
}

impl Reason {
    /// Why work under `control` has stopped.
    pub(crate) fn stopped(control: &Control) -> Self {
        if control.is_cancelled() { Self::Cancelled } else { Self::TimeLimit }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refuted(proof) => proof.fmt(out),
            Self::OtherSurface(name) => write!(out, "the given surface is {name}, not a torus"),
            Self::TimeLimit => out.write_str("the time limit ran out"),
            Self::Cancelled => out.write_str("the work was cancelled"),
            Self::NotFound => out.write_str("the spectral method found no embedding"),
            Self::OutOfPrecision => out.write_str(
                "the map is too deep for this method, which ran out of the precision of 64-bit floats",
            ),
        }
    }
}
