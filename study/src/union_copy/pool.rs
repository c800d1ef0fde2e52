//! Numbered records that are reused once freed.

use std::ops::{Index, IndexMut};

pub const NONE: u32 = u32::MAX;

pub struct Pool<T> {
    records: Vec<T>,
    vacant: Vec<u32>,
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self {
            records: Vec::new(),
            vacant: Vec::new(),
        }
    }
}

impl<T> Pool<T> {
    pub fn add(&mut self, record: T) -> u32 {
        if let Some(id) = self.vacant.pop() {
            self[id] = record;
            return id;
        }
        let id = self.records.len();
        assert!(id < NONE as usize, "the sets need over 2^32 - 1 records");
        self.records.push(record);
        id as u32
    }

    pub fn free(&mut self, id: u32) {
        self.vacant.push(id);
    }

    pub fn in_use(&self) -> usize {
        self.records.len() - self.vacant.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.records) + size_of_val(&*self.vacant)
    }
}

impl<T> Index<u32> for Pool<T> {
    type Output = T;

    fn index(&self, id: u32) -> &T {
        &self.records[id as usize]
    }
}

impl<T> IndexMut<u32> for Pool<T> {
    fn index_mut(&mut self, id: u32) -> &mut T {
        &mut self.records[id as usize]
    }
}
