//! Path copying: a node that another version shares is copied before it is edited.
//!
//! A writer that commits every edit frees one path and copies another, so it copies into the nodes
//! that it has just freed. A freed block also stays the *twin* of the block that replaced it, and
//! keeps the children that the two have in common. When that block is copied in its turn, only the
//! children that differ need their reference counts changed.
//!
//! A twin keeps nothing alive: its children are all its block's, and cannot leave the tree before
//! that block is copied, which uses the twin up. Whoever drops a whole tree drops its spares too.

use triomphe::Arc;

use super::block::{Block, Child, Children, Links, Node, link_mut};
use super::run::{Loose, Packed, is_bulky};
use super::run_box::{RunBox, new_packed, unshared};
use crate::tree::capacity::WIDTH;
use crate::vocabulary::{Key, Weight};

/// Enough for the paths to both ends of the largest tree.
const MOST_BLOCKS: usize = 16;
/// Enough for a move.
const MOST_RUNS: usize = 4;

/// Nodes that nothing else holds. A clone of a tree gets none.
pub(crate) struct Spares<K, V, W: Weight>(Option<Box<Pile<K, V, W>>>);

struct Pile<K, V, W: Weight> {
    /// Oldest first, each with the address of the block that it is the twin of.
    blocks: Vec<(usize, Arc<Block<K, V, W>>)>,
    /// Without payloads.
    runs: Vec<Arc<Packed<K, V, W>>>,
}

impl<K, V, W: Weight> Default for Spares<K, V, W> {
    fn default() -> Self {
        Self(None)
    }
}

fn address<T>(node: &T) -> usize {
    std::ptr::from_ref(node).addr()
}

impl<K: Key, V: Clone, W: Weight> Spares<K, V, W> {
    /// Copies whatever another version shares on the path from `root` to a run.
    ///
    /// This is the only place where payloads are cloned. If that panics, the tree is as it was.
    #[inline(never)]
    pub(crate) fn own_path(
        &mut self,
        root: &mut Child<K, V, W>,
        path: impl Iterator<Item = usize>,
    ) {
        let mut block = match root {
            Child::Run(RunBox::Packed(run)) => return self.own_packed(run),
            Child::Run(RunBox::Loose(run)) => return own_loose(run),
            Child::Block(block) => self.own_block(block),
        };
        for edge in path {
            block = match &mut block.children {
                Children::Packed(links) => return self.own_packed(link_mut(links, edge)),
                Children::Loose(links) => return own_loose(link_mut(links, edge)),
                Children::Blocks(links) => self.own_block(link_mut(links, edge)),
            };
        }
    }

    #[inline]
    fn own_packed(&mut self, run: &mut Arc<Packed<K, V, W>>) {
        if const { !is_bulky::<K, V, W>() } && !run.is_unique() {
            let spare = self.0.as_mut().and_then(|pile| pile.runs.pop());
            let mut copy = spare.unwrap_or_else(new_packed);
            unshared(&mut copy).copy_from(run);
            *run = copy;
        }
    }

    #[inline]
    fn own_block<'a>(&mut self, block: &'a mut Arc<Block<K, V, W>>) -> &'a mut Block<K, V, W> {
        if !block.is_unique() {
            let spare = self.0.as_mut().and_then(|pile| pile.take_for(block));
            let mut copy = spare.unwrap_or_else(|| Block::blank(block.ties.clone()));
            unshared(&mut copy).copy_from(block);
            *block = copy;
        }
        unshared(block)
    }
}

fn own_loose<K: Key, V: Clone, W: Weight>(run: &mut Arc<Loose<K, V, W>>) {
    if !run.is_unique() {
        let mut copy = Loose::new();
        copy.values.reserve_exact(run.values.len());
        copy.copy_from(run);
        *run = Arc::new(copy);
    }
}

impl<K: Key, V, W: Weight> Spares<K, V, W> {
    /// Drops an old version, but keeps some of the nodes that it alone held.
    pub(crate) fn salvage(&mut self, old: Child<K, V, W>, current: Option<Node<'_, K, V, W>>) {
        if let (Child::Block(old), Some(Node::Block(current))) = (old, current) {
            let new_pile = || {
                Box::new(Pile {
                    blocks: Vec::new(),
                    runs: Vec::new(),
                })
            };
            self.0.get_or_insert_with(new_pile).salvage(old, current);
        }
    }
}

impl<K: Key, V, W: Weight> Pile<K, V, W> {
    /// The block's twin, or else the oldest block of a full pile.
    #[inline]
    fn take_for(&mut self, block: &Block<K, V, W>) -> Option<Arc<Block<K, V, W>>> {
        let oldest = (self.blocks.len() >= MOST_BLOCKS).then_some(0);
        let at = self.twin_of(block).or(oldest)?;
        Some(self.blocks.remove(at).1)
    }

    #[inline]
    fn twin_of(&self, block: &Block<K, V, W>) -> Option<usize> {
        self.blocks
            .iter()
            .rposition(|(of, _)| *of == address(block))
    }

    /// Makes `old` the twin of `current`, and frees all below it that `current` has not.
    fn salvage(&mut self, mut old: Arc<Block<K, V, W>>, current: &Block<K, V, W>) {
        let Some(block) = Arc::get_mut(&mut old) else {
            return;
        };
        match (&mut block.children, &current.children) {
            (Children::Blocks(own), Children::Blocks(theirs)) => {
                for edge in differences(own, theirs) {
                    if let (Some(child), Some(current)) = (own[edge].take(), &theirs[edge]) {
                        self.salvage(child, current);
                    }
                }
            }
            (Children::Packed(own), Children::Packed(theirs)) => {
                for edge in differences(own, theirs) {
                    self.salvage_run(own[edge].take());
                }
            }
            _ => return,
        }
        if self.twin_of(current).is_none() {
            if self.blocks.len() == MOST_BLOCKS {
                self.blocks.remove(0);
            }
            self.blocks.push((address(current), old));
        }
    }

    #[inline]
    fn salvage_run(&mut self, run: Option<Arc<Packed<K, V, W>>>) {
        if let Some(mut run) = run.filter(|run| run.is_unique() && self.runs.len() < MOST_RUNS) {
            unshared(&mut run).values.clear();
            self.runs.push(run);
        }
    }
}

/// The edges at which two blocks have different children.
#[inline(always)]
fn differences<T>(own: &Links<T>, theirs: &Links<T>) -> impl Iterator<Item = usize> + use<T> {
    let address = |link: &Option<Arc<T>>| link.as_ref().map_or(0, |node| node.heap_ptr().addr());
    let mut edges = 0_u32;
    for edge in 0..WIDTH {
        edges |= u32::from(address(&own[edge]) != address(&theirs[edge])) << edge;
    }
    std::iter::from_fn(move || {
        let edge = Some(edges.trailing_zeros() as usize).filter(|_| edges != 0)?;
        edges &= edges - 1;
        Some(edge % WIDTH)
    })
}

impl<K: Key, V, W: Weight> Block<K, V, W> {
    /// Turns any block into a copy of another.
    fn copy_from(&mut self, other: &Self) {
        fn relink<T>(own: &mut Links<T>, theirs: &Links<T>) {
            differences(own, theirs).for_each(|edge| own[edge].clone_from(&theirs[edge]));
        }
        if !Arc::ptr_eq(&self.ties, &other.ties) {
            other.prefetch_counts();
            self.ties = other.ties.clone();
        }
        self.extremes = other.extremes.copy();
        self.annotations.copy_from(&other.annotations, other.len());
        self.cuts.copy_from(&other.cuts);
        self.reach.0.copy_from(&other.reach.0);
        match (&mut self.children, &other.children) {
            (Children::Blocks(own), Children::Blocks(theirs)) => relink(own, theirs),
            (Children::Packed(own), Children::Packed(theirs)) => relink(own, theirs),
            (own, Children::Blocks(theirs)) => *own = Children::Blocks(theirs.clone()),
            (own, Children::Packed(theirs)) => *own = Children::Packed(theirs.clone()),
            (own, Children::Loose(theirs)) => *own = Children::Loose(theirs.clone()),
        }
    }

    /// Atomic increments would wait for memory one at a time.
    fn prefetch_counts(&self) {
        match &self.children {
            Children::Blocks(links) => {
                (links.iter().map_while(Option::as_ref)).for_each(|it| it.anchor.prefetch_count())
            }
            Children::Packed(links) => {
                (links.iter().map_while(Option::as_ref)).for_each(|it| it.anchor.prefetch_count())
            }
            Children::Loose(_) => {}
        }
    }
}
