//! Each thing that a user can ask for besides a drawing, as one function and one result.

mod annotate;
mod census;
mod check;
mod convert;
mod embed;
mod planes;
mod spectrum;
mod upward;
mod xyz;

pub use annotate::AnnotationOptions;
pub use census::census;
pub use check::CheckResult;
pub use convert::ConvertResult;
pub use embed::{EmbedOptions, EmbedResult, embed};
pub use planes::PlanesResult;
pub use spectrum::{SpectrumOptions, SpectrumResult};
pub use upward::{UpwardOptions, UpwardResult};
pub use xyz::{XyzOptions, XyzResult, XyzVerdict};
