//! The keys that a random test uses, and random ranges over them.

use std::collections::BTreeSet;
use std::ops::Bound::{self, Excluded, Included, Unbounded};

use fastrand::Rng;

use super::oracle::Ends;

pub struct Space<K> {
    /// The keys that ranges end at.
    pub ends: Vec<K>,
    /// The keys that are asked: the ends, their neighbours, and the lowest and highest key.
    pub keys: Vec<K>,
    /// For each of `keys`, how many keys of the type lie below it.
    pub places: Vec<u128>,
}

impl<K: Copy> Space<K> {
    /// For a type whose keys are `key_at(0)` to `key_at(last)`, with ends at the given places.
    pub fn new(last: u128, ends: impl IntoIterator<Item = u128>, key_at: fn(u128) -> K) -> Self {
        let ends: BTreeSet<u128> = ends.into_iter().collect();
        let places: BTreeSet<u128> = ends
            .iter()
            .flat_map(|&end| neighbourhood(end, 1, last))
            .chain([0, last])
            .collect();
        Self {
            ends: ends.into_iter().map(key_at).collect(),
            keys: places.iter().copied().map(key_at).collect(),
            places: places.into_iter().collect(),
        }
    }

    /// Has ends around the lowest key, the highest, the middle one and each of `landmarks`.
    pub fn around(last: u128, landmarks: &[u128], key_at: fn(u128) -> K) -> Self {
        let centres = [&[0, last / 2, last], landmarks].concat();
        let ends = centres
            .into_iter()
            .flat_map(|centre| neighbourhood(centre, 12, last));
        Self::new(last, ends, key_at)
    }

    /// A range of any width with any kind of ends. A few are empty or inverted.
    pub fn any_range(&self, rng: &mut Rng) -> Ends<K> {
        let start = self.any_start(rng);
        let widest = [2, 8, 40, self.ends.len()][rng.usize(..4)];
        let (lower, upper) = self.range_from(start, widest, rng);
        match rng.u8(..32) {
            0 | 1 => (Unbounded, upper),
            2 | 3 => (lower, Unbounded),
            4 => (Unbounded, Unbounded),
            5 => (upper, lower),
            _ => (lower, upper),
        }
    }

    /// A range from `ends[start]` to one of the next `widest` ends, or to itself.
    pub fn range_from(&self, start: usize, widest: usize, rng: &mut Rng) -> Ends<K> {
        let last = self.ends.len() - 1;
        let end = start + rng.usize(..=widest);
        (
            open_or_closed(self.ends[start.min(last)], rng),
            open_or_closed(self.ends[end.min(last)], rng),
        )
    }

    /// Favours the lowest and highest ends, where arithmetic overflows.
    pub fn any_start(&self, rng: &mut Rng) -> usize {
        match rng.u8(..24) {
            0 => rng.usize(..2),
            1 => self.ends.len() - 1 - rng.usize(..2),
            _ => rng.usize(..self.ends.len()),
        }
    }
}

pub fn every_u8() -> Space<u8> {
    Space::new(255, 0..=255, |place| place as u8)
}

pub fn every_i8() -> Space<i8> {
    Space::new(255, 0..=255, |place| (place as i16 - 128) as i8)
}

/// The floats around the infinities, the zero and the ones.
pub fn edge_f64s() -> Space<f64> {
    const ZERO: u128 = f64::INFINITY.to_bits() as u128;
    let one = u128::from(1f64.to_bits());
    Space::around(2 * ZERO, &[ZERO - one, ZERO + one], |place| {
        let size = f64::from_bits(place.abs_diff(ZERO) as u64);
        if place < ZERO { -size } else { size }
    })
}

pub fn i64_at(place: u128) -> i64 {
    i64::MIN.wrapping_add_unsigned(place as u64)
}

pub fn open_or_closed<K>(key: K, rng: &mut Rng) -> Bound<K> {
    if rng.bool() {
        Included(key)
    } else {
        Excluded(key)
    }
}

fn neighbourhood(centre: u128, radius: u128, last: u128) -> impl Iterator<Item = u128> {
    centre.saturating_sub(radius)..=centre.saturating_add(radius).min(last)
}
