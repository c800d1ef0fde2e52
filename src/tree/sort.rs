//! Sorts the borders of a bulk build.

use std::ops::Range;

use super::borders::{Border, Side};
use crate::vocabulary::{Cut, Key, Weight, compare};

/// Below this many borders, handing work to another thread costs more than it saves.
const PARALLEL_BORDERS: usize = 4096;

const LEANS_UP: u32 = 1 << 31;

/// A border in as few bytes as will do, since sorting is mostly moving them.
#[derive(Clone, Copy)]
struct Record<K, W> {
    key: K,
    /// [`LEANS_UP`] and the item's index, which between them order the borders at one key.
    tag: u32,
    weight: W,
}

/// The borders of one side, in the order of the items.
pub(crate) struct Unsorted<K, W> {
    keyed: Vec<Record<K, W>>,
    unbounded: Vec<Record<(), W>>,
}

/// The borders of one side, in search order.
pub(crate) struct Sorted<K, W> {
    records: Unsorted<K, W>,
    side: Side,
    first_serial: u64,
}

impl<K: Key, W: Weight> Unsorted<K, W> {
    pub(crate) fn with_capacity(items: usize) -> Self {
        Self {
            keyed: Vec::with_capacity(items),
            unbounded: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, cut: Cut<K>, index: usize, weight: W) {
        let tag = index as u32 | if cut.leans_up() { LEANS_UP } else { 0 };
        match cut.key() {
            Some(key) => self.keyed.push(Record { key, tag, weight }),
            None => self.unbounded.push(Record {
                key: (),
                tag,
                weight,
            }),
        }
    }
}

impl<K: Key, W: Weight> Sorted<K, W> {
    /// The border at this position, with its weight and its item's index.
    #[inline(always)]
    fn item(&self, position: usize) -> Option<(Border<K>, W, u32)> {
        let Unsorted { keyed, unbounded } = &self.records;
        let (keyed_from, unbounded_from, keyless) = match self.side {
            Side::Lower => (unbounded.len(), 0, Cut::Start),
            Side::Upper => (0, keyed.len(), Cut::End),
        };
        let (cut, tag, weight) = match keyed.get(position.wrapping_sub(keyed_from)) {
            Some(&Record { key, tag, weight }) if tag < LEANS_UP => (Cut::Before(key), tag, weight),
            Some(&Record { key, tag, weight }) => (Cut::After(key), tag, weight),
            None => unbounded
                .get(position - unbounded_from)
                .map(|it| (keyless, it.tag, it.weight))?,
        };
        let index = tag & !LEANS_UP;
        let border = Border::new(cut, self.side, self.first_serial + u64::from(index));
        Some((border, weight, index))
    }

    #[inline]
    pub(crate) fn border(&self, position: usize) -> Option<Border<K>> {
        self.item(position).map(|(border, ..)| border)
    }

    /// Those of the positions that hold a border below `limit`.
    pub(crate) fn trim(&self, positions: Range<usize>, limit: Option<Border<K>>) -> Range<usize> {
        let is_below = |border: Border<K>| limit.is_none_or(|limit| border < limit);
        let last = positions
            .clone()
            .rfind(|&position| self.border(position).is_some_and(is_below));
        positions.start..last.map_or(positions.start, |last| last + 1)
    }

    #[inline(always)]
    pub(crate) fn items(
        &self,
        positions: Range<usize>,
    ) -> impl Iterator<Item = (Border<K>, W, u32)> {
        positions.filter_map(|position| self.item(position))
    }
}

/// Sorts both sides on the current rayon pool. Item `i` gets the serial number `first_serial + i`.
pub(crate) fn sort_sides<K: Key, W: Weight>(
    mut lowers: Unsorted<K, W>,
    mut uppers: Unsorted<K, W>,
    first_serial: u64,
) -> (Sorted<K, W>, Sorted<K, W>) {
    if lowers.keyed.len() < PARALLEL_BORDERS {
        sort(&mut lowers.keyed, 1);
        sort(&mut uppers.keyed, 1);
    } else {
        let threads = rayon::current_num_threads().div_ceil(2);
        rayon::join(
            || sort(&mut lowers.keyed, threads),
            || sort(&mut uppers.keyed, threads),
        );
    }
    let sorted = |records, side| Sorted {
        records,
        side,
        first_serial,
    };
    (sorted(lowers, Side::Lower), sorted(uppers, Side::Upper))
}

/// Sorts by key alone, which needs no branches, and then puts each group of equal keys in order.
fn sort<K: Key, W: Weight>(records: &mut [Record<K, W>], threads: usize) {
    sort_by_key(records, threads);
    for equal in records.chunk_by_mut(|left, right| left.key == right.key) {
        equal.sort_unstable_by_key(|record| record.tag);
    }
}

/// The standard sort outruns rayon's on one thread, so this splits only to give each thread a part.
fn sort_by_key<K: Key, W: Weight>(records: &mut [Record<K, W>], threads: usize) {
    let by_key = |left: &Record<K, W>, right: &Record<K, W>| compare(left.key, right.key);
    if threads < 2 || records.len() < PARALLEL_BORDERS || records.is_sorted_by_key(|it| it.key) {
        return records.sort_unstable_by(by_key);
    }
    let (below, _, above) = records.select_nth_unstable_by(records.len() / 2, by_key);
    rayon::join(
        || sort_by_key(below, threads / 2),
        || sort_by_key(above, threads.div_ceil(2)),
    );
}
