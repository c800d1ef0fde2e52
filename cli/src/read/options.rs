//! The flags that say how to read a file.

use std::str::FromStr;

use encoding_rs::Encoding;
use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::{Offset, TimeZone};

use crate::understand::date::{DateOrder, Zone};
use crate::understand::date_format::DateFormat;
use crate::understand::length::Unit;
use crate::understand::numeral::DecimalMark;
use crate::understand::text;

const COLUMNS: &str = "Columns of a table";
const ROWS: &str = "Which rows count";
const SPELLINGS: &str = "Dates, times and numbers in a table";
const GENOMES: &str = "BED files";
const FILES: &str = "Formats and encodings";

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Format {
    Bed,
    Vcf,
    #[value(aliases = ["gff3", "gtf"])]
    Gff,
    #[value(aliases = ["csv", "tsv"])]
    Table,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Missing {
    Running,
    Skip,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum RepeatedHour {
    Earlier,
    Later,
}

/// `COL=TEXT`
#[derive(Clone)]
pub struct Condition {
    pub column: String,
    pub pattern: String,
}

/// The columns of a table of queries, where they are not named as those of the intervals.
#[derive(Clone, Default, clap::Args)]

pub struct QueryColumns {
    /// The column of starts in QUERIES, or several joined with + [default: as --start]
    #[arg(long, value_name = "COL", requires = "queries", conflicts_with_all = ["at", "region"], help_heading = COLUMNS)]
    pub query_start: Option<String>,

    /// The column of ends in QUERIES, or several joined with + [default: as --end]
    #[arg(long, value_name = "COL", requires = "queries", conflicts_with_all = ["at", "region"], help_heading = COLUMNS)]
    pub query_end: Option<String>,

    /// In place of those, the column of points in QUERIES, or several joined with + [default: at]
    #[arg(long, value_name = "COL", requires = "queries", help_heading = COLUMNS)]
    #[arg(conflicts_with_all = ["query_start", "query_end", "at", "region"])]
    pub query_at: Option<String>,
}

impl QueryColumns {
    /// One of the flags, if any was given.
    pub fn flag(&self) -> Option<&'static str> {
        let flags = [
            ("--query-start", &self.query_start),
            ("--query-end", &self.query_end),
            ("--query-at", &self.query_at),
        ];
        flags
            .into_iter()
            .find_map(|(flag, column)| column.as_ref().and(Some(flag)))
    }
}

#[derive(Clone, Default, clap::Args)]
#[command(group = clap::ArgGroup::new("zones").multiple(true))]
pub struct Options {
    /// The column of starts. Join several with +, as in "Start date+Start time" [default: start]
    #[arg(long, value_name = "COL", help_heading = COLUMNS)]
    pub start: Option<String>,

    /// The column of ends, or several joined with + [default: end]
    #[arg(long, value_name = "COL", help_heading = COLUMNS)]
    pub end: Option<String>,

    /// In place of ends, a column of lengths such as 1:30:00, 1-02:00:00, PT90M or 1h 30m
    #[arg(long, value_name = "COL", conflicts_with = "end", help_heading = COLUMNS)]
    pub duration: Option<String>,

    /// A column that splits the rows into groups, each answered on its own. May repeat
    #[arg(long, value_name = "COL", help_heading = COLUMNS)]
    pub group: Vec<String>,

    /// Pool the rows, even if there is a column of chromosomes
    #[arg(long, conflicts_with = "group", help_heading = COLUMNS)]
    pub no_group: bool,

    /// The first row is data. Columns go by number, from 1
    #[arg(long, help_heading = COLUMNS)]
    pub no_header: bool,

    /// Intervals include their ends
    #[arg(long, help_heading = COLUMNS)]
    pub closed: bool,

    /// Positions count from 1 and include their ends, as in GFF
    #[arg(long, help_heading = COLUMNS)]
    pub from_one: bool,

    /// Keep only these rows of INTERVALS. * is any text. May repeat
    #[arg(long = "where", value_name = "COL=TEXT", help_heading = ROWS)]
    pub keep: Vec<Condition>,

    /// Drop these rows of INTERVALS. * is any text. May repeat
    #[arg(long = "where-not", value_name = "COL=TEXT", help_heading = ROWS)]
    pub drop: Vec<Condition>,

    /// What an empty start or end means, also as NA or NULL [default: running, for an end]
    #[arg(long, value_name = "HOW", help_heading = ROWS)]
    pub missing: Option<Missing>,

    /// A word or a stand-in date that means "still running" as an end. May repeat
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, help_heading = ROWS)]
    pub running: Vec<String>,

    /// Leave out rows whose ends or weight cannot be read, and count them
    #[arg(long, help_heading = ROWS)]
    pub skip_bad_rows: bool,

    /// Take the cells as they stand: pool the days, read numbers as numbers, count totals and Slurm's steps, keep 1 apart from chr1
    #[arg(long, help_heading = ROWS)]
    pub as_is: bool,

    /// The zone of times that have no offset, as UTC, +01:00 or Europe/Paris
    #[arg(long, value_name = "ZONE", help_heading = SPELLINGS)]
    #[arg(value_parser = time_zone, group = "zones", allow_hyphen_values = true)]
    pub time_zone: Option<TimeZone>,

    /// Print computed times as the zone's clocks show them, with their offset
    #[arg(long, requires = "time_zone", help_heading = SPELLINGS)]
    pub local_times: bool,

    /// Which is meant by a time that the zone's clocks show twice
    #[arg(long, value_name = "WHICH", requires = "zones", help_heading = SPELLINGS)]
    pub repeated_hour: Option<RepeatedHour>,

    /// How to read dates like 01/02/2013
    #[arg(long, value_name = "ORDER", help_heading = SPELLINGS)]
    pub date_order: Option<DateOrder>,

    /// Any other spelling of dates, in strftime codes such as %Y%m%d, %M:%S or %s, or unix-ms, unix-us, unix-ns or excel
    #[arg(long, value_name = "CODES", group = "zones", help_heading = SPELLINGS)]
    pub date_format: Option<DateFormat>,

    /// An end that is before its start is on the next day
    #[arg(long, help_heading = SPELLINGS)]
    pub overnight: bool,

    /// The unit of bare numbers in --duration
    #[arg(long, value_name = "UNIT", requires = "duration", help_heading = SPELLINGS)]
    pub duration_unit: Option<Unit>,

    /// How to read numbers like 1,234
    #[arg(long, value_name = "MARK", help_heading = SPELLINGS)]
    pub decimal_mark: Option<DecimalMark>,

    /// Each block of a BED12 row of INTERVALS is an interval of its own
    #[arg(long, help_heading = GENOMES)]
    pub split: bool,

    /// A row whose start equals its end covers the base on each side, as in bedtools
    #[arg(long, help_heading = GENOMES)]
    pub widen_empty: bool,

    /// The format of the files [default: by the name of each, or else its content]
    #[arg(long, help_heading = FILES)]
    pub format: Option<Format>,

    /// The sheet of a workbook. A second is that of QUERIES [default: the first with rows]
    #[arg(long, value_name = "NAME", help_heading = FILES)]
    pub sheet: Vec<String>,

    /// The encoding of files without a byte-order mark, as windows-1251 or shift_jis [default: UTF-8, or else a guess]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = FILES)]
    pub encoding: Option<&'static Encoding>,

    /// Put no apostrophe before text that a spreadsheet would run as a formula
    #[arg(long, help_heading = FILES)]
    pub raw: bool,

    /// Only commands with queries have these flags.
    #[arg(skip)]
    pub of_queries: QueryColumns,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bed => "BED",
            Self::Vcf => "VCF",
            Self::Gff => "GFF",
            Self::Table => "a table",
        }
    }
}

impl Options {
    /// A flag that was given and that only a table can honour.
    pub fn table_flag(&self) -> Option<&'static str> {
        let flags = [
            ("--start", self.start.is_some()),
            ("--end", self.end.is_some()),
            ("--duration", self.duration.is_some()),
            ("--group", !self.group.is_empty()),
            ("--no-group", self.no_group),
            ("--from-one", self.from_one),
            ("--closed", self.closed),
            ("--missing", self.missing.is_some()),
            ("--running", !self.running.is_empty()),
            ("--date-order", self.date_order.is_some()),
            ("--date-format", self.date_format.is_some()),
            ("--overnight", self.overnight),
            ("--decimal-mark", self.decimal_mark.is_some()),
            ("--time-zone", self.time_zone.is_some()),
        ];
        flags
            .into_iter()
            .find_map(|(flag, given)| given.then_some(flag))
    }
}

impl FromStr for Condition {
    type Err = &'static str;

    fn from_str(written: &str) -> Result<Self, Self::Err> {
        let sign = written
            .match_indices('=')
            .map(|(at, _)| at)
            .find(|&at| at > 0);
        let sign = sign.ok_or("expected a column, = and a text, as in status=cancelled")?;
        Ok(Self {
            column: written[..sign].into(),
            pattern: text::composed(text::trimmed(&written[sign + 1..])).into(),
        })
    }
}

/// By the web's names, and by Python's and Windows'.
fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let dashed = name.trim().to_ascii_lowercase().replace(['_', ' '], "-");
    let packed = dashed.replace('-', "");
    let (letters, number) = packed.split_at(packed.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
    let other = match (letters, number) {
        ("utf", "8sig" | "8bom") => "utf-8".into(),
        ("latin", _) => format!("l{number}"),
        ("iso", "2022jp") => "iso-2022-jp".into(),
        ("", "shiftjis" | "mskanji") => "sjis".into(),
        ("", "uhc") => "euc-kr".into(),
        ("", "macroman") => "mac".into(),
        ("", _) => packed
            .replacen("euc", "euc-", 1)
            .replacen("mac", "x-mac-", 1),
        _ => format!("{letters}-{number}"),
    };
    let page = || {
        let is_page = ["", "cp", "ms", "windows", "ibm"].contains(&letters);
        codepage::to_encoding_no_replacement(number.parse().ok().filter(|_| is_page)?)
    };
    ([name, &dashed, &packed, &other].iter())
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .or_else(page)
        .ok_or(
            "expected a name like utf-8, utf-16le, latin-1, windows-1251, gbk, shift_jis or euc-kr",
        )
}

fn time_zone(name: &str) -> Result<TimeZone, &'static str> {
    // POSIX would take UTC+2 to be west of Greenwich.
    let zone = match Zone::parse(&name.replace(' ', "")) {
        Some(Zone::Offset(seconds)) if seconds != 0 => {
            Offset::from_seconds(seconds).map(TimeZone::fixed)
        }
        _ => DateTimeParser::new().parse_time_zone(name),
    };
    zone.or(Err(
        "expected UTC, an offset like +01:00 or a name like Europe/Paris",
    ))
}
