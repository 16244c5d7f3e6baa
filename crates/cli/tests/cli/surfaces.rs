//! `genus`, `draw --surface`, and their results under the independent checker.

use serde_json::Value;

use crate::running::{Folder, Run, column, feed, outside, run, shared, tool};

/// The objects that `run` printed, in none of which the independent checker finds a fault.
fn checked(run: &Run) -> Vec<Value> {
    if let Some((mut python, tools)) = outside("json").zip(shared("tools")) {
        let faults =
            feed(python.arg("surface_faults").env("PYTHONPATH", tools), &run.out).objects();
        assert_eq!(faults, vec![serde_json::json!([]); run.out.lines().count()]);
    }
    run.lines()
}

#[test]
fn the_graphs_on_eight_vertices_are_counted_and_filtered() {
    let (folder, Some(_)) = (Folder::new(), tool("nauty-geng")) else { return };
    let census = |rest: &str| folder.shell(&format!("nauty-geng -cq 8 | toroidal genus - {rest}"));
    assert_eq!(
        census("").out,
        "11117 graphs\ngenus 0: 5974\ngenus 1: 5128\ngenus 2: 15\nunknown: 0\n"
    );
    assert!(census("--non-orientable").out.contains("crosscaps 0: 5974\ncrosscaps 1: 4623\n"));
    assert_eq!(
        census("--keep 2-").out,
        folder.shell("nauty-geng -cq 8 | toroidal embed - --keep not-toroidal").out
    );
    assert_eq!(checked(&census("--non-orientable --keep 3,4 --json")).last().unwrap()["genus"], 4);
    assert_eq!(census("--keep two").status, 2);
}

#[test]
fn the_projective_obstructions_need_two_crosscaps_and_fewer_without_any_edge() {
    let Some(path) = shared("data/genus/projective_obstructions.g6") else { return };
    let results = run(&["genus", &path, "--non-orientable", "--json"], "").objects();
    assert!(results.len() == 103 && results.iter().all(|result| result["genus"] == 2));
    let mut smaller = String::new();
    for result in &results {
        for index in 0..result["edges"].as_array().unwrap().len() {
            let mut edges = result["edges"].as_array().unwrap().clone();
            edges.remove(index);
            smaller +=
                &format!("{}\n", serde_json::json!({"labels": result["labels"], "edges": edges}));
        }
    }
    assert!(
        run(&["genus", "-", "--non-orientable", "--json"], &smaller)
            .objects()
            .iter()
            .all(|result| result["genus"] == 0 || result["genus"] == 1)
    );
}

#[test]
fn the_bounds_hold_the_published_genus_at_any_time() {
    let (Some(path), Some(genera)) =
        (shared("data/genus/named.s6"), column("data/genus/named.tsv", 2))
    else {
        return;
    };
    // How far 0.2 s gets depends on the machine, so only what holds at any moment is asserted.
    let answered =
        ["0", "0.2"].map(|limit| run(&["genus", &path, "--time-limit", limit, "--json"], ""));
    assert_eq!(answered[0].status, 3);
    let results = Vec::from_iter(answered.iter().flat_map(checked));
    assert_eq!(results.len(), 2 * genera.len());
    for (result, genus) in results.iter().zip(genera.iter().cycle()) {
        let [lower, upper] = ["lower", "upper"].map(|bound| result[bound].as_u64().unwrap());
        assert!(genus == "?" || (lower..=upper).contains(&genus.parse().unwrap()));
        assert_eq!(result["genus"].is_null(), lower < upper);
    }
}

#[test]
fn a_given_map_is_kept_unless_it_is_ignored() {
    let Some(path) = shared("data/meshes/eight.off") else { return };
    assert!(run(&["genus", &path], "").out.contains("the surface of the given map"));
    assert_eq!(checked(&run(&["genus", &path, "--ignore-embedding", "--json"], ""))[0]["genus"], 2);
}

#[test]
fn the_public_maps_are_drawn_on_their_own_surfaces() {
    for (file, count) in [
        ("surfaces/regular_maps.txt", 18),
        ("triangulations/lutz-klein-n8-9.txt", 193),
        ("meshes/eight.off", 1),
    ] {
        let Some(path) = shared(&format!("data/{file}")) else { return };
        let drawn = run(&["draw", &path, "--surface", "auto", "--json"], "");
        assert_eq!(
            checked(&drawn).iter().filter(|own| own["format"] == "toroidal-surface").count(),
            count
        );
        assert_eq!(run(&["check", "-"], &drawn.out).status, 0);
    }
}

#[test]
fn leaves_loops_and_groups_pass_the_independent_checker() {
    let with_leaves = "{\"edges\": [[0,0],[0,0],[0,0],[0,0],[0,1],[1,2],[1,3],[0,4]], \"rotation\": [[0,4,1,0,1,2,3,7,2,3],[4,5,6],[5],[6],[7]]}";
    for (graph, surface, input) in [
        ("-", "auto", with_leaves),
        ("S6", "auto", ""),
        ("A5", "non-orientable", ""),
        ("K7", "non-orientable", ""),
    ] {
        assert_eq!(
            checked(&run(&["draw", graph, "--surface", surface, "--json"], input))[0]["checked_to"],
            1e-5
        );
    }
}

#[test]
fn a_saved_drawing_is_checked_kept_and_shown() {
    let folder = Folder::new();
    folder.ok("draw K8 --surface auto -o k8.json -o k8.svg -o k8.tex -o k8.pdf -o k8.pc", "");
    assert!(
        folder
            .ok("check k8.json", "")
            .contains("embedding checked exactly, geometry checked to 1e-5")
    );
    folder.ok("convert k8.json -o again.svg", "");
    assert!(
        folder.read("k8.svg") == folder.read("again.svg")
            && folder.read("k8.svg").contains("class=\"gluing\"")
    );
    assert!(folder.ok("genus k8.pc", "").starts_with("genus 2"));
    folder.ok("draw k8.json --surface auto --model klein --dual -o klein.svg", "");
    assert!(folder.read("klein.svg").contains("class=\"dual\""));

    let mut saved: Value = serde_json::from_str(&folder.read("k8.json")).unwrap();
    saved.as_object_mut().unwrap().remove("first_flags");
    saved["tiles"].as_array_mut().unwrap().reverse();
    assert_eq!(folder.run("check -", &saved.to_string()).status, 0);
    saved["tiles"][0][0][1] = 0.123.into();
    let moved = folder.run("check -", &saved.to_string());
    assert!(moved.status == 1 && moved.out.contains("glued sides differ"));
    assert!(folder.run("convert - -o moved.svg", &saved.to_string()).err.contains("do not fit"));
    saved["euler"] = 0.into();
    folder.run("check -", &saved.to_string()).assert_fails(1, "euler is -2");
}

#[test]
fn what_cannot_be_drawn_is_refused_with_a_way_out() {
    let folder = Folder::new();
    assert!(folder.ok("draw K8", "").contains("--surface auto"));
    assert!(
        folder
            .ok("draw S20 --surface auto --radius 8 -o s20.png", "")
            .contains("genus 304112751022080001")
    );
    folder.run("draw S20 --surface auto", "").assert_fails(1, "--radius");
    folder.run("draw S5 --radius 3", "").assert_fails(2, "--surface auto");
    folder.run("draw K8 --surface auto --radius 3", "").assert_fails(1, "Cayley graph");
    folder.run("draw S5 --surface auto --rotation a", "").assert_fails(1, "a, b, b^-1");
    let apart =
        String::from_iter((0..8).flat_map(|u| (0..u).map(move |v| format!("{u} {v}\n")))) + "x y\n";
    folder.run("draw - --surface auto", &apart).assert_fails(1, "2 components");
}

#[test]
fn a_word_is_shown_in_a_ball_and_weights_get_their_note() {
    let folder = Folder::new();
    let ball = "draw S20 --surface auto --radius 4 -o ball.svg --highlight";
    folder.ok(&format!("{ball} ab^-1a"), "");
    assert!(folder.read("ball.svg").contains("ab⁻¹a"));
    folder.run(&format!("{ball} (ab)^3"), "").assert_fails(1, "leads out of the part");
    assert!(folder.run("draw - --surface auto", "a b 2\nb c 3\nc a 4\n").err.contains("weights"));
}
