//! Bad input, spoilt drawings and missing hardware.

use std::fs;

use serde_json::{Value, json};

use crate::running::{command, feed, independent_faults, run};

#[test]
fn bad_input_gets_one_line() {
    run(&["draw", "missing.g6"], "").assert_fails(1, "missing.g6: no such file");
    run(&["draw", "-"], "D?\n").assert_fails(1, "line 1");
    run(&["draw", "heawod"], "").assert_fails(1, "heawood");
    run(&["draw", "."], "").assert_fails(1, "directory");
    run(&["check", "-"], r#"{"positions": [[NaN, 0]], "edges": []}"#).assert_fails(1, "NaN");
    run(&["draw", "K5", "-o", "no/such/folder.svg"], "").assert_fails(1, "no such folder");
    run(&["draw", "K5", "-o", "picture.bmp"], "").assert_fails(2, ".svg");
    run(&["draw", "K3,3", "--automorphism", "(0,3)"], "").assert_fails(1, "not an automorphism");
    run(&["draw", "K5", "--automorphism", "(0,1)"], "").assert_fails(1, "two rotational planes");
    assert_eq!(run(&["draw", "K5", "--time-limit", "nan"], "").status, 2);
}

#[test]
fn a_failure_keeps_earlier_answers_and_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("old.json"), "old").unwrap();
    let arguments = ["draw", "-", "--json", "-o", "old.json"];
    let failed = feed(command().args(arguments).current_dir(&folder), "F~~~w\nC~\nD?\n");
    failed.assert_fails(1, "line 3");
    assert_eq!(failed.out.lines().count(), 2);
    assert_eq!(fs::read_to_string(folder.path().join("old.json")).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn without_an_adapter_only_the_named_gpu_fails() {
    // No build has wgpu's "noop" backend, so this leaves it none.
    let on = |backend| {
        feed(command().args(["draw", "K7", "--backend", backend]).env("WGPU_BACKEND", "noop"), "")
    };
    on("gpu").assert_fails(1, "no GPU adapter");
    assert!(on("auto").out.contains("backend cpu"));
}

fn spoil(drawing: &mut Value, rng: &mut fastrand::Rng) {
    let count = |field: &str| drawing[field].as_array().unwrap().len();
    let (v, u, edge) = (
        rng.usize(..count("positions")),
        rng.usize(..count("positions")),
        rng.usize(..count("edges")),
    );
    let coarse = |rng: &mut fastrand::Rng| f64::from(rng.u8(..16)) / 16.0;
    match rng.u8(..5) {
        0 => drawing["positions"][v] = json!([coarse(rng), coarse(rng)]),
        1 => drawing["positions"][v] = drawing["positions"][u].clone(),
        2 => drawing["edges"][edge][rng.usize(2..4)] = json!(rng.i32(-2..=2)),
        3 => drawing["bends"][edge.to_string()] = json!([[2.0 * coarse(rng) - 0.5, coarse(rng)]]),
        _ => drawing["edges"][edge][1] = json!(v),
    }
}

#[test]
fn check_agrees_with_the_independent_checker_on_spoilt_drawings() {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut lines = String::new();
    for name in ["K7", "heawood", "grid:4,4", "hex:2,2", "grid:1,2"] {
        let good = run(&["draw", name, "--json"], "").objects().remove(0);
        for mut drawing in vec![good; 60] {
            spoil(&mut drawing, &mut rng);
            lines += &format!("{drawing}\n");
        }
    }
    let ours = run(&["check", "-", "--json"], &lines);
    assert_eq!((ours.status, ours.out.lines().count()), (1, 300));
    for (ours, theirs) in ours.out.lines().zip(independent_faults(&lines).into_iter().flatten()) {
        let ours: Value = serde_json::from_str(ours).unwrap();
        assert_eq!(ours["crossing_free"], theirs.is_empty(), "{ours} against {theirs:?}");
    }
}
