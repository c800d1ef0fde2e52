//! Reads the bytes that are not UTF-8 as Windows-1252, the code page of Western spreadsheets.

use encoding_rs::WINDOWS_1252;

use crate::input::lines;

/// Western words have at most a few accents in a row. Other scripts have nothing else.
const LONGEST_WESTERN_RUN: usize = 3;

/// Keeps what is valid, so that a file edited in two programs comes out right as well.
pub fn repair(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for piece in bytes.utf8_chunks() {
        text.push_str(piece.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(piece.invalid()).0);
    }
    text
}

/// The index of the first line that is not UTF-8.
pub fn first_legacy_line(bytes: &[u8]) -> Option<u64> {
    let error = str::from_utf8(bytes).err()?;
    Some(lines::count_lines(&bytes[..error.valid_up_to()]))
}

/// The index of the first line that is neither UTF-8 nor likely to be Windows-1252.
pub fn first_foreign_line(bytes: &[u8]) -> Option<u64> {
    let is_foreign = |run: &[u8]| run.len() > LONGEST_WESTERN_RUN && str::from_utf8(run).is_err();
    let index = lines::split(bytes).position(|line| line.split(u8::is_ascii).any(is_foreign));
    index.map(|index| index as u64)
}
