//! The samples of each format, conversions, and input beyond the limits.

use std::io::Write;

use crate::other_programs::{AWKWARD, edges};
use crate::running::{Folder, run, shared};

/// Each sample, with its number of graphs, the size of its first, and a letter for each verdict.
const SAMPLES: &[(&str, usize, [usize; 2], &str)] = &[
    ("planar_code/plantri-8.pc", 14, [8, 18], "p"),
    ("edge_code/plantri-8.ec", 14, [8, 18], "p"),
    ("plantri_ascii/plantri-8.txt", 14, [8, 18], "p"),
    ("planar_code/plantri-c1m1-4-loops.pc", 5, [4, 6], "p"),
    ("edge_code/plantri-c1m1-4-loops.ec", 5, [4, 6], "p"),
    ("plantri_ascii/plantri-c1m1-4-loops.txt", 5, [4, 6], "p"),
    ("edge_code/plantri-m5-42-first1-longheader.ec", 1, [42, 120], "p"),
    ("plantri_ascii/plantri-m5-42-first2.txt", 2, [42, 120], "p"),
    ("planar_code/planarg-grid16x17-2byte.pc", 1, [272, 511], "p"),
    ("planar_code/multi_genus-K7-torus.pc", 1, [7, 21], "t"),
    ("planar_code/multi_genus-heawood-torus.pc", 1, [14, 21], "t"),
    ("planar_code/quad_25_F3F4.plc", 51, [25, 50], "p"),
    ("multi_code/k7.mc", 1, [7, 21], "t"),
    ("multi_code/3-8-cage.mc", 1, [30, 45], "n"),
    ("hog/graph_462.lst", 1, [0, 0], "t"),
    ("hog/graph_45412.lst", 1, [0, 0], "n"),
    ("hog/1.mat", 1, [9, 0], ""),
    ("dot/Petersen.gv", 1, [10, 15], "t"),
    ("dot/Heawood.gv", 1, [14, 21], "t"),
    ("dot/unix.gv", 1, [41, 49], ""),
    ("gml/karate.gml", 1, [34, 78], "n"),
    ("mtx/karate.mtx", 1, [34, 78], "n"),
    ("gml/g.41.26.gml", 1, [41, 0], ""),
    ("graphml/north-g.10.0.graphml", 1, [10, 0], ""),
    ("graphml/north-g.10.25.graphml", 1, [10, 0], ""),
    ("graphml/north-g.12.8.graphml", 1, [12, 0], ""),
    ("graphml/igraph-test.graphml", 1, [6, 7], ""),
    ("dimacs/myciel3.col", 1, [11, 20], ""),
    ("dimacs/queen5_5.col", 1, [25, 160], "n"),
    ("mtx/jagmesh7.mtx", 1, [1138, 3156], ""),
];

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn each_sample_has_its_answer_under_any_name_and_packed() {
    let folder = Folder::new();
    for &(file, count, sizes, verdict) in SAMPLES {
        let Some(path) = shared(&format!("data/formats/{file}")) else { return };
        let answers = run(&["embed", &path, "--json"], "").objects();
        assert_eq!(answers.len(), count, "{file}");
        // A size of 0, or an empty verdict, is one that the data does not state.
        for (field, size) in
            ["labels", "edges"].into_iter().zip(sizes).filter(|&(_, size)| size > 0)
        {
            assert_eq!(answers[0][field].as_array().unwrap().len(), size, "{file}");
        }
        assert!(
            answers.iter().all(|answer| answer["verdict"].as_str().unwrap().starts_with(verdict)),
            "{file}"
        );
        folder.write("PACKED.DAT", gzip(&std::fs::read(&path).unwrap()));
        assert_eq!(folder.run("embed PACKED.DAT --json", "").objects(), answers, "{file}");
    }
}

#[test]
fn the_three_codes_of_plantri_hold_the_same_maps() {
    for name in ["plantri-8", "plantri-c1m1-4-loops"] {
        let Some(formats) = shared("data/formats") else { return };
        let code = |folder, extension| {
            let path = format!("{formats}/{folder}/{name}.{extension}");
            run(&["convert", &path, "--to", "pc"], "").out
        };
        assert_eq!(code("planar_code", "pc"), code("plantri_ascii", "txt"));
        // plantri numbers the vertices of edge_code in another way.
        let spectra = |file: String| {
            let all = run(&["spectrum", &format!("{formats}/{file}"), "--json"], "").objects();
            let values =
                all.iter().flat_map(|spectrum| spectrum["eigenvalues"].as_array().unwrap());
            Vec::from_iter(values.map(|value| format!("{:.6}", value.as_f64().unwrap())))
        };
        assert_eq!(
            spectra(format!("planar_code/{name}.pc")),
            spectra(format!("edge_code/{name}.ec"))
        );
        let original = std::fs::read(format!("{formats}/planar_code/{name}.pc")).unwrap();
        assert_eq!(code("planar_code", "pc").len(), original.len());
    }
}

#[test]
fn groups_and_graphs_and_the_directed_samples() {
    let Some(formats) = shared("data/formats") else { return };
    let totals = run(&["embed", &format!("{formats}/groups-and-graphs/TestGraphs.txt")], "").out;
    assert!(totals.contains("planar: 2\ntoroidal: 3\nnot-toroidal: 5\n"), "{totals}");
    for file in [
        "graphml/north-g.10.0.graphml",
        "graphml/north-g.12.8.graphml",
        "gml/g.41.26.gml",
        "dot/unix.gv",
    ] {
        assert_eq!(
            run(&["embed", &format!("{formats}/{file}"), "--json"], "").objects()[0]["directed"],
            true,
            "{file}"
        );
    }
}

#[test]
fn labels_survive_every_format_that_holds_them() {
    let folder = Folder::new();
    let original = edges(&folder.run("embed - --json", AWKWARD).objects()[0]);
    for kind in ["dot", "graphml", "txt", "json"] {
        folder.ok(&format!("convert - -o x.{kind}"), AWKWARD);
        assert_eq!(
            edges(&folder.run(&format!("embed x.{kind} --json"), "").objects()[0]),
            original,
            "{kind}"
        );
    }
    assert!(folder.run("convert - -o x.csv", AWKWARD).err.contains("formula"));
    assert!(folder.read("x.csv").contains("'=1+1"));
}

#[test]
fn convert_says_what_a_format_cannot_hold() {
    let folder = Folder::new();
    assert!(folder.run("convert - -o x.g6", "a b\n").err.contains("x.g6 cannot hold the labels"));
    assert!(folder.run("convert grid:4,4 -o x.s6", "").err.contains("the embedding"));
    assert_eq!(folder.run("convert K7 -o k7.pc", "").err, "");
    assert!(folder.ok("embed k7.pc", "").contains("14 faces"));
    folder.run("convert g6::A_ -o x.g6", "").assert_fails(1, "parallel edges");
    folder.run("convert K8 -o x.pc", "").assert_fails(1, "needs an embedding");
    assert_eq!(folder.read("x.g6"), "A_\n");
    assert_eq!(folder.ok("convert g6::A_ --simplify --to g6", ""), "A_\n");
    assert_eq!(folder.ok("convert - --to d6", "a b\n"), "&AO\n");
}

#[test]
fn a_molecule_has_an_atom_for_each_vertex() {
    let molecule = Folder::new().ok("convert hex:20,6 --to pdb", "");
    assert_eq!(["HETATM", "CONECT"].map(|record| molecule.matches(record).count()), [240, 240]);
    // Biopython keeps one atom of each name in a residue.
    let large = Folder::new().ok("convert hex:30,20 --to pdb", "");
    let atoms = large.lines().filter(|line| line.starts_with("HETATM"));
    let names = std::collections::HashSet::<_>::from_iter(atoms.map(|line| &line[12..26]));
    assert_eq!(names.len(), 1200);
}

#[cfg(target_os = "linux")]
#[test]
fn vast_promises_are_refused_in_a_gigabyte() {
    let folder = Folder::new();
    let deep = |start: &str, step: &str| format!("{start}{}", step.repeat(200_000)).into_bytes();
    let cases: [(Vec<u8>, &str); 12] = [
        (b"p edge 30000000 9000000\ne 1 2\n".into(), "cut short"),
        (b"p edge 99999999999 1\ne 1 2\n".into(), "--max-size"),
        (
            b"%%MatrixMarket matrix coordinate pattern symmetric\n20000000 20000000 9000000\n2 1\n"
                .into(),
            "cut short",
        ),
        (b"OFF\n9000000 9000000 0\n0 0 0\n".into(), "cut short"),
        (b"~~??~~~~\n".into(), "cut short"),
        (b">>planar_code le<<\0\xff\xff\x02\0".into(), "cut short"),
        (b">>edge_code<<\0\x41\x00\xff\xff\xff\x01".into(), "cut short"),
        (deep("graph {", "{"), "--max-depth"),
        (deep("graph [ ", "a [ "), "--max-depth"),
        (deep("<graphml>", "<a>"), "--max-depth"),
        (gzip(&vec![b'\n'; 1 << 20]).repeat(3000), "--max-ratio"),
        (gzip(&b"1 2\n".repeat(1 << 18)).repeat(3000), "--max-ratio"),
    ];
    for (bytes, cause) in cases {
        folder.write("input", bytes);
        folder.shell("ulimit -v 1000000; toroidal embed input --threads 2").assert_fails(1, cause);
    }
    folder.write("deep.gv", format!("graph {{{}a--b{}}}", "{".repeat(5000), "}".repeat(5000)));
    assert!(folder.ok("embed deep.gv --max-depth 6000", "").contains("2 vertices, 1 edge"));
    folder
        .shell("ulimit -v 1000000; toroidal draw grid:3000,3000 --threads 2")
        .assert_fails(1, "out of memory");
}

#[test]
fn a_bad_cell_of_a_labelled_matrix_is_found() {
    run(&["embed", "-"], ",a,b,c\na,0,1,1\nb,1,0,#N/A\nc,1,0,0\n")
        .assert_fails(1, "line 3: this row of a matrix");
}
