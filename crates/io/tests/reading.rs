//! The readers, on clean, re-saved and broken input.

use std::io::Cursor;

use toroidal_core::{Embedding, Subject};
use toroidal_io::{ReadError, ReadOptions, Reader};

fn read(bytes: impl Into<Vec<u8>>) -> Result<Vec<Subject>, ReadError> {
    Reader::new(Cursor::new(bytes.into()), "test", ReadOptions::default())?.collect()
}

/// The edges of the only graph, as `u-v` by label.
fn edges(bytes: impl Into<Vec<u8>>) -> String {
    let [subject] = &read(bytes).unwrap()[..] else { panic!("not one graph") };
    let ends =
        subject.graph.edges().map(|edge| subject.graph.ends(edge).map(|v| subject.labels.get(v)));
    Vec::from_iter(ends.map(|ends| ends.join("-"))).join(" ")
}

fn genus(text: &str) -> usize {
    match &read(text).unwrap()[0].embedding {
        Some(Embedding::Map(map)) => map.genus(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_vectors_of_mckays_specification() {
    assert_eq!(edges("DQc"), "0-2 1-3 0-4 3-4");
    assert_eq!(edges(":Fa@x^\n"), "0-1 0-2 1-2 5-6");
    assert_eq!(edges("&DI?AO?"), "0-2 0-4 3-1 3-4");
    assert_eq!(edges(":A_"), "0-1 0-1 0-1");
    assert_eq!(edges(":@B"), "0-0 0-0");
    assert_eq!(edges("?"), "");
    for end in ["\n", "\r\n", ""] {
        assert_eq!(read(format!(">>graph6<<F~~~w{end}")).unwrap()[0].graph.edge_count(), 21);
    }
}

#[test]
fn edge_lists_as_people_save_them() {
    let utf16: Vec<u8> =
        "\u{feff}Zürich\t007\r\n007\t7\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms: [&[u8]; 9] = [
        "Zürich 007\n007 7".as_bytes(),
        "\u{feff}# note\nZürich  007 {'w': 1, 'x': 2}\r\n\r\n007 7 {'w': 1, 'x': 2}\r\n".as_bytes(),
        "Zürich 007 1.5\r007 7 2\r".as_bytes(),
        "My graph\nSource,Target,Weight\nZürich,007,1\n,,\n007, 7,3\n".as_bytes(),
        "Id;From;To\n1;\"Zürich\";\"007\"\n2;\"007\";\"7\"\n".as_bytes(),
        "Zürich;007;1,5\n007;7;2,5\n".as_bytes(),
        "Zürich 007 # first\n007 7 # second, and last\n".as_bytes(),
        b"Z\xfcrich 007\n007 7\n",
        &utf16,
    ];
    for form in forms {
        assert_eq!(edges(form), "Zürich-007 007-7", "{}", String::from_utf8_lossy(form));
    }
    assert_eq!(edges(b"Z\xc3\xbc a \x92\nb Z\xc3\xbc\n"), "Zü-a b-Zü");
    assert_eq!(edges("\"a;b\" c\nc d\n"), "a;b-c c-d");
    assert_eq!(edges("(0, 0) (0, 1) {}\n"), "(0, 0)-(0, 1)");
    assert_eq!(edges("0,0 0,1\n0,1 1,1\n"), "0,0-0,1 0,1-1,1");
    assert_eq!(edges("New York,\"a,\"\"b\"\"\"\n"), "New York-a,\"b\"");
    assert_eq!(edges("source target\nsource a\n"), "source-target source-a");
    assert_eq!(edges("target,kind,source\nb,x,a\nc,y,b\n"), "a-b b-c");
    assert_eq!(edges("1 2 5\n2 3 6\n"), "1-2 2-3");
}

#[test]
fn plantris_letters_survive_a_spreadsheet() {
    for text in
        ["3 bc,ca,ab", "sep=;\n\"3 bc\";\"ca\";\"ab\";\n;;\n", "3 bc\tca\tab", "3 bc, ca, ab"]
    {
        assert_eq!((read(text).unwrap()[0].graph.edge_count(), genus(text)), (3, 0), "{text}");
    }
}

#[test]
fn faces_in_every_form() {
    let k7: Vec<_> = (0..7)
        .flat_map(|i| [[i, i + 1, i + 3], [i, i + 2, i + 3]])
        .map(|f| f.map(|v| v % 7))
        .collect();
    let rows = |start: &str, base| {
        String::from_iter(
            k7.iter().map(|[a, b, c]| format!("{start}{} {} {}\n", a + base, b + base, c + base)),
        )
    };
    assert_eq!(genus(&format!("k7={k7:?}")), 1);
    assert_eq!(genus(&format!("{k7:#?}")), 1);
    assert_eq!(genus(&rows("", 1)), 1);
    assert_eq!(genus(&format!("OFF\n7 14 0\n{}{}", "0 0 0\n".repeat(7), rows("3 ", 0))), 1);
    assert_eq!(genus(&format!("o k7\n{}{}", "v 0 0 0\n".repeat(7), rows("f ", 1))), 1);
    assert_eq!(edges("v 0 0 0\nv 1 0 0\nv 0 1 0\nf -3/1/1 2//1 \\\n 3/1\n"), "1-2 2-3 3-1");
    assert_eq!(read(format!("a={k7:?}\n\nb={k7:?}\n")).unwrap()[1].name.as_deref(), Some("b"));
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let cases = [
        ("D?", 1, "cut short"),
        ("DQc\nD?_?\n", 2, "too long"),
        ("DQc\nnot a graph\n", 2, "not a letter"),
        ("~~~~~~~~", 1, "cut short"),
        (":~~~~~~~~", 1, "limit"),
        ("a b\nb c\na", 3, "two labels"),
        ("x,y\n\"a\nb,c\n", 2, "quote is left open"),
        ("title\np edge 2 1\ne 1 2\n", 1, "p edge N M"),
        ("left right\n1 2\n2 3\n3 1\n", 1, "header"),
        ("t=[[1,2,3],[1,2", 1, "cut short"),
        ("t=[[1,2,3],[1,2\nu=[[1,2,3]]", 1, "cut short"),
        ("[[1,2,3],[1,2,4],[1,2,5]]", 1, "more than two faces"),
        ("OFF\n3 1 0\n0 0 0\n0 0 0\n0 0 0\n3 0 1", 6, "cut short"),
        ("OFF\n4000000 1 0\n0 0 0\n", 3, "cut short"),
        ("v 0 0 0\nf 1 2 3\n", 2, "none of the 1 vertices"),
        ("{\"edges\": [],\n\"positions\": [[NaN, 0]]}", 2, "NaN"),
        ("{\"edges\": [], \"positions\": [[0, -Infinity]]}", 1, "infinite"),
        ("{\"edges\": [[0, 1, 0, 0]], \"positions\": [[0, 0]]}", 1, "names vertex 1"),
        ("{\"version\": 2, \"edges\": []}", 1, "version 2"),
        ("{\"edges\": [[0, 1", 1, "cut short"),
    ];
    for (text, line, cause) in cases {
        let error = read(text).unwrap_err();
        assert!(error.line == Some(line) && error.cause.contains(cause), "{text:?}: {error}");
    }
    assert!(read("# nothing\n").unwrap_err().cause.contains("empty"));
}
