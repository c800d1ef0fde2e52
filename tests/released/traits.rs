//! The traits of each public type, and the types that are keys and weights.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::{Duration, Instant, SystemTime};

use zipseg::*;

macro_rules! all_are {
    ($($bound:path),+; $($type:ty),+) => {{
        fn check<T: $($bound +)+>() {}
        $(check::<$type>();)+
    }};
}

macro_rules! traits_with {
    ($k:ty, $v:ty, $w:ty) => {
        all_are!(Send, Sync, Unpin, UnwindSafe, RefUnwindSafe, Debug;
            Tree<$k, $v, $w>, Entry<$k, $v, $w>, Change<$k, $v, $w>, Changes<$k, $v, $w>,
            Iter<$k, $v, $w>, Stab<$k, $v, $w>, Overlapping<$k, $v, $w>, Profile<$k, $v, $w>,
            Covered<$k, $v, $w>, Gaps<$k, $v, $w>, Handle<$k>, Interval<$k>, Segment<$k, $w>,
            Snapshot<$k, $v, $w>, Reader<$k, $v, $w>, Writer<$k, $v, $w>);
        all_are!(Send, Sync, Unpin, RefUnwindSafe, Debug; Transaction<$k, $v, $w>);
        all_are!(Clone, FusedIterator; Iter<$k, $v, $w>, Stab<$k, $v, $w>, Overlapping<$k, $v, $w>,
            Profile<$k, $v, $w>, Covered<$k, $v, $w>, Gaps<$k, $v, $w>);
        all_are!(ExactSizeIterator; Iter<$k, $v, $w>);
        all_are!(FusedIterator; Changes<$k, $v, $w>);
        all_are!(Clone; Tree<$k, $v, $w>, Snapshot<$k, $v, $w>, Reader<$k, $v, $w>);
        all_are!(Copy; Entry<$k, $v, $w>, Change<$k, $v, $w>);
        all_are!(Copy, Eq, Hash; Handle<$k>);
        all_are!(Copy, PartialEq; Interval<$k>, Segment<$k, $w>);
        all_are!(Default; Tree<$k, $v, $w>);
        all_are!(Send, Sync, Unpin, UnwindSafe, RefUnwindSafe, Debug;
            ByDistance<$k, $v, $w>, Containing<$k, $v, $w>, Diff<$k, $v, $w>,
            IntoItems<$k, $v, $w>, Pieces<$k, $v, $w>, Within<$k, $v, $w>);
        all_are!(FusedIterator; ByDistance<$k, $v, $w>, Diff<$k, $v, $w>);
        all_are!(FusedIterator, ExactSizeIterator; IntoItems<$k, $v, $w>);
        all_are!(Clone, FusedIterator;
            Containing<$k, $v, $w>, Pieces<$k, $v, $w>, Within<$k, $v, $w>);
        all_are!(DoubleEndedIterator; Iter<$k, $v, $w>, Profile<$k, $v, $w>,
            Pieces<$k, $v, $w>, Covered<$k, $v, $w>, Gaps<$k, $v, $w>);
        all_are!(PartialEq; Tree<$k, $v, $w>);
        all_are!(Ord; Handle<$k>);
        all_are!(PartialOrd; Interval<$k>);
    };
}

#[test]
fn each_type_keeps_its_traits() {
    traits_with!(i64, u32, ());
    traits_with!(u8, String, i32);
    traits_with!(f64, Vec<u8>, f64);
    traits_with!(char, (), [u64; 2]);
    traits_with!(SystemTime, &'static str, [f32; 3]);
    traits_with!(IpAddr, (), [Duration; 3]);
    all_are!(Ord, Hash, Display; Interval<u8>);
    all_are!(Eq, Hash; Segment<u8, usize>);
    all_are!(std::error::Error, Clone, Eq; Error);
    all_are!(Copy, Debug, Eq, Hash; ErrorKind);
    all_are!(Send, Sync, Unpin, UnwindSafe, RefUnwindSafe; Error, ErrorKind);
    all_are!(Eq; Tree<u8, String, i32>);
    #[cfg(feature = "serde")]
    {
        all_are!(serde::Serialize, serde::de::DeserializeOwned; Interval<f64>, Segment<u8, i64>);
        all_are!(serde::Serialize; Snapshot<u8, String, f64>);
    }
}

#[test]
fn generic_code_may_send_them() {
    fn send<T: Send + Sync>(_: &T) {}
    fn each<K: Key, V: Send + Sync, W: Weight>(tree: Tree<K, V, W>, at: K) -> usize {
        send(&(&tree, tree.iter(), tree.stab(at), tree.overlapping(..)));
        send(&(tree.profile(..), tree.gaps(..), tree.covered(..)));
        send(&(tree.changes_since(&tree), tree.iter().next()));
        let (mut writer, reader) = shared(tree);
        send(&writer.begin());
        send(&(&writer, &reader, reader.snapshot()));
        reader.read(|tree| tree.count_at(at))
    }
    assert_eq!(each(Tree::from_intervals([(0..5, ())]).unwrap(), 1), 1);
}

#[test]
fn keys_keep_their_lengths() {
    macro_rules! lengths {
        ($($($key:ty),+ => $length:ty;)+) => {$(all_are!(Measure<Length = $length>; $($key),+);)+};
    }
    lengths! {
        i8, u8 => u8;
        i16, u16 => u16;
        i32, u32, char, Ipv4Addr => u32;
        i64, u64 => u64;
        i128, u128, Ipv6Addr, IpAddr => u128;
        isize, usize => usize;
        f32 => f32;
        f64 => f64;
        Duration, Instant, SystemTime => Duration;
    }
    all_are!(Key; (u8, f64), ((char, i64), Duration), &'static str, (u8, f64, char), [u8; 16], [(u8, &'static str); 2]);
    #[cfg(feature = "jiff")]
    lengths! {
        jiff::Timestamp, jiff::civil::DateTime, jiff::civil::Time => Duration;
        jiff::civil::Date => u32;
    }
    #[cfg(feature = "chrono")]
    lengths! {
        chrono::NaiveDateTime, chrono::DateTime<chrono::Utc> => Duration;
        chrono::DateTime<chrono::FixedOffset>, chrono::DateTime<chrono::Local> => Duration;
        chrono::NaiveTime => Duration;
        chrono::NaiveDate => u32;
    }
}

#[test]
fn weights_keep_their_sums() {
    all_are!(ScalarWeight<Sum = usize>; ());
    all_are!(ScalarWeight<Sum = i64>; i8, i16, i32);
    all_are!(ScalarWeight<Sum = u64>; u8, u16, u32);
    all_are!(ScalarWeight<Sum = i128>; i64, isize);
    all_are!(ScalarWeight<Sum = u128>; u64, usize);
    all_are!(ScalarWeight<Sum = Duration>; Duration);
    all_are!(ScalarWeight<Sum = f64>; f32, f64);
    all_are!(Weight<Sum = [[i64; 2]; 3]>; [[i8; 2]; 3]);
}

#[test]
fn generic_code_may_send_what_needs_a_measure_or_owns_items() {
    fn send<T: Send + Sync>(_: &T) {}
    fn each<K: Measure, V: Clone + PartialEq + Send + Sync, W: Weight>(
        tree: Tree<K, V, W>,
        at: K,
    ) -> usize {
        send(&(tree.find(..), tree.containing(..), tree.pieces(..)));
        send(&(tree.by_distance(at), tree.diff(&tree)));
        let items = tree.into_items();
        send(&items);
        items.len()
    }
    assert_eq!(each(Tree::from_intervals([(0..5_u8, ())]).unwrap(), 1), 1);
}
