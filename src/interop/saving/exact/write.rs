//! A serializer that hands everything on to another, with the fragile numbers as strings.

use std::any::type_name;
use std::fmt;

use serde::ser::{self, Error as _, Serialize, Serializer};

use super::text::{ESCAPE, f32_text, f64_text, needs_escape};

/// A key or a weight, or a value at any depth inside one.
pub(super) struct Nested<'a, T: ?Sized> {
    pub(super) value: &'a T,
    /// Whether it lies in an enum with `#[serde(tag)]`, from which serde loads no 128-bit integer.
    pub(super) is_tagged: bool,
}

impl<T: Serialize + ?Sized> Serialize for Nested<'_, T> {
    fn serialize<S: Serializer>(&self, inner: S) -> Result<S::Ok, S::Error> {
        self.value.serialize(Writing {
            inner,
            is_tagged: self.is_tagged,
            type_name: type_name::<T>(),
        })
    }
}

/// Wraps a serializer, or the state of one inside a compound value.
struct Writing<S> {
    inner: S,
    is_tagged: bool,
    type_name: &'static str,
}

struct Shown<'a, T: ?Sized>(&'a T);

impl<T: Serialize + ?Sized> fmt::Display for Shown<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.serialize(f)
    }
}

impl<S> Writing<S> {
    /// Only a tag is saved as a bare `str`. That of a struct is its own name, and does no harm.
    fn is_tag_of_an_enum<T: Serialize + ?Sized>(&self, _name: Name, field: &T) -> bool {
        let path = self.type_name.split('<').next().unwrap_or_default();
        type_name::<T>() == "str" && !path.ends_with(&format!("::{}", Shown(field)))
    }
}

impl<S: Serializer> Writing<S> {
    fn wide_integer(
        self,
        value: impl fmt::Display,
        in_binary: impl FnOnce(S) -> Result<S::Ok, S::Error>,
    ) -> Result<S::Ok, S::Error> {
        if self.is_tagged {
            let cause = "serde cannot load a 128-bit integer from an enum with `#[serde(tag)]`";
            Err(S::Error::custom(format_args!(
                "{value} is not saved, since {cause}"
            )))
        } else if self.inner.is_human_readable() {
            self.inner.collect_str(&value)
        } else {
            in_binary(self.inner)
        }
    }
}

macro_rules! unchanged {
    ($($method:ident($($argument:ident: $type:ty),*);)*) => {$(
        fn $method(self, $($argument: $type),*) -> Result<S::Ok, S::Error> {
            self.inner.$method($($argument),*)
        }
    )*};
}

macro_rules! with_one_inner_value {
    ($($method:ident($($argument:ident: $type:ty),*);)*) => {$(
        fn $method<T>(self, $($argument: $type,)* value: &T) -> Result<S::Ok, S::Error>
        where
            T: Serialize + ?Sized,
        {
            self.inner.$method($($argument,)* &Nested { value, is_tagged: self.is_tagged })
        }
    )*};
}

macro_rules! compounds {
    ($($method:ident($($argument:ident: $type:ty),*) -> $state:ident;)*) => {$(
        type $state = Writing<S::$state>;

        fn $method(self, $($argument: $type),*) -> Result<Self::$state, S::Error> {
            let Self { inner, is_tagged, type_name } = self;
            Ok(Writing { inner: inner.$method($($argument),*)?, is_tagged, type_name })
        }
    )*};
}

type Name = &'static str;

impl<S: Serializer> Serializer for Writing<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn is_human_readable(&self) -> bool {
        self.inner.is_human_readable()
    }

    fn serialize_f32(self, value: f32) -> Result<S::Ok, S::Error> {
        match self.is_human_readable() {
            true => self.inner.serialize_str(&f32_text(value)),
            false => self.inner.serialize_f32(value),
        }
    }

    fn serialize_f64(self, value: f64) -> Result<S::Ok, S::Error> {
        match self.is_human_readable() {
            true => self.inner.serialize_str(&f64_text(value)),
            false => self.inner.serialize_f64(value),
        }
    }

    fn serialize_i128(self, value: i128) -> Result<S::Ok, S::Error> {
        self.wide_integer(value, |inner| inner.serialize_i128(value))
    }

    fn serialize_u128(self, value: u128) -> Result<S::Ok, S::Error> {
        self.wide_integer(value, |inner| inner.serialize_u128(value))
    }

    fn serialize_str(self, text: &str) -> Result<S::Ok, S::Error> {
        if self.is_human_readable() && needs_escape(text) {
            self.inner.collect_str(&format_args!("{ESCAPE}{text}"))
        } else {
            self.inner.serialize_str(text)
        }
    }

    unchanged! {
        serialize_bool(value: bool);
        serialize_i8(value: i8);
        serialize_i16(value: i16);
        serialize_i32(value: i32);
        serialize_i64(value: i64);
        serialize_u8(value: u8);
        serialize_u16(value: u16);
        serialize_u32(value: u32);
        serialize_u64(value: u64);
        serialize_char(value: char);
        serialize_bytes(value: &[u8]);
        serialize_none();
        serialize_unit();
        serialize_unit_struct(name: Name);
        serialize_unit_variant(name: Name, index: u32, variant: Name);
    }

    with_one_inner_value! {
        serialize_some();
        serialize_newtype_struct(name: Name);
        serialize_newtype_variant(name: Name, index: u32, variant: Name);
    }

    compounds! {
        serialize_seq(len: Option<usize>) -> SerializeSeq;
        serialize_map(len: Option<usize>) -> SerializeMap;
        serialize_tuple(len: usize) -> SerializeTuple;
        serialize_struct(name: Name, len: usize) -> SerializeStruct;
        serialize_tuple_struct(name: Name, len: usize) -> SerializeTupleStruct;
        serialize_tuple_variant(name: Name, index: u32, variant: Name, len: usize)
            -> SerializeTupleVariant;
        serialize_struct_variant(name: Name, index: u32, variant: Name, len: usize)
            -> SerializeStructVariant;
    }
}

macro_rules! compound_states {
    ($($state:ident { $($method:ident($($field:ident)?)),* })*) => {$(
        impl<S: ser::$state> ser::$state for Writing<S> {
            type Ok = S::Ok;
            type Error = S::Error;

            $(fn $method<T>(&mut self, $($field: Name,)? value: &T) -> Result<(), S::Error>
            where
                T: Serialize + ?Sized,
            {
                $(self.is_tagged |= self.is_tag_of_an_enum($field, value);)?
                self.inner.$method($($field,)? &Nested { value, is_tagged: self.is_tagged })
            })*

            fn end(self) -> Result<S::Ok, S::Error> {
                self.inner.end()
            }
        }
    )*};
}

compound_states! {
    SerializeSeq { serialize_element() }
    SerializeMap { serialize_key(), serialize_value() }
    SerializeTuple { serialize_element() }
    SerializeStruct { serialize_field(field) }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeStructVariant { serialize_field(field) }
}
