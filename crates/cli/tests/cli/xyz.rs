//! `toroidal xyz`.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;
use toroidal::io::Reader;
use toroidal_core::unstable::random::relabelled;

use crate::running::{Folder, column, run, shared, tool};

/// The definition, from the JSON alone.
fn assert_xyz(answer: &Value) {
    let points: Vec<[i64; 3]> = serde_json::from_value(answer["points"].clone()).unwrap();
    let edges: Vec<[usize; 2]> = serde_json::from_value(answer["edges"].clone()).unwrap();
    let mut lines = BTreeMap::<_, Vec<usize>>::new();
    for (v, point) in points.iter().enumerate() {
        (0..3).for_each(|axis| {
            lines.entry((axis, point[(axis + 1) % 3], point[(axis + 2) % 3])).or_default().push(v)
        });
    }
    assert_eq!((lines.len(), BTreeSet::from_iter(&points).len()), (edges.len(), points.len()));
    assert_eq!(
        BTreeSet::from_iter(lines.into_values()),
        edges.iter().map(|&[u, v]| vec![u.min(v), u.max(v)]).collect()
    );
}

#[test]
fn the_foster_census_has_its_counts_from_relabelled_edge_lists() {
    let (Some(path), Some(counts)) =
        (shared("data/cubic/foster.s6"), column("data/cubic/foster.tsv", 3))
    else {
        return;
    };
    let mut checked = 0;
    for (subject, count) in Reader::open(path, Default::default())
        .unwrap()
        .zip(counts)
        .filter(|(_, count)| count != "?")
    {
        let graph = relabelled(&subject.unwrap().graph, checked);
        let list = String::from_iter(
            graph.edges().map(|edge| graph.ends(edge)).map(|[u, v]| format!("{} {}\n", u.0, v.0)),
        );
        let answer = &run(&["xyz", "-", "--all", "--json"], &list).objects()[0];
        assert_eq!(answer["surfaces"].to_string(), count, "{} vertices", graph.vertex_count());
        assert_eq!(answer["verdict"], if count == "0" { "not-xyz" } else { "xyz" });
        (count != "0").then(|| assert_xyz(answer));
        checked += 1;
    }
    assert!(checked >= 20);
}

/// The two without a surface are also refuted by `--method pruned`, in far more time.
#[test]
fn symmetry_decides_large_graphs_of_the_foster_census() {
    let (Some(path), Some(names)) =
        (shared("data/cubic/foster.s6"), column("data/cubic/foster.tsv", 0))
    else {
        return;
    };
    let graphs = std::fs::read_to_string(path).unwrap();
    for (name, verdict) in
        [("F112.1", "not-xyz"), ("F128.2", "not-xyz"), ("F312.1", "xyz"), ("F432.2", "xyz")]
    {
        let line = graphs.lines().nth(names.iter().position(|own| own == name).unwrap()).unwrap();
        let answer = &run(&["xyz", "-", "--json"], line).objects()[0];
        assert_eq!(answer["verdict"], verdict, "{name}");
        (verdict == "xyz").then(|| assert_xyz(answer));
    }
}

#[test]
fn the_searches_agree_on_all_connected_cubic_graphs_up_to_16_vertices() {
    let (folder, Some(_)) = (Folder::new(), tool("nauty-geng")) else { return };
    let graphs = folder.shell("for n in 4 6 8 10 12 14 16; do nauty-geng -cq -d3 -D3 $n; done").out;
    let counts = |method| {
        Vec::from_iter(
            folder
                .run(&format!("xyz - --all --json --method {method}"), &graphs)
                .objects()
                .into_iter()
                .map(|mut answer| answer["surfaces"].take()),
        )
    };
    let reference = counts("reference");
    assert!(reference.len() == 4681 && reference.iter().any(|count| count == 1));
    assert!(["auto", "pruned", "sat"].into_iter().all(|method| counts(method) == reference));
}

#[test]
fn constructions_and_optima_come_out_checked() {
    let folder = Folder::new();
    let answer = |line: &str| folder.run(&format!("xyz {line} --json"), "").objects().remove(0);
    for line in [
        "K3 --construct reduction",
        "K7 --construct gem",
        "heawood --construct cover",
        "cube --sum pappus --sum cube",
        "bricks:3",
        "xyz-symmetric:5",
        "ccc:6",
    ] {
        assert_xyz(&answer(line));
    }
    assert_eq!(answer("K4 --construct reduction")["verdict"], "not-xyz");
    let (clear, small) =
        (answer("permutohedron --optimize crossings"), answer("permutohedron --optimize volume"));
    [&clear, &small].into_iter().for_each(assert_xyz);
    assert!(
        clear["crossings"] == 0
            && clear["volume"].as_u64().unwrap() <= 27
            && clear["proved_best"] == true
    );
    assert_eq!(small["volume"], 18);
    folder.run("xyz gp:50,7 --construct full-cover", "").assert_fails(1, "2^51");
    folder.run("xyz cube --method given", "").assert_fails(1, "comes with faces");
    folder.run("xyz cube --sum petersen", "").assert_fails(1, "needs xyz graphs");
}

#[test]
fn a_search_out_of_time_says_unknown() {
    let late = run(&["xyz", "ccc:7", "--time-limit", "0", "--all", "--json"], "");
    assert!(
        late.status == 3
            && late.lines()[0]["verdict"] == "unknown"
            && late.lines()[0]["surfaces"].is_null()
    );
}

#[test]
fn pictures_are_in_three_colours() {
    let folder = Folder::new();
    folder.ok("xyz pappus -o space.svg -o space.obj -o space.glb", "");
    folder.ok("xyz pappus --flat -o flat.svg", "");
    assert_eq!(folder.read("space.obj").lines().filter(|line| line.starts_with("l ")).count(), 27);
    assert_eq!(folder.read("flat.svg").matches("class=\"faces\"").count(), 3);
    folder.run("xyz ccc:6 --flat -o flat.svg", "").assert_fails(1, "not a torus");
    assert!(folder.run("xyz K4 -o none.svg", "").err.contains("none.svg was not written"));
}
