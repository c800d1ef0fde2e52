//! Loads the intervals, then streams the queries past them.

use std::sync::{Arc, OnceLock};
use std::{io, mem};

use anyhow::{Result, bail};
use zipseg_jobs::{Intervals, Job, Length, Overlap, Query, Rows, Weights};

use super::asked::{Asked, Reply};
use super::loaded::{EmptyRows, Loaded, warn_of_empty_rows};
use super::strangers::Strangers;
use crate::args::{Meetings, Queries};
use crate::messages::{Usage, console};
use crate::print::{Lines, MOST_BUFFERED, Out, Style};
use crate::read::options::Format;
use crate::read::{
    self, Asking, Batch, Inputs, Needs, Options, Role, Source, Text, Texts, pipeline,
};

pub struct Join {
    pub intervals: Loaded,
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
    /// Whether `1` may stand for `chr1`.
    respells: bool,
}

/// The answers to a batch, of which it prints one.
type Answers<'a> = Box<dyn Fn(Reply) -> io::Result<()> + Send + 'a>;

/// What a thread has made of a batch.
struct Answered<'a> {
    /// The lines above its first row, and whether it has a row.
    preamble: (Vec<u8>, bool),
    text: Vec<u8>,
    strangers: Strangers,
    /// The first query whose lines did not fit in the text, and what it takes to go on from there.
    rest: Option<(usize, Asked, Answers<'a>)>,
}

impl Join {
    pub fn load(args: &Queries, needs: Needs) -> Result<Self> {
        Self::load_with(args, needs, Text::Whole)
    }

    pub fn for_meetings(args: &Meetings, needs: Needs, text: Text) -> Result<(Self, Overlap)> {
        let mut join = Self::load_with(&args.queries, needs, text)?;
        if let Some(pad) = &args.pad {
            join.pad = match pad.along(join.style.axis, "--pad") {
                // Tables without rows have no kind of ends, so any length suits them.
                Err(_) if join.intervals.rows == 0 && join.style.is_table => None,
                length => Some(length?).filter(|&length| length != Length::ZERO),
            };
        }
        let overlap = args.overlap(join.style.axis);
        Ok((join, overlap))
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
        } = read::open(
            &args.intervals,
            Needs {
                strand,
                each_group: args.each_group,
                idle_groups: args.each_group,
                ..needs
            },
            asking,
            &Options {
                of_queries: args.columns.clone(),
                ..args.options.clone()
            },
        )?;
        let (columns, width) = (
            intervals.header.clone().unwrap_or_default(),
            intervals.width,
        );
        let intervals = Loaded::load(intervals, needs)?;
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
            respells: !args.options.as_is,
        })
    }

    /// The rows of the intervals, for a job that prints them.
    pub fn take_texts(&mut self) -> Texts {
        mem::take(&mut self.intervals.texts)
    }

    /// Makes a job of the intervals, and has `print` write its answer to each query, in their order.
    /// `columns` is what the answers add to the header of a table.
    pub fn run<J: Job>(
        self,
        make: impl FnOnce(Intervals) -> J + Send,
        columns: &[u8],
        out: Out,
        print: impl Fn(J::Answer<'_>, Reply) -> io::Result<()> + Sync,
    ) -> Result<()> {
        let axis = self.style.axis;
        let make = move |rows, weights| make(Intervals::new(rows, weights, axis));
        self.run_unsorted(make, columns, out, print)
    }

    /// As [`run`](Self::run), for a job that sorts the rows itself.
    pub fn run_unsorted<J: Job>(
        self,
        make: impl FnOnce(Rows, Weights) -> J + Send,
        columns: &[u8],
        out: Out,
        print: impl Fn(J::Answer<'_>, Reply) -> io::Result<()> + Sync,
    ) -> Result<()> {
        let (job, print) = (OnceLock::new(), &print);
        let prepare = Box::new(|rows, weights| {
            job.get_or_init(|| make(rows, weights));
        });
        let outcome = self.stream(prepare, columns, out, &|queries| {
            let answers = job.get().expect("the job is made first").answer(queries);
            Box::new(move |reply| print(answers[reply.index].clone(), reply))
        });
        // The process is about to end, which frees memory much faster than dropping does.
        mem::forget(job);
        outcome
    }

    fn stream<'a>(
        self,
        prepare: Box<dyn FnOnce(Rows, Weights) + Send + '_>,
        columns: &[u8],
        out: Out,
        answer: &(dyn Fn(&[Query]) -> Answers<'a> + Sync),
    ) -> Result<()> {
        let Self {
            mut intervals,
            style,
            queries,
            each_group,
            pad,
            mut keeps_header,
            respells,
            ..
        } = self;
        let (rows, weights) = intervals.take();
        let prepare = || {
            prepare(rows, weights);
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
        let work = |batch: Arc<Batch>, group: Option<u32>| {
            let mut prefix = Vec::new();
            let mut names = match group {
                Some(number) => {
                    style.push_name(separator, &mut prefix, intervals.names.get(number as usize));
                    vec![group; batch.names.len()]
                }
                None => intervals.find_names(&batch.names, &file),
            };
            let strangers = Strangers::resolve(&batch, &mut names, &intervals.names, respells);
            let text = Vec::with_capacity(batch.texts.bytes() + 8 * batch.rows.len());
            let asked = Asked {
                batch,
                prefix,
                pad,
                names,
                start_shift,
            };
            let (answers, mut lines) = (
                answer(&asked.queries()),
                Lines {
                    text,
                    style,
                    separator,
                    out: None,
                    room: MOST_BUFFERED,
                },
            );
            let first_unanswered = (0..asked.len()).find(|&index| {
                let before = lines.text.len();
                answers(Reply {
                    index,
                    asked: &asked,
                    lines: &mut lines,
                })
                .inspect_err(|_| lines.text.truncate(before))
                .is_err()
            });
            Answered {
                preamble: (asked.batch.preamble.clone(), asked.len() > 0),
                text: lines.text,
                strangers,
                rest: first_unanswered.map(|first| (first, asked, answers)),
            }
        };
        let mut strangers = Strangers::default();
        let print = |answered: Answered| {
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
                room: MOST_BUFFERED,
            };
            if let Some((first, asked, answers)) = rest {
                (first..asked.len()).try_for_each(|index| {
                    answers(Reply {
                        index,
                        asked: &asked,
                        lines: &mut lines,
                    })
                })?;
            }
            let text = lines.text;
            Ok(out.write_all(&text)?)
        };
        let seen = if each_group.is_some() {
            let mut batches = Vec::new();
            let seen = queries.read_after(prepare, Arc::new, |batch| {
                batches.push(batch);
                Ok(())
            })?;
            let of_group = |group| batches.iter().map(move |batch| (Arc::clone(batch), group));
            let mut all = (0..intervals.names.len() as u32).flat_map(of_group);
            pipeline::run(
                || Ok(all.next()),
                |(batch, group)| Ok(work(batch, Some(group))),
                print,
            )?;
            seen
        } else {
            queries.read_after(prepare, |batch| work(Arc::new(batch), None), print)?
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
        strangers.tell([&intervals.file, &file], &intervals.names, are_typed);
        Ok(())
    }
}
