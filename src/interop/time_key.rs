//! What the keys of the date and time crates have in common.

/// Implements `Key` and `Measure` for a type with a first key, a last key and steps between them.
macro_rules! time_key {
    (
        $(#[$doc:meta])*
        $key:ty: $lowest:expr, $highest:expr;
        length: $length:ty = $zero:expr, countable: $countable:expr;
        successor: $successor:expr;
        predecessor: $predecessor:expr;
        distance: $distance:expr;
        advance: $advance:expr;
        $(retreat: $retreat:expr;)?
        $(ordinal: $ordinal:expr;)?
        $(leaps: $leaps:expr;)?
    ) => {
        $(#[$doc])*
        impl $crate::Key for $key {
            #[inline]
            fn lowest() -> Option<Self> {
                Some($lowest)
            }
            #[inline]
            fn highest() -> Option<Self> {
                Some($highest)
            }
            #[inline]
            fn successor(self) -> Option<Self> {
                let successor: fn(Self) -> Option<Self> = $successor;
                successor(self)
            }
            #[inline]
            fn predecessor(self) -> Option<Self> {
                let predecessor: fn(Self) -> Option<Self> = $predecessor;
                predecessor(self)
            }
            #[inline]
            fn is_countable() -> bool {
                $countable
            }

            $(const ORDINAL: Option<fn(Self) -> i128> = Some(#[inline(always)] $ordinal);)?
            $(const LEAPS: Option<$crate::vocabulary::Leaps<Self>> = Some($leaps);)?
        }

        $(#[$doc])*
        impl $crate::Measure for $key {
            type Length = $length;
            const ZERO_LENGTH: $length = $zero;

            fn distance_to(self, later: Self) -> Option<$length> {
                let distance: fn(Self, Self) -> Option<$length> = $distance;
                distance(self, later)
            }
            fn advance(self, length: $length) -> Option<Self> {
                let advance: fn(Self, $length) -> Option<Self> = $advance;
                advance(self, length)
            }
            fn add_lengths(first: $length, second: $length) -> Option<$length> {
                first.checked_add(second)
            }

            $(fn retreat(self, length: $length) -> Option<Self> {
                let retreat: fn(Self, $length) -> Option<Self> = $retreat;
                retreat(self, length)
            })?
        }
    };
}

pub(super) use time_key;
