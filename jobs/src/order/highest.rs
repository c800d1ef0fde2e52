//! The highest value of each aligned block of a column, by which a scan skips.

use std::ops::Range;

const BITS: usize = 4;
const BLOCK: usize = 1 << BITS;

/// The first level is of blocks of values, and each other of blocks of the level before.
pub struct Highest<T>(Vec<Vec<T>>);

impl<T: Copy + Ord> Highest<T> {
    pub fn of<V>(column: &[V], value: impl Fn(&V) -> T) -> Self {
        let highest = |block: &[V]| block.iter().map(&value).max();
        let first: Vec<T> = column.chunks_exact(BLOCK).filter_map(highest).collect();
        let above = |level: &Vec<T>| {
            let highest = |block: &[T]| block.iter().copied().max();
            (level.len() >= BLOCK).then(|| level.chunks_exact(BLOCK).filter_map(highest).collect())
        };
        Self(std::iter::successors(Some(first), above).collect())
    }

    /// The highest value and the length of each block that starts at a place, from the shortest on.
    #[inline]
    fn blocks_at(&self, place: usize) -> impl Iterator<Item = (T, usize)> {
        (self.0.iter().zip(1..)).map_while(move |(level, height)| {
            let len = 1 << (BITS * height);
            Some((
                *level
                    .get(place / len)
                    .filter(|_| place.is_multiple_of(len))?,
                len,
            ))
        })
    }

    /// The first place from this one on that starts no block whose values are all below `least`.
    #[inline]
    pub fn skip(&self, place: usize, least: T) -> usize {
        match place.is_multiple_of(BLOCK) {
            true => self.skip_blocks(place, least),
            false => place,
        }
    }

    #[inline(never)]
    fn skip_blocks(&self, mut place: usize, least: T) -> usize {
        while let Some((_, len)) = self
            .blocks_at(place)
            .take_while(|block| block.0 < least)
            .last()
        {
            place += len;
        }
        place
    }

    pub fn within(&self, mut range: Range<usize>, value_at: impl Fn(usize) -> T) -> Option<T> {
        let mut highest = None;
        while !range.is_empty() {
            let block = self
                .blocks_at(range.start)
                .take_while(|block| block.1 <= range.len())
                .last();
            let (value, len) = block.unwrap_or_else(|| (value_at(range.start), 1));
            (highest, range.start) = (highest.max(Some(value)), range.start + len);
        }
        highest
    }
}
