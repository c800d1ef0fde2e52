//! A payload that panics at a chosen call of its `Clone` or `Drop`.

use std::cell::Cell;
use std::panic;
use std::rc::Rc;

/// Unwinds without a message or a backtrace.
pub fn blow_up() -> ! {
    panic::resume_unwind(Box::new("planned"))
}

/// Blows up once, after letting a set number of calls pass.
#[derive(Default)]
pub struct Fuse(Cell<Option<usize>>);

impl Fuse {
    pub fn light(&self, calls_to_pass: usize) {
        self.0.set(Some(calls_to_pass));
    }

    pub fn put_out(&self) {
        self.0.set(None);
    }

    pub fn burn(&self) {
        match self.0.take() {
            Some(0) => blow_up(),
            left => self.0.set(left.map(|calls| calls - 1)),
        }
    }
}

#[derive(Default)]
pub struct Fuses {
    pub clone: Fuse,
    pub drop: Fuse,
}

pub struct Bomb(pub u32, pub Rc<Fuses>);

impl Clone for Bomb {
    fn clone(&self) -> Self {
        self.1.clone.burn();
        Self(self.0, Rc::clone(&self.1))
    }
}

impl Drop for Bomb {
    fn drop(&mut self) {
        self.1.drop.burn();
    }
}
