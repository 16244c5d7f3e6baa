//! Pictures of groups, PNG, chosen planes, and saved drawings.

use std::collections::BTreeSet;
use std::fs;

use crate::running::{checked_drawings, command, feed, run, shared};

#[test]
fn a_saved_cayley_graph_reads_back_whole() {
    let saved = run(&["draw", "wallpaper:p4,3,3", "--words", "--json"], "");
    let folder = tempfile::tempdir().unwrap();
    let again = feed(
        command().args(["draw", "-", "--json", "-o", "p4.svg"]).current_dir(&folder),
        &saved.out,
    );
    for field in
        ["positions", "edges", "cell", "labels", "generators", "edge_generators", "verdict"]
    {
        assert!(
            !saved.objects()[0][field].is_null()
                && saved.objects()[0][field] == again.objects()[0][field],
            "{field}"
        );
    }
    let svg = fs::read_to_string(folder.path().join("p4.svg")).unwrap();
    assert_eq!(
        ["edges", "arrows"].map(|class| svg.matches(&format!("class=\"{class}\"")).count()),
        [2, 1]
    );
    assert!(svg.contains("class=\"legend\""));
}

#[test]
fn gap_files_give_their_groups() {
    for (file, orders) in [("groups.txt", &[24, 16, 168, 7920][..]), ("sl2_3-regular.txt", &[24])] {
        let Some(path) = shared(&format!("data/formats/gap/{file}")) else { return };
        let graphs = run(&["embed", &path, "--json"], "").objects();
        assert_eq!(
            Vec::from_iter(graphs.iter().map(|graph| graph["labels"].as_array().unwrap().len())),
            orders
        );
    }
}

#[test]
fn png_is_neither_blank_nor_black() {
    let folder = tempfile::tempdir().unwrap();
    for arguments in [
        ["draw", "heawood"],
        ["draw", "grid:300,200"],
        ["draw", "cycle:20000"],
        ["spectrum", "cube"],
    ] {
        let drawn = feed(command().args(arguments).args(["-o", "x.png"]).current_dir(&folder), "");
        assert_eq!(drawn.status, 0, "{}", drawn.err);
        let bytes = std::io::Cursor::new(fs::read(folder.path().join("x.png")).unwrap());
        let mut reader = png::Decoder::new(bytes).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        let share = |wanted: fn(u8) -> bool| {
            pixels.chunks(4).filter(|p| wanted(p[0])).count() as f64 * 4.0 / pixels.len() as f64
        };
        assert!(share(|red| red < 240) > 0.002 && share(|red| red < 64) < 0.2, "{arguments:?}");
    }
}

#[test]
fn labels_beyond_ascii_are_set_in_png_and_pdf() {
    let folder = crate::running::Folder::new();
    for kind in ["png", "pdf"] {
        // Letters that were dropped, stripped of accents or set as boxes would make two of these alike.
        let pictures = ["Zurich", "Zürich", "Zérich", "Zλrich", "Zжrich", "Zrich"].map(|label| {
            folder.ok(&format!("draw - --labels always -o x.{kind}"), &format!("{label} Basel\n"));
            folder.bytes(&format!("x.{kind}"))
        });
        assert_eq!(BTreeSet::from_iter(&pictures).len(), pictures.len(), "{kind}");
    }
}

#[test]
fn planes_can_be_listed_and_chosen() {
    let turn = "(0,1,2,3,4,5,6)";
    let listed = &run(&["planes", "K7", "--automorphism", turn, "--json"], "").objects()[0];
    assert!(listed["automorphisms"][0] == turn && listed["planes"].as_array().unwrap().len() == 3);
    let chosen = |graph, pair| {
        checked_drawings(&run(&["draw", graph, "--planes", pair, "--json"], "")).remove(0)
    };
    assert_eq!(chosen("K7", "2,3")["crossing_free"], true);
    // The lowest planes of a long grid are harmonics of one direction.
    let harmonics =
        run(&["draw", "grid:20,3", "--planes", "1,2", "--json"], "").objects().remove(0);
    assert!(harmonics["crossing_free"] == false && harmonics["verdict"] == "unknown");
    run(&["draw", "K7", "--planes", "1,40"], "").assert_fails(1, "only 3 planes");
    run(&["planes", "frucht"], "").assert_fails(1, "no automorphism");
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("old.svg"), "old").unwrap();
    // Its input never ends, so it is still at work when the signal comes.
    let mut child = command();
    child.args(["draw", "-", "-o", "old.svg"]).current_dir(&folder);
    let mut child = child
        .stdin(std::process::Stdio::piped())
        .stderr(std::process::Stdio::null())
        .spawn()
        .unwrap();
    let _input = child.stdin.take();
    while fs::read_dir(&folder).unwrap().count() < 2 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    let signal = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &signal]).status().unwrap().success());
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(fs::read_to_string(folder.path().join("old.svg")).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
