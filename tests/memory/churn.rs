//! A shared tree of constant size, whose intervals move at random.

use std::ops::Range;
use std::sync::Arc;

use fastrand::Rng;
use zipseg::{Handle, Reader, Tree, Writer};

pub struct Churn {
    pub writer: Writer<u32, Arc<()>>,
    pub reader: Reader<u32, Arc<()>>,
    /// Every payload is a clone of this.
    pub token: Arc<()>,
    handles: Vec<Handle<u32>>,
    rng: Rng,
}

fn random_range(rng: &mut Rng) -> Range<u32> {
    let start = rng.u32(..10_000_000);
    start..start + rng.u32(1..1_000)
}

impl Churn {
    pub fn new(intervals: usize) -> Self {
        let mut rng = Rng::with_seed(1);
        let token = Arc::new(());
        let mut tree = Tree::with_seed(1);
        let insert = |_| tree.insert(random_range(&mut rng), Arc::clone(&token));
        let handles = (0..intervals).map(insert).map(Result::unwrap).collect();
        let (writer, reader) = zipseg::shared(tree);
        Self {
            writer,
            reader,
            token,
            handles,
            rng,
        }
    }

    /// Commits one transaction of this many moves.
    pub fn commit_moves(&mut self, moves: usize) {
        let mut tx = self.writer.begin();
        for _ in 0..moves {
            let index = self.rng.usize(..self.handles.len());
            let handle = &mut self.handles[index];
            *handle = tx.move_to(*handle, random_range(&mut self.rng)).unwrap();
        }
        tx.commit();
    }

    /// Makes one read outlast this many commits.
    pub fn commit_inside_a_read(&mut self, commits: usize) {
        let reader = self.reader.clone();
        reader.read(|_| (0..commits).for_each(|_| self.commit_moves(1)));
    }

    /// The payloads that exist, in all versions together.
    pub fn payloads(&self) -> usize {
        Arc::strong_count(&self.token) - 1
    }
}
