//! What a run of `bench` measured, as it is saved.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::failure::Failure;

pub(super) const FORMAT: &str = "toroidal-bench";
pub(super) const VERSION: u32 = 1;

#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct Record {
    pub(super) format: String,
    pub(super) version: u32,
    pub(super) machine: Machine,
    pub(super) rows: Vec<Row>,
    pub(super) convergence: Vec<Curve>,
}

#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct Machine {
    pub(super) program: String,
    pub(super) system: String,
    pub(super) processor: String,
    pub(super) cores: usize,
    pub(super) adapter: Option<String>,
    pub(super) software_adapter: bool,
    /// Bytes a second, for each number of threads.
    pub(super) bandwidth: BTreeMap<usize, f64>,
}

#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct Row {
    pub(super) task: String,
    pub(super) input: String,
    /// The mean of the graphs.
    pub(super) vertices: usize,
    pub(super) edges: usize,
    pub(super) graphs: usize,
    /// The graphs in each call.
    pub(super) batch: usize,
    /// The method of a drawing, or the solver of averaging.
    pub(super) method: String,
    pub(super) sweeps: Option<u32>,
    pub(super) backend: String,
    pub(super) threads: usize,
    /// Each repeat, in seconds for all the graphs.
    pub(super) seconds: Vec<f64>,
    pub(super) median: f64,
    pub(super) min: f64,
    pub(super) max: f64,
    pub(super) peak_bytes: u64,
    pub(super) stages: BTreeMap<String, f64>,
    /// The graphs that were left `unknown`, or undrawn.
    pub(super) unknown: usize,
    pub(super) share_of_bandwidth: Option<f64>,
    pub(super) dispatches: Option<u64>,
    pub(super) bytes_uploaded: Option<u64>,
    pub(super) bytes_read: Option<u64>,
    /// The most that crossed in one iteration of a solver, both ways together.
    pub(super) bytes_per_iteration: Option<u64>,
    pub(super) iterations: Option<u64>,
    pub(super) submissions: Option<u64>,
    pub(super) waits: Option<u64>,
    /// The share of the solvers' additions and multiplications that the device did.
    pub(super) share_on_device: Option<f64>,
    pub(super) kernels: BTreeMap<String, Kernel>,
}

/// What one kernel has cost in one run.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct Kernel {
    pub(super) dispatches: u64,
    /// With each array taken once in each dispatch.
    pub(super) bytes: u64,
    /// By the adapter's timestamps, if it has them.
    pub(super) seconds: Option<f64>,
    /// Bytes a second.
    pub(super) bandwidth: Option<f64>,
}

/// The furthest that a vertex is from its limit, after so many sweeps.
#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct Curve {
    pub(super) name: String,
    pub(super) points: Vec<(f64, f64)>,
}

impl Row {
    /// What was run, all but its size.
    pub(super) fn series(&self) -> String {
        let calls = || format!("{} graphs, {} a call", self.graphs, self.batch);
        let batch = if self.graphs > 1 { calls() } else { String::new() };
        let sweeps = self.sweeps.map_or(String::new(), |sweeps| format!("{sweeps} sweeps"));
        let threads = toroidal::unstable::counted(self.threads as u64, "thread", "threads");
        let parts = [&self.input, &self.method, &sweeps, &batch, &self.backend, &threads];
        Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty()).map(String::as_str))
            .join(", ")
    }
}

impl Machine {
    pub(super) fn this_one(adapter: Option<(&str, bool)>) -> Self {
        let facts = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = facts.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
        let build = if cfg!(debug_assertions) { ", debug build" } else { "" };
        Self {
            program: format!("toroidal {}{build}", env!("CARGO_PKG_VERSION")),
            system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
            processor: model.map_or("an unnamed processor", |(_, name)| name.trim()).into(),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            adapter: adapter.map(|(name, _)| name.into()),
            software_adapter: adapter.is_some_and(|(_, is_software)| is_software),
            bandwidth: BTreeMap::new(),
        }
    }
}

impl Record {
    pub(super) fn open(path: &Path) -> Result<Self, Failure> {
        let failure =
            |cause: &dyn std::fmt::Display| Failure::new(format!("{}: {cause}", path.display()));
        let file = std::fs::File::open(path).map_err(|cause| failure(&cause))?;
        let record: Self = serde_json::from_reader(std::io::BufReader::new(file))
            .map_err(|cause| failure(&cause))?;
        match (record.format == FORMAT, record.version) {
            (true, VERSION) => Ok(record),
            (true, other) => Err(failure(&format_args!(
                "it has version {other}, and this program reads version {VERSION}"
            ))),
            (false, _) => Err(failure(&"it is no saved run of toroidal bench")),
        }
    }
}
