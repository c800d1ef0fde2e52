//! What commit ec078bd saved of the types that it added, as JSON and as postcard.

use std::fmt::Debug;
use std::net::IpAddr;
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::path::Path;
use std::time::Duration;

use serde::de::DeserializeOwned;
use zipseg::{Interval, Key, Segment, Tree, Weight};

fn sample<K: Key, W: Weight>([low, high]: [K; 2], weight: W) -> Tree<K, (), W> {
    let ends = [
        (Included(low), Excluded(high)),
        (Excluded(low), Included(high)),
        (Unbounded, Unbounded),
    ];
    Tree::from_weighted(ends.map(|ends| (ends, weight, ()))).unwrap()
}

fn loads<T: Debug + DeserializeOwned>(name: &str, expected: T) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released_2/saved");
    let read = |format| std::fs::read(path.join(name).with_extension(format)).unwrap();
    let loaded: [T; 2] = [
        serde_json::from_slice(&read("json")).unwrap(),
        postcard::from_bytes(&read("postcard")).unwrap(),
    ];
    for value in loaded {
        assert_eq!(format!("{value:?}"), format!("{expected:?}"), "{name}");
    }
}

#[test]
fn intervals_and_segments() {
    let interval = Interval::new((Excluded(-0.1), Included(f64::INFINITY))).unwrap();
    loads("interval", interval);
    loads("segment", Segment { interval, sum: 0.3 });
}

#[test]
fn keys_and_weights() {
    let addresses = ["10.0.0.1", "::1"].map(|text| text.parse::<IpAddr>().unwrap());
    loads("address", sample(addresses, Duration::new(3, 7)));
    loads(
        "triple",
        sample([(1_u8, -0.5, 'a'), (1, 2.0, 'é')], -3_isize),
    );
    loads("array", sample([[0_u8, 9], [4, 2]], 3_usize));
}

#[test]
fn times() {
    let (nine, noon) = (
        jiff::civil::time(9, 0, 0, 1),
        jiff::civil::time(12, 0, 0, 0),
    );
    loads("jiff-time", sample([nine, noon], ()));
    let clock = |second, nanos| chrono::NaiveTime::from_hms_nano_opt(9, 0, second, nanos).unwrap();
    loads(
        "chrono-time",
        sample([clock(0, 1), clock(59, 1_500_000_000)], ()),
    );

    let odd = chrono::FixedOffset::east_opt(561).unwrap();
    let at = |seconds| chrono::DateTime::from_timestamp(seconds, 5).unwrap();
    let times = [0, 43_230].map(|seconds| at(seconds).with_timezone(&odd));
    loads("chrono-odd-offset", sample(times, ()));
}
