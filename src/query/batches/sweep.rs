//! Stabs rising points, which share the search path to their lowest block and the hits further left.

use arrayvec::ArrayVec;
use smallvec::SmallVec;
use triomphe::Arc;

use super::rising::{SWEPT, is_below, lowest_block, up_to};
use crate::query::listing::{Far, MOST_FAR, Stabbed, Swept, slots_on_path};
use crate::tree::keys::{AnyKey, At, Lent};
use crate::tree::{Block, Entry, Hits, Lanes, Node, Probe, SetSlots, first_slots, with_lanes};
use crate::vocabulary::{Cut, Weight};

/// A sweep saves a point about the time in which it lists so many near hits, or renews half as many
/// far ones. Both are slower here than in a walk.
const SAVING: isize = 20;

pub(super) struct Sweep<'a, K: AnyKey, V, W: Weight> {
    root: &'a Block<K, V, W>,
    /// The lowest block on the last point's search path, and where its span ends.
    block: &'a Block<K, V, W>,
    end: Cut<Lent<'a, K>>,
    far: Far<'a, K, V, W>,
    /// The edges of `block` whose hits `far` has yet to take in.
    ahead: u32,
    /// Where the first of `far` ends.
    expiry: Cut<Lent<'a, K>>,
    /// What it has saved in this block. It gives up once that is spent.
    credit: isize,
}

/// What a search found for one point within the block.
pub(super) struct Near {
    edge: usize,
    /// The hits in the run before that edge's, and in the high half those in its own.
    slots: u64,
    /// Their number, found where the processor may use its instruction for that.
    hits: u32,
    /// The edges with hits left of those two.
    left: u32,
}

impl<'a, K: AnyKey, V, W: Weight> Sweep<'a, K, V, W> {
    pub(super) fn new(root: &'a Block<K, V, W>) -> Self {
        Self {
            root,
            block: root,
            end: Cut::Start,
            far: Arc::default(),
            ahead: 0,
            expiry: Cut::End,
            credit: 0,
        }
    }

    /// Searches for the first few of some points, none of which is below any earlier one. It finds
    /// none where a sweep does not pay.
    ///
    /// Each step is taken for all of them before the next, and without a branch on what it finds.
    /// So they wait for memory together, and no wrong guess of the processor holds one up.
    #[inline(always)]
    pub(super) fn search(
        &mut self,
        lanes: impl Lanes,
        points: &[impl At<K>],
        found: &mut ArrayVec<Near, SWEPT>,
    ) {
        if is_below::<K>(self.end, points[0]) && self.descend(lanes, points).is_none() {
            return self.end = Cut::Start;
        }
        let (block, group) = (
            self.block,
            &points[..up_to::<K, _, _>(self.end, points, |&point| point)],
        );
        for &point in group {
            let edge = block.edge_at(lanes, Probe::point(point));
            block.run(edge).prefetch_for_stab();
            let left = block.reaching_beyond(lanes, Probe::point(point));
            found.push(Near {
                edge,
                slots: 0,
                hits: 0,
                left: left & first_slots(edge) >> 1,
            });
        }
        for (near, &point) in found.iter_mut().zip(group) {
            // The first edge looks at its own run twice.
            let before = block.run(near.edge.saturating_sub(1));
            let own = block.run(near.edge);
            let earlier = before.ending_beyond(lanes, Probe::point(point));
            let earlier = earlier * u32::from(near.edge > 0);
            let own = slots_on_path(lanes, own, Stabbed(point));
            near.slots = u64::from(own) << u32::BITS | u64::from(earlier);
            near.hits = near.slots.count_ones();
        }
    }

    /// The hits of the next point that the last search found. After a `None`, search again.
    #[inline]
    pub(super) fn hits(&mut self, point: impl At<K>, near: &Near) -> Option<Swept<'a, K, V, W>> {
        self.credit += SAVING - near.hits as isize;
        let is_outdated = near.left & self.ahead != 0 || is_below::<K>(self.expiry, point);
        if self.credit < 0 || is_outdated && self.renew_far(point, near).is_none() {
            self.end = Cut::Start;
            return None;
        }
        Some(Swept {
            far: (!self.far.is_empty()).then(|| self.far.clone()),
            listed: 0,
            block: self.block,
            edge: near.edge,
            slots: near.slots,
        })
    }

    #[inline(never)]
    fn renew_far(&mut self, point: impl At<K>, near: &Near) -> Option<()> {
        let far = Arc::make_mut(&mut self.far);
        far.retain(|hit| !is_below::<K>(hit.ends().to, point));
        gather(far, self.block, near.left & self.ahead, point)?;
        self.credit -= 2 * far.len() as isize;
        self.ahead &= !near.left;
        self.expiry = (far.iter()).fold(Cut::End, |end, hit| end.min(hit.ends().to));
        Some(())
    }

    /// Goes to the block of the first point. Gives up if the second lies in another already.
    #[inline(always)]
    fn descend(&mut self, lanes: impl Lanes, points: &[impl At<K>]) -> Option<()> {
        let &[point, next] = points.first_chunk()?;
        let mut path = SmallVec::<[_; 8]>::new();
        (self.block, self.end) = lowest_block(lanes, self.root, point, |block, edge| {
            path.push((block, edge))
        });
        if is_below::<K>(self.end, next) {
            return None;
        }
        let far = Arc::make_mut(&mut self.far);
        far.clear();
        for (block, edge) in path {
            gather(far, block, first_slots(edge), point)?;
        }
        (self.ahead, self.expiry, self.credit) = (u32::MAX, Cut::Start, 3 * MOST_FAR as isize);
        Some(())
    }
}

/// Adds the hits below some edges that lie left of the point's path, unless they are too many.
#[inline(never)]
fn gather<'a, K: AnyKey, V, W: Weight>(
    far: &mut ArrayVec<Entry<'a, K, V, W>, MOST_FAR>,
    block: &'a Block<K, V, W>,
    among: u32,
    point: impl At<K>,
) -> Option<()> {
    let probe = Probe::point(point);
    with_lanes!(lanes => {
        for edge in SetSlots(block.reaching_beyond(lanes, probe) & among) {
            match block.child(edge) {
                Node::Block(child) => gather(far, child, u32::MAX, point)?,
                Node::Run(run) => {
                    let mut hits = Hits::new(run, run.ending_beyond(lanes, probe));
                    hits.try_for_each(|hit| far.try_push(hit).ok())?;
                }
            }
        }
        Some(())
    })
}
