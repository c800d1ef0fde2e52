//! Every key and weight comes back exactly, from every format.

use std::fmt::Debug;
use std::net::{Ipv4Addr, Ipv6Addr};
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::time::{Duration, SystemTime};

use chrono::{DateTime, NaiveDate, NaiveDateTime, Utc};
use fastrand::Rng;
use jiff::civil;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use zipseg::{Interval, Key, Tree, Weight};

use super::formats::copies;
use super::listing;

/// Saves intervals with every kind of end at each of `keys`, and loads them again.
pub fn round_trip<K, W>(keys: &[K], weights: &[W])
where
    K: Key + Serialize + DeserializeOwned,
    W: Weight + Debug + Serialize + DeserializeOwned,
{
    let ranges = keys.iter().flat_map(|&key| {
        let ends = [Unbounded, Excluded(key), Included(key)];
        ends.map(|lower| ends.map(|upper| (lower, upper)))
    });
    let intervals = ranges
        .flatten()
        .filter_map(|range| Interval::new(range).ok());
    let items = intervals.zip(weights.iter().cycle()).zip(0..);
    let items = items.map(|((interval, &weight), id)| (interval, weight, id));
    let tree = Tree::<K, usize, W>::from_weighted(items).unwrap();
    assert!(tree.len() >= 5 * keys.len());

    let json = serde_json::to_string(&tree).unwrap();
    let streamed = (
        "JSON reader",
        Ok(serde_json::from_reader(json.as_bytes()).unwrap()),
    );
    for (format, copy) in copies(&tree).into_iter().chain([streamed]) {
        match copy {
            Ok(copy) => assert_eq!(listing(&copy), listing(&tree), "{format}"),
            // It has no way to write an enum directly inside a bound.
            Err(error) => assert!(
                format == "YAML" && error.contains("nested enums"),
                "{format}: {error}"
            ),
        }
    }
}

/// Many key types in one, since each type of tree adds seconds of compile time.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
enum AnyKey {
    Signed(i8, i16, i32, i64, isize),
    Unsigned(u8, u16, u32, u64, usize, u128),
    Char(char),
    Addresses(Ipv4Addr, Ipv6Addr),
    Duration(Duration),
    Jiff(jiff::Timestamp, civil::DateTime, civil::Date),
    Chrono(DateTime<Utc>, NaiveDateTime, NaiveDate),
    #[serde(rename = "1.0")]
    Unit,
    Level(Level),
    Between(f64, [f64; 2]),
    Near {
        point: Point,
    },
}

impl Key for AnyKey {}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
struct Metres(f64);

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
struct Point(f32, u128);

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
struct Level {
    height: Option<Metres>,
    indoors: bool,
}

#[test]
fn integers() {
    round_trip(&[0, 1 << 53 | 1, u128::MAX], &[0, u64::MAX]);
    let keys = [
        AnyKey::Signed(i8::MIN, i16::MIN, i32::MIN, i64::MIN, isize::MIN),
        AnyKey::Signed(i8::MAX, i16::MAX, i32::MAX, i64::MAX, isize::MAX),
        AnyKey::Unsigned(u8::MAX, u16::MAX, u32::MAX, u64::MAX, usize::MAX, u128::MAX),
    ];
    round_trip(&keys, &[i64::MIN, -1, i64::MAX]);
}

#[test]
fn chars_addresses_and_durations() {
    let mapped = Ipv4Addr::new(192, 0, 2, 1).to_ipv6_mapped();
    let mut keys = vec![
        AnyKey::Addresses(Ipv4Addr::UNSPECIFIED, mapped),
        AnyKey::Addresses(Ipv4Addr::BROADCAST, u128::MAX.into()),
        AnyKey::Duration(Duration::from_nanos(1)),
        AnyKey::Duration(Duration::MAX),
    ];
    keys.extend(['\0', '"', '\'', '1', '\u{D7FF}', char::MAX].map(AnyKey::Char));
    round_trip(&keys, &[1_i64]);
}

#[test]
fn timestamps_and_dates() {
    let leap_second = DateTime::from_timestamp(59, 1_500_000_000).unwrap();
    let keys = [
        AnyKey::Jiff(jiff::Timestamp::MIN, civil::DateTime::MIN, civil::Date::MIN),
        AnyKey::Jiff(jiff::Timestamp::MAX, civil::DateTime::MAX, civil::Date::MAX),
        AnyKey::Chrono(DateTime::<Utc>::MIN_UTC, NaiveDateTime::MIN, NaiveDate::MIN),
        AnyKey::Chrono(DateTime::<Utc>::MAX_UTC, NaiveDateTime::MAX, NaiveDate::MAX),
        AnyKey::Chrono(
            leap_second,
            leap_second.naive_utc(),
            leap_second.date_naive(),
        ),
    ];
    round_trip(&keys, &[1_i64]);
}

#[test]
fn pairs_and_vectors_of_singles_bit_for_bit() {
    let rng = &mut Rng::with_seed(2);
    // The first changes if its shortest decimal is read as a double and then narrowed.
    let mut weights = vec![[7.038531e-26, -0.0], [0.1, 1e-45], [f32::MIN, f32::MAX]];
    weights.extend((0..500).map(|_| [f32::from_bits(rng.u32(..)), rng.f32()]));
    weights.retain(|pair| pair[0].is_finite());
    let keys = [
        (f64::NEG_INFINITY, i128::MIN),
        (0.1, 7),
        (f64::INFINITY, i128::MAX),
    ];
    round_trip(&keys.repeat(40), &weights);
}

#[test]
fn doubles_bit_for_bit() {
    let rng = &mut Rng::with_seed(1);
    let mut finite = vec![0.0, -0.0, 0.1, 1e16, 5e-324, f64::MIN, f64::MAX];
    finite.extend((0..500).map(|_| f64::from_bits(rng.u64(..))));
    finite.extend((0..500).map(|_| rng.f64()));
    finite.retain(|float| float.is_finite());
    let keys = [&finite[..], &[f64::INFINITY, f64::NEG_INFINITY]].concat();
    round_trip(&keys, &finite);
}

#[test]
fn system_times_on_both_sides_of_1970() {
    let epoch = SystemTime::UNIX_EPOCH;
    let offsets = [(0, 0), (0, 100), (1, 0), (4_000_000_000, 999_999_900)];
    let offsets = offsets.map(|(seconds, nanos)| Duration::new(seconds, nanos));
    round_trip(
        offsets
            .map(|offset| [epoch - offset, epoch + offset])
            .as_flattened(),
        &[()],
    );
}

#[test]
fn a_users_key_in_every_shape_that_serde_derives() {
    let level = |height| {
        AnyKey::Level(Level {
            height,
            indoors: true,
        })
    };
    let point = Point(f32::INFINITY, u128::MAX);
    let keys = [
        AnyKey::Unit,
        level(None),
        level(Some(Metres(f64::NEG_INFINITY))),
        AnyKey::Between(-0.0, [f64::INFINITY, 1e-240]),
        AnyKey::Near { point },
    ];
    round_trip(&keys, &[1_i64]);
}

/// Such a key is read before its types are known. Postcard cannot do that for any value.
#[test]
fn a_tagged_key_tells_floats_from_strings_in_json() {
    #[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
    #[serde(tag = "kind")]
    enum Reading {
        #[serde(rename = "1.5")]
        LikeAFloat,
        #[serde(rename = "'1.5")]
        LikeAnEscapedFloat,
        #[serde(rename = "'tis")]
        Quoted,
        Measured {
            inf: f64,
            single: f32,
            mark: char,
        },
    }

    impl Key for Reading {}

    let measured = |inf, single| Reading::Measured {
        inf,
        single,
        mark: '7',
    };
    let keys = [
        Reading::LikeAFloat,
        Reading::LikeAnEscapedFloat,
        Reading::Quoted,
        measured(f64::INFINITY, 7.038531e-26),
        measured(1e-240, f32::NEG_INFINITY),
    ];
    let tree = Tree::from_intervals(keys.map(|key| (key..=key, ()))).unwrap();
    let copy: Tree<Reading> = serde_json::from_str(&serde_json::to_string(&tree).unwrap()).unwrap();
    assert_eq!(listing(&copy), listing(&tree));
}

#[test]
fn values_may_borrow_from_the_input() {
    let tree = Tree::from_weighted([(1..5_i64, 1, "1.5")]).unwrap();
    let json = serde_json::to_string(&tree).unwrap();
    assert!(json.contains(r#""value":"1.5""#), "{json}");
    let copy: Tree<i64, &str, i32> = serde_json::from_str(&json).unwrap();
    assert_eq!(listing(&copy), listing(&tree));
}

#[test]
fn loading_issues_new_handles() {
    let tree = Tree::<f64, usize, f64>::from_weighted([(1.0..5.0, 2.0, 0)]).unwrap();
    let copy: Tree<f64, usize, f64> =
        serde_json::from_value(serde_json::to_value(&tree).unwrap()).unwrap();
    assert!(copy.get(tree.iter().next().unwrap().handle()).is_none());
    assert_eq!(copy.sum_at(3.0), 2.0);
}
