//! When runs split and merge. No choice here may depend on ranks, or those that survive would no
//! longer be random.

use super::path::{Path, Surroundings, own, path_to};
use super::sink::sink_around;
use super::unzip::insert_separator;
use super::zip::delete_separator;
use crate::tree::border::Side;
use crate::tree::capacity::{CACHED_INTERVALS, RUN_CAPACITY};
use crate::tree::column::lanes::Detect;
use crate::tree::keys::AnyKey;
use crate::tree::node::{Block, Child, RunBox, RunView, Separator, Spares, Stretch};
use crate::tree::rank::Rank;
use crate::vocabulary::Weight;

/// The most borders on a side that a merge may leave. Fuller runs split again sooner, which a tree
/// beyond the caches hardly notices, and there they save the most.
fn merged_side(intervals: usize) -> usize {
    RUN_CAPACITY - 1 - RUN_CAPACITY / 32 * usize::from(intervals < CACHED_INTERVALS)
}

/// The least room for which a neighbour takes over borders from a full run. A large tree whose runs
/// waste much of one side makes up for that with fuller ones.
fn shared_room<K: AnyKey, V, W: Weight>(run: RunView<'_, K, V, W>, intervals: usize) -> usize {
    let is_lopsided = run.len(Side::Lower).abs_diff(run.len(Side::Upper)) > RUN_CAPACITY / 8;
    match is_lopsided && intervals >= CACHED_INTERVALS {
        true => 2,
        false => 2 + RUN_CAPACITY / 8,
    }
}

/// A side that dwindles looks for a neighbour only at every so many removals.
const MERGE_STEP: usize = 4;

#[inline]
pub(super) fn is_full<K: AnyKey, V, W: Weight>(run: RunView<'_, K, V, W>, side: Side) -> bool {
    run.len(side) == RUN_CAPACITY
}

/// Whether a run that is about to lose a border should look for a neighbour to merge with.
#[inline]
pub(super) fn is_sparse<K: AnyKey, V, W: Weight>(run: RunView<'_, K, V, W>, side: Side) -> bool {
    (run.len(side) % MERGE_STEP == 1) & (fuller(run) <= RUN_CAPACITY.div_ceil(2))
}

#[inline]
fn fuller<K: AnyKey, V, W: Weight>(run: RunView<'_, K, V, W>) -> usize {
    run.len(Side::Lower).max(run.len(Side::Upper))
}

/// Splits the run at the end of `path`, one of whose sides is full.
///
/// If a neighbour has room, only a small part is split off, and merged with that neighbour. So runs
/// stay about three quarters full.
#[inline(never)]
pub(super) fn split<K: AnyKey, V: Clone, W: Weight>(
    root: &mut Child<K, V, W>,
    spares: &mut Spares<K, V, W>,
    mut path: Path,
    side: Side,
    rank: Rank,
    intervals: usize,
) {
    let around = Surroundings::of(root.view(), &path);
    let least = shared_room(around.run, intervals);
    let rooms = Side::BOTH.map(|it| around.neighbour(it).map(|run| RUN_CAPACITY - fuller(run)));
    let (kept, taker) = match rooms {
        // Intervals often come in order of time. Then what the last run leaves behind never grows.
        [_, None] => (RUN_CAPACITY * 3 / 4, None),
        [Some(below), above] if below >= least && Some(below) > above => {
            (below / 2, Some(Side::Lower))
        }
        [_, Some(above)] if above >= least => (RUN_CAPACITY - above / 2, Some(Side::Upper)),
        _ => (RUN_CAPACITY / 2, None),
    };
    let (run, border) = (around.run, around.run.kept_border(side, kept));
    let passed = |other| {
        if other == side {
            kept
        } else {
            run.count_through(Detect, other, &border.lend())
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
    let has_cut_blocks = insert_separator(
        root,
        &path,
        Separator {
            border: border.clone(),
            rank,
        },
        at,
    );
    if has_cut_blocks {
        sink_around(root, spares, &border.lend());
    }
    if let Some(taker) = taker {
        let larger = path_to(root.view(), &border.lend());
        let part = match taker {
            Side::Lower => Surroundings::of(root.view(), &larger).path_to_neighbour(taker),
            Side::Upper => Some(larger),
        };
        part.inspect(|part| _ = merge(root, spares, part, intervals));
    }
}

/// Merges the run at the end of `path` with its smaller neighbour. Returns whether they fit into one.
#[inline(never)]
pub(super) fn merge<K: AnyKey, V: Clone, W: Weight>(
    root: &mut Child<K, V, W>,
    spares: &mut Spares<K, V, W>,
    path: &Path,
    intervals: usize,
) -> bool {
    let around = Surroundings::of(root.view(), path);
    let merged = |other: RunView<'_, K, V, W>| {
        let [lowers, uppers] = Side::BOTH.map(|side| around.run.len(side) + other.len(side));
        lowers.max(uppers)
    };
    let [below, above] = Side::BOTH.map(|side| around.neighbour(side).map_or(usize::MAX, merged));
    // A run that is about to be empty must not stay, if any neighbour can take it.
    if below.min(above) > merged_side(intervals) + usize::from(fuller(around.run) <= 1) {
        return false;
    }
    let side = if below < above {
        Side::Lower
    } else {
        Side::Upper
    };
    let other = around.path_to_neighbour(side).expect("a neighbour fits");
    own(root, spares, path);
    own(root, spares, &other);
    if let Some(place) = delete_separator(root, path.min(&other), path.max(&other)) {
        sink_around(root, spares, &place.lend());
    }
    true
}
