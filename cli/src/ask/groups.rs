//! Jobs without queries. One thread walks along the groups, and all write its rows as text.

use std::io;
use std::path::Path;

use anyhow::Result;
use jiff::tz::TimeZone;
use zipseg_jobs::{Axis, Intervals, Span, Sum, border};

use super::loaded::{Loaded, warn_of_empty_rows};
use crate::args::Amount;
use crate::messages::console;
use crate::print::plot::{Plot, Target};
use crate::print::{self, Line, Lines, Out, Style};
use crate::read::{self, Asking, Inputs, Needs, Options, Weights, pipeline};
use crate::understand::group;
use crate::understand::number::Number;

/// Another thread frees a batch, and the allocator is slow to use large ones again.
const ROWS_PER_BATCH: usize = 2048;

pub struct Groups {
    pub intervals: Loaded,
    pub style: Style,
    /// The key of `Asking::Origin`.
    pub origin: Option<i64>,
    /// That of a table, as it is printed.
    pub header: Option<Vec<u8>>,
    /// Whether a closed pipe is no reason to stop.
    wants_a_plot: bool,
    group_columns: Vec<String>,
}

/// The start, the end and any sum of a row.
pub type Cells = ([Option<i128>; 2], Option<Sum>);

/// Some rows, which it gives to a printer.
type Batch<'a> = Box<dyn FnOnce(&mut Printer) -> io::Result<()> + Send + 'a>;

pub struct Printer<'a> {
    groups: &'a Groups,
    lines: Lines<'a>,
    /// The group of the next line, and its name as it starts each.
    group: Option<usize>,
    prefix: Vec<u8>,
}

impl Groups {
    pub fn load(path: &Path, needs: Needs, asking: Asking, options: &Options) -> Result<Self> {
        let Inputs {
            intervals,
            queries,
            style,
            group_columns,
        } = read::open(path, needs, asking, options)?;
        let mut origin = None;
        if let Some(point) = queries {
            let keep = |key| {
                origin = key;
                Ok(())
            };
            point.read(|batch| border(batch.rows[0].span.start()), keep)?;
        }
        let header = intervals.header.clone();
        let intervals = Loaded::load(intervals, needs)?;
        warn_of_empty_rows(&[&intervals.empty_rows]);
        Ok(Self {
            intervals,
            style,
            origin,
            header,
            wants_a_plot: false,
            group_columns,
        })
    }

    /// The axis to hold an amount against. A table without rows has no kind of ends, so any suits it.
    pub fn axis_for(&self, amount: &Amount) -> Axis {
        if self.intervals.rows == 0 && self.style.is_table {
            amount.own_axis()
        } else {
            self.style.axis
        }
    }

    /// Hands the intervals over to the engine.
    pub fn sorted(&mut self) -> Intervals {
        let (rows, weights) = self.intervals.take();
        Intervals::new(rows, weights, self.style.axis)
    }

    /// Prints the `cells` of the `rows` of each group. `columns` is what follows the ends in the header
    /// of a table.
    pub fn print<R: IntoIterator<Item: Send, IntoIter: Send>>(
        &self,
        columns: &str,
        out: Out,
        rows: impl Fn(usize) -> R + Sync,
        cells: impl Fn(R::Item) -> Cells + Sync,
    ) -> Result<()> {
        self.print_with(columns, out, rows, |row, printer| {
            let (ends, sum) = cells(row);
            match (printer.line(ends), sum) {
                (line, Some(sum)) => line
                    .number(Number::of_sum(sum, self.intervals.weights.scale))
                    .end(),
                (line, None) => line.end(),
            }
        })
    }

    /// The same, where `print` writes the line of a row.
    pub fn print_with<R: IntoIterator<Item: Send, IntoIter: Send>>(
        &self,
        columns: &str,
        out: Out,
        rows: impl Fn(usize) -> R + Sync,
        print: impl Fn(R::Item, &mut Printer) -> io::Result<()> + Sync,
    ) -> Result<()> {
        let (groups, print) = (0..self.intervals.names.len(), &print);
        let mut groups = groups
            .map(|group| (group, rows(group).into_iter()))
            .peekable();
        self.print_batches(columns, out, &mut || {
            let mut batch = Vec::with_capacity(ROWS_PER_BATCH);
            while batch.len() < ROWS_PER_BATCH
                && let Some((group, rows)) = groups.peek_mut()
            {
                match rows.next() {
                    Some(row) => batch.push((*group, row)),
                    None => drop(groups.next()),
                }
            }
            console::advance_to(batch.last()?.0 as u64);
            Some(Box::new(move |printer| {
                (batch.into_iter()).try_for_each(|(group, row)| {
                    printer.turn_to(group);
                    print(row, printer)
                })
            }))
        })
    }

    fn print_batches<'a>(
        &self,
        columns: &str,
        out: Out,
        next: &mut (dyn FnMut() -> Option<Batch<'a>> + Send),
    ) -> Result<()> {
        let (style, mut header) = (self.style, Vec::new());
        if style.is_table {
            (self.group_columns.iter())
                .for_each(|name| style.push_name(style.separator(), &mut header, name.as_bytes()));
            header.extend(format!("start,end{columns}\n").bytes());
        }
        let total = self.intervals.names.len() as u64;
        console::stage("Answering".into(), (total > 1).then_some(total));
        let work = |batch: Batch| {
            let text = Vec::with_capacity(32 * ROWS_PER_BATCH);
            let mut printer = Printer {
                groups: self,
                lines: Lines::unlimited(text, style),
                group: None,
                prefix: Vec::new(),
            };
            batch(&mut printer)?;
            Ok(printer.lines.text)
        };
        let mut write = |text: Vec<u8>| {
            console::make_way_for_results();
            Ok(out.write_all(&text)?)
        };
        match write(header).and_then(|()| pipeline::run(|| Ok(next()), work, write)) {
            Err(error)
                if self.wants_a_plot
                    && error
                        .downcast_ref::<io::Error>()
                        .is_some_and(print::is_closed_pipe) =>
            {
                Ok(())
            }
            outcome => outcome,
        }
    }

    /// Starts a plot. It comes before [`sorted`](Self::sorted).
    pub fn plot<'a>(
        &mut self,
        target: Target,
        zone: Option<&TimeZone>,
        weight: Option<&str>,
    ) -> Plot<'a> {
        self.wants_a_plot = true;
        // A bedGraph brings its own.
        let Weights { units, floats, .. } = &self.intervals.weights;
        let weight = weight.or((units.len() + floats.len() > 0).then_some("4"));
        let mut spans = self.intervals.intervals.items.iter().map(|item| item.span);
        Plot::new(
            target,
            &self.intervals.file,
            &mut spans,
            self.style,
            zone,
            weight,
        )
    }

    /// Saves a plot of the `sums` along each group.
    pub fn draw<I: Iterator<Item = (Span, Sum)>>(
        &self,
        mut plot: Plot,
        intervals: &Intervals,
        sums: impl Fn(usize) -> I,
    ) -> Result<()> {
        let Loaded { names, weights, .. } = &self.intervals;
        for (group, name) in names.iter().enumerate() {
            if let Some(extent) = intervals.extent(group) {
                let mut sums =
                    sums(group).map(|(span, sum)| (span, Number::of_sum(sum, weights.scale)));
                plot.add(group::shown(name), extent, &mut sums);
            }
        }
        plot.save()
    }
}

impl<'a> Printer<'a> {
    fn turn_to(&mut self, group: usize) {
        let Groups {
            intervals,
            style,
            group_columns,
            ..
        } = self.groups;
        if self.group.replace(group) != Some(group) && !(style.is_table && group_columns.is_empty())
        {
            self.prefix.clear();
            style.push_name(
                style.separator(),
                &mut self.prefix,
                intervals.names.get(group),
            );
        }
    }

    /// Starts a line with the group and these ends.
    pub fn line(&mut self, [start, end]: [Option<i128>; 2]) -> Line<'_, 'a> {
        let Lines {
            text,
            style,
            separator,
            ..
        } = &mut self.lines;
        text.extend_from_slice(&self.prefix);
        style.push_key(text, start);
        text.push(*separator);
        style.push_key(text, end);
        Line(&mut self.lines)
    }
}
