//! The questions that the jobs ask of one group's tree, whatever its keys and weights.

use std::io;
use std::ops::Bound;

use zipseg::{Entry, Segment, Tree};

use super::keys::TreeKey;
use super::weights::TreeWeight;
use crate::decimal;
use crate::intervals::Item;
use crate::measure::Length;
use crate::number::Number;
use crate::span::{Span, Stretch};

pub type Visit<'a, T> = &'a mut dyn FnMut(T) -> io::Result<()>;

/// Each method but `count_matching` is the tree's own of that name.
pub trait Group: Send + Sync {
    fn span(&self) -> Option<Span>;

    fn par_count_overlapping(&self, ranges: &[Span]) -> Vec<usize>;
    /// By start, and then in file order.
    fn overlapping(&self, range: Span, visit: Visit<Item>) -> io::Result<()>;
    fn count_matching(&self, range: Span, keep: &dyn Fn(Span) -> bool) -> usize;
    fn sum_overlapping(&self, range: Span) -> Number;
    fn sum_matching(&self, range: Span, keep: &dyn Fn(Span) -> bool) -> Number;
    /// Of several that end at the same key below the range, the first.
    fn nearest_to(&self, range: Span) -> Option<Item>;
    fn max_sum_in(&self, range: Span) -> Option<Number>;
    fn mean_sum_in(&self, range: Span) -> Option<f64>;
    fn peak_in(&self, range: Span) -> Option<Stretch>;
    fn profile(&self, range: Span, visit: Visit<Stretch>) -> io::Result<()>;
    fn covered(&self, range: Span, visit: Visit<Span>) -> io::Result<()>;
    fn gaps(&self, range: Span, visit: Visit<Span>) -> io::Result<()>;
    fn first_slot(
        &self,
        within: Span,
        length: Length,
        need: Number,
        capacity: Number,
    ) -> Option<i64>;
}

pub struct Typed<K, W: TreeWeight> {
    pub tree: Tree<K, u32, W>,
    pub is_decimal: bool,
    /// That of the weights.
    pub scale: u16,
}

impl<K: TreeKey, W: TreeWeight> Typed<K, W> {
    fn range(&self, span: Span) -> (Bound<K>, Bound<K>) {
        K::range(span, self.is_decimal)
    }

    fn item(entry: Entry<K, u32, W>) -> Item {
        Item {
            span: K::span(entry.interval()),
            row: *entry.value(),
        }
    }

    fn number(&self, sum: W::Sum) -> Number {
        W::number(sum, self.scale)
    }

    fn stretch(&self, segment: Segment<K, W::Sum>) -> Stretch {
        Stretch {
            span: K::span(segment.interval),
            sum: self.number(segment.sum),
        }
    }
}

impl<K: TreeKey, W: TreeWeight> Group for Typed<K, W> {
    fn span(&self) -> Option<Span> {
        self.tree.span().map(K::span)
    }

    fn par_count_overlapping(&self, ranges: &[Span]) -> Vec<usize> {
        let ranges: Vec<_> = ranges.iter().map(|&range| self.range(range)).collect();
        self.tree.par_count_overlapping(&ranges)
    }

    fn overlapping(&self, range: Span, visit: Visit<Item>) -> io::Result<()> {
        self.tree
            .overlapping(self.range(range))
            .map(Self::item)
            .try_for_each(visit)
    }

    fn count_matching(&self, range: Span, keep: &dyn Fn(Span) -> bool) -> usize {
        self.tree
            .overlapping(self.range(range))
            .filter(|entry| keep(K::span(entry.interval())))
            .count()
    }

    fn sum_overlapping(&self, range: Span) -> Number {
        self.number(self.tree.sum_overlapping(self.range(range)))
    }

    fn sum_matching(&self, range: Span, keep: &dyn Fn(Span) -> bool) -> Number {
        self.number(
            self.tree
                .sum_matching(self.range(range), |entry| keep(K::span(entry.interval()))),
        )
    }

    fn nearest_to(&self, range: Span) -> Option<Item> {
        self.tree.nearest_to(self.range(range)).map(Self::item)
    }

    fn max_sum_in(&self, range: Span) -> Option<Number> {
        self.tree
            .max_sum_in(self.range(range))
            .map(|sum| self.number(sum))
    }

    fn mean_sum_in(&self, range: Span) -> Option<f64> {
        let mean = self.tree.mean_sum_in(self.range(range))?;
        Some(decimal::shift(mean, self.scale))
    }

    fn peak_in(&self, range: Span) -> Option<Stretch> {
        self.tree
            .peak_in(self.range(range))
            .map(|it| self.stretch(it))
    }

    fn profile(&self, range: Span, visit: Visit<Stretch>) -> io::Result<()> {
        self.tree
            .profile(self.range(range))
            .map(|it| self.stretch(it))
            .try_for_each(visit)
    }

    fn covered(&self, range: Span, visit: Visit<Span>) -> io::Result<()> {
        self.tree
            .covered(self.range(range))
            .map(K::span)
            .try_for_each(visit)
    }

    fn gaps(&self, range: Span, visit: Visit<Span>) -> io::Result<()> {
        self.tree
            .gaps(self.range(range))
            .map(K::span)
            .try_for_each(visit)
    }

    fn first_slot(
        &self,
        within: Span,
        length: Length,
        need: Number,
        capacity: Number,
    ) -> Option<i64> {
        let (need, capacity) = W::demand(need, capacity, self.scale)?;
        self.tree
            .first_slot(self.range(within), K::length(length)?, need, capacity)
            .map(K::get)
    }
}
