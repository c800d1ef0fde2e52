//! Cells as text: how they are compared, and how they are written.

use std::borrow::Cow;
use std::iter;

use unicode_normalization::UnicodeNormalization;

use super::numeral::Numeral;

/// Without the spaces around it, and without the padding of fixed-width exports.
pub fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}'))
}

/// With each accent joined to its letter, so that names that look the same are the same.
pub fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        name.into()
    } else {
        name.nfc().collect::<String>().into()
    }
}

/// Appends exactly `width` cells, with commas between them.
pub fn push_row<'a>(
    line: &mut Vec<u8>,
    cells: impl Iterator<Item = &'a str>,
    width: usize,
    raw: bool,
) {
    for (column, cell) in cells.chain(iter::repeat("")).take(width).enumerate() {
        if column > 0 {
            line.push(b',');
        }
        push_cell(line, cell, raw);
    }
}

/// Appends one cell of CSV. Unless it is to be `raw`, no spreadsheet will run it as a formula.
pub fn push_cell(line: &mut Vec<u8>, cell: &str, raw: bool) {
    let is_formula = cell.starts_with(['=', '+', '-', '@']) && Numeral::parse(cell).is_none();
    let guard = if is_formula && !raw { "'" } else { "" };
    if cell.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\n')) {
        line.extend(format!("\"{guard}{}\"", cell.replace('"', "\"\"")).bytes());
    } else {
        line.extend_from_slice(guard.as_bytes());
        line.extend_from_slice(cell.as_bytes());
    }
}
