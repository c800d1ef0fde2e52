//! Counts the blocks that unzips cut and zips join, for the test that spines stay short.

use std::cell::Cell;

thread_local! {
    static STEPS: Cell<usize> = const { Cell::new(0) };
    static SPINES: Cell<usize> = const { Cell::new(0) };
}

/// The last step of a spine is at the runs.
pub(super) fn count(is_last: bool) {
    STEPS.set(STEPS.get() + 1);
    SPINES.set(SPINES.get() + usize::from(is_last));
}

pub(crate) fn mean_spine(edits: impl FnOnce()) -> f64 {
    STEPS.set(0);
    SPINES.set(0);
    edits();
    assert!(SPINES.get() > 500, "only {} spines", SPINES.get());
    STEPS.get() as f64 / SPINES.get() as f64
}
