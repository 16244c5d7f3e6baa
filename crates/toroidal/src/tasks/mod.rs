//! Each thing that a user can ask for, with its options and its result.
//!
//! A [`Drawer`] has one method for each, which gives the result in its own type. A
//! [`Request`](crate::Request) reaches the same methods, and gives an [`Answer`](crate::Answer).

mod check;
mod convert;
mod cosets;
mod draw;
mod embed;
mod embeddings;
mod genus;
mod growth;
mod info;
mod planes;
mod saved;
mod spectrum;
mod surface;
mod upward;
mod word;
mod xyz;

use serde::{Deserialize, Serialize};

pub use check::{AnyCheck, CheckOptions, CheckResult, EmbeddingCheck, InSpaceCheck};
pub use convert::{ConvertOptions, ConvertResult};
pub use cosets::CosetsResult;
pub use draw::{DrawOptions, Drawings};
pub(crate) use embed::decide;
pub use embed::{EmbedOptions, EmbedResult, census};
pub use genus::{GenusOptions, GenusResult};
pub use growth::{GrowthOptions, GrowthResult};
pub use info::{InfoOptions, InfoResult, NetDescription};
pub use planes::{PlanesOptions, PlanesResult};
pub use spectrum::{EigenvalueResult, SpectrumOptions, SpectrumResult};
pub use surface::{SurfaceChoice, SurfaceOptions, SurfaceResult};
pub use upward::{UpwardOptions, UpwardResult};
pub use word::{WordOptions, WordResult};
pub use xyz::{XyzOptions, XyzResult, XyzVerdict};

pub use crate::annotate::AnnotationOptions;
pub use crate::candidate::MethodUsed;
pub use crate::crossover::Crossover;
pub use crate::draw::DrawResult;
pub use crate::drawer::Drawer;
pub use crate::options::{Averaging, Backend, Method, Options, Prefer};
use crate::question::Question;
pub use crate::question::SharedOptions;
pub use crate::reason::Reason;

macro_rules! tasks {
    ($($(#[$about:meta])* $task:ident($options:ty) = $name:literal,)*) => {
        /// What is asked about each graph, with the options that belong to that alone.
        #[derive(Clone, Debug, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Task {
            $($(#[$about])* #[serde(rename = $name)] $task($options),)*
        }

        impl Task {
            /// The task of the command with this name, with its default options.
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$task(Default::default())),)*
                    _ => None,
                }
            }

            pub(crate) fn question(&self) -> &dyn Question {
                match self {
                    $(Self::$task(options) => options,)*
                }
            }

            pub(crate) fn question_mut(&mut self) -> &mut dyn Question {
                match self {
                    $(Self::$task(options) => options,)*
                }
            }
        }
    };
}

tasks! {
    /// A drawing. Its result is a [`DrawResult`], or [`Drawings`] for all, or a [`SurfaceResult`], or a [`CosetsResult`].
    Draw(DrawOptions) = "draw",
    /// Whether the graph embeds on the torus: an [`EmbedResult`].
    Embed(EmbedOptions) = "embed",
    /// Its least genus: a [`GenusResult`].
    Genus(GenusOptions) = "genus",
    /// The numbers of its vertices at each distance: a [`GrowthResult`].
    Growth(GrowthOptions) = "growth",
    /// A word for an element of a group: a [`WordResult`].
    Word(WordOptions) = "word",
    /// Its size, girth and diameter: an [`InfoResult`].
    Info(InfoOptions) = "info",
    /// One end of its spectrum: a [`SpectrumResult`]. For all of it, or for a group that is not listed, an
    /// [`EigenvalueResult`].
    Spectrum(SpectrumOptions) = "spectrum",
    /// Its rotational planes: a [`PlanesResult`].
    Planes(PlanesOptions) = "planes",
    /// A bendless orthogonal drawing in space: an [`XyzResult`].
    Xyz(XyzOptions) = "xyz",
    /// A drawing in which every arc rises: an [`UpwardResult`].
    Upward(UpwardOptions) = "upward",
    /// The test of a saved drawing: an [`AnyCheck`].
    Check(CheckOptions) = "check",
    /// The graph, ready for other kinds of file: a [`ConvertResult`].
    Convert(ConvertOptions) = "convert",
}
