//! Where the time of a GPU goes.

use std::collections::BTreeMap;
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
    /// The bytes that were read back.
    pub bytes_read: u64,
    /// The number of dispatches.
    pub dispatches: u64,
    /// The number of submissions.
    pub submissions: u64,
    /// How often the host waited for the device.
    pub waits: u64,
    /// The additions and multiplications of the solvers on the device.
    pub arithmetic_on_device: u64,
    /// Those that they left to the host.
    pub arithmetic_on_host: u64,
    /// Their iterations on the device.
    pub iterations: u64,
    /// The most bytes that crossed in one iteration, both ways together.
    pub bytes_per_iteration: u64,
}

/// What one kernel has cost.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct KernelCosts {
    /// The number of its dispatches.
    pub dispatches: u64,
    /// The bytes that they read and wrote, with each array taken once in each.
    pub bytes: u64,
    /// Their time by the adapter's timestamps, if it has them.
    pub time: Option<Duration>,
}

/// The costs of each kernel, by its name.
pub type Kernels = BTreeMap<&'static str, KernelCosts>;

/// What the host counts in one solve on a device.
#[derive(Clone, Copy, Debug, Default)]
pub struct Solve {
    /// See [`Costs::arithmetic_on_host`].
    pub arithmetic_on_host: u64,
    /// See [`Costs::iterations`].
    pub iterations: u64,
    /// See [`Costs::bytes_per_iteration`].
    pub bytes_per_iteration: u64,
}

impl Solve {
    /// Counts one iteration, in which so many bytes crossed.
    pub fn add_iteration(&mut self, bytes: u64) {
        self.iterations += 1;
        self.bytes_per_iteration = self.bytes_per_iteration.max(bytes);
    }
}
