//! Queries whose names the intervals lack. `1` finds `chr1`, and what may be another slip gets a warning.

use zipseg_jobs::Names;

use crate::messages::{console, quoted, rows};
use crate::read::Batch;
use crate::understand::group;
use crate::understand::text::JOINT;

#[derive(Default)]
pub struct Strangers {
    shares_a_name: bool,
    first: Option<String>,
    /// Those that are matched in their other spelling.
    respelled: Option<Pairing>,
    /// Those that the intervals have under a name that may stand for another sequence.
    apart: Option<Pairing>,
}

/// The first name of a kind, the intervals' name for it and its line, and the rows of all such names.
struct Pairing {
    names: [String; 2],
    line: u64,
    rows: usize,
}

fn shown(name: &[u8]) -> String {
    quoted(group::shown(name))
}

/// The number of `chr1` for `1`, or of `1` for `chr1`, in any one cell of a name.
fn respelled(name: &[u8], known: &Names) -> Option<u32> {
    let (mut start, mut other) = (0, Vec::new());
    let find = |cell: &[u8]| {
        let (before, after) = (&name[..start], &name[start + cell.len()..]);
        start += cell.len() + 1;
        let bare = (cell.strip_prefix(b"chr").or(cell.strip_prefix(b"Chr"))).unwrap_or(cell);
        // Chris is no sequence.
        bare.first()
            .filter(|it| it.is_ascii_digit() || it.is_ascii_uppercase())?;
        ["", "chr", "Chr"].iter().find_map(|prefix| {
            other.clear();
            [before, prefix.as_bytes(), bare, after]
                .iter()
                .for_each(|part| other.extend_from_slice(part));
            known.find(&other)
        })
    };
    name.split(|&byte| byte == JOINT).find_map(find)
}

/// In the builds of some genomes, the mitochondria of these names differ.
fn other_mitochondrion(name: &[u8], known: &Names) -> Option<u32> {
    let names = [&b"M"[..], b"MT", b"chrM", b"chrMT"];
    names
        .contains(&name)
        .then(|| names.iter().find_map(|it| known.find(it)))?
}

impl Strangers {
    /// Fills in the `numbers` of a batch's names that the intervals spell the other way, if it `respells`.
    pub fn resolve(
        batch: &Batch,
        numbers: &mut [Option<u32>],
        known: &Names,
        respells: bool,
    ) -> Self {
        let mut found = Self::default();
        let mut rows = Vec::new();
        for (index, (name, number)) in batch.names.iter().zip(numbers).enumerate() {
            if number.is_none() {
                let other = respelled(name, known);
                *number = other.filter(|_| respells);
                if let Some(theirs) = other.or_else(|| other_mitochondrion(name, known)) {
                    if rows.is_empty() {
                        rows.resize(batch.names.len(), 0);
                        batch
                            .rows
                            .iter()
                            .for_each(|row| rows[row.name as usize] += 1);
                    }
                    let pairing = Pairing {
                        names: [name, known.get(theirs as usize)].map(shown),
                        line: batch.first_lines[index],
                        rows: rows[index],
                    };
                    add(
                        if number.is_some() {
                            &mut found.respelled
                        } else {
                            &mut found.apart
                        },
                        Some(pairing),
                    );
                }
            }
            match number {
                Some(_) => found.shares_a_name = true,
                None => drop(found.first.get_or_insert_with(|| shown(name))),
            }
        }
        found
    }

    pub fn append(&mut self, later: Self) {
        self.shares_a_name |= later.shares_a_name;
        self.first = self.first.take().or(later.first);
        add(&mut self.respelled, later.respelled);
        add(&mut self.apart, later.apart);
    }

    pub fn tell(self, [intervals, queries]: [&str; 2], known: &Names, are_typed: bool) {
        let describe = |Pairing {
                            names: [ours, theirs],
                            line,
                            rows: count,
                        }| {
            let line = if are_typed {
                String::new()
            } else {
                format!(" (first on line {line})")
            };
            format!(
                "{queries}: {} with a name like {ours} where {intervals} has {theirs}{line}",
                rows(count)
            )
        };
        if let Some(pairing) = self.respelled {
            console::note(format_args!(
                "{}. They are taken for one sequence. --as-is keeps them apart",
                describe(pairing)
            ));
        }
        let (Some(stranger), Some(known)) = (self.first, known.iter().next().map(shown)) else {
            return;
        };
        if let Some(pairing) = self.apart {
            console::warn(format_args!(
                "{}. They meet nothing until both name them alike",
                describe(pairing)
            ));
        } else if are_typed {
            console::warn(format_args!(
                "{intervals} has no {stranger}. Its first name is {known}"
            ));
        } else if !self.shares_a_name {
            console::warn(format_args!(
                "{intervals} and {queries} share no name: one starts with {known}, the other with {stranger}"
            ));
        }
    }
}

fn add(first: &mut Option<Pairing>, later: Option<Pairing>) {
    match (first.as_mut(), later) {
        (Some(first), Some(later)) => first.rows += later.rows,
        (Some(_), None) => {}
        (None, later) => *first = later,
    }
}
