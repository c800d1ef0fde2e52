//! Lays a window of some length into a room. Only `advance` decides what fits, since a measure may
//! round.

use std::any::Any;
use std::time::Duration;

use crate::vocabulary::{Cut, Interval, Measure, Point, retreat_towards};

#[inline]
pub(super) fn window_end<K: Measure>(start: K, length: K::Length) -> Option<Cut<K>> {
    if let Some(end) = start.advance(length) {
        // A tiny length may vanish when it is added to a large float.
        return Some(Cut::Before(end).max(Cut::After(start)));
    }
    // The very last key is as long as the step up to it.
    let last = Cut::<K>::End.earliest().key()?;
    let step = last.predecessor()?.distance_to(last)?;
    (K::add_lengths(start.distance_to(last)?, step)? == length).then_some(Cut::End)
}

/// Whether a window fits a room. Any fits one that has no start.
#[inline]
pub(super) fn fits<K: Measure>(room: Interval<K>, length: K::Length) -> bool {
    match (room.from, room.to) {
        (Cut::Before(start), Cut::Before(end))
            if Cut::is_plain_at(start) && Cut::is_plain_at(end) =>
        {
            (start < end) & start.advance(length).is_some_and(|to| to <= end)
        }
        (Cut::Before(start), Cut::End)
            if Cut::is_plain_at(start) && start.advance(length).is_some() =>
        {
            true
        }
        _ => fits_between_any_cuts(room, length),
    }
}

#[inline(never)]
fn fits_between_any_cuts<K: Measure>(room: Interval<K>, length: K::Length) -> bool {
    match room.from.latest() {
        Cut::Before(start) | Cut::After(start) if room.from.has_key_until(room.to) => {
            window_end(start, length).is_some_and(|to| !room.to.has_key_until(to))
        }
        from => from == Cut::Start && from < room.to,
    }
}

/// A length that does not fit a room: if it can be found, the least, and otherwise `too_long`.
#[inline(always)]
pub(super) fn least_misfit<K: Measure>(room: Interval<K>, too_long: K::Length) -> K::Length {
    let just_over = || {
        let (start, end) = (room.from.latest().key()?, room.to.latest().key()?);
        match end.successor() {
            Some(beyond) => start.distance_to(beyond),
            None => start.distance_to(end).and_then(|it| K::add_lengths(it, it)),
        }
    };
    let is_better = |&length: &K::Length| length < too_long && !fits(room, length);
    just_over().filter(is_better).unwrap_or(too_long)
}

/// The ordinal of a length whose type is known to have a distinct one for each.
fn ordinal<Length: 'static>(length: Length) -> Option<i128> {
    macro_rules! by_type {
        ($($type:ty),+) => {$(
            if let Some(length) = (&length as &dyn Any).downcast_ref::<$type>() {
                return length.ordinal();
            }
        )+};
    }
    by_type!(
        i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64, Duration
    );
    None
}

/// Two numbers for a length that is not negative. If the first of one length is at least the second
/// of another, then the one is at least as long as the other.
#[inline]
pub(super) fn grades<K: Measure>(length: K::Length) -> [u128; 2] {
    let between = |low: u128, high: u128| [low.min(u128::MAX - 1), high.max(1)];
    match ordinal(length).zip(ordinal(K::ZERO_LENGTH)) {
        Some((exact, zero)) => between(exact.abs_diff(zero), exact.abs_diff(zero)),
        None => match K::length_to_f64(length)
            .filter(|it| *it >= 0.0)
            .map(|it| it.abs().to_bits().into())
        {
            Some(rounded) => between(rounded, rounded + 1),
            None => between(0, u128::MAX),
        },
    }
}

/// The start of a window that ends with the room, if it can be worked out from that end.
#[inline]
pub(super) fn last_start_in<K: Measure>(room: Interval<K>, length: K::Length) -> Option<K> {
    let back_from = |end: K| {
        let towards_start = || retreat_towards(room.from.key()?, end, length);
        end.retreat(length).or_else(towards_start)
    };
    let guess = match room.to.latest() {
        Cut::End => back_from(room.to.earliest().key()?)
            .map(|it| first_key_above(Cut::After(it)).unwrap_or(it)),
        to => back_from(to.key()?),
    };
    let fits = |&start: &K| {
        let from = Cut::Before(start);
        room.from <= from && fits(Interval { from, ..room }, length)
    };
    // Floats round, so the guess may be a step or two too late.
    let tries = std::iter::successors(guess, |&start| Cut::Before(start).earliest().key());
    tries.take(4).find(fits)
}

pub(super) fn first_key_above<K: Measure>(cut: Cut<K>) -> Option<K> {
    match cut.latest() {
        Cut::Before(key) => Some(key),
        _ => None,
    }
}
