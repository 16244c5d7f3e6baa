//! Weights, attributes and cosets from the command line, and the notes on what was read.

use serde_json::json;

use crate::running::{Folder, checked_drawings, run};

const WEIGHTED: &str = include_str!("../../../io/tests/spellings/other/weighted.csv");

#[test]
fn the_spectrum_takes_weights_only_when_asked() {
    let cases = [
        ("", "0.000000 2.000000 4.000000 4.000000"),
        ("--weights", "0.000000 1.866282 2.446505 6.187213"),
        ("--weights --normalised", "0.000000 0.989025 1.205109 1.805866"),
        ("--normalized", "0.000000 1.000000 1.333333 1.666667"),
    ];
    for (flags, expected) in cases {
        let run = Folder::new().run(format!("spectrum - --json {flags}").trim(), WEIGHTED);
        let values = run.objects()[0]["eigenvalues"].as_array().unwrap().clone();
        let values = Vec::from_iter(values.iter().map(|x| format!("{:.6}", x.as_f64().unwrap())));
        assert_eq!(values.join(" "), expected);
        assert_eq!(
            run.err.contains("weights of the edges are left out"),
            !flags.contains("--weights")
        );
    }
    for command in ["spectrum", "draw", "planes"] {
        run(&[command, "-", "--weights"], "a b 1\nb c -2\n").assert_fails(1, "from \"b\" to \"c\"");
    }
}

#[test]
fn the_spectral_method_finds_the_automorphisms_that_keep_the_weights() {
    let row = |v: usize| format!("{v} {} 1.5\n{v} {} 4\n", (v + 6) % 36, v / 6 * 6 + (v + 1) % 6);
    let grid = String::from_iter((0..36).map(row));
    let planes = run(&["planes", "-", "--weights", "--json"], &grid).objects();
    assert!((planes[0]["planes"][0]["eigenvalue"].as_f64().unwrap() - 1.5).abs() < 1e-9);
    let drawn = run(&["draw", "-", "--method", "spectral", "--weights", "--json"], &grid);
    assert_eq!(checked_drawings(&drawn)[0]["verdict"], "toroidal");
}

#[test]
fn a_saved_drawing_keeps_weights_and_attributes() {
    let folder = Folder::new();
    folder.ok("draw - -o saved.json", "graph { a [club=Hi]; a -- b [weight=2]; b -- c }");
    folder.ok("convert saved.json -o saved.graphml", "");
    let back = &folder.run("embed saved.graphml --json", "").objects()[0];
    assert_eq!(
        (&back["weights"], &back["attributes"][0]["club"]),
        (&json!([2.0, null]), &json!("Hi"))
    );
    assert!(folder.run("convert saved.json -o saved.g6", "").err.contains("the weights"));
}

#[test]
fn a_note_is_one_line_and_comes_once() {
    let laplacian = "2 -1 -1\n-1 2 -1\n-1 -1 2\n\n";
    let run = run(&["embed", "-", "--json"], &laplacian.repeat(3));
    assert_eq!((run.objects().len(), run.err.lines().count()), (3, 1));
    assert!(run.err.contains("Laplacian"));
}

#[test]
fn cosets_of_a_group_by_name_in_a_file_and_in_a_saved_drawing() {
    let folder = Folder::new();
    folder.write("group.g", "Group([ (1,2), (1,2,3,4) ])");
    folder.ok("draw S4 -o saved.json", "");
    for source in ["S4", "group.g", "saved.json"] {
        let answer = folder.run(&format!("embed {source} --subgroup b --json"), "").objects();
        assert_eq!(answer[0]["labels"].as_array().unwrap().len(), 6, "{source}");
    }
    folder.run("embed - --subgroup a", "a b\n").assert_fails(1, "Cayley graph");
}
