//! Sorts by key: by radix where the keys have ordinals, and otherwise by comparing.

use super::key::{Key, compare};
use super::ordinal::ordinal;

/// Fewer items are sorted as quickly by comparing.
const FEWEST_BY_RADIX: usize = 512;

/// The most bits of a digit. More counters would leave the nearest cache.
const DIGIT_BITS: u32 = 11;

/// Items with equal keys may end in any order. All keys must be valid.
pub(crate) fn sort_by_key<T: Copy, K: Key>(items: &mut [T], key: impl Fn(&T) -> K + Copy) {
    if !items.is_sorted_by_key(key) {
        sort_with(items, &mut Vec::new(), key);
    }
}

/// Sorts by the highest two digits in which the keys differ, and then each group that shares those.
fn sort_with<T: Copy, K: Key>(items: &mut [T], scratch: &mut Vec<T>, key: impl Fn(&T) -> K + Copy) {
    if items.len() < FEWEST_BY_RADIX || size_of::<T>() > 32 || ordinal(key(&items[0])).is_none() {
        return items.sort_unstable_by(|left, right| compare(key(left), key(right)));
    }
    let first = key(&items[0]);
    let (lowest, highest) = items
        .iter()
        .map(key)
        .fold((first, first), |(low, high), key| {
            (
                if key < low { key } else { low },
                if high < key { key } else { high },
            )
        });
    let number = |key: K| ordinal(key).unwrap_or_default();
    let differing = i128::BITS - number(highest).abs_diff(number(lowest)).leading_zeros();
    let bits = (items.len().ilog2() + 5).div_ceil(2).min(DIGIT_BITS);
    let shift = differing.saturating_sub(2 * bits);
    let digits = |item: &T| {
        let above = number(key(item))
            .wrapping_sub(number(lowest))
            .cast_unsigned();
        match size_of::<K>() {
            ..=8 => (above as u64 >> (shift % 64)) as usize,
            _ => (above >> shift) as usize,
        }
    };

    let mask = (1 << bits) - 1;
    let mut starts = [vec![0; mask + 1], vec![0; mask + 1]];
    for digits in items.iter().map(digits) {
        starts[0][digits & mask] += 1;
        starts[1][digits >> bits & mask] += 1;
    }
    if scratch.len() < items.len() {
        scratch.resize(items.len(), items[0]);
    }
    let between = &mut scratch[..items.len()];
    scatter(items, between, &mut starts[0], |item| digits(item) & mask);
    scatter(between, items, &mut starts[1], |item| {
        digits(item) >> bits & mask
    });
    if shift > 0 {
        for group in items.chunk_by_mut(|left, right| digits(left) == digits(right)) {
            if group.len() > 1 {
                sort_with(group, scratch, key);
            }
        }
    }
}

/// Copies items in the order of a digit, given how many have each, and keeps their order otherwise.
#[inline(always)]
fn scatter<T: Copy>(from: &[T], to: &mut [T], counts: &mut [u32], digit: impl Fn(&T) -> usize) {
    let mut start = 0;
    for count in counts.iter_mut() {
        (*count, start) = (start, start + *count);
    }
    for item in from {
        let next = &mut counts[digit(item)];
        to[*next as usize] = *item;
        *next += 1;
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    fn sorts_as_comparing_does<K: Key>(draw: fn(&mut Rng) -> K) {
        for len in [0, 1, FEWEST_BY_RADIX, 20_000] {
            let mut rng = Rng::with_seed(1);
            let mut keys: Vec<K> = (0..len).map(|_| draw(&mut rng)).collect();
            let mut expected = keys.clone();
            expected.sort_by(|&left, &right| compare(left, right));
            sort_by_key(&mut keys, |&key| key);
            assert_eq!(keys, expected);
        }
    }

    #[test]
    fn narrow_wide_and_clustered_keys_are_sorted() {
        sorts_as_comparing_does(|rng| rng.i8(..));
        sorts_as_comparing_does(|rng| rng.u64(..));
        sorts_as_comparing_does(|rng| rng.i128(..));
        sorts_as_comparing_does(|rng| rng.i64(..) >> rng.u32(..64));
        sorts_as_comparing_does(|rng| {
            [i64::MIN, 0, i64::MAX - 99][rng.usize(..3)] + rng.i64(0..99)
        });
        sorts_as_comparing_does(|rng| f64::from(rng.i32(-9..9)).powi(rng.i32(-300..300)));
        sorts_as_comparing_does(|rng| (rng.u8(..), rng.u8(..)));
    }
}
