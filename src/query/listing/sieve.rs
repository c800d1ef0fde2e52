//! Lists the intervals whose ends each lie between two limits.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::RangeBounds;

use smallvec::SmallVec;

use crate::tree::keys::{AnyKey, At, Convert, Lent, Ref};
use crate::tree::{
    Block, Detect, Edges, Entry, Hits, Node, Probe, SetSlots, Side, Tree, first_slots,
};
use crate::vocabulary::{Cut, Interval, Weight};

/// The intervals that lie wholly inside a range, from [`Tree::within`], or that are that range,
/// from [`Tree::find`].
#[must_use = "iterators are lazy"]
pub struct Within<'a, K: AnyKey, V = (), W: Weight = (), Q = Lent<'a, K>> {
    /// A border is wanted if the second probe of its side counts it, and the first does not.
    starts: [Probe<Q>; 2],
    ends: [Probe<Q>; 2],
    /// What the hits must lie in, and perhaps hold. Unless cuts are plain, the probes find more.
    exactly: Option<(Interval<Q>, bool)>,
    tree: &'a Tree<K, V, W>,
    hits: Hits<'a, K, V, W>,
    stack: SmallVec<[Frame<'a, K, V, W>; 4]>,
    entered_runs: usize,
    found: usize,
    /// No more can be found than there are upper borders within their limits, once those are counted.
    most: usize,
}

/// After so many runs, counting the upper borders is cheap beside the search.
const RUNS_BEFORE_COUNTING: usize = 8;

struct Frame<'a, K: AnyKey, V, W: Weight> {
    block: &'a Block<K, V, W>,
    all: Edges,
    left: u32,
}

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
    /// The intervals that hold exactly the keys of the range, in order of insertion where their
    /// ends were written alike. On integers `2..=3` finds `2..4`.
    ///
    /// It takes O(log n + k). If many start at the same key and their ends came in no order, it
    /// may scan those, unless no interval ends where the range does.
    pub fn find<'q>(
        &self,
        range: impl RangeBounds<Ref<'q, K>>,
    ) -> Within<'_, K, V, W, Lent<'q, K>> {
        let at =
            |cut: Cut<Lent<'q, K>>| [Probe::Below(cut.earliest()), Probe::AtMost(cut.latest())];
        let range = K::asked(&range);
        Within {
            exactly: range.zip(Some(true)),
            ..Within::new(self, range.map(|range| [at(range.from), at(range.to)]))
        }
    }

    /// The intervals that lie wholly inside the range, in the order and at the cost of
    /// [`stab`](Self::stab), with a [summary on demand](crate#summaries-on-demand).
    ///
    /// ```
    /// let tree = zipseg::Tree::from_intervals([(1..5, 'a'), (2..4, 'b'), (3..9, 'c')])?;
    /// assert_eq!(String::from_iter(tree.within(1..5).map(|it| it.value())), "ab");
    /// assert_eq!(String::from_iter(tree.containing(3..5).map(|it| it.value())), "ac");
    /// assert_eq!(String::from_iter(tree.find(2..=3).map(|it| it.value())), "b");
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn within<'q>(
        &self,
        range: impl RangeBounds<Ref<'q, K>>,
    ) -> Within<'_, K, V, W, Lent<'q, K>> {
        let limits = |Interval { from, to }: Interval<Lent<'q, K>>| {
            [[Probe::Below(from.earliest()), Probe::AtMost(to.latest())]; 2]
        };
        let range = K::asked(&range);
        Within {
            exactly: range.zip(Some(false)),
            ..Within::new(self, range.map(limits))
        }
    }

    /// The intervals whose upper borders a probe counts.
    pub(crate) fn ended<Q: At<K>>(&self, probe: Probe<Q>) -> Within<'_, K, V, W, Q> {
        Within::new(self, Some([[Probe::Below(Cut::Start), probe]; 2]))
    }
}

impl<'a, K: AnyKey, V, W: Weight, Q: At<K>> Within<'a, K, V, W, Q> {
    fn new(tree: &'a Tree<K, V, W>, limits: Option<[[Probe<Q>; 2]; 2]>) -> Self {
        let [starts, ends] = limits.unwrap_or([[Probe::Below(Cut::Start); 2]; 2]);
        let mut within = Self {
            starts,
            ends,
            exactly: None,
            tree,
            hits: Hits::NONE,
            stack: SmallVec::new(),
            entered_runs: 0,
            found: 0,
            most: usize::MAX,
        };
        if let Some(root) = limits.and(tree.root()) {
            within.enter(root, [true; 2]);
        }
        within
    }

    fn enter(&mut self, node: Node<'a, K, V, W>, limits_inside: [bool; 2]) {
        let [too_early, early_enough] = self.ends;
        let block = match node {
            Node::Block(block) => block,
            Node::Run(run) => {
                let started =
                    |side: usize| first_slots(run.count(Detect, Side::Lower, self.starts[side]));
                let before = if limits_inside[0] { started(0) } else { 0 };
                let through = if limits_inside[1] {
                    started(1)
                } else {
                    u32::MAX
                };
                let ended = !run.ending_beyond(Detect, early_enough);
                let slots = through & !before & ended & run.ending_beyond(Detect, too_early);
                self.found += slots.count_ones() as usize;
                self.entered_runs += 1;
                if self.entered_runs == RUNS_BEFORE_COUNTING {
                    let [before, through] =
                        self.ends.map(|probe| self.tree.borders(Side::Upper, probe));
                    self.most = through.saturating_sub(before);
                }
                return self.hits = Hits::new(run, slots);
            }
        };
        let all = Edges::between(block, self.starts, limits_inside);
        let mut left = all.mask() & block.reaching_beyond(Detect, too_early);
        if !early_enough.counts(Cut::End)
            && let Some(starts) = block.starts_for(all.inner().len())
        {
            let too_long =
                |&edge: &usize| !early_enough.lend().counts(starts[edge].earliest_end.lend());
            left &= SetSlots(left)
                .filter(too_long)
                .fold(!0, |kept, edge| kept ^ 1 << edge);
        }
        self.stack.push(Frame { block, all, left });
    }
}

impl<'a, K: AnyKey, V, W: Weight, Q: At<K>> Iterator for Within<'a, K, V, W, Q> {
    type Item = Entry<'a, K, V, W>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Some((range, is_whole)) = self.exactly.filter(|_| !Cut::<Q>::ARE_PLAIN) else {
            return self.next_by_probes();
        };
        let is_right = |hit: &Entry<'a, K, V, W>| {
            let (hit, range) = (Entry::ends(hit), range.map(Q::lend));
            range.encloses(hit) && (!is_whole || hit.encloses(range))
        };
        std::iter::from_fn(|| self.next_by_probes()).find(is_right)
    }
}

impl<'a, K: AnyKey, V, W: Weight, Q: At<K>> Within<'a, K, V, W, Q> {
    fn next_by_probes(&mut self) -> Option<Entry<'a, K, V, W>> {
        while self.hits.is_empty() && self.found < self.most {
            let Frame { block, all, left } = self.stack.pop()?;
            let mut edges = SetSlots(left);
            if let Some(edge) = edges.next() {
                let left = edges.0;
                self.stack.push(Frame { block, all, left });
                if let Some(Node::Run(next)) = edges.next().map(|next| block.child(next)) {
                    next.prefetch_for_listing();
                }
                self.enter(block.child(edge), all.limits_below(edge));
            }
        }
        self.hits.next()
    }
}

impl<K: AnyKey, V, W: Weight, Q: At<K>> FusedIterator for Within<'_, K, V, W, Q> {}

impl<K: AnyKey, V, W: Weight, Q: At<K>> Clone for Within<'_, K, V, W, Q> {
    fn clone(&self) -> Self {
        Self {
            hits: self.hits.clone(),
            stack: self.stack.iter().map(|frame| Frame { ..*frame }).collect(),
            ..*self
        }
    }
}

impl<K: AnyKey, V: fmt::Debug, W: Weight, Q: At<K>> fmt::Debug for Within<'_, K, V, W, Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
