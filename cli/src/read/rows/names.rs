//! The names of groups.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::texts::Texts;
use crate::understand::text;

/// Numbers names in the order in which they first appear.
#[derive(Default)]
pub struct Names {
    texts: Texts,
    table: HashTable<Slot>,
    hasher: RandomState,
}

/// With the hash at hand, the table grows and is searched without a look at the texts.
#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    number: u32,
}

/// The table takes some bits from each end.
fn widened(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Names {
    pub fn join<'a>(cells: impl IntoIterator<Item = &'a str>) -> Vec<u8> {
        let mut name = Vec::new();
        for cell in cells {
            name.extend_from_slice(text::composed(cell).as_bytes());
            name.push(text::JOINT);
        }
        name.pop();
        name
    }

    /// A name for people to read, with colons as in `--at`.
    pub fn shown(name: &[u8]) -> String {
        let cells = name
            .split(|&byte| byte == text::JOINT)
            .map(String::from_utf8_lossy);
        cells.collect::<Vec<_>>().join(":")
    }

    #[inline]
    fn hash(&self, name: &[u8]) -> u32 {
        self.hasher.hash_one(name) as u32
    }

    #[inline]
    pub fn intern(&mut self, name: &[u8]) -> u32 {
        let (hash, number) = (self.hash(name), self.len() as u32);
        let is_it = |slot: &Slot| slot.hash == hash && self.texts.get(slot.number as usize) == name;
        match self
            .table
            .entry(widened(hash), is_it, |slot| widened(slot.hash))
        {
            Entry::Occupied(entry) => entry.get().number,
            Entry::Vacant(entry) => {
                entry.insert(Slot { hash, number });
                self.texts.push(|text| text.extend_from_slice(name));
                number
            }
        }
    }

    pub fn make_room_for(&mut self, times: usize) {
        self.texts.make_room_for(times);
    }

    pub fn find(&self, name: &[u8]) -> Option<u32> {
        let hash = self.hash(name);
        let is_it = |slot: &Slot| slot.hash == hash && self.get(slot.number as usize) == name;
        Some(self.table.find(widened(hash), is_it)?.number)
    }

    /// Finds each of some other names. Each step is taken for all of them, so that cache misses overlap.
    pub fn find_all(&self, others: &Self) -> Vec<Option<u32>> {
        let hashes: Vec<u32> = others.iter().map(|name| self.hash(name)).collect();
        let slot = |hash| self.table.find(widened(hash), |slot| slot.hash == hash);
        let guesses: Vec<_> = hashes
            .into_iter()
            .map(|hash| Some(slot(hash)?.number))
            .collect();
        let texts: Vec<_> = guesses
            .iter()
            .map(|guess| guess.map(|number| (number, self.get(number as usize))))
            .collect();
        let check = |(guess, name): (Option<(u32, &[u8])>, &[u8])| match guess? {
            (number, text) if text == name => Some(number),
            _ => self.find(name),
        };
        texts.into_iter().zip(others.iter()).map(check).collect()
    }

    pub fn intern_all(&mut self, others: &Self) -> Vec<u32> {
        let found = self.find_all(others).into_iter().zip(others.iter());
        found
            .map(|(number, name)| number.unwrap_or_else(|| self.intern(name)))
            .collect()
    }

    #[inline]
    pub fn get(&self, number: usize) -> &[u8] {
        self.texts.get(number)
    }

    pub fn len(&self) -> usize {
        self.texts.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|number| self.get(number))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_with_one_hash_stay_apart() {
        // Among so many, some dozen pairs share their 32 bits.
        let (mut names, mut others) = (Names::default(), Names::default());
        for number in 0..400_000u32 {
            assert_eq!(names.intern(&number.to_le_bytes()), number);
            others.intern(&(2 * number).to_le_bytes());
        }
        let expected = (0..400_000).map(|number| (number < 200_000).then_some(2 * number));
        assert!(names.find_all(&others).into_iter().eq(expected));
    }
}
