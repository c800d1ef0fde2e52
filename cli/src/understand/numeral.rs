//! Numbers as people write them: `1,234.5`, `1.234,5`, `1 234,5`, `1'234.5`.

use crate::understand::number::Number;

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
    /// The quick way, for digits alone.
    #[inline(always)]
    pub fn integer(cell: &str) -> Option<Self> {
        let whole = Some(Number::Whole(cell.parse::<i64>().ok()?.into()));
        Some(Self {
            point: whole,
            comma: whole,
        })
    }

    pub fn under(self, mark: DecimalMark) -> Result<Number, &'static str> {
        match mark {
            DecimalMark::Point => self.point.ok_or("is not a number with a decimal point"),
            DecimalMark::Comma => self.comma.ok_or("is not a number with a decimal comma"),
        }
    }

    pub fn readings(self) -> impl Iterator<Item = Number> {
        self.point.into_iter().chain(self.comma)
    }

    /// Also reads `$1,200.50`, `-€5` and `12 EUR`, and gives the sign of the currency or "".
    pub fn with_currency(cell: &str) -> Option<(Self, &str)> {
        if let Some(plain) = Self::parse(cell) {
            return Some((plain, ""));
        }
        let is_symbol = |c| matches!(c, '$' | '¢'..='¥' | '฿' | '\u{20a0}'..='\u{20c0}' | '￥');
        let in_sign = |c: char| is_symbol(c) || c.is_ascii_uppercase();
        let unsigned = cell.trim_start_matches(['-', '+', '\u{2212}']);
        let (minus, after) = (
            &cell[..cell.len() - unsigned.len()],
            unsigned.trim_start_matches(in_sign),
        );
        let (sign, digits) = if after.len() < unsigned.len() {
            (&unsigned[..unsigned.len() - after.len()], after)
        } else {
            let before = unsigned.trim_end_matches(in_sign);
            (&unsigned[before.len()..], before)
        };
        let is_currency = sign.contains(is_symbol) || sign.len() == 3;
        let numeral = Self::parse(&[minus, digits.trim()].concat())?;
        is_currency.then_some((numeral, sign))
    }

    pub fn parse(cell: &str) -> Option<Self> {
        if let Some(integer) = Self::integer(cell) {
            return Some(integer);
        }
        let (point, comma) = (
            read(cell, DecimalMark::Point),
            read(cell, DecimalMark::Comma),
        );
        point.or(comma).map(|_| Self { point, comma })
    }
}

fn read(cell: &str, mark: DecimalMark) -> Option<Number> {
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
