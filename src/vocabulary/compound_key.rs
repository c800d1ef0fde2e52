//! Pairs, triples and arrays of keys. They go by their first part, and then by the next.

use std::any::Any;

use super::cut::leaps::{around, last, neighbour};
use super::key::{Key, Leaps};

impl<A: Key, B: Key> Key for (A, B) {
    const LEAPS: Option<Leaps<Self>> = Leaps::<Self>::OF_PARTS;

    fn lowest() -> Option<Self> {
        A::lowest().zip(B::lowest())
    }

    fn highest() -> Option<Self> {
        A::highest().zip(B::highest())
    }

    fn successor(self) -> Option<Self> {
        carry_pair(
            self,
            [B::highest(), B::lowest()],
            A::successor,
            B::successor,
        )
    }

    fn predecessor(self) -> Option<Self> {
        carry_pair(
            self,
            [B::lowest(), B::highest()],
            A::predecessor,
            B::predecessor,
        )
    }

    fn is_countable() -> bool {
        A::is_countable() && B::is_countable()
    }

    fn for_each_part(&mut self, visit: &mut dyn FnMut(&mut dyn Any)) {
        self.0.for_each_part(visit);
        self.1.for_each_part(visit);
    }
}

/// Steps the second part, or if that is at the `limit` the first, and has the second start again.
fn carry_pair<A, B: PartialEq + Copy>(
    (first, second): (A, B),
    [limit, restart]: [Option<B>; 2],
    step_first: impl Fn(A) -> Option<A>,
    step_second: impl Fn(B) -> Option<B>,
) -> Option<(A, B)> {
    match limit == Some(second) {
        true => step_first(first).zip(restart),
        false => Some((first, step_second(second)?)),
    }
}

fn nested<A, B, C>((a, b, c): (A, B, C)) -> ((A, B), C) {
    ((a, b), c)
}

fn flat<A, B, C>(((a, b), c): ((A, B), C)) -> (A, B, C) {
    (a, b, c)
}

impl<A: Key, B: Key, C: Key> Key for (A, B, C) {
    const LEAPS: Option<Leaps<Self>> = Leaps::<Self>::OF_PARTS;

    fn lowest() -> Option<Self> {
        Key::lowest().map(flat)
    }

    fn highest() -> Option<Self> {
        Key::highest().map(flat)
    }

    fn successor(self) -> Option<Self> {
        nested(self).successor().map(flat)
    }

    fn predecessor(self) -> Option<Self> {
        nested(self).predecessor().map(flat)
    }

    fn is_countable() -> bool {
        <((A, B), C)>::is_countable()
    }

    fn for_each_part(&mut self, visit: &mut dyn FnMut(&mut dyn Any)) {
        self.0.for_each_part(visit);
        self.1.for_each_part(visit);
        self.2.for_each_part(visit);
    }
}

/// Steps the last part that is not at the `limit`, and has those after it start again.
fn carry<K: Key, const N: usize>(
    mut parts: [K; N],
    [limit, restart]: [Option<K>; 2],
    step: impl Fn(K) -> Option<K>,
) -> Option<[K; N]> {
    let at = parts.iter().rposition(|&part| Some(part) != limit)?;
    parts[at] = step(parts[at])?;
    for part in &mut parts[at + 1..] {
        *part = restart?;
    }
    Some(parts)
}

impl<K: Key, const N: usize> Key for [K; N] {
    const LEAPS: Option<Leaps<Self>> = Leaps::<Self>::OF_PARTS;

    fn lowest() -> Option<Self> {
        Some([K::lowest()?; N])
    }

    fn highest() -> Option<Self> {
        Some([K::highest()?; N])
    }

    fn successor(self) -> Option<Self> {
        carry(self, [K::highest(), K::lowest()], K::successor)
    }

    fn predecessor(self) -> Option<Self> {
        carry(self, [K::lowest(), K::highest()], K::predecessor)
    }

    fn is_countable() -> bool {
        K::is_countable()
    }

    fn for_each_part(&mut self, visit: &mut dyn FnMut(&mut dyn Any)) {
        self.iter_mut().for_each(|part| part.for_each_part(visit));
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
    const OF_PARTS: Option<Self> = Self {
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
    const OF_PARTS: Option<Self> = Self {
        around: |key| Some(around(nested(key))?.map(flat)),
        neighbour: |key, above| neighbour(nested(key), above).map(flat),
        last: || last().map(flat),
    }
    .only_if(<((A, B), C)>::LEAPS.is_some());
}

impl<K: Key, const N: usize> Leaps<[K; N]> {
    const OF_PARTS: Option<Self> = Self {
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
