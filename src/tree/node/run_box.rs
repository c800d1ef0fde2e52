//! A run as edits see it, whichever way it is stored.

use triomphe::Arc;

use super::run::{Full, Headed, Loose, Packed, is_headed, is_packed};
use super::run_view::{RunView, either_layout};
use super::stretch::Stretch;
use crate::tree::border::{Border, Side};
use crate::tree::column::KeyStorage;
use crate::tree::column::lanes::Lanes;
use crate::tree::keys::{AnyKey, Kept, Traceable};
use crate::vocabulary::{Cut, Weight};

/// A run that versions may share.
pub(crate) enum RunBox<K: AnyKey, V, W> {
    Packed(Arc<Packed<K, V, W>>),
    Headed(Arc<Headed<K, V, W>>),
    Loose(Arc<Loose<K, V, W>>),
}

/// A run that no other version shares.
pub(crate) enum RunMut<'a, K: AnyKey, V, W> {
    Packed(&'a mut Packed<K, V, W>),
    Headed(&'a mut Headed<K, V, W>),
    Loose(&'a mut Loose<K, V, W>),
}

#[inline]
pub(super) fn unshared<T>(node: &mut Arc<T>) -> &mut T {
    Arc::get_mut(node).expect("a shared node is copied before it is edited")
}

/// Out of line, so that no caller has room for a full run of bulky types on its stack.
#[inline(never)]
pub(super) fn new_full<Keys: KeyStorage, V, W: Weight>() -> Arc<Full<Keys, V, W>> {
    Arc::new(Full::new())
}

impl<K: AnyKey, V, W: Weight> RunBox<K, V, W> {
    /// An empty run to put below a block.
    pub(crate) fn for_block() -> Self {
        if const { is_packed::<K, V, W>() } {
            Self::Packed(new_full())
        } else if const { is_headed::<K, V, W>() } {
            Self::Headed(new_full())
        } else {
            Self::for_root()
        }
    }

    /// An empty run to be a whole tree.
    pub(crate) fn for_root() -> Self {
        Self::Loose(Arc::new(Loose::<K, V, W>::new()))
    }

    /// Changes the layout of a run that is not shared to that of an empty one.
    pub(crate) fn move_into(&mut self, mut empty: Self) {
        empty.unshared().append(self.unshared());
        *self = empty;
    }

    #[inline]
    pub(crate) fn view(&self) -> RunView<'_, K, V, W> {
        match self {
            Self::Packed(run) => RunView::Packed(run),
            Self::Headed(run) => RunView::Headed(run),
            Self::Loose(run) => RunView::Loose(run),
        }
    }

    #[inline]
    pub(crate) fn unshared(&mut self) -> RunMut<'_, K, V, W> {
        match self {
            Self::Packed(run) => RunMut::Packed(unshared(run)),
            Self::Headed(run) => RunMut::Headed(unshared(run)),
            Self::Loose(run) => RunMut::Loose(unshared(run)),
        }
    }
}

impl<K: AnyKey, V, W> Clone for RunBox<K, V, W> {
    fn clone(&self) -> Self {
        match self {
            Self::Packed(run) => Self::Packed(run.clone()),
            Self::Headed(run) => Self::Headed(run.clone()),
            Self::Loose(run) => Self::Loose(run.clone()),
        }
    }
}

impl<'a, K: AnyKey, V, W: Weight> RunMut<'a, K, V, W> {
    pub(crate) fn into_value(self, slot: usize) -> &'a mut V {
        either_layout!(self, run => &mut run.values[slot])
    }

    /// Takes out the payloads. The run is then only fit to be dropped.
    pub(crate) fn take_values(self) -> Vec<V> {
        either_layout!(self, run => run.values.drain(..).collect())
    }

    /// The border must keep its place in the order.
    #[inline]
    pub(crate) fn set_weight(&mut self, side: Side, slot: usize, weight: W) {
        either_layout!(self, run => match side {
            Side::Lower => run.lower_weights[slot] = weight,
            Side::Upper => run.upper_weights[slot] = weight,
        });
    }

    #[inline]
    pub(crate) fn view(&self) -> RunView<'_, K, V, W> {
        match self {
            Self::Packed(run) => RunView::Packed(run),
            Self::Headed(run) => RunView::Headed(run),
            Self::Loose(run) => RunView::Loose(run),
        }
    }

    #[inline]
    pub(crate) fn reborrow(&mut self) -> RunMut<'_, K, V, W> {
        match self {
            Self::Packed(run) => RunMut::Packed(run),
            Self::Headed(run) => RunMut::Headed(run),
            Self::Loose(run) => RunMut::Loose(run),
        }
    }

    #[inline(always)]
    pub(crate) fn insert_lower(
        &mut self,
        lanes: impl Lanes,
        lower: &Border<Kept<K>, W>,
        end: &Cut<Kept<K>>,
        value: V,
    ) {
        let slot = self.view().count_through(lanes, Side::Lower, &lower.lend());
        either_layout!(self, run => run.insert_lower(lanes, slot, lower, end, value));
    }

    #[inline(always)]
    pub(crate) fn insert_upper(&mut self, lanes: impl Lanes, upper: &Border<Kept<K>, W>) {
        let slot = self.view().count_through(lanes, Side::Upper, &upper.lend());
        either_layout!(self, run => run.insert_upper(lanes, slot, upper));
    }

    /// Adds borders above all others of their side, each with its payload and its interval's upper cut.
    #[inline]
    pub(crate) fn push_lowers<'t>(
        &mut self,
        lowers: impl ExactSizeIterator<Item = Border<Traceable<'t, K>, W>> + Clone,
        entries: impl ExactSizeIterator<Item = (V, Cut<Traceable<'t, K>>)>,
    ) {
        either_layout!(self, run => run.push_lowers(lowers, entries));
    }

    #[inline]
    pub(crate) fn push_uppers<'t>(
        &mut self,
        uppers: impl ExactSizeIterator<Item = Border<Traceable<'t, K>, W>> + Clone,
    ) {
        either_layout!(self, run => run.push_uppers(uppers));
    }

    #[inline(always)]
    pub(crate) fn remove_lower(&mut self, lanes: impl Lanes, slot: usize) -> V {
        let value = either_layout!(self, run => run.remove_lower(lanes, slot));
        self.shrink(Side::Lower);
        value
    }

    #[inline(always)]
    pub(crate) fn remove_upper(&mut self, lanes: impl Lanes, slot: usize) {
        either_layout!(self, run => run.remove_upper(lanes, slot));
        self.shrink(Side::Upper);
    }

    #[inline]
    fn shrink(&mut self, side: Side) {
        if let Self::Loose(run) = self {
            run.shrink(side);
        }
    }

    /// Moves the borders after a stretch into a new run, to put below a block.
    pub(crate) fn split_off(&mut self, at: Stretch) -> RunBox<K, V, W> {
        let mut larger = RunBox::for_block();
        larger
            .unshared()
            .take_from(&mut self.reborrow(), [at.lowers, at.uppers]);
        larger
    }

    /// Takes over all the borders of the next run.
    pub(crate) fn append(&mut self, mut right: RunMut<'_, K, V, W>) {
        self.reborrow().take_from(&mut right.reborrow(), [0, 0]);
    }

    fn take_from(&mut self, other: &mut Self, kept: [usize; 2]) {
        either_layout!(self, run => either_layout!(other, other => run.take_from(*other, kept)));
    }
}
