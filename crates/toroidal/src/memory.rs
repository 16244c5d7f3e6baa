//! How much memory a search may use, and sizes as people write them.

use sysinfo::{MemoryRefreshKind, RefreshKind, System};

/// Where the system does not tell.
const ASSUMED: u64 = 4_000_000_000;
/// What [`bytes`] takes.
pub(crate) const EXPECTED: &str = "a size such as 500M or 8G";
const UNITS: [&str; 7] = ["B", "kB", "MB", "GB", "TB", "PB", "EB"];

/// The `given` number of bytes, or else four fifths of those that are free.
pub(crate) fn allowance(given: Option<u64>) -> u64 {
    given.or_else(|| free().map(|bytes| bytes / 5 * 4)).unwrap_or(ASSUMED)
}

fn free() -> Option<u64> {
    let wanted = RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram());
    let system = System::new_with_specifics(wanted).ok()?;
    let in_container =
        system.cgroup_limits().map_or(u64::MAX, |own| own.total_memory.saturating_sub(own.rss));
    Some(system.available_memory().min(in_container)).filter(|&bytes| bytes > 0)
}

/// From a text such as `500M`, `1.5 GB` or `2GiB`.
pub(crate) fn bytes(text: &str) -> Option<u64> {
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = text[number.len()..].to_ascii_uppercase();
    let unit = unit.strip_suffix('B').unwrap_or(&unit);
    let (unit, base) = unit.strip_suffix('I').map_or((unit, 1000f64), |unit| (unit, 1024.0));
    let exponent = ["", "K", "M", "G", "T"].iter().position(|&own| own == unit)?;
    let bytes = number.trim().parse::<f64>().ok()? * base.powi(exponent as i32);
    (bytes >= 1.0).then_some(bytes as u64)
}

/// Such as `1.6 GB`.
pub(crate) fn in_words(bytes: u64) -> String {
    let exponent = bytes.max(1).ilog10() / 3;
    let number = bytes as f64 / 1000f64.powi(exponent as i32);
    format!("{number:.*} {}", usize::from(number < 100.0 && exponent > 0), UNITS[exponent as usize])
}
