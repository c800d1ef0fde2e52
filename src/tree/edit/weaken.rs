//! Keeps the shortages on an edit's route true.

use super::route::Route;
use crate::tree::border::Side;
use crate::tree::node::{Child, NodeMut};
use crate::vocabulary::{Cut, Key, Tally, Weight};

/// Hears that `sum` is added between the ends of a route that is not shared, and stops by `end`.
#[inline]
pub(super) fn weaken_shortages<K: Key, V, W: Weight>(
    root: &mut Child<K, V, W>,
    route: &Route,
    end: Cut<K>,
    sum: impl FnOnce() -> W::Tally,
) {
    if route.has_shortages() {
        weaken(root, route.steps(), end, sum());
    }
}

#[cold]
#[inline(never)]
fn weaken<K: Key, V, W: Weight>(
    root: &mut Child<K, V, W>,
    mut steps: &[[u8; 2]],
    end: Cut<K>,
    sum: W::Tally,
) {
    let mut node = root.unshared();
    // More load changes only the blocks that it enters from the left.
    let mut to_blocks = steps.iter().rev().skip(1);
    if !W::Tally::zero().exceeds(&sum) && to_blocks.all(|[lower, upper]| lower == upper) {
        return;
    }
    while let (NodeMut::Block(block), Some(step)) = (node, steps.split_off_first()) {
        let [lower, upper] = step.map(usize::from);
        block.shortages.note_added([lower, upper], end, &sum);
        if lower == upper {
            node = block.child_for_payloads(lower);
            continue;
        }
        for (side, edge) in [(Side::Lower, lower), (Side::Upper, upper)] {
            let (mut node, mut steps) = (block.child_for_payloads(edge), steps.iter());
            while let (NodeMut::Block(block), Some(step)) = (node, steps.next()) {
                let (edge, last) = (usize::from(step[side as usize]), block.len() - 1);
                match side {
                    Side::Lower => block.shortages.note_added([edge, last], end, &sum),
                    Side::Upper => block.shortages.note_added_up_to(edge, end, &sum),
                }
                node = block.child_for_payloads(edge);
            }
        }
        return;
    }
}
