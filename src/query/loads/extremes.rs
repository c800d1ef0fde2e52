//! The highest and lowest sums, and where they are.

use std::ops::RangeBounds;

use super::goal::Goal;
use super::profile::{Profile, Segment};
use super::stretches::Stretches;
use crate::tree::keys::{AnyKey, Convert, Lent, Ref};
use crate::tree::{Edges, Extremes, Node, Probe, Tree};
use crate::vocabulary::{Cut, Interval, ScalarWeight, Tally, Weight};

const HIGHEST: bool = true;
const LOWEST: bool = false;

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
    /// The highest sum at any key, in O(1) with a [summary on demand](crate#summaries-on-demand).
    /// For arrays, the highest of each component.
    ///
    /// A key that nothing covers has the sum zero, and takes part.
    pub fn max_sum(&self) -> W::Sum {
        W::round_tally(&self.extreme_in::<HIGHEST>(Interval::ALL))
    }

    /// The highest sum in a range, in O(log n). `None` if the range holds no key.
    pub fn max_sum_in<'q>(&self, range: impl RangeBounds<Ref<'q, K>>) -> Option<W::Sum> {
        Some(W::round_tally(
            &self.extreme_in::<HIGHEST>(K::asked_for_load(&range)?),
        ))
    }

    /// The lowest sum in a range, in O(log n). `None` if the range holds no key.
    pub fn min_sum_in<'q>(&self, range: impl RangeBounds<Ref<'q, K>>) -> Option<W::Sum> {
        Some(W::round_tally(
            &self.extreme_in::<LOWEST>(K::asked_for_load(&range)?),
        ))
    }

    fn extreme_in<'a, const HIGH: bool>(&'a self, range: Interval<Lent<'a, K>>) -> W::Tally {
        let mut search = Search::<K, W, HIGH> {
            range: range.tightened_for_load(),
            best: None,
        };
        if let Some(root) = self.root_for_extremes() {
            let ends_inside = [range.from != Cut::Start, range.to != Cut::End];
            search.visit(root, Interval::ALL, &W::Tally::zero(), ends_inside);
        }
        search.best.unwrap_or_else(W::Tally::zero)
    }
}

impl<K: AnyKey, V, W: ScalarWeight> Tree<K, V, W> {
    /// The first longest stretch with the highest sum, in O(log n).
    ///
    /// ```
    /// let power = zipseg::Tree::from_weighted([(0..8, 30_u32, "kiln"), (6..9, 12, "press")])?;
    /// let peak = power.peak();
    /// assert_eq!((peak.interval.to_string(), peak.sum), ("[6, 8)".to_owned(), 42));
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn peak(&self) -> Segment<K, W::Sum> {
        self.peak_in(..).expect("every key type has a key")
    }

    /// The first stretch of [`profile`](Self::profile) with the highest sum, in O(log n). `None`
    /// if the range holds no key.
    pub fn peak_in<'q>(&self, range: impl RangeBounds<Ref<'q, K>>) -> Option<Segment<K, W::Sum>> {
        let range = K::asked_for_load(&range)?;
        self.first_segment(range, &Goal::SumAtLeast(&self.extreme_in::<HIGHEST>(range)))
    }

    /// The first stretch of [`profile`](Self::profile) with the lowest sum, in O(log n). `None`
    /// if the range holds no key.
    pub fn trough_in<'q>(&self, range: impl RangeBounds<Ref<'q, K>>) -> Option<Segment<K, W::Sum>> {
        let range = K::asked_for_load(&range)?;
        self.first_segment(range, &Goal::SumAtMost(&self.extreme_in::<LOWEST>(range)))
    }

    fn first_segment<'a>(
        &'a self,
        range: Interval<Lent<'a, K>>,
        goal: &Goal<'_, W>,
    ) -> Option<Segment<K, W::Sum>> {
        let mut stretches = Stretches::new(self, Some(range));
        stretches.seek(goal)?;
        Profile(stretches).next()
    }
}

/// Looks for the highest or the lowest sum in a tightened range.
///
/// Summaries stand in for the edges within the range. The two at its ends are followed, unless
/// their summaries show that nothing below them can win.
struct Search<'a, K: AnyKey, W: Weight, const HIGH: bool> {
    range: Interval<Lent<'a, K>>,
    best: Option<W::Tally>,
}

impl<'a, K: AnyKey, W: Weight, const HIGH: bool> Search<'a, K, W, HIGH> {
    #[inline]
    fn extreme(extremes: &Extremes<W>, base: &W::Tally) -> W::Tally {
        base.plus(if HIGH {
            &extremes.highest
        } else {
            &extremes.lowest
        })
    }

    #[inline]
    fn better(mut best: W::Tally, other: W::Tally) -> W::Tally {
        match HIGH {
            true => best.raise_to(&other),
            false => best.lower_to(&other),
        }
        best
    }

    #[inline]
    fn include(&mut self, found: Option<W::Tally>) {
        self.best = self
            .best
            .take()
            .into_iter()
            .chain(found)
            .reduce(Self::better);
    }

    #[inline]
    fn may_win(&self, extreme: &W::Tally) -> bool {
        (self.best.as_ref()).is_none_or(|best| {
            if HIGH {
                extreme.exceeds(best)
            } else {
                best.exceeds(extreme)
            }
        })
    }

    /// `ends_inside` tells whether the range starts, and whether it ends, below the node.
    fn visit<V>(
        &mut self,
        node: Node<'a, K, V, W>,
        span: Interval<Lent<'a, K>>,
        collected: &W::Tally,
        ends_inside: [bool; 2],
    ) {
        let block = match node {
            Node::Block(block) => block,
            Node::Run(run) => {
                let found = run.extremes_in(span.within(self.range));
                return self.include(found.map(|found| Self::extreme(&found, collected)));
            }
        };
        block.prefetch_for_extremes();
        let probes = [Probe::AtMost(self.range.from), Probe::below(self.range.to)];
        let edges = Edges::between(block, probes, ends_inside);
        let within = edges.inner();
        let sum_at = |edge| block.annotations().sum(edge);
        if !within.is_empty() {
            let table = block.extremes(span);
            let below = table[within.clone()].iter().zip(within);
            let found = below
                .filter_map(|(below, edge)| Some(Self::extreme(below.as_ref()?, sum_at(edge))));
            self.include(
                found
                    .reduce(Self::better)
                    .map(|found| found.plus(collected)),
            );
        }
        for edge in edges.outer() {
            let collected = collected.plus(sum_at(edge));
            let may_win = |known: &Option<Extremes<W>>| {
                (known.as_ref())
                    .is_some_and(|known| self.may_win(&Self::extreme(known, &collected)))
            };
            if self.best.is_none() || block.known_extremes(edge).is_none_or(may_win) {
                let ends_inside = edges.limits_below(edge);
                self.visit(
                    block.child(edge),
                    block.span_of(edge, span),
                    &collected,
                    ends_inside,
                );
            }
        }
    }
}
