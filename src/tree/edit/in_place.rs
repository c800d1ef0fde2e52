//! Changes to an interval that leave its ends as they are.

use super::annotate::reweigh;
use super::path::{Path, Surroundings, own};
use super::route::Route;
use crate::tree::border::{Border, Side};
use crate::tree::collection::Tree;
use crate::tree::column::lanes::{Detect, with_lanes};
use crate::tree::keys::{AnyKey, Convert, Kept, Lent};
use crate::tree::node::{Handle, NodeMut};
use crate::tree::{PointOf, Stored};
use crate::vocabulary::{Error, Weight, check_weight};

impl<K: AnyKey, V: Clone, W: Weight> Tree<K, V, W> {
    /// The payload of an interval to change, if the tree holds it, in O(log n). Other versions keep
    /// their own.
    ///
    /// ```
    /// let mut jobs = zipseg::Tree::new();
    /// let job = jobs.insert(9..17, "queued")?;
    /// let before = jobs.clone();
    /// *jobs.get_mut(job).unwrap() = "running";
    /// assert_eq!([&before, &jobs].map(|it| *it.get(job).unwrap().value()), ["queued", "running"]);
    /// # Ok::<(), zipseg::Error>(())
    /// ```
    pub fn get_mut(&mut self, handle: Handle<K>) -> Option<&mut V> {
        let (root, [lower, _]) = (
            self.root.as_mut()?,
            handle.map(K::point_of).borders(W::FILLER),
        );
        let mut path = Path::new();
        let run = root.view().search(&lower, |_, edge| path.push(edge as u8));
        let slot = run.find_lower(Detect, &lower)?;
        own(root, &mut self.spares, &path);
        let mut node = root.unshared();
        for edge in path {
            node = node.into_block().child_for_payloads(edge.into());
        }
        match node {
            NodeMut::Run(run) => Some(run.into_value(slot)),
            NodeMut::Block(_) => unreachable!("a path ends in a run"),
        }
    }

    /// Gives an interval a new weight, in O(log n), and returns the old one. Its handle stays good.
    ///
    /// # Errors
    ///
    /// [`InvalidWeight`](crate::ErrorKind::InvalidWeight) and
    /// [`NotFound`](crate::ErrorKind::NotFound).
    pub fn set_weight(&mut self, handle: Handle<K>, weight: W) -> Result<W, Error> {
        let old = self.change_weight(&handle, check_weight(weight)?);
        old.ok_or_else(|| Error::not_found(&handle.interval))
    }

    fn change_weight(&mut self, owned: &Handle<K>, weight: W) -> Option<W> {
        let (_drops, handle) = (Kept::<K>::defer_drops(), owned.map(K::point_of));
        let (old, is_done) = with_lanes!(lanes => {
            let mut route = Route::new(self.len());
            let place = self.find_place(lanes, handle, &mut route)?;
            let path = route.path(Side::Upper);
            let around = Surroundings::of(self.root()?, &path);
            let stays = keeps_its_place(&around, place.slots[1], &handle.borders(weight)[1]);
            if stays {
                reweigh(self.own(&mut route), &route, place.slots, [place.weight, weight]);
            }
            Some((place.weight, stays))
        })?;
        if !is_done {
            self.replace(handle, owned.kept(), Some(weight))?;
        }
        Some(old)
    }
}

/// Whether an upper border would be in order in a slot. Those at one cut go by weight.
#[inline]
fn keeps_its_place<K: AnyKey, V, W: Weight>(
    around: &Surroundings<'_, K, V, W>,
    slot: usize,
    upper: &Border<Lent<'_, K>, W>,
) -> bool {
    let (run, upper) = (around.run, upper.map(PointOf::lend));
    let beside = |side, slot: usize| match slot < run.len(Side::Upper) {
        true => Some(run.border(Side::Upper, slot)),
        false => Surroundings::separator(around, side),
    };
    beside(Side::Lower, slot.wrapping_sub(1)).is_none_or(|before| before <= upper)
        && beside(Side::Upper, slot + 1).is_none_or(|after| upper <= after)
}
