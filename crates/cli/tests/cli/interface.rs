//! Flags, fields and files.

use std::fs;

use serde_json::json;

use crate::running::{checked_drawings, command, feed, run};

#[test]
fn the_main_job() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = ["draw", "heawood", "-o", "h.SVG", "-o", "h.json", "--dual"];
    let drawn = feed(command().args(arguments).current_dir(&folder), "");
    assert!(drawn.status == 0 && drawn.out.contains("crossing-free") && drawn.err.is_empty());
    let svg = fs::read_to_string(folder.path().join("h.SVG")).unwrap();
    assert_eq!(svg.matches("class=\"faces\"").count(), 7);
    assert!(
        svg.contains("class=\"dual\"") && svg.contains(">13</text>") && svg.ends_with("</svg>\n")
    );
    assert_eq!(feed(command().args(["check", "h.json"]).current_dir(&folder), "").status, 0);
}

#[test]
fn a_drawing_keeps_labels_and_directions() {
    let drawn = run(&["draw", "-", "--json"], "b a\nb 007\n7 007\n");
    let [drawing] = &checked_drawings(&drawn)[..] else { panic!("not one drawing") };
    assert_eq!((&drawing["format"], &drawing["version"]), (&json!("toroidal-drawing"), &json!(1)));
    assert_eq!(drawing["labels"], json!(["b", "a", "007", "7"]));
    assert_eq!([&drawing["edges"][2][0], &drawing["edges"][2][1]], [3, 2]);
}

#[test]
fn labels_stay_text() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = ["draw", "-", "-o", "x.svg", "--labels", "always"];
    assert_eq!(feed(command().args(arguments).current_dir(&folder), "<b>& \u{1b}[2J\n").status, 0);
    let svg = fs::read_to_string(folder.path().join("x.svg")).unwrap();
    assert!(svg.contains("&lt;b&gt;&amp;") && !svg.contains(['\u{1b}']) && !svg.contains("<b>"));
    let drawing = r#"{"labels":["\u001b[2J","b"],"positions":[[0,0],[0,0]],"edges":[]}"#;
    let checked = run(&["check", "-"], drawing);
    assert!(checked.out.contains("share a position") && !checked.out.contains('\u{1b}'));
}

#[test]
fn many_graphs_come_in_order_and_get_numbered_files() {
    let (folder, graphs) = (tempfile::tempdir().unwrap(), "F~~~w\nG~~~~{\nC~\n");
    let drawn =
        feed(command().args(["draw", "-", "--json", "-o", "g{}.svg"]).current_dir(&folder), graphs);
    let verdicts = Vec::from_iter(checked_drawings(&drawn).iter().map(|d| d["verdict"].clone()));
    assert_eq!(verdicts, ["toroidal", "not-toroidal", "planar"]);
    for (number, verdict) in (1..).zip(["toroidal", "not-toroidal", "planar"]) {
        let svg = std::fs::read_to_string(folder.path().join(format!("g{number}.svg"))).unwrap();
        assert!(svg.contains(&format!("<desc>{verdict},")), "g{number}.svg is another graph's");
    }
    assert!(run(&["draw", "-"], graphs).out.contains("not-toroidal: 1"));
    feed(command().args(["draw", "-", "-o", "one.svg"]).current_dir(&folder), graphs)
        .assert_fails(2, "{}");
}

#[test]
fn the_thread_count_changes_nothing() {
    for graph in ["K10", "hex:70,50", "gp:1500,7"] {
        for command in ["draw", "spectrum"] {
            let on = |threads| {
                run(&[command, graph, "--json", "--seed", "5", "--threads", threads], "").out
            };
            assert!(!on("1").is_empty() && on("1") == on("3"), "{command} {graph}");
        }
    }
}

#[test]
fn spectrum_lists_repeats() {
    let spectrum = &run(&["spectrum", "grid:4,4", "-k", "5", "--json"], "").objects()[0];
    let values: Vec<f64> = serde_json::from_value(spectrum["eigenvalues"].clone()).unwrap();
    assert_eq!(
        Vec::from_iter(values.iter().map(|x| (x * 1e9).round() / 1e9)),
        [0.0, 2.0, 2.0, 2.0, 2.0]
    );
    assert!(spectrum["residual"].as_f64().unwrap() < 1e-12);
}

#[test]
fn a_graph_out_of_time_is_still_drawn() {
    let drawing = &checked_drawings(&run(&["draw", "dyck", "--json", "--time-limit", "0"], ""))[0];
    assert_eq!(drawing["verdict"], "unknown");
}

#[test]
fn a_spectral_drawing_says_when_vertices_share_a_point() {
    for (graph, dimensions, points) in
        [("grid:3,12", "2", 12), ("grid:3,400", "2", 400), ("cube", "3", 8)]
    {
        let drawn = run(&["spectrum", graph, "--dimensions", dimensions, "--json"], "");
        assert_eq!(drawn.objects()[0]["distinct_points"], points, "{graph}");
        let is_told = drawn.err.contains(&format!("vertices on {points} points"));
        assert_eq!(is_told, graph != "cube", "{}", drawn.err);
    }
}
