//! A length that is given on the command line, before the kind of the ends is known.

use std::str::FromStr;

use anyhow::{Result, bail};
use zipseg_jobs::calendar::DAY;
use zipseg_jobs::{Axis, Length};

use crate::messages::{Usage, noun, quoted};
use crate::understand::length::{Period, Written};
use crate::understand::number::Number;

/// It is not negative.
#[derive(Clone)]
pub struct Amount {
    written: String,
    size: Size,
}

#[derive(Clone, Copy)]
enum Size {
    Number(Number),
    Period(Period),
}

impl FromStr for Amount {
    type Err = &'static str;

    fn from_str(written: &str) -> Result<Self, Self::Err> {
        let size = match (Number::parse(written), Written::parse(written)) {
            (Some(number), _) if number.to_f64() >= 0.0 => Size::Number(number),
            (None, Some(Written::Period(period))) if !period.is_negative() => Size::Period(period),
            (Some(_), _) | (_, Some(Written::Period(_))) => return Err("it is negative"),
            _ => return Err("expected a number, or a length of time such as 15min, 1h or 1d"),
        };
        Ok(Self {
            written: written.into(),
            size,
        })
    }
}

impl Amount {
    pub fn above_zero(written: &str) -> Result<Self, &'static str> {
        Some(written.parse::<Self>()?)
            .filter(|amount| !amount.is_zero())
            .ok_or("it must be above zero")
    }

    fn is_zero(&self) -> bool {
        match self.size {
            Size::Number(number) => number.to_f64() == 0.0,
            Size::Period(period) => period == Period::of(0),
        }
    }

    /// Its number of months, if it has nothing else.
    pub fn months(&self) -> Option<i128> {
        match self.size {
            Size::Period(Period {
                months: months @ 1..,
                nanos: 0,
            }) => Some(months),
            _ => None,
        }
    }

    pub fn own_axis(&self) -> Axis {
        match self.size {
            Size::Number(_) => Axis::Decimal,
            Size::Period(_) => Axis::Time {
                nanos_per_key: 1,
                utc: false,
            },
        }
    }

    pub fn refusal(&self, flag: &str, why: impl std::fmt::Display) -> Usage {
        Usage(format!("{flag} {} {why}", quoted(&self.written)))
    }

    pub fn along(&self, axis: Axis, flag: &str) -> Result<Length> {
        // Longer than any axis, and yet safe to add to a key.
        const MOST: i128 = 1 << 65;
        let why = match (self.size, axis.nanos_per_key()) {
            _ if self.is_zero() => return Ok(Length::ZERO),
            (Size::Number(number), None) if axis == Axis::Decimal => {
                return Ok(Length::decimal(number.to_f64()));
            }
            (Size::Number(Number::Whole(keys @ ..=MOST)), None) => return Ok(Length::Keys(keys)),
            (Size::Number(number), None) if number.to_f64() >= MOST as f64 => "is too long",
            (Size::Number(_), None) => "is not a whole number",
            (Size::Period(_), None) => "has a unit of time",
            (Size::Number(_), Some(DAY)) => "needs a unit, as in 1d or 2w",
            (Size::Number(_), Some(_)) => "needs a unit, as in 15min, 1h or 1d",
            (Size::Period(Period { months: 1.., .. }), _) => "has months, which differ in length",
            (Size::Period(period), Some(per_key)) if period.nanos % per_key == 0 => {
                return Ok(Length::Keys(period.nanos / per_key));
            }
            (Size::Period(_), Some(DAY)) => "is not a whole number of days",
            (Size::Period(_), Some(_)) => "is not a whole number of microseconds",
        };
        bail!(self.refusal(
            flag,
            format_args!("does not suit ends that are {}: it {why}", noun(axis))
        ))
    }
}
