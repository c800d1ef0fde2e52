//! Warns of group names that look like slips for one another. They stay apart, since only the
//! user knows whether they are.

use std::hash::BuildHasher;
use std::sync::Once;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use rayon::prelude::*;
use unicode_normalization::UnicodeNormalization;
use zipseg_jobs::Names;

use crate::messages::{console, quoted};
use crate::understand::group;
use crate::understand::text::JOINT;

/// So many are hashed side by side, and then looked up.
const NAMES_AT_ONCE: usize = 1 << 15;

#[derive(Default)]
pub struct Spellings {
    /// The first group with each plain spelling.
    firsts: HashTable<u32>,
    hasher: RandomState,
}

impl Spellings {
    pub fn of(names: &Names, file: &str) -> Self {
        let (mut firsts, hasher) = (
            HashTable::with_capacity(names.len()),
            RandomState::default(),
        );
        let hash = |scratch: &mut Vec<u8>, group| hasher.hash_one(plain(names.get(group), scratch));
        for start in (0..names.len()).step_by(NAMES_AT_ONCE) {
            let groups = start..names.len().min(start + NAMES_AT_ONCE);
            let hashes = groups.clone().into_par_iter().with_min_len(4096);
            let hashes: Vec<u64> = hashes.map_init(Vec::new, hash).collect();
            for (group, own) in groups.zip(hashes) {
                let name = names.get(group);
                let is_alike = |&first: &u32| are_alike(name, names.get(first as usize));
                let entry = firsts.entry(own, is_alike, |&it| hash(&mut Vec::new(), it as usize));
                let first = *entry.or_insert(group as u32).get() as usize;
                if first != group {
                    warn(name, file, names.get(first));
                    // There is only one warning.
                    return Self::default();
                }
            }
        }
        Self { firsts, hasher }
    }

    /// For a name in `file` that is not among `names`.
    pub fn check_stranger(&self, name: &[u8], file: &str, names: &Names) {
        let hash = || self.hasher.hash_one(plain(name, &mut Vec::new()));
        let is_alike = |&first: &u32| are_alike(name, names.get(first as usize));
        if !self.firsts.is_empty()
            && let Some(&first) = self.firsts.find(hash(), is_alike)
        {
            warn(name, file, names.get(first as usize));
        }
    }
}

fn are_alike(name: &[u8], other: &[u8]) -> bool {
    plain(name, &mut Vec::new()) == plain(other, &mut Vec::new())
}

/// Each cell without letter case, full-width forms or a closing full stop.
fn plain<'a>(name: &[u8], plain: &'a mut Vec<u8>) -> &'a [u8] {
    plain.clear();
    for cell in name.split(|&byte| byte == JOINT) {
        if cell.is_ascii() {
            plain.extend(cell.iter().map(u8::to_ascii_lowercase));
        } else {
            let cell: String = String::from_utf8_lossy(cell).nfkc().collect();
            plain.extend(cell.to_lowercase().bytes());
        }
        while plain.pop_if(|last| *last == b'.').is_some() {}
        plain.push(JOINT);
    }
    plain
}

fn warn(name: &[u8], file: &str, known: &[u8]) {
    static FIRST: Once = Once::new();
    FIRST.call_once(|| {
        let (name, known) = (quoted(group::shown(name)), quoted(group::shown(known)));
        console::warn(format_args!(
            "{name} in {file} is not the group {known}. If it should be, spell them alike"
        ));
    });
}
