//! Races against the paper's own trees, which have one node for each border.

use rayon::prelude::*;
use zipseg_study::rank::{Hashing, HashingStore, Mixing};
use zipseg_study::{RedBlackTree, SegmentTree, WeightBalanced2, WeightBalanced32, ZipTree};

use crate::churn::{Churn, Editable, Movable};
use crate::indexes::{self, SEED, Tree};
use crate::{Harness, Runner, Span, Times, Workload};

pub const TREES: &[&str] = &[
    "red-black",
    "weight-balanced 3, 2",
    "weight-balanced 2, 1.5",
    "zip, random",
    "zip, hashing",
    "zip, hashing and stored",
    "zip, mixing",
];

struct Study<T>(T);

/// A grown tree that awaits its name. Unlike a runner, it can come from another thread.
type Mover<'a> = Box<dyn FnOnce(&'static str) -> Runner<'a> + Send + 'a>;

impl<T: SegmentTree<i64, i32>> Study<T> {
    /// These trees have no bulk build.
    fn grow(workload: &Workload) -> Churn<Self> {
        let mut tree = Self(T::with_capacity(workload.spans.len(), SEED));
        let handles: Vec<_> = workload.spans.iter().map(|&span| tree.add(span)).collect();
        Churn::new(tree, handles, workload)
    }

    fn mover(workload: &Workload) -> Mover<'_>
    where
        Churn<Self>: Send + 'static,
    {
        let churn = Self::grow(workload);
        Box::new(|name| {
            churn.runner(name, workload, Churn::relocate, |tree, at| {
                tree.0.sum_at(at)
            })
        })
    }
}

impl<T: SegmentTree<i64, i32>> Editable for Study<T> {
    type Ticket = T::Handle;

    fn add(&mut self, span: Span) -> T::Handle {
        let inserted = self.0.insert(span.range(), span.weight);
        inserted.expect("spans hold keys")
    }

    fn take(&mut self, _: Span, handle: T::Handle) {
        assert!(self.0.remove(handle), "the handle is live");
    }
}

impl<T: SegmentTree<i64, i32>> Movable for Study<T> {
    fn relocate(&mut self, handle: T::Handle, to: Span) -> T::Handle {
        let moved = self.0.move_to(handle, to.range());
        moved.expect("the handle is live")
    }
}

pub fn sum_at(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    let tree = indexes::zipseg(&workload.spans);
    let (grown, red_black) = rayon::join(
        || indexes::zipseg_by_inserts(&workload.spans),
        || Study::<RedBlackTree<_, _>>::grow(workload).index.0,
    );
    let runners = vec![
        Runner::query("zipseg", workload, |at| tree.sum_at(at)),
        Runner::query("red-black", workload, |at| red_black.sum_at(at)),
        Runner::query("grown", workload, |at| grown.sum_at(at)),
    ];
    harness.race(title, runners)
}

pub fn move_to(harness: &mut Harness, title: &str, workload: &Workload) -> Times {
    let ours = Churn::in_place(indexes::zipseg(&workload.spans), workload);
    let ours = ours.runner("zipseg", workload, Churn::relocate, Tree::sum_at);
    let movers = [
        Study::<RedBlackTree<_, _>>::mover,
        Study::<WeightBalanced32<_, _>>::mover,
        Study::<WeightBalanced2<_, _>>::mover,
        Study::<ZipTree<_, _>>::mover,
        Study::<ZipTree<_, _, Hashing>>::mover,
        Study::<ZipTree<_, _, HashingStore>>::mover,
        Study::<ZipTree<_, _, Mixing>>::mover,
    ];
    let movers: Vec<_> = movers.par_iter().map(|grow| grow(workload)).collect();
    let mut runners = vec![ours];
    runners.extend(
        movers
            .into_iter()
            .zip(TREES)
            .map(|(mover, name)| mover(name)),
    );
    harness.race(title, runners)
}
