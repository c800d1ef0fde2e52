//! What the keys that nodes share by a pointer have in common.

use std::cmp::Ordering;
use std::fmt;

use crate::tree::column::Stored;
use crate::vocabulary::Point;

/// Compares as the stored key does, and leads back to it.
pub struct ByRef<'a, S>(pub(super) &'a S);

impl<S: Stored> Point for ByRef<'_, S> {
    const HAS_LEADING_BYTES: bool = true;

    #[inline]
    fn leading_bytes(&self) -> &[u8] {
        self.0.kept_bytes()
    }
}

impl<S> Clone for ByRef<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for ByRef<'_, S> {}

impl<S: Stored> PartialEq for ByRef<'_, S> {
    fn eq(&self, other: &Self) -> bool {
        self.0.point() == other.0.point()
    }
}

impl<S: Stored> PartialOrd for ByRef<'_, S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.0.point().partial_cmp(&other.0.point())
    }
}

impl<S: Stored> fmt::Debug for ByRef<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.point().fmt(f)
    }
}

/// The items of [`Stored`] that are alike for all newtypes of an `Option` of a pointer.
macro_rules! shared_by_pointer {
    () => {
        type Traceable<'a> = $crate::tree::keys::shared::ByRef<'a, Self>;
        type Inline = $crate::tree::column::SharedKeys<Self>;
        type Origin = $crate::tree::column::Prefix;

        const HAS_HEADS: bool = true;

        fn lasting(_: Self::Point<'_>) -> Option<Self::Point<'static>> {
            None
        }

        #[inline]
        fn traceable(&self) -> Self::Traceable<'_> {
            $crate::tree::keys::shared::ByRef(self)
        }

        fn into_traceable<'a>(self, shelve: impl FnOnce(Self) -> &'a Self) -> Self::Traceable<'a> {
            shelve(self).traceable()
        }

        #[inline]
        fn traced(point: Self::Traceable<'_>) -> Self {
            point.0.clone()
        }

        #[inline]
        fn stand_in(_: bool) -> Option<Self> {
            Some(Self(None))
        }
    };
}
pub(super) use shared_by_pointer;
