//! Columns of keys that have heads, in runs and in blocks.

use super::heads::Heads;
use super::lanes::Lanes;
use super::shared_keys::SharedKeys;
use super::slots::Storage;
use super::stored::{HeadsAndKeys, HeadsOf, KeyStorage, Stored};

/// Implements the methods of [`Storage`] that only pass a call on to some `$keys`.
macro_rules! pass_on {
    ($this:ident, $with:ident) => {
        #[inline]
        fn slots(&$this) -> &[Self::Item] {
            $with!($this, keys => keys.slots(), S::Inline::unfilled())
        }

        #[inline]
        fn slots_mut(&mut $this) -> &mut [Self::Item] {
            $with!($this, keys => keys.slots_mut(), S::Inline::unfilled())
        }

        #[inline]
        fn grow(&mut $this, len: usize, filler: &Self::Item) {
            $with!($this, keys => keys.grow(len, filler))
        }

        #[inline(always)]
        fn insert_slot<L: Lanes>(&mut $this, lanes: L, len: usize, at: usize, key: Self::Item) {
            $with!($this, keys => keys.insert_slot(lanes, len, at, key))
        }

        #[inline(always)]
        fn remove_slot<L: Lanes>(&mut $this, lanes: L, len: usize, at: usize, filler: Self::Item) {
            $with!($this, keys => keys.remove_slot(lanes, len, at, filler))
        }
    };
}

#[repr(C)]
pub struct HeadedKeys<Keys: KeyStorage> {
    heads: HeadsOf<Keys::Item>,
    keys: Keys,
}

macro_rules! past_heads {
    ($column:ident, $keys:ident => $call:expr $(, $never:expr)?) => {{
        let HeadedKeys { keys: $keys, .. } = $column;
        $call
    }};
}

impl<Keys: KeyStorage> Storage for HeadedKeys<Keys> {
    type Item = Keys::Item;

    pass_on!(self, past_heads);

    #[inline]
    fn new(filler: Option<Self::Item>) -> Self {
        Self {
            heads: Heads::NONE,
            keys: Keys::new(filler),
        }
    }

    #[inline]
    fn copy_slots(&mut self, other: &Self) {
        if self.heads.origin != other.heads.origin {
            self.heads.origin = other.heads.origin.clone();
        }
        self.heads.values.copy_slots(&other.heads.values);
        self.keys.copy_slots(&other.keys);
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
    Bare(S::Inline),
    /// The heads take the room of the keys, so that the blocks of other types need none for them.
    Headed(HeadedKeys<SharedKeys<S>>),
}

macro_rules! either_variant {
    ($column:ident, $keys:ident => $call:expr) => {
        either_variant!($column, $keys => $call, unreachable!("the key type decides the layout"))
    };
    ($column:ident, $keys:ident => $call:expr, $never:expr) => {
        match $column {
            BlockKeys::Bare($keys) if const { !S::HAS_HEADS } => $call,
            BlockKeys::Headed($keys) if const { S::HAS_HEADS } => $call,
            _ => $never,
        }
    };
}

impl<S: Stored> Storage for BlockKeys<S> {
    type Item = S;

    pass_on!(self, either_variant);

    #[inline]
    fn new(filler: Option<S>) -> Self {
        if const { S::HAS_HEADS } {
            Self::Headed(Storage::new(filler))
        } else {
            Self::Bare(Storage::new(filler))
        }
    }

    #[inline]
    fn copy_slots(&mut self, other: &Self) {
        match (self, other) {
            (Self::Bare(own), Self::Bare(other)) if const { !S::HAS_HEADS } => {
                own.copy_slots(other)
            }
            (Self::Headed(own), Self::Headed(other)) if const { S::HAS_HEADS } => {
                own.copy_slots(other)
            }
            _ => unreachable!("the key type decides the layout"),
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
        if const { !S::HAS_HEADS } {
            return None;
        }
        either_variant!(self, keys => keys.heads())
    }

    #[inline]
    fn heads_mut(&mut self) -> Option<HeadsAndKeys<'_, S>> {
        either_variant!(self, keys => keys.heads_mut(), None)
    }
}
