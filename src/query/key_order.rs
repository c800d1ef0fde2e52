//! Answers a large batch in the order of its points, which then meet the same nodes and take the
//! same branches one after another.

use rayon::prelude::*;

use crate::vocabulary::{Key, is_valid, sort_by_key};

/// A thread sorts its share of the points if it has this many, and at most so many at a time.
const FEWEST_SORTED: usize = 1 << 9;
const MOST_SORTED: usize = 1 << 18;

/// What `answer` gives for the points, though it may get them sorted and in parts. A small batch
/// does not touch rayon.
pub(super) fn in_key_order<K: Key, T: Send>(
    points: &[K],
    is_small: bool,
    answer: impl Fn(&[K]) -> Vec<T> + Sync,
) -> Vec<T> {
    let threads = if is_small {
        1
    } else {
        rayon::current_num_threads()
    };
    let share = points.len().div_ceil(threads).min(MOST_SORTED);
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
    let parts: Vec<_> = points.par_chunks(share).map(answer_part).collect();
    let mut answers = Vec::with_capacity(points.len());
    for part in parts {
        answers.extend(part.into_iter().map(filled));
    }
    answers
}

/// The points in order, with NaN last, and where each of them was.
fn sort_with_places<K: Key>(points: &[K]) -> Vec<(K, u32)> {
    let mut placed: Vec<(K, u32)> = points.iter().copied().zip(0..points.len() as u32).collect();
    let invalid: Vec<_> = placed
        .extract_if(.., |&mut (point, _)| !is_valid(point))
        .collect();
    sort_by_key(&mut placed, |&(point, _)| point);
    placed.extend(invalid);
    placed
}
