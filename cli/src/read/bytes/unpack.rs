//! Undoes gzip, and the encoding that is given or that a file's first bytes give away.

use std::io::{self, Cursor, Read};
use std::mem;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::decode::Decoded;
use super::{foreign, gzip};

pub type Bytes = Box<dyn Read + Send>;

/// Enough to tell every binary format and encoding.
const MAGIC_BYTES: u64 = 16;

/// The text, and its encoding if that is known for sure. Then the text is UTF-8, but for the bytes
/// that were malformed. Otherwise its bytes are left alone.
pub fn text(
    mut bytes: Bytes,
    given: Option<&'static Encoding>,
) -> io::Result<(Bytes, Option<&'static Encoding>)> {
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
    let (encoding, mark) = match Encoding::for_bom(&start) {
        // An editor may have added to a marked file in another encoding.
        Some((marked, mark)) if marked == UTF_8 => (given.and(Some(UTF_8)), mark),
        Some((marked, mark)) => (Some(marked), mark),
        None => (given.or_else(|| unmarked_utf16(&start)), 0),
    };
    let bytes = Cursor::new(start.split_off(mark)).chain(bytes);
    Ok(match encoding.filter(|&encoding| encoding != UTF_8) {
        Some(other) => (Box::new(Decoded::new(bytes, other)), encoding),
        None => (Box::new(bytes), encoding),
    })
}

pub fn read_start(bytes: &mut Bytes, len: u64) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    bytes.take(len).read_to_end(&mut start)?;
    Ok(start)
}

fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}
