//! Loads the intervals, then streams the queries past them.

use std::sync::{Arc, OnceLock};
use std::{io, mem};

use anyhow::{Result, bail};
use rayon::prelude::*;

use super::asked::{Asked, Query};
use super::lines::Lines;
use super::strangers::Strangers;
use crate::args::{Meetings, Queries};
use crate::console;
use crate::error::Usage;
use crate::index::{self, Purpose};
use crate::input::options::Format;
use crate::input::{self, Asking, Batch, Inputs, Needs, Role, Source, Text, Texts, pipeline};
use crate::intervals::{EmptyRows, Intervals, warn_of_empty_rows};
use crate::measure::Length;
use crate::output::Out;
use crate::style::Style;

pub struct Join {
    pub intervals: Intervals,
    pub style: Style,
    /// The names of the intervals' columns, if the output has a header.
    pub columns: Vec<u8>,
    /// The number of those columns.
    pub width: usize,
    queries: Source,
    /// The columns of groups, if each query is asked of every group.
    each_group: Option<Vec<String>>,
    pad: Option<Length>,
    keeps_header: bool,
}

/// What a thread has made of a batch.
struct Answered<'a, T> {
    /// The lines above its first row, and whether it has a row.
    preamble: (Vec<u8>, bool),
    text: Vec<u8>,
    strangers: Strangers,
    /// The first query whose lines did not fit in the text, and what it takes to go on from there.
    rest: Option<(usize, Asked<'a>, T)>,
}

impl Join {
    pub fn load(args: &Queries, needs: Needs) -> Result<Self> {
        Self::load_with(args, needs, Text::Whole)
    }

    pub fn for_meetings(args: &Meetings, needs: Needs, text: Text) -> Result<Self> {
        let mut join = Self::load_with(&args.queries, needs, text)?;
        if let Some(pad) = &args.pad {
            join.pad = match pad.along(join.style.axis, "--pad") {
                // Tables without rows have no kind of ends, so any length suits them.
                Err(_) if join.intervals.rows == 0 && join.style.is_table => None,
                length => Some(length?).filter(|&length| length != Length::ZERO),
            };
        }
        Ok(join)
    }

    /// For a job whose output is a file of the same format as the queries.
    pub fn keep_header(&mut self, keeps: bool) -> Result<()> {
        let name = &self.queries.name;
        match (keeps, self.queries.format) {
            (true, None) => bail!(Usage(format!(
                "--keep-header is for genome files, but {name} is read as a table"
            ))),
            (false, Some(Format::Vcf)) => console::note(format_args!(
                "the header of {name} is left out. --keep-header keeps it, so that the output is a VCF"
            )),
            _ => {}
        }
        self.keeps_header = keeps;
        Ok(())
    }

    /// `text` is what is needed of the queries' rows.
    pub fn load_with(args: &Queries, needs: Needs, text: Text) -> Result<Self> {
        let strand = args.same_strand;
        let of_queries = Needs {
            role: Role::Queries,
            text,
            strand,
            ..Needs::default()
        };
        let asking = match &args.queries {
            Some(path) => Asking::File(path, of_queries),
            None if !args.at.is_empty() => Asking::Points(&args.at),
            None if !args.region.is_empty() => Asking::Regions(&args.region, of_queries),
            None => bail!(Usage(
                "there is nothing to ask. Give a file of QUERIES, --at POINT or --region REGION"
                    .into()
            )),
        };
        let Inputs {
            intervals,
            queries,
            style,
            group_columns,
        } = input::open(
            &args.intervals,
            Needs {
                strand,
                each_group: args.each_group,
                idle_groups: args.each_group,
                ..needs
            },
            asking,
            &args.options,
        )?;
        let (columns, width) = (
            intervals.header.clone().unwrap_or_default(),
            intervals.width,
        );
        let intervals = Intervals::load(intervals)?;
        let first_row = || {
            intervals
                .texts
                .first()
                .map(|row| row.split(|&byte| byte == b'\t').count())
        };
        let width = width.or_else(first_row).unwrap_or(3);
        Ok(Self {
            intervals,
            style,
            columns,
            width,
            queries: queries.expect("something was asked"),
            each_group: args.each_group.then_some(group_columns),
            pad: None,
            keeps_header: false,
        })
    }

    /// The rows of the intervals, for a job that prints them.
    pub fn take_texts(&mut self) -> Texts {
        mem::take(&mut self.intervals.texts)
    }

    /// Runs `answer` on each query, and prints in their order. `columns` is what the answers add to
    /// the header of a table.
    pub fn each_query(
        self,
        purpose: Purpose,
        columns: &[u8],
        out: Out,
        answer: impl Fn(Query) -> io::Result<()> + Sync,
    ) -> Result<()> {
        self.each_batch(purpose, columns, out, |_| (), |(), query| answer(query))
    }

    /// As `each_query`, with what `prepare` has worked out for the query's batch.
    pub fn each_batch<T: Send>(
        self,
        purpose: Purpose,
        columns: &[u8],
        out: Out,
        prepare: impl Fn(&Asked) -> T + Sync,
        answer: impl Fn(&T, Query) -> io::Result<()> + Sync,
    ) -> Result<()> {
        let Self {
            mut intervals,
            style,
            queries,
            each_group,
            pad,
            mut keeps_header,
            ..
        } = self;
        let groups = mem::take(&mut intervals.groups).into_par_iter();
        let build = |items| index::build(items, &intervals.weights, style.axis, purpose);
        let (trees, nothing) = (OnceLock::new(), build(Vec::new())?);
        let build_trees = || {
            console::stage("Indexing".into(), None);
            let built = groups.map(build).collect::<Result<Vec<_>>>()?;
            trees.get_or_init(|| built);
            console::make_way_for_results();
            Ok(())
        };

        let separator = if queries.header.is_some() {
            b','
        } else {
            b'\t'
        };
        if let Some(header) = &queries.header {
            let comma = if columns.is_empty() { "" } else { "," };
            let mut groups = Vec::new();
            (each_group.iter().flatten())
                .for_each(|name| style.push_name(separator, &mut groups, name.as_bytes()));
            out.write_all(&[&groups, &header[..], comma.as_bytes(), columns, b"\n"].concat())?;
        }
        let (file, are_typed, start_shift) = (
            queries.name.clone(),
            queries.is_typed(),
            queries.start_shift,
        );
        let advice = queries.advice_on_empty_rows;
        let work = |batch: Arc<Batch>, group: Option<usize>| {
            let find = |name| group.or_else(|| intervals.find_name(name, &file));
            let (names, mut prefix) = (batch.names.iter().map(find).collect(), Vec::new());
            if let Some(group) = group {
                style.push_name(separator, &mut prefix, intervals.names.get(group));
            }
            let text = Vec::with_capacity(batch.texts.bytes() + 8 * batch.rows.len());
            let asked = Asked {
                batch,
                prefix,
                pad,
                names,
                trees: trees.get().expect("the trees are built first"),
                nothing: &*nothing,
                start_shift,
            };
            let (prepared, mut lines) = (
                prepare(&asked),
                Lines {
                    text,
                    style,
                    separator,
                    out: None,
                },
            );
            let first_unanswered = (0..asked.len()).find(|&index| {
                let before = lines.text.len();
                answer(&prepared, asked.query(index, &mut lines))
                    .inspect_err(|_| lines.text.truncate(before))
                    .is_err()
            });
            let strangers = Strangers::among(&asked, &intervals.names);
            Answered {
                preamble: (asked.batch.preamble.clone(), asked.len() > 0),
                text: lines.text,
                strangers,
                rest: first_unanswered.map(|first| (first, asked, prepared)),
            }
        };
        let mut strangers = Strangers::default();
        let print = |answered: Answered<T>| {
            let Answered {
                preamble: (preamble, has_rows),
                text,
                strangers: later,
                rest,
            } = answered;
            strangers.append(later);
            if keeps_header {
                out.write_all(&preamble)?;
                keeps_header = !has_rows;
            }
            let mut lines = Lines {
                text,
                style,
                separator,
                out: Some(&mut *out),
            };
            if let Some((first, asked, prepared)) = rest {
                (first..asked.len())
                    .try_for_each(|index| answer(&prepared, asked.query(index, &mut lines)))?;
            }
            let text = lines.text;
            Ok(out.write_all(&text)?)
        };
        let seen = if each_group.is_some() {
            let mut batches = Vec::new();
            let seen = queries.read_after(build_trees, Arc::new, |batch| {
                batches.push(batch);
                Ok(())
            })?;
            let of_group = |group| batches.iter().map(move |batch| (Arc::clone(batch), group));
            let mut all = (0..intervals.names.len()).flat_map(of_group);
            pipeline::run(
                || Ok(all.next()),
                |(batch, group)| Ok(work(batch, Some(group))),
                print,
            )?;
            seen
        } else {
            queries.read_after(build_trees, |batch| work(Arc::new(batch), None), print)?
        };
        // With padding, an empty query has a length.
        let seen = seen.filter(|_| pad.is_none());
        out.flush()?;

        warn_of_empty_rows(&[
            &intervals.empty_rows,
            &EmptyRows {
                file: file.clone(),
                seen,
                advice,
            },
        ]);
        strangers.warn([&intervals.file, &file], &intervals.names, are_typed);
        // The process is about to end, which frees memory much faster than dropping does.
        mem::forget(trees);
        Ok(())
    }
}
