use std::array;
use std::cmp::Ordering;
use std::fmt::Debug;

use super::error::Error;
use super::exact::Exact;
use super::tally::{RAMP_64, Tally, WIDTH, ramp};

/// What an interval adds to the sum at each key that it covers.
///
/// | `W` | `W::Sum` | Note |
/// |---|---|---|
/// | `()` | `usize` | Every interval weighs one. |
/// | `i8`, `i16`, `i32` | `i64` | Never overflows. |
/// | `u8`, `u16`, `u32` | `u64` | Never overflows. |
/// | `i64`, `u64` | `i128`, `u128` | Never overflows. |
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
pub trait ScalarWeight: Weight {}

/// The private side of [`Weight`]: the way into a tally, and back out.
pub trait Tallied: Copy {
    type Tally: Tally;
    type Rounded;

    /// Fills the unused slots of a column.
    const FILLER: Self;

    /// A total order, in which equal weights have equal tallies.
    fn order(&self, other: &Self) -> Ordering;

    fn to_tally(self) -> Self::Tally;
    fn round_tally(tally: &Self::Tally) -> Self::Rounded;

    /// A tally that a sum exceeds just when it is not within `limit`.
    fn limit_tally(limit: Self::Rounded) -> Self::Tally;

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

    fn limit_tally(limit: usize) -> i32 {
        limit.try_into().unwrap_or(i32::MAX)
    }
}

macro_rules! integer_weights {
    ($($weight:ty),* => $tally:ty, $sum:ty) => {$(
        impl Weight for $weight {
            type Sum = $sum;
        }
        impl ScalarWeight for $weight {}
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
                self.into()
            }
            #[inline]
            fn round_tally(tally: &$tally) -> $sum {
                *tally as $sum
            }
            fn limit_tally(limit: $sum) -> $tally {
                limit.try_into().unwrap_or(<$tally>::MAX)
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
                    _ => weights[..count].iter().map(|&weight| <$tally>::from(weight)).sum(),
                }
            }
        }
    )*};
}

macro_rules! float_weights {
    ($($weight:ty),*) => {$(
        impl Weight for $weight {
            type Sum = f64;
        }
        impl ScalarWeight for $weight {}
        impl Tallied for $weight {
            type Tally = Exact;
            type Rounded = f64;
            const FILLER: Self = 0.0;

            #[inline]
            fn order(&self, other: &Self) -> Ordering {
                self.total_cmp(other)
            }
            #[inline]
            fn to_tally(self) -> Exact {
                Exact::from_finite(self.into())
            }
            #[inline]
            fn round_tally(tally: &Exact) -> f64 {
                tally.round()
            }
            fn limit_tally(limit: f64) -> Exact {
                Exact::from_limit(limit)
            }
            #[inline]
            fn can_be_tallied(self) -> bool {
                self.is_finite()
            }
        }
    )*};
}

impl Weight for () {
    type Sum = usize;
}
impl ScalarWeight for () {}
integer_weights!(i8, i16, i32 => i64, i64);
integer_weights!(u8, u16, u32 => i64, u64);
integer_weights!(i64 => i128, i128);
integer_weights!(u64 => i128, u128);
float_weights!(f32, f64);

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

    fn limit_tally(limit: Self::Rounded) -> Self::Tally {
        limit.map(W::limit_tally)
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
