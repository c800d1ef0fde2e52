//! Each owned key, as a program writes it.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use zipseg::{Handle, Interval, Stab, Tree};

macro_rules! check {
    ($borrowed:expr; $($key:ty),+) => {$({
        let key = |text: &'static str| <$key>::from($borrowed(text));
        let mut tree = Tree::<$key, u8>::new();
        let handle: Handle<$key> = tree.insert(key("b")..key("d"), 7).unwrap();
        let hit = tree.stab($borrowed("c")).next().unwrap();
        assert_eq!(hit.interval(), handle.interval().lend());
        assert_eq!(tree.count_overlapping($borrowed("a")..=$borrowed("b")), 1);
        let gaps: Vec<Interval<$key>> = tree.gaps(..$borrowed("z")).collect();
        assert_eq!(gaps[1], Interval::new(key("d")..key("z")).unwrap());
        assert_eq!(tree.remove(handle), Some(7));
    })+};
}

#[test]
fn byte_strings_and_text_take_their_borrowed_forms() {
    check!(str::as_bytes; Vec<u8>, Box<[u8]>, Arc<[u8]>);
    check!(std::convert::identity; String, Box<str>, Arc<str>);
    #[cfg(feature = "bytes")]
    check!(str::as_bytes; bytes::Bytes);
}

#[test]
fn a_hit_outlives_the_key_that_found_it() {
    fn owner(shards: &Tree<String, char>, number: u32) -> Option<&char> {
        let key = format!("user-{number}");
        let hits = [
            shards.stab(&key).next(),
            shards.overlapping(&*key..).next(),
            shards.within(..&*key).next(),
        ];
        hits.into_iter().flatten().next().map(|shard| shard.value())
    }
    fn hits<'a>(shards: &'a Tree<String, char>, key: &'a str) -> Stab<'a, String, char> {
        shards.stab(key)
    }
    fn is_plain<T: Send + Sync + UnwindSafe + RefUnwindSafe>(value: T) -> T {
        value
    }
    let shards = is_plain(Tree::from_intervals([("user".to_owned().., 'u')]).unwrap());
    assert_eq!(
        (owner(&shards, 7), is_plain(hits(&shards, "v")).count()),
        (Some(&'u'), 1)
    );
}
