//! The rows of INTERVALS, held in memory.

use std::mem;

use anyhow::{Result, ensure};
use zipseg_jobs::{Item, MOST_ROWS, Names, Query, Rows};

use super::spelling::Spellings;
use crate::messages::console;
use crate::read::{Batch, Needs, Seen, Source, Strand, Texts, Weights, make_room_for};

#[derive(Default)]
pub struct Loaded {
    pub file: String,
    pub names: Names,
    /// Empty for genome files, whose names are not typed by people.
    spellings: Spellings,
    /// Those that are not empty, in file order. There is a group for each name, or each of its strands.
    pub intervals: Rows,
    has_strands: bool,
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

/// The group of a row whose name has this number. It has none if its strand matters and is not known.
#[inline]
pub fn group_of(name: Option<u32>, strand: Option<&Option<Strand>>) -> u32 {
    let group = strand.map_or(name, |strand| Some(2 * name? + (*strand)? as u32));
    group.unwrap_or(Query::NO_GROUP)
}

impl Loaded {
    pub fn load(source: Source, needs: Needs) -> Result<Self> {
        let (file, advice, is_table) = (
            source.name.clone(),
            source.advice_on_empty_rows,
            source.width.is_some(),
        );
        let mut loaded = Self {
            file: file.clone(),
            ..Self::default()
        };
        let mut batches = Some(source.expected_batches());
        let append = |batch| {
            loaded.append(batch)?;
            batches.take().inspect(|&it| loaded.make_room_for(it));
            Ok(())
        };
        let shorten = |mut batch: Batch| {
            if needs.only_union {
                batch.unite_rows();
            }
            batch
        };
        let seen = source.read(shorten, append)?;
        loaded.weights.check_exact()?;
        loaded.add_idle_groups();
        loaded.intervals.group_count = loaded.names.len() << u8::from(loaded.has_strands);
        if is_table {
            loaded.spellings = Spellings::of(&loaded.names, &file);
        }
        if loaded.rows == 0 {
            console::warn(format_args!("{file} has no rows"));
        }
        Ok(Self {
            empty_rows: EmptyRows { file, seen, advice },
            ..loaded
        })
    }

    /// Hands the intervals and their weights over to the engine.
    pub fn take(&mut self) -> (Rows, zipseg_jobs::Weights) {
        console::stage("Indexing".into(), None);
        (mem::take(&mut self.intervals), self.weights.take(self.rows))
    }

    fn make_room_for(&mut self, batches: usize) {
        make_room_for(&mut self.intervals.items, batches);
        make_room_for(&mut self.intervals.groups, batches);
        make_room_for(&mut self.weights.units, batches);
        make_room_for(&mut self.weights.floats, batches);
        self.texts.make_room_for(batches);
    }

    /// Gives an empty group to each name whose rows were all dropped, where it first appeared.
    fn add_idle_groups(&mut self) {
        let (dropped, places) = mem::take(&mut self.dropped);
        if dropped.iter().all(|name| self.names.find(name).is_some()) {
            return;
        }
        let (kept, mut numbers) = (mem::take(&mut self.names), Vec::new());
        let mut idle = (dropped.iter().zip(places))
            .filter(|(name, _)| kept.find(name).is_none())
            .peekable();
        for place in 0..=kept.len() {
            while let Some((name, _)) = idle.next_if(|&(_, own)| own == place) {
                self.names.intern(name);
            }
            if place < kept.len() {
                numbers.push(self.names.intern(kept.get(place)));
            }
        }
        let strands = 1 + u32::from(self.has_strands);
        for group in &mut self.intervals.groups {
            *group = numbers[(*group / strands) as usize] * strands + *group % strands;
        }
    }

    /// The numbers of the names that queries in `file` give.
    pub fn find_names(&self, names: &Names, file: &str) -> Vec<Option<u32>> {
        let mut numbers = Vec::with_capacity(names.len());
        self.names.find_each(names.iter(), |it| numbers.push(it));
        for (name, _) in names
            .iter()
            .zip(&numbers)
            .filter(|(_, number)| number.is_none())
        {
            self.spellings.check_stranger(name, file, &self.names);
        }
        numbers
    }

    fn append(&mut self, batch: Batch) -> Result<()> {
        let (file, rows) = (&self.file, self.rows + batch.entries());
        let Rows { items, groups, .. } = &mut self.intervals;
        let most = rows.max(items.len() + batch.rows.len());
        ensure!(most <= MOST_ROWS, "{file} has more than {MOST_ROWS} rows");
        let (known, mut names) = (self.names.len(), Vec::with_capacity(batch.names.len()));
        self.names
            .intern_each(batch.names.iter(), |it| names.push(it));
        // New names get rising numbers, so each tells how many there were by then.
        let (mut counted, mut place) = (0, known);
        for (name, &before) in batch.dropped.0.iter().zip(&batch.dropped.1) {
            place = (names[counted..before].iter())
                .fold(place, |place, &name| place.max(name as usize + 1));
            counted = before;
            self.dropped.0.intern(name);
            self.dropped.1.resize(self.dropped.0.len(), place);
        }
        self.has_strands |= !batch.strands.is_empty();
        for row in batch.rows.iter().filter(|row| !row.span.is_empty()) {
            let group = group_of(
                Some(names[row.name as usize]),
                batch.strands.get(row.entry as usize),
            );
            if group != Query::NO_GROUP {
                groups.push(group);
                items.push(Item {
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
