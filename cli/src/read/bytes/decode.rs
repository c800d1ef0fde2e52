//! Turns text into UTF-8, and keeps a trace of each malformed byte.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding};

/// No UTF-8 has this byte, so the reader that knows the line and the column will notice it.
const MALFORMED: u8 = 0xff;

pub struct Decoded<R> {
    bytes: BufReader<R>,
    /// `None` after the last byte.
    decoder: Option<Decoder>,
    ready: Cursor<Vec<u8>>,
}

impl<R: Read> Decoded<R> {
    pub fn new(bytes: R, encoding: &'static Encoding) -> Self {
        Self {
            bytes: BufReader::with_capacity(32 << 10, bytes),
            decoder: Some(encoding.new_decoder_without_bom_handling()),
            ready: Cursor::default(),
        }
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const ROOM: usize = 64 << 10;
        while let Some(decoder) = &mut self.decoder
            && self.ready.fill_buf()?.is_empty()
        {
            let (source, text) = (self.bytes.fill_buf()?, self.ready.get_mut());
            let (mut read, mut len, is_last) = (0, 0, source.is_empty());
            text.resize(ROOM + 1, 0);
            let is_done = loop {
                let room = &mut text[len.min(ROOM)..ROOM];
                if room.len() < 8 {
                    break false;
                }
                let step =
                    decoder.decode_to_utf8_without_replacement(&source[read..], room, is_last);
                (read, len) = (read + step.1, len + step.2);
                match step.0 {
                    DecoderResult::InputEmpty => break is_last,
                    DecoderResult::OutputFull => break false,
                    DecoderResult::Malformed(..) => (text[len], len) = (MALFORMED, len + 1),
                }
            };
            text.truncate(len);
            self.ready.set_position(0);
            self.bytes.consume(read);
            self.decoder.take_if(|_| is_done);
        }
        self.ready.read(buffer)
    }
}
