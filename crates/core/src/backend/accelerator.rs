//! What a device can do for one large graph.

use super::{BackendError, Level, Solve, Workspace};

/// A device that holds the large arrays of an iteration.
pub trait Accelerator: Send + Sync {
    /// Sends it `levels`, for panels of 2 or of [`LANES`](super::LANES) vectors in `f32`.
    fn workspace(&self, levels: &[Level], lanes: usize)
    -> Result<Box<dyn Workspace>, BackendError>;

    /// Sends it the distances from each pivot to the vertices that the stress layout moves.
    fn pivots(&self, distances: &[&[f32]]) -> Result<Box<dyn Pivots>, BackendError>;

    /// Whether the CPU may take over the work.
    fn is_optional(&self) -> bool {
        false
    }

    /// Tells it that it has failed. That is an error, unless it is optional.
    fn give_up(&self, failure: BackendError) -> Result<(), BackendError> {
        Err(failure)
    }

    /// Tells it what the host counted in one solve, in case costs are being measured.
    fn account(&self, solve: Solve);
}

/// One epoch of the descent on the stress.
#[derive(Clone, Copy, Debug)]
pub struct Pull<'a> {
    /// The pivots in the order of their turns, each with its position.
    pub turns: &'a [(usize, [f32; 2])],
    /// The square of the length of (x, y) is `metric[0]` x² + 2 `metric[1]` xy + `metric[2]` y².
    pub metric: [f32; 3],
    /// A vertex at the distance d moves by the share `rate` / (d² + `radius`²) of its error, or by all.
    pub rate: f32,
    /// See `rate`.
    pub radius: f32,
}

/// The distances from some pivots, on a device.
pub trait Pivots: Send {
    /// Moves each vertex towards its distance from each pivot in turn. After an error none has moved.
    fn pull(&mut self, pull: Pull, xs: &mut [f32], ys: &mut [f32]) -> Result<(), BackendError>;
}
