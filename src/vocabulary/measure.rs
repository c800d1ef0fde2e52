use std::any::Any;
use std::fmt::Debug;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::time::{Duration, Instant, SystemTime};

use super::key::Key;

/// A [`Key`] with distances, which [`covered_len`], [`first_fit`] and [`nearest`] need.
///
/// | Key | `Length` |
/// |---|---|
/// | an integer | its unsigned twin |
/// | `f32`, `f64` | the same, with the usual rounding |
/// | `Duration`, `Instant`, `SystemTime` | `Duration` |
/// | `char`, `Ipv4Addr` | `u32` |
/// | `Ipv6Addr`, `IpAddr` | `u128` |
///
/// A measure of your own may round, but [`advance`](Self::advance) must never give an earlier key for
/// a later one, or for a longer length. Searches for slots remember where they failed only if
/// [`length_to_f64`](Self::length_to_f64) knows the lengths, and best if keys have a
/// [successor](Key::successor).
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

    /// The key that lies `length` below this one, or `None` if there is none.
    ///
    /// By default it is measured from the [lowest](Key::lowest) key. A type without one should
    /// override it, or [`last_slot`](crate::Tree::last_slot) finds no slot that is open below.
    fn retreat(self, length: Self::Length) -> Option<Self> {
        retreat_towards(Self::lowest()?, self, length)
    }

    /// A length as a number in any one unit, for [`mean_sum_in`](crate::Tree::mean_sum_in) and
    /// searches for slots. A longer one must not give less.
    ///
    /// The default knows the integers, the floats and `Duration`, and gives `None` for others.
    fn length_to_f64(length: Self::Length) -> Option<f64> {
        let length: &dyn Any = &length;
        macro_rules! if_number {
            ($($number:ty),*) => {$(
                if let Some(&number) = length.downcast_ref::<$number>() {
                    return Some(number as f64);
                }
            )*};
        }
        if_number!(
            u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64
        );
        Some(length.downcast_ref::<Duration>()?.as_nanos() as f64)
    }
}

/// The key that lies `length` below `end`, if that is not below `anchor`.
pub(crate) fn retreat_towards<K: Measure>(anchor: K, end: K, length: K::Length) -> Option<K> {
    let earliest_end = anchor.advance(length).filter(|&key| key <= end)?;
    anchor.advance(earliest_end.distance_to(end)?)
}

macro_rules! measure {
    ($key:ty => $length:ty = $zero:expr, |$this:ident, $later:ident| $distance:expr, |$step:ident| $advance:expr $(, $retreat:expr)?) => {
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

            $(fn retreat(self, $step: $length) -> Option<Self> {
                let $this = self;
                $retreat
            })?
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

            fn retreat(self, length: Self) -> Option<Self> {
                self.advance(-length)
            }
        }
    )*};
}

integer_measures!(i8, u8; i16, u16; i32, u32; i64, u64; i128, u128; isize, usize);
float_measures!(f32, f64);
measure!(Duration => Duration = Duration::ZERO, |key, later| later.checked_sub(key),
    |length| key.checked_add(length));
measure!(Instant => Duration = Duration::ZERO, |key, later| later.checked_duration_since(key),
    |length| key.checked_add(length), key.checked_sub(length));
measure!(SystemTime => Duration = Duration::ZERO, |key, later| later.duration_since(key).ok(),
    |length| key.checked_add(length), key.checked_sub(length));
measure!(Ipv4Addr => u32 = 0, |key, later| later.to_bits().checked_sub(key.to_bits()),
    |length| key.to_bits().checked_add(length).map(Self::from_bits));
measure!(Ipv6Addr => u128 = 0, |key, later| later.to_bits().checked_sub(key.to_bits()),
    |length| key.to_bits().checked_add(length).map(Self::from_bits));
// Ranges of `char` step over the surrogates, and count and skip in constant time.
measure!(char => u32 = 0, |key, later| u32::try_from((key..later).count()).ok(),
    |length| (key..=Self::MAX).nth(usize::try_from(length).ok()?));

/// All IPv4 addresses come before the first IPv6 one.
impl Measure for IpAddr {
    type Length = u128;
    const ZERO_LENGTH: u128 = 0;

    fn distance_to(self, later: Self) -> Option<u128> {
        match (self, later) {
            (Self::V4(key), Self::V4(later)) => key.distance_to(later).map(u128::from),
            (Self::V6(key), Self::V6(later)) => key.distance_to(later),
            (Self::V4(key), Self::V6(later)) => later.to_bits().checked_add(until_ipv6(key)),
            (Self::V6(_), Self::V4(_)) => None,
        }
    }

    fn advance(self, length: u128) -> Option<Self> {
        match self {
            Self::V6(key) => key.advance(length).map(Self::V6),
            Self::V4(key) => match length.checked_sub(until_ipv6(key)) {
                Some(beyond) => Some(Self::V6(beyond.into())),
                None => key.advance(length as u32).map(Self::V4),
            },
        }
    }

    fn add_lengths(first: u128, second: u128) -> Option<u128> {
        first.checked_add(second)
    }

    fn retreat(self, length: u128) -> Option<Self> {
        let in_ipv6 = retreat_towards(Self::V6(Ipv6Addr::UNSPECIFIED), self, length);
        in_ipv6.or_else(|| retreat_towards(Self::lowest()?, self, length))
    }
}

fn until_ipv6(key: Ipv4Addr) -> u128 {
    (1 << 32) - u128::from(key.to_bits())
}
