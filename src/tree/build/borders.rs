//! The borders of one side of a bulk build: packed, sorted and split.

use std::ops::Range;

use prefetch_index::prefetch_index;

use crate::tree::border::Side;
use crate::vocabulary::{Cut, Point, Weight, sort_by_key};

/// Into so many parts the borders of a large build are split. To write to more places at a time is slower.
const PARTS: usize = 64;

const LEANS_UP: u32 = 1 << 31;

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
    #[inline]
    fn cut(&self) -> Cut<K> {
        match self.tag {
            ..LEANS_UP => Cut::Before(self.key),
            _ => Cut::After(self.key),
        }
    }

    #[inline]
    fn unpacked<C>(&self, cut: C) -> (C, W, usize) {
        (cut, self.weight, (self.tag & !LEANS_UP) as usize)
    }
}

pub(super) trait Unpacked<K, W>:
    ExactSizeIterator<Item = (Cut<K>, W, usize)> + Clone
{
}

impl<K, W, I: ExactSizeIterator<Item = (Cut<K>, W, usize)> + Clone> Unpacked<K, W> for I {}

/// The lower borders and the upper ones.
pub(super) type Sides<K, W> = [Borders<K, W>; 2];

/// Borders of one side: in the order of the items, until they are sorted.
pub(super) struct Borders<K, W> {
    keyed: Vec<Record<K, W>>,
    unbounded: Vec<Record<(), W>>,
    side: Side,
    /// Whether some border with a key leans down, and whether some leans up.
    leanings: [bool; 2],
    came_sorted: bool,
}

impl<K: Point, W: Weight> Borders<K, W> {
    pub(super) fn with_capacity(side: Side, items: usize) -> Self {
        Self {
            keyed: Vec::with_capacity(items),
            unbounded: Vec::new(),
            side,
            leanings: [false; 2],
            came_sorted: false,
        }
    }

    #[inline]
    pub(super) fn push(&mut self, cut: Cut<K>, index: usize, weight: W) {
        let tag = index as u32 | if cut.leans_up() { LEANS_UP } else { 0 };
        match cut.key() {
            Some(key) => {
                self.leanings[usize::from(cut.leans_up())] = true;
                self.keyed.push(Record { key, tag, weight });
            }
            None => self.unbounded.push(Record {
                key: (),
                tag,
                weight,
            }),
        }
    }

    /// Whether lower borders came in the order of their keys. If all lean one way, that sorts them.
    pub(super) fn came_in_order(&mut self) -> bool {
        let is_rising = self.keyed.is_sorted_by_key(|record| record.key);
        self.came_sorted = is_rising && self.leanings != [true; 2];
        is_rising
    }

    /// The key of the latest lower border, if all came in order and have keys.
    pub(super) fn latest_in_order(&mut self) -> Option<K> {
        let latest = self.keyed.last()?.key;
        (self.unbounded.is_empty() && self.came_in_order()).then_some(latest)
    }

    pub(super) fn came_sorted(&self) -> bool {
        self.came_sorted
    }

    /// Sorts by key alone, and then puts each group of equal keys in order.
    pub(super) fn sort(&mut self) {
        if self.came_sorted {
            return;
        }
        sort_keys(&mut self.keyed);
        // `chunk_by_mut` takes three times the instructions to pass the keys that stand alone.
        let mut rest = &mut self.keyed[..];
        while let Some(first) = first_tie(rest) {
            let key = rest[first].key;
            let ties = rest[first..].iter().take_while(|it| { it.key } == key);
            let (passed, later) = rest.split_at_mut(first + ties.count());
            sort_ties(&mut passed[first..]);
            rest = later;
        }
        sort_ties(&mut self.unbounded);
    }

    /// Takes all the borders, and leaves the room.
    pub(super) fn take(&mut self) -> Self {
        self.take_from(0)
    }

    /// Takes the sorted borders from a key on. None may lie before every key.
    pub(super) fn split_off(&mut self, key: K) -> Self {
        self.take_from(self.keyed.partition_point(|record| { record.key } < key))
    }

    fn take_from(&mut self, position: usize) -> Self {
        Self {
            keyed: self.keyed.drain(position..).collect(),
            unbounded: std::mem::take(&mut self.unbounded),
            ..*self
        }
    }

    /// Keeps only the borders that were split off, now that so many items before them are gone.
    pub(super) fn restart(&mut self, later: Self, gone: usize) {
        later.keyed.clone_into(&mut self.keyed);
        self.unbounded = later.unbounded;
        if self.side == Side::Lower {
            self.keyed.iter_mut().for_each(|it| it.tag -= gone as u32);
        }
    }

    /// Keys that cut the borders of both sides into parts of about one size, as a search tree:
    /// the children of node `n` are `2n` and `2n + 1`. Some border must have a key.
    pub(super) fn splitters(sides: &[Self; 2]) -> [K; PARTS] {
        let stride = (sides[0].keyed.len() + sides[1].keyed.len()).div_ceil(32 * PARTS);
        let mut sample = Vec::new();
        for side in sides {
            sample.extend(side.keyed.iter().step_by(stride));
        }
        sort_keys(&mut sample);
        std::array::from_fn(|node| {
            let level = 1 << node.max(1).ilog2();
            sample[(node % level * 2 + 1) * sample.len() / (2 * level)].key
        })
    }

    /// The parts, from the lowest keys on.
    pub(super) fn split(self, splitters: &[K; PARTS]) -> Vec<Self> {
        let empty = |_| Self::with_capacity(self.side, self.keyed.len() / PARTS * 4 / 3);
        let mut parts: [Self; PARTS] = std::array::from_fn(empty);
        for record @ &Record { key, .. } in &self.keyed {
            let child = |node: usize, _| 2 * node + usize::from(splitters[node % PARTS] <= key);
            parts[(0..PARTS.ilog2()).fold(1, child) % PARTS]
                .keyed
                .push(*record);
        }
        parts[[0, PARTS - 1][self.side as usize]].unbounded = self.unbounded;
        parts.into()
    }

    pub(super) fn len(&self) -> usize {
        self.keyed.len() + self.unbounded.len()
    }

    /// Those of [`get`](Self::get) for some positions: of the borders with keys, and of those without.
    #[inline]
    pub(super) fn within(
        &self,
        Range { start, end }: Range<usize>,
    ) -> (impl Unpacked<K, W>, impl Unpacked<K, W>) {
        let (keyed, unbounded) = (&self.keyed, &self.unbounded);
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

    /// Another core may have sorted them.
    #[inline]
    pub(super) fn prefetch(&self, positions: Range<usize>) {
        let step = (64 / size_of::<Record<K, W>>()).max(1);
        positions
            .step_by(step)
            .for_each(|at| prefetch_index(&self.keyed, at));
    }

    /// The first position with a key, the first without, and the cut there.
    #[inline]
    fn layout(&self) -> (usize, usize, Cut<K>) {
        match self.side {
            Side::Lower => (self.unbounded.len(), 0, Cut::Start),
            Side::Upper => (0, self.keyed.len(), Cut::End),
        }
    }

    /// The cut, weight and index of the border at this position.
    #[inline]
    pub(super) fn get(&self, position: usize) -> Option<(Cut<K>, W, usize)> {
        let (keyed, unbounded) = (&self.keyed, &self.unbounded);
        let (keyed_from, unbounded_from, keyless) = self.layout();
        Some(match keyed.get(position.wrapping_sub(keyed_from)) {
            Some(it) => it.unpacked(it.cut()),
            None => unbounded.get(position - unbounded_from)?.unpacked(keyless),
        })
    }
}

fn sort_keys<K: Point, W: Weight>(records: &mut [Record<K, W>]) {
    sort_by_key(records, |record| record.key);
}

/// The first of two neighbours with one key.
#[inline]
fn first_tie<K: Point, W: Copy>(records: &[Record<K, W>]) -> Option<usize> {
    let (&Record { mut key, .. }, later) = records.split_first()?;
    (later.iter()).position(|it| std::mem::replace(&mut key, it.key) == { it.key })
}

#[inline]
fn sort_ties<K: Copy, W: Weight>(records: &mut [Record<K, W>]) {
    if records.len() > 1 {
        records.sort_unstable_by(|&Record { tag, weight, .. }, &other| {
            (tag.cmp(&{ other.tag })).then_with(|| weight.order(&{ other.weight }))
        });
    }
}
