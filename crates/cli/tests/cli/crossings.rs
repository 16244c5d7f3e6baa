//! Graphs that do not embed, counted by the independent checker.

use std::collections::BTreeSet;

use crate::running::{Folder, checked_drawings, column, run, shared};

#[test]
fn the_default_has_fewer_crossings_than_the_baseline() {
    let Some(graphs) = shared("data/crossings/graphs.s6") else { return };
    let baselines = column("data/crossings/graphs.tsv", 4).unwrap();
    let drawings = checked_drawings(&run(&["draw", &graphs, "--json"], ""));
    assert_eq!(drawings.len(), baselines.len());
    let ratios = drawings.iter().zip(&baselines).map(|(drawing, baseline)| {
        assert!(drawing["lower_bound"].as_u64().unwrap() <= drawing["crossings"].as_u64().unwrap());
        drawing["crossings"].as_f64().unwrap() / baseline.parse::<f64>().unwrap()
    });
    let mean = ratios.product::<f64>().powf(1.0 / baselines.len() as f64);
    assert!(mean < 0.9, "{mean}");
}

#[test]
fn a_mesh_of_genus_two_has_one_handle_cut() {
    let Some(mesh) = shared("data/meshes/eight.off") else { return };
    let drawing = &checked_drawings(&run(&["draw", &mesh, "--json"], ""))[0];
    assert!(drawing["crossings"].as_u64().unwrap() < 500, "{}", drawing["crossings"]);
}

#[test]
fn the_json_names_the_aim_and_says_when_the_bound_is_met() {
    let draw = |name, aim| {
        checked_drawings(&run(&["draw", name, "--prefer", aim, "--json"], "")).remove(0)
    };
    for aim in ["crossings", "distances", "symmetry"] {
        assert_eq!(draw("K9", aim)["prefer"], aim);
    }
    let [nine, eleven] = ["K9", "K11"].map(|name| draw(name, "crossings"));
    assert!(nine["lower_bound"] == 9 && nine["optimal"] == true);
    assert!(eleven["crossings"] == 41 && eleven["optimal"] == false);
    assert!(draw("K7", "crossings").get("prefer").is_none());
    assert!(run(&["draw", "K8"], "").out.contains("no drawing has fewer"));
    run(&["draw", "K8", "--prefer", "crossings", "--method", "spectral"], "")
        .assert_fails(1, "no other aim");
}

#[test]
fn a_time_limit_ends_the_search_and_keeps_the_verdict() {
    let draw = |limit| {
        let line = ["draw", "K11", "--prefer", "crossings", "--time-limit", limit, "--json"];
        checked_drawings(&run(&line, "")).remove(0)
    };
    // The bound is never met, so only the limit ends this search.
    let timed = draw("0.5");
    assert!(timed["verdict"] == "not-toroidal" && timed["optimal"] == false);
    // A whole search leaves 41 crossings. A limit of 0 allows none, on a machine of any speed.
    assert!(draw("0")["crossings"].as_u64().unwrap() > 41);
}

/// OEIS A014543 has 42 and 70.
#[test]
fn the_kept_drawings_of_k11_and_k12_have_41_and_68_crossings() {
    for (order, count) in [(11, 41), (12, 68)] {
        let gallery = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/gallery");
        let path = format!("{gallery}/k{order}-{count}-crossings.json");
        // The crossings are counted anew, by us and by the independent checker.
        let drawing = &checked_drawings(&run(&["convert", &path, "--to", "json"], ""))[0];
        let edges = drawing["edges"].as_array().unwrap().iter();
        let pairs = edges.map(|edge| [0, 1].map(|end| edge[end].as_u64().unwrap()));
        let pairs = BTreeSet::from_iter(pairs.map(|[u, v]| [u.min(v), u.max(v)]));
        let complete = (0..order).flat_map(|v| (0..v).map(move |u| [u, v]));
        assert_eq!(pairs, complete.collect());
        assert_eq!(drawing["crossings"], count);
    }
}

#[test]
fn a_drawing_by_cosets_is_saved_with_them() {
    let folder = Folder::new();
    folder.ok("draw S6 --cosets auto -o s6.json -o first.svg", "");
    folder.ok("convert s6.json -o again.svg -o again.json", "");
    assert!(folder.read("first.svg") == folder.read("again.svg"));
    assert!(folder.read("again.json").contains(r#""cosets":"a, "#));
    folder.ok("convert s6.json --no-bands -o single.svg", "");
    let has = |name, class| folder.read(name).contains(&format!("class=\"{class}\""));
    assert!(
        has("first.svg", "bands") && has("single.svg", "cosets") && !has("single.svg", "bands")
    );
}
