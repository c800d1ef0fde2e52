//! The times of the standard library, which are measured by the values of the ends.

use std::time::{Duration, Instant, SystemTime};

use zipseg::{Measure, Tree};

use super::checks::{measures, nanoseconds, steps, tree_with};
use super::space::Space;

pub const SECOND: u128 = 1_000_000_000;

/// The same questions on any time line, where `at` gives the time after so many seconds.
pub fn check_times<K: Measure<Length = Duration>>(at: impl Fn(u64) -> K) {
    let seconds = Duration::from_secs;
    let mut tree = Tree::<K, u32>::new();
    tree.insert(at(10)..at(20), 0).unwrap();
    tree.insert(at(30)..=at(40), 1).unwrap();
    assert_eq!(tree.covered_len(..), Some(seconds(20)));
    assert_eq!(tree.covered_len(at(15)..=at(32)), Some(seconds(7)));

    assert_eq!(tree.first_fit(at(5).., seconds(5), 0), Some(at(5)));
    assert_eq!(tree.first_fit(at(5).., seconds(10), 0), Some(at(20)));
    assert_eq!(tree.first_fit(at(5)..at(50), seconds(11), 0), None);
    assert_eq!(tree.first_fit(at(5).., seconds(11), 0), at(40).successor());
    assert_eq!(tree.first_fit(at(5).., Duration::MAX, 0), None);

    assert_eq!(tree.last_slot(..at(35), seconds(4), (), 1), Some(at(26)));
    assert_eq!(
        tree.last_slot(at(0)..at(20), seconds(4), (), 1),
        Some(at(6))
    );
    assert_eq!(tree.mean_sum_in(at(0)..at(40)), Some(0.5));

    let nearest = [0, 24, 25, 26, 99].map(|time| *tree.nearest(at(time)).unwrap().value());
    assert_eq!(nearest, [0, 0, 0, 1, 1]);

    tree.insert(at(50).., 2).unwrap();
    assert_eq!(tree.covered_len(..), None);
    assert_eq!(tree.covered_len(..at(55)), Some(seconds(25)));
}

/// Nanoseconds around the middle of four seconds. The ends keep clear of the outermost keys,
/// which stand for all the times beyond.
fn moments<K: Copy>(key_at: fn(u128) -> K) -> Space<K> {
    Space::new(4 * SECOND, 2 * SECOND - 30..2 * SECOND + 30, key_at)
}

#[test]
fn durations() {
    let last = Duration::MAX.as_nanos();
    let space = Space::around(last, &[SECOND], nanoseconds);
    steps(&space);
    measures(&space, nanoseconds);
    tree_with::<_, ()>(&space);
    check_times(Duration::from_secs);
}

#[test]
fn system_times_around_1970() {
    let space =
        moments(|place| SystemTime::UNIX_EPOCH - Duration::from_secs(2) + nanoseconds(place));
    tree_with::<_, ()>(&space);
    check_times(|time| space.keys[0] + Duration::from_secs(time));
}

#[test]
fn instants() {
    static START: std::sync::LazyLock<Instant> = std::sync::LazyLock::new(Instant::now);
    tree_with::<_, ()>(&moments(|place| *START + nanoseconds(place)));
    check_times(|time| *START + Duration::from_secs(time));
}

#[test]
fn an_endless_room_has_no_last_slot() {
    fn check<K: Measure<Length = Duration>>(zero: K) {
        let at = |second| zero.advance(Duration::from_secs(second)).unwrap();
        let tree = Tree::from_intervals([(at(10)..at(20), 0_u32)]).unwrap();
        let five = Duration::from_secs(5);
        assert_eq!(tree.last_slot(zero.., five, (), 1), None);
        assert_eq!(tree.last_slot(zero..at(22), five, (), 1), Some(at(5)));
        let blocked = Tree::from_intervals([(at(10).., 0_u32)]).unwrap();
        assert_eq!(blocked.last_slot(zero.., five, (), 1), Some(at(5)));
    }
    check(SystemTime::UNIX_EPOCH);
    check(Instant::now());
}
