use super::lanes::{Lanes, Relation, WIDTH};
use crate::vocabulary::{Cut, Key};

/// A mask of the first `count` slots.
#[inline(always)]
pub(crate) fn first_slots(count: usize) -> u32 {
    ((1_u64 << count) - 1) as u32
}

/// Moves `column[at..len]` up by one slot, and puts `item` in the gap.
#[inline]
pub(crate) fn insert_slot<T: Copy>(column: &mut [T; WIDTH], len: usize, at: usize, item: T) {
    column.copy_within(at..len, at + 1);
    column[at] = item;
}

/// Moves `column[at + 1..len]` down by one slot.
#[inline]
pub(crate) fn remove_slot<T: Copy>(column: &mut [T; WIDTH], len: usize, at: usize) {
    column.copy_within(at + 1..len, at);
}

/// Which cuts a search counts.
#[derive(Clone, Copy)]
pub(crate) enum Probe<K> {
    Below(Cut<K>),
    AtMost(Cut<K>),
}

impl<K: Key> Probe<K> {
    /// Counts the cuts that lie below a key.
    #[inline(always)]
    pub(crate) fn point(key: K) -> Self {
        Self::AtMost(Cut::Before(key))
    }

    #[inline]
    fn counts(self, cut: Cut<K>) -> bool {
        match self {
            Self::Below(probe) => cut < probe,
            Self::AtMost(probe) => cut <= probe,
        }
    }
}

/// A column of up to [`WIDTH`] cuts: bare keys for the vector compare, and the rest as bit masks.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Cuts<K> {
    len: u32,
    /// The slots that hold `After` or `End`.
    leaning_up: u32,
    /// The slots that hold `Start` or `End`.
    keyless: u32,
    /// `None` until the first key comes, since a key type offers nothing else to fill slots with.
    keys: Option<[K; WIDTH]>,
}

impl<K: Key> Cuts<K> {
    pub(crate) const EMPTY: Self = Self {
        len: 0,
        leaning_up: 0,
        keyless: 0,
        keys: None,
    };

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.len as usize
    }

    #[inline(always)]
    pub(crate) fn get(&self, slot: usize) -> Cut<K> {
        debug_assert!(slot < self.len());
        let leans_up = self.leaning_up >> slot & 1 == 1;
        match &self.keys {
            Some(keys) if self.keyless >> slot & 1 == 0 => {
                if leans_up {
                    Cut::After(keys[slot])
                } else {
                    Cut::Before(keys[slot])
                }
            }
            _ if leans_up => Cut::End,
            _ => Cut::Start,
        }
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, slot: usize, cut: Cut<K>) {
        let with_bit = |mask: u32, bit: bool| mask & !(1 << slot) | u32::from(bit) << slot;
        self.leaning_up = with_bit(self.leaning_up, cut.leans_up());
        self.keyless = with_bit(self.keyless, cut.key().is_none());
        match (cut.key(), &mut self.keys) {
            (Some(key), Some(keys)) => keys[slot] = key,
            (Some(key), unfilled) => *unfilled = Some([key; WIDTH]),
            (None, _) => {}
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, cut: Cut<K>) {
        self.set(self.len(), cut);
        self.len += 1;
    }

    #[inline]
    pub(crate) fn insert(&mut self, slot: usize, cut: Cut<K>) {
        let (len, kept) = (self.len(), first_slots(slot));
        let open = |mask: u32| mask & kept | (mask & !kept) << 1;
        (self.leaning_up, self.keyless) = (open(self.leaning_up), open(self.keyless));
        if let Some(keys) = &mut self.keys {
            keys.copy_within(slot..len, slot + 1);
        }
        self.set(slot, cut);
        self.len += 1;
    }

    #[inline]
    pub(crate) fn remove(&mut self, slot: usize) {
        let (len, kept) = (self.len(), first_slots(slot));
        let close = |mask: u32| mask & kept | mask >> 1 & !kept;
        (self.leaning_up, self.keyless) = (close(self.leaning_up), close(self.keyless));
        if let Some(keys) = &mut self.keys {
            remove_slot(keys, len, slot);
        }
        self.len -= 1;
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = len as u32;
        self.leaning_up &= first_slots(len);
        self.keyless &= first_slots(len);
    }

    /// The highest cut, or `Start` if there is none.
    pub(crate) fn highest(&self) -> Cut<K> {
        (0..self.len())
            .rev()
            .fold(Cut::Start, |highest, slot| highest.max(self.get(slot)))
    }

    /// How many cuts the probe counts. The column must be sorted.
    #[inline(always)]
    pub(crate) fn count(&self, lanes: impl Lanes, probe: Probe<K>) -> usize {
        match self.counted(lanes, probe) {
            Some(mask) => mask.trailing_ones() as usize,
            None => self.bisect(probe),
        }
    }

    /// The slots whose cuts the probe does not count. The column may be in any order.
    #[inline(always)]
    pub(crate) fn beyond(&self, lanes: impl Lanes, probe: Probe<K>) -> u32 {
        let one_by_one = || {
            (0..self.len())
                .map(|i| u32::from(probe.counts(self.get(i))) << i)
                .sum()
        };
        !self.counted(lanes, probe).unwrap_or_else(one_by_one) & first_slots(self.len())
    }

    fn bisect(&self, probe: Probe<K>) -> usize {
        let (mut first, mut len) = (0, self.len());
        while len > 0 {
            let half = len / 2;
            first += usize::from(probe.counts(self.get(first + half))) * (len - half);
            len = half;
        }
        first
    }

    /// The slots whose cuts the probe counts, if vectors can tell.
    #[inline(always)]
    fn counted(&self, lanes: impl Lanes, probe: Probe<K>) -> Option<u32> {
        let keys = self.keys.as_ref()?;
        let keyed = first_slots(self.len()) & !self.keyless;
        // Of the cuts at the probe's own key, the ones that count.
        let (key, ties) = match probe {
            Probe::Below(Cut::Before(key)) => (key, 0),
            Probe::Below(Cut::After(key)) | Probe::AtMost(Cut::Before(key)) => {
                (key, keyed & !self.leaning_up)
            }
            Probe::AtMost(Cut::After(key)) => (key, keyed),
            _ => return None,
        };
        // Most trees hold one style of interval, so one compare will do, and the branch is foreseen.
        let counted = if ties == keyed {
            lanes.compare(keys, Relation::AtMost, key)?
        } else if ties == 0 {
            lanes.compare(keys, Relation::Below, key)?
        } else {
            lanes.compare(keys, Relation::Below, key)?
                | lanes.compare(keys, Relation::AtMost, key)? & ties
        };
        Some(counted & keyed | self.keyless & !self.leaning_up)
    }
}
