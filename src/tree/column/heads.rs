//! 64-bit images of keys that fit no vector lane.
//!
//! Real keys share long prefixes, so their first bytes tell nothing. A key's *head* is the eight bytes
//! that follow the prefix which its column shares. A key without that prefix has the lowest or the
//! highest head. Heads never fall as keys rise, whatever the prefix, so only equal heads leave a doubt.

use std::cmp::Ordering;

use triomphe::ThinArc;

use crate::tree::capacity::WIDTH;

#[derive(Debug)]
#[repr(C)]
pub struct Heads {
    /// `None` if it is empty. It is a copy, and so keeps no key alive.
    prefix: Option<ThinArc<(), u8>>,
    /// Those of unused slots, and of cuts without a key, mean nothing.
    pub(super) values: [i64; WIDTH],
}

impl Heads {
    pub(super) const NONE: Self = Self {
        prefix: None,
        values: [0; WIDTH],
    };

    #[inline]
    fn prefix(&self) -> &[u8] {
        self.prefix.as_ref().map_or(&[], |prefix| &prefix.slice)
    }

    /// The head of a key with these leading bytes.
    #[inline]
    pub(super) fn of(&self, bytes: &[u8]) -> i64 {
        let (order, rest) = self
            .prefix
            .as_ref()
            .map_or((Ordering::Equal, bytes), |prefix| {
                let (front, rest) = bytes.split_at(prefix.slice.len().min(bytes.len()));
                (front.cmp(&prefix.slice), rest)
            });
        let word = match (order, rest.first_chunk(), bytes.last_chunk()) {
            (Ordering::Less, ..) => 0,
            (Ordering::Greater, ..) => u64::MAX,
            (_, Some(&first), _) => u64::from_be_bytes(first),
            (_, _, Some(&last)) => {
                u64::from_be_bytes(last).unbounded_shl(64 - 8 * rest.len() as u32)
            }
            _ => rest
                .iter()
                .rfold(0, |word, &byte| word >> 8 | u64::from(byte) << 56),
        };
        word.cast_signed() ^ i64::MIN
    }

    /// Whether the heads of a sorted column's first and last key show that no prefix would be better.
    #[inline]
    pub(super) fn fit(&self, [first, last]: [usize; 2]) -> bool {
        let [low, high] = [self.values[first], self.values[last]];
        let may_lack_prefix = self.prefix.is_some() && (low == i64::MIN || high == i64::MAX);
        !may_lack_prefix && low >> 56 != high >> 56
    }

    /// Takes the prefix that two keys share. Returns whether the heads must be worked out again.
    pub(super) fn take_prefix_of(&mut self, low: &[u8], high: &[u8]) -> bool {
        let shared = &low[..low
            .iter()
            .zip(high)
            .take_while(|(low, high)| low == high)
            .count()];
        let is_new = !shared.iter().eq(self.prefix());
        if is_new {
            self.prefix = (!shared.is_empty()).then(|| ThinArc::from_header_and_slice((), shared));
        }
        is_new
    }

    /// Takes the prefix of another column. Returns whether the heads must be worked out again.
    #[inline]
    pub(super) fn take_prefix_from(&mut self, other: &Self) -> bool {
        let address = |heads: &Self| heads.prefix.as_ref().map(ThinArc::heap_ptr);
        let is_new = address(self) != address(other);
        if is_new {
            self.prefix.clone_from(&other.prefix);
        }
        is_new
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
            let mut heads = Heads::NONE;
            heads.take_prefix_of(prefix, prefix);
            assert!(keys.is_sorted_by_key(|key| heads.of(key)), "{prefix:?}");
            for len in 1..12 {
                let [low, high] =
                    [1, 2].map(|last| [&prefix[..], &[9; 11][..len - 1], &[last]].concat());
                assert_eq!(heads.of(&low) < heads.of(&high), len <= 8);
            }
        }
    }
}
