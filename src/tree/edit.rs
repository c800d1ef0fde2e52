//! Insert, remove and move, and when they split or merge runs.

use std::ops::RangeBounds;

use triomphe::Arc;

use super::annotate::{add, subtract};
use super::block::Block;
use super::borders::{Border, Side};
use super::entry::{Entry, Handle, reserve_serials};
use super::load::Load;
use super::pack::into_root;
use super::path::{Path, locate, neighbour, own_run};
use super::piece::{Child, Edge, Piece};
use super::run::Run;
use super::unzip::split_run;
use super::zip::merge_runs;
use super::{RUN_CAPACITY, Tree};
use crate::vocabulary::{Cut, Error, Interval, Key, MAX_LEN, Weight};

/// A run with no more borders than this looks for a neighbour to merge with.
const SPARSE_RUN: usize = RUN_CAPACITY * 7 / 8;

/// The most borders on a side that a merge may leave, so that the next insert does not undo it.
const MERGED_SIDE: usize = RUN_CAPACITY * 7 / 8;

pub(super) fn check_weight<W: Weight>(weight: W) -> Result<W, Error> {
    if weight.can_be_tallied() {
        Ok(weight)
    } else {
        Err(Error::invalid_weight(&weight))
    }
}

impl<K: Key, V: Clone> Tree<K, V> {
    /// Adds an interval that weighs one, in O(log n).
    ///
    /// # Errors
    ///
    /// Those of [`Interval::new`], and [`Full`](crate::ErrorKind::Full).
    pub fn insert(&mut self, range: impl RangeBounds<K>, value: V) -> Result<Handle<K>, Error> {
        self.insert_weighted(range, (), value)
    }
}

impl<K: Key, V: Clone, W: Weight> Tree<K, V, W> {
    /// Adds an interval with a weight, in O(log n).
    ///
    /// # Errors
    ///
    /// Those of [`Interval::new`], [`InvalidWeight`](crate::ErrorKind::InvalidWeight) and
    /// [`Full`](crate::ErrorKind::Full).
    pub fn insert_weighted(
        &mut self,
        range: impl RangeBounds<K>,
        weight: W,
        value: V,
    ) -> Result<Handle<K>, Error> {
        self.insert_interval(Interval::new(range)?, check_weight(weight)?, value)
    }

    fn insert_interval(
        &mut self,
        interval: Interval<K>,
        weight: W,
        value: V,
    ) -> Result<Handle<K>, Error> {
        if self.len == MAX_LEN {
            return Err(Error::full());
        }
        let handle = Handle {
            interval,
            serial: reserve_serials(1),
        };
        let root = self.root.get_or_insert_with(empty_root);
        let mut paths: [Path; 2] = Default::default();
        loop {
            let runs = locate(root, &handle.borders(), &mut paths);
            match crowding(runs) {
                Some((i, index)) => split_run(root, &paths[i], index, self.ranks.draw()),
                None => break,
            }
        }
        self.spares.spend_on(root, &paths[0]);
        add(root, &paths, handle, weight, value);
        self.len += 1;
        Ok(handle)
    }

    /// Takes an interval out, in O(log n). Returns its payload, or `None` if the tree does not
    /// hold it.
    pub fn remove(&mut self, handle: Handle<K>) -> Option<V> {
        let root = self.root.as_mut()?;
        let mut paths: [Path; 2] = Default::default();
        let runs = locate(root, &handle.borders(), &mut paths);
        let weight = Entry::find(runs[0], handle)?.weight();
        let sparse = sparse_after_removal(runs);
        self.spares.spend_on(root, &paths[0]);
        let value = subtract(root, &paths, handle, weight);
        self.len -= 1;
        self.merge_around(handle, sparse);
        Some(value)
    }

    /// Gives an interval new ends, in O(log n), and keeps its weight and payload.
    ///
    /// The old handle goes stale. Among equal lower ends, the interval now counts as the newest.
    ///
    /// # Errors
    ///
    /// Those of [`Interval::new`], and [`NotFound`](crate::ErrorKind::NotFound).
    pub fn move_to(
        &mut self,
        handle: Handle<K>,
        range: impl RangeBounds<K>,
    ) -> Result<Handle<K>, Error> {
        let moved = Handle {
            interval: Interval::new(range)?,
            serial: reserve_serials(1),
        };
        self.replace(handle, moved)
            .ok_or_else(|| Error::not_found(&handle.interval))?;
        Ok(moved)
    }

    fn replace(&mut self, old: Handle<K>, new: Handle<K>) -> Option<()> {
        let root = self.root.as_mut()?;
        let ([old_lower, old_upper], [new_lower, new_upper]) = (old.borders(), new.borders());
        let borders = [old_lower, old_upper, new_lower, new_upper];
        let mut paths: [Path; 4] = Default::default();
        let (weight, sparse) = loop {
            let [left, right, new_runs @ ..] = locate(root, &borders, &mut paths);
            let weight = Entry::find(left, old)?.weight();
            match crowding(new_runs) {
                Some((i, index)) => split_run(root, &paths[2 + i], index, self.ranks.draw()),
                None => break (weight, sparse_after_removal([left, right])),
            }
        };
        let ([old_paths, new_paths], []) = paths.as_chunks::<2>() else {
            unreachable!("four paths are two pairs");
        };
        self.spares.spend_on(root, &old_paths[0]);
        self.spares.spend_on(root, &new_paths[0]);
        // Copied first, so that a panic in the payload's `Clone` cannot lose the interval.
        new_paths.iter().for_each(|path| own_run(root, path));
        let value = subtract(root, old_paths, old, weight);
        add(root, new_paths, new, weight, value);
        self.merge_around(old, sparse);
        Some(())
    }

    /// Merges the runs that an interval has just left, where they are now sparse.
    #[inline]
    fn merge_around(&mut self, removed: Handle<K>, sparse: [bool; 2]) {
        match &mut self.root {
            Some(root) if self.len > 0 => {
                for (border, is_sparse) in removed.borders().into_iter().zip(sparse) {
                    if is_sparse {
                        merge_with_neighbour(root, border);
                    }
                }
            }
            _ => self.root = None,
        }
    }
}

#[cold]
fn empty_root<K: Key, V, W: Weight>() -> Arc<Block<K, V, W>> {
    let run = Child::Run(Arc::new(Run::new(Interval::ALL)));
    into_root(Piece::single(Edge::new(Load::zero(), run)))
}

/// Which of an interval's two runs has no room for its border, and where to split that run.
#[inline]
fn crowding<K: Key, V, W: Weight>(runs: [&Run<K, V, W>; 2]) -> Option<(usize, usize)> {
    let sides = [Side::Lower, Side::Upper];
    let full = (0..2).find(|&i| runs[i].is_full(sides[i]))?;
    // Intervals often come in order of time. Then what the last run leaves behind never grows.
    let kept = if runs[full].span.to == Cut::End {
        RUN_CAPACITY * 3 / 4
    } else {
        RUN_CAPACITY / 2
    };
    Some((full, runs[full].index_of(sides[full], kept)))
}

/// Which of an interval's two runs will be sparse without it. One run counts once.
#[inline]
fn sparse_after_removal<K: Key, V, W: Weight>([lower, upper]: [&Run<K, V, W>; 2]) -> [bool; 2] {
    if std::ptr::eq(lower, upper) {
        [lower.len() <= SPARSE_RUN + 2, false]
    } else {
        [lower, upper].map(|run| run.len() <= SPARSE_RUN + 1)
    }
}

/// Merges the run where `border` belongs with its smaller neighbour, if they fit into one.
///
/// The choice must not depend on ranks, or the ones that survive would no longer be random.
fn merge_with_neighbour<K: Key, V: Clone, W: Weight>(
    root: &mut Arc<Block<K, V, W>>,
    border: Border<K>,
) {
    let mut paths: [Path; 1] = Default::default();
    let [run] = locate(root, &[border], &mut paths);
    let [path] = paths;
    let fits = |other: &Run<K, V, W>| {
        let side_fits = |side: Side| run.half(side).len() + other.half(side).len() <= MERGED_SIDE;
        run.len() == 0 || side_fits(Side::Lower) && side_fits(Side::Upper)
    };
    let partner = [Side::Lower, Side::Upper]
        .into_iter()
        .filter_map(|side| neighbour(root, &path, side))
        .filter(|(_, other)| fits(other))
        .min_by_key(|(_, other)| other.len());
    if let Some((other, _)) = partner {
        merge_runs(root, (&path).min(&other), (&path).max(&other));
    }
}
