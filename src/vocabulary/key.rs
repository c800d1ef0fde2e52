use std::any::Any;
use std::fmt::Debug;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::time::Duration;

/// A position on the line that intervals lie on, of a type that is `Copy`. For strings and other
/// owned keys, see [`AnyKey`](crate::AnyKey).
///
/// Integers, floats, `char`, `&'static str`, IP addresses, `Duration`, `Instant` and `SystemTime`
/// are keys, and so are pairs, triples and arrays of keys. The features `jiff` and `chrono` add
/// times and dates. An empty `impl` is enough for a type of your own:
///
/// ```
/// #[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
/// struct Version(u16, u16);
/// impl zipseg::Key for Version {}
///
/// let mut affected = zipseg::Tree::new();
/// affected.insert(Version(1, 2)..Version(2, 0), "advisory 17")?;
/// assert_eq!(affected.count_at(Version(1, 9)), 1);
/// # Ok::<(), zipseg::Error>(())
/// ```
///
/// Such a key is taken to be dense and endless: there is always another between two keys, and
/// beyond them. Override the methods where that is untrue, and answers will be about the keys that
/// exist, as they are for integers, where `3..=4` and `5..=6` leave no gap.
///
/// A value that does not compare with itself, such as NaN, is not a key. All other values must be
/// totally ordered. If they are not, answers may be wrong and calls may panic, but none hangs.
pub trait Key: Copy + PartialOrd + Debug + Send + Sync + 'static {
    /// The key below all others, if there is one.
    fn lowest() -> Option<Self> {
        None
    }

    /// The key above all others, if there is one.
    fn highest() -> Option<Self> {
        None
    }

    /// The very next key, if there is one. It must undo [`predecessor`](Self::predecessor).
    fn successor(self) -> Option<Self> {
        None
    }

    /// The key just before, if there is one. It must undo [`successor`](Self::successor).
    fn predecessor(self) -> Option<Self> {
        None
    }

    /// Whether people count these keys one by one, as with integers and dates, rather than read
    /// them off a scale, as with floats and times.
    ///
    /// If so, computed intervals start with a closed end, and lengths are numbers of keys.
    fn is_countable() -> bool {
        false
    }

    /// Gives each key a number that never falls as keys rise. It is optional, and makes searches and
    /// bulk builds faster.
    ///
    /// Each node keeps a short image of each number, relative to its own first, for about 20 more bytes
    /// an interval. It searches the images on vectors, and compares whole keys only where they tie. So
    /// keys may share a number, and equal keys must. If the numbers do fall, answers may be wrong.
    ///
    /// ```
    /// #[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
    /// struct Locus { chromosome: u8, base: u64 }
    ///
    /// impl zipseg::Key for Locus {
    ///     const ORDINAL: Option<fn(Self) -> i128> =
    ///         Some(|key| i128::from(key.chromosome) << 64 | i128::from(key.base));
    /// }
    /// ```
    const ORDINAL: Option<fn(Self) -> i128> = None;

    /// The name of a type that this crate knows. Code for the others is dropped before it is compiled.
    #[doc(hidden)]
    const KNOWN_AS: &'static str = "";

    /// What only the cuts ask of a type.
    #[doc(hidden)]
    const LEAPS: Option<Leaps<Self>> = None;

    /// Lends out the keys that this one is made of, for saving to look at.
    #[doc(hidden)]
    fn for_each_part(&mut self, visit: &mut dyn FnMut(&mut dyn Any)) {
        visit(self);
    }
}

/// What a type of key says of its leap seconds, which its public steps may pass over.
#[derive(Debug)]
pub struct Leaps<K> {
    /// The first and last key of the one that a key lies in.
    pub(crate) around: fn(K) -> Option<[K; 2]>,
    /// The very next key above or below.
    pub(crate) neighbour: fn(K, bool) -> Option<K>,
    /// The very highest key.
    pub(crate) last: fn() -> Option<K>,
}

/// Implements [`Key`] for a type with a first key, a last key and steps between them.
macro_rules! stepped_key {
    ($key:ty, $lowest:expr, $highest:expr, countable: $countable:expr, |$this:ident| $ordinal:expr, $up:expr, $down:expr) => {
        impl Key for $key {
            const KNOWN_AS: &'static str = stringify!($key);
            const ORDINAL: Option<fn(Self) -> i128> = Some(
                #[inline(always)]
                |$this| $ordinal,
            );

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
                let $this = self;
                $up
            }
            #[inline]
            fn predecessor(self) -> Option<Self> {
                let $this = self;
                $down
            }
            #[inline]
            fn is_countable() -> bool {
                $countable
            }
        }
    };
}

macro_rules! integer_keys {
    ($($key:ty),*) => {$(
        stepped_key!($key, Self::MIN, Self::MAX, countable: true,
            |key| (key as i128).wrapping_add(if size_of::<Self>() > 8 && Self::MIN == 0 { i128::MIN } else { 0 }),
            key.checked_add(1), key.checked_sub(1));
    )*};
}

macro_rules! float_keys {
    ($($key:ty),*) => {$(
        stepped_key!($key, Self::NEG_INFINITY, Self::INFINITY, countable: false,
            |key| i128::from(key.abs().to_bits()) * if key < 0.0 { -1 } else { 1 },
            (key < Self::INFINITY).then(|| key.next_up()),
            (key > Self::NEG_INFINITY).then(|| key.next_down()));
    )*};
}

macro_rules! address_keys {
    ($($key:ty),*) => {$(
        stepped_key!($key, Self::from_bits(0), Self::from_bits(!0), countable: true,
            |key| ordinal_of(key.to_bits()),
            key.to_bits().checked_add(1).map(Self::from_bits),
            key.to_bits().checked_sub(1).map(Self::from_bits));
    )*};
}

#[inline(always)]
fn ordinal_of<K: Key>(key: K) -> i128 {
    K::ORDINAL.map_or(0, |ordinal| ordinal(key))
}

pub(super) const TICK: Duration = Duration::from_nanos(1);

integer_keys!(i8, i16, i32, i64, i128, isize);
integer_keys!(u8, u16, u32, u64, u128, usize);
float_keys!(f32, f64);
address_keys!(Ipv4Addr, Ipv6Addr);
stepped_key!(Duration, Self::ZERO, Self::MAX, countable: false,
    |key| i128::from(key.as_secs()) << 30 | i128::from(key.subsec_nanos()),
    key.checked_add(TICK), key.checked_sub(TICK));
// Ranges of `char` step over the surrogates.
stepped_key!(char, Self::MIN, Self::MAX, countable: true,
    |key| u32::from(key).into(), (key..=Self::MAX).nth(1), (Self::MIN..key).next_back());

stepped_key!(IpAddr, Ipv4Addr::UNSPECIFIED.into(), Ipv6Addr::from_bits(!0).into(), countable: true,

|key| match key {
    Self::V4(key) => i128::from(key.to_bits()) - (1 << 32),
    Self::V6(key) => (key.to_bits() >> 1).cast_signed(),
},
match key {
    Self::V4(key) => Some(key.successor().map_or(Ipv6Addr::UNSPECIFIED.into(), Self::V4)),
    Self::V6(key) => key.successor().map(Self::V6),
},
match key {
    Self::V4(key) => key.predecessor().map(Self::V4),
    Self::V6(key) => Some(key.predecessor().map_or(Ipv4Addr::BROADCAST.into(), Self::V6)),
});

/// Strings go by their bytes, and count as dense.
impl Key for &'static str {
    fn lowest() -> Option<Self> {
        Some("")
    }
}
