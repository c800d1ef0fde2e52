//! One end of an interval.

use super::date::Stamp;
use super::numeral::Numeral;

#[derive(Clone, Copy)]
pub enum Value {
    Number(Numeral),
    Stamp(Stamp),
    /// Nanoseconds since midnight.
    Clock(i64, Parts),
}

/// How a time of day is written. The two short forms would be taken for each other.
#[derive(Clone, Copy, PartialEq)]
pub enum Parts {
    /// `1:30`
    HoursAndMinutes,
    /// `1:30.5`
    MinutesAndSeconds,
    Clear,
}
