//! The torus in 3D: pictures and models.

use std::f64::consts::TAU;

use serde_json::Value;

use crate::running::{has_gpu, run};

fn written(arguments: &[&str], name: &str, input: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    let run = run(&[arguments, &["-o", path.to_str().unwrap()]].concat(), input);
    assert_eq!(run.status, 0, "{}", run.err);
    std::fs::read(path).unwrap()
}

#[test]
fn an_obj_holds_the_drawing_on_the_torus_of_the_interface() {
    let drawing = run(&["draw", "petersen", "--json"], "").objects().remove(0);
    let obj = String::from_utf8(written(&["draw", "petersen"], "petersen.obj", "")).unwrap();
    let rows = |key: &str| {
        let rows = obj.lines().filter_map(|line| line.strip_prefix(key));
        Vec::from_iter(
            rows.map(|row| Vec::from_iter(row.split(' ').map(|word| word.parse::<f64>().unwrap()))),
        )
    };
    let points = rows("v ");
    assert!(points.iter().all(|p| ((p[0].hypot(p[1]) - 2.5).hypot(p[2]) - 1.0).abs() < 1e-5));
    for (point, position) in points.iter().zip(drawing["positions"].as_array().unwrap()) {
        let [x, y] = [0, 1].map(|axis| TAU * position[axis].as_f64().unwrap());
        let expected = [(2.5 + y.cos()) * x.cos(), (2.5 + y.cos()) * x.sin(), y.sin()];
        assert!(point.iter().zip(expected).all(|(own, expected)| (own - expected).abs() < 1e-12));
    }
    let ends =
        Vec::from_iter(rows("l ").iter().map(|line| [line[0] - 1.0, line[line.len() - 1] - 1.0]));
    let edges = drawing["edges"]
        .as_array()
        .unwrap()
        .iter()
        .map(|edge| [0, 1].map(|end| edge[end].as_f64().unwrap()));
    assert_eq!(ends, Vec::from_iter(edges));
}

#[test]
fn labels_stay_text_in_3d_and_hidden_lines_are_faded() {
    let input = "<b>& Zürich\nZürich c\nc <b>&\n";
    let svg =
        String::from_utf8(written(&["draw", "-", "--3d", "--roll", "0"], "a.svg", input)).unwrap();
    assert!(svg.contains(">&lt;b&gt;&amp;</text>") && !svg.contains("class=\"hidden\""));
    let gltf: Value = serde_json::from_slice(&written(&["draw", "-"], "a.gltf", input)).unwrap();
    assert_eq!(gltf["nodes"][0]["extras"]["labels"], serde_json::json!(["<b>&", "Zürich", "c"]));
    let svg = String::from_utf8(written(&["draw", "heawood", "--3d"], "a.svg", "")).unwrap();
    assert!(svg.contains("class=\"hidden\"") && (4..14).contains(&svg.matches("</text>").count()));
}

#[test]
fn odd_graphs_and_sizes_make_3d_files() {
    let kinds = if has_gpu() {
        &["a.svg", "a.obj", "a.glb", "a.png"][..]
    } else {
        &["a.svg", "a.obj", "a.glb"]
    };
    for (graph, size) in
        [("g6:?", "1x1"), ("g6:@", "3x200"), ("g6::A_", "64"), ("g6::@B", "200x3"), ("K8", "90x70")]
    {
        for (command, kind) in kinds
            .iter()
            .flat_map(|kind| [(&["draw", "--3d", "--dual"][..], kind), (&["spectrum"], kind)])
        {
            let bytes = written(&[command, &[graph, "--size", size]].concat(), kind, "");
            assert!(
                !bytes.is_empty()
                    && !String::from_utf8_lossy(&bytes[..bytes.len().min(600)]).contains("NaN"),
                "{graph} {kind}"
            );
        }
    }
}
