//! Checks the invariants, working each one out again from the borders alone.

use std::collections::HashMap;

use super::block::{Block, Children, Node};
use super::borders::{Border, Side};
use super::load::{Extremes, Load};
use super::pack::Fence;
use super::run::Run;
use super::{BLOCK_CAPACITY, RUN_CAPACITY, Tree};
use crate::vocabulary::{Cut, Interval, Key, Weight};

macro_rules! ensure {
    ($holds:expr, $($message:tt)+) => {
        let holds: bool = $holds;
        if !holds {
            return Err(format!($($message)+));
        }
    };
}

impl<K: Key, V, W: Weight> Tree<K, V, W> {
    /// Checks every invariant, in O(n): search order, heap order of ranks, the weak segment tree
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
        let is_lone = matches!(&root.children, Children::Blocks(blocks) if blocks.len() == 1);
        ensure!(!is_lone, "shape: the root has one block as its only child");

        let mut sweep = Sweep {
            passed: Load::zero(),
            last: None,
            open: HashMap::new(),
        };
        sweep.block(
            root,
            &Load::zero(),
            Interval::ALL,
            Fence::OPEN,
            root.height(),
        )?;
        ensure!(
            sweep.open.is_empty(),
            "pairing: {} intervals have no upper border",
            sweep.open.len()
        );
        let found = sweep.passed.lowers as usize;
        ensure!(
            found == self.len && found > 0,
            "length: {} for {found} intervals",
            self.len
        );
        Ok(())
    }
}

/// A walk over all borders and separators from left to right.
struct Sweep<K, W: Weight> {
    passed: Load<W>,
    /// The latest border or separator, and whether it was a separator.
    last: Option<(Border<K>, bool)>,
    /// The end and weight of each interval whose upper border is yet to come, by serial number.
    open: HashMap<u64, (Cut<K>, W)>,
}

/// What a subtree holds. The extremes are of the whole load, not relative to the subtree's start.
struct Found<K, W: Weight> {
    reach: Cut<K>,
    extremes: Option<Extremes<W>>,
}

impl<K: Key, W: Weight> Found<K, W> {
    fn include(&mut self, reach: Cut<K>, extremes: Option<Extremes<W>>) {
        self.reach = self.reach.max(reach);
        self.extremes = self
            .extremes
            .take()
            .into_iter()
            .chain(extremes)
            .reduce(Extremes::union);
    }
}

impl<K: Key, W: Weight> Sweep<K, W> {
    fn pass(&mut self, next: Border<K>, is_separator: bool) -> Result<(), String> {
        if let Some((last, was_separator)) = self.last.replace((next, is_separator)) {
            let rises = last < next || was_separator && !is_separator && last == next;
            ensure!(rises, "search order: {last:?} comes before {next:?}");
        }
        Ok(())
    }

    fn block<V>(
        &mut self,
        block: &Block<K, V, W>,
        collected: &Load<W>,
        span: Interval<K>,
        fence: Fence,
        height: usize,
    ) -> Result<Found<K, W>, String> {
        let edges = match &block.children {
            Children::Runs(runs) if height == 1 => runs.len(),
            Children::Blocks(blocks) if height > 1 => blocks.len(),
            _ => return Err(format!("shape: the runs over {span} lie at another depth")),
        };
        let is_even = edges == block.len() && edges == block.reach.len();
        ensure!(
            is_even && edges <= BLOCK_CAPACITY,
            "shape: the block over {span} has {edges} edges"
        );
        let ranks = &block.ranks[..edges - 1];
        let is_heap = ranks.iter().all(|&rank| fence.admits(rank));
        ensure!(
            is_heap,
            "heap order: the block over {span} outranks a separator that bounds it"
        );

        let mut whole = Found {
            reach: Cut::Start,
            extremes: None,
        };
        for edge in 0..edges {
            let span = block.span_of(edge, span);
            let collected = collected.plus(&block.annotations[edge]);
            ensure!(
                collected == self.passed,
                "weak segment tree property: the path to {span} collects {collected:?}, not {:?}",
                self.passed
            );
            let found = match block.child(edge) {
                Node::Run(run) => self.run(run, span)?,
                Node::Block(child) => {
                    let fence = fence.around(edge, |at| ranks.get(at).copied());
                    self.block(child, &collected, span, fence, height - 1)?
                }
            };
            ensure!(
                block.reach.get(edge) == found.reach,
                "summary: the reach over {span} is wrong"
            );
            let kept = block.extremes[edge]
                .as_ref()
                .map(|extremes| extremes.above(&collected));
            ensure!(
                kept == found.extremes,
                "summary: the extremes over {span} are wrong"
            );
            whole.include(found.reach, found.extremes);
            if edge + 1 < edges {
                self.pass(block.separators.get(edge), true)?;
            }
        }
        Ok(whole)
    }

    fn run<V>(&mut self, run: &Run<K, V, W>, span: Interval<K>) -> Result<Found<K, W>, String> {
        ensure!(
            run.span == span,
            "summary: the run over {span} claims {}",
            run.span
        );
        let lowers = run.lowers.len();
        let is_even = [
            run.ends.len(),
            run.values.len(),
            run.load_at(run.len()).lowers as usize,
        ] == [lowers; 3];
        let fits = lowers.max(run.uppers.len()) <= RUN_CAPACITY;
        ensure!(
            is_even && fits,
            "shape: the columns of the run over {span} have wrong lengths"
        );

        let mut found = Found {
            reach: Cut::Start,
            extremes: None,
        };
        for stretch in 0..=run.len() {
            let holds_key = run
                .stretch_start(stretch)
                .has_key_until(run.stretch_end(stretch));
            ensure!(
                run.holds_key(stretch) == holds_key,
                "summary: a stretch in {span} is marked wrongly"
            );
            let flat = holds_key.then(|| Extremes::flat(&self.passed.sum, self.passed.depth()));
            let end = if stretch < run.len() {
                self.border(run, stretch)?
            } else {
                Cut::Start
            };
            found.include(end, flat);
        }
        Ok(found)
    }

    /// Passes a border, and returns the reach that it adds.
    fn border<V>(&mut self, run: &Run<K, V, W>, index: usize) -> Result<Cut<K>, String> {
        let (side, slot) = run.slot_of(index);
        let (border, weight) = (run.border(index), run.half(side).weights[slot]);
        ensure!(
            border.side() == side,
            "pairing: {border:?} is in the wrong column"
        );
        self.pass(border, false)?;
        self.passed = self.passed.plus(&Load::of(side, weight));
        if side == Side::Upper {
            let is_paired = self.open.remove(&border.serial()) == Some((border.cut, weight));
            ensure!(is_paired, "pairing: no lower border matches {border:?}");
            return Ok(Cut::Start);
        }
        let end = run.ends.get(slot);
        ensure!(
            border.cut.has_key_until(end),
            "pairing: the interval from {border:?} is empty"
        );
        let is_new = self.open.insert(border.serial(), (end, weight)).is_none();
        ensure!(
            is_new,
            "pairing: the serial number of {border:?} is used twice"
        );
        Ok(end)
    }
}
