//! Keeps the shortages on an edit's route true.

use super::route::Route;
use crate::tree::Stored;
use crate::tree::border::Side;
use crate::tree::keys::{AnyKey, Kept, Lent};
use crate::tree::node::{Child, NodeMut};
use crate::vocabulary::{Cut, Tally, Weight};

/// Hears that `sum` is added between the ends of a route that is not shared, and stops by `end`.
#[inline]
pub(super) fn weaken_shortages<K: AnyKey, V, W: Weight>(
    root: &mut Child<K, V, W>,
    route: &Route,
    end: Cut<Lent<'_, K>>,
    sum: impl FnOnce() -> W::Tally,
) {
    if route.has_shortages() {
        // Only keys with a length have shortages, and those borrow nothing.
        let end = match end.map(|&key| Kept::<K>::lasting(key)) {
            Cut::Before(Some(key)) => Cut::Before(key),
            Cut::After(Some(key)) => Cut::After(key),
            _ => Cut::End,
        };
        weaken(root, route.steps(), end, sum());
    }
}

#[cold]
#[inline(never)]
fn weaken<K: AnyKey, V, W: Weight>(
    root: &mut Child<K, V, W>,
    mut steps: &[[u8; 2]],
    end: Cut<Lent<'static, K>>,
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
