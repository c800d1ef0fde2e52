//! A shared tree whose payloads tell loom of every access, and keep a ledger of their lives.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use loom::sync::atomic::{AtomicUsize, Ordering};
use loom::thread::{self, ThreadId};
use zipseg::{Reader, Tree, Writer};

pub type Jobs = Tree<u8, Job>;

/// Every job covers this key.
pub const NOON: u8 = 12;

/// Made of std's types, which loom cannot see, so it orders nothing between threads.
#[derive(Clone, Default)]
pub struct Ledger(Arc<Mutex<Lives>>);

#[derive(Default)]
struct Lives {
    born: usize,
    alive: BTreeSet<usize>,
    freed_by: Vec<ThreadId>,
}

impl Ledger {
    pub fn job(&self) -> Job {
        let mut lives = self.0.lock().unwrap();
        lives.born += 1;
        let copy = lives.born;
        lives.alive.insert(copy);
        Job {
            copy: AtomicUsize::new(copy),
            ledger: self.clone(),
        }
    }

    /// Shares a tree that starts with this many jobs.
    pub fn share(&self, jobs: u8) -> (Writer<u8, Job>, Reader<u8, Job>) {
        let mut tree = Jobs::with_seed(1);
        for start in 0..jobs {
            tree.insert(start..=NOON, self.job()).unwrap();
        }
        zipseg::shared(tree)
    }

    pub fn add_job(&self, tree: &mut Jobs) {
        tree.insert(NOON..=NOON, self.job()).unwrap();
    }

    pub fn commit_job(&self, writer: &mut Writer<u8, Job>) -> u64 {
        let mut tx = writer.begin();
        self.add_job(&mut tx);
        tx.commit()
    }

    /// The copies of jobs that exist, in all versions together.
    pub fn alive(&self) -> usize {
        self.0.lock().unwrap().alive.len()
    }

    pub fn only_this_thread_freed(&self) -> bool {
        let me = thread::current().id();
        self.0.lock().unwrap().freed_by.iter().all(|id| *id == me)
    }
}

/// Loom fails a model unless the making of a job happens before each look at it, and each look
/// before its drop.
pub struct Job {
    /// Tells this copy from its clones.
    copy: AtomicUsize,
    ledger: Ledger,
}

impl Job {
    fn look(&self) -> usize {
        let copy = self.copy.load(Ordering::Relaxed);
        let alive = self.ledger.0.lock().unwrap().alive.contains(&copy);
        assert!(alive, "a job was read after it was freed");
        copy
    }
}

impl Clone for Job {
    fn clone(&self) -> Self {
        self.ledger.job()
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        if std::thread::panicking() {
            return;
        }
        let copy = self.copy.with_mut(|copy| *copy);
        let freed_by = thread::current().id();
        let mut lives = self.ledger.0.lock().unwrap();
        assert!(lives.alive.remove(&copy), "a job was freed twice");
        lives.freed_by.push(freed_by);
    }
}

/// Looks at every job, and says which copies they are.
pub fn look_at_all(tree: &Jobs) -> Vec<usize> {
    let copies: Vec<_> = tree.stab(NOON).map(|job| job.value().look()).collect();
    assert_eq!(copies.len(), tree.count_at(NOON));
    copies
}
