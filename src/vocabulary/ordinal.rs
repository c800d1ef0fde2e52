//! Integers that stand for keys, where those are quicker to compare or to sort.

use std::any::Any;
use std::net::{Ipv4Addr, Ipv6Addr};
use std::time::Duration;

/// A number that rises with the key, and is equal for equal keys only. `None` for all keys of a
/// type that has no such numbers.
#[inline]
pub(crate) fn ordinal<K: Copy + 'static>(key: K) -> Option<i128> {
    // `K` is known when this is compiled, so one arm remains at most.
    macro_rules! by_key_type {
        ($($type:ty),+ => |$key:ident| $ordinal:expr) => {$(
            if const { size_of::<K>() == size_of::<$type>() } {
                if let Some(&$key) = (&key as &dyn Any).downcast_ref::<$type>() {
                    return Some($ordinal);
                }
            }
        )+};
    }
    by_key_type!(i8, i16, i32, i64, isize, i128 => |key| key as _);
    by_key_type!(u8, u16, u32, u64, usize, char => |key| key as _);
    by_key_type!(f32, f64 => |key| of_float(key as _));
    by_key_type!(Ipv4Addr => |key| key.to_bits().into());
    by_key_type!(u128 => |key| key.cast_signed() ^ i128::MIN);
    by_key_type!(Ipv6Addr => |key| key.to_bits().cast_signed() ^ i128::MIN);
    by_key_type!(Duration => |key| i128::from(key.as_secs()) << 32 | i128::from(key.subsec_nanos()));
    #[cfg(feature = "jiff")]
    by_key_type!(jiff::Timestamp => |key| pair(key.as_second(), key.subsec_nanosecond().into()));
    #[cfg(feature = "chrono")]
    {
        use chrono::{DateTime, FixedOffset, Local, NaiveDateTime, Utc};
        by_key_type!(NaiveDateTime => |key| of_chrono(key));
        by_key_type!(DateTime<Utc>, DateTime<FixedOffset>, DateTime<Local> => |key| of_chrono(key.naive_utc()));
    }
    None
}

#[inline]
fn of_float(key: f64) -> i128 {
    let size = i128::from(key.abs().to_bits());
    if key < 0.0 { -size } else { size }
}

/// One in each half, so that they need no shifting.
#[cfg(any(feature = "jiff", feature = "chrono"))]
#[inline]
fn pair(major: i64, minor: i64) -> i128 {
    i128::from(major) << 64 | i128::from(minor.cast_unsigned() ^ 1 << 63)
}

#[cfg(feature = "chrono")]
#[inline]
fn of_chrono(time: chrono::NaiveDateTime) -> i128 {
    use chrono::{Datelike, Timelike};
    let day = time.year() << 9 | time.ordinal() as i32;
    let time = time.time();
    let nanos = u64::from(time.num_seconds_from_midnight()) << 32 | u64::from(time.nanosecond());
    pair(day.into(), nanos.cast_signed())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vocabulary::key::Key;

    fn rise<K: Key>(keys: &[K]) {
        assert!(keys.is_sorted_by(|low, high| low < high));
        let ordinals: Vec<i128> = keys.iter().map(|&key| ordinal(key).unwrap()).collect();
        assert!(ordinals.is_sorted_by(|low, high| low < high), "{keys:?}");
    }

    /// The outermost keys and these, each with its neighbours.
    fn rise_around<K: Key>(middle: &[K]) {
        let keys = K::lowest()
            .into_iter()
            .chain(middle.iter().copied())
            .chain(K::highest());
        let near = keys.flat_map(|key| [key.predecessor(), Some(key), key.successor()]);
        rise(&near.flatten().collect::<Vec<K>>());
    }

    #[test]
    fn ordinals_rise_with_their_keys() {
        rise_around(&[0_i8]);
        rise_around(&[1_u64 << 63]);
        rise_around(&[0_i128]);
        rise_around(&[1_u128 << 127]);
        rise_around(&[-1.0_f32, 0.0, 1.0]);
        rise_around(&[-1.0_f64, -0.0, 1e300]);
        rise_around(&['\u{e000}']);
        rise_around(&[Ipv4Addr::new(128, 0, 0, 0)]);
        rise_around(&[Ipv6Addr::from_bits(1 << 127)]);
        rise_around(&[Duration::from_secs(7)]);
        assert_eq!(ordinal(-0.0), ordinal(0.0));
        assert_eq!(ordinal((1, 2)), None);
    }

    #[cfg(all(feature = "jiff", feature = "chrono"))]
    #[test]
    fn ordinals_rise_with_times() {
        let milliseconds = [-2000, -1500, -1000, 0, 500, 1000, 86_400_000];
        rise_around(&milliseconds.map(|ms| jiff::Timestamp::from_millisecond(ms).unwrap()));
        let times = milliseconds.map(|ms| chrono::DateTime::from_timestamp_millis(ms).unwrap());
        rise_around(&times);
        rise_around(&times.map(|time| time.naive_utc()));
    }
}
