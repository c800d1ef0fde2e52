//! `first_slot` under each choice of closed ends. The library's window is closed on the left.

use std::ops::Bound::{Excluded, Included, Unbounded};

use crate::index::{Ends, Index, Sum, from_float, to_float};
use crate::layout::{Kind, Layout};
use crate::values::Value;

pub struct Demand {
    /// Raw, and above zero.
    pub length: i64,
    pub weight: i64,
    pub capacity: Sum,
}

/// The first start with which `add(start, start + length)` would keep within the capacity.
pub fn first(index: &dyn Index, layout: Layout, mut within: Ends, demand: &Demand) -> Option<i128> {
    let Demand {
        length,
        weight,
        capacity,
    } = *demand;
    let [holds_start, holds_end] = layout.closed;
    if layout.key != Kind::Float {
        let keys = length.cast_unsigned() + u64::from(holds_start) + u64::from(holds_end) - 1;
        let first_key = index.first_slot(
            within,
            Some(keys).filter(|&keys| keys > 0)?,
            weight,
            capacity,
        )?;
        return Some(i128::from(first_key) - i128::from(!holds_start));
    }
    loop {
        let first_key =
            to_float(index.first_slot(within, length.cast_unsigned(), weight, capacity)?);
        // An open start lies just before the first key, unless an open end has left that key free.
        let is_first = within.0 == Excluded(from_float(first_key.next_down()));
        let start = if !holds_start && (holds_end || is_first) {
            first_key.next_down()
        } else {
            first_key
        };
        let end = start + to_float(length);
        if !holds_end {
            return Some(from_float(start).into());
        }
        // The window stops short of its end, so that key is tried on its own.
        let last = (Included(from_float(end)), Included(from_float(end)));
        let is_inside = match within.1 {
            Included(limit) | Excluded(limit) => end <= to_float(limit),
            Unbounded => true,
        };
        let mut tried = index.copy();
        tried
            .insert(last, weight, Value::None)
            .ok()
            .filter(|_| is_inside)?;
        if tried.sum_at(from_float(end)) <= capacity {
            return Some(from_float(start).into());
        }
        within.0 = Excluded(from_float(end.max(first_key)));
    }
}
