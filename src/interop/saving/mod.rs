//! Feature `serde`: a format number, then the entries in iteration order.
//!
//! Saved trees must load for ever. `docs/saving.md` specifies the format, and `tests/saving` holds
//! samples of it. Any change to how a tree that loaded is written needs a new format number.

#[cfg(feature = "chrono")]
mod chrono_text;
mod entry;
mod exact;
mod saved_key;
mod small_types;

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error as _, MapAccess, SeqAccess, Visitor};
use serde::ser::{SerializeSeq, SerializeStruct};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use self::entry::{Loaded, Saving};
use crate::tree::Tree;
use crate::tree::keys::AnyKey;
use crate::vocabulary::Weight;

const FORMAT: u32 = 1;

/// The names sort in this order too, so the format number stays first in a sorted map.
const FIELDS: &[&str] = &["format", "intervals"];

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum Field {
    Format,
    Intervals,
    /// Refused only after the format number is checked, since a newer format may add fields.
    Unknown(String),
}

/// Saves a format number and the entries, never the nodes or the handles.
///
/// Keys and weights come back exactly. For that, text formats such as JSON get their floats and
/// 128-bit integers as strings. Values are saved as their own `Serialize` has it.
///
/// ```
/// use zipseg::Tree;
///
/// let tree = Tree::from_weighted([(0.5..f64::INFINITY, 0.1, "tail".to_owned())])?;
/// let json = serde_json::to_string(&tree)?;
/// let loaded: Tree<f64, String, f64> = serde_json::from_str(&json)?;
/// assert_eq!(loaded.sum_at(1e300), 0.1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl<K: AnyKey, V, W> Serialize for Tree<K, V, W>
where
    K: AnyKey + Serialize,
    V: Serialize,
    W: Weight + Serialize,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut saved = serializer.serialize_struct("Tree", FIELDS.len())?;
        saved.serialize_field("format", &FORMAT)?;
        saved.serialize_field("intervals", &EntriesOf(self))?;
        saved.end()
    }
}

struct EntriesOf<'a, K: AnyKey, V, W: Weight>(&'a Tree<K, V, W>);

impl<K: AnyKey, V, W> Serialize for EntriesOf<'_, K, V, W>
where
    K: AnyKey + Serialize,
    V: Serialize,
    W: Weight + Serialize,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut saved = serializer.serialize_seq(Some(self.0.len()))?;
        for entry in self.0 {
            saved.serialize_element(&Saving(entry))?;
        }
        saved.end()
    }
}

/// Checks the entries as [`Tree::from_weighted`] does, and issues new handles.
///
/// A bad entry is refused with its index, and so is a format newer than this version knows.
/// Memory grows with the entries read, whatever length the input states.
impl<'de, K: AnyKey, V, W> Deserialize<'de> for Tree<K, V, W>
where
    K: AnyKey + Deserialize<'de>,
    V: Clone + Deserialize<'de>,
    W: Weight + Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let entries: Vec<Loaded<K, V, W>> =
            deserializer.deserialize_struct("Tree", FIELDS, TreeVisitor(PhantomData))?;
        let items = entries.into_iter().map(|Loaded(item)| item);
        Tree::from_weighted(items).map_err(D::Error::custom)
    }
}

fn check_format<E: serde::de::Error>(format: u32) -> Result<(), E> {
    match format {
        FORMAT => Ok(()),
        0 => Err(E::custom("there is no format 0 of saved trees")),
        _ => Err(E::custom(format_args!(
            "the tree was saved in format {format}, and this version of zipseg reads format \
             {FORMAT}: load it with a newer version"
        ))),
    }
}

/// Checks the format number as soon as it is read, so that entries of a newer format are not
/// blamed for their shape.
struct TreeVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for TreeVisitor<T> {
    type Value = Vec<T>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a saved tree: a format number and intervals")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Vec<T>, A::Error> {
        let format = fields.next_element()?;
        check_format(format.ok_or_else(|| A::Error::missing_field("format"))?)?;
        let entries: Option<Entries<T>> = fields.next_element()?;
        Ok(entries
            .ok_or_else(|| A::Error::missing_field("intervals"))?
            .read)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Vec<T>, A::Error> {
        let mut has_format = false;
        let mut entries: Option<Entries<T>> = None;
        let mut unknown = None;
        while let Some(field) = fields.next_key()? {
            match field {
                Field::Format if has_format => return Err(A::Error::duplicate_field("format")),
                Field::Format => {
                    check_format(fields.next_value()?)?;
                    has_format = true;
                }
                Field::Intervals if entries.is_some() => {
                    return Err(A::Error::duplicate_field("intervals"));
                }
                Field::Intervals => entries = Some(fields.next_value()?),
                Field::Unknown(name) => {
                    fields.next_value::<serde::de::IgnoredAny>()?;
                    unknown.get_or_insert(name);
                }
            }
        }
        match (has_format, unknown, entries) {
            (false, ..) => Err(A::Error::missing_field("format")),
            (_, Some(name), _) => Err(A::Error::unknown_field(&name, FIELDS)),
            (.., None) => Err(A::Error::missing_field("intervals")),
            (.., Some(entries)) => Ok(entries.read),
        }
    }
}

/// A list that reserves nothing for its stated length, and names the item that it cannot read.
struct Entries<T> {
    read: Vec<T>,
    is_text: bool,
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Entries<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let is_text = deserializer.is_human_readable();
        let read = Vec::new();
        deserializer.deserialize_seq(Self { read, is_text })
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list of intervals")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        loop {
            let index = self.read.len();
            match items.next_element() {
                Ok(Some(entry)) => self.read.push(entry),
                Ok(None) => return Ok(self),
                Err(error) if self.is_text => {
                    return Err(A::Error::custom(format_args!("item {index}: {error}")));
                }
                // A binary format may drop custom messages, and the cause would go with them.
                Err(error) => return Err(error),
            }
        }
    }
}
