//! Undoes gzip and the encoding.

use std::io::{self, Cursor, Read};
use std::mem;

use super::decode::{Bytes, Decoding};
use super::{foreign, gzip};

/// Enough to tell every binary format and encoding.
const MAGIC_BYTES: u64 = 16;

pub fn text(mut bytes: Bytes, decoding: &Decoding, file: &str) -> io::Result<Bytes> {
    let mut start = read_start(&mut bytes, MAGIC_BYTES)?;
    if start.starts_with(gzip::MAGIC) {
        bytes = Box::new(gzip::Members::new(
            Cursor::new(mem::take(&mut start)).chain(bytes),
        ));
        start = read_start(&mut bytes, MAGIC_BYTES)?;
    }
    if let Some(advice) = foreign::binary(&start) {
        return Err(io::Error::other(format!("it is {advice}")));
    }
    if !decoding.is_named_by(&start) && start.iter().take(2).any(|&byte| byte == 0) {
        return Err(io::Error::other(
            "it is no text, or UTF-16 without a byte-order mark. For that, add --encoding utf-16le or utf-16be",
        ));
    }
    Ok(decoding.text(Box::new(Cursor::new(start).chain(bytes)), file))
}

pub fn read_start(bytes: &mut Bytes, len: u64) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    bytes.take(len).read_to_end(&mut start)?;
    Ok(start)
}
