//! Path copying: a node that another version shares is copied before it is edited.
//!
//! A writer that commits every edit frees one path and copies another, so it copies into the nodes
//! that it has just freed. A freed block near the root also stays the *twin* of the block that
//! replaced it, and keeps the children that the two have in common. When that block is copied in its
//! turn, only the children that differ need their reference counts changed.
//!
//! A twin keeps nothing alive: its children are all its block's, and cannot leave the tree before
//! that block is made ready for an edit, which uses the twin up or drops it. Whoever drops a whole
//! tree drops its spares too.

use std::iter::StepBy;
use std::mem::needs_drop;
use std::slice::Iter;

use triomphe::Arc;

use super::block::{Block, Child, Children, Links, Node, link_mut};
use super::copy::differences;
use super::run::{Full, Headed, Loose, Packed, is_headed, is_packed};
use super::run_box::{RunBox, new_full, unshared};
use crate::tree::column::KeyStorage;
use crate::tree::column::lanes::{Lanes, with_lanes};
use crate::tree::keys::AnyKey;
use crate::vocabulary::Weight;

/// In a level with more blocks, a twin would leave the cache before its block is copied again.
const WIDEST_TWINNED_LEVEL: usize = 256;

/// How many childless blocks, and how many runs, are kept. Enough for a move.
const MOST_BLANKS: usize = 4;

/// Nodes that nothing else holds. A clone of a tree gets none.
pub(crate) struct Spares<K: AnyKey, V, W: Weight>(Option<Box<Pile<K, V, W>>>);

struct Pile<K: AnyKey, V, W: Weight> {
    /// A hash table without chains, by the address of the block that each is the twin of.
    twins: Vec<Option<Twin<K, V, W>>>,
    blocks: Vec<Arc<Block<K, V, W>>>,
    /// Without any payload that needs dropping.
    packed: Vec<Arc<Packed<K, V, W>>>,
    headed: Vec<Arc<Headed<K, V, W>>>,
}

type Twin<K, V, W> = (usize, Arc<Block<K, V, W>>);

impl<K: AnyKey, V, W: Weight> Default for Spares<K, V, W> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: AnyKey, V: Clone, W: Weight> Spares<K, V, W> {
    /// Copies whatever another version shares on a path from `root`, and says whether a block there
    /// has shortages. Until then, a reader could still leave some.
    ///
    /// This is the only place where payloads are cloned. If that panics, the tree is as it was.
    #[inline(never)]
    pub(crate) fn own_path(
        &mut self,
        root: &mut Child<K, V, W>,
        path: StepBy<Iter<'_, u8>>,
    ) -> bool {
        match root {
            Child::Run(RunBox::Packed(run)) => self.own_packed(run),
            Child::Run(RunBox::Headed(run)) => self.own_headed(run),
            Child::Run(RunBox::Loose(run)) => own_loose::<K, V, W>(run),
            Child::Block(root) => return with_lanes!(lanes => self.own_below(lanes, root, path)),
        }
        false
    }

    #[inline(always)]
    fn own_below(
        &mut self,
        lanes: impl Lanes,
        mut block: &mut Arc<Block<K, V, W>>,
        mut path: StepBy<Iter<'_, u8>>,
    ) -> bool {
        let mut has_shortages = false;
        loop {
            if !block.is_unique() {
                let spare = self.0.as_mut().and_then(|pile| pile.take_for(block));
                let mut copy = spare.unwrap_or_else(|| Block::blank(block.ties.clone()));
                unshared(&mut copy).copy_from(lanes, block);
                *block = copy;
            } else if let Some(pile) = &mut self.0 {
                pile.take_twin(block);
            }
            has_shortages |= block.shortages.is_used();
            let Some(&edge) = path.next() else { break };
            let edge = usize::from(edge);
            block = match &mut unshared(block).children {
                Children::Packed(links) => break self.own_packed(link_mut(links, edge)),
                Children::Headed(links) => break self.own_headed(link_mut(links, edge)),
                Children::Loose(links) => break own_loose::<K, V, W>(link_mut(links, edge)),
                Children::Blocks(links) => link_mut(links, edge),
            };
        }
        has_shortages
    }

    #[inline]
    fn own_packed(&mut self, run: &mut Arc<Packed<K, V, W>>) {
        if const { is_packed::<K, V, W>() } {
            own_full(run, || self.0.as_mut()?.packed.pop());
        }
    }

    #[inline(always)]
    fn own_headed(&mut self, run: &mut Arc<Headed<K, V, W>>) {
        if const { is_headed::<K, V, W>() } {
            own_full(run, || self.0.as_mut()?.headed.pop());
        }
    }
}

#[inline(always)]
fn own_full<Keys: KeyStorage, V: Clone, W: Weight>(
    run: &mut Arc<Full<Keys, V, W>>,
    spare: impl FnOnce() -> Option<Arc<Full<Keys, V, W>>>,
) {
    if !run.is_unique() {
        let mut copy = spare().unwrap_or_else(new_full);
        unshared(&mut copy).copy_from(run);
        *run = copy;
    }
}

#[inline(never)]
fn own_loose<K: AnyKey, V: Clone, W: Weight>(run: &mut Arc<Loose<K, V, W>>) {
    if !run.is_unique() {
        let mut copy = Loose::<K, V, W>::new();
        copy.copy_from(run);
        *run = Arc::new(copy);
    }
}

impl<K: AnyKey, V, W: Weight> Spares<K, V, W> {
    /// Drops an old version, but keeps some of the nodes that it alone held.
    pub(crate) fn salvage(
        &mut self,
        old: Child<K, V, W>,
        current: Option<Node<'_, K, V, W>>,
        intervals: usize,
    ) {
        let (Child::Block(old), Some(Node::Block(current))) = (old, current) else {
            return;
        };
        let pile = self.0.get_or_insert_with(|| {
            Box::new(Pile {
                twins: Vec::new(),
                blocks: Vec::new(),
                packed: Vec::new(),
                headed: Vec::new(),
            })
        });
        // Several places for each block, so that few collide.
        let places = (intervals / 16).clamp(16, 8 * WIDEST_TWINNED_LEVEL);
        if pile.twins.len() < places {
            pile.twins.clear();
            pile.twins.resize_with(places.next_power_of_two(), || None);
        }
        pile.salvage(old, current, 1);
    }
}

impl<K: AnyKey, V, W: Weight> Pile<K, V, W> {
    /// The block's address, and the place for its twin.
    #[inline]
    fn place_of(&mut self, block: &Block<K, V, W>) -> (usize, &mut Option<Twin<K, V, W>>) {
        let address = std::ptr::from_ref(block).addr();
        let hash = (address as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40;
        let place = hash as usize & (self.twins.len() - 1);
        (address, &mut self.twins[place])
    }

    #[inline]
    fn take_twin(&mut self, block: &Block<K, V, W>) -> Option<Arc<Block<K, V, W>>> {
        let (address, place) = self.place_of(block);
        Some(place.take_if(|(of, _)| *of == address)?.1)
    }

    #[inline]
    fn take_for(&mut self, block: &Block<K, V, W>) -> Option<Arc<Block<K, V, W>>> {
        self.take_twin(block).or_else(|| self.blocks.pop())
    }

    /// Frees all below `old` that `current` has not. Their level has about `width` blocks.
    fn salvage(&mut self, mut old: Arc<Block<K, V, W>>, current: &Block<K, V, W>, width: usize) {
        let Some(block) = Arc::get_mut(&mut old) else {
            return;
        };
        match (&mut block.children, &current.children) {
            (Children::Blocks(own), Children::Blocks(theirs)) => {
                for edge in with_lanes!(lanes => differences(lanes, own, theirs)) {
                    if let (Some(child), Some(theirs)) = (own[edge].take(), &theirs[edge]) {
                        self.salvage(child, theirs, width.saturating_mul(current.len()));
                    }
                }
            }
            (Children::Packed(own), Children::Packed(theirs)) if const { is_packed::<K, V, W>() } => {
                salvage_runs(own, theirs, &mut self.packed)
            }
            (Children::Headed(own), Children::Headed(theirs)) if const { is_headed::<K, V, W>() } => {
                salvage_runs(own, theirs, &mut self.headed)
            }
            _ => return,
        }
        block.shortages.clear();
        if width <= WIDEST_TWINNED_LEVEL {
            let (address, place) = self.place_of(current);
            *place = Some((address, old));
        } else if self.blocks.len() < MOST_BLANKS {
            block.children.clear();
            self.blocks.push(old);
        }
    }
}

fn salvage_runs<Keys, V, W>(
    own: &mut Links<Full<Keys, V, W>>,
    theirs: &Links<Full<Keys, V, W>>,
    spares: &mut Vec<Arc<Full<Keys, V, W>>>,
) {
    for edge in with_lanes!(lanes => differences(lanes, own, theirs)) {
        if let Some(mut run) = own[edge]
            .take()
            .filter(|run| run.is_unique() && spares.len() < MOST_BLANKS)
        {
            if needs_drop::<V>() {
                unshared(&mut run).values.clear();
            }
            spares.push(run);
        }
    }
}
