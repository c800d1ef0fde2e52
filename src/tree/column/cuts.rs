//! A column of cuts as searches see it: bare keys to compare, and the rest as bit masks.

use super::lanes::{Lanes, Relation, compare_singly};
use super::slots::padding;
use crate::tree::capacity::WIDTH;
use crate::vocabulary::{Cut, Key};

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

impl<K: Key> Probe<K> {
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
pub(super) fn stored_key<K: Key>(cut: Cut<K>) -> Option<K> {
    match cut {
        Cut::Before(key) | Cut::After(key) => Some(key),
        Cut::Start => K::highest().and(K::lowest()),
        Cut::End => padding(),
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Cuts<'a, K> {
    /// Empty, if no cut has had a key to store.
    pub(super) keys: &'a [K],
    /// The low half marks the slots of `After` and `End`, and the high half `Start` and `End`.
    pub(super) marks: u64,
    pub(super) len: usize,
}

impl<'a, K: Key> Cuts<'a, K> {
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
    pub(crate) fn get(self, slot: usize) -> Cut<K> {
        debug_assert!(slot < self.len);
        let leans_up = self.leans_up(slot);
        match self.keyless() >> slot & 1 == 1 {
            false if leans_up => Cut::After(self.key(slot)),
            false => Cut::Before(self.key(slot)),
            true if leans_up => Cut::End,
            true => Cut::Start,
        }
    }

    /// The keys of all slots, used or not, if the column has its full width.
    #[inline]
    pub(crate) fn all_keys(self) -> Option<&'a [K; WIDTH]> {
        self.keys.first_chunk()
    }

    /// The key of a cut that has one.
    #[inline]
    pub(crate) fn key(self, slot: usize) -> K {
        self.keys[slot]
    }

    #[inline]
    pub(crate) fn leans_up(self, slot: usize) -> bool {
        self.leaning_up() >> slot & 1 == 1
    }

    /// Whether the keys alone show that the cut in a slot differs so from another.
    #[inline]
    fn differs_by(self, slot: usize, cut: Cut<K>, differs: impl Fn(K, K) -> bool) -> bool {
        let is_stored = padding::<K>().is_some() || self.keyless() == 0;
        match (self.keys.get(slot), stored_key(cut)) {
            (Some(&own), Some(key)) => is_stored && differs(own, key),
            _ => false,
        }
    }

    #[inline]
    pub(crate) fn is_clearly_above(self, slot: usize, cut: Cut<K>) -> bool {
        self.differs_by(slot, cut, |own, key| own > key)
    }

    #[inline]
    pub(crate) fn is_clearly_below(self, slot: usize, cut: Cut<K>) -> bool {
        self.differs_by(slot, cut, |own, key| own < key)
    }

    /// The highest cut, or `Start` if there is none.
    pub(crate) fn highest(self) -> Cut<K> {
        (self.plain_extreme(|high, key| high < key))
            .unwrap_or_else(|| (0..self.len).fold(Cut::Start, |high, at| high.max(self.get(at))))
    }

    /// The lowest cut, or `End` if there is none.
    pub(crate) fn lowest(self) -> Cut<K> {
        (self.plain_extreme(|low, key| key < low))
            .unwrap_or_else(|| (0..self.len).fold(Cut::End, |low, at| low.min(self.get(at))))
    }

    /// The cut that yields to no other, if there are some and all are plain.
    #[inline]
    fn plain_extreme(self, yields: impl Fn(K, K) -> bool) -> Option<Cut<K>> {
        let keys = self.keys.get(..self.len).filter(|_| self.is_plain())?;
        let (&first, rest) = keys.split_first()?;
        let pick = |best: K, &key: &K| if yields(best, key) { key } else { best };
        // Four chains of compares do not wait for one another.
        let (fours, rest) = rest.as_chunks::<4>();
        let bests = fours.iter().fold([first; 4], |bests, keys| {
            std::array::from_fn(|i| pick(bests[i], &keys[i]))
        });
        Some(Cut::Before(bests.iter().chain(rest).fold(first, pick)))
    }

    /// How many cuts the probe counts. The column must be sorted.
    #[inline(always)]
    pub(crate) fn count(self, lanes: impl Lanes, probe: Probe<K>) -> usize {
        match probe {
            Probe::AtMost(Cut::Before(key)) if self.leaning_up() == 0 => self.count_keys(
                key,
                #[inline(always)]
                |keys| lanes.count_in_steps(keys, key),
            ),
            Probe::AtMost(cut) | Probe::Below(cut) => {
                self.count_up_to(lanes, cut, move |slot| probe.counts(self.get(slot)))
            }
        }
    }

    /// How many slots of a sorted column count. All those with keys below the cut's do, and none
    /// above it. `counts` tells of the others.
    #[inline(always)]
    pub(crate) fn count_up_to(
        self,
        lanes: impl Lanes,
        cut: Cut<K>,
        counts: impl Fn(usize) -> bool,
    ) -> usize {
        let most = match stored_key(cut) {
            None => self.len,
            Some(key) => {
                let most = self.count_keys(
                    key,
                    #[inline(always)]
                    |keys| lanes.count(keys, key),
                );
                // With no slot before it, this looks at the first, whose key is then above.
                if self.keys.get(most.saturating_sub(1)) != Some(&key) {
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
    pub(crate) fn count_near(self, lanes: impl Lanes, cut: Cut<K>) -> usize {
        match stored_key(cut) {
            Some(key) => self.count_keys(
                key,
                #[inline(always)]
                |keys| lanes.count(keys, key),
            ),
            None => self.len,
        }
    }

    /// How many slots of a sorted column store a key that is not above this one, or `Start`.
    #[inline(always)]
    fn count_keys(self, key: K, count_padded: impl FnOnce(&[K; WIDTH]) -> usize) -> usize {
        match self.keys.first_chunk() {
            Some(keys) if padding::<K>().is_some() => count_padded(keys).min(self.len),
            _ => count_unpadded(self.keys, self.marks, self.len, key),
        }
    }

    /// The slots whose cuts the probe does not count. The column may be in any order.
    #[inline(always)]
    pub(crate) fn beyond(self, lanes: impl Lanes, probe: Probe<K>) -> u32 {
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
    fn compare(self, lanes: impl Lanes, relation: Relation, key: K) -> u32 {
        match self.keys.first_chunk() {
            Some(keys) => lanes.compare(keys, relation, key),
            None => compare_singly(self.keys, relation, key),
        }
    }
}

#[inline(never)]
fn count_unpadded<K: Key>(keys: &[K], marks: u64, len: usize, key: K) -> usize {
    let marks = if padding::<K>().is_some() { 0 } else { marks };
    let cuts = Cuts { keys, marks, len };
    let starts = (cuts.keyless() & !cuts.leaning_up()).count_ones() as usize;
    let ends = (cuts.keyless() & cuts.leaning_up()).count_ones() as usize;
    let keyed = keys.get(starts..len - ends).unwrap_or_default();
    starts + keyed.partition_point(|&own| own <= key)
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
