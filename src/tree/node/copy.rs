//! Copies a block into another, and changes only the reference counts that must change.

use triomphe::Arc;

use super::block::{Block, Children, Links};
use super::run::{is_headed, is_packed};
use crate::tree::capacity::WIDTH;
use crate::tree::column::lanes::{Lanes, Relation};
use crate::tree::column::{Anchor, SetSlots};
use crate::tree::keys::AnyKey;
use crate::vocabulary::Weight;

/// The edges at which two blocks have different children.
#[inline(always)]
pub(super) fn differences<T>(lanes: impl Lanes, own: &Links<T>, theirs: &Links<T>) -> SetSlots {
    let address = |link: &Option<Arc<T>>| link.as_ref().map_or(0, |node| node.heap_ptr().addr());
    let mut changed_bits = [0; WIDTH];
    for edge in 0..WIDTH {
        changed_bits[edge] = (address(&own[edge]) ^ address(&theirs[edge])) as u64;
    }
    SetSlots(!lanes.compare(&changed_bits, Relation::AtMost, 0))
}

#[inline(always)]
fn relink<T>(
    lanes: impl Lanes,
    own: &mut Links<T>,
    theirs: &Links<T>,
    anchor: impl Fn(&T) -> &Anchor,
) {
    let edges = differences(lanes, own, theirs);
    // Atomic increments would wait for memory one at a time.
    if edges.0.count_ones() > 2 {
        let children = theirs.iter().map_while(Option::as_ref);
        children.for_each(|child| anchor(child).prefetch_count());
    }
    for edge in edges {
        own[edge].clone_from(&theirs[edge]);
    }
}

impl<K: AnyKey, V, W: Weight> Block<K, V, W> {
    /// Turns any block into a copy of another.
    #[inline(always)]
    pub(super) fn copy_from(&mut self, lanes: impl Lanes, other: &Self) {
        if std::mem::discriminant(&self.children) != std::mem::discriminant(&other.children) {
            self.children.become_empty_like(&other.children);
        }
        match (&mut self.children, &other.children) {
            (Children::Blocks(own), Children::Blocks(theirs)) => {
                relink(lanes, own, theirs, |it| &it.anchor)
            }
            (Children::Packed(own), Children::Packed(theirs)) if const { is_packed::<K, V, W>() } => {
                relink(lanes, own, theirs, |it| &it.anchor)
            }
            (Children::Headed(own), Children::Headed(theirs)) if const { is_headed::<K, V, W>() } => {
                relink(lanes, own, theirs, |it| &it.anchor)
            }
            (Children::Loose(own), Children::Loose(theirs)) => own.clone_from(theirs),
            _ => unreachable!("the children are of one kind by now"),
        }
        if !Arc::ptr_eq(&self.ties, &other.ties) {
            self.ties = other.ties.clone();
        }
        self.shortages.copy_from(&other.shortages);
        self.seldom.copy_from(&other.seldom);
        self.extremes.copy_from(&other.extremes);
        self.annotations.copy_from(&other.annotations, other.len());
        self.cuts.copy_from(&other.cuts);
        self.reach.0.copy_from(&other.reach.0);
    }
}

impl<K: AnyKey, V, W: Weight> Children<K, V, W> {
    #[inline(never)]
    fn become_empty_like(&mut self, other: &Self) {
        *self = match other {
            Self::Blocks(_) => Self::Blocks([const { None }; WIDTH]),
            Self::Packed(_) => Self::Packed([const { None }; WIDTH]),
            Self::Headed(_) => Self::Headed([const { None }; WIDTH]),
            Self::Loose(_) => Self::Loose([const { None }; WIDTH]),
        };
    }

    pub(super) fn clear(&mut self) {
        match self {
            Self::Blocks(links) => links.fill_with(|| None),
            Self::Packed(links) => links.fill_with(|| None),
            Self::Headed(links) => links.fill_with(|| None),
            Self::Loose(links) => links.fill_with(|| None),
        }
    }
}
