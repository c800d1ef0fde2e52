//! Edits an index without end while its size stays the same.

use std::collections::VecDeque;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use zipseg::{Handle, Weight, Writer};

use crate::editable::{Editable, Movable, SpanWeight};
use crate::indexes::{self, RedBlack, SEED, Tree};
use crate::{Runner, Span, Workload, timed};

pub struct Churn<T: Editable> {
    pub index: T,
    /// The oldest first. Unless the workload drifts, that is a random order.
    live: VecDeque<(Span, T::Ticket)>,
    spare: VecDeque<Span>,
    /// How far an interval moves on before it comes again.
    period: i64,
}

/// The most steps by which an index leaves the state that building it gave it.
const WARM_UP: usize = 200_000;

impl<T: Editable> Churn<T> {
    /// `index` holds the workload's spans, and `tickets` are theirs, in order.
    pub fn new(index: T, tickets: impl IntoIterator<Item = T::Ticket>, from: &Workload) -> Self {
        let mut live: Vec<_> = from.spans.iter().copied().zip(tickets).collect();
        if from.drift == 0 {
            fastrand::Rng::with_seed(SEED).shuffle(&mut live);
        }
        Self {
            index,
            live: live.into(),
            spare: from.spares.iter().copied().collect(),
            period: from.drift * (from.spans.len() + from.spares.len()) as i64,
        }
    }

    pub fn insert(&mut self) {
        let span = self.spare.pop_front().expect("a spare is left");
        self.live.push_back((span, self.index.add(span)));
    }

    pub fn remove(&mut self) {
        let (span, ticket) = self.live.pop_front().expect("an interval is left");
        self.index.take(span, ticket);
        self.recycle(span);
    }

    fn recycle(&mut self, span: Span) {
        let (start, end) = (span.start + self.period, span.end + self.period);
        self.spare.push_back(Span { start, end, ..span });
    }

    pub fn newest(&self) -> Span {
        self.live[self.live.len() - 1].0
    }

    /// Two edits: a removal and an insert.
    pub fn replace(&mut self) {
        self.remove();
        self.insert();
    }

    /// Moves an interval to the place of a spare.
    pub fn relocate(&mut self)
    where
        T: Movable,
    {
        let (from, ticket) = self.live.pop_front().expect("an interval is left");
        self.recycle(from);
        let to = self.spare.pop_front().expect("a spare is left");
        self.live.push_back((to, self.index.relocate(ticket, to)));
    }

    /// Takes `steps` steps, then probes where they removed and where they inserted.
    pub fn answers(
        &mut self,
        steps: usize,
        step: impl Fn(&mut Self),
        probe: impl Fn(&T, i64) -> i64,
    ) -> Vec<i64> {
        let mut points = Vec::new();
        for _ in 0..steps {
            points.push(self.live[0].0.start);
            step(self);
            points.push(self.newest().start);
        }
        points.iter().map(|&at| probe(&self.index, at)).collect()
    }

    /// A runner that repeats `step`.
    pub fn runner<'a>(
        mut self,
        name: &'static str,
        workload: &Workload,
        step: impl Fn(&mut Self) + 'a,
        probe: impl Fn(&T, i64) -> i64,
    ) -> Runner<'a>
    where
        Self: 'a,
    {
        (0..workload.spans.len().min(WARM_UP)).for_each(|_| step(&mut self));
        let answers = self.answers(workload.checked_len(), &step, probe);
        Runner::new(name, answers, move |steps| {
            timed(|| (0..steps).for_each(|_| step(&mut self)))
        })
    }

    /// Runs `read` while another thread edits, resting for `pause` after each edit. Also returns
    /// the number of edits.
    pub fn beside<R>(&mut self, pause: Duration, read: impl FnOnce() -> R) -> (R, u64)
    where
        Self: Send,
    {
        let (started, finished) = (AtomicBool::new(false), AtomicBool::new(false));
        std::thread::scope(|scope| {
            let writer = scope.spawn(|| {
                let mut edits = 0;
                started.store(true, Relaxed);
                while !finished.load(Relaxed) {
                    for edit in [Self::remove, Self::insert] {
                        edit(self);
                        edits += 1;
                        if !pause.is_zero() {
                            std::thread::sleep(pause);
                        }
                    }
                }
                edits
            });
            while !started.load(Relaxed) {
                std::hint::spin_loop();
            }
            // The scope waits for the writer, so it must be stopped even if the reader panics.
            let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(read));
            finished.store(true, Relaxed);
            let edits = writer.join().expect("the writer's edits succeed");
            (result.expect("the reads succeed"), edits)
        })
    }
}

/// The handles of a tree's intervals, in the order of their spans.
pub fn handles<W: Weight>(tree: &Tree<W>) -> Vec<Handle<i64>> {
    let entries = tree.iter().map(|entry| (*entry.value(), entry.handle()));
    let mut entries: Vec<_> = entries.collect();
    entries.sort_unstable_by_key(|&(id, _)| id);
    entries.into_iter().map(|(_, handle)| handle).collect()
}

impl<W: SpanWeight> Churn<Tree<W>> {
    pub fn in_place(workload: &Workload) -> Self {
        let items = workload
            .spans
            .iter()
            .map(|span| (span.range(), W::of(span), span.id));
        let tree = Tree::from_weighted_with_seed(SEED, items).expect("spans hold keys");
        let handles = handles(&tree);
        Self::new(tree, handles, workload)
    }
}

impl Churn<Writer<i64, u32, i32>> {
    /// Commits every edit.
    pub fn committing(workload: &Workload) -> Self {
        let tree = indexes::zipseg(&workload.spans);
        let handles = handles(&tree);
        Self::new(zipseg::shared(tree).0, handles, workload)
    }
}

impl<T: Editable<Ticket = ()>> Churn<T> {
    /// For an index that finds an interval by its ends.
    pub fn by_value(index: T, workload: &Workload) -> Self {
        Self::new(index, std::iter::repeat(()), workload)
    }
}

impl Churn<RedBlack> {
    /// It has no bulk build.
    pub fn red_black(workload: &Workload) -> Self {
        let mut tree = RedBlack::with_capacity(workload.spans.len() + 1, SEED);
        let handles: Vec<_> = workload.spans.iter().map(|&span| tree.add(span)).collect();
        Self::new(tree, handles, workload)
    }
}
