//! Columns of keys that have heads, in runs and in blocks.

use super::heads::Heads;
use super::lanes::Lanes;
use super::shared_keys::SharedKeys;
use super::slots::{Storage, unfilled};
use super::stored::{HeadsAndKeys, HeadsOf, KeyStorage, Stored};
use crate::tree::capacity::WIDTH;

#[repr(C)]
pub struct HeadedKeys<Keys: KeyStorage> {
    heads: HeadsOf<Keys::Item>,
    keys: Keys,
}

impl<Keys: KeyStorage> Storage for HeadedKeys<Keys> {
    type Item = Keys::Item;

    #[inline]
    fn new(filler: Option<Self::Item>) -> Self {
        Self {
            heads: Heads::NONE,
            keys: Keys::new(filler),
        }
    }

    #[inline]
    fn slots(&self) -> &[Self::Item] {
        self.keys.slots()
    }

    #[inline]
    fn slots_mut(&mut self) -> &mut [Self::Item] {
        self.keys.slots_mut()
    }

    #[inline]
    fn copy_slots(&mut self, other: &Self) {
        if self.heads.origin != other.heads.origin {
            self.heads.origin = other.heads.origin.clone();
        }
        self.heads.values.copy_slots(&other.heads.values);
        self.keys.copy_slots(&other.keys);
    }

    #[inline]
    fn grow(&mut self, len: usize, filler: &Self::Item) {
        self.keys.grow(len, filler);
    }

    #[inline(always)]
    fn insert_slot<L: Lanes>(&mut self, lanes: L, len: usize, at: usize, key: Self::Item) {
        self.keys.insert_slot(lanes, len, at, key);
    }

    #[inline(always)]
    fn remove_slot<L: Lanes>(&mut self, lanes: L, len: usize, at: usize, filler: Self::Item) {
        self.keys.remove_slot(lanes, len, at, filler);
    }
}

impl<Keys: KeyStorage> KeyStorage for HeadedKeys<Keys> {
    const SEARCHED_BYTES: usize = size_of::<HeadsOf<Keys::Item>>() + size_of::<usize>();

    #[inline]
    fn heads(&self) -> Option<&HeadsOf<Self::Item>> {
        Some(&self.heads)
    }

    #[inline]
    fn heads_mut(&mut self) -> Option<HeadsAndKeys<'_, Self::Item>> {
        Some((&mut self.heads, self.keys.slots()))
    }
}

/// The keys of a block. Their type decides the variant, since a constant cannot choose a type.
pub(crate) enum BlockKeys<S: Stored> {
    /// Until the first key comes, if the key type offers nothing else to fill slots with.
    Unfilled,
    Bare([S; WIDTH]),
    /// The heads take the room of the keys, so that the blocks of other types need none for them.
    Headed(HeadedKeys<SharedKeys<S>>),
}

/// Only keys without heads and without padding get here, and that is known when this is compiled.
#[inline]
fn no_slots<'a, S: Stored>() -> &'a mut [S] {
    assert!(!S::HAS_HEADS, "the key type decides the layout");
    unfilled::<S::Point<'_>, S>()
}

impl<S: Stored> Storage for BlockKeys<S> {
    type Item = S;

    #[inline]
    fn new(filler: Option<S>) -> Self {
        match filler {
            _ if const { S::HAS_HEADS } => Self::Headed(Storage::new(filler)),
            Some(filler) => Self::Bare(std::array::from_fn(|_| filler.clone())),
            None => Self::Unfilled,
        }
    }

    #[inline]
    fn slots(&self) -> &[S] {
        match self {
            Self::Bare(keys) if const { !S::HAS_HEADS } => keys,
            Self::Headed(keys) if const { S::HAS_HEADS } => keys.slots(),
            _ => no_slots(),
        }
    }

    #[inline]
    fn slots_mut(&mut self) -> &mut [S] {
        match self {
            Self::Bare(keys) if const { !S::HAS_HEADS } => keys,
            Self::Headed(keys) if const { S::HAS_HEADS } => keys.slots_mut(),
            _ => no_slots(),
        }
    }

    #[inline]
    fn copy_slots(&mut self, other: &Self) {
        match (self, other) {
            (Self::Headed(own), Self::Headed(other)) if const { S::HAS_HEADS } => {
                own.copy_slots(other)
            }
            (Self::Bare(own), Self::Bare(other)) => {
                // Halves are small enough to be copied inline.
                own[..WIDTH / 2].clone_from_slice(&other[..WIDTH / 2]);
                own[WIDTH / 2..].clone_from_slice(&other[WIDTH / 2..]);
            }
            (own, Self::Bare(other)) => *own = Self::Bare(other.clone()),
            (own, _) => *own = Self::Unfilled,
        }
    }

    #[inline]
    fn grow(&mut self, len: usize, filler: &S) {
        match self {
            Self::Headed(keys) if const { S::HAS_HEADS } => keys.grow(len, filler),
            Self::Unfilled if S::stand_in(true).is_none() => {
                *self = Self::new(Some(filler.clone()))
            }
            _ => {}
        }
    }
}

impl<S: Stored> KeyStorage for BlockKeys<S> {
    const SEARCHED_BYTES: usize = match S::HAS_HEADS {
        true => size_of::<HeadedKeys<SharedKeys<S>>>() + size_of::<usize>(),
        false => size_of::<Self>(),
    };

    #[inline]
    fn heads(&self) -> Option<&HeadsOf<S>> {
        match self {
            _ if const { !S::HAS_HEADS } => None,
            Self::Headed(keys) => keys.heads(),
            _ => unreachable!("the key type decides the layout"),
        }
    }

    #[inline]
    fn heads_mut(&mut self) -> Option<HeadsAndKeys<'_, S>> {
        match self {
            Self::Headed(keys) => keys.heads_mut(),
            _ => None,
        }
    }
}
