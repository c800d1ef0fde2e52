//! Where to start a search in a sorted column. The keys of each group are cut into buckets of one
//! width, which hold a few values each if those are spread evenly.

use std::ops::Range;

use prefetch_index::prefetch_index;

/// A smaller group has no buckets.
const FEWEST: usize = 32;

/// It has so many buckets for four values.
pub struct Guide<const FINENESS: usize = 1> {
    /// For a group that starts at some place, at that place over [`FEWEST`].
    scales: Vec<Scale>,
    /// Where each bucket starts, and a group's last one ends. They lie at the `slot` of its places.
    starts: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Scale {
    low: i64,
    /// Buckets for each key, times 2⁶⁴.
    density: u64,
}

impl Scale {
    #[inline]
    fn bucket(self, key: i64, buckets: usize) -> usize {
        let above = key.max(self.low).wrapping_sub(self.low).cast_unsigned();
        let bucket = (u128::from(above) * u128::from(self.density)) >> 64;
        (bucket as u64).min(buckets as u64 - 1) as usize
    }
}

impl<const FINENESS: usize> Guide<FINENESS> {
    #[inline]
    fn slot(place: usize) -> usize {
        place * FINENESS / 4
    }

    /// `groups` has where each starts, and the last one ends.
    pub fn new<T>(values: &[T], groups: &[u32], key: impl Fn(&T) -> i64) -> Self {
        let mut scales = vec![Scale::default(); values.len() / FEWEST];
        let mut starts = vec![0; Self::slot(values.len())];
        for ends in groups
            .windows(2)
            .filter(|ends| ends[1] - ends[0] >= FEWEST as u32)
        {
            let (first, own) = (
                ends[0] as usize,
                &values[ends[0] as usize..ends[1] as usize],
            );
            let buckets = Self::slot(own.len()) - 1;
            // Far ends, such as unbounded ones, must not take all the width.
            let [least, lower, upper, most] =
                [0, 1, 3, 4].map(|quarter| key(&own[(own.len() - 1) * quarter / 4]));
            let low = least.max(lower.saturating_sub_unsigned(upper.abs_diff(lower)));
            let high = most.min(upper.saturating_add_unsigned(upper.abs_diff(lower)));
            let density = ((buckets as u128) << 64) / (u128::from(high.abs_diff(low)) + 1);
            let scale = Scale {
                low,
                density: density.try_into().unwrap_or(u64::MAX),
            };
            scales[first / FEWEST] = scale;

            let starts = &mut starts[Self::slot(first)..][..=buckets];
            for (value, after) in own.iter().zip(ends[0] + 1..) {
                starts[scale.bucket(key(value), buckets) + 1] = after;
            }
            let mut highest = ends[0];
            for start in starts {
                highest = highest.max(*start);
                *start = highest;
            }
        }
        Self { scales, starts }
    }

    #[inline]
    fn bucket(&self, first: usize, len: usize, key: i64) -> usize {
        Self::slot(first) + self.scales[first / FEWEST].bucket(key, Self::slot(len) - 1)
    }

    /// As `narrow`, for one search among values that are in the cache.
    #[inline(always)]
    pub fn part(&self, group: Range<usize>, key: i64) -> Range<usize> {
        if group.len() < FEWEST {
            return group;
        }
        let ends = &self.starts[self.bucket(group.start, group.len(), key)..][..2];
        ends[0] as usize..ends[1] as usize
    }

    /// Cuts each search, which is a group's start, its length and a key, to a part of the group. The
    /// values before that are below the key, and those after it above.
    #[inline]
    pub fn narrow(&self, searches: &mut [(u32, u32, i64)]) {
        let is_large = |search: &&mut (u32, u32, i64)| search.1 >= FEWEST as u32;
        for (start, len, key) in searches.iter_mut().filter(is_large) {
            let bucket = self.bucket(*start as usize, *len as usize, *key);
            prefetch_index(&self.starts, bucket);
            *start = bucket as u32;
        }
        for (start, len, _) in searches.iter_mut().filter(is_large) {
            let ends = &self.starts[*start as usize..][..2];
            (*start, *len) = (ends[0], ends[1] - ends[0]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_value_outside_a_bucket_is_on_the_wrong_side_of_its_keys() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let (mut values, mut groups, shift) = (Vec::new(), vec![0], rng.u32(..64));
            let draw =
                |rng: &mut fastrand::Rng| rng.i64(..) >> if rng.u8(..9) == 0 { 0 } else { shift };
            for _ in 0..5 {
                let first = values.len();
                values.extend(
                    (0..rng.usize(..4 * FEWEST))
                        .map(|_| draw(&mut rng))
                        .collect::<Vec<_>>(),
                );
                values[first..].sort_unstable();
                groups.push(values.len() as u32);
            }
            let guide = <Guide>::new(&values, &groups, |&value| value);
            for group in groups
                .windows(2)
                .map(|ends| ends[0] as usize..ends[1] as usize)
            {
                for &key in values.iter().chain(&[i64::MIN, i64::MAX]) {
                    let mut search = [(group.start as u32, group.len() as u32, key)];
                    guide.narrow(&mut search);
                    let part = search[0].0 as usize..(search[0].0 + search[0].1) as usize;
                    assert!(
                        values[group.start..part.start]
                            .last()
                            .is_none_or(|&value| value < key)
                    );
                    assert!(
                        values[part.end..group.end]
                            .first()
                            .is_none_or(|&value| value > key)
                    );
                }
            }
        }
    }
}
