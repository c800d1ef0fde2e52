//! The intervals nearest to a question. From a fraction, the distance is to their ends.

use std::ops::Bound::Included;

use crate::index::{Found, Index};
use crate::layout::key_of;
use crate::meeting::{Meeting, clamp, reach};
use crate::question::Question;

/// The whole part and the fraction of the way from a real question. Below zero if they meet.
fn distance(asked: Question, found: &Found) -> (i128, f64) {
    let (ends, [low, high]) = (found.handle.ends(), asked.limits());
    let [first, last] = reach(ends);
    let (whole, rest) = match (
        asked.start.zip(key_of(ends.1)),
        asked.end.zip(key_of(ends.0)),
    ) {
        (Some((from, end)), _) if last < low => (i128::from(from.key) - i128::from(end), from.rest),
        (_, Some((to, start))) if first > high => {
            (i128::from(start) - i128::from(to.key), -to.rest)
        }
        _ => (-1, 0.0),
    };
    if rest < 0.0 {
        (whole - 1, rest + 1.0)
    } else {
        (whole, rest)
    }
}

fn sort(asked: Question, found: &mut [Found]) {
    let rank = |it: &Found| (distance(asked, it), it.handle);
    found.sort_by(|a, b| rank(a).partial_cmp(&rank(b)).expect("no distance is NaN"));
}

pub fn nearest(index: &dyn Index, asked: Question) -> Option<Found> {
    if let Some(range) = asked.whole() {
        return index.nearest_to(range);
    }
    let [low, high] = asked.limits();
    let mut near = match asked.meeting() {
        _ if asked.is_void() => return None,
        Meeting::Keys(range) => Vec::from_iter(index.nearest_to(range)),
        Meeting::Reaching { .. } => {
            index.overlapping((Included(clamp(high)), Included(clamp(high))))
        }
    };
    near.extend(
        index
            .last_before(clamp(low))
            .into_iter()
            .chain(index.next_after(clamp(high))),
    );
    sort(asked, &mut near);
    near.into_iter().next()
}

/// The `count` intervals that are nearest to a point, in order.
pub fn by_distance(index: &dyn Index, asked: Question, count: usize) -> Vec<Found> {
    let point = asked.start.expect("a point is bounded");
    let mut all = index.by_distance(point.key);
    let mut near: Vec<_> = all.by_ref().take(count).collect();
    if let Some(farthest) = near
        .iter()
        .map(|it| distance(asked, it).0)
        .max()
        .filter(|_| !point.is_whole())
    {
        // Measuring from the nearby key, and to keys, moves no distance by more than two.
        near.extend(all.take_while(|it| distance(asked, it).0 <= farthest + 4));
        sort(asked, &mut near);
        near.truncate(count);
    }
    near
}
