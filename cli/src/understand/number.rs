//! Numbers as programs write them. `numeral` has the ways in which people do.

use std::fmt;
use std::io::Write;

use zipseg_jobs::Sum;

/// Only two of the same kind and scale compare by their values.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Number {
    Whole(i128),
    Decimal(f64),
    /// `units` divided by ten to the power of `scale`, exactly.
    Scaled {
        units: i128,
        scale: u16,
    },
}

impl Number {
    /// Reads a finite number. It is whole by its value, so `12.0` and `1.5e+07` are.
    pub fn parse(text: &str) -> Option<Self> {
        if let Ok(whole) = text.parse() {
            return Some(Self::Whole(whole));
        }
        let value = text.parse().ok().filter(|value: &f64| value.is_finite())?;
        let digits = digits_of(text);
        let whole = |(digits, power): (i128, i64)| {
            digits.checked_mul(10i128.checked_pow(power.try_into().ok()?)?)
        };
        let exact = digits.and_then(whole).filter(|&whole| {
            // An exponent marks a float, which nobody expects to keep more digits than floats have.
            !text.contains(['e', 'E']) || (i64::try_from(whole).is_ok() && fits_float(whole))
        });
        let scaled = || {
            let (units, power) = digits.filter(|_| value.is_normal())?;
            let scale = power
                .checked_neg()?
                .try_into()
                .ok()
                .filter(|&scale| scale > 0)?;
            i64::try_from(units)
                .is_ok()
                .then_some(Self::Scaled { units, scale })
        };
        Some(
            exact
                .map(Self::Whole)
                .or_else(scaled)
                .unwrap_or(Self::Decimal(value)),
        )
    }

    pub fn at_scale(units: i128, scale: u16) -> Self {
        match scale {
            0 => Self::Whole(units),
            _ => Self::Scaled { units, scale },
        }
    }

    #[inline]
    pub fn of_sum(sum: Sum, scale: u16) -> Self {
        match sum {
            Sum::Units(units) => Self::at_scale(units, scale),
            Sum::Float(value) => Self::Decimal(value),
        }
    }

    /// Appends what `Display` writes.
    #[inline]
    pub fn push(self, line: &mut Vec<u8>) {
        let small = match self {
            Self::Whole(whole) => i64::try_from(whole).ok(),
            Self::Decimal(value) => {
                (value.abs() < 1e15 && value == (value as i64) as f64).then_some(value as i64)
            }
            Self::Scaled { .. } => None,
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
            Self::Scaled { units, scale } => {
                match (i64::try_from(units), 10u64.checked_pow(scale.into())) {
                    // Both are exact as floats, so the quotient is rounded once.
                    (Ok(small), Some(power)) if fits_float(units) => small as f64 / power as f64,
                    _ => format!("{units}e-{scale}").parse().expect("it is a number"),
                }
            }
        }
    }

    /// The most units of a scale that it holds. Beyond 128 bits it saturates.
    pub fn floor_at(self, wanted: u16) -> i128 {
        let (units, scale) = match self {
            Self::Whole(whole) => (whole, 0),
            Self::Scaled { units, scale } => (units, scale),
            Self::Decimal(value) => return (value * 10f64.powi(wanted.into())).floor() as i128,
        };
        let factor = 10i128.saturating_pow(wanted.abs_diff(scale).into());
        match wanted >= scale {
            true => units.saturating_mul(factor),
            false => units.div_euclid(factor),
        }
    }
}

/// The digits of a well-formed float and their power of ten, if they are of moderate size. Where the
/// power is negative, they do not end in zero.
fn digits_of(text: &str) -> Option<(i128, i64)> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (integer, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let mut power = exponent
        .parse::<i64>()
        .ok()?
        .checked_sub(fraction.len() as i64)?;
    let mut digits = integer
        .bytes()
        .chain(fraction.bytes())
        .filter(u8::is_ascii_digit);
    let mut digits = digits.try_fold(0i128, |sum, digit| {
        sum.checked_mul(10)?.checked_add(i128::from(digit - b'0'))
    })?;
    while fraction.is_empty() && power < 0 && digits % 10 == 0 {
        (digits, power) = if digits == 0 {
            (0, 0)
        } else {
            (digits / 10, power + 1)
        };
    }
    Some((
        if text.starts_with('-') {
            -digits
        } else {
            digits
        },
        power,
    ))
}

/// Whether a float holds this integer exactly.
pub fn fits_float(whole: i128) -> bool {
    let magnitude = whole.unsigned_abs();
    magnitude.leading_zeros() + magnitude.trailing_zeros() + f64::MANTISSA_DIGITS >= u128::BITS
}

impl fmt::Display for Number {
    /// An integer in full, a float with the fewest digits that read back the same, and a scaled number
    /// as a float with its digits would be.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Whole(whole) => f.write_str(itoa::Buffer::new().format(whole)),
            Self::Decimal(0.0) => f.write_str("0"),
            Self::Decimal(value) if (1e-4..1e16).contains(&value.abs()) => write!(f, "{value}"),
            Self::Decimal(value) => write!(f, "{value:e}"),
            Self::Scaled { units: 0, .. } => f.write_str("0"),
            Self::Scaled { units, scale } => {
                let mut buffer = itoa::Buffer::new();
                let all = buffer.format(units.unsigned_abs());
                let (digits, point) = (
                    all.trim_end_matches('0'),
                    all.len() as i32 - i32::from(scale),
                );
                f.write_str(if units < 0 { "-" } else { "" })?;
                let (before, after) = match point {
                    -3..=0 => return write!(f, "0.{}{digits}", &"000"[..-point as usize]),
                    1..=16 => (
                        &all[..point as usize],
                        digits.get(point as usize..).unwrap_or(""),
                    ),
                    _ => digits.split_at(1),
                };
                write!(
                    f,
                    "{before}{}{after}",
                    if after.is_empty() { "" } else { "." }
                )?;
                if (1..=16).contains(&point) {
                    Ok(())
                } else {
                    write!(f, "e{}", point - 1)
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Number::{self, Decimal, Scaled, Whole};

    #[test]
    fn a_number_is_whole_by_its_value() {
        for (text, number) in [
            ("+7", Whole(7)),
            ("-12.00", Whole(-12)),
            ("1.5e+07", Whole(15_000_000)),
            ("1500E-2", Whole(15)),
            ("9007199254740993.0", Whole(9_007_199_254_740_993)),
            ("1.0000000000000000001", Decimal(1.0)),
            (
                "150e-2",
                Scaled {
                    units: 15,
                    scale: 1,
                },
            ),
            (
                "-.050",
                Scaled {
                    units: -5,
                    scale: 2,
                },
            ),
            ("0e-9", Whole(0)),
            ("1e30", Decimal(1e30)),
        ] {
            assert_eq!(Number::parse(text), Some(number), "{text}");
        }
        for text in ["", ".", "nan", "inf", "1e999", "1e", "0x10", "1 2"] {
            assert_eq!(Number::parse(text), None, "{text}");
        }
    }

    #[test]
    fn a_scaled_number_reads_and_prints_as_its_float() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let digits = rng.i128(-999_999_999..=999_999_999) / 10i128.pow(rng.u32(..10));
            let (units, scale) = (digits * 10i128.pow(rng.u32(..20)), rng.u16(1..30));
            let float = format!("{units}e-{scale}").parse().unwrap();
            assert_eq!(Scaled { units, scale }.to_f64(), float);
            assert_eq!(
                Scaled { units, scale }.to_string(),
                Decimal(float).to_string()
            );
        }
    }

    #[test]
    fn floats_print_short_and_read_back() {
        for text in ["0", "3", "-0.1", "0.30000000000000004", "4.2e-240", "1e300"] {
            assert_eq!(Decimal(text.parse().unwrap()).to_string(), text);
        }
    }
}
