//! The ways in which a tree can store a key. An [`AnyKey`] names one of them.

use std::any::Any;
use std::borrow::Cow;
use std::sync::Arc;

use super::bytes::{ByteString, SharedBytes};
use super::ordered::{SharedKey, Whole};
use super::{AnyKey, Form};
use crate::vocabulary::Key;

/// The form of every [`Key`]: nodes hold it inline.
#[derive(Debug)]
pub enum Copied {}

/// For a byte string that is `AsRef<[u8]>` and `From<Vec<u8>>`. Questions take `&[u8]`.
#[derive(Debug)]
pub enum Bytes {}

/// For text that is `AsRef<str>` and `From<String>`. It goes by its bytes, and questions take `&str`.
#[derive(Debug)]
pub enum Text {}

/// For any type that is `Ord`. Questions take a reference to it.
///
/// Such keys are taken to be dense and endless: there is always another between two, and beyond them.
#[derive(Debug)]
pub enum Ordered {}

impl<K: Key> AnyKey for K {
    type Form = Copied;
}

macro_rules! owned_keys {
    ($form:ty: $($key:ty),+) => {$(
        impl AnyKey for $key {
            type Form = $form;
        }
    )+};
}

owned_keys!(Bytes: Vec<u8>, Box<[u8]>, Arc<[u8]>);
owned_keys!(Text: String, Box<str>, Arc<str>);
#[cfg(feature = "bytes")]
owned_keys!(Bytes: bytes::Bytes);

impl<K: Key> Form<K> for Copied {
    type Ref<'a> = K;
    type Kept = K;

    #[inline(always)]
    fn lend(key: &K) -> K {
        *key
    }

    #[inline(always)]
    fn point<'a, 'q: 'a>(key: K) -> K {
        key
    }

    #[inline(always)]
    fn shown<'a, 'p: 'a>(point: K) -> K {
        point
    }

    #[inline(always)]
    fn owned(point: K) -> K {
        point
    }

    fn points<'a, 'q: 'a>(keys: &'a [K]) -> Cow<'a, [K]> {
        keys.into()
    }

    fn for_each_part(key: &mut K, visit: &mut dyn FnMut(&mut dyn Any)) {
        key.for_each_part(visit);
    }
}

impl<K: AsRef<[u8]> + From<Vec<u8>>> Form<K> for Bytes {
    type Ref<'a> = &'a [u8];
    type Kept = SharedBytes;

    fn lend(key: &K) -> &[u8] {
        key.as_ref()
    }

    fn point<'a, 'q: 'a>(key: &'q [u8]) -> ByteString<'a> {
        ByteString::new(key)
    }

    fn shown<'a, 'p: 'a>(point: ByteString<'p>) -> Self::Ref<'a> {
        point.bytes()
    }

    fn owned(point: ByteString<'_>) -> K {
        point.to_vec().into()
    }
}

const IS_TEXT: &str = "zeros at its end leave text valid";

impl<K: AsRef<str> + From<String>> Form<K> for Text {
    type Ref<'a> = &'a str;
    type Kept = SharedBytes;

    fn lend(key: &K) -> &str {
        key.as_ref()
    }

    fn point<'a, 'q: 'a>(key: &'q str) -> ByteString<'a> {
        ByteString::new(key.as_bytes())
    }

    fn shown<'a, 'p: 'a>(point: ByteString<'p>) -> Self::Ref<'a> {
        str::from_utf8(point.bytes()).expect(IS_TEXT)
    }

    fn owned(point: ByteString<'_>) -> K {
        String::from_utf8(point.to_vec()).expect(IS_TEXT).into()
    }
}

impl<K: AnyKey + Ord> Form<K> for Ordered {
    type Ref<'a> = &'a K;
    type Kept = SharedKey<K>;

    fn lend(key: &K) -> &K {
        key
    }

    fn point<'a, 'q: 'a>(key: &'q K) -> Whole<'a, K> {
        Whole::new(key)
    }

    fn shown<'a, 'p: 'a>(point: Whole<'p, K>) -> Self::Ref<'a> {
        point.key()
    }

    fn owned(point: Whole<'_, K>) -> K {
        point.key().clone()
    }
}
