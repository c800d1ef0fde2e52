//! Numbers as programs write them. `cell::numeral` has the ways in which people do.

use std::fmt;
use std::io::Write;

/// Only two of the same kind compare by their values.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Number {
    Whole(i128),
    Decimal(f64),
}

impl Number {
    /// Reads a finite number. It is whole by its value, so `12.0` and `1.5e+07` are.
    pub fn parse(text: &str) -> Option<Self> {
        if let Ok(whole) = text.parse() {
            return Some(Self::Whole(whole));
        }
        let value = text.parse().ok().filter(|value: &f64| value.is_finite())?;
        let exact = whole_value(text).filter(|&whole| {
            // An exponent marks a float, which nobody expects to keep more digits than floats have.
            !text.contains(['e', 'E']) || (i64::try_from(whole).is_ok() && fits_float(whole))
        });
        Some(exact.map_or(Self::Decimal(value), Self::Whole))
    }

    /// Appends what `Display` writes.
    #[inline]
    pub fn push(self, line: &mut Vec<u8>) {
        let small = match self {
            Self::Whole(whole) => i64::try_from(whole).ok(),
            Self::Decimal(value) => {
                (value.abs() < 1e15 && value == (value as i64) as f64).then_some(value as i64)
            }
        };
        match small {
            Some(small) => line.extend_from_slice(itoa::Buffer::new().format(small).as_bytes()),
            None => write!(line, "{self}").expect("a vector takes any text"),
        }
    }

    pub fn to_f64(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Decimal(value) => value,
        }
    }
}

/// The exact value of a well-formed float, if it is an integer of moderate size.
fn whole_value(text: &str) -> Option<i128> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (integer, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let shift = exponent
        .parse::<i64>()
        .ok()?
        .checked_sub(fraction.len() as i64)?;
    if shift < 0 && !fraction.is_empty() {
        return None;
    }
    let mut digits = integer
        .bytes()
        .chain(fraction.bytes())
        .filter(u8::is_ascii_digit);
    let digits = digits.try_fold(0i128, |sum, digit| {
        sum.checked_mul(10)?.checked_add(i128::from(digit - b'0'))
    })?;
    let scale = 10i128.checked_pow(shift.unsigned_abs().try_into().ok()?)?;
    let magnitude = match shift {
        0.. => digits.checked_mul(scale)?,
        _ => (digits % scale == 0).then_some(digits / scale)?,
    };
    Some(if text.starts_with('-') {
        -magnitude
    } else {
        magnitude
    })
}

/// Whether a float holds this integer exactly.
pub fn fits_float(whole: i128) -> bool {
    let magnitude = whole.unsigned_abs();
    magnitude.leading_zeros() + magnitude.trailing_zeros() + f64::MANTISSA_DIGITS >= u128::BITS
}

impl fmt::Display for Number {
    /// An integer in full, a float with the fewest digits that read back the same.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Whole(whole) => f.write_str(itoa::Buffer::new().format(whole)),
            Self::Decimal(0.0) => f.write_str("0"),
            Self::Decimal(value) if (1e-4..1e16).contains(&value.abs()) => write!(f, "{value}"),
            Self::Decimal(value) => write!(f, "{value:e}"),
        }
    }
}

impl From<usize> for Number {
    fn from(count: usize) -> Self {
        Self::Whole(count as i128)
    }
}

#[cfg(test)]
mod tests {
    use super::Number::{self, Decimal, Whole};

    #[test]
    fn a_number_is_whole_by_its_value() {
        for (text, number) in [
            ("+7", Whole(7)),
            ("-12.00", Whole(-12)),
            ("1.5e+07", Whole(15_000_000)),
            ("1500E-2", Whole(15)),
            ("9007199254740993.0", Whole(9_007_199_254_740_993)),
            ("1.0000000000000000001", Decimal(1.0)),
            ("15e-1", Decimal(1.5)),
            (".5", Decimal(0.5)),
            ("1e30", Decimal(1e30)),
        ] {
            assert_eq!(Number::parse(text), Some(number), "{text}");
        }
        for text in ["", ".", "nan", "inf", "1e999", "1e", "0x10", "1 2"] {
            assert_eq!(Number::parse(text), None, "{text}");
        }
    }

    #[test]
    fn floats_print_short_and_read_back() {
        for text in ["0", "3", "-0.1", "0.30000000000000004", "4.2e-240", "1e300"] {
            assert_eq!(Decimal(text.parse().unwrap()).to_string(), text);
        }
    }
}
