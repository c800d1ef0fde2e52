//! Weighs values with a counting allocator.

use std::alloc::System;

#[global_allocator]
static ALLOCATOR: cap::Cap<System> = cap::Cap::new(System, usize::MAX);

/// The bytes that dropping `value` gives back.
pub fn bytes_freed<T>(value: T) -> usize {
    let before = ALLOCATOR.allocated();
    drop(value);
    before.saturating_sub(ALLOCATOR.allocated())
}
