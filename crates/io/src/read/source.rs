//! The bytes of a source, unpacked if they are gzip.

use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;

use super::ReadOptions;
use crate::ReadError;
use toroidal_core::Setting;

pub(super) type ByteSource = Box<dyn Read + Send>;

/// The format is told from this many bytes.
pub(super) const HEAD: usize = 1 << 16;
/// Any gzip stream may unpack to so many bytes.
const FREE: u64 = 16 << 20;

/// What so many packed bytes may unpack to.
pub(super) fn most_unpacked(packed: u64, ratio: u64) -> u64 {
    FREE.max(packed.saturating_mul(ratio))
}

/// All the bytes, if they are no more than a graph within the limit could need. `check` sees each part
/// as it comes.
pub(super) fn read_all(
    mut input: impl Read,
    options: &ReadOptions,
    mut check: impl FnMut(&[u8]) -> Result<(), ReadError>,
) -> Result<Vec<u8>, ReadError> {
    let (most, mut bytes) = (options.most_bytes(40), Vec::new());
    loop {
        let start = bytes.len();
        if input.by_ref().take(1 << 20).read_to_end(&mut bytes).map_err(ReadError::of_input)? == 0 {
            return Ok(bytes);
        }
        check(&bytes[start..])?;
        if bytes.len() > most {
            let cause = format_args!("it is longer than the limit of {most} bytes");
            return Err(ReadError::too_large(cause, Setting::MaxSize));
        }
    }
}

/// Reads the first bytes, and puts them back. An error on the way comes again after them.
pub(super) fn peek(
    mut input: ByteSource,
    length: usize,
) -> (ByteSource, Vec<u8>, Option<ReadError>) {
    let mut head = Vec::new();
    let error =
        input.by_ref().take(length as u64).read_to_end(&mut head).err().map(ReadError::of_input);
    let rest = error.clone().map_or(input, |error| Box::new(Failing(error)));
    let copy = head[..head.len().min(HEAD)].to_vec();
    (Box::new(Cursor::new(head).chain(rest)), copy, error)
}

struct Failing(ReadError);

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other(self.0.clone()))
    }
}

/// The bytes, and a copy of their start.
pub(super) fn open(
    input: ByteSource,
    options: &ReadOptions,
) -> Result<(ByteSource, Vec<u8>), ReadError> {
    let (mut input, mut head, mut error) = peek(input, HEAD);
    if head.starts_with(&[0x1f, 0x8b, 8]) {
        let unpacker = Unpacker {
            decoder: MultiGzDecoder::new(input.take(u64::MAX)),
            unpacked: 0,
            ratio: options.ratio_limit,
        };
        // Unpacking this far at once refuses an endless stream before any of it is worked on.
        (input, head, error) = peek(Box::new(unpacker), FREE as usize + HEAD);
    }
    match error {
        Some(error) if head.is_empty() || error.kind == crate::ReadErrorKind::TooLarge => {
            Err(error)
        }
        _ => Ok((input, head)),
    }
}

struct Unpacker {
    decoder: MultiGzDecoder<io::Take<ByteSource>>,
    unpacked: u64,
    ratio: u64,
}

impl Read for Unpacker {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let packed = u64::MAX - self.decoder.get_ref().limit();
        if self.unpacked > most_unpacked(packed, self.ratio) {
            let cause = format_args!(
                "the gzip stream unpacks to more than {} times its size, which is the limit",
                self.ratio
            );
            return Err(io::Error::other(ReadError::too_large(cause, Setting::MaxRatio)));
        }
        let count = self.decoder.read(buffer).map_err(|cause| match cause.kind() {
            io::ErrorKind::UnexpectedEof => {
                io::Error::other(ReadError::new("the gzip stream is cut short"))
            }
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => io::Error::other(
                ReadError::new(format_args!("the gzip stream is damaged: {cause}")),
            ),
            _ => cause,
        })?;
        self.unpacked += count as u64;
        Ok(count)
    }
}
