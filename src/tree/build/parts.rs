//! Sorts the borders of a large build in parts that fit the cache. The payloads need not be `Send`,
//! so only the caller can deal a part out. Meanwhile the pool sorts the next ones.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, Once};

use super::borders::{Borders, Sides};
use crate::tree::capacity::CACHED_INTERVALS;
use crate::vocabulary::{Point, Weight};

/// Below this many borders, handing work to another thread costs more than it saves.
const PARALLEL_BORDERS: usize = 4096;

/// Where a build may run.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Threads {
    /// It never touches rayon.
    Caller,
    Pool,
}

/// Hands over the sorted lower and upper borders of each part, from the lowest keys on.
pub(super) fn for_each_part<K: Point, W: Weight>(
    mut sides: Sides<K, W>,
    threads: Threads,
    deal: &mut dyn FnMut(&Sides<K, W>),
) {
    let len = sides[0].len();
    // Intervals that start in order mostly end nearly in order, which is sorted soonest as it lies.
    let is_in_order = sides[0].came_in_order();
    let helpers = match threads == Threads::Pool && len >= PARALLEL_BORDERS && !is_in_order {
        true => rayon::current_num_threads() - 1,
        false => 0,
    };
    let is_large = len > 2 * CACHED_INTERVALS && !is_in_order;
    if helpers == 0 && !is_large {
        sides.iter_mut().for_each(Borders::sort);
        return deal(&sides);
    }

    let splitters = is_large.then(|| Borders::splitters(&sides));
    let sides = sides.map(|side| Mutex::new(vec![side]));
    if let Some(splitters) = &splitters {
        let split = |side: usize| {
            let mut parts = lock(&sides[side]);
            *parts = parts.remove(0).split(splitters);
        };
        pipeline(2, helpers, &split, &mut |_| {});
    }

    let [lowers, uppers] = sides.map(|parts| std::mem::take(&mut *lock(&parts)));
    let mut halves = Vec::new();
    for pair in lowers.into_iter().zip(uppers) {
        halves.extend(<[_; 2]>::from(pair).map(|half| Mutex::new(Some(half))));
    }
    let sort = |half: usize| lock(&halves[half]).iter_mut().for_each(Borders::sort);
    let take = |half: usize| lock(&halves[half]).take().expect("a part is dealt once");
    pipeline(halves.len(), helpers, &sort, &mut |half| {
        if half % 2 == 1 {
            deal(&[take(half - 1), take(half)]);
        }
    });
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect("a panic has ended the pipeline")
}

/// Calls `prepare` for each step on any thread, and after it `finish` on the caller's, in order.
fn pipeline(
    steps: usize,
    helpers: usize,
    prepare: &(dyn Fn(usize) + Sync),
    finish: &mut dyn FnMut(usize),
) {
    let (next, prepared) = (
        AtomicUsize::new(0),
        Vec::from_iter((0..steps).map(|_| Once::new())),
    );
    let await_step = |step: usize| prepared[step].call_once(|| prepare(step));
    let prepare_next = || {
        let step = next.fetch_add(1, Ordering::Relaxed);
        (step < steps).then(|| await_step(step)).is_some()
    };
    let mut finish_all = || {
        for (step, once) in prepared.iter().enumerate() {
            // The caller works while it would wait.
            while !once.is_completed() && prepare_next() {}
            await_step(step);
            finish(step);
        }
    };
    if helpers == 0 {
        return finish_all();
    }
    rayon::in_place_scope(|scope| {
        for _ in 0..helpers.min(steps - 1) {
            scope.spawn(|_| while prepare_next() {});
        }
        finish_all();
    });
}
