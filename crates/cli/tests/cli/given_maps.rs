//! An embedding that came with a graph is kept, and never contradicted.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use toroidal::io::Reader;
use toroidal::{Map, Subject};

use crate::running::{Folder, run, shared};

/// A 4 by 4 grid of squares, glued into a Klein bottle.
fn klein_bottle() -> String {
    let at = |x: usize, y: usize| if x == 4 { (4 - y % 4) % 4 } else { 4 * x + y % 4 };
    let square = |(x, y)| [at(x, y), at(x + 1, y), at(x + 1, y + 1), at(x, y + 1)];
    format!("{:?}", Vec::from_iter((0..16).map(|k| (k / 4, k % 4)).map(square)))
}

/// Each face as the set of its edges, which no choice of sense or start changes.
fn faces(map: &Map) -> BTreeSet<BTreeSet<u32>> {
    map.faces().map(|face| map.boundary(face).map(|dart| dart.edge().0).collect()).collect()
}

fn map_of(subject: Subject) -> Map {
    subject.embedding.expect("the embedding was dropped").map().clone()
}

#[test]
fn json_holds_the_given_embedding_on_any_surface() {
    let folder = Folder::new();
    folder.write("klein.txt", klein_bottle());
    let klein = folder.path().join("klein.txt").to_str().unwrap().to_owned();
    // The cube is planar, so only its rotation keeps hex:2,2 on the torus.
    for source in
        [Some(klein), Some("hex:2,2".into()), shared("data/meshes/eight.off")].iter().flatten()
    {
        let given = map_of(toroidal::open(source).unwrap());
        // What draw writes holds a torus map by its coordinates alone.
        for command in if source == "hex:2,2" { &["convert"][..] } else { &["convert", "draw"] } {
            folder.ok(&format!("{command} {source} -o a.json"), "");
            folder.ok("convert a.json -o b.json", "");
            let kept = map_of(toroidal::open(folder.path().join("b.json")).unwrap());
            assert_eq!(faces(&kept), faces(&given), "{command} {source}");
            assert_eq!(
                (kept.euler(), kept.is_orientable()),
                (given.euler(), given.is_orientable())
            );
            let [before, after] =
                [&folder.ok(&format!("embed {source} --json"), ""), &folder.read("b.json")]
                    .map(|text| serde_json::from_str::<Value>(text).unwrap());
            assert_eq!(
                (&before["verdict"], &before["reason"]),
                (&after["verdict"], &after["reason"])
            );
        }
    }
}

#[test]
fn each_embedding_of_a_given_map_gets_its_own_planar_code() {
    let folder = Folder::new();
    let drawings = folder.run("draw grid:3,3 --all --json -o g{}.pc -o all.pc", "").objects();
    let maps = Reader::open(folder.path().join("all.pc"), Default::default()).unwrap();
    let lengths = |map: &Map| {
        let mut lengths = Vec::from_iter(map.faces().map(|face| map.boundary(face).count()));
        lengths.sort_unstable();
        lengths
    };
    for (drawing, written) in drawings.iter().zip(maps) {
        let text = std::io::Cursor::new(drawing.to_string());
        let drawn = Reader::new(text, "test", Default::default()).unwrap().first().unwrap().drawing;
        assert_eq!(lengths(&map_of(written.unwrap())), lengths(&drawn.unwrap().map()));
    }
    let files = BTreeSet::from_iter((1..=7).map(|number| folder.bytes(&format!("g{number}.pc"))));
    assert_eq!((drawings.len(), files.len()), (7, 7));
}

#[test]
fn a_pinched_one_sided_surface_is_refused() {
    let Some(path) = shared("data/spellings/other/pinched.txt") else { return };
    run(&["embed", &path], "").assert_fails(1, "vertex 1 form several fans");
}

#[test]
fn a_rotation_must_match_the_coordinates_or_their_mirror_image() {
    let saved = run(&["convert", "tri:3,3", "--to", "json"], "").objects().remove(0);
    let with = |change: fn(usize, &mut Vec<Value>)| {
        let mut changed = saved.clone();
        let lists = changed["rotation"].as_array_mut().unwrap().iter_mut();
        lists.enumerate().for_each(|(v, list)| change(v, list.as_array_mut().unwrap()));
        changed.to_string()
    };
    let mirrored = &run(&["draw", "-", "--json"], &with(|_, list| list.reverse())).objects()[0];
    assert_eq!((&mirrored["verdict"], &mirrored["method"]), (&json!("toroidal"), &json!("saved")));

    let wrong = with(|v, list| list.swap(0, usize::from(v == 4)));
    for command in [&["draw", "-"][..], &["embed", "-"], &["convert", "-", "--to", "json"]] {
        run(command, &wrong).assert_fails(1, "the rotation does not match the coordinates");
    }
    let checked = run(&["check", "-"], &wrong);
    assert!(
        checked.status == 1 && checked.out.contains("the rotation does not match"),
        "{}",
        checked.out
    );
    assert_eq!(
        run(&["embed", "-", "--ignore-embedding", "--json"], &wrong).objects()[0]["verdict"],
        "toroidal"
    );
}

#[test]
fn embed_lists_faces_that_pass_each_edge_once_each_way() {
    for (graph, count) in [("K7", 14), ("petersen", 5), ("cube", 6), ("grid:1,1", 1), ("path:3", 1)]
    {
        let answer = &run(&["embed", graph, "--json"], "").objects()[0];
        let faces: Vec<Vec<u32>> = serde_json::from_value(answer["faces"].clone()).unwrap();
        let edges: Vec<[u32; 2]> = serde_json::from_value(answer["edges"].clone()).unwrap();
        let sides = faces.iter().flat_map(|face| face.iter().zip(face.iter().cycle().skip(1)));
        let mut sides = Vec::from_iter(sides.map(|(&u, &v)| [u, v]));
        let mut darts = Vec::from_iter(edges.iter().flat_map(|&[u, v]| [[u, v], [v, u]]));
        sides.sort_unstable();
        darts.sort_unstable();
        assert_eq!((faces.len(), sides), (count, darts), "{graph}");
    }
}
