//! Numbers as people write them: `1,234.5`, `1.234,5`, `1 234,5`, `1'234.5`.

use crate::number::Number;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// What a cell means under each decimal mark. At least one reading exists.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Numeral {
    pub point: Option<Number>,
    pub comma: Option<Number>,
}

impl Numeral {
    pub fn parse(cell: &str) -> Option<Self> {
        let (point, comma) = (
            read(cell, DecimalMark::Point),
            read(cell, DecimalMark::Comma),
        );
        point.or(comma).map(|_| Self { point, comma })
    }
}

pub fn read(cell: &str, mark: DecimalMark) -> Option<Number> {
    if let Ok(whole) = cell.parse::<i64>() {
        return Some(Number::Whole(whole.into()));
    }
    let (decimal, thousands) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };
    let (sign, unsigned) = match cell.strip_prefix(['-', '\u{2212}']) {
        Some(unsigned) => ("-", unsigned),
        None => ("", cell.strip_prefix('+').unwrap_or(cell)),
    };
    let is_separator =
        |c: char| c == thousands || matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\'' | '’');
    let integer_end = unsigned.find(|c: char| !c.is_ascii_digit() && !is_separator(c));
    let (integer, tail) = unsigned.split_at(integer_end.unwrap_or(unsigned.len()));
    if !(tail.is_empty() || tail.starts_with([decimal, 'e', 'E'])) || tail.contains(thousands) {
        return None;
    }
    // An exponent follows a decimal mark, never a thousands separator.
    if integer.contains(is_separator)
        && (tail.contains(['e', 'E']) || !is_grouped(integer, is_separator))
    {
        return None;
    }
    let mut plain = String::with_capacity(cell.len());
    plain.push_str(sign);
    plain.extend(integer.chars().filter(char::is_ascii_digit));
    plain.extend(tail.chars().map(|c| if c == decimal { '.' } else { c }));
    Number::parse(&plain)
}

/// Whether the digits stand in thousands, or in India's hundreds of thousands.
fn is_grouped(integer: &str, is_separator: impl Fn(char) -> bool) -> bool {
    let sizes: Vec<usize> = integer.split(is_separator).map(str::len).collect();
    let [1..=3, middle @ .., 3] = &sizes[..] else {
        return false;
    };
    !integer.starts_with('0')
        && [2, 3]
            .iter()
            .any(|size| middle.iter().all(|group| group == size))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_mark_gives_its_reading() {
        for (cell, point, comma) in [
            ("12", "12", "12"),
            ("1.5", "1.5", ""),
            ("1,5", "", "1.5"),
            ("1,234", "1234", "1.234"),
            ("0,234", "", "0.234"),
            ("1234,567", "", "1234.567"),
            ("1,234.5", "1234.5", ""),
            ("1.234.567", "", "1234567"),
            ("12,34,567", "1234567", ""),
            ("\u{2212}1\u{a0}234,5", "", "-1234.5"),
            ("1'234.5", "1234.5", ""),
            ("1.234E+03", "1234", ""),
            ("1,5e-1", "", "0.15"),
            ("31.01.2013", "", ""),
            ("1 2", "", ""),
            ("--1", "", ""),
            ("-", "", ""),
        ] {
            assert_eq!(
                read(cell, DecimalMark::Point),
                Number::parse(point),
                "{cell}"
            );
            assert_eq!(
                read(cell, DecimalMark::Comma),
                Number::parse(comma),
                "{cell}"
            );
        }
    }
}
