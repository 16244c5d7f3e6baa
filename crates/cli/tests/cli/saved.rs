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

#[test]
fn version_1_drawings_on_other_surfaces_open_whole() {
    for name in ["hyperbolic", "projective", "spherical", "klein"] {
        let saved: Value =
            serde_json::from_str(&std::fs::read_to_string(path(name)).unwrap()).unwrap();
        let opened = &run(&["convert", &path(name), "--to", "json"], "").objects()[0];
        assert_eq!(saved["format"], "toroidal-surface");
        // A lower bound is a claim that the file cannot prove, so it is not taken over.
        for (field, value) in
            saved.as_object().unwrap().iter().filter(|(field, _)| *field != "lower")
        {
            assert_eq!(&opened[field], value, "{field} of {name}");
        }
        assert_eq!(run(&["check", &path(name)], "").status, 0);
    }
}

#[test]
fn version_1_embeddings_and_tilings_open_whole() {
    for (name, command, fields) in [
        ("embed", "embed", &["verdict", "rotation", "faces"][..]),
        ("obstruction", "embed --obstruction", &["verdict", "obstruction"]),
        ("genus", "genus --non-orientable", &["upper", "rotation", "twisted", "euler"]),
        ("tiling", "draw", &["generators", "edge_generators"]),
    ] {
        let saved: Value =
            serde_json::from_str(&std::fs::read_to_string(path(name)).unwrap()).unwrap();
        let file = path(name);
        let opened =
            &run(&Vec::from_iter(command.split(' ').chain([&*file, "--json"])), "").objects()[0];
        for field in fields.iter().chain(&["name", "labels"]) {
            assert!(!saved[field].is_null() && opened[field] == saved[field], "{field} of {name}");
        }
        let ends = |object: &Value| {
            let edges = object["edges"].as_array().unwrap().iter();
            Vec::from_iter(edges.map(|edge| [edge[0].as_u64(), edge[1].as_u64()]))
        };
        assert_eq!(ends(opened), ends(&saved), "{name}");
    }
}
