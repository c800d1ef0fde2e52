//! GFF3 and GTF: columns 4 and 5, from 1 and closed.

use std::collections::HashMap;

use anyhow::{Result, bail};
use memchr::memmem;

use super::cells::{self, Locus, check_order, first_cells, number_in, position};
use crate::messages::{place, quoted};
use crate::read::bytes::lines::{self, Chunk};
use crate::read::rows::{Cause, Fault};

pub const COLUMNS: &[&str] = &[
    "seqid",
    "source",
    "type",
    "start",
    "end",
    "score",
    "strand",
    "phase",
    "attributes",
];

pub fn is_plausible(row: &[u8]) -> bool {
    first_cells(row).is_some_and(|[_, _, kind, start, end, _, strand, phase]| {
        number_in(kind).is_none()
            && number_in(start).and(number_in(end)).is_some()
            && matches!(
                (strand, phase),
                ([b'+' | b'-' | b'.' | b'?'], [b'0'..=b'2' | b'.'])
            )
    })
}

pub fn locate(row: &[u8]) -> Result<Locus<'_>, Fault> {
    let Some([name, _, _, start, end]) = first_cells(row) else {
        return Err(Cause::Short.fault(format!(
            "a row of GFF has its ends in columns 4 and 5, between tabs, but this is {}",
            quoted(row)
        )));
    };
    let (start, end) = (position(start, "start")?, position(end, "end")?);
    check_order(start, end)?;
    let before = start
        .checked_sub(1)
        .ok_or_else(|| Cause::End.fault("the start is 0, but GFF counts from 1"))?;
    Locus::new(name, before, end)
}

/// Where the sequences start that may follow the rows.
pub fn start_of_sequences(text: &[u8]) -> Option<usize> {
    let mut start = 0;
    for line in lines::split(text) {
        if line.starts_with(b"##FASTA") || line.starts_with(b">") {
            return Some(start);
        }
        start += line.len() + 1;
    }
    None
}

/// The circular sequences so far. A row that crosses the origin of one has an end beyond its length.
#[derive(Default)]
pub struct Circles {
    lengths: HashMap<Vec<u8>, u64>,
}

impl Circles {
    /// Refuses such a row if it counts. As two intervals, it would meet some queries twice.
    pub fn check(
        &mut self,
        chunk: &Chunk,
        file: &str,
        counts: impl Fn(&[u8]) -> bool,
    ) -> Result<()> {
        let circular = memmem::Finder::new("Is_circular=true");
        if self.lengths.is_empty() && circular.find(&chunk.text).is_none() {
            return Ok(());
        }
        let rows = || {
            let lines = lines::split(&chunk.text).zip(chunk.first_line..);
            lines
                .filter_map(|(line, number)| Some((line, locate(cells::data(line)?).ok()?, number)))
        };
        for (_, locus, _) in rows().filter(|(line, ..)| circular.find(line).is_some()) {
            self.lengths.entry(locus.name.into()).or_insert(locus.end);
        }
        for (line, Locus { name, end, .. }, number) in rows() {
            if let Some(length) = self
                .lengths
                .get(name)
                .filter(|&&length| end > length && counts(line))
            {
                bail!(
                    "{}: the end, {end}, is past the origin of the circular sequence {}, which has {length} bases. \
                     Split the row there, or add --as-is to read the sequence as a straight one",
                    place(file, number),
                    quoted(name)
                );
            }
        }
        Ok(())
    }
}
