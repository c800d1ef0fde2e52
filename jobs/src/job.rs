//! What all jobs with queries have in common.

use crate::line::Span;

/// An empty span meets nothing, and so does a group that the intervals lack.
#[derive(Clone, Copy, Debug)]
pub struct Query {
    pub group: u32,
    pub span: Span,
}

impl Query {
    pub const NO_GROUP: u32 = u32::MAX;
}

pub trait Job: Send + Sync {
    /// One that may be long is an iterator, so that a batch takes bounded memory.
    type Answer<'a>: Clone + Send
    where
        Self: 'a;

    /// One for each query, on the calling thread. Their cache misses overlap, given a hundred.
    fn answer(&self, queries: &[Query]) -> Vec<Self::Answer<'_>>;
}
