//! Closed pipes, outputs that are inputs, and signals.

use crate::running::Folder;

#[test]
fn a_closed_pipe_costs_no_file() {
    let folder = Folder::new();
    for (command, file) in [
        ("draw grid:60,60", "g.svg"),
        ("embed grid:60,60", "e.json"),
        ("spectrum grid:60,60 --dimensions 4", "x.csv"),
        ("draw grid:60,60 --surface auto", "s.json"),
    ] {
        let run = folder.shell(&format!("toroidal {command} --json -o {file} | head -c 50"));
        assert!(folder.bytes(file).len() > 50_000 && run.err.is_empty(), "{command}: {}", run.err);
    }
    folder.write("many.g6", "D~{\n".repeat(3000));
    folder.shell("toroidal embed many.g6 --json -o all.g6 | head -1");
    assert_eq!(folder.read("all.g6").lines().count(), 3000);
}

#[cfg(unix)]
#[test]
fn an_output_that_is_the_input_must_keep_its_graphs() {
    let (folder, edges, graphs) = (Folder::new(), "a,b\nb,c\nc,a\nc,d\n", "C~\nD~{\nE~~w\nF~~~w\n");
    folder.write("in.csv", edges);
    folder.write("in.g6", graphs);
    folder.shell("ln -s in.g6 soft.g6; ln in.g6 hard.g6; mkdir sub");
    for line in [
        "spectrum in.csv -o in.csv",
        "spectrum in.csv -o sub/../in.csv",
        "convert in.g6 --shard 0/4 -o in.g6",
        "convert in.g6 --shard 0/4 -o soft.g6",
        "convert hard.g6 --shard 0/4 -o in.g6",
        "convert - --shard 0/4 -o in.g6 < in.g6",
        "embed in.g6 --keep planar -o in.g6",
    ] {
        let run = folder.shell(&format!("toroidal {line}"));
        assert!(run.status == 2 && run.err.contains("is also the input"), "{line}: {}", run.err);
        assert_eq!([folder.read("in.csv"), folder.read("in.g6")], [edges, graphs], "{line}");
    }
    folder.ok("convert in.g6 -o in.g6", "");
    assert_eq!(folder.read("in.g6"), graphs);
    folder.ok("draw K7 -o k7.json", "");
    folder.ok("draw k7.json -o k7.json", "");
}

#[cfg(unix)]
#[test]
fn a_hang_up_ends_no_run_under_nohup() {
    // The run has begun once it opens its input, and cannot end before that is closed.
    let line = "mkfifo in; nohup toroidal embed in --json > out & exec 3> in; kill -HUP $!; \
                sleep 0.2; echo 'F~~~w' >&3; exec 3>&-; wait $!";
    let folder = Folder::new();
    assert_eq!(folder.shell(line).status, 0);
    assert!(folder.read("out").contains("\"toroidal\""));
}

#[test]
fn an_obstruction_and_all_surfaces_can_be_written() {
    let folder = Folder::new();
    assert!(folder.run("embed K8 --obstruction -o o.g6", "").err.contains("--obstruction-only"));
    folder.ok("embed K8 --obstruction-only -o o.g6", "");
    let part = &folder.run("embed o.g6 --json", "").objects()[0];
    assert!(part["verdict"] == "not-toroidal" && part["edges"].as_array().unwrap().len() < 28);

    let all = &folder.run("xyz desargues --all --json -o s{}.json", "").objects()[0];
    assert!(all["surfaces"].is_u64());
    let count = folder.run("xyz hex:6,6 --ignore-embedding --all --json -o s{}.g6", "").objects();
    for number in 1..=count[0]["surfaces"].as_u64().unwrap() {
        assert!(!folder.bytes(&format!("s{number}.g6")).is_empty());
    }
}

#[test]
fn a_large_map_after_a_small_one_gets_the_header_that_names_the_order() {
    let folder = Folder::new();
    let maps = ["K7", "grid:20,20"].map(|name| folder.ok(&format!("embed {name} --json"), ""));
    folder.ok("convert - -o mixed.pc", &maps.concat());
    assert!(folder.bytes("mixed.pc").starts_with(b">>planar_code le<<"));
    let back = folder.run("convert mixed.pc --json -o back.g6", "").objects();
    assert!(back[0]["vertices"] == 7 && back[1]["vertices"] == 400);
}
