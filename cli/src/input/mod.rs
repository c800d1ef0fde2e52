//! From files to batches of rows.
//!
//! `file` undoes compression and encoding, and `lines` cuts the text into chunks. `bed` and `table`
//! parse each chunk into a `Batch`, side by side, and `pipeline` keeps the batches in order.

mod batch;
pub mod bed;
pub mod file;
mod format;
mod lines;
mod options;
mod pipeline;
pub mod table;

use std::path::Path;

use anyhow::{Result, bail};

pub use self::batch::{Batch, Names, Texts, Weights};
use self::bed::Bed;
use self::file::Input;
pub use self::format::Format;
pub use self::options::Options;
use self::table::{Points, Role, Table};
use crate::axis::Axis;
use crate::error::Usage;

/// What a command needs of each row, beyond its group and its span.
#[derive(Clone, Copy, Default)]
pub struct Needs<'a> {
    pub text: bool,
    pub weight: Option<&'a str>,
}

impl Needs<'_> {
    pub const TEXT: Self = Self {
        text: true,
        weight: None,
    };
}

/// Rows that are ready to be read.
pub enum Source {
    Bed(Bed),
    Table(Box<Table>, Axis),
    Points(Batch),
}

impl Source {
    pub fn name(&self) -> &str {
        match self {
            Self::Bed(bed) => bed.name(),
            Self::Table(table, _) => table.name(),
            Self::Points(_) => "--at",
        }
    }

    /// The header of a table, as it is printed.
    pub fn header(&self) -> Option<Vec<u8>> {
        match self {
            Self::Table(table, _) => Some(table.header_text()),
            Self::Bed(_) | Self::Points(_) => None,
        }
    }

    /// Runs `work` on the batches in parallel, and gives its results to `sink` in file order.
    pub fn read<T: Send>(
        self,
        work: impl Fn(Batch) -> T + Sync,
        mut sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        match self {
            Self::Bed(bed) => bed.read(work, sink),
            Self::Table(table, axis) => table.read(axis, work, sink),
            Self::Points(batch) => sink(work(batch)),
        }
    }
}

/// Opens INTERVALS for a command that takes no queries.
pub fn open(path: &Path, needs: Needs, options: &Options) -> Result<(Source, Axis)> {
    let input = Input::open(path, options.encoding)?;
    match format::detect(&input, Role::Intervals, options).unwrap_or(Format::Bed) {
        Format::Bed => Ok((
            Source::Bed(Bed::new(input, needs, options)?),
            Axis::Position,
        )),
        Format::Table => {
            let table = Table::survey(input, Role::Intervals, needs, options)?;
            let axis = table::common_axis(&[table.findings()])?;
            Ok((Source::Table(table.into(), axis), axis))
        }
    }
}

/// Opens INTERVALS and QUERIES, which share one axis.
pub fn open_with_queries(
    paths: [&Path; 2],
    needs: Needs,
    options: &Options,
) -> Result<(Source, Source)> {
    if paths.iter().all(|path| file::is_standard_input(path)) {
        bail!(Usage(
            "INTERVALS and QUERIES cannot both be standard input".into()
        ));
    }
    let intervals = Input::open(paths[0], options.encoding)?;
    let queries = Input::open(paths[1], options.encoding)?;
    match format::detect_pair(&intervals, &queries, options)? {
        Format::Bed => Ok((
            Source::Bed(Bed::new(intervals, needs, options)?),
            Source::Bed(Bed::new(queries, Needs::TEXT, options)?),
        )),
        Format::Table => {
            let intervals = Table::survey(intervals, Role::Intervals, needs, options)?;
            let queries = Table::survey(queries, Role::Queries, Needs::TEXT, options)?;
            let axis = table::common_axis(&[intervals.findings(), queries.findings()])?;
            Ok((
                Source::Table(intervals.into(), axis),
                Source::Table(queries.into(), axis),
            ))
        }
    }
}

/// Opens INTERVALS, and reads the points of `--at` as its queries.
pub fn open_with_points(
    path: &Path,
    points: &[String],
    needs: Needs,
    options: &Options,
) -> Result<(Source, Source)> {
    let misused = |error| Usage(format!("{error:#}"));
    let input = Input::open(path, options.encoding)?;
    match format::detect(&input, Role::Intervals, options).unwrap_or(Format::Bed) {
        Format::Bed => {
            let bed = Bed::new(input, needs, options)?;
            Ok((
                Source::Bed(bed),
                Source::Points(bed::points(points).map_err(misused)?),
            ))
        }
        Format::Table => {
            let table = Table::survey(input, Role::Intervals, needs, options)?;
            // The table's own faults come first, since they are not faults of usage.
            table::common_axis(&[table.findings()])?;
            let points = Points::survey(points, table.findings(), options).map_err(misused)?;
            let axis =
                table::common_axis(&[table.findings(), points.findings()]).map_err(misused)?;
            let batch = points.batch(axis).map_err(misused)?;
            Ok((Source::Table(table.into(), axis), Source::Points(batch)))
        }
    }
}
