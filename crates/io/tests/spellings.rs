//! One graph as many programs write it. Each spelling is read as that graph, or refused.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use toroidal_core::{Attribute, Graph, Subject, Vertex};
use toroidal_io::{Format, ReadError, ReadOptions, Reader};

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/spellings").join(name)
}

fn only(reader: Result<Reader, ReadError>) -> Result<Subject, ReadError> {
    let mut all: Vec<Subject> = reader?.collect::<Result<_, _>>()?;
    assert_eq!(all.len(), 1);
    Ok(all.remove(0))
}

fn read_as(text: impl Into<Vec<u8>>, format: Option<Format>) -> Result<Subject, ReadError> {
    let mut options = ReadOptions::default();
    options.format = format;
    only(Reader::new(Cursor::new(text.into()), "test", options))
}

fn read(text: &str) -> Subject {
    read_as(text, None).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn other(name: &str) -> Subject {
    only(Reader::open(path("other").join(name), ReadOptions::default())).unwrap()
}

fn size(subject: &Subject) -> [usize; 2] {
    [subject.graph.vertex_count(), subject.graph.edge_count()]
}

fn labels(subject: &Subject) -> Vec<String> {
    subject.graph.vertices().map(|v| subject.labels.get(v).into()).collect()
}

fn has_note(subject: &Subject, part: &str) -> bool {
    subject.notes.iter().any(|note| note.contains(part))
}

/// For each vertex, the degrees of its neighbours.
fn degrees(graph: &Graph) -> Vec<Vec<usize>> {
    let mut lists = Vec::from_iter(graph.vertices().map(|v| {
        let mut list = Vec::from_iter(graph.neighbours(v).map(|u| graph.degree(u)));
        list.sort_unstable();
        list
    }));
    lists.sort();
    lists
}

/// It is the only cubic graph on ten vertices in which all are within two steps of each other.
fn is_petersen(graph: &Graph) -> bool {
    let reach = |v| {
        let near = graph.neighbours(v).flat_map(|u| graph.neighbours(u).chain([u]));
        std::collections::HashSet::<_>::from_iter(near).len()
    };
    graph.vertex_count() == 10 && graph.vertices().all(|v| graph.degree(v) == 3 && reach(v) == 10)
}

#[test]
fn every_spelling_of_the_petersen_graph() {
    let files =
        Vec::from_iter(path("petersen").read_dir().unwrap().map(|file| file.unwrap().path()));
    assert_eq!(files.len(), 32);
    for file in files {
        let by_name = only(Reader::open(&file, ReadOptions::default()));
        for subject in [by_name, read_as(std::fs::read(&file).unwrap(), None)] {
            assert!(
                subject.as_ref().is_ok_and(|own| is_petersen(&own.graph)),
                "{file:?}: {subject:?}"
            );
        }
    }
}

/// `pasted.txt` has one graph of seven vertices, under lines such as `=== read: what wrote it`.
#[test]
fn pasted_text_is_read_or_refused_and_never_misread() {
    let edges = [(0, 1), (0, 2), (0, 3), (0, 5), (1, 2), (1, 4), (2, 3), (3, 4), (4, 5), (5, 6)];
    let expected = degrees(&Graph::new(7, edges).unwrap());
    let all = std::fs::read_to_string(path("pasted.txt")).unwrap();
    let cases = Vec::from_iter(all.split("=== ").filter_map(|case| case.split_once('\n')));
    assert!(cases.len() > 100);
    for (title, text) in cases {
        match read_as(text, None) {
            Ok(subject) => {
                let is_doubled = has_note(&subject, "--simplify");
                let graph = if is_doubled { subject.graph.simple_graph() } else { subject.graph };
                assert!(title.starts_with("read") && degrees(&graph) == expected, "{title}");
            }
            Err(error) => {
                assert!(title.starts_with("refused") && error.line.is_some(), "{title}: {error}")
            }
        }
    }
}

#[test]
fn codes_and_bipartite_graphs() {
    let checks = other("hamming-checks.txt");
    assert_eq!((size(&checks), has_note(&checks, "Tanner")), ([10, 12], true));
    assert_eq!(other("hamming.alist").graph, checks.graph);
    assert_eq!(degrees(&other("out.bipartite").graph), [[3; 3]; 6]);
    assert_eq!(labels(&read(",x,y,z\nann,1,0,1\nbob,1,1,1\n")), ["ann", "bob", "x", "y", "z"]);
}

#[test]
fn meshes_are_one_torus() {
    for name in [
        "torus.ply",
        "torus.stl",
        "torus-no-keyword.off",
        "torus-with-edges.off",
        "torus-with-seams.obj",
    ] {
        let mesh = other(name);
        let map = mesh.embedding.as_ref().unwrap().map();
        assert_eq!((size(&mesh), map.face_count(), map.genus()), ([12, 36], 24, 1), "{name}");
        assert_eq!(has_note(&mesh, "--keep-seams"), name.contains("seams"), "{name}");
    }
    let mut options = ReadOptions::default();
    options.keep_seams = true;
    let cut = only(Reader::open(path("other/torus-with-seams.obj"), options)).unwrap();
    assert_eq!(cut.graph.vertex_count(), 20);
    let pinched = only(Reader::open(path("other/pinched.txt"), ReadOptions::default()));
    assert!(pinched.unwrap_err().cause.contains("vertex 1 form several fans"));
}

#[test]
fn labels_are_compared_in_their_normal_form() {
    let near = other("near-labels.csv");
    assert_eq!(labels(&near), ["Zürich", "Bern", "Basel", "bern", "Genf"]);
    assert!(has_note(&near, "\"Bern\""));
    for text in ["A1 b\nb Ａ１\n", "Inc. b\nb Inc\n", "1 2\n2 1.0\n"] {
        assert!(has_note(&read(text), "alike"), "{text}");
    }
    assert_eq!(labels(&other("hash-label.csv")), ["#rust", "#graphs", "torus"]);
    assert_eq!(size(&read("a #b\n#b c\n#no edge\nc a\n"))[1], 4);
    assert_eq!(labels(&other("entities.gml")), ["Zürich", "R&D"]);
    assert_eq!(labels(&read("graph { 0 [label=\"Z&uuml;rich\"] }")), ["Zürich"]);
}

#[test]
fn edges_in_both_directions_get_a_note() {
    let doubled = other("both-ways.txt");
    assert_eq!((size(&doubled), has_note(&doubled, "--simplify")), ([5, 20], true));
}

#[test]
fn groups_and_pairs_are_told_by_their_spacing() {
    for name in ["sage-group.txt", "one-line-permutations.txt"] {
        assert_eq!(size(&other(name))[0], 24, "{name}");
    }
    let cases = [
        ("[ (1,2), (2,3), (3,4) ]", 24, Some("--format edges")),
        ("[ ( 1, 2), ( 9,10,11) ]", 6, None),
        ("[(1, 2), (2, 3), (3, 4)]", 4, None),
        ("[(1,2),(2,3),(3,4)]", 4, Some("--format gap")),
        ("[(1,2), (1,2,3,4)]", 24, None),
        ("[(1,2)(3,4), (1,2,3)]", 12, None),
        ("<a, b |\n a^2, b^3, (ab)^5>", 60, None),
        ("PSL(2,7)\n", 168, None),
    ];
    for (text, count, note) in cases {
        let subject = read(text);
        assert_eq!(size(&subject)[0], count, "{text}");
        assert!(note.map_or(subject.notes.is_empty(), |note| has_note(&subject, note)), "{text}");
    }
    assert_eq!(size(&read_as("[ (1,2), (2,3), (3,4) ]", Some(Format::Edges)).unwrap()), [4, 3]);
    assert_eq!(size(&read_as("[(1,2),(2,3),(3,4)]", Some(Format::Gap)).unwrap())[0], 24);
}

#[test]
fn each_refusal_names_a_line_and_a_format_that_works() {
    let cases = [
        ("a b c d\nb e\n", 2, Format::Adjlist, [5, 4]),
        ("2 3 4\n3\n4\n4\n", 2, Format::Neighbours, [4, 6]),
        ("1 2 3\n1 3 4\n1 4 5\n1 5 2\n", 1, Format::Faces, [5, 8]),
        ("1 1 0 1\n1 0 1 0\n0 1 1 1\n", 1, Format::Incidence, [3, 4]),
        ("1 1 0 1\n1 0 1 0\n0 1 1 1\n", 1, Format::Checks, [7, 8]),
        ("0 1 1 1 0\n1 0 1 0 0\n1 1 0 0 1\n", 1, Format::Checks, [8, 8]),
        ("2 1 3 4\n2 3 4 1\n", 1, Format::Gap, [24, 36]),
        ("[[2, 1, 3, 4], [2, 3, 4, 1]]", 1, Format::Gap, [24, 36]),
        ("[[0, 1, 1], [1, 2, 5]]", 1, Format::Edges, [3, 2]),
        ("a is x\nb is y\nc is z\n", 1, Format::Sif, [6, 3]),
        ("0-1, 0-2\n1-2, 2-3\n3-4, 4-0\n", 1, Format::Arrows, [5, 6]),
        ("7 1 2 3\n4 9 5 6\n2 2 8 1\n3 3 1 9\n", 1, Format::Matrix, [4, 10]),
        ("4 9\n1 2\n2 3\n3 4\n4 1\n", 1, Format::Edges, [5, 5]),
    ];
    for (text, line, format, expected) in cases {
        let error = read_as(text, None).map(|subject| size(&subject)).expect_err(text);
        assert!(
            error.line == Some(line) && error.cause.contains(&format!("--format {format}")),
            "{error}"
        );
        assert_eq!(size(&read_as(text, Some(format)).unwrap()), expected, "{text}");
    }
}

#[test]
fn true_edge_lists_are_read_whatever_their_labels() {
    let kinds: [fn(usize) -> String; 16] = [
        |v| format!("{v}"),
        |v| format!("{v:04b}"),
        |v| format!("{}", v as i64 - 5),
        |v| format!("{v}.5"),
        |v| format!("{v}-{}", v + 1),
        |v| format!("({v},0)"),
        |v| format!("({v}, 0)"),
        |v| format!("[{v}]"),
        |v| format!("{{{v},1}}"),
        |v| format!("f({v})"),
        |v| format!("x[{v}]"),
        |v| format!("<n{v}>"),
        |v| format!("a->{v}"),
        |v| format!("k={v}"),
        |v| format!("10.0.0.{v}:80"),
        |v| format!("http://x/{v}#y"),
    ];
    let mut random = fastrand::Rng::with_seed(14);
    for (round, label) in kinds.iter().cycle().take(1600).enumerate() {
        // A connected graph, in any order.
        let count = random.usize(4..15);
        let mut edges = Vec::from_iter((1..count).map(|v| (random.usize(..v), v)));
        edges.extend(
            (0..random.usize(..count)).map(|_| (random.usize(..count), random.usize(..count))),
        );
        random.shuffle(&mut edges);
        let (separator, extra) =
            ([" ", "\t", ";"][round % 3], ["", "0.25", "", "{}", "red"][round % 5]);
        let row = |&(u, v): &(usize, usize)| [label(u), label(v), extra.into()].join(separator);
        let text = Vec::from_iter(
            edges.iter().map(|edge| row(edge).trim_end_matches(separator).to_owned()),
        )
        .join("\n");
        let subject = read(&text);
        // A first edge that counts the others is taken for a header, and says so.
        if !has_note(&subject, "numbers of vertices") {
            let found = subject
                .graph
                .edges()
                .map(|e| subject.graph.ends(e).map(|v| subject.labels.get(v).into_owned()));
            assert!(found.eq(edges.iter().map(|&(u, v)| [label(u), label(v)])), "{text}");
        }
    }
}

#[test]
fn a_long_list_of_numbers_keeps_its_order_and_its_lines() {
    let number = |index: usize| {
        [index % 7, index, 16_777_215, 16_777_216, 99_999_999]
            [index % 40_001 % 5 * usize::from(index % 40_001 < 5)]
    };
    let row = |index| {
        format!("{} {index}\n{}", number(index), if index % 50_000 == 9 { "# x\n" } else { "" })
    };
    let text = String::from_iter((0..200_000).map(row));
    let subject = read(&text);
    let found = subject
        .graph
        .edges()
        .map(|e| subject.graph.ends(e).map(|v| subject.labels.get(v).parse::<usize>().unwrap()));
    assert!(found.eq((0..200_000).map(|index| [number(index), index])));
    assert_eq!(read_as(text + "1 2 3 4\n", None).unwrap_err().line, Some(200_005));
}

#[test]
fn every_format_keeps_its_weights() {
    let texts = [
        "a b 2.5\nb c 3\n",
        "a b {'weight': 2.5}\nb c {'colour': 1, 'weight': 3}\n",
        "to;Weight;from\nb;2,5;a\nc;3;b\n",
        "0 2.5 0\n2.5 0 3\n0 3 0\n",
        "2.5 -2.5 0\n-2.5 5.5 -3\n0 -3 3\n",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 2.5\n3 2 3\n",
        "p sp 3 2\na 1 2 2.5\na 2 3 3\n",
        "graph { edge [weight=3]; a -- b [weight=2.5]; b -- c }",
        "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 weight 2.5 ] edge [ source 1 target 1 value 3 ] ]",
        "<graphml><key id='d' for='edge' attr.name='weight'><default>3</default></key><graph><edge source='a' \
         target='b'><data key='d'>2.5</data></edge><edge source='b' target='c'/></graph></graphml>",
        "<gexf><graph><edge source='a' target='b' weight='2.5'/><edge source='b' target='c' weight='3'/></graph></gexf>",
        "*Vertices 3\n*Edges\n1 2 2.5\n2 3 3\n",
        "[(0, 1, 2.5), (1, 2, 3)]",
        "{0: {1: {'weight': 2.5}}, 1: {0: {'weight': 2.5}, 2: 3}, 2: {1: 3}}",
        "Graph[{1 <-> 2, 2 <-> 3}, EdgeWeight -> {5/2, 3}]",
        "graph([1 2], [2 3], [2.5 3])",
        r#"{"nodes": [], "links": [{"source": 0, "target": 1, "weight": 2.5}, {"source": 1, "target": 2, "weight": 3}]}"#,
        r#"{"labels": ["a", "b", "c"], "edges": [[0, 1], [1, 2]], "weights": [2.5, 3]}"#,
    ];
    for text in texts {
        assert_eq!(
            read(text).checked_weights().map(|all| all.values().to_vec()),
            Ok(vec![2.5, 3.0]),
            "{text}"
        );
    }
    assert_eq!(read("3 2 1\n2 4\n1 4 3 7\n2 7\n").checked_weights().unwrap().values(), [4.0, 7.0]);
    let fault = |text| read(text).checked_weights().unwrap_err().to_string();
    assert_eq!(fault("a b 1\nb c\n"), "the edge from \"b\" to \"c\" has no weight");
    assert_eq!(fault("a b -2\n"), "the edge from \"a\" to \"b\" has the negative weight -2");
}

#[test]
fn every_format_keeps_its_attributes() {
    let texts = [
        "graph { a [club=Hi]; node [club=Officer, rank=2]; a -- b }",
        "graph [ node [ id 0 club \"Hi\" ] node [ id 1 club \"Officer\" rank 2 ] ]",
        "<graphml><key id='d' for='node' attr.name='club' attr.type='string'><default>Officer</default></key>\
         <key id='r' attr.name='rank' attr.type='int'/><graph><node id='a'><data key='d'>Hi</data></node>\
         <node id='b'><data key='r'>2</data></node></graph></graphml>",
        "<gexf><graph><attributes class='node'><attribute id='0' title='club'><default>Officer</default></attribute>\
         <attribute id='1' title='rank' type='long'/></attributes><node id='a'><attvalue for='0' value='Hi'/></node>\
         <node id='b'><attvalue for='1' value='2'/></node></graph></gexf>",
        r#"{"nodes": [{"id": "a", "club": "Hi"}, {"id": "b", "club": "Officer", "rank": 2}], "links": []}"#,
        r#"{"labels": ["a", "b"], "edges": [], "attributes": [{"club": "Hi"}, {"club": "Officer", "rank": 2}]}"#,
    ];
    let club = |name: &str| ("club", Attribute::Text(name.into()));
    for text in texts {
        let attributes = read(text).attributes;
        let at =
            |v| Vec::from_iter(attributes.at(Vertex(v)).map(|(name, value)| (name, value.clone())));
        assert_eq!(
            [at(0), at(1)],
            [vec![club("Hi")], vec![club("Officer"), ("rank", Attribute::Integer(2))]],
            "{text}"
        );
    }
}

#[test]
fn what_is_not_read_is_named_with_the_way_out() {
    let zip = |name: &str| {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.finish().unwrap().into_inner()
    };
    let cases = [
        (zip("xl/workbook.xml"), "spreadsheet (.xlsx), which is not read; save the sheet as CSV"),
        (zip("edges.csv"), "zip archive, which is not read; unpack it"),
        (b"BZh91AY&SY\0".to_vec(), "bzcat"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1".to_vec(), "CSV"),
        (b"[[0 1 ... 0]\n [1 0 ... 1]]".to_vec(), "not printed"),
        (b"complement([(0, 1), (1, 2)])".to_vec(), "no function that we know"),
        ("[".repeat(100_000).into_bytes(), ""),
        ("[0,".repeat(100_000).into_bytes(), "nest deeper"),
        (b"[[1 .. 99999999999]]".to_vec(), "--max-size"),
    ];
    for (bytes, cause) in cases {
        let error = read_as(bytes, None).unwrap_err();
        assert!(error.cause.contains(cause), "{error}");
    }
}

#[test]
fn an_unknown_name_gets_the_nearest_few() {
    let advice = |name| Reader::open(name, ReadOptions::default()).err().unwrap().cause;
    assert!(
        advice("petersem").contains("did you mean petersen?") && advice("petersem").len() < 120
    );
    assert!(advice("IheA@GUAo").contains("g6:IheA@GUAo"));
    assert_eq!(
        size(&only(Reader::open("[(0, 1), (1, 2)]", ReadOptions::default())).unwrap()),
        [3, 2]
    );
}
