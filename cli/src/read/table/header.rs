//! The names of a table's columns, and which of them hold its ends.

use anyhow::{Result, bail, ensure};

use crate::messages::{place, quoted};
use crate::read::bytes::workbook;
use crate::read::needs::Role;
use crate::read::options::{Options, QueryColumns};
use crate::read::records::Dialect;
use crate::understand::text::folded;

pub const POINT_COLUMN: &str = "at";
const SEQUENCE_COLUMNS: [&str; 7] = [
    "chrom",
    "chr",
    "chromosome",
    "seqname",
    "seqnames",
    "seqid",
    "contig",
];

#[derive(Clone)]
pub struct Header {
    /// 0 if the file has none, and its columns go by number.
    pub line: u64,
    pub delimiter: u8,
    pub names: Vec<String>,
    /// The names as they are compared.
    pub folded: Vec<String>,
    /// Whether the rows have a first cell that the file's header does not name.
    pub has_row_names: bool,
}

/// Columns that say where a row lies, by their names or by their numbers.
#[derive(Clone, Copy)]
pub enum Ends<T> {
    Point(T),
    Both(T, T),
    StartAndLength(T, T),
}

impl<T> Ends<T> {
    pub fn start(&self) -> &T {
        let (Self::Point(start) | Self::Both(start, _) | Self::StartAndLength(start, _)) = self;
        start
    }

    /// The end or the length.
    pub fn second(&self) -> Option<&T> {
        match self {
            Self::Point(_) => None,
            Self::Both(_, second) | Self::StartAndLength(_, second) => Some(second),
        }
    }

    /// The start, and the end unless it is given as a length.
    pub fn places(&self) -> impl Iterator<Item = &T> {
        self.each()
            .take(1 + usize::from(matches!(self, Self::Both(..))))
    }

    pub fn each(&self) -> impl Iterator<Item = &T> {
        [self.start()].into_iter().chain(self.second())
    }
}

/// What the flags ask for, and then what else a table of queries may have.
pub fn choices(role: Role, options: &Options) -> Vec<Ends<&str>> {
    let [start, end, point] = if options.no_header {
        ["1", "2", "1"]
    } else {
        ["start", "end", POINT_COLUMN]
    };
    let given = options.start.as_deref().unwrap_or(start);
    let asked = match options.duration.as_deref() {
        Some(length) => Ends::StartAndLength(given, length),
        None => Ends::Both(given, options.end.as_deref().unwrap_or(end)),
    };
    let QueryColumns {
        query_start,
        query_end,
        query_at,
    } = &options.of_queries;
    let own_start = query_start.as_deref().unwrap_or(given);
    match (role, query_at, query_end) {
        (Role::Intervals, ..) => vec![asked],
        (_, Some(point), _) => vec![Ends::Point(point)],
        (_, _, Some(own_end)) if query_start.is_some() => vec![Ends::Both(own_start, own_end)],
        (_, _, Some(own_end)) => vec![Ends::Both(given, own_end), Ends::Both(start, own_end)],
        _ if query_start.is_some() => vec![
            match asked {
                Ends::StartAndLength(_, length) => Ends::StartAndLength(own_start, length),
                _ => Ends::Both(own_start, options.end.as_deref().unwrap_or(end)),
            },
            Ends::Both(own_start, end),
        ],
        _ if options.no_header => vec![asked, Ends::Point(given), Ends::Point(point)],
        _ => vec![
            asked,
            Ends::Point(point),
            Ends::Both(given, end),
            Ends::Both(start, end),
        ],
    }
}

impl Header {
    pub fn new(line: u64, delimiter: u8, names: Vec<String>) -> Self {
        let folded = names.iter().map(|name| folded(name)).collect();
        Self {
            line,
            delimiter,
            names,
            folded,
            has_row_names: false,
        }
    }

    pub fn dialect(&self) -> Dialect {
        Dialect {
            delimiter: self.delimiter,
            width: Some(self.names.len()),
        }
    }

    pub fn is_in_sheet(&self) -> bool {
        self.delimiter == workbook::DELIMITER
    }

    /// Names a line of the file, or a row of the sheet.
    pub fn place(&self, file: &str, line: u64) -> String {
        if self.is_in_sheet() {
            format!("{file}, row {line}")
        } else {
            place(file, line)
        }
    }

    /// The number of columns that have a name.
    pub fn named(&self) -> usize {
        self.names.iter().filter(|name| !name.is_empty()).count()
    }

    pub fn has(&self, name: &str) -> bool {
        self.folded.contains(&folded(name)) || self.numbered(name).is_some()
    }

    /// Whether a column has no name of its own, and so goes by its number.
    fn is_nameless(&self, column: usize) -> bool {
        let name = &self.folded[column];
        name.is_empty() || self.folded.iter().filter(|other| *other == name).count() > 1
    }

    fn numbered(&self, name: &str) -> Option<usize> {
        let column = name.trim().parse::<usize>().ok()?.checked_sub(1)?;
        (column < self.names.len() && self.is_nameless(column)).then_some(column)
    }

    /// The names that `a+b` joins. A column whose own name has the `+` wins.
    fn parts<'a>(&self, mut joined: &'a str) -> Vec<&'a str> {
        let mut parts = Vec::new();
        while !self.has(joined) {
            let signs = joined.rmatch_indices('+').map(|(at, _)| at);
            let Some(sign) = signs
                .into_iter()
                .find(|&at| at > 0 && self.has(&joined[..at]))
            else {
                break;
            };
            parts.push(&joined[..sign]);
            joined = &joined[sign + 1..];
        }
        parts.push(joined);
        parts
    }

    pub fn has_all(&self, joined: &str) -> bool {
        self.parts(joined).iter().all(|name| self.has(name))
    }

    /// The first of the choices whose columns are all here.
    pub fn choose<'a>(&self, choices: &[Ends<&'a str>]) -> Option<Ends<&'a str>> {
        choices
            .iter()
            .find(|ends| ends.each().all(|name| self.has_all(name)))
            .copied()
    }

    pub fn ends(&self, role: Role, choices: &[Ends<&str>]) -> Result<Ends<Vec<usize>>> {
        let columns = |joined, remedy: &str| -> Result<Vec<usize>> {
            self.parts(joined)
                .into_iter()
                .map(|name| self.column(name, remedy))
                .collect()
        };
        let [of_start, of_end, of_length] = match role {
            Role::Intervals => [
                "--start",
                "--end, or a column of lengths with --duration",
                "--duration",
            ],
            Role::Queries => [
                "--query-start, or a column of points with --query-at",
                "--query-end, or a column of points with --query-at",
                "--duration, or a column of ends with --query-end",
            ],
        };
        Ok(match self.choose(choices).unwrap_or(choices[0]) {
            Ends::Point(point) => Ends::Point(columns(point, "--query-at")?),
            Ends::Both(start, end) => Ends::Both(columns(start, of_start)?, columns(end, of_end)?),
            Ends::StartAndLength(start, length) => {
                Ends::StartAndLength(columns(start, of_start)?, columns(length, of_length)?)
            }
        })
    }

    /// The name of the first column of chromosomes.
    pub fn sequence_column(&self) -> Option<&str> {
        let is_sequence =
            |name: &String| SEQUENCE_COLUMNS.contains(&name.trim_start_matches(['#', ' ']));
        Some(&self.names[self.folded.iter().position(is_sequence)?])
    }

    pub fn column(&self, name: &str, remedy: &str) -> Result<usize> {
        const MOST_LISTED: usize = 30;
        let folded = folded(name);
        let mut matches = (0..self.names.len()).filter(|&column| self.folded[column] == folded);
        let Some(column) = matches.next().or_else(|| self.numbered(name)) else {
            let listed: Vec<_> = self.names.iter().take(MOST_LISTED).map(quoted).collect();
            let more = if self.names.len() > MOST_LISTED {
                ", ..."
            } else {
                ""
            };
            let (name, listed) = (quoted(name), listed.join(", "));
            bail!(
                "there is no column {name} among {listed}{more}. Name the right one with {remedy}"
            );
        };
        ensure!(
            matches.next().is_none(),
            "two columns are called {}. Rename one",
            quoted(name)
        );
        Ok(column)
    }

    /// As a flag would name these columns.
    pub fn flag(&self, columns: &[usize]) -> String {
        let name = |&column: &usize| match self.is_nameless(column) {
            true => (column + 1).to_string(),
            false => self.names[column].clone(),
        };
        Vec::from_iter(columns.iter().map(name)).join("+")
    }

    /// Whether a column's name has the word "date", and not only the letters as in "updated".
    pub fn says_date(&self, column: usize) -> bool {
        let others = ["update", "validate", "candidate", "mandate"];
        let name = (others.iter()).fold(self.folded[column].clone(), |name, word| {
            name.replace(word, "")
        });
        name.contains("date")
    }

    /// The names of these columns, as they are printed.
    pub fn joined(&self, columns: &[usize]) -> String {
        columns
            .iter()
            .map(|&column| &*self.names[column])
            .collect::<Vec<_>>()
            .join("+")
    }
}
