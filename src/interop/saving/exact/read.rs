//! A deserializer that hands everything on to another, and turns strings back into numbers.

use std::fmt;

use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, Unexpected,
    VariantAccess, Visitor,
};

use super::text::{parse_float, unescape};

/// Wraps a deserializer, or any of the seeds and accessors that lead to the next one.
pub(super) struct Reading<T>(pub T);

/// What a string stands for, as far as the type being read has said.
#[derive(Clone, Copy)]
enum Wanted {
    Text,
    FloatOrText,
    Float,
    Integer,
}

struct Expecting<V>(Wanted, V);

macro_rules! requests {
    ($($method:ident($($argument:ident: $type:ty),*);)*) => {$(
        fn $method<V>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, Self::Error>
        where
            V: Visitor<'de>,
        {
            self.0.$method($($argument,)* Expecting(Wanted::Text, visitor))
        }
    )*};
}

// These take a bare number too, as a file written by hand or by a script may have it.
macro_rules! requests_for_any {
    ($($method:ident => $wanted:ident;)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
            self.0.deserialize_any(Expecting(Wanted::$wanted, visitor))
        }
    )*};
}

type Name = &'static str;

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Reading<D> {
    type Error = D::Error;

    requests_for_any! {
        deserialize_any => FloatOrText;
        deserialize_f32 => Float;
        deserialize_f64 => Float;
        deserialize_i128 => Integer;
        deserialize_u128 => Integer;
    }

    requests! {
        deserialize_bool();
        deserialize_i8();
        deserialize_i16();
        deserialize_i32();
        deserialize_i64();
        deserialize_u8();
        deserialize_u16();
        deserialize_u32();
        deserialize_u64();
        deserialize_char();
        deserialize_str();
        deserialize_string();
        deserialize_bytes();
        deserialize_byte_buf();
        deserialize_option();
        deserialize_unit();
        deserialize_seq();
        deserialize_map();
        deserialize_identifier();
        deserialize_ignored_any();
        deserialize_unit_struct(name: Name);
        deserialize_newtype_struct(name: Name);
        deserialize_tuple(len: usize);
        deserialize_tuple_struct(name: Name, len: usize);
        deserialize_struct(name: Name, fields: &'static [Name]);
        deserialize_enum(name: Name, variants: &'static [Name]);
    }
}

macro_rules! unchanged {
    ($($method:ident($($value:ident: $type:ty)?);)*) => {$(
        fn $method<E: Error>(self, $($value: $type)?) -> Result<V::Value, E> {
            self.1.$method($($value)?)
        }
    )*};
}

macro_rules! nested {
    ($($method:ident($source:ident);)*) => {$(
        fn $method<A: $source<'de>>(self, inner: A) -> Result<V::Value, A::Error> {
            self.1.$method(Reading(inner))
        }
    )*};
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Expecting<V> {
    type Value = V::Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.1.expecting(formatter)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<V::Value, E> {
        let Self(wanted, visitor) = self;
        let float = match wanted {
            Wanted::Text => return visitor.visit_str(unescape(text)),
            Wanted::Integer => {
                return match (text.parse(), text.parse()) {
                    (Ok(unsigned), _) => visitor.visit_u128(unsigned),
                    (_, Ok(negative)) => visitor.visit_i128(negative),
                    _ => Err(E::invalid_value(Unexpected::Str(text), &visitor)),
                };
            }
            Wanted::Float => text.parse().ok(),
            Wanted::FloatOrText => parse_float(text),
        };
        match float {
            Some(float) => visitor.visit_f64(float),
            None => visitor.visit_str(unescape(text)),
        }
    }

    fn visit_borrowed_str<E: Error>(self, text: &'de str) -> Result<V::Value, E> {
        match self.0 {
            Wanted::Text => self.1.visit_borrowed_str(unescape(text)),
            _ => self.visit_str(text),
        }
    }

    // The narrower numbers reach these through the default methods.
    unchanged! {
        visit_bool(value: bool);
        visit_i64(value: i64);
        visit_u64(value: u64);
        visit_i128(value: i128);
        visit_u128(value: u128);
        visit_f64(value: f64);
        visit_char(value: char);
        visit_bytes(value: &[u8]);
        visit_borrowed_bytes(value: &'de [u8]);
        visit_none();
        visit_unit();
    }

    nested! {
        visit_some(Deserializer);
        visit_newtype_struct(Deserializer);
        visit_seq(SeqAccess);
        visit_map(MapAccess);
        visit_enum(EnumAccess);
    }
}

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Reading<S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(Reading(deserializer))
    }
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Reading<A> {
    type Error = A::Error;

    fn next_element_seed<S>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error>
    where
        S: DeserializeSeed<'de>,
    {
        self.0.next_element_seed(Reading(seed))
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Reading<A> {
    type Error = A::Error;

    fn next_key_seed<S>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error>
    where
        S: DeserializeSeed<'de>,
    {
        self.0.next_key_seed(Reading(seed))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.0.next_value_seed(Reading(seed))
    }
}

impl<'de, A: EnumAccess<'de>> EnumAccess<'de> for Reading<A> {
    type Error = A::Error;
    type Variant = Reading<A::Variant>;

    fn variant_seed<S>(self, seed: S) -> Result<(S::Value, Self::Variant), A::Error>
    where
        S: DeserializeSeed<'de>,
    {
        let (name, variant) = self.0.variant_seed(seed)?;
        Ok((name, Reading(variant)))
    }
}

impl<'de, A: VariantAccess<'de>> VariantAccess<'de> for Reading<A> {
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        self.0.unit_variant()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, A::Error> {
        self.0.newtype_variant_seed(Reading(seed))
    }

    requests! {
        tuple_variant(len: usize);
        struct_variant(fields: &'static [Name]);
    }
}
