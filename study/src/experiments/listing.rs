//! The second open question: what does the real union-copy structure cost?

use anyhow::{Result, ensure};
use fastrand::Rng;
use zipseg_study::ListingZipTree;

use crate::memory::bytes_freed;
use crate::plan::Plan;
use crate::table::{Case, Table};
use crate::workload::{self, KEYS, Span, draw, pick, take_turns, time};

const MEASURES: [&str; 6] = [
    "move_ns",
    "stab_ns",
    "hits_per_stab",
    "insert_ns",
    "delete_ns",
    "bytes_per_interval",
];
/// The sets of a million long intervals already take a gigabyte.
const SIZES: [usize; 3] = [10_000, 100_000, 1_000_000];
/// Each workload's name, and its share of the paper's intervals. The others are short.
const WORKLOADS: [(&str, f64); 3] = [("short", 0.0), ("few-long", 0.001), ("uniform", 1.0)];
/// How many short intervals cover a point, on average.
const SHORT_COVER: i64 = 8;
/// About how many intervals one turn of stabs lists.
const HITS_PER_TURN: f64 = 100_000.0;
const MOST_STABS_PER_TURN: usize = 2000;

/// A tree that lists intervals by number. They are numbered in order while none was removed.
trait Lister {
    type Handle;

    fn with_seed(seed: u64) -> Self;
    fn add(&mut self, span: Span, number: u32) -> Result<Self::Handle>;
    fn delete(&mut self, handle: Self::Handle) -> bool;
    fn relocate(&mut self, handle: Self::Handle, span: Span) -> Result<Self::Handle>;
    fn list(&self, point: i64, report: impl FnMut(u32));
    fn into_bytes(self) -> usize;
}

impl Lister for ListingZipTree<i64> {
    type Handle = zipseg_study::Handle;

    fn with_seed(seed: u64) -> Self {
        Self::with_capacity(0, seed)
    }

    fn add(&mut self, span: Span, _: u32) -> Result<Self::Handle> {
        Ok(self.insert(span.range(), ())?)
    }

    fn delete(&mut self, handle: Self::Handle) -> bool {
        self.remove(handle)
    }

    fn relocate(&mut self, handle: Self::Handle, span: Span) -> Result<Self::Handle> {
        Ok(self.move_to(handle, span.range())?)
    }

    fn list(&self, point: i64, report: impl FnMut(u32)) {
        self.stab(point, report);
    }

    fn into_bytes(self) -> usize {
        self.bytes()
    }
}

impl Lister for zipseg::Tree<i64, u32> {
    type Handle = zipseg::Handle<i64>;

    fn with_seed(seed: u64) -> Self {
        Self::with_seed(seed)
    }

    fn add(&mut self, span: Span, number: u32) -> Result<Self::Handle> {
        Ok(self.insert(span.range(), number)?)
    }

    fn delete(&mut self, handle: Self::Handle) -> bool {
        self.remove(handle).is_some()
    }

    fn relocate(&mut self, handle: Self::Handle, span: Span) -> Result<Self::Handle> {
        Ok(self.move_to(handle, span.range())?)
    }

    fn list(&self, point: i64, mut report: impl FnMut(u32)) {
        self.stab(point).for_each(|entry| report(*entry.value()));
    }

    fn into_bytes(self) -> usize {
        bytes_freed(self)
    }
}

/// A tree with its own copy of a seed's inputs.
struct Subject<T: Lister> {
    tree: T,
    handles: Vec<T::Handle>,
    rng: Rng,
    size: usize,
    long_share: f64,
    /// Of all that the stabs have listed.
    checksum: u64,
}

impl<T: Lister> Subject<T> {
    fn new(size: usize, seed: u64, long_share: f64) -> Result<Self> {
        let mut subject = Self {
            tree: T::with_seed(seed),
            handles: Vec::with_capacity(2 * size),
            rng: workload::inputs(seed),
            size,
            long_share,
            checksum: 0,
        };
        subject.insert(size)?;
        Ok(subject)
    }

    fn span(&mut self) -> Span {
        if self.rng.f64() < self.long_share {
            return Span::uniform(&mut self.rng);
        }
        let lower = workload::point(&mut self.rng);
        let upper = lower + self.rng.i64(0..2 * SHORT_COVER * KEYS / self.size as i64);
        Span { lower, upper }
    }

    fn insert(&mut self, count: usize) -> Result<f64> {
        time(draw(count, || self.span()), |span| {
            let number = self.handles.len() as u32;
            self.handles.push(self.tree.add(span, number)?);
            Ok(())
        })
    }

    /// Nanoseconds per stab, and hits per stab.
    fn stab(&mut self) -> Result<[f64; 2]> {
        // One of the paper's intervals covers a third of the keys.
        let expected = SHORT_COVER as f64 + self.long_share * self.size as f64 / 3.0;
        let stabs = ((HITS_PER_TURN / expected) as usize).clamp(2, MOST_STABS_PER_TURN);
        let mut hits = 0u64;
        let nanoseconds = time(draw(stabs, || workload::point(&mut self.rng)), |point| {
            let mut sum = 0;
            self.tree.list(point, |number| {
                (hits, sum) = (hits + 1, sum + u64::from(number))
            });
            self.checksum = self.checksum.rotate_left(7) ^ sum;
            Ok(())
        })?;
        Ok([nanoseconds, hits as f64 / stabs as f64])
    }
}

/// Two kinds of turn. All of the first come first, as a removal frees a number for reuse.
trait Turns {
    fn move_and_stab(&mut self) -> Result<[f64; 3]>;
    fn insert_and_delete(&mut self) -> Result<[f64; 2]>;
}

impl<T: Lister> Turns for Subject<T> {
    fn move_and_stab(&mut self) -> Result<[f64; 3]> {
        // Untimed, to bring the tree back into the cache.
        self.stab()?;
        let [stabbing, hits] = self.stab()?;
        let count = workload::operations_per_turn(self.size);
        let handles = pick(&mut self.handles, count, &mut self.rng);
        let moves = handles.into_iter().map(|handle| (handle, self.span()));
        let moving = time(moves.collect(), |(handle, span)| {
            self.handles.push(self.tree.relocate(handle, span)?);
            Ok(())
        })?;
        Ok([moving, stabbing, hits])
    }

    fn insert_and_delete(&mut self) -> Result<[f64; 2]> {
        let count = workload::operations_per_turn(self.size);
        let inserting = self.insert(count)?;
        let deleting = time(pick(&mut self.handles, count, &mut self.rng), |handle| {
            ensure!(self.tree.delete(handle), "an interval was lost");
            Ok(())
        })?;
        Ok([inserting, deleting])
    }
}

/// The [`MEASURES`] of union-copy, and then of the library.
fn compare(size: usize, seed: u64, long_share: f64, turns: usize) -> Result<[Vec<f64>; 2]> {
    let mut sets = Subject::<ListingZipTree<i64>>::new(size, seed, long_share)?;
    let mut library = Subject::<zipseg::Tree<i64, u32>>::new(size, seed, long_share)?;
    let both: &mut [&mut dyn Turns] = &mut [&mut sets, &mut library];
    let first = take_turns(both, turns, |subject| subject.move_and_stab())?;
    let second = take_turns(both, turns, |subject| subject.insert_and_delete())?;
    ensure!(
        sets.checksum == library.checksum,
        "the two trees list different intervals"
    );
    let bytes = [sets.tree.into_bytes(), library.tree.into_bytes()];
    Ok([0, 1].map(|tree| {
        [
            &first[tree][..],
            &second[tree],
            &[bytes[tree] as f64 / size as f64],
        ]
        .concat()
    }))
}

pub fn run(plan: &Plan) -> Result<()> {
    let mut table = Table::create(&plan.out, "listing")?;
    let mut sizes = SIZES.map(|size| size.min(plan.max_size)).to_vec();
    sizes.dedup();
    for (seed, _) in plan.runs() {
        for (workload, long_share) in WORKLOADS {
            for &size in &sizes {
                let figures = compare(size, seed, long_share, plan.turns())?;
                for (tree, figures) in ["union-copy", "zipseg"].into_iter().zip(figures) {
                    let case = Case {
                        tree,
                        workload,
                        size,
                        seed,
                    };
                    table.record(case, MEASURES.into_iter().zip(figures))?;
                }
            }
        }
    }
    Ok(())
}
