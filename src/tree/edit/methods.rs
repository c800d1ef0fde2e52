//! Insert, remove and move.

use std::ops::RangeBounds;

use super::annotate::{add, subtract};
use super::balance::{is_full, is_sparse, merge, split};
use super::path::{Surroundings, last_upper};
use super::route::Route;
use crate::tree::Stored;
use crate::tree::border::{Border, Side};
use crate::tree::collection::Tree;
use crate::tree::column::lanes::{Detect, Lanes, apart, with_lanes};
use crate::tree::keys::{AnyKey, Convert, Kept, Lent};
use crate::tree::node::{Child, Entry, Handle, Lone, RunBox};
use crate::vocabulary::{Error, Interval, MAX_LEN, Weight, check_weight};

/// Where the tree holds an interval, at the two ends of a [`Route`].
pub(super) struct Place<W> {
    pub(super) slots: [usize; 2],
    pub(super) weight: W,
    /// Whether each border's run should look for a neighbour.
    sparse: [bool; 2],
}

impl<K: AnyKey, V: Clone> Tree<K, V> {
    /// Adds an interval that weighs one, in O(log n).
    ///
    /// # Errors
    ///
    /// Those of [`Interval::new`], and [`Full`](crate::ErrorKind::Full).
    #[inline]
    pub fn insert(&mut self, range: impl RangeBounds<K>, value: V) -> Result<Handle<K>, Error> {
        self.insert_weighted(range, (), value)
    }
}

impl<K: AnyKey, V: Clone, W: Weight> Tree<K, V, W> {
    /// Adds an interval with a weight, in O(log n).
    ///
    /// # Errors
    ///
    /// Those of [`Interval::new`], [`InvalidWeight`](crate::ErrorKind::InvalidWeight) and
    /// [`Full`](crate::ErrorKind::Full).
    #[inline]
    pub fn insert_weighted(
        &mut self,
        range: impl RangeBounds<K>,
        weight: W,
        value: V,
    ) -> Result<Handle<K>, Error> {
        let (interval, weight) = (Interval::new(range)?, check_weight(weight)?);
        if self.len() == MAX_LEN {
            return Err(Error::full());
        }
        let handle = Handle::fresh(interval);
        self.insert_new(handle.kept(), weight, value);
        Ok(handle)
    }

    pub(crate) fn insert_new(&mut self, handle: Handle<Kept<K>>, weight: W, value: V) {
        let _drops = Kept::<K>::defer_drops();
        if let Some(run) = Lone::of(&mut self.root).filter(Lone::has_room) {
            self.len += 1;
            return run.insert(&handle.borders(weight), value);
        }
        with_lanes!(lanes => {
            let (borders, mut route) = (handle.borders(weight), Route::new(self.len()));
            self.make_room(lanes, &[borders[0].lend(), borders[1].lend()], &mut route);
            add(lanes, self.own(&mut route), &route, &borders, value);
        });
        self.len += 1;
    }

    /// Takes an interval out, in O(log n). Returns its payload, or `None` if the tree does not
    /// hold it.
    pub fn remove(&mut self, handle: Handle<K>) -> Option<V> {
        let value = self.remove_lent(handle.map(K::point_of));
        // A panic in the `Drop` of an argument would leak what is being returned.
        drop(handle);
        value
    }

    pub(crate) fn remove_lent(&mut self, handle: Handle<Lent<'_, K>>) -> Option<V> {
        let drops = Kept::<K>::defer_drops();
        let value = with_lanes!(lanes => {
            let mut route = Route::new(self.len());
            let Place { slots, weight, .. } = self.find_and_merge(lanes, handle, &mut route)?;
            Some(subtract(lanes, self.own(&mut route), &route, slots, (handle.interval.to, weight)))
        })?;
        self.len -= 1;
        if self.len == 0 {
            self.clear();
        }
        drop(drops);
        Some(value)
    }

    /// Removes what lies wholly below a point and counts it, if the tree is one run of its own.
    #[inline]
    pub(crate) fn remove_before_in_lone_run(&mut self, point: Lent<'_, K>) -> Option<usize> {
        let _drops = Kept::<K>::defer_drops();
        let (mut run, before) = (Lone::of(&mut self.root)?, self.len);
        while let Some(_value) = run.take_ended(point) {
            self.len -= 1;
        }
        Some((before - self.len) as usize)
    }

    /// Gives an interval new ends, in O(log n), and keeps its weight and payload.
    ///
    /// The old handle goes stale. Among equal lower ends, the interval now counts as the newest.
    ///
    /// # Errors
    ///
    /// Those of [`Interval::new`], and [`NotFound`](crate::ErrorKind::NotFound).
    #[inline]
    pub fn move_to(
        &mut self,
        handle: Handle<K>,
        range: impl RangeBounds<K>,
    ) -> Result<Handle<K>, Error> {
        let moved = Handle::fresh(Interval::new(range)?);
        self.replace(handle.map(K::point_of), moved.kept(), None)
            .ok_or_else(|| Error::not_found(&handle.interval))?;
        drop(handle);
        Ok(moved)
    }

    /// Carries a payload over to a new handle, and perhaps a new weight.
    pub(super) fn replace(
        &mut self,
        old: Handle<Lent<'_, K>>,
        new: Handle<Kept<K>>,
        weight: Option<W>,
    ) -> Option<()> {
        let _drops = Kept::<K>::defer_drops();
        with_lanes!(lanes => {
            let (mut from, mut to) = (Route::new(self.len()), Route::new(self.len()));
            let mut place = self.find_and_merge(lanes, old, &mut from)?;
            let borders = new.borders(weight.unwrap_or(place.weight));
            if self.make_room(lanes, &[borders[0].lend(), borders[1].lend()], &mut to) {
                place = self.find_again(old, &mut from)?;
            }
            self.own(&mut from);
            let root = self.own(&mut to);
            let value = subtract(lanes, root, &from, place.slots, (old.interval.to, place.weight));
            add(lanes, root, &to, &borders, value);
            Some(())
        })
    }

    /// Readies the route for an edit, and returns the root.
    #[inline(always)]
    pub(super) fn own(&mut self, route: &mut Route) -> &mut Child<K, V, W> {
        self.unsettled = self.unsettled.saturating_add(1);
        let root = self.root.as_mut().expect("a route starts at a root");
        route.own(root, &mut self.spares);
        root
    }

    /// Finds the route to two runs with room for these borders. Returns whether it split a run.
    #[inline(always)]
    fn make_room(
        &mut self,
        lanes: impl Lanes,
        borders: &[Border<Lent<'_, K>, W>; 2],
        route: &mut Route,
    ) -> bool {
        apart!(lanes => {
            let root = (self.root).get_or_insert_with(|| Child::Run(RunBox::for_root()));
            let mut has_split = false;
            loop {
                let full = route.find(
                    lanes,
                    root,
                    borders,
                    Side::Upper,
                    #[inline(always)]
                    |[lower, upper]| [is_full(lower, Side::Lower), is_full(upper, Side::Upper)],
                );
                let side = match full {
                    [false, false] => return has_split,
                    [true, _] => Side::Lower,
                    [false, true] => Side::Upper,
                };
                split(
                    root,
                    &mut self.spares,
                    route.path(side),
                    side,
                    self.ranks.draw(),
                    self.len as usize,
                );
                has_split = true;
            }
        })
    }

    /// Finds an interval that is about to go, and first merges the runs that it will leave sparse.
    #[inline(always)]
    fn find_and_merge(
        &mut self,
        lanes: impl Lanes,
        handle: Handle<Lent<'_, K>>,
        route: &mut Route,
    ) -> Option<Place<W>> {
        let mut place = self.find_place(lanes, handle, route)?;
        while place.sparse != [false; 2] && self.merge_either(route, place.sparse) {
            place = self.find_again(handle, route)?;
        }
        Some(place)
    }

    #[inline(never)]
    fn merge_either(&mut self, route: &Route, sparse: [bool; 2]) -> bool {
        let (Some(root), spares) = (&mut self.root, &mut self.spares) else {
            return false;
        };
        let len = self.len as usize;
        let is_tried = sparse[0] && route.steps().iter().all(|[lower, upper]| lower == upper);
        sparse[0] && merge(root, spares, &route.path(Side::Lower), len)
            || sparse[1] && !is_tried && merge(root, spares, &route.path(Side::Upper), len)
    }

    #[inline(never)]
    fn find_again(&self, handle: Handle<Lent<'_, K>>, route: &mut Route) -> Option<Place<W>> {
        self.find_place(Detect, handle, route)
    }

    #[inline(always)]
    pub(super) fn find_place(
        &self,
        lanes: impl Lanes,
        handle: Handle<Lent<'_, K>>,
        route: &mut Route,
    ) -> Option<Place<W>> {
        apart!(lanes => {
            let (root, end) = (self.root.as_ref()?, handle.interval.to);
            // Only the lower border's run knows the weight, by which equal upper cuts are ordered.
            let borders = [handle.borders(W::FILLER)[0], Border::past_uppers(end)];
            let (lower, upper, weight, mut sparse) = route.find(
                lanes,
                root,
                &borders,
                Side::Lower,
                #[inline(always)]
                |[left, right]| {
                    let lower = left.find_lower(lanes, &borders[0])?;
                    let weight = Entry::new(left, lower).weight();
                    let upper = right.find_upper(lanes, &Border::upper(end, weight));
                    let sparse = [is_sparse(left, Side::Lower), is_sparse(right, Side::Upper)];
                    Some((lower, upper, weight, sparse))
                },
            )?;
            let upper = upper.unwrap_or_else(
                #[cold]
                || {
                    let (path, slot) = last_upper(root.view(), &Border::upper(end, weight));
                    sparse[1] = is_sparse(Surroundings::of(root.view(), &path).run, Side::Upper);
                    route.redirect_upper(&path);
                    slot
                },
            );
            Some(Place {
                slots: [lower, upper],
                weight,
                sparse,
            })
        })
    }
}
