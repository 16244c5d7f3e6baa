//! Filters, shards, closed pipes, full disks, and the manual.

use crate::running::{Folder, run, tool};

const GRAPHS: &str = "F~~~w\nG~~~~{\nC~\nC~\n:A_\nF~~~w\n";

#[test]
fn keep_passes_graphs_through_unchanged() {
    for command in ["embed", "draw"] {
        let kept =
            run(&[command, "-", "--keep", "planar,not-toroidal"], &format!(">>graph6<<{GRAPHS}"));
        assert_eq!(kept.out, ">>graph6<<G~~~~{\nC~\nC~\n:A_\n");
        assert!(kept.err.contains("6 graphs\nplanar: 3\ntoroidal: 2\n"), "{}", kept.err);
    }
    let none = run(&["embed", "-", "--keep", "unknown"], &format!(">>graph6<<{GRAPHS}"));
    assert!(run(&["embed", "-"], &none.out).out.starts_with("0 graphs"));
    let list = "# mine\r\na b\r\nb c\r\n";
    assert_eq!(run(&["embed", "-", "--keep", "planar"], list).out, list);
    assert_eq!(run(&["embed", "-", "--keep", "toroidal", "--json"], GRAPHS).objects().len(), 2);
    assert_eq!(run(&["embed", "-", "--keep", "round"], GRAPHS).status, 2);
}

#[test]
fn a_bad_line_is_named_after_what_came_before_it() {
    let failed =
        run(&["embed", "-", "--keep", "planar"], &format!("{}D?\nC~\n", "C~\n".repeat(50_000)));
    failed.assert_fails(1, "line 50001");
    assert_eq!(failed.out.lines().count(), 50_000);
}

#[test]
fn shards_share_a_census_out_and_agree_with_the_full_answers() {
    let (folder, Some(_)) = (Folder::new(), tool("nauty-geng")) else { return };
    let all = folder.shell("nauty-geng -q 8").out;
    let verdicts = folder.run("embed - --json", &all).objects();
    for shard in 0..3 {
        let own = all.lines().zip(&verdicts).skip(shard).step_by(3);
        let expected = String::from_iter(
            own.filter(|(_, answer)| answer["verdict"] == "toroidal")
                .flat_map(|(line, _)| [line, "\n"]),
        );
        assert!(folder.ok(&format!("embed - --keep toroidal --shard {shard}/3"), &all) == expected);
    }
    folder.ok("draw - --shard 1/4 -o {}.json", GRAPHS);
    assert!(
        folder.read("2.json").contains("not-toroidal")
            && folder.read("6.json").contains("\"toroidal\"")
    );
    assert_eq!(folder.run("embed - --shard 3/3", GRAPHS).status, 2);
}

#[cfg(unix)]
#[test]
fn a_census_over_gnu_parallel_resumes_after_a_killed_job() {
    let (folder, Some(_), Some(_)) = (Folder::new(), tool("parallel"), tool("nauty-geng")) else {
        return;
    };
    // This stand-in notes each start, and the first time is killed part of the way through shard 2.
    let stand_in = "#!/bin/bash\necho $3 >> started\nPATH=${PATH#*:} nauty-geng \"$@\" |\n\
        if [ $3 = 2/4 ] && mkdir killed; then head -100; kill -KILL $$; else cat; fi\n";
    folder.write("nauty-geng", stand_in);
    let census = concat!(
        "chmod +x nauty-geng; HOME=$PWD PATH=$PWD:$(dirname ",
        env!("CARGO_BIN_EXE_toroidal"),
        "):$PATH bash ",
        env!("CARGO_MANIFEST_DIR"),
        "/../../docs/census 8 4"
    );
    let broken = folder.shell(census);
    assert!(broken.status != 0 && broken.out.is_empty());
    assert_eq!(std::collections::BTreeSet::from_iter(folder.shell(census).out.lines()).len(), 15);
    assert_eq!(
        (folder.read("started").lines().count(), folder.read("started").matches("2/4").count()),
        (5, 2)
    );
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    for command in ["embed - --keep planar", "embed - --json", "convert - --to s6"] {
        let run = folder
            .shell(&format!("yes C~ | toroidal {command} | head -1; echo ${{PIPESTATUS[1]}}"));
        assert!(
            run.out.ends_with("\n0\n") && !run.err.contains("toroidal"),
            "{command}: {}{}",
            run.out,
            run.err
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_or_a_kill_leaves_the_old_file_whole() {
    let folder = Folder::new();
    folder.write("old.json", "old");
    folder
        .shell("trap '' XFSZ; ulimit -f 8; toroidal draw grid:50,50 -o old.json")
        .assert_fails(1, "cannot write old.json");
    folder.shell("toroidal embed K5 --json > /dev/full").assert_fails(1, "standard output");
    assert_eq!(
        folder.shell("yes C~ | timeout -s KILL 0.5 toroidal draw - -o old.json").status,
        137
    );
    assert_eq!(folder.read("old.json"), "old");
}

#[test]
fn the_examples_in_the_help_run_and_the_manual_names_every_command() {
    let (folder, manual, script) =
        (Folder::new(), run(&["man"], "").out, run(&["completions", "bash"], "").out);
    let mut ran = 0;
    for command in
        ["draw", "embed", "growth", "word", "spectrum", "planes", "xyz", "upward", "convert"]
    {
        assert!(manual.contains(&command.to_uppercase()) && script.contains(command));
        let help = run(&[command, "--help"], "").out;
        let examples = help.lines().filter_map(|line| line.strip_prefix("  toroidal "));
        for example in examples.filter(|example| !example.split(' ').nth(1).unwrap().contains('.'))
        {
            folder.ok(&example.replace('\'', ""), "");
            ran += 1;
        }
    }
    assert!(ran >= 15);
    assert!(run(&["drwa", "K5"], "").err.contains("'draw'"));
}
