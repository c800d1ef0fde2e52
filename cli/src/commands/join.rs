//! Loads the intervals, then streams the queries past them.

use std::io::{self, Write};
use std::mem;

use anyhow::Result;
use rayon::prelude::*;

use super::warn_of_empty_rows;
use crate::args::Queries;
use crate::console;
use crate::error::quoted;
use crate::input::{self, Batch, Needs, Source};
use crate::intervals::{Intervals, Item};
use crate::output::Out;
use crate::span::Span;

pub struct Join {
    pub intervals: Intervals,
    /// The header of the intervals, if they are a table.
    header: Option<Vec<u8>>,
    queries: Source,
}

impl Join {
    pub fn load(args: &Queries, needs: Needs) -> Result<Self> {
        let (intervals, queries) = match &args.queries {
            Some(queries) => {
                input::open_with_queries([&args.intervals, queries], needs, &args.options)?
            }
            None => input::open_with_points(&args.intervals, &args.at, needs, &args.options)?,
        };
        let header = intervals.header();
        Ok(Self {
            intervals: Intervals::load(intervals)?,
            header,
            queries,
        })
    }

    /// The names of the intervals' columns. BED has none.
    pub fn interval_columns(&self) -> Vec<u8> {
        self.header.clone().unwrap_or_default()
    }

    /// Turns each group into what answers for it.
    pub fn build<T: Send>(
        &mut self,
        build: impl Fn(Vec<Item>) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        console::stage("Indexing".into(), None);
        mem::take(&mut self.intervals.groups)
            .into_par_iter()
            .map(&build)
            .collect()
    }

    /// Runs `answer` on the batches in parallel, and `print` on its results in order. `columns`
    /// is what the answers add to the header of a table.
    pub fn stream<T: Send>(
        self,
        columns: &[u8],
        out: Out,
        answer: impl Fn(Asked) -> io::Result<T> + Sync,
        print: impl Fn(T, Out) -> io::Result<()> + Sync,
    ) -> Result<()> {
        let Self {
            intervals,
            header,
            queries,
        } = self;
        console::make_way_for_results();
        let separator = match queries.header() {
            Some(own) => {
                out.write_all(&[&own, &b","[..], columns, b"\n"].concat())?;
                b','
            }
            None => b'\t',
        };
        let (file, are_points) = (
            queries.name().to_owned(),
            matches!(queries, Source::Points(_)),
        );
        let mut tally = Tally::default();
        let work = |batch: Batch| {
            let groups = batch
                .names
                .iter()
                .map(|name| intervals.group_named(name, &file))
                .collect();
            let asked = Asked {
                batch,
                groups,
                separator,
            };
            (asked.tally(), answer(asked))
        };
        queries.read(work, |(part, answers)| {
            tally.add(part);
            Ok(print(answers?, out)?)
        })?;
        out.flush()?;

        let empty_rows = [
            (&*intervals.file, intervals.empty_rows),
            (&file, tally.empty_rows),
        ];
        warn_of_empty_rows(&empty_rows, header.is_some());
        if let (Some(stranger), Some(known)) = (tally.stranger, intervals.names.iter().next()) {
            let (ours, known) = (&intervals.file, quoted(known));
            if are_points {
                console::warn(format_args!(
                    "{ours} has no {stranger}. Its first name is {known}"
                ));
            } else if !tally.shares_a_name {
                console::warn(format_args!(
                    "{ours} and {file} share no name: one starts with {known}, the other with {stranger}"
                ));
            }
        }
        Ok(())
    }
}

/// A batch of queries, matched to the groups of the intervals.
pub struct Asked {
    batch: Batch,
    /// For each name in the batch, the group of intervals that has it.
    groups: Vec<Option<usize>>,
    separator: u8,
}

impl Asked {
    pub fn len(&self) -> usize {
        self.batch.rows.len()
    }

    /// The group and span of a query, unless it can meet nothing.
    pub fn get(&self, query: usize) -> Option<(usize, Span)> {
        let row = self.batch.rows[query];
        Some((self.groups[row.group as usize]?, row.span)).filter(|_| !row.span.is_empty())
    }

    /// Each group, with the indexes and spans of those of its queries that can meet something.
    pub fn by_group(&self) -> impl Iterator<Item = (usize, Vec<usize>, Vec<Span>)> {
        let mut buckets = vec![(Vec::new(), Vec::new()); self.groups.len()];
        for (query, row) in self
            .batch
            .rows
            .iter()
            .enumerate()
            .filter(|(_, row)| !row.span.is_empty())
        {
            buckets[row.group as usize].extend([(query, row.span)]);
        }
        let groups = self.groups.iter().zip(buckets);
        groups.filter_map(|(&group, (queries, spans))| Some((group?, queries, spans)))
    }

    pub fn write_line(&self, out: &mut impl Write, query: usize, answer: &[u8]) -> io::Result<()> {
        out.write_all(self.batch.texts.get(query))?;
        out.write_all(&[self.separator])?;
        out.write_all(answer)?;
        out.write_all(b"\n")
    }

    fn tally(&self) -> Tally {
        Tally {
            empty_rows: self
                .batch
                .rows
                .iter()
                .filter(|row| row.span.is_empty())
                .count(),
            shares_a_name: self.groups.iter().any(Option::is_some),
            stranger: self
                .groups
                .iter()
                .position(Option::is_none)
                .map(|name| quoted(self.batch.names.get(name))),
        }
    }
}

/// What the warnings need to know about the queries.
#[derive(Default)]
struct Tally {
    empty_rows: usize,
    shares_a_name: bool,
    /// The first name that the intervals lack.
    stranger: Option<String>,
}

impl Tally {
    fn add(&mut self, later: Self) {
        self.empty_rows += later.empty_rows;
        self.shares_a_name |= later.shares_a_name;
        self.stranger = self.stranger.take().or(later.stranger);
    }
}
