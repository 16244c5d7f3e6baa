//! Files that hold no graph that we can read, and the way out for each.

const SAVE_AS_CSV: &str = "save the sheet as CSV";
const UNPACK: &str = "unpack it, and give the file that is inside";

/// The bytes that mark each kind, where they stand, its name, and the way out.
const KINDS: [(&[u8], usize, &str, &str); 17] = [
    (b"\xd0\xcf\x11\xe0", 0, "an Excel 97 spreadsheet (.xls), or another Office file", SAVE_AS_CSV),
    (b"1AY&SY", 4, "packed with bzip2", "unpack it, or pipe it through bzcat"),
    (b"\xfd7zXZ\0", 0, "packed with xz", "unpack it, or pipe it through xzcat"),
    (b"\x28\xb5\x2f\xfd", 0, "packed with zstd", "unpack it, or pipe it through zstdcat"),
    (b"7z\xbc\xaf\x27\x1c", 0, "a 7z archive", UNPACK),
    (b"Rar!\x1a\x07", 0, "a RAR archive", UNPACK),
    (b"ustar\0", 257, "a tar archive", UNPACK),
    (b"ustar  \0", 257, "a tar archive", UNPACK),
    (b"%PDF-1.", 0, "a PDF document", "copy the graph out of it as text"),
    (b"\x89PNG\r\n", 0, "a PNG picture", "give the graph that it shows, or its JSON"),
    (b"MATLAB 5.0 MAT-file", 0, "a MATLAB file", "save the matrix with writematrix"),
    (b"MATLAB 7.3 MAT-file", 0, "a MATLAB file", "save the matrix with writematrix"),
    (b"\x89HDF\r\n", 0, "an HDF5 file", "save the matrix with numpy.save"),
    (b"\x80\x04\x95", 0, "a Python pickle", "save the graph with networkx.write_graphml"),
    (b"\x80\x05\x95", 0, "a Python pickle", "save the graph with networkx.write_graphml"),
    (b"PAR1\x15", 0, "a Parquet table", "save it as CSV"),
    (b"X\n\0\0\0", 0, "an object of R", "save the graph with igraph's write_graph, as GraphML"),
];

fn message(name: &str, way_out: &str) -> String {
    format!("it is {name}, which is not read; {way_out}")
}

/// What a file that begins with `head` is, and what to do about it.
pub(super) fn refusal(head: &[u8]) -> Option<String> {
    let has = |mark: &[u8], at: usize| head.get(at..).is_some_and(|rest| rest.starts_with(mark));
    let kind = KINDS.iter().find(|(mark, at, ..)| has(mark, *at));
    kind.map(|(_, _, name, way_out)| message(name, way_out))
}

/// The same for a zip archive, which is told by the names in it.
pub(super) fn refusal_of_zip(names: &[String]) -> String {
    let has = |start: &str| names.iter().any(|name| name.starts_with(start));
    if has("xl/") {
        message("an Excel spreadsheet (.xlsx)", SAVE_AS_CSV)
    } else if has("content.xml") {
        message("an OpenDocument spreadsheet or text (.ods, .odt)", SAVE_AS_CSV)
    } else if has("word/") {
        message("a Word document", "copy the graph out of it as text")
    } else if has("Project_xml") {
        message("a Gephi project", "export the graph as GEXF")
    } else {
        message("a zip archive", UNPACK)
    }
}
