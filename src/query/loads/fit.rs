//! The earliest or latest window that stays within a limit.
//!
//! A search goes from one *room* to the next: a longest stretch that is within the limit. Where
//! rooms are far shorter than the window, it jumps past the furthest excess in the window instead.

use std::ops::{ControlFlow, RangeBounds};

use super::goal::{Cap, Goal};
use super::stretches::Stretches;
use crate::tree::Tree;
use crate::vocabulary::{Cut, Interval, Measure, Tally, Weight, check_weight, retreat_towards};

impl<K: Measure, V, W: Weight> Tree<K, V, W> {
    /// The earliest `start` such that `start..start + length` lies in `within`, and no
    /// [`sum_at`](Self::sum_at) there exceeds `limit` in any component.
    ///
    /// ```
    /// // Cores and gigabytes in use.
    /// let jobs = zipseg::Tree::from_weighted([(0..5, [6_u32, 8], ()), (7..9, [2, 30], ())])?;
    /// assert_eq!(jobs.first_fit(0..24, 2_u32, [4, 16]), Some(5));
    /// assert_eq!(jobs.first_fit(0..24, 3_u32, [4, 16]), Some(9));
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    ///
    /// It takes O(log n) for each `length` that it passes, and about a walk of the
    /// [`profile`](Self::profile) at most. It needs that walk where components take turns over
    /// the limit.
    ///
    /// A window may end with the very last key. A length of zero fits at the first key of `within`.
    /// `None` also means that the length is negative or NaN, or that no fitting key is the
    /// earliest, as with `..` on `Instant`.
    pub fn first_fit(
        &self,
        within: impl RangeBounds<K>,
        length: K::Length,
        limit: W::Sum,
    ) -> Option<K> {
        let cap = Cap { added: None, limit };
        self.earliest_start(Interval::asked_for_load(&within)?, length, &cap)
    }

    /// The earliest `start` at which inserting `start..start + length` with this weight would keep
    /// [`sum_at`](Self::sum_at) within `capacity` on all of its keys, in every component.
    ///
    /// It is otherwise as [`first_fit`](Self::first_fit). A weight that is not finite has no slot.
    ///
    /// ```
    /// let cores = zipseg::Tree::from_weighted([(0..10, 3_u32, "render")])?;
    /// assert_eq!(cores.first_slot(0..20, 5_u32, 2, 4), Some(10));
    /// assert_eq!(cores.last_slot(0..20, 5_u32, 2, 4), Some(15));
    /// assert_eq!(cores.first_slot(0..20, 5_u32, 6, 5), None);
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn first_slot(
        &self,
        within: impl RangeBounds<K>,
        length: K::Length,
        weight: W,
        capacity: W::Sum,
    ) -> Option<K> {
        let cap = slot_cap::<K, W>(length, weight, capacity)?;
        self.earliest_start(Interval::asked_for_load(&within)?, length, &cap)
    }

    /// As [`first_slot`](Self::first_slot), but the latest such `start`.
    pub fn last_slot(
        &self,
        within: impl RangeBounds<K>,
        length: K::Length,
        weight: W,
        capacity: W::Sum,
    ) -> Option<K> {
        let cap = slot_cap::<K, W>(length, weight, capacity)?;
        self.latest_start(Interval::asked_for_load(&within)?, length, &cap)
    }

    fn earliest_start(&self, within: Interval<K>, length: K::Length, cap: &Cap<W>) -> Option<K> {
        if length == K::ZERO_LENGTH {
            return first_key_above(within.from);
        }
        let (mut pace, mut jumps) = (Pace::new(length)?, self.most_stretches());
        let mut stretches = Stretches::new(self, Some(within));
        loop {
            let from = stretches.seek(&Goal::Within(cap))?.latest();
            let start = from.key()?;
            let to = window_end(start, length).filter(|&to| !within.to.has_key_until(to))?;
            let excess = stretches.seek(&Goal::Over(cap));
            if excess.is_none_or(|excess| !excess.has_key_until(to)) {
                return first_key_above(from);
            }
            if pace.is_slow(start) {
                let (past, _) = self.last_stretch(Interval { from, to }, Goal::Over(cap))?;
                let rest = Some(Interval {
                    from: past,
                    ..within
                });
                let rest = jumps
                    .next()
                    .and(rest)
                    .filter(|_| past.has_key_until(within.to));
                stretches = Stretches::new(self, rest);
            }
        }
    }

    fn latest_start(&self, mut within: Interval<K>, length: K::Length, cap: &Cap<W>) -> Option<K> {
        if length == K::ZERO_LENGTH {
            return within
                .to
                .earliest()
                .key()
                .filter(|_| within.to.earliest().leans_up());
        }
        let (mut pace, mut jumps) = (Pace::new(length)?, self.most_stretches());
        loop {
            let mut room_end = None;
            let stop = self.search_back(within, Goal::Within(cap), |goal, end, _| {
                let Some(to) = room_end.take() else {
                    (room_end, *goal) = (Some(end.min(within.to)), Goal::Over(cap));
                    return None;
                };
                *goal = Goal::Within(cap);
                match last_start_in(Interval { from: end, to }, length) {
                    Some(start) => Some(ControlFlow::Break(start)),
                    None => pace
                        .is_slow(to.key()?)
                        .then_some(ControlFlow::Continue([end, to])),
                }
            });
            let [room_start, to] = match stop {
                Some(ControlFlow::Break(start)) => return Some(start),
                Some(ControlFlow::Continue(room)) => room,
                None => {
                    return last_start_in(
                        Interval {
                            to: room_end?,
                            ..within
                        },
                        length,
                    );
                }
            };
            let start = last_start_in(Interval { to, ..within }, length);
            if start.is_none() && first_key_above(within.from).is_some() {
                return None;
            }
            let window = start.map(|start| Interval {
                from: Cut::Before(start),
                to,
            });
            let excess = Stretches::new(self, window).seek(&Goal::Over(cap));
            let end = excess.map_or(room_start, |excess| excess.min(room_start));
            jumps.next()?;
            within.to = Some(end).filter(|&end| within.from.has_key_until(end))?;
        }
    }
}

/// An empty window meets no key, so there the weight alone must be within the capacity.
fn slot_cap<K: Measure, W: Weight>(length: K::Length, weight: W, limit: W::Sum) -> Option<Cap<W>> {
    let added = Some(check_weight(weight).ok()?.to_tally());
    Some(Cap { added, limit }).filter(|cap| length != K::ZERO_LENGTH || cap.admits(&Tally::zero()))
}

/// Notices when many rooms in a row lie within one window.
struct Pace<K: Measure> {
    length: K::Length,
    rooms: u32,
    mark: Option<K>,
}

impl<K: Measure> Pace<K> {
    /// A jump costs about as much as passing so many rooms.
    const ROOMS: u32 = if cfg!(test) { 2 } else { 16 };

    fn new(length: K::Length) -> Option<Self> {
        let (rooms, mark) = (0, None);
        (length > K::ZERO_LENGTH).then_some(Self {
            length,
            rooms,
            mark,
        })
    }

    /// Hears of a room at this key that was too short.
    #[inline]
    fn is_slow(&mut self, key: K) -> bool {
        let mark = *self.mark.get_or_insert(key);
        self.rooms += 1;
        if self.rooms < Self::ROOMS {
            return false;
        }
        (self.rooms, self.mark) = (0, None);
        let passed = if mark < key {
            mark.distance_to(key)
        } else {
            key.distance_to(mark)
        };
        passed.is_some_and(|passed| passed < self.length)
    }
}

#[inline]
fn window_end<K: Measure>(start: K, length: K::Length) -> Option<Cut<K>> {
    if let Some(end) = start.advance(length) {
        // A tiny length may vanish when it is added to a large float.
        return Some(Cut::Before(end).max(Cut::After(start)));
    }
    // The very last key is as long as the step up to it.
    let last = Cut::<K>::End.earliest().key()?;
    let step = last.predecessor()?.distance_to(last)?;
    (K::add_lengths(start.distance_to(last)?, step)? == length).then_some(Cut::End)
}

/// The latest start of a window that lies in the room.
#[inline]
fn last_start_in<K: Measure>(room: Interval<K>, length: K::Length) -> Option<K> {
    let fits = |&start: &K| {
        let to = window_end(start, length);
        room.from <= Cut::Before(start) && to.is_some_and(|to| !room.to.has_key_until(to))
    };
    let first = first_key_above(room.from);
    if first.is_some_and(|first| !fits(&first)) {
        return None;
    }
    let back_from = |end: K| {
        let towards_start = || retreat_towards(room.from.key()?, end, length);
        end.retreat(length).or_else(towards_start)
    };
    let guess = match room.to.latest() {
        Cut::End => back_from(room.to.earliest().key()?).map(|it| it.successor().unwrap_or(it)),
        to => back_from(to.key()?),
    };
    // Floats round, so the guess may be a step or two too late.
    let tries = std::iter::successors(guess, |start| start.predecessor());
    tries.take(4).find(fits).or(first)
}

fn first_key_above<K: Measure>(cut: Cut<K>) -> Option<K> {
    match cut.latest() {
        Cut::Before(key) => Some(key),
        _ => None,
    }
}
