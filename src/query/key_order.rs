//! Answers a large batch in the order of its points, which then meet the same nodes and take the
//! same branches one after another.

use rayon::prelude::*;

use crate::vocabulary::{Key, compare, is_valid};

/// A thread sorts its share of the points if it has this many, and at most so many at a time.
const FEWEST_SORTED: usize = 1 << 12;
const MOST_SORTED: usize = 1 << 18;

/// What `answer` gives for the points, though it may get them sorted and in parts.
pub(super) fn in_key_order<K: Key, T: Send>(
    points: &[K],
    answer: impl Fn(&[K]) -> Vec<T> + Sync,
) -> Vec<T> {
    let share = points.len().div_ceil(rayon::current_num_threads());
    if share < FEWEST_SORTED || points.is_sorted() {
        return answer(points);
    }
    let answer_part = |points: &[K]| -> Vec<Option<T>> {
        let (sorted, places) = sort_with_places(points);
        let mut answers: Vec<Option<T>> = points.iter().map(|_| None).collect();
        for (answer, place) in answer(&sorted).into_iter().zip(places) {
            answers[place as usize] = Some(answer);
        }
        answers
    };
    let parts: Vec<_> = points
        .par_chunks(share.min(MOST_SORTED))
        .map(answer_part)
        .collect();
    let mut answers = Vec::with_capacity(points.len());
    for part in parts {
        answers.extend(
            part.into_iter()
                .map(|answer| answer.expect("each place was filled")),
        );
    }
    answers
}

/// The points in order, with NaN last, and where each of them was.
fn sort_with_places<K: Key>(points: &[K]) -> (Vec<K>, Vec<u32>) {
    let mut placed: Vec<(K, u32)> = points.iter().copied().zip(0..points.len() as u32).collect();
    let invalid: Vec<_> = placed
        .extract_if(.., |&mut (point, _)| !is_valid(point))
        .collect();
    placed.sort_unstable_by(|left, right| compare(left.0, right.0));
    placed.extend(invalid);
    placed.into_iter().unzip()
}
