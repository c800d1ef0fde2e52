//! Undoes gzip and the encodings that a file's first bytes give away.

use std::io::{self, Cursor, ErrorKind, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

type Bytes = Box<dyn Read + Send>;

const GZIP: &[u8] = b"\x1f\x8b";

/// The empty member with which bgzip ends every file.
const BGZF_END: &[u8; 28] =
    b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";

/// Files that people pass by mistake, and what to do with them.
const NOT_TEXT: [(&[u8], &str); 8] = [
    (
        b"PK\x03\x04",
        "a zip archive or a workbook. Unpack it, or save it as CSV",
    ),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook. Save it as CSV"),
    (b"BAM\x01", "a BAM file. Convert it to BED"),
    (b"\xeb\xf2\x89\x87", "a bigBed file. Convert it to BED"),
    (b"\x26\xfc\x8f\x88", "a bigWig file. Convert it to bedGraph"),
    (
        b"BZh91AY&SY",
        "compressed with bzip2. Unpack it, or use gzip",
    ),
    (b"\xfd7zXZ\0", "compressed with xz. Unpack it, or use gzip"),
    (
        b"\x28\xb5\x2f\xfd",
        "compressed with zstd. Unpack it, or use gzip",
    ),
];

/// The text, in UTF-8 if its encoding is marked or `given`. Otherwise its bytes are left alone.
pub fn text(
    bytes: impl Read + Send + 'static,
    given: Option<&'static Encoding>,
) -> io::Result<Bytes> {
    let (mut start, mut bytes): (_, Bytes) = (Vec::new(), Box::new(bytes));
    read_start(&mut bytes, &mut start)?;
    if start.starts_with(GZIP) {
        let is_bgzf = start.get(12..14) == Some(b"BC") && start[3] == BGZF_END[3];
        bytes = Box::new(Cursor::new(std::mem::take(&mut start)).chain(bytes));
        if is_bgzf {
            bytes = Box::new(Bgzf {
                bytes,
                tail: Vec::new(),
            });
        }
        bytes = Box::new(Gzip(MultiGzDecoder::new(bytes)));
        read_start(&mut bytes, &mut start)?;
    }
    if let Some((_, advice)) = NOT_TEXT.iter().find(|(magic, _)| start.starts_with(magic)) {
        return Err(io::Error::other(format!("it is {advice}")));
    }

    let (encoding, mark) = match Encoding::for_bom(&start) {
        Some(marked) => marked,
        None => (given.or_else(|| unmarked_utf16(&start)).unwrap_or(UTF_8), 0),
    };
    let bytes = Cursor::new(start.split_off(mark)).chain(bytes);
    if encoding == UTF_8 {
        return Ok(Box::new(bytes));
    }
    Ok(Box::new(
        DecodeReaderBytesBuilder::new()
            .encoding(Some(encoding))
            .build(bytes),
    ))
}

fn read_start(bytes: &mut Bytes, start: &mut Vec<u8>) -> io::Result<usize> {
    bytes.take(16).read_to_end(start)
}

fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

struct Gzip(MultiGzDecoder<Bytes>);

impl Read for Gzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => {
                io::Error::other(format!("the gzip file is cut short ({error})"))
            }
            ErrorKind::InvalidInput => {
                io::Error::other(format!("the gzip file is damaged ({error})"))
            }
            _ => error,
        })
    }
}

/// Watches for bgzip's last member. Without it, a file cut between two members looks whole.
struct Bgzf {
    bytes: Bytes,
    tail: Vec<u8>,
}

impl Read for Bgzf {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        self.tail
            .extend(&buffer[count.saturating_sub(BGZF_END.len())..count]);
        self.tail
            .drain(..self.tail.len().saturating_sub(BGZF_END.len()));
        if count == 0 && !buffer.is_empty() && self.tail != BGZF_END {
            return Err(io::Error::new(
                ErrorKind::UnexpectedEof,
                "bgzip's end marker is missing",
            ));
        }
        Ok(count)
    }
}
