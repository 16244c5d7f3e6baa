//! The files of `spellings/more`, and names as other programs write them.

use serde_json::Value;

use crate::running::{Folder, Run, run};

fn path(name: &str) -> String {
    format!("{}/../io/tests/spellings/more/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// `line` is a command, a file of the folder, and flags.
fn on_file(line: &str) -> Run {
    let mut words = Vec::from_iter(line.split(' ').map(String::from));
    words[1] = path(&words[1]);
    run(&Vec::from_iter(words.iter().map(String::as_str).chain(["--json"])), "")
}

fn size(run: &Run) -> [usize; 2] {
    let object = &run.objects()[0];
    ["labels", "edges"].map(|field| object[field].as_array().unwrap().len())
}

fn eigenvalues(run: &Run) -> Vec<f64> {
    serde_json::from_value(run.objects()[0]["eigenvalues"].clone()).unwrap()
}

#[test]
fn each_file_is_read_with_its_note() {
    for (file, expected, note) in [
        ("lists.mmd", [6, 9], ""),
        ("edge-text.mmd", [3, 2], ""),
        ("shapes.mmd", [5, 5], ""),
        ("multiline.adjlist", [7, 21], ""),
        ("rustworkx.json", [5, 10], ""),
        ("two-solids.stl", [16, 48], ""),
        ("sage-faces.txt", [5, 8], ""),
        ("rotation-dict.txt", [4, 6], "--format rotations"),
        ("tetrahedra.txt --format simplices", [8, 24], ""),
        ("out.dynamic", [5, 9], ""),
        ("no-size.mtx --format edges", [5, 6], ""),
        ("presentation-gap.txt", [10, 15], ""),
        ("presentation-sympy.txt", [10, 15], ""),
        ("terminated-from-0.txt", [6, 12], ""),
        ("terminated-no-header.txt", [6, 12], ""),
        ("octahedron.dre", [6, 12], ""),
        ("k5-weighted.lgl", [5, 10], ""),
        ("named-subgraphs.dot", [6, 9], ""),
        ("described.net", [4, 4], ""),
        ("glued-header.off", [4, 6], ""),
        ("escaped-quotes.gml", [2, 1], ""),
        ("named-generators-group.gap", [12, 18], ""),
    ] {
        let run = on_file(&format!("embed {file}"));
        assert_eq!(size(&run), expected, "{file}");
        assert!(run.err.contains(note), "{file}: {}", run.err);
    }
}

#[test]
fn what_is_guessed_dropped_or_refused_is_said() {
    for (line, status, words) in [
        ("embed arrows-space-list.txt", 0, "x y z"),
        ("embed tetrahedra.txt --ignore-embedding", 0, "--format simplices"),
        ("embed mostly-both-ways.csv", 0, "--simplify"),
        ("embed unused-vertices.obj", 0, "4 vertices are in no face"),
        ("embed dir-back.dot", 0, "dir"),
        ("embed invisible.dot", 0, "invis"),
        ("embed nearest-neighbour.mtx", 0, "not symmetric"),
        ("spectrum normalised-laplacian.txt --weights", 0, "--normalised"),
        ("embed gephi-nodes.csv", 1, "table of nodes"),
        ("embed no-size.mtx", 1, "--format edges"),
        ("embed dot-after-log.dot", 1, "digraph"),
        ("upward mixed.graphml", 1, "no direction"),
    ] {
        let run = on_file(line);
        assert!(run.status == status && run.err.contains(words), "{line}: {}", run.err);
    }
}

#[test]
fn labels_weights_and_rotations_are_those_of_the_file() {
    let field = |line: &str, name: &str| -> Value { on_file(line).objects()[0][name].clone() };
    assert_eq!(field("embed yed.graphml", "labels"), serde_json::json!(["oak", "elm", "ash"]));
    assert_eq!(field("embed repeated.mtx", "weights"), serde_json::json!([3.0, 1.0]));
    assert_eq!(field("genus rotation-dict.txt --format rotations", "genus"), 1);
    assert_eq!(field("embed sage-faces.txt", "faces").as_array().unwrap().len(), 5);
    let mesh = eigenvalues(&on_file("spectrum unused-vertices.obj --largest-component"));
    assert_eq!(Vec::from_iter(mesh.iter().map(|x| x.round())), [0.0, 4.0, 4.0, 4.0, 6.0, 6.0]);
    assert!(on_file("spectrum unused-vertices.obj").err.contains("--largest-component"));
    let bridge = on_file("spectrum weak-bridge.csv --weights");
    assert!(
        eigenvalues(&bridge)[1] < 1e-15 && bridge.err.contains("rounding of 0"),
        "{}",
        bridge.err
    );

    let folder = Folder::new();
    folder.write("breaks.dot", std::fs::read(path("line-breaks.dot")).unwrap());
    folder.ok("draw breaks.dot -o breaks.svg", "");
    assert!(!folder.read("breaks.svg").contains("\\n"));
}

#[test]
fn names_mean_what_their_programs_mean() {
    for (words, expected) in [
        (&["CoxeterGroup(['H',3])", "--subgroup", "s1,s2"][..], 20),
        (&["nx.complete_graph([1,2,3,4])"], 4),
        (&["bicycle:1,7,-2:1+x+y,1+y+x"], 28),
        (&["D_5 = <r,s | r^5, s^2, (rs)^2>"], 10),
    ] {
        assert_eq!(size(&run(&[&["draw", "--json"], words].concat(), ""))[0], expected);
    }
    assert_eq!(size(&run(&["embed", "nx.Graph([(0,1),(1,0),(1,2)])", "--json"], "")), [3, 2]);
    assert!(run(&["embed", "C2 x D8"], "").err.contains("GAP"));
    assert_eq!(
        run(&["draw", "Z4", "--cosets", "auto", "--json"], "").objects()[0]["method"],
        "cosets"
    );
    for (name, cause) in [
        ("WeylGroup(['A',2,1])", "infinite"),
        ("A4^8", "429981696"),
        ("S3^20", "3656158440062976"),
        ("S4^9", "2641807540224"),
        ("coxeter:A12", "6227020800"),
        ("coxeter:E8", "696729600"),
    ] {
        run(&["embed", name], "").assert_fails(1, cause);
    }
}

#[test]
fn a_token_that_is_unlike_its_neighbours_is_no_label() {
    for text in [
        "N=4 M=4\n0 1\n1 2\n2 3\n3 0\n",
        "0 1\n1 2\n2 3\n3 0\n*Edges 4\n",
        "0 1\n1 2\n2 3\n3 4;\n4 0\n",
        "1 2\n2 3\n3 1\n-1\n",
        "1 2\n2 3\n3 1\n3 4\n-1 -1\n",
    ] {
        let run = run(&["embed", "-"], text);
        assert!(run.status == 1 && !run.err.contains("--format adjlist"), "{text}: {}", run.err);
    }
}

#[test]
fn short_edge_lists_with_further_columns_are_read() {
    assert_eq!(size(&run(&["embed", "-", "--json"], "a b friend\n")), [2, 1]);
    let timed = "1 2 5 7\n2 3 1 9\n3 1 4 2\n3 4 1 1\n4 1 2 2\n";
    assert_eq!(size(&run(&["embed", "-", "--json"], timed)), [4, 5]);
}

#[test]
fn titles_remarks_and_comments_are_passed_over() {
    for text in [
        "Who knows whom\n,a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n",
        ",a,b,c,remark\na,0,1,1,new\nb,1,0,1,\nc,1,1,0,left in May\n",
        "// saved on Monday\n{\"nodes\": [{\"id\": 0}, {\"id\": 1}, {\"id\": 2}], \"links\": [{\"source\": 0, \
         \"target\": 1}, {\"source\": 1, \"target\": 2}, {\"source\": 0, \"target\": 2}]}\n",
    ] {
        assert_eq!(size(&run(&["embed", "-", "--json"], text)), [3, 3], "{text}");
    }
}
