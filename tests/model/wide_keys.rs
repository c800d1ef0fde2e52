//! A user's own `Copy` keys, whose ordinals lie at every distance from one another and often tie.

use fastrand::Rng;
use zipseg::Key;

use super::twins::History;
use super::{IS_OPTIMIZED, affordable};

/// Only those that are not dense have a first and a last key, which pad their columns.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Number<const DENSE: bool>(u128, usize);

impl<const DENSE: bool> Key for Number<DENSE> {
    const ORDINAL: Option<fn(Self) -> i128> =
        Some(|key| (key.0 >> 1 << 1).cast_signed() ^ i128::MIN);

    fn lowest() -> Option<Self> {
        (!DENSE).then_some(Self(0, 0))
    }

    fn highest() -> Option<Self> {
        (!DENSE).then_some(Self(u128::MAX, usize::MAX))
    }

    fn successor(self) -> Option<Self> {
        Some(Self(self.0, self.1.checked_add(1)?)).filter(|_| !DENSE)
    }

    fn predecessor(self) -> Option<Self> {
        Some(Self(self.0, self.1.checked_sub(1)?)).filter(|_| !DENSE)
    }
}

fn parse<const DENSE: bool>(text: String) -> Number<DENSE> {
    let digits = text.trim_end_matches('\0');
    Number(digits.parse().unwrap_or(0), text.len() - digits.len())
}

fn play<const DENSE: bool>(sizes: [usize; 2]) {
    for seed in affordable(0..4) {
        for size in sizes {
            let rng = &mut Rng::with_seed(seed);
            let texts = (0..size).map(|_| {
                let centre = [0, 1 << 63, 1 << 95, 1 << 127, u128::MAX][rng.usize(..5)];
                let distance = (rng.i128(..) >> rng.u32(..128)).cast_unsigned();
                format!("{:039}", u128::wrapping_add(centre, distance).max(1))
            });
            History::<_, DENSE>::new(texts, parse::<DENSE>, seed).play(size, seed % 2 == 1);
        }
    }
}

#[test]
fn dense_and_endless() {
    play::<true>([12, 200]);
}

#[test]
fn with_neighbours_and_outermost_keys() {
    play::<false>([12, if IS_OPTIMIZED { 3_000 } else { 300 }]);
}
