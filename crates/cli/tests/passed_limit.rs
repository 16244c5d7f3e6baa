//! Every command, with a time limit that has already passed, on an input that would need minutes.
//!
//! Nothing is timed. Work is counted in the bytes that a run asks the allocator for, and is held against
//! those of a run that only reads the same input and writes it again.

use std::alloc::System;
use std::path::Path;
use std::process::Command;

use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// With this variable set, the test is one run of the command, which can be made only once in a process.
const LINE: &str = "TOROIDAL_COUNTED_LINE";
const TEST: &str = "no_command_works_past_its_limit";
/// A run may do this many times the work of reading. That allows for a linear embedding and its certificate.
const MOST_WORK: usize = 60;

struct Counted {
    status: i32,
    out: String,
    bytes: usize,
}

fn counted(line: &str, folder: &Path) -> Counted {
    let mut own = Command::new(std::env::current_exe().unwrap());
    let run = own.args([TEST, "--nocapture"]).env(LINE, line).current_dir(folder).output().unwrap();
    let [out, err] = [run.stdout, run.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    let bytes = err.lines().last().and_then(|count| count.parse().ok()).expect(&err);
    Counted { status: run.status.code().unwrap(), out: out + &err, bytes }
}

fn run_and_count(line: &str) -> ! {
    let words = ["toroidal"].into_iter().chain(line.split(' ')).map(Into::into).collect();
    let status = toroidal_cli::unstable::run(words);
    eprintln!("{}", ALLOCATOR.stats().bytes_allocated);
    std::process::exit(status.into())
}

fn write_edges(path: &Path, edges: impl IntoIterator<Item = (u32, u32)>) {
    let lines = edges.into_iter().map(|(u, v)| format!("{u} {v}\n"));
    std::fs::write(path, String::from_iter(lines)).unwrap();
}

/// A cycle with a random matching between its even and its odd vertices.
fn cubic(order: u32) -> impl Iterator<Item = (u32, u32)> {
    let mut partners = Vec::from_iter(0..order / 2);
    let mut random = fastrand::Rng::with_seed(1);
    let is_on_cycle = |(i, &j): (u32, &u32)| i == j || i == (j + 1) % (order / 2);
    while (0..).zip(&partners).any(is_on_cycle) {
        random.shuffle(&mut partners);
    }
    let matching = (0..).zip(partners).map(|(i, j)| (2 * i, 2 * j + 1));
    (0..order).map(move |v| (v, (v + 1) % order)).chain(matching)
}

#[test]
fn no_command_works_past_its_limit() {
    if let Ok(line) = std::env::var(LINE) {
        run_and_count(&line);
    }
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    write_edges(&folder.join("cubic"), cubic(20_000));
    write_edges(
        &folder.join("arcs"),
        cubic(20_000).map(|(u, v)| if u % 2 == 0 { (u, v) } else { (v, u) }),
    );
    write_edges(&folder.join("wheel"), (1..=20_000).flat_map(|v| [(0, v), (v, v % 20_000 + 1)]));
    write_edges(&folder.join("parallel"), std::iter::repeat_n((0, 1), 10_000));

    let reading = counted("convert wheel -o out.s6", folder).bytes;
    for (command, input, status, words) in [
        ("embed --obstruction", "cubic", 3, "unknown"),
        ("embed --all", "wheel", 3, "unknown"),
        ("genus", "cubic", 3, "genus unknown, from"),
        ("genus --non-orientable", "cubic", 3, "unknown, from"),
        ("spectrum -k 2000", "cubic", 3, "ran out"),
        ("spectrum -k 2000 --highest", "wheel", 3, "ran out"),
        ("info", "cubic", 3, "diameter unknown"),
        ("planes", "cubic", 1, "ran out"),
        ("xyz --all", "cubic", 3, "unknown"),
        ("upward", "arcs", 3, "unknown"),
        ("draw", "cubic", 0, "ran out"),
        ("draw --prefer crossings", "cubic", 0, "ran out"),
        ("draw --prefer symmetry", "cubic", 0, "ran out"),
        ("draw --method spectral", "cubic", 0, "ran out"),
        ("draw --all", "wheel", 0, "ran out"),
        ("draw --surface auto", "wheel", 3, "drawn on the torus"),
        ("draw --surface auto", "parallel", 3, "drawn on the torus"),
        ("convert -o out.json", "cubic", 0, "converted"),
    ] {
        let run = counted(&format!("{command} {input} --time-limit 0"), folder);
        let case = format!("{command} {input}: {} bytes, and {reading} to read", run.bytes);
        assert!(run.status == status && run.out.contains(words), "{case}\n{}", run.out);
        assert!(run.bytes <= MOST_WORK * reading, "{case}");
    }
}
