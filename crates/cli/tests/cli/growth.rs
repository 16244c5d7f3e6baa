//! `toroidal growth`, and the pictures of groups that are not listed.

use serde_json::{Value, json};

use crate::running::{Folder, has_gpu, run, shared};

const LRX_7: [u64; 22] =
    [1, 3, 6, 12, 22, 42, 73, 124, 203, 303, 425, 559, 678, 713, 746, 611, 355, 122, 28, 10, 3, 1];

fn growth(line: &str) -> Value {
    run(&Vec::from_iter(["growth", "--json"].into_iter().chain(line.split_whitespace())), "")
        .objects()
        .remove(0)
}

fn layers(object: &Value) -> Vec<u64> {
    serde_json::from_value(object["layers"].clone()).unwrap()
}

#[test]
fn the_small_rows_of_the_table_agree() {
    let Some(table) = shared("data/growth/layers.tsv") else { return };
    let mut checked = 0;
    for row in std::fs::read_to_string(table).unwrap().lines().skip(1) {
        let [name, graph, options, expected] = Vec::from_iter(row.split('\t'))[..] else {
            panic!("{row}")
        };
        let expected = Vec::from_iter(expected.split(',').map(|size| size.parse::<u64>().unwrap()));
        if expected.iter().sum::<u64>() < 50_000_000 {
            assert_eq!(layers(&growth(&format!("{graph} {options}"))), expected, "{name}");
            checked += 1;
        }
    }
    assert!(checked >= 15);
}

#[test]
fn the_fields_tell_what_is_known() {
    let whole = growth("lrx:7");
    assert_eq!(
        (layers(&whole), &whole["diameter"], &whole["farthest"]),
        (LRX_7.into(), &json!(21), &json!(["(1,2)(3,7)(4,6)"]))
    );
    for (line, is_complete, diameter) in [
        ("lrx:7 --radius 20", false, json!(null)),
        ("lrx:7 --radius 21", true, json!(21)),
        ("lrx:7 --subgroup b", true, json!(null)),
        ("lrx:4 --orbit x,x,y,y --radius 3", true, json!(null)),
        ("petersen", true, json!(null)),
        ("petersen --radius 1", false, json!(null)),
        ("dihedral:6 --radius 4", true, json!(4)),
        ("circulant:9,1 --directed", true, json!(8)),
        ("coxeter:E8", true, json!(120)),
        ("cayley:()", true, json!(0)),
    ] {
        let object = growth(line);
        assert_eq!(
            (&object["complete"], &object["diameter"]),
            (&json!(is_complete), &diameter),
            "{line}"
        );
    }
    assert_eq!(layers(&growth("SL(2,211)")).iter().sum::<u64>(), 211 * (211 * 211 - 1));
    assert_eq!(layers(&growth("rubik:3 --radius 4")), [1, 12, 114, 1068, 10011]);
    assert_eq!(layers(&growth("sl2:1000000007 --radius 2")), [1, 4, 11]);
    // An inverse that is given is followed.
    assert_eq!(layers(&growth("cayley:(1,2,3,4,5,6,7),(7,6,5,4,3,2,1),(1,2) --directed")), LRX_7);
    assert_eq!(growth("lrx:4 --orbit x,y,y,y --directed")["farthest"], json!(["y,y,y,x"]));
}

#[test]
fn a_plain_graph_is_searched_from_its_first_vertex() {
    let (arcs, folder) = ("a b\nb c\nc a\nx y\n", Folder::new());
    let both_ways = folder.run("growth - --json", arcs);
    assert!(
        layers(&both_ways.objects()[0]) == [1, 2] && both_ways.err.contains("2 of the 5 vertices")
    );
    assert_eq!(
        folder.run("growth - --json --directed", arcs).objects()[0]["farthest"],
        json!(["c"])
    );
}

#[test]
fn the_gpu_finds_the_same() {
    for line in [
        "lrx:8",
        "lrx:8 --directed",
        "pancake:7 --radius 7",
        "SL(2,31)",
        "heisenberg:29",
        "M12 --subgroup a",
    ] {
        if has_gpu() {
            let (mut on_cpu, on_gpu) = (growth(line), growth(&format!("{line} --backend gpu")));
            on_cpu["backend"] = "gpu".into();
            assert_eq!(on_cpu, on_gpu, "{line}");
        }
    }
}

#[test]
fn bench_counts_what_crosses_to_the_gpu() {
    if has_gpu() {
        let line = "bench lrx:9 --task growth --backend gpu --repeats 1 --warm-up 0 --json";
        let row = &Folder::new().run(line, "").objects()[0]["rows"][0];
        assert_eq!(row["vertices"], 362_880);
        // One plane alone has 45 kB.
        assert!(
            row["waits"].as_u64() >= Some(36)
                && (1..2000).contains(&row["bytes_read"].as_u64().unwrap()),
            "{row}"
        );
    }
}

#[test]
fn a_search_goes_on_from_its_folder() {
    let folder = Folder::new();
    for (graph, rows) in [("lrx:10", "a"), ("lrx:10 --directed", "b"), ("M12 --subgroup a", "c")] {
        let part = folder
            .run(&format!("growth {graph} --folder {rows} --radius 9 --json"), "")
            .objects()
            .remove(0);
        // As a kill would leave the next layer.
        folder.write(&format!("{rows}/toroidal-layer-1.rows"), "half a layer");
        let rest = folder.run(&format!("growth {graph} --folder {rows} --json"), "");
        assert!(rest.err.contains("held the layers up to 9"), "{}", rest.err);
        assert_eq!(rest.objects()[0], growth(graph));
        assert_eq!(
            folder.run(&format!("growth {graph} --folder {rows} --radius 9 --json"), "").objects()
                [0],
            part
        );
        assert!(!folder.path().join(rows).join("toroidal-layer-0.rows").exists());
    }
    folder.run("growth pancake:10 --folder a", "").assert_fails(1, "holds another search");
}

#[cfg(target_os = "linux")]
#[test]
fn a_disk_that_is_full_or_damaged_is_named() {
    let folder = Folder::new();
    let cramped = folder.shell("trap '' XFSZ; ulimit -f 100; toroidal growth lrx:10 --folder rows");
    cramped.assert_fails(1, "no finished layer is lost");
    let saved = serde_json::from_str::<Value>(&folder.read("rows/toroidal-growth.json")).unwrap();
    let last = saved["layers"].as_array().unwrap().len() - 1;
    let name = format!("rows/toroidal-layer-{}.rows", last % 3);
    let whole = folder.bytes(&name);
    folder.write(&name, [&whole[..2000], &[!whole[2000]], &whole[2001..]].concat());
    folder.run("growth lrx:10 --folder rows", "").assert_fails(1, "it is damaged");
    folder.write(&name, whole);
    assert!(
        last > 10
            && folder.run("growth lrx:10 --folder rows --json", "").objects()[0]
                == growth("lrx:10")
    );
}

#[test]
fn what_cannot_end_is_refused_with_a_way_out() {
    for (line, status, cause) in [
        ("rubik:3", 1, "--radius R"),
        ("coxeter:7,3", 1, "infinite; --radius R"),
        ("lrx:13 --memory 1G", 1, "--folder DIR"),
        ("lrx:5 --orbit 1,2", 1, "5 points need as many colours"),
        ("petersen --orbit 1,2", 1, "group of permutations"),
        ("A5 --subgroup (1,2)", 1, "not in the group"),
        ("lrx:5 --orbit 1,1,1,2,2 --subgroup a", 2, "cannot be used with"),
        ("lrx:5 --memory lots", 2, "a size such as"),
        ("lrx:5 -o a.g6", 2, "written as .csv"),
    ] {
        Folder::new().run(&format!("growth {line}"), "").assert_fails(status, cause);
    }
    let late = run(&["growth", "lrx:12", "--time-limit", "0", "--json"], "");
    assert_eq!(
        (late.status, &late.lines()[0]["complete"], layers(&late.lines()[0])),
        (3, &json!(false), vec![1])
    );
    let cramped = run(&["growth", "rubik:3", "--radius", "9", "--memory", "1M"], "");
    assert!(
        cramped.status == 3
            && cramped.out.contains("10011")
            && cramped.out.contains("does not fit")
    );
    assert!(cramped.err.contains("bytes of memory for each vertex"));
}

#[test]
fn the_layers_are_written_as_a_table_and_a_chart() {
    let folder = Folder::new();
    folder.ok("growth pancake:4 -o a.csv -o a.svg -o a.png", "");
    assert_eq!(folder.read("a.csv"), "distance,vertices\n0,1\n1,3\n2,6\n3,11\n4,3\n");
    assert!(folder.read("a.svg").contains("pancake:4: 24 vertices, diameter 4"));
    folder.write("in.csv", "a,b\nb,c\n");
    folder.run("growth in.csv -o in.csv", "").assert_fails(2, "is also the input");
}

#[test]
fn a_group_beyond_the_limit_is_drawn_by_its_cosets() {
    let folder = Folder::new();
    let line = "draw pancake:14 --cosets auto --colour-by distance --highlight mlk --json -o p.svg";
    let levels = &folder.run(line, "").objects()[0]["levels"];
    assert_eq!(
        (&levels[0]["index"], &levels[1]["index"], &levels[0]["fixes"]),
        (&json!(14), &json!(13), &json!("14"))
    );
    assert_eq!(levels[0]["joined"][0]["pairs"].as_array().unwrap().len(), 14 * 13 / 2);
    let picture = folder.read("p.svg");
    assert!(
        picture.contains("87178291200 elements") && picture.contains("from the identity: 0 to")
    );
    for name in ["rubik:3", "SL(2,1009)", "lrx:40"] {
        assert!(
            folder.ok(&format!("draw {name} --cosets auto -o p.svg"), "").contains("not listed")
        );
    }
    folder.run("draw pancake:14 --cosets a,b", "").assert_fails(1, "takes only auto");
    folder.run("draw pancake:14", "").assert_fails(1, "--cosets auto");
}
