//! Finds the ways from the root to an interval's two runs, so that an edit can look before it
//! changes anything.

use smallvec::SmallVec;

use super::path::Path;
use crate::tree::border::{Border, Side};
use crate::tree::column::lanes::Lanes;
use crate::tree::keys::{AnyKey, Lent};
use crate::tree::node::{Block, Child, Node, RunView, Spares};
use crate::vocabulary::Weight;

/// From about these sizes on, a tree's runs and then its blocks are not in the nearest caches.
const MANY_RUNS: usize = 1 << 12;
const MANY_BLOCKS: usize = 1 << 16;

/// The paths to a lower border and to an upper one.
pub(super) struct Route {
    steps: SmallVec<[[u8; 2]; 8]>,
    /// Whether another version may share a node on either path.
    is_shared: bool,
    has_shortages: bool,
    intervals: usize,
}

impl Route {
    /// A route to be found in a tree of so many intervals.
    #[inline]
    pub(super) fn new(intervals: usize) -> Self {
        Self {
            steps: SmallVec::new(),
            is_shared: false,
            has_shortages: false,
            intervals,
        }
    }

    pub(super) fn redirect_upper(&mut self, path: &[u8]) {
        (self.steps.iter_mut().zip(path)).for_each(|(step, &edge)| step[1] = edge);
        self.is_shared = true;
    }

    /// Whether a block on either path has shortages, once the route is owned.
    #[inline]
    pub(super) fn has_shortages(&self) -> bool {
        self.has_shortages
    }

    /// The two edges in each block.
    #[inline]
    pub(super) fn steps(&self) -> &[[u8; 2]] {
        &self.steps
    }

    pub(super) fn path(&self, side: Side) -> Path {
        // This is several times as quick as collecting.
        let mut path = Path::from_buf([0; _]);
        path.resize(self.steps.len(), 0);
        (path.iter_mut().zip(&self.steps)).for_each(|(edge, step)| *edge = step[side as usize]);
        path
    }

    /// Copies whatever another version shares on the two paths.
    #[inline]
    pub(super) fn own<K: AnyKey, V: Clone, W: Weight>(
        &mut self,
        root: &mut Child<K, V, W>,
        spares: &mut Spares<K, V, W>,
    ) {
        if self.is_shared {
            let path = |side: usize| self.steps.as_flattened()[side..].iter().step_by(2);
            self.has_shortages |= spares.own_path(root, path(0));
            if self.steps.iter().any(|[lower, upper]| lower != upper) {
                self.has_shortages |= spares.own_path(root, path(1));
            }
        }
    }

    /// Becomes the route to two borders, and has `look` look at their runs.
    ///
    /// Intervals often come and go in order of time, so it first tries the `likely` end of each block.
    #[inline(always)]
    pub(super) fn find<'a, K: AnyKey, V, W: Weight, T>(
        &mut self,
        lanes: impl Lanes,
        root: &'a Child<K, V, W>,
        borders: &[Border<Lent<'_, K>, W>; 2],
        likely: Side,
        look: impl Fn([RunView<'a, K, V, W>; 2]) -> T,
    ) -> T {
        self.steps.clear();
        self.is_shared = root.is_shared();
        // Each arm knows the layout of its runs.
        match root.view() {
            Node::Run(run) => look([run; 2]),
            Node::Block(block) => look(self.descend(lanes, block, borders, likely)),
        }
    }

    #[inline(always)]
    fn descend<'a, K: AnyKey, V, W: Weight>(
        &mut self,
        lanes: impl Lanes,
        mut block: &'a Block<K, V, W>,
        [lower, upper]: &[Border<Lent<'_, K>, W>; 2],
        likely: Side,
    ) -> [RunView<'a, K, V, W>; 2] {
        // The two borders of a short interval share most of their way.
        let mut edge = block.edge_of_likely(lanes, lower, likely);
        while block.ends_above(edge, upper.cut) {
            self.steps.push([edge as u8; 2]);
            match self.enter(block, edge) {
                Node::Run(run) => return [run; 2],
                Node::Block(child) => block = child,
            }
            edge = block.edge_of_likely(lanes, lower, likely);
        }
        // From the fork on they go in lockstep, so that their cache misses overlap.
        let mut other = block;
        loop {
            let other_edge = other.edge_of(lanes, upper);
            self.steps.push([edge as u8, other_edge as u8]);
            match (self.enter(block, edge), self.enter(other, other_edge)) {
                (Node::Block(left), Node::Block(right)) => (block, other) = (left, right),
                (Node::Run(left), Node::Run(right)) => return [left, right],
                _ => unreachable!("all runs lie at one depth"),
            }
            edge = block.edge_of(lanes, lower);
        }
    }

    #[inline(always)]
    fn enter<'a, K: AnyKey, V, W: Weight>(
        &mut self,
        block: &'a Block<K, V, W>,
        edge: usize,
    ) -> Node<'a, K, V, W> {
        let child = block.child(edge);
        match child {
            Node::Run(run) if self.intervals >= MANY_RUNS => run.prefetch_for_edit(),
            Node::Block(child) if self.intervals >= MANY_BLOCKS => child.prefetch_for_edit(),
            _ => {}
        }
        if self.intervals >= MANY_RUNS {
            block.prefetch_extremes_for_edit();
        }
        self.is_shared |= block.shares_child(edge);
        self.has_shortages |= block.shortages.is_used();
        child
    }
}
