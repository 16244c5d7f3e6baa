//! What is written reads back, and no file that is cut or damaged causes a panic.

use std::io::Cursor;

use toroidal_core::{Attribute, Control, Embedding, Graph, Subject, Vertex};
use toroidal_io::{Data, FileKind, Format, ReadError, ReadOptions, Reader};

fn read(bytes: &[u8], format: Option<Format>) -> Result<Vec<Subject>, ReadError> {
    let mut options = ReadOptions::default();
    (options.format, options.size_limit, options.keep_records) = (format, 100_000, true);
    Reader::new(Cursor::new(bytes.to_vec()), "test", options)?.collect()
}

fn written(subject: &Subject, kind: FileKind) -> Vec<u8> {
    let mut bytes = Data::new(subject).header(kind).to_vec();
    Data::new(subject).write(kind, &mut bytes).unwrap();
    bytes
}

fn edges(subject: &Subject, name: impl Fn(&Subject, Vertex) -> String) -> Vec<[String; 2]> {
    let ends = subject.graph.edges().map(|edge| subject.graph.ends(edge).map(|v| name(subject, v)));
    let mut edges = Vec::from_iter(
        ends.map(|[u, v]| if subject.is_directed || u <= v { [u, v] } else { [v, u] }),
    );
    edges.sort();
    edges
}

#[test]
fn random_graphs_with_awkward_labels_read_back() {
    const PIECES: [&str; 16] =
        ["a", "é", "0", "7", " ", ",", ";", "\"", "'", "\\", "<", "&", "#", "{", "]", "%"];
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..400 {
        let count = random.usize(2..70);
        let ends = Vec::from_iter(
            (0..random.usize(1..2 * count)).map(|_| (random.usize(..count), random.usize(..count))),
        );
        let label = |v| format!("{}{v}.{}", PIECES[random.usize(..16)], PIECES[random.usize(..16)]);
        let labels = Vec::from_iter((0..count).map(label));
        let whole = Subject::from(Graph::new(count, ends).unwrap()).with_labels(labels.into());
        let simple = Subject::from(whole.graph.simple_graph());
        let mut directed = simple.clone();
        directed.is_directed = true;
        for (subject, kind) in [
            (&whole, FileKind::Sparse6),
            (&simple, FileKind::Graph6),
            (&directed, FileKind::Digraph6),
        ] {
            let [back] = &read(&written(subject, kind), None).unwrap()[..] else {
                panic!("not one graph")
            };
            let number = |_: &Subject, v: Vertex| v.0.to_string();
            assert_eq!(
                (back.graph.vertex_count(), edges(back, number)),
                (count, edges(subject, number))
            );
        }
        for kind in [FileKind::Dot, FileKind::GraphMl, FileKind::Edges, FileKind::Csv] {
            let (bytes, label) =
                (written(&whole, kind), |subject: &Subject, v| subject.labels.get(v).into());
            let back = read(&bytes, None).map(|back| edges(&back[0], label));
            assert_eq!(back, Ok(edges(&whole, label)), "{}", String::from_utf8_lossy(&bytes));
        }
    }
}

#[test]
fn labels_that_look_like_other_things_read_back() {
    let words = "Source|Target|source|target|from|to|Weight|V1|V2|0|1|2|3|4|5|007|1.0|0.5|-1|->|--|-|a-b|\
        1-2|#|#a|%|//|=1|'=1|'|\"|a\nb|a,b| a|[|]|(0, 1)|{}|a:|graph|digraph|strict|p|edge|e|c|v|f|OFF|\
        ply|solid|*Vertices|pp|A_|C~|Bw|&Graph|$|sep=|é|ｅ|\u{feff}|\\|\\N|<a>|&amp;|Group|=|```|Graph";
    let words = Vec::from_iter(words.split('|'));
    let mut random = fastrand::Rng::with_seed(14);
    for round in 0..6000 {
        let count = random.usize(2..7);
        let pool = if round % 3 == 0 { &words[9..15] } else { &words[..] };
        let mut labels = random.choose_multiple(pool.iter().map(|word| word.to_string()), count);
        random.shuffle(&mut labels);
        let ends = (0..random.usize(1..7)).map(|_| (random.usize(..count), random.usize(..count)));
        let mut subject = Subject::from(Graph::new(count, Vec::from_iter(ends)).unwrap());
        let has_line_break = labels.iter().any(|label| label.contains('\n'));
        subject.labels = labels.into();
        if random.bool() {
            let weights = [None, Some(0.0), Some(1.0), Some(2.0), Some(-0.1)];
            subject.weights =
                Some(subject.graph.edges().map(|_| weights[random.usize(..5)]).collect());
        }
        let label = |subject: &Subject, v| subject.labels.get(v).into();
        let weights = |subject: &Subject| {
            let weights = subject.weights_other_than_one();
            Vec::from_iter(subject.graph.edges().map(|edge| weights?.get(edge)))
        };
        for kind in [FileKind::Dot, FileKind::GraphMl, FileKind::Edges, FileKind::Csv] {
            if kind == FileKind::Edges && has_line_break {
                continue;
            }
            let bytes = written(&subject, kind);
            let back =
                read(&bytes, None).map(|all| (all.len(), edges(&all[0], label), weights(&all[0])));
            let expected = (1, edges(&subject, label), weights(&subject));
            assert_eq!(back, Ok(expected), "{}", String::from_utf8_lossy(&bytes));
        }
    }
}

#[test]
fn labels_with_one_normal_form_stay_apart_or_are_refused() {
    let labels = ["\u{fc}", "u\u{308}"].map(String::from).to_vec();
    let subject = Subject::from(Graph::new(2, [(0, 1)]).unwrap()).with_labels(labels.into());
    for kind in [FileKind::Dot, FileKind::GraphMl] {
        assert_eq!(read(&written(&subject, kind), None).unwrap()[0].graph, subject.graph);
    }
    assert!(Data::new(&subject).write(FileKind::Csv, Vec::new()).is_err());
}

#[test]
fn attributes_read_back() {
    let mut subject = Subject::from(Graph::new(3, [(0, 1), (1, 2)]).unwrap());
    subject.attributes.insert(Vertex(0), "the <club>", Attribute::Text("R&D \"a\"\n\\".into()));
    subject.attributes.insert(Vertex(0), "size", Attribute::Number(2.0));
    subject.attributes.insert(Vertex(2), "rank", Attribute::Integer(-3));
    for kind in [FileKind::Dot, FileKind::GraphMl] {
        assert_eq!(read(&written(&subject, kind), None).unwrap()[0].attributes, subject.attributes);
    }
    assert_eq!(Data::new(&subject).losses(FileKind::Csv), ["the attributes of the vertices"]);
}

#[test]
fn planar_code_keeps_the_genus_in_both_widths() {
    for name in ["K7", "dodecahedron", "hex:3,3", "grid:20,20"] {
        let graph = toroidal_core::named(name, 10_000).unwrap().graph;
        let map = graph.embed(&Control::default()).unwrap().map().unwrap().clone();
        let back = read(&written(&map.clone().into(), FileKind::PlanarCode), None).unwrap();
        let Some(Embedding::Map(back)) = &back[0].embedding else { panic!("no map") };
        assert_eq!((back.genus(), back.face_count()), (map.genus(), map.face_count()));
    }
}

/// The seeds of the fuzzer: a small file for each format, named after it.
fn seeds() -> Vec<(Format, Vec<u8>)> {
    let seed = |&(name, format)| {
        (
            format,
            std::fs::read(format!("{}/tests/seeds/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap(),
        )
    };
    Format::NAMES.iter().map(seed).collect()
}

#[test]
fn each_format_is_told_by_its_content() {
    let never_guessed = [Format::Points, Format::Rotations, Format::Simplices];
    for (format, bytes) in seeds().into_iter().filter(|own| !never_guessed.contains(&own.0)) {
        // These say how a graph is written, and are reported as what it means.
        let format = match format {
            Format::Literal => Format::Edges,
            Format::Npy | Format::Npz => Format::Matrix,
            other => other,
        };
        let reader = Reader::new(Cursor::new(bytes), "test", ReadOptions::default()).unwrap();
        assert_eq!(reader.format(), Some(format));
        assert!(reader.first().unwrap().graph.edge_count() > 0, "{format:?}");
    }
}

#[test]
fn files_cut_at_every_byte_are_refused_where_the_format_can_tell() {
    use Format::{Dot, EdgeCode, Gml, GraphMl, Json, MultiCode, PlanarCode};
    for (format, bytes) in seeds() {
        let size = |graphs: Vec<Subject>| {
            Vec::from_iter(graphs.iter().map(|subject| subject.graph.edge_count()))
        };
        let whole = size(read(&bytes, Some(format)).unwrap());
        for end in 0..bytes.len() {
            drop(read(&bytes[..end], None));
            let part = read(&bytes[..end], Some(format)).map(size).unwrap_or_default();
            let has_an_end =
                matches!(format, Dot | EdgeCode | Gml | GraphMl | Json | MultiCode | PlanarCode);
            assert!(!has_an_end || whole.starts_with(&part), "{format:?} cut at {end}");
        }
    }
}

#[test]
fn damaged_files_never_panic() {
    let (mut random, mut refused) = (fastrand::Rng::with_seed(2), 0);
    for (format, seed) in seeds().iter().cycle().take(30_000) {
        let mut bytes = seed.clone();
        for _ in 0..random.usize(1..4) {
            let (at, from) = (random.usize(..bytes.len()), random.usize(..seed.len()));
            bytes[at] = if random.bool() { seed[from] } else { random.u8(..) };
        }
        refused += usize::from(read(&bytes, random.bool().then_some(*format)).is_err());
    }
    assert!((5000..30_000).contains(&refused));
}
