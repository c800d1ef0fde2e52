//! Measures queries by totals up to their two ends, whatever lies between. It needs exact arithmetic.
//!
//! Starts and ends are sorted apart. All is covered from one start to the next, unless as many
//! intervals have ended before the next as have started.

use std::ops::Bound::Unbounded;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use prefetch_index::prefetch_index;

use crate::job::Query;
use crate::line::{Axis, Length, Span};
use crate::order::{Grouped, Source, Sum, Weights};

pub(super) struct ByTotals {
    is_countable: bool,
    /// The starts and the ends.
    borders: [Grouped<Border>; 2],
    /// Of the borders before each, and of all.
    totals: [Vec<Total>; 2],
    /// For each start, the covered length of its group before it.
    covered: Vec<u64>,
    /// Whether a group has an interval without a start, and one without an end.
    endless: Vec<[AtomicBool; 2]>,
}

#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
struct Border {
    /// The first or the last.
    key: i64,
    /// The row, and in the lowest bit whether lengths count from one further out than the key.
    tag: u32,
}

#[derive(Clone, Copy, Default)]
#[repr(Rust, packed(8))]
struct Total {
    weight: i64,
    /// Each weight times its place.
    moment: i128,
}

/// The load along a query.
pub(super) struct Area {
    whole: i128,
    at_start: i64,
}

impl Area {
    pub fn mean(&self, length: f64) -> f64 {
        if length == 0.0 {
            return self.at_start as f64;
        }
        // Rounding must not move the mean of a constant sum.
        match self.whole == i128::from(self.at_start) * i128::from(length as u64) {
            true => self.at_start as f64,
            false => Sum::Units(self.whole).to_f64() / length,
        }
    }
}

/// Where lengths count from, at the start and at the end.
#[inline]
fn places(span: Span, is_countable: bool) -> [i128; 2] {
    match is_countable {
        true => [span.first(), span.after()],
        false => span.borders().map(i128::from),
    }
}

impl Border {
    #[inline]
    fn place(self, side: usize) -> i128 {
        i128::from(self.key) + i128::from(self.tag & 1) * [-1, 1][side]
    }
}

impl ByTotals {
    /// Whether no total can overflow.
    pub fn takes(weights: &Weights, axis: Axis) -> bool {
        axis != Axis::Decimal
            && match weights {
                Weights::Ones => true,
                Weights::Units(units) => units.iter().map(|it| it.abs()).sum::<i128>() < 1 << 61,
                Weights::Floats(_) => false,
            }
    }

    pub fn new(source: &impl Source, weights: &Weights, axis: Axis) -> Self {
        let (is_countable, groups) = (axis.is_countable(), source.groups());
        let endless =
            Vec::from_iter((0..source.group_count()).map(|_| <[AtomicBool; 2]>::default()));
        let sorted = |side: usize| {
            let mut borders = Grouped::of_rows(source.group_count(), groups, |place| {
                let item = source.item(place);
                if [item.span.start(), item.span.end()][side] == Unbounded {
                    endless[groups[place] as usize][side].store(true, Relaxed);
                }
                let key = item.span.keys()[side];
                let is_further = places(item.span, is_countable)[side] != key.into();
                Border {
                    key,
                    tag: item.row << 1 | u32::from(is_further),
                }
            });
            borders.sort(|border| border.key);
            borders.guide(|border| border.key);
            let (mut total, mut totals) = (
                Total::default(),
                Vec::with_capacity(borders.values.len() + 1),
            );
            totals.push(total);
            totals.extend(borders.values.iter().map(|border| {
                let weight = weights.units(border.tag >> 1) as i64;
                total.weight += weight;
                total.moment += i128::from(weight) * border.place(side);
                total
            }));
            (borders, totals)
        };
        let ((starts, by_start), (ends, by_end)) = rayon::join(|| sorted(0), || sorted(1));
        let covered = starts.derive(|group, covered| {
            let (starts, mut length) = (starts.of(group), 0);
            covered.extend(starts.first().map(|_| 0));
            covered.extend(starts.windows(2).zip(ends.of(group)).map(|(pair, end)| {
                let has_gap = i128::from(pair[1].key) > i128::from(end.key) + 1;
                let to = if has_gap {
                    end.place(1)
                } else {
                    pair[1].place(0)
                };
                length += to - pair[0].place(0);
                length as u64
            }));
        });
        Self {
            is_countable,
            covered: covered.values,
            borders: [starts, ends],
            totals: [by_start, by_end],
            endless,
        }
    }

    /// Gives `each` a query, how many intervals it meets, the length that they cover, and their load.
    pub fn measure(
        &self,
        queries: &[Query],
        mut each: impl FnMut(Span, u32, Option<Length>, Area),
    ) {
        let ([starts, ends], key) = (&self.borders, |border: &Border| border.key);
        let (has_started, has_ended) = (
            |at, it: &Border| key(it) <= at,
            |at, it: &Border| key(it) < at,
        );
        let started = [
            starts.search::<0>(queries, key, has_started),
            starts.search::<1>(queries, key, has_started),
        ];
        let ended = [
            ends.search::<0>(queries, key, has_ended),
            ends.search::<1>(queries, key, has_ended),
        ];
        for (&started, &ended) in started[1].iter().zip(&ended[1]) {
            prefetch_index(&self.totals[0], started as usize);
            prefetch_index(&self.totals[1], ended as usize);
            prefetch_index(&self.covered, started as usize);
        }
        for (place, &Query { group, span }) in queries.iter().enumerate() {
            let count = started[1][place] - ended[0][place];
            if count == 0 {
                each(
                    span,
                    0,
                    Some(Length::ZERO),
                    Area {
                        whole: 0,
                        at_start: 0,
                    },
                );
                continue;
            }
            let (first, at) = (
                starts.range(group as usize).start,
                places(span, self.is_countable),
            );
            let [low, high] = [0, 1].map(|side| {
                let [started, ended] =
                    [&started, &ended].map(|places| places[side][place] as usize);
                let (opened, closed) = (self.totals[0][started], self.totals[1][ended]);
                let sum = opened.weight - closed.weight;
                let covered = if started == first {
                    0
                } else {
                    let to = if started > ended {
                        at[side]
                    } else {
                        ends.values[ended - 1].place(1)
                    };
                    i128::from(self.covered[started - 1]) + to - starts.values[started - 1].place(0)
                };
                (
                    sum,
                    i128::from(sum) * at[side] - (opened.moment - closed.moment),
                    covered,
                )
            });
            let mut endless = [span.start(), span.end()]
                .into_iter()
                .zip(&self.endless[group as usize]);
            let is_endless = endless.any(|(own, theirs)| own == Unbounded && theirs.load(Relaxed));
            let covered = (!is_endless).then(|| Length::Keys((high.2 - low.2).max(0)));
            each(
                span,
                count,
                covered,
                Area {
                    whole: high.1 - low.1,
                    at_start: low.0,
                },
            );
        }
    }
}
