//! Sums that lose nothing, so that one can be subtracted from another.

use std::mem;

use crate::number::Number;

pub trait ExactSum: Clone + Default + Send + Sync {
    type Weight: Copy + Send + Sync;

    fn add(&mut self, weight: Self::Weight);

    /// The difference, rounded once if at all.
    fn minus(self, other: &Self) -> Number;
}

impl ExactSum for i128 {
    type Weight = i64;

    fn add(&mut self, weight: i64) {
        *self += Self::from(weight);
    }

    fn minus(self, other: &Self) -> Number {
        Number::Whole(self - other)
    }
}

/// A sum as floats that share no bits, from the smallest up (Shewchuk, "Adaptive Precision
/// Floating-Point Arithmetic", 1997). It is exact as long as nothing overflows.
#[derive(Clone, Default)]
pub struct Expansion(Vec<f64>);

impl Expansion {
    /// Nothing overflows if the magnitudes of all weights add up to less than this.
    pub const LIMIT: f64 = 1e307;

    fn rounded(mut self) -> f64 {
        let mut sum = self.0.pop().unwrap_or(0.0);
        while let Some(part) = self.0.pop() {
            let error;
            (sum, error) = two_sum(sum, part);
            if error != 0.0 {
                // If that was a tie, the parts below it decide the direction.
                let pulls_away = self
                    .0
                    .last()
                    .is_some_and(|next| (*next < 0.0) == (error < 0.0));
                let neighbour = sum + 2.0 * error;
                return if pulls_away && neighbour - sum == 2.0 * error {
                    neighbour
                } else {
                    sum
                };
            }
        }
        sum
    }
}

impl ExactSum for Expansion {
    type Weight = f64;

    fn add(&mut self, mut carry: f64) {
        self.0.retain_mut(|part| {
            (carry, *part) = two_sum(carry, *part);
            *part != 0.0
        });
        if carry != 0.0 {
            self.0.push(carry);
        }
    }

    fn minus(mut self, other: &Self) -> Number {
        other.0.iter().for_each(|part| self.add(-part));
        Number::Decimal(self.rounded())
    }
}

/// The rounded sum, and what the rounding lost.
fn two_sum(mut a: f64, mut b: f64) -> (f64, f64) {
    if a.abs() < b.abs() {
        mem::swap(&mut a, &mut b);
    }
    let sum = a + b;
    (sum, b - (sum - a))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expansion(weights: &[f64]) -> Expansion {
        let mut sum = Expansion::default();
        weights.iter().for_each(|&weight| sum.add(weight));
        sum
    }

    #[test]
    fn a_tiny_part_breaks_a_tie() {
        let half = f64::EPSILON / 2.0;
        assert_eq!(expansion(&[1.0, half]).rounded(), 1.0);
        assert_eq!(
            expansion(&[1.0, half, 1e-300]).rounded(),
            1.0 + f64::EPSILON
        );
        assert_eq!(expansion(&[1.0, half, -1e-300]).rounded(), 1.0);
    }

    #[test]
    fn differences_round_as_the_library_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..2000 {
            // Few bits make ties common.
            let spread = [60, 900][round % 2];
            let mut weight = || f64::from(rng.i8(-3..=3)) * 2f64.powi(rng.i32(-spread..spread));
            let weights: Vec<f64> = (0..12).map(|_| weight()).collect();
            let kept = weights[4..].iter().map(|&weight| (0..1, weight, ()));
            let want = zipseg::Tree::<i64, (), f64>::from_weighted(kept)
                .unwrap()
                .sum_at(0);
            assert_eq!(
                expansion(&weights).minus(&expansion(&weights[..4])),
                Number::Decimal(want)
            );
        }
    }
}
