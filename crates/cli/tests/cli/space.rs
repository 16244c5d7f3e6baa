//! `draw --surface auto --3d`, and its results under the independent checker.

use serde_json::{Value, json};

use crate::running::{Folder, feed, has_gpu, outside, run, shared};

/// The stretch, the spacing and the clearance of the drawing of these `words`, in which neither checker finds a fault.
fn measures(words: &[&str]) -> Option<[f64; 3]> {
    let drawn = run(&[&["draw", "--3d", "--json"], words].concat(), "");
    assert_eq!(
        run(&["check", "-", "--json"], &drawn.out).objects()[0]["space"]["crossing_free"],
        true,
        "{words:?}"
    );
    let found = feed(
        outside("scipy")?.arg("space_measures").env("PYTHONPATH", shared("tools")?),
        &drawn.out,
    )
    .objects();
    assert_eq!(found[0]["faults"], json!([]), "{words:?}");
    Some(["stretch", "spacing", "clearance"].map(|name| found[0][name].as_f64().unwrap()))
}

#[test]
fn the_maps_of_the_trial_are_drawn_as_well_as_there() {
    for (name, of_trial) in
        [("K8", 2.41), ("desargues", 1.23), ("klein-cayley", 1.20), ("tutte-coxeter", 1.45)]
    {
        let Some(path) = shared(&format!("data/space/{name}.json")) else { return };
        let Some([stretch, spacing, clearance]) = measures(&[&path, "--surface", "auto"]) else {
            return;
        };
        assert!(
            stretch <= 1.1 * of_trial && spacing >= 0.4 && clearance >= 0.2,
            "{name}: {stretch} {spacing} {clearance}"
        );
    }
}

#[test]
fn the_sphere_the_torus_and_one_sided_surfaces_have_meshes_too() {
    let cases = [
        ("dodecahedron", "auto"),
        ("K7", "auto"),
        ("K6", "non-orientable"),
        ("K4,4", "non-orientable"),
    ];
    for (name, surface) in cases {
        assert!(
            measures(&[name, "--surface", surface]).is_none_or(|[_, spacing, _]| spacing > 0.3),
            "{name}"
        );
    }
}

#[test]
fn a_saved_drawing_is_kept_and_judged() {
    let folder = Folder::new();
    let summary = folder.ok("draw K8 --surface auto --3d -o k8.json", "");
    assert!(summary.contains("in space: a mesh of"), "{summary}");
    let saved: Value = serde_json::from_str(&folder.read("k8.json")).unwrap();
    folder.ok("convert k8.json -o again.json", "");
    assert_eq!(
        serde_json::from_str::<Value>(&folder.read("again.json")).unwrap()["space"],
        saved["space"]
    );
    assert_eq!(
        folder.run("draw k8.json --surface auto --3d --seed 5 --json", "").objects()[0]["space"],
        saved["space"]
    );

    let checked = |change: &dyn Fn(&mut Value)| {
        let mut changed = saved.clone();
        change(&mut changed["space"]);
        folder.run("check -", &changed.to_string())
    };
    for (faulty, words) in [
        (
            checked(&|space| {
                space["points"][0][2] = (-3.0 * space["points"][0][2].as_f64().unwrap()).into()
            }),
            "passes through itself",
        ),
        (checked(&|space| space["paths"].as_array_mut().unwrap().swap(0, 1)), "the path of edge 0"),
        (
            checked(&|space| drop(space["triangles"].as_array_mut().unwrap().pop())),
            "not one closed surface",
        ),
    ] {
        assert!(faulty.status == 1 && faulty.out.contains(words), "{}", faulty.out);
    }
    checked(&|space| space["vertices"][0] = 1_000_000.into())
        .assert_fails(1, "the mesh has no point 1000000");
}

#[test]
fn it_is_written_as_line_art_and_as_models() {
    let folder = Folder::new();
    folder.ok("draw K8 --surface auto --3d -o k8.svg -o k8.pdf -o k8.obj -o k8.ply -o k8.glb", "");
    let svg = folder.read("k8.svg");
    let layer = |class: &str| {
        svg.lines().find(|line| line.contains(&format!("class=\"{class}\""))).unwrap_or("")
    };
    assert!(
        layer("hidden").contains("dasharray")
            && !layer("outline").is_empty()
            && !layer("faces").is_empty()
    );
    assert_eq!(folder.read("k8.obj").lines().filter(|line| line.starts_with("l ")).count(), 28);
    if let Some(mut python) = outside("trimesh") {
        python
            .arg("read_with_trimesh")
            .args(["k8.obj", "k8.ply", "k8.glb"])
            .current_dir(folder.path());
        let extents = feed(&mut python, "").objects();
        assert!(
            extents.len() == 3
                && extents.iter().all(|own| (9.0..11.0).contains(&own[0].as_f64().unwrap())),
            "{extents:?}"
        );
    }
    // A model needs no flag.
    folder.ok("draw K8 --surface auto -o plain.obj", "");
    assert_eq!(folder.read("plain.obj"), folder.read("k8.obj"));
    if has_gpu() {
        let rendered = folder.run("draw K8 --surface auto --3d --size 200x150 -o k8.png", "");
        assert!(
            rendered.status == 0
                && !rendered.err.contains("line art")
                && folder.bytes("k8.png").len() > 10_000
        );
    }
}

#[test]
fn beyond_the_limit_it_is_refused_and_the_flat_picture_is_kept() {
    let folder = Folder::new();
    let refused = folder.run("draw K24 --surface auto --3d --time-limit 1 -o flat.svg", "");
    assert!(refused.status == 3 && refused.err.contains("at most 24 handles"), "{}", refused.err);
    assert!(folder.read("flat.svg").starts_with("<svg"));
}
