//! Both ends of a spectrum, its gap, and its eigenvectors in files.

use std::process::Command;

use serde_json::json;

use crate::running::{Folder, feed, has_gpu, outside};

const PATH: &str = "source,target\n=a,\"b, or é\"\n\"b, or é\",c\n";

#[test]
fn the_highest_ascend_and_only_a_regular_graph_has_a_gap() {
    let folder = Folder::new();
    let object =
        |line: &str| folder.run(&format!("spectrum {line} --json"), "").objects().remove(0);
    let highest = object("petersen -k 5 --highest --dimensions 3");
    assert_eq!(
        [&highest["multiplicities"], &highest["symmetric"]],
        [&json!([1, 4]), &json!(false)]
    );
    assert_eq!(object("petersen --highest --dimensions 4")["symmetric"], true);
    assert!((highest["eigenvalues"][4].as_f64().unwrap() - 5.0).abs() < 1e-12);
    assert!((object("petersen")["spectral_gap"].as_f64().unwrap() - 2.0).abs() < 1e-12);
    assert!(highest.get("spectral_gap").is_none() && object("K2,3").get("spectral_gap").is_none());
    assert!(folder.ok("spectrum petersen", "").contains("spectral gap 2.000000000"));
    assert!(folder.ok("spectrum petersen --highest -k 2", "").contains("the highest 2;"));
}

#[test]
fn eigenvectors_are_saved_with_their_labels() {
    let folder = Folder::new();
    folder.write("path.csv", PATH);
    let run = folder.run("spectrum path.csv -k 2 -o x.csv -o x.npy -o x.edges", "");
    assert!(run.status == 0 && run.err.contains("apostrophe"), "{}", run.err);
    let table = folder.read("x.csv");
    assert!(
        table.starts_with("label,x0,x1,x2\n\"'=a\",0.5773")
            && table.contains("\n\"b, or é\",0.5773")
    );
    folder.ok("spectrum path.csv -k 2 -o x.npy", "");
    folder.run("draw K5 -o x.npy", "").assert_fails(2, "only the eigenvectors");
    let Some(mut python) = outside("numpy").map(|own| Command::new(own.get_program())) else {
        return;
    };
    let script = "import numpy as np
file = open('x.npy', 'rb')
x, labels, values = np.load(file), np.load(file), np.load(file)
assert list(labels) == ['=a', 'b, or \\xe9', 'c'] and np.allclose(values, [0, 1])
assert np.allclose(np.array([[1, -1, 0], [-1, 2, -1], [0, -1, 1]]) @ x, x * values)
assert np.load('x.npy').shape == (3, 2)";
    let run = feed(python.args(["-c", script]).current_dir(folder.path()), "");
    assert_eq!(run.status, 0, "{}", run.err);
}

#[test]
fn bench_takes_a_solve_on_the_gpu_apart() {
    if !has_gpu() {
        return;
    }
    let line = "bench --task spectrum --size 900 --backend gpu --repeats 1 --warm-up 0";
    let row = &Folder::new().run(&format!("{line} --json"), "").objects()[0]["rows"][0];
    for count in ["bytes_uploaded", "bytes_read", "bytes_per_iteration", "submissions", "waits"] {
        assert!(row[count].as_u64() > Some(0), "{count}");
    }
    assert!((0.01..1.0).contains(&row["share_on_device"].as_f64().unwrap()));
    assert!(
        ["step", "grams", "combine"]
            .iter()
            .all(|name| row["kernels"][name]["bytes"].as_u64() > Some(0))
    );
}

#[test]
#[cfg(target_os = "linux")]
fn the_measured_crossover_is_stored_and_a_broken_one_passed_over() {
    if !has_gpu() {
        return;
    }
    let folder = Folder::new();
    let run = |line: &str| {
        feed(
            crate::running::command().args(line.split(' ')).env("XDG_CONFIG_HOME", folder.path()),
            "",
        )
    };
    let found = run("bench --calibrate --size 400 --repeats 1 --json").objects().remove(0);
    assert!(found["adapter"].is_string());
    assert_eq!(folder.read("toroidal/crossover.json").trim(), found.to_string());
    folder.write("toroidal/crossover.json", "{");
    let drawn = run("draw K7 --json");
    assert!(drawn.objects()[0]["backend"] == "cpu" && drawn.err.contains("is passed over"));
}
