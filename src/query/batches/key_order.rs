//! Answers a large batch in the order of its points, which then meet the same nodes and take the
//! same branches one after another.

use crate::vocabulary::{Point, sort_with_places};

/// A job sorts its points if it has this many.
pub(super) const FEWEST_SORTED: usize = 1 << 9;

/// How many points to sort at a time. A small batch does not touch rayon.
///
/// More than a few for each interval are no denser in its nodes, and only leave the cache.
pub(super) fn share_of_a_job(points: usize, intervals: usize, is_small: bool) -> usize {
    let threads = if is_small {
        1
    } else {
        rayon::current_num_threads()
    };
    let most = intervals.saturating_mul(4).clamp(1 << 15, 1 << 18);
    points.div_ceil(threads).min(most)
}

/// What `answer` gives for the points, though it may get them sorted.
pub(super) fn in_key_order<K: Point, T>(points: &[K], answer: impl Fn(&[K]) -> Vec<T>) -> Vec<T> {
    if points.len() < FEWEST_SORTED || points.is_sorted() {
        return answer(points);
    }
    let placed = sort_with_places(points);
    let sorted: Vec<K> = placed.iter().map(|&(point, _)| point).collect();
    let mut answers: Vec<Option<T>> = points.iter().map(|_| None).collect();
    for (answer, (_, place)) in answer(&sorted).into_iter().zip(placed) {
        answers[place as usize] = Some(answer);
    }
    let filled = |answer: Option<T>| answer.expect("each place was filled");
    answers.into_iter().map(filled).collect()
}
