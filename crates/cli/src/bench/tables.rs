//! A run as a table for people and as CSV, and two runs side by side.

use std::io::{self, Write};

use serde_json::json;
use toroidal::io::{csv_field, printable};

use super::record::{Machine, Record, Row};
use toroidal::unstable::counted;

pub(super) fn duration(seconds: f64) -> String {
    let (value, unit) = match seconds {
        ..1e-3 => (seconds * 1e6, "µs"),
        ..1.0 => (seconds * 1e3, "ms"),
        _ => (seconds, "s"),
    };
    format!("{value:.*} {unit}", usize::from(value < 100.0) + usize::from(value < 10.0))
}

pub(super) fn describe(machine: &Machine) -> String {
    let adapter = machine
        .adapter
        .as_ref()
        .map_or("no adapter in use".into(), |name| format!("adapter {name}"));
    let caution = if machine.software_adapter {
        "; it is software, and tells nothing of a hardware GPU"
    } else {
        ""
    };
    let Machine { program, system, processor, cores, .. } = machine;
    printable(&format!("{program} on {system}, {processor}, {cores} cores; {adapter}{caution}"))
        .into()
}

pub(super) fn write_heading(machine: &Machine, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{}\n", describe(machine))?;
    writeln!(
        out,
        "task      input        vertices  graphs   batch  method      backend  threads    median  spread     memory  stages"
    )
}

pub(super) fn write_row(row: &Row, out: &mut impl Write) -> io::Result<()> {
    let Row { task, vertices, graphs, batch, method, backend, threads, .. } = row;
    let stages =
        row.stages.iter().map(|(stage, &seconds)| format!("{stage} {}", duration(seconds)));
    let notes = [
        row.share_of_bandwidth.map(|share| format!("{:.0}% of memory bandwidth", 100.0 * share)),
        row.dispatches.map(|count| counted(count, "dispatch", "dispatches")),
        (row.unknown > 0).then(|| format!("{} unknown", row.unknown)),
    ];
    let spread = 50.0 * (row.max - row.min) / row.median;
    let megabytes = row.peak_bytes as f64 / 1e6;
    let line = format!(
        "{task:<8}  {:<11} {vertices:>9} {graphs:>7} {batch:>7}  {method:<10}  {backend:<7}  {threads:>7} {:>9} {:>7} {megabytes:>7.1} MB  {}",
        printable(&row.input),
        duration(row.median),
        format!("±{spread:.0}%"),
        Vec::from_iter(stages.chain(notes.into_iter().flatten())).join(", ")
    );
    writeln!(out, "{}", line.trim_end())?;
    write_costs(row, out)
}

fn bytes(count: u64) -> String {
    match count {
        ..100_000 => format!("{count} B"),
        _ => format!("{:.1} MB", count as f64 / 1e6),
    }
}

/// What a row on a GPU has sent and done, in indented lines.
fn write_costs(row: &Row, out: &mut impl Write) -> io::Result<()> {
    let counts = [
        row.bytes_uploaded.map(|count| format!("{} sent", bytes(count))),
        row.bytes_read.map(|count| format!("{} read back", bytes(count))),
        row.submissions.map(|count| counted(count, "submission", "submissions")),
        row.waits.map(|count| counted(count, "wait", "waits")),
        row.iterations.map(|count| counted(count, "iteration", "iterations")),
        row.bytes_per_iteration.map(|count| format!("at most {} cross in one", bytes(count))),
        row.share_on_device
            .map(|own| format!("{:.0}% of the arithmetic on the device", 100.0 * own)),
    ];
    if row.submissions.is_some() {
        writeln!(out, "{:10}{}", "", Vec::from_iter(counts.into_iter().flatten()).join(", "))?;
    }
    for (name, kernel) in &row.kernels {
        let (dispatches, moved) =
            (counted(kernel.dispatches, "dispatch", "dispatches"), bytes(kernel.bytes));
        let timed = kernel.seconds.zip(kernel.bandwidth);
        let timed =
            timed.map(|(time, rate)| format!(" {:>9} {:>7.1} GB/s", duration(time), rate / 1e9));
        writeln!(
            out,
            "{:10}{name:<14}{dispatches:>17} {moved:>11}{}",
            "",
            timed.unwrap_or_default()
        )?;
    }
    Ok(())
}

pub(super) fn write_csv(record: &Record, out: &mut impl Write) -> io::Result<()> {
    const COLUMNS: [&str; 18] = [
        "task",
        "input",
        "vertices",
        "edges",
        "graphs",
        "batch",
        "method",
        "sweeps",
        "backend",
        "threads",
        "median",
        "min",
        "max",
        "peak_bytes",
        "unknown",
        "share_of_bandwidth",
        "dispatches",
        "bytes_uploaded",
    ];
    const OF_DEVICE: [&str; 6] = [
        "bytes_read",
        "bytes_per_iteration",
        "iterations",
        "submissions",
        "waits",
        "share_on_device",
    ];
    let stages =
        std::collections::BTreeSet::from_iter(record.rows.iter().flat_map(|row| row.stages.keys()));
    let names = stages.iter().map(|stage| csv_field(&format!("stage {stage}")).into_owned());
    let heading = Vec::from_iter(COLUMNS.map(String::from).into_iter().chain(names));
    writeln!(out, "{},processor,adapter,{}", heading.join(","), OF_DEVICE.join(","))?;
    for row in &record.rows {
        let object = json!(row);
        let machine = [json!(record.machine.processor), json!(record.machine.adapter)];
        let of_stages = stages.iter().map(|&stage| &object["stages"][stage]);
        let values = COLUMNS.iter().map(|name| &object[name]).chain(of_stages).chain(&machine);
        let values = values.chain(OF_DEVICE.iter().map(|name| &object[name]));
        let cells = values.map(|value| match value.as_str() {
            Some(text) => csv_field(text).into_owned(),
            None if value.is_null() => String::new(),
            None => value.to_string(),
        });
        writeln!(out, "{}", Vec::from_iter(cells).join(","))?;
    }
    Ok(())
}

/// The rows that both runs have. A change counts only if the ranges of the repeats are apart.
pub(super) fn compare(
    [old, new]: [&Record; 2],
    is_json: bool,
    out: &mut impl Write,
) -> io::Result<usize> {
    let key = |row: &Row| (row.task.clone(), row.vertices, row.series());
    let earlier = |now| old.rows.iter().find(|then| key(then) == key(now));
    let pairs = Vec::from_iter(new.rows.iter().filter_map(|now| Some((earlier(now)?, now))));
    if !is_json {
        writeln!(out, "before: {}\nafter:  {}\n", describe(&old.machine), describe(&new.machine))?;
        writeln!(out, "   before      after  speed-up  change         work")?;
    }
    for &(then, now) in &pairs {
        let change = match (now.max < then.min, now.min > then.max) {
            (true, _) => "faster",
            (_, true) => "slower",
            _ => "within spread",
        };
        let ratio = then.median / now.median;
        let work = format!("{}, {} vertices, {}", now.task, now.vertices, now.series());
        if is_json {
            let object = json!({"work": work, "before": then.median, "after": now.median, "speedup": ratio, "change": change});
            writeln!(out, "{object}")?;
        } else {
            let [old, new] = [then.median, now.median].map(duration);
            writeln!(out, "{old:>9} {new:>9} {ratio:>7.2}× {change:<13} {}", printable(&work))?;
        }
    }
    let unmatched = (old.rows.len() + new.rows.len()).saturating_sub(2 * pairs.len());
    if !is_json && unmatched > 0 {
        writeln!(out, "rows in one run only: {unmatched}")?;
    }
    Ok(pairs.len())
}
