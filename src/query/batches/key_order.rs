//! Answers a large batch in the order of its points, which then meet the same nodes and take the
//! same branches one after another.

use super::share::map_chunks;
use crate::vocabulary::{Point, sort_with_places};

/// A thread sorts its share of the points if it has this many, and at most so many at a time.
pub(super) const FEWEST_SORTED: usize = 1 << 9;
const MOST_SORTED: usize = 1 << 18;

pub(super) fn share_of_a_thread(points: usize, is_small: bool) -> usize {
    let threads = if is_small {
        1
    } else {
        rayon::current_num_threads()
    };
    points.div_ceil(threads).min(MOST_SORTED)
}

/// What `answer` gives for the points, though it may get them sorted and in parts. A small batch
/// does not touch rayon.
pub(super) fn in_key_order<K: Point, T: Send>(
    points: &[K],
    is_small: bool,
    answer: impl Fn(&[K]) -> Vec<T> + Sync,
) -> Vec<T> {
    let share = share_of_a_thread(points.len(), is_small);
    if share < FEWEST_SORTED || points.is_sorted() {
        return answer(points);
    }
    let answer_part = |points: &[K]| -> Vec<Option<T>> {
        let placed = sort_with_places(points);
        let sorted: Vec<K> = placed.iter().map(|&(point, _)| point).collect();
        let mut answers: Vec<Option<T>> = points.iter().map(|_| None).collect();
        for (answer, (_, place)) in answer(&sorted).into_iter().zip(placed) {
            answers[place as usize] = Some(answer);
        }
        answers
    };
    let filled = |answer: Option<T>| answer.expect("each place was filled");
    if share == points.len() {
        return answer_part(points).into_iter().map(filled).collect();
    }
    let parts = map_chunks(points, share, &answer_part);
    let mut answers = Vec::with_capacity(points.len());
    for part in parts {
        answers.extend(part.into_iter().map(filled));
    }
    answers
}
