//! Spectra by representations, whole spectra, and those of the adjacency matrix.

use serde_json::{Value, json};

use crate::running::{Folder, feed, has_gpu, outside, run};

/// Under this limit on size, no group here is listed.
const UNLISTED: &str = "--max-size 300";

fn spectrum_of(line: &str, input: &str) -> Value {
    let words = ["spectrum", "--json"].into_iter().chain(line.split_whitespace());
    run(&Vec::from_iter(words), input).objects().remove(0)
}

fn spectrum(line: &str) -> Value {
    spectrum_of(line, "")
}

/// With their repeats.
fn values(object: &Value) -> Vec<f64> {
    let numbers = |name: &str| serde_json::from_value::<Vec<f64>>(object[name].clone());
    numbers("eigenvalues").unwrap_or_else(|_| {
        let pairs =
            numbers("distinct").unwrap().into_iter().zip(numbers("multiplicities").unwrap());
        pairs.flat_map(|(value, times)| vec![value; times as usize]).collect()
    })
}

fn assert_agree(found: &[f64], expected: &[f64], what: &str) {
    assert_eq!(found.len(), expected.len(), "{what}");
    let worst = found.iter().zip(expected).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    assert!(worst < 1e-7, "{what}: off by {worst}");
}

/// Those of numpy, for the bare graph: of the Laplacian, and of the adjacency matrix.
fn dense(graph: &str) -> Option<[Vec<f64>; 2]> {
    let folder = Folder::new();
    folder.ok(&format!("convert {graph} -o g.s6"), "");
    let answer = feed(outside("networkx")?.arg("dense_spectra"), &folder.read("g.s6"));
    serde_json::from_value(answer.objects().remove(0)).ok()
}

#[test]
fn whole_spectra_and_their_ends_agree_with_a_dense_solver() {
    let symmetric =
        ["lrx:6", "pancake:5", "cayley:(2,9,4)(5,7),(2,4,5,7,8,9),(7,8)", "cayley:(1,2)"];
    let alternating = ["A4", "A5", "A6", "cayley:(1,2,3)"];
    let induced = [
        "SL(2,7)",
        "PSL(2,9)",
        "PSL(2,8)",
        "GL(2,4)",
        "lps:5,13",
        "burnt-pancake:4",
        "heisenberg:6",
    ];
    let listed =
        ["hex:24,23,5", "lift:20,18:(0,1,0,0),(1,2,1,0),(0,2,0,1),(0,0,1,1)", "coxeter:H3", "K3,4"];
    for graph in [&symmetric[..], &alternating, &induced, &listed].concat() {
        let Some([laplacian, adjacency]) = dense(graph) else { return };
        let whole = spectrum(&format!("{graph} --all"));
        assert_agree(&values(&whole), &laplacian, graph);
        let distinct = laplacian.chunk_by(|a, b| b - a < 1e-9).map(<[f64]>::len);
        assert_eq!(whole["multiplicities"], Value::from_iter(distinct), "{graph}");
        assert_agree(&values(&spectrum(&format!("{graph} --all --adjacency"))), &adjacency, graph);

        let limit = if listed.contains(&graph) { "" } else { UNLISTED };
        let (count, rest) = (laplacian.len().min(25), laplacian.len().saturating_sub(25));
        for (flags, expected) in [
            ("", &laplacian[..count]),
            ("--highest", &laplacian[rest..]),
            ("--adjacency", &adjacency[..count]),
            ("--adjacency --highest", &adjacency[rest..]),
        ] {
            let line = format!("{graph} -k 25 {flags} {limit}");
            assert_agree(&values(&spectrum(&line)), expected, &line);
        }
    }
}

#[test]
fn blocks_that_are_iterated_agree_with_the_listed_graph() {
    let backends = ["cpu"].into_iter().chain(has_gpu().then_some("gpu"));
    let backends = Vec::from_iter(backends);
    for graph in ["cayley:(1,5,2,9)(3,7,8),(1,2,3,4,5,6,7,8,9)", "SL(2,17)", "M11"] {
        let listed = spectrum(&format!("{graph} -k 40 --backend cpu"));
        for backend in &backends {
            let unlisted = spectrum(&format!("{graph} -k 40 {UNLISTED} --backend {backend}"));
            assert_agree(&values(&unlisted), &values(&listed), graph);
            assert_eq!(unlisted["cut"], listed["cut"], "{graph}");
            assert!(unlisted["residual"].as_f64().unwrap() < 1e-8);
        }
    }
}

#[test]
fn an_orbit_has_the_spectrum_of_the_cosets_of_its_stabiliser() {
    for (group, colours, stabiliser) in [
        ("lrx:7", "x,x,x,y,y,z,w", "(1,2),(2,3),(4,5)"),
        ("A6", "0,0,1,2,3,3", "(1,2)(5,6)"),
        ("A5", "0,1,2,3,4", "()"),
        ("cayley:(1,2,3,4,5,6),(2,6)(3,5)", "1,0,0,0,0,0", "(2,6)(3,5)"),
    ] {
        let cosets = values(&spectrum(&format!("{group} --subgroup {stabiliser} --all")));
        assert_agree(
            &values(&spectrum(&format!("{group} --orbit {colours} --all"))),
            &cosets,
            group,
        );
        assert_agree(
            &values(&spectrum(&format!("{group} --orbit {colours} -k 5"))),
            &cosets[..5],
            group,
        );
    }
    // Its blocks occur once each, and by the reflection most eigenvalues in them twice.
    let necklaces =
        "cayley:(1,2,3,4,5,6,7,8,9,10,11,12),(1,2),(1,7) --orbit 0,0,0,0,0,0,1,1,1,1,1,1";
    let all = values(&spectrum(&format!("{necklaces} --all")));
    assert_agree(
        &values(&spectrum(&format!("{necklaces} -k 12 --highest"))),
        &all[924 - 12..],
        necklaces,
    );
}

#[test]
fn large_groups_have_the_spectra_that_are_known() {
    let multiplicities = spectrum("S9 --all")["multiplicities"].take();
    assert_eq!(
        serde_json::from_value::<Vec<u64>>(multiplicities).unwrap().iter().sum::<u64>(),
        362_880
    );
    // By Aldous's conjecture, which is proved, the gap is that of the path.
    let gap = 2.0 - 2.0 * (std::f64::consts::PI / 11.0).cos();
    let sorting = spectrum("bubble-sort:11 -k 11");
    assert_agree(&values(&sorting), &[&[0.0][..], &[gap; 10]].concat(), "bubble-sort");
    assert_eq!((&sorting["cut"], &sorting["ramanujan"]), (&json!(false), &json!(false)));
    assert_agree(&values(&spectrum("pancake:11 -k 2 --normalised")), &[0.0, 0.1], "pancake");
}

#[test]
fn a_regular_graph_is_said_to_be_ramanujan_or_not() {
    for (line, verdict) in [
        ("petersen", Some(true)),
        ("heawood -k 1", Some(true)),
        ("K5 --normalised", Some(true)),
        ("lps:5,29 --max-size 300", Some(true)),
        ("lps:5,13 --max-size 300 --highest", Some(true)),
        ("lps:5,13 --all", Some(true)),
        ("grid:20,20", Some(false)),
        // Only its high end fails.
        ("circulant:17,1,3,5,7 -k 2", Some(false)),
        ("K3,4", None),
        ("C7", None),
    ] {
        let summary = Folder::new().ok(&format!("spectrum {line}"), "");
        let said = summary.contains("Ramanujan").then(|| !summary.contains("not a Ramanujan"));
        assert_eq!(said, verdict, "{line}");
        assert_eq!(spectrum(&format!("{line} --adjacency"))["ramanujan"], json!(verdict), "{line}");
    }
    assert_eq!(spectrum_of("- --adjacency", "G~?GW[\n")["ramanujan"], false, "two copies of K4");
}

#[test]
fn the_adjacency_matrix_has_weights_loops_and_many_components() {
    let edges = "a b 3\nb c 4\nd d 0.5\n";
    for flags in ["--all", "-k 4"] {
        let found = spectrum_of(&format!("- --adjacency --weights {flags}"), edges);
        assert_agree(&values(&found), &[-5.0, 0.0, 1.0, 5.0], flags);
    }
}

#[test]
fn files_get_the_eigenvalues_their_density_or_the_bands() {
    let folder = Folder::new();
    folder.ok("spectrum K4 --all --adjacency -o k.csv -o k.svg -o k.json", "");
    let rows = Vec::from_iter(
        folder.read("k.csv").lines().map(|row| row.rsplit(',').next().unwrap().to_owned()),
    );
    assert_eq!(rows, ["multiplicity", "3", "1"]);
    assert!(
        folder.read("k.svg").contains("multiplicity") && folder.read("k.json").contains("distinct")
    );
    for graph in ["hex:30,30", "hex:30,31,7"] {
        folder.ok(&format!("spectrum {graph} --all -o bands.svg"), "");
        assert!(
            folder.read("bands.svg").contains("1/3"),
            "the way does not pass a corner of the hexagon"
        );
    }
    let unlisted = folder.run("spectrum lrx:11 -k 3 -o low.csv", "");
    assert!(
        unlisted.err.contains("no eigenvectors") && folder.read("low.csv").contains("\n0.0,1\n")
    );
}

#[test]
fn what_cannot_be_done_is_refused_with_its_cause() {
    let folder = Folder::new();
    for (line, status, cause) in [
        ("K4 --all -k 3", 2, "--all cannot be used with --count"),
        ("K4 --all -o v.npy", 2, "the eigenvalues are written as"),
        ("K4 --adjacency -o a.svg", 2, "--all draws the density"),
        ("K4 --orbit 0,0,1,1", 1, "a colouring needs a group of permutations"),
        ("lrx:13 --all", 1, "a dense matrix of 21450 rows"),
        ("lrx:30", 1, "a block of at least"),
        ("rubik:3", 1, "too large for its spectrum"),
        ("lrx:12 -o a.svg", 1, "its eigenvalues alone need no list"),
    ] {
        folder.run(&format!("spectrum {line}"), "").assert_fails(status, cause);
    }
    let stopped = folder.run("spectrum pancake:14 --time-limit 0 --json", "");
    assert_eq!((stopped.status, &stopped.lines()[0]["verdict"]), (3, &json!("unknown")));
}
