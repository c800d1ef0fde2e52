//! Many stabs at once. Neighbouring points share one search of the upper blocks, and points that
//! lie far apart walk down in lockstep.

use std::array;

use arrayvec::ArrayVec;
use rayon::prelude::*;

use super::batch::GROUP;
use super::key_order::in_key_order;
use super::list::Stab;
use super::walk::{Frame, INLINE_FRAMES};
use crate::tree::{Block, Node, Tree, with_lanes};
use crate::vocabulary::{Cut, Interval, Key, Weight};

/// With fewer groups than this for each thread, one slow group would leave the others idle.
const FEWEST_GROUPS: usize = 8;

type Blocks<'a, K, V, W> = ArrayVec<&'a Block<K, V, W>, INLINE_FRAMES>;

impl<K: Key, V: Send + Sync, W: Weight> Tree<K, V, W> {
    /// Calls `each` with every point and what [`stab`](Self::stab) gives for it, on the current
    /// rayon pool. The calls come in any order, and the results in the order of the points.
    ///
    /// ```
    /// let genes = zipseg::Tree::from_intervals([(100..500, "abc"), (400..900, "xyz")])?;
    /// let names = genes.par_stab(&[450, 50], |_, hits| hits.map(|hit| *hit.value()).collect::<Vec<_>>());
    /// assert_eq!(names, [vec!["abc", "xyz"], vec![]]);
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn par_stab<'a, T: Send>(
        &'a self,
        points: &[K],
        each: impl Fn(K, Stab<'a, K, V, W>) -> T + Sync,
    ) -> Vec<T> {
        in_key_order(points, |points| self.stab_all(points, &each))
    }

    fn stab_all<'a, T: Send>(
        &'a self,
        points: &[K],
        each: &(impl Fn(K, Stab<'a, K, V, W>) -> T + Sync),
    ) -> Vec<T> {
        let height = self.root().map_or(0, Node::height);
        let stab_group = |points: &[K; GROUP]| -> [T; GROUP] {
            let mut stabs = points.map(|point| self.stab(point));
            match self.blocks_with_hits(points) {
                Some(blocks) => with_lanes!(lanes => {
                    for stab in &mut stabs {
                        stab.0.start_at(lanes, &blocks);
                    }
                }),
                None => with_lanes!(lanes => {
                    for _ in 0..height {
                        for stab in &mut stabs {
                            stab.0.advance(lanes);
                        }
                    }
                }),
            }
            let mut stabs = stabs.into_iter();
            array::from_fn(|i| each(points[i], stabs.next().expect("a walk for each point")))
        };
        // A few stabs may each list many hits, so threads share them one by one.
        let is_large = points.len() >= FEWEST_GROUPS * GROUP * rayon::current_num_threads();
        let (groups, rest) = if is_large {
            points.as_chunks::<GROUP>()
        } else {
            (&[][..], points)
        };
        let mut answers: Vec<[T; GROUP]> = Vec::with_capacity(points.len().div_ceil(GROUP));
        answers.par_extend(groups.par_iter().map(stab_group));
        let mut answers = answers.into_flattened();
        answers.par_extend(rest.par_iter().map(|&point| each(point, self.stab(point))));
        answers
    }

    /// The lowest blocks that may hold hits of these points, if those are in order and the blocks few.
    fn blocks_with_hits(&self, points: &[K; GROUP]) -> Option<Blocks<'_, K, V, W>> {
        let Node::Block(root) = self.root().filter(|_| points.is_sorted())? else {
            return None;
        };
        let window = Interval {
            from: Cut::Before(points[0]),
            to: Cut::After(points[GROUP - 1]),
        };
        let mut blocks = Blocks::new();
        collect_blocks(root, window, &mut blocks)?;
        Some(blocks)
    }
}

/// `None` if there are too many.
fn collect_blocks<'a, K: Key, V, W: Weight>(
    block: &'a Block<K, V, W>,
    window: Interval<K>,
    found: &mut Blocks<'a, K, V, W>,
) -> Option<()> {
    if let Node::Run(_) = block.child(0) {
        return found.try_push(block).ok();
    }
    let mut frame = with_lanes!(lanes => Frame::new(lanes, block, window, true));
    while let Some((Node::Block(child), _)) = frame.take_edge() {
        collect_blocks(child, window, found)?;
    }
    Some(())
}
