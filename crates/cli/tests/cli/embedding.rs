//! The exact search from the command line: censuses, obstructions, and small awkward graphs.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::running::{checked_drawings, command, feed, run, shared, skip};
use crate::shared_data::{MESHES, foster_verdicts};

fn census(vertices: &str) -> Option<String> {
    let output = Command::new("nauty-geng").args(["-cq", vertices]).output();
    let output = output.inspect_err(|_| skip("nauty-geng")).ok()?;
    String::from_utf8(output.stdout).ok()
}

#[test]
fn the_census_matches_oeis_a319115() {
    for (vertices, [planar, toroidal, neither]) in
        [("7", [646, 207, 0]), ("8", [5974, 5128, 15]), ("9", [71_885, 184_985, 4210])]
    {
        let Some(graphs) = census(vertices) else { return };
        let totals = format!(
            "\nplanar: {planar}\ntoroidal: {toroidal}\nnot-toroidal: {neither}\nunknown: 0\n"
        );
        assert!(run(&["embed", "-"], &graphs).out.ends_with(&totals), "{vertices} vertices");
    }
}

#[test]
fn every_small_graph_that_embeds_is_drawn() {
    let (Some(seven), Some(eight)) = (census("7"), census("8")) else { return };
    assert!(
        checked_drawings(&run(&["draw", "-", "--json"], &seven))
            .iter()
            .all(|d| d["crossing_free"] == true)
    );
    for method in ["auto", "reduction"] {
        assert!(
            run(&["draw", "-", "--method", method], &eight).out.ends_with("crossing-free: 11102\n")
        );
    }
}

fn verdicts(objects: &[Value]) -> Vec<&str> {
    objects.iter().map(|object| object["verdict"].as_str().unwrap()).collect()
}

/// Each graph with each of its edges deleted, as JSON.
fn with_one_edge_less(objects: &[Value]) -> String {
    let mut text = String::new();
    for edges in objects.iter().map(|object| object["edges"].as_array().unwrap()) {
        for gone in 0..edges.len() {
            writeln!(text, "{}", json!({"edges": ([&edges[..gone], &edges[gone + 1..]].concat())}))
                .unwrap();
        }
    }
    text
}

#[test]
fn obstructions_are_refused_and_minimal() {
    for (file, count, is_minimal) in [
        ("connectivity-2", 68, false),
        ("cubic", 205, false),
        ("myrvold-woodcock-ulrigg", 78, true),
    ] {
        let Some(path) = shared(&format!("data/obstructions/{file}.g6")) else { return };
        let objects = run(&["embed", &path, "--json"], "").objects();
        assert_eq!(verdicts(&objects), vec!["not-toroidal"; count]);
        if is_minimal {
            let smaller = run(&["embed", "-", "--json"], &with_one_edge_less(&objects)).objects();
            assert!(verdicts(&smaller).iter().all(|&verdict| verdict == "toroidal"));
        }
    }
}

#[test]
fn the_foster_census_is_decided() {
    let (Some(graphs), Some(known)) = (shared("data/cubic/foster.s6"), foster_verdicts()) else {
        return;
    };
    let objects = run(&["embed", &graphs, "--json"], "").objects();
    assert_eq!(objects.len(), known.len());
    assert!(
        verdicts(&objects).iter().zip(&known).all(|(ours, known)| ours == known || known == "?")
    );
}

#[test]
fn meshes_are_drawn_without_their_faces_and_by_reduction() {
    for (mesh, flags) in
        MESHES.iter().flat_map(|mesh| [(mesh, "--ignore-embedding"), (mesh, "--method=reduction")])
    {
        let Some(path) = shared(&format!("data/meshes/{mesh}")) else { return };
        assert_eq!(
            checked_drawings(&run(&["draw", &path, "--json", flags], ""))[0]["crossing_free"],
            true,
            "{mesh}"
        );
    }
}

#[test]
fn awkward_graphs_get_their_verdicts_and_drawings() {
    let cases = [
        ("g6:?", "planar"),
        ("g6:@", "planar"),
        ("g6::An", "planar"),
        ("g6:EhH?", "planar"),
        ("g6:F~~~w", "toroidal"),
        ("g6:G~~~~{", "not-toroidal"),
        ("g6:E~{?", "toroidal"),
        ("g6:I~{?GKF@w", "not-toroidal"),
        ("g6::A_", "planar"),
        ("g6::@B", "planar"),
        ("g6:GhCGGG", "planar"),
        ("grid:3,12", "toroidal"),
        ("hex:2,2", "toroidal"),
        ("petersen", "toroidal"),
        ("K10", "not-toroidal"),
    ];
    for (graph, verdict) in cases {
        assert_eq!(
            run(&["embed", graph, "--json"], "").objects()[0]["verdict"],
            verdict,
            "{graph}"
        );
        for method in ["auto", "search", "reduction"] {
            let drawing =
                &checked_drawings(&run(&["draw", graph, "--json", "--method", method], ""))[0];
            assert!(
                drawing["verdict"] == verdict
                    && drawing["crossing_free"] == (verdict != "not-toroidal"),
                "{graph}"
            );
        }
        assert_eq!(
            checked_drawings(&run(&["draw", graph, "--json", "--method", "spectral"], "")).len(),
            1
        );
    }
}

#[test]
fn a_thousand_nested_triangles_pass_the_independent_checker() {
    let mut faces = toroidal_core::unstable::random::triangles(3, 3, 0, 0);
    toroidal_core::unstable::random::nest(&mut faces, 1000);
    let drawing = &checked_drawings(&run(&["draw", "-", "--json"], &format!("{faces:?}")))[0];
    assert!(
        drawing["crossing_free"] == true && drawing["positions"].as_array().unwrap().len() == 3009
    );
}

#[test]
fn embeddings_and_obstructions_are_listed() {
    let cube = run(&["embed", "g6:Gl_XIS", "--all", "--json"], "");
    assert_eq!(cube.objects()[0]["embeddings"].as_array().unwrap().len(), 5);
    assert_eq!(
        run(&["embed", "-", "--json"], &cube.out).objects()[0]["rotation"],
        cube.objects()[0]["rotation"]
    );
    let k8 = &run(&["embed", "K8", "--obstruction", "--json"], "").objects()[0];
    assert!((22..=25).contains(&k8["obstruction"].as_array().unwrap().len()));

    let folder = tempfile::tempdir().unwrap();
    let arguments = ["draw", "K5", "--all", "--json", "-o", "sheet.svg", "-o", "k5-{}.svg"];
    let drawings = checked_drawings(&feed(command().args(arguments).current_dir(&folder), ""));
    assert_eq!(drawings.iter().filter(|drawing| drawing["crossing_free"] == true).count(), 6);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 7);
    assert_eq!(
        fs::read_to_string(folder.path().join("sheet.svg"))
            .unwrap()
            .matches("class=\"cell\"")
            .count(),
        6
    );
}

#[test]
fn a_search_out_of_time_says_unknown() {
    for arguments in [
        ["embed", "dyck", "--time-limit", "0", "--json"],
        ["embed", "grid:2,40", "--all", "--time-limit=0.2", "--json"],
    ] {
        let late = run(&arguments, "");
        assert!(late.status == 3 && late.out.contains("\"verdict\":\"unknown\""), "{arguments:?}");
    }
}
