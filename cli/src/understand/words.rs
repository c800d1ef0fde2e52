//! The words that stand where a cell has no end.

use super::date::Stamp;

/// Whether a cell is like `#N/A` or `#REF!`.
pub fn is_error(cell: &str) -> bool {
    cell.starts_with('#')
}

fn is_among(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether a cell is empty, or says so.
#[inline(always)]
pub fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 9] = [
        "NA", "N/A", "<NA>", "NULL", "None", "NaT", "NaN", "\\N", "Unknown",
    ];
    match cell.as_bytes().first() {
        None => true,
        Some(b'0') => cell
            .strip_prefix("0000-00-00")
            .is_some_and(|time| time.trim_matches(['0', ':', '.', ' ', 'T']).is_empty()),
        Some(b'1'..=b'9') => false,
        Some(_) => is_among(cell, &WORDS),
    }
}

pub fn is_since_ever(cell: &str) -> bool {
    is_among(cell, &["-infinity", "-inf"])
}

/// `given` has the user's own words and stand-in dates. Such a date may have any time.
#[inline(always)]
pub fn is_running(cell: &str, given: &[String]) -> bool {
    const WORDS: [&str; 7] = [
        "infinity",
        "+infinity",
        "inf",
        "+inf",
        "present",
        "current",
        "ongoing",
    ];
    let is_given = |word: &String| {
        let word = word.trim();
        let time = cell
            .strip_prefix(word)
            .and_then(|rest| rest.strip_prefix([' ', 'T']));
        cell.eq_ignore_ascii_case(word)
            || time.is_some() && Stamp::parse(word).is_some()
            || !cell.is_ascii() && cell.to_lowercase() == word.to_lowercase()
    };
    !cell.starts_with(|c: char| c.is_ascii_digit()) && is_among(cell, &WORDS)
        || given.iter().any(is_given)
}

/// Whether a cell labels a row of totals.
#[inline]
pub fn is_total(cell: &str) -> bool {
    cell.starts_with(['T', 't', 'S', 's', 'G', 'g'])
        && is_among(
            cell.trim_end_matches(':'),
            &["total", "totals", "sum", "subtotal", "grand total"],
        )
}
