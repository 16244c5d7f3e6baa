//! Gives the same bytes to the reader that detection picks and to every other one, and to the
//! parser of names. No input may cause a panic or a hang, or take much memory.

#![no_main]

use std::io::{Cursor, sink};

use toroidal_io::{Data, FileKind, Format, ReadOptions, Reader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = ReadOptions::default();
    (options.size_limit, options.keep_records) = (2000, true);
    if let Ok(name) = std::str::from_utf8(bytes) {
        drop(toroidal_core::named(name, options.size_limit));
        drop(toroidal_core::named_schreier_graph("S4", name, options.size_limit));
        drop(toroidal_xyz::named(name, options.size_limit));
    }
    for format in Format::NAMES.iter().map(|&(_, format)| Some(format)).chain([None]) {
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
