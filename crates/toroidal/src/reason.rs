//! Why a verdict is no yes.

use std::fmt;

use toroidal_core::{Control, Refutation};
use toroidal_groups::Halt;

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
    /// The next step does not fit the memory that the search may use.
    OutOfMemory,
    /// The next layer has 2⁶⁴ vertices or more.
    Overflow,
    /// No method here can settle it.
    NoMethod,
    /// The embeddings are too many to keep.
    TooMany,
}

impl Reason {
    /// Why a search under `control` has halted, unless that was a failure.
    pub(crate) fn of_halt(halt: Halt, control: &Control) -> Result<Self, toroidal_core::Error> {
        match halt {
            Halt::Stopped => Ok(Self::stopped(control)),
            Halt::OutOfMemory => Ok(Self::OutOfMemory),
            Halt::Overflow => Ok(Self::Overflow),
            Halt::NoMethod => Ok(Self::NoMethod),
            Halt::Failed(cause) => Err(cause),
        }
    }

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
            Self::OutOfMemory => out.write_str("the next layer does not fit the memory"),
            Self::Overflow => out.write_str("the next layer has too many vertices for 64 bits"),
            Self::NoMethod => out.write_str("no method here can take this group further"),
            Self::TooMany => out.write_str("the embeddings are too many for the memory"),
            Self::NotFound => out.write_str("the spectral method found no embedding"),
            Self::OutOfPrecision => out.write_str(
                "the map is too deep for this method, which ran out of the precision of 64-bit floats",
            ),
        }
    }
}
