//! Gzip with any number of members, as `cat` and bgzip make it, and with a tape's padding.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use flate2::bufread::GzDecoder;

pub const MAGIC: &[u8] = b"\x1f\x8b";

pub struct Members<R> {
    /// `None` after the last.
    member: Option<GzDecoder<BufReader<R>>>,
    has_text: bool,
}

impl<R: Read> Members<R> {
    pub fn new(bytes: R) -> Self {
        let member = Some(GzDecoder::new(BufReader::with_capacity(64 << 10, bytes)));
        Self {
            member,
            has_text: false,
        }
    }

    fn read_on(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                self.has_text = true;
                return Ok(count);
            }
            let extra = member.header().and_then(|header| header.extra());
            let is_bgzf = extra.is_some_and(|extra| extra.starts_with(b"BC"));
            let has_more = skip_padding(member.get_mut())?;
            // bgzip ends on an empty member. Without it, a file cut between two would look whole.
            if is_bgzf && self.has_text && !has_more {
                return Err(io::Error::new(
                    ErrorKind::UnexpectedEof,
                    "bgzip's end marker is missing",
                ));
            }
            let rest = self
                .member
                .take()
                .filter(|_| has_more)
                .map(GzDecoder::into_inner);
            (self.member, self.has_text) = (rest.map(GzDecoder::new), false);
        }
        Ok(0)
    }
}

/// Whether anything follows the zeros and line ends.
fn skip_padding(bytes: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let ahead = bytes.fill_buf()?;
        let (padding, len) = (
            ahead
                .iter()
                .take_while(|byte| b"\0\r\n".contains(byte))
                .count(),
            ahead.len(),
        );
        bytes.consume(padding);
        if padding < len || len == 0 {
            return Ok(len > 0);
        }
    }
}

impl<R: Read> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_on(buffer).map_err(|error| match error.kind() {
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
