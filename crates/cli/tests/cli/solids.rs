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

#[test]
fn each_side_of_a_solid_has_its_opposite() {
    for (line, millimetres, euler) in [
        // The torus is filled, and the wire frame of a graph has its cycles as handles.
        ("draw K7 --dual", 100.0, Some(0)),
        ("draw heawood --wire-frame --size 6cm", 60.0, Some(2 * (14 - 21))),
        ("draw K8 --surface auto --size 2in", 50.8, None),
        ("draw K4,4 --surface non-orientable", 100.0, None),
        ("xyz cube --line-width 4mm", 100.0, Some(2 * (8 - 12))),
        ("spectrum g6:@", 100.0, Some(2)),
    ] {
        let stl = written(&Vec::from_iter(line.split(' ')), "a.stl", "");
        let (count, facets) =
            (u32::from_le_bytes(stl[80..84].try_into().unwrap()), stl[84..].as_chunks::<50>().0);
        assert_eq!(stl.len(), 84 + 50 * count as usize);
        let corners = |facet: &[u8; 50]| [1, 2, 3].map(|at| facet.as_chunks::<12>().0[at]);
        let mut sides = Vec::from_iter(
            facets.iter().map(corners).flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]),
        );
        sides.sort_unstable();
        assert!(sides.windows(2).all(|pair| pair[0] != pair[1]), "{line}");
        assert!(
            sides.iter().all(|&[a, b]| a != b && sides.binary_search(&[b, a]).is_ok()),
            "{line}"
        );
        let points = sides.chunk_by(|a, b| a[0] == b[0]).count() as i64;
        assert!(
            euler.is_none_or(|own| points - i64::from(count) / 2 == own),
            "{line}: {}",
            points - i64::from(count) / 2
        );

        let numbers = |point: [u8; 12]| {
            [0, 1, 2].map(|at| f64::from(f32::from_le_bytes(point.as_chunks().0[at])))
        };
        let longest = sides.iter().flat_map(|side| numbers(side[0])).fold(0.0, f64::max);
        let volume = |[a, b, c]: [[f64; 3]; 3]| {
            (0..3)
                .map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]))
                .sum::<f64>()
        };
        let volume: f64 = facets.iter().map(|facet| volume(corners(facet).map(numbers))).sum();
        assert!((longest - millimetres).abs() < 1e-3 && volume > 0.0, "{line}");
    }
}
