//! The three types of weight that the trees have.

use zipseg::ScalarWeight;

use crate::input::Weights;
use crate::number::Number;

pub trait TreeWeight: ScalarWeight {
    /// Without a column of weights, each row weighs one.
    fn of_row(weights: &Weights, row: usize) -> Self;
    fn number(sum: Self::Sum, scale: u16) -> Number;
    /// A weight to add, and the highest sum that is within a capacity.
    fn demand(need: Number, capacity: Number, scale: u16) -> Option<(Self, Self::Sum)>;
}

impl TreeWeight for () {
    fn of_row(_: &Weights, _: usize) {}

    fn number(count: usize, _: u16) -> Number {
        count.into()
    }

    fn demand(need: Number, capacity: Number, scale: u16) -> Option<((), usize)> {
        let capacity = capacity
            .floor_at(scale)
            .min(u32::MAX.into())
            .try_into()
            .ok()?;
        (need == Number::Whole(1)).then_some(((), capacity))
    }
}

impl TreeWeight for i64 {
    fn of_row(weights: &Weights, row: usize) -> Self {
        let one = || 10i64.pow(weights.scale.into());
        weights.units.get(row).copied().unwrap_or_else(one)
    }

    fn number(sum: i128, scale: u16) -> Number {
        Number::at_scale(sum, scale)
    }

    fn demand(need: Number, capacity: Number, scale: u16) -> Option<(Self, i128)> {
        Some((
            need.floor_at(scale).try_into().ok()?,
            capacity.floor_at(scale),
        ))
    }
}

impl TreeWeight for f64 {
    fn of_row(weights: &Weights, row: usize) -> Self {
        weights.floats.get(row).copied().unwrap_or(1.0)
    }

    fn number(sum: f64, _: u16) -> Number {
        Number::Decimal(sum)
    }

    fn demand(need: Number, capacity: Number, _: u16) -> Option<(Self, f64)> {
        Some((need.to_f64(), capacity.to_f64()))
    }
}
