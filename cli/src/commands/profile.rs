//! `peak` and `profile`. Each group's tree is built, read and dropped in turn.

use std::io::{self, Write};
use std::mem;
use std::ops::{Bound, RangeBounds};
use std::path::Path;

use anyhow::Result;
use zipseg::{ScalarWeight, Segment, Tree};

use super::warn_of_empty_rows;
use crate::args::Load;
use crate::axis::Axis;
use crate::console;
use crate::input::{self, Needs, Source, table};
use crate::intervals::{self, Intervals, Item};
use crate::number::Number;
use crate::output::{self, Out, WholeFile};
use crate::plot::Plot;
use crate::span::{Span, Stretch, border};

pub fn peak(args: &Load, out: Out) -> Result<()> {
    let (intervals, mut printer) = load(args, out)?;
    printer.header()?;
    each_group(
        intervals,
        names_last_key(args, printer.axis),
        |name, load| printer.row(name, load.peak()),
    )
}

pub fn profile(args: &Load, plot_path: Option<&Path>, out: Out) -> Result<()> {
    let plot_file = plot_path.map(WholeFile::new).transpose()?;
    let (intervals, mut printer) = load(args, out)?;
    let mut plot = plot_file.as_ref().map(|_| {
        Plot::new(
            &intervals,
            printer.axis,
            names_last_key(args, printer.axis),
            args.weight.as_deref(),
        )
    });
    // `| head` has seen enough of the text, but the plot is still wanted.
    let tolerate = |outcome: io::Result<()>| match outcome {
        Err(error) if plot_file.is_some() && output::is_closed_pipe(&error) => Ok(()),
        outcome => outcome,
    };
    tolerate(printer.header())?;
    each_group(
        intervals,
        names_last_key(args, printer.axis),
        |name, load| {
            let mut stretches = load.profile().filter(|step| step.sum.to_f64() != 0.0);
            tolerate(stretches.try_for_each(|step| printer.row(name, step)))?;
            if let Some(plot) = &mut plot {
                plot.offer(name, load.extent(), load.peak(), load.profile());
            }
            Ok(())
        },
    )?;
    if let (Some(plot), Some(file)) = (plot, plot_file) {
        if let Some(selection) = plot.selection() {
            console::tell("note", format_args!("the plot shows {selection}"));
        }
        file.write(plot.to_svg()?.as_bytes())?;
    }
    Ok(())
}

fn load<'a>(args: &Load, out: Out<'a>) -> Result<(Intervals, Printer<'a>)> {
    let needs = Needs {
        text: false,
        weight: args.weight.as_deref(),
    };
    let (source, axis) = input::open(&args.intervals, needs, &args.options)?;
    let style = match &source {
        Source::Table(table, _) => Style::Table {
            group_column: table.group_column().map(str::to_owned),
            raw: args.options.raw,
        },
        _ => Style::BedGraph,
    };
    let intervals = Intervals::load(source)?;
    warn_of_empty_rows(
        &[(&intervals.file, intervals.empty_rows)],
        axis != Axis::Position,
    );
    Ok((
        intervals,
        Printer {
            out,
            axis,
            style,
            line: Vec::new(),
        },
    ))
}

/// Closed intervals of integers or dates give closed stretches, such as 1 to 4 and then 5 to 9.
fn names_last_key(args: &Load, axis: Axis) -> bool {
    args.options.closed && axis.is_countable()
}

/// The sums over one group, whatever the type of its weights.
trait GroupLoad {
    fn extent(&self) -> Span;
    fn peak(&self) -> Stretch;
    fn profile(&self) -> Box<dyn Iterator<Item = Stretch> + '_>;
}

/// A key that does not claim to be countable, since it may stand for a decimal or a time. A stretch
/// that follows `1.5]` then starts at `(1.5`, and not at the next float.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Step(i64);

impl zipseg::Key for Step {
    fn successor(self) -> Option<Self> {
        self.0.checked_add(1).map(Self)
    }

    fn predecessor(self) -> Option<Self> {
        self.0.checked_sub(1).map(Self)
    }

    fn highest() -> Option<Self> {
        Some(Self(i64::MAX))
    }
}

fn steps(span: Span) -> (Bound<Step>, Bound<Step>) {
    (Bound::Included(Step(span.start)), span.end.map(Step))
}

struct Weighted<W: ScalarWeight> {
    tree: Tree<Step, (), W>,
    extent: Span,
    names_last_key: bool,
}

impl<W: ScalarWeight<Sum: Into<Number>>> GroupLoad for Weighted<W> {
    fn extent(&self) -> Span {
        self.extent
    }

    fn peak(&self) -> Stretch {
        self.stretch(
            self.tree
                .peak_in(steps(self.extent))
                .expect("the extent holds a key"),
        )
    }

    fn profile(&self) -> Box<dyn Iterator<Item = Stretch> + '_> {
        Box::new(
            self.tree
                .profile(steps(self.extent))
                .map(|segment| self.stretch(segment)),
        )
    }
}

impl<W: ScalarWeight<Sum: Into<Number>>> Weighted<W> {
    fn stretch(&self, segment: Segment<Step, W::Sum>) -> Stretch {
        let start = segment.interval.start_bound().map(|step| &step.0);
        let end = segment.interval.end_bound().map(|step| &step.0);
        let inwards = |bound| i64::from(self.names_last_key && matches!(bound, Bound::Excluded(_)));
        Stretch {
            start: border(start).expect("the extent has a start") + inwards(start),
            end: border(end).map(|key| key - inwards(end)),
            sum: segment.sum.into(),
        }
    }
}

/// Visits the groups that have an interval, in order.
fn each_group(
    mut intervals: Intervals,
    names_last_key: bool,
    mut visit: impl FnMut(&[u8], &dyn GroupLoad) -> io::Result<()>,
) -> Result<()> {
    console::stage("Summing".into(), None);
    let groups = mem::take(&mut intervals.groups);
    let weights = &intervals.weights;
    for (name, items) in intervals.names.iter().zip(groups) {
        let Some(extent) = intervals::extent(&items) else {
            continue;
        };
        let load: &dyn GroupLoad = if weights.is_decimal() {
            let tree = build(items, |row| weights.decimal[row])?;
            &Weighted {
                tree,
                extent,
                names_last_key,
            }
        } else {
            // Without --weight there are no weights, and each row weighs one.
            let tree = build(items, |row| weights.whole.get(row).copied().unwrap_or(1))?;
            &Weighted {
                tree,
                extent,
                names_last_key,
            }
        };
        console::make_way_for_results();
        visit(name, load)?;
    }
    Ok(())
}

fn build<W: ScalarWeight>(
    items: Vec<Item>,
    weight: impl Fn(usize) -> W,
) -> Result<Tree<Step, (), W>> {
    let weighted = items
        .into_iter()
        .map(|item| (steps(item.span), weight(item.row as usize), ()));
    Ok(Tree::par_from_weighted(weighted)?)
}

struct Printer<'a> {
    out: Out<'a>,
    axis: Axis,
    style: Style,
    line: Vec<u8>,
}

enum Style {
    BedGraph,
    Table {
        group_column: Option<String>,
        raw: bool,
    },
}

impl Printer<'_> {
    fn header(&mut self) -> io::Result<()> {
        let Style::Table { group_column, raw } = &self.style else {
            return Ok(());
        };
        let mut line = Vec::new();
        if let Some(name) = group_column {
            table::push_cell(&mut line, name, *raw);
            line.push(b',');
        }
        line.extend_from_slice(b"start,end,sum\n");
        self.out.write_all(&line)
    }

    fn row(&mut self, name: &[u8], stretch: Stretch) -> io::Result<()> {
        let line = &mut self.line;
        line.clear();
        let separator = match self.style {
            Style::BedGraph => {
                line.extend_from_slice(name);
                line.push(b'\t');
                '\t'
            }
            Style::Table {
                group_column: Some(_),
                raw,
            } => {
                table::push_cell(line, &String::from_utf8_lossy(name), raw);
                line.push(b',');
                ','
            }
            Style::Table {
                group_column: None, ..
            } => ',',
        };
        write!(line, "{}{separator}", self.axis.show(stretch.start))?;
        if let Some(end) = stretch.end {
            write!(line, "{}", self.axis.show(end))?;
        }
        writeln!(line, "{separator}{}", stretch.sum)?;
        self.out.write_all(line)
    }
}
