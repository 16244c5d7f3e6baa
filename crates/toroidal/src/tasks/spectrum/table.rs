//! Eigenvalues as a table for people.

use std::fmt;

use super::SpectrumOptions;
use crate::reason::Reason;

/// Of a whole spectrum, at most so many eigenvalues from each end are shown.
const MOST_SHOWN: usize = 250;

pub(super) struct Table<'a> {
    pub(super) distinct: &'a [(f64, u64)],
    pub(super) wanted: SpectrumOptions,
    pub(super) is_cut: bool,
    pub(super) is_accurate: bool,
    pub(super) residual: Option<f64>,
    pub(super) gap: Option<f64>,
    pub(super) is_ramanujan: Option<bool>,
}

fn digits(value: f64) -> String {
    if value != 0.0 && !(1e-3..1e12).contains(&value.abs()) {
        format!("{value:.7e}")
    } else {
        format!("{value:.9}")
    }
}

impl fmt::Display for Table<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rows, wanted) = (self.distinct.len(), self.wanted);
        writeln!(out, "{:>16}  times", if self.is_accurate { "eigenvalue" } else { "estimate" })?;
        for (row, &(value, times)) in self.distinct.iter().enumerate() {
            let is_innermost = row == if wanted.highest { 0 } else { rows - 1 };
            let bound = if self.is_cut && is_innermost { "at least " } else { "" };
            if !wanted.all || row < MOST_SHOWN || row + MOST_SHOWN >= rows {
                writeln!(out, "{:>16}  {bound}{times}", digits(value))?;
            } else if row == MOST_SHOWN {
                writeln!(out, "{:>16}", "...")?;
            }
        }
        let count: u64 = self.distinct.iter().map(|own| own.1).sum();
        let part = match (wanted.all, wanted.highest) {
            (true, _) => "all",
            (_, true) => "the highest",
            _ => "the lowest",
        };
        write!(
            out,
            "{part} {count}{}",
            if wanted.adjacency { " of the adjacency matrix" } else { "" }
        )?;
        match self.residual.filter(|_| !wanted.all) {
            Some(residual) => write!(out, "; residual {residual:.1e}")?,
            None => write!(out, "; {rows} distinct")?,
        }
        self.gap.map_or(Ok(()), |gap| {
            write!(out, "\nregular, with the spectral gap {}", digits(gap))
        })?;
        let verdict = |is: bool| if is { "a Ramanujan graph" } else { "not a Ramanujan graph" };
        self.is_ramanujan.map_or(Ok(()), |is| write!(out, "\n{}", verdict(is)))
    }
}

/// What is left to say when the work has stopped.
pub(super) fn write_estimates(
    estimates: &[f64],
    reason: &Reason,
    out: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    if !estimates.is_empty() {
        writeln!(out, "{:>16}", "estimate so far")?;
    }
    estimates.iter().try_for_each(|value| writeln!(out, "{value:>16.3e}"))?;
    write!(out, "reason: {reason}")
}

/// The same as JSON.
pub(super) fn object_of_estimates(estimates: &[f64]) -> serde_json::Value {
    let mut object = serde_json::json!({"verdict": "unknown", "eigenvalues": [], "residual": null});
    if !estimates.is_empty() {
        object["estimates"] = estimates.into();
    }
    object
}
