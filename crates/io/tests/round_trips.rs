//! What is written reads back, and no file that is cut or damaged causes a panic.

use std::io::Cursor;

use toroidal_core::{Control, Embedding, Graph, Subject, Vertex};
use toroidal_io::{Data, FileKind, Format, ReadError, ReadOptions, Reader};

fn read(bytes: &[u8], format: Option<Format>) -> Result<Vec<Subject>, ReadError> {
    let mut options = ReadOptions::default();
    (options.format, options.size_limit, options.keep_records) = (format, 100_000, true);
    Reader::new(Cursor::new(bytes.to_vec()), "test", options)?.collect()
}

fn written(subject: &Subject, kind: FileKind) -> Vec<u8> {
    let mut bytes = kind.header().to_vec();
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
    for (format, bytes) in seeds().into_iter().filter(|(format, _)| *format != Format::Points) {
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
