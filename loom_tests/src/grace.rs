//! The signal that ends a grace period. The reference count of a version would hide a fault in it,
//! so this model has the pins alone.

#[path = "../../src/publish/pin.rs"]
mod pin;

use loom::sync::atomic::{AtomicBool, Ordering};
use loom::sync::{Arc, mpsc};

use crate::explore::{Preemptions, outcomes, spawn};
use pin::{GracePeriod, pin};

/// The reader itself may end the period, as it does at every 128th pin.
#[test]
fn a_read_happens_before_the_end_of_its_grace_period() {
    let seen = outcomes(Preemptions::UpTo(2), || {
        let has_let_go = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&has_let_go);
        let (has_entered, await_entry) = mpsc::channel();
        let reading = spawn(move || {
            let pinned = pin();
            has_entered.send(()).unwrap();
            flag.store(true, Ordering::Relaxed);
            drop(pinned);
            (0..3).for_each(|_| pin().flush());
        });

        await_entry.recv().unwrap();
        let is_over = GracePeriod::start().is_over();
        assert!(
            !is_over || has_let_go.load(Ordering::Relaxed),
            "a free overtook a read"
        );
        reading.join().unwrap();
        is_over
    });
    assert_eq!(seen, [false, true]);
}
