//! Short images of keys that fit no vector lane.
//!
//! Real keys share their high bits, so those tell nothing. A key's *head* says how far it lies from
//! an *origin* that its column chose. Heads never fall as keys rise, whatever the origin, so only equal
//! heads leave a doubt.

use std::cmp::Ordering;
use std::fmt::Debug;

use triomphe::ThinArc;

use crate::tree::capacity::WIDTH;
use crate::vocabulary::{Cut, Key, Point, common_prefix, word_at};

#[derive(Debug)]
#[repr(C)]
pub struct Heads<O: Origin> {
    pub(super) origin: O,
    /// Those of unused slots are the highest.
    pub(super) values: [O::Head; WIDTH],
}

impl<O: Origin> Heads<O> {
    pub(super) const NONE: Self = Self {
        origin: O::FIRST,
        values: [O::HIGHEST; WIDTH],
    };

    #[inline(always)]
    pub(super) fn of(&self, cut: Cut<impl Point>) -> O::Head {
        match cut {
            Cut::Start => O::LOWEST,
            Cut::Before(key) | Cut::After(key) => self.origin.head(key),
            Cut::End => O::HIGHEST,
        }
    }
}

/// Where the heads of a column count from.
pub trait Origin: Clone + PartialEq + Debug + Send + Sync {
    type Head: Key;

    const FIRST: Self;
    const LOWEST: Self::Head;
    const HIGHEST: Self::Head;

    fn head(&self, key: impl Point) -> Self::Head;

    /// Whether the heads of a sorted column's first and last key show that no origin would be better.
    fn fits(&self, outer_heads: [Self::Head; 2]) -> bool;

    /// Moves to suit the keys from one to another. Returns whether it is elsewhere now.
    fn move_to<K: Point>(&mut self, outer_keys: [K; 2]) -> bool;
}

/// The bytes that a column's keys start with. It is a copy, and so keeps no key alive.
///
/// A head is the eight bytes that follow. A key without the prefix has the lowest or the highest.
#[derive(Clone, Debug, PartialEq)]
pub struct Prefix(Option<ThinArc<(), u8>>);

impl Prefix {
    #[inline]
    fn head_of_bytes(&self, bytes: &[u8]) -> i64 {
        let (order, len) = self.0.as_ref().map_or((Ordering::Equal, 0), |prefix| {
            let front = &bytes[..prefix.slice.len().min(bytes.len())];
            (front.cmp(&prefix.slice), front.len())
        });
        let word = match order {
            Ordering::Less => 0,
            Ordering::Equal => word_at(bytes, len),
            Ordering::Greater => u64::MAX,
        };
        word.cast_signed() ^ i64::MIN
    }

    fn move_to_bytes(&mut self, low: &[u8], high: &[u8]) -> bool {
        let shared = common_prefix(low, high);
        let own = self.0.iter().flat_map(|prefix| &prefix.slice);
        let is_new = !shared.iter().eq(own);
        if is_new {
            self.0 = (!shared.is_empty()).then(|| ThinArc::from_header_and_slice((), shared));
        }
        is_new
    }
}

impl Origin for Prefix {
    type Head = i64;

    const FIRST: Self = Self(None);
    const LOWEST: i64 = i64::MIN;
    const HIGHEST: i64 = i64::MAX;

    #[inline]
    fn head(&self, key: impl Point) -> i64 {
        self.head_of_bytes(key.leading_bytes())
    }

    #[inline]
    fn fits(&self, [low, high]: [i64; 2]) -> bool {
        let may_lack_prefix = self.0.is_some() && (low == i64::MIN || high == i64::MAX);
        !may_lack_prefix && low >> 56 != high >> 56
    }

    fn move_to<K: Point>(&mut self, [low, high]: [K; 2]) -> bool {
        self.move_to_bytes(low.leading_bytes(), high.leading_bytes())
    }
}

/// The ordinal of a key that is or was near the column's first.
///
/// A head is the distance from there, as a float. So far keys lose nothing but their low bits, and a
/// column of heads fills two cache lines.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, packed(8))]
pub struct Base(i128);

impl Origin for Base {
    type Head = f32;

    const FIRST: Self = Self(0);
    const LOWEST: f32 = f32::NEG_INFINITY;
    const HIGHEST: f32 = f32::INFINITY;

    /// Processors convert 64 bits at most. Each step down leaves more bits than a float has.
    #[inline(always)]
    fn head(&self, key: impl Point) -> f32 {
        let ordinal = key.ordinal().unwrap_or_default();
        let Some(distance) = ordinal.checked_sub(self.0) else {
            super::cold_path();
            return if ordinal < self.0 { f32::MIN } else { f32::MAX };
        };
        let (high, low) = ((distance >> 64) as i64, distance as i64);
        match i32::try_from(high) {
            _ if high == low >> 63 => low as f32,
            Ok(_) => (distance >> 32) as i64 as f32 * (1_u64 << 32) as f32,
            Err(_) => high as f32 * (1_u128 << 64) as f32,
        }
    }

    #[inline]
    fn fits(&self, [low, high]: [f32; 2]) -> bool {
        low.abs() <= 4.0 * (high - low)
    }

    fn move_to<K: Point>(&mut self, [low, _]: [K; 2]) -> bool {
        let moved = Self(low.ordinal().unwrap_or_default());
        std::mem::replace(self, moved) != moved
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn heads_never_fall_as_keys_rise_and_tell_the_next_eight_bytes_apart() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let key =
            |_| Vec::from_iter((0..rng.usize(..14)).map(|_| [0, 0, 0, 7, 255][rng.usize(..5)]));
        let mut keys = Vec::from_iter((0..600).map(key));
        keys.sort();
        for prefix in keys.iter().step_by(7) {
            let mut origin = Prefix::FIRST;
            origin.move_to_bytes(prefix, prefix);
            let head = |key: &Vec<u8>| origin.head_of_bytes(key);
            assert!(keys.is_sorted_by_key(head), "{prefix:?}");
            for len in 1..12 {
                let [low, high] =
                    [1, 2].map(|last| [&prefix[..], &[9; 11][..len - 1], &[last]].concat());
                assert_eq!(head(&low) < head(&high), len <= 8);
            }
        }
    }

    #[test]
    fn heads_never_fall_as_ordinals_rise_and_tell_a_column_apart() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut keys = vec![i128::MIN, i128::MAX];
        for _ in 0..100 {
            let size = rng.i128(0..) >> rng.u32(..128);
            keys.extend([i128::MIN + size, -size, size, i128::MAX - size]);
        }
        keys.sort();
        keys.dedup();
        for _ in 0..500 {
            let first = rng.usize(..keys.len() - 1);
            let [low, high] = [keys[first], keys[rng.usize(first + 1..keys.len())]];
            let mut origin = Base::FIRST;
            origin.move_to([low, high]);
            assert!(keys.is_sorted_by_key(|&key| origin.head(key)), "{origin:?}");
            assert!(origin.head(low) < origin.head(low + 1), "{origin:?}");
            assert!(origin.fits([low, high].map(|key| origin.head(key))));
            assert!(!origin.move_to([low, high]));
        }
    }
}
