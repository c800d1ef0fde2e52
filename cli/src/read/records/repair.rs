//! Reads the bytes that are not UTF-8 as Windows-1252, the code page of Western spreadsheets.

use encoding_rs::WINDOWS_1252;

/// Western words have at most a few accents in a row. Other scripts have nothing else.
const LONGEST_WESTERN_RUN: usize = 3;

/// Keeps what is valid, so that a file edited in two programs comes out right as well.
pub fn push(text: &mut String, bytes: &[u8]) {
    for piece in bytes.utf8_chunks() {
        text.push_str(piece.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(piece.invalid()).0);
    }
}

/// Whether text is neither UTF-8 nor likely to be Windows-1252.
pub fn is_foreign(bytes: &[u8]) -> bool {
    let is_foreign = |run: &[u8]| run.len() > LONGEST_WESTERN_RUN && str::from_utf8(run).is_err();
    bytes.split(u8::is_ascii).any(is_foreign)
}
