//! Jobs without queries. The trees of a few groups are built while those before them are read.

use std::path::Path;
use std::{io, mem};

use anyhow::Result;

use crate::amount::Amount;
use crate::axis::Axis;
use crate::console;
use crate::index::{self, Group, Purpose};
use crate::input::{self, Asking, Inputs, Needs, Options, pipeline};
use crate::intervals::{Intervals, Item, warn_of_empty_rows};
use crate::number::Number;
use crate::output::{self, Out};
use crate::span::{Span, border};
use crate::style::Style;

/// Small groups are built together, up to about this many intervals.
const TASK_SIZE: usize = 10_000;

pub struct Groups {
    pub intervals: Intervals,
    pub style: Style,
    /// The key of `Asking::Origin`.
    pub origin: Option<i64>,
    /// Whether to go on once nobody reads the output, as when a plot is still wanted.
    pub outlasts_the_reader: bool,
    /// What stands for the extent of a group without intervals. Without it, they are left out.
    pub idle_extent: Option<Span>,
    group_columns: Vec<String>,
}

/// Prints the lines of one group.
pub struct Printer<'a> {
    pub name: &'a [u8],
    /// The name as it starts each line.
    prefix: &'a [u8],
    line: &'a mut Vec<u8>,
    style: Style,
    outlasts_the_reader: bool,
    out: Out<'a>,
}

impl Groups {
    pub fn load(path: &Path, needs: Needs, asking: Asking, options: &Options) -> Result<Self> {
        let Inputs {
            intervals,
            queries,
            style,
            group_columns,
        } = input::open(path, needs, asking, options)?;
        let mut origin = None;
        if let Some(point) = queries {
            let keep = |key| {
                origin = key;
                Ok(())
            };
            point.read(|batch| border(batch.rows[0].span.start()), keep)?;
        }
        let intervals = Intervals::load(intervals)?;
        warn_of_empty_rows(&[&intervals.empty_rows]);
        Ok(Self {
            intervals,
            style,
            origin,
            outlasts_the_reader: false,
            idle_extent: None,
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

    /// Visits the groups that have an interval, in order. `columns` is what follows the ends in the
    /// header of a table.
    pub fn each(
        self,
        purpose: Purpose,
        columns: &str,
        out: Out,
        mut visit: impl FnMut(Visited, &mut Printer) -> io::Result<()> + Send,
    ) -> Result<()> {
        let Self {
            mut intervals,
            style,
            outlasts_the_reader,
            idle_extent,
            group_columns,
            ..
        } = self;
        let (mut line, mut prefix) = (Vec::new(), Vec::new());
        let start_line = |line: &mut Vec<u8>, name: &[u8]| {
            line.clear();
            if !group_columns.is_empty() || !style.is_table {
                style.push_name(style.separator(), line, name);
            }
        };
        if style.is_table {
            group_columns
                .iter()
                .for_each(|name| style.push_name(style.separator(), &mut line, name.as_bytes()));
            line.extend(format!("start,end{columns}\n").bytes());
            write(out, &line, outlasts_the_reader)?;
        }

        let total = intervals.groups.len().min(intervals.names.len());
        console::stage(
            "Answering".into(),
            Some(total as u64).filter(|&groups| groups > 1),
        );
        let mut groups = mem::take(&mut intervals.groups)
            .into_iter()
            .take(total)
            .enumerate();
        let next_task = || {
            let (mut task, mut size) = (Vec::new(), 0);
            while let Some((index, items)) = (size < TASK_SIZE).then(|| groups.next()).flatten() {
                size += items.len() + 1;
                task.push((index, items));
            }
            Ok(Some(task).filter(|task| !task.is_empty()))
        };
        let build = |task: Vec<(usize, Vec<Item>)>| -> Result<Vec<_>> {
            let build = |(index, items)| {
                Ok((
                    index,
                    index::build(items, &intervals.weights, style.axis, purpose)?,
                ))
            };
            task.into_iter().map(build).collect()
        };
        pipeline::run(next_task, build, |trees| {
            console::make_way_for_results();
            for (index, group) in trees {
                let name = intervals.names.get(index);
                start_line(&mut prefix, name);
                let mut printer = Printer {
                    name,
                    prefix: &prefix,
                    line: &mut line,
                    style,
                    outlasts_the_reader,
                    out,
                };
                if let Some(extent) = group.span().or(idle_extent) {
                    visit(
                        Visited {
                            index,
                            group: &*group,
                            extent,
                        },
                        &mut printer,
                    )?;
                }
                console::advance_to(index as u64);
                if index + 1 == total {
                    // The process is about to end, which frees memory much faster.
                    mem::forget(group);
                }
            }
            Ok(())
        })
    }
}

pub struct Visited<'a> {
    pub index: usize,
    pub group: &'a dyn Group,
    /// From the first start to the last end.
    pub extent: Span,
}

impl Printer<'_> {
    pub fn span(&mut self, span: Span, sum: Option<Number>) -> io::Result<()> {
        self.ends(self.style.ends(span), sum)
    }

    pub fn ends(&mut self, [start, end]: [Option<i128>; 2], sum: Option<Number>) -> io::Result<()> {
        let (line, style) = (&mut *self.line, self.style);
        line.clear();
        line.extend_from_slice(self.prefix);
        style.push_key(line, start);
        line.push(style.separator());
        style.push_key(line, end);
        if let Some(sum) = sum {
            line.push(style.separator());
            sum.push(line);
        }
        line.push(b'\n');
        write(self.out, line, self.outlasts_the_reader)
    }
}

fn write(out: Out, line: &[u8], outlasts_the_reader: bool) -> io::Result<()> {
    match out.write_all(line) {
        Err(error) if outlasts_the_reader && output::is_closed_pipe(&error) => Ok(()),
        outcome => outcome,
    }
}

/// The lowest and the highest key at which one of these intervals is known to start or to end.
pub fn finite_keys(items: &[Item]) -> Option<[i64; 2]> {
    let keys = |item: &Item| {
        [
            border(item.span.start()),
            border(item.span.end()).map(|_| (item.span.after() - 1) as i64),
        ]
    };
    let keys = items.iter().flat_map(keys).flatten();
    keys.map(|key| [key; 2])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}
