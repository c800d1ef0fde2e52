//! Sorts by key: by radix where the keys have ordinals or leading bytes, and otherwise by comparing.

use super::leading_bytes::{common_prefix, word_at};
use super::point::{Point, compare, is_valid};

/// Fewer items are sorted as quickly by comparing.
const FEWEST_BY_RADIX: usize = 512;

/// Keys that lie behind pointers are slow to compare.
const FEWEST_BY_BYTES: usize = 32;

/// The most bits of a digit. More counters would leave the nearest cache.
const DIGIT_BITS: u32 = 11;

/// So many nearly sorted items are taken at a time.
const PIECE: usize = 512;

/// Items with equal keys may end in any order. All keys must be valid.
pub(crate) fn sort_by_key<T: Copy, K: Point>(items: &mut [T], key: impl Fn(&T) -> K + Copy) {
    if !sort_if_nearly_sorted(items, key) {
        sort_with(items, &mut Vec::new(), key);
    }
}

/// Intervals that start in order end nearly in order. Returns false as soon as the items are not so.
fn sort_if_nearly_sorted<T: Copy, K: Point>(items: &mut [T], key: impl Fn(&T) -> K + Copy) -> bool {
    const MEAN_MOVES: usize = 6;
    let (mut moves, mut scratch, mut end) = (0, Vec::new(), 0);
    while end < items.len() {
        // The first piece only tells how far items move.
        let (first, len) = (end, if end == 0 { PIECE / 16 } else { PIECE });
        end = items.len().min(first + len);
        // Each item that moves costs a branch that was guessed wrong.
        if (moves > first / 2 || !scratch.is_empty()) && has_digits(items, key) {
            sort_by_one_digit(&mut items[first..end], &mut scratch, key);
        }
        for next in first.max(1)..end {
            let (item, mut place) = (items[next], next);
            if key(&items[place - 1]) <= key(&item) {
                continue;
            }
            while place > 0 && key(&item) < key(&items[place - 1]) {
                items[place] = items[place - 1];
                place -= 1;
            }
            items[place] = item;
            moves += next - place;
            if moves > MEAN_MOVES * next + 64 {
                return false;
            }
        }
    }
    true
}

fn has_digits<T, K: Point>(items: &[T], key: impl Fn(&T) -> K) -> bool {
    items.len() >= FEWEST_BY_RADIX
        && size_of::<T>() <= 32
        && Point::ordinal(key(&items[0])).is_some()
}

fn sort_by_one_digit<T: Copy, K: Point>(
    piece: &mut [T],
    scratch: &mut Vec<T>,
    key: impl Fn(&T) -> K,
) {
    const DIGITS: usize = 4 * PIECE;
    let (top_bits, _) = top_bits(bounds(piece.iter().map(&key)), DIGITS.ilog2());
    let digit = |item: &T| top_bits(key(item)) % DIGITS;
    let mut starts = [0_u16; DIGITS];
    piece.iter().for_each(|item| starts[digit(item)] += 1);
    short_counts_to_starts(&mut starts);
    piece.clone_into(scratch);
    for item in scratch {
        let next = &mut starts[digit(item)];
        piece[usize::from(*next)] = *item;
        *next += 1;
    }
}

/// The keys in order, with NaN last, and where each of them was.
pub(crate) fn sort_with_places<K: Point>(keys: &[K]) -> Vec<(K, u32)> {
    if keys.iter().all(|&key| is_valid(key)) {
        let is_scattered = keys.len() >= FEWEST_BY_RADIX && !keys.iter().step_by(32).is_sorted();
        let mut placed = match is_scattered && Point::ordinal(keys[0]).is_some() {
            true => roughly_sorted(keys),
            false => keys.iter().copied().zip(0..).collect(),
        };
        sort_by_key(&mut placed, |&(key, _)| key);
        return placed;
    }
    let placed = keys.iter().copied().zip(0..);
    let (mut placed, invalid): (Vec<_>, Vec<_>) = placed.partition(|&(key, _)| is_valid(key));
    sort_by_key(&mut placed, |&(key, _)| key);
    placed.extend(invalid);
    placed
}

/// The keys with their places, by the highest two digits. The first pass moves no key.
fn roughly_sorted<K: Point>(keys: &[K]) -> Vec<(K, u32)> {
    let bits = digit_bits(keys.len());
    let (top_bits, _) = top_bits(bounds(keys.iter().copied()), 2 * bits);
    let mask = (1 << bits) - 1;
    let [mut low, mut high] = starts(keys.iter().map(|&key| top_bits(key)), bits);
    let mut places = vec![0; keys.len()];
    scatter(0..keys.len() as u32, &mut places, &mut low, |&place| {
        top_bits(keys[place as usize]) & mask
    });
    let mut placed = vec![(keys[0], 0); keys.len()];
    let between = places.iter().map(|&place| (keys[place as usize], place));
    scatter(between, &mut placed, &mut high, |&(key, _)| {
        top_bits(key) >> bits & mask
    });
    placed
}

fn digit_bits(items: usize) -> u32 {
    (items.ilog2() + 5).div_ceil(2).min(DIGIT_BITS)
}

/// For the low and the high digit of some numbers, how many have a lower one.
#[inline]
fn starts(numbers: impl Iterator<Item = usize>, bits: u32) -> [Vec<u32>; 2] {
    let mask = (1 << bits) - 1;
    let mut counts = [vec![0; mask + 1], vec![0; mask + 1]];
    for digits in numbers {
        counts[0][digits & mask] += 1;
        counts[1][digits >> bits & mask] += 1;
    }
    counts
        .iter_mut()
        .for_each(|counts| counts_to_starts(counts));
    counts
}

#[inline]
fn counts_to_starts(counts: &mut [u32]) {
    let mut start = 0;
    for count in counts {
        (*count, start) = (start, start + *count);
    }
}

/// Takes four at a time: a multiplication adds each count to those above it in the word.
fn short_counts_to_starts(counts: &mut [u16]) {
    const ONES: u64 = 0x0001_0001_0001_0001;
    let mut start = 0;
    for four in counts.as_chunks_mut::<4>().0 {
        let word = (0..4).fold(0, |word, at| word | u64::from(four[at]) << (16 * at));
        let sums = word.wrapping_mul(ONES);
        let starts = (sums << 16) + start * ONES;
        *four = std::array::from_fn(|at| (starts >> (16 * at)) as u16);
        start += sums >> 48;
    }
}

/// The lowest key and the highest.
#[inline]
pub(crate) fn bounds<K: Point>(mut keys: impl Iterator<Item = K>) -> Option<[K; 2]> {
    let widen = |[low, high]: [K; 2], key: K| {
        [
            if key < low { key } else { low },
            if high < key { key } else { high },
        ]
    };
    keys.next().map(|first| keys.fold([first; 2], widen))
}

/// The highest so many bits in which the ordinals of keys between the bounds differ, and whether they tell all keys apart.
#[inline]
fn top_bits<K: Point>(bounds: Option<[K; 2]>, bits: u32) -> (impl Fn(K) -> usize, bool) {
    let number = |key: K| Point::ordinal(key).unwrap_or_default();
    let [lowest, highest] = bounds.map_or([0; 2], |bounds| bounds.map(number));
    let shift = (i128::BITS - highest.abs_diff(lowest).leading_zeros()).saturating_sub(bits);
    let top_bits = move |key: K| {
        let above = number(key).wrapping_sub(lowest).cast_unsigned();
        match K::FITS_LANE {
            true => (above as u64 >> (shift % 64)) as usize,
            false => (above >> shift) as usize,
        }
    };
    (top_bits, shift == 0 && K::FITS_LANE)
}

/// Sorts by the highest two digits in which the keys differ, and then each group that shares those.
fn sort_with<T: Copy, K: Point>(
    items: &mut [T],
    scratch: &mut Vec<T>,
    key: impl Fn(&T) -> K + Copy,
) {
    let by_comparing =
        |items: &mut [T]| items.sort_unstable_by(|left, right| compare(key(left), key(right)));
    if const { K::HAS_LEADING_BYTES } && items.len() >= FEWEST_BY_BYTES {
        let words = sorted_words(&Vec::from_iter(items.iter().map(key)));
        items.clone_into(scratch);
        (items.iter_mut().zip(&words)).for_each(|(item, &(_, place))| *item = scratch[place]);
        let (len, mut rest) = (items.len(), items);
        for ties in words.chunk_by(|left, right| left.0 == right.0) {
            let group = rest
                .split_off_mut(..ties.len())
                .expect("each item has a word");
            if group.len() == len {
                by_comparing(group);
            } else if group.len() > 1 {
                sort_with(group, scratch, key);
            }
        }
        return;
    }
    if !has_digits(items, key) {
        return by_comparing(items);
    }
    let bits = digit_bits(items.len());
    let (top_bits, is_exact) = top_bits(bounds(items.iter().map(key)), 2 * bits);
    let digits = |item: &T| top_bits(key(item));

    let mask = (1 << bits) - 1;
    let mut starts = starts(items.iter().map(digits), bits);
    if scratch.len() < items.len() {
        scratch.resize(items.len(), items[0]);
    }
    let between = &mut scratch[..items.len()];
    scatter(items.iter().copied(), between, &mut starts[0], |item| {
        digits(item) & mask
    });
    scatter(between.iter().copied(), items, &mut starts[1], |item| {
        digits(item) >> bits & mask
    });
    if !is_exact {
        let len = items.len();
        for group in items.chunk_by_mut(|left, right| digits(left) == digits(right)) {
            if group.len() == len {
                by_comparing(group);
            } else if group.len() > 1 {
                sort_with(group, scratch, key);
            }
        }
    }
}

/// For each key, the eight bytes after those that all share, and its place.
fn sorted_words<K: Point>(keys: &[K]) -> Vec<(u64, usize)> {
    let shared = (keys.iter().map(K::leading_bytes).reduce(common_prefix)).map_or(0, <[u8]>::len);
    let words = keys.iter().map(|key| word_at(key.leading_bytes(), shared));
    let mut words = Vec::from_iter(words.zip(0..));
    sort_words(&mut words);
    words
}

fn sort_words(words: &mut [(u64, usize)]) {
    sort_with(words, &mut Vec::new(), |&(word, _)| word);
}

/// Copies items in the order of a digit, given where those with each start, and keeps their order otherwise.
#[inline]
fn scatter<T: Copy>(
    from: impl Iterator<Item = T>,
    to: &mut [T],
    starts: &mut [u32],
    digit: impl Fn(&T) -> usize,
) {
    for item in from {
        let next = &mut starts[digit(&item)];
        to[*next as usize] = item;
        *next += 1;
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    fn sorts_as_comparing_does<K: Point>(draw: fn(&mut Rng) -> K) {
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
    fn nearly_sorted_keys_need_no_more_than_insertions() {
        let mut rng = Rng::with_seed(1);
        for (spread, is_nearly_sorted) in [(1, true), (16, true), (300, false)] {
            let mut keys = Vec::from_iter((0..9_000).map(|start| start + rng.i32(0..spread)));
            assert_eq!(
                sort_if_nearly_sorted(&mut keys, |&key| key),
                is_nearly_sorted
            );
            assert_eq!(keys.is_sorted(), is_nearly_sorted);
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
