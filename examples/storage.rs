//! A storage engine's map of its files and range tombstones. One thread flushes, deletes and compacts,
//! while others look up which files a read must open.

use std::ops::RangeInclusive;
use std::thread;
use std::time::Duration;

use zipseg::{Error, Tree, state};

type Key = Vec<u8>;
/// Each write gets the next of these numbers.
type Sequence = u64;

const ROUNDS: u64 = 100;

/// A clone takes O(1), since those of trees do.
#[derive(Clone, Default)]
struct Manifest {
    /// The names of each level's files, which weigh as much as their newest write.
    levels: [Tree<Key, String, Sequence>; 2],
    tombstones: Tree<Key, (), Sequence>,
    last_write: Sequence,
}

impl Manifest {
    fn next_write(&mut self) -> Sequence {
        self.last_write += 1;
        self.last_write
    }

    fn flush(&mut self, keys: RangeInclusive<&str>) -> Result<(), Error> {
        let (newest, (first, last)) = (self.next_write(), keys.into_inner());
        self.levels[0].insert_weighted(
            Key::from(first)..=last.into(),
            newest,
            format!("{newest}.sst"),
        )?;
        Ok(())
    }

    fn delete(&mut self, from: &str, to: &str) -> Result<(), Error> {
        let write = self.next_write();
        self.tombstones
            .insert_weighted(Key::from(from)..to.into(), write, ())?;
        Ok(())
    }

    /// Merges the files within a range into one. Its deleted keys are then gone, and need no tombstones.
    fn compact(&mut self, keys: RangeInclusive<&str>) -> Result<(), Error> {
        let (newest, (first, last)) = (self.last_write, keys.into_inner());
        let bytes = first.as_bytes()..=last.as_bytes();
        for level in &mut self.levels {
            level.remove_overlapping(bytes.clone());
        }
        self.tombstones.cut_out(bytes);
        self.levels[1].insert_weighted(
            Key::from(first)..=last.into(),
            newest,
            format!("{newest}-merged.sst"),
        )?;
        Ok(())
    }

    /// The files that may hold a live value of the key, from the newest on.
    fn files_to_read(&self, key: &[u8]) -> Vec<&str> {
        let deleted = self.tombstones.heaviest_at(key).map_or(0, |it| it.weight());
        let files = self.levels.iter().flat_map(|level| level.stab(key));
        let mut files = Vec::from_iter(files.filter(|file| file.weight() > deleted));
        files.sort_by_key(|file| std::cmp::Reverse(file.weight()));
        Vec::from_iter(files.iter().map(|file| file.value().as_str()))
    }
}

/// Each edit is one version. An error would roll its transaction back.
fn edit(
    writer: &mut state::Writer<Manifest>,
    edit: impl FnOnce(&mut Manifest) -> Result<(), Error>,
) -> Result<u64, Error> {
    let mut tx = writer.begin();
    edit(&mut tx)?;
    Ok(tx.commit())
}

fn main() -> Result<(), Error> {
    let (mut writer, reader) = state::shared(Manifest::default());
    edit(&mut writer, |it| it.flush("apple"..="plum"))?;

    thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| {
                // A compaction removes files and adds one. No reader sees the moment between.
                let mut next = 0;
                while let Some(manifest) = reader.wait_for(next, Duration::MAX) {
                    assert!(!manifest.files_to_read(b"banana").is_empty());
                    next = manifest.version() + 1;
                }
            });
        }
        let mut writer = writer;
        for _ in 0..ROUNDS {
            edit(&mut writer, |it| it.compact("apple"..="plum"))?;
            edit(&mut writer, |it| it.flush("apple"..="melon"))?;
            edit(&mut writer, |it| it.delete("cherry", "peach"))?;
            edit(&mut writer, |it| it.flush("lemon"..="plum"))?;
        }
        Ok(())
    })?;

    reader.read(|manifest| {
        for key in ["banana", "fig", "mango", "pear"] {
            println!("{key}: {:?}", manifest.files_to_read(key.as_bytes()));
        }
        assert!(manifest.files_to_read(b"fig").is_empty());
        assert!(manifest.tombstones.covers(&b"date"[..]..&b"kiwi"[..]));
    });
    Ok(())
}
