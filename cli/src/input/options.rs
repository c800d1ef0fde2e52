//! The flags that say how to read a file.

use encoding_rs::Encoding;
use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::TimeZone;

use super::Format;
use super::table::{DateOrder, DecimalMark};

const TABLES: &str = "Options for CSV and TSV";

#[derive(Clone, Default, clap::Args)]
pub struct Options {
    /// The format of the files [default: by their names, or else their content]
    #[arg(long)]
    pub format: Option<Format>,

    /// The encoding of files without a byte-order mark, as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,

    /// The column of starts [default: start]
    #[arg(long, value_name = "COL", help_heading = TABLES)]
    pub start: Option<String>,

    /// The column of ends. An empty cell means "still running" [default: end]
    #[arg(long, value_name = "COL", help_heading = TABLES)]
    pub end: Option<String>,

    /// A column that splits the rows into groups, each answered on its own
    #[arg(long, value_name = "COL", help_heading = TABLES)]
    pub group: Option<String>,

    /// Intervals include their ends
    #[arg(long, help_heading = TABLES)]
    pub closed: bool,

    /// How to read dates like 01/02/2013
    #[arg(long, value_name = "ORDER", help_heading = TABLES)]
    pub date_order: Option<DateOrder>,

    /// How to read numbers like 1,234
    #[arg(long, value_name = "MARK", help_heading = TABLES)]
    pub decimal_mark: Option<DecimalMark>,

    /// The zone of times that have no offset, as UTC, +01:00 or Europe/Paris
    #[arg(long, value_name = "ZONE", help_heading = TABLES)]
    #[arg(value_parser = time_zone, allow_hyphen_values = true)]
    pub time_zone: Option<TimeZone>,

    /// Put no apostrophe before text that a spreadsheet would run as a formula
    #[arg(long, help_heading = TABLES)]
    pub raw: bool,
}

impl Options {
    /// A flag that was given and that BED cannot honour.
    pub fn table_flag(&self) -> Option<&'static str> {
        let flags = [
            ("--start", self.start.is_some()),
            ("--end", self.end.is_some()),
            ("--group", self.group.is_some()),
            ("--closed", self.closed),
            ("--date-order", self.date_order.is_some()),
            ("--decimal-mark", self.decimal_mark.is_some()),
            ("--time-zone", self.time_zone.is_some()),
        ];
        flags
            .into_iter()
            .find_map(|(flag, given)| given.then_some(flag))
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a name like utf-8, utf-16le, windows-1251, gbk, shift_jis or euc-kr")
}

fn time_zone(name: &str) -> Result<TimeZone, &'static str> {
    let zone = DateTimeParser::new().parse_time_zone(name);
    zone.or(Err(
        "expected UTC, an offset like +01:00 or a name like Europe/Paris",
    ))
}
