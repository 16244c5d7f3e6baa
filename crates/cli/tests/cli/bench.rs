//! `toroidal bench`: what it records, never how long it takes.

use serde_json::json;

use crate::running::{Folder, has_gpu};

#[test]
fn a_sweep_is_saved_plotted_and_compared() {
    let folder = Folder::new();
    let line = "bench --task draw --family grid,bare-mesh --size 25,100 --threads 1,2 --method search,reduction --repeats 3 --json -o a.json -o a.csv -o a.svg";
    let mut record = folder.run(line, "").objects().remove(0);
    let rows = record["rows"].as_array().unwrap();
    assert_eq!((rows.len(), folder.read("a.csv").lines().count()), (16, 17));
    for row in rows {
        let mut seconds: Vec<f64> = serde_json::from_value(row["seconds"].clone()).unwrap();
        seconds.sort_by(f64::total_cmp);
        assert_eq!(json!(seconds), json!([row["min"], row["median"], row["max"]]));
        assert!(row["peak_bytes"].as_u64() > Some(0) && row["stages"]["certificate"].is_number());
    }
    assert!(folder.read("a.svg").contains("bare-mesh, reduction, cpu, 2 threads"));
    ["min", "median", "max"].iter().for_each(|field| record["rows"][0][field] = json!(1e6));
    folder.write("b.json", record.to_string());
    let changes = folder.run("bench --compare a.json b.json --json", "").objects();
    assert!(
        changes[0]["change"] == "slower" && changes[1..].iter().all(|row| row["speedup"] == 1.0)
    );
    folder.write("c.json", "{}");
    folder.run("bench --compare a.json c.json", "").assert_fails(1, "no saved run");
}

#[test]
fn every_task_runs_and_the_gpu_is_taken_apart() {
    let folder = Folder::new();
    assert_eq!(folder.ok("bench --size 30 --repeats 1 --backend cpu", "").lines().count(), 3 + 12);
    if has_gpu() {
        let record = &folder.run("bench --task average --solver dual --size 9 --batch 1,50 --backend gpu --repeats 1 --json", "").objects()[0];
        assert_eq!([&record["rows"][0]["dispatches"], &record["rows"][1]["dispatches"]], [50, 1]);
        assert!(
            ["upload", "compute", "read-back"]
                .iter()
                .all(|stage| record["rows"][1]["stages"][stage].is_number())
        );
        assert!(record["machine"]["adapter"].is_string());
        let errors = record["convergence"][1]["points"].as_array().unwrap();
        assert!(
            errors[errors.len() - 1][1].as_f64().unwrap() < 1e-6 * errors[0][1].as_f64().unwrap()
        );
    }
}

#[test]
fn a_users_own_file_name_stays_text() {
    let folder = Folder::new();
    folder.write("=<b>.g6", "F~~~w\nG~~~~{\n");
    folder.ok("bench =<b>.g6 --task embed --repeats 1 -o own.csv -o own.svg", "");
    assert!(
        folder.read("own.csv").contains("'=<b>.g6")
            && folder.read("own.svg").contains("=&lt;b&gt;.g6")
    );
    folder
        .run("bench K8 --task average --backend cpu", "")
        .assert_fails(1, "needs a graph that is toroidal");
    folder.run("bench --family grid --size 99999999999", "").assert_fails(1, "limit");
}
