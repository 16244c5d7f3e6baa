//! Files that other programs write for us, and read from us.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::running::{Folder, feed, outside, tool};

/// Labels that mean something in TeX, DOT, XML or a spreadsheet.
pub(crate) const AWKWARD: &str = "Zürich <b>&\n<b>& \\input{x}\n\\input{x} $x_1^%~#\n$x_1^%~# =1+1\n=1+1 漢字\n漢字 a\\\na\\ Zürich\n";

/// The edges of one of our objects, by label.
pub(crate) fn edges(object: &Value) -> BTreeSet<[String; 2]> {
    let label =
        |v: &Value| object["labels"][v.as_u64().unwrap() as usize].as_str().unwrap().to_owned();
    let ends =
        object["edges"].as_array().unwrap().iter().map(|edge| [label(&edge[0]), label(&edge[1])]);
    ends.map(|[u, v]| if u < v { [u, v] } else { [v, u] }).collect()
}

#[test]
fn networkx_writes_for_us_and_reads_from_us() {
    let (folder, Some(mut python)) = (Folder::new(), outside("networkx")) else { return };
    let pairs =
        |list: &Value| serde_json::from_value::<BTreeSet<[String; 2]>>(list.clone()).unwrap();
    let written =
        pairs(&feed(python.arg("write_with_networkx").current_dir(folder.path()), "").objects()[0]);
    let ours =
        |source: &str| edges(&folder.run(&format!("embed {source} --json"), "").objects()[0]);
    for file in ["nx.txt", "nx.gml", "nx.graphml"] {
        assert_eq!(ours(file), written, "{file}");
    }
    folder.ok("draw nx.gml -o our.graphml", "");
    folder.ok("convert gp:40,3 -o our.g6 -o our.s6 -o our.txt", "");
    let files = ["read_with_networkx", "our.graphml", "our.g6", "our.s6", "our.txt"];
    let read =
        feed(outside("networkx").unwrap().args(files).current_dir(folder.path()), "").objects();
    assert_eq!(pairs(&read[0]), written);
    assert!(read[1..].iter().all(|list| pairs(list) == ours("gp:40,3")));
    assert!(folder.read("our.graphml").contains("attr.name=\"x\""));
}

#[test]
fn nauty_writes_the_same_bytes() {
    let (folder, Some(_)) = (Folder::new(), tool("nauty-copyg")) else { return };
    let run = folder.shell(
        "set -e; for n in 1 2 4 5 7; do nauty-geng -q $n; done > all.g6
         for n in 8 16 63 70; do nauty-genrang -q -g -S1 -e9 $n 300; done >> all.g6
         nauty-copyg -sq all.g6 all.s6; nauty-copyg -iq all.g6 steps.s6
         nauty-geng -q 4 | nauty-directg -q > all.d6
         toroidal convert all.g6 --to s6 | cmp - all.s6
         toroidal convert all.s6 --to g6 | cmp - all.g6
         toroidal convert steps.s6 --to g6 | cmp - all.g6
         toroidal convert all.d6 --to d6 | cmp - all.d6
         nauty-geng -cq 6 | nauty-planarg -pq | toroidal embed -",
    );
    assert!(run.status == 0 && run.out.contains("\nplanar: 99\n"), "{}{}", run.out, run.err);
}

#[test]
fn pdflatex_compiles_our_tikz_and_poppler_opens_our_pdf() {
    let (folder, Some(_), Some(_)) = (Folder::new(), tool("pdflatex"), tool("pdfinfo")) else {
        return;
    };
    folder.ok("draw - --labels always -o flat.tex -o flat.pdf", AWKWARD);
    folder.ok("draw heawood --3d -o round.tex", "");
    folder.ok("draw S4 -o arrows.tex", "");
    folder.write("paper.tex", r"\documentclass{article}\usepackage{tikz}\begin{document}\input{flat}\input{round}\input{arrows}\end{document}");
    assert!(folder.shell("pdfinfo flat.pdf").out.contains("Pages:           1"));
    for file in ["flat", "paper"] {
        let run = folder.shell(&format!(
            "pdflatex -interaction=batchmode -halt-on-error {file} && pdftotext {file}.pdf -"
        ));
        assert!(
            run.status == 0 && run.out.contains("input{x}"),
            "{}{}",
            run.out,
            folder.read(&format!("{file}.log"))
        );
    }
}

#[test]
fn graphviz_reads_our_dot() {
    let (folder, Some(_)) = (Folder::new(), tool("neato")) else { return };
    folder.ok("draw - -o ours.dot", AWKWARD);
    let drawn = folder.shell("neato -n -Tsvg ours.dot");
    assert!(drawn.status == 0 && drawn.out.matches("class=\"edge\"").count() == 7, "{}", drawn.err);
    assert!(
        [">&lt;b&gt;&amp;<", ">\\input{x}<", ">a\\<"].iter().all(|text| drawn.out.contains(text)),
        "{}",
        drawn.out
    );
}

#[test]
fn trimesh_opens_our_models() {
    let (folder, Some(mut python)) = (Folder::new(), outside("trimesh")) else { return };
    folder.ok("draw heawood -o h.gltf -o h.glb", "");
    for extents in
        feed(python.args(["read_with_trimesh", "h.gltf", "h.glb"]).current_dir(folder.path()), "")
            .objects()
    {
        let [x, y, z]: [f64; 3] = serde_json::from_value(extents).unwrap();
        assert!(
            (x - 7.0).abs() < 0.5 && (y - 2.0).abs() < 0.5 && (z - 7.0).abs() < 0.5,
            "{x} {y} {z}"
        );
    }
}
