use std::fmt::Debug;
use std::net::{Ipv4Addr, Ipv6Addr};
use std::time::{Duration, Instant, SystemTime};

use super::Key;

/// A [`Key`] with distances, which [`covered_len`], [`first_fit`] and [`nearest`] need.
///
/// | Key | `Length` |
/// |---|---|
/// | an integer | its unsigned twin |
/// | `f32`, `f64` | the same, with the usual rounding |
/// | `Duration`, `Instant`, `SystemTime` | `Duration` |
/// | `char`, `Ipv4Addr` | `u32` |
/// | `Ipv6Addr` | `u128` |
///
/// [`covered_len`]: crate::Tree::covered_len
/// [`first_fit`]: crate::Tree::first_fit
/// [`nearest`]: crate::Tree::nearest
pub trait Measure: Key {
    /// The distance between two keys.
    type Length: Copy + PartialOrd + Debug;

    /// The distance from a key to itself.
    const ZERO_LENGTH: Self::Length;

    /// The distance to a key that is not below this one, or `None` if it is too long.
    fn distance_to(self, later: Self) -> Option<Self::Length>;

    /// The key that lies `length` above this one, or `None` if there is none.
    fn advance(self, length: Self::Length) -> Option<Self>;

    /// The sum of two lengths, or `None` if it is too long.
    fn add_lengths(first: Self::Length, second: Self::Length) -> Option<Self::Length>;
}

macro_rules! measure {
    ($key:ty => $length:ty = $zero:expr, |$this:ident, $later:ident| $distance:expr, |$step:ident| $advance:expr) => {
        impl Measure for $key {
            type Length = $length;
            const ZERO_LENGTH: $length = $zero;

            fn distance_to(self, $later: Self) -> Option<$length> {
                let $this = self;
                $distance
            }
            fn advance(self, $step: $length) -> Option<Self> {
                let $this = self;
                $advance
            }
            fn add_lengths(first: $length, second: $length) -> Option<$length> {
                first.checked_add(second)
            }
        }
    };
}

macro_rules! integer_measures {
    ($($signed:ty, $unsigned:ty);*) => {$(
        measure!($signed => $unsigned = 0, |key, later| Some(key.abs_diff(later)),
            |length| key.checked_add_unsigned(length));
        measure!($unsigned => $unsigned = 0, |key, later| later.checked_sub(key),
            |length| key.checked_add(length));
    )*};
}

macro_rules! float_measures {
    ($($key:ty),*) => {$(
        impl Measure for $key {
            type Length = Self;
            const ZERO_LENGTH: Self = 0.0;

            fn distance_to(self, later: Self) -> Option<Self> {
                // An infinity is no distance from itself, though the difference is NaN.
                let distance = if self == later { 0.0 } else { later - self };
                distance.is_finite().then_some(distance)
            }
            fn advance(self, length: Self) -> Option<Self> {
                Some(self + length).filter(|key| !key.is_nan())
            }
            fn add_lengths(first: Self, second: Self) -> Option<Self> {
                Some(first + second).filter(|sum| sum.is_finite())
            }
        }
    )*};
}

integer_measures!(i8, u8; i16, u16; i32, u32; i64, u64; i128, u128; isize, usize);
float_measures!(f32, f64);
measure!(Duration => Duration = Duration::ZERO, |key, later| later.checked_sub(key),
    |length| key.checked_add(length));
measure!(Instant => Duration = Duration::ZERO, |key, later| later.checked_duration_since(key),
    |length| key.checked_add(length));
measure!(SystemTime => Duration = Duration::ZERO, |key, later| later.duration_since(key).ok(),
    |length| key.checked_add(length));
measure!(Ipv4Addr => u32 = 0, |key, later| later.to_bits().checked_sub(key.to_bits()),
    |length| key.to_bits().checked_add(length).map(Self::from_bits));
measure!(Ipv6Addr => u128 = 0, |key, later| later.to_bits().checked_sub(key.to_bits()),
    |length| key.to_bits().checked_add(length).map(Self::from_bits));
// Ranges of `char` step over the surrogates, and count and skip in constant time.
measure!(char => u32 = 0, |key, later| u32::try_from((key..later).count()).ok(),
    |length| (key..=Self::MAX).nth(usize::try_from(length).ok()?));
