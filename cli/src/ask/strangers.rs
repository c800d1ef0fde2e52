//! Warns of queries whose names the intervals lack, where that is likely to be a slip.

use super::asked::Asked;
use crate::messages::{console, quoted, rows};
use crate::read::Names;

#[derive(Default)]
pub struct Strangers {
    shares_a_name: bool,
    first: Option<String>,
    /// The first name that the intervals have in the other style, as they write it, and its line.
    first_restyled: Option<(String, String, u64)>,
    restyled_rows: usize,
}

fn shown(name: &[u8]) -> String {
    quoted(Names::shown(name))
}

/// The index of `chr1` for `1`, or of `1` for `chr1`.
fn restyled(name: &[u8], known: &Names) -> Option<u32> {
    let prefix = name
        .get(..3)
        .filter(|start| start.eq_ignore_ascii_case(b"chr"));
    let bare = &name[prefix.map_or(0, <[u8]>::len)..];
    let bares = if matches!(bare, b"M" | b"MT") {
        &[&b"M"[..], b"MT"][..]
    } else {
        &[bare]
    };
    let styles = bares
        .iter()
        .flat_map(|bare| ["", "chr", "Chr"].map(|prefix| [prefix.as_bytes(), bare].concat()));
    styles
        .filter(|other| !other.is_empty())
        .find_map(|other| known.find(&other))
}

impl Strangers {
    pub fn among(asked: &Asked, known: &Names) -> Self {
        let (batch, mut found) = (&asked.batch, Self::default());
        let mut is_restyled = vec![false; asked.names.len()];
        for (index, name) in batch.names.iter().enumerate() {
            if asked.names[index].is_some() {
                found.shares_a_name = true;
                continue;
            }
            found.first.get_or_insert_with(|| shown(name));
            if let Some(theirs) = restyled(name, known) {
                is_restyled[index] = true;
                found.first_restyled.get_or_insert_with(|| {
                    (
                        shown(name),
                        shown(known.get(theirs as usize)),
                        batch.first_lines[index],
                    )
                });
            }
        }
        if found.first_restyled.is_some() {
            found.restyled_rows = batch
                .rows
                .iter()
                .filter(|row| is_restyled[row.name as usize])
                .count();
        }
        found
    }

    pub fn append(&mut self, later: Self) {
        self.shares_a_name |= later.shares_a_name;
        self.first = self.first.take().or(later.first);
        self.first_restyled = self.first_restyled.take().or(later.first_restyled);
        self.restyled_rows += later.restyled_rows;
    }

    pub fn warn(self, [intervals, queries]: [&str; 2], known: &Names, are_typed: bool) {
        let (Some(stranger), Some(known)) = (self.first, known.iter().next().map(shown)) else {
            return;
        };
        if are_typed {
            console::warn(format_args!(
                "{intervals} has no {stranger}. Its first name is {known}"
            ));
        } else if !self.shares_a_name {
            console::warn(format_args!(
                "{intervals} and {queries} share no name: one starts with {known}, the other with {stranger}"
            ));
        } else if let Some((ours, theirs, line)) = self.first_restyled {
            console::warn(format_args!(
                "{queries}: {} with a name like {ours} where {intervals} has {theirs} (first on line {line}). They meet nothing until both files name them alike",
                rows(self.restyled_rows)
            ));
        }
    }
}
