//! Each thing that a user can ask for besides a drawing, as one function and one result.

mod annotate;
mod census;
mod check;
mod convert;
mod embed;
mod genus;
mod planes;
mod spectrum;
mod surface;
mod upward;
mod xyz;

pub use annotate::AnnotationOptions;
pub use census::census;
pub use check::{AnyCheck, CheckResult};
pub use convert::ConvertResult;
pub use embed::{EmbedOptions, EmbedResult, embed};
pub use genus::{GenusOptions, GenusResult};
pub use planes::PlanesResult;
pub use spectrum::{SpectrumOptions, SpectrumResult};
pub use surface::{SurfaceChoice, SurfaceOptions, SurfaceResult};
pub use upward::{UpwardOptions, UpwardResult};
pub use xyz::{XyzOptions, XyzResult, XyzVerdict};
