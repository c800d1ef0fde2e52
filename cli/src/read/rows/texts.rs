//! Many short texts in one buffer.

use super::make_room_for;

#[derive(Default)]
pub struct Texts {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Texts {
    pub fn reserve(&mut self, rows: usize, bytes: usize) {
        self.ends.reserve(rows);
        self.bytes.reserve(bytes);
    }

    /// See [`make_room_for`].
    pub fn make_room_for(&mut self, times: usize) {
        make_room_for(&mut self.ends, times);
        make_room_for(&mut self.bytes, times);
    }

    pub fn push(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        write(&mut self.bytes);
        self.ends.push(self.bytes.len());
    }

    #[inline]
    pub fn get(&self, row: usize) -> &[u8] {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.bytes[start..self.ends[row]]
    }

    pub fn first(&self) -> Option<&[u8]> {
        Some(&self.bytes[..*self.ends.first()?])
    }

    /// The length of all texts together.
    pub fn bytes(&self) -> usize {
        self.bytes.len()
    }

    pub fn append(&mut self, other: &Self) {
        self.ends
            .extend(other.ends.iter().map(|end| self.bytes.len() + end));
        self.bytes.extend_from_slice(&other.bytes);
    }
}
