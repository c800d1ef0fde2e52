//! Stabs rising points one after another. Each starts from the search path and the hits of the last.

use super::walk::{Frame, Point, slots_on_path};
use crate::tree::{Block, Lanes, Node, Probe, SetSlots, first_slots, with_lanes};
use crate::vocabulary::{Cut, Interval, Key, Weight};

/// With hits in more runs, a stab of its own is no slower, and stays lazy.
const MOST_RUNS: usize = 48;

/// A block on the last point's search path.
struct Level<'a, K, V, W: Weight> {
    block: &'a Block<K, V, W>,
    /// Where the block's span ends.
    end: Cut<K>,
    /// The edges before this one are in `runs`, or in the level below.
    next_edge: usize,
}

pub(super) struct Sweep<'a, K, V, W: Weight> {
    path: Vec<Level<'a, K, V, W>>,
    /// The runs left of the path with hits of the last point, in order.
    runs: Vec<Frame<'a, K, V, W>>,
    /// Whether `runs` also has the run on the path.
    has_path_end: bool,
}

impl<'a, K: Key, V, W: Weight> Sweep<'a, K, V, W> {
    pub(super) fn new(root: &'a Block<K, V, W>) -> Self {
        let (block, end, next_edge) = (root, Cut::End, 0);
        Self {
            path: vec![Level {
                block,
                end,
                next_edge,
            }],
            runs: Vec::with_capacity(MOST_RUNS + 1),
            has_path_end: false,
        }
    }

    /// The runs with hits of a point that is not below the last. `None` if they are too many, and
    /// the sweep cannot go on.
    #[inline(always)]
    pub(super) fn advance(&mut self, lanes: impl Lanes, point: K) -> Option<&[Frame<'a, K, V, W>]> {
        let probe = Probe::point(point);
        self.drop_ended(lanes, point);
        while let [
            _,
            ..,
            Level {
                block,
                end,
                next_edge,
            },
        ] = self.path[..]
            && end <= Cut::Before(point)
        {
            gather(lanes, &mut self.runs, block, !first_slots(next_edge), point)?;
            self.path.pop();
        }
        loop {
            let level = self.path.last_mut()?;
            let (block, edge) = (level.block, level.block.edge_at(lanes, probe));
            let passed = first_slots(edge) & !first_slots(level.next_edge);
            if passed != 0 {
                gather(lanes, &mut self.runs, block, passed, point)?;
            }
            match block.child(edge) {
                Node::Block(child) => {
                    level.next_edge = edge + 1;
                    let span = Interval {
                        from: Cut::Start,
                        to: level.end,
                    };
                    let end = block.span_of(edge, span).to;
                    self.path.push(Level {
                        block: child,
                        end,
                        next_edge: 0,
                    });
                }
                Node::Run(run) => {
                    level.next_edge = edge;
                    let (edges, slots) = (1 << edge, slots_on_path(lanes, run, Point(point)));
                    self.has_path_end = slots != 0;
                    if self.has_path_end {
                        self.runs.push(Frame {
                            block,
                            edges,
                            slots,
                        });
                    }
                    return Some(&self.runs);
                }
            }
        }
    }

    #[inline(always)]
    fn drop_ended(&mut self, lanes: impl Lanes, point: K) {
        let mut kept = 0;
        for index in 0..self.runs.len() - usize::from(self.has_path_end) {
            let mut frame = self.runs[index];
            let edge = frame.edges.trailing_zeros() as usize;
            // A run's only hit is what reaches furthest, so its block can tell whether it lasts.
            let lasts = frame.slots.is_power_of_two() && frame.block.clearly_reaches(edge, point);
            if !lasts && let Node::Run(run) = frame.block.child(edge) {
                frame.slots = run.ending_beyond(lanes, Probe::point(point));
            }
            self.runs[kept] = frame;
            kept += usize::from(frame.slots != 0);
        }
        self.runs.truncate(kept);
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
