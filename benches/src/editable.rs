//! How each index is edited.

use std::hint::black_box;
use std::sync::RwLock;

use zipseg::{Handle, Weight, Writer};

use crate::Span;
use crate::indexes::{self, ImTree, Iset, RedBlack, Tree};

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

/// A weight that can stand for a span's.
pub trait SpanWeight: Weight {
    fn of(span: &Span) -> Self;

    /// The sum of the spans' own weights.
    fn probe(tree: &Tree<Self>, at: i64) -> i64;
}

impl SpanWeight for i64 {
    fn of(span: &Span) -> Self {
        span.weight.into()
    }

    fn probe(tree: &Tree<Self>, at: i64) -> i64 {
        tree.sum_at(at) as i64
    }
}

impl SpanWeight for i32 {
    fn of(span: &Span) -> Self {
        span.weight
    }

    fn probe(tree: &Tree, at: i64) -> i64 {
        tree.sum_at(at)
    }
}

/// Hundredths, like prices: they fill the mantissa, and their sums need rounding.
impl SpanWeight for f64 {
    fn of(span: &Span) -> Self {
        f64::from(span.weight) / 100.0
    }

    fn probe(tree: &Tree<Self>, at: i64) -> i64 {
        (tree.sum_at(at) * 100.0).round() as i64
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

impl Editable for RedBlack {
    type Ticket = zipseg_study::Handle;

    fn add(&mut self, span: Span) -> Self::Ticket {
        self.insert(span.range(), span.weight)
            .expect("spans hold keys")
    }

    fn take(&mut self, _: Span, handle: Self::Ticket) {
        assert!(self.remove(handle), "the handle is live");
    }
}

impl Movable for RedBlack {
    fn relocate(&mut self, handle: Self::Ticket, to: Span) -> Self::Ticket {
        self.move_to(handle, to.range())
            .expect("the handle is live")
    }
}
