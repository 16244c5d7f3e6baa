//! The planes of a search as files in a folder, from which a later search can go on.
//!
//! Each layer is a new file, made from the last two. Only when it is on the disk is it named in the record, and only
//! then is the oldest removed. So whenever the work ends, the folder holds a whole layer and the one before it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use toroidal_core::Control;
use toroidal_groups::rows::{Gain, Planes, Rows};
use toroidal_groups::{Halt, SAMPLES};
use toroidal_io::OutputFile;

use super::row_file::{RowFile, RowWriter, pack};

const FORMAT: &str = "toroidal-growth";
const RECORD: &str = "toroidal-growth.json";
const LOCK: &str = "toroidal-growth.lock";
/// Rows are read and written in runs of at most so many bytes.
const RUN_BYTES: usize = 1 << 20;

#[derive(Serialize, Deserialize)]
struct Record {
    format: String,
    version: u32,
    /// A checksum of the generators and of the place of each element.
    search: u32,
    /// For each finished layer, its number of bits and the first of them.
    layers: Vec<(u64, Vec<u64>)>,
}

pub(super) struct InFolder<'a> {
    rows: &'a Rows<'a>,
    folder: PathBuf,
    record: Record,
    /// The layer at which the search stands. The record may be ahead of it.
    depth: usize,
    rows_in_run: usize,
    /// Held so that no second search uses the folder.
    _lock: File,
}

/// What one thread works in.
#[derive(Default)]
struct Buffers {
    packed: Vec<u8>,
    /// Runs of the present layer.
    runs: Vec<Vec<u64>>,
    behind: Vec<u64>,
    scratch: Vec<u64>,
}

fn failure(verb: &str, path: &Path) -> impl Fn(io::Error) -> Halt {
    move |cause| {
        let cause = if cause.kind() == io::ErrorKind::StorageFull {
            "the disk is full".into()
        } else {
            cause.to_string()
        };
        Halt::failed(format_args!(
            "cannot {verb} {}: {cause}; no finished layer is lost",
            path.display()
        ))
    }
}

impl<'a> InFolder<'a> {
    /// Fails if the `folder` holds another search.
    pub(super) fn open(folder: &Path, rows: &'a Rows<'a>) -> Result<Self, Halt> {
        let (layout, name) = (rows.layout, folder.display());
        let lock = fs::create_dir_all(folder).and_then(|()| File::create(folder.join(LOCK)));
        let lock =
            lock.map_err(|cause| Halt::failed(format_args!("cannot write to {name}: {cause}")))?;
        if matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)) {
            return Err(Halt::failed(format_args!("another search is using {name}")));
        }
        let (rows_in_run, mut checksum) = (layout.rows_in_run(RUN_BYTES), crc32fast::Hasher::new());
        layout
            .description()
            .chain([rows_in_run as u64])
            .for_each(|number| checksum.update(&number.to_le_bytes()));
        let record = Record {
            format: FORMAT.into(),
            version: 1,
            search: checksum.finalize(),
            layers: Vec::new(),
        };
        let mut own =
            Self { rows, folder: folder.into(), record, depth: 0, rows_in_run, _lock: lock };
        match fs::read(folder.join(RECORD)) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => own.begin()?,
            text => {
                let saved = serde_json::from_slice::<Record>(
                    &text.map_err(failure("read", &folder.join(RECORD)))?,
                )
                .ok();
                let is_same = |saved: &Record| {
                    (saved.version, saved.search) == (1, own.record.search)
                        && !saved.layers.is_empty()
                };
                let refusal = || {
                    Halt::failed(format_args!("{name} holds another search; choose another folder"))
                };
                own.record = saved.filter(is_same).ok_or_else(refusal)?;
            }
        }
        Ok(own)
    }

    /// The last layer that the folder holds.
    pub(super) fn saved(&self) -> usize {
        self.record.layers.len() - 1
    }

    fn run_count(&self) -> usize {
        self.rows.layout.row_count / self.rows_in_run
    }

    fn run_words(&self) -> usize {
        self.rows_in_run * self.rows.layout.row_words
    }

    /// Three names are used in turn, so a file that a kill has left behind is soon replaced.
    fn path(&self, layer: usize) -> PathBuf {
        self.folder.join(format!("toroidal-layer-{}.rows", layer % 3))
    }

    /// Writes layer 0, and an empty layer before it.
    fn begin(&mut self) -> Result<(), Halt> {
        let (start, run_bits) = (&self.rows.layout.start, 64 * self.run_words() as u64);
        let write = |layer: usize, bits: &[u64]| {
            let (mut writer, mut packed) =
                (RowWriter::create(&self.path(layer), self.run_count())?, Vec::new());
            for bits in bits.chunk_by(|a, b| a / run_bits == b / run_bits) {
                let mut words = vec![0; self.run_words()];
                bits.iter()
                    .for_each(|bit| words[(bit % run_bits / 64) as usize] |= 1 << (bit % 64));
                pack(&words, &mut packed);
                writer.add((bits[0] / run_bits) as usize, &packed)?;
            }
            writer.finish()
        };
        write(2, &[]).and_then(|_| write(0, start)).map_err(failure("write to", &self.folder))?;
        self.commit(Gain {
            count: start.len() as u64,
            samples: start.iter().copied().take(SAMPLES).collect(),
        })
    }

    /// Adds a layer to the record, and removes the files that are no longer needed.
    fn commit(&mut self, Gain { count, samples }: Gain) -> Result<(), Halt> {
        self.record.layers.push((count, samples));
        let (path, layout) = (self.folder.join(RECORD), self.rows.layout);
        let write = || {
            let mut file = OutputFile::create(&path)?;
            writeln!(file, "{}", serde_json::json!(self.record))?;
            file.finish()
        };
        write().map_err(failure("write", &path))?;
        let is_done = self.record.layers.iter().map(|own| own.0).sum::<u64>()
            == (layout.row_count * layout.row_size()) as u64;
        for later in 1..=if is_done { 3 } else { 1 } {
            fs::remove_file(self.path(self.saved() + later)).ok();
        }
        Ok(())
    }

    fn write_next(&self, control: &Control) -> Result<Gain, Halt> {
        let open = |layer: usize| {
            RowFile::open(&self.path(layer), self.run_count())
                .map_err(failure("read", &self.path(layer)))
        };
        let (planes, path) =
            ([open(self.depth)?, open(self.depth + 2)?], self.path(self.depth + 1));
        let writer = Mutex::new(
            RowWriter::create(&path, self.run_count()).map_err(failure("write", &path))?,
        );
        let gains =
            (0..self.run_count()).into_par_iter().map_init(Buffers::default, |buffers, run| {
                control.check()?;
                let gain = self.advance_run(run, &planes, buffers)?;
                let mut writer = writer.lock().unwrap_or_else(PoisonError::into_inner);
                writer.add(run, &buffers.packed).map(|()| gain).map_err(failure("write", &path))
            });
        let gain = gains.try_reduce(Gain::default, |first, second| Ok(first.and(second)))?;
        let writer = writer.into_inner().unwrap_or_else(PoisonError::into_inner);
        writer.finish().map(|_| gain).map_err(failure("write", &path))
    }

    /// Leaves the run of the next layer in `buffers.packed`.
    fn advance_run(
        &self,
        run: usize,
        [current, earlier]: &[RowFile; 2],
        buffers: &mut Buffers,
    ) -> Result<Gain, Halt> {
        let (rows, words, first) = (self.rows, self.rows.layout.row_words, run * self.rows_in_run);
        let Buffers { packed, runs, behind, scratch } = buffers;
        let mut needed = Vec::from_iter(
            rows.sources_of(first).iter().map(|own| own.row as usize / self.rows_in_run),
        );
        needed.retain(|&source| !current.is_empty(source));
        if needed.is_empty() && (!rows.is_directed || earlier.is_empty(run)) {
            packed.clear();
            return Ok(Gain::default());
        }
        needed.push(run);
        needed.sort_unstable();
        needed.dedup();
        let mut read = |file: &RowFile, run: usize, into: &mut Vec<u64>| {
            into.resize(self.run_words(), 0);
            file.read(run, packed, into).map_err(failure("read", &file.path))
        };
        runs.resize_with(runs.len().max(needed.len()), Default::default);
        for (buffer, &source) in runs.iter_mut().zip(&needed) {
            read(current, source, buffer)?;
        }
        read(earlier, run, behind)?;
        scratch.resize(words, 0);

        let bits = |row: usize| match needed.binary_search(&(row / self.rows_in_run)) {
            Ok(at) => &runs[at][row % self.rows_in_run * words..][..words],
            Err(_) => &[],
        };
        let (layer, mut gain) =
            ((bits, |row: usize| bits(row).iter().any(|&word| word != 0)), Gain::default());
        for (row, behind) in (first..).zip(behind.chunks_mut(words)) {
            // Bits of an old layer would do no harm, but would take room.
            if rows.advance(row, layer, behind, scratch, &mut gain) == 0 && !rows.is_directed {
                behind.fill(0);
            }
        }
        pack(behind, packed);
        Ok(gain)
    }
}

impl Planes for InFolder<'_> {
    fn advance(&mut self, control: &Control) -> Result<u64, Halt> {
        if self.depth == self.saved() {
            match self.write_next(control) {
                Ok(gain) if gain.count > 0 => self.commit(gain)?,
                other => {
                    fs::remove_file(self.path(self.depth + 1)).ok();
                    return other.map(|_| 0);
                }
            }
        }
        self.depth += 1;
        Ok(self.record.layers[self.depth].0)
    }

    fn samples(&mut self) -> Result<Vec<u64>, Halt> {
        let in_plane = |bit: &u64| *bit < 8 * self.rows.layout.plane_bytes();
        Ok(self.record.layers[self.depth].1.iter().copied().filter(in_plane).collect())
    }
}
