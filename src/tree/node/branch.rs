//! Takes edges out of blocks and puts them in, with all that the block keeps of them.

use triomphe::Arc;

use super::block::{Block, Child, Children, Links, Tie};
use super::run_box::{RunBox, unshared};
use crate::tree::border::Border;
use crate::tree::capacity::WIDTH;
use crate::tree::column::lanes::Detect;
use crate::tree::column::{Anchor, CutColumn};
use crate::tree::keys::{AnyKey, Kept};
use crate::tree::rank::Rank;
use crate::tree::summary::{Annotations, Load, Memo, Reach, Seldom, Shortages};
use crate::vocabulary::{Cut, Weight};

/// A node of the zip tree. Borders below it go left, and all others right.
#[derive(Clone)]
pub(crate) struct Separator<K, W> {
    pub(crate) border: Border<K, W>,
    pub(crate) rank: Rank,
}

/// A separator and the edge on its right, outside any block.
pub(crate) struct Branch<K: AnyKey, V, W: Weight> {
    pub(crate) separator: Separator<Kept<K>, W>,
    /// The load from some place further left, which whoever holds the branch knows.
    pub(crate) annotation: Load<W>,
    pub(crate) child: Child<K, V, W>,
    reach: Cut<Kept<K>>,
}

/// Edges that follow some edge, with annotations that count from its start.
pub(crate) type Branches<K, V, W> = Vec<Branch<K, V, W>>;

impl<K: AnyKey, V, W: Weight> Branch<K, V, W> {
    pub(crate) fn new(
        separator: Separator<Kept<K>, W>,
        annotation: Load<W>,
        child: Child<K, V, W>,
    ) -> Self {
        Self {
            separator,
            annotation,
            reach: child.view().reach(),
            child,
        }
    }

    /// Pushes what was collected on the way to this edge onto it.
    pub(crate) fn plus(mut self, collected: &Load<W>) -> Self {
        self.annotation.add(collected);
        self
    }

    /// Takes off what an edge above this one will carry.
    pub(crate) fn minus(mut self, collected: &Load<W>) -> Self {
        self.annotation = self.annotation.minus(collected);
        self
    }
}

impl<K: AnyKey, V, W: Weight> Block<K, V, W> {
    /// A block that lacks even its first edge.
    #[inline(never)]
    pub(super) fn blank(ties: Arc<Vec<Tie<W>>>) -> Arc<Self> {
        Arc::new(Self {
            anchor: Anchor::default(),
            ties,
            shortages: Shortages::new(),
            seldom: Seldom::new(),
            extremes: Memo::new(),
            annotations: Annotations::new(),
            cuts: CutColumn::new(),
            children: Children::Blocks([const { None }; WIDTH]),
            reach: Reach(CutColumn::new()),
        })
    }

    /// A block with one edge, and then these, whose annotations count from its start.
    pub(crate) fn of(
        first: Child<K, V, W>,
        branches: impl ExactSizeIterator<Item = Branch<K, V, W>>,
    ) -> Child<K, V, W> {
        let mut shared = Self::blank(Arc::new(Vec::with_capacity(branches.len())));
        let block = unshared(&mut shared);
        block.reach.0.push(first.view().reach());
        block.children = match &first {
            Child::Block(_) => Children::Blocks([const { None }; WIDTH]),
            Child::Run(RunBox::Packed(_)) => Children::Packed([const { None }; WIDTH]),
            Child::Run(RunBox::Headed(_)) => Children::Headed([const { None }; WIDTH]),
            Child::Run(RunBox::Loose(_)) => Children::Loose([const { None }; WIDTH]),
        };
        block.children.insert(0, 0, first);
        branches.for_each(|branch| block.push(branch));
        Child::Block(shared)
    }

    pub(crate) fn push(&mut self, branch: Branch<K, V, W>) {
        self.put(self.len() - 1, branch);
    }

    /// Makes the branch's separator the one at `at`. Its keys were those of the edge left of it.
    pub(crate) fn insert(&mut self, at: usize, branch: Branch<K, V, W>) {
        self.shortages.split(at);
        self.put(at, branch);
    }

    fn put(&mut self, at: usize, branch: Branch<K, V, W>) {
        let (len, Separator { border, rank }) = (self.len(), branch.separator);
        let Border {
            cut,
            serial,
            weight,
        } = border;
        let ties = Arc::make_mut(&mut self.ties);
        if ties.len() == ties.capacity() {
            ties.reserve_exact(4);
        }
        ties.insert(
            at,
            Tie {
                serial,
                weight,
                rank,
            },
        );
        self.cuts.insert(Detect, at, cut);
        self.annotations.insert(len, at + 1, branch.annotation);
        self.reach.0.insert(Detect, at + 1, branch.reach);
        self.children.insert(len, at + 1, branch.child);
        self.cuts.fit_heads_with(&mut self.reach.0);
        (self.seldom, self.extremes) = (Seldom::new(), Memo::new());
    }

    /// Takes out separator `at`, and the edge on its right, whose keys go to the edge on its left.
    pub(crate) fn remove(&mut self, at: usize) -> Branch<K, V, W> {
        self.shortages.join(at);
        self.take(at)
    }

    fn take(&mut self, at: usize) -> Branch<K, V, W> {
        let (len, reach) = (self.len(), self.reach.0.view().kept(at + 1));
        let Tie {
            serial,
            weight,
            rank,
        } = Arc::make_mut(&mut self.ties).remove(at);
        let border = Border::lower(self.cuts.view().kept(at), serial, weight);
        self.cuts.remove(Detect, at);
        self.reach.0.remove(Detect, at + 1);
        (self.seldom, self.extremes) = (Seldom::new(), Memo::new());
        Branch {
            separator: Separator { border, rank },
            annotation: self.annotations.remove(len, at + 1),
            child: self.children.remove(len, at + 1),
            reach,
        }
    }

    /// Takes out all that lies right of an edge.
    pub(crate) fn take_after(&mut self, edge: usize) -> Branches<K, V, W> {
        self.shortages.truncate(edge + 1);
        let from_the_right = (edge..self.len() - 1).rev();
        let mut branches: Vec<_> = from_the_right.map(|at| self.take(at)).collect();
        branches.reverse();
        self.cuts.fit_heads_with(&mut self.reach.0);
        branches
    }

    /// Takes out every edge. The block is then only fit to be dropped.
    pub(crate) fn take_all(&mut self) -> (Child<K, V, W>, Branches<K, V, W>) {
        self.shortages.clear();
        let branches = self.take_after(0);
        (self.children.remove(1, 0), branches)
    }
}

impl<K: AnyKey, V, W: Weight> Children<K, V, W> {
    fn insert(&mut self, len: usize, edge: usize, child: Child<K, V, W>) {
        fn insert<T>(links: &mut Links<T>, len: usize, edge: usize, child: Arc<T>) {
            links[len] = Some(child);
            links[edge..=len].rotate_right(1);
        }
        match (self, child) {
            (Self::Blocks(links), Child::Block(block)) => insert(links, len, edge, block),
            (Self::Packed(links), Child::Run(RunBox::Packed(run))) => insert(links, len, edge, run),
            (Self::Headed(links), Child::Run(RunBox::Headed(run))) => insert(links, len, edge, run),
            (Self::Loose(links), Child::Run(RunBox::Loose(run))) => insert(links, len, edge, run),
            _ => unreachable!("all runs lie at one depth"),
        }
    }

    fn remove(&mut self, len: usize, edge: usize) -> Child<K, V, W> {
        fn remove<T>(links: &mut Links<T>, len: usize, edge: usize) -> Arc<T> {
            links[edge..len].rotate_left(1);
            links[len - 1].take().expect("an edge has a child")
        }
        match self {
            Self::Blocks(links) => Child::Block(remove(links, len, edge)),
            Self::Packed(links) => Child::Run(RunBox::Packed(remove(links, len, edge))),
            Self::Headed(links) => Child::Run(RunBox::Headed(remove(links, len, edge))),
            Self::Loose(links) => Child::Run(RunBox::Loose(remove(links, len, edge))),
        }
    }
}
