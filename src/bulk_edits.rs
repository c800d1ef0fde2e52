//! Edits that are built on queries. Those of many intervals, where that is quicker, build the tree anew under the same handles.

use std::mem;
use std::ops::RangeBounds;

use crate::query::slots_on_path;
use crate::tree::keys::{AnyKey, Convert, Kept, Lent, Ref};
use crate::tree::{
    Detect, Entry, Handle, Hits, Probe, RunView, Side, Stored, Tree, check_each, expected_len,
    reserve_serials, with_lanes,
};
use crate::vocabulary::{Error, Interval, Weight, is_valid, sort_by_key};

/// Whether to build a tree of `len` intervals rather than make so many edits.
fn is_worth_a_build(edits: usize, len: usize) -> bool {
    /// Fewer edits are quick anyway, and leave most nodes shared with other versions.
    const FEWEST_EDITS: usize = 32;
    /// An edit takes about as long as building with so many intervals.
    const BUILT_PER_EDIT: usize = 3;
    edits >= FEWEST_EDITS && edits.saturating_mul(BUILT_PER_EDIT) > len
}

fn owned<K: AnyKey, V: Clone, W: Weight>(entry: Entry<'_, K, V, W>) -> (Handle<Kept<K>>, W, V) {
    (entry.kept_handle(), entry.weight(), entry.value().clone())
}

impl<K: AnyKey, V: Clone, W: Weight> Tree<K, V, W> {
    /// Removes the `k` intervals for which `keep` is false, in O(n + k log n).
    ///
    /// It asks once for each, in order, before it removes any. The others keep their handles. If
    /// many go, the others are cloned into a new tree, at the cost of a bulk build.
    pub fn retain(&mut self, mut keep: impl FnMut(Entry<'_, K, V, W>) -> bool) {
        let (mut runs, mut count) = (Vec::new(), 0);
        with_lanes!(lanes => self.for_each_run(lanes, |entries| {
            let sorted = entries.sort_out(&mut keep);
            count += sorted[1].clone().count();
            runs.push(sorted);
        }));
        let runs = runs.into_iter();
        if is_worth_a_build(count, self.len() - count) {
            let rest = self.rebuilt(
                self.len() - count,
                runs.flat_map(|[kept, _]| kept).map(owned),
            );
            self.give_way_to(rest);
        } else {
            self.remove_each(handles(runs.flat_map(|[_, doomed]| doomed)));
        }
    }

    /// Removes the first interval that [`find`](Self::find) gives for the range and whose payload passes,
    /// and returns that payload. So a program need not keep handles. It costs that `find` and a removal.
    ///
    /// ```
    /// let mut watchers = zipseg::Tree::from_intervals([(10..20, "cache"), (10..20, "audit")])?;
    /// assert_eq!(watchers.remove_where(10..20, |&name| name == "audit"), Some("audit"));
    /// assert_eq!(watchers.remove_where(10..21, |_| true), None);
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn remove_where<'q>(
        &mut self,
        range: impl RangeBounds<Ref<'q, K>>,
        mut predicate: impl FnMut(&V) -> bool,
    ) -> Option<V> {
        let handle = self
            .find(range)
            .find(|entry| predicate(entry.value()))?
            .kept_handle();
        let value = self.remove_lent(handle.map(Stored::point));
        // A panic in the `Drop` of a key would leak what is being returned.
        drop(handle);
        value
    }

    /// Removes the `k` intervals that share a key with the range, and returns `k`. It takes
    /// O((k + 1) log n), or builds the rest anew as [`retain`](Self::retain) does.
    pub fn remove_overlapping<'q>(&mut self, range: impl RangeBounds<Ref<'q, K>>) -> usize {
        let Some(range) = K::asked(&range) else {
            return 0;
        };
        let count = self.count_overlapping_interval(Some(range));
        if !self.rebuild_without(count, &|run| slots_on_path(Detect, run, range.tightened())) {
            self.remove_each(handles(self.overlapping_interval(Some(range))));
        }
        count
    }

    /// Removes the `k` intervals that lie wholly below a point, and returns `k`. It costs what
    /// [`remove_overlapping`](Self::remove_overlapping) does.
    ///
    /// A tree of a few dozen keeps their memory for those that follow, also if it is left empty.
    pub fn remove_before(&mut self, point: Ref<'_, K>) -> usize {
        let point = K::point(point);
        if !is_valid(point) {
            return 0;
        }
        (self.remove_before_in_lone_run(point)).unwrap_or_else(|| self.remove_ended(point))
    }

    #[inline(never)]
    fn remove_ended(&mut self, point: Lent<'_, K>) -> usize {
        let probe = Probe::point(point);
        if self
            .root()
            .is_none_or(|root| root.ends_clearly_above(point))
        {
            return 0;
        }
        let count = self.borders(Side::Upper, probe);
        if count > 0 && !self.rebuild_without(count, &|run| !run.ending_beyond(Detect, probe)) {
            self.root().inspect(|root| root.leave_behind(point));
            self.remove_each(handles(self.ended(probe).take(count)));
        }
        count
    }

    /// Takes the keys of the range from the `k` intervals that hold any, in O((k + 1) log n), and
    /// returns `k`.
    ///
    /// The parts that stick out stay, each with the weight and a clone of the payload, under new
    /// handles.
    ///
    /// ```
    /// let mut shifts = zipseg::Tree::from_intervals([(9..17, "desk")])?;
    /// assert_eq!(shifts.cut_out(12..13), 1);
    /// assert!(shifts.iter().map(|it| it.interval().to_string()).eq(["[9, 12)", "[13, 17)"]));
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If the parts would make more than 2³¹ − 1 intervals. Nothing is cut then.
    pub fn cut_out<'q>(&mut self, range: impl RangeBounds<Ref<'q, K>>) -> usize {
        let Some(range) = K::asked(&range) else {
            return 0;
        };
        let (mut met, mut parts) = (Vec::new(), Vec::new());
        for entry in self.overlapping_interval(Some(range)) {
            let kept = entry.ends().without(range);
            parts.extend(kept.map(|part| (K::owned(part), entry.weight(), entry.value().clone())));
            met.push(entry.kept_handle());
        }
        let count = met.len();
        // Adding comes first, so that a panic in a payload's `Clone` or `Drop` loses no key.
        self.try_extend(parts)
            .unwrap_or_else(|error| panic!("{error}"));
        self.remove_each(met);
        count
    }

    /// Adds `(range, weight, payload)` triples, and returns their handles in the same order. A
    /// large batch costs about what a bulk build does.
    ///
    /// # Errors
    ///
    /// Those of [`from_weighted`](Self::from_weighted). Nothing is added then.
    pub fn try_extend<R: RangeBounds<K>>(
        &mut self,
        items: impl IntoIterator<Item = (R, W, V)>,
    ) -> Result<Vec<Handle<K>>, Error> {
        let items = items.into_iter();
        let expected = expected_len(&items, self.len())?;
        let (mut handles, mut rest) = (Vec::with_capacity(expected), Vec::with_capacity(expected));
        check_each::<K, W, V>(items, self.len(), |interval, weight, value| {
            handles.push(Handle {
                interval: K::owned(interval),
                serial: 0,
            });
            rest.push((weight, Some(value)));
        })?;
        let serials = reserve_serials(handles.len())..;
        handles
            .iter_mut()
            .zip(serials)
            .for_each(|(handle, serial)| handle.serial = serial);

        let mut take = |index: usize| {
            let (weight, value) = &mut rest[index];
            (
                handles[index].kept(),
                *weight,
                value.take().expect("each item is taken once"),
            )
        };
        let len = self.len() + handles.len();
        if is_worth_a_build(handles.len(), len) {
            let all = self
                .cloned_without(&|_| 0)
                .chain((0..handles.len()).map(take));
            self.give_way_to(self.rebuilt(len, all));
        } else {
            for (handle, weight, value) in by_start(&handles).map(&mut take) {
                self.insert_new(handle, weight, value);
            }
        }
        Ok(handles)
    }

    /// Builds the tree anew without the `count` intervals in the slots that `pick` finds in each
    /// run, if that is worth it.
    fn rebuild_without(
        &mut self,
        count: usize,
        pick: &dyn Fn(RunView<'_, K, V, W>) -> u32,
    ) -> bool {
        let len = self.len() - count;
        let is_worth = is_worth_a_build(count, len);
        if is_worth {
            self.give_way_to(self.rebuilt(len, self.cloned_without(pick)));
        }
        is_worth
    }

    fn cloned_without(
        &self,
        pick: &dyn Fn(RunView<'_, K, V, W>) -> u32,
    ) -> impl Iterator<Item = (Handle<Kept<K>>, W, V)> {
        let mut kept: Vec<Hits<'_, K, V, W>> = Vec::new();
        // A walk through everything compares no keys.
        self.for_each_run(Detect, |all| {
            kept.extend(Some(all.without(pick)).filter(|it| !it.is_empty()))
        });
        kept.into_iter().flatten().map(owned)
    }

    /// The old tree is dropped last, since a payload's `Drop` may panic.
    fn give_way_to(&mut self, new: Self) {
        drop(mem::replace(self, new));
    }

    fn remove_each(&mut self, handles: Vec<Handle<Kept<K>>>) {
        handles
            .into_iter()
            .for_each(|handle| drop(self.remove_lent(handle.map(Stored::point))));
    }
}

fn handles<'a, K: AnyKey, V: 'a, W: Weight>(
    entries: impl Iterator<Item = Entry<'a, K, V, W>>,
) -> Vec<Handle<Kept<K>>> {
    entries.map(|entry| entry.kept_handle()).collect()
}

/// The indexes of the handles, in an order in which neighbours meet the same nodes.
fn by_start<K: AnyKey>(handles: &[Handle<K>]) -> impl Iterator<Item = usize> {
    let start = |index: usize| handles[index].interval.from.map(K::point_of).key();
    let keyed = (0..handles.len()).filter_map(|index| Some((start(index)?, index)));
    let mut keyed: Vec<_> = keyed.collect();
    sort_by_key(&mut keyed, |&(key, _)| key);
    let unbounded = (0..handles.len()).filter(move |&index| start(index).is_none());
    unbounded.chain(keyed.into_iter().map(|(_, index)| index))
}

/// Adds the items as [`Tree::try_extend`] does.
///
/// # Panics
///
/// If that would make more than 2³¹ − 1 intervals.
impl<K: AnyKey, V: Clone> Extend<(Interval<K>, V)> for Tree<K, V> {
    fn extend<I: IntoIterator<Item = (Interval<K>, V)>>(&mut self, items: I) {
        let items = items
            .into_iter()
            .map(|(interval, value)| (interval, (), value));
        self.try_extend(items)
            .unwrap_or_else(|error| panic!("{error}"));
    }
}
