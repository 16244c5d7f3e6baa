//! Files of format version 1, which must open whole in every release. Never write them anew.

use serde_json::Value;

use crate::running::run;

fn path(name: &str) -> String {
    format!("{}/tests/saved/{name}.v1.json", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn version_1_drawings_open_whole() {
    let drawn = [
        "labels",
        "edges",
        "verdict",
        "name",
        "cell",
        "positions",
        "bends",
        "crossings",
        "generators",
        "edge_generators",
        "torus",
        "classes",
        "directed",
        "points",
        "euler",
    ];
    for (name, command) in
        [("drawing", "draw"), ("cayley", "draw"), ("upward", "upward"), ("xyz", "xyz")]
    {
        let saved: Value =
            serde_json::from_str(&std::fs::read_to_string(path(name)).unwrap()).unwrap();
        for arguments in
            [&[command, &path(name), "--json"][..], &["convert", &path(name), "--to", "json"]]
        {
            let opened = &run(arguments, "").objects()[0];
            for field in drawn.iter().filter(|field| !saved[field].is_null()) {
                assert_eq!(opened[field], saved[field], "{field} of {name}, by {}", arguments[0]);
            }
        }
        assert!(name == "xyz" || run(&["check", &path(name)], "").status == 0);
    }
}

#[test]
fn a_version_1_benchmark_can_be_compared() {
    assert_eq!(
        run(&["bench", "--compare", &path("bench"), &path("bench"), "--json"], "").objects().len(),
        2
    );
}
