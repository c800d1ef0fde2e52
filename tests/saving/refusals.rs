//! Loading refuses bad input, and says why.

use std::time::SystemTime;

use serde_json::{Value, json};
use zipseg::Tree;

use super::listing;

type Floats = Tree<f64, usize, f64>;

fn entry(lower: Value, upper: Value, weight: Value) -> Value {
    json!({"lower": {"Included": lower}, "upper": {"Excluded": upper}, "weight": weight, "value": 0})
}

fn saved(entries: &[Value]) -> String {
    json!({"format": 1, "intervals": entries}).to_string()
}

#[track_caller]
fn assert_refused(json: &str, words: &[&str]) {
    let message = serde_json::from_str::<Floats>(json)
        .unwrap_err()
        .to_string();
    for word in words {
        assert!(message.contains(word), "{message:?} lacks {word:?}");
    }
}

#[test]
fn a_bad_entry_is_named_by_its_index() {
    let good = entry(json!("1.0"), json!("2.0"), json!("1.0"));
    for (bad, cause) in [
        (entry(json!("9.5"), json!("2.5"), json!("1.0")), "9.5"),
        (entry(json!("5.5"), json!("5.5"), json!("1.0")), "5.5..=5.5"),
        (entry(json!("+NaN"), json!("2.0"), json!("1.0")), "NaN"),
        (entry(json!("1.0"), json!("2.0"), json!("+inf")), "inf"),
        (entry(json!("1.0"), json!("soon"), json!("1.0")), "soon"),
        (entry(json!("1.0"), Value::Null, json!("1.0")), "null"),
        (json!({"lower": "Unbounded"}), "upper"),
        (json!({"colour": "red"}), "colour"),
    ] {
        let mut entries = vec![good.clone(); 40];
        entries[37] = bad;
        assert_refused(&saved(&entries), &["item 37", cause]);
    }
}

#[test]
fn a_newer_format_is_refused_whatever_it_holds() {
    for json in [
        r#"{"format": 2, "intervals": []}"#,
        r#"{"format": 2, "intervals": "packed"}"#,
        r#"{"columns": [[1, 2]], "format": 2}"#,
        r#"[2, "packed"]"#,
    ] {
        assert_refused(json, &["format 2", "newer"]);
    }
    assert!(postcard::from_bytes::<Floats>(&[1, 0]).unwrap().is_empty());
    assert!(postcard::from_bytes::<Floats>(&[2, 0]).is_err());
}

#[test]
fn what_is_no_saved_tree_is_refused() {
    for (json, cause) in [
        (r#"{"format": 0, "intervals": []}"#, "no format 0"),
        (r#"{"intervals": []}"#, "missing field `format`"),
        (r#"{"format": 1}"#, "missing field `intervals`"),
        (r#"[1]"#, "missing field `intervals`"),
        (r#"{"format": 1, "format": 1}"#, "duplicate field `format`"),
        (
            r#"{"intervals": [], "intervals": []}"#,
            "duplicate field `intervals`",
        ),
        (
            r#"{"format": 1, "intervals": [], "more": []}"#,
            "unknown field `more`",
        ),
        ("7", "a saved tree"),
    ] {
        assert_refused(json, &[cause]);
    }
}

#[test]
fn a_script_may_write_bare_numbers_in_any_order() {
    let entries = json!([
        entry(json!(3), json!(4.5), json!("2")),
        entry(json!(-1), json!("inf"), json!(0.25))
    ]);
    let json = format!(r#"{{"intervals": {entries}, "format": 1}}"#);
    let expected = Floats::from_weighted([(-1.0..f64::INFINITY, 0.25, 0), (3.0..4.5, 2.0, 0)]);
    let loaded: Floats = serde_json::from_str(&json).unwrap();
    assert_eq!(listing(&loaded), listing(&expected.unwrap()));
}

#[test]
fn numbers_outside_the_key_type_are_refused() {
    for bad in [
        json!("-1"),
        json!("1.5"),
        json!(1e30),
        json!(format!("{}0", u128::MAX)),
    ] {
        let json = saved(&[entry(json!(0), bad, json!(1))]);
        let error = serde_json::from_str::<Tree<u128, usize, u64>>(&json).unwrap_err();
        assert!(error.to_string().contains("expected u128"), "{error}");
    }
    let time = |nanos: u32| json!({"secs_since_epoch": 0, "nanos_since_epoch": nanos});
    let json = saved(&[entry(time(0), time(1_000_000_000), Value::Null)]);
    let error = serde_json::from_str::<Tree<SystemTime, usize>>(&json).unwrap_err();
    assert!(error.to_string().contains("is no time"), "{error}");
}

#[test]
fn a_stated_length_is_not_trusted() {
    for length in [1 << 30, isize::MAX as usize / 64, usize::MAX] {
        let bytes = postcard::to_stdvec(&(1_u32, length)).unwrap();
        let error = postcard::from_bytes::<Floats>(&bytes).unwrap_err();
        assert_eq!(error, postcard::Error::DeserializeUnexpectedEnd);
    }
}

/// Postcard withholds a length that exceeds its input. Other formats pass it on.
#[test]
fn a_size_hint_is_not_trusted() {
    use serde::Deserialize;
    use serde::de::value::{Error, SeqAccessDeserializer};
    use serde::de::{DeserializeSeed, IntoDeserializer, SeqAccess};

    /// Yields the format number, then a list that claims to be huge and is empty.
    struct Boastful(std::ops::Range<u8>);

    impl<'de> SeqAccess<'de> for Boastful {
        type Error = Error;

        fn next_element_seed<S: DeserializeSeed<'de>>(
            &mut self,
            seed: S,
        ) -> Result<Option<S::Value>, Error> {
            let element = self.0.next().map(|index| match index {
                0 => seed.deserialize(1_u32.into_deserializer()),
                _ => seed.deserialize(SeqAccessDeserializer::new(Self(0..0))),
            });
            element.transpose()
        }

        fn size_hint(&self) -> Option<usize> {
            Some(usize::MAX)
        }
    }

    let tree = Floats::deserialize(SeqAccessDeserializer::new(Boastful(0..2))).unwrap();
    assert!(tree.is_empty());
}

#[test]
fn damaged_bytes_give_an_error_or_a_sound_tree() {
    let items = (0..6).map(|id| (id as f64..9.0, 0.1, id));
    let bytes = postcard::to_stdvec(&Floats::from_weighted(items).unwrap()).unwrap();
    for place in 0..bytes.len() {
        assert!(postcard::from_bytes::<Floats>(&bytes[..place]).is_err());
        for byte in [0, 1, 2, 0x7F, 0xF0, 0xFF] {
            let mut damaged = bytes.clone();
            damaged[place] = byte;
            if let Ok(tree) = postcard::from_bytes::<Floats>(&damaged) {
                assert_eq!(tree.validate(), Ok(()));
            }
        }
    }
}
