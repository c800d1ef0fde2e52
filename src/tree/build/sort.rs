//! Sorts the borders of a bulk build.

use std::ops::Range;

use crate::tree::border::Side;
use crate::vocabulary::{Cut, Key, Weight, compare, sort_by_key};

/// Below this many borders, handing work to another thread costs more than it saves.
const PARALLEL_BORDERS: usize = 4096;

const LEANS_UP: u32 = 1 << 31;

/// Where a build may run.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Threads {
    /// It never touches rayon.
    Caller,
    Pool,
}

/// A border in as few bytes as will do, since sorting is mostly moving them.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
struct Record<K, W> {
    key: K,
    /// [`LEANS_UP`] and an index, which with the weight order the borders at one key.
    tag: u32,
    weight: W,
}

impl<K: Copy, W: Copy> Record<K, W> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cut(&self) -> Cut<K> {
        match self.tag {
            ..LEANS_UP => Cut::Before(self.key),
            _ => Cut::After(self.key),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpacked<C>(&self, cut: C) -> (C, W, usize) {
        (cut, self.weight, (self.tag & !LEANS_UP) as usize)
    }
}

pub(super) trait Borders<K, W>:
    ExactSizeIterator<Item = (Cut<K>, W, usize)> + Clone
{
}

impl<K, W, I: ExactSizeIterator<Item = (Cut<K>, W, usize)> + Clone> Borders<K, W> for I {}

/// The borders of one side, in the order of the items.
pub(super) struct Unsorted<K, W> {
    keyed: Vec<Record<K, W>>,
    unbounded: Vec<Record<(), W>>,
}

/// The borders of one side, in search order.
pub(super) struct Sorted<K, W> {
    records: Unsorted<K, W>,
    side: Side,
}

impl<K: Key, W: Weight> Unsorted<K, W> {
    pub(super) fn with_capacity(items: usize) -> Self {
        Self {
            keyed: Vec::with_capacity(items),
            unbounded: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn push(&mut self, cut: Cut<K>, index: usize, weight: W) {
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

    fn is_in_order(&self) -> bool {
        let is_before = |left: &Record<K, W>, right: &Record<K, W>| {
            let (own, other) = (left.key, right.key);
            (own < other) | (own == other) & ({ left.tag } < { right.tag })
        };
        self.keyed.is_sorted_by(is_before)
    }

    /// Sorts by key alone, and then puts each group of equal keys in order.
    fn sort(mut self, side: Side, threads: usize) -> Sorted<K, W> {
        sort_on(&mut self.keyed, threads);
        let keyed = &mut self.keyed[..];
        let mut first = 0;
        while let Some(unique) =
            (keyed[first..].windows(2)).position(|it| { it[0].key } == { it[1].key })
        {
            first += unique;
            let key = keyed[first].key;
            let ties = keyed[first..]
                .iter()
                .take_while(|it| { it.key } == key)
                .count();
            sort_ties(&mut keyed[first..first + ties]);
            first += ties;
        }
        self.into_sorted(side)
    }

    /// Takes the borders with keys as they lie.
    fn into_sorted(mut self, side: Side) -> Sorted<K, W> {
        sort_ties(&mut self.unbounded);
        Sorted {
            records: self,
            side,
        }
    }
}

impl<K: Key, W: Weight> Sorted<K, W> {
    pub(super) fn len(&self) -> usize {
        self.records.keyed.len() + self.records.unbounded.len()
    }

    /// Those of [`get`](Self::get) for some positions: of the borders with keys, and of those without.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn within(
        &self,
        Range { start, end }: Range<usize>,
    ) -> (impl Borders<K, W>, impl Borders<K, W>) {
        let Unsorted { keyed, unbounded } = &self.records;
        let (keyed_from, unbounded_from, keyless) = self.layout();
        let part = |from, len: usize| {
            start.saturating_sub(from).min(len)..end.saturating_sub(from).min(len)
        };
        (
            keyed[part(keyed_from, keyed.len())]
                .iter()
                .map(|it| it.unpacked(it.cut())),
            unbounded[part(unbounded_from, unbounded.len())]
                .iter()
                .map(move |it| it.unpacked(keyless)),
        )
    }

    /// The first position with a key, the first without, and the cut there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn layout(&self) -> (usize, usize, Cut<K>) {
        match self.side {
            Side::Lower => (self.records.unbounded.len(), 0, Cut::Start),
            Side::Upper => (0, self.records.keyed.len(), Cut::End),
        }
    }

    /// The cut, weight and index of the border at this position.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn get(&self, position: usize) -> Option<(Cut<K>, W, usize)> {
        let Unsorted { keyed, unbounded } = &self.records;
        let (keyed_from, unbounded_from, keyless) = self.layout();
        Some(match keyed.get(position.wrapping_sub(keyed_from)) {
            Some(it) => it.unpacked(it.cut()),
            None => unbounded.get(position - unbounded_from)?.unpacked(keyless),
        })
    }
}

pub(super) fn sort_sides<K: Key, W: Weight>(
    lowers: Unsorted<K, W>,
    uppers: Unsorted<K, W>,
    threads: Threads,
) -> [Sorted<K, W>; 2] {
    let threads = match threads == Threads::Pool && lowers.keyed.len() >= PARALLEL_BORDERS {
        true => rayon::current_num_threads(),
        false => 1,
    };
    // Intervals that start in order mostly end nearly in order, which one thread sorts soonest.
    if lowers.is_in_order() {
        return [
            lowers.into_sorted(Side::Lower),
            uppers.sort(Side::Upper, threads.div_ceil(2)),
        ];
    } else if threads == 1 {
        return [lowers.sort(Side::Lower, 1), uppers.sort(Side::Upper, 1)];
    }
    let threads = threads.div_ceil(2);
    // The caller takes a side itself. Its cache has the borders, and it need not be woken.
    let mut sorted = None;
    let lowers = rayon::in_place_scope(|scope| {
        scope.spawn(|_| sorted = Some(uppers.sort(Side::Upper, threads)));
        lowers.sort(Side::Lower, threads)
    });
    [lowers, sorted.expect("a scope waits for its jobs")]
}

#[inline]
fn sort_ties<K: Copy, W: Weight>(records: &mut [Record<K, W>]) {
    if records.len() > 1 {
        records.sort_unstable_by(|&Record { tag, weight, .. }, &other| {
            (tag.cmp(&{ other.tag })).then_with(|| weight.order(&{ other.weight }))
        });
    }
}

/// This splits only to give each thread a part.
fn sort_on<K: Key, W: Weight>(records: &mut [Record<K, W>], threads: usize) {
    let by_key = |left: &Record<K, W>, right: &Record<K, W>| compare(left.key, right.key);
    if threads < 2 || records.len() < PARALLEL_BORDERS || records.is_sorted_by_key(|it| it.key) {
        return sort_by_key(records, |record| record.key);
    }
    let (below, _, above) = records.select_nth_unstable_by(records.len() / 2, by_key);
    rayon::join(
        || sort_on(below, threads / 2),
        || sort_on(above, threads.div_ceil(2)),
    );
}
