//! The three types of weight that the trees have.

use zipseg::ScalarWeight;

use crate::input::Weights;
use crate::number::Number;

pub trait TreeWeight: ScalarWeight {
    /// Without a column of weights, each row weighs one.
    fn of_row(weights: &Weights, row: usize) -> Self;
    fn number(sum: Self::Sum) -> Number;
    /// A weight to add, and the highest sum that is within a capacity.
    fn demand(need: Number, capacity: Number) -> Option<(Self, Self::Sum)>;
}

fn floor(number: Number) -> i128 {
    match number {
        Number::Whole(whole) => whole,
        Number::Decimal(value) => value.floor() as i128,
    }
}

impl TreeWeight for () {
    fn of_row(_: &Weights, _: usize) {}

    fn number(count: usize) -> Number {
        count.into()
    }

    fn demand(need: Number, capacity: Number) -> Option<((), usize)> {
        let capacity = floor(capacity).min(u32::MAX.into()).try_into().ok()?;
        (need == Number::Whole(1)).then_some(((), capacity))
    }
}

impl TreeWeight for i64 {
    fn of_row(weights: &Weights, row: usize) -> Self {
        weights.whole.get(row).copied().unwrap_or(1)
    }

    fn number(sum: i128) -> Number {
        Number::Whole(sum)
    }

    fn demand(need: Number, capacity: Number) -> Option<(Self, i128)> {
        Some((floor(need).try_into().ok()?, floor(capacity)))
    }
}

impl TreeWeight for f64 {
    fn of_row(weights: &Weights, row: usize) -> Self {
        weights
            .decimal
            .get(row)
            .copied()
            .unwrap_or_else(|| i64::of_row(weights, row) as f64)
    }

    fn number(sum: f64) -> Number {
        Number::Decimal(sum)
    }

    fn demand(need: Number, capacity: Number) -> Option<(Self, f64)> {
        Some((need.to_f64(), capacity.to_f64()))
    }
}
