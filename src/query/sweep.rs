//! Stabs rising points, which share the search path to their lowest block and the hits left of it.

use arrayvec::ArrayVec;

use super::batch::GROUP;
use super::walk::{Frame, Point, Walk, slots_on_path};
use crate::tree::{Block, Hits, Lanes, Node, Probe, SetSlots, first_slots, with_lanes};
use crate::vocabulary::{Cut, Interval, Key, Weight};

/// With hits in more runs left of the block, a stab of its own is no slower, and stays lazy.
const MOST_RUNS: usize = 48;

/// With more hits there, it is quicker to look at their runs again for each point than to find out
/// when the first of them ends.
const MOST_WATCHED: u32 = 32;

const NEAR: usize = 3;

pub(super) struct Sweep<'a, K, V, W: Weight> {
    root: &'a Block<K, V, W>,
    /// The lowest block on the last point's search path, and where its span ends.
    block: &'a Block<K, V, W>,
    end: Cut<K>,
    /// Empty frames for what is [`Near`], and then the runs left of that block with hits, from the
    /// right. Those stay as they are up to `expiry`.
    frames: Vec<Frame<'a, K, V, W>>,
    expiry: Cut<K>,
}

/// The hits of one point within the block: in the run on its path, in the one before, and below
/// the edges left of those.
pub(super) struct Near {
    edge: usize,
    slots: [u32; 2],
    left: u32,
}

impl<'a, K: Key, V, W: Weight> Sweep<'a, K, V, W> {
    pub(super) fn new(root: &'a Block<K, V, W>) -> Self {
        Self {
            root,
            block: root,
            end: Cut::Start,
            frames: Vec::new(),
            expiry: Cut::Start,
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
        points: &[K],
        found: &mut ArrayVec<Near, GROUP>,
    ) {
        if self.advance(lanes, points).is_none() {
            return self.end = Cut::Start;
        }
        let (block, limit) = (self.block, self.end.min(self.expiry));
        for &point in points.iter().take(GROUP) {
            if !found.is_empty() && limit <= Cut::Before(point) {
                break;
            }
            let edge = block.edge_at(lanes, Probe::point(point));
            if let Node::Run(run) = block.child(edge) {
                run.prefetch_for_stab();
            }
            let left = block.reaching_beyond(lanes, Probe::point(point)) & first_slots(edge);
            found.push(Near {
                edge,
                slots: [0; 2],
                left,
            });
        }
        for (near, &point) in found.iter_mut().zip(points) {
            // Where the run before has no hit, this looks at the same run twice.
            let has_before = near.left & (1 << near.edge >> 1) != 0;
            let before = near.edge - usize::from(has_before);
            if let (Node::Run(run), Node::Run(other)) =
                (block.child(near.edge), block.child(before))
            {
                let earlier = other.ending_beyond(lanes, Probe::point(point));
                near.slots = [
                    slots_on_path(lanes, run, Point(point)),
                    earlier * u32::from(has_before),
                ];
                near.left &= first_slots(before);
            }
        }
    }

    /// Has an empty walk list what the last search found for its point.
    #[inline(always)]
    pub(super) fn list(&self, near: &Near, walk: &mut Walk<'a, K, V, W, Point<K>>) {
        let [own, before] = near.slots;
        let frames = &mut walk.list(&self.frames)[..NEAR];
        (frames[0].edges, frames[0].slots) = (u32::from(own != 0) << near.edge, own);
        (frames[1].edges, frames[1].slots) = (u32::from(before != 0) << near.edge >> 1, before);
        frames[2].edges = near.left;
    }

    /// Makes `block` and `frames` those of the first point.
    #[inline(always)]
    fn advance(&mut self, lanes: impl Lanes, points: &[K]) -> Option<()> {
        let point = points[0];
        if self.end <= Cut::Before(point) {
            self.descend(lanes, point, *points.get(1)?)?;
        } else if self.expiry <= Cut::Before(point) {
            for frame in &mut self.frames[NEAR..] {
                frame.slots = frame.run()?.ending_beyond(lanes, Probe::point(point));
            }
            self.frames
                .retain(|frame| frame.slots != 0 || frame.edges == 0);
        } else {
            return Some(());
        }
        let hits: u32 = self
            .frames
            .iter()
            .map(|frame| frame.slots.count_ones())
            .sum();
        self.expiry = if hits > MOST_WATCHED {
            Cut::Start
        } else {
            self.first_end()
        };
        Some(())
    }

    fn first_end(&self) -> Cut<K> {
        let hits = self.frames[NEAR..]
            .iter()
            .filter_map(|it| Some(Hits::new(it.run()?, it.slots)));
        hits.flatten()
            .fold(Cut::End, |end, hit| end.min(hit.interval().to))
    }

    /// Gives up if the next point lies in another block already.
    #[inline(always)]
    fn descend(&mut self, lanes: impl Lanes, point: K, next: K) -> Option<()> {
        let (mut block, mut span) = (self.root, Interval::ALL);
        self.frames.clear();
        loop {
            let edge = block.edge_at(lanes, Probe::point(point));
            let Node::Block(child) = block.child(edge) else {
                break;
            };
            span = Some(block.span_of(edge, span)).filter(|span| Cut::Before(next) < span.to)?;
            child.prefetch_for_listing();
            gather(lanes, &mut self.frames, block, first_slots(edge), point)?;
            block = child;
        }
        self.frames.extend(
            [Frame {
                block,
                edges: 0,
                slots: 0,
            }; NEAR],
        );
        self.frames.reverse();
        (self.block, self.end) = (block, span.to);
        Some(())
    }
}

/// Adds the runs with hits below some edges that lie left of the point's path.
#[inline(always)]
fn gather<'a, K: Key, V, W: Weight>(
    lanes: impl Lanes,
    runs: &mut Vec<Frame<'a, K, V, W>>,
    block: &'a Block<K, V, W>,
    among: u32,
    point: K,
) -> Option<()> {
    let probe = Probe::point(point);
    for edge in SetSlots(Frame::new(lanes, block, probe, among).edges) {
        match block.child(edge) {
            Node::Block(child) => gather_all(runs, child, point)?,
            Node::Run(_) if runs.len() >= MOST_RUNS => return None,
            Node::Run(run) => {
                let (edges, slots) = (1 << edge, run.ending_beyond(lanes, probe));
                runs.push(Frame {
                    block,
                    edges,
                    slots,
                });
            }
        }
    }
    Some(())
}

#[inline(never)]
fn gather_all<'a, K: Key, V, W: Weight>(
    runs: &mut Vec<Frame<'a, K, V, W>>,
    block: &'a Block<K, V, W>,
    point: K,
) -> Option<()> {
    with_lanes!(lanes => gather(lanes, runs, block, u32::MAX, point))
}
