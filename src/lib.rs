//! A persistent interval index for one writer and many readers.

#![warn(missing_docs, missing_debug_implementations)]

mod interop;
mod publish;
mod query;
mod tree;
mod vocabulary;

pub use publish::*;
pub use query::{Change, Changes, Covered, Gaps, Iter, Overlapping, Profile, Segment, Stab};
pub use tree::{Entry, Handle, Tree};
pub use vocabulary::{Error, ErrorKind, Interval, Key, Measure, ScalarWeight, Weight};
