//! Byte strings and text, as a tree stores and compares them.

use std::cmp::Ordering;
use std::fmt;
use std::iter::repeat_n;

use triomphe::ThinArc;

use super::shared::shared_by_pointer;
use crate::tree::column::{PointOf, Stored};
use crate::vocabulary::Point;

/// It points at real memory. Some `memcmp`s take hundreds of cycles for a dangling pointer.
const EMPTY: &[u8] = [0].split_at(0).0;

/// `None` in a slot without a key.
#[derive(Clone, Debug)]
pub struct SharedBytes(Option<ThinArc<(), u8>>);

/// Some bytes, and then so many zeros. The key after a string is that string and a zero, and this
/// names it without an allocation.
#[derive(Clone, Copy)]
pub struct ByteString<'a> {
    bytes: &'a [u8],
    zeros: usize,
}

impl<'a> ByteString<'a> {
    #[inline]
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, zeros: 0 }
    }

    #[inline]
    pub(super) fn bytes(self) -> &'a [u8] {
        debug_assert_eq!(self.zeros, 0);
        self.bytes
    }

    pub(super) fn to_vec(self) -> Vec<u8> {
        self.bytes_from(0).collect()
    }

    fn bytes_from(self, first: usize) -> impl Iterator<Item = u8> {
        self.bytes[first..]
            .iter()
            .copied()
            .chain(repeat_n(0, self.zeros))
    }

    #[inline]
    fn order(self, other: Self) -> Ordering {
        if self.zeros | other.zeros == 0 {
            return self.bytes.cmp(other.bytes);
        }
        self.order_with_zeros(other)
    }

    fn order_with_zeros(self, other: Self) -> Ordering {
        let shared = self.bytes.len().min(other.bytes.len());
        (self.bytes[..shared].cmp(&other.bytes[..shared]))
            .then_with(|| self.bytes_from(shared).cmp(other.bytes_from(shared)))
    }
}

impl PartialEq for ByteString<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.bytes.len() + self.zeros == other.bytes.len() + other.zeros
            && self.order(*other).is_eq()
    }
}

impl PartialOrd for ByteString<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.order(*other))
    }
}

impl fmt::Debug for ByteString<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.to_vec().escape_ascii())
    }
}

impl Point for ByteString<'_> {
    const HAS_LEADING_BYTES: bool = true;

    #[inline]
    fn lowest() -> Option<Self> {
        Some(Self::new(EMPTY))
    }

    #[inline]
    fn successor(self) -> Option<Self> {
        let zeros = self.zeros + 1;
        Some(Self { zeros, ..self })
    }

    #[inline]
    fn predecessor(self) -> Option<Self> {
        match self.zeros.checked_sub(1) {
            Some(zeros) => Some(Self { zeros, ..self }),
            None => self.bytes.strip_suffix(&[0]).map(Self::new),
        }
    }

    /// A head is filled up with zeros anyway.
    #[inline]
    fn leading_bytes(&self) -> &[u8] {
        self.bytes
    }
}

impl PointOf<SharedBytes> for ByteString<'_> {
    #[inline]
    fn lend(&self) -> ByteString<'_> {
        *self
    }
}

impl Stored for SharedBytes {
    type Point<'a> = ByteString<'a>;

    shared_by_pointer!();

    #[inline]
    fn point(&self) -> ByteString<'_> {
        ByteString::new(self.kept_bytes())
    }

    #[inline]
    fn kept_bytes(&self) -> &[u8] {
        self.0.as_ref().map_or(EMPTY, |shared| &shared.slice)
    }

    fn keep(point: ByteString<'_>) -> Self {
        Self(Some(ThinArc::from_header_and_slice((), point.bytes())))
    }
}
