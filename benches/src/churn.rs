//! Edits an index without end while its size stays the same.

use std::collections::VecDeque;
use std::hint::black_box;
use std::sync::RwLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use zipseg::{Handle, Weight, Writer};

use crate::indexes::{self, ImTree, Iset, SEED, Tree};
use crate::{Runner, Span, Workload, timed};

/// An index that can be edited.
pub trait Editable {
    /// What a user keeps, beside the interval itself, to remove it.
    type Ticket;

    fn add(&mut self, span: Span) -> Self::Ticket;
    fn take(&mut self, span: Span, ticket: Self::Ticket);
}

/// An index that can move an interval in one call.
pub trait Movable: Editable {
    fn relocate(&mut self, ticket: Self::Ticket, to: Span) -> Self::Ticket;
}

pub struct Churn<T: Editable> {
    pub index: T,
    /// In random order, so that the front is cold in the index, and reading this queue is cheap.
    live: VecDeque<(Span, T::Ticket)>,
    spare: VecDeque<Span>,
}

impl<T: Editable> Churn<T> {
    /// `index` holds the workload's spans, and `tickets` are theirs, in order.
    pub fn new(index: T, tickets: impl IntoIterator<Item = T::Ticket>, from: &Workload) -> Self {
        let mut live: Vec<_> = from.spans.iter().copied().zip(tickets).collect();
        fastrand::Rng::with_seed(SEED).shuffle(&mut live);
        Self {
            index,
            live: live.into(),
            spare: from.spares.iter().copied().collect(),
        }
    }

    pub fn insert(&mut self) {
        let span = self.spare.pop_front().expect("a spare is left");
        self.live.push_back((span, self.index.add(span)));
    }

    pub fn remove(&mut self) {
        let (span, ticket) = self.live.pop_front().expect("an interval is left");
        self.index.take(span, ticket);
        self.spare.push_back(span);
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
        self.spare.push_back(from);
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
            points.push(self.live[self.live.len() - 1].0.start);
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
        let answers = self.answers(workload.checked_len(), &step, probe);
        Runner::new(name, answers, move |steps| {
            timed(|| (0..steps).for_each(|_| step(&mut self)))
        })
    }

    /// The time of `count` inserts and of as many removals, done in short alternating spells.
    pub fn time_apart(&mut self, mut count: u64) -> (Duration, Duration) {
        let longest = (self.spare.len() as u64 / 100).clamp(1, 1000);
        let (mut inserting, mut removing) = (Duration::ZERO, Duration::ZERO);
        while count > 0 {
            let spell = count.min(longest);
            inserting += timed(|| (0..spell).for_each(|_| self.insert()));
            removing += timed(|| (0..spell).for_each(|_| self.remove()));
            count -= spell;
        }
        (inserting, removing)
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

/// A weight that can stand for a span's.
pub trait SpanWeight: Weight {
    fn of(span: &Span) -> Self;
}

impl SpanWeight for i32 {
    fn of(span: &Span) -> Self {
        span.weight
    }
}

/// Hundredths, like prices: they fill the mantissa, and their sums need rounding.
impl SpanWeight for f64 {
    fn of(span: &Span) -> Self {
        f64::from(span.weight) / 100.0
    }
}

impl<W: SpanWeight> Churn<Tree<W>> {
    pub fn in_place(tree: Tree<W>, workload: &Workload) -> Self {
        let handles = handles(&tree);
        Self::new(tree, handles, workload)
    }
}

impl<W: SpanWeight> Editable for Tree<W> {
    type Ticket = Handle<i64>;

    fn add(&mut self, span: Span) -> Handle<i64> {
        let inserted = self.insert_weighted(span.range(), W::of(&span), span.id);
        inserted.expect("spans hold keys")
    }

    fn take(&mut self, _: Span, handle: Handle<i64>) {
        black_box(self.remove(handle).expect("the handle is live"));
    }
}

impl<W: SpanWeight> Movable for Tree<W> {
    fn relocate(&mut self, handle: Handle<i64>, to: Span) -> Handle<i64> {
        let moved = self.move_to(handle, to.range());
        moved.expect("the handle is live")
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

impl Editable for Writer<i64, u32, i32> {
    type Ticket = Handle<i64>;

    fn add(&mut self, span: Span) -> Handle<i64> {
        let mut transaction = self.begin();
        let handle = transaction.add(span);
        transaction.commit();
        handle
    }

    fn take(&mut self, span: Span, handle: Handle<i64>) {
        let mut transaction = self.begin();
        transaction.take(span, handle);
        transaction.commit();
    }
}

impl<T: Editable<Ticket = ()>> Churn<T> {
    /// For an index that finds an interval by its ends.
    pub fn by_value(index: T, workload: &Workload) -> Self {
        Self::new(index, std::iter::repeat(()), workload)
    }
}

impl Editable for Iset {
    type Ticket = ();

    fn add(&mut self, span: Span) {
        self.force_insert(span.range(), span.id);
    }

    fn take(&mut self, span: Span, (): ()) {
        let removed = self.remove_where(span.range(), |&id| id == span.id);
        black_box(removed.expect("the span is live"));
    }
}

impl Editable for &RwLock<Iset> {
    type Ticket = ();

    fn add(&mut self, span: Span) {
        self.write().expect("no edit panicked").add(span);
    }

    fn take(&mut self, span: Span, (): ()) {
        self.write().expect("no edit panicked").take(span, ());
    }
}

impl Editable for ImTree {
    type Ticket = ();

    fn add(&mut self, span: Span) {
        *self = self.insert(indexes::im_interval(&span));
    }

    fn take(&mut self, span: Span, (): ()) {
        *self = self.remove(&indexes::im_interval(&span));
    }
}
