//! Gives the same bytes to the reader that detection picks and to every other one, and to the
//! parser of names. No input may cause a panic or a hang, or take much memory.
//!
//! `READER` picks one of them, which is far faster: a format, `guess` or `names`.

#![no_main]

use std::io::{Cursor, sink};
use std::sync::LazyLock;

use toroidal_io::{Data, FileKind, Format, ReadOptions, Reader};

static READER: LazyLock<Option<String>> = LazyLock::new(|| std::env::var("READER").ok());

fn is_picked(name: &str) -> bool {
    READER.as_ref().is_none_or(|own| own == name)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = ReadOptions::default();
    (options.size_limit, options.keep_records) = (2000, true);
    if let Some(name) = std::str::from_utf8(bytes).ok().filter(|_| is_picked("names")) {
        drop(toroidal_core::named(name, options.size_limit));
        drop(toroidal_core::named_schreier_graph("S4", name, options.size_limit));
        drop(toroidal_xyz::named(name, options.size_limit));
    }
    let formats = Format::NAMES.iter().map(|&(name, format)| (name, Some(format)));
    for (_, format) in formats.chain([("guess", None)]).filter(|(name, _)| is_picked(name)) {
        options.format = format;
        let Ok(mut reader) = Reader::new(Cursor::new(bytes.to_vec()), "", options.clone()) else {
            continue;
        };
        if let Some(lines) = reader.next_lines() {
            lines.adjacency(0, &mut [0; 64]);
        }
        for subject in reader.take(8).flatten().filter(|_| format.is_none()) {
            for kind in [FileKind::Sparse6, FileKind::PlanarCode, FileKind::Dot, FileKind::Csv] {
                drop(Data::new(&subject).write(kind, sink()));
            }
        }
    }
});
