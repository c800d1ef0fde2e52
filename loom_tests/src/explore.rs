//! Runs a model under loom.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use loom::thread::{Builder, JoinHandle};

/// Nodes are built on the stack, and loom's default is too small for them.
const STACK_WORDS: usize = 1 << 14;

/// How often one schedule may interrupt a thread that could have gone on.
pub enum Preemptions {
    Any,
    UpTo(usize),
}

/// Runs `model` under every schedule allowed, and returns its distinct results in order. A model
/// checks these, so it cannot pass by never reaching its race.
pub fn outcomes<T: Ord + Send + 'static>(
    preemptions: Preemptions,
    model: impl Fn() -> T + Copy + Send + Sync + 'static,
) -> Vec<T> {
    let mut explorer = loom::model::Builder::new();
    explorer.preemption_bound = match preemptions {
        Preemptions::Any => None,
        Preemptions::UpTo(bound) => Some(bound),
    };
    explorer.max_branches = 10_000;
    // The environment can set these, and loom reports a pass when they cut a search short.
    explorer.max_duration = None;
    explorer.max_permutations = None;
    explorer.checkpoint_file = None;

    let seen = Arc::new(Mutex::new(BTreeSet::new()));
    let record = Arc::clone(&seen);
    explorer.check(move || {
        let outcome = spawn(model).join().unwrap();
        record.lock().unwrap().insert(outcome);
    });
    let seen = std::mem::take(&mut *seen.lock().unwrap());
    seen.into_iter().collect()
}

pub fn spawn<T: Send + 'static>(body: impl FnOnce() -> T + Send + 'static) -> JoinHandle<T> {
    Builder::new().stack_size(STACK_WORDS).spawn(body).unwrap()
}
