//! All embeddings of a graph, what `info` says of a map, operations, and conditions to keep graphs by.

use serde_json::{Value, json};

use crate::running::{Folder, run, shared};

fn object(line: &str) -> Value {
    Folder::new().run(&format!("{line} --json"), "").objects().remove(0)
}

#[test]
fn each_listed_embedding_says_how_it_differs_and_is_checked() {
    let mut all = object("genus K5 --non-orientable --all");
    let facts = |own: &Value| {
        json!([own["face_lengths"], own["automorphisms"], own["edge_width"], own["face_width"]])
    };
    assert_eq!(facts(&all["embeddings"][0]), json!([{"3": 5, "5": 1}, 10, 3, 2]));
    assert_eq!(all["embeddings"].as_array().unwrap().len(), 2);
    assert_eq!(run(&["check", "-"], &all.to_string()).status, 0);
    all["embeddings"][1]["twisted"] = json!([]);
    let faulty = run(&["check", "-"], &all.to_string());
    assert!(
        faulty.status == 1 && faulty.out.contains("embedding 2: by its rotation"),
        "{}",
        faulty.out
    );
    for line in ["embed K5 --all", "genus K5 --genus 3", "xyz pappus"] {
        assert_eq!(run(&["check", "-"], &object(line).to_string()).status, 0, "{line}");
    }
    let mut one = object("genus K8");
    one["upper"] = json!(1);
    assert_eq!(run(&["check", "-"], &one.to_string()).status, 1);
}

#[test]
fn the_distribution_is_exact_or_unknown() {
    assert_eq!(object("genus K5 --distribution")["distribution"], json!([0, 462, 4974, 2340]));
    let late =
        run(&["genus", "K12", "--distribution", "--all", "--time-limit", "0.2", "--json"], "");
    assert_eq!(
        (late.status, late.lines()[0].get("distribution"), &late.lines()[0]["verdict"]),
        (3, None, &json!("unknown"))
    );
    run(&["genus", "K5", "--distribution", "--non-orientable"], "")
        .assert_fails(2, "orientable embeddings");
}

#[test]
fn every_embedding_on_a_surface_is_drawn() {
    let folder = Folder::new();
    let both =
        folder.run("draw K5 --surface non-orientable --all --json -o {}.svg -o sheet.svg", "");
    assert_eq!(Vec::from_iter(both.objects().iter().map(|own| own["euler"].clone())), [1, 1]);
    assert_eq!(run(&["check", "-"], &both.out).status, 0);
    assert_ne!(folder.read("1.svg"), folder.read("2.svg"));
    assert_eq!(object("draw K5 --surface auto --genus 3")["euler"], -4);
    folder
        .run("draw K5 --surface auto --genus 4", "")
        .assert_fails(1, "no cellular embedding of genus 4");
}

#[test]
fn operations_come_before_any_command() {
    let dual = object("info K7 --operation dual");
    assert_eq!(
        json!([dual["vertices"], dual["girth"], dual["map"]["type"], dual["map"]["regular"]]),
        json!([14, 6, [6, 3], "chiral"])
    );
    assert_eq!(
        object("info icosahedron --operation truncation")["map"]["face_lengths"],
        json!({"5": 12, "6": 20})
    );
    assert_eq!(object("genus tetrahedron --non-orientable --operation petrie")["euler"], 1);
    assert_eq!(object("growth grid:4,4 --operation medial,dual")["layers"][1], 4);
    let labels = run(&["embed", "-", "--operation", "medial", "--json"], "a b\nb c\nc a\n");
    assert_eq!(labels.objects()[0]["labels"], json!(["[a,b]", "[b,c]", "[c,a]"]));
    assert!(labels.err.contains("came with no map"));
    run(&["info", "K8", "--operation", "dual"], "").assert_fails(1, "needs a map");
    run(&["info", "cube", "--max-size", "50", "--operation", "truncation"], "")
        .assert_fails(1, "--max-size");
}

#[test]
fn conditions_sift_a_stream() {
    let (k5, k6, k7) = ("D~{\n", "E~~w\n", "F~~~w\n");
    let graphs = [k5, k6, k7].concat();
    let kept = |words: &[&str], input: &str| run(words, input).out;
    assert_eq!(kept(&["embed", "-", "--keep", "embeddings=1"], &graphs), k7);
    assert_eq!(kept(&["genus", "-", "--keep", "1,embeddings>=4,embeddings<6"], &graphs), k6);
    assert_eq!(kept(&["info", "-", "--keep", "vertices=5,vertices=7"], &graphs), [k5, k7].concat());
    let maps = run(&["draw", "-", "--all", "--json"], &graphs).out;
    let count =
        |conditions: &str| kept(&["info", "-", "--keep", conditions], &maps).lines().count();
    assert_eq!(
        ["regular=chiral", "regular=false", "face-width=3-,euler=-2-0"].map(count),
        [2, 9, 1]
    );
    for (wrong, cause) in [
        ("width=3", "face_width"),
        ("regular=yes", "chiral"),
        ("faces=x", "faces=3"),
        ("3", "fields"),
    ] {
        run(&["info", "K5", "--keep", wrong], "").assert_fails(2, cause);
    }
}

#[test]
fn an_lcf_code_is_a_name_and_no_list() {
    assert_eq!(object("info [5,-5]^7")["girth"], 6);
}

#[test]
fn conders_maps_are_regular() {
    let Some(path) = shared("data/surfaces/regular_maps.txt") else { return };
    let all = run(&["info", &path, "--json"], "").objects();
    assert_eq!(all.iter().filter(|own| own["map"]["regular"].is_string()).count(), 18);
}
