//! Random weights of every type, and their values in the model.

use std::fmt::Debug;

use fastrand::Rng;
use zipseg::Weight;

use super::oracle::Load;

pub trait ModelWeight: Weight + Debug + Send + Sync + 'static {
    /// Mostly near zero, so that sums often tie and cancel.
    fn random(rng: &mut Rng) -> Self;
    fn load(self) -> Load;
    fn load_of(sum: Self::Sum) -> Load;
    /// The sum that is closest to `load`.
    fn sum_of(load: Load) -> Self::Sum;
}

impl ModelWeight for () {
    fn random(_: &mut Rng) {}

    fn load(self) -> Load {
        [1, 0, 0]
    }

    fn load_of(sum: usize) -> Load {
        [sum as i128, 0, 0]
    }

    fn sum_of(load: Load) -> usize {
        load[0].max(0) as usize
    }
}

macro_rules! integer_weights {
    ($($weight:ty => $sum:ty),*) => {$(
        impl ModelWeight for $weight {
            fn random(rng: &mut Rng) -> Self {
                match rng.u8(..64) {
                    0 => Self::MIN,
                    1 => Self::MAX,
                    _ => rng.i128(-2..=2).try_into().unwrap_or(1),
                }
            }

            fn load(self) -> Load {
                [self.into(), 0, 0]
            }

            fn load_of(sum: $sum) -> Load {
                [sum as i128, 0, 0]
            }

            fn sum_of(load: Load) -> $sum {
                load[0].try_into().unwrap_or(0)
            }
        }
    )*};
}

integer_weights!(i8 => i64, i16 => i64, i32 => i64, i64 => i128);
integer_weights!(u8 => u64, u16 => u64, u32 => u64, u64 => u128);

// The model counts these in quarters, which never round. `exact_sums` tests the rounding.
macro_rules! float_weights {
    ($($weight:ty),*) => {$(
        impl ModelWeight for $weight {
            fn random(rng: &mut Rng) -> Self {
                Self::from(rng.i8(-5..=5)) / 4.0
            }

            fn load(self) -> Load {
                Self::load_of(self.into())
            }

            fn load_of(sum: f64) -> Load {
                assert_eq!((sum * 4.0).fract(), 0.0, "{sum} is no sum of quarters");
                [(sum * 4.0) as i128, 0, 0]
            }

            fn sum_of(load: Load) -> f64 {
                load[0] as f64 / 4.0
            }
        }
    )*};
}

float_weights!(f32, f64);

impl<W: ModelWeight, const N: usize> ModelWeight for [W; N] {
    fn random(rng: &mut Rng) -> Self {
        std::array::from_fn(|_| W::random(rng))
    }

    fn load(self) -> Load {
        side_by_side(&self.map(W::load))
    }

    fn load_of(sum: [W::Sum; N]) -> Load {
        side_by_side(&sum.map(W::load_of))
    }

    fn sum_of(load: Load) -> [W::Sum; N] {
        std::array::from_fn(|part| W::sum_of([load[part], 0, 0]))
    }
}

fn side_by_side(scalars: &[Load]) -> Load {
    std::array::from_fn(|part| scalars.get(part).map_or(0, |load| load[0]))
}
