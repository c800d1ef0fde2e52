use std::array;
use std::cmp::Ordering;
use std::fmt::Debug;
use std::time::Duration;

use super::error::Error;
use super::exact::{ExactLimit, ExactSum};
use super::tally::{RAMP_64, Tally, WIDTH, ramp};

/// What an interval adds to the sum at each key that it covers.
///
/// | `W` | `W::Sum` | Note |
/// |---|---|---|
/// | `()` | `usize` | Every interval weighs one. |
/// | `i8`, `i16`, `i32` | `i64` | Never overflows. |
/// | `u8`, `u16`, `u32` | `u64` | Never overflows. |
/// | `i64`, `isize` | `i128` | Never overflows. |
/// | `u64`, `usize` | `u128` | Never overflows. |
/// | `Duration` | `Duration` | ExactSum. A sum above `Duration::MAX` is reported as that. |
/// | `f32`, `f64` | `f64` | The exact sum, rounded once. Weights must be finite. |
/// | `[W; N]` | `[W::Sum; N]` | By component. |
///
/// The trait is sealed.
pub trait Weight:
    Copy + PartialEq + Debug + Send + Sync + 'static + Tallied<Rounded = <Self as Weight>::Sum>
{
    /// A sum of such weights.
    type Sum: Copy + PartialOrd + Debug + Send + Sync + 'static;
}

/// A [`Weight`] that is one number, so that one stretch has the highest sum. Arrays are not.
pub trait ScalarWeight: Weight + Averaged {}

/// The private side of [`ScalarWeight`].
pub trait Averaged: Tallied + PartialOrd {
    fn tally_to_f64(tally: &Self::Tally) -> f64;
}

macro_rules! scalar_weight {
    ($weight:ty => $sum:ty, |$tally:ident| $as_f64:expr) => {
        impl Weight for $weight {
            type Sum = $sum;
        }

        impl ScalarWeight for $weight {}

        impl Averaged for $weight {
            fn tally_to_f64($tally: &Self::Tally) -> f64 {
                $as_f64
            }
        }
    };
}

pub type LimitOf<W> = <<W as Tallied>::Tally as Tally>::Limit;

/// The private side of [`Weight`]: the way into a tally, and back out.
pub trait Tallied: Copy {
    type Tally: Tally;
    type Rounded: PartialOrd;

    /// Fills the unused slots of a column.
    const FILLER: Self;

    /// A total order, in which equal weights have equal tallies.
    fn order(&self, other: &Self) -> Ordering;

    fn to_tally(self) -> Self::Tally;
    fn round_tally(tally: &Self::Tally) -> Self::Rounded;

    /// Admits the tallies that are reported as this sum or less, in every component.
    fn limit_at(most: Self::Rounded) -> LimitOf<Self>;

    #[inline]
    fn zero_sum() -> Self::Rounded {
        Self::round_tally(&Self::Tally::zero())
    }

    #[inline]
    fn can_be_tallied(self) -> bool {
        true
    }

    /// The sum of the first `count` weights.
    #[inline(always)]
    fn tally_prefix(weights: &[Self], count: usize) -> Self::Tally {
        let mut sum = Self::Tally::zero();
        for weight in &weights[..count] {
            sum.add(&weight.to_tally());
        }
        sum
    }
}

impl Tallied for () {
    type Tally = i32;
    type Rounded = usize;
    const FILLER: Self = ();

    #[inline]
    fn order(&self, (): &()) -> Ordering {
        Ordering::Equal
    }

    #[inline]
    fn to_tally(self) -> i32 {
        1
    }

    #[inline]
    fn round_tally(tally: &i32) -> usize {
        *tally as usize
    }

    #[inline]
    fn limit_at(most: usize) -> i32 {
        most.try_into().unwrap_or(i32::MAX)
    }
}

macro_rules! integer_weights {
    ($($weight:ty),* => $tally:ty, $sum:ty) => {$(
        scalar_weight!($weight => $sum, |tally| *tally as f64);
        impl Tallied for $weight {
            type Tally = $tally;
            type Rounded = $sum;
            const FILLER: Self = 0;

            #[inline]
            fn order(&self, other: &Self) -> Ordering {
                self.cmp(other)
            }
            #[inline]
            fn to_tally(self) -> $tally {
                self as $tally
            }
            #[inline]
            fn round_tally(tally: &$tally) -> $sum {
                *tally as $sum
            }
            #[inline]
            fn limit_at(most: $sum) -> $tally {
                most.min(<$tally>::MAX as $sum) as $tally
            }

            /// Masks a whole column of narrow weights, which takes vector instructions and no branch.
            #[inline(always)]
            fn tally_prefix(weights: &[Self], count: usize) -> $tally {
                match weights.first_chunk::<WIDTH>() {
                    Some(weights) if size_of::<$tally>() == size_of::<i64>() => {
                        let (past, mut sum) = (ramp(RAMP_64, count), 0);
                        for slot in 0..WIDTH {
                            sum += weights[slot] as i64 & !past[slot];
                        }
                        sum.into()
                    }
                    _ => weights[..count].iter().map(|&weight| weight as $tally).sum(),
                }
            }
        }
    )*};
}

macro_rules! float_weights {
    ($($weight:ty),*) => {$(
        scalar_weight!($weight => f64, |tally| tally.round());
        impl Tallied for $weight {
            type Tally = ExactSum;
            type Rounded = f64;
            const FILLER: Self = 0.0;

            #[inline]
            fn order(&self, other: &Self) -> Ordering {
                self.total_cmp(other)
            }
            #[inline]
            fn to_tally(self) -> ExactSum {
                ExactSum::from_finite(self.into())
            }
            #[inline]
            fn round_tally(tally: &ExactSum) -> f64 {
                tally.round()
            }
            #[inline]
            fn limit_at(most: f64) -> ExactLimit {
                ExactLimit::rounding_to(most)
            }

            #[inline]
            fn can_be_tallied(self) -> bool {
                self.is_finite()
            }
        }
    )*};
}

scalar_weight!(() => usize, |tally| f64::from(*tally));
scalar_weight!(Duration => Duration, |tally| *tally as f64 / 1e9);
integer_weights!(i8, i16, i32 => i64, i64);
integer_weights!(u8, u16, u32 => i64, u64);
integer_weights!(i64, isize => i128, i128);
integer_weights!(u64, usize => i128, u128);
float_weights!(f32, f64);

/// Tallied in nanoseconds, which take 94 bits.
impl Tallied for Duration {
    type Tally = i128;
    type Rounded = Self;
    const FILLER: Self = Self::ZERO;

    #[inline]
    fn order(&self, other: &Self) -> Ordering {
        self.cmp(other)
    }

    #[inline]
    fn to_tally(self) -> i128 {
        self.as_nanos().cast_signed()
    }

    #[inline]
    fn round_tally(tally: &i128) -> Self {
        const SECOND: u128 = 1_000_000_000;
        let nanos = tally.cast_unsigned().min(Self::MAX.as_nanos());
        Self::new((nanos / SECOND) as u64, (nanos % SECOND) as u32)
    }

    #[inline]
    fn limit_at(most: Self) -> i128 {
        match most {
            Self::MAX => i128::MAX,
            _ => most.to_tally(),
        }
    }
}

impl<W: Weight, const N: usize> Weight for [W; N] {
    type Sum = [W::Sum; N];
}

impl<W: Weight, const N: usize> Tallied for [W; N] {
    type Tally = [W::Tally; N];
    type Rounded = [W::Sum; N];
    const FILLER: Self = [W::FILLER; N];

    fn order(&self, other: &Self) -> Ordering {
        let mut orders = self.iter().zip(other).map(|(own, other)| own.order(other));
        orders
            .find(|order| order.is_ne())
            .unwrap_or(Ordering::Equal)
    }

    fn to_tally(self) -> Self::Tally {
        self.map(W::to_tally)
    }

    fn round_tally(tally: &Self::Tally) -> Self::Rounded {
        array::from_fn(|i| W::round_tally(&tally[i]))
    }

    fn limit_at(most: Self::Rounded) -> LimitOf<Self> {
        most.map(W::limit_at)
    }

    fn can_be_tallied(self) -> bool {
        self.into_iter().all(W::can_be_tallied)
    }
}

#[inline]
pub(crate) fn check_weight<W: Weight>(weight: W) -> Result<W, Error> {
    if weight.can_be_tallied() {
        Ok(weight)
    } else {
        Err(Error::invalid_weight(&weight))
    }
}
