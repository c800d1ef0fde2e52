//! One interval with its weight and payload, as it is saved.
//!
//! TOML has no unit, so such a weight or payload is left out there.

use std::any::type_name;
use std::iter;
use std::marker::PhantomData;
use std::ops::Bound;

use serde::de::value::SeqDeserializer;
use serde::de::{self, IntoDeserializer, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer, forward_to_deserialize_any};

use super::exact::ExactNumbers;
use super::saved_key::SavedKey;
use crate::tree::Entry;
use crate::tree::keys::{AnyKey, Form};
use crate::vocabulary::Weight;

pub(super) struct Saving<'a, K: AnyKey, V, W>(pub(super) Entry<'a, K, V, W>);

impl<K: AnyKey + Serialize, V: Serialize, W: Weight + Serialize> Serialize for Saving<'_, K, V, W> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (interval, saved_key) = (self.0.ends(), |key| SavedKey(K::Form::owned(key)));
        let mut saved = serializer.serialize_struct("Entry", 4)?;
        saved.serialize_field("lower", &interval.start().map(saved_key))?;
        saved.serialize_field("upper", &interval.end().map(saved_key))?;
        // Serde cannot ask a format what it holds, and TOML cannot go on after a refusal.
        let lacks_unit = type_name::<S::Error>()
            .split("::")
            .next()
            .is_some_and(|it| it.contains("toml"));
        match lacks_unit && size_of::<W>() == 0 {
            true => saved.skip_field("weight")?,
            false => saved.serialize_field("weight", &ExactNumbers(self.0.weight()))?,
        }
        match lacks_unit && type_name::<V>() == "()" {
            true => saved.skip_field("value")?,
            false => saved.serialize_field("value", self.0.value())?,
        }
        saved.end()
    }
}

pub(super) struct Loaded<K, V, W>(pub(super) ((Bound<K>, Bound<K>), W, V));

#[derive(Deserialize)]
#[serde(rename = "Entry", deny_unknown_fields)]
#[serde(bound = "K: Deserialize<'de>, V: Deserialize<'de>, W: Deserialize<'de>")]
struct Fields<K: AnyKey, V, W> {
    lower: Bound<SavedKey<K>>,
    upper: Bound<SavedKey<K>>,
    #[serde(default, deserialize_with = "given")]
    weight: Option<ExactNumbers<W>>,
    #[serde(default, deserialize_with = "given")]
    value: Option<V>,
}

fn given<'de, T: Deserialize<'de>, D: Deserializer<'de>>(field: D) -> Result<Option<T>, D::Error> {
    T::deserialize(field).map(Some)
}

impl<'de, K: AnyKey, V, W> Deserialize<'de> for Loaded<K, V, W>
where
    K: AnyKey + Deserialize<'de>,
    V: Deserialize<'de>,
    W: Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fields = Fields::<K, V, W>::deserialize(deserializer)?;
        let ends = (fields.lower.map(|key| key.0), fields.upper.map(|key| key.0));
        let weight = fields
            .weight
            .map_or_else(|| absent("weight"), |weight| Ok(weight.0))?;
        let value = fields.value.map_or_else(|| absent("value"), Ok)?;
        Ok(Self((ends, weight, value)))
    }
}

fn absent<'de, T: Deserialize<'de>, E: de::Error>(field: &'static str) -> Result<T, E> {
    T::deserialize(Absent {
        field,
        has_no_size: size_of::<T>() == 0,
        error: PhantomData,
    })
}

/// Stands for a field that is missing: `None`, a value of no size, or else an error.
struct Absent<E> {
    field: &'static str,
    has_no_size: bool,
    error: PhantomData<E>,
}

impl<'de, E: de::Error> Deserializer<'de> for Absent<E> {
    type Error = E;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        match self.has_no_size {
            true => visitor.visit_unit(),
            false => Err(E::missing_field(self.field)),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        visitor.visit_none()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, E> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, E> {
        if !self.has_no_size {
            return self.deserialize_any(visitor);
        }
        visitor.visit_seq(SeqDeserializer::new(
            iter::repeat_with(|| Self { ..self }).take(len),
        ))
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple_struct map struct enum identifier ignored_any
    }
}

impl<E: de::Error> IntoDeserializer<'_, E> for Absent<E> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
