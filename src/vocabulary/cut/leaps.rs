//! Keys that intervals hold and that take no time: chrono's leap seconds.
//!
//! **A leap second that no end lies in parts nothing.** What an interval *holds* goes by the methods of
//! `Cut` that end in `exactly`. Whether two ends *differ* goes by `is_apart_from`. A load has no ends of
//! its own, so to it every leap second is nothing, and it goes by the plain methods.

use crate::vocabulary::compound_key::{carry, carry_pair, flat, nested};
use crate::vocabulary::key::Key;

/// What a type of key says of its leap seconds, which its public steps may pass over.
#[derive(Debug)]
pub struct Leaps<K> {
    /// The first and last key of the one that a key lies in.
    pub(crate) around: fn(K) -> Option<[K; 2]>,
    /// The very next key above or below.
    pub(crate) neighbour: fn(K, bool) -> Option<K>,
    /// The very highest key.
    pub(crate) last: fn() -> Option<K>,
}

#[inline]
pub(super) fn around<K: Key>(key: K) -> Option<[K; 2]> {
    (K::LEAPS?.around)(key)
}

#[inline]
pub(super) fn neighbour<K: Key>(key: K, above: bool) -> Option<K> {
    match K::LEAPS {
        Some(leaps) => (leaps.neighbour)(key, above),
        None if above => key.successor(),
        None => key.predecessor(),
    }
}

#[inline]
pub(super) fn last<K: Key>() -> Option<K> {
    match K::LEAPS {
        Some(leaps) => (leaps.last)(),
        None => K::highest(),
    }
}

/// Where a part of a key stops on its way to a neighbour, and where it starts again.
fn turns<K: Key>(above: bool) -> [Option<K>; 2] {
    match above {
        true => [last(), K::lowest()],
        false => [K::lowest(), last()],
    }
}

impl<K> Leaps<K> {
    const fn only_if(self, has_any: bool) -> Option<Self> {
        if has_any { Some(self) } else { None }
    }
}

impl<A: Key, B: Key> Leaps<(A, B)> {
    pub(crate) const OF_PARTS: Option<Self> = Self {
        around: |(a, b)| Some(around(b)?.map(|b| (a, b))),
        neighbour: |key, above| {
            carry_pair(
                key,
                turns(above),
                |a| neighbour(a, above),
                |b| neighbour(b, above),
            )
        },
        last: || last().zip(last()),
    }
    .only_if(A::LEAPS.is_some() || B::LEAPS.is_some());
}

impl<A: Key, B: Key, C: Key> Leaps<(A, B, C)> {
    pub(crate) const OF_PARTS: Option<Self> = Self {
        around: |key| Some(around(nested(key))?.map(flat)),
        neighbour: |key, above| neighbour(nested(key), above).map(flat),
        last: || last().map(flat),
    }
    .only_if(<((A, B), C)>::LEAPS.is_some());
}

impl<K: Key, const N: usize> Leaps<[K; N]> {
    pub(crate) const OF_PARTS: Option<Self> = Self {
        around: |mut key| {
            Some(around(*key.last()?)?.map(|part| {
                key[N - 1] = part;
                key
            }))
        },
        neighbour: |key, above| carry(key, turns(above), |part| neighbour(part, above)),
        last: || Some([last()?; N]),
    }
    .only_if(K::LEAPS.is_some());
}
