//! Sums and means of floats as a tree works them out, for the command and the Python package.

use crate::vocabulary::{Tallied, Tally};

/// The sum of finite floats, rounded once.
pub fn exact_sum(terms: impl IntoIterator<Item = f64>) -> f64 {
    let mut sum = f64::to_tally(0.0);
    terms
        .into_iter()
        .for_each(|term| sum.add(&f64::to_tally(term)));
    f64::round_tally(&sum)
}

/// The mean of a load along a `whole` length, from the sum and the length of each of its parts.
///
/// `None` if the whole is not finite, or a part is not known.
#[inline]
pub fn mean(whole: f64, parts: impl IntoIterator<Item = Option<(f64, f64)>>) -> Option<f64> {
    // Scaling by a power of two loses nothing, and keeps each product finite.
    let scale = match whole {
        _ if !whole.is_finite() => return None,
        ..=1.0 => 1.0,
        _ => f64::from_bits(whole.to_bits() >> 52 << 52).recip() / 2.0,
    };
    let (mut area, mut lowest, mut highest) = (f64::to_tally(0.0), f64::INFINITY, -f64::INFINITY);
    for part in parts {
        let (sum, length) = part?;
        match sum * (length * scale) {
            product if product.is_finite() => area.add(&f64::to_tally(product)),
            _ if length > 0.0 => return Some(sum),
            _ => continue,
        }
        (lowest, highest) = (lowest.min(sum), highest.max(sum));
    }
    // Rounding must not move the mean of a constant sum. One float or instant has no length.
    Some(
        (f64::round_tally(&area) / (whole * scale))
            .min(highest)
            .max(lowest),
    )
}
