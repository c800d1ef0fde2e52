//! A hash table that numbers keys as they come. It takes many at once, so that their cache misses
//! overlap, which a table of the standard library cannot do.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use prefetch_index::prefetch_index;

pub type Key = [u64; 2];

/// The most keys whose memory is asked for together.
pub const BATCH: usize = 64;

const FREE: u32 = u32::MAX;

/// So many slots are kept for each key, since a collision costs a mispredicted branch.
const ROOM: usize = 3;

pub struct Numbering {
    hasher: RandomState,
    /// The number of a key is at its hash, or in the first slot after that which was free.
    slots: Vec<u32>,
    keys: Vec<Key>,
}

impl Default for Numbering {
    fn default() -> Self {
        Self {
            hasher: RandomState::default(),
            slots: vec![FREE; 1024],
            keys: Vec::new(),
        }
    }
}

impl Numbering {
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// The hash of a key. Its slot is loaded meanwhile.
    #[inline]
    pub fn announce(&self, key: Key) -> usize {
        let hash = self.hasher.hash_one((key[0], key[1])) as usize;
        prefetch_index(&self.slots, hash & (self.slots.len() - 1));
        hash
    }

    /// Loads the key that a search compares first.
    #[inline]
    pub fn prepare(&self, hash: usize) {
        prefetch_index(
            &self.keys,
            self.slots[hash & (self.slots.len() - 1)] as usize,
        );
    }

    /// Its number, or else the slot that it would take.
    #[inline]
    pub fn find(&self, key: Key, mut hash: usize) -> Result<u32, usize> {
        loop {
            let slot = hash & (self.slots.len() - 1);
            match self.keys.get(self.slots[slot] as usize) {
                Some(&known) if known == key => return Ok(self.slots[slot]),
                Some(_) => hash = slot + 1,
                None => return Err(slot),
            }
        }
    }

    #[inline]
    pub fn add(&mut self, key: Key, hash: usize) -> u32 {
        self.find(key, hash).unwrap_or_else(|slot| {
            let number = self.len() as u32;
            self.slots[slot] = number;
            self.keys.push(key);
            if self.len() * ROOM > self.slots.len() {
                self.grow();
            }
            number
        })
    }

    #[cold]
    fn grow(&mut self) {
        let mask = 2 * self.slots.len() - 1;
        self.slots.clear();
        self.slots.resize(mask + 1, FREE);
        for (keys, first) in self.keys.chunks(BATCH).zip((0..).step_by(BATCH)) {
            let hashes: Vec<_> = keys.iter().map(|&key| self.announce(key)).collect();
            for (mut hash, number) in hashes.into_iter().zip(first..) {
                while self.slots[hash & mask] != FREE {
                    hash = (hash & mask) + 1;
                }
                self.slots[hash & mask] = number;
            }
        }
    }
}
