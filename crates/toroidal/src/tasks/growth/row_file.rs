//! One plane of a search as a file: its runs of rows, without their zero bytes, and then an index of them.
//!
//! Each 64 bytes of a run are one byte 0 if all are zero. Otherwise they are a byte 1, a word that tells which are not,
//! and those. The index has for each run its offset, its length and its CRC-32, as 64-bit words. All is little-endian.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// The offset, the length and the checksum of a run. An empty run has the length 0.
type Entry = [u64; 3];

fn damaged() -> io::Error {
    io::Error::other("it is damaged")
}

/// Leaves `packed` empty if all `words` are 0.
pub(super) fn pack(words: &[u64], packed: &mut Vec<u8>) {
    packed.clear();
    if words.iter().all(|&word| word == 0) {
        return;
    }
    for group in words.chunks(8) {
        let is_used = group.iter().fold(0, |all, word| all | word) != 0;
        packed.push(is_used.into());
        if is_used {
            let mask = group.iter().rev().fold(0, |mask, &word| mask << 8 | used_bytes(word));
            let (bytes, mut rest) = (bytemuck::cast_slice::<_, u8>(group), mask);
            packed.extend(mask.to_le_bytes());
            packed.extend((0..mask.count_ones()).map(|_| {
                let at = rest.trailing_zeros() as usize;
                rest &= rest - 1;
                bytes[at]
            }));
        }
    }
}

/// Bit i tells whether byte i of `word` is other than 0.
fn used_bytes(word: u64) -> u64 {
    const LOW_SEVEN: u64 = 0x7f7f_7f7f_7f7f_7f7f;
    // Adding carries into the top bit of each such byte, and the product gathers the top bits.
    let tops = (((word & LOW_SEVEN) + LOW_SEVEN) | word) & !LOW_SEVEN;
    tops.wrapping_mul(0x0002_0408_1020_4081) >> 56
}

/// `words` must be 0.
fn unpack(mut packed: &[u8], words: &mut [u64]) -> Option<()> {
    for group in bytemuck::cast_slice_mut::<_, u8>(words).chunks_mut(64) {
        if *packed.split_off_first()? != 0 {
            let mut rest = u64::from_le_bytes(packed.split_off(..8)?.try_into().ok()?);
            for &byte in packed.split_off(..rest.count_ones() as usize)? {
                *group.get_mut(rest.trailing_zeros() as usize)? = byte;
                rest &= rest - 1;
            }
        }
    }
    Some(())
}

pub(super) struct RowFile {
    pub(super) path: PathBuf,
    index: Vec<Entry>,
}

impl RowFile {
    pub(super) fn open(path: &Path, runs: usize) -> io::Result<Self> {
        let (mut file, mut index) = (File::open(path)?, vec![Entry::default(); runs]);
        let end = file
            .metadata()?
            .len()
            .checked_sub(size_of_val(&index[..]) as u64)
            .ok_or_else(damaged)?;
        file.seek(SeekFrom::Start(end))?;
        file.read_exact(bytemuck::cast_slice_mut(&mut index))?;
        let fits = |[offset, length, _]: &Entry| offset.saturating_add(*length) <= end;
        let is_whole =
            index.iter().all(fits) && index.iter().map(|entry| entry[1]).sum::<u64>() == end;
        is_whole.then(|| Self { path: path.into(), index }).ok_or_else(damaged)
    }

    pub(super) fn is_empty(&self, run: usize) -> bool {
        self.index[run][1] == 0
    }

    /// Fills `words` with a `run`, by way of `packed`.
    pub(super) fn read(
        &self,
        run: usize,
        packed: &mut Vec<u8>,
        words: &mut [u64],
    ) -> io::Result<()> {
        let [offset, length, checksum] = self.index[run];
        words.fill(0);
        if length == 0 {
            return Ok(());
        }
        // Each thread needs a position of its own in the file.
        let mut file = File::open(&self.path)?;
        file.seek(SeekFrom::Start(offset))?;
        packed.resize(length as usize, 0);
        file.read_exact(packed)?;
        unpack(packed, words)
            .filter(|()| u64::from(crc32fast::hash(packed)) == checksum)
            .ok_or_else(damaged)
    }
}

/// Takes the runs of a plane, in any order.
pub(super) struct RowWriter {
    file: BufWriter<File>,
    done: RowFile,
    length: u64,
}

impl RowWriter {
    pub(super) fn create(path: &Path, runs: usize) -> io::Result<Self> {
        let done = RowFile { path: path.into(), index: vec![Entry::default(); runs] };
        Ok(Self { file: BufWriter::with_capacity(1 << 20, File::create(path)?), done, length: 0 })
    }

    pub(super) fn add(&mut self, run: usize, packed: &[u8]) -> io::Result<()> {
        self.done.index[run] = [self.length, packed.len() as u64, crc32fast::hash(packed).into()];
        self.length += packed.len() as u64;
        self.file.write_all(packed)
    }

    /// Returns when all is on the disk.
    pub(super) fn finish(mut self) -> io::Result<RowFile> {
        self.file.write_all(bytemuck::cast_slice(&self.done.index))?;
        self.file.into_inner()?.sync_data()?;
        Ok(self.done)
    }
}
