//! What releases saved of each type, as JSON and as postcard. Each must load whole.

use std::fmt::Debug;
use std::net::{IpAddr, Ipv6Addr};
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::path::Path;
use std::time::{Duration, SystemTime};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use zipseg::{Interval, Key, Segment, Tree, Weight};

/// Has every kind of end over three rising keys, and two equal intervals.
fn sample<K: Key, V: Clone, W: Weight>(
    [low, middle, high]: [K; 3],
    weights: [W; 2],
    values: [V; 2],
) -> Tree<K, V, W> {
    let ends = [
        (Included(low), Excluded(high)),
        (Included(low), Excluded(high)),
        (Excluded(low), Included(middle)),
        (Included(high), Included(high)),
        (Unbounded, Excluded(middle)),
        (Excluded(middle), Unbounded),
        (Unbounded, Unbounded),
    ];
    let item = |(i, ends): (usize, _)| (ends, weights[i % 2], values[i % 2].clone());
    Tree::from_weighted(ends.into_iter().enumerate().map(item)).unwrap()
}

/// Has each kind of end over two keys.
fn short_sample<K: Key, W: Weight>([low, high]: [K; 2], weight: W) -> Tree<K, (), W> {
    let ends = [
        (Included(low), Excluded(high)),
        (Excluded(low), Included(high)),
        (Unbounded, Unbounded),
    ];
    Tree::from_weighted(ends.map(|ends| (ends, weight, ()))).unwrap()
}

fn loads<T: Debug + DeserializeOwned>(name: &str, expected: T) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/saved/format-1");
    let read = |format| std::fs::read(path.join(name).with_extension(format)).unwrap();
    let loaded: [T; 2] = [
        serde_json::from_slice(&read("json")).unwrap(),
        postcard::from_bytes(&read("postcard")).unwrap(),
    ];
    for value in loaded {
        // `Debug` tells any two floats apart, and shows a time's offset.
        assert_eq!(format!("{value:?}"), format!("{expected:?}"), "{name}");
    }
}

#[test]
fn numbers() {
    loads("plain", sample([0_u8, 7, 255], [(); 2], [(); 2]));
    let names = ["1.5", "it's \"é\""].map(String::from);
    loads("i64", sample([i64::MIN, 0, i64::MAX], [i32::MIN, 7], names));
    let wide = [i128::MIN, -1, i128::MAX];
    loads("i128", sample(wide, [u64::MAX, 0], [None, Some(3_u8)]));
    let floats = [f64::NEG_INFINITY, -0.0, 1e-240];
    loads("f64", sample(floats, [0.1, -1e300], [0.5, 2.0]));
    let narrow = [-1.1_f32, 0.1, f32::INFINITY];
    let vectors = [[0.1_f32, 3.0], [f32::MAX, -0.0]];
    loads("f32", sample(narrow, vectors, [vec![1_u8], vec![]]));
}

#[test]
fn the_standard_library() {
    let letters = ['\0', 'é', char::MAX];
    loads("char", sample(letters, [-3_i8, 4], [true, false]));
    let addresses = [1, 0xffff_0102_0304, u128::MAX].map(Ipv6Addr::from_bits);
    loads("ipv6", sample(addresses, [1_u16, 2], [(); 2]));
    let lengths = [Duration::ZERO, Duration::new(1, 5), Duration::MAX];
    loads("duration", sample(lengths, [i64::MIN, 1], [(); 2]));
    let (epoch, step) = (SystemTime::UNIX_EPOCH, Duration::from_millis(1_250));
    let times = [epoch - step, epoch, epoch + step];
    loads("system-time", sample(times, [(); 2], [1_u32, 2]));
    let pairs = [(1_u8, -0.5), (1, 0.25), (2, f64::MAX)];
    loads("pair", sample(pairs, [[1_u32; 2], [2; 2]], [(); 2]));
}

#[test]
fn keys_of_a_user() {
    #[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
    enum Place {
        Origin,
        Road { number: u128, mile: f64 },
        Gate(char),
    }
    impl Key for Place {}

    let (number, mile) = (u128::MAX, 0.1);
    let places = [
        Place::Origin,
        Place::Road { number, mile },
        Place::Gate('\''),
    ];
    loads("own", sample(places, [1_u32, 2], [(); 2]));
}

#[test]
fn dates_and_times() {
    fn parsed<K: Key + std::str::FromStr<Err: Debug>>(texts: [&str; 3]) -> Tree<K> {
        sample(texts.map(|text| text.parse().unwrap()), [(); 2], [(); 2])
    }
    let dates = ["0001-01-01", "2024-02-29", "9999-12-31"];
    let local = [
        "1969-12-31T23:59:59.999999999",
        "2024-03-31T02:30:00",
        "2262-04-12T00:00:00.5",
    ];
    let zoned = [
        "1969-12-31T23:59:59.999999999Z",
        "2016-12-31T23:59:60.5Z",
        "2024-03-31T02:30:00-05:30",
    ];
    loads("jiff-date", parsed::<jiff::civil::Date>(dates));
    loads("jiff-local", parsed::<jiff::civil::DateTime>(local));
    loads("jiff-timestamp", parsed::<jiff::Timestamp>(zoned));
    loads("chrono-date", parsed::<chrono::NaiveDate>(dates));
    loads("chrono-local", parsed::<chrono::NaiveDateTime>(local));
    loads("chrono-utc", parsed::<chrono::DateTime<chrono::Utc>>(zoned));
    loads(
        "chrono-offset",
        parsed::<chrono::DateTime<chrono::FixedOffset>>(zoned),
    );
}

#[test]
fn intervals_and_segments() {
    let interval = Interval::new((Excluded(-0.1), Included(f64::INFINITY))).unwrap();
    loads("interval", interval);
    loads("segment", Segment { interval, sum: 0.3 });
}

#[test]
fn addresses_triples_and_arrays() {
    let addresses = ["10.0.0.1", "::1"].map(|text| text.parse::<IpAddr>().unwrap());
    loads("address", short_sample(addresses, Duration::new(3, 7)));
    loads(
        "triple",
        short_sample([(1_u8, -0.5, 'a'), (1, 2.0, 'é')], -3_isize),
    );
    loads("array", short_sample([[0_u8, 9], [4, 2]], 3_usize));
}

#[test]
fn times_of_day_and_odd_offsets() {
    let (nine, noon) = (
        jiff::civil::time(9, 0, 0, 1),
        jiff::civil::time(12, 0, 0, 0),
    );
    loads("jiff-time", short_sample([nine, noon], ()));
    let clock = |second, nanos| chrono::NaiveTime::from_hms_nano_opt(9, 0, second, nanos).unwrap();
    loads(
        "chrono-time",
        short_sample([clock(0, 1), clock(59, 1_500_000_000)], ()),
    );

    let odd = chrono::FixedOffset::east_opt(561).unwrap();
    let at = |seconds| chrono::DateTime::from_timestamp(seconds, 5).unwrap();
    let times = [0, 43_230].map(|seconds| at(seconds).with_timezone(&odd));
    loads("chrono-odd-offset", short_sample(times, ()));
}
