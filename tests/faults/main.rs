//! Panics and misbehaving types leave the published version whole, and the handles usable.

mod bomb;
mod disorder;
mod keys;
mod panics;
mod plain_tree;
#[path = "../threads/watchdog.rs"]
mod watchdog;

use std::panic::{self, AssertUnwindSafe};

fn panics(work: impl FnOnce()) -> bool {
    panic::catch_unwind(AssertUnwindSafe(work)).is_err()
}
