//! How many threads the process can afford.

use std::num::NonZero;
use std::thread;

use anyhow::{Context, Result};

use crate::messages::console;

/// The allocators set aside about 100 MiB of addresses for a thread, and the rows need room too.
const BYTES_PER_THREAD: u64 = 256 << 20;

/// Under a cap such as `ulimit -v`, more than these would abort the process in some allocation.
pub fn most() -> usize {
    let threads = memory_cap().map_or(u64::MAX, |bytes| bytes / BYTES_PER_THREAD);
    threads.max(1).try_into().unwrap_or(usize::MAX)
}

#[cfg(target_os = "linux")]
fn memory_cap() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};

    let caps = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    caps.into_iter().flatten().min()
}

#[cfg(not(target_os = "linux"))]
fn memory_cap() -> Option<u64> {
    None
}

pub fn start_pool(asked: Option<u16>) -> Result<()> {
    let (asked, most) = (asked.map(usize::from), most());
    if asked.is_some_and(|asked| asked > most) {
        console::note(format_args!(
            "--threads is lowered to {most}, for which the cap on memory leaves room"
        ));
    }
    let cores = || thread::available_parallelism().map_or(1, NonZero::get);
    // With 0, rayon chooses.
    let threads = asked.or((most < usize::MAX).then(cores));
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0).min(most))
        .build_global()
        .context("cannot start the threads")
}
