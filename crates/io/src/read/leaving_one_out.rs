//! With its own reader switched off, a format stands for one that we do not know. Each of its samples must
//! then be refused, or read as the same graph. So must each that is read as a refusal advises.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use toroidal_core::Graph;

use super::{Format, ReadOptions, Reader};
use crate::ReadError;

/// The format, and the graph in a form that forgets the numbering: the degrees round each vertex.
fn read(
    bytes: &[u8],
    name: &str,
    options: ReadOptions,
) -> Result<(Option<Format>, Vec<Vec<usize>>), ReadError> {
    let reader = Reader::new(Cursor::new(bytes.to_vec()), name, options)?;
    let (format, graph): (_, Graph) = (reader.format(), reader.first()?.graph.simple_graph());
    let mut lists = Vec::from_iter(
        graph.vertices().map(|v| Vec::from_iter(graph.neighbours(v).map(|u| graph.degree(u)))),
    );
    lists.iter_mut().for_each(|list| list.sort_unstable());
    lists.sort();
    Ok((format, lists))
}

fn samples() -> Vec<(String, Vec<u8>)> {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let files =
        |folder: &&str| tests.join(folder).read_dir().unwrap().map(|file| file.unwrap().path());
    let files = ["spellings/petersen", "spellings/other", "spellings/more"].iter().flat_map(files);
    let named = |path: PathBuf| {
        (path.file_name().unwrap().to_string_lossy().into(), std::fs::read(&path).unwrap())
    };
    let pasted = std::fs::read_to_string(tests.join("spellings/pasted.txt")).unwrap();
    let pasted = pasted.split("=== ").filter_map(|case| case.split_once('\n'));
    files.map(named).chain(pasted.map(|(title, text)| (title.into(), text.into()))).collect()
}

#[test]
fn a_format_that_is_left_out_is_refused_or_read_rightly() {
    let (mut tried, mut misread) = (0, Vec::new());
    for (name, bytes) in samples() {
        let start = String::from_utf8_lossy(&bytes[..bytes.len().min(90)]);
        let Ok((Some(format), expected)) = read(&bytes, &name, ReadOptions::default()) else {
            continue;
        };
        // A literal reports what it means, and the edge list is what is left when nothing else fits.
        // A bipartite list is an edge list in all but a comment.
        let has_syntax = |own: &Format| !matches!(own, Format::Edges | Format::Bipartite);
        for left_out in [format, Format::Literal].into_iter().filter(has_syntax) {
            let options = ReadOptions { left_out: Some(left_out), ..ReadOptions::default() };
            let is_wrong =
                |options| read(&bytes, &name, options).is_ok_and(|(_, found)| found != expected);
            tried += 1;
            let Err(error) = read(&bytes, &name, options.clone()) else {
                misread.extend(
                    is_wrong(options).then(|| format!("{name}, without {left_out}: {start}")),
                );
                continue;
            };
            for (word, advised) in Format::NAMES
                .iter()
                .filter(|(_, own)| error.cause.contains(&format!("{} ", own.as_setting())))
            {
                let is_wrong = is_wrong(ReadOptions { format: Some(*advised), ..options.clone() });
                misread.extend(
                    is_wrong.then(|| format!("{name}, without {left_out}, as {word}: {start}")),
                );
            }
        }
    }
    assert!(tried > 300 && misread.is_empty(), "{tried} tried: {misread:#?}");
}
