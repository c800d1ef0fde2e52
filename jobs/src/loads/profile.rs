//! The sum along each group, by a sweep over its starts and ends.

use std::iter;

use super::floats::{self, FloatTree, bounds};
use crate::line::{Cut, Length, Span};
use crate::order::{End, Grouped, Intervals, Sum};

pub struct Loads {
    pub(super) intervals: Intervals,
    pub(super) ends: Grouped<End>,
    trees: Vec<FloatTree>,
    /// The rank of the sum where no interval is.
    base: i128,
}

/// Keys with one sum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    pub span: Span,
    pub sum: Sum,
}

/// Where the sum changes, and the rank of what it is from there on.
#[derive(Clone, Copy)]
pub(super) struct Level {
    pub from: Cut,
    pub rank: i128,
}

impl Loads {
    pub fn new(intervals: Intervals) -> Self {
        Self::with_base(intervals, Sum::Units(0))
    }

    /// The loads with one more weight on every key. It is of the same kind as the others.
    pub fn with_base(intervals: Intervals, base: Sum) -> Self {
        let (ends, trees) = (intervals.ends(), floats::trees(&intervals, base.to_f64()));
        Self {
            intervals,
            ends,
            trees,
            base: base.rank(),
        }
    }

    pub fn intervals(&self) -> &Intervals {
        &self.intervals
    }

    /// Each change of the sum in a group, and its first start and last end in any case.
    pub(super) fn levels(&self, group: usize) -> impl Iterator<Item = Level> + Send {
        let (mut items, mut ends) = (self.intervals.of(group), self.ends.of(group));
        let mut first = items.first().map(|item| item.span.cuts()[0]);
        let mut floats = self.trees.get(group).map(|tree| Box::new(tree.profile(..)));
        let (weights, mut rank) = (&self.intervals.weights, self.base);
        // The first key past the segment of floats that was taken last.
        let mut floats_after = i128::MIN;
        iter::from_fn(move || {
            loop {
                let end = ends.first()?.cut();
                let mut from = items
                    .first()
                    .map_or(end, |item| item.span.cuts()[0].min(end));
                let (place, before) = (from.place(), rank);
                while let [item, others @ ..] = items
                    && item.span.first() == place
                {
                    (from, items) = (from.max(item.span.cuts()[0]), others);
                    rank += weights.units(item.row);
                }
                while let [end, others @ ..] = ends
                    && end.cut().place() == place
                {
                    (from, ends) = (from.max(end.cut()), others);
                    rank -= weights.units(end.row());
                }
                let mut changes = rank != before;
                while floats_after <= place
                    && let Some(segment) = floats.as_mut().and_then(|it| it.next())
                {
                    floats_after =
                        Span::new(segment.interval.start(), segment.interval.end()).after();
                    (rank, changes) = (Sum::Float(segment.sum).rank(), true);
                }
                if changes || first.is_some() || ends.is_empty() {
                    let rank = if ends.is_empty() { self.base } else { rank };
                    return Some(Level {
                        from: first.take().unwrap_or(from),
                        rank,
                    });
                }
            }
        })
    }

    fn stretches(
        &self,
        mut levels: impl Iterator<Item = Level> + Send,
    ) -> impl Iterator<Item = Stretch> + Send {
        let mut current = levels.next();
        levels.filter_map(move |next| {
            let Level { from, rank } = current.replace(next)?;
            (from.place() < next.from.place()).then(|| Stretch {
                span: Span::between(from, next.from),
                sum: self.intervals.weights.sum(rank),
            })
        })
    }

    /// The longest stretches of equal sum from a group's first start to its last end, zeros included.
    pub fn profile(&self, group: usize) -> impl Iterator<Item = Stretch> + Send {
        self.stretches(self.levels(group))
    }

    /// Stretches that hold every key of the axis.
    fn whole_line(&self, group: usize) -> impl Iterator<Item = Stretch> + Send {
        let outside = |from| {
            iter::once(Level {
                from,
                rank: self.base,
            })
        };
        self.stretches(
            outside(Cut::START)
                .chain(self.levels(group))
                .chain(outside(Cut::END)),
        )
    }

    /// The first stretch of the profile with the highest sum.
    pub fn peak(&self, group: usize) -> Option<Stretch> {
        let mut profile = self.profile(group);
        let Some(tree) = self.trees.get(group) else {
            return profile.reduce(|best, next| if next.sum > best.sum { next } else { best });
        };
        // Sums that differ may round to one float.
        let peak = tree
            .peak_in(bounds(self.intervals.extent(group)?))?
            .interval;
        let first = Span::new(peak.start(), peak.end()).first();
        profile.find(|stretch| stretch.span.first() == first)
    }

    /// The highest sum in each of some steps of a group, which follow one another.
    pub fn peaks_by(
        &self,
        group: usize,
        steps: impl Iterator<Item = [i128; 2]> + Send,
    ) -> impl Iterator<Item = ([i128; 2], Sum)> + Send {
        let mut stretches = self.whole_line(group).peekable();

        steps.filter_map(move |[start, end]| {
            while stretches.next_if(|it| it.span.after() <= start).is_some() {}
            let passed = iter::from_fn(|| stretches.next_if(|it| it.span.after() < end));
            let higher = |a: Sum, b: Sum| if b > a { b } else { a };
            let inner = passed.map(|it| it.sum).reduce(higher);
            let last = stretches.peek().map(|it| it.sum);
            Some(([start, end], inner.into_iter().chain(last).reduce(higher)?))
        })
    }

    /// The earliest start from `origin` on of a window in which no sum exceeds `capacity`.
    pub fn first_slot(
        &self,
        group: usize,
        origin: i64,
        length: Length,
        capacity: Sum,
    ) -> Option<i64> {
        if length == Length::ZERO {
            return (self.base <= capacity.rank()).then_some(origin);
        }
        let mut room = None;
        let mut stretches = self
            .whole_line(group)
            .skip_while(|it| it.span.after() <= origin.into());
        stretches.find_map(|Stretch { span, sum }| {
            room = (sum <= capacity).then(|| room.unwrap_or(origin.max(span.keys()[0])));
            let end = match length {
                Length::Keys(keys) => i128::from(room?) + keys,
                Length::Decimal(_) => length.after(room?)?.into(),
            };
            room.filter(|_| end <= span.after())
        })
    }
}
