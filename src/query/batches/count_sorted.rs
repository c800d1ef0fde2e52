//! Counts or sums at many points in their order, in which they share the path to their lowest block.

use super::rising::{SWEPT, lowest_block, up_to};
use crate::query::counting::{AtPoint, Passed};
use crate::tree::keys::{AnyKey, At};
use crate::tree::{Block, Probe, Side, with_lanes};
use crate::vocabulary::{Weight, is_valid, sort_with_places};

/// Gives `answers` those of the valid points. `start` makes the question about one.
pub(super) fn descend_in_order<K: AnyKey, V, W: Weight, D: AtPoint<K, W>>(
    root: &Block<K, V, W>,
    points: &[D::Point],
    start: impl Fn(D::Point) -> D,
    answers: &mut [D::Answer],
) {
    let sorted = sort_with_places(points);
    let mut rest = &sorted[..sorted.partition_point(|&(point, _)| is_valid(point))];
    with_lanes!(lanes => while let [(first, _), ..] = *rest {
        let mut shared = start(first);
        let (block, end) =
            lowest_block(lanes, root, first, |block, edge| shared.collect(block, edge));
        let group;
        (group, rest) = rest.split_at(up_to::<K, _, _>(end, rest, |&(point, _)| point));
        // All the runs start to load before the first is read.
        let mut edges = [0; SWEPT];
        for (edge, &(point, _)) in edges.iter_mut().zip(group) {
            *edge = block.edge_at(lanes, Probe::point(point));
            shared.prefetch(block.run(*edge));
        }
        for (&edge, &(point, place)) in edges.iter().zip(group) {
            let mut descent = shared.turned_to(point);
            descent.collect(block, edge);
            descent.finish(lanes, block.run(edge));
            answers[place as usize] = descent.answer();
        }
    });
}

/// Counts what each range overlaps, given the two questions around it. Gives back the places of those
/// that it leaves, whose probes are not both points as those of ranges with two ends mostly are.
pub(super) fn count_in_order<K: AnyKey, V, W: Weight, Q: At<K>>(
    root: &Block<K, V, W>,
    ranges: impl Iterator<Item = [Passed<Q>; 2]>,
    counts: &mut [usize],
) -> Vec<usize> {
    let [mut lasts, mut firsts] = [(); 2].map(|()| Vec::with_capacity(counts.len()));
    let mut left = Vec::new();
    for (place, [started, ended]) in ranges.enumerate() {
        if let Some((last, first)) = started.point().zip(ended.point()) {
            lasts.push(last);
            firsts.push(first);
        } else {
            left.push(place);
        }
    }
    let passed = |side| move |point| Passed::new(side, Probe::point(point));
    let mut ended = vec![0; firsts.len()];
    descend_in_order(root, &lasts, passed(Side::Lower), counts);
    descend_in_order(root, &firsts, passed(Side::Upper), &mut ended);
    (counts.iter_mut().zip(ended)).for_each(|(count, ended)| *count -= ended);
    let mut end = counts.len();
    for (before, &place) in left.iter().enumerate().rev() {
        counts.copy_within(place - before..end - before - 1, place + 1);
        end = place;
    }
    left
}
