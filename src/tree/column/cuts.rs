//! A column of cuts as searches see it: bare keys to compare, and the rest as bit masks.

use std::ops::Range;

use super::heads::{Heads, Origin};
use super::lanes::{Lanes, Relation};
use super::slots::padding;
use super::stored::{PointOf, Stored};
use crate::tree::capacity::WIDTH;
use crate::vocabulary::{Cut, Point};

type Head<S> = <<S as Stored>::Origin as Origin>::Head;

/// A mask of the first `count` slots.
#[inline]
pub(crate) fn first_slots(count: usize) -> u32 {
    ((1_u64 << count) - 1) as u32
}

/// The slots that a mask has, in order.
pub(crate) struct SetSlots(pub(crate) u32);

impl Iterator for SetSlots {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let slot = std::num::NonZero::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(slot as usize)
    }
}

/// Which cuts a search counts.
#[derive(Clone, Copy)]
pub(crate) enum Probe<K> {
    Below(Cut<K>),
    AtMost(Cut<K>),
}

impl<K: Point> Probe<K> {
    /// The same probe, with a lifetime that a column can match.
    #[inline(always)]
    pub(crate) fn lend<S: Stored>(&self) -> Probe<S::Point<'_>>
    where
        K: PointOf<S>,
    {
        match self {
            Self::Below(cut) => Probe::Below(cut.map(K::lend)),
            Self::AtMost(cut) => Probe::AtMost(cut.map(K::lend)),
        }
    }

    /// Counts the cuts that lie below a key.
    #[inline]
    pub(crate) fn point(key: K) -> Self {
        Self::AtMost(Cut::Before(key))
    }

    /// Counts the cuts below this one: as a point if it can, since that is the quickest search.
    #[inline]
    pub(crate) fn below(cut: Cut<K>) -> Self {
        match cut {
            Cut::After(key) => Self::point(key),
            _ => Self::Below(cut),
        }
    }

    #[inline]
    pub(crate) fn as_point(self) -> Option<K> {
        match self {
            Self::AtMost(Cut::Before(key)) => Some(key),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn counts(self, cut: Cut<K>) -> bool {
        match self {
            Self::Below(probe) => cut < probe,
            Self::AtMost(probe) => cut <= probe,
        }
    }
}

/// The key in a cut's slot. In a padded column the outermost keys stand for `Start` and `End`.
#[inline]
fn stored_key<K: Point>(cut: Cut<K>) -> Option<K> {
    match cut {
        Cut::Before(key) | Cut::After(key) => Some(key),
        Cut::Start => K::highest().and(K::lowest()),
        Cut::End => padding(),
    }
}

pub(crate) struct Cuts<'a, S: Stored> {
    /// Empty, if no cut has had a key to store.
    pub(super) keys: &'a [S],
    pub(super) heads: Option<&'a Heads<S::Origin>>,
    /// The low half marks the slots of `After` and `End`, and the high half `Start` and `End`.
    pub(super) marks: u64,
    pub(super) len: usize,
}

impl<S: Stored> Clone for Cuts<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Stored> Copy for Cuts<'_, S> {}

impl<'a, S: Stored> Cuts<'a, S> {
    #[inline]
    pub(crate) fn len(self) -> usize {
        self.len
    }

    #[inline]
    fn leaning_up(self) -> u32 {
        self.marks as u32
    }

    #[inline]
    fn keyless(self) -> u32 {
        (self.marks >> WIDTH) as u32
    }

    /// Whether every cut is a `Before`, as with half-open intervals.
    #[inline]
    pub(crate) fn is_plain(self) -> bool {
        self.marks == 0
    }

    #[inline]
    pub(crate) fn get(self, slot: usize) -> Cut<S::Point<'a>> {
        self.cut_with(slot, S::point)
    }

    #[inline]
    pub(crate) fn traceable(self, slot: usize) -> Cut<S::Traceable<'a>> {
        self.cut_with(slot, S::traceable)
    }

    /// The cut, to outlast the column.
    #[inline]
    pub(crate) fn kept(self, slot: usize) -> Cut<S> {
        self.cut_with(slot, S::clone)
    }

    #[inline(always)]
    fn cut_with<T>(self, slot: usize, key: impl FnOnce(&'a S) -> T) -> Cut<T> {
        debug_assert!(slot < self.len);
        let leans_up = self.leans_up(slot);
        match self.keyless() >> slot & 1 == 1 {
            false if leans_up => Cut::After(key(&self.keys[slot])),
            false => Cut::Before(key(&self.keys[slot])),
            true if leans_up => Cut::End,
            true => Cut::Start,
        }
    }

    /// The slots of a sorted column whose cuts have keys.
    #[inline]
    fn keyed(self) -> Range<usize> {
        let starts = (self.keyless() & !self.leaning_up()).count_ones() as usize;
        starts..self.len - (self.keyless() & self.leaning_up()).count_ones() as usize
    }

    /// The first and the last of those.
    #[inline]
    pub(super) fn outer_keyed(self) -> Option<[usize; 2]> {
        let keyed = self.keyed();
        (!keyed.is_empty()).then(|| [keyed.start, keyed.end - 1])
    }

    /// The keys of all slots, used or not, if the column has its full width.
    #[inline]
    pub(crate) fn all_keys(self) -> Option<&'a [S; WIDTH]> {
        self.keys.first_chunk()
    }

    /// The key of a cut that has one.
    #[inline]
    pub(crate) fn key(self, slot: usize) -> S::Point<'a> {
        self.keys[slot].point()
    }

    #[inline]
    pub(crate) fn leans_up(self, slot: usize) -> bool {
        self.leaning_up() >> slot & 1 == 1
    }

    /// Whether the keys alone, or their heads, show that the cut in a slot lies above another, or else below it.
    #[inline(always)]
    fn is_clearly<const ABOVE: bool>(self, slot: usize, cut: Cut<impl PointOf<S>>) -> bool {
        if const { S::HAS_HEADS }
            && let Some(heads) = self.heads
        {
            let (own, head) = (heads.values[slot % WIDTH], heads.of(cut));
            if own != head {
                return (own > head) == ABOVE;
            }
        }
        let is_stored = padding::<S::Point<'_>>().is_some() || self.keyless() == 0;
        match (self.keys.get(slot), stored_key(cut)) {
            (Some(own), Some(key)) if ABOVE => is_stored && own.point() > key.lend(),
            (Some(own), Some(key)) => is_stored && own.point() < key.lend(),
            _ => false,
        }
    }

    #[inline]
    pub(crate) fn is_clearly_above(self, slot: usize, cut: Cut<impl PointOf<S>>) -> bool {
        self.is_clearly::<true>(slot, cut)
    }

    #[inline]
    pub(crate) fn is_clearly_below(self, slot: usize, cut: Cut<impl PointOf<S>>) -> bool {
        self.is_clearly::<false>(slot, cut)
    }

    /// Whether the cut in a slot is this one.
    #[inline(always)]
    pub(crate) fn has(self, slot: usize, cut: Cut<impl PointOf<S>>) -> bool {
        self.get(slot) == cut.map(PointOf::lend)
    }

    /// Whether the heads, if there are any, are those of the cuts.
    pub(crate) fn has_true_heads(self) -> bool {
        let cuts = (0..self.len)
            .map(|slot| self.get(slot))
            .chain(std::iter::repeat(Cut::End));
        self.heads.is_none_or(|heads| {
            heads
                .values
                .iter()
                .zip(cuts)
                .all(|(&head, cut)| head == heads.of(cut))
        })
    }

    /// The highest cut, or `Start` if there is none.
    pub(crate) fn highest(self) -> Cut<S> {
        let any = || {
            self.slots_that_may_be(|high, head| high < head)
                .fold(Cut::Start, |high, at| high.max(self.traceable(at)))
        };
        let highest = self
            .plain_extreme(|high, key| high < key)
            .unwrap_or_else(any);
        highest.map(|&key| S::traced(key))
    }

    /// The lowest cut, or `End` if there is none.
    pub(crate) fn lowest(self) -> Cut<S> {
        let any = || {
            self.slots_that_may_be(|low, head| head < low)
                .fold(Cut::End, |low, at| low.min(self.traceable(at)))
        };
        let lowest = self.plain_extreme(|low, key| key < low).unwrap_or_else(any);
        lowest.map(|&key| S::traced(key))
    }

    /// The slots that the heads do not rule out for an extreme.
    #[inline]
    fn slots_that_may_be(self, yields: impl Fn(Head<S>, Head<S>) -> bool) -> SetSlots {
        let used = first_slots(self.len);
        let Some(heads) = self.heads.filter(|_| S::HAS_HEADS) else {
            return SetSlots(used);
        };
        let pick = |best, head| if yields(best, head) { head } else { best };
        let best = heads.values[..self.len].iter().copied().reduce(pick);
        let is_best = |slot: usize| u32::from(Some(heads.values[slot]) == best) << slot;
        SetSlots((0..WIDTH).fold(0, |all, slot| all | is_best(slot)) & used)
    }

    /// The cut that yields to no other, if there are some, all are plain, and they have no heads.
    #[inline]
    fn plain_extreme(
        self,
        yields: impl Fn(S::Traceable<'a>, S::Traceable<'a>) -> bool,
    ) -> Option<Cut<S::Traceable<'a>>> {
        let keys = self
            .keys
            .get(..self.len)
            .filter(|_| self.is_plain() && !S::HAS_HEADS)?;
        let (first, rest) = keys.split_first()?;
        let first = first.traceable();
        let pick = |best, key| if yields(best, key) { key } else { best };
        // Four chains of compares do not wait for one another.
        let (fours, rest) = rest.as_chunks::<4>();
        let bests = fours.iter().fold([first; 4], |bests, keys| {
            std::array::from_fn(|i| pick(bests[i], keys[i].traceable()))
        });
        let all = bests.iter().copied().chain(rest.iter().map(S::traceable));
        Some(Cut::Before(all.fold(first, pick)))
    }

    /// How many cuts the probe counts. The column must be sorted.
    #[inline(always)]
    pub(crate) fn count(self, lanes: impl Lanes, probe: Probe<impl PointOf<S>>) -> usize {
        let (Probe::AtMost(cut) | Probe::Below(cut)) = probe;
        let counts = move |slot| probe.lend().counts(self.get(slot));
        if const { S::HAS_HEADS }
            && let Some(heads) = self.heads
        {
            return self.count_by_heads(
                lanes,
                heads,
                cut,
                #[inline(always)]
                |ties| match probe.as_point() {
                    Some(key) if self.is_plain() => {
                        self.keys[ties].partition_point(|own| own.point() <= key.lend())
                    }
                    _ => settle_ties(ties.len(), move |tie| counts(ties.start + tie)),
                },
            );
        }
        match probe.as_point() {
            Some(key) if self.leaning_up() == 0 => self.count_keys::<true, _>(lanes, key),
            _ => self.count_up_to(lanes, cut, counts),
        }
    }

    /// How many slots of a sorted column count. All those with keys below the cut's do, and none
    /// above it. `counts` tells of the others.
    #[inline(always)]
    pub(crate) fn count_up_to(
        self,
        lanes: impl Lanes,
        cut: Cut<impl PointOf<S>>,
        counts: impl Fn(usize) -> bool,
    ) -> usize {
        if const { S::HAS_HEADS }
            && let Some(heads) = self.heads
        {
            return self.count_by_heads(lanes, heads, cut, |ties| {
                settle_ties(ties.len(), move |tie| counts(ties.start + tie))
            });
        }
        let most = match stored_key(cut) {
            None => self.len,
            Some(key) => {
                let most = self.count_keys::<false, _>(lanes, key);
                // With no slot before it, this looks at the first, whose key is then above.
                if self.keys.get(most.saturating_sub(1)).map(S::point) != Some(key.lend()) {
                    return most;
                }
                most
            }
        };
        super::cold_path();
        settle_ties(most, counts)
    }

    /// A count that takes in every cut up to this one, and few others. The column must be sorted.
    #[inline(always)]
    pub(crate) fn count_near(self, lanes: impl Lanes, cut: Cut<impl PointOf<S>>) -> usize {
        if const { S::HAS_HEADS }
            && let Some(heads) = self.heads
        {
            return lanes.count(&heads.values, heads.of(cut)).min(self.len);
        }
        match stored_key(cut) {
            Some(key) => self.count_keys::<false, _>(lanes, key),
            None => self.len,
        }
    }

    /// How many slots of a sorted column store a key that is not above this one, or `Start`.
    #[inline(always)]
    fn count_keys<const IN_STEPS: bool, L: Lanes>(self, lanes: L, key: impl PointOf<S>) -> usize {
        match self.keys.first_chunk() {
            Some(keys) if padding::<S::Point<'_>>().is_some() => {
                S::count::<IN_STEPS>(lanes, keys, key.lend()).min(self.len)
            }
            _ if const { L::IS_WIDE && S::Point::FITS_LANE } => {
                let keys = &self.keys[..self.len];
                S::compare(lanes, keys, Relation::AtMost, key.lend()).count_ones() as usize
            }
            _ => count_unpadded(self.keys, self.marks, self.len, key),
        }
    }

    /// How many slots of a sorted column count. `settle` says how many do of those whose heads tie with the cut's.
    #[inline(always)]
    fn count_by_heads(
        self,
        lanes: impl Lanes,
        heads: &Heads<S::Origin>,
        cut: Cut<impl PointOf<S>>,
        settle: impl FnOnce(Range<usize>) -> usize,
    ) -> usize {
        let (head, values) = (heads.of(cut), &heads.values);
        let most = lanes.count(values, head);
        // With no slot before it, this looks at the last, whose head is then above.
        if values[most.wrapping_sub(1) % WIDTH] != head {
            return most;
        }
        super::cold_path();
        let below = lanes.compare(values, Relation::Below, head).count_ones() as usize;
        below + settle(below..most.min(self.len))
    }

    /// The slots whose cuts the probe does not count. The column may be in any order.
    #[inline(always)]
    pub(crate) fn beyond(self, lanes: impl Lanes, probe: Probe<impl PointOf<S>>) -> u32 {
        let used = first_slots(self.len);
        if let (Probe::AtMost(Cut::Before(key)), true) = (probe, self.is_plain()) {
            return !self.compare(lanes, Relation::AtMost, key) & used;
        }
        let keyed = used & !self.keyless();
        let starts = self.keyless() & !self.leaning_up();
        // Of the cuts at the probe's own key, the ones that count.
        let (key, ties) = match probe {
            Probe::Below(Cut::Before(key)) => (key, 0),
            Probe::Below(Cut::After(key)) | Probe::AtMost(Cut::Before(key)) => {
                (key, keyed & !self.leaning_up())
            }
            Probe::AtMost(Cut::After(key)) => (key, keyed),
            Probe::Below(Cut::Start) => return used,
            Probe::AtMost(Cut::Start) => return used & !starts,
            Probe::Below(Cut::End) => return self.keyless() & self.leaning_up(),
            Probe::AtMost(Cut::End) => return 0,
        };
        // Most trees hold one style of interval, so one compare will do, and the branch is foreseen.
        let mut counted = 0;
        if ties != 0 {
            counted = self.compare(lanes, Relation::AtMost, key) & ties;
        }
        if ties != keyed {
            counted |= self.compare(lanes, Relation::Below, key) & keyed;
        }
        !(counted | starts) & used
    }

    #[inline(always)]
    fn compare(self, lanes: impl Lanes, relation: Relation, key: impl PointOf<S>) -> u32 {
        if const { S::HAS_HEADS }
            && let Some(heads) = self.heads
        {
            let (head, keyed) = (
                heads.origin.head(key),
                first_slots(self.len) & !self.keyless(),
            );
            let below = lanes.compare(&heads.values, Relation::Below, head);
            let ties = lanes.compare(&heads.values, Relation::AtMost, head) & !below & keyed;
            let holds = |slot: usize| match relation {
                Relation::Below => self.keys[slot].point() < key.lend(),
                Relation::AtMost => self.keys[slot].point() <= key.lend(),
            };
            return SetSlots(ties).fold(below, |mask, slot| mask | u32::from(holds(slot)) << slot);
        }
        S::compare(lanes, self.keys, relation, key.lend())
    }
}

#[inline(never)]
fn count_unpadded<S: Stored>(keys: &[S], marks: u64, len: usize, key: impl PointOf<S>) -> usize {
    let marks = if padding::<S::Point<'_>>().is_some() {
        0
    } else {
        marks
    };
    let keyed = Cuts {
        keys,
        heads: None,
        marks,
        len,
    }
    .keyed();
    let keys = keys.get(keyed.clone()).unwrap_or_default();
    keyed.start + keys.partition_point(|own| own.point() <= key.lend())
}

/// How many of the first `most` slots count. Usually all do.
#[inline(never)]
fn settle_ties(most: usize, counts: impl Fn(usize) -> bool) -> usize {
    let (mut first, mut end) = (0, most);
    let mut step = 1;
    while first < end {
        let slot = end.saturating_sub(step).max(first.midpoint(end));
        if counts(slot) {
            first = slot + 1;
        } else {
            (end, step) = (slot, 2 * step);
        }
    }
    first
}
