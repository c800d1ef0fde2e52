//! A sort by the leading bits in which the keys differ. Unlike the library's, it keeps rows with equal
//! keys in the order of their file, and shares a large sort with the pool.

use rayon::prelude::*;

/// So few are left to insertion.
const FEW: usize = 16;

/// So many get a bucket each or so. More are first cut into parts that fit the cache.
const CACHED: usize = 1 << 16;
const PARTS_BITS: u32 = 8;

/// What is kept from one sort for the next, since most groups are small.
pub struct StableSorter<T> {
    copy: Vec<T>,
}

impl<T: Copy + Send> StableSorter<T> {
    pub fn new() -> Self {
        Self { copy: Vec::new() }
    }

    pub fn sort(&mut self, values: &mut [T], key: impl Fn(&T) -> i64 + Copy + Sync) {
        if values.len() <= FEW {
            insert(values, key, usize::MAX);
        // Intervals that start in order end nearly in order.
        } else if !insert(values, key, 3) {
            self.sort_by_buckets(values, key);
        }
    }

    fn sort_by_buckets(&mut self, values: &mut [T], key: impl Fn(&T) -> i64 + Copy + Sync) {
        let widen = |(low, high): (i64, i64), key: i64| (low.min(key), high.max(key));
        let (low, high) = values.iter().map(key).fold((i64::MAX, i64::MIN), widen);
        let bits = if values.len() > CACHED {
            PARTS_BITS
        } else {
            values.len().ilog2() + 1
        };
        let shift = (u64::BITS - high.abs_diff(low).leading_zeros()).saturating_sub(bits);
        let bucket = |value: &T| (key(value).wrapping_sub(low).cast_unsigned() >> shift) as usize;

        self.copy.clear();
        self.copy.extend_from_slice(values);
        let buckets = (high.abs_diff(low) >> shift) as usize + 1;
        let starts = deal(
            self.copy.iter().map(|value| (bucket(value), *value)),
            buckets,
            values,
        );
        if shift == 0 {
            return;
        }
        if values.len() > CACHED {
            self.copy = Vec::new();
            let mut rest = values;
            let part = |ends: &[u32]| rest.split_off_mut(..(ends[1] - ends[0]) as usize);
            let parts: Vec<_> = starts.windows(2).filter_map(part).collect();
            return (parts.into_par_iter())
                .for_each_init(Self::new, |sorter, part| sorter.sort(part, key));
        }
        for ends in starts
            .windows(2)
            .filter(|ends| ends[1] - ends[0] > FEW as u32)
        {
            self.sort(&mut values[ends[0] as usize..ends[1] as usize], key);
        }
        insert(values, key, usize::MAX);
    }
}

/// Puts values into numbered buckets, in their order. Gives where each bucket starts, and the last ends.
#[inline]
fn deal<T>(
    values: impl Iterator<Item = (usize, T)> + Clone,
    buckets: usize,
    to: &mut [T],
) -> Vec<u32> {
    // Each bucket's entry runs from its start to its end, which is the start of the next.
    let mut starts = vec![0; buckets + 2];
    values
        .clone()
        .for_each(|(bucket, _)| starts[bucket + 2] += 1);
    accumulate(&mut starts);
    values.for_each(|(bucket, value)| {
        let next = &mut starts[bucket + 1];
        to[*next as usize] = value;
        *next += 1;
    });
    starts.pop();
    starts
}

pub fn accumulate(counts: &mut [u32]) {
    let mut total = 0;
    for count in counts {
        total += *count;
        *count = total;
    }
}

/// Sorts by insertion, but gives up once values have moved further than this on average.
#[inline]
fn insert<T: Copy>(values: &mut [T], key: impl Fn(&T) -> i64, mean_moves: usize) -> bool {
    let mut allowance = mean_moves.saturating_mul(FEW);
    for next in 1..values.len() {
        let (value, mut place) = (values[next], next);
        allowance = allowance.saturating_add(mean_moves);
        if key(&values[place - 1]) <= key(&value) {
            continue;
        }
        while place > 0 && key(&value) < key(&values[place - 1]) {
            values[place] = values[place - 1];
            place -= 1;
        }
        values[place] = value;
        match allowance.checked_sub(next - place) {
            Some(left) => allowance = left,
            None => return false,
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    #[test]
    fn any_keys_are_sorted_and_ties_keep_their_order() {
        let draws: [fn(&mut Rng, i64) -> i64; 6] = [
            |rng, _| rng.i64(..),
            |rng, _| rng.i64(0..9),
            |rng, _| rng.i64(..) >> rng.u32(..64),
            |rng, _| [i64::MIN, 0, i64::MAX - 99][rng.usize(..3)] + rng.i64(0..99),
            |rng, place| place + rng.i64(0..5),
            |_, place| -place,
        ];
        for (draw, len) in draws
            .iter()
            .flat_map(|draw| [0, FEW, 99, 5000, CACHED + 1].map(|len| (draw, len)))
        {
            let mut rng = Rng::with_seed(1);
            let mut values =
                Vec::from_iter((0..len as i64).map(|place| (draw(&mut rng, place), place)));
            let mut expected = values.clone();
            expected.sort_unstable();
            StableSorter::new().sort(&mut values, |value| value.0);
            assert!(values == expected, "{len}");
        }
    }
}
