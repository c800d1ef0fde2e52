//! Checks the invariants, working each one out again from the borders alone.

use std::cmp::Ordering;
use std::collections::HashSet;

use crate::tree::border::{Border, Side};
use crate::tree::capacity::{BLOCK_CAPACITY, RUN_CAPACITY};
use crate::tree::collection::Tree;
use crate::tree::keys::{AnyKey, Lent};
use crate::tree::node::{Block, Entry, Node, RunView, Stretch};
use crate::tree::rank::Fence;
use crate::tree::summary::{Extremes, Load};
use crate::vocabulary::{Cut, Interval, Weight};

macro_rules! ensure {
    ($holds:expr, $($message:tt)+) => {
        let holds: bool = $holds;
        if !holds {
            return Err(format!($($message)+));
        }
    };
}

impl<K: AnyKey, V, W: Weight> Tree<K, V, W> {
    /// Checks every invariant, in O(n log n): search order, heap order of ranks, the weak segment tree
    /// property, each summary, and that borders pair up.
    ///
    /// # Errors
    ///
    /// A message that names the broken invariant. That means a fault in this crate, or a key type
    /// whose order is not total.
    pub fn validate(&self) -> Result<(), String> {
        let Some(root) = self.root() else {
            ensure!(self.len == 0, "length: {} with no root", self.len);
            return Ok(());
        };
        let is_lone = matches!(root, Node::Block(block) if block.len() == 1);
        ensure!(!is_lone, "shape: the root has one edge");

        let mut sweep = Sweep {
            passed: Load::zero(),
            last: None,
            serials: HashSet::new(),
            ends: Vec::new(),
            uppers: Vec::new(),
        };
        sweep.node(root, Interval::ALL, Fence::OPEN, root.height())?;
        let found = sweep.ends.len();
        ensure!(
            found == self.len() && (found > 0 || root.height() == 0),
            "length: {} for {found} intervals",
            self.len
        );
        let Sweep { ends, uppers, .. } = &sweep;
        let order = order_by(found, &|one, other| ends[one].partial_cmp(&ends[other]));
        ensure!(
            order.into_iter().map(|place| &ends[place]).eq(uppers),
            "pairing: the upper borders are not the intervals' ends"
        );
        Ok(())
    }
}

/// The places of so many items in their order. One sort serves all types, since each is slow to compile.
fn order_by(len: usize, compare: &dyn Fn(usize, usize) -> Option<Ordering>) -> Vec<usize> {
    let mut places = Vec::from_iter(0..len);
    places.sort_by(|&one, &other| compare(one, other).unwrap_or(Ordering::Equal));
    places
}

/// A walk over all borders and separators from left to right.
struct Sweep<'a, K: AnyKey, W: Weight> {
    passed: Load<W>,
    /// The latest border or separator, and whether it was a separator.
    last: Option<(Border<Lent<'a, K>, W>, bool)>,
    serials: HashSet<u64>,
    /// The upper borders that the lower ones call for, and those that there are.
    ends: Vec<Border<Lent<'a, K>, W>>,
    uppers: Vec<Border<Lent<'a, K>, W>>,
}

/// What a subtree holds. The extremes are of the whole load, not relative to the subtree's start.
struct Found<'a, K: AnyKey, W: Weight> {
    reach: Cut<Lent<'a, K>>,
    extremes: Option<Extremes<W>>,
}

impl<'a, K: AnyKey, W: Weight> Found<'a, K, W> {
    const NOTHING: Self = Self {
        reach: Cut::Start,
        extremes: None,
    };

    fn include(&mut self, reach: Cut<Lent<'a, K>>, extremes: Option<Extremes<W>>) {
        self.reach = self.reach.max(reach);
        let both = self.extremes.take().into_iter().chain(extremes);
        self.extremes = both.reduce(Extremes::union);
    }
}

impl<'a, K: AnyKey, W: Weight> Sweep<'a, K, W> {
    fn pass(&mut self, next: Border<Lent<'a, K>, W>, is_separator: bool) -> Result<(), String> {
        if let Some((last, was_separator)) = self.last.replace((next, is_separator)) {
            let may_repeat = next.side() == Side::Upper || was_separator && !is_separator;
            let rises = last < next || may_repeat && last == next;
            ensure!(rises, "search order: {last:?} comes before {next:?}");
        }
        Ok(())
    }

    fn node<V>(
        &mut self,
        node: Node<'a, K, V, W>,
        span: Interval<Lent<'a, K>>,
        fence: Fence,
        height: usize,
    ) -> Result<Found<'a, K, W>, String> {
        match (node, height) {
            (Node::Run(run), 0) => self.run(run, span),
            (Node::Block(block), 1..) => self.block(block, span, fence, height),
            _ => Err(format!("shape: the runs over {span} lie at another depth")),
        }
    }

    fn block<V>(
        &mut self,
        block: &'a Block<K, V, W>,
        span: Interval<Lent<'a, K>>,
        fence: Fence,
        height: usize,
    ) -> Result<Found<'a, K, W>, String> {
        let edges = block.len();
        let is_even = edges == block.ranks().len() + 1 && edges <= BLOCK_CAPACITY;
        ensure!(is_even, "shape: the block over {span} has {edges} edges");
        ensure!(
            block.has_true_heads(),
            "heads: the block over {span} has wrong ones"
        );
        let is_heap = block.ranks().all(|rank| fence.admits(rank));
        ensure!(
            is_heap,
            "heap order: the block over {span} outranks a separator that bounds it"
        );

        let (start, mut whole) = (self.passed.clone(), Found::NOTHING);
        for edge in 0..edges {
            let span = block.span_of(edge, span);
            let collected = start.plus(&block.annotations().get(edge));
            ensure!(
                collected == self.passed,
                "weak segment tree property: the path to {span} collects {collected:?}, not {:?}",
                self.passed
            );
            let found = self.node(
                block.child(edge),
                span,
                block.fence(edge, fence),
                height - 1,
            )?;
            ensure!(
                block.reach(edge) == found.reach,
                "summary: the reach over {span} is wrong"
            );
            let is_true = |kept: &Option<Extremes<W>>| {
                kept.as_ref().map(|kept| kept.above(&collected)) == found.extremes
            };
            ensure!(
                block.known_extremes(edge).is_none_or(is_true),
                "summary: the extremes over {span} are wrong"
            );
            whole.include(found.reach, found.extremes);
            if edge + 1 < edges {
                self.pass(block.separator(edge), true)?;
            }
        }
        Ok(whole)
    }

    fn run<V>(
        &mut self,
        run: RunView<'a, K, V, W>,
        span: Interval<Lent<'a, K>>,
    ) -> Result<Found<'a, K, W>, String> {
        let fits = Side::BOTH.iter().all(|&side| run.len(side) <= RUN_CAPACITY);
        ensure!(
            run.is_even() && fits,
            "shape: the columns of the run over {span} have wrong lengths"
        );
        ensure!(
            run.has_true_heads(),
            "heads: the run over {span} has wrong ones"
        );

        let (mut found, mut at, mut from) = (Found::NOTHING, Stretch::default(), span.from);
        loop {
            let next = run.border_after(at);
            let to = next.map_or(span.to, |(_, cut)| cut);
            let flat = || Extremes::flat(&self.passed.sum, self.passed.depth);
            found.include(Cut::Start, from.has_key_until(to).then(flat));
            let Some((side, _)) = next else {
                return Ok(found);
            };
            found.include(self.border(run, side, at.borders(side))?, None);
            at.pass(side, 1);
            from = to;
        }
    }

    /// Passes a border, and returns the reach that it adds.
    fn border<V>(
        &mut self,
        run: RunView<'a, K, V, W>,
        side: Side,
        slot: usize,
    ) -> Result<Cut<Lent<'a, K>>, String> {
        let border = run.border(side, slot);
        self.pass(border, false)?;
        self.passed.add(&Load::of(side, border.weight));
        if side == Side::Upper {
            self.uppers.push(border);
            return Ok(Cut::Start);
        }
        let end = Entry::new(run, slot).ends().to;
        ensure!(
            Interval {
                from: border.cut,
                to: end
            }
            .holds_key(),
            "pairing: the interval from {border:?} is empty"
        );
        let is_new = self.serials.insert(border.serial);
        ensure!(
            is_new,
            "pairing: the serial number of {border:?} is used twice"
        );
        self.ends.push(Border::upper(end, border.weight));
        Ok(end)
    }
}
