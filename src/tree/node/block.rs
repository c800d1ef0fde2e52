//! The inner nodes: connected pieces of the zip tree, flattened into columns.

use std::mem::offset_of;

use triomphe::Arc;

use super::run::{Headed, Loose, Packed, is_bulky, is_headed, is_packed};
use super::run_box::{RunBox, RunMut, unshared};
use super::run_view::RunView;
use crate::tree::PointOf;
use crate::tree::border::{Border, Side};
use crate::tree::capacity::WIDTH;
use crate::tree::column::lanes::{Detect, Lanes};
use crate::tree::column::{Anchor, BlockKeys, CutColumn, Probe};
use crate::tree::keys::{AnyKey, At, Kept, Lent};
use crate::tree::rank::{Fence, Rank};
use crate::tree::summary::{Annotations, Extremes, Memo, Reach, Seldom, Shortages};
use crate::vocabulary::{Cut, Interval, Weight};

/// Some separators, and the edges that leave them. Separator `i` lies between edges `i` and `i + 1`.
///
/// Summaries of a child stay here, in its parent, so that a search never touches a child it skips.
#[repr(C)]
pub(crate) struct Block<K: AnyKey, V, W: Weight> {
    pub(super) anchor: Anchor,
    /// What searches seldom need of the separators. Copies of the block share it.
    pub(super) ties: Arc<Vec<Tie<W>>>,
    pub(crate) shortages: Shortages<Lent<'static, K>, W>,
    pub(super) seldom: Seldom<Kept<K>, W>,
    pub(super) extremes: Memo<Option<Extremes<W>>>,
    pub(super) annotations: Annotations<W>,
    pub(super) cuts: CutColumn<BlockKeys<Kept<K>>>,
    pub(super) children: Children<K, V, W>,
    pub(super) reach: Reach<Kept<K>>,
}

#[derive(Clone, Copy)]
pub(super) struct Tie<W> {
    pub(super) serial: u64,
    pub(super) weight: W,
    pub(super) rank: Rank,
}

pub(super) type Links<T> = [Option<Arc<T>>; WIDTH];

/// All runs lie at one depth, so the children of a block are of one kind.
pub(super) enum Children<K: AnyKey, V, W: Weight> {
    Blocks(Links<Block<K, V, W>>),
    Packed(Links<Packed<K, V, W>>),
    Headed(Links<Headed<K, V, W>>),
    Loose(Links<Loose<K, V, W>>),
}

/// A node that versions may share.
pub(crate) enum Child<K: AnyKey, V, W: Weight> {
    Run(RunBox<K, V, W>),
    Block(Arc<Block<K, V, W>>),
}

/// A node, as a search sees it.
pub(crate) enum Node<'a, K: AnyKey, V, W: Weight> {
    Run(RunView<'a, K, V, W>),
    Block(&'a Block<K, V, W>),
}

/// A node that no other version shares.
pub(crate) enum NodeMut<'a, K: AnyKey, V, W: Weight> {
    Run(RunMut<'a, K, V, W>),
    Block(&'a mut Block<K, V, W>),
}

#[inline]
pub(super) fn link<T>(links: &Links<T>, edge: usize) -> &Arc<T> {
    links[edge % WIDTH].as_ref().expect("an edge has a child")
}

#[inline]
pub(super) fn link_mut<T>(links: &mut Links<T>, edge: usize) -> &mut Arc<T> {
    links[edge % WIDTH].as_mut().expect("an edge has a child")
}

impl<K: AnyKey, V, W: Weight> Block<K, V, W> {
    /// The number of edges.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.cuts.len() + 1
    }

    #[inline]
    pub(crate) fn child(&self, edge: usize) -> Node<'_, K, V, W> {
        match &self.children {
            Children::Blocks(links) => Node::Block(link(links, edge)),
            Children::Packed(links) if const { is_packed::<K, V, W>() } => {
                Node::Run(RunView::Packed(link(links, edge)))
            }
            Children::Headed(links) if const { is_headed::<K, V, W>() } => {
                Node::Run(RunView::Headed(link(links, edge)))
            }
            Children::Loose(links) if const { is_bulky::<K, V, W>() } => {
                Node::Run(RunView::Loose(link(links, edge)))
            }
            _ => unreachable!("the types decide the layout"),
        }
    }

    /// The child of a lowest block.
    #[inline]
    pub(crate) fn run(&self, edge: usize) -> RunView<'_, K, V, W> {
        match self.child(edge) {
            Node::Run(run) => run,
            Node::Block(_) => unreachable!("the block is a lowest one"),
        }
    }

    /// Whether its children are runs.
    #[inline]
    pub(crate) fn is_lowest(&self) -> bool {
        !matches!(self.children, Children::Blocks(_))
    }

    /// Another owner of a child.
    pub(crate) fn clone_child(&self, edge: usize) -> Child<K, V, W> {
        match &self.children {
            Children::Blocks(links) => Child::Block(link(links, edge).clone()),
            Children::Packed(links) => Child::Run(RunBox::Packed(link(links, edge).clone())),
            Children::Headed(links) => Child::Run(RunBox::Headed(link(links, edge).clone())),
            Children::Loose(links) => Child::Run(RunBox::Loose(link(links, edge).clone())),
        }
    }

    /// Whether another block has this child too.
    #[inline]
    pub(crate) fn shares_child(&self, edge: usize) -> bool {
        match &self.children {
            Children::Blocks(links) => !link(links, edge).is_unique(),
            Children::Packed(links) => !link(links, edge).is_unique(),
            Children::Headed(links) => !link(links, edge).is_unique(),
            Children::Loose(links) => !link(links, edge).is_unique(),
        }
    }

    /// A child that is not shared, to edit. What is known of it on demand goes stale.
    #[inline(always)]
    pub(crate) fn child_mut(&mut self, edge: usize) -> NodeMut<'_, K, V, W> {
        self.extremes.mark_stale(edge);
        self.seldom.mark_stale(edge);
        self.child_for_payloads(edge)
    }

    /// A child that is not shared, in which no border may change.
    #[inline]
    pub(crate) fn child_for_payloads(&mut self, edge: usize) -> NodeMut<'_, K, V, W> {
        match &mut self.children {
            Children::Blocks(links) => NodeMut::Block(unshared(link_mut(links, edge))),
            Children::Packed(links) if const { is_packed::<K, V, W>() } => {
                NodeMut::Run(RunMut::Packed(unshared(link_mut(links, edge))))
            }
            Children::Headed(links) if const { is_headed::<K, V, W>() } => {
                NodeMut::Run(RunMut::Headed(unshared(link_mut(links, edge))))
            }
            Children::Loose(links) if const { is_bulky::<K, V, W>() } => {
                NodeMut::Run(RunMut::Loose(unshared(link_mut(links, edge))))
            }
            _ => unreachable!("the types decide the layout"),
        }
    }

    /// The edge on the search path of a probe.
    #[inline(always)]
    pub(crate) fn edge_at(&self, lanes: impl Lanes, probe: Probe<impl At<K>>) -> usize {
        self.cuts.view().count(lanes, probe) % WIDTH
    }

    /// The edge on the search path of a border.
    #[inline(always)]
    pub(crate) fn edge_of(&self, lanes: impl Lanes, border: &Border<impl At<K>, W>) -> usize {
        let counts = move |at| self.separator(at) <= border.map(PointOf::lend);
        self.cuts.view().count_up_to(lanes, border.cut, counts) % WIDTH
    }

    /// As [`edge_of`](Self::edge_of), but it first tries the outermost edge on one side.
    #[inline(always)]
    pub(crate) fn edge_of_likely(
        &self,
        lanes: impl Lanes,
        border: &Border<impl At<K>, W>,
        likely: Side,
    ) -> usize {
        match self.outermost_edge(border.cut, likely) {
            Some(edge) => edge,
            None => self.edge_of(lanes, border),
        }
    }

    /// As [`edge_at`](Self::edge_at), but it first tries the outermost edge on one side.
    #[inline]
    pub(crate) fn edge_near(&self, probe: Probe<impl At<K>>, likely: Side) -> usize {
        let (Probe::AtMost(cut) | Probe::Below(cut)) = probe;
        (self.outermost_edge(cut, likely)).unwrap_or_else(|| self.edge_at(Detect, probe))
    }

    #[inline]
    fn outermost_edge(&self, cut: Cut<impl At<K>>, side: Side) -> Option<usize> {
        let (cuts, last) = (self.cuts.view(), self.cuts.len() % WIDTH);
        match side {
            Side::Lower => cuts.is_clearly_above(0, cut).then_some(0),
            Side::Upper => (cuts.is_clearly_below(last.saturating_sub(1), cut)).then_some(last),
        }
    }

    /// Whether a cut is clearly below the separator that ends an edge, if one does.
    #[inline]
    pub(crate) fn ends_above(&self, edge: usize, cut: Cut<impl At<K>>) -> bool {
        self.cuts.view().is_clearly_above(edge, cut) | (edge == self.cuts.len())
    }

    /// The edges below which an interval starts whose upper cut the probe does not count.
    #[inline(always)]
    pub(crate) fn reaching_beyond(&self, lanes: impl Lanes, probe: Probe<impl At<K>>) -> u32 {
        self.reach.0.view().beyond(lanes, probe)
    }

    pub(crate) fn reach(&self, edge: usize) -> Cut<Lent<'_, K>> {
        self.reach.0.view().get(edge)
    }

    #[inline]
    pub(crate) fn reach_mut(&mut self) -> &mut Reach<Kept<K>> {
        &mut self.reach
    }

    /// Finds the reach of an edge again.
    pub(crate) fn mend_reach(&mut self, edge: usize) {
        self.reach.0.set(edge, self.child(edge).reach());
    }

    #[inline]
    pub(crate) fn annotations(&self) -> &Annotations<W> {
        &self.annotations
    }

    #[inline]
    pub(crate) fn annotations_mut(&mut self) -> &mut Annotations<W> {
        &mut self.annotations
    }

    pub(crate) fn separator(&self, at: usize) -> Border<Lent<'_, K>, W> {
        let Tie { serial, weight, .. } = self.ties[at];
        Border::lower(self.cuts.view().get(at), serial, weight)
    }

    pub(crate) fn ranks(&self) -> impl ExactSizeIterator<Item = Rank> {
        self.ties.iter().map(|tie| tie.rank)
    }

    pub(crate) fn rank(&self, at: usize) -> Rank {
        self.ties[at].rank
    }

    pub(crate) fn has_true_heads(&self) -> bool {
        self.cuts.view().has_true_heads() && self.reach.0.view().has_true_heads()
    }

    /// The fence around an edge, in a block within `outer`.
    pub(crate) fn fence(&self, edge: usize, outer: Fence) -> Fence {
        let rank = |at: usize| self.ties.get(at).map(|tie| tie.rank);
        Fence {
            left: rank(edge.wrapping_sub(1)).unwrap_or(outer.left),
            right: rank(edge).unwrap_or(outer.right),
        }
    }

    /// The part of the block's own `span` that lies below an edge. It may hold no key.
    #[inline(always)]
    pub(crate) fn span_of<'a>(
        &'a self,
        edge: usize,
        mut span: Interval<Lent<'a, K>>,
    ) -> Interval<Lent<'a, K>> {
        let cuts = self.cuts.view();
        if edge > 0 {
            span.from = cuts.get(edge - 1);
        }
        if edge < cuts.len() {
            span.to = cuts.get(edge);
        }
        span
    }

    /// The separators, and the children, so that taking one is no second wait.
    #[inline]
    pub(crate) fn prefetch_for_search(&self) {
        let cuts = offset_of!(Self, cuts);
        let searched = cuts..cuts + CutColumn::<BlockKeys<Kept<K>>>::SEARCHED_BYTES;
        self.anchor.prefetch_pair([
            searched,
            offset_of!(Self, children)..offset_of!(Self, reach),
        ]);
    }

    #[inline]
    pub(crate) fn prefetch_for_listing(&self) {
        self.anchor
            .prefetch(offset_of!(Self, cuts)..size_of::<Self>());
    }

    #[inline]
    pub(crate) fn prefetch_for_extremes(&self) {
        self.anchor
            .prefetch(offset_of!(Self, extremes)..offset_of!(Self, reach));
    }

    #[inline]
    pub(crate) fn prefetch_for_edit(&self) {
        self.anchor.prefetch_count();
        self.anchor.prefetch(0..size_of::<Self>());
    }
}

impl<K: AnyKey, V, W: Weight> Child<K, V, W> {
    #[inline]
    pub(crate) fn view(&self) -> Node<'_, K, V, W> {
        match self {
            Self::Run(run) => Node::Run(run.view()),
            Self::Block(block) => Node::Block(block),
        }
    }

    #[inline]
    pub(crate) fn unshared(&mut self) -> NodeMut<'_, K, V, W> {
        match self {
            Self::Run(run) => NodeMut::Run(run.unshared()),
            Self::Block(block) => NodeMut::Block(unshared(block)),
        }
    }

    #[inline]
    pub(crate) fn is_shared(&self) -> bool {
        match self {
            Self::Run(RunBox::Packed(run)) => !run.is_unique(),
            Self::Run(RunBox::Headed(run)) => !run.is_unique(),
            Self::Run(RunBox::Loose(run)) => !run.is_unique(),
            Self::Block(block) => !block.is_unique(),
        }
    }
}

impl<K: AnyKey, V, W: Weight> Clone for Child<K, V, W> {
    fn clone(&self) -> Self {
        match self {
            Self::Run(run) => Self::Run(run.clone()),
            Self::Block(block) => Self::Block(block.clone()),
        }
    }
}

impl<'a, K: AnyKey, V, W: Weight> Node<'a, K, V, W> {
    /// The run that a border belongs in. `take` gets each block and edge on the way.
    #[inline]
    pub(crate) fn search(
        mut self,
        border: &Border<impl At<K>, W>,
        mut take: impl FnMut(&'a Block<K, V, W>, usize),
    ) -> RunView<'a, K, V, W> {
        loop {
            match self {
                Self::Run(run) => return run,
                Self::Block(block) => {
                    let edge = block.edge_of(Detect, border);
                    take(block, edge);
                    self = block.child(edge);
                }
            }
        }
    }

    /// The run and slot of the border that has `position` others of its side before it. `take`
    /// gets each block and edge on the way.
    pub(crate) fn select(
        mut self,
        side: Side,
        mut position: usize,
        mut take: impl FnMut(&'a Block<K, V, W>, usize),
    ) -> (RunView<'a, K, V, W>, usize) {
        loop {
            match self {
                Self::Run(run) => return (run, position),
                Self::Block(block) => {
                    let passed = |edge| block.annotations.borders(edge, side);
                    let edge = (1..block.len())
                        .filter(|&edge| passed(edge) <= position)
                        .count();
                    position -= passed(edge);
                    take(block, edge);
                    self = block.child(edge);
                }
            }
        }
    }

    /// Whether the first run shows that no interval ends by a point.
    #[inline]
    pub(crate) fn ends_clearly_above(mut self, point: Lent<'_, K>) -> bool {
        loop {
            match self {
                Self::Block(block) => self = block.child(0),
                Self::Run(run) => {
                    let uppers = run.cuts(Side::Upper);
                    return uppers.len() > 0 && uppers.is_clearly_above(0, Cut::Before(point));
                }
            }
        }
    }

    /// The highest upper cut of the intervals that start here, or `Start` if none does.
    pub(crate) fn reach(self) -> Cut<Kept<K>> {
        match self {
            Self::Run(run) => run.ends().highest(),
            Self::Block(block) => block.reach.0.view().highest(),
        }
    }

    /// The number of blocks on a path from here to a run.
    pub(crate) fn height(self) -> usize {
        match self {
            Self::Run(_) => 0,
            Self::Block(block) => 1 + block.child(0).height(),
        }
    }

    /// Whether both are the very same node.
    pub(crate) fn is(self, other: Self) -> bool {
        match (self, other) {
            (Self::Run(own), Self::Run(other)) => own.is(other),
            (Self::Block(own), Self::Block(other)) => std::ptr::eq(own, other),
            _ => false,
        }
    }
}

impl<'a, K: AnyKey, V, W: Weight> NodeMut<'a, K, V, W> {
    #[inline]
    pub(crate) fn into_block(self) -> &'a mut Block<K, V, W> {
        match self {
            Self::Block(block) => block,
            Self::Run(_) => unreachable!("the path goes on"),
        }
    }
}

impl<K: AnyKey, V, W: Weight> Clone for Node<'_, K, V, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: AnyKey, V, W: Weight> Copy for Node<'_, K, V, W> {}
