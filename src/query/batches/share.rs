//! Shares jobs out on rayon. Each moves its answers to their places, so no thread has to join them.
//!
//! Rayon's generic code is slow to compile, so this is generic over the answers alone.

use std::ops::Range;

use rayon::iter::plumbing::{Consumer, Producer, ProducerCallback, UnindexedConsumer, bridge};
use rayon::prelude::*;

/// What `answer` gives for the queries, in jobs of about so many at most. One job does not touch rayon.
pub(super) fn in_jobs<Q: Sync, T: Send>(
    queries: &[Q],
    job: usize,
    answer: impl Fn(&[Q]) -> Vec<T> + Sync,
) -> Vec<T> {
    let jobs = Jobs {
        places: 0..queries.len(),
        job,
        answer: &|places| answer(&queries[places]),
    };
    match queries.len() <= job {
        true => (jobs.answer)(jobs.places),
        false => {
            let mut answers = Vec::new();
            jobs.collect_into_vec(&mut answers);
            answers
        }
    }
}

/// Rayon's own iterators give out single items. This one answers a whole part when rayon gets to it.
struct Jobs<'a, T> {
    places: Range<usize>,
    job: usize,
    answer: &'a (dyn Fn(Range<usize>) -> Vec<T> + Sync),
}

impl<T: Send> Producer for Jobs<'_, T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        (self.answer)(self.places).into_iter()
    }

    fn split_at(self, len: usize) -> (Self, Self) {
        let Range { start, end } = self.places;
        let part = |places| Self { places, ..self };
        (part(start..start + len), part(start + len..end))
    }

    /// With [`max_len`](Self::max_len), it has rayon halve the parts until they are no larger than a job.
    fn min_len(&self) -> usize {
        self.job / 2 + 1
    }

    fn max_len(&self) -> usize {
        1
    }
}

impl<T: Send> ParallelIterator for Jobs<'_, T> {
    type Item = T;

    fn drive_unindexed<C: UnindexedConsumer<T>>(self, consumer: C) -> C::Result {
        bridge(self, consumer)
    }
}

impl<T: Send> IndexedParallelIterator for Jobs<'_, T> {
    fn len(&self) -> usize {
        self.places.len()
    }

    fn drive<C: Consumer<T>>(self, consumer: C) -> C::Result {
        bridge(self, consumer)
    }

    fn with_producer<Callback: ProducerCallback<T>>(self, callback: Callback) -> Callback::Output {
        callback.callback(self)
    }
}
