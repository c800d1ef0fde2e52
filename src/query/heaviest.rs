//! The interval of highest weight at a point or in a range.

use std::hint::select_unpredictable;
use std::ops::RangeBounds;

use smallvec::SmallVec;

use super::listing::{Stabbed, Window, slots_at_root, slots_on_path};
use crate::tree::keys::{AnyKey, Convert, Ref};
use crate::tree::{
    Block, Entry, IS_SCALED_DOWN, Lanes, Node, RunView, SetSlots, Side, Tree, first_slots,
    with_lanes,
};
use crate::vocabulary::{ScalarWeight, is_valid};

/// So many edges are sooner entered than their stairs are worked out.
const FEW_EDGES: u32 = if IS_SCALED_DOWN { 1 } else { 2 };

impl<K: AnyKey, V, W: ScalarWeight> Tree<K, V, W> {
    /// The interval of highest weight that covers a point: the newest layer, the rule of highest
    /// priority or the longest prefix. Among equal weights it is the last in the order of
    /// [`iter`](Self::iter), as `max_by_key` gives.
    ///
    /// It skips what cannot win, with a [summary on demand](crate#summaries-on-demand), so it mostly
    /// takes O(log n) however many intervals cover the point. At worst, where intervals of every length
    /// lie mixed and the shorter weigh more, it takes O(k log(n / k) + log n), as listing all `k` does.
    ///
    /// ```
    /// let rules = zipseg::Tree::from_weighted([(0..1024, 1_u8, "deny"), (443..444, 9, "allow")])?;
    /// let verdict = |port| rules.heaviest_at(port).map(|rule| *rule.value());
    /// assert_eq!([22, 443, 8080].map(verdict), [Some("deny"), Some("allow"), None]);
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn heaviest_at(&self, point: Ref<'_, K>) -> Option<Entry<'_, K, V, W>> {
        let point = Some(K::point(point)).filter(|&point| is_valid(point))?;
        self.heaviest_in(Stabbed(point))
    }

    /// The interval of highest weight that shares a key with the range. Ties and costs are those of
    /// [`heaviest_at`](Self::heaviest_at).
    pub fn heaviest_overlapping<'q>(
        &self,
        range: impl RangeBounds<Ref<'q, K>>,
    ) -> Option<Entry<'_, K, V, W>> {
        self.heaviest_in(K::asked(&range)?.tightened())
    }

    fn heaviest_in(&self, window: impl Window<K>) -> Option<Entry<'_, K, V, W>> {
        let mut search = Search { window, best: None };
        match self.root()? {
            Node::Block(root) => with_lanes!(lanes => search.follow_path(lanes, root)),
            Node::Run(run) => _ = search.weigh(run, slots_at_root(run, window), true),
        }
        search.best.map(|(_, run, slot)| Entry::new(run, slot))
    }
}

struct Search<'a, K: AnyKey, V, W: ScalarWeight, Q> {
    window: Q,
    best: Option<(W, RunView<'a, K, V, W>, usize)>,
}

impl<'a, K: AnyKey, V, W: ScalarWeight, Q: Window<K>> Search<'a, K, V, W, Q> {
    /// `is_later` says that the weight is that of intervals which come after the best so far.
    #[inline(always)]
    fn is_beaten_by(&self, weight: W, is_later: bool) -> bool {
        (self.best).is_none_or(|(best, ..)| (best < weight) | (is_later & (best == weight)))
    }

    /// Starts at the end of the search path, and works leftwards.
    #[inline(always)]
    fn follow_path(&mut self, lanes: impl Lanes, mut block: &'a Block<K, V, W>) {
        let mut forks = SmallVec::<[_; 8]>::new();
        let run = loop {
            let edge = block.edge_at(lanes, self.window.starts());
            let child = block.child(edge);
            match child {
                Node::Block(child) => child.prefetch_for_listing(),
                Node::Run(run) => run.prefetch_for_weighing(true),
            }
            let left = block.reaching_beyond(lanes, self.window.ends()) & first_slots(edge);
            if let Some(nearest) = left.checked_ilog2() {
                if let Node::Run(run) = block.child(nearest as usize) {
                    run.prefetch_for_weighing(false);
                }
                forks.push((block, left));
            }
            match child {
                Node::Block(child) => block = child,
                Node::Run(run) => break run,
            }
        };
        self.weigh(run, slots_on_path(lanes, run, self.window), true);
        for &(block, left) in forks.iter().rev() {
            self.search_edges(lanes, block, left, false);
        }
    }

    /// This and the following return whether they found a new best.
    #[inline(always)]
    fn weigh(&mut self, run: RunView<'a, K, V, W>, slots: u32, is_later: bool) -> bool {
        let weights = run.weights(Side::Lower);
        let found = SetSlots(slots).map(|slot| (weights[slot], slot));
        let found = found.reduce(|best, next| select_unpredictable(next.0 < best.0, best, next));
        let found = found.filter(|&(weight, _)| self.is_beaten_by(weight, is_later));
        found
            .inspect(|&(weight, slot)| self.best = Some((weight, run, slot)))
            .is_some()
    }

    #[inline(always)]
    fn enter(&mut self, lanes: impl Lanes, node: Node<'a, K, V, W>, is_later: bool) -> bool {
        match node {
            Node::Block(block) => self.search_block(block, is_later),
            Node::Run(run) => {
                run.prefetch_for_weighing(false);
                self.weigh(run, run.ending_beyond(lanes, self.window.ends()), is_later)
            }
        }
    }

    #[inline(never)]
    fn search_block(&mut self, block: &'a Block<K, V, W>, is_later: bool) -> bool {
        with_lanes!(lanes => {
            let edges = match block.known_stairs() {
                Some(_) => u32::MAX,
                None => block.reaching_beyond(lanes, self.window.ends()),
            };
            self.search_edges(lanes, block, edges, is_later)
        })
    }

    /// Takes the edges in the order of their promises, until one cannot win.
    #[inline(always)]
    fn search_edges(
        &mut self,
        lanes: impl Lanes,
        block: &'a Block<K, V, W>,
        mut edges: u32,
        is_later: bool,
    ) -> bool {
        let (mut winner, is_few) = (None, edges.count_ones() <= FEW_EDGES);
        let made;
        let flights = match block
            .known_stairs()
            .filter(|_| !(is_few && block.is_lowest()))
        {
            Some(known) => known,
            None if is_few => {
                let mut has_won = false;
                while let Some(edge) = edges.checked_ilog2() {
                    edges ^= 1 << edge;
                    has_won |= self.enter(lanes, block.child(edge as usize), is_later && !has_won);
                }
                return has_won;
            }
            None => {
                made = block.stairs();
                &made
            }
        };
        let last_edge = edges.ilog2() as u8;
        'steps: for flight in flights {
            if !self.is_beaten_by(flight.weights[0], is_later || winner.is_some()) {
                break;
            }
            for step in SetSlots(flight.reaching_beyond(lanes, self.window.ends(), last_edge)) {
                let edge = usize::from(flight.edges[step]);
                let is_later = winner.map_or(is_later, |winner| edge > winner);
                if !self.is_beaten_by(flight.weights[step], is_later) {
                    break 'steps;
                }
                if edges >> edge & 1 == 1 {
                    edges ^= 1 << edge;
                    match (block.child(edge), flight.slots[step]) {
                        (Node::Run(run), Some(slot)) => {
                            self.best = Some((flight.weights[step], run, slot.into()))
                        }
                        (child, _) if self.enter(lanes, child, is_later) => {}
                        _ => continue,
                    }
                    winner = Some(edge);
                }
            }
        }
        winner.is_some()
    }
}
