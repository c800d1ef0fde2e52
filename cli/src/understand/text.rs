//! Cells as text: how they are compared, and how they are written.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::numeral::Numeral;

/// Parts the cells of a group's name, if it has several. No UTF-8 has this byte.
pub const JOINT: u8 = 0xff;

/// Without the spaces around it, and without the padding of fixed-width exports.
#[inline(always)]
pub fn trimmed(cell: &str) -> &str {
    let bytes = cell.as_bytes();
    if [bytes.first(), bytes.last()]
        .iter()
        .flatten()
        .all(|byte| byte.is_ascii_graphic())
    {
        return cell;
    }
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

/// A column's name, as names are compared.
pub fn folded(name: &str) -> String {
    composed(trimmed(name)).to_lowercase()
}

/// Appends one cell. Unless it is to be `raw`, no spreadsheet will run it as a formula.
pub fn push_cell(line: &mut Vec<u8>, cell: &str, separator: u8, raw: bool) {
    let is_formula = cell.starts_with(['=', '+', '-', '@'])
        && !cell.trim_start_matches(['+', '-']).is_empty()
        && Numeral::parse(cell).is_none();
    let guard = if is_formula && !raw { "'" } else { "" };
    if cell
        .bytes()
        .any(|byte| byte == separator || matches!(byte, b'"' | b'\n'))
    {
        line.extend(format!("\"{guard}{}\"", cell.replace('"', "\"\"")).bytes());
    } else {
        line.extend_from_slice(guard.as_bytes());
        line.extend_from_slice(cell.as_bytes());
    }
}
