//! The rows of INTERVALS, held in memory by group.

use std::mem;

use anyhow::{Result, ensure};

use crate::console;
use crate::input::{Batch, Names, Seen, Source, Strand, Texts, Weights};
use crate::span::Span;
use crate::spelling::Spellings;

/// As many as one tree holds.
const MOST_ROWS: usize = i32::MAX as usize;

#[derive(Clone, Copy)]
pub struct Item {
    pub span: Span,
    /// Its index in `texts` and `weights`.
    pub row: u32,
}

#[derive(Default)]
pub struct Intervals {
    pub file: String,
    pub names: Names,
    /// Empty for genome files, whose names are not typed by people.
    pub spellings: Spellings,
    /// The intervals that are not empty, in file order: for each name, or for each of its strands.
    pub groups: Vec<Vec<Item>>,
    pub texts: Texts,
    pub weights: Weights,
    pub rows: usize,
    pub empty_rows: EmptyRows,
    /// The groups of the rows that were dropped, and for each how many of `names` came before it.
    dropped: (Names, Vec<usize>),
}

/// The rows of one file whose start equals their end.
#[derive(Clone, Default)]
pub struct EmptyRows {
    pub file: String,
    pub seen: Option<Seen>,
    pub advice: &'static str,
}

/// The group of a row whose name has this index. `None` if its strand matters and is not known.
pub fn group_of(name: usize, strand: Option<&Option<Strand>>) -> Option<usize> {
    strand.map_or(Some(name), |strand| Some(2 * name + (*strand)? as usize))
}

impl Intervals {
    pub fn load(source: Source) -> Result<Self> {
        let (file, advice, is_table) = (
            source.name.clone(),
            source.advice_on_empty_rows,
            source.width.is_some(),
        );
        let mut intervals = Self {
            file: file.clone(),
            ..Self::default()
        };
        let seen = source.read(|batch| batch, |batch| intervals.append(batch))?;
        intervals.weights.check_exact()?;
        intervals.add_idle_groups();
        if is_table {
            intervals.spellings = Spellings::of(&intervals.names, &file);
        }
        if intervals.rows == 0 {
            console::warn(format_args!("{file} has no rows"));
        }
        Ok(Self {
            empty_rows: EmptyRows { file, seen, advice },
            ..intervals
        })
    }

    /// Gives an empty group to each name whose rows were all dropped, where it first appeared.
    fn add_idle_groups(&mut self) {
        let (dropped, places) = mem::take(&mut self.dropped);
        if dropped.iter().all(|name| self.names.find(name).is_some()) {
            return;
        }
        let (kept, mut groups) = (
            mem::take(&mut self.names),
            mem::take(&mut self.groups).into_iter(),
        );
        // Without any row it is not known whether strands matter, and two empty groups serve both ways.
        let strands = groups.len().checked_div(kept.len()).unwrap_or(2);
        let mut idle = (dropped.iter().zip(places))
            .filter(|(name, _)| kept.find(name).is_none())
            .peekable();
        for place in 0..=kept.len() {
            while let Some((name, _)) = idle.next_if(|&(_, own)| own == place) {
                self.names.intern(name);
                self.groups
                    .resize_with(strands * self.names.len(), Vec::new);
            }
            if place < kept.len() {
                self.names.intern(kept.get(place));
                self.groups.extend(groups.by_ref().take(strands));
            }
        }
    }

    /// The index of the name that a query in `file` gives.
    pub fn find_name(&self, name: &[u8], file: &str) -> Option<usize> {
        let index = self.names.find(name);
        if index.is_none() {
            self.spellings.check_stranger(name, file, &self.names);
        }
        index
    }

    fn append(&mut self, batch: Batch) -> Result<()> {
        let (file, rows) = (&self.file, self.rows + batch.entries());
        ensure!(rows <= MOST_ROWS, "{file} has more than {MOST_ROWS} rows");
        let known = self.names.len();
        let names: Vec<u32> = batch
            .names
            .iter()
            .map(|name| self.names.intern(name))
            .collect();
        // New names get rising numbers, so each tells how many there were by then.
        let (mut counted, mut place) = (0, known);
        for (name, &before) in batch.dropped.0.iter().zip(&batch.dropped.1) {
            place = (names[counted..before].iter())
                .fold(place, |place, &name| place.max(name as usize + 1));
            counted = before;
            self.dropped.0.intern(name);
            self.dropped.1.resize(self.dropped.0.len(), place);
        }
        let groups = self.names.len() * if batch.strands.is_empty() { 1 } else { 2 };
        self.groups
            .resize_with(groups.max(self.groups.len()), || Vec::with_capacity(1));
        for row in batch.rows.iter().filter(|row| !row.span.is_empty()) {
            if let Some(group) = group_of(
                names[row.name as usize] as usize,
                batch.strands.get(row.entry as usize),
            ) {
                self.groups[group].push(Item {
                    span: row.span,
                    row: self.rows as u32 + row.entry,
                });
            }
        }
        self.rows = rows;
        self.texts.append(&batch.texts);
        self.weights.append(batch.weights);
        Ok(())
    }
}

/// Gives one warning for the empty rows of all files.
pub fn warn_of_empty_rows(files: &[&EmptyRows]) {
    let found = || files.iter().filter_map(|empty| Some((empty, empty.seen?)));
    let subject = match found().map(|(_, seen)| seen.count).sum() {
        0 => return,
        1 => "1 row has its start equal to its end, so it meets".into(),
        total => format!("{total} rows have their start equal to their end, so they meet"),
    };
    let places: Vec<_> = found()
        .map(|(empty, seen)| {
            format!(
                "{} in {}, first on line {}",
                seen.count, empty.file, seen.first_line
            )
        })
        .collect();
    let advice = found()
        .map(|(empty, _)| empty.advice)
        .next()
        .unwrap_or_default();
    console::warn(format_args!(
        "{subject} nothing ({}){advice}",
        places.join("; ")
    ));
}
