//! What the user is told: the parts that messages share, and the `console` that shows them.

pub mod console;

use std::fmt;

use zipseg_jobs::Axis;

/// A fault of the command line, not of a file. It gives exit status 2.
#[derive(Debug)]
pub struct Usage(pub String);

impl fmt::Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

/// Makes any error a fault of the command line.
pub fn misuse(error: impl fmt::Display) -> anyhow::Error {
    Usage(format!("{error:#}")).into()
}

/// As in "1 row" and "2 rows".
pub fn rows(count: usize) -> String {
    format!("{count} row{}", if count == 1 { "" } else { "s" })
}

/// Quotes a user's text for a message: short, and with nothing that a terminal would act on.
pub fn quoted(text: impl AsRef<[u8]>) -> String {
    const LONGEST: usize = 60;
    let text = String::from_utf8_lossy(text.as_ref());
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}

/// Names a line of a file.
pub fn place(file: &str, line: u64) -> String {
    format!("{file}, line {line}")
}

/// What the ends are called.
pub fn noun(axis: Axis) -> &'static str {
    match axis {
        Axis::Position | Axis::Integer => "whole numbers",
        Axis::Decimal => "numbers",
        Axis::Date => "dates",
        Axis::Time { .. } | Axis::Clock => "times",
    }
}
