//! Compares a column of keys with one key, on vectors if the processor and the key type allow.

use std::any::Any;
use std::convert::identity;
use std::net::Ipv4Addr;

use fearless_simd::{
    Level, Simd, SimdBase, SimdMask, dispatch, f32x16, f64x8, i8x32, i16x32, i32x16, i64x8, u8x32,
    u16x32, u32x16, u64x8,
};

use crate::tree::capacity::WIDTH;
use crate::vocabulary::{Key, Point};

#[derive(Clone, Copy, Debug)]
pub enum Relation {
    Below,
    AtMost,
}

/// A way to compare all the keys of a column.
pub trait Lanes: Copy {
    /// Whether the code is compiled for vectors, on which a loop over a whole column is quickest.
    const IS_WIDE: bool;

    /// A bit for each key that stands in `relation` to `probe`.
    fn compare<K: Key>(self, keys: &[K; WIDTH], relation: Relation, probe: K) -> u32;

    /// The same for a column that is not at its full width.
    #[inline(always)]
    fn compare_few<K: Key>(self, keys: &[K], relation: Relation, probe: K) -> u32 {
        compare_singly(keys.iter().copied(), relation, probe)
    }

    /// Runs a large step. Only code for vectors has it inline, and the rest shares one copy.
    #[inline(always)]
    fn apart<T>(self, step: impl FnOnce() -> T) -> T {
        out_of_line(step)
    }

    /// How many of the sorted keys are not above `probe`.
    #[inline(always)]
    fn count<K: Key>(self, keys: &[K; WIDTH], probe: K) -> usize {
        bisect(keys, probe)
    }

    /// The same in fewer instructions, which wait for one another. That suits queries, of which the
    /// processor works on several at once, but not edits.
    #[inline(always)]
    fn count_in_steps<K: Key>(self, keys: &[K; WIDTH], probe: K) -> usize {
        bisect(keys, probe)
    }
}

#[inline(always)]
fn bisect<K: Key>(keys: &[K; WIDTH], probe: K) -> usize {
    let counts = |slot: usize| usize::from(keys[slot % WIDTH] <= probe);
    if !K::FITS_LANE {
        let steps = [16, 8, 4, 2, 1, 1].into_iter();
        return steps.fold(0, |count, step| count + step * counts(count + step - 1));
    }
    // Cheap compares go three at a time, since those do not wait for one another.
    let mut count = 8 * (counts(7) + counts(15) + counts(23));
    count += 2 * (counts(count + 1) + counts(count + 3) + counts(count + 5));
    count + counts(count) + counts(count + 1)
}

/// Runs an expression compiled for this processor. All that it calls must be inlined to gain.
///
/// Of the instruction sets of x86, only AVX2 gets a copy of the code: each costs compile time.
#[cfg(all(not(debug_assertions), target_arch = "x86_64"))]
macro_rules! with_lanes {
    ($lanes:pat => $body:expr) => {
        match fearless_simd::Level::new().as_avx2() {
            Some(simd) => fearless_simd::Simd::vectorize(
                simd,
                #[inline(always)]
                || {
                    let $lanes = $crate::tree::column::lanes::Vectors(simd);
                    $body
                },
            ),
            None => $crate::tree::column::lanes::out_of_line(
                #[inline(always)]
                || {
                    let $lanes = $crate::tree::column::lanes::Detect;
                    $body
                },
            ),
        }
    };
}

#[cfg(all(not(debug_assertions), not(target_arch = "x86_64")))]
macro_rules! with_lanes {
    ($lanes:pat => $body:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::new(), simd => {
            let $lanes = $crate::tree::column::lanes::Vectors(simd);
            $body
        })
    };
}

/// A debug build would only lose time by compiling the expression twice.
#[cfg(debug_assertions)]
macro_rules! with_lanes {
    ($lanes:pat => $body:expr) => {
        $crate::tree::column::lanes::out_of_line(|| {
            let $lanes = $crate::tree::column::lanes::Detect;
            $body
        })
    };
}
pub(crate) use with_lanes;

/// Runs a function's body by [`Lanes::apart`].
macro_rules! apart {
    ($lanes:ident => $body:expr) => {
        $lanes.apart(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use apart;

#[inline(never)]
pub(crate) fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// Picks the instruction set anew for each column. It keeps cold code small.
#[derive(Clone, Copy)]
pub(crate) struct Detect;

impl Lanes for Detect {
    const IS_WIDE: bool = false;

    fn compare<K: Key>(self, keys: &[K; WIDTH], relation: Relation, probe: K) -> u32 {
        if const { !K::FITS_LANE } {
            return compare_singly(keys.iter().copied(), relation, probe);
        }
        dispatch!(Level::new(), simd => Vectors(simd).compare(keys, relation, probe))
    }
}

#[inline(never)]
pub(super) fn compare_singly<K: PartialOrd>(
    keys: impl DoubleEndedIterator<Item = K>,
    relation: Relation,
    probe: K,
) -> u32 {
    let keys = keys.rev();
    match relation {
        Relation::Below => keys.fold(0, |mask, key| mask << 1 | u32::from(key < probe)),
        Relation::AtMost => keys.fold(0, |mask, key| mask << 1 | u32::from(key <= probe)),
    }
}

/// One instruction set, as [`with_lanes`] picked it.
#[derive(Clone, Copy)]
pub(crate) struct Vectors<S>(pub(crate) S);

/// Returns `$answer` if `K` fits a lane, with `$keys` and `$probe` as that type.
///
/// `K` is known when this is compiled, so one arm remains at most.
macro_rules! if_in_lane {
    ($keys:ident[$len:ident], $probe:ident => $answer:expr) => {
        if_in_lane!($keys[$len], $probe => $answer;
            i8, i16, i32, i64, isize, u8, u16, u32, u64, usize, f32, f64, char, Ipv4Addr)
    };
    ($keys:ident[$len:ident], $probe:ident => $answer:expr; $($key:ty),*) => {$(
        if const { K::KNOWN_AS.eq_ignore_ascii_case(<$key>::KNOWN_AS) } {
            if let Some($keys) = ($keys as &dyn Any).downcast_ref::<[$key; $len]>()
                && let Some(&$probe) = (&$probe as &dyn Any).downcast_ref::<$key>()
            {
                return $answer;
            }
        }
    )*};
}

impl<S: Simd> Lanes for Vectors<S> {
    const IS_WIDE: bool = true;

    #[inline(always)]
    fn apart<T>(self, step: impl FnOnce() -> T) -> T {
        step()
    }

    #[inline(always)]
    fn compare<K: Key>(self, keys: &[K; WIDTH], relation: Relation, probe: K) -> u32 {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = self.0.level().as_avx2() {
            if_in_lane!(keys[WIDTH], probe => match (relation, probe.checked_add(1)) {
                (Relation::Below, _) => super::avx2::below(avx2, keys, probe),
                (Relation::AtMost, Some(next)) => super::avx2::below(avx2, keys, next),
                (Relation::AtMost, None) => u32::MAX,
            }; i64);
        }
        if_in_lane!(keys[WIDTH], probe => mask(self.0, keys, relation, probe));
        compare_singly(keys.iter().copied(), relation, probe)
    }

    /// The last keys may overlap those before.
    #[inline(always)]
    fn compare_few<K: Key>(self, keys: &[K], relation: Relation, probe: K) -> u32 {
        let Some(last) = keys.last_chunk().filter(|_| K::FITS_LANE) else {
            return compare_singly(keys.iter().copied(), relation, probe);
        };
        let mut mask = mask_of_some(self.0, last, relation, probe) << (keys.len() - SOME);
        for (chunk, keys) in keys[..keys.len() - 1].as_chunks().0.iter().enumerate() {
            mask |= mask_of_some(self.0, keys, relation, probe) << (SOME * chunk);
        }
        mask
    }

    #[inline(always)]
    fn count<K: Key>(self, keys: &[K; WIDTH], probe: K) -> usize {
        if_in_lane!(keys[WIDTH], probe => InLane::count(self.0, keys, probe));
        bisect(keys, probe)
    }

    #[inline(always)]
    fn count_in_steps<K: Key>(self, keys: &[K; WIDTH], probe: K) -> usize {
        if_in_lane!(keys[WIDTH], probe => count_in_steps(self.0, keys, probe));
        bisect(keys, probe)
    }
}

/// A key that fits a vector lane, and keeps its order there.
trait InLane<S: Simd>: Copy {
    type Vector: SimdBase<S>;

    fn to_lane(self) -> <Self::Vector as SimdBase<S>>::Element;

    fn count(simd: S, keys: &[Self; WIDTH], probe: Self) -> usize;
}

macro_rules! in_lanes {
    ($($key:ty => $vector:ident, $to_lane:expr;)*) => {$(
        impl<S: Simd> InLane<S> for $key {
            type Vector = $vector<S>;

            #[inline(always)]
            fn to_lane(self) -> <Self::Vector as SimdBase<S>>::Element {
                $to_lane(self)
            }

            #[inline(always)]
            fn count(simd: S, keys: &[Self; WIDTH], probe: Self) -> usize {
                let probe = $vector::splat(simd, <Self as InLane<S>>::to_lane(probe));
                // A lane that holds is minus one.
                let mut above = load(simd, keys, 0).simd_gt(probe).to_vector();
                let parts = WIDTH / <$vector<S>>::LEN;
                for part in 1..parts {
                    above += load(simd, keys, part).simd_gt(probe).to_vector();
                }
                WIDTH - -above.reduce_sum() as usize
            }
        }
    )*};
}

in_lanes! {
    i8 => i8x32, identity;
    i16 => i16x32, identity;
    i32 => i32x16, identity;
    i64 => i64x8, identity;
    isize => i64x8, |key| key as i64;
    u8 => u8x32, identity;
    u16 => u16x32, identity;
    u32 => u32x16, identity;
    u64 => u64x8, identity;
    usize => u64x8, |key| key as u64;
    f32 => f32x16, identity;
    f64 => f64x8, identity;
    char => u32x16, u32::from;
    Ipv4Addr => u32x16, u32::from;
}

#[inline(always)]
fn load<S: Simd, K: InLane<S>>(simd: S, keys: &[K; WIDTH], part: usize) -> K::Vector {
    K::Vector::from_fn(
        simd,
        #[inline(always)]
        |lane| keys[part * K::Vector::LEN + lane].to_lane(),
    )
}

/// The last keys of the vectors pick the one to compare.
#[inline(always)]
fn count_in_steps<S: Simd, K: InLane<S> + Key>(simd: S, keys: &[K; WIDTH], probe: K) -> usize {
    let mut part = 0;
    for next in 1..WIDTH / K::Vector::LEN {
        part += usize::from(keys[next * K::Vector::LEN - 1] <= probe);
    }
    let above = load(simd, keys, part).simd_gt(K::Vector::splat(simd, probe.to_lane()));
    (part + 1) * K::Vector::LEN - above.to_bitmask().count_ones() as usize
}

#[inline(always)]
fn mask<S: Simd, K: InLane<S>>(simd: S, keys: &[K; WIDTH], relation: Relation, probe: K) -> u32 {
    let probe = K::Vector::splat(simd, probe.to_lane());
    let mut mask = 0;
    for part in (0..WIDTH / K::Vector::LEN).rev() {
        let keys = load(simd, keys, part);
        // Processors compare integers for "above" only, so that is turned round once, at the end.
        let holds = match relation {
            Relation::Below => keys.simd_lt(probe),
            Relation::AtMost => keys.simd_gt(probe),
        };
        // Written with shifts and ors, this is turned into much slower vector code.
        mask = u64::rotate_left(mask, K::Vector::LEN as u32) ^ holds.to_bitmask();
    }
    match relation {
        Relation::Below => mask as u32,
        Relation::AtMost => !mask as u32,
    }
}

/// How many keys of a short column are compared at once.
const SOME: usize = 8;

#[inline(always)]
fn mask_of_some<S: Simd, K: Key>(simd: S, keys: &[K; SOME], relation: Relation, probe: K) -> u32 {
    #[inline(always)]
    fn in_lane<S: Simd, K: InLane<S>>(
        simd: S,
        keys: &[K; SOME],
        relation: Relation,
        probe: K,
    ) -> u32 {
        let keys = K::Vector::from_fn(
            simd,
            #[inline(always)]
            |lane| keys[lane % SOME].to_lane(),
        );
        let probe = K::Vector::splat(simd, probe.to_lane());
        let holds = match relation {
            Relation::Below => keys.simd_lt(probe).to_bitmask(),
            Relation::AtMost => !keys.simd_gt(probe).to_bitmask(),
        };
        (holds % (1 << SOME)) as u32
    }
    if_in_lane!(keys[SOME], probe => in_lane(simd, keys, relation, probe));
    compare_singly(keys.iter().copied(), relation, probe)
}

#[cfg(test)]
mod tests {
    use std::array;

    use super::*;

    /// The portable fallback, and each instruction set that this processor has.
    fn levels() -> Vec<Level> {
        let mut levels = vec![Level::fallback(), Level::baseline(), Level::new()];
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        {
            levels.extend(Level::new().as_sse4_2().map(Level::Sse4_2));
            levels.extend(Level::new().as_avx2().map(Level::Avx2));
        }
        levels.dedup_by_key(|level| format!("{level:?}"));
        levels
    }

    fn agrees_with_scalar<K: Key>(pool: &[K]) {
        let mut rng = fastrand::Rng::with_seed(1);
        for level in levels() {
            for &probe in pool {
                let mut keys: [K; WIDTH] = array::from_fn(|_| pool[rng.usize(..pool.len())]);
                let expect = |holds: fn(&K, &K) -> bool| {
                    (0..WIDTH)
                        .map(|i| u32::from(holds(&keys[i], &probe)) << i)
                        .sum::<u32>()
                };
                let found = |relation| dispatch!(level, simd => Vectors(simd).compare(&keys, relation, probe));
                assert_eq!(found(Relation::Below), expect(K::lt), "{level:?} {probe:?}");
                assert_eq!(
                    found(Relation::AtMost),
                    expect(K::le),
                    "{level:?} {probe:?}"
                );

                for len in 0..WIDTH {
                    let few = |relation| dispatch!(level, simd => Vectors(simd).compare_few(&keys[..len], relation, probe));
                    let expected = [K::lt, K::le].map(|holds| expect(holds) % (1 << len));
                    assert_eq!([Relation::Below, Relation::AtMost].map(few), expected);
                }

                // A sort of the standard library would be compiled for each type.
                for last in 1..WIDTH {
                    let (key, place) = (
                        keys[last],
                        keys[..last].partition_point(|it| *it <= keys[last]),
                    );
                    keys.copy_within(place..last, place + 1);
                    keys[place] = key;
                }
                let count = dispatch!(level, simd => Vectors(simd).count(&keys, probe));
                let expected = keys.partition_point(|&key| key <= probe);
                let in_steps = dispatch!(level, simd => Vectors(simd).count_in_steps(&keys, probe));
                assert_eq!([count, in_steps, Detect.count(&keys, probe)], [expected; 3]);
            }
        }
    }

    #[test]
    fn every_instruction_set_and_the_fallback_compare_as_the_keys_do() {
        macro_rules! integers {
            ($($key:ty),*) => {$(
                let middle = <$key>::MAX / 2;
                agrees_with_scalar(&[<$key>::MIN, <$key>::MIN + 1, 0, 1, middle, middle + 1, <$key>::MAX]);
            )*};
        }
        integers!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);
        let floats = [
            f64::NEG_INFINITY,
            -1.5,
            -0.0,
            0.0,
            1e-40,
            2.0,
            f64::INFINITY,
        ];
        agrees_with_scalar(&[i128::MIN, -1, 0, 1 << 64, i128::MAX]);
        agrees_with_scalar(&floats);
        agrees_with_scalar(&floats.map(|key| key as f32));
        agrees_with_scalar(&['\0', 'a', '\u{d7ff}', '\u{e000}', char::MAX]);
        agrees_with_scalar(&[0, 255, 256, 1 << 24, 1 << 31, u32::MAX].map(Ipv4Addr::from_bits));
    }
}
