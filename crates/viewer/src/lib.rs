//! The 3D renderer of toroidal, and the desktop window round it.
//!
//! A [`Renderer`] turns a scene into pixels with no window. [`view`] opens one. Both take the same
//! path, so a picture shows what the window does.

mod render;
mod window;
mod work;

pub use render::{Animation, AnimationKind, FrameCosts, Motion, Renderer};
pub use window::{Launch, view};
pub use work::Showing;

/// Nothing could be shown.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no adapter, or it failed.
    #[error(transparent)]
    Gpu(#[from] toroidal::graphs::BackendError),
    /// There is no display, or no window could be made on it.
    #[error(
        "no window could be opened ({0}); run this on a desktop or through ssh -X, or make a picture with: toroidal draw GRAPH --3d -o picture.png"
    )]
    NoDisplay(String),
    /// The scene or the picture passes a limit.
    #[error("{0}")]
    TooLarge(String),
    /// The picture could not be written.
    #[error(transparent)]
    Output(#[from] std::io::Error),
    /// The work was cancelled.
    #[error(transparent)]
    Stopped(#[from] toroidal::graphs::Stopped),
}
