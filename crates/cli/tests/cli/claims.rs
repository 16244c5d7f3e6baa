//! Summaries and pictures say what is so, and cheap results come first.

use serde_json::Value;

use crate::running::{Folder, checked_drawings, has_gpu, run, tool};

fn edge_list(edges: impl IntoIterator<Item = (usize, usize)>) -> String {
    edges.into_iter().map(|(u, v)| format!("{u} {v}\n")).collect()
}

fn clique(first: usize, order: usize) -> impl Iterator<Item = (usize, usize)> {
    (first..first + order).flat_map(move |v| (first..v).map(move |u| (u, v)))
}

fn crossings(graph: &str, aim: &str) -> u64 {
    let drawn = run(&["draw", "-", "--json", "--prefer", aim], graph);
    checked_drawings(&drawn)[0]["crossings"].as_u64().unwrap()
}

#[test]
fn only_the_blocks_that_need_crossings_get_them() {
    let chain = edge_list((0..20).flat_map(|block| clique(4 * block, 5)));
    let fewest = crossings(&chain, "crossings");
    assert!(fewest == 19 && fewest <= crossings(&chain, "auto"));
    let with_tail = edge_list(clique(0, 8).chain((7..3007).map(|v| (v, v + 1))));
    assert_eq!(["auto", "crossings"].map(|aim| crossings(&with_tail, aim)), [4, 4]);
}

#[test]
fn the_girth_bounds_the_genus_before_any_search() {
    let bounds = &run(&["genus", "pancake:7", "--time-limit", "0.5", "--json"], "").lines()[0];
    assert_eq!(bounds["lower"], 2521);
}

#[test]
fn a_summary_says_what_may_be_less_or_more() {
    assert!(run(&["draw", "Z3^3", "--surface", "auto"], "").out.contains("may be lower"));
    let weighted = String::from_iter(clique(0, 8).map(|(u, v)| format!("{u} {v} 2.5\n")));
    assert!(run(&["draw", "-", "--surface", "auto"], &weighted).err.contains("weights"));
    for (count, is_cut) in [("4", true), ("6", false)] {
        let line = ["spectrum", "petersen", "-k", count, "--json"];
        assert_eq!(run(&line[..4], "").out.contains("at least"), is_cut);
        assert_eq!(run(&line, "").objects()[0]["cut"], Value::from(is_cut));
    }
}

#[test]
fn pictures_leave_nothing_out() {
    let folder = Folder::new();
    folder.ok("draw K8 --surface auto --copies 0 -o k8.svg", "");
    let picture = folder.read("k8.svg");
    assert!((0..8).all(|vertex| picture.contains(&format!(">{vertex}</text>"))));

    // The six faces all touch each other.
    folder.ok("draw petersen --surface non-orientable -o tinted.svg", "");
    folder.ok("draw petersen --surface non-orientable --no-tints -o blank.svg", "");
    let fills = |name: &str| {
        let text = folder.read(name);
        let colours = text.split("fill=\"#").skip(1).map(|rest| rest[..6].to_owned());
        std::collections::BTreeSet::from_iter(colours)
    };
    assert!(fills("tinted.svg").difference(&fills("blank.svg")).count() >= 6);

    folder.ok("draw - -o arcs.svg", "digraph { a -> b -> c -> a }");
    folder.ok("draw - -o edges.svg", "graph { a -- b -- c -- a }");
    assert!(folder.read("arcs.svg").len() > folder.read("edges.svg").len());
}

#[test]
fn graphviz_keeps_a_name_that_begins_with_a_percent_sign() {
    let (folder, Some(_)) = (Folder::new(), tool("dot")) else { return };
    folder.ok("convert - -o named.dot", "source,target\n%own,b\n");
    assert!(folder.shell("dot -Tsvg named.dot").out.contains(">%own</text>"));
}

#[cfg(target_os = "linux")]
#[test]
fn default_attributes_are_shared() {
    let defaults = String::from_iter((0..5000).map(|key| format!("k{key}=1 ")));
    let nodes = String::from_iter((0..50_000).map(|node| format!("{node} ")));
    let folder = Folder::new();
    folder.write("many.dot", format!("graph {{ node [{defaults}] {nodes} 0 -- 1 }}"));
    // A copy for each node would take gigabytes.
    let run = folder.shell("ulimit -d 1000000; toroidal embed many.dot --threads 2");
    assert!(run.out.contains("50000 vertices"), "{}", run.err);
}

#[test]
fn a_refusal_never_echoes_a_long_input() {
    let name = format!("cayley:{}", "(1,2),".repeat(5000));
    for refused in
        [run(&["embed", &format!("{name}(")], ""), run(&["embed", "-"], &name[7..20_000])]
    {
        assert!(refused.status != 0 && refused.err.len() < 600, "{}", refused.err);
    }
}

#[test]
fn a_hurried_drawing_takes_any_small_graph() {
    // With no vertex or no edge; a loop; an edge and a lone vertex; a triangle; a forest.
    let graphs = "?\n@\nB?\n:@B\nB_\nBw\nEhH?\n";
    for aim in ["auto", "crossings", "distances", "symmetry"] {
        let line = ["draw", "-", "--json", "--prefer", aim, "--time-limit", "1e-9"];
        assert_eq!(checked_drawings(&run(&line, graphs)).len(), 7);
    }
}

#[test]
fn a_pdf_holds_over_a_million_shapes() {
    let (folder, Some(_)) = (Folder::new(), tool("pdfinfo")) else { return };
    folder.ok("draw grid:1050,1050 -o large.pdf", "");
    assert!(folder.shell("pdfinfo large.pdf").out.contains("Page size"));
    // No vertex takes less than some bytes.
    assert!(folder.bytes("large.pdf").len() > 4 * 1050 * 1050);
}

#[test]
fn the_highest_eigenvalues_come_under_the_gpu_backend() {
    if !has_gpu() {
        return;
    }
    let wheel = edge_list((1..=400).flat_map(|v| [(0, v), (v, v % 400 + 1)]));
    for (graph, input, top) in [("hypercube:9", "", 18.0), ("-", &*wheel, 401.0)] {
        let found = run(&["spectrum", graph, "--highest", "--backend", "gpu", "--json"], input);
        assert!((found.objects()[0]["eigenvalues"][9].as_f64().unwrap() - top).abs() < 1e-6);
    }
}
