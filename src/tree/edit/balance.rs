//! When runs split and merge. No choice here may depend on ranks, or those that survive would no
//! longer be random.

use super::route::{Path, follow, neighbour};
use super::unzip::insert_separator;
use super::zip::delete_separator;
use crate::tree::border::Side;
use crate::tree::capacity::RUN_CAPACITY;
use crate::tree::column::lanes::Detect;
use crate::tree::node::{Block, Child, RunBox, RunView, Separator, Spares, Stretch};
use crate::tree::rank::Rank;
use crate::vocabulary::{Key, Weight};

/// The most borders on a side that a merge may leave, so that the next insert does not undo it.
const MERGED_SIDE: usize = RUN_CAPACITY - RUN_CAPACITY / 8;

/// A side that dwindles looks for a neighbour only at every so many removals.
const MERGE_STEP: usize = 4;

#[inline(always)]
pub(super) fn is_full<K: Key, V, W: Weight>(run: RunView<'_, K, V, W>, side: Side) -> bool {
    run.len(side) == RUN_CAPACITY
}

/// Whether a run that is about to lose a border should look for a neighbour to merge with.
#[inline(always)]
pub(super) fn is_sparse<K: Key, V, W: Weight>(run: RunView<'_, K, V, W>, side: Side) -> bool {
    let fuller = run.len(Side::Lower).max(run.len(Side::Upper));
    (run.len(side) % MERGE_STEP == 1) & (fuller <= RUN_CAPACITY.div_ceil(2))
}

fn own<K: Key, V: Clone, W: Weight>(
    root: &mut Child<K, V, W>,
    spares: &mut Spares<K, V, W>,
    path: &[u8],
) {
    spares.own_path(root, path.iter().map(|&edge| edge.into()));
}

/// Splits the run at the end of `path`, one of whose sides is full.
#[inline(never)]
pub(super) fn split<K: Key, V: Clone, W: Weight>(
    root: &mut Child<K, V, W>,
    spares: &mut Spares<K, V, W>,
    mut path: Path,
    side: Side,
    rank: Rank,
) {
    // Intervals often come in order of time. Then what the last run leaves behind never grows.
    let kept = match neighbour(root.view(), &path, Side::Upper) {
        None => RUN_CAPACITY * 3 / 4,
        Some(_) => RUN_CAPACITY / 2,
    };
    let run = follow(root.view(), &path);
    let border = run.border(side, kept);
    let passed = |other| {
        if other == side {
            kept
        } else {
            run.count_through(Detect, other, &border)
        }
    };
    let at = Stretch {
        lowers: passed(Side::Lower),
        uppers: passed(Side::Upper),
    };

    own(root, spares, &path);
    if let Child::Run(run) = root {
        run.move_into(RunBox::for_block());
        *root = Block::of(root.clone(), std::iter::empty());
        path.push(0);
    }
    insert_separator(root, &path, Separator { border, rank }, at);
}

/// Merges the run at the end of `path` with its smaller neighbour. Returns whether they fit into one.
#[inline(never)]
pub(super) fn merge<K: Key, V: Clone, W: Weight>(
    root: &mut Child<K, V, W>,
    spares: &mut Spares<K, V, W>,
    path: &Path,
) -> bool {
    let sides = |path: &Path| {
        let run = follow(root.view(), path);
        Side::BOTH.map(|side| run.len(side))
    };
    let [lowers, uppers] = sides(path);
    let partner = Side::BOTH
        .into_iter()
        .filter_map(|side| neighbour(root.view(), path, side))
        .map(|other| (sides(&other), other))
        .map(|(sides, other)| ((lowers + sides[0]).max(uppers + sides[1]), other))
        .filter(|&(fuller, _)| fuller <= MERGED_SIDE)
        .min_by_key(|&(fuller, _)| fuller);
    let Some((_, other)) = partner else {
        return false;
    };
    own(root, spares, path);
    own(root, spares, &other);
    delete_separator(root, path.min(&other), path.max(&other));
    true
}
