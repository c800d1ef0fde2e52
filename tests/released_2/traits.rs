//! The traits of each new type, those that older types gained, and the new keys and weights.

use std::fmt::Debug;
use std::iter::FusedIterator;
use std::net::IpAddr;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::{Duration, SystemTime};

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
    traits_with!(IpAddr, (), [u64; 2]);
    traits_with!(SystemTime, &'static str, [Duration; 3]);
    all_are!(Ord; Interval<u8>);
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

#[test]
fn payloads_may_outlive_what_a_type_names() {
    fn shorter<'a>(tree: Tree<u8, &'static str>) -> Tree<u8, &'a str> {
        tree
    }
    assert!(shorter(Tree::new()).is_empty());
}

#[test]
fn keys_and_weights_keep_their_lengths_and_sums() {
    all_are!(Key; &'static str, (u8, f64, char), [u8; 16], [(u8, &'static str); 2]);
    all_are!(Measure<Length = u128>; IpAddr);
    #[cfg(feature = "jiff")]
    all_are!(Measure<Length = Duration>; jiff::civil::Time);
    #[cfg(feature = "chrono")]
    all_are!(Measure<Length = Duration>; chrono::NaiveTime, chrono::DateTime<chrono::Local>);
    all_are!(ScalarWeight<Sum = i128>; isize);
    all_are!(ScalarWeight<Sum = u128>; usize);
    all_are!(ScalarWeight<Sum = Duration>; Duration);
}
