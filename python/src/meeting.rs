//! The intervals that meet a question.
//!
//! One with a fraction takes the intervals as ranges of real numbers. That comes down to two limits:
//! on the first key of an interval, and on its last.

use std::ops::Bound::{Included, Unbounded};

use crate::index::{Ends, Found, Index, Sum, Weight, to_float};
use crate::layout::{Kind, Layout, key_of};
use crate::question::{NOTHING, Point, Question};
use crate::values::Value;

#[derive(Clone, Copy)]
pub enum Meeting {
    Keys(Ends),
    /// Those that start by `high` and last until `low`, where no range of keys says that.
    Reaching {
        low: i128,
        high: i128,
    },
}

pub fn clamp(key: i128) -> i64 {
    key.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

/// The first and the last integer of an interval. Unbounded ones go past every limit.
pub fn reach((start, end): Ends) -> [i128; 2] {
    [(start, 1), (end, -1)].map(|(bound, inwards)| match (bound, key_of(bound)) {
        (Included(key), _) => key.into(),
        (_, Some(key)) => i128::from(key) + inwards,
        (_, None) => -inwards << 100,
    })
}

/// A tree of its own for some intervals, to add up their weights exactly.
pub fn apart(found: &[Found], layout: Layout, weight: impl Fn(Weight) -> Weight) -> Box<dyn Index> {
    let mut index = layout.empty_index();
    let mut items = found
        .iter()
        .map(|it| (it.handle.ends(), weight(it.weight), Value::None));
    index.try_extend(&mut items).expect("a tree held them");
    index
}

impl Question {
    /// The least last key, and the greatest first key, of an interval that meets a real question.
    pub fn limits(self) -> [i128; 2] {
        let [holds_start, holds_end] = self.layout.closed;
        let least_end = |start: Point| match self.closed[0] && holds_end {
            true => start.ceil(),
            false => start.floor() + 1,
        };
        let greatest_start = |end: Point| match self.closed[1] && holds_start {
            true => end.floor(),
            false => end.ceil() - 1,
        };
        [
            self.start
                .map_or(i64::MIN.into(), |it| least_end(it) - i128::from(!holds_end)),
            self.end.map_or(i64::MAX.into(), |it| {
                greatest_start(it) + i128::from(!holds_start)
            }),
        ]
    }

    #[inline(always)]
    pub fn meeting(self) -> Meeting {
        if let Some(ends) = self.whole() {
            return Meeting::Keys(ends);
        }
        let [low, high] = self.limits();
        match low.max(i64::MIN.into()) <= high.min(i64::MAX.into()) {
            _ if self.is_void() => Meeting::Keys(NOTHING),
            true => Meeting::Keys((Included(clamp(low)), Included(clamp(high)))),
            false => Meeting::Reaching { low, high },
        }
    }
}

impl Meeting {
    pub fn found(self, index: &dyn Index) -> Vec<Found> {
        match self {
            Self::Keys(range) => index.overlapping(range),
            Self::Reaching { low, high } => {
                let mut found = index.overlapping((Included(clamp(low)), Included(clamp(low))));
                found.retain(|it| {
                    let [first, last] = reach(it.handle.ends());
                    first <= high && low <= last
                });
                found
            }
        }
    }

    #[inline(always)]
    pub fn count(self, index: &dyn Index) -> usize {
        match self {
            Self::Keys((Included(first), Included(last))) if first == last => index.count_at(first),
            Self::Keys(range) => index.count_overlapping(range),
            Self::Reaching { .. } => self.found(index).len(),
        }
    }

    pub fn sum(self, index: &dyn Index, layout: Layout) -> Sum {
        match self {
            Self::Keys((Included(first), Included(last))) if first == last => index.sum_at(first),
            Self::Keys(range) => index.sum_overlapping(range),
            Self::Reaching { .. } => apart(&self.found(index), layout, |weight| weight)
                .sum_overlapping((Unbounded, Unbounded)),
        }
    }

    pub fn heaviest(self, index: &dyn Index, layout: Layout) -> Option<Found> {
        let weighs_less = |one: &Found, other: &Found| match layout.weight {
            Kind::Float => to_float(one.weight[0]) < to_float(other.weight[0]),
            _ => one.weight < other.weight,
        };
        match self {
            Self::Keys(range) => index.heaviest_overlapping(range),
            Self::Reaching { .. } => (self.found(index).into_iter()).reduce(|best, next| {
                if weighs_less(&next, &best) {
                    best
                } else {
                    next
                }
            }),
        }
    }

    /// Fills `values` with their values, and gives whether all were integers.
    pub fn ints(self, index: &dyn Index, values: &mut [[u8; 8]]) -> bool {
        match self {
            Self::Keys(range) => index.overlapping_ints(range, values),
            Self::Reaching { .. } => {
                values
                    .iter_mut()
                    .zip(self.found(index))
                    .all(|(slot, found)| {
                        let Value::Int(int) = found.value else {
                            return false;
                        };
                        *slot = int.to_ne_bytes();
                        true
                    })
            }
        }
    }

    pub fn remove(self, index: &mut dyn Index) -> usize {
        match self {
            Self::Keys(range) => index.remove_overlapping(range),
            Self::Reaching { .. } => self
                .found(index)
                .iter()
                .filter_map(|it| index.remove(it.handle))
                .count(),
        }
    }
}

/// Removes the intervals that lie wholly below a point, and gives their number.
pub fn remove_before(index: &mut dyn Index, point: Question) -> usize {
    if let Some((Included(key), _)) = point.whole() {
        return index.remove_before(key);
    }
    let [low, _] = point.limits();
    let top = (Included(i64::MAX), Unbounded);
    // No key lies above the highest, so those that end with it are looked at one by one.
    let at_top = if low > i64::MAX.into() {
        index.overlapping(top)
    } else {
        Vec::new()
    };
    let ended = at_top.iter().filter(|it| it.handle.ends().1 != Unbounded);
    ended.filter_map(|it| index.remove(it.handle)).count() + index.remove_before(clamp(low))
}

pub fn containing(index: &dyn Index, asked: Question) -> Vec<Found> {
    let range = asked.outwards();
    match asked.whole().is_some() || asked.layout.holds_a_key(range) {
        true => index.containing(range),
        // It lies within one unit of the line, so whatever meets it holds it.
        false => asked.meeting().found(index),
    }
}
