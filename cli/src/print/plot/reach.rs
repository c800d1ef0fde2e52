//! The keys that a chart shows. A far stand-in, such as 9999-12-31, runs off its edge.

use zipseg_jobs::{Axis, Span, border, calendar, key_decimal};

/// An end is far if it lies this many times further out than all nearer borders spread.
const FAR: f64 = 20.0;
/// So many different stand-ins are told from the rest on each side.
const MOST_STAND_INS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reach {
    pub low: i64,
    pub high: i64,
    /// Whether something goes on beyond `low`, and beyond `high`.
    pub is_open: [bool; 2],
}

/// The keys at the left and the right edge of a span. A closed day ends where the next one starts.
pub fn edges(span: Span, axis: Axis) -> [Option<i64>; 2] {
    let after = |end| {
        if axis.is_countable() {
            span.after().min(i64::MAX.into()) as i64
        } else {
            end
        }
    };
    [border(span.start()), border(span.end()).map(after)]
}

impl Reach {
    pub fn of(spans: impl Iterator<Item = Span>, axis: Axis) -> Option<Self> {
        let year = |key: i64| {
            axis.nanos_per_key()
                .filter(|_| axis != Axis::Clock)
                .map(|per_key| calendar::month_of(i128::from(key) * per_key) / 12)
        };
        let (mut lowest, mut highest) = (Vec::new(), Vec::new());
        let (mut is_open, mut last_start, mut first_end) = ([false; 2], i64::MIN, i64::MAX);
        for span in spans {
            let [start, end] = edges(span, axis);
            let is_near = |key: &i64| year(*key).is_none_or(|year| (2..9000).contains(&year));
            let kept = match [start.filter(is_near), end.filter(is_near)] {
                [None, None] => [start, end],
                near => near,
            };
            is_open = [0, 1].map(|side| is_open[side] || kept[side].is_none());
            (last_start, first_end) = (
                last_start.max(kept[0].unwrap_or(i64::MIN)),
                first_end.min(kept[1].unwrap_or(i64::MAX)),
            );
            for key in kept.into_iter().flatten() {
                keep_if_least(&mut lowest, key);
                keep_if_least(&mut highest, !key);
            }
        }
        let highest: Vec<i64> = highest.into_iter().map(|key| !key).collect();
        let value = |key: i64| {
            if axis == Axis::Decimal {
                key_decimal(key)
            } else {
                key as f64
            }
        };
        // Only ends are cut off on the right, and only starts on the left.
        let trimmed = |outermost: &[i64], other_side: i64, limit: i64| {
            let is_far = |pair: &&[i64]| {
                let (gap, spread) = (
                    value(pair[0]) - value(pair[1]),
                    value(pair[1]) - value(other_side),
                );
                gap / spread > FAR
                    && spread != 0.0
                    && (limit.cmp(&pair[1]) != pair[0].cmp(&pair[1]))
            };
            outermost
                .windows(2)
                .rev()
                .find(is_far)
                .map_or(outermost[0], |pair| pair[1])
        };
        let high = trimmed(&highest, *lowest.first()?, last_start);
        let low = trimmed(&lowest, high, first_end);
        Some(Self {
            low,
            high,
            is_open: [
                is_open[0] || low != lowest[0],
                is_open[1] || high != highest[0],
            ],
        })
    }
}

/// Keeps the few least keys, each once and in order.
fn keep_if_least(least: &mut Vec<i64>, key: i64) {
    if let Err(place @ ..=MOST_STAND_INS) = least.binary_search(&key) {
        least.insert(place, key);
        least.truncate(MOST_STAND_INS + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reach(ends: &[(i64, i64)]) -> (i64, i64, [bool; 2]) {
        let spans = ends.iter().map(|&(start, end)| Span::half_open(start, end));
        let reach = Reach::of(spans, Axis::Integer).unwrap();
        (reach.low, reach.high, reach.is_open)
    }

    #[test]
    fn far_ends_run_off_the_edge_and_far_intervals_do_not() {
        assert_eq!(
            reach(&[(0, 10), (5, 9999), (7, 999_999)]),
            (0, 10, [false, true])
        );
        assert_eq!(reach(&[(-9999, 10), (5, 20)]), (5, 20, [true, false]));
        assert_eq!(reach(&[(0, 10), (9990, 9999)]), (0, 9999, [false; 2]));
        assert_eq!(reach(&[(0, 9999)]), (0, 9999, [false; 2]));
    }
}
