//! Tells BED from a table.

use anyhow::{Result, bail};

use super::file::Input;
use super::table::{self, Role};
use super::{Options, bed};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Bed,
    #[value(aliases = ["csv", "tsv"])]
    Table,
}

/// `None` if nothing tells, as with an empty pipe.
pub fn detect(input: &Input, role: Role, options: &Options) -> Option<Format> {
    options
        .format
        .or_else(|| by_name(input.name()))
        .or_else(|| {
            let is_bed = bed::starts_with_row(input.head())?;
            // A title such as "Plan 2024 2025" is a fine row of BED, but a header follows it.
            let is_table = !is_bed || table::has_header(input.head(), role, options);
            Some(if is_table { Format::Table } else { Format::Bed })
        })
}

pub fn detect_pair(intervals: &Input, queries: &Input, options: &Options) -> Result<Format> {
    let first = detect(intervals, Role::Intervals, options);
    let (bed, table) = match (first, detect(queries, Role::Queries, options)) {
        (Some(Format::Bed), Some(Format::Table)) => (intervals.name(), queries.name()),
        (Some(Format::Table), Some(Format::Bed)) => (queries.name(), intervals.name()),
        (first, second) => return Ok(first.or(second).unwrap_or(Format::Bed)),
    };
    bail!(
        "{bed} looks like BED and {table} like a table, but both must have the same format. \
         If they do, name it with --format bed or --format table"
    )
}

fn by_name(name: &str) -> Option<Format> {
    let name = name.to_ascii_lowercase();
    let name = name.trim_end_matches(".gz").trim_end_matches(".bgz");
    match name.rsplit_once('.')?.1 {
        "bed" | "bedgraph" | "bg" | "bdg" | "narrowpeak" | "broadpeak" => Some(Format::Bed),
        "csv" | "tsv" => Some(Format::Table),
        _ => None,
    }
}
