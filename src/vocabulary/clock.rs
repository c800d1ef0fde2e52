//! The standard library's clocks as keys.

use std::hash::{Hash, Hasher};
use std::time::{Duration, Instant, SystemTime};

use super::key::{Key, TICK};

/// What a clock's `Hash` shows of it: whole units, and then perhaps nanoseconds. Nothing else shows
/// them without a call, which takes as long as half a search.
#[derive(Clone, Copy)]
enum Fields {
    None,
    Units(i128),
    Both(i128),
    Unknown,
}

impl Fields {
    /// If the fields are not as expected, all times share a number. That is slow, but right.
    #[inline(always)]
    fn ordinal(time: impl Hash) -> i128 {
        let mut fields = Self::None;
        time.hash(&mut fields);
        match fields {
            Self::Units(number) | Self::Both(number) => number,
            Self::None | Self::Unknown => 0,
        }
    }

    #[inline(always)]
    fn take_units(&mut self, units: i128) {
        *self = match self {
            Self::None => Self::Units(units << 32),
            _ => Self::Unknown,
        };
    }
}

impl Hasher for Fields {
    #[inline(always)]
    fn write_i64(&mut self, units: i64) {
        self.take_units(units.into());
    }

    #[inline(always)]
    fn write_u64(&mut self, units: u64) {
        self.take_units(units.into());
    }

    #[inline(always)]
    fn write_u32(&mut self, nanoseconds: u32) {
        *self = match *self {
            Self::Units(number) => Self::Both(number | i128::from(nanoseconds)),
            _ => Self::Unknown,
        };
    }

    fn write(&mut self, _: &[u8]) {
        *self = Self::Unknown;
    }

    fn finish(&self) -> u64 {
        unreachable!("only the fields are read")
    }
}

/// The least power of ten that moves a clock. That of Windows steps by 100 ns.
fn step_clock<K: PartialEq + Copy>(time: K, step: fn(&K, Duration) -> Option<K>) -> Option<K> {
    let mut moved = (0..=9).map_while(|power| step(&time, TICK * 10_u32.pow(power)));
    moved.find(|&moved| moved != time)
}

macro_rules! clock_keys {
    ($($key:ty),*) => {$(
        impl Key for $key {
            const ORDINAL: Option<fn(Self) -> i128> = Some(Fields::ordinal);

            fn successor(self) -> Option<Self> {
                step_clock(self, Self::checked_add)
            }
            fn predecessor(self) -> Option<Self> {
                step_clock(self, Self::checked_sub)
            }
        }
    )*};
}

clock_keys!(Instant, SystemTime);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Measure, Tree};

    /// Counts steps of 100 ns, and drops the rest of a `Duration`.
    #[derive(Clone, Copy, Debug, Hash, PartialEq, PartialOrd)]
    struct Coarse(u64);

    impl Coarse {
        fn checked_add(&self, time: Duration) -> Option<Self> {
            self.0.checked_add(time.as_nanos() as u64 / 100).map(Self)
        }

        fn checked_sub(&self, time: Duration) -> Option<Self> {
            self.0.checked_sub(time.as_nanos() as u64 / 100).map(Self)
        }
    }

    clock_keys!(Coarse);

    impl Measure for Coarse {
        type Length = Duration;
        const ZERO_LENGTH: Duration = Duration::ZERO;

        fn distance_to(self, later: Self) -> Option<Duration> {
            Some(Duration::from_nanos(100 * later.0.checked_sub(self.0)?))
        }

        fn advance(self, length: Duration) -> Option<Self> {
            self.checked_add(length)
        }

        fn add_lengths(first: Duration, second: Duration) -> Option<Duration> {
            first.checked_add(second)
        }
    }

    #[test]
    fn the_ordinals_of_clocks_rise_with_each_step() {
        fn rise<K: Key>(times: impl Iterator<Item = Option<K>>) {
            let near = |time: K| [time.predecessor(), Some(time), time.successor()];
            let times = times.flatten().flat_map(near).flatten();
            let ordinals = Vec::from_iter(times.map(K::ORDINAL.unwrap()));
            assert!(ordinals.len() >= 15 && ordinals.is_sorted_by(|low, high| low < high));
        }
        let steps = [500, 1_000, 1_500, 86_400_000, 1 << 42].map(Duration::from_millis);
        let (epoch, any) = (SystemTime::UNIX_EPOCH, Instant::now());
        let earlier = steps.iter().rev().map(|&step| epoch.checked_sub(step));
        rise(
            earlier
                .chain([Some(epoch)])
                .chain(steps.map(|step| epoch.checked_add(step))),
        );
        rise(steps.into_iter().map(|step| any.checked_add(step)));
    }

    #[test]
    fn a_coarse_clock_steps_by_its_own_tick() {
        let (at, five) = (
            |second: u64| Coarse(10_000_000 * second),
            Duration::from_secs(5),
        );
        let next = Coarse(at(10).0 + 1);
        assert_eq!(
            [at(10).successor(), next.predecessor(), at(0).predecessor()],
            [Some(next), Some(at(10)), None]
        );
        let mut tree = Tree::from_intervals([(at(0)..=at(10), ())]).unwrap();
        assert_eq!(tree.first_slot(at(0)..at(100), five, (), 1), Some(next));
        tree.insert(next..=at(20), ()).unwrap();
        assert_eq!(tree.gaps(at(0)..at(20)).count(), 0);
    }
}
