//! Text as UTF-8, whatever its encoding.

use std::io::{self, Cursor, Read};
use std::mem;
use std::sync::{Arc, OnceLock};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::messages::console;

pub type Bytes = Box<dyn Read + Send>;

/// A guess rests on so many bytes after the first that is not ASCII.
const EVIDENCE: u64 = 256 << 10;

/// The encoding of one file. If nothing names it, it stays open for as long as the text is ASCII.
#[derive(Clone, Default)]
pub struct Decoding {
    given: Option<&'static Encoding>,
    own: Arc<OnceLock<&'static Encoding>>,
    /// The files of one run share it, so that the same bytes are the same name in each.
    guess: Arc<OnceLock<&'static Encoding>>,
}

impl Decoding {
    pub fn new(given: Option<&'static Encoding>) -> Self {
        Self {
            given,
            ..Self::default()
        }
    }

    pub fn for_another_file(&self) -> Self {
        Self {
            own: Arc::default(),
            ..self.clone()
        }
    }

    /// Whether the encoding is known from a byte-order mark at the `start`, or else is given.
    pub fn is_named_by(&self, start: &[u8]) -> bool {
        let named = Encoding::for_bom(start)
            .map(|marked| marked.0)
            .or(self.given);
        named.map(|named| self.own.get_or_init(|| named)).is_some()
    }

    pub fn name(&self) -> &'static str {
        self.own.get().unwrap_or(&UTF_8).name()
    }

    /// UTF-8 passes as it is. Any other encoding leaves U+FFFD in place of malformed bytes.
    pub fn is_transcoded(&self) -> bool {
        self.own.get().is_some_and(|&encoding| encoding != UTF_8)
    }

    /// Whether some text that has been read did not decode.
    #[inline]
    pub fn has_failed_on(&self, text: &[u8]) -> bool {
        let is_replaced =
            |text: &str| self.is_transcoded() && text.contains(char::REPLACEMENT_CHARACTER);
        self.own.get().is_some() && str::from_utf8(text).map_or(true, is_replaced)
    }

    pub fn text(&self, bytes: Bytes, file: &str) -> Bytes {
        let Some(&encoding) = self.own.get() else {
            let (decoding, file) = (self.clone(), file.into());
            return Box::new(Undecided {
                bytes,
                decoding,
                file,
            });
        };
        let mut builder = DecodeReaderBytesBuilder::new();
        builder.encoding(Some(encoding).filter(|_| self.is_transcoded()));
        Box::new(builder.utf8_passthru(true).strip_bom(true).build(bytes))
    }
}

/// Passes ASCII on, which all encodings that can be guessed have in common.
struct Undecided {
    bytes: Bytes,
    decoding: Decoding,
    file: String,
}

impl Read for Undecided {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        if self.decoding.own.get().is_some() || buffer[..count].is_ascii() {
            return Ok(count);
        }
        let (mut ahead, mut rest) = (
            buffer[..count].to_vec(),
            mem::replace(&mut self.bytes, Box::new(io::empty())),
        );
        rest.by_ref().take(EVIDENCE).read_to_end(&mut ahead)?;
        // By one line, so that a few stray bytes do not garble all the rest of a file in UTF-8.
        let first = ahead
            .split(|byte| b"\r\n".contains(byte))
            .find(|line| !line.is_ascii());
        let is_utf8 = (first.and_then(|line| str::from_utf8(line).err())).is_none_or(|error| {
            error.error_len().is_none() && error.valid_up_to() as u64 >= EVIDENCE
        });
        self.decoding
            .own
            .get_or_init(|| if is_utf8 { UTF_8 } else { self.guess(&ahead) });
        self.bytes = self
            .decoding
            .text(Box::new(Cursor::new(ahead).chain(rest)), &self.file);
        self.bytes.read(buffer)
    }
}

impl Undecided {
    fn guess(&self, bytes: &[u8]) -> &'static Encoding {
        let encoding = self.decoding.guess.get_or_init(|| {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(bytes, false);
            detector.guess(None, Utf8Detection::Deny)
        });
        console::note(format_args!(
            "{} is not UTF-8, and is read as {}. --encoding names another",
            self.file,
            encoding.name()
        ));
        encoding
    }
}
