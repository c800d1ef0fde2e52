//! The signal that ends a grace period. The reference count of a version would hide a fault in it,
//! so this model has the pins alone.

#[allow(dead_code)]
#[path = "../../src/publish/channel/pin.rs"]
mod pin;

// Loom does not see these, so they fix the schedule and order no memory.
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex};

use loom::cell::Cell;
use pin::{GracePeriod, pin};

use crate::explore::{Preemptions, outcomes, spawn};

#[derive(Default)]
struct Turns(AtomicUsize);

impl Turns {
    fn take<T>(&self, turn: usize, act: impl FnOnce() -> T) -> T {
        while self.0.load(SeqCst) != turn {
            loom::thread::yield_now();
        }
        let result = act();
        self.0.store(turn + 1, SeqCst);
        result
    }
}

/// Any thread that pins may end the period. Here a bystander does, so only the signal can order
/// the read before the free. Loom fails the model if it does not.
#[test]
fn a_read_happens_before_the_end_of_its_grace_period() {
    let seen = outcomes(Preemptions::UpTo(0), || {
        // A thread's first pin advances the epoch. Only the bystander's is wanted for that.
        drop(pin());
        let turns = Arc::new(Turns::default());
        let version = Arc::new(Mutex::new(Cell::new("whole")));

        let (reader, read) = (Arc::clone(&turns), Arc::clone(&version));
        let reading = spawn(move || {
            let pinned = reader.take(0, || {
                drop(pin());
                pin()
            });
            reader.take(2, || {
                assert_eq!(read.lock().unwrap().get(), "whole");
                drop(pinned);
            });
            // The end of a thread has a fence, which would order the read by itself.
            reader.take(5, || ());
        });
        let bystander = Arc::clone(&turns);
        let passing = spawn(move || bystander.take(3, || drop(pin())));

        let grace = turns.take(1, GracePeriod::start);
        let is_over = turns.take(4, || {
            let is_over = grace.is_signalled();
            if is_over {
                version.lock().unwrap().set("freed");
            }
            is_over
        });
        reading.join().unwrap();
        passing.join().unwrap();
        is_over
    });
    assert_eq!(seen, [false, true]);
}
