//! Warns of group names that look like slips for one another. They stay apart, since only the
//! user knows whether they are.

use std::sync::Once;

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use crate::cell::text::JOINT;
use crate::console;
use crate::error::quoted;
use crate::input::Names;

/// The first group with each plain spelling.
#[derive(Default)]
pub struct Spellings(HashMap<String, usize>);

impl Spellings {
    pub fn of(names: &Names, file: &str) -> Self {
        let mut spellings = Self::default();
        for (group, name) in names.iter().enumerate() {
            let first = *spellings.0.entry(plain(name)).or_insert(group);
            if first != group {
                warn(name, file, names.get(first));
            }
        }
        spellings
    }

    /// For a name in `file` that is not among `names`.
    pub fn check_stranger(&self, name: &[u8], file: &str, names: &Names) {
        if !self.0.is_empty()
            && let Some(&group) = self.0.get(&plain(name))
        {
            warn(name, file, names.get(group));
        }
    }
}

/// Each cell without letter case, full-width forms or a closing full stop.
fn plain(name: &[u8]) -> String {
    let mut plain = String::with_capacity(name.len() + 1);
    for cell in name.split(|&byte| byte == JOINT) {
        let cell: String = String::from_utf8_lossy(cell).nfkc().collect();
        plain += &cell.trim_end_matches('.').to_lowercase();
        plain.push('\0');
    }
    plain
}

fn warn(name: &[u8], file: &str, known: &[u8]) {
    static FIRST: Once = Once::new();
    FIRST.call_once(|| {
        let (name, known) = (quoted(Names::shown(name)), quoted(Names::shown(known)));
        console::warn(format_args!(
            "{name} in {file} is not the group {known}. If it should be, spell them alike"
        ));
    });
}
