//! Numbers for the names of groups.
//!
//! The hash table takes many names at once, so that their cache misses overlap. Those of the standard
//! library and of hashbrown cannot.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use prefetch_index::prefetch_index;

/// A name of up to 15 bytes, with its length in the last byte. For a longer name, it is the place
/// among the long names in the low half, and the hash and [`LONG`] in the high half.
type Key = [u8; 16];

const LONG: u64 = 0xff << 56;
const FREE: u32 = u32::MAX;

/// So many slots are kept for each name, since a collision costs a mispredicted branch.
const ROOM: usize = 3;

/// The most names whose memory is asked for together.
const BATCH: usize = 64;

/// Numbers names in the order in which they first come. A name is any bytes.
pub struct Names {
    hasher: RandomState,
    /// The number of a name is at its hash, or in the first slot after that which was free.
    slots: Vec<u32>,
    keys: Vec<Key>,
    /// The long names end to end, and the offsets between them.
    long: Vec<u8>,
    offsets: Vec<usize>,
}

/// A name that is being looked up.
#[derive(Clone, Copy, Default)]
struct Probe<'a> {
    name: &'a [u8],
    halves: [u64; 2],
    hash: usize,
}

impl Default for Names {
    fn default() -> Self {
        Self {
            hasher: RandomState::default(),
            slots: vec![FREE; 1024],
            keys: Vec::new(),
            long: Vec::new(),
            offsets: vec![0],
        }
    }
}

impl Names {
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    #[inline]
    pub fn get(&self, number: usize) -> &[u8] {
        let key = &self.keys[number];
        key.get(..key[15].into()).unwrap_or_else(|| {
            let place = halves(key)[0] as usize;
            &self.long[self.offsets[place]..self.offsets[place + 1]]
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|number| self.get(number))
    }

    #[inline]
    pub fn find(&self, name: &[u8]) -> Option<u32> {
        self.search(self.probe(name)).ok()
    }

    /// The number of a name, which is new if the name is.
    #[inline]
    pub fn intern(&mut self, name: &[u8]) -> u32 {
        self.add(self.probe(name))
    }

    /// As [`find`](Self::find) for each name, but faster.
    pub fn find_each<'a>(
        &self,
        mut names: impl Iterator<Item = &'a [u8]>,
        mut take: impl FnMut(Option<u32>),
    ) {
        let batch = &mut [Probe::default(); BATCH];
        while let probes @ [_, ..] = self.load(&mut names, batch) {
            probes.iter().for_each(|&it| take(self.search(it).ok()));
        }
    }

    /// As [`intern`](Self::intern) for each name, but faster.
    pub fn intern_each<'a>(
        &mut self,
        mut names: impl Iterator<Item = &'a [u8]>,
        mut take: impl FnMut(u32),
    ) {
        let batch = &mut [Probe::default(); BATCH];
        while let probes @ [_, ..] = self.load(&mut names, batch) {
            probes.iter().for_each(|&it| take(self.add(it)));
        }
    }

    /// Takes the next names, and asks for their slots and then for the keys that are compared first.
    fn load<'a, 'b>(
        &self,
        names: impl Iterator<Item = &'a [u8]>,
        batch: &'b mut [Probe<'a>; BATCH],
    ) -> &'b [Probe<'a>] {
        let mut len = 0;
        for (probe, name) in batch.iter_mut().zip(names) {
            (*probe, len) = (self.probe(name), len + 1);
            prefetch_index(&self.slots, self.slot(probe.hash));
        }
        for probe in &batch[..len] {
            prefetch_index(&self.keys, self.slots[self.slot(probe.hash)] as usize);
        }
        &batch[..len]
    }

    #[inline]
    fn probe<'a>(&self, name: &'a [u8]) -> Probe<'a> {
        let halves = match name.len() {
            ..16 => packed(name),
            _ => [0, self.hasher.hash_one(name) | LONG],
        };
        let hash = self.hash(halves);
        Probe { name, halves, hash }
    }

    #[inline]
    fn hash(&self, [low, high]: [u64; 2]) -> usize {
        (if high >= LONG {
            high
        } else {
            self.hasher.hash_one((low, high))
        }) as usize
    }

    #[inline]
    fn slot(&self, hash: usize) -> usize {
        hash & (self.slots.len() - 1)
    }

    /// The name's number, or else the slot that it would take.
    #[inline]
    fn search(&self, probe: Probe) -> Result<u32, usize> {
        let mut slot = self.slot(probe.hash);
        loop {
            let number = self.slots[slot];
            let [low, high] = halves(self.keys.get(number as usize).ok_or(slot)?);
            let is_rest_equal = || match high >= LONG {
                true => self.get(number as usize) == probe.name,
                false => low == probe.halves[0],
            };
            if high == probe.halves[1] && is_rest_equal() {
                return Ok(number);
            }
            slot = self.slot(slot + 1);
        }
    }

    #[inline]
    fn add(&mut self, probe: Probe) -> u32 {
        self.search(probe)
            .unwrap_or_else(|slot| self.push(probe, slot))
    }

    fn push(&mut self, probe: Probe, slot: usize) -> u32 {
        let (number, [mut low, high]) = (self.len() as u32, probe.halves);
        if high >= LONG {
            low = self.offsets.len() as u64 - 1;
            self.long.extend_from_slice(probe.name);
            self.offsets.push(self.long.len());
        }
        self.slots[slot] = number;
        self.keys
            .push((u128::from(high) << 64 | u128::from(low)).to_le_bytes());
        if self.len() * ROOM > self.slots.len() {
            self.grow();
        }
        number
    }

    #[cold]
    fn grow(&mut self) {
        let size = 2 * self.slots.len();
        self.slots.clear();
        self.slots.resize(size, FREE);
        for (keys, first) in self.keys.chunks(BATCH).zip((0..).step_by(BATCH)) {
            let slots = Vec::from_iter(keys.iter().map(|key| self.slot(self.hash(halves(key)))));
            slots
                .iter()
                .for_each(|&slot| prefetch_index(&self.slots, slot));
            for (mut slot, number) in slots.into_iter().zip(first..) {
                while self.slots[slot] != FREE {
                    slot = self.slot(slot + 1);
                }
                self.slots[slot] = number;
            }
        }
    }
}

#[inline]
fn halves(key: &Key) -> [u64; 2] {
    let bits = u128::from_le_bytes(*key);
    [bits as u64, (bits >> 64) as u64]
}

/// The halves of a short name's key. Two reads that overlap are much faster than a copy.
#[inline]
fn packed(name: &[u8]) -> [u64; 2] {
    let len = name.len();
    let [low, high] = if let Some((first, last)) = name.first_chunk().zip(name.last_chunk()) {
        let [first, last] = [*first, *last].map(u64::from_le_bytes);
        [first, last >> 8 >> (8 * (15 - len))]
    } else if let Some((first, last)) = name.first_chunk().zip(name.last_chunk()) {
        let [first, last] = [*first, *last].map(u32::from_le_bytes).map(u64::from);
        [first | last << (8 * (len - 4)), 0]
    } else {
        [
            name.iter()
                .rfold(0, |bits, &byte| bits << 8 | u64::from(byte)),
            0,
        ]
    };
    [low, high | (len as u64) << 56]
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    #[test]
    fn names_of_every_length_keep_their_numbers_and_bytes() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut draw = |count| {
            let name = |_| Vec::from_iter((0..rng.usize(..20)).map(|_| [0, 0xff][rng.usize(..2)]));
            Vec::from_iter((0..count).map(name))
        };
        let (known, asked) = (draw(20_000), draw(20_000));
        let (mut names, mut model, mut numbers) = (Names::default(), HashMap::new(), Vec::new());
        numbers.extend(known[..99].iter().map(|name| names.intern(name)));
        names.intern_each(known[99..].iter().map(Vec::as_slice), |it| numbers.push(it));
        assert_eq!(numbers.len(), known.len());
        for (name, number) in known.iter().zip(numbers) {
            let next = model.len() as u32;
            assert_eq!(number, *model.entry(name).or_insert(next));
            assert_eq!(names.get(number as usize), name);
        }
        let mut found = Vec::new();
        names.find_each(asked.iter().map(Vec::as_slice), |it| found.push(it));
        assert_eq!(
            found,
            Vec::from_iter(asked.iter().map(|it| model.get(it).copied()))
        );
        assert!(asked.iter().map(|name| names.find(name)).eq(found));
    }
}
