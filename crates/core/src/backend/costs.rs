//! Where the time of a GPU goes.

use std::time::Duration;

/// What some work on a GPU has cost.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Costs {
    /// Making and filling buffers, until the GPU has them.
    pub upload: Duration,
    /// From submitting dispatches until they are done, by the host's clock.
    pub compute: Duration,
    /// The same by the adapter's timestamps, if it has them.
    pub compute_on_device: Option<Duration>,
    /// Copying results to the host.
    pub read_back: Duration,
    /// The bytes that were uploaded.
    pub bytes_uploaded: u64,
    /// The number of dispatches.
    pub dispatches: u64,
}
