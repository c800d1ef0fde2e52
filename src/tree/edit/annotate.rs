//! Puts an interval's two borders into their runs or takes them out, and mends the edges above.
//!
//! A border adds its load to the edges right of its path. Above the fork of the two paths the
//! weights cancel, so only edges between the borders gain weight, as in the paper. A removal
//! adds the negated load to the same edges. Extremes are only marked as stale.
//!
//! No node on the route may be shared.

use super::route::Route;
use super::weaken::weaken_shortages;
use crate::tree::border::{Border, Side};
use crate::tree::column::lanes::{Lanes, apart};
use crate::tree::keys::{AnyKey, Kept, Lent};
use crate::tree::node::{Block, Child, NodeMut, RunMut};
use crate::vocabulary::{Cut, Tally, Weight};

/// Adds an interval. Its runs must have room.
#[inline(always)]
pub(super) fn add<K: AnyKey, V, W: Weight>(
    lanes: impl Lanes,
    root: &mut Child<K, V, W>,
    route: &Route,
    [lower, upper]: &[Border<Kept<K>, W>; 2],
    value: V,
) {
    apart!(lanes => {
        weaken_shortages(root, route, upper.cut.lend(), || lower.weight.to_tally());
        annotate(
            root,
            route,
            (1, lower.weight.to_tally()),
            #[inline(always)]
            |block, edge| block.reach_mut().include(edge, &upper.cut),
            #[inline(always)]
            |mut run| run.insert_lower(lanes, lower, &upper.cut, value),
            #[inline(always)]
            |mut run| run.insert_upper(lanes, upper),
        );
    })
}

/// Takes out the interval whose borders are in these slots, and returns its payload.
#[inline(always)]
pub(super) fn subtract<K: AnyKey, V, W: Weight>(
    lanes: impl Lanes,
    root: &mut Child<K, V, W>,
    route: &Route,
    [lower, upper]: [usize; 2],
    (end, weight): (Cut<Lent<'_, K>>, W),
) -> V {
    apart!(lanes => {
        weaken_shortages(root, route, end, || weight.to_tally().negated_if(true));
        let mut may_reach_less = false;
        let value = annotate(
            root,
            route,
            (-1, weight.to_tally().negated_if(true)),
            // The lowest block has the last word: no reach above it is less.
            #[inline(always)]
            |block, edge| may_reach_less = block.reach_mut().rests_on(edge, end),
            #[inline(always)]
            |mut run| run.remove_lower(lanes, lower),
            #[inline(always)]
            |mut run| run.remove_upper(lanes, upper),
        );
        if may_reach_less {
            mend_reach(root.unshared(), route.steps(), end);
        }
        value
    })
}

/// Changes the weight of the interval whose borders are in these slots, where they must stay.
#[inline]
pub(super) fn reweigh<K: AnyKey, V, W: Weight>(
    root: &mut Child<K, V, W>,
    route: &Route,
    [lower, upper]: [usize; 2],
    [old, new]: [W; 2],
) {
    let change = || new.to_tally().minus(&old.to_tally());
    weaken_shortages(root, route, Cut::End, change);
    annotate(
        root,
        route,
        (0, change()),
        |_, _| (),
        #[inline(always)]
        |mut run| run.set_weight(Side::Lower, lower, new),
        #[inline(always)]
        |mut run| run.set_weight(Side::Upper, upper, new),
    );
}

/// Adds `count` intervals that weigh `sum` between the ends of the route. `on_lower_path` gets each
/// edge on the way to the lower border, and the other two get the runs.
#[inline(always)]
fn annotate<K: AnyKey, V, W: Weight, T>(
    root: &mut Child<K, V, W>,
    route: &Route,
    (count, sum): (i32, W::Tally),
    mut on_lower_path: impl FnMut(&mut Block<K, V, W>, usize),
    at_lower: impl FnOnce(RunMut<'_, K, V, W>) -> T,
    at_upper: impl FnOnce(RunMut<'_, K, V, W>),
) -> T {
    let mut block = match root.unshared() {
        NodeMut::Block(block) => block,
        NodeMut::Run(mut run) => {
            at_upper(run.reborrow());
            return at_lower(run);
        }
    };

    // Down to the last block on both paths.
    let mut steps = route.steps();
    let (lower, upper) = loop {
        let [lower, upper] = steps[0].map(usize::from);
        steps = &steps[1..];
        pass_lower(block, lower, count, &mut on_lower_path);
        if lower != upper {
            block
                .annotations_mut()
                .add_cover(lower + 1..upper + 1, count, &sum);
            break (lower, upper);
        }
        if steps.is_empty() {
            break (lower, upper);
        }
        block = block.child_mut(lower).into_block();
    };

    let closed = || (-count, sum.clone().negated_if(true));
    at_upper(descend(
        block.child_mut(upper),
        steps,
        Side::Upper,
        closed,
        |_, _| (),
    ));
    let opened = || (count, sum.clone());
    at_lower(descend(
        block.child_mut(lower),
        steps,
        Side::Lower,
        opened,
        #[inline(always)]
        |block, edge| pass_lower(block, edge, count, &mut on_lower_path),
    ))
}

#[inline(always)]
fn pass_lower<K: AnyKey, V, W: Weight>(
    block: &mut Block<K, V, W>,
    edge: usize,
    count: i32,
    on_lower_path: &mut impl FnMut(&mut Block<K, V, W>, usize),
) {
    let to_the_right = edge + 1..block.len();
    block.annotations_mut().add_lowers(to_the_right, count);
    on_lower_path(block, edge);
}

/// Follows one path below the fork, where its border alone changes what covers the edges.
#[inline(always)]
fn descend<'a, K: AnyKey, V, W: Weight>(
    mut node: NodeMut<'a, K, V, W>,
    mut steps: &[[u8; 2]],
    side: Side,
    load: impl Fn() -> (i32, W::Tally),
    mut on_path: impl FnMut(&mut Block<K, V, W>, usize),
) -> RunMut<'a, K, V, W> {
    loop {
        let block = match node {
            NodeMut::Run(run) => return run,
            NodeMut::Block(block) => block,
        };
        let edge = usize::from(steps[0][side as usize]);
        let (to_the_right, (depth, sum)) = (edge + 1..block.len(), load());
        block
            .annotations_mut()
            .add_cover_to_last(to_the_right, depth, &sum);
        on_path(block, edge);
        (node, steps) = (block.child_mut(edge), &steps[1..]);
    }
}

/// Finds the reach on the lower path again from the bottom up, as long as it was `end`.
#[inline(never)]
fn mend_reach<K: AnyKey, V, W: Weight>(
    node: NodeMut<'_, K, V, W>,
    steps: &[[u8; 2]],
    end: Cut<Lent<'_, K>>,
) {
    if let (NodeMut::Block(block), [[edge, _], below @ ..]) = (node, steps) {
        let edge = usize::from(*edge);
        mend_reach(block.child_mut(edge), below, end);
        if block.reach_mut().rests_on(edge, end) {
            block.mend_reach(edge);
        }
    }
}
