//! Trees that one format or one type's own serde traits would not bring back, and the small types.

use std::net::IpAddr;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};
use serde_json::json;
use zipseg::{Interval, Key, Segment, Tree};

use super::formats::copies;
use super::round_trips::round_trip;

#[test]
fn trees_without_weights_or_payloads() {
    let tree = Tree::from_intervals([(1..5_i64, ()), (3..9, ())]).unwrap();
    for (format, copy) in copies(&tree) {
        assert_eq!(copy.as_ref(), Ok(&tree), "{format}");
    }
    let json = serde_json::to_string(&tree).unwrap();
    assert!(json.contains(r#""weight":null,"value":null"#), "{json}");
    assert!(
        ron::to_string(&tree)
            .unwrap()
            .contains("weight:(),value:()")
    );
}

#[test]
fn a_missing_payload_is_none_or_an_error() {
    let tree =
        Tree::from_weighted([(1..5_i64, [(); 2], None), (3..9, [(); 2], Some(7_u8))]).unwrap();
    for (format, copy) in copies(&tree) {
        assert_eq!(copy.as_ref(), Ok(&tree), "{format}");
    }
    let load = |entry| {
        serde_json::from_value::<Tree<f64, usize, f64>>(json!({"format": 1, "intervals": [entry]}))
    };
    for (given, missing) in [("weight", "value"), ("value", "weight")] {
        let error =
            load(json!({"lower": "Unbounded", "upper": "Unbounded", given: 1})).unwrap_err();
        assert!(
            error
                .to_string()
                .contains(&format!("item 0: missing field `{missing}`")),
            "{error}"
        );
    }
}

#[test]
fn a_time_with_an_unknown_field_is_refused() {
    let load = |time| {
        let entry =
            json!({"lower": {"Included": time}, "upper": "Unbounded", "weight": null, "value": 0});
        serde_json::from_value::<Tree<SystemTime, usize>>(
            json!({"format": 1, "intervals": [entry]}),
        )
    };
    assert!(load(json!({"secs_since_epoch": 0, "nanos_since_epoch": 0})).is_ok());
    let error =
        load(json!({"secs_since_epoch": 0, "nanos_since_epoch": 0, "zone": 1})).unwrap_err();
    assert!(
        error.to_string().contains("unknown field `zone`"),
        "{error}"
    );
}

#[test]
fn compound_keys_and_wide_weights() {
    let keys = ["0.0.0.0", "255.255.255.255", "::", "::ffff:1.2.3.4"]
        .map(|text| (text.parse::<IpAddr>().unwrap(), [0_u8, 255], 0.1_f32));
    round_trip(&keys, &[Duration::ZERO, Duration::new(u32::MAX.into(), 1)]);
}

#[test]
fn a_wide_integer_in_a_tagged_enum_is_refused() {
    #[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        Direct { id: i128 },
        Inside { ids: (u8, Option<u128>) },
        Plain(Plain),
    }

    #[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
    #[serde(tag = "name")]
    struct Plain {
        id: i128,
    }

    impl Key for Tagged {}
    impl Key for Plain {}

    let plain = Plain { id: i128::MIN };
    for key in [
        Tagged::Direct { id: 1 },
        Tagged::Inside { ids: (1, Some(1)) },
        Tagged::Plain(plain),
    ] {
        let interval = Interval::new(key..).unwrap();
        assert!(
            copies(&interval).iter().all(|(_, copy)| copy.is_err()),
            "{key:?}"
        );
        let error = serde_json::to_string(&interval).unwrap_err().to_string();
        assert!(
            error.contains("128-bit") && error.contains("tag"),
            "{error}"
        );
    }
    let interval = Interval::new(plain..).unwrap();
    let json = serde_json::to_string(&interval).unwrap();
    assert_eq!(
        serde_json::from_str::<Interval<Plain>>(&json).unwrap(),
        interval
    );
}

#[test]
fn segments_and_snapshots() {
    let tree = Tree::<f64, usize, f64>::from_weighted([(0.1..f64::INFINITY, 1e-240, 0)]).unwrap();
    for (format, copy) in copies(&tree.peak()) {
        assert_eq!(copy, Ok(tree.peak()), "{format}");
    }
    let inverted =
        json!({"interval": {"lower": {"Included": 9}, "upper": {"Excluded": 2}}, "sum": 1});
    let error = serde_json::from_value::<Segment<f64, f64>>(inverted).unwrap_err();
    assert!(
        error.to_string().contains("ends below its start"),
        "{error}"
    );

    let snapshot = zipseg::shared_at(tree.clone(), 7).1.snapshot();
    assert_eq!(json!(snapshot), json!(tree));
}

#[cfg(feature = "chrono")]
mod chrono_times {
    use chrono::{DateTime, FixedOffset, Local, NaiveDateTime, Timelike, Utc};

    use super::*;

    fn odd_times() -> Vec<DateTime<FixedOffset>> {
        let noon = DateTime::from_timestamp(43_230, 5).unwrap();
        let leap = DateTime::from_timestamp(59, 1_500_000_000).unwrap();
        let times = [
            DateTime::<Utc>::MIN_UTC,
            DateTime::<Utc>::MAX_UTC,
            noon,
            leap,
        ];
        let zones = [0, 3_600, -3_600, 561, -86_399].map(|it| FixedOffset::east_opt(it).unwrap());
        times
            .iter()
            .flat_map(|time| zones.map(|zone| time.with_timezone(&zone)))
            .collect()
    }

    fn odd_leap() -> NaiveDateTime {
        let time = DateTime::from_timestamp(30, 0).unwrap().naive_utc();
        time.with_nanosecond(1_500_000_000).unwrap()
    }

    fn comes_back<K: Key + Serialize + serde::de::DeserializeOwned>(key: K) -> Vec<K> {
        let interval = Interval::new(key..=key).unwrap();
        let check = |(format, copy): (_, Result<Interval<K>, _>)| {
            assert_eq!(copy, Ok(interval), "{format}");
            match copy.map(|copy| copy.start()) {
                Ok(std::ops::Bound::Included(key)) => key,
                other => panic!("{other:?}"),
            }
        };
        copies(&interval).into_iter().map(check).collect()
    }

    #[test]
    fn any_offset_and_any_leap_second_come_back() {
        for time in odd_times()
            .into_iter()
            .chain([odd_leap().and_utc().fixed_offset()])
        {
            assert!(
                comes_back(time)
                    .iter()
                    .all(|copy| copy.offset() == time.offset())
            );
            comes_back(DateTime::<Local>::from_naive_utc_and_offset(
                time.naive_utc(),
                *time.offset(),
            ));
            comes_back(time.to_utc());
            comes_back(time.naive_utc());
            comes_back(time.naive_utc().time());
        }
    }

    #[test]
    fn in_a_pair_the_instant_comes_back_or_saving_fails() {
        odd_times()
            .into_iter()
            .for_each(|time| drop(comes_back((7_u8, [time]))));
        let error = serde_json::to_string(&Interval::new((7, odd_leap())..).unwrap()).unwrap_err();
        assert!(error.to_string().contains("leap second"), "{error}");
    }
}
