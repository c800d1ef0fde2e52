//! Every method of the writer, the reader and their versions.

use std::time::Duration;

use zipseg::*;

use crate::{plan, texts};

#[test]
fn writing_and_reading() {
    let (mut writer, reader): (Writer<u32, char, u8>, Reader<u32, char, u8>) =
        zipseg::shared::<u32, char, u8>(Tree::new());
    let before: Snapshot<u32, char, u8> = reader.snapshot();

    let mut tx: Transaction<'_, u32, char, u8> = writer.begin();
    let draft: &mut Tree<u32, char, u8> = &mut tx;
    draft.insert_weighted(9..17, 8, 'r').unwrap();
    assert_eq!(tx.count_at(12), 1);
    let version: u64 = tx.commit();

    let mut tx = writer.begin();
    *tx = Tree::new();
    let (): () = tx.rollback();
    let (): () = writer.reclaim();

    let other: Reader<u32, char, u8> = writer.reader().clone();
    let sum = other.read::<u64>(|now: &Snapshot<u32, char, u8>| now.sum_at(12));
    let now: Snapshot<u32, char, u8> = writer.snapshot().clone();
    let tree: &Tree<u32, char, u8> = now.tree();
    assert_eq!((version, now.version(), sum, tree.len()), (1, 1, 8, 1));
    assert_eq!((before.version(), before.len()), (0, 0));
    assert_eq!(format!("{writer:?}"), "Writer { version: 1, .. }");
    assert_eq!(format!("{reader:?}"), "Reader { version: 1, .. }");
    assert_eq!(format!("{before:?}"), "Snapshot { version: 0, tree: [] }");
}

#[test]
fn payloads_and_weights_default_to_nothing() {
    let (mut writer, reader): (Writer<u8>, Reader<u8>) = zipseg::shared(Tree::new());
    let tx: Transaction<'_, u8> = writer.begin();
    tx.commit();
    let snapshot: Snapshot<u8> = reader.snapshot();
    assert_eq!(snapshot.version(), 1);
}

#[test]
fn versions() {
    let (mut writer, reader): (Writer<u32, char, u8>, Reader<u32, char, u8>) =
        shared_at::<u32, char, u8>(plan(), 41_u64);
    let old = reader.snapshot();
    let mut tx = writer.begin();
    let handle = tx.last().unwrap().handle();
    *tx.get_mut(handle).unwrap() = 'D';
    let next: u64 = tx.version();
    assert_eq!((next, tx.commit()), (42, 42));

    let new: Option<Snapshot<u32, char, u8>> = reader.wait_for(42_u64, Duration::MAX);
    assert!(reader.wait_for(43, Duration::ZERO).is_none());
    let new = new.unwrap();
    let diff: Diff<'_, u32, char, u8> = new.diff(&old);
    assert_eq!(format!("{diff:?}"), "Diff { .. }");
    let changes = diff.map(|change| match change {
        Change::Removed(entry) => format!("-{}", entry.value()),
        Change::Added(entry) => format!("+{}", entry.value()),
    });
    assert_eq!(texts(changes), ["-d", "+D"]);
}
